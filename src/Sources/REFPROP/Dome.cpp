#include "Sources/REFPROP/Dome.h"

#include <algorithm>

#include "Support/Text/Text.h"
#include "Support/Warnings.h"
#include "Thermo/PhaseEquilibrium.h"

namespace CoolProp::detail::refprop {
namespace {

using sbtl::detail::assign;
using sbtl::detail::TieLineEstimate;

// The top of the dome. A depth is the distance below the critical pressure, as a share of it.

/// The depth of the cap. Derived: the phases are told apart to about 1e-6 of T_c (see HelmholtzEquation), and the
/// saturation pressure changes some 4 to 9 times as fast as T. A smaller value lets in rounding noise.
constexpr double cap_depth = 1e-5;
/// Some equations have a flat-topped dome, which one parabola fits badly: chlorine's is 2 % off. So the climb goes on
/// into the cap while the dome is wider than this share of the critical density, down to this depth. They cost only
/// accuracy in the cap. Not varied. On HEOS's equations behind REFPROP's interface, the worst fluids are chlorine
/// at 0.3 % and n-dodecane at 0.1 %.
constexpr double max_parabola_width = 0.01;
constexpr double min_depth = 1e-9;
/// The first use of a deeper cap gets a warning. On HEOS's equations only that of R507A is deeper, where the densities
/// are up to 8 % off.
constexpr double max_silent_cap_depth = 2e-3;
/// The climb starts at the first of these shares of the lower critical temperature at which REFPROP answers both at
/// T and at p. The choice costs only time.
constexpr double first_T_shares[] = {0.995, 0.98, 0.95, 0.9, 0.8};
/// Each step of the climb multiplies the depth by the first ratio. A step that fails is halved in ln(depth), and the
/// climb ends when the ratio passes the second. A wrong value costs time, or a warning.
constexpr double min_depth_ratio = 0.5;
constexpr double max_depth_ratio = 0.99;
/// The depths at which a blend's dome may end. REFPROP's lines for a blend are fitted curves, and close to the critical
/// point its equation may have no stable phase on them.
constexpr double blend_depths[] = {cap_depth, 1e-4, 1e-3, 1e-2, 1e-1};
/// Pa m3/kg. Any tiny positive number will do: it keeps cp finite where dp/drho rounds to zero or below.
constexpr double min_dp_drho = 1e-9;

/// Up to this multiple of the lowest pressure, the tie line at T_min is the start if SATP refuses. Chosen, and not
/// varied. Too small a value would leave the foot of the dome unanswered.
constexpr double foot_ratio = 1.01;

/// The dome is followed below T_min in this many steps of this share of T_min, as far as HEOS follows its own. Even
/// where ln p changes 50 times as fast as ln T, p changes by less than a factor of 2 in a step, so each tie line is a
/// good start for the next.
constexpr int cold_steps = 20;
constexpr double cold_step = 0.01;

// Newton's method for the density on a blend's bubble or dew line. Errors are shares of the density.

/// Derived: some 50 ulp, which is about the rounding error of a sum of that many terms.
constexpr double converged_density_error = 1e-14;
/// Where rounding keeps the error from getting there, this much is accepted after the last step, and else the tie line
/// is refused. Convergence is quadratic, so from REFPROP's start most of the steps are spare.
constexpr double max_density_error = 10 * sbtl::saturation_snap;
constexpr int max_density_steps = 20;
/// The relative step in T of the central difference for a line's slope. Derived: rounding leaves epsilon over the step,
/// and truncation its square. The slope only steers iterations and two-phase derivatives.
constexpr double slope_difference_step = 1e-6;

sbtl::detail::HelmholtzEquation equation_of(const Fluid& fluid) {
    return {fluid.stated().R, [&fluid](double T, double rho) { return fluid.point(T, rho); },
            [&fluid](double T, double rho) { return fluid.curvature(T, rho); }};
}

bool converge(const Fluid& fluid, Var given, double value, const TieLineEstimate& start, Saturation& ends) {
    const std::optional<Saturation> found = sbtl::detail::equilibrium_near(equation_of(fluid), given, value, start);
    if (found) ends = *found;
    return found.has_value();
}

TieLineEstimate start_from(const Saturation& ends) noexcept {
    return {ends.liquid.T, ends.liquid.rho, ends.vapour.rho};
}

/// Two neighbouring tie lines, and how far a value lies on the way from one to the other.
struct Interval {
    const Saturation &low, &high;
    double share;
};

/// @param value  of T or P; above the first of `lines`, and not above the last
Interval interval_of(const std::vector<Saturation>& lines, Var given, double value) noexcept {
    const auto above = std::partition_point(lines.begin(), lines.end(),
                                            [&](const Saturation& line) { return line.liquid[given] < value; });
    const Saturation &low = above[-1], &high = *above;
    return {low, high, (value - low.liquid[given]) / (high.liquid[given] - low.liquid[given])};
}

/// Near the critical point, T, the mean density and the square of the dome's width are all linear in p.
TieLineEstimate estimate_between(const Saturation& low, const Saturation& high, double share) noexcept {
    const auto between = [&](auto of) { return (1 - share) * of(low) + share * of(high); };
    const double T = between([](const Saturation& ends) { return ends.liquid.T; });
    const double sum = between([](const Saturation& ends) { return ends.liquid.rho + ends.vapour.rho; });
    const double width =
        std::sqrt(between([](const Saturation& ends) { return std::pow(ends.liquid.rho - ends.vapour.rho, 2); }));
    return {T, 0.5 * (sum + width), 0.5 * (sum - width)};
}

/// The stated point is rounded, or even a measured one. It is kept where the equation has none of its own.
Point critical_point(const Fluid& fluid) {
    const sbtl::FluidConstants& stated = fluid.stated();
    const std::optional<Point> own =
        sbtl::detail::find_critical_point(equation_of(fluid), stated.T_critical, stated.rho_critical);
    return own ? *own : fluid.point(stated.T_critical, stated.rho_critical);
}

}  // namespace

PolishedDome::PolishedDome(const Fluid& fluid, sbtl::FluidConstants& constants) : fluid_(fluid), constants_(constants) {
    sbtl::FluidConstants& c = constants;
    const Point critical = c.pseudo_pure ? Point{c.T_critical, c.rho_critical, c.p_critical} : critical_point(fluid);
    c.T_critical = critical.T;
    c.p_critical = critical.p;
    c.rho_critical = critical.rho;

    Saturation foot;
    const bool has_foot = c.pseudo_pure ? pseudo_pure_tie_line(Var::T, c.T_min, foot) : polish(Var::T, c.T_min, foot);
    c.p_sat_min = c.p_triple = foot.liquid.p;
    if (!has_foot || !(c.pseudo_pure ? find_top_of_blend() : climb_to({critical, critical}))) {
        throw ValueError(
            text("REFPROP gives no saturation states for {} between {} and {} K.", c.name, c.T_min, c.T_critical));
    }
    cap_.push_back({critical, critical});
    c.p_sat_max = c.pseudo_pure ? top_.back().liquid.p : c.p_critical;
    cold_ = {foot};
    if (!c.pseudo_pure) descend_below_T_min();
}

void PolishedDome::descend_below_T_min() {
    for (int step = 1; step <= cold_steps; ++step) {
        const double T = constants_.T_min * (1 - step * cold_step);
        Saturation ends;
        if (!converge(fluid_, Var::T, T, start_from(cold_.back()), ends) || ends.liquid.p >= cold_.back().liquid.p)
            return;
        cold_.push_back(ends);
    }
}

bool PolishedDome::climb_to(const Saturation& critical) {
    const sbtl::FluidConstants &c = constants_, &stated = fluid_.stated();
    Saturation ends;
    const auto answers = [&](double share) {
        return polish(Var::T, std::max(share * std::min(stated.T_critical, c.T_critical), c.T_min), ends) &&
               ends.liquid.p < std::min(stated.p_critical, c.p_critical);
    };
    if (std::none_of(std::begin(first_T_shares), std::end(first_T_shares), answers)) return false;

    double depth = 1 - ends.liquid.p / c.p_critical;
    const auto climb = [&](std::vector<Saturation>& lines, double last_depth, double last_width) {
        for (double ratio = min_depth_ratio; depth > last_depth && ratio < max_depth_ratio;) {
            if (lines.back().liquid.rho - lines.back().vapour.rho < last_width * c.rho_critical) return;
            const double next = std::max(ratio * depth, last_depth);
            const TieLineEstimate start = estimate_between(lines.back(), critical, 1 - next / depth);
            if (converge(fluid_, Var::P, c.p_critical * (1 - next), start, ends) &&
                ends.liquid.T > lines.back().liquid.T && ends.liquid.T < c.T_critical) {
                lines.push_back(ends);
                depth = next;
                ratio = std::max(ratio * ratio, min_depth_ratio);
            } else {
                ratio = std::sqrt(ratio);
            }
        }
    };
    top_ = {ends};
    climb(top_, cap_depth, 0);
    cap_ = {top_.back()};
    climb(cap_, min_depth, max_parabola_width);
    return true;
}

bool PolishedDome::find_top_of_blend() {
    for (const double depth : blend_depths) {
        if (Saturation ends; pseudo_pure_tie_line(Var::P, constants_.p_critical * (1 - depth), ends)) {
            top_ = cap_ = {ends};
            return true;
        }
    }
    return false;
}

bool PolishedDome::at(Var given, double value, Saturation& ends) const {
    const sbtl::FluidConstants& c = constants_;
    if (std::isnan(value)) return false;
    if (given == Var::T ? value < c.T_min || value > c.T_critical : value < c.p_sat_min || value > c.p_sat_max)
        return false;
    if (c.pseudo_pure) return pseudo_pure_tie_line(given, value, ends);
    if (value <= top_.back().liquid[given]) return pure_tie_line(given, value, ends);
    const Interval around = interval_of(cap_, given, value);
    ends = interpolate(around.low, around.high, around.share);
    assign(ends.liquid, given, value);
    assign(ends.vapour, given, value);
    return true;
}

bool PolishedDome::extrapolated_at(Var given, double value, Saturation& ends) const {
    if (!std::isless(value, cold_.front().liquid[given])) return at(given, value, ends);
    const auto colder = std::partition_point(cold_.begin(), cold_.end(),
                                             [&](const Saturation& line) { return line.liquid[given] > value; });
    if (colder == cold_.end()) return false;
    ends = *colder;
    return colder->liquid[given] == value || converge(fluid_, given, value, start_from(colder[-1]), ends);
}

bool PolishedDome::on_cap_at_quality(double Q, Var given, double value, sbtl::State& state) const {
    const double low = sbtl::mix(cap_.front(), Q).point[given], high = cap_.back().liquid[given];
    if (value <= low || value > high) return false;
    state = sbtl::mix(interpolate(cap_.front(), cap_.back(), (value - low) / (high - low)), Q);
    assign(state.point, given, value);
    return true;
}

bool PolishedDome::polish(Var given, double value, Saturation& ends) const {
    const auto rough = fluid_.rough_saturation(given, value, true);
    return rough && converge(fluid_, given, value, {rough->T, rough->rho_liquid, rough->rho_vapour}, ends);
}

bool PolishedDome::pure_tie_line(Var given, double value, Saturation& ends) const {
    const sbtl::FluidConstants& c = constants_;
    // Rounding could put the solution for this pressure below the lowest temperature, where REFPROP refuses it.
    if (given == Var::P && value == c.p_sat_min) return polish(Var::T, c.T_min, ends);
    if (value > top_.front().liquid[given]) {
        const Interval around = interval_of(top_, given, value);
        if (converge(fluid_, given, value, estimate_between(around.low, around.high, around.share), ends)) return true;
    }
    if (polish(given, value, ends)) return true;
    return given == Var::P && value < foot_ratio * c.p_sat_min && polish(Var::T, c.T_min, ends) &&
           converge(fluid_, given, value, start_from(ends), ends);
}

Saturation PolishedDome::interpolate(const Saturation& low, const Saturation& high, double share) const {
    const sbtl::FluidConstants& c = constants_;
    if (const double p_top = top_.back().liquid.p; !warned_ && p_top < c.p_critical * (1 - max_silent_cap_depth)) {
        warned_ = true;
        warn(
            text("REFPROP's equation for {} gives no saturation states between {} Pa and the critical pressure, {} Pa. "
                 "There they are interpolated, and less accurate.",
                 c.name, p_top, c.p_critical));
    }
    const TieLineEstimate densities = estimate_between(low, high, share);
    const auto end = [&](const Point& from, const Point& to, double rho) {
        Point point = fluid_.point(to.T - (1 - share) * (to.T - from.T), rho);
        point.p = to.p - (1 - share) * (to.p - from.p);
        point.dp_drho = std::fmax(point.dp_drho, min_dp_drho);
        return point;
    };
    const auto slope = [](const Point& from, const Point& to) { return (to.T - from.T) / (to.p - from.p); };
    return {end(low.liquid, high.liquid, densities.rho_liquid), end(low.vapour, high.vapour, densities.rho_vapour),
            slope(low.liquid, high.liquid), slope(low.vapour, high.vapour)};
}

bool PolishedDome::pseudo_pure_tie_line(Var given, double value, Saturation& ends) const {
    for (const bool bubble : {true, false}) {
        const auto p_of_T = [&](double T) {
            const auto at = fluid_.rough_saturation(Var::T, T, bubble);
            return at ? at->p : sbtl::not_a_number;
        };
        const bool foot = bubble && given == Var::P && value == constants_.p_sat_min;
        const auto rough = foot ? fluid_.rough_saturation(Var::T, constants_.T_min, true)
                                : fluid_.rough_saturation(given, value, bubble);
        if (!rough) return false;
        const double T = given == Var::T || foot ? rough->T : polished_T(p_of_T, value, rough->T), p = rough->p;

        Point end = fluid_.point(T, bubble ? rough->rho_liquid : rough->rho_vapour);
        for (int count = 0; count < max_density_steps && end.stable(); ++count) {
            const double step = (p - end.p) / end.dp_drho;
            if (std::abs(step) <= converged_density_error * end.rho) break;
            end = fluid_.point(T, end.rho + step);
        }
        if (!end.stable() || std::abs(p - end.p) > max_density_error * (p + end.rho * end.dp_drho)) return false;
        end.p = p;

        const double hot = std::min(T * (1 + slope_difference_step), constants_.T_critical),
                     cold = std::max(T * (1 - slope_difference_step), constants_.T_min);
        (bubble ? ends.liquid : ends.vapour) = end;
        (bubble ? ends.dT_dp_liquid : ends.dT_dp_vapour) = (hot - cold) / (p_of_T(hot) - p_of_T(cold));
    }
    return ends.liquid.rho > ends.vapour.rho;
}

}  // namespace CoolProp::detail::refprop
