// Roots and minima of a function of one variable, over Boost.Math. The function must stay finite.
#pragma once
#include <functional>
#include <optional>

namespace CoolProp::detail {

using ScalarFunction = std::function<double(double)>;

/// A root of f in [low, high], to a few ulp, by TOMS 748 (Alefeld, Potra and Shi 1995) in at most 200 evaluations.
/// @return nothing if f_low and f_high have the same sign and neither is zero, or if the evaluations run out
std::optional<double> find_root(const ScalarFunction& f, double low, double high, double f_low, double f_high);

inline std::optional<double> find_root(const ScalarFunction& f, double low, double high) {
    return find_root(f, low, high, f(low), f(high));
}

/// As find_root, but where that has no answer this gives the best point found: without a change of sign, the end with
/// the smaller |f|. Only for a caller that checks the result itself, or to whom that end is the right answer.
double root_or_closest(const ScalarFunction& f, double low, double high, double f_low, double f_high);

inline double root_or_closest(const ScalarFunction& f, double low, double high) {
    return root_or_closest(f, low, high, f(low), f(high));
}

/// Where in [low, high] f has a local minimum, by Brent's method (1973), to about 3e-8 of the interval: as well as
/// rounding in f lets any method place it.
double find_minimum(const ScalarFunction& f, double low, double high);

}  // namespace CoolProp::detail
