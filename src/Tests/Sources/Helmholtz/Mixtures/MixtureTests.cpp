// The multi-fluid model, its flashes, and the phase envelope.
#include <thread>

#include "Catch.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Tests/Sources/Helmholtz/Mixtures/Sweep.h"

using namespace mixture_checks;
using CoolProp::sbtl::Source;
using Slopes = TwoPhaseSlopes;

namespace {

Equilibrium flashed(const MixtureSource& source, Pair pair, double first, double second,
                    Phase imposed = Phase::not_imposed, Basis basis = Basis::molar) {
    Equilibrium answer;
    std::string why;
    const Status status = source.flash(pair, first, second, imposed, basis, answer, &why);
    CAPTURE(why);
    REQUIRE(status == Status::ok);
    return answer;
}

std::string refusal(const MixtureSource& source, Pair pair, double first, double second,
                    Phase imposed = Phase::not_imposed) {
    CoolProp::sbtl::State state;
    std::string why;
    CHECK(source.flash(pair, first, second, imposed, state, &why) == Status::out_of_range);
    CHECK(source.flash(pair, first, second, imposed, state, nullptr) == Status::out_of_range);
    return why;
}

/// p, h, s and cp per mole, against values of thirteen digits or twelve.
void check_molar(const MixtureSource& source, double T, double rho, const std::array<double, 4>& expected) {
    const double M = source.constants().molar_mass;
    const Point point = source.evaluate(0, T, rho * M, 0);
    const double found[] = {point.p, point.h * M, point.s * M, point.cp() * M};
    for (int k = 0; k < 4; ++k) CHECK_THAT(found[k], WithinRel(expected[k], 1e-10));
}

/// A central difference of the fourth order.
template <class Function>
double slope_of(const Function& f, double x, double step) {
    return (8 * (f(x + step) - f(x - step)) - (f(x + 2 * step) - f(x - 2 * step))) / (12 * step);
}

void check_sweep(const Tally& tally) {
    for (const std::string& fault : tally.faults) FAIL_CHECK(fault);
    CHECK(tally.two_phase > tally.states / 3);
    CHECK(tally.flashes > 14 * tally.states);
}

void check_round_trips(const MixtureSource& source, Pair pair, double first, double second) {
    Tally tally;
    Sweep(source, 1, tally).run_at(pair, first, second);
    CHECK(tally.states == 1);
    check_sweep(tally);
}

/// An answer that meets the equations and passes the dense search.
Equilibrium check_answer(const MixtureSource& source, Pair pair, double first, double second) {
    CAPTURE(source.model()->name(), first, second);
    Equilibrium answer = flashed(source, pair, first, second);
    const Target inputs = CoolProp::sbtl::detail::target_of(pair, first, second);
    CHECK(residual_of(source, answer, inputs, Basis::molar) < tolerance);
    Random random(1);
    CHECK(DenseSearch(source, answer).depth(random, dense_trials) < tolerance);
    return answer;
}

}  // namespace

TEST_CASE("The mixture's equation gives CoolProp 8's values", "[mixtures]") {
    check_molar(*mixture_named("R454B.mix"), 320, 400, {955043.716995, 32085.2794105, 134.859487721, 65.0084233545});
    check_molar(*mixture_named("Amarillo.mix"), 300, 2700,
                {6000421.50715, 13882.9714503, 77.0297454479, 44.7515169085});

    const struct {
        std::vector<std::string> fluids;
        std::vector<double> z;
        bool normalized;
        double T, rho;
        std::array<double, 4> properties;
        std::vector<double> fugacity, potential;
    } rows[] = {{{"CO2", "Argon", "Water"},
                 {0.7, 0.25, 0.05},
                 true,
                 400,
                 5000,
                 {14120452.29187, 20541.13157332, 99.91002129178, 52.28539366796},
                 {7721917.803347, 3968381.107635, 450278.8598472},
                 {-12106.61287642, -43825.49770162, 164.9790440621}},
                {{"R32", "R125", "R134a"},
                 {0.4, 0.2, 0.4},
                 false,
                 280,
                 14200,
                 {2314904.434367, 18053.26076282, 97.11477816302, 122.4615595239},
                 {358677.0766267, 158924.0643189, 145655.6344726},
                 {-6178.152061181, -13055.29966015, -10141.39064337}},
                {{"Helium", "Neon"},
                 {0.3, 0.7},
                 true,
                 40,
                 20000,
                 {3901225.815848, 1226.654638154, 38.78568541479, 57.54788053487},
                 {1930855.218014, 1256036.393325},
                 {-986.5777143261, -41.14226063781}}};
    for (const auto& row : rows) {
        CAPTURE(row.fluids);
        Definition definition = CoolProp::detail::mixture_definition(row.fluids);
        definition.normalize_gas_constants = row.normalized;
        const MixtureSource source(prepare(definition), row.z);
        check_molar(source, row.T, row.rho, row.properties);
        const Potentials found = source.potentials(row.T, row.rho * source.constants().molar_mass);
        for (std::size_t i = 0; i < row.z.size(); ++i) {
            CHECK_THAT(found.fugacity[i], WithinRel(row.fugacity[i], 1e-10));
            CHECK_THAT(found.fugacity_coefficient[i],
                       WithinRel(row.fugacity[i] / (row.z[i] * row.properties[0]), 1e-10));
            CHECK_THAT(found.chemical_potential[i], WithinAbs(row.potential[i], 1e-10 * 8.3 * row.T));
        }
    }
}

