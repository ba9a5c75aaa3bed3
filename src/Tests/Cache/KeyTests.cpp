// No table is ever used for another source, or by other code, than the one that made it.
#include "Cache/SourceCache.h"
#include "CoolProp/Backends/Tabular/TabularBackend.h"
#include "Support/Version.h"
#include "Tables.h"

namespace fs = std::filesystem;
using sbtl::detail::SourceCache;

namespace {

const char* const small = R"({"tolerance": 1e-4, "pmin": 1e5, "pmax": 1e7, "Tmax": 700})";

/// IF97 under one name and fingerprint, whatever is done to its viscosity.
std::shared_ptr<AlteredSource> users_water(std::function<double(const sbtl::Point&)> factor,
                                           std::uint64_t fingerprint = 0) {
    auto source = std::make_shared<AlteredSource>(make_source("IF97", "Water"));
    source->own_constants().fingerprint = fingerprint;
    source->viscosity_factor = std::move(factor);
    return source;
}

std::string key_of(std::shared_ptr<const sbtl::Source> source) {
    return SourceCache(std::move(source), {}).file("part", "", "").key;
}

double viscosity_at(AbstractState&& state, double p, double T) {
    state.update(PT_INPUTS, p, T);
    return state.viscosity();
}

}  // namespace

TEST_CASE("Two user sources that differ never share a table", "[cache]") {
    const FreshCache cache("users");
    const std::uint64_t fingerprint = GENERATE(0, 7);
    const double plain = viscosity_at(std::move(*state_of("IF97", "Water")), 1e6, 600);
    for (const double factor : {1.0, 1.5, 1.0}) {
        const auto source = users_water([factor](const sbtl::Point&) { return factor; }, fingerprint);
        CHECK_THAT(viscosity_at(SVDSBTLBackend(source, small), 1e6, 600), WithinRel(factor * plain, 5e-4));
    }
}

TEST_CASE("Nor do their grids", "[cache]") {
    const std::string before = get_config_as_json_string();
    set_config_as_json_string(R"({"TABULAR_NX": 40, "TABULAR_NY": 40})");
    const double plain = viscosity_at(std::move(*state_of("IF97", "Water")), 1e6, 600);
    for (const double factor : {1.0, 1.5}) {
        const auto source = users_water([factor](const sbtl::Point&) { return factor; });
        CHECK_THAT(viscosity_at(TabularBackend(source, GridMethod::bicubic), 1e6, 600),
                   WithinRel(factor * plain, 1e-2));
    }
    set_config_as_json_string(before);
}

TEST_CASE("A small or a local difference changes a user source's key", "[cache]") {
    const std::string plain = key_of(users_water(nullptr));
    CHECK(key_of(users_water(nullptr)) == plain);
    CHECK(key_of(users_water(nullptr, 1)) != plain);
    CHECK(key_of(users_water([](const sbtl::Point&) { return 1 + 1e-9; })) != plain);

    const auto within = [](double T_low, double T_high, double p_low, double p_high) {
        return key_of(users_water([=](const sbtl::Point& x) {
            return x.T > T_low && x.T < T_high && x.p > p_low && x.p < p_high ? 1 + 1e-6 : 1;
        }));
    };
    Random random(1);
    for (int n = 0; n < 4; ++n) {
        const double T = random.uniform(280, 1000), p = random.log_uniform(1e3, 5e7);
        CAPTURE(T, p);
        CHECK(within(T, 1.002 * T, 0, 1e9) != plain);
        CHECK(within(0, 1e4, p, 1.02 * p) != plain);
        CHECK(within(T, 1.06 * T, p, 1.5 * p) != plain);
    }
    CHECK(within(647.096, 647.1, 22e6, 22.1e6) != plain);

    const auto narrower = users_water(nullptr);
    narrower->own_constants().T_max -= 1;
    CHECK(key_of(narrower) != plain);
}

TEST_CASE("An equal user source loads the saved table, and calls its own object", "[cache]") {
    const FreshCache cache("equal");
    const auto first = users_water(nullptr), second = users_water(nullptr);
    SVDSBTLBackend one(first, small), other(second, small);
    one.update(PT_INPUTS, 1e6, 600);
    const fs::path file = fs::u8path(report(one, PT_INPUTS)["groups"]["state"]["file"].as_string());
    const auto long_ago = fs::last_write_time(file) - std::chrono::hours(1);
    fs::last_write_time(file, long_ago);
    other.update(PT_INPUTS, 1e6, 600);
    CHECK(other.rhomass() == one.rhomass());
    CHECK((fs::last_write_time(file) == long_ago));

    first->calls = second->calls = 0;
    other.update(PT_INPUTS, 1e6, 900);  // beyond the table
    CHECK(first->calls == 0);
    CHECK(second->calls > 0);
}

TEST_CASE("A built-in source is not probed, and every key ends in the code digest", "[cache]") {
    const std::string ending = std::string("|code ") + detail::code_digest + "|format 1";
    for (const std::string& key : {key_of(make_source("HEOS", "Argon")), key_of(users_water(nullptr))}) {
        CHECK(key.substr(key.size() - ending.size()) == ending);
        CHECK(mentions(key, "probes") == mentions(key, "Water"));
    }
}
