#include <algorithm>
#include <cfenv>

#include "Catch.h"
#include "SourceChecks.h"
#include "Sources/IF97/Equations.h"
#include "Sources/IF97/IF97Source.h"
#include "Support/Text/Text.h"

namespace if97 = CoolProp::detail::if97;

namespace {

const Source& water() { return *CoolProp::detail::if97_source(); }

State random_single_phase(Random& random) {
    const double p = crowded(random, {1, if97::p_saturation_min(), if97::p_joint(), 22.064e6, 50e6, 100e6});
    const double T_sat = if97::saturation_T(std::clamp(p, 612.0, 22.064e6));
    const double T_23 = p > if97::p_joint() ? if97::border23_T(p) : T_sat;
    const double T =
        crowded(random, {273.15, 277.13, T_sat, 623.15, T_23, 647.096, 1073.15, p > 50e6 ? 1073.15 : 2273.15});
    State state;
    const Status status = water().flash(Pair::PT, p, T, Phase::not_imposed, state, nullptr);
    if (status == Status::two_phase_disallowed) return random_single_phase(random);
    if (status != Status::ok) FAIL(text("p = {}, T = {} is refused", p, T));
    return state;
}

State random_two_phase(Random& random) {
    const double Q = crowded(random, {1, 1.5, 2}) - 1;
    if (random.uniform() < 0.5)
        return flashed(water(), Pair::QT, Q, crowded(random, {273.15, 277.13, 623.15, 647.096}));
    return flashed(water(), Pair::PQ, crowded(random, {if97::p_saturation_min(), if97::p_joint(), 22.064e6}), Q);
}

/// Whether the equations, evaluated afresh at `state`, give its values.
bool on_equations(const State& state, double tolerance) {
    const auto fresh = [](const Point& at) { return water().evaluate(at.branch, at.T, at.rho, at.p); };
    if (state.two_phase()) {
        const Saturation ends{fresh(state.saturation.liquid), fresh(state.saturation.vapour)};
        return distance(mix(ends, state.Q).point, state.point) < tolerance;
    }
    const Point again = fresh(state.point);
    return distance(again, state.point) < tolerance && std::abs(again.p / state.point.p - 1) < 100 * tolerance;
}

/// Whether a state lies where two equations overlap, and is not the owner's.
bool contested(const State& state) {
    const Point& at = state.point;
    if (at.branch == 5) return at.T < 1073.15 + 0.2;
    if (at.branch == 3) return at.T < 623.15 + 0.1 || at.T > if97::border23_T(at.p) - 0.1;
    return !state.two_phase() && at.T > 623.15 - 0.1 && std::abs(at.p - if97::p_joint()) < 2e4;
}

/// Whether a second state can have the same inputs.
bool ambiguous(Pair pair, const State& state) {
    const bool cold_liquid = state.point.T < 282 && state.point.branch == 1;
    if (pair == Pair::DP || pair == Pair::ST) return cold_liquid;
    if (pair == Pair::DQ) return state.Q < 0.51 || state.point.T > 640;
    return pair == Pair::HT || pair == Pair::TU || pair == Pair::HQ || pair == Pair::QS;
}

void round_trip(const State& origin, Faults& faults) {
    for (const Pair pair : pairs_for(origin)) {
        const auto [x, y] = vars_of(pair);
        const auto fault = [&, first = origin[x], second = origin[y]](const char* kind) {
            faults.add(kind, pair, first, second, origin);
        };
        State back;
        std::feclearexcept(FE_ALL_EXCEPT);
        const Status status = water().flash(pair, origin[x], origin[y], Phase::not_imposed, back, nullptr);
        if (std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) != 0) fault("trap");
        if (status != Status::ok) {
            fault("no answer");
            continue;
        }
        // Beside the critical point an ulp of T or p moves the saturated phases.
        const bool critical = std::abs(origin.point.T - 647.096) < 0.1;
        for (const Var var : {x, y}) {
            const double scale = var == Var::H || var == Var::U ? 3e6 : (var == Var::S ? 5e3 : origin[var]);
            if (std::abs(back[var] - origin[var]) > (critical && (x == Var::Q || y == Var::Q) ? 1e-7 : 2e-10) * scale)
                fault("input changed");
        }
        if (!on_equations(back, back.two_phase() ? 2e-10 : 1e-11)) fault("off the equations");
        if (ambiguous(pair, origin)) continue;
        // In a liquid these pairs fix the pressure loosely, and at a low pressure a trace of vapour is much volume.
        const bool grazing = (pair == Pair::HS || pair == Pair::SU) && origin.point.branch == 1 && origin.Q < 1e-3;
        const bool wet = origin.two_phase() || back.two_phase();
        double allowed = wet || critical ? 1e-5 : 1e-10;
        if (grazing) allowed = wet ? 1e-2 : 1e-8;
        if (distance(back.point, origin.point) > std::max(allowed, contested(origin) ? 1e-3 : 0))
            fault("another state");
        if (contested(origin) || critical) continue;
        if (std::abs(back.point.T / origin.point.T - 1) > (wet ? 1e-6 : 1e-10)) fault("another temperature");
        if (!origin.two_phase() && !back.two_phase() && back.point.branch != origin.point.branch)
            fault("another region");
        if ((origin.Q == 0 || origin.Q == 1) && back.Q != origin.Q) fault("another quality");
    }
}

}  // namespace

