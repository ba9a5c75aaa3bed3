// Two-phase states from any saturation line: a source's own, or a table of it. Pseudo-pure fluids included.
#pragma once
#include <functional>

#include "Thermo/Newton.h"

namespace CoolProp::sbtl::detail {

/// The tie line at a pressure. Each end must carry cv and the pressure's derivatives, or NaN in their place, which
/// makes the solvers slower, and can leave Q at 1e-10 for an (h, s) on the bubble line.
using SaturationFunction = std::function<bool(double p, Saturation& ends)>;

/// What an error in `var` is measured against: R Tc, R, or else `value` itself.
double natural_scale(const FluidConstants& fluid, Var var, double value) noexcept;

/// How far `var` may lie from `saturated` and still count as that phase. Both are in the form along_tie_line gives.
double snap_width(const FluidConstants& fluid, Var var, double saturated) noexcept;

/// A miss below this share of the snap width ends a search. Derived: it is 1e-15 of the variable's scale, a few ulp.
inline constexpr double negligible_miss = 1e-5;

/// The lever rule with saturation_snap applied: exactly 0 or 1 beside an end, and outside [0, 1] beyond one. The ends
/// may coincide. `var` is D, H, S or U, or for a pseudo-pure fluid T; it must rise from the liquid to the vapour.
double snapped_quality(const FluidConstants& fluid, const Saturation& ends, Var var, double value) noexcept;

/// The state on this tie line at which `var` has `value`. False if there is none.
bool state_on_tie_line(const FluidConstants& fluid, const Saturation& ends, Var var, double value,
                       State& state) noexcept;

/// The derivative of along_tie_line(var) with respect to p at constant Q. NaN at the critical point.
double slope_at_quality(const Saturation& ends, double Q, Var var) noexcept;

/// Where a target lies from one tie line.
struct TieLineOffset {
    /// Rises with the tie line's pressure, and is zero on the one tie line that could hold the target. Its sign thus
    /// serves to search a list of tie lines.
    double excess;
    /// By the density if that is an input, else by the entropy, else by the other input than T. Not limited to [0, 1].
    double Q;
};

/// @param target  any two of T, D, H, S and U, but not H with U
TieLineOffset offset_from(const Saturation& ends, const Target& target) noexcept;

/// The two-phase state at `target` with a pressure in [p_low, p_high], over which `saturation` must be continuous.
/// A target within saturation_snap of the bubble or the dew line gives Q = 0 or 1 exactly. Takes 3 to 5 tie lines from
/// a fair guess, about 8 from none, and at most 215.
/// @param target  finite, with a positive density; as for offset_from, or P with any other variable
/// @return false if there is no such state
bool solve_two_phase(const FluidConstants& fluid, const SaturationFunction& saturation, const Target& target,
                     double p_low, double p_high, State& state, double p_guess = not_a_number);

/// The state of quality Q at which `var` (T, D, H, S or U) has `value`, between two tie lines. `var` may turn once
/// between them; of two roots, the one at the lower pressure is taken.
/// @return false if there is no such state
bool solve_at_quality(const FluidConstants& fluid, const SaturationFunction& saturation, double Q, Var var,
                      double value, const Saturation& low, const Saturation& high, State& state);

/// solve_at_quality between each two of `lines`, which rise in pressure, until it succeeds.
bool find_at_quality(const FluidConstants& fluid, const SaturationFunction& saturation, double Q, Var var, double value,
                     const std::vector<Saturation>& lines, State& state);

/// A function's value and slope.
struct Sample {
    double value, slope;
};

/// The root of `f` nearest to `from` on the way to `to`, where `f` turns at most once; NaN if there is none. An end or
/// a turning point at which |f| <= slack counts as a root if f does not reach zero.
double first_root(const std::function<Sample(double)>& f, double from, double to, Sample at_from, Sample at_to,
                  double slack);

}  // namespace CoolProp::sbtl::detail
