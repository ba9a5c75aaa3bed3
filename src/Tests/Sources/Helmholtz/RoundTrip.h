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
using CoolProp::detail::helmholtz::Effort;
using CoolProp::detail::helmholtz::HelmholtzSource;
using CoolProp::detail::helmholtz::Reach;
namespace helmholtz = CoolProp::detail::helmholtz;

inline std::shared_ptr<const HelmholtzSource> source_named(const std::string& name, bool superancillaries = true) {
    return std::static_pointer_cast<const HelmholtzSource>(
        CoolProp::detail::helmholtz_source(name, {superancillaries}));
}

struct Tally {
    long flashes = 0, other_roots = 0;
    long extrapolated = 0, unstable = 0;     ///< states beyond the published range, and (p, T) there that have none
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

    /// Thirteen states a round beyond the published range, where the equation has them.
    void run_extended(int rounds) {
        const helmholtz::Model& model = source_.model(Reach::extended);
        const helmholtz::Range& range = model.range;
        const double p_highest = 10 * c_.p_max, T_hottest = 6000, T_bottom = model.dome.bottom().vapour.T;
        for (int round = 0; round < rounds; ++round) {
            const auto high_p = [&] {
                return random_.uniform() < 0.1 ? p_highest : random_.log_uniform(c_.p_max, p_highest);
            };
            const auto hot_T = [&] {
                return random_.uniform() < 0.1 ? T_hottest : random_.log_uniform(c_.T_max, T_hottest);
            };
            beyond(any_p(), hot_T());
            if (const double p = random_.log_uniform(1e4, p_highest), T = hot_T(); T > range.T_coldest(p)) beyond(p, T);
            for (const double p : {high_p(), high_p()}) beyond(p, random_.log_uniform(range.T_coldest(p), T_hottest));
            for (const double p : {any_p(), random_.uniform(0.001, 1) * c_.p_max, high_p()}) {
                const double T = range.T_coldest(p), span = std::max(c_.T_min - T, 0.05);
                beyond(p, random_.uniform() < 0.2 ? T : T + random_.uniform() * span);
            }
            if (c_.p_max < 1.3 * c_.p_sat_max)
                beyond(c_.p_sat_max * (1 + either(1e-8, 0.3)), c_.T_critical * (1 + either(1e-9, 0.05)));

            for (const double Q : {0.0, 1.0, random_.uniform(), random_.log_uniform(1e-9, 1e-2)}) {
                const double T = random_.uniform() < 0.1 ? T_bottom : random_.uniform(T_bottom, c_.T_min);
                State truth;
                if (flash_or_fault(Pair::QT, Q, T, Phase::not_imposed, truth)) check_extrapolated(truth);
            }
            supercooled(random_.uniform(T_bottom, c_.T_min));
        }
    }