TEST_CASE("Every pair leads back to a single-phase state", "[if97]") {
    Random random(1);
    Faults faults;
    for (int k = 0; k < 30000; ++k) round_trip(random_single_phase(random), faults);
    faults.check_none();
}

TEST_CASE("Every pair leads back to a two-phase state", "[if97]") {
    Random random(2);
    Faults faults;
    for (int k = 0; k < 15000; ++k) round_trip(random_two_phase(random), faults);
    faults.check_none();
}

TEST_CASE("No gap is left at a border, the joint or the critical point", "[if97]") {
    Random random(3);
    Faults faults;
    for (int k = 0; k < 30000; ++k) {
        const double p = crowded(random, {if97::p_joint(), 95e6});
        const double Q = crowded(random, {1, 2}) - 1;
        const State origin = k % 5 == 0   ? flashed(water(), Pair::PT, p, 623.15, Phase::liquid)
                             : k % 5 == 1 ? flashed(water(), Pair::PT, p, if97::border23_T(p), Phase::gas)
                             : k % 5 == 2 ? flashed(water(), Pair::PT, random.log_uniform(1, 49e6), 1073.15)
                             : k % 5 == 3 ? flashed(water(), Pair::QT, Q, 623.15)
                                          : flashed(water(), Pair::PQ, 22.064e6 - random.log_uniform(1e-6, 1e3), Q);
        for (const Pair pair : {Pair::DT, Pair::ST, Pair::DP, Pair::HP, Pair::PS, Pair::PU, Pair::HS, Pair::SU,
                                Pair::DH, Pair::DS, Pair::DU}) {
            const auto [x, y] = vars_of(pair);
            const double size = random.log_uniform(1e-10, 1e-4);
            const double first = origin[x] * (1 + size * random.uniform(-1, 1));
            const double second = origin[y] * (1 + size * random.uniform(-1, 1));
            State state;
            if (water().flash(pair, first, second, Phase::not_imposed, state, nullptr) != Status::ok)
                faults.add("no answer", pair, first, second, origin);
            else if (distance(state.point, origin.point) > 3e-2 || !on_equations(state, 2e-10))
                faults.add("a wrong state", pair, first, second, origin);
        }
    }
    faults.check_none();
}

TEST_CASE("Any two numbers get a state on the equations or a reason", "[if97]") {
    const double infinity = std::numeric_limits<double>::infinity();
    const double odd[] = {0, -0.0, 5e-324, 1e-300, -1, 1e300, -1e300, infinity, -infinity, not_a_number};
    Random random(4);
    const auto any = [&](Var var) {
        if (random.uniform() < 0.05) return odd[random.bits() % std::size(odd)];
        if (var == Var::P) return random.log_uniform(1e-3, 2e8);
        if (var == Var::D) return random.uniform() < 0.5 ? random.log_uniform(1e-9, 1200) : random.uniform(0, 1200);
        const double high = var == Var::T ? 2500 : (var == Var::Q ? 1.1 : (var == Var::S ? 2e4 : 8e6));
        return random.uniform(-0.02 * high, high);
    };
    Faults faults;
    int answered = 0;
    for (int k = 0; k < 200000; ++k) {
        const auto pair = static_cast<Pair>(k % pair_count);
        const double first = any(vars_of(pair).first), second = any(vars_of(pair).second);
        const Phase imposed = k % 10 == 0 ? Phase::liquid : (k % 10 == 1 ? Phase::gas : Phase::not_imposed);
        State state;
        std::string why;
        if (water().flash(pair, first, second, imposed, state, &why) != Status::ok) {
            if (why.empty()) faults.add("no reason", pair, first, second, state);
            continue;
        }
        ++answered;
        const Point& at = state.point;
        const bool inside = (at.T >= 273.15 || at.branch == if97::metastable_vapour) &&
                            at.T <= (at.p > 50e6 ? 1073.15 : 2273.15) && at.p <= 100e6;
        if (!inside || !on_equations(state, 1e-10)) faults.add("a wrong state", pair, first, second, state);
        if (state.two_phase() || imposed != Phase::not_imposed) continue;
        // A metastable root would differ from the stable state at its own p and T.
        if (!at.stable() || distance(flashed(water(), Pair::PT, at.p, at.T).point, at) > 1e-3)
            faults.add("a false root", pair, first, second, state);
    }
    faults.check_none();
    CHECK(answered > 50000);
}

