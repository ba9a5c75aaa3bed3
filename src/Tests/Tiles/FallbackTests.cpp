// Whatever makes a table leave more to its source than it should is an error or one warning.
#include <fstream>

#include "CoolProp/Backends/Tabular/TabularBackend.h"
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

TEST_CASE("The top of the dome keeps to the tightest tolerance, and to the source's phase", "[fallback]") {
    const auto [name, fluid, options] = GENERATE(table<const char*, const char*, const char*>(
        {{"IF97", "Water", R"({"tolerance": 1e-8, "pmin": 21.9e6, "pmax": 22.05e6, "Tmin": 646, "Tmax": 648})"},
         {"HEOS", "CO2", ""}}));
    const SVDSBTLBackend table(make_source(name, fluid), options);
    const double p_top = table.source().constants().p_sat_max;
    Random random(6);
    std::vector<sbtl::State> states(1500);
    for (sbtl::State& state : states) {
        const double depth = random.uniform() < 0.3 ? 0 : random.log_uniform(1e-8, 0.5);
        table.source().flash(sbtl::Pair::PQ, p_top * (1 - random.log_uniform(1e-7, 5e-3)),
                             random.uniform() < 0.5 ? depth : 1 - depth, sbtl::Phase::not_imposed, state, nullptr);
    }
    const sweep::Scope scope{sweep::state_group};
    for (const sweep::NamedPair& pair : {sweep::pairs[0], sweep::pairs[5]})
        CHECK_THAT(sweep::compare(table, pair, states, scope).faults(pair.name), Catch::Matchers::Equals(""));
    for (const sweep::NamedPair& pair : {sweep::other_pairs[0], sweep::other_pairs[1]})
        CHECK_THAT(sweep::compare(table, pair, states).faults(pair.name), Catch::Matchers::Equals(""));
}

TEST_CASE("source_lookups counts exactly the lookups that call the source", "[fallback]") {
    const auto source = users_water();
    const bool grid = GENERATE(false, true);
    const std::string before = get_config_as_json_string();
    set_config_as_json_string(R"({"TABULAR_NX": 60, "TABULAR_NY": 60})");
    const StatePointer table = grid ? StatePointer(new TabularBackend(source, GridMethod::bicubic))
                                    : StatePointer(new SVDSBTLBackend(source, R"({"tolerance": 1e-3, "pmax": 5e7})"));
    set_config_as_json_string(before);
    const auto states = sweep::demanding_states(*source, 400);
    std::vector<sweep::NamedPair> pairs(sweep::other_pairs.begin(), sweep::other_pairs.end());
    pairs.insert(pairs.end(), {sweep::pairs[0], sweep::pairs[4]});
    const std::vector<BatchOutput> outputs{{iDmass}, {iCpmass}, {iviscosity}, {isurface_tension}};
    int wrong = 0, counted = 0, total = 0;
    for (const bool warm : {false, true}) {
        for (const sweep::NamedPair& pair : pairs) {
            for (const sbtl::State& state : states) {
                const double first = state[vars_of(pair.pair).first], second = state[vars_of(pair.pair).second];
                const auto singly = [&] {
                    error_of([&] {
                        table->update(pair.key, first, second);
                        for (const BatchOutput& output : outputs) table->keyed_output(output.of);
                    });
                };
                const auto in_batch = [&] {
                    std::array<double, 4> out{};
                    int status = 0;
                    table->fast_evaluate(pair.key, &first, &second, 1, outputs, out.data(), out.size(), &status, 1);
                };
                for (const auto& look_up : std::initializer_list<std::function<void()>>{singly, in_batch}) {
                    const std::uint64_t count = table->source_lookups();
                    source->calls = 0;
                    look_up();
                    if (!warm) continue;
                    wrong += table->source_lookups() - count != (source->calls > 0 ? 1U : 0U) ? 1 : 0;
                    counted += source->calls > 0 ? 1 : 0;
                    ++total;
                }
            }
        }
    }
    CHECK(wrong == 0);
    CHECK((counted > 100 && total - counted > 100));
    CHECK(table->clone()->source_lookups() == 0);
}

TEST_CASE("Building a table is no lookup, and every lookup of a bare source is one", "[fallback]") {
    const FreshCache cache("counting");
    const auto table = state_of("SVDSBTL&IF97", "Water", steam_only), bare = state_of("IF97", "Water");
    const std::vector<double> h(9000, 3.1e6), p(h.size(), 2e5);
    std::vector<double> out(h.size());
    std::vector<int> status(h.size());
    for (AbstractState* state : {table.get(), bare.get()}) {
        state->update(HmassP_INPUTS, h[0], p[0]);
        state->cpmass();
        state->fast_evaluate(HmassP_INPUTS, h.data(), p.data(), h.size(), {{iT}}, out.data(), out.size(), status.data(),
                             status.size());
    }
    CHECK(table->source_lookups() == 0);
    CHECK(bare->source_lookups() == 9001);
    table->PIP();
    CHECK(table->source_lookups() == 1);
}

TEST_CASE("Fills the cache that lookup_alone reads", "[.fill]") {
    const auto table = state_of("SVDSBTL&IF97", "Water", R"({"pmin": 1e3, "pmax": 5e6, "Tmax": 800})");
    table->update(PT_INPUTS, 3e6, 500);
    CHECK(table->cpmass() > 0);
}
