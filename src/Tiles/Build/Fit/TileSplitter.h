#pragma once
#include "Tiles/Build/RegionSampler.h"

namespace CoolProp::sbtl::detail {

enum class TiledRegions { all, dome_only };

/// Is told how many tiles are finished, and how many are left in the present round of splitting. It may be empty, and
/// is called from any of the threads.
using Progress = std::function<void(std::size_t finished, std::size_t left)>;

/// Splits regions into tiles until they meet the layout's tolerance, and stores them for a TileSet. What is left of a
/// singular point, kink or hole when splitting stops stays with the source. Any other region gets one failed tile.
/// @param regions  a sampler for each, in order
void fit_tiles(const std::vector<RegionSampler>& regions, TiledRegions which, int threads, const Progress& progress,
               Record& record);

/// One tile for each region, with no surface.
void store_unfitted_tiles(const Atlas& atlas, Record& record);

}  // namespace CoolProp::sbtl::detail