TEST_CASE("States that have broken other libraries", "[if97]") {
    CHECK_THAT(flashed(water(), Pair::HP, 146644.8016353955, 5628.621143029655).point.s, WithinAbs(505.17, 0.05));
    CHECK_THAT(flashed(water(), Pair::HS, 3133800, 6777).point.p, WithinRel(2.97e6, 5e-3));
    for (const double T : {631.0, 632.0, 633.0, 634.0})
        CHECK_THAT(flashed(water(), Pair::ST, 6763.617210539725, T).point.p, WithinRel(3.1e6, 0.06));
    const State dew = flashed(water(), Pair::DS, 0.2, flashed(water(), Pair::DQ, 0.2, 1).point.s);
    CHECK(dew.Q == 1);
    CHECK_THAT(dew.point.h, WithinRel(2626429, 1e-4));
    const Point hot = flashed(water(), Pair::HP, flashed(water(), Pair::PT, 1e6, 1100).point.h, 1e6).point;
    CHECK(hot.branch == 5);
    CHECK_THAT(hot.T, WithinRel(1100, 1e-14));
    CHECK(flashed(water(), Pair::HP, 2611e3, 21e6).Q == -1);
    CHECK(flashed(water(), Pair::PT, 22.064e6, 647.096).point.rho == 322);
    for (const double share : {0.9, 1.0, 1.1})
        CHECK(flashed(water(), Pair::PT, share * 611.657, 400).point.branch == 2);
    for (const double p : {612.0, 1e5, 100e6}) CHECK(flashed(water(), Pair::PT, p, 273.16).point.branch == 1);
}

TEST_CASE("Of two states, the warmer or the one at the lower pressure is given", "[if97]") {
    const Point cold = flashed(water(), Pair::PT, 1e5, 275).point,
                warm = flashed(water(), Pair::DP, cold.rho, 1e5).point;
    CHECK_THAT(warm.T, WithinAbs(279.3, 0.1));
    const State wet = flashed(water(), Pair::HT, flashed(water(), Pair::PT, 50e6, 300).point.h, 300);
    CHECK(wet.two_phase());
    CHECK(flashed(water(), Pair::HQ, flashed(water(), Pair::QT, 1, 600).point.h, 1).point.T < 400);
}

TEST_CASE("An imposed phase reaches saturated and metastable states", "[if97]") {
    const double T = GENERATE(300.0, 450.0, 620.0, 630.0, 645.0);
    // Up to 10 MPa the gas changes equation at the dew line, and must be taken past the jump.
    check_imposed_phases(water(), T, T < 584 ? 1e-2 : 1e-6);
    CHECK(mentions(refusal(water(), Pair::PT, 90e6, T, Phase::gas), "No gas"));
}

TEST_CASE("A refusal gives the value and the limit", "[if97]") {
    CHECK(mentions(refusal(water(), Pair::PT, 1e5, 250), "T = 250 K is outside IF97's range [273.15, 2273.15] K"));
    CHECK(mentions(refusal(water(), Pair::PT, 60e6, 1200), "50 MPa"));
    CHECK(mentions(refusal(water(), Pair::QT, 0.5, 700), "[273.15, 647.096] K"));
    CHECK(mentions(refusal(water(), Pair::PQ, 1e5, 1.5), "Q = 1.5"));
    CHECK(mentions(refusal(water(), Pair::HP, 9e6, 1e5), "at 2273.15 K"));
    CHECK(flashed(water(), Pair::PT, std::nextafter(100e6, 1e9), std::nextafter(273.15, 0)).point.T == 273.15);
    CHECK(flashed(water(), Pair::PT, 1e-90, 300).point.stable());
}
