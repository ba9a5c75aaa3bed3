#pragma once
#include <functional>
#include <vector>

#include "Cache/Record.h"
#include "Numerics/FlatAtlas.h"
#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail {

using Place = region::detail::FlatAtlas::Place;

/// The bit fields of an entry in a TileSet's index. With X and Y the 52-bit fractions of xi and eta, a node leads to
/// entry start + ((X >> shift_x) & mask_x | (Y >> shift_y) & mask_y). A leaf holds all that is needed to evaluate its
/// tile.
namespace entry {
inline constexpr int start_bits = 26;  // a node's first entry, or a leaf's first row
inline constexpr int shift_x = 26, shift_y = 32, mask_x = 38, mask_y = 50, node = 63;
inline constexpr int nx = 26, ny = 32, depth_x = 38, depth_y = 44, failed = 50, per_pressure = 54, dome = 55;
// The tile lies on its region's lower or upper curve, where there is no seam. Liquids at low pressure crowd there.
inline constexpr int bottom = 56, top = 57;

constexpr std::uint64_t field(std::uint64_t entry, int position, int bits) noexcept {
    return (entry >> position) & ((std::uint64_t{1} << bits) - 1);
}
}  // namespace entry

/// One group's tiles over all regions of a table. Immutable.
class TileSet {
  public:
    using Rows = CoolProp::detail::AlignedVector<float>;

    /// @param tiles  in the order of their rows, covering every region once; else UnableToLoadError is thrown
    TileSet(std::vector<Tile> tiles, Rows rows, std::size_t region_count);
    TileSet(const Record& record, std::size_t region_count);
    static void store(const std::vector<Tile>& tiles, const Rows& rows, Record& record);

    /// The 52-bit fraction of a coordinate, clamped to [0, 1).
    [[nodiscard]] static std::uint64_t fraction(double coordinate) noexcept {
        return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::clamp(coordinate, 0.0, 1 - 0x1p-52) * 0x1p52));
    }
    [[nodiscard]] std::uint64_t leaf(unsigned region, std::uint64_t X, std::uint64_t Y) const noexcept {
        using namespace entry;
        std::uint64_t e = index_[region];
        while ((e >> node) != 0) {
            e = index_[field(e, 0, start_bits) + (((X >> field(e, shift_x, 6)) & field(e, mask_x, 12)) |
                                                  ((Y >> field(e, shift_y, 6)) & field(e, mask_y, 12)))];
        }
        return e;
    }
    [[nodiscard]] std::size_t tile_at(const Place& place) const noexcept;

    /// One tile's own surface, converged or not. It must have one.
    [[nodiscard]] Slots raw(std::size_t tile, const Place& place, double p) const noexcept {
        const Tile& t = tiles_[tile];
        return t.evaluate(&rows_[std::size_t{first_row_[tile]} * row_size], t.u(place.xi), t.v(place.eta), p);
    }

    /// The slots in `wanted`, with a continuous slope across seams. `exact` stands in where a tile has failed.
    [[nodiscard]] Slots blended(const Place& place, double p, unsigned wanted,
                                const std::function<Slots()>& exact) const;

    [[nodiscard]] const std::vector<Tile>& tiles() const noexcept { return tiles_; }
    [[nodiscard]] const std::uint64_t* index() const noexcept { return index_.data(); }
    [[nodiscard]] const float* rows() const noexcept { return rows_.data(); }
    [[nodiscard]] std::size_t bytes() const noexcept { return 4 * rows_.size() + 8 * index_.size(); }

  private:
    /// How far a tile's weight reaches past its edges: a seam of the smallest tile that it touches.
    struct Surroundings {
        double reach_x, reach_y;
        std::vector<std::uint32_t> neighbours;
    };

    std::uint64_t index_of(const std::vector<std::uint32_t>& tiles, const Tile& cell);
    void find_neighbours(const std::vector<std::uint32_t>& tiles);

    std::vector<Tile> tiles_;
    Rows rows_;
    std::vector<std::uint32_t> first_row_;
    std::vector<std::uint64_t> index_;  ///< starts with the root of each region
    std::vector<Surroundings> surroundings_;
};

/// 0 up to t = 0, 1 from t = 1, and between them a cubic with no slope at either end.
inline double smooth_step(double t) noexcept { return svd::hermite_basis(std::clamp(t, 0.0, 1.0)).h01; }

}  // namespace CoolProp::sbtl::detail
