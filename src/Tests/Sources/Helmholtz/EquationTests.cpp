// The equation, the dome, the range and the library of fluids.
#include <thread>

#include "Catch.h"
#include "RoundTrip.h"
#include "Sources/Helmholtz/Library/EmbeddedRecords.h"
#include "Support/Simd.h"
#include "Support/Warnings.h"

using namespace round_trip;
namespace library = CoolProp::detail;

namespace {

double relative(double value, double expected) { return std::abs(value / expected - 1); }

/// Unlike std::max, keeps a NaN.
void raise(double& worst, double error) { worst = std::isnan(worst) || error <= worst ? worst : error; }

std::string replaced(std::string text, const std::string& part, const std::string& by) {
    const std::size_t at = text.find(part);
    REQUIRE(at != std::string::npos);
    return text.replace(at, part.size(), by);
}

/// A built-in fluid's record under another name.
std::string record_named(const std::string& name, const std::string& fluid = "Argon") {
    const std::string original(library::embedded_record(fluid + ".json"));
    return R"({"INFO": {"NAME": ")" + name + R"(", "ALIASES": [")" + name + R"(-alias"]}, )" +
           original.substr(original.find("\"EOS\""));
}

}  // namespace

TEST_CASE("Water matches the single-phase values of IAPWS R6-95, Table 7", "[heos]") {
    // T, rho, p / MPa, cv / (kJ/(kg K)), w, s / (kJ/(kg K))
    const double rows[][6] = {{300, 0.9965560e3, 0.992418352e-1, 4.13018112, 1501.51914, 0.393062643},
                              {300, 0.1005308e4, 0.200022515e2, 4.06798347, 1534.92501, 0.387405401},
                              {300, 0.1188202e4, 0.700004704e3, 3.46135580, 2443.57992, 0.132609616},
                              {500, 0.435, 0.999679423e-1, 1.50817541, 548.314253, 7.94488271},
                              {500, 4.532, 0.999938125, 1.66991025, 535.739001, 6.82502725},
                              {500, 0.8380250e3, 0.100003858e2, 3.22106219, 1271.28441, 2.56690919},
                              {500, 0.1084564e4, 0.700000405e3, 3.07437693, 2412.00877, 2.03237509},
                              {647, 358, 0.220384756e2, 6.18315728, 252.145078, 4.32092307},
                              {900, 0.241, 0.100062559, 1.75890657, 724.027147, 9.16653194},
                              {900, 52.615, 0.200000690e2, 1.93510526, 698.445674, 6.59070225},
                              {900, 870.769, 0.700000006e3, 2.66422350, 2019.33608, 4.17223802}};
    for (const auto& [T, rho, p, cv, w, s] : rows) {
        const Point at = source_named("Water")->evaluate(0, T, rho, 0);
        // Rounding to nine digits leaves at most 5e-9.
        CHECK(std::max({relative(at.p, 1e6 * p), relative(at.cv, 1e3 * cv), relative(at.w(), w),
                        relative(at.s, 1e3 * s)}) < 5e-9);
    }
}

TEST_CASE("Water matches the saturation values of IAPWS R6-95, Table 8", "[heos]") {
    // T, p / MPa, and the liquid's and the vapour's rho, h / (kJ/kg) and s / (kJ/(kg K))
    const double rows[][8] = {
        {275, 0.698451167e-3, 999.887406, 0.550664919e-2, 7.75972202, 2504.28995, 0.283094670e-1, 9.10660121},
        {450, 0.932203564, 890.341250, 4.81200360, 749.161585, 2774.41078, 2.10865845, 6.60921221},
        {625, 16.9082693, 567.090385, 118.290280, 1686.26976, 2550.71625, 3.80194683, 5.18506121}};
    for (const auto& row : rows) {
        Saturation ends;
        REQUIRE(source_named("Water")->saturation_at_T(row[0], ends));
        const Point &l = ends.liquid, &v = ends.vapour;
        const double found[] = {l.T, l.p / 1e6, l.rho, v.rho, l.h / 1e3, v.h / 1e3, l.s / 1e3, v.s / 1e3};
        for (int i = 0; i < 8; ++i) CHECK_THAT(found[i], WithinRel(row[i], 5e-9));
    }
}

