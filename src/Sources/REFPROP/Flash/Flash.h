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
    /// The first three must outlive this, and the source's constants must already hold the ends of the dome.
    Flash(const sbtl::Source& source, const Fluid& fluid, const PolishedDome& dome, Extent extent)
        : source_(source), fluid_(fluid), dome_(dome), range_(fluid, dome, source.constants(), extent) {}
    Flash(const Flash&) = delete;
    Flash& operator=(const Flash&) = delete;

    [[nodiscard]] const Range& range() const noexcept { return range_; }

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
    /// Whether a stable root is the equilibrium state.
    [[nodiscard]] bool is_equilibrium(const Point& point, bool p_given) const;
    [[nodiscard]] sbtl::detail::PhaseBoundary boundary(bool liquid) const;

    [[nodiscard]] sbtl::detail::SaturationFunction saturation() const;
    [[nodiscard]] const Survey& survey() const;

    const sbtl::Source& source_;
    const Fluid& fluid_;
    const PolishedDome& dome_;
    Range range_;
    const sbtl::FluidConstants& constants_ = range_.limits();
    mutable std::optional<Survey> survey_;  ///< made when first needed, under the Lock
};

}  // namespace CoolProp::detail::refprop
