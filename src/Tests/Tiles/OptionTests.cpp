// Options, the critical patch and the cache.
#include <fstream>
#include <regex>
#include <set>

#include "CoolProp/CoolProp.h"
#include "Tables.h"

namespace fs = std::filesystem;

namespace {

std::string bytes_of(const fs::path& path) {
    std::ifstream in(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(in), {}};
}

std::string file_of(const AbstractState& state) {
    return report(state, HmassP_INPUTS)["groups"]["state"]["file"].as_string();
}

double density(const StatePointer& state, double h, double p) {
    state->update(HmassP_INPUTS, h, p);
    return state->rhomass();
}

}  // namespace

TEST_CASE("A bad option is refused by name", "[svdsbtl][options]") {
    const auto [options, name] = GENERATE(table<const char*, const char*>({
        {R"({"gird": {}})", "gird"},
        {R"({"grid": {"NT": 1}})", "grid.NT"},
        {R"({"grid": {"NT": 100000, "NR": 100000}})", "grid"},
        {R"({"grid": {"ranks": 3}})", "ranks"},
        {R"({"tolerance": 0})", "tolerance"},
        {R"({"schema": 2})", "schema"},
        {R"({"prebuild": 1})", "prebuild"},
        {R"({"pmin": 2e8})", "pmin"},
        {R"({"Tmax": 100})", "Tmax"},
        {R"({"critical_patch": {"mode": "on"}})", "critical_patch.mode"},
        {R"({"critical_patch": {"source": "PR"}})", "critical_patch.source"},
        {R"({"critical_patch": {"bbox": [1.1, 0.9, 0.9, 1.1]}})", "critical_patch.bbox"},
        {R"({"critical_patch": {"metric": "S"}})", "critical_patch.metric"},
        {R"({"properties": {"transport": true}})", "properties.transport"},
    }));
    const std::string text = options, error = error_of([&] { state_of("SVDSBTL&IF97", "Water", text); });
    CAPTURE(text, error);
    CHECK(mentions(error, name));
}

TEST_CASE("Equal options share a file, and others do not", "[svdsbtl][options]") {
    const auto file = [](const char* options) { return file_of(*state_of("SVDSBTL&IF97", "Water", options)); };
    CHECK(file("") == file(R"({"schema": 1, "tolerance": 1e-6, "critical_patch": {"mode": "auto", "bbox": null}})"));
    CHECK(std::set{file(""), file(R"({"tolerance": 1e-4})"), file(R"({"tolerance": 1e-4, "pmin": 1e5})")}.size() == 3);
    CHECK(std::regex_match(fs::u8path(file("")).filename().u8string(),
                           std::regex(R"(Water\.IF97\.HmassP_INPUTS\.sx[0-9a-f]{16}\.svd\.bin\.z)")));
    CHECK(state_of("SVDSBTL&IF97", "Water?{ \"pmin\": 1000.0, \"Tmax\": 900 }")->build_options_json() ==
          R"({"Tmax":900,"pmin":1000})");
}

TEST_CASE("The tolerance and the range trade size for accuracy", "[svdsbtl][options]") {
    const auto states = sweep::random_states(*make_source("IF97", "Water"), 5000);
    const auto measured = [&](const char* options) {
        const auto table = state_of("SVDSBTL&IF97", "Water", options);
        const sweep::Findings found = sweep::compare(*table, sweep::pairs[0], states, {sweep::state_group});
        CHECK(found.unanswered == 0);
        const Json group = report(*table, HmassP_INPUTS)["groups"]["state"];
        CHECK((group["worst_error"]["rho"].as_number() > 0 && group["worst_error"]["rho"].as_number() < 1));
        CHECK(group["source_share"]["rho"].as_number() < 1e-4);
        return std::pair{group["bytes"].as_number(), *std::max_element(found.worst.begin(), found.worst.end())};
    };
    const auto standard = measured(""), loose = measured(R"({"tolerance": 1e-4})"),
               tight = measured(R"({"tolerance": 1e-7})");
    CHECK((loose.first < standard.first / 2 && loose.second > 0.01 && loose.second <= 1));
    CHECK((tight.first > standard.first && tight.second <= 1));
    for (const char* range :
         {R"({"pmin": 1e4, "pmax": 1e7, "Tmin": 350, "Tmax": 900})", R"({"Tmin": 700})", R"({"Tmax": 500})"}) {
        const auto part = measured(range);
        CHECK((part.first < standard.first / 2 && part.second <= 1));
    }
}

