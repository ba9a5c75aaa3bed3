#include "Support/Threads/Parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "Support/Threads/Interrupt.h"

namespace CoolProp::detail {

void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t, int)>& work) {
    std::atomic<std::size_t> next{0};
    std::atomic<bool> failed{false};
    std::exception_ptr failure;
    const auto stop = [&] {
        if (!failed.exchange(true)) failure = std::current_exception();
    };
    // Not catch (...): at its exit, Python ends a daemon thread by unwinding it, which must not be stopped.
    const auto run = [&](int worker) {
        try {
            for (std::size_t i = next++; i < count && !failed; i = next++) {
                if (worker == 0) check_interrupt();
                work(i, worker);
            }
        } catch (const std::exception&) {
            stop();
        } catch (const Interrupted&) {
            stop();
        }
    };
    const int wanted = static_cast<int>(std::min<std::size_t>(std::max(threads, 1), count));
    std::vector<std::thread> workers;
    workers.reserve(std::max(wanted - 1, 0));
    try {
        for (int worker = 1; worker < wanted; ++worker) workers.emplace_back(run, worker);
    } catch (const std::system_error&) {
        // The threads that did start do all the work.
    }
    run(0);
    for (std::thread& worker : workers) worker.join();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace CoolProp::detail
