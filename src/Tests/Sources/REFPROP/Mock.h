// The stand-in for REFPROP that Build.cmake makes.
#pragma once
#include <filesystem>
#include <string>

#include "CoolProp/Configuration.h"
#include "Environment.h"
#include "Support/System/SharedLibrary.h"

/// A path as the library's messages spell it.
inline std::string spelled(const std::string& path) {
    return std::filesystem::absolute(CoolProp::detail::native_path(path)).lexically_normal().u8string();
}

inline const std::string mock_root = spelled(MOCK_REFPROP_ROOT);

#if defined(_WIN32)
inline constexpr const char *mock_name = "REFPRP64", *library_ending = ".dll";
#elif defined(__APPLE__)
inline constexpr const char *mock_name = "librefprop", *library_ending = ".dylib";
#else
inline constexpr const char *mock_name = "librefprop", *library_ending = ".so";
#endif

inline std::string mock_library(const std::string& name = mock_name) { return mock_root + "/" + name + library_ending; }

/// Points the configuration at a folder, and at a library that need not lie in it.
inline void use_refprop(const std::string& root = mock_root, const std::string& library = "") {
    set_environment("COOLPROP_REFPROP_ROOT", "");
    set_environment("RPPREFIX", "");
    CoolProp::set_config_string(ALTERNATIVE_REFPROP_PATH, root);
    CoolProp::set_config_string(ALTERNATIVE_REFPROP_LIBRARY_PATH, library);
}

inline void* mock_symbol(const char* name) { return CoolProp::detail::SharedLibrary(mock_library()).symbol(name); }

/// How often the library has been called ("mock_calls") or has read a fluid's file ("mock_setups").
inline int mock_count(const char* counter) { return reinterpret_cast<int (*)()>(mock_symbol(counter))(); }

/// Makes the library's next `count` attempts to load a fluid fail with that error code.
inline void mock_fail_setups(int count, int code) {
    reinterpret_cast<void (*)(int, int)>(mock_symbol("mock_fail_setups"))(count, code);
}
