// What solvers ask of a table, one row of Web/reference/speed.md at a time. workloads.py runs this.
//
//     bench_workloads [OPTION...] [ROW...]      every row, if none is named
//
//     --list            the rows' names and titles
//     --fluid NAME      CO2 by default. The ranges below are CO2's, and scale with the critical point
//     --backend NAME    SVDSBTL&HEOS by default. The steam rows are always Water on SVDSBTL&IF97
//     --options JSON    the table's options
//     --count N         states in a pass; 100000 by default
//     --call N          states in each call of a batch; all by default
//     --seconds S       how long to repeat each row; 0.3 by default. With 0 there is one pass
//
// States are shuffled: 8 to 20 MPa and 310 to 710 K, or saturated at 1 to 7 MPa. Each line of the output has a row's
// name, the least processor time of a pass in nanoseconds a state, and the share of the states that asked the source.
// Every timed pass runs inside the function measured_pass, so that this counts the instructions of each row:
//
//     valgrind --tool=callgrind --toggle-collect=measured_pass --dump-after=measured_pass bench_workloads --seconds 0
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>
#include <map>
#include <memory>

#include "CoolProp/AbstractState.h"
#include "Support/Random.h"
#include "Support/Text/Text.h"

using namespace CoolProp;
using detail::text;

extern "C" [[gnu::noinline]] void measured_pass(const std::function<void()>& pass) {
    pass();
    asm volatile("" ::: "memory");  // or the call above becomes a jump, and leaves this function early
}

