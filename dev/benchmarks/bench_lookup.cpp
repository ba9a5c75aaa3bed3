// The C++ side of speed.py: times lookups on the states in a file, and prints one JSON object.
//
//     bench_lookup lookup FILE     IF97 water from (h, p): a batch, and single updates
//     bench_lookup scaling FILE    batch lengths, output counts, an ordered mesh, threads, and six fluids in turn
//
// FILE holds doubles: every h, and then every p. Times are in nanoseconds a point, the best of several repeats.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <functional>
#include <memory>

#include "CoolProp/AbstractState.h"
#include "CoolProp/Configuration.h"
#include "Support/Random.h"
#include "Support/Simd.h"
#include "Support/Text/Text.h"

using namespace CoolProp;
using detail::text;

namespace {

using State = std::unique_ptr<AbstractState>;
constexpr parameters outputs[] = {iT, iDmass, iSmass, iUmass, ispeed_sound, iCpmass, iCvmass, iviscosity};

struct Points {
    std::vector<double> h, p;

    /// Repeated as often as need be.
    [[nodiscard]] Points resized(std::size_t count) const {
        Points result;
        for (std::size_t k = 0; k < count; ++k) {
            result.h.push_back(h[k % h.size()]);
            result.p.push_back(p[k % p.size()]);
        }
        return result;
    }
};

Points read_points(const char* path) {
    std::ifstream in(path, std::ios::binary | std::ios::ate);
    if (!in) throw ValueError(text("{} cannot be read. speed.py writes such files.", path));
    const auto count = static_cast<std::size_t>(in.tellg()) / (2 * sizeof(double));
    Points points{std::vector<double>(count), std::vector<double>(count)};
    in.seekg(0);
    for (auto* column : {&points.h, &points.p})
        in.read(reinterpret_cast<char*>(column->data()), static_cast<std::streamsize>(count * sizeof(double)));
    return points;
}

template <class Work>
double best_ns(std::size_t count, const Work& work, double seconds = 0.02) {
    using Clock = std::chrono::steady_clock;
    work();
    double best = 1e99;
    const auto end = Clock::now() + std::chrono::duration<double>(seconds);
    for (int repeat = 0; repeat < 3 || Clock::now() < end; ++repeat) {
        const auto start = Clock::now();
        work();
        best = std::min(best, std::chrono::duration<double, std::nano>(Clock::now() - start).count());
    }
    return best / static_cast<double>(count);
}

/// Each measurement's best over many turns, so that a change in the machine's speed meets them all alike.
std::vector<double> in_turns(const std::vector<std::function<double()>>& measurements, int rounds) {
    std::vector<double> best(measurements.size(), 1e99);
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t i = 0; i < best.size(); ++i) best[i] = std::min(best[i], measurements[i]());
    }
    return best;
}

class Batch {
  public:
    Batch(Points points, std::size_t width)
        : points_(std::move(points)), width_(width), out_(size() * width), status_(size()) {}

    [[nodiscard]] std::size_t size() const { return points_.h.size(); }
    void run(const AbstractState& state, std::size_t first, std::size_t count) {
        state.fast_evaluate(HmassP_INPUTS, &points_.h[first], &points_.p[first], count, outputs, width_,
                            &out_[first * width_], count * width_, &status_[first], count);
    }
    /// In calls of `length` points, each on points that the last did not have.
    double time(const AbstractState& state, std::size_t length, double seconds = 0.02) {
        return best_ns(
            size(),
            [&] {
                for (std::size_t first = 0; first < size(); first += length)
                    run(state, first, std::min(length, size() - first));
            },
            seconds);
    }

  private:
    Points points_;
    std::size_t width_;
    std::vector<double> out_;
    std::vector<int> status_;
};

void lookup(AbstractState& water, const Points& points) {
    volatile double sink = 0;
    const auto singly = [&] {
        double sum = 0;
        for (std::size_t k = 0; k < points.h.size(); ++k) {
            water.update(HmassP_INPUTS, points.h[k], points.p[k]);
            sum += water.T() + water.rhomass();
        }
        sink = sum;
    };
    Batch batch(points, 4);
    const auto times =
        in_turns({[&] { return batch.time(water, batch.size()); }, [&] { return best_ns(batch.size(), singly); }}, 25);
    const double second_state = best_ns(
        100,
        [] {
            for (int i = 0; i < 100; ++i) const State state(AbstractState::factory("SVDSBTL&IF97", "Water"));
        },
        0.1);
    std::puts(text(R"({{"target":"{}","batch":{},"single":{},"second_state":{}}})",
                   detail::name_of(detail::simd_target()), times[0], times[1], second_state)
                  .c_str());
}

