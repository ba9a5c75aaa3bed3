#pragma once
#include <cstdlib>
#include <string>

#include "Support/System/Paths.h"

/// Sets a variable of this process and of those that it starts. An empty value removes it.
inline void set_environment(const std::string& name, const std::string& utf8_value) {
#ifdef _WIN32
    _wputenv(CoolProp::detail::native_path(name + '=' + utf8_value).c_str());
#else
    utf8_value.empty() ? unsetenv(name.c_str()) : setenv(name.c_str(), utf8_value.c_str(), 1);
#endif
}

/// A name with a space, with letters of more than one of Windows' code pages, and with a sign that takes two units of
/// UTF-16.
inline constexpr const char* foreign_name = "Jürgen Žák 蒸気 Пар 𝜌";
