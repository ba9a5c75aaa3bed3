#pragma once
#include "Sources/Helmholtz/Model.h"
#include "Thermo/FlashParts.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::detail::helmholtz {

using sbtl::Status;
using sbtl::detail::Target;

/// The parts of the (h, s) cascade.
enum class Leg { saturation, isentrope, departure, two_phase };

/// What an (h, s) or (s, u) flash took.
struct Effort {
    int evaluations = 0;  ///< of the equation
    Leg leg = Leg::saturation;
};

/// What one flash is asked, and where its answer goes.
struct Problem {
    const sbtl::Source& source;
    const Model& model;
    Target target;  ///< x is the variable that is held while y is sought
    sbtl::detail::Side imposed;
    sbtl::State& state;
    std::string* why;
    Effort& effort;

    /// Its limits are the published ones. Those of this flash are in `model`.
    [[nodiscard]] const sbtl::FluidConstants& fluid() const noexcept { return source.constants(); }
    [[nodiscard]] double snap_width(Var var, double value) const noexcept {
        return sbtl::detail::snap_width(fluid(), var, value);
    }
    /// The same problem, with the other variable held.
    [[nodiscard]] Problem transposed() const noexcept {
        return {source, model, {target.y, target.y_value, target.x, target.x_value}, imposed, state, why, effort};
    }

    /// Makes `point` the answer.
    Status accept(Point point) const noexcept;
    /// For a root that is out of range or unstable, and for no root at all.
    [[nodiscard]] Status refuse_root(const Point& point) const;
    [[nodiscard]] Status refuse() const;
};

/// For inputs that lead to a state which the range refuses, for `reason`.
Status refuse_beyond_range(const Target& target, std::string reason, std::string* why);

}  // namespace CoolProp::detail::helmholtz
