// The density of a phase at a given temperature, pressure and composition.
//
// Between its two spinodals a multiparameter equation swings widely, and has stretches that look stable and may have a
// lower Gibbs energy than any real phase. So a root counts only if the isotherm rises all the way to it, either from
// the ideal gas or from the dense liquid. These are the two branches. Near a critical point a shallow fall is let pass.
#pragma once
#include "Sources/Helmholtz/Mixtures/Model/PhaseEquation.h"

namespace CoolProp::detail::helmholtz::mixtures {

enum class Branch { gas, liquid };

inline Branch opposite(Branch branch) noexcept { return branch == Branch::gas ? Branch::liquid : Branch::gas; }
/// The branch that a reduced density belongs to, if the isotherm has two.
inline Branch branch_of(double delta) noexcept { return delta > 1 ? Branch::liquid : Branch::gas; }

/// False if the isotherm at T surely rises all the way, so that its two branches are one.
bool may_loop(const PhaseEquation& phase, double T) noexcept;

/// The tolerance for a density that is part of an answer. The step that is left over is then taken to first order.
inline constexpr double final_density_tolerance = 1e-9;

/// Evaluates `phase`, whose composition is set, at the root of one branch.
/// @param tolerance  the largest PhaseEquation::step_to(p) that may remain
/// @return false if the branch ends at its spinodal before it reaches p
bool find_density(PhaseEquation& phase, double T, double p, Branch branch, double tolerance) noexcept;

/// The same from a guess, on the branch that the guess belongs to.
bool find_density_near(PhaseEquation& phase, double T, double p, double delta, double tolerance) noexcept;

/// As find_density_near, but on the other branch if that one has no root.
bool find_any_density_near(PhaseEquation& phase, double T, double p, double delta, double tolerance) noexcept;

/// The root between two shallow loops, which a few blends have just below their critical points.
bool find_middle_density(PhaseEquation& phase, double T, double p, double tolerance) noexcept;

/// The root of lowest Gibbs energy. False if there is none.
bool find_stable_density(PhaseEquation& phase, double T, double p, double tolerance) noexcept;

/// Whether an evaluated phase lies on that branch, and on either.
bool lies_on(const PhaseEquation& phase, Branch branch) noexcept;
bool lies_on_a_branch(const PhaseEquation& phase) noexcept;

/// About the reduced density of the saturated phase of a pure fluid that is like this one. Above its critical
/// temperature the two stay a little apart.
double typical_saturated_delta(const PhaseEquation& phase, double T, Branch branch) noexcept;

/// A guess at the reduced density at the same T and p, after a differentiated phase has changed its composition.
double predict_delta(const PhaseEquation& phase, const Vector& new_x, double p) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
