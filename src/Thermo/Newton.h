#pragma once
#include <algorithm>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// Two variables, neither of them Q, and the values that they must take.
struct Target {
    Var x;
    double x_value;
    Var y;
    double y_value;
};

inline Target target_of(Pair pair, double first, double second) noexcept {
    return {vars_of(pair).first, first, vars_of(pair).second, second};
}

/// Replaces what rounding left of an input by the input itself. Nothing is done for U and Q, which are not stored.
inline void assign(Point& point, Var var, double value) noexcept {
    if (var == Var::T) point.T = value;
    if (var == Var::P) point.p = value;
    if (var == Var::D) point.rho = value;
    if (var == Var::H) point.h = value;
    if (var == Var::S) point.s = value;
}

/// A step of Newton's method, as changes of the logarithms.
struct LogStep {
    double ln_T, ln_rho;
    [[nodiscard]] double size() const noexcept { return std::max(std::abs(ln_T), std::abs(ln_rho)); }
};

/// Newton's full step towards `target`; NaN where the two variables do not fix the state.
LogStep newton_step(const Point& at, const Target& target) noexcept;

/// A last step this short leaves even the derivatives, which are good to its first power, within 1e-12.
inline constexpr double default_last_step = 1e-12;

/// Damped Newton in (ln T, ln rho) on one equation of the source, from a nearby start. It stays among stable states but
/// knows nothing of the dome or the range, so it follows an equation a little way past either.
/// @param point      in: the start, of which T, rho, p and branch are read; out: the root
/// @param last_step  a step below this is taken to first order with no further evaluation. T, rho, p, h and s are then
///                   good to its square, and cv and the pressure's derivatives to its first power.
/// @return false if there was no convergence in 40 evaluations
bool refine(const Source& source, const Target& target, Point& point, double last_step = default_last_step);

/// The first-order estimate of the state at `target`, from a complete Point nearby: a start for refine.
Point predict(const Point& from, const Target& target) noexcept;

}  // namespace CoolProp::sbtl::detail
