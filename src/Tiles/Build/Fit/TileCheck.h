#pragma once
#include <optional>
#include <vector>

#include "Tiles/Build/RegionSampler.h"
#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail {

/// The index of the one of the ascending `positions` that is nearest to t.
inline int nearest_node(const std::vector<double>& positions, double t) {
    const int above =
        static_cast<int>(std::lower_bound(positions.begin() + 1, positions.end() - 1, t) - positions.begin());
    return t - positions[above - 1] < positions[above] - t ? above - 1 : above;
}

/// Compares a single-phase tile's surface with the source, by the way that a lookup takes, at points that the fit never
/// saw. Sets the tile's `error`.
/// @param positions,nodes  where on each axis of the tile it was sampled, and the samples
/// @param every_slot  go on after a slot has missed
/// @return a bit for each slot that has missed; nothing if the tile holds states that its region should not
std::optional<unsigned> check_tile(const RegionSampler& sampler, const std::vector<double>& positions,
                                   const std::vector<RegionSampler::Node>& nodes, const std::vector<double>& rows,
                                   bool every_slot, Tile& tile);

}  // namespace CoolProp::sbtl::detail
