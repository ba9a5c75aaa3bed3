/// @file
/// The numerical names that CoolProp puts in the global namespace, and that its clients use.
#pragma once
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

/// CoolProp's name for a real number.
using CoolPropDbl = double;

#ifndef _HUGE
/// What CoolProp gives for a number that is not known.
#define _HUGE (std::numeric_limits<double>::infinity())
#endif

/// Whether `x` is neither infinite nor NaN.
inline bool ValidNumber(double x) noexcept { return std::isfinite(x); }

/// `count` values at equal steps from `low` to `high`, both included. One value is `low`.
template <class T>
std::vector<T> linspace(T low, T high, std::size_t count) {
    std::vector<T> values(count, low);
    for (std::size_t k = 1; k < count; ++k)
        values[k] = k + 1 == count ? high : low + (high - low) * static_cast<T>(k) / static_cast<T>(count - 1);
    return values;
}

/// The same at equal ratios. `low` and `high` are the values at the ends, not their exponents, and must be positive.
template <class T>
std::vector<T> logspace(T low, T high, std::size_t count) {
    std::vector<T> values(count, low);
    for (std::size_t k = 1; k < count; ++k) {
        const double share = static_cast<double>(k) / static_cast<double>(count - 1);
        values[k] = k + 1 == count ? high : static_cast<T>(low * std::pow(1.0 * high / low, share));
    }
    return values;
}
