#pragma once
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {

/// For a pair without Q that has no table of its own. Finds the state roughly along a line through another pair's
/// table, and then exactly: by Newton on the source, or in the dome from the saturation table. Where two states fit, it
/// is the less dense.
/// @return false if the source's own flash must answer or refuse
bool solve_other_pair(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup);

}  // namespace CoolProp::sbtl::detail