TEST_CASE("A mixture's derivatives are the slopes of what they differentiate", "[mixtures]") {
    const auto source = mixture_of({"Methane", "CO2", "Water", "n-Butane"}, {0.3, 0.4, 0.1, 0.2});
    const CoolProp::sbtl::FluidConstants& c = source->constants();
    const double T = 420, rho = 330, tau = c.T_reducing / T, delta = rho / c.rho_reducing;

    for (const Source::Part part : {Source::Part::ideal, Source::Part::residual}) {
        for (int i = 0; i < 4; ++i) {
            for (int j = 0; i + j < 4; ++j) {
                CAPTURE(i, j);
                const auto in_tau = [&](double x) { return source->alpha(part, i, j, c.T_reducing / x, rho); };
                const auto in_delta = [&](double x) { return source->alpha(part, i, j, T, x * c.rho_reducing); };
                CHECK_THAT(source->alpha(part, i + 1, j, T, rho), WithinAbs(slope_of(in_tau, tau, 2e-4), 1e-7));
                CHECK_THAT(source->alpha(part, i, j + 1, T, rho), WithinAbs(slope_of(in_delta, delta, 2e-4), 1e-7));
            }
        }
    }
    const Point point = source->evaluate(0, T, rho, 0);
    const auto both = [&](int i) {
        return source->alpha(Source::Part::ideal, i, 0, T, rho) + source->alpha(Source::Part::residual, i, 0, T, rho);
    };
    CHECK_THAT(c.R * (tau * both(1) - both(0)), WithinRel(point.s, 1e-12));

    const CoolProp::sbtl::Curvature bend = source->curvature(point);
    const auto by_T = [&](double Point::*value) {
        return slope_of([&](double x) { return source->evaluate(0, x, rho, 0).*value; }, T, 0.1);
    };
    CHECK_THAT(bend.d2p_dT2, WithinRel(by_T(&Point::dp_dT), 1e-8));
    CHECK_THAT(bend.d2p_dTdrho, WithinRel(by_T(&Point::dp_drho), 1e-8));
    CHECK_THAT(bend.dcv_dT, WithinRel(by_T(&Point::cv), 1e-8));
    CHECK_THAT(bend.d2p_drho2,
               WithinRel(slope_of([&](double x) { return source->evaluate(0, T, x, 0).dp_drho; }, rho, 0.1), 1e-8));

    const Feed feed(*source->model(), source->mole_fractions());
    PhaseEquation phase = feed.whole();
    phase.evaluate(T, delta);
    phase.differentiate();
    for (int i = 0; i < feed.n; ++i) {
        const auto potential = [&](double at_T, int j, double added) {
            Vector x = feed.z;
            x[j] += added;
            const double ratio = normalize(x, feed.n);
            PhaseEquation other = feed.workspace();
            other.set_composition(x);
            other.evaluate(at_T, ratio * phase.rho * other.v_reducing);
            other.differentiate();
            return other.potential[i];
        };
        CHECK_THAT(phase.potential_by_ln_T[i],
                   WithinAbs(T * slope_of([&](double x) { return potential(x, 0, 0); }, T, 0.1), 1e-8));
        for (int j = 0; j < feed.n; ++j)
            CHECK_THAT(phase.hessian(i, j),
                       WithinAbs(slope_of([&](double x) { return potential(T, j, x); }, 0, 2e-4), 1e-8));
    }
}

