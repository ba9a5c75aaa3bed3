#include "Interface/HighLevel/ErrorString.h"

#include <cstdint>
#include <utility>

#include "CoolProp/CoolProp.h"
#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp {
namespace {

struct Error {
    std::string message;
    std::uint64_t number = 0;  ///< counts the errors of the process
};

thread_local Error own_error;

/// Guarded by BriefLock.
Error& latest_error() {
    static detail::Immortal<Error> latest;
    return latest.get();
}

}  // namespace

void set_error_string(const std::string& message) {
    Error& latest = latest_error();
    own_error.message = message;
    const detail::BriefLock lock;
    latest.message = message;
    own_error.number = ++latest.number;
}

std::string detail::take_error_string() {
    Error& latest = latest_error();
    std::string own = std::exchange(own_error.message, {});
    const BriefLock lock;
    if (own.empty() || own_error.number == latest.number) {
        std::string shared = std::exchange(latest.message, {});
        if (own.empty()) return shared;
    }
    return own;
}

}  // namespace CoolProp
