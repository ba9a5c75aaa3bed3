// Forward-mode differentiation in two coordinates, for formulas that are written once for any number type.
#pragma once
#include "CoolProp/sbtl/State.h"

namespace CoolProp::detail {

/// A quotient that is NaN, and raises no floating-point trap, where the divisor is zero.
inline double over(double dividend, double divisor) noexcept {
    return divisor == 0 ? sbtl::not_a_number : dividend / divisor;
}

/// A value, and its derivatives in the coordinates a and b.
struct Dual {
    double value, a, b;

    Dual(double number, double by_a = 0, double by_b = 0) noexcept : value(number), a(by_a), b(by_b) {}

    friend Dual operator+(Dual x, Dual y) noexcept { return {x.value + y.value, x.a + y.a, x.b + y.b}; }
    friend Dual operator-(Dual x, Dual y) noexcept { return {x.value - y.value, x.a - y.a, x.b - y.b}; }
    friend Dual operator-(Dual x) noexcept { return {-x.value, -x.a, -x.b}; }
    friend Dual operator*(Dual x, Dual y) noexcept {
        return {x.value * y.value, x.a * y.value + x.value * y.a, x.b * y.value + x.value * y.b};
    }
    friend Dual over(Dual x, Dual y) noexcept {
        const double inverse = detail::over(1, y.value), ratio = x.value * inverse;
        return {ratio, (x.a - ratio * y.a) * inverse, (x.b - ratio * y.b) * inverse};
    }
};

}  // namespace CoolProp::detail
