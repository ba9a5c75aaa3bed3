#include "Support/Threads/Lazy.h"

#include <chrono>
#include <thread>

#include "Support/Threads/FloatingPoint.h"
#include "Support/Threads/Interrupt.h"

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

/// How often a waiting thread looks at the gate. The work takes milliseconds at least.
constexpr std::chrono::milliseconds poll_interval{1};

}  // namespace

void run_exclusively(std::atomic<long>& gate, const std::function<void()>& work) {
    const CoolProp::detail::LongWork long_work;
    for (const long me = this_process(); gate.exchange(me, std::memory_order_acquire) == me;) {
        CoolProp::detail::check_interrupt();
        std::this_thread::sleep_for(poll_interval);
    }
    const auto open = [](std::atomic<long>* held) { held->store(0, std::memory_order_release); };
    const std::unique_ptr<std::atomic<long>, decltype(open)> held(&gate, open);
    // A build samples states where the source has no answer, and must not depend on the caller's rounding mode.
    const CoolProp::detail::DefaultFloatingPoint environment;
    work();
}

}  // namespace CoolProp::sbtl::detail
