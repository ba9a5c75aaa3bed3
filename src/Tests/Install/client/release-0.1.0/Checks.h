// A program written against release 0.1.0, which uses every name outside a `detail` namespace through the header that
// held it then. It must build and pass against every later release, so these files never change.
#pragma once
#include <cmath>
#include <cstdio>

inline int failures = 0;

inline void expect(bool holds, const char* what, const char* file, int line) {
    if (holds) return;
    std::printf("%s:%d: failed: %s\n", file, line, what);
    ++failures;
}
#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

inline bool close_to(double found, double expected, double tolerance = 1e-9) {
    return std::abs(found - expected) <= tolerance * std::abs(expected);
}

template <class Error, class Action>
bool throws(const Action& action) {
    try {
        action();
    } catch (const Error&) {
        return true;
    }
    return false;
}

void use_svd();
void use_region();
void use_states_of_sources();
void use_own_source();
void use_own_backend();
void use_abstract_state();
void use_free_functions();
void use_c_interface();
