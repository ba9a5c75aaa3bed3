// The option "consistent": every pair inverts one surface.
#include "Tables.h"

namespace {

constexpr parameters keys[] = {iT, iP, iDmass, iHmass, iSmass, iUmass, iQ};  // in the order of Var
constexpr std::size_t width = std::size(keys);

/// A row of `keys` for each state.
using Rows = std::vector<double>;

/// The states that `pair` gives from its inputs in these rows.
Rows solved(AbstractState& table, const sweep::NamedPair& pair, const Rows& given, bool in_batch) {
    const std::size_t count = given.size() / width;
    std::vector<double> first(count), second(count);
    for (std::size_t k = 0; k < count; ++k) {
        first[k] = given[k * width + static_cast<int>(vars_of(pair.pair).first)];
        second[k] = given[k * width + static_cast<int>(vars_of(pair.pair).second)];
    }
    Rows found(given.size());
    if (in_batch) {
        std::vector<int> status(count);
        table.fast_evaluate(pair.key, first.data(), second.data(), count, keys, width, found.data(), found.size(),
                            status.data(), count);
        CHECK(std::count(status.begin(), status.end(), 0) == static_cast<std::ptrdiff_t>(count));
    }
    for (std::size_t k = 0; k < count && !in_batch; ++k) {
        table.update(pair.key, first[k], second[k]);
        for (std::size_t column = 0; column < width; ++column)
            found[k * width + column] = table.keyed_output(keys[column]);
    }
    return found;
}

double worst_change_of_T(const Rows& before, const Rows& after) {
    double worst = 0;
    for (std::size_t k = 0; k < before.size(); k += width) {
        const double change = std::abs(after[k] / before[k] - 1);
        worst = change <= worst ? worst : change;  // which keeps a NaN
    }
    return worst;
}

}  // namespace

TEST_CASE("With the option, a state comes back from every tabulated pair to 1e-12", "[svdsbtl]") {
    const bool steam = GENERATE(true, false), wet = GENERATE(false, true);
    const auto open = [&](const char* options) {
        return steam ? state_of("SVDSBTL&IF97", "Water", options) : state_of("SVDSBTL&HEOS", "CO2", options);
    };
    const auto table = open(R"({"consistent": true})");
    Random random(11);
    Rows inputs;
    for (int k = 0; k < 5000; ++k) {
        // Steam's cold liquid is left out, since (rho, p) hardly fixes it.
        const double T = steam ? random.uniform(290, 1070) : random.uniform(230, 800);
        const double p =
            wet ? random.log_uniform(steam ? 1e4 : 6e5, steam ? 1.6e7 : 7.2e6) : random.log_uniform(5e3, 5e7);
        inputs.insert(inputs.end(), {T, p, 0, 0, 0, 0, random.uniform(0.01, 0.99)});
    }
    const sweep::NamedPair& start = sweep::pair_named(wet ? "PQ" : "PT");
    for (const bool in_batch : {true, false}) {
        const Rows states = solved(*table, start, inputs, in_batch);
        for (const sweep::NamedPair& pair : sweep::pairs) {
            if (pair.pair == sbtl::Pair::PT) continue;
            CAPTURE(steam, wet, in_batch, pair.name);
            const Rows again = solved(*table, pair, states, !in_batch);
            // (rho, T) keeps T as it is, so its test is the way back.
            CHECK(worst_change_of_T(
                      states, pair.pair == sbtl::Pair::DT ? solved(*table, sweep::pairs[0], again, in_batch) : again) <=
                  1e-12);
        }
    }

    if (wet) return;
    const auto plain = open("");
    const Rows states = solved(*plain, start, inputs, true);
    CHECK(worst_change_of_T(states, solved(*plain, sweep::pairs[0], states, true)) > 1e-8);
}

TEST_CASE("With the option, every pair is still within the limits", "[svdsbtl]") {
    const auto [backend, fluid] =
        GENERATE(table<const char*, const char*>({{"SVDSBTL&IF97", "Water"}, {"SVDSBTL&HEOS", "CO2"}}));
    const auto table = state_of(backend, fluid, R"({"consistent": true})");
    const auto states = sweep::states_to_sweep(table->source(), 1500, 12);
    std::string faults;
    for (const sweep::NamedPair& pair : sweep::pairs)
        faults += sweep::compare(*table, pair, states, {sweep::state_group}).faults(pair.name);
    sweep::compare_other_pairs(*table, states, faults, {sweep::state_group});
    CHECK_THAT(faults, Catch::Matchers::Equals(""));
}

TEST_CASE("The option shares all but the (rho, T) table, and refuses what has no one surface", "[svdsbtl]") {
    const auto plain = state_of("SVDSBTL&IF97", "Water"),
               consistent = state_of("SVDSBTL&IF97", "Water", R"({"consistent": true})");
    const auto file = [](const AbstractState& state, input_pairs pair) {
        return report(state, pair)["groups"]["state"]["file"].as_string();
    };
    CHECK(file(*plain, HmassP_INPUTS) == file(*consistent, HmassP_INPUTS));
    CHECK(file(*plain, DmassT_INPUTS) != file(*consistent, DmassT_INPUTS));
    CHECK(AbstractState::deserialize(consistent->serialize())->build_options_json() == R"({"consistent":true})");
    for (const char* options :
         {R"({"consistent": true, "grid": {}})", R"({"consistent": true, "critical_patch": {"source": "HEOS"}})"})
        CHECK_THROWS_WITH(state_of("SVDSBTL&IF97", "Water", options), Catch::Matchers::Contains("needs one surface"));
}
