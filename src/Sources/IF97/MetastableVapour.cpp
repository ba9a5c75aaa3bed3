#include "Sources/IF97/MetastableVapour.h"

#include <algorithm>

#include "Thermo/FlashParts.h"

namespace CoolProp::detail::if97 {
namespace {

/// A root may pass a limit of the pressure by this share, or that of the moisture by this much. Derived: at low
/// pressure (h, T) fixes p only to about 1e-12, since the pressure accounts for 1e-4 of h. Too small a value loses
/// states on a limit.
constexpr double limit_slack = 1e-10;

/// K. The two equations disagree a little on the dew line, so in any pair but (p, T) a state just inside the dome can
/// have its root on the superheated side. Measured along the dew line: by at most 0.12 K, from (h, T) near 3 kPa.
/// Too small a value leaves a gap.
constexpr double dew_line_overlap = 0.5;

}  // namespace

std::optional<Point> metastable_root(const sbtl::Source& source, const Target& target, const State* equilibrium) {
    const auto by_T = sbtl::detail::with_first(Var::T, target);
    const double p_near = equilibrium == nullptr ? 0 : (by_T ? saturation_p(by_T->x_value) : equilibrium->point.p);
    Point point;
    point.p = std::clamp(p_near, p_saturation_min(), metastable_p_max);
    point.T = by_T ? by_T->x_value : saturation_T(point.p);
    point.branch = metastable_vapour;
    return sbtl::detail::refine(source, target, point) ? std::optional(point) : std::nullopt;
}

bool admit_metastable(Point& root) noexcept {
    if (root.p < p_saturation_min() * (1 - limit_slack) || root.p > metastable_p_max * (1 + limit_slack)) return false;
    root.p = std::clamp(root.p, p_saturation_min(), metastable_p_max);
    const double T_dew = saturation_T(root.p);
    if (root.T < metastable_T_min || root.T > T_dew + dew_line_overlap) return false;
    // The moisture is that of the wet steam with the same pressure and enthalpy.
    const double h_liquid = gibbs_point(1, T_dew, root.p).h, h_vapour = gibbs_point(2, T_dew, root.p).h;
    return (h_vapour - root.h) / (h_vapour - h_liquid) <= max_equilibrium_moisture + limit_slack;
}

}  // namespace CoolProp::detail::if97
