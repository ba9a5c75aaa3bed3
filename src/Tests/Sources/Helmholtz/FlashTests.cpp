// Flashes: round trips, the cascade, imposed phases, hostile input, and states that have broken other libraries.
#include <cfenv>

#include "Catch.h"
#include "RoundTrip.h"
#include "Support/Hash.h"
#include "Support/Text/Text.h"

using namespace round_trip;
using CoolProp::detail::helmholtz_fluid_names;
using CoolProp::detail::helmholtz::Leg;

namespace {

/// Throws the reason for a refusal.
State flash(const std::string& fluid, Pair pair, double first, double second, Phase imposed = Phase::not_imposed) {
    State state;
    std::string why;
    if (source_named(fluid)->flash(pair, first, second, imposed, state, &why) != Status::ok) {
        throw std::runtime_error(fluid + ": " + why);
    }
    return state;
}

void check_clean(const Tally& tally) {
    std::string first;
    for (std::size_t i = 0; i < std::min<std::size_t>(tally.faults.size(), 10); ++i) first += tally.faults[i] + "\n";
    CAPTURE(first);
    CHECK(tally.flashes > 0);
    CHECK(tally.faults.empty());
}

/// Sends each state through every pair.
void check_round_trips(const std::string& fluid, const std::vector<State>& states) {
    Tally tally;
    Sweep sweep(*source_named(fluid), 0, tally);
    for (const State& state : states) sweep.check_all(state);
    check_clean(tally);
}

}  // namespace

TEST_CASE("Every fluid comes back from every pair", "[heos]") {
    Tally tally;
    for (const std::string& name : helmholtz_fluid_names()) {
        Sweep(*source_named(name), CoolProp::detail::hash_of(name) + 1, tally).run(12);
    }
    check_clean(tally);
    CHECK(tally.hs_evaluations <= 16 * tally.hs_points);
    CHECK(tally.hs_worst < 40);
}

TEST_CASE("Every fluid comes back from every pair beyond its published range", "[heos]") {
    Tally tally;
    for (const std::string& name : helmholtz_fluid_names())
        Sweep(*source_named(name), CoolProp::detail::hash_of(name) + 2, tally).run_extended(2);
    check_clean(tally);
    CHECK(tally.unstable < tally.extrapolated / 50);
}

TEST_CASE("Round trips hold without superancillaries", "[heos]") {
    Tally tally;
    for (const char* name : {"Water", "CO2", "MM", "R407C"}) {
        Sweep sweep(*source_named(name, false), 5, tally);
        sweep.run(6);
        sweep.run_extended(2);
    }
    check_clean(tally);
}

TEST_CASE("The later legs of the cascade solve states on their own", "[heos]") {
    const auto water = source_named("Water");
    for (const Leg leg : {Leg::isentrope, Leg::departure}) {
        for (const auto& [p, T] : {std::pair{1e3, 400.0}, {1e6, 500.0}, {25e6, 660.0}, {50e6, 700.0}, {3e8, 1200.0}}) {
            const Point truth = flash("Water", Pair::PT, p, T).point;
            State found;
            Effort effort;
            const helmholtz::Problem problem{
                *water,  water->model(), {Var::S, truth.s, Var::H, truth.h}, detail::Side::either, found,
                nullptr, effort};
            CAPTURE(leg, p, T);
            CHECK_THAT(helmholtz::run_leg(problem, leg).value_or(Point{}).rho, WithinRel(truth.rho, 1e-11));
        }
    }
}