TEST_CASE("A zero fraction is the same as leaving the component out", "[mixtures]") {
    const auto all = mixture_of({"Ethane", "Methane", "Nitrogen", "n-Butane"}, {0, 0.9, 0, 0.1});
    const auto few = mixture_of({"Methane", "n-Butane"}, {0.9, 0.1});
    const Equilibrium with = flashed(*all, Pair::PT, 3e6, 250), without = flashed(*few, Pair::PT, 3e6, 250);
    CHECK_THAT(with.state.Q, WithinRel(without.state.Q, 1e-12));
    CHECK(with.x == std::vector<double>{0, without.x[0], 0, without.x[1]});

    const Potentials dilute = all->potentials(300, 50);
    const Potentials trace = MixtureSource(all->model(), {1e-12, 0.9, 1e-12, 0.1}).potentials(300, 50);
    CHECK(dilute.fugacity[0] == 0);
    for (int i = 0; i < 4; ++i)
        CHECK_THAT(dilute.fugacity_coefficient[i], WithinRel(trace.fugacity_coefficient[i], 1e-10));

    // With one component left it is the pure fluid, but for the gas constant.
    const MixtureSource one(all->model(), {0, 1, 0, 0});
    const auto pure = CoolProp::detail::helmholtz_source("Methane");
    CoolProp::sbtl::Saturation ends;
    REQUIRE(pure->saturation_at_T(170, ends));
    const Equilibrium wet = flashed(one, Pair::QT, 0.3, 170);
    CHECK_THAT(wet.state.saturation.vapour.rho, WithinRel(ends.vapour.rho, 1e-9));
    CHECK_THAT(flashed(one, Pair::HP, wet.state.point.h, wet.state.point.p).state.Q, WithinAbs(0.3, 1e-9));
    CHECK_THAT(one.critical_point().value_or(CriticalPoint{}).T, WithinRel(pure->constants().T_critical, 1e-8));
}

// The values are from equal fugacities and the mass balance in teqp, with the same coefficients.
TEST_CASE("States that CoolProp 8 gets wrong are right", "[mixtures]") {
    const auto blend = mixture_named("R454B.mix");
    CHECK_THAT(flashed(*blend, Pair::PT, 3e6, 280).state.point.rho / blend->constants().molar_mass,
               WithinAbs(17044.949, 5e-4));
    const CriticalPoint critical = blend->critical_point().value_or(CriticalPoint{});
    CHECK_THAT(critical.T, WithinAbs(351.43021, 5e-6));
    CHECK_THAT(critical.p, WithinAbs(5304109, 0.5));
    CHECK_THAT(flashed(*mixture_named("R513A.mix"), Pair::QT, 0.5, 367.433).state.point.p, WithinAbs(3572686, 0.5));
    CHECK_THAT(flashed(*mixture_of({"Methane", "n-Butane"}, {0.97, 0.03}), Pair::PQ, 1e6, 0.9).state.point.T,
               WithinAbs(152.360070, 5e-7));
    CHECK_THAT(flashed(*mixture_of({"CO2", "Water"}, {0.995, 0.005}), Pair::PT, 2.99e6, 320).state.Q,
               WithinAbs(0.9997917, 5e-8));
    CHECK_THAT(flashed(*mixture_named("Amarillo.mix"), Pair::PT, 2e6, 168.3).state.Q, WithinAbs(0.50012, 5e-6));
}

TEST_CASE("The vapour fraction may be given by moles or by mass", "[mixtures]") {
    const auto blend = mixture_named("R454B.mix");
    const Equilibrium molar = flashed(*blend, Pair::PQ, 1e6, 0.5);
    CHECK_THAT(molar.state.point.T, WithinAbs(282.271751, 5e-7));
    CHECK_THAT(molar.Q_mass, WithinAbs(0.482347, 5e-7));
    CHECK_THAT(flashed(*blend, Pair::PQ, 1e6, molar.Q_mass, Phase::not_imposed, Basis::mass).state.Q,
               WithinAbs(0.5, 1e-10));

    // A value that is read at the bubble or the dew point gives that point back.
    for (const double Q : {0.0, 1.0}) {
        for (int k = 1; k < 50; ++k) {
            const Point end = flashed(*blend, Pair::PQ, 1e5 * k, Q).state.point;
            CAPTURE(end.p);
            CHECK(flashed(*blend, Pair::HP, end.h, end.p).state.Q == Q);
            CHECK(flashed(*blend, Pair::PS, end.p, end.s).state.Q == Q);
            CHECK(flashed(*blend, Pair::DT, end.rho, end.T).state.Q == Q);
        }
    }
}