TEST_CASE("A range may cut a blend's dome, in every pair", "[svdsbtl][options]") {
    const auto table = state_of("SVDSBTL&HEOS", "R407C", R"({"pmin": 1e5, "pmax": 3e6, "Tmin": 250, "Tmax": 330})");
    const auto states = sweep::random_states(table->source(), 5000);
    for (const sweep::NamedPair& pair : sweep::pairs) {
        CHECK_THAT(sweep::compare(*table, pair, states, {sweep::state_group}).faults(pair.name),
                   Catch::Matchers::Equals(""));
        CHECK(report(*table, pair.key)["regions"].size() >= 2);
    }
}

TEST_CASE("A fixed grid gives one SVD a region, better as it is finer", "[svdsbtl][options]") {
    const double exact = density(state_of("IF97", "Water"), 3.1e6, 2e6);
    const auto coarse = state_of("SVDSBTL&IF97", "Water", R"({"grid": {"NT": 12, "NR": 12, "rank": 3}})");
    const auto fine = state_of("SVDSBTL&IF97", "Water", R"({"grid": {"NT": 60, "NR": 80, "rank": 12}})");
    const double coarse_error = std::abs(density(coarse, 3.1e6, 2e6) / exact - 1),
                 fine_error = std::abs(density(fine, 3.1e6, 2e6) / exact - 1);
    CHECK((fine_error > 0 && fine_error < 1e-5 && coarse_error > 10 * fine_error && coarse_error < 1e-2));
    const Json found = report(*coarse, HmassP_INPUTS);
    CHECK(found["groups"]["state"]["tiles"].as_number() < static_cast<double>(found["regions"].size()));
    CHECK(found["groups"]["state"]["worst_error"]["rho"].as_number() > 1);
    // With so poor a table the calibrator cannot shrink the box.
    CHECK(found["critical_patch"]["bbox"][1].as_number() > 1.02);
}

TEST_CASE("The critical patch obeys its mode, box, tolerance and source", "[svdsbtl][options]") {
    const auto with = [](const std::string& patch) {
        return state_of("SVDSBTL&IF97", "Water", R"({"tolerance": 1e-4, "critical_patch": )" + patch + "}");
    };
    const auto box = [](const StatePointer& state) {
        return report(*state, HmassP_INPUTS)["critical_patch"]["bbox"].as_numbers();
    };
    const double h = 2.1e6, p = 23e6, exact = density(state_of("IF97", "Water"), h, p);

    const auto automatic = with("{}"), fixed = with(R"({"mode": "fixed"})"),
               own = with(R"({"bbox": [0.99, 1.01, 1.0, 1.1]})");
    CHECK((box(automatic)[0] > 0.999 && box(automatic)[3] < 1.01));
    CHECK(density(automatic, h, p) != exact);
    CHECK(box(fixed) == std::vector{0.95, 1.05, 0.75, 1.15});
    CHECK_THAT(density(fixed, h, p), WithinRel(exact, 1e-12));
    CHECK(box(own) == std::vector{0.99, 1.01, 1.0, 1.1});
    CHECK_THAT(density(own, h, p), WithinRel(exact, 1e-12));
    CHECK(box(with(R"({"tolerance": 1e-9, "metric": "D"})"))[3] > 1.1);
    CHECK(box(with(R"({"tolerance": 1e-9, "metric": "H"})"))[3] < 1.001);  // h is an input, and so exact

    const auto off = with(R"({"mode": "off"})");
    CHECK(report(*off, HmassP_INPUTS)["critical_patch"].is_null());
    CHECK_THAT(density(off, 2.0875e6, 22.0641e6), WithinRel(density(automatic, 2.0875e6, 22.0641e6), 1e-2));

    const auto other = with(R"({"mode": "fixed", "source": "HEOS"})"), heos = state_of("HEOS", "Water");
    CHECK_THAT(density(other, h, p), WithinRel(density(heos, h, p), 1e-12));
    CHECK_THAT(other->cpmass(), WithinRel(heos->cpmass(), 1e-9));
    CHECK_THAT(density(other, 3e6, 1e6), WithinRel(density(automatic, 3e6, 1e6), 1e-14));

    // IF97 ends at 100 MPa, and the tables answer the rest of this box.
    const auto wide =
        state_of("SVDSBTL&HEOS", "Water",
                 R"({"tolerance": 1e-3, "critical_patch": {"source": "IF97", "bbox": [0.9, 1.1, 1, 9]}})");
    CHECK_THAT(density(wide, h, p), WithinRel(exact, 1e-12));
    CHECK_THAT(density(wide, h, 150e6), WithinRel(density(heos, h, 150e6), 1e-3));
}

