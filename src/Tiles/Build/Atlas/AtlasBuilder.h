#pragma once
#include <vector>

#include "CoolProp/region/RegionAtlas.h"
#include "Saturation/SaturationTable.h"
#include "Tiles/Format/Atlas.h"
#include "Tiles/Format/Layout.h"
#include "Tiles/Format/Options.h"

namespace CoolProp::sbtl::detail {

struct Regions {
    region::RegionAtlas atlas;      ///< in the layout's (x, y)
    std::vector<RegionKind> kinds;  ///< numbered as in an Atlas: entry 0 is for all that is not in a region
};

/// Cuts the tabulated range into regions in which the source is smooth, for any pair and any source.
///
/// This is a trapezoidal decomposition. The edges are mapped to (x, y) and cut where x turns, which leaves curves y(x).
/// Their ends and crossings divide x into strips; in a strip, the source says what lies between each two curves; and
/// areas with the same two curves in neighbouring strips are one region.
Regions build_regions(const SaturationTable& saturation, const Layout& layout, const TableRange& range);

/// For lookups.
Atlas compile_atlas(const Regions& regions, const Layout& layout);

}  // namespace CoolProp::sbtl::detail
