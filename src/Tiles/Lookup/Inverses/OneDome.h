// The one surface of the option `consistent`, in the dome. It is the tie lines of the saturation rows at each pressure.
// Where those have none, and beside the dome's edge, it is the saturation table's series.
#pragma once
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {

/// Moves a two-phase state onto it.
void settle_in_dome(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup);

/// The same for the two-phase `points` of a block. Returns those that it has moved; the rest need the other function.
Bits settle_in_dome(const FluidTables& tables, Pair pair, const double* first, const double* second, Bits points,
                    Block& block);

}  // namespace CoolProp::sbtl::detail
