// The library prints nothing: a warning waits until the program asks for it. Lock-free, and so safe across a fork.
#pragma once
#include <string>

namespace CoolProp::detail {

/// Stores `message` as the "warnstring", after any that have not been read yet. Python turns it into warnings.warn.
void warn(const std::string& message);

[[nodiscard]] bool has_warning() noexcept;

/// The unread warnings, one a line. Reading clears them.
std::string take_warning();

}  // namespace CoolProp::detail