TEST_CASE("Of two dew points the ordinary one is given, and not the retrograde one", "[mixtures]") {
    const auto gas = mixture_of({"Methane", "n-Butane"}, {0.9, 0.1});
    const std::vector<Equilibrium> at_T = gas->quality_roots(Pair::QT, 1, 270, Basis::molar);
    REQUIRE(at_T.size() == 2);
    CHECK(at_T[1].state.point.p > 2 * at_T[0].state.point.p);
    CHECK_THAT(flashed(*gas, Pair::QT, 1, 270).state.point.p, WithinRel(at_T[0].state.point.p, 1e-9));

    const Envelope envelope = gas->envelope();
    const Point top = envelope.points.at(envelope.cricondenbar).bulk;
    std::vector<Equilibrium> at_p = gas->quality_roots(Pair::PQ, 0.99 * top.p, 1, Basis::molar);
    const auto cloud_point = [](const Equilibrium& root) { return root.two_liquids; };
    at_p.erase(std::remove_if(at_p.begin(), at_p.end(), cloud_point), at_p.end());
    REQUIRE(at_p.size() == 2);
    CHECK_THAT(flashed(*gas, Pair::PQ, 0.99 * top.p, 1).state.point.T,
               WithinRel(std::max(at_p[0].state.point.T, at_p[1].state.point.T), 1e-9));
}

TEST_CASE("A second liquid is found, and three phases are refused", "[mixtures]") {
    const auto wet = mixture_of({"CO2", "Water"}, {0.8, 0.2});
    const Equilibrium liquids = flashed(*wet, Pair::PT, 1e7, 290), vapour = flashed(*wet, Pair::PT, 3e6, 290);
    CHECK(liquids.two_liquids);
    CHECK_FALSE(vapour.two_liquids);
    CHECK(liquids.x[1] > 0.95);
    CHECK(liquids.y[0] > 0.99);

    // Between those pressures the CO2 condenses beside the water.
    const double rho = 0.5 * (liquids.state.point.rho + vapour.state.point.rho);
    CHECK(shows_third_phase(*wet, 290, Var::D, rho));
    CHECK(mentions(refusal(*wet, Pair::DT, rho, 290), "Three phases coexist"));
    const double h =
        0.5 * (flashed(*wet, Pair::PT, 5e6, 280).state.point.h + flashed(*wet, Pair::PT, 5e6, 295).state.point.h);
    CHECK(mentions(refusal(*wet, Pair::HP, h, 5e6), "Three phases coexist"));
    CHECK(mentions(refusal(*wet, Pair::PQ, 5e6, 0.4), "Three phases coexist"));

    const auto well = mixture_of({"Methane", "n-Hexane", "Water"}, {0.4, 0.3, 0.3});
    CHECK(shows_third_phase(*well, 320, Var::P, 2e6));
    CHECK(mentions(refusal(*well, Pair::PT, 2e6, 320), "Three phases coexist"));
}

TEST_CASE("A gas that would drop ice is refused, where water's equation has no liquid", "[mixtures]") {
    const auto wet = mixture_of({"n-Propane", "Water"}, {0.9, 0.1});
    CHECK(mentions(refusal(*wet, Pair::PT, 5000, 225), "A solid may form below the triple point of Water"));
    CHECK(flashed(*wet, Pair::PT, 5000, 250).x[1] > 0.99);
    CHECK(flashed(*mixture_of({"Nitrogen", "Water"}, {1 - 1e-7, 1e-7}), Pair::PT, 1e5, 225).state.Q == -1);
}

