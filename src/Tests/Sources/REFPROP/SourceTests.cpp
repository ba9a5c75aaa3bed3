#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <atomic>
#include <filesystem>
#include <fstream>
#include <set>
#include <thread>

#include "Catch.h"
#include "Interface/Backends/ConfiguredREFPROP.h"
#include "Mock.h"
#include "SourceChecks.h"
#include "Sources/REFPROP/Installation.h"

using CoolProp::detail::refprop_source;
using CoolProp::detail::refprop_version;
using CoolProp::detail::refprop::FluidFiles;
namespace fs = std::filesystem;

namespace {

/// The equation behind fluids/CO2.FLD and R21.FLD, in SI mass units.
struct RedlichKwong {
    double R = 8.314462618 / 0.044, Tc = 304, pc = 7.4e6;
    double b = (std::cbrt(2.0) - 1) * R * Tc / (3 * pc),
           a = R * R * std::pow(Tc, 2.5) / (9 * (std::cbrt(2.0) - 1) * pc);

    [[nodiscard]] double p(double T, double rho) const {
        return rho * R * T / (1 - b * rho) - a * rho * rho / (std::sqrt(T) * (1 + b * rho));
    }
    /// The integral of p dv along an isotherm.
    [[nodiscard]] double work(double T, double v) const {
        return R * T * std::log(v - b) + a / (b * std::sqrt(T)) * std::log(1 + b / v);
    }
};

bool gives_critical_pressure(const Source& source) {
    const FluidConstants& c = source.constants();
    State state;
    return source.flash(Pair::DT, c.rho_critical, c.T_critical * (1 + 1e-9), Phase::not_imposed, state, nullptr) ==
               Status::ok &&
           std::abs(state.point.p / c.p_critical - 1) < 1e-7;
}

}  // namespace

TEST_CASE("The library is loaded in each style of symbol", "[refprop]") {
    std::vector<std::pair<std::string, std::string>> styles = {{mock_name, "10.0.0.mock"}, {"lower", "9.1"}};
#ifdef __linux__
    styles.emplace_back("mixed", "10.0.0.mock");
#endif
    for (const auto& [name, version] : styles) {
        use_refprop(mock_root, mock_library(name));
        CHECK(refprop_version() == version);
        CHECK_THAT(flashed(*refprop_source("CO2"), Pair::DT, 300, 400).point.p,
                   WithinRel(RedlichKwong().p(400, 300), 1e-13));
        // Version 9.1.0 has no DERVPVTdll.
        check_derivatives(*refprop_source("CO2"), flashed(*refprop_source("CO2"), Pair::DT, 300, 400).point);
    }
}

TEST_CASE("Errors say where we looked", "[refprop]") {
    const auto error_for = [](const char* fluid) { return error_of([&] { refprop_source(fluid); }); };
    const std::string nowhere = mock_root + "/nowhere";
    use_refprop(nowhere);
    CHECK(refprop_version() == "n/a");
    CHECK(mentions(error_for("CO2"), spelled(nowhere + "/" + mock_name)));
    CHECK(mentions(error_for("CO2"), "COOLPROP_REFPROP_ROOT"));
    set_environment("COOLPROP_REFPROP_ROOT", mock_root);
    CHECK(error_for("CO2").empty());

    use_refprop(nowhere, mock_library());
    CHECK(mentions(error_for("CO2"), "nowhere\" has no folder fluids"));
    use_refprop();
    CHECK(mentions(error_for("Argon"), "no ARGON.FLD or ARGON.PPF in \"" + mock_root));
    CHECK(mentions(error_for("../fluids/CO2"), "has no fluid"));
    CoolProp::set_config_bool(REFPROP_USE_GERG, true);
    CHECK(mentions(error_for("CO2"), "REFPROP_USE_GERG"));
    CoolProp::set_config_bool(REFPROP_USE_GERG, false);
}