TEST_CASE("The vector kernel agrees with the Taylor series on every target", "[heos]") {
    const library::SimdTarget before = library::simd_target();
    double worst = 0;
    for (const std::string& name : library::helmholtz_fluid_names()) {
        const auto& equation = source_named(name)->model().equation;
        for (const auto& [tau, delta] : {std::pair{0.99, 1.1}, {1.3, 2.6}, {0.6, 0.02}, {0.97, 0.8}}) {
            const double T = equation.T_reducing() / tau, rho = equation.rho_reducing() * delta;
            for (const library::SimdTarget target : library::supported_simd_targets()) {
                library::set_simd_target(target);
                for (const bool ideal : {false, true}) {
                    const auto at = equation.reduce(T, rho);
                    const auto fast = ideal ? equation.ideal(at) : equation.residual(at);
                    const auto series = equation.derivatives(ideal, T, rho);
                    const auto& a = series.at;
                    for (const auto& [x, y] : {std::pair{fast.a, a[0][0]},
                                               {fast.d, delta * a[0][1]},
                                               {fast.t, tau * a[1][0]},
                                               {fast.dd, delta * delta * a[0][2]},
                                               {fast.dt, delta * tau * a[1][1]},
                                               {fast.tt, tau * tau * a[2][0]}}) {
                        raise(worst, std::abs(x - y) / (1 + std::abs(y)));
                    }
                }
            }
        }
    }
    library::set_simd_target(before);
    CHECK(worst < 1e-11);
}

TEST_CASE("The vector kernel's curvature agrees with the Taylor series on every target", "[heos]") {
    const library::SimdTarget before = library::simd_target();
    double worst = 0;
    for (const std::string& name : library::helmholtz_fluid_names()) {
        const auto& equation = source_named(name)->model().equation;
        for (const auto& [tau, delta] :
             {std::pair{0.99, 1.1}, {1.3, 2.6}, {0.6, 0.02}, {0.78, 0.8}, {0.9999, 0.99}, {1, 1.2}, {0.7, 1e-200}}) {
            const double T = equation.T_reducing() / tau, rho = equation.rho_reducing() * delta, R = equation.R();
            const auto ideal = equation.derivatives(true, T, rho), residual = equation.derivatives(false, T, rho);
            const auto& r = residual.at;
            const double tt = ideal.at[2][0] + r[2][0], ttt = ideal.at[3][0] + r[3][0];
            for (const library::SimdTarget target : library::supported_simd_targets()) {
                library::set_simd_target(target);
                const auto fast = equation.curvature(T, rho);
                // Made dimensionless: p = rho R T (1 + delta alpha_delta) and cv = -R tau^2 alpha_tautau,
                // differentiated.
                for (const auto& [x, y] : {std::pair{fast.d2p_dT2 * T / (rho * R), delta * tau * tau * r[2][1]},
                                           {fast.d2p_dTdrho / R, 1 + delta * (2 * (r[0][1] - tau * r[1][1]) +
                                                                              delta * (r[0][2] - tau * r[1][2]))},
                                           {fast.d2p_drho2 * equation.rho_reducing() / (R * T),
                                            2 * r[0][1] + delta * (4 * r[0][2] + delta * r[0][3])},
                                           {fast.dcv_dT * T / R, tau * tau * (2 * tt + tau * ttt)}}) {
                    raise(worst, std::abs(x - y) / (1 + std::abs(y)));
                }
            }
        }
    }
    library::set_simd_target(before);
    CHECK(worst < 1e-10);
}

TEST_CASE("The kernel's exponential is good to 2 ulp on every target", "[heos]") {
    // The one term tau^1 is exp(ln_tau), with no other rounding. A long double holds 11 more bits on x86.
    std::vector<helmholtz::TermBlock> blocks(1);
    blocks[0].n[0] = blocks[0].t[0] = 1;
    blocks[0].count = 1;
    const library::SimdTarget before = library::simd_target();
    double worst = 0;
    for (const library::SimdTarget target : library::supported_simd_targets()) {
        library::set_simd_target(target);
        Random random(17);
        for (int i = 0; i < 100000; ++i) {
            const double x = i % 2 == 0 ? random.uniform(-300, 300) : random.uniform(-2, 2);
            helmholtz::Alpha sum;
            helmholtz::add_blocks(blocks, {}, {1, 1, x, 0}, sum);
            const long double exact = std::exp(static_cast<long double>(x));
            raise(worst, static_cast<double>(std::abs(sum.a - exact)) / (std::nextafter(sum.a, 1e300) - sum.a));
        }
    }
    library::set_simd_target(before);
    CHECK(worst <= 2);
    CHECK(worst > 0);
}

