#include "Sources/Helmholtz/Mixtures/Tabulation/Frame.h"

#include <algorithm>

#include "Numerics/Magnitudes.h"
#include "Sources/Helmholtz/Mixtures/Flash/Problem.h"
#include "Sources/Helmholtz/Mixtures/Tabulation/Outline.h"
#include "Support/Threads/Interrupt.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using sbtl::Pair;

// A second liquid or a third phase comes in from the cold side, or from high pressures. The survey keeps tables clear
// of them. What it misses, the tiles' own flashes must find, at the cost of many tiles.

/// Isotherms are tried from this multiple of the dome's top down, each colder than the last by this ratio.
constexpr double first_isotherm = 1.05, isotherm_ratio = 1.03;
/// They reach this multiple of the dome's highest pressure. Above that, it is the pressure that gives way.
constexpr double isotherm_reach = 4;
/// The ratio between the highest pressures that are tried, and the number of isotherms that each is tried on.
constexpr double ceiling_ratio = 1.5;
constexpr int ceiling_isotherms = 5;
/// Where a stretch of an isotherm between two crossings of the envelope is flashed. A further phase mostly shows at an
/// end first.
constexpr double flashed_shares[] = {1e-4, 0.02, 0.15, 0.4, 0.7, 0.95, 1 - 1e-4};
/// It is also flashed at the reduced densities up to this many of these steps. A phase that splits into a liquid and a
/// vapour beside a third, as CO2 does beside water, does so first near its own critical density.
constexpr double density_step = 0.15;
constexpr int density_steps = 14;
/// The hottest that a table's coldest state may be, as a share of T_max.
constexpr double max_floor = 0.9;

/// Bubble and dew points are tabulated by pressure up to this share of the critical one, clear of the rounding there.
constexpr double saturation_reach = 0.995;

/// Whether the isotherm has two phases where the outline says so, and one elsewhere.
bool agrees_with_outline(const MixtureSource& mixture, const Outline& outline, double T, double p_high) {
    check_interrupt();
    std::vector<Point> cuts;
    for (const double t : outline.crossings(Var::T, T)) {
        if (Point point; outline.at(t, point) && point.p > lowest_tabulated_pressure && point.p < p_high)
            cuts.push_back(point);
    }
    std::sort(cuts.begin(), cuts.end(), [](const Point& a, const Point& b) { return a.rho < b.rho; });
    sbtl::State thinnest, densest, state;
    const auto flash = [&](Pair pair, double value, sbtl::State& found) {
        return mixture.flash(pair, value, T, sbtl::Phase::not_imposed, found, nullptr) == sbtl::Status::ok;
    };
    if (!flash(Pair::PT, lowest_tabulated_pressure, thinnest) || !flash(Pair::PT, p_high, densest)) return false;
    cuts.insert(cuts.begin(), thinnest.point);
    cuts.push_back(densest.point);

    bool wet = thinnest.two_phase();
    for (std::size_t k = 1; k < cuts.size(); ++k, wet = !wet) {
        const auto agrees = [&](Pair pair, double value) {
            return flash(pair, value, state) && (state.Q == 0 || state.Q == 1 || state.two_phase() == wet);
        };
        for (int step = 1; step <= density_steps; ++step) {
            const double rho = step * density_step * mixture.constants().rho_reducing;
            if (rho > cuts[k - 1].rho && rho < cuts[k].rho && !agrees(Pair::DT, rho)) return false;
        }
        // Three phases take up a range of densities, but next to none of pressures.
        const Var var = wet ? Var::D : Var::P;
        for (const double share : flashed_shares) {
            const double value = cuts[k - 1][var] * std::pow(cuts[k][var] / cuts[k - 1][var], share);
            if (!agrees(wet ? Pair::DT : Pair::PT, value)) return false;
        }
    }
    return true;
}

/// Of the highest of the maxima of T or p that lie within the published range.
std::optional<double> highest_turn(const Outline& outline, Var var, const sbtl::FluidConstants& fluid) {
    const std::vector<double>& turns = outline.turns(var);
    std::optional<double> best;
    for (std::size_t k = 1; k + 1 < turns.size(); ++k) {
        const double here = outline.value(var, turns[k]);
        if (std::isgreater(here, outline.value(var, best.value_or(turns[k - 1]))) &&
            std::isgreater(outline.value(Var::T, turns[k]), fluid.T_min))
            best = turns[k];
    }
    return best;
}