TEST_CASE("Names are resolved, and constants converted", "[refprop]") {
    use_refprop();
    const auto co2 = refprop_source("CarbonDioxide");
    CHECK(refprop_source("co2") == co2);
    CoolProp::set_config_bool(REFPROP_RESOLVE_COOLPROP_ALIASES, false);
    CHECK_THROWS_AS(refprop_source("CarbonDioxide"), CoolProp::ValueError);
    CoolProp::set_config_bool(REFPROP_RESOLVE_COOLPROP_ALIASES, true);

    const RedlichKwong rk;
    const FluidConstants& c = co2->constants();
    CHECK(c.name == "CO2");
    CHECK_FALSE(c.concurrent);
    CHECK(co2->string_constant("CAS") == "124-38-9");
    CHECK_THAT(c.R, WithinRel(rk.R, 1e-14));
    CHECK_THAT(c.p_critical, WithinRel(rk.pc, 1e-11));
    CHECK_THAT(c.rho_critical, WithinRel(3 * rk.pc / (rk.R * rk.Tc), 1e-9));
    CHECK(c.p_max == 100e6);
    CHECK(refprop_source("Blend")->constants().pseudo_pure);

    const Point at = flashed(*co2, Pair::DT, 0.5 * c.rho_critical, 4 * 304 * 0.5625).point;
    CHECK_THAT(co2->viscosity(at), WithinRel(15e-6 * 1.5 * std::exp(0.5), 1e-9));
    CHECK_THAT(co2->conductivity(at), WithinRel(0.05, 1e-9));
    CHECK_THAT(co2->surface_tension(285), WithinRel(0.06 / 32, 1e-12));
    const double tau = c.T_reducing / at.T, Z = at.p / (at.rho * c.R * at.T);
    CHECK_THAT(1 + 0.5 * co2->alpha(Source::Part::residual, 0, 1, at.T, at.rho), WithinRel(Z, 1e-9));
    const double alpha_tt =
        co2->alpha(Source::Part::residual, 2, 0, at.T, at.rho) + co2->alpha(Source::Part::ideal, 2, 0, at.T, at.rho);
    CHECK_THAT(-c.R * tau * tau * alpha_tt, WithinRel(at.cv, 1e-12));
    check_derivatives(*co2, at);

    const auto propane = refprop_source("n-Propane");
    CHECK_FALSE(propane->constants().has_viscosity);
    CHECK(std::isnan(propane->viscosity(at)));
    CHECK_FALSE(propane->melting_range());
}

TEST_CASE("The melting line bounds the strict range", "[refprop]") {
    use_refprop();
    CoolProp::set_config_bool(STRICT_PROPERTY_LIMITS, true);
    const auto co2 = refprop_source("CO2");
    CoolProp::set_config_bool(STRICT_PROPERTY_LIMITS, false);
    CHECK(co2->constants().fingerprint != refprop_source("CO2")->constants().fingerprint);
    const double T_melting = 200 + (50e6 - co2->constants().p_triple) / 5e6;
    const Border melting = co2->borders().back();
    CHECK(melting.kind == Border::Kind::coldest);
    CHECK_THAT(melting.T_of_p(50e6), WithinRel(T_melting, 1e-11));
    CHECK(mentions(refusal(*co2, Pair::PT, 50e6, T_melting - 0.01), "solid"));
    CHECK(mentions(refusal(*co2, Pair::HP, flashed(*co2, Pair::PT, 50e6, T_melting).point.h - 10, 50e6), "solid"));
    CHECK(mentions(refusal(*co2, Pair::PT, 1e5, 1000), "[200, 900] K"));
}