TEST_CASE("An imposed phase is followed into the two-phase region, as far as its spinodal", "[mixtures]") {
    const auto blend = mixture_named("R454B.mix");
    for (const auto& [phase, T] : {std::pair{Phase::liquid, 290.0}, {Phase::gas, 275.0}, {Phase::gas, 400.0}}) {
        const Point point = flashed(*blend, Pair::PT, 1e6, T, phase).state.point;
        CHECK((point.rho > 500) == (phase == Phase::liquid));
        for (int index = static_cast<int>(Pair::PT); index < CoolProp::sbtl::pair_count; ++index) {
            const Pair pair = static_cast<Pair>(index);
            CAPTURE(T, pair_name(pair));
            const Equilibrium again =
                flashed(*blend, pair, point[vars_of(pair).first], point[vars_of(pair).second], phase);
            CHECK(again.state.Q == -1);
            CHECK_THAT(again.state.point.T, WithinRel(T, 1e-9));
            CHECK_THAT(again.state.point.rho, WithinRel(point.rho, 1e-8));
        }
    }
    CHECK(mentions(refusal(*blend, Pair::PT, 3e6, 250, Phase::gas), "spinodal"));
    CHECK_THAT(flashed(*blend, Pair::DT, 440, 300, Phase::gas).state.point.p,
               WithinRel(blend->evaluate(0, 300, 440, 0).p, 1e-9));
}

TEST_CASE("Two-phase derivatives are the slopes of the flashes", "[mixtures]") {
    for (const char* name : {"R407C.mix", "R513A.mix", "Amarillo.mix"}) {
        CAPTURE(name);
        const auto source = mixture_named(name);
        const Equilibrium at = flashed(*source, Pair::PQ, 2e6, 0.3);
        const Point& point = at.state.point;
        const Slopes slopes = source->two_phase_slopes(at);
        for (const Var var : {Var::T, Var::D, Var::S, Var::U, Var::Q}) {
            const auto by_h = [&](double h) { return flashed(*source, Pair::HP, h, point.p).state[var]; };
            const auto by_p = [&](double p) { return flashed(*source, Pair::HP, point.h, p).state[var]; };
            CHECK_THAT(Slopes::derivative(slopes.of(var), slopes.h, slopes.p),
                       WithinRel(slope_of(by_h, point.h, 300), 1e-5));
            CHECK_THAT(Slopes::derivative(slopes.of(var), slopes.p, slopes.h),
                       WithinRel(slope_of(by_p, point.p, 2e3), 1e-5));
        }
        for (const double Q : {0.0, 0.3, 1.0}) {
            const Slopes on_line = source->two_phase_slopes(flashed(*source, Pair::PQ, 2e6, Q));
            const auto h_of = [&](double p) { return flashed(*source, Pair::PQ, p, Q).state.point.h; };
            CHECK_THAT(Slopes::derivative(on_line.h, on_line.p, on_line.Q), WithinRel(slope_of(h_of, 2e6, 2e3), 1e-6));
        }
        const auto mass_share = [&](double Q) { return flashed(*source, Pair::PQ, 2e6, Q).Q_mass; };
        CHECK_THAT(Slopes::derivative(slopes.Q_mass, slopes.Q, slopes.p),
                   WithinRel(slope_of(mass_share, 0.3, 1e-3), 1e-7));
    }
}

TEST_CASE("The envelope bounds the two-phase region, and passes through the critical point", "[mixtures]") {
    for (const char* name : {"R454B.mix", "R407C.mix", "Amarillo.mix"}) {
        CAPTURE(name);
        const auto source = mixture_named(name);
        const Envelope envelope = source->envelope();
        CHECK(envelope.closed);
        CHECK_THAT(envelope.points.front().bulk.p, WithinRel(100, 1e-9));
        const Point top = envelope.points.at(envelope.cricondenbar).bulk;
        const Point side = envelope.points.at(envelope.cricondentherm).bulk;
        CHECK_FALSE(flashed(*source, Pair::PT, top.p * (1 + 1e-6), top.T).state.two_phase());
        const double Q_top = envelope.points.at(envelope.cricondenbar).Q;
        CHECK_THAT(flashed(*source, Pair::PQ, top.p * (1 - 1e-8), Q_top).state.point.T, WithinRel(top.T, 1e-4));
        CHECK(mentions(refusal(*source, Pair::PQ, top.p * (1 + 1e-8), Q_top), "does not reach"));
        CHECK_THAT(flashed(*source, Pair::QT, 1, side.T * (1 - 1e-8)).state.point.p, WithinRel(side.p, 2e-3));
        CHECK(mentions(refusal(*source, Pair::QT, 1, side.T * (1 + 1e-8)), "does not reach"));

        // The critical conditions and the continuation share nothing but the equation.
        const CriticalPoint critical = source->critical_point().value_or(CriticalPoint{});
        const EnvelopePoint &before = envelope.points.at(envelope.critical),
                            &after = envelope.points.at(envelope.critical + 1);
        CHECK(before.Q == 1);
        CHECK(after.Q == 0);
        CHECK((critical.rho - before.bulk.rho) * (critical.rho - after.bulk.rho) < 0);
        const Equilibrium there = flashed(*source, Pair::QT, 0.5, critical.T * (1 - 1e-11));
        CHECK_THAT(there.state.point.p, WithinRel(critical.p, 1e-7));
    }
}