void find_landmarks(const MixtureSource& mixture, const Outline& outline, Frame& frame) {
    const sbtl::FluidConstants& fluid = mixture.constants();
    Point critical{fluid.T_reducing, fluid.rho_reducing, Problem{mixture.feed(), {}, {}}.typical_pressure()};
    if (const std::optional<double> t = outline.critical()) outline.at(*t, critical);
    Point by_p = critical, by_T = critical;
    if (const std::optional<double> t = highest_turn(outline, Var::P, fluid)) outline.at(*t, by_p);
    if (const std::optional<double> t = highest_turn(outline, Var::T, fluid)) outline.at(*t, by_T);
    frame.T_critical = critical.T;
    frame.p_critical = critical.p;
    frame.rho_critical = critical.rho;
    frame.top = {by_p.p, by_p.rho, by_T.T};
}

void find_range(const MixtureSource& mixture, const Outline& outline, Frame& frame) {
    const sbtl::FluidConstants& fluid = mixture.constants();
    const double reach = std::min(isotherm_reach * frame.top.p, fluid.p_max), hottest = max_floor * fluid.T_max;
    frame.T_low = fluid.T_min;
    for (double T = std::min(first_isotherm * frame.top.T, hottest);; T = std::max(T / isotherm_ratio, fluid.T_min)) {
        if (!agrees_with_outline(mixture, outline, T, reach)) {
            // The last good isotherm may lie just beside the further phase, so half a step is added to it.
            frame.T_low = std::min(T * std::pow(isotherm_ratio, 1.5), hottest);
            break;
        }
        if (T <= fluid.T_min) break;
    }

    const auto is_plain_up_to = [&](double p) {
        for (int k = 0; k < ceiling_isotherms; ++k) {
            const double T = frame.T_low * std::pow(fluid.T_max / frame.T_low, 1.0 * k / ceiling_isotherms);
            if (!agrees_with_outline(mixture, outline, T, p)) return false;
        }
        return true;
    };
    double ceiling = fluid.p_max;
    while (ceiling > reach && !is_plain_up_to(ceiling)) ceiling /= ceiling_ratio;
    frame.p_high = ceiling == fluid.p_max ? ceiling : std::max(reach, ceiling / std::sqrt(ceiling_ratio));
}

/// Down from the critical pressure, as far as the outline turns on neither side of it and stays in the range.
void find_saturation_range(const Outline& outline, Frame& frame) {
    frame.p_sat_max = saturation_reach * frame.p_critical;
    std::vector<double> obstacles = outline.crossings(Var::T, frame.T_low);
    obstacles.insert(obstacles.end(), outline.turns(Var::P).begin(), outline.turns(Var::P).end());
    frame.p_sat_min = lowest_tabulated_pressure;
    for (const double t : obstacles) {
        if (const double p = outline.value(Var::P, t); std::isless(p, frame.p_sat_max))
            frame.p_sat_min = std::max(frame.p_sat_min, p);
    }
    // A range must not be empty. In this one the source answers, as it does wherever no series converges.
    const bool plain = outline.critical() && frame.T_low < frame.T_critical &&
                       outline.crossings(Var::P, std::sqrt(frame.p_sat_min * frame.p_sat_max)).size() == 2;
    if (!plain || frame.p_sat_min > saturation_reach * frame.p_sat_max)
        frame.p_sat_min = saturation_reach * frame.p_sat_max;
}

}  // namespace

std::vector<double> Frame::numbers() const {
    return {T_critical, p_critical, rho_critical, top.p, top.rho, top.T, T_low, p_high, p_sat_min, p_sat_max};
}

std::optional<Frame> Frame::from(const std::vector<double>& numbers) {
    const auto plausible = [](double value) { return std::isgreater(value, min_magnitude) && value < max_magnitude; };
    if (numbers.size() != Frame{}.numbers().size() || !std::all_of(numbers.begin(), numbers.end(), plausible))
        return std::nullopt;
    auto next = numbers.begin();
    // The elements of a braced list are evaluated in order.
    const Frame frame{*next++, *next++, *next++, {*next++, *next++, *next++}, *next++, *next++, *next++, *next++};
    return frame.p_sat_min < frame.p_sat_max ? std::optional(frame) : std::nullopt;
}

Frame survey(const MixtureSource& mixture) {
    const Outline outline(mixture, lowest_tabulated_pressure);
    Frame frame{};
    find_landmarks(mixture, outline, frame);
    find_range(mixture, outline, frame);
    find_saturation_range(outline, frame);
    return frame;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
