#include "Support/System/Environment.h"

#include <cstdlib>

#include "Support/System/WindowsApi.h"

namespace CoolProp::detail {

std::optional<std::string> environment_variable(const std::string& name) {
#ifdef _WIN32
    const std::wstring wide_name = widened(name, CP_UTF8);
    const auto read = [&](wchar_t* value, DWORD room) {
        return GetEnvironmentVariableW(wide_name.c_str(), value, room);
    };
    if (read(nullptr, 0) == 0) return std::nullopt;
    return narrowed(wide_result_of(read), CP_UTF8);
#else
    const char* value = std::getenv(name.c_str());
    if (value == nullptr) return std::nullopt;
    return value;
#endif
}

}  // namespace CoolProp::detail
