// One flash of a Helmholtz-energy fluid over one range. Web/reference/heos.md gives the rules.
#pragma once
#include "Sources/Helmholtz/Flash/Problem.h"

namespace CoolProp::detail::helmholtz {

/// As Source::flash, within the range of `model`.
/// @param source  the source that owns `model`
/// @param effort  if not null, gets what an (h, s) or (s, u) flash took
Status flash(const sbtl::Source& source, const Model& model, sbtl::Pair pair, double first, double second,
             sbtl::Phase imposed, sbtl::State& state, std::string* why, Effort* effort = nullptr);

// The equilibrium state for each kind of problem, whose inputs have been checked. Each has a file of its own.

Status flash_at_quality(const Problem& problem);    ///< Q with any other
Status flash_at_T_p(const Problem& problem);        ///< T with p
Status flash_on_isotherm(const Problem& problem);   ///< T with rho, h, s or u
Status flash_on_isobar(const Problem& problem);     ///< p with rho, h, s or u
Status flash_on_isochore(const Problem& problem);   ///< rho with h, s or u; or with p, if that is in one phase
Status flash_on_isentrope(const Problem& problem);  ///< s with h or u, by the cascade of Web/explanation/hs-flash.md

/// For a model that extrapolates, where those have failed. It heeds an imposed phase. True if it has given the answer.
bool flash_from_stored_states(const Problem& problem);

/// One single-phase leg of the cascade on its own. The root has not been judged.
std::optional<Point> run_leg(const Problem& problem, Leg leg);

}  // namespace CoolProp::detail::helmholtz
