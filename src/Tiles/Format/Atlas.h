#pragma once
#include <cstdint>
#include <vector>

#include "Cache/Record.h"
#include "Numerics/FlatAtlas.h"
#include "Tiles/Format/Groups.h"

namespace CoolProp::sbtl::detail {

/// A point in a region's unit square.
using Place = region::detail::FlatAtlas::Place;

/// What lies in a region.
struct RegionKind {
    /// Two phases are `dome` if the lever rule gives them, and `wet` if tiles do. A single phase is `fluid`.
    enum Kind : std::int32_t { untabulated, dome, fluid, wet } kind = untabulated;
    std::int32_t branch = 0;
    std::int32_t dense = 0;  ///< 1 if its middle is denser than the critical point
};

/// All that the kernels read of one cell of the atlas's curves, side by side in memory.
template <std::size_t Width>
struct alignas(64) AtlasCell {
    double row[region::detail::CubicRows::powers * Width];
    double start;
    std::uint8_t regions[Width + 1];  ///< by the number of curves below a point
};

/// A table's regions, as lookups need them.
struct Atlas : region::detail::FlatAtlas {
    std::vector<RegionKind> kinds;  ///< for each region, and first for all that is in none
    /// The same cells as `curves`, of whichever width those have. Filled by `from`.
    std::vector<AtlasCell<region::detail::CubicRows::narrow>> narrow_cells{};
    std::vector<AtlasCell<region::detail::CubicRows::max_lanes>> wide_cells{};
    std::vector<std::uint32_t> cell_offsets{};  ///< in bytes, for each bin of `curves`
    /// The area in (x, y) of the single phases and wet states in the table's range that no region answers.
    double area_left_out = 0;

    /// False if it had no room for some regions. Such an atlas is never saved, and nor is what is fitted on it.
    bool complete = true;

    void store(Record& record) const;
    /// Throws unless the record is sound.
    static Atlas from(const Record& record, double curve_tolerance);

    /// Each region's range of x. Tiles mean nothing without the atlas that they were fitted on, so every group's file
    /// holds this.
    [[nodiscard]] std::vector<double> outline() const;
    [[nodiscard]] bool is_fluid(unsigned region) const noexcept { return kinds[region].kind == RegionKind::fluid; }
    [[nodiscard]] bool is_wet(unsigned region) const noexcept { return kinds[region].kind == RegionKind::wet; }
    /// Whether the group has surfaces in that region, which answer lookups.
    [[nodiscard]] bool holds(Group group, unsigned region) const noexcept {
        return is_fluid(region) ? !is_wet_only(group) : is_wet(region) && (group == Group::state || is_wet_only(group));
    }
};

/// A strip of x narrower than this is not worth a region of its own, and is left to the source.
inline constexpr double min_region_width = 1e-5;

}  // namespace CoolProp::sbtl::detail
