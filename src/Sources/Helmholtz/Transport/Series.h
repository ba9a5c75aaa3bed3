// Sums of powers, which most transport correlations are made of.
#pragma once
#include <cmath>
#include <cstddef>
#include <string_view>
#include <vector>

#include "Support/Text/Json.h"

namespace CoolProp::detail::transport {

constexpr double square(double x) noexcept { return x * x; }

constexpr double whole_power(double x, int n) noexcept {
    double result = 1;
    for (int rest = n < 0 ? -n : n; rest != 0; rest >>= 1) {
        if ((rest & 1) != 0) result *= x;
        if (rest > 1) x *= x;
    }
    return n < 0 ? 1 / result : result;
}

/// c[0] + c[1] x + c[2] x^2 + ...
template <std::size_t N>
constexpr double polynomial(const double (&c)[N], double x) noexcept {
    double sum = c[N - 1];
    for (std::size_t i = N - 1; i-- > 0;) sum = sum * x + c[i];
    return sum;
}

/// The sum of c[i][j] x^i y^j.
template <std::size_t N, std::size_t M>
constexpr double polynomial(const double (&c)[N][M], double x, double y) noexcept {
    double sum = 0;
    for (std::size_t i = N; i-- > 0;) sum = sum * x + polynomial(c[i], y);
    return sum;
}

/// 1/(1 + exp(-x)), without overflow.
inline double logistic(double x) noexcept {
    const double e = std::exp(-std::fabs(x));
    return (std::signbit(x) ? e : 1) / (1 + e);
}

/// A fixed exponent. A multiple of 1/4, as nearly all are, costs only products and square roots.
class Exponent {
  public:
    explicit Exponent(double value = 0) noexcept;

    [[nodiscard]] double of(double x) const noexcept {
        if (quarters_ == 0) return whole_power(x, whole_);
        if (quarters_ < 0) return std::pow(x, value_);
        const double root = std::sqrt(x);
        return whole_power(x, whole_) * ((quarters_ & 2) != 0 ? root : 1) *
               ((quarters_ & 1) != 0 ? std::sqrt(root) : 1);
    }

  private:
    double value_;
    int whole_ = 0;
    int quarters_ = -1;  ///< beyond whole_; -1 if the exponent is no multiple of 1/4
};

/// The sum of c y^t x^d exp(g x^l).
class Series {
  public:
    /// The arguments name the block's arrays; an empty name leaves that factor out. The coefficients set the number of
    /// terms. `g_sign` multiplies g.
    Series(const Json& block, std::string_view c, std::string_view t, std::string_view d = {}, std::string_view g = {},
           std::string_view l = {}, double g_sign = 1);

    [[nodiscard]] bool empty() const noexcept { return terms_.empty(); }
    [[nodiscard]] double operator()(double y, double x = 1) const noexcept;

  private:
    struct Summand {
        double c, g;
        Exponent t, d, l;
    };
    std::vector<Summand> terms_;
};

/// The first `count` numbers of the array `key`. Throws if it is shorter.
std::vector<double> numbers(const Json& block, std::string_view key, std::size_t count);

/// The number `key`, which must be above zero. It may be absent only if there is a `fallback`.
double positive(const Json& block, std::string_view key, double fallback = 0);

}  // namespace CoolProp::detail::transport
