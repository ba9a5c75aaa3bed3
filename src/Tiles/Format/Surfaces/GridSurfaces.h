#pragma once
#include <optional>
#include <vector>

#include "Cache/Record.h"
#include "CoolProp/svd/SVDEvaluator.h"
#include "Tiles/Build/RegionSampler.h"

namespace CoolProp::sbtl::detail {

/// What the `grid` option asks for: one SVD of a given rank for each region and slot, on a uniform grid with natural
/// splines. It meets no stated tolerance, but its error is measured.
class FixedSurfaces {
  public:
    static void build(const SaturationTable& saturation, const Layout& layout, const Regions& regions,
                      const region::detail::FlatAtlas& flat, Group group, const TableOptions::Grid& grid, int threads,
                      Record& record);
    FixedSurfaces(const Record& record, std::size_t region_count);

    /// False if the region has no surface for one of the slots in `wanted`, because the source has holes there.
    bool evaluate(const region::detail::FlatAtlas::Place& place, unsigned wanted, Slots& slots) const noexcept;

    [[nodiscard]] const Slots& worst_error() const noexcept { return worst_error_; }
    [[nodiscard]] std::size_t bytes() const noexcept { return bytes_; }

  private:
    std::vector<std::optional<svd::SVDEvaluator>> surfaces_;  ///< 4 * region + slot
    Slots worst_error_{};
    std::size_t bytes_ = 0;
};

}  // namespace CoolProp::sbtl::detail