TEST_CASE("Third and fourth derivatives are the slopes of the lower ones", "[heos]") {
    double worst = 0;
    for (const std::string& name : library::helmholtz_fluid_names()) {
        const auto source = source_named(name);
        const FluidConstants& c = source->constants();
        constexpr double tau = 0.96, delta = 1.2, step = 1e-6;
        for (const auto part : {Source::Part::ideal, Source::Part::residual}) {
            const auto alpha = [&](int i, int j, double dtau, double ddelta) {
                return source->alpha(part, i, j, c.T_reducing / (tau + dtau), c.rho_reducing * (delta + ddelta));
            };
            for (int order = 3; order <= 4; ++order) {
                for (int i = 0, j = order; j >= 0; ++i, --j) {
                    const double slope = j > 0 ? alpha(i, j - 1, 0, step) - alpha(i, j - 1, 0, -step)
                                               : alpha(i - 1, j, step, 0) - alpha(i - 1, j, -step, 0);
                    raise(worst, std::abs(slope / (2 * step) - alpha(i, j, 0, 0)) / (10 + std::abs(alpha(i, j, 0, 0))));
                }
            }
        }
    }
    CHECK(worst < 1e-6);
    CHECK(std::isnan(source_named("Water")->alpha(Source::Part::residual, 3, 2, 500, 500)));
}

TEST_CASE("Superancillaries are the equation's own equilibrium, and iteration gives the same", "[heos]") {
    Random random(3);
    double imbalance = 0, from_iteration = 0, p_against_T = 0;
    int misses = 0;
    for (const std::string& name : library::helmholtz_fluid_names()) {
        const auto fitted = source_named(name), iterated = source_named(name, false);
        const FluidConstants& c = fitted->constants();
        for (int i = 0; i < 30; ++i) {
            const double p = i < 20 ? random.log_uniform(c.p_sat_min, c.p_sat_max)
                                    : c.p_sat_max * (1 - random.log_uniform(1e-5, 0.1));
            Saturation ends, again, by_T;
            misses += !fitted->saturation_at_p(p, ends) || !iterated->saturation_at_p(p, again);
            misses += ends.liquid.p != p || ends.vapour.p != p || ends.liquid.rho <= ends.vapour.rho;
            for (const Var var : {Var::T, Var::D}) {
                raise(from_iteration, relative(again.liquid[var], ends.liquid[var]));
                raise(from_iteration, relative(again.vapour[var], ends.vapour[var]));
            }
            const Point l = fitted->evaluate(0, ends.liquid.T, ends.liquid.rho, 0);
            const Point v = fitted->evaluate(0, ends.vapour.T, ends.vapour.rho, 0);
            raise(imbalance, relative(v.p, p));
            raise(imbalance, std::abs(l.p - p) / (l.rho * c.R * l.T));
            if (!c.pseudo_pure) raise(imbalance, std::abs(l.h - v.h - l.T * (l.s - v.s)) / (c.R * l.T));
            if (l.T < c.T_min) continue;
            misses += !fitted->saturation_at_T(l.T, by_T);
            raise(p_against_T, relative(by_T.liquid.p, p));
        }
    }
    CHECK(misses == 0);
    // R22's terms cancel to one part in 1e5 at its triple point, which sets these limits.
    CHECK(imbalance < 1e-9);
    CHECK(from_iteration < 1e-9);
    CHECK(p_against_T < 1e-12);
}

