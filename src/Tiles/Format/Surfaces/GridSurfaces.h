#pragma once
#include <optional>
#include <vector>

#include "CoolProp/svd/SVDEvaluator.h"
#include "Tiles/Format/Surfaces/Surfaces.h"

namespace CoolProp::sbtl::detail {

/// What the `grid` option asks for: one SVD of a given rank for each region and slot, on a uniform grid with natural
/// splines. It meets no stated tolerance, but its error is measured. Each single-phase region has one tile, which has
/// failed, so that the vector kernels leave every such point to the scalar path.
class GridSurfaces final : public Surfaces {
  public:
    /// One region's. A slot has none where the source has holes.
    using Decompositions = std::array<std::optional<svd::SVDDecomposition>, slot_count>;

    static std::vector<double> uniform_knots(std::size_t count);
    static void store(const std::vector<Decompositions>& regions, const Slots& worst_error, Record& record);
    static bool are_in(const Record& record) { return record.has("grid.shapes"); }
    GridSurfaces(const Record& record, const Atlas& atlas);

    [[nodiscard]] Slots evaluate(const Place& place, double p, unsigned wanted,
                                 const std::function<Slots()>& exact) const override;
    bool evaluate_unchecked(const Place& place, double p, Slots& slots) const override;
    [[nodiscard]] bool meet_tolerance() const noexcept override { return false; }
    [[nodiscard]] unsigned left_to_source(const Tile& tile) const noexcept override { return missing_in(tile.region); }
    [[nodiscard]] Slots worst_error() const noexcept override { return worst_error_; }
    [[nodiscard]] std::size_t bytes() const noexcept override { return Surfaces::bytes() + bytes_; }

  private:
    [[nodiscard]] unsigned missing_in(unsigned region) const noexcept;
    [[nodiscard]] Slots own_slots(const Place& place, unsigned wanted) const noexcept;

    std::vector<std::array<std::optional<svd::SVDEvaluator>, slot_count>> regions_;
    Slots worst_error_{};
    std::size_t bytes_ = 0;
};

}  // namespace CoolProp::sbtl::detail
