#pragma once
#include <algorithm>
#include <optional>
#include <vector>

#include "CoolProp/region/RegionAtlas.h"
#include "Numerics/CubicRows.h"

namespace CoolProp::region::detail {

/// A RegionAtlas on linear axes, compiled for lookups without search or virtual call. One row gives every curve at x;
/// the number of curves at or below y picks a byte of the cell's tag, which is the region.
/// Regions are numbered from 1. Region 0 is everything else: outside, too near a curve to be sure, or not resolved.
struct FlatAtlas {
    static constexpr std::size_t bits_per_region = 8, max_regions = (1U << bits_per_region) - 1;
    /// A row may be one tolerance from its curve, the curve less than one from the source's line, and the source may
    /// take a state one tolerance from that line as lying on it. A smaller guard could give a state the wrong region.
    static constexpr double guard_per_tolerance = 3;

    CubicRows curves;
    std::vector<double> x_low, xi_per_x;  ///< per region
    double guard = 0;                     ///< how near in y is too near

    struct Place {
        unsigned region = 0;
        double xi = 0, eta = 0;
        double height = 0;  ///< the region's extent in y here
    };

    /// Regions beyond max_regions, and those above the eighth curve at any x, are left to region 0.
    /// @param tolerance  of the rows against the curves, in y
    /// @param margin     the width in x of the band at each end of a region that is left to region 0
    /// @param complete   if not null, is set to whether no region was left out
    static FlatAtlas compile(const RegionAtlas& atlas, double tolerance, const std::function<double(double)>& margin,
                             bool* complete = nullptr);

    [[nodiscard]] static unsigned region_in(std::uint64_t tag, std::size_t curves_below) noexcept {
        return static_cast<unsigned>(tag >> (bits_per_region * (curves_below % CubicRows::max_lanes))) & max_regions;
    }

    [[nodiscard]] double x_at(unsigned region, double xi) const noexcept {
        return x_low[region] + xi / xi_per_x[region];
    }
    /// Empty where the region is not resolved.
    [[nodiscard]] std::optional<double> y_at(unsigned region, double x, double eta) const noexcept {
        if (!curves.covers(x)) return std::nullopt;
        const std::size_t cell = curves.cell_of(x);
        for (std::size_t below = 1; below < curves.width(); ++below) {
            if (region_in(curves.tags()[cell], below) != region) continue;
            return (1 - eta) * curves.value(cell, below - 1, x) + eta * curves.value(cell, below, x);
        }
        return std::nullopt;
    }

    [[nodiscard]] Place locate(double x, double y) const noexcept {
        if (!curves.covers(x)) return {};
        const std::size_t cell = curves.cell_of(x);
        std::array<double, CubicRows::max_lanes> at{};
        std::size_t below = 0;
        for (std::size_t lane = 0; lane < curves.width(); ++lane) {
            at[lane] = curves.value(cell, lane, x);
            below += static_cast<std::size_t>(at[lane] <= y);
        }
        const unsigned region = region_in(curves.tags()[cell], below);
        if (region == 0) return {};
        const double low = at[below - 1], high = at[below];
        if (!(std::min(y - low, high - y) > guard)) return {};
        return {region, (x - x_low[region]) * xi_per_x[region], (y - low) / (high - low), high - low};
    }
};

}  // namespace CoolProp::region::detail