TEST_CASE("Every pair leads back to an extrapolated state", "[refprop]") {
    use_refprop();
    const auto co2 = refprop_source("CO2"), water = refprop_source("Water");
    const RedlichKwong rk;
    struct Case {
        const Source& source;
        Pair pair;
        double first, second;
        Phase imposed = Phase::not_imposed;
    };
    // The stand-in's water is its CO2, with a melting line that falls by 1 K for each 13 MPa.
    const Case cases[] = {{*co2, Pair::PT, 1e5, 1000},
                          {*co2, Pair::PT, 1e7, 6000},
                          {*co2, Pair::PT, 1e9, 800},
                          {*co2, Pair::PT, 1e6, 200.1},
                          {*co2, Pair::QT, 0, 199.99},
                          {*co2, Pair::QT, 0.4, 160},
                          {*co2, Pair::QT, 1, 180},
                          {*water, Pair::PT, 1e6, 199.96},
                          {*water, Pair::PT, 9e7, 194},
                          {*co2, Pair::PT, 600, 180, Phase::gas},
                          {*co2, Pair::PT, 1e6, 190, Phase::liquid}};
    for (const auto& [source, given, first, second, imposed] : cases) {
        CAPTURE(first, second);
        const State origin = flashed(source, given, first, second, imposed);
        const Point& homogeneous = origin.two_phase() ? origin.saturation.liquid : origin.point;
        CHECK_THAT(rk.p(homogeneous.T, homogeneous.rho), WithinRel(homogeneous.p, 1e-9));
        for (const Pair pair : pairs_for(origin)) {
            const auto [x, y] = vars_of(pair);
            CAPTURE(symbol_of(x), symbol_of(y));
            const State back = flashed(source, pair, origin[x], origin[y], imposed);
            const bool two_valued = pair == Pair::HT || pair == Pair::TU || pair == Pair::HQ || pair == Pair::QS;
            if (!two_valued) CHECK(distance(back.point, origin.point) < 1e-8);
        }
    }
    // At so low a pressure the liquid that has this enthalpy is within 1e-9 of its saturated density, but far from
    // equilibrium.
    const auto thin = refprop_source("Pentane");
    const State wet = flashed(*thin, Pair::QT, 0.05, 0.99 * thin->constants().T_min);
    CHECK_THAT(flashed(*thin, Pair::HP, wet.point.h, wet.point.p).Q, WithinRel(0.05, 1e-9));

    const Saturation cold = flashed(*co2, Pair::QT, 0, 170).saturation;
    const double v_liquid = 1 / cold.liquid.rho, v_vapour = 1 / cold.vapour.rho;
    CHECK_THAT(rk.work(170, v_vapour) - rk.work(170, v_liquid),
               WithinRel(cold.vapour.p * (v_vapour - v_liquid), 1e-12));
    CHECK_THAT(flashed(*co2, Pair::DT, 0.03, 180).point.p, WithinRel(rk.p(180, 0.03), 1e-13));
    CHECK(co2->is_extrapolated(flashed(*co2, Pair::PT, 1e5, 1000)));
    CHECK_FALSE(co2->is_extrapolated(flashed(*co2, Pair::PT, 1e5, 900)));
    CHECK(mentions(refusal(*co2, Pair::PT, 50e6, 209), "solid"));
    CHECK(mentions(refusal(*water, Pair::PT, 9e7, 192), "solid"));
    CHECK(mentions(refusal(*co2, Pair::PT, 1e5, 6001), "6000] K"));
}

TEST_CASE("Loose saturation states are polished to the equal-area rule", "[refprop]") {
    use_refprop();
    const auto co2 = refprop_source("CO2");
    const RedlichKwong rk;
    for (const double T : {200.0, 230.0, 270.0, 300.0, 303.9}) {
        Saturation ends, again;
        REQUIRE(co2->saturation_at_T(T, ends));
        const double p = ends.vapour.p, v_liquid = 1 / ends.liquid.rho, v_vapour = 1 / ends.vapour.rho;
        CHECK_THAT(rk.p(T, ends.liquid.rho), WithinRel(p, 1e-11));
        CHECK_THAT(rk.p(T, ends.vapour.rho), WithinRel(p, 1e-13));
        CHECK_THAT(rk.work(T, v_vapour) - rk.work(T, v_liquid), WithinRel(p * (v_vapour - v_liquid), 1e-12));
        REQUIRE(co2->saturation_at_p(p, again));
        CHECK_THAT(again.liquid.T, WithinRel(T, 1e-13));
        check_imposed_phases(*co2, T + 0.01);
    }
}

