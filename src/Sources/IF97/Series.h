// Double power series with their derivatives, unrolled at compile time so that the terms share their powers.
#pragma once
#include <cstddef>
#include <iterator>
#include <utility>

namespace CoolProp::detail::if97 {

/// n x^I y^J
struct PowerTerm {
    int I, J;
    double n;
};

/// A series and its derivatives, each multiplied by the variables that it was taken in: xy is x y d2f/(dx dy).
struct Sums {
    double f = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0, xxx = 0, xxy = 0, xyy = 0, yyy = 0;
};

template <int N>
[[gnu::always_inline]] inline double power(double x) noexcept {
    if constexpr (N < 0)
        return power<-N>(1 / x);
    else if constexpr (N <= 1)
        return N == 0 ? 1 : x;
    else
        return power<N / 2>(x) * power<N - N / 2>(x);
}

template <int Factor>
[[gnu::always_inline]] inline void accumulate(double& sum, double term) noexcept {
    if constexpr (Factor != 0) sum += Factor * term;
}

/// Adds term K to `row`, the series in y that multiplies x^I, and that to `sums` after the row's last term.
template <const auto& Terms, int Order, std::size_t K>
[[gnu::always_inline]] inline void add_term(Sums& sums, Sums& row, double x, double y) noexcept {
    constexpr int I = Terms[K].I, J = Terms[K].J;
    constexpr int first = Order >= 1, second = Order >= 2, third = Order >= 3;
    const double term = Terms[K].n * power<J>(y);
    row.f += term;
    accumulate<first * J>(row.y, term);
    accumulate<second * J*(J - 1)>(row.yy, term);
    accumulate<third * J*(J - 1) * (J - 2)>(row.yyy, term);
    if constexpr (K + 1 == std::size(Terms) || Terms[(K + 1) % std::size(Terms)].I != I) {
        const double scale = power<I>(x), f = scale * row.f, f_y = scale * row.y, f_yy = scale * row.yy;
        sums.f += f;
        accumulate<first * I>(sums.x, f);
        accumulate<first>(sums.y, f_y);
        accumulate<second * I*(I - 1)>(sums.xx, f);
        accumulate<second * I>(sums.xy, f_y);
        accumulate<second>(sums.yy, f_yy);
        accumulate<third * I*(I - 1) * (I - 2)>(sums.xxx, f);
        accumulate<third * I*(I - 1)>(sums.xxy, f_y);
        accumulate<third * I>(sums.xyy, f_yy);
        accumulate<third>(sums.yyy, scale * row.yyy);
        // Unlike +0, -0 can be dropped from a sum by the compiler.
        row.f = row.y = row.yy = row.yyy = -0.0;
    }
}

template <const auto& Terms, int Order, std::size_t... K>
[[gnu::always_inline]] inline Sums series_of(double x, double y, std::index_sequence<K...> /*terms*/) noexcept {
    Sums sums, row;
    (add_term<Terms, Order, K>(sums, row, x, y), ...);
    return sums;
}

/// The sum of `Terms` and its derivatives up to `Order`; the higher ones are left at zero.
template <const auto& Terms, int Order>
[[gnu::always_inline]] inline Sums series(double x, double y) noexcept {
    return series_of<Terms, Order>(x, y, std::make_index_sequence<std::size(Terms)>());
}

/// The sum of coefficients[k] x^k.
template <std::size_t N>
double polynomial(const double (&coefficients)[N], double x) noexcept {
    double sum = 0;
    for (std::size_t k = N; k-- > 0;) sum = sum * x + coefficients[k];
    return sum;
}

}  // namespace CoolProp::detail::if97
