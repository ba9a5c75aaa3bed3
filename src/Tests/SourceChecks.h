// Checks and helpers for the tests of any Source.
#pragma once
#include <algorithm>
#include <map>

#include "Catch.h"
#include "CoolProp/sbtl/Source.h"
#include "Support/Text/Text.h"

using namespace CoolProp::sbtl;
using CoolProp::detail::text;

inline State flashed(const Source& source, Pair pair, double first, double second, Phase imposed = Phase::not_imposed) {
    State state;
    std::string why;
    if (source.flash(pair, first, second, imposed, state, &why) != Status::ok) FAIL(why);
    return state;
}

inline std::string refusal(const Source& source, Pair pair, double first, double second,
                           Phase imposed = Phase::not_imposed) {
    State state;
    std::string why;
    CHECK(source.flash(pair, first, second, imposed, state, &why) != Status::ok);
    return why;
}

/// On one of `marks`, beside one at any distance, or anywhere between the first and the last.
inline double crowded(Random& random, std::initializer_list<double> marks) {
    const double low = *marks.begin(), high = *(marks.end() - 1), choice = random.uniform();
    if (choice < 0.3) return choice < 0.15 ? random.uniform(low, high) : random.log_uniform(low, high);
    const double mark = marks.begin()[random.bits() % marks.size()];
    if (choice < 0.4) return mark;
    return std::clamp(mark * (1 + (choice < 0.7 ? 1 : -1) * random.log_uniform(1e-13, 0.1)), low, high);
}

/// The largest difference in T, rho, h and s, each against its own scale.
inline double distance(const Point& a, const Point& b) {
    return std::max(
        {std::abs(a.T / b.T - 1), std::abs(a.rho / b.rho - 1), std::abs(a.h - b.h) / 3e6, std::abs(a.s - b.s) / 5e3});
}

/// Counts faults by kind, and keeps the first example of each.
class Faults {
  public:
    void add(const char* kind, Pair pair, double first, double second, const State& origin) {
        const auto [x, y] = vars_of(pair);
        auto& [count, example] =
            faults_[text("{} from ({}, {}), region {}", kind, symbol_of(x), symbol_of(y), origin.point.branch)];
        if (count++ == 0)
            example = text("{}, {} (p = {}, T = {}, Q = {})", first, second, origin.point.p, origin.point.T, origin.Q);
    }
    void check_none() const {
        std::string all;
        for (const auto& [kind, fault] : faults_) all += text("{} x {}: {}\n", fault.first, kind, fault.second);
        INFO(all);
        CHECK(faults_.empty());
    }

  private:
    std::map<std::string, std::pair<int, std::string>> faults_;
};

/// The pairs that can describe `state`.
inline std::vector<Pair> pairs_for(const State& state) {
    std::vector<Pair> pairs;
    for (int k = 0; k < pair_count; ++k) {
        const auto pair = static_cast<Pair>(k);
        const bool with_Q = vars_of(pair).first == Var::Q || vars_of(pair).second == Var::Q;
        if (state.two_phase() ? pair != Pair::PT : !with_Q) pairs.push_back(pair);
    }
    return pairs;
}

/// First and second derivatives against central differences.
inline void check_derivatives(const Source& source, const Point& centre, Phase imposed = Phase::not_imposed) {
    const double T = centre.T, rho = centre.rho, step = 1e-5;
    const auto at = [&](double by_T, double by_rho) {
        return flashed(source, Pair::DT, rho * (1 + by_rho * step), T * (1 + by_T * step), imposed).point;
    };
    const Point hot = at(1, 0), cold = at(-1, 0), dense = at(0, 1), thin = at(0, -1);
    const double dT = 2 * step * T, drho = 2 * step * rho;
    const Curvature curvature = source.curvature(centre);
    CHECK_THAT(centre.dp_dT, WithinRel((hot.p - cold.p) / dT, 1e-6));
    CHECK_THAT(centre.dp_drho, WithinRel((dense.p - thin.p) / drho, 1e-6));
    CHECK_THAT(centre.cv, WithinRel((hot.u() - cold.u()) / dT, 1e-6));
    CHECK_THAT(curvature.d2p_dT2, WithinRel((hot.dp_dT - cold.dp_dT) / dT, 1e-6));
    CHECK_THAT(curvature.d2p_dTdrho, WithinRel((dense.dp_dT - thin.dp_dT) / drho, 1e-6));
    CHECK_THAT(curvature.d2p_drho2, WithinRel((dense.dp_drho - thin.dp_drho) / drho, 1e-6));
    CHECK_THAT(curvature.dcv_dT, WithinRel((hot.cv - cold.cv) / dT, 1e-6));
}

/// Saturated and metastable states of a pure fluid at a temperature.
/// @param gas_excess  how far past the saturation pressure, relatively, the gas is taken
inline void check_imposed_phases(const Source& source, double T, double gas_excess = 1e-6) {
    const Saturation ends = flashed(source, Pair::QT, 0, T).saturation;
    const double p = ends.liquid.p;
    CHECK(mentions(refusal(source, Pair::PT, p, T), "saturation pressure"));
    for (const Phase phase : {Phase::liquid, Phase::gas}) {
        const Point& end = phase == Phase::liquid ? ends.liquid : ends.vapour;
        CHECK(distance(flashed(source, Pair::PT, p, T, phase).point, end) < 1e-11);
        CHECK(flashed(source, Pair::HP, end.h, p, phase).Q == -1);
        const Point beyond =
            flashed(source, Pair::PT, p * (phase == Phase::liquid ? 1 - 1e-6 : 1 + gas_excess), T, phase).point;
        CHECK(beyond.rho < ends.liquid.rho);
        CHECK(beyond.rho > ends.vapour.rho);
        CHECK(flashed(source, Pair::DU, beyond.rho, beyond.u()).two_phase());
        CHECK(distance(flashed(source, Pair::DU, beyond.rho, beyond.u(), phase).point, beyond) < 1e-11);
        CHECK(flashed(source, Pair::PQ, p, 0.5, phase).Q == 0.5);
    }
}