TEST_CASE("The dome goes on above a stated critical point that is too low", "[refprop]") {
    use_refprop();
    const auto source = refprop_source("R21");
    const RedlichKwong rk;
    CHECK_THAT(source->constants().p_critical, WithinRel(rk.pc, 1e-11));
    for (const double depth : {0.09, 0.05, 0.031, 0.029, 0.02, 1e-2, 1e-3, 1e-4, 2e-5}) {
        CAPTURE(depth);
        const double p = rk.pc * (1 - depth);
        const Saturation ends = flashed(*source, Pair::PQ, p, 0.5).saturation;
        const double T = ends.liquid.T, v_liquid = 1 / ends.liquid.rho, v_vapour = 1 / ends.vapour.rho;
        // Rounding error grows as the dome narrows, to some 1e-12 at the last depth. A parabola is off by 4e-4.
        CHECK_THAT(rk.p(T, ends.liquid.rho), WithinRel(p, 1e-11));
        CHECK_THAT(rk.p(T, ends.vapour.rho), WithinRel(p, 1e-11));
        CHECK_THAT(rk.work(T, v_vapour) - rk.work(T, v_liquid), WithinRel(p * (v_vapour - v_liquid), 1e-11));
        CHECK_THAT(flashed(*source, Pair::QT, 0.5, T).point.p, WithinRel(p, 1e-11));
        CHECK(flashed(*source, Pair::PT, p * (1 + 1e-7), T).point.rho > ends.liquid.rho);
        CHECK(flashed(*source, Pair::PT, p * (1 - 1e-7), T).point.rho < ends.vapour.rho);
    }
}

TEST_CASE("A blend's reported critical point takes any quality", "[refprop]") {
    use_refprop();
    const auto blend = refprop_source("Blend");
    const FluidConstants& c = blend->constants();
    for (const double Q : {0.0, 0.3, 1.0}) {
        for (const double depth : {0.0, 1e-12, 1e-9, 1e-7}) {
            CAPTURE(Q, depth);
            for (const State& state :
                 {flashed(*blend, Pair::QT, Q, 345 * (1 - depth)), flashed(*blend, Pair::PQ, 4.9e6 * (1 - depth), Q)}) {
                CHECK(state.Q == Q);
                CHECK_THAT(state.point.T, WithinRel(345, 1e-6));
                CHECK_THAT(state.point.p, WithinRel(4.9e6, 1e-6));
                CHECK_THAT(state.point.rho, WithinRel(c.rho_critical, 0.02));
            }
        }
    }
    CHECK(mentions(refusal(*blend, Pair::PQ, 4.91e6, 0), "4900000"));
}

TEST_CASE("SETUP's failure is not excused by a raised threshold", "[refprop]") {
    use_refprop();
    CoolProp::set_config_int(REFPROP_ERROR_THRESHOLD, 1000);
    const auto co2 = refprop_source("CO2"), propane = refprop_source("Propane");
    mock_fail_setups(2, 105);
    CHECK(mentions(refusal(*co2, Pair::PT, 1e5, 300), "error 105"));
    CHECK(mentions(error_of([] { refprop_source("R21"); }), "error 105"));
    CoolProp::set_config_int(REFPROP_ERROR_THRESHOLD, 0);
    CHECK(gives_critical_pressure(*co2));
}

TEST_CASE("SETUP is tried again while another process holds the fluid's file", "[refprop]") {
    use_refprop();
    const auto co2 = refprop_source("CO2"), propane = refprop_source("Propane");
    CHECK(gives_critical_pressure(*propane));
    mock_fail_setups(3, 101);
    CHECK(gives_critical_pressure(*co2));

    // A file that stays shut is waited for once, and not at every state of a batch.
    mock_fail_setups(1000, 101);
    CHECK(mentions(refusal(*propane, Pair::PT, 1e5, 300), "error 101"));
    const int setups = mock_count("mock_setups");
    CHECK(mentions(refusal(*propane, Pair::PT, 1e5, 300), "error 101"));
    CHECK(mock_count("mock_setups") == setups + 1);
    mock_fail_setups(0, 0);
    CHECK(gives_critical_pressure(*propane));
}