TEST_CASE("Any input gets a true state or a reason, and raises no trap", "[heos]") {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    constexpr double odd[] = {not_a_number, infinity, -infinity, 0, -1, 1, 5e-324, 1e-99, 1e-30, 1e300, -1e300};
    Random random(11);
    std::string faults;
    long accepted = 0;
    for (const std::string& name : helmholtz_fluid_names()) {
        const auto source = source_named(name);
        const FluidConstants& c = source->constants();
        const Point& top = source->model().dome.top().vapour;
        const auto any = [&](Var var) {
            if (random.uniform() < 0.1) return odd[random.bits() % std::size(odd)];
            if (var == Var::T) return random.log_uniform(0.7 * c.T_min, 7000);
            if (var == Var::P) return random.log_uniform(1e-3, 12 * c.p_max);
            if (var == Var::D)
                return top.rho * (random.uniform() < 0.5 ? random.uniform(0, 5) : random.log_uniform(1e-12, 1));
            if (var == Var::Q) return random.uniform(-0.1, 1.1);
            const double span = top[var] - source->model().dome.bottom().liquid[var];
            return top[var] + span * random.uniform(-1.5, 2);
        };
        for (int i = 0; i < 20 * pair_count; ++i) {
            const auto pair = static_cast<Pair>(i % pair_count);
            const PairVars vars = vars_of(pair);
            const double first = any(vars.first), second = any(vars.second);
            const Phase imposed = i % 5 != 0 || pair == Pair::DT ? Phase::not_imposed
                                  : i % 2 == 0                   ? Phase::gas
                                                                 : Phase::liquid;
            State state;
            std::string why;
            std::feclearexcept(FE_ALL_EXCEPT);
            const Status status = source->flash(pair, first, second, imposed, state, &why);
            bool right = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0;
            if (status != Status::ok) {
                right = right && status == Status::out_of_range && !why.empty();
            } else if (imposed == Phase::not_imposed) {
                // (p, T) and (p, Q) reach each state by a route that has no second root.
                const Point& at = state.point;
                // Below T_min, (rho, T) also reaches what (p, T) gives only with the phase imposed.
                const Phase side = pair != Pair::DT || at.T >= c.T_min ? Phase::not_imposed
                                   : at.rho > c.rho_critical           ? Phase::liquid
                                                                       : Phase::gas;
                const Point again = !state.two_phase() ? flash(name, Pair::PT, at.p, at.T, side).point
                                    : at.T < c.T_min   ? flash(name, Pair::QT, state.Q, at.T).point
                                                       : flash(name, Pair::PQ, at.p, state.Q).point;
                right = right && std::abs(again.rho / at.rho - 1) < 1e-7 && std::abs(again.s - at.s) < 1e-7 * c.R &&
                        std::abs(again.h - at.h) < 1e-7 * c.R * at.T;
                ++accepted;
            }
            if (!right && faults.size() < 3000) {
                faults += text("{} {} = {}, {} = {}, phase {}: {}\n", name, symbol_of(vars.first), first,
                               symbol_of(vars.second), second, static_cast<int>(imposed), why);
            }
        }
    }
    CAPTURE(faults);
    CHECK(faults.empty());
    CHECK(accepted > 10000);  // of some 50,000, so that the sample is not all refusals
}

TEST_CASE("An imposed phase reaches metastable states, up to the spinodal", "[heos]") {
    for (const char* name : {"Water", "R134a", "R410A"}) {
        const Saturation ends = flash(name, Pair::PQ, 1e6, 0).saturation;
        for (const Phase phase : {Phase::liquid, Phase::gas}) {
            const Point& end = phase == Phase::liquid ? ends.liquid : ends.vapour;
            CHECK_THAT(flash(name, Pair::PT, 1e6, end.T, phase).point.rho, WithinRel(end.rho, 1e-11));
            const State inside = flash(name, Pair::PT, 1e6, end.T + (phase == Phase::liquid ? 3 : -3), phase);
            CHECK(flash(name, Pair::DT, inside.point.rho, inside.point.T).two_phase());
            for (const Pair pair : {Pair::HP, Pair::PS, Pair::DU, Pair::DT, Pair::DP, Pair::HS, Pair::ST}) {
                const State again = flash(name, pair, inside[vars_of(pair).first], inside[vars_of(pair).second], phase);
                CAPTURE(name, phase, pair);
                CHECK(!again.two_phase());
                CHECK_THAT(again.point.rho, WithinRel(inside.point.rho, 1e-9));
            }
        }
    }
    CHECK(mentions(error_of([] { flash("Water", Pair::PT, 1e7, 400, Phase::gas); }), "spinodal"));
    CHECK(flash("Water", Pair::QT, 0.5, 400, Phase::liquid).Q == 0.5);
}

TEST_CASE("A superheated liquid is found where no stable state has its inputs", "[heos]") {
    for (const auto& [name, pair, T] : {std::tuple{"n-Decane", Pair::HT, 344.0}, {"SES36", Pair::HS, 224.8}}) {
        const double p = 0.9 * flash(name, Pair::QT, 0, T).point.p;
        const State truth = flash(name, Pair::PT, p, T, Phase::liquid);
        const State found = flash(name, pair, truth[vars_of(pair).first], truth[vars_of(pair).second], Phase::liquid);
        CHECK_THAT(found.point.p, WithinRel(p, 1e-5));
    }
}