/// A smooth field on a 316 x 316 mesh, row by row, which crosses the dome.
Points mesh() {
    Points points;
    for (int i = 0; i < 316; ++i) {
        for (int j = 0; j < 316; ++j) {
            points.h.push_back(2e5 + 3.4e6 * j / 315);
            points.p.push_back(1e4 * std::pow(3e3, (i + 0.2 * j) / 378));
        }
    }
    return points;
}

/// Six fluids in calls of 1000 points: one fluid after another, and in turn.
std::pair<double, double> six_fluids() {
    constexpr std::size_t count = 100000, length = 1000;
    std::vector<std::pair<State, Batch>> fluids;
    for (const char* name : {"Water", "CO2", "R245fa", "n-Propane", "Nitrogen", "R134a"}) {
        State state(AbstractState::factory("SVDSBTL&HEOS", name));
        detail::Random random(1);
        Points points;
        while (points.h.size() < count) {
            const double T =
                random.uniform(0.75 * state->T_critical(), std::min(1.15 * state->T_critical(), state->Tmax()));
            state->update(PT_INPUTS, random.log_uniform(0.01, 4) * state->p_critical(), T);
            points.h.push_back(state->hmass());
            points.p.push_back(state->p());
        }
        fluids.emplace_back(std::move(state), Batch(std::move(points), 4));
    }
    const auto apart = [&] {
        for (auto& [state, batch] : fluids) {
            for (std::size_t first = 0; first < count; first += length) batch.run(*state, first, length);
        }
    };
    const auto mixed = [&] {
        for (std::size_t first = 0; first < count; first += length) {
            for (auto& [state, batch] : fluids) batch.run(*state, first, length);
        }
    };
    const auto times =
        in_turns({[&] { return best_ns(6 * count, apart); }, [&] { return best_ns(6 * count, mixed); }}, 8);
    return {times[0], times[1]};
}

void scaling(const AbstractState& water, const Points& shuffled) {
    std::vector<std::string> names;
    std::vector<std::function<double()>> measurements;
    const auto add = [&](const std::string& name, const Points& points, std::size_t width, std::size_t length,
                         int threads) {
        names.push_back(name);
        measurements.emplace_back([&water, batch = std::make_shared<Batch>(points, width), length, threads] {
            set_config_int(SVDSBTL_BATCH_THREADS, threads);
            return batch->time(water, length);
        });
    };
    for (const auto& [order, points] : {std::pair{"shuffled", shuffled}, std::pair{"ordered", mesh()}}) {
        for (std::size_t length = 10; length <= 10000000; length *= 10) {
            add(text("{} length {}", order, length), points.resized(std::max<std::size_t>(length, 100000)), 4, length,
                1);
        }
        for (std::size_t width = 1; width <= std::size(outputs); ++width) {
            add(text("{} outputs {}", order, width), points, width, points.h.size(), 1);
        }
    }
    for (const int threads : {2, 1}) add(text("threads {}", threads), shuffled.resized(2000000), 4, 2000000, threads);

    const std::vector<double> times = in_turns(measurements, 5);
    const auto [apart, in_turn] = six_fluids();
    std::string json = text(R"("fluids apart":{},"fluids in turn":{})", apart, in_turn);
    for (std::size_t i = 0; i < times.size(); ++i) json += text(R"(,"{}":{})", names[i], times[i]);
    std::printf("{%s}\n", json.c_str());
}

}  // namespace

int main(int argc, char** argv) {
    const std::string mode = argc == 3 ? argv[1] : "";
    if (mode != "lookup" && mode != "scaling") {
        std::fputs("Usage: bench_lookup lookup|scaling FILE\n", stderr);
        return 2;
    }
    const State water(AbstractState::factory("SVDSBTL&IF97", "Water"));
    const Points points = read_points(argv[2]);
    if (mode == "lookup") lookup(*water, points);
    if (mode == "scaling") scaling(*water, points);
}
