#pragma once
#include <cstdint>
#include <vector>

#include "CoolProp/region/RegionAtlas.h"
#include "Saturation/SaturationTable.h"

namespace CoolProp::sbtl::detail {

/// What lies in a region.
struct RegionKind {
    enum Kind : std::int32_t { untabulated, dome, fluid } kind = untabulated;
    std::int32_t branch = 0;
    std::int32_t dense = 0;  ///< 1 if its middle is denser than the critical point
};

struct Regions {
    region::RegionAtlas atlas;      ///< in the layout's (x, y)
    std::vector<RegionKind> kinds;  ///< numbered as in a FlatAtlas: entry 0 is for all that is not in a region
};

/// Cuts the tabulated range into regions in which the source is smooth, for any pair and any source.
///
/// This is a trapezoidal decomposition. The edges are mapped to (x, y) and cut where x turns, which leaves curves y(x).
/// Their ends and crossings divide x into strips; in a strip, the source says what lies between each two curves; and
/// areas with the same two curves in neighbouring strips are one region.
Regions build_regions(const SaturationTable& saturation, const Layout& layout, const TableRange& range);

}  // namespace CoolProp::sbtl::detail