TEST_CASE("Of two states that fit, the documented one is returned", "[heos]") {
    const Point compressed = flash("Water", Pair::PT, 1e7, 300).point;
    CHECK(flash("Water", Pair::HT, compressed.h, 300).two_phase());
    CHECK_THAT(flash("Water", Pair::HT, compressed.h, 300, Phase::liquid).point.p, WithinRel(1e7, 1e-8));
    CHECK(flash("Water", Pair::DP, flash("Water", Pair::PT, 1e5, 274).point.rho, 1e5).point.T > 278);
    CHECK(flash("Water", Pair::HQ, flash("Water", Pair::QT, 1, 600).point.h, 1).point.T < 500);
}

TEST_CASE("No pair has a gap round the top of a pseudo-pure fluid's dome", "[heos]") {
    Random random(7);
    int refused = 0;
    for (const char* name : {"Air", "R404A", "R407C", "R410A", "R507A", "SES36"}) {
        const auto source = source_named(name);
        const Point top = flash(name, Pair::PQ, source->constants().p_sat_max, 0.5).point;
        for (int i = 0; i < 2000; ++i) {
            // The bare equation supplies values on both sides of the top tie line.
            const double reach = random.log_uniform(1e-6, 1e-2), T = top.T * (1 + reach * random.uniform(-1, 1));
            const Point near = source->evaluate(0, T, top.rho * (1 + 3 * std::sqrt(reach) * random.uniform(-1, 1)), 0);
            for (int k = static_cast<int>(Pair::DT); k < pair_count; ++k) {
                const PairVars vars = vars_of(static_cast<Pair>(k));
                State state;
                refused += source->flash(static_cast<Pair>(k), near[vars.first], near[vars.second], Phase::not_imposed,
                                         state, nullptr) != Status::ok;
            }
        }
    }
    CHECK(refused == 0);
}

TEST_CASE("States beside saturation keep their phase", "[heos][reported]") {
    CHECK(flash("Ammonia", Pair::PT, 1350770, 308).point.rho > 500);
    CHECK(flash("Nitrogen", Pair::PT, 2e5, 78).point.rho > 700);
    for (int i = 0; i <= 60; ++i) {
        const Point dew = flash("R32", Pair::QT, 1, 243.15 + i).point;
        CHECK(flash("R32", Pair::PT, dew.p, dew.T + 1).point.rho < dew.rho);
    }
    int wrong = 0;
    for (const std::string& name : helmholtz_fluid_names()) {
        const Saturation ends = flash(name, Pair::QT, 0, 0.8 * source_named(name)->constants().T_critical).saturation;
        const Point dew = flash(name, Pair::QT, 1, ends.liquid.T).point;
        wrong +=
            std::abs(flash(name, Pair::PT, ends.liquid.p * (1 + 1e-8), dew.T).point.rho / ends.liquid.rho - 1) > 1e-6;
        wrong += std::abs(flash(name, Pair::PT, dew.p * (1 - 1e-8), dew.T).point.rho / dew.rho - 1) > 1e-6;
    }
    CHECK(wrong == 0);
    CHECK(
        mentions(error_of([] { flash("Water", Pair::PT, flash("Water", Pair::QT, 0, 400).point.p, 400); }), "impose"));
    CHECK(mentions(error_of([] { flash("Water", Pair::PT, flash("Water", Pair::QT, 0, 400).point.p, 400); }),
                   "Saturation pressure"));
}

TEST_CASE("A value read on the saturation line gives the same quality", "[heos][reported]") {
    int wrong = 0;
    for (const std::string& name : helmholtz_fluid_names()) {
        const FluidConstants& c = source_named(name)->constants();
        for (int i = 0; i <= 20; ++i) {
            const double p = c.p_sat_min * std::pow((1 - 1e-9) * c.p_sat_max / c.p_sat_min, i / 20.0);
            for (const double Q : {0.0, 1.0}) {
                if (p > c.p_max) continue;
                const Point end = flash(name, Pair::PQ, p, Q).point;
                wrong += flash(name, Pair::HP, end.h, p).Q != Q || flash(name, Pair::PS, p, end.s).Q != Q;
            }
        }
    }
    CHECK(wrong == 0);
    const Point dew = flash("R410A", Pair::QT, 1, 278.688177082).point;
    CHECK_THAT(flash("R410A", Pair::DT, 36.4720363389, 278.688177082).point.p, WithinRel(dew.p, 1e-6));
    CHECK_THAT(flash("R407C", Pair::PS, 257662.3595, 1794.353113).point.T, WithinAbs(257.6, 0.1));
}

