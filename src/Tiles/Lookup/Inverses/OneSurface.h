// The option `consistent`. Each pair's table has errors of its own, so a state that goes from one pair to another comes
// back a little moved. With the option, a pair's own table gives only the start, and the answer is the root on one
// surface that all pairs share: the (rho, T) table in a single phase, and that of OneDome.h in the dome.
#pragma once
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {

/// Moves a solved state onto that surface. It stays as it is outside the surface's range, and where the inputs fix it
/// so loosely that the surface's root would be beyond the limits.
void settle(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup);

/// The same for the `answered` points of a block. Returns those that it has left to `settle`.
Bits settle(const FluidTables& tables, Pair pair, const double* first, const double* second, Bits answered,
            Block& block);

}  // namespace CoolProp::sbtl::detail
