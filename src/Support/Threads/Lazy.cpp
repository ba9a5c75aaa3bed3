#include "Support/Threads/Lazy.h"

#include <cfenv>
#include <chrono>
#include <thread>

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

}  // namespace CoolProp::sbtl::detail
