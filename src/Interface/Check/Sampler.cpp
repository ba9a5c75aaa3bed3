#include "Interface/Check/Sampler.h"

#include <algorithm>

#include "Interface/Backends/Factory.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"
#include "Tiles/Format/Options.h"

namespace CoolProp::detail::sweep {
namespace {

using sbtl::Border;
using sbtl::not_a_number;

// The numbers here are choices, not measurements. They decide where a sweep looks hardest, and never what passes.

/// Where next() draws, as running totals of the shares. The rest is drawn round the critical point.
constexpr double upto_anywhere = 0.4, upto_in_dome = 0.5, upto_dome_rim = 0.56, upto_beside_dome = 0.7,
                 upto_beside_border = 0.8, upto_beside_pressure_limit = 0.86;
/// For a mixture, this share comes before those, and lies beside the edges of its tables.
constexpr double beside_edge_share = 0.25;
/// Relative distances from a feature. The nearest is a tenth of the default tolerance.
constexpr double min_distance = 1e-7, max_distance = 0.1;
/// Distances in Q from the bubble and dew lines. Nearer than this, add_saturated takes over.
constexpr double min_quality = 1e-4;
/// Round the critical point, ln(rho / rho_c) is within this: a factor of about two.
constexpr double critical_density_reach = 0.7;
/// The share of pressures that are uniform in ln p. The rest are uniform in p, which favours the dense fluid.
constexpr double logarithmic_share = 0.7;
/// The share of saturated states that are spread along the whole line. The rest are near the critical point.
constexpr double spread_share = 0.7;
/// Of T_min, to take in a melting line that falls below the triple point: water's reaches 0.92 of it.
constexpr double coldest_share = 0.9;

/// They narrow a stretch of isobar to 1e-9 of its length, which is far below min_distance.
constexpr int kink_bisections = 30;
constexpr int states_beside_a_kink = 10;
/// A continued isobar ends at least this far past the border, relatively in T. A table may round a state within its
/// tolerance of the border to either side, and this is 100 times the default.
constexpr double min_overshoot = 1e-4;
/// Failed draws in a row after which the range counts as empty.
constexpr int max_draws = 100000;

}  // namespace

Range range_of(const sbtl::FluidConstants& fluid, const std::string& options_json) {
    const sbtl::detail::TableRange range(fluid, sbtl::detail::TableOptions::parse(options_json, source_names()));
    return {range.p_low, range.p_high, std::max(range.T_low, coldest_share * fluid.T_min), range.T_high};
}

StateSampler::StateSampler(const sbtl::Source& source, std::uint64_t seed, const std::optional<Range>& range)
    : source_(source),
      fluid_(source.constants()),
      range_(range ? *range : range_of(fluid_)),
      borders_(source.borders()),
      random_(seed) {
    const auto add_isotherm = [this](Border::Kind kind, double T) {
        borders_.push_back({kind, range_.p_low, range_.p_high, [T](double) { return T; }});
    };
    if (range_.T_low > fluid_.T_min) add_isotherm(Border::Kind::coldest, range_.T_low);
    if (range_.T_high < fluid_.T_max) add_isotherm(Border::Kind::hottest, range_.T_high);
    if (const auto* glide = dynamic_cast<const sbtl::detail::Glide*>(&source))
        edges_ = glide->edges_within({range_.p_low, range_.p_high, range_.T_low, range_.T_high}).value_or(edges_);
    // The envelope comes last, and is to get more than half of the draws.
    if (!edges_.empty()) edges_.insert(edges_.end(), edges_.size(), sbtl::detail::Edge(edges_.back()));
}

State StateSampler::next() {
    State state;
    for (int attempt = 0; attempt < max_draws; ++attempt)
        if (draw(state)) return state;
    throw ValueError(text("{}: no state could be drawn with p in [{}, {}] Pa and T in [{}, {}] K. Widen the range",
                          fluid_.name, range_.p_low, range_.p_high, range_.T_low, range_.T_high));
}

void StateSampler::add_saturated(std::vector<State>& states) {
    const double p = random_.uniform() < spread_share ? saturation_pressure() : fluid_.p_sat_max * nearby();
    if (State state; at(Pair::PQ, p, random_.uniform() < 0.5 ? 0 : 1, state)) states.push_back(state);
}

void StateSampler::add_beside_kink(std::vector<State>& states) {
    const double p = pressure(range_.p_low, range_.p_high);
    double from = temperature(), to = temperature();
    const auto own = piece_at(p, from), other = piece_at(p, to);
    if (!own || !other || own == other) return;
    for (int step = 0; step < kink_bisections; ++step) {
        const double middle = 0.5 * (from + to);
        (piece_at(p, middle) == own ? from : to) = middle;
    }
    for (int count = 0; count < states_beside_a_kink; ++count) {
        if (State state; at(Pair::PT, p, from * nearby(), state)) states.push_back(state);
    }
}

void StateSampler::add_continued(std::vector<State>& states) {
    const Border& border = borders_[random_.bits() % borders_.size()];
    const bool cold = border.kind == Border::Kind::coldest;
    const double low = std::max(border.p_low, range_.p_low), high = std::min(border.p_high, range_.p_high);
    if ((!cold && border.kind != Border::Kind::hottest) || low >= high) return;
    const double p = pressure(low, high), T = border.T_of_p(p), inward = cold ? 1 : -1;
    State last;
    // A blend's coldest states include some between its bubble and dew lines, which have no such tangent.
    if (!at(Pair::PT, p, T * (1 + inward * min_distance), last) || last.two_phase()) return;

    // One step along the tangent of the isobar.
    sbtl::Point& x = last.point;
    const double dT = -inward * T * random_.log_uniform(min_overshoot, max_distance), dh = x.cp() * dT;
    x.rho *= std::exp(-x.dp_dT / (x.rho * x.dp_drho) * dT);
    x.h += dh;
    x.s += dh / T;
    x.T += dT;
    x.cv = not_a_number;
    states.push_back(last);
}

std::optional<StateSampler::TransportPiece> StateSampler::piece_at(double p, double T) const {
    State state;
    if (!at(Pair::PT, p, T, state) || state.two_phase()) return std::nullopt;
    const sbtl::Traced viscosity = source_.trace(sbtl::Transport::viscosity, state.point),
                       conductivity = source_.trace(sbtl::Transport::conductivity, state.point);
    return TransportPiece{viscosity.piece, std::isnan(viscosity.if_smooth()), conductivity.piece,
                          std::isnan(conductivity.if_smooth())};
}

/// A factor a little above or below 1.
double StateSampler::nearby() {
    const double sign = random_.uniform() < 0.5 ? -1 : 1;
    return 1 + sign * random_.log_uniform(min_distance, max_distance);
}

double StateSampler::pressure(double low, double high) {
    return random_.uniform() < logarithmic_share ? random_.log_uniform(low, high) : random_.uniform(low, high);
}

double StateSampler::saturation_pressure() {
    return pressure(std::max(range_.p_low, fluid_.p_sat_min), std::min(range_.p_high, fluid_.p_sat_max));
}

double StateSampler::temperature() { return random_.log_uniform(range_.T_low, range_.T_high); }

/// A draw may fall in the solid or beyond a limit, and is then no state to look up.
bool StateSampler::at(Pair pair, double first, double second, State& state) const {
    if (source_.flash(pair, first, second, Phase::not_imposed, state, nullptr) != sbtl::Status::ok) return false;
    const sbtl::Point& x = state.point;
    return x.T >= range_.T_low && x.T <= range_.T_high && x.p >= range_.p_low && x.p <= range_.p_high;
}

bool StateSampler::draw_beside_edge(State& state) {
    const sbtl::detail::Edge& edge = edges_[random_.bits() % edges_.size()];
    sbtl::Point on_edge;
    if (!edge.at(random_.uniform(edge.t_low, edge.t_high), on_edge)) return false;
    const double T = on_edge.T * nearby();
    return at(Pair::DT, on_edge.rho, T, state);
}

// Each random number is drawn in a statement of its own, since compilers evaluate arguments in different orders.
bool StateSampler::draw(State& state) {
    if (!edges_.empty() && random_.uniform() < beside_edge_share) return draw_beside_edge(state);
    const double kind = random_.uniform(), p = pressure(range_.p_low, range_.p_high), p_sat = saturation_pressure();
    if (kind < upto_anywhere) return at(Pair::PT, p, temperature(), state);
    if (kind < upto_in_dome) return at(Pair::PQ, p_sat, random_.uniform(), state);
    if (kind < upto_dome_rim) {
        const double Q = random_.log_uniform(min_quality, max_distance);
        return at(Pair::PQ, p_sat, random_.uniform() < 0.5 ? Q : 1 - Q, state);
    }
    if (kind < upto_beside_dome) {
        const double factor = nearby();
        return at(Pair::PQ, p_sat, factor < 1 ? 0 : 1, state) && at(Pair::PT, p_sat, state.point.T * factor, state);
    }
    if (kind < upto_beside_border) {
        const Border& border = borders_[random_.bits() % borders_.size()];
        const double low = std::max(border.p_low, range_.p_low), high = std::min(border.p_high, range_.p_high);
        if (low >= high) return false;
        const double along = pressure(low, high);
        return at(Pair::PT, along, border.T_of_p(along) * nearby(), state);
    }
    if (kind < upto_beside_pressure_limit) {
        const double limits[] = {range_.p_low, range_.p_high, fluid_.p_critical};
        const double limit = limits[random_.bits() % std::size(limits)], near = limit * nearby();
        return near >= range_.p_low && at(Pair::PT, near, temperature(), state);
    }
    const double T = fluid_.T_critical * nearby();
    const double rho = fluid_.rho_critical * std::exp(random_.uniform(-critical_density_reach, critical_density_reach));
    return at(Pair::DT, rho, T, state);
}

std::vector<State> random_states(const sbtl::Source& source, std::size_t count, std::uint64_t seed,
                                 const std::optional<Range>& range) {
    StateSampler sampler(source, seed, range);
    std::vector<State> states(count);
    for (State& state : states) {
        check_interrupt();
        state = sampler.next();
    }
    return states;
}

std::vector<State> demanding_states(const sbtl::Source& source, std::size_t count, std::uint64_t seed,
                                    const std::optional<Range>& range) {
    std::vector<State> states = random_states(source, count, seed, range);
    StateSampler sampler(source, Random(seed).bits(), range);
    const auto add = [&](void (StateSampler::*attempt)(std::vector<State>&), std::size_t wanted) {
        const std::size_t full = states.size() + wanted;
        for (std::size_t tries = 0; tries < count / 10 && states.size() < full; ++tries) {
            check_interrupt();
            (sampler.*attempt)(states);
        }
    };
    add(&StateSampler::add_saturated, count / 20);
    if (source.constants().has_viscosity || source.constants().has_conductivity)
        add(&StateSampler::add_beside_kink, count / 10);
    return states;
}

std::vector<State> states_to_sweep(const sbtl::Source& source, std::size_t count, std::uint64_t seed,
                                   const std::optional<Range>& range) {
    std::vector<State> states = demanding_states(source, count, seed, range);
    StateSampler sampler(source, ~seed, range);
    for (std::size_t tries = 0; tries < count / 100; ++tries) sampler.add_continued(states);
    return states;
}

}  // namespace CoolProp::detail::sweep
