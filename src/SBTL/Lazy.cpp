#include "CoolProp/sbtl/Lazy.h"

#include <cfenv>
#include <chrono>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "CoolProp/detail/Interrupt.h"

#ifndef _WIN32
#include <unistd.h>
#endif

namespace CoolProp::sbtl::detail {
namespace {

long this_process() noexcept {
#ifdef _WIN32
    return 1;
#else
    return ::getpid();
#endif
}

/// A build probes states where the source has no answer, and its result must not depend on the caller's rounding mode.
class DefaultFloatingPoint {
  public:
    DefaultFloatingPoint() noexcept {
        std::fegetenv(&saved_);
        std::fesetenv(FE_DFL_ENV);
    }
    ~DefaultFloatingPoint() { std::fesetenv(&saved_); }
    DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
    DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

  private:
    std::fenv_t saved_{};
};

}  // namespace

void run_exclusively(std::atomic<long>& gate, const std::function<void()>& work) {
    const CoolProp::detail::LongWork long_work;
    for (const long me = this_process(); gate.exchange(me, std::memory_order_acquire) == me;) {
        CoolProp::detail::check_interrupt();
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    const auto open = [](std::atomic<long>* held) { held->store(0, std::memory_order_release); };
    const std::unique_ptr<std::atomic<long>, decltype(open)> held(&gate, open);
    const DefaultFloatingPoint environment;
    work();
}

void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next{0};
    std::atomic<bool> failed{false};
    std::exception_ptr failure;
    const auto run = [&](bool interruptible) {
        try {
            for (std::size_t i = next++; i < count && !failed; i = next++) {
                if (interruptible) CoolProp::detail::check_interrupt();
                work(i);
            }
        } catch (...) {  // rethrown below, on the calling thread
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    };
    std::vector<std::thread> workers;
    try {
        while (static_cast<int>(workers.size()) + 1 < threads && workers.size() + 1 < count)
            workers.emplace_back(run, false);
    } catch (const std::system_error&) {
        // Fewer threads give the same result.
    }
    run(true);
    for (std::thread& worker : workers) worker.join();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace CoolProp::sbtl::detail
