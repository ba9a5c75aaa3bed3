#pragma once
#include <functional>
#include <vector>

#include "Tiles/Format/Atlas.h"
#include "Tiles/Format/Surfaces/TileIndex.h"

namespace CoolProp::sbtl::detail {

constexpr TilePhases phases_in(const RegionKind& region) noexcept {
    return region.kind == RegionKind::dome ? dome_phases : region.kind == RegionKind::wet ? wet_phases : one_phase;
}

/// One group's tiles over all regions of a table. Immutable.
class TileSet {
  public:
    using Rows = CoolProp::detail::AlignedVector<double>;

    /// Throws UnableToLoadError unless the record's tiles cover every region once.
    TileSet(const Record& record, std::size_t region_count);
    /// @param tiles  in the order of their rows
    static void store(const std::vector<Tile>& tiles, const Rows& rows, Record& record);

    /// A coordinate as the index takes it, clamped to [0, 1).
    [[nodiscard]] static std::uint64_t fraction(double coordinate) noexcept {
        constexpr double scale = std::uint64_t{1} << entry::fraction_bits;
        return static_cast<std::uint64_t>(
            static_cast<std::int64_t>(std::clamp(coordinate, 0.0, entry::max_coordinate) * scale));
    }
    [[nodiscard]] std::uint64_t leaf(unsigned region, std::uint64_t X, std::uint64_t Y) const noexcept {
        return entry::leaf_below(index_.data(), index_[entry::root_entry(region, X, Y)], X, Y);
    }
    /// The position in tiles().
    [[nodiscard]] std::size_t tile_at(const Place& place) const noexcept;

    /// One tile's own surface, converged or not. It must have one.
    [[nodiscard]] Slots unblended(std::size_t tile, const Place& place, double p) const noexcept {
        const Tile& t = tiles_[tile];
        return t.evaluate(&rows_[std::size_t{first_row_[tile]} * row_size], t.tx(place.xi), t.ty(place.eta), p);
    }

    /// The slots in `wanted`, with a continuous slope across seams. `exact` stands in where a tile has failed.
    [[nodiscard]] Slots blended(const Place& place, double p, unsigned wanted,
                                const std::function<Slots()>& exact) const;

    [[nodiscard]] const std::vector<Tile>& tiles() const noexcept { return tiles_; }
    [[nodiscard]] const std::uint64_t* index() const noexcept { return index_.data(); }
    [[nodiscard]] const double* rows() const noexcept { return rows_.data(); }
    /// That of the tiles which have one, or else 0.
    [[nodiscard]] double onset_exponent() const noexcept { return onset_exponent_; }
    [[nodiscard]] std::size_t bytes() const noexcept {
        return sizeof(double) * rows_.size() + sizeof(std::uint64_t) * index_.size();
    }

  private:
    /// How far a tile's weight reaches past its edges: a seam of the smallest tile that it touches.
    struct Surroundings {
        double reach_x, reach_y;
        std::vector<std::uint32_t> neighbours;
    };

    [[nodiscard]] std::uint64_t leaf_of(std::uint32_t tile) const noexcept;
    void fill_cells(const std::vector<std::uint32_t>& tiles, const Tile& cell, std::uint32_t bits_x,
                    std::uint32_t bits_y, std::size_t start);
    std::uint64_t index_of(const std::vector<std::uint32_t>& tiles, const Tile& cell);
    void find_neighbours(const std::vector<std::uint32_t>& tiles);

    std::vector<Tile> tiles_;
    Rows rows_;
    std::vector<std::uint32_t> first_row_;
    std::vector<std::uint64_t> index_;  ///< starts with the root of each region
    std::vector<Surroundings> surroundings_;
    double onset_exponent_ = 0;
};

}  // namespace CoolProp::sbtl::detail
