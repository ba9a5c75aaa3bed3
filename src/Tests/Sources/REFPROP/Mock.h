// The stand-in for REFPROP that Build.cmake makes.
#pragma once
#include <dlfcn.h>

#include <cstdlib>
#include <string>

#include "CoolProp/Configuration.h"

inline const std::string mock_root = MOCK_REFPROP_ROOT;

inline std::string mock_library(const std::string& name = "librefprop") {
#ifdef __APPLE__
    return mock_root + "/" + name + ".dylib";
#else
    return mock_root + "/" + name + ".so";
#endif
}

/// Points the configuration at a folder, and at a library that need not lie in it.
inline void use_refprop(const std::string& root = mock_root, const std::string& library = "") {
    unsetenv("COOLPROP_REFPROP_ROOT");
    unsetenv("RPPREFIX");
    CoolProp::set_config_string(ALTERNATIVE_REFPROP_PATH, root);
    CoolProp::set_config_string(ALTERNATIVE_REFPROP_LIBRARY_PATH, library);
}

/// How often the library has been called ("mock_calls") or has read a fluid's file ("mock_setups").
inline int mock_count(const char* counter) {
    return reinterpret_cast<int (*)()>(dlsym(dlopen(mock_library().c_str(), RTLD_NOW), counter))();
}

/// Makes the library's next `count` attempts to load a fluid fail with that error code.
inline void mock_fail_setups(int count, int code) {
    reinterpret_cast<void (*)(int, int)>(dlsym(dlopen(mock_library().c_str(), RTLD_NOW), "mock_fail_setups"))(count,
                                                                                                              code);
}
