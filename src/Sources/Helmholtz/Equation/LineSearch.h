// Bracketed Newton along one isotherm or isochore of the bare equation.
#pragma once
#include <optional>

#include "Sources/Helmholtz/Equation/Equation.h"

namespace CoolProp::detail::helmholtz {

struct Bracket {
    double low, high, start;
};

/// The state at (T, p) with a density in the bracket, over which p must rise. At most 100 evaluations.
std::optional<Point> solve_isotherm(const Equation& equation, double T, double p, Bracket rho) noexcept;

/// The state of density rho at which `var` (P, H, S or U) has `value` and rises with T. At most 100 evaluations.
std::optional<Point> solve_isochore(const Equation& equation, double rho, sbtl::Var var, double value,
                                    Bracket T) noexcept;

}  // namespace CoolProp::detail::helmholtz
