// The grid tables as the configuration describes them.
#pragma once
#include "Grids/GridTable.h"

namespace CoolProp::detail {

/// With the present grid and folder. Throws ValueError for a grid outside the limits. Building a table then throws
/// DirectorySizeError if the folder is too full.
grid::GridContext configured_grid(std::shared_ptr<const sbtl::Source> source, GridMethod method);

}  // namespace CoolProp::detail
