// The library prints nothing: a warning waits until the program asks for it. Safe across a fork.
#pragma once
#include <string>

namespace CoolProp::detail {

/// Stores `message` as the "warnstring", after any that have not been read yet. Python turns it into warnings.warn.
void warn(const std::string& message);

/// As warn, unless the process has already given a warning on this subject.
/// @param subject  empty for the message itself
void warn_once(const std::string& message, const std::string& subject = "");

[[nodiscard]] bool has_warning() noexcept;

/// The unread warnings, one a line. Reading clears them.
std::string take_warning();

}  // namespace CoolProp::detail
