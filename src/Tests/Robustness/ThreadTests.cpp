// Threads and forks. dev/sanitize runs these under ThreadSanitizer.
#include <numeric>
#include <thread>

#include "CoolProp/CoolPropLib.h"
#include "Support.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"

using namespace CoolProp;

namespace {

/// What work(0) to work(count - 1) return or throw, on threads that start together.
std::vector<std::string> together(int count, const std::function<std::string(int)>& work) {
    std::vector<std::string> results(count);
    std::vector<std::thread> threads;
    std::atomic<int> waiting{count};
    threads.reserve(count);
    for (int i = 0; i < count; ++i) {
        threads.emplace_back([&, i] {
            for (--waiting; waiting > 0;) std::this_thread::yield();
            const std::string error = error_of([&] { results[i] = work(i); });
            results[i] += error;
        });
    }
    for (std::thread& thread : threads) thread.join();
    return results;
}

void check_alike(const std::vector<std::string>& results, const std::string& expected) {
    CHECK(expected.rfind("answers", 0) == 0);
    CHECK(results == std::vector<std::string>(results.size(), expected));
}

/// Reads every group of a table, and the saturation line's extras.
std::string all_groups(AbstractState& state) {
    state.update(PQ_INPUTS, 1e6, 1);
    const double h = state.hmass(), tension = state.surface_tension();
    state.update(HmassP_INPUTS, h + 1e4, 1e6);
    return text(" {} {} {}", tension, state.cpmass(), state.viscosity());
}

}  // namespace

TEST_CASE("Threads that need the same tables build them once", "[threads]") {
    const std::string backend = GENERATE("SVDSBTL&HEOS", "SVDSBTL&IF97", "BICUBIC&HEOS", "TTSE&HEOS", "SBTL&IF97");
    const std::string fluid = mentions(backend, "IF97") ? "Water" : "Propane";
    CAPTURE(backend);
    const SavedConfiguration saved;
    const Scratch cache;
    use_folder(cache.path());
    set_config_int(SVDSBTL_SAMPLING_THREADS, 3);
    const auto use = [&](int /*thread*/) {
        const StatePointer state = small_state(backend, fluid);
        return answers_of(*state) + all_groups(*state);
    };
#ifdef __linux__
    file_system().renames = 0;
#endif
    const auto results = together(8, use);
    check_alike(results, use(0));
#ifdef __linux__
    CHECK(file_system().renames == static_cast<int>(cache.files().size()));
#endif
}

TEST_CASE("Threads share one state's fast_evaluate, from its first use and while it is updated", "[threads]") {
    const std::string backend = GENERATE("HEOS", "IF97", "SVDSBTL&IF97", "BICUBIC&IF97", "TTSE&IF97", "SBTL&IF97");
    CAPTURE(backend);
    const SavedConfiguration saved;
    const Scratch cache;
    use_folder(cache.path());
    const StatePointer state = small_state(backend, "Water");
    const auto results = together(8, [&](int thread) {
        for (int k = 0; thread == 0 && k < 200; ++k) state->update(HmassP_INPUTS, 1e5 + 1.5e4 * k, 1e6);
        return answers_of(*state);
    });
    check_alike(results, answers_of(*state));

    const auto long_batch = [&](int /*thread*/) {
        std::vector<double> h(9000), p(h.size(), 1e6), T(h.size());
        std::vector<int> status(h.size());
        for (std::size_t k = 0; k < h.size(); ++k) h[k] = 1e5 + 330.0 * k;
        state->fast_evaluate(HmassP_INPUTS, h.data(), p.data(), h.size(), {{iT}}, T.data(), T.size(), status.data(),
                             status.size());
        return text("answers {}", std::accumulate(T.begin(), T.end(), 0.0));
    };
    const std::string alone = long_batch(0);
    CHECK(!mentions(alone, "nan"));
    set_config_int(SVDSBTL_BATCH_THREADS, 2);
    check_alike(together(2, long_batch), alone);
}

TEST_CASE("Threads use and change everything that is process-wide", "[threads]") {
    const SavedConfiguration saved;
    set_config_bool(OVERWRITE_FLUIDS, true);
    const auto results = together(6, [](int thread) {
        std::string result = "answers";
        add_fluids_as_JSON("HEOS", record_named(text("Threaded{}", thread % 2)));
        for (int k = 0; k < 30; ++k) {
            set_config_string(VTPR_UNIFAC_PATH, std::string(100, static_cast<char>('a' + thread)));
            const std::string seen = get_config_string(VTPR_UNIFAC_PATH);
            if (seen != std::string(100, seen[0])) result += " a torn setting";
            if (!mentions(get_config_as_json_string(), "TABULAR_NX")) result += " no settings";
            set_reference_stateS("Threaded" + std::to_string(thread % 2), k % 2 == 0 ? "NBP" : "DEF");
            set_warning_string("a warning");
            get_global_param_string("warnstring");

            const std::string own = text("Missing{}", thread);
            ::PropsSI("T", "P", 1e5, "Q", 0, own.c_str());
            if (!mentions(get_global_param_string("errstring"), own)) result += " another thread's error";
            // R32's transport model needs a second fluid.
            result += text(" {} {}", CoolProp::PropsSI("V", "P", 1e5, "T", 300 + k, "R32"),
                           CoolProp::PropsSI("D", "P", 1e5, "T", 300 + k, text("Threaded{}", thread % 2)));
        }
        return result;
    });
    check_alike(results, results[0]);
    for (const char* fault : {"inf", "torn", "no settings", "another"}) CHECK(!mentions(results[0], fault));
}

#ifdef __linux__
TEST_CASE("A process forked after threaded use reads old tables and builds new ones", "[threads]") {
    const std::string backend = GENERATE("SVDSBTL&IF97", "SBTL&IF97");
    const SavedConfiguration saved;
    const Scratch cache;
    use_folder(cache.path());
    set_config_int(SVDSBTL_SAMPLING_THREADS, 2);
    const StatePointer state = small_state(backend, "Water");
    const auto use = [&] { return answers_of(*state) + all_groups(*state); };
    const std::string before = answers_of(*state), forked = in_child(use);
    CHECK(mentions(forked, before));
    CHECK(forked == use());
}

TEST_CASE("A process forked while another thread builds does not wait for that thread", "[threads]") {
    static std::atomic<bool> building, may_go_on;
    static thread_local bool builder = false;
    static const detail::HostHooks pause{[] {
        if (builder) building = true;
        while (builder && !may_go_on) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return false;
    }};
    building = may_go_on = false;
    const SavedConfiguration saved;
    const Scratch cache;
    use_folder(cache.path());
    const StatePointer state = small_state("SVDSBTL&IF97", "Water");
    detail::set_host_hooks(&pause);
    std::string own;
    std::thread thread([&] {
        builder = true;
        own = answers_of(*state);
    });
    while (!building) std::this_thread::yield();
    Child child([&] { return answers_of(*state); });
    may_go_on = true;
    thread.join();
    detail::set_host_hooks(nullptr);
    check_alike({child.result()}, own);
}
#endif
