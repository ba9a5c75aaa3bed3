#include "Support/Threads/Interrupt.h"

#include <atomic>

namespace CoolProp::detail {
namespace {

constexpr HostHooks no_hooks;
std::atomic<const HostHooks*> host{&no_hooks};

}  // namespace

void set_host_hooks(const HostHooks* hooks) noexcept { host = hooks != nullptr ? hooks : &no_hooks; }

void check_interrupt() {
    const HostHooks* hooks = host;
    if (hooks->interrupted != nullptr && hooks->interrupted()) throw Interrupted();
}

LongWork::LongWork() noexcept : hooks_(host), token_(hooks_->release != nullptr ? hooks_->release() : nullptr) {}

LongWork::~LongWork() noexcept(false) {
    if (token_ != nullptr) hooks_->reacquire(token_);
}

}  // namespace CoolProp::detail
