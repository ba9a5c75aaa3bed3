#pragma once
#include <vector>

#include "Tiles/Build/RegionSampler.h"
#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail {

struct TileFit {
    enum class Advice { keep, split_x, split_y };

    Tile tile;
    std::vector<float> rows;
    Advice advice = Advice::keep;
};

/// Samples a tile on a Chebyshev grid, truncates each slot's SVD, resamples the modes on as few uniform knots as will
/// do, and checks the result at points that the fit never saw.
/// @param last  the tile will not be split: fit what can be fitted, and mark the other slots as failed
TileFit fit_tile(const RegionSampler& sampler, const Tile& tile, bool last);

}  // namespace CoolProp::sbtl::detail
