// Looks up a million steam states in SVDSBTL&IF97, and checks every one against IF97 itself.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <memory>
#include <random>
#include <vector>

#include "CoolProp/AbstractState.h"

using namespace CoolProp;

namespace {

template <class Work>
double seconds_for(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

int main() {
    constexpr std::size_t count = 1000000, width = 4;
    const std::unique_ptr<AbstractState> table(AbstractState::factory("SVDSBTL&IF97", "Water"));
    const std::unique_ptr<AbstractState> exact(AbstractState::factory("IF97", "Water"));

    // From cold water through the dome to steam at about 1000 K, at 1 kPa to 100 MPa.
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> enthalpy(1e5, 3.7e6), decades(3, 8);
    std::vector<double> h(count), p(count), found(count * width), truth(count * width);
    std::generate(h.begin(), h.end(), [&] { return enthalpy(random); });
    std::generate(p.begin(), p.end(), [&] { return std::pow(10.0, decades(random)); });

    const parameters outputs[width] = {iT, iDmass, iSmass, iUmass};
    std::vector<int> status(count);
    const auto evaluate = [&](const AbstractState& state, std::vector<double>& out) {
        return seconds_for([&] {
            state.fast_evaluate(HmassP_INPUTS, h.data(), p.data(), count, outputs, width, out.data(), out.size(),
                                status.data(), count);
        });
    };
    const double first = seconds_for([&] { table->update(HmassP_INPUTS, 3e6, 1e6); });
    const double by_equations = evaluate(*exact, truth), by_table = evaluate(*table, found);
    const auto unanswered =
        std::count_if(status.begin(), status.end(), [](int code) { return code != fast_evaluate_ok; });

    const double R = exact->gas_constant() / exact->molar_mass();
    double worst[width] = {};
    for (std::size_t i = 0; i < found.size(); ++i) {
        const double scale[width] = {truth[i], truth[i], R, R * exact->T_critical()};
        const double error = std::abs(found[i] - truth[i]) / scale[i % width];
        if (!(error <= worst[i % width])) worst[i % width] = error;
    }

    std::printf("%zu steam states from (h, p), giving T, rho, s and u\n\n", count);
    std::printf("  first answer     %8.0f ms  (builds the table, or loads it from the cache)\n", 1e3 * first);
    std::printf("  SVDSBTL&IF97     %8.1f ns a state\n", 1e9 * by_table / count);
    std::printf("  IF97             %8.1f ns a state\n", 1e9 * by_equations / count);
    std::printf("  unanswered       %8td\n\n", unanswered);
    std::printf("Worst error against IF97; the tolerance is 1e-6\n\n");
    const char* const names[width] = {"T, relative", "rho, relative", "s / R", "u / (R Tc)"};
    for (std::size_t i = 0; i < width; ++i) std::printf("  %-16s %8.1e\n", names[i], worst[i]);
    return unanswered == 0 && std::all_of(worst, worst + width, [](double error) { return error <= 1e-6; }) ? 0 : 1;
}
