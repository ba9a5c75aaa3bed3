// Round trips of a Helmholtz-energy fluid through every input pair: shared by the tests and dev/tools/heos_round_trip.
#pragma once
#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "Sources/Helmholtz/Flash/Flash.h"
#include "Sources/Helmholtz/HelmholtzSource.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Support/Random.h"
#include "Support/Text/Text.h"

namespace round_trip {

using namespace CoolProp::sbtl;
using CoolProp::detail::Random;
using CoolProp::detail::text;
using CoolProp::detail::helmholtz::Flash;
using CoolProp::detail::helmholtz::HelmholtzSource;

inline std::shared_ptr<const HelmholtzSource> source_named(const std::string& name, bool superancillaries = true) {
    return std::static_pointer_cast<const HelmholtzSource>(CoolProp::detail::helmholtz_source(name, superancillaries));
}

struct Tally {
    long flashes = 0, other_roots = 0, unstable = 0;
    long hs_points = 0, hs_evaluations = 0;  ///< single-phase states only
    int hs_worst = 0;
    std::string hs_worst_state;
    std::array<long, 4> hs_legs{};
    std::vector<std::string> faults;
};

class Sweep {
  public:
    Sweep(const HelmholtzSource& source, std::uint64_t seed, Tally& tally)
        : source_(source), c_(source.constants()), random_(seed), tally_(tally) {}

    /// Ten single-phase and four two-phase states a round, most of them at an edge of some kind.
    void run(int rounds) {
        const auto& range = source_.model().range;
        const double T_top = source_.model().dome.top().vapour.T;
        for (int round = 0; round < rounds; ++round) {
            for (const double p : {any_p(), random_.log_uniform(std::min(1e3, c_.p_sat_min), c_.p_max),
                                   random_.uniform(0.01, 1) * c_.p_max}) {
                single(p, random_.uniform(range.T_coldest(p), c_.T_max));
            }
            single(any_p(), random_.uniform() < 0.2 ? range.T_hottest() : random_.uniform(1, 1.5) * c_.T_max);
            single(std::min(c_.p_max, c_.p_sat_max * (1 + either(1e-8, 0.3))), T_top * (1 + either(1e-9, 0.05)));

            const Saturation ends = tie_line(round % 2 == 0);
            const double p = ends.liquid.p, colder = ends.liquid.T * (1 - random_.log_uniform(1e-8, 1e-2));
            if (colder >= range.T_coldest(p) && p <= c_.p_max) single(p, colder);
            if (p <= c_.p_max) single(p, ends.vapour.T * (1 + random_.log_uniform(1e-8, 1e-2)));

            const double p_cold = round % 8 == 0 ? c_.p_max : random_.log_uniform(1e-4 * c_.p_max, c_.p_max);
            const double p_triple = c_.p_sat_min * (1 + either(1e-6, 0.9));
            for (const double at : {p_cold, p_triple, any_p()}) single(at, range.T_coldest(at) * (1 + tiny_or_zero()));

            const double hair = random_.log_uniform(1e-9, 1e-2);
            for (const double Q : {0.0, 1.0, random_.uniform(), round % 2 == 0 ? hair : 1 - hair}) {
                const Saturation line = tie_line(random_.uniform() < 0.3);
                if (line.liquid.p <= c_.p_max) check_all(mix(line, Q));
            }
        }
    }

    void check_all(const State& truth) {
        for (int i = 0; i < pair_count; ++i) {
            const auto pair = static_cast<Pair>(i);
            const bool has_Q = vars_of(pair).first == Var::Q || vars_of(pair).second == Var::Q;
            if (truth.two_phase() ? pair != Pair::PT || has_glide(truth) : !has_Q) check(pair, truth);
        }
    }

