#include "Support/Threads/Parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "Support/Threads/Interrupt.h"

namespace CoolProp::detail {
namespace {

/// Joins its threads however the scope is left.
struct Workers {
    std::vector<std::thread> threads;

    ~Workers() {
        for (std::thread& thread : threads) thread.join();
    }
};

}  // namespace

void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t, int)>& work) {
    std::atomic<std::size_t> next{0};
    std::atomic<bool> failed{false};
    std::exception_ptr failure;
    const auto run = [&](int worker) {
        try {
            for (std::size_t i = next++; i < count && !failed; i = next++) {
                if (worker == 0) check_interrupt();
                work(i, worker);
            }
        } catch (...) {  // a user's source may throw anything
            const bool first = !failed.exchange(true);
            if (thread_is_being_ended()) throw;
            if (first) failure = std::current_exception();
        }
    };
    {
        const int wanted = static_cast<int>(std::min<std::size_t>(std::max(threads, 1), count));
        Workers workers;
        workers.threads.reserve(std::max(wanted - 1, 0));
        try {
            for (int worker = 1; worker < wanted; ++worker) workers.threads.emplace_back(run, worker);
        } catch (const std::system_error&) {
            // The threads that did start do all the work.
        }
        run(0);
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace CoolProp::detail