    void check_all(const State& truth, Phase imposed = Phase::not_imposed) {
        for (int i = 0; i < pair_count; ++i) {
            const auto pair = static_cast<Pair>(i);
            const bool has_Q = vars_of(pair).first == Var::Q || vars_of(pair).second == Var::Q;
            if (truth.two_phase() ? pair != Pair::PT || has_glide(truth) : !has_Q) check(pair, truth, imposed);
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

    bool flash_or_fault(Pair pair, double first, double second, Phase imposed, State& state) {
        std::string why;
        if (source_.flash(pair, first, second, imposed, state, &why) == Status::ok) return true;
        tally_.faults.push_back(text("{} pair {} ({}, {}): {}", c_.name, static_cast<int>(pair), first, second, why));
        return false;
    }

    void check_extrapolated(const State& truth, Phase imposed = Phase::not_imposed) {
        ++tally_.extrapolated;
        check_all(truth, imposed);
    }

    /// Whether the bare equation has a stable state at (p, T), on the isotherm's rise from the saturated liquid or the
    /// dilute gas. It shares no solver with the flash.
    [[nodiscard]] bool has_stable_state(double p, double T) const {
        double rho = 0.01 * std::min(p / (c_.R * T), c_.rho_critical);
        if (State bubble;
            source_.flash(Pair::QT, 0, T, Phase::not_imposed, bubble, nullptr) == Status::ok && p > bubble.point.p)
            rho = bubble.point.rho;
        for (Point last = source_.evaluate(0, T, rho, 0); last.dp_drho > 0;) {
            const Point next = source_.evaluate(0, T, 1.005 * last.rho, 0);
            if (next.p >= p) return last.stable() && next.stable();
            last = next;
        }
        return false;
    }

    /// A (p, T) beyond the published range may be refused only if the equation is not stable there.
    void beyond(double p, double T, Phase imposed = Phase::not_imposed) {
        State truth;
        const Status status = source_.flash(Pair::PT, p, T, imposed, truth, nullptr);
        if (status == Status::ok) return check_extrapolated(truth, imposed);
        ++tally_.unstable;
        if (status == Status::out_of_range && has_stable_state(p, T)) flash_or_fault(Pair::PT, p, T, imposed, truth);
    }

    /// The liquid above the saturation pressure at T and the gas below it, each with its phase imposed.
    void supercooled(double T) {
        State bubble, dew;
        if (!flash_or_fault(Pair::QT, 0, T, Phase::not_imposed, bubble) ||
            !flash_or_fault(Pair::QT, 1, T, Phase::not_imposed, dew))
            return;
        beyond(random_.log_uniform(1.001 * bubble.point.p, c_.p_max), T, Phase::liquid);
        beyond(dew.point.p * random_.log_uniform(1e-4, 0.999), T, Phase::gas);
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
        if (truth.Q > 0 && vars.second != Var::T && vars.first != Var::D &&
            (vars.first == Var::S || vars.second == Var::S) && reach_of(truth) != Reach::published) {
            // At the lowest pressures, neighbouring tie lines differ in h or u only by Q (s'' - s') dT.
            const double slope = truth.Q * (truth.saturation.vapour.s - truth.saturation.liquid.s) * a.T;
            T_allowed += std::min(3 * saturation_snap * scale(Var::H, truth) / slope, 3e-5);
        }
        const bool in_dome = truth.two_phase() || found.two_phase();
        return std::abs(b.T / a.T - 1) < T_allowed &&
               (std::abs(b.rho / a.rho - 1) < rho_allowed || (in_dome && std::abs(b.s - a.s) < 1e-6 * c_.R));
    }

    /// The narrowest reach that holds a state.
    [[nodiscard]] Reach reach_of(const State& state) const {
        if (state.two_phase()) return state.point.p >= c_.p_sat_min * (1 - 1e-9) ? Reach::published : Reach::extended;
        for (const Reach reach : {Reach::published, Reach::extended}) {
            if (source_.model(reach).range.check(state.point.T, state.point.p, nullptr) == Status::ok) return reach;
        }
        return Reach::supercooled;
    }

    /// Where two stable states fit, the manual says which is returned.
    [[nodiscard]] bool preferred(Pair pair, const State& truth, const State& found) const {
        const bool on_isotherm = pair == Pair::HT || pair == Pair::ST || pair == Pair::TU;
        const bool may_have_two =
            on_isotherm || pair == Pair::DP || pair == Pair::QS || pair == Pair::HQ || pair == Pair::DQ;
        if (may_have_two && reach_of(found) != reach_of(truth)) return reach_of(found) < reach_of(truth);
        if (on_isotherm && truth.two_phase() != found.two_phase() && truth.point.T < c_.T_min &&
            source_.model(Reach::extended).range.has_cold_liquid() && truth.Q != 0 && found.Q != 0)
            return !found.two_phase();
        if (on_isotherm) return found.point.rho < truth.point.rho;
        if (pair == Pair::DP) return found.point.T > truth.point.T;
        if (pair == Pair::QS || pair == Pair::HQ || pair == Pair::DQ) return found.point.p < truth.point.p;
        return false;
    }

    /// A pseudo-pure fluid's dome overlaps itself and the single phase: in a sliver along its top, and in (h, s) and
    /// (s, u) beside the bubble line, where the higher pressure is returned.
    [[nodiscard]] bool in_overlap(Pair pair, const State& truth, const State& found) const {
        const auto near_top = [&](const State& state) { return std::abs(state.point.p / c_.p_sat_max - 1) < 2e-3; };
        const bool ranks_first = reach_of(found) != reach_of(truth)
                                     ? reach_of(found) < reach_of(truth)
                                     : truth.two_phase() && found.point.p > truth.point.p;
        const bool folded =
            (pair == Pair::HS || pair == Pair::SU) && (truth.two_phase() || found.two_phase()) && ranks_first;
        return c_.pseudo_pure && (folded || (near_top(truth) && near_top(found)));
    }

    /// Where the inputs fix a state poorly, the saturated phase within the snap of both may be some way off.
    /// That grows as the tie lines leave the bubble line ever more grazingly below T_min.
    [[nodiscard]] bool snapped(const PairVars& vars, const State& truth, const State& found) const {
        const auto close = [&](Var var) {
            return std::abs(found[var] - truth[var]) <= 1.5 * saturation_snap * scale(var, found);
        };
        return (found.Q == 0 || found.Q == 1) && close(vars.first) && close(vars.second) &&
               std::abs(found.point.T / truth.point.T - 1) < (reach_of(truth) == Reach::published ? 1e-5 : 3e-5);
    }

    /// Far beyond its range an equation may be unstable, or fold over in the two inputs, between two states that
    /// (p, T) both gives. Other inputs may then fit both.
    [[nodiscard]] bool across_anomaly(const PairVars& vars, const State& truth, const State& found,
                                      Phase imposed) const {
        const Point &a = truth.point, &b = found.point;
        State again;
        if (reach_of(truth) == Reach::published || truth.two_phase() || found.two_phase() || a.T == b.T ||
            source_.flash(Pair::PT, b.p, b.T, imposed, again, nullptr) != Status::ok ||
            std::abs(again.point.rho / b.rho - 1) > 1e-9)
            return false;
        const auto orientation = [&](const Point& at) {
            const Gradient x = at.gradient(vars.first), y = at.gradient(vars.second);
            return x.dT * y.drho > x.drho * y.dT;
        };
        for (int step = 0; step <= 256; ++step) {
            const double share = step / 256.0;
            const Point between =
                source_.evaluate(0, a.T * std::pow(b.T / a.T, share), a.rho + (b.rho - a.rho) * share, 0);
            if (!between.stable() || orientation(between) != orientation(a)) return true;
        }
        return false;
    }

    void check(Pair pair, const State& truth, Phase imposed) {
        const PairVars vars = vars_of(pair);
        // With a quality, a pressure between the reported triple pressure and the equation's own gives the lowest tie
        // line.
        if (pair == Pair::PQ && truth.point.p >= c_.p_triple && truth.point.p < c_.p_sat_min) return;
        State found;
        Effort effort;
        // A published state must not need a wider range to make up for a failure.
        const bool published = reach_of(truth) == Reach::published && truth.point.p <= c_.p_max;
        const double first = truth[vars.first], second = truth[vars.second];
        const Status status = published ? helmholtz::flash(source_, source_.model(), pair, first, second, imposed,
                                                           found, nullptr, &effort)
                                        : source_.flash(pair, first, second, imposed, found, nullptr);
        ++tally_.flashes;
        const auto describe = [&] {
            return text("{} ({}, {}) at T = {}, p = {}, rho = {:.9g}, Q = {}{}", c_.name, symbol_of(vars.first),
                        symbol_of(vars.second), truth.point.T, truth.point.p, truth.point.rho, truth.Q,
                        imposed == Phase::not_imposed ? "" : ", imposed");
        };
        const auto fault = [&](const char* what) {
            tally_.faults.push_back(text("{}: {}; got T = {:.12g}, p = {:.12g}, rho = {:.9g}, Q = {}", describe(), what,
                                         found.point.T, found.point.p, found.point.rho, found.Q));
        };
        if (status != Status::ok) return fault("refused");
        if (pair == Pair::HS && !truth.two_phase() && published) {
            const int evaluations = effort.evaluations;
            ++tally_.hs_points;
            ++tally_.hs_legs[static_cast<int>(effort.leg)];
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
            if (!preferred(pair, truth, found) && !in_overlap(pair, truth, found) && !snapped(vars, truth, found) &&
                !across_anomaly(vars, truth, found, imposed))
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