  private:
    double any_p() { return random_.log_uniform(0.1 * c_.p_sat_min, c_.p_max); }
    double either(double low, double high) {
        return (random_.uniform() < 0.5 ? -1 : 1) * random_.log_uniform(low, high);
    }
    double tiny_or_zero() { return random_.uniform() < 0.4 ? 0 : random_.log_uniform(1e-10, 1e-2); }
    static bool has_glide(const State& state) {
        return state.saturation.vapour.T > state.saturation.liquid.T * (1 + 1e-6);
    }

    Saturation tie_line(bool near_an_end) {
        double p = random_.uniform() < 0.5 ? random_.log_uniform(c_.p_sat_min, c_.p_sat_max)
                                           : random_.uniform(c_.p_sat_min, c_.p_sat_max);
        if (near_an_end) {
            p = random_.uniform() < 0.7 ? c_.p_sat_max * (1 - random_.log_uniform(1e-9, 0.1))
                                        : c_.p_sat_min * (1 + tiny_or_zero());
        }
        Saturation ends;
        if (!source_.saturation_at_p(p, ends)) tally_.faults.push_back(text("{}: no tie line at {} Pa", c_.name, p));
        return ends;
    }

    void single(double p, double T) {
        State truth;
        std::string why;
        const Status status = source_.flash(Pair::PT, p, T, Phase::not_imposed, truth, &why);
        if (status == Status::ok) return check_all(truth);
        Saturation ends;
        if (status == Status::two_phase_disallowed && source_.saturation_at_T(T, ends) &&
            std::abs(p / ends.liquid.p - 1) < 2 * saturation_band) {
            return check_all(mix(ends, 0));
        }
        tally_.faults.push_back(text("{} (p, T) = ({}, {}): {}", c_.name, p, T, why));
    }

    /// What an error in `var` is measured against.
    [[nodiscard]] double scale(Var var, const State& at) const {
        if (var == Var::H || var == Var::U) return c_.R * std::max(c_.T_critical, at.point.T);
        if (var == Var::P && !at.two_phase()) return std::max(at.point.p, 0.01 * at.point.rho * at.point.w_squared());
        return var == Var::S ? c_.R : var == Var::Q ? 1 : at[var];
    }

    /// The state rebuilt from its own T and rho, or p and Q, so that an input merely copied into it proves nothing.
    [[nodiscard]] State rebuilt(const State& state) const {
        if (!state.two_phase()) return {source_.evaluate(0, state.point.T, state.point.rho, 0), -1, {}};
        Saturation ends = state.saturation;
        for (Point* end : {&ends.liquid, &ends.vapour}) {
            const double p = end->p;
            *end = source_.evaluate(0, end->T, end->rho, 0);
            end->p = p;
        }
        return mix(ends, state.Q);
    }

    /// To 1e-7, or to what an error of the snap's size in the inputs amounts to where they fix the state poorly.
    [[nodiscard]] bool same(const PairVars& vars, const State& truth, const State& found) const {
        const Point &a = truth.point, &b = found.point;
        double T_allowed = 1e-7, rho_allowed = 1e-7;
        if (!truth.two_phase()) {
            const Gradient x = a.gradient(vars.first), y = a.gradient(vars.second);
            const double dx = 3 * saturation_snap * scale(vars.first, truth);
            const double dy = 3 * saturation_snap * scale(vars.second, truth);
            const double determinant = std::abs(x.dT * y.drho - x.drho * y.dT) + 1e-300;
            T_allowed += (dx * std::abs(y.drho) + dy * std::abs(x.drho)) / (determinant * a.T);
            rho_allowed += (dx * std::abs(y.dT) + dy * std::abs(x.dT)) / (determinant * a.rho);
        }
        const bool in_dome = truth.two_phase() || found.two_phase();
        return std::abs(b.T / a.T - 1) < T_allowed &&
               (std::abs(b.rho / a.rho - 1) < rho_allowed || (in_dome && std::abs(b.s - a.s) < 1e-6 * c_.R));
    }