TEST_CASE("A fluid is found under the name that the installed version has for it", "[refprop]") {
    const fs::path root = fs::path(mock_root) / "version9";
    fs::remove_all(root);
    fs::create_directories(root / "fluids");
    for (const char* name : {"R1234ZE.FLD", "R744.FLD"})
        fs::copy_file(mock_root + "/fluids/CO2.FLD", root / "fluids" / name);
    use_refprop(root.string(), mock_library());
    CHECK(refprop_source("R744")->constants().name == "R744");
    for (const char* name : {"R1234ze", "R1234ze(E)"}) CHECK(refprop_source(name)->constants().name == "R1234ZE");
    CHECK(mentions(error_of([] { refprop_source("R290"); }), "PROPANE.PPF"));
    CHECK(mentions(error_of([] { refprop_source("R290"); }), "R290.PPF"));
}

TEST_CASE("An installation may lie in a folder with any letters", "[refprop]") {
    using CoolProp::detail::native_path;
    const fs::path root = native_path(mock_root) / native_path(foreign_name), library = native_path(mock_library());
    fs::remove_all(root);
    fs::create_directories(root / "fluids");
    fs::copy_file(library, root / library.filename());
    fs::copy_file(native_path(mock_root + "/fluids/CO2.FLD"), root / "fluids/CO2.FLD");
    use_refprop("");
    set_environment("RPPREFIX", root.u8string());
    const int setups = mock_count("mock_setups");
    CHECK(gives_critical_pressure(*refprop_source("CO2")));
    CHECK(mock_count("mock_setups") == setups);  // it was the copy that answered
    CHECK(mentions(error_of([] { refprop_source("Argon"); }), foreign_name));
}

TEST_CASE("RPPREFIX names the installation if nothing else does", "[refprop]") {
    use_refprop("");
    set_environment("RPPREFIX", mock_root);
    CHECK(refprop_version() == "10.0.0.mock");
    CHECK(gives_critical_pressure(*refprop_source("CO2")));
    CoolProp::set_config_string(ALTERNATIVE_REFPROP_PATH, mock_root + "/nowhere");
    CHECK(refprop_version() == "n/a");
}

TEST_CASE("Every pair leads back to a state of REFPROP's equation", "[refprop]") {
    use_refprop();
    const auto source = refprop_source(GENERATE("CO2", "Propane", "R21", "Blend"));
    const FluidConstants& c = source->constants();
    CAPTURE(c.name);
    Random random(6);
    Faults faults;
    for (int k = 0; k < 700; ++k) {
        // The blend's lines are made up, and do not meet the equation's critical point.
        const double p_top = c.pseudo_pure ? 0.5 * c.p_critical : c.p_sat_max;
        State origin = flashed(*source, Pair::PQ, crowded(random, {c.p_sat_min, p_top}), crowded(random, {1, 2}) - 1);
        if (k % 3 != 0) {
            const double p = k % 3 == 1 ? origin.point.p : crowded(random, {1, c.p_critical, c.p_max});
            const double T_low = std::fmax(c.T_min, source->melting_T(p));
            const double T =
                crowded(random, {T_low, std::max(T_low, k % 3 == 1 ? origin.point.T : c.T_critical), c.T_max});
            if (c.pseudo_pure && p > p_top && p < 1.2 * c.p_critical) continue;
            const Status status = source->flash(Pair::PT, p, T, Phase::not_imposed, origin, nullptr);
            if (status == Status::two_phase_disallowed) continue;
            if (status != Status::ok) faults.add("no answer", Pair::PT, p, T, origin);
        }
        for (const Pair pair : pairs_for(origin)) {
            const auto [x, y] = vars_of(pair);
            State back;
            const bool two_valued = pair == Pair::HT || pair == Pair::TU || pair == Pair::HQ || pair == Pair::QS ||
                                    pair == Pair::DQ || (c.pseudo_pure && (pair == Pair::HS || pair == Pair::SU));
            const bool loose =
                origin.two_phase() || pair == Pair::SU || std::abs(origin.point.T / c.T_critical - 1) < 1e-3;
            if (source->flash(pair, origin[x], origin[y], Phase::not_imposed, back, nullptr) != Status::ok)
                faults.add("no answer", pair, origin[x], origin[y], origin);
            else if (!two_valued && distance(back.point, origin.point) > (loose || back.two_phase() ? 1e-4 : 1e-10))
                faults.add("another state", pair, origin[x], origin[y], origin);
        }
    }
    faults.check_none();
}

