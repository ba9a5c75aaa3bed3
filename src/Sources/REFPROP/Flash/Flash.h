#pragma once
#include "Sources/REFPROP/Flash/Survey.h"
#include "Thermo/FlashParts.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::detail::refprop {

using sbtl::Pair;
using sbtl::State;

/// Every input pair, to rounding error on REFPROP's equation. REFPROP's own flashes converge too loosely for a table to
/// be fitted to them, and some pairs have none, so they only start Newton's method.
class Flash {
  public:
    /// All arguments must outlive this.
    Flash(const sbtl::Source& source, const Fluid& fluid, const PolishedDome& dome, const Range& range)
        : source_(source), constants_(source.constants()), fluid_(fluid), dome_(dome), range_(range) {}

    /// As sbtl::Source::flash. Takes the Lock.
    Status solve(Pair pair, double first, double second, sbtl::Phase imposed, State& state, std::string* why) const;

  private:
    /// @param target  with Q as its x
    Status at_quality(const Target& target, State& state, std::string* why) const;
    Status at_p_and_T(const Target& target, bool phase_imposed, State& state, std::string* why) const;
    bool find_in_glide(double Q, const Saturation& at_T, State& state) const;
    bool find_in_dome(const Target& target, State& state) const;
    Status in_single_phase(Pair pair, const Target& target, State& state, std::string* why) const;

    /// Newton's method, from `point` to the root.
    bool converge(Pair pair, const Target& target, Point& point) const;
    bool converge_along_isentrope(double s, double u, Point& point) const;
    [[nodiscard]] bool outside_dome(const Point& point) const;

    [[nodiscard]] sbtl::detail::SaturationFunction saturation() const;
    [[nodiscard]] const Survey& survey() const;

    const sbtl::Source& source_;
    const sbtl::FluidConstants& constants_;
    const Fluid& fluid_;
    const PolishedDome& dome_;
    const Range& range_;
    mutable std::optional<Survey> survey_;  ///< made when first needed, under the Lock
};

}  // namespace CoolProp::detail::refprop
