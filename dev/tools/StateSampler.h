// Seeded random states of a source, crowded toward the places where tables go wrong.
#pragma once
#include <cmath>
#include <optional>
#include <tuple>
#include <vector>

#include "CoolProp/sbtl/Source.h"
#include "Support/Random.h"

namespace sweep {

using CoolProp::detail::Random;
using CoolProp::sbtl::Border;
using CoolProp::sbtl::Pair;
using CoolProp::sbtl::Phase;
using CoolProp::sbtl::Point;
using CoolProp::sbtl::Source;
using CoolProp::sbtl::State;
using CoolProp::sbtl::Status;
using CoolProp::sbtl::Var;

/// Draws valid states: half of them over the whole range, and the rest crowded toward the dome, the source's borders,
/// the limits of the pressure and the critical point, from a tenth to a ten-millionth away.
class StateSampler {
  public:
    StateSampler(const Source& source, std::uint64_t seed)
        : source_(source), fluid_(source.constants()), borders_(source.borders()), random_(seed) {}

    State next() {
        State state;
        while (!draw(state)) {
        }
        return state;
    }

    /// The saturated liquid or vapour, crowded toward the critical point.
    State next_saturated() {
        for (State state;;) {
            const double p = random_.uniform() < 0.7
                                 ? pressure(std::max(fluid_.p_table_min, fluid_.p_sat_min), fluid_.p_sat_max)
                                 : fluid_.p_sat_max * nearby();
            if (at(Pair::PQ, p, random_.uniform() < 0.5 ? 0 : 1, state)) return state;
        }
    }

    /// Adds states on both sides of a kink, jump, pole or hole of a transport correlation, if a random stretch of an
    /// isobar crosses one.
    void add_beside_kink(std::vector<State>& states) {
        const double p = pressure(fluid_.p_table_min, fluid_.p_max);
        double from = temperature(), to = temperature();
        const auto own = piece_at(p, from), other = piece_at(p, to);
        if (!own || !other || own == other) return;
        for (int step = 0; step < 30; ++step) {
            const double middle = 0.5 * (from + to);
            (piece_at(p, middle) == own ? from : to) = middle;
        }
        for (int count = 0; count < 10; ++count) {
            if (State state; at(Pair::PT, p, from * nearby(), state)) states.push_back(state);
        }
    }

  private:
    using Piece = std::tuple<unsigned, bool, unsigned, bool>;

    [[nodiscard]] std::optional<Piece> piece_at(double p, double T) const {
        using CoolProp::sbtl::Transport;
        State state;
        if (!at(Pair::PT, p, T, state) || state.two_phase()) return std::nullopt;
        const auto viscosity = source_.trace(Transport::viscosity, state.point),
                   conductivity = source_.trace(Transport::conductivity, state.point);
        return Piece{viscosity.piece, std::isnan(viscosity.if_smooth()), conductivity.piece,
                     std::isnan(conductivity.if_smooth())};
    }

    double nearby() { return 1 + (random_.uniform() < 0.5 ? -1 : 1) * random_.log_uniform(1e-7, 0.1); }
    double pressure(double low, double high) {
        return random_.uniform() < 0.7 ? random_.log_uniform(low, high) : random_.uniform(low, high);
    }
    double temperature() { return random_.log_uniform(0.9 * fluid_.T_min, fluid_.T_max); }

    /// A draw may fall in the solid or beyond a limit, and is then no state to look up.
    bool at(Pair pair, double first, double second, State& state) const {
        return source_.flash(pair, first, second, Phase::not_imposed, state, nullptr) == Status::ok &&
               state.point.T <= fluid_.T_max && state.point.p <= fluid_.p_max;
    }

    bool draw(State& state) {
        const double kind = random_.uniform(), p_low = fluid_.p_table_min, p = pressure(p_low, fluid_.p_max);
        const double p_sat = pressure(std::max(p_low, fluid_.p_sat_min), fluid_.p_sat_max);
        if (kind < 0.4) return at(Pair::PT, p, temperature(), state);
        if (kind < 0.5) return at(Pair::PQ, p_sat, random_.uniform(), state);
        if (kind < 0.56) {
            const double Q = random_.log_uniform(1e-4, 0.1);
            return at(Pair::PQ, p_sat, random_.uniform() < 0.5 ? Q : 1 - Q, state);
        }
        if (kind < 0.7) {
            const double factor = nearby();
            return at(Pair::PQ, p_sat, factor < 1 ? 0 : 1, state) && at(Pair::PT, p_sat, state.point.T * factor, state);
        }
        if (kind < 0.8) {
            const Border& border = borders_[random_.bits() % borders_.size()];
            if (border.p_high <= p_low) return false;
            const double along = pressure(std::max(border.p_low, p_low), border.p_high);
            return at(Pair::PT, along, border.T_of_p(along) * nearby(), state);
        }
        if (kind < 0.86) {
            const double limits[] = {p_low, fluid_.p_max, fluid_.p_critical};
            const double near = limits[random_.bits() % 3] * nearby();
            return near >= p_low && at(Pair::PT, near, temperature(), state);
        }
        const double T = fluid_.T_critical * nearby();
        return at(Pair::DT, fluid_.rho_critical * std::exp(random_.uniform(-0.7, 0.7)), T, state);
    }

    const Source& source_;
    const CoolProp::sbtl::FluidConstants& fluid_;
    std::vector<Border> borders_;
    Random random_;
};

inline std::vector<State> random_states(const Source& source, std::size_t count, std::uint64_t seed = 1) {
    StateSampler sampler(source, seed);
    std::vector<State> states(count);
    for (State& state : states) state = sampler.next();
    return states;
}

/// random_states; a twentieth as many again on the saturation line; and up to a tenth as many beside the kinks of the
/// transport correlations.
inline std::vector<State> demanding_states(const Source& source, std::size_t count, std::uint64_t seed = 1) {
    StateSampler sampler(source, seed);
    std::vector<State> states;
    while (states.size() < count) states.push_back(sampler.next());
    while (states.size() < count + count / 20) states.push_back(sampler.next_saturated());
    const std::size_t most = states.size() + count / 10;
    const bool has_transport = source.constants().has_viscosity || source.constants().has_conductivity;
    for (std::size_t tries = 0; has_transport && tries < count / 10 && states.size() < most; ++tries)
        sampler.add_beside_kink(states);
    return states;
}

}  // namespace sweep