TEST_CASE("A trace of a component hardly moves the critical point, wherever it is listed", "[mixtures]") {
    const auto T_of = [](const std::vector<std::string>& fluids, const std::vector<double>& z) {
        return mixture_of(fluids, z)->critical_point().value_or(CriticalPoint{}).T;
    };
    const double first = T_of({"IsoButane", "CO2", "Argon", "n-Octane"}, {0.002, 0.3, 0.17, 0.528});
    CHECK_THAT(T_of({"CO2", "Argon", "n-Octane", "IsoButane"}, {0.3, 0.17, 0.528, 0.002}), WithinRel(first, 1e-8));
    CHECK_THAT(T_of({"CO2", "Argon", "n-Octane"}, {0.3, 0.17, 0.528}), WithinAbs(first, 1));
    CHECK(first > 500);
}

TEST_CASE("A mixture refuses bad input, and says why", "[mixtures]") {
    const auto blend = mixture_named("R454B.mix");
    const double nan = std::nan(""), huge = std::numeric_limits<double>::max();
    for (int index = 0; index < CoolProp::sbtl::pair_count; ++index) {
        for (const double bad : {nan, huge, -huge, HUGE_VAL}) {
            CHECK_FALSE(refusal(*blend, static_cast<Pair>(index), bad, 1).empty());
            CHECK_FALSE(refusal(*blend, static_cast<Pair>(index), 1, bad).empty());
        }
    }
    CHECK(mentions(refusal(*blend, Pair::PT, 1e5, 20), "T = 20 K is outside"));
    CHECK(mentions(refusal(*blend, Pair::HP, -1e6, 1e5), "The range is from"));
    CHECK(mentions(refusal(*blend, Pair::PQ, 1e6, 1.5), "[0, 1]"));
    CHECK(mentions(error_of([&] { MixtureSource(blend->model(), {1}); }), "has 2 components"));
    CHECK(mentions(error_of([&] { MixtureSource(blend->model(), {-0.1, 1.1}); }), "0 or more"));
    CHECK(mentions(error_of([&] { (void)blend->envelope(-1); }), "cannot start"));
    Definition definition = blend->definition();
    definition.interactions.front().gamma_T = 0;
    CHECK(mentions(error_of([&] { prepare(definition); }), "gammaT"));
    definition.interactions.clear();
    CHECK(mentions(error_of([&] { prepare(definition); }), "need one"));
}

TEST_CASE("A mixture's fingerprint follows its composition and its parameters", "[mixtures]") {
    const auto blend = mixture_of({"R32", "R125"}, {0.7, 0.3});
    const std::uint64_t own = blend->constants().fingerprint;
    CHECK(mixture_of({"R32", "R125"}, {0.7, 0.3})->constants().fingerprint == own);
    CHECK(MixtureSource(blend->model(), {0.7 + 1e-12, 0.3}).constants().fingerprint != own);
    Definition definition = blend->definition();
    definition.interactions.front().beta_v *= 1 + 1e-12;
    CHECK(MixtureSource(prepare(definition), {0.7, 0.3}).constants().fingerprint != own);
}

TEST_CASE("Threads that share a mixture get the same answers", "[mixtures]") {
    const auto blend = mixture_named("R407C.mix");
    std::array<double, 4> sums{};
    std::vector<std::thread> threads;
    threads.reserve(sums.size());
    for (double& sum : sums) {
        threads.emplace_back([&] {
            CoolProp::sbtl::State state;
            for (int k = 0; k < 20; ++k) {
                blend->flash(Pair::HP, 2e5 + 1.5e4 * k, 1e6, Phase::not_imposed, state, nullptr);
                sum += state.point.T + blend->critical_points().front().T;
            }
        });
    }
    for (std::thread& thread : threads) thread.join();
    CHECK(sums[0] > 20 * 600);
    for (const double sum : sums) CHECK(sum == sums[0]);
}

