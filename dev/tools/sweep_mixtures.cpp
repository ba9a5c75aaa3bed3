// Round trips of mixtures through every pair of inputs. Exits with 1 on any failure or false root.
//
//     sweep_mixtures predefined ROUNDS [SAMPLE_FILE]
//     sweep_mixtures random ROUNDS COUNT SEED [SAMPLE_FILE]
//
// A round is eight states of a mixture. A flash takes longer with more components, so a predefined mixture of n gets
// 4/n^2 of the rounds. The random mixtures have two to ten components, and get all of them. SAMPLE_FILE gets one flash
// in 50, as lines of JSON for judge_mixtures.py.
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "Support/Hash.h"
#include "Tests/Sources/Helmholtz/Mixtures/Sweep.h"

using namespace mixture_checks;

namespace {

std::string json_of(const std::vector<double>& numbers) {
    std::string list;
    for (const double number : numbers) list += text("{}{}", list.empty() ? "" : ", ", number);
    return "[" + list + "]";
}

std::string json_of(const MixtureSource& source, const Target& inputs, Basis basis, const Equilibrium& answer) {
    const CoolProp::sbtl::State& state = answer.state;
    const auto phase = [](double moles, const Point& point, const std::vector<double>& x) {
        return text(R"({{"moles": {}, "rho": {}, "x": {}}})", moles, point.rho, json_of(x));
    };
    const std::string phases = state.two_phase() ? phase(1 - state.Q, state.saturation.liquid, answer.x) + ", " +
                                                       phase(state.Q, state.saturation.vapour, answer.y)
                                                 : phase(1, state.point, source.mole_fractions());
    const auto key = [&](Var var) { return var == Var::Q && basis == Basis::mass ? "Qmass" : symbol_of(var); };
    return text(R"({{"fluids": "{}", "z": {}, "inputs": {{"{}": {}, "{}": {}}}, "T": {}, "p": {}, "phases": [{}]}})",
                source.model()->name(), json_of(source.mole_fractions()), key(inputs.x), inputs.x_value, key(inputs.y),
                inputs.y_value, state.point.T, state.point.p, phases);
}

int sweep_predefined(int rounds, Tally& tally) {
    int count = 0;
    for (const std::string& name : CoolProp::detail::predefined_mixture_names()) {
        std::unique_ptr<MixtureSource> source;
        try {
            source = mixture_named(name);
        } catch (const CoolProp::ValueError& error) {
            std::fprintf(stderr, "%s is left out: %s\n", name.c_str(), error.what());
            continue;
        }
        const auto size = static_cast<int>(source->mole_fractions().size());
        Sweep(*source, CoolProp::detail::hash_of(name) + rounds, tally).run(std::max(4 * rounds / (size * size), 1));
        ++count;
    }
    return count;
}

int sweep_random(int rounds, int count, std::uint64_t seed, Tally& tally) {
    constexpr std::size_t sizes[] = {2, 3, 2, 4, 2, 5, 3, 6, 2, 7, 3, 8, 2, 9, 4, 10};
    Random random(seed);
    for (int k = 0; k < count; ++k) {
        const std::unique_ptr<MixtureSource> source = random_mixture(random, sizes[k % std::size(sizes)]);
        Sweep(*source, random.bits(), tally).run(rounds);
    }
    return count;
}

}  // namespace

int main(int argc, char** argv) {
    const std::string kind = argc > 1 ? argv[1] : "";
    const int needed = kind == "random" ? 5 : 3;
    const auto number = [&](int k) {
        return static_cast<int>(std::clamp(std::strtol(argv[k], nullptr, 10), 0L, 1000000L));
    };
    if ((kind != "random" && kind != "predefined") || argc < needed || argc > needed + 1 || number(2) == 0) {
        std::fputs(
            "Usage: sweep_mixtures predefined ROUNDS [SAMPLE_FILE]\n"
            "       sweep_mixtures random ROUNDS COUNT SEED [SAMPLE_FILE]\n",
            stderr);
        return 2;
    }
    Tally tally;
    std::ofstream sample;
    if (argc > needed) {
        sample.open(argv[needed]);
        if (!sample) {
            std::fprintf(stderr, "%s cannot be written.\n", argv[needed]);
            return 2;
        }
        tally.record = [&, random = Random(1)](const auto&... flash) mutable {
            if (random.bits() % 50 == 0) sample << json_of(flash...) << '\n';
        };
    }
    const int mixtures =
        kind == "random" ? sweep_random(number(2), number(3), number(4), tally) : sweep_predefined(number(2), tally);

    for (const std::string& fault : tally.faults) std::puts(fault.c_str());
    std::printf("%d mixtures, %ld states (%ld of two phases), %ld flashes: %zu faults\n", mixtures, tally.states,
                tally.two_phase, tally.flashes, tally.faults.size());
    std::printf("largest residual %.2g; %ld dense searches; %ld more states refused with a third phase shown\n",
                tally.worst_residual, tally.dense_searches, tally.three_phase);
    std::printf("%ld times the denser of two roots on an isotherm\n", tally.denser_roots);
    std::printf("another stable root:");
    for (const auto& [pair, count] : tally.other_roots) std::printf(" %s %ld", pair.c_str(), count);
    std::printf("\nmean and longest time, in ms:");
    for (int index = 0; index < CoolProp::sbtl::pair_count; ++index) {
        const Times& times = tally.times[index];
        std::printf(" %s %.2f %.0f", pair_name(static_cast<Pair>(index)).c_str(),
                    1e3 * times.total / static_cast<double>(std::max(times.count, 1L)), 1e3 * times.longest);
    }
    std::puts("");
    return tally.faults.empty() ? 0 : 1;
}
