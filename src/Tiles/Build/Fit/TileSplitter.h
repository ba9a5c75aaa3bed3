#pragma once
#include "Cache/Record.h"
#include "Tiles/Build/RegionSampler.h"

namespace CoolProp::sbtl::detail {

/// Splits each region into tiles until they meet the layout's tolerance, and stores them for a TileSet. What is left of
/// a singular point, kink or hole when the share or the budget is reached stays with the source.
/// The result does not depend on `threads`.
/// @param fitted  false gives one failed tile for each single-phase region
void build_tiles(const SaturationTable& saturation, const Layout& layout, const Regions& regions,
                 const region::detail::FlatAtlas& flat, Group group, bool fitted, int threads, Record& record);

}  // namespace CoolProp::sbtl::detail
