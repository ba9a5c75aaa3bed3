// Whatever makes a table leave more to its source than it should is an error or one warning.
#include <fstream>

#include "Support/Warnings.h"
#include "Tables.h"

namespace fs = std::filesystem;

namespace {

const char* const steam_only = R"({"tolerance": 1e-4, "pmin": 1e4, "pmax": 1e6, "Tmin": 500, "Tmax": 1000})";

std::shared_ptr<AlteredSource> users_water() { return std::make_shared<AlteredSource>(make_source("IF97", "Water")); }

sbtl::Border isotherm(double T) {
    return {sbtl::Border::Kind::owned_by_colder, 0, 1e8, [T](double) { return T; }};
}

bool is_saved(const AbstractState& table, const char* group) {
    return fs::exists(fs::u8path(report(table, HmassP_INPUTS)["groups"][group]["file"].as_string()));
}

double source_share(const AbstractState& table, const char* group, const char* output) {
    return report(table, HmassP_INPUTS)["groups"][group]["source_share"][output].as_number();
}

void check_against_if97(AbstractState& table) {
    const auto truth = state_of("IF97", "Water");
    for (int T = 510; T < 1000; T += 60) {
        truth->update(PT_INPUTS, 1e5, T);
        table.update(HmassP_INPUTS, truth->hmass(), 1e5);
        CHECK_THAT(table.T(), WithinRel(truth->T(), 1e-4));
        CHECK_THAT(table.cpmass(), WithinRel(truth->cpmass(), 1e-3));
    }
}

int count_in(const std::string& text, const std::string& part) {
    int count = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
    return count;
}

}  // namespace

TEST_CASE("A group whose regions are not those of the cached atlas warns, and is not saved", "[fallback]") {
    const FreshCache cache("other-regions");
    const auto source = users_water();
    SVDSBTLBackend(source, steam_only).update(HmassP_INPUTS, 3e6, 1e5);
    // The source has been probed, so this stands for a processor whose rounding finds one more edge.
    source->extra_borders = {isotherm(700)};
    FreshCache::forget_loaded_tables();
    detail::take_warning();
    SVDSBTLBackend degraded(source, steam_only);
    check_against_if97(degraded);
    CHECK(count_in(detail::take_warning(), "finds other regions") == 1);
    CHECK(source_share(degraded, "derivatives", "cp") == 1);
    CHECK((is_saved(degraded, "state") && !is_saved(degraded, "derivatives")));

    source->extra_borders.clear();
    FreshCache::forget_loaded_tables();
    SVDSBTLBackend whole(source, steam_only);
    check_against_if97(whole);
    CHECK(detail::take_warning().empty());
    CHECK((is_saved(whole, "derivatives") && source_share(whole, "derivatives", "cp") < 1e-3));
}

TEST_CASE("An atlas with too many curves warns, reports the area, and is not saved", "[fallback]") {
    const FreshCache cache("many-curves");
    const auto source = users_water();
    for (int T = 550; T < 1000; T += 50) source->extra_borders.push_back(isotherm(T));
    detail::take_warning();
    SVDSBTLBackend table(source, steam_only);
    check_against_if97(table);
    CHECK(count_in(detail::take_warning(), "more than 8 curves") == 1);
    // Seven of the ten bands fit, and h is nearly linear in T.
    CHECK_THAT(source_share(table, "state", "T"), WithinAbs(0.3, 0.03));
    CHECK((!is_saved(table, "state") && !is_saved(table, "derivatives")));
    for (const auto& file : fs::directory_iterator(cache.folder)) CHECK(mentions(file.path().string(), "PQ_INPUTS"));
}