TEST_CASE("Reported false roots do not come back", "[heos][reported]") {
    CHECK_THAT(flash("Water", Pair::HS, 3133800, 6777).point.p, WithinRel(2.97e6, 5e-3));
    double last = 3.0e6;
    for (int i = 0; i <= 300; ++i) {
        const double p = flash("Water", Pair::ST, 6763.617210539725, 631 + 0.01 * i).point.p;
        CHECK((p > last && p - last < (i == 0 ? 2e5 : 300)));
        last = p;
    }
    const Point vapour = flash("Water", Pair::DQ, 0.2, 1).point;
    CHECK_THAT(flash("Water", Pair::DS, 0.2, vapour.s).point.h, WithinAbs(2626429, 1));
    const Point air = flash("Air", Pair::HS, 435000, 2654).point;
    CHECK_THAT(air.T, WithinAbs(320, 3));
    CHECK_THAT(air.p, WithinRel(8.3e6, 0.02));
}

TEST_CASE("Reported states near the critical point solve", "[heos][reported]") {
    std::vector<State> states;
    for (int i = 0; i <= 300; ++i) {
        for (const double p : {7.333e6, 7.376e6}) states.push_back(flash("CO2", Pair::HP, 1e5 + 2e3 * i, p));
        states.push_back(flash("CO2", Pair::PT, 9e6, 290 + i / 6.0));
    }
    check_round_trips("CO2", states);
    check_round_trips("Hydrogen", {flash("Hydrogen", Pair::DU, 31.46258141, 2391760.261)});
    int wrong = 0;
    for (const std::string& name : helmholtz_fluid_names()) {
        const FluidConstants& c = source_named(name)->constants();
        if (c.pseudo_pure || c.p_critical > c.p_max) continue;
        const Point critical = flash(name, Pair::PT, c.p_critical, c.T_critical).point;
        wrong += critical.rho != c.rho_critical;
        for (const Pair pair : {Pair::HP, Pair::PS, Pair::DU, Pair::DT, Pair::HS}) {
            const State again = flash(name, pair, critical[vars_of(pair).first], critical[vars_of(pair).second]);
            wrong += std::abs(again.point.rho / critical.rho - 1) > 1e-8;
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("Reported states at the edge of the range", "[heos][reported]") {
    CHECK_THAT(flash("CO2", Pair::PT, 101325, 300).point.rho, WithinRel(1.797, 1e-3));
    for (const char* name : {"Water", "Argon", "Methane"}) {
        const FluidConstants& c = source_named(name)->constants();
        for (const double share : {0.9, 0.99, 1.0, 1.01, 1.1}) {
            const double p = share * c.p_triple;
            CHECK_THAT(flash(name, Pair::PT, p, 400).point.rho, WithinRel(p / (c.R * 400), 1e-3));
        }
    }
    for (const char* name : {"Water", "R245fa"}) {
        std::vector<State> states;
        for (int i = 0; i <= 83; ++i) {
            states.push_back(flash(name, Pair::PT, std::pow(10, 0.1 * i), source_named(name)->constants().T_triple));
        }
        check_round_trips(name, states);
    }
    CHECK(mentions(error_of([] { flash("Water", Pair::PT, 7e8, 273.16); }), "solid"));
    const std::string frozen = error_of([] { flash("Nitrogen", Pair::PT, 1e5, 50); });
    CHECK((mentions(frozen, "solid") && mentions(frozen, "63.1")));
}

TEST_CASE("A blend's mixture is found where its tie lines fold in (h, s)", "[heos]") {
    using namespace CoolProp::sbtl;
    const auto air = CoolProp::detail::helmholtz_source("Air");
    State given, found;
    REQUIRE(air->flash(Pair::PQ, 3120.5004935911297, 0.009602624234859846, Phase::not_imposed, given, nullptr) ==
            Status::ok);
    REQUIRE(air->flash(Pair::HS, given.point.h, given.point.s, Phase::not_imposed, found, nullptr) == Status::ok);
    CHECK_THAT(found.point.p, WithinRel(given.point.p, 0.05));
}