TEST_CASE("Odd numbers are refused with a reason", "[refprop]") {
    use_refprop();
    const auto co2 = refprop_source("CO2");
    int silent = 0;
    for (int k = 0; k < pair_count; ++k) {
        for (const double odd : {not_a_number, 1e300, -std::numeric_limits<double>::infinity(), 9e9}) {
            silent += refusal(*co2, static_cast<Pair>(k), odd, 250).empty();
            silent += refusal(*co2, static_cast<Pair>(k), 0.5, odd).empty();
        }
    }
    CHECK(silent == 0);
}

TEST_CASE("The fingerprint follows the library's version and the files' text", "[refprop]") {
    use_refprop();
    const std::uint64_t original = refprop_source("CO2")->constants().fingerprint;
    use_refprop(mock_root, mock_library("lower"));
    CHECK(refprop_source("CO2")->constants().fingerprint != original);

    const fs::path root = fs::path(mock_root) / "copy", file = root / "FLUIDS" / "CO2.fld";
    fs::remove_all(root);
    fs::create_directories(file.parent_path());
    fs::copy_file(mock_root + "/fluids/CO2.FLD", file);
    use_refprop(root.string(), mock_library());
    CHECK(refprop_source("CO2")->constants().fingerprint == original);
    for (const char* line_ending : {"\r\n", "\r"}) {
        std::ifstream lines(mock_root + "/fluids/CO2.FLD");
        std::ofstream copy(file, std::ios::binary);
        for (std::string line; std::getline(lines, line);) copy << line << line_ending;
        copy.close();
        CHECK(FluidFiles::find({root.string(), "", ""}, {"CO2"}).content ==
              FluidFiles::find({mock_root, "", ""}, {"CO2"}).content);
    }

    fs::remove(file);
    fs::copy_file(mock_root + "/fluids/CO2.FLD", file);
    std::set<std::uint64_t> fingerprints = {original};
    for (const char* name : {"CO2.fld", "R134A.FLD", "HMX.BNC"}) {
        CAPTURE(name);
        std::ofstream(file.parent_path() / name, std::ios::app) << "FEQ r134a.fld  !the reference fluid\n";
        CHECK(fingerprints.insert(refprop_source("CO2")->constants().fingerprint).second);
    }
    const auto edited = refprop_source("CO2");

    std::ofstream(file) << "not a fluid\n";
    CHECK(mentions(error_of([] { refprop_source("CO2"); }), "[SETUP error 101]"));
    CHECK(mentions(refusal(*edited, Pair::PT, 1e5, 300), "could not load"));
}

TEST_CASE("Fluids are switched under one lock, which a fork leaves free", "[refprop]") {
    use_refprop();
    const auto co2 = refprop_source("CO2"), propane = refprop_source("Propane");
    CHECK(gives_critical_pressure(*co2));
    const int setups = mock_count("mock_setups");
    CHECK(gives_critical_pressure(*co2));
    CHECK(mock_count("mock_setups") == setups);

    std::atomic<int> wrong{0};
    const auto work = [&](const Source* source) {
        for (int k = 0; k < 2000; ++k) wrong += !gives_critical_pressure(*source);
    };
    std::thread first(work, co2.get()), second(work, propane.get());
#ifndef _WIN32
    for (int k = 0; k < 10; ++k) {
        const pid_t child = fork();
        if (child == 0) {
            alarm(20);
            _exit(gives_critical_pressure(*co2) && gives_critical_pressure(*propane) ? 0 : 1);
        }
        int status = -1;
        waitpid(child, &status, 0);
        wrong += status != 0;
    }
#endif
    first.join();
    second.join();
    CHECK(wrong == 0);
}