TEST_CASE("Tables are built when first needed, or all at once", "[svdsbtl][options]") {
    const FreshCache cache("lazy");
    const std::string small = R"({"tolerance": 1e-3, "pmax": 1e6, "Tmax": 600)";
    SVDSBTLBackend table(make_source("IF97", "Water"), small + "}");
    CHECK(table.registered_input_pairs().empty());
    table.update(PSmolar_INPUTS, 1e5, 140);
    CHECK(table.registered_input_pairs() == std::vector{PSmass_INPUTS});
    CHECK(report(table, PSmass_INPUTS)["groups"].keys() == std::vector<std::string>{"state"});
    const double viscosity = table.viscosity();
    CHECK(report(table, PSmass_INPUTS)["groups"].keys() == std::vector<std::string>{"state", "transport"});
    CHECK(mentions(error_of([&] { (void)table.table_report(PQ_INPUTS); }), "no table of its own"));

    const SVDSBTLBackend all(make_source("IF97", "Water"), small + R"(, "prebuild": true})");
    CHECK(table.registered_input_pairs().size() == 10);  // the two states share their tables
    CHECK(report(all, HmassSmass_INPUTS)["groups"].size() == 4);

    SVDSBTLBackend without(make_source("IF97", "Water"), small + R"(, "properties": {"transport": "off"}})");
    without.update(PSmolar_INPUTS, 1e5, 140);
    CHECK_THAT(without.viscosity(), WithinRel(viscosity, 5e-3));
    CHECK(report(without, PSmass_INPUTS)["groups"].size() == 1);
    const SVDSBTLBackend eager(make_source("IF97", "Water"), small + R"(, "properties": {"transport": "on"}})");
    CHECK(report(eager, PT_INPUTS)["groups"].contains("transport"));
    CHECK(mentions(error_of([] { state_of("SVDSBTL&HEOS", "D6", R"({"properties": {"transport": "on"}})"); }),
                   "no transport model"));
}

TEST_CASE("A table is the same for any number of sampling threads", "[svdsbtl][cache]") {
    const auto built_with = [](int threads) {
        const FreshCache cache("threads" + std::to_string(threads));
        set_config_int(SVDSBTL_SAMPLING_THREADS, threads);
        std::string bytes = bytes_of(fs::u8path(file_of(*state_of("SVDSBTL&HEOS", "R134a"))));
        set_config_int(SVDSBTL_SAMPLING_THREADS, 1);
        return bytes;
    };
    const std::string serial = built_with(1);
    CHECK(serial.size() > 100000);
    CHECK((built_with(3) == serial));
}

TEST_CASE("A warm cache spares the source, and a bad file is rebuilt", "[svdsbtl][cache]") {
    const FreshCache cache("warm");
    const auto counted = std::make_shared<AlteredSource>(make_source("IF97", "Water"));
    std::string file;
    const auto first_answer = [&] {
        FreshCache::forget_loaded_tables();
        counted->calls = 0;
        SVDSBTLBackend table(counted, R"({"tolerance": 1e-4})");
        table.update(HmassP_INPUTS, 3e6, 1e6);
        file = file_of(table);
        return table.rhomass();
    };
    fs::create_directories(cache.folder);
    const double cold = first_answer();
    CHECK(counted->calls > 1000);
    CHECK(first_answer() == cold);
    CHECK(counted->calls == 0);

    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(cache.folder)) names.push_back(entry.path().filename().u8string());
    std::sort(names.begin(), names.end());
    REQUIRE(names.size() == 3);
    CHECK((mentions(names[1], "Water.IF97.PQ_INPUTS.") && mentions(names[2], "Water.IF97.critpatch.")));

    const std::string good = bytes_of(fs::u8path(file));
    std::string flipped = good;
    flipped[good.size() / 2] ^= 4;
    for (const std::string& bad : {flipped, good.substr(0, good.size() - 1), bytes_of(cache.folder / names[1])}) {
        std::ofstream(fs::u8path(file), std::ios::binary) << bad;
        CHECK(first_answer() == cold);
        CHECK(counted->calls > 1000);
        CHECK((bytes_of(fs::u8path(file)) == good));
    }
}

TEST_CASE("A reference state needs no new table", "[svdsbtl][cache]") {
    const std::string before = file_of(*state_of("SVDSBTL&HEOS", "n-Propane"));
    set_reference_stateS("n-Propane", "ASHRAE");
    const auto table = state_of("SVDSBTL&HEOS", "n-Propane"), source = state_of("HEOS", "n-Propane");
    set_reference_stateS("n-Propane", "DEF");
    CHECK(file_of(*table) == before);
    table->update(QT_INPUTS, 0, 233.15);
    CHECK_THAT(table->hmass(), WithinAbs(0, 1e-3));
    CHECK_THAT(density(table, 5e5, 1e6), WithinRel(density(source, 5e5, 1e6), 1e-6));
    CHECK_THAT(table->smass(), WithinAbs(source->smass(), 1e-6 * 188.6));
}