TEST_CASE("The report's share of the source includes the patch", "[fallback]") {
    const auto share_with = [](const std::string& patch) {
        const std::string range = R"({"tolerance": 1e-4, "pmin": 23e6, "pmax": 25e6, "Tmin": 665, "Tmax": 675,)";
        return source_share(*state_of("SVDSBTL&IF97", "Water", range + R"("critical_patch": )" + patch + "}"), "state",
                            "T");
    };
    CHECK(share_with("{}") < 1e-3);
    CHECK(share_with(R"({"bbox": [1.02, 1.05, 1.03, 1.14]})") > 0.85);
}

TEST_CASE("A cache file that is refused gives one warning, with the reason", "[fallback]") {
    const FreshCache cache("refused");
    const auto open = [] { return state_of("SVDSBTL&IF97", "Water", steam_only); };
    const std::string file = report(*open(), HmassP_INPUTS)["groups"]["state"]["file"].as_string();
    fs::resize_file(fs::u8path(file), 100);
    detail::take_warning();
    for (const int warnings : {1, 0}) {
        FreshCache::forget_loaded_tables();
        check_against_if97(*open());
        const std::string warned = detail::take_warning();
        CHECK(count_in(warned, "is being built again") == warnings);
        CHECK(count_in(warned, "cut short") == warnings);
    }
}

TEST_CASE("A patch source whose reference state cannot be matched is an error", "[fallback]") {
    struct OnlyDense : AlteredSource {
        using AlteredSource::AlteredSource;
        sbtl::Status flash(sbtl::Pair pair, double a, double b, sbtl::Phase phase, sbtl::State& state,
                           std::string* why) const override {
            if (pair == sbtl::Pair::PT && a < 1e6) return sbtl::refuse(sbtl::Status::out_of_range, why, "Too thin.");
            return AlteredSource::flash(pair, a, b, phase, state, why);
        }
    };
    SVDSBTLBackend table(std::make_shared<OnlyDense>(make_source("IF97", "Water")),
                         R"({"tolerance": 1e-3, "pmin": 2e7, "critical_patch": {"source": "HEOS", "mode": "fixed"}})");
    const std::string error = error_of([&] { table.update(HmassP_INPUTS, 2.1e6, 23e6); });
    CHECK((mentions(error, "critical_patch.source") && mentions(error, "Too thin.")));
}

TEST_CASE("Anything that a source throws reaches the caller, from any thread, and leaves no damage", "[fallback]") {
    const FreshCache cache("throwing");
    const std::string before = get_config_as_json_string();
    set_config_as_json_string(R"({"SVDSBTL_SAMPLING_THREADS": 3, "SVDSBTL_BATCH_THREADS": 3})");
    const auto source = users_water();
    SVDSBTLBackend table(source, steam_only);
    table.update(HmassP_INPUTS, 3e6, 1e5);

    const auto throw_after = [&](long calls) {
        source->calls = 0;
        source->on_call = [&made = source->calls, calls] {
            if (made > calls) throw 42;
        };
    };
    std::vector<double> h(20000, 4e6), p(h.size(), 5e6), T(h.size());  // beyond the table
    std::vector<int> status(h.size());
    const auto batch = [&] {
        table.fast_evaluate(HmassP_INPUTS, h.data(), p.data(), h.size(), {{iT}}, T.data(), T.size(), status.data(),
                            status.size());
    };
    throw_after(100);
    CHECK_THROWS_AS(table.cpmass(), int);
    throw_after(5000);
    CHECK_THROWS_AS(batch(), int);

    source->on_call = nullptr;
    check_against_if97(table);
    batch();
    CHECK(std::count(status.begin(), status.end(), 0) == 20000);
    CHECK((T.front() == T.back() && is_saved(table, "derivatives")));
    set_config_as_json_string(before);
}

TEST_CASE("Fills the cache that lookup_alone reads", "[.fill]") {
    const auto table = state_of("SVDSBTL&IF97", "Water", R"({"pmin": 1e3, "pmax": 5e6, "Tmax": 800})");
    table->update(PT_INPUTS, 3e6, 500);
    CHECK(table->cpmass() > 0);
}
