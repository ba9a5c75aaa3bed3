#pragma once
#include <vector>

#include "Tiles/Build/RegionSampler.h"
#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail {

/// Which of a tile's sides should be halved.
enum class Split { none, in_x, in_y };

struct TileFit {
    Tile tile;
    std::vector<double> rows;
    Split split = Split::none;
};

/// Samples a tile on a Chebyshev grid, truncates each slot's SVD, resamples the modes on as few uniform knots as will
/// do, and checks the result at points that the fit never saw.
/// @param last  the tile will not be split: fit what can be fitted, and mark the other slots as failed
TileFit fit_tile(const RegionSampler& sampler, const Tile& tile, bool last);

}  // namespace CoolProp::sbtl::detail