TEST_CASE("The dome closes at the equation's critical point, and its slopes are right", "[heos]") {
    int faults = 0;
    double worst_slope = 0;
    for (const std::string& name : library::helmholtz_fluid_names()) {
        const auto source = source_named(name);
        const FluidConstants& c = source->constants();
        Saturation top, bottom, beyond;
        faults += !source->saturation_at_p(c.p_sat_max, top) || !source->saturation_at_p(c.p_sat_min, bottom);
        faults += source->saturation_at_p(std::nextafter(c.p_sat_max, 1e300), beyond);
        faults += source->saturation_at_p(std::nextafter(c.p_sat_min, 0), beyond);
        faults += bottom.vapour.T != c.T_min || !top.liquid.stable() || !top.vapour.stable();
        if (!c.pseudo_pure) {
            faults += top.liquid.T != c.T_critical || top.liquid.rho != top.vapour.rho || c.p_sat_max != c.p_critical;
            faults += top.liquid.dp_drho > 1e-10 * c.R * c.T_critical;
        }
        Saturation middle, above, below;
        const double p = 0.5 * c.p_sat_max, step = 1e-5 * p;
        faults += !source->saturation_at_p(p, middle) || !source->saturation_at_p(p + step, above) ||
                  !source->saturation_at_p(p - step, below);
        raise(worst_slope, relative((above.liquid.T - below.liquid.T) / (2 * step), middle.dT_dp_liquid));
        raise(worst_slope, relative((above.vapour.T - below.vapour.T) / (2 * step), middle.dT_dp_vapour));
    }
    CHECK(faults == 0);
    CHECK(worst_slope < 1e-8);
}

TEST_CASE("Every root of a saturated property is found", "[heos]") {
    // MM's dew line is retrograde, so one entropy meets the bubble line once or the dew line up to three times.
    for (const char* name : {"MM", "R245fa", "Water"}) {
        const auto& dome = source_named(name)->model().dome;
        for (const Var var : {Var::D, Var::H, Var::S, Var::U}) {
            for (const double share : {0.13, 0.42, 0.77, 0.96}) {
                const double value = dome.at_x(share * dome.x_bottom()).vapour[var];
                int sign_changes = 0;
                Saturation last = dome.top();
                for (int i = 1; i <= 997; ++i) {
                    const Saturation next = dome.at_x(dome.x_bottom() * (i / 997.0));
                    sign_changes += (last.liquid[var] < value) != (next.liquid[var] < value);
                    sign_changes += (last.vapour[var] < value) != (next.vapour[var] < value);
                    last = next;
                }
                CHECK(dome.crossings(var, value).count == sign_changes);
            }
        }
    }
}

TEST_CASE("The borders cover every pressure, and are where the strict flash stops", "[heos]") {
    std::string faults;
    for (const std::string& name : library::helmholtz_fluid_names()) {
        const auto source = library::helmholtz_source(name, {true, true});
        const FluidConstants& c = source->constants();
        const auto takes = [&](double p, double T) {
            State state;
            return source->flash(Pair::PT, p, T, Phase::not_imposed, state, nullptr) != Status::out_of_range;
        };
        double reached = 0;
        bool right =
            takes(c.p_max, 1.5 * c.T_max) && !takes(c.p_max, 1.5001 * c.T_max) && !takes(1.0001 * c.p_max, c.T_max);
        for (const Border& border : source->borders()) {
            if (border.kind == Border::Kind::hottest) {
                right = right && border.p_low == 0 && border.p_high == c.p_max && border.T_of_p(1e5) == c.T_max;
                continue;
            }
            right = right && border.p_low == std::exchange(reached, border.p_high);
            for (const double share : {1e-3, 0.37, 0.999}) {
                const double p = border.p_low + share * (border.p_high - border.p_low), T = border.T_of_p(p);
                // A pseudo-pure fluid's lowest tie lines reach below T_min.
                const bool tie_line = c.pseudo_pure && p >= c.p_sat_min && p < 3 * c.p_sat_min;
                right = right && T < c.T_max && takes(p, T) && (tie_line || !takes(p, T * (1 - 1e-8)));
            }
        }
        if (!right || reached != c.p_max) faults += name + " ";
    }
    CAPTURE(faults);
    CHECK(faults.empty());
}

TEST_CASE("The extended range has its stated limits, and the borders take in the cold liquid", "[heos]") {
    std::string faults, with_cold_liquid;
    for (const std::string& name : library::helmholtz_fluid_names()) {
        const auto source = source_named(name);
        const FluidConstants& c = source->constants();
        const auto takes = [&](Pair pair, double first, double second) {
            State state;
            return source->flash(pair, first, second, Phase::not_imposed, state, nullptr) == Status::ok;
        };
        const double p = std::min(c.p_max, 0.5 * c.p_critical), T_melting = source->melting_T(p);
        const double T = (std::isnan(T_melting) ? c.T_min : T_melting) - 0.05;
        // Where the line starts above p, it is continued down to it.
        const bool stops = !source->melting_range() || !std::isnan(T_melting);
        if ((stops && !takes(Pair::PT, p, T)) || takes(Pair::PT, p, T - 1e-4) || takes(Pair::PT, 1e5, 6000.1) ||
            takes(Pair::PT, 10.001 * c.p_max, c.T_max) || takes(Pair::QT, 1, 0.799 * c.T_min))
            faults += name + " ";
        const std::vector<Border> borders = source->borders();
        if (std::any_of(borders.begin(), borders.end(), [&](auto& line) { return line.T_of_p(line.p_low) < c.T_min; }))
            with_cold_liquid += name + " ";
    }
    CHECK_THAT(faults, Catch::Matchers::Equals(""));
    CHECK(with_cold_liquid == "Ethanol HeavyWater OrthoHydrogen Water ");
}

