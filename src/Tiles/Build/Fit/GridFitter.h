#pragma once
#include "Tiles/Build/RegionSampler.h"
#include "Tiles/Format/Options.h"

namespace CoolProp::sbtl::detail {

/// Stores the GridSurfaces of one group.
/// @param regions  a sampler for each, in order
void fit_grid(const std::vector<RegionSampler>& regions, const TableOptions::Grid& grid, int threads, Record& record);

}  // namespace CoolProp::sbtl::detail
