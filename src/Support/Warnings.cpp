#include "Support/Warnings.h"

#include <atomic>
#include <memory>
#include <set>

#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp::detail {
namespace {

/// Whoever exchanges the pointer out owns the string.
std::atomic<std::string*> unread{nullptr};

/// Bounds the memory of a program that never reads its warnings.
constexpr std::size_t max_unread_bytes = 8192;

}  // namespace

void warn(const std::string& message) {
    std::string mine = message;
    for (;;) {
        const std::string earlier = take_warning();
        if (earlier.find(mine) != std::string::npos) {
            mine = earlier;
        } else if (!earlier.empty() && earlier.size() < max_unread_bytes) {
            mine.insert(0, earlier + '\n');
        }
        const std::unique_ptr<std::string> displaced(unread.exchange(new std::string(mine)));
        if (!displaced) return;
        mine = *displaced;  // another thread warned meanwhile
    }
}

void warn_once(const std::string& message, const std::string& subject) {
    static Immortal<std::set<std::string>> subjects;
    if (const BriefLock lock; !subjects.get().insert(subject.empty() ? message : subject).second) return;
    warn(message);
}

bool has_warning() noexcept { return unread.load(std::memory_order_relaxed) != nullptr; }

std::string take_warning() {
    const std::unique_ptr<std::string> taken(unread.exchange(nullptr));
    return taken ? *taken : std::string();
}

}  // namespace CoolProp::detail