TEST_CASE("Water's melting line matches IAPWS R14-08, Table 3", "[heos]") {
    const auto water = source_named("Water");
    for (const auto& [T, p] :
         {std::pair{260.0, 138.268e6}, {254.0, 268.685e6}, {265.0, 479.640e6}, {320.0, 1356.76e6}}) {
        CHECK_THAT(water->melting_T(p), WithinRel(T, 2e-6));  // the pressures have six digits
    }
    CHECK_THAT(water->melting_p(320), WithinRel(1356.76e6, 5e-6));
    CHECK(std::isnan(water->melting_T(100)));
    CHECK(!source_named("R134a")->melting_range());
}

TEST_CASE("Names match in any case, and an unknown one gets the nearest", "[heos]") {
    CHECK(library::helmholtz_fluid_names().size() >= 136);
    for (const char* name : {"water", "WATER", "h2O", "7732-18-5", "r718"})
        CHECK(source_named(name) == source_named("Water"));
    CHECK(mentions(error_of([] { source_named("Nitrogn"); }), "\"Nitrogen\""));
    CHECK(error_of([] { source_named(std::string(100000, 'x')); }).size() < 300);
    CHECK(!error_of([] { source_named("N/A"); }).empty());
    CHECK(library::refprop_name_of("CarbonDioxide") == "CO2");
    CHECK(!library::refprop_name_of("SES36"));
    CHECK(!library::refprop_name_of("nothing"));
}

TEST_CASE("Threads that ask for a new fluid at once get one source", "[heos]") {
    std::shared_ptr<const Source> sources[4];
    std::vector<std::thread> threads;
    for (auto& source : sources)
        threads.emplace_back([&source] { source = library::helmholtz_source("Xenon", {false}); });
    for (std::thread& thread : threads) thread.join();
    for (const auto& source : sources) CHECK(source == source_named("Xenon", false));
}

TEST_CASE("A user's fluid gets its own dome and fingerprint", "[heos]") {
    const std::string record = record_named("Own");
    library::add_helmholtz_fluids(record, false);
    const auto own = source_named("own-ALIAS"), argon = source_named("Argon");
    CHECK(own->constants().T_critical == argon->constants().T_critical);
    CHECK(own->constants().p_sat_min == argon->constants().p_sat_min);
    CHECK(!own->constants().has_viscosity);
    CHECK(mentions(error_of([&] { library::add_helmholtz_fluids(record, false); }), "OVERWRITE_FLUIDS"));

    library::add_helmholtz_fluids("[" + replaced(record, "\"T_max\": 2000", "\"T_max\": 1500") + "]", true);
    CHECK(source_named("Own")->constants().T_max == 1500);
    CHECK(source_named("Own")->constants().fingerprint != own->constants().fingerprint);
    CHECK(own->constants().T_max == 2000);
}

TEST_CASE("A fingerprint covers the settings, the transport models and their reference fluids", "[heos]") {
    const auto fingerprint = [](const char* name, library::HelmholtzSettings settings = {}) {
        return library::helmholtz_source(name, settings)->constants().fingerprint;
    };
    CHECK(fingerprint("Argon") != fingerprint("Argon", {false, false}));
    CHECK(fingerprint("Argon") != fingerprint("Argon", {true, true}));

    // Follower takes its viscosity from Leader, by corresponding states.
    const auto with_transport = [](const std::string& name, const std::string& fluid, const std::string& block) {
        return R"({"TRANSPORT": )" + block + "," + record_named(name, fluid).substr(1);
    };
    const std::string leader =
        with_transport("Leader", "R134a", std::string(library::embedded_record("transport/R134a.json")));
    const std::string block =
        replaced(std::string(library::embedded_record("transport/R236FA.json")), "\"R134a\"", "\"Leader\"");
    const auto of_follower = [&](const std::string& leader_record, const std::string& transport) {
        library::add_helmholtz_fluids("[" + leader_record + "," + with_transport("Follower", "R236FA", transport) + "]",
                                      true);
        return fingerprint("Follower");
    };
    const std::uint64_t plain = of_follower(leader, block);
    CHECK(of_follower(replaced(leader, "\"T_max\": 455", "\"T_max\": 456"), block) != plain);
    CHECK(of_follower(leader, replaced(block, "\"sigma_eta\": ", "\"sigma_eta\": 1")) != plain);
    std::string crlf;
    for (const char letter : leader) crlf += letter == '\n' ? "\r\n" : std::string(1, letter);
    CHECK(crlf != leader);
    CHECK(of_follower(crlf, block) == plain);
}