namespace {

enum class States {
    supercritical,
    saturated,  ///< Q uniform from 0 to 1
    bubble,     ///< Q = 0
    steam,      ///< p log-uniform and h uniform over all of IF97
    supercritical_steam,
    wet_steam
};

/// Reads a state that has been updated.
using Getters = double (*)(AbstractState&);

struct Row {
    const char *name, *title;
    States states;
    input_pairs pair;
    std::vector<BatchOutput> outputs;  ///< of a batch
    Getters getters = nullptr;         ///< or else of one state at a time
};

double cell_getters(AbstractState& x) {
    return x.p() + x.T() + x.smass() + x.cpmass() + x.cvmass() + x.speed_sound() +
           x.first_partial_deriv(iP, iDmass, iUmass) + x.first_partial_deriv(iP, iUmass, iDmass) +
           x.first_partial_deriv(iT, iDmass, iUmass) + x.first_partial_deriv(iT, iUmass, iDmass);
}

std::vector<Row> all_rows() {
    const std::vector<BatchOutput> steam{{iT}, {iDmass}, {iSmass}, {iUmass}};
    const std::vector<BatchOutput> cell{{iP},
                                        {iT},
                                        {iSmass},
                                        {iCpmass},
                                        {iCvmass},
                                        {ispeed_sound},
                                        {iP, iDmass, iUmass},
                                        {iP, iUmass, iDmass},
                                        {iT, iDmass, iUmass},
                                        {iT, iUmass, iDmass}};
    const std::vector<BatchOutput> wet_cell{{iP},
                                            {iT},
                                            {iQ},
                                            {ispeed_sound_equilibrium},
                                            {iP, iDmass, iUmass, true},
                                            {iP, iUmass, iDmass, true},
                                            {iT, iDmass, iUmass, true},
                                            {iT, iUmass, iDmass, true}};
    const std::vector<BatchOutput> exchanger{{iT}, {iDmass}, {iCpmass}, {iviscosity}, {iconductivity}, {iPrandtl}};
    const std::vector<BatchOutput> bubble{{iT},         {iHmass},        {iDmass},          {iCpmass},
                                          {iviscosity}, {iconductivity}, {isurface_tension}};
    const Getters T_and_rho = [](AbstractState& x) { return x.T() + x.rhomass(); };
    const Getters T_and_h = [](AbstractState& x) { return x.T() + x.hmass(); };
    const Getters p_and_h = [](AbstractState& x) { return x.p() + x.hmass(); };
    using S = States;
    // clang-format off
    return {
        {"steam", "T, rho, s and u from (h, p), over the whole range", S::steam, HmassP_INPUTS, steam},
        {"steam-supercritical", "The same, supercritical", S::supercritical_steam, HmassP_INPUTS, steam},
        {"steam-dome", "The same, in the dome", S::wet_steam, HmassP_INPUTS, steam},
        {"steam-update", "`update` from (h, p), then T and rho", S::steam, HmassP_INPUTS, {}, T_and_rho},
        {"cell-update", "A flow solver's cell, by `update` and getters", S::supercritical, DmassUmass_INPUTS, {}, cell_getters},
        {"cell", "The same in a batch", S::supercritical, DmassUmass_INPUTS, cell},
        {"exchanger", "A heat exchanger's batch", S::supercritical, HmassP_INPUTS, exchanger},
        {"pq", "T and h from (p, Q)", S::saturated, PQ_INPUTS, {{iT}, {iHmass}}},
        {"qt", "p and h from (Q, T)", S::saturated, QT_INPUTS, {{iP}, {iHmass}}},
        {"pq-update", "`update` from (p, Q), then T and h", S::saturated, PQ_INPUTS, {}, T_and_h},
        {"qt-update", "`update` from (Q, T), then p and h", S::saturated, QT_INPUTS, {}, p_and_h},
        {"bubble", "The saturated liquid, with transport", S::bubble, PQ_INPUTS, bubble},
        {"wet-cell", "A cell in the dome, with derivatives in equilibrium", S::saturated, DmassUmass_INPUTS, wet_cell},
        {"dp", "T and h from (rho, p)", S::supercritical, DmassP_INPUTS, {{iT}, {iHmass}}},
        {"pu", "T and rho from (p, u)", S::supercritical, PUmass_INPUTS, {{iT}, {iDmass}}},
        {"dh", "T and p from (rho, h)", S::supercritical, DmassHmass_INPUTS, {{iT}, {iP}}},
        {"ds", "T and p from (rho, s)", S::supercritical, DmassSmass_INPUTS, {{iT}, {iP}}},
        {"fundamental", "The fundamental derivative from (h, p)", S::supercritical, HmassP_INPUTS,
         {{ifundamental_derivative_of_gas_dynamics}}},
        {"pt", "h and rho from (p, T)", S::supercritical, PT_INPUTS, {{iHmass}, {iDmass}}},
        {"hp", "T and rho from (h, p)", S::supercritical, HmassP_INPUTS, {{iT}, {iDmass}}},
        {"du", "T and p from (rho, u)", S::supercritical, DmassUmass_INPUTS, {{iT}, {iP}}},
    };
    // clang-format on
}

struct Inputs {
    std::vector<double> first, second;
};

/// The pair from which states of this kind are drawn, and one draw. It may lie outside the fluid's range.
input_pairs draw(States kind, const AbstractState& fluid, detail::Random& random, double& first, double& second) {
    // Of CO2.
    constexpr double p_critical = 7.3773e6, T_critical = 304.1282;
    const double p_scale = fluid.p_critical() / p_critical, T_scale = fluid.T_critical() / T_critical;
    switch (kind) {
        case States::supercritical:
            first = p_scale * random.uniform(8e6, 20e6);
            second = random.uniform(310 * T_scale, std::min(710 * T_scale, fluid.Tmax()));
            return PT_INPUTS;
        case States::saturated:
        case States::bubble:
            first = p_scale * random.uniform(1e6, 7e6);
            second = kind == States::bubble ? 0 : random.uniform(0, 1);
            return PQ_INPUTS;
        case States::steam:
            first = random.uniform(0, 7.4e6);
            second = random.log_uniform(fluid.p_triple(), fluid.pmax());
            return HmassP_INPUTS;
        case States::supercritical_steam:
            first = random.uniform(2.5e6, 4e6);
            second = random.uniform(22.5e6, 50e6);
            return HmassP_INPUTS;
        default:
            first = random.log_uniform(fluid.p_triple(), fluid.p_critical());
            second = random.uniform(0, 1);
            return PQ_INPUTS;
    }
}

Inputs inputs_of(const Row& row, const AbstractState& state, std::size_t count) {
    parameters keys[2];
    split_input_pair(row.pair, keys[0], keys[1]);
    detail::Random random(1);
    Inputs inputs;
    // Most rows need one round. Of the draws for all of IF97, some lie beyond its range.
    constexpr int max_rounds = 20;
    for (int round = 0; inputs.first.size() < count; ++round) {
        if (round == max_rounds) throw ValueError(text("{} has too few states for {}", state.name(), row.name));
        std::vector<double> first(count), second(count), found(2 * count);
        std::vector<int> status(count);
        input_pairs drawn = INPUT_PAIR_INVALID;
        for (std::size_t k = 0; k < count; ++k) drawn = draw(row.states, state, random, first[k], second[k]);
        state.fast_evaluate(drawn, first.data(), second.data(), count, keys, 2, found.data(), found.size(),
                            status.data(), count);
        for (std::size_t k = 0; k < count && inputs.first.size() < count; ++k) {
            if (status[k] != 0) continue;
            inputs.first.push_back(found[2 * k]);
            inputs.second.push_back(found[2 * k + 1]);
        }
    }
    return inputs;
}

using Settings = std::map<std::string, std::string>;

void measure(const Row& row, const Settings& settings) {
    const bool steam = row.states >= States::steam;
    const std::string &options = settings.at("--options"), backend = steam ? "SVDSBTL&IF97" : settings.at("--backend");
    const std::unique_ptr<AbstractState> state(
        AbstractState::factory(backend, steam ? "Water" : settings.at("--fluid"), options));
    const std::size_t count = std::max(1UL, std::stoul(settings.at("--count"))), width = row.outputs.size();
    const std::size_t call = settings.at("--call").empty() ? count : std::max(1UL, std::stoul(settings.at("--call")));
    const Inputs inputs = inputs_of(row, *state, count);
    std::vector<double> out(count * std::max<std::size_t>(width, 1));
    std::vector<int> status(count);

    const auto in_batches = [&] {
        for (std::size_t k = 0; k < count; k += call) {
            const std::size_t length = std::min(call, count - k);
            state->fast_evaluate(row.pair, &inputs.first[k], &inputs.second[k], length, row.outputs, &out[k * width],
                                 length * width, &status[k], length);
        }
    };
    const auto singly = [&] {
        for (std::size_t k = 0; k < count; ++k) {
            state->update(row.pair, inputs.first[k], inputs.second[k]);
            out[k] = row.getters(*state);
        }
    };
    const auto pass = row.getters != nullptr ? std::function<void()>(singly) : in_batches;

    const std::uint64_t lookups_before = state->source_lookups();
    pass();  // loads the tables
    const auto asked = static_cast<double>(state->source_lookups() - lookups_before);
    if (std::any_of(status.begin(), status.end(), [](int one) { return one != 0; }))
        throw ValueError(text("{}: some states of {} were not answered", state->name(), row.name));

    const auto now = [] { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; };
    double best = HUGE_VAL;
    for (const double end = now() + std::stod(settings.at("--seconds")); best == HUGE_VAL || now() < end;) {
        const double start = now();
        measured_pass(pass);
        best = std::min(best, now() - start);
    }
    const auto states = static_cast<double>(count);
    std::puts(text("{:<20} {:10.1f} {:10.5f}", row.name, 1e9 * best / states, asked / states).c_str());
}

void run(const std::vector<std::string>& words) {
    Settings settings{{"--fluid", "CO2"}, {"--backend", "SVDSBTL&HEOS"}, {"--options", ""}, {"--count", "100000"},
                      {"--call", ""},     {"--seconds", "0.3"}};
    const std::vector<Row> rows = all_rows();
    std::vector<Row> chosen;
    for (std::size_t k = 0; k < words.size(); ++k) {
        const std::string& word = words[k];
        const auto row = std::find_if(rows.begin(), rows.end(), [&](const Row& one) { return word == one.name; });
        if (row != rows.end()) {
            chosen.push_back(*row);
        } else if (settings.count(word) != 0 && k + 1 < words.size()) {
            settings[word] = words[++k];
        } else if (word == "--list") {
            for (const Row& one : rows) std::puts(text("{:<20} {}", one.name, one.title).c_str());
            return;
        } else {
            throw ValueError(text("\"{}\" is no row, and no option with its value. --list names the rows", word));
        }
    }
    for (const Row& row : chosen.empty() ? rows : chosen) measure(row, settings);
}

}  // namespace

int main(int argc, char** argv) try {
    run({argv + 1, argv + argc});
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "bench_workloads: %s\n", error.what());
    return 2;
}