TEST_CASE("Round trips through every pair find the stable state", "[mixtures]") {
    Tally tally;
    for (const char* name : {"R454B.mix", "R513A.mix", "R448A.mix", "Air.mix"})
        Sweep(*mixture_named(name), 1, tally).run(2);
    Sweep(*mixture_named("Amarillo.mix"), 2, tally).run(1);
    Sweep(*mixture_of({"CO2", "Water"}, {0.99, 0.01}), 3, tally).run(2);
    Sweep(*mixture_of({"Methane", "n-Decane"}, {0.8, 0.2}), 4, tally).run(2);
    Sweep(*mixture_of({"CO2", "Nitrogen", "Hydrogen"}, {0.95, 0.04, 0.01}), 5, tally).run(2);
    check_sweep(tally);
}

// Each of the next states set a part of the solvers. The sweep's judge says whether an answer is right.

TEST_CASE("A state of negative heat capacity is given if no other fits", "[mixtures]") {
    const auto cold = mixture_of({"n-Propane", "R152A"}, {0.7857425, 0.2142575});
    CHECK(check_answer(*cold, Pair::PT, 6067, 100.8).state.saturation.liquid.cv < 0);
    const Point point = check_answer(*cold, Pair::PT, 455675, 104.88).state.point;
    check_answer(*cold, Pair::DU, point.rho, point[Var::U]);
}

TEST_CASE("A trace far below the solvers' least fraction has equal fugacities too", "[mixtures]") {
    const auto cold = mixture_of({"n-Propane", "Helium"}, {0.09090501, 0.909095});
    CHECK(flashed(*cold, Pair::PT, 1.44e7, 11.6).y[0] < min_fraction);
    check_round_trips(*cold, Pair::PT, 1.44e7, 11.6);
}

TEST_CASE("Of two roots on an isotherm whose energy first rises, the less dense is given", "[mixtures]") {
    const auto gas = mixture_of({"Methanol", "Xenon"}, {0.795418, 0.204582});
    const Point thin = flashed(*gas, Pair::PT, 562813, 646.2).state.point;
    CHECK_THAT(flashed(*gas, Pair::TU, thin.T, thin[Var::U]).state.point.p, WithinRel(thin.p, 1e-7));
}

TEST_CASE("A vapour fraction is found where its line cannot be followed", "[mixtures]") {
    // Three phases cut the line off from a window of about a kelvin, beside the critical point.
    check_answer(*mixture_of({"Argon", "Ethane", "IsoButane", "n-Decane", "Oxygen", "n-Hexane", "Water",
                              "CarbonMonoxide", "n-Heptane", "Isopentane"},
                             {0.002758453, 0.00490502, 0.01385255, 0.06522956, 0.004682656, 0.01458024, 0.3236889,
                              0.00317015, 0.01069827, 0.5564342}),
                 Pair::PQ, 5929869, 0.0031075);
    // This blend has two critical points, and the line is lost at the first.
    check_answer(*mixture_of({"R1336mzz(Z)", "R1130(E)"}, {0.9086537, 0.09134628}), Pair::PQ, 2997197, 0.10567);
    // Between liquids that do not mix, Q is the same at every T and p.
    const auto oil = mixture_of({"MethylPalmitate", "n-Propane"}, {0.01027147, 0.9897285});
    check_answer(*oil, Pair::HQ, -253512.6, oil->mole_fractions()[1]);
}

TEST_CASE("An energy is found on an isotherm that turns in two phases", "[mixtures]") {
    check_answer(
        *mixture_of({"Methane", "Propylene", "DimethylEther", "IsoButane", "n-Propane", "CarbonDioxide", "n-Hexane"},
                    {0.1224061, 0.142526, 0.1215102, 0.111876, 0.1656002, 0.1462774, 0.1898041}),
        Pair::TU, 149.65222, -219066.345);
    check_answer(*mixture_of({"NitrousOxide", "n-Dodecane"}, {0.9662859, 0.03371411}), Pair::TU, 358.356339,
                 240965.358);
    check_answer(*mixture_of({"Methane", "Nitrogen", "CarbonDioxide", "Ethane", "n-Propane", "IsoButane", "n-Butane",
                              "Isopentane", "n-Pentane", "n-Hexane"},
                             {0.965222, 0.002595, 0.005956, 0.018186, 0.004596, 0.000977, 0.001007, 0.000473, 0.000324,
                              0.000664}),
                 Pair::TU, 157.86587, 35698.65);
}