    /// Where two stable states fit, the manual says which is returned.
    [[nodiscard]] bool preferred(Pair pair, const State& truth, const State& found) const {
        if (pair == Pair::HT || pair == Pair::ST || pair == Pair::TU) return found.point.rho < truth.point.rho;
        if (pair == Pair::DP) return found.point.T > truth.point.T;
        if (pair == Pair::QS || pair == Pair::HQ || pair == Pair::DQ) return found.point.p < truth.point.p;
        return false;
    }

    /// A pseudo-pure fluid's dome overlaps itself and the single phase: in a sliver along its top, and in (h, s) and
    /// (s, u)
    /// beside the bubble line, where the higher pressure is returned.
    [[nodiscard]] bool in_overlap(Pair pair, const State& truth, const State& found) const {
        const auto near_top = [&](const State& state) { return std::abs(state.point.p / c_.p_sat_max - 1) < 2e-3; };
        const bool folded =
            (pair == Pair::HS || pair == Pair::SU) && truth.two_phase() && found.point.p > truth.point.p;
        return c_.pseudo_pure && (folded || (near_top(truth) && near_top(found)));
    }

    /// Where the inputs fix a state poorly, the saturated phase within the snap of both may be some way off.
    [[nodiscard]] bool snapped(const PairVars& vars, const State& truth, const State& found) const {
        const auto close = [&](Var var) {
            return std::abs(found[var] - truth[var]) <= 1.5 * saturation_snap * scale(var, found);
        };
        return (found.Q == 0 || found.Q == 1) && close(vars.first) && close(vars.second) &&
               std::abs(found.point.T / truth.point.T - 1) < 1e-5;
    }

    void check(Pair pair, const State& truth) {
        const PairVars vars = vars_of(pair);
        State found;
        Flash flash(source_, source_.model(), found, nullptr);
        const Status status = flash.run(pair, truth[vars.first], truth[vars.second], Phase::not_imposed);
        ++tally_.flashes;
        const auto describe = [&] {
            return text("{} ({}, {}) at T = {}, p = {}, rho = {:.9g}, Q = {}", c_.name, symbol_of(vars.first),
                        symbol_of(vars.second), truth.point.T, truth.point.p, truth.point.rho, truth.Q);
        };
        const auto fault = [&](const char* what) {
            tally_.faults.push_back(text("{}: {}; got T = {:.12g}, p = {:.12g}, rho = {:.9g}, Q = {}", describe(), what,
                                         found.point.T, found.point.p, found.point.rho, found.Q));
        };
        if (status != Status::ok) return fault("refused");
        if (pair == Pair::HS && !truth.two_phase()) {
            const int evaluations = flash.effort().evaluations;
            ++tally_.hs_points;
            ++tally_.hs_legs[static_cast<int>(flash.effort().leg)];
            tally_.hs_evaluations += evaluations;
            if (evaluations > tally_.hs_worst) tally_.hs_worst_state = describe();
            tally_.hs_worst = std::max(tally_.hs_worst, evaluations);
        }

        const State again = rebuilt(found);
        for (const Var var : {vars.first, vars.second}) {
            if (!(std::abs(again[var] - truth[var]) <= 1e-9 * scale(var, again))) return fault("inputs not reproduced");
        }
        if (!found.two_phase() && !found.point.stable()) return fault("unstable");
        if (!same(vars, truth, found)) {
            if (!preferred(pair, truth, found) && !in_overlap(pair, truth, found) && !snapped(vars, truth, found))
                return fault("false root");
            ++tally_.other_roots;
        } else if ((truth.Q == 0 || truth.Q == 1) && found.Q != truth.Q &&
                   truth.saturation.liquid.rho > 1.001 * truth.saturation.vapour.rho &&
                   !preferred(pair, truth, found) && !in_overlap(pair, truth, found)) {
            fault("left the saturation line");
        }
    }

    const HelmholtzSource& source_;
    const FluidConstants& c_;
    Random random_;
    Tally& tally_;
};

}  // namespace round_trip