TEST_CASE("A root that a user's fluid does not have is an error or one warning", "[heos]") {
    const auto add = [](const std::string& record) {
        library::take_warning();
        const std::string error = error_of([&] { library::add_helmholtz_fluids(record, true); });
        return std::pair(error, library::take_warning());
    };
    const auto with = [](const std::string& fluid, const std::string& key, const std::string& block) {
        // The block that was under that key goes under one that nothing reads.
        return replaced(record_named("Odd", fluid), '"' + key + "\":", '"' + key + "\": " + block + ", \"unread\":");
    };
    const auto melting = [&](const std::string& a, const std::string& t) {
        return with(
            "Argon", "melting_line",
            R"({"type": "polynomial_in_Theta", "parts": [{"T_min": 83.806, "T_max": 84, "T_0": 83.806, "p_0": 1e4, "a": )" +
                a + R"(, "t": )" + t + "}]}");
    };
    CHECK(add(record_named("Odd")) == std::pair<std::string, std::string>());
    CHECK(mentions(add(melting("[1]", "[1]")).first, "melting line stays below"));
    const auto [no_error, turned] = add(melting("[1e5, -1e5]", "[1, 2]"));
    CHECK((no_error.empty() && mentions(turned, "cannot be continued") && !mentions(turned, "\n")));

    // A bubble line that never falls to the lowest dew pressure.
    const std::string level =
        R"({"T_r": 344.494, "reducing_value": 4901200, "using_tau_r": false, "n": [-1], "t": [1]})";
    CHECK(mentions(add(with("R410A", "pL", level)).first, "does not reach"));
}

TEST_CASE("A saturation curve that cannot be fitted is marked", "[heos]") {
    const auto& equation = source_named("Argon")->model().equation;
    const auto& smooth = source_named("Argon")->model().dome;
    const auto with_jump = [&](double x) {
        Saturation ends = smooth.at_x(x);
        if (x > 0.3) ends.liquid.rho *= 1 + 1e-6;
        return ends;
    };
    const auto span = helmholtz::Superancillary(equation, {with_jump, {1e-3, 0.1, 0.5}, true, 113, {}}).unconverged();
    CHECK_THAT(span.value_or(std::pair(0, 0)).first, WithinAbs(0.3, 1e-6));
    library::take_warning();
    int marked = 0;
    for (const std::string& name : library::helmholtz_fluid_names())
        marked += source_named(name)->model().dome.unconverged().has_value();
    CHECK(marked == 0);
}

TEST_CASE("A bad record is refused whole, with its fault named", "[heos]") {
    const std::string good = record_named("Good"), bad = record_named("Bad");
    const auto error_with = [&](const std::string& part, const std::string& by) {
        return error_of(
            [&] { library::add_helmholtz_fluids("[" + good + "," + replaced(bad, part, by) + "]", false); });
    };
    CHECK(mentions(error_with("ResidualHelmholtzGaussian", "Other"), "alphar[1].type"));
    CHECK(mentions(error_with("\"molar_mass\": ", "\"molar_mass\": -"), "molar_mass"));
    CHECK(mentions(error_with("\"l\": [", "\"l\": [0, "), "values"));
    CHECK(mentions(error_with("\"gas_constant\"", "\"other\""), "gas_constant"));
    CHECK(mentions(error_with("\"n\": [0.08", "\"n\": [90.08"), "cannot be used"));
    CHECK(mentions(error_with("\"NAME\": \"Bad", "\"NAME\": \"Bad&"), "NAME"));
    CHECK(!error_of([] { source_named("Good"); }).empty());
}