TEST_CASE("The stability test does not step over a phase between a pure trial and the feed", "[mixtures]") {
    const auto dense =
        mixture_of({"Water", "CarbonDioxide", "n-Hexane", "Nitrogen", "n-Butane", "n-Decane", "Methane", "Helium"},
                   {0.0376963, 0.007190409, 0.01308239, 0.08636435, 0.02549921, 0.7188301, 0.1028247, 0.00851249});
    CHECK(check_answer(*dense, Pair::PT, 7.3e8, 704.47).state.two_phase());
}

TEST_CASE("The stability test finds a third phase between two others", "[mixtures]") {
    const auto mixture = mixture_of({"Ethane", "Argon"}, {0.69856, 0.30144});
    CHECK(check_answer(*mixture, Pair::PT, 7.68e6, 177.2109).state.two_phase());
    CHECK(mentions(refusal(*mixture, Pair::QT, 0, 177.2109), "Three phases coexist"));
    CHECK(shows_third_phase(*mixture, 175.7858, Var::D, 650.94));
}

TEST_CASE("A cold equilibrium is found though a trial phase reaches the end of its branch", "[mixtures]") {
    CHECK(check_answer(*mixture_of({"Helium", "Ethane", "IsoButane", "Water", "n-Pentane", "HydrogenSulfide",
                                    "Isopentane", "CarbonDioxide", "n-Heptane", "Nitrogen"},
                                   {0.06127192, 0.01154211, 0.0794418, 0.01742064, 0.2214007, 0.01893349, 0.007700268,
                                    0.456702, 0.01168825, 0.1138989}),
                       Pair::PT, 510.567, 217.404)
              .state.two_phase());
    CHECK(check_answer(*mixture_of({"Nitrogen", "n-Decane", "Oxygen"}, {0.001413578, 0.01583408, 0.9827523}), Pair::PT,
                       458315, 71.6125)
              .state.two_phase());
}

TEST_CASE("Three phases are found though the gas reaches its spinodal on the way", "[mixtures]") {
    CHECK(shows_third_phase(*mixture_of({"DiethylEther", "Ethanol", "Methanol", "Acetone", "Benzene"},
                                        {0.0005644342, 0.04786612, 0.2923153, 0.1841009, 0.4751532}),
                            247.4373, Var::P, 1460));
}

TEST_CASE("A nearly pure liquid that boils beside another makes three phases", "[mixtures]") {
    const auto cold = mixture_of({"p-Xylene", "n-Hexane", "n-Decane", "CarbonMonoxide"},
                                 {0.03294661, 0.08771095, 0.005753191, 0.8735893});
    CHECK(mentions(refusal(*cold, Pair::DT, 263.2, 110.0685), "Three phases coexist"));
    CHECK(shows_third_phase(*cold, 110.0685, Var::D, 263.2));
}

TEST_CASE("Where the equation is no longer physical, the refusal names a solid", "[mixtures]") {
    CHECK(mentions(refusal(*mixture_of({"n-Propane", "CarbonMonoxide", "Helium", "n-Decane", "Methane", "Water",
                                        "n-Nonane", "Oxygen", "CarbonDioxide"},
                                       {0.003951317, 0.2847126, 0.4603468, 0.000557883, 0.000214936, 0.0005056612,
                                        0.02422271, 0.2253046, 0.0001834845}),
                           Pair::DT, 173.3, 59.5),
                   "A solid may form"));
}

TEST_CASE("The judge of the sweeps catches a metastable state and a false split", "[mixtures]") {
    const auto blend = mixture_named("R407C.mix");
    Equilibrium wet = flashed(*blend, Pair::PQ, 1e6, 0.5);
    Random random(1);
    const Equilibrium metastable = flashed(*blend, Pair::PT, 1e6, wet.state.point.T, Phase::gas);
    CHECK(DenseSearch(*blend, metastable).depth(random, 200) > 1e-3);
    CHECK(DenseSearch(*blend, wet).depth(random, 200) < tolerance);
    wet.state.Q += 1e-6;
    CHECK(residual_of(*blend, wet, {Var::P, 1e6, Var::T, wet.state.point.T}, Basis::molar) > tolerance);
    // A fraction of 0 passes only for one that no double can hold.
    CHECK(fugacity_miss(0.5, 0, -800) == 0);
    CHECK(fugacity_miss(0.5, 0, -600) > tolerance);
}
