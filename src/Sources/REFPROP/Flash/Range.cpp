#include "Sources/REFPROP/Flash/Range.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Support/Text/Text.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::detail::refprop {
namespace {

using sbtl::Border;
using sbtl::FluidConstants;
using sbtl::detail::admit_input;

/// Pa and kg/m3. Derived: properties hold the square of the density, which underflows below 1e-154. A gas at p_min is
/// denser than rho_min as long as R T is below 1e10 J/kg.
constexpr double p_min = 1e-100, rho_min = 1e-10 * p_min;
/// In SI mass units. No fluid comes near these; they only keep the arithmetic finite.
constexpr double rho_max = 1e5, max_energy_or_entropy = 1e10;

/// A solved T or p that passes a limit by no more than this share is on the limit. Tuned on the round trips of the
/// tests' stand-in: 1e-13 to 1e-9 pass, and 1e-14 loses (s, u) in the liquid at p_max.
constexpr double limit_slack = 1e-11;

/// The extrapolated range. These are choices, the same as for HEOS, and Web/guides/refprop.md states them. The margin,
/// in K, lets water be liquid at 273.15 K at any ordinary pressure.
constexpr double extrapolated_T_max = 6000, extrapolated_p_ratio = 10, melting_margin = 0.05;

/// The melting line is followed down from p_max in steps of this ratio, to bracket its crossing with T_min.
/// Any ratio above 1 finds the same crossing of a line that rises with the pressure.
constexpr double melting_search_ratio = 4;

}  // namespace

Range::Range(const Fluid& fluid, const PolishedDome& dome, const FluidConstants& published, Extent extent)
    : fluid_(fluid),
      dome_(dome),
      extent_(extent),
      limits_(published),
      T_triple_(published.T_min),
      p_triple_(published.p_sat_min),
      p_melting_(find_melting_pressure()) {
    if (extent == Extent::published) return;
    limits_.T_min = std::min(dome.coldest().liquid.T, T_triple_ - melting_margin);
    limits_.p_sat_min = dome.coldest().liquid.p;
    limits_.T_max = std::max(published.T_max, extrapolated_T_max);
    limits_.p_max *= extrapolated_p_ratio;
}

bool Range::tie_line(Var given, double value, Saturation& ends) const {
    return extent_ == Extent::published ? dome_.at(given, value, ends) : dome_.extrapolated_at(given, value, ends);
}

double Range::find_melting_pressure() const {
    const FluidConstants& c = limits_;
    const auto excess = [&](double p) {
        const double T = fluid_.melting_T(p);
        return std::isnan(T) ? -1 : T - c.T_min;
    };
    if (excess(c.p_max) <= 0) return c.p_max;
    for (double high = c.p_max; high > c.p_sat_min;) {
        const double low = std::max(high / melting_search_ratio, c.p_sat_min);
        if (excess(low) <= 0) {
            if (const std::optional<double> p = find_root(excess, low, high)) return *p;
            throw ValueError(
                text("REFPROP's melting line of {} could not be followed from {} to {} Pa.", c.name, low, high));
        }
        high = low;
    }
    return c.p_sat_min;
}

double Range::coldest_T(double p) const {
    const FluidConstants& c = limits_;
    if (extent_ == Extent::supercooled) return c.T_min;
    if (extent_ == Extent::published)
        return p > p_melting_ ? std::min(std::fmax(fluid_.melting_T(p), c.T_min), c.T_max) : c.T_min;
    if (p <= p_triple_) return T_triple_ - melting_margin;
    // The melting line may be colder than the triple point, as water's is. Where it has ended, its last value is kept.
    double T = fluid_.melting_T(p);
    if (const double p_published = fluid_.stated().p_max; std::isnan(T) && p > p_published)
        T = fluid_.melting_T(p_published);
    return std::clamp((std::isnan(T) ? T_triple_ : T) - melting_margin, c.T_min, c.T_max);
}

std::vector<Border> Range::borders() const {
    const FluidConstants& c = limits_;
    std::vector<Border> lines = {{Border::Kind::coldest, 0, p_melting_, [T = c.T_min](double /*p*/) { return T; }},
                                 {Border::Kind::hottest, 0, c.p_max, [T = c.T_max](double /*p*/) { return T; }}};
    if (p_melting_ < c.p_max)
        lines.push_back({Border::Kind::coldest, p_melting_, c.p_max, [this](double p) { return coldest_T(p); }});
    return lines;
}

Status Range::check_input(Var var, double& value, bool saturated, std::string* why) const {
    const FluidConstants& c = limits_;
    const char* range = saturated ? "the saturation range" : "the range of REFPROP's equation";
    const char* advice = saturated ? "For a single phase use PT_INPUTS." : "";
    if (var == Var::T) {
        if (std::isless(value, c.T_min)) advice = "Below it the fluid may be solid.";
        const double T_low = saturated && extent_ != Extent::published ? dome_.coldest().liquid.T : c.T_min;
        return admit_input(var, value, T_low, saturated ? c.T_critical : c.T_max, range, advice, why);
    }
    if (var == Var::P)
        return admit_input(var, value, saturated ? c.p_sat_min : p_min, saturated ? c.p_critical : c.p_max, range,
                           advice, why);
    if (var == Var::Q) return admit_input(var, value, 0, 1, "the range", "", why);
    return admit_input(var, value, var == Var::D ? rho_min : -max_energy_or_entropy,
                       var == Var::D ? rho_max : max_energy_or_entropy, "the range of any fluid", "", why);
}

Status Range::check_not_solid(double p, double T, std::string* why) const {
    const double T_melting = coldest_T(p);
    if (T >= T_melting * (1 - limit_slack)) return Status::ok;
    return sbtl::refuse(Status::out_of_range, why,
                        "At p = {} Pa and T = {} K the fluid is solid: the range ends there at {} K.", p, T, T_melting);
}

bool Range::admit_root(Point& point) const {
    const FluidConstants& c = limits_;
    if (point.p <= 0 || point.p > c.p_max * (1 + limit_slack)) return false;
    point.p = std::min(point.p, c.p_max);
    if (point.T < coldest_T(point.p) * (1 - limit_slack) || point.T > c.T_max * (1 + limit_slack)) return false;
    point.T = std::clamp(point.T, c.T_min, c.T_max);
    return true;
}

Status Range::refuse(const Target& target, const char* kind, std::string* why) const {
    if (why == nullptr) return Status::out_of_range;
    const FluidConstants& c = limits_;
    const std::string advice =
        text("REFPROP's equation is used from {} to {} K up to {} Pa, where the fluid is not solid", c.T_min, c.T_max,
             c.p_max);
    return sbtl::detail::refuse_target(target, kind, advice, why);
}

}  // namespace CoolProp::detail::refprop
