#pragma once
#include <functional>

namespace CoolProp::detail {

/// A root of f in [low, high], to a few ulp, by TOMS 748 (Alefeld, Potra and Shi 1995) in at most 200 evaluations.
/// Where f_low and f_high have the same sign, the end with the smaller |f| is returned. f must stay finite.
double find_root(const std::function<double(double)>& f, double low, double high, double f_low, double f_high);

inline double find_root(const std::function<double(double)>& f, double low, double high) {
    return find_root(f, low, high, f(low), f(high));
}

}  // namespace CoolProp::detail
