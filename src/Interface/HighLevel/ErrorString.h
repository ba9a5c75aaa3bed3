// The "errstring": why a call that does not throw has failed. set_error_string, in CoolProp.h, stores it.
#pragma once
#include <string>

namespace CoolProp::detail {

/// This thread's last unread error, so that threads do not get each other's. If it has none, the process's last: a host
/// such as Excel may ask on another thread than the one that failed. Reading clears it.
std::string take_error_string();

}  // namespace CoolProp::detail
