#include "Tiles/Format/Surfaces/TileSet.h"

#include <map>
#include <utility>

namespace CoolProp::sbtl::detail {
namespace {

constexpr std::uint32_t Tile::*stored_fields[] = {&Tile::region,       &Tile::depth_x, &Tile::depth_y, &Tile::index_x,
                                                  &Tile::index_y,      &Tile::nx,      &Tile::ny,      &Tile::failed,
                                                  &Tile::per_pressure, &Tile::phases};
constexpr std::size_t field_count = std::size(stored_fields);

/// A node of the index has up to 2 to this power cells. Nodes lie round singular points, which few lookups reach.
constexpr std::uint32_t max_node_bits = 6;
static_assert(max_node_bits <= entry::MaskX::width);

/// Limits on what a damaged file can make the reader do. The builder fits 80,000 tiles at the finest tolerance.
constexpr std::size_t max_tiles = 100000, max_index_entries = entry::Start::mask / 2;
/// A surface, which is a sum of products of two coefficients, then stays far below max_magnitude.
constexpr double max_coefficient = 1e40;

std::vector<Tile> tiles_in(const Record& record) {
    const auto fields = record.get<std::vector<std::uint32_t>>("tiles");
    const auto errors = record.get<std::vector<float>>("errors");
    const auto exponents = record.get<std::vector<double>>("onset_exponents");
    std::vector<Tile> tiles(fields.size() / field_count);
    require_sound(
        tiles.size() <= max_tiles && errors.size() == slot_count * tiles.size() && exponents.size() == tiles.size(),
        "the tiles do not match their errors");
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        for (std::size_t f = 0; f < field_count; ++f) tiles[i].*stored_fields[f] = fields[i * field_count + f];
        std::copy_n(&errors[slot_count * i], slot_count, tiles[i].error.begin());
        tiles[i].onset_exponent = exponents[i];
    }
    return tiles;
}

bool well_formed(const Tile& t) {
    return t.depth_x <= max_depth && t.depth_y <= max_depth && t.index_x >> t.depth_x == 0 &&
           t.index_y >> t.depth_y == 0 && t.nx <= max_intervals && t.ny <= max_intervals &&
           (t.nx == 0) == (t.ny == 0) && t.failed <= all_slots && t.per_pressure <= 1 && t.phases <= wet_phases &&
           std::isgreaterequal(t.onset_exponent, 0.0) && t.onset_exponent <= 1 &&
           (t.nx > 0 || t.failed == all_slots || t.phases == dome_phases);
}

/// The cells [first, last) of a node that a tile covers along one axis.
std::pair<std::uint32_t, std::uint32_t> cells_covered(std::uint32_t tile_depth, std::uint32_t tile_index,
                                                      std::uint32_t node_depth, std::uint32_t bits) {
    const std::uint32_t count = 1U << bits, cell_depth = node_depth + bits;
    if (tile_depth <= node_depth) return {0, count};
    if (tile_depth >= cell_depth) {
        const std::uint32_t cell = (tile_index >> (tile_depth - cell_depth)) & (count - 1);
        return {cell, cell + 1};
    }
    const std::uint32_t first = (tile_index << (cell_depth - tile_depth)) & (count - 1);
    return {first, first + (1U << (cell_depth - tile_depth))};
}

}  // namespace

void TileSet::store(const std::vector<Tile>& tiles, const Rows& rows, Record& record) {
    std::vector<std::uint32_t> fields;
    std::vector<float> errors;
    std::vector<double> exponents;
    for (const Tile& tile : tiles) {
        for (const auto field : stored_fields) fields.push_back(tile.*field);
        errors.insert(errors.end(), tile.error.begin(), tile.error.end());
        exponents.push_back(tile.onset_exponent);
    }
    record.put("tiles", fields);
    record.put("errors", errors);
    record.put("onset_exponents", exponents);
    record.put("rows", rows);
}

TileSet::TileSet(const Record& record, std::size_t region_count)
    : tiles_(tiles_in(record)),
      rows_(record.get<Rows>("rows")),
      index_(entry::root_entry(region_count, 0, 0)),
      surroundings_(tiles_.size()) {
    std::vector<std::vector<std::uint32_t>> by_region(region_count);
    std::size_t row = 0;
    for (std::uint32_t i = 0; i < tiles_.size(); ++i) {
        const Tile& tile = tiles_[i];
        require_sound(tile.region < region_count && well_formed(tile), "a tile is malformed");
        require_sound(tile.region > 0 || (tile.failed == all_slots && tile.phases == one_phase),
                      "a tile lies outside the atlas");
        by_region[tile.region].push_back(i);
        first_row_.push_back(static_cast<std::uint32_t>(row));
        onset_exponent_ = std::max(onset_exponent_, tile.onset_exponent);
        row += tile.row_count();
    }
    require_sound(row * row_size == rows_.size() && row <= entry::Start::mask, "the tiles do not match their rows");
    const auto bounded = [](double c) { return std::isless(std::abs(c), max_coefficient); };
    require_sound(std::all_of(rows_.begin(), rows_.end(), bounded), "a surface is not finite");
    for (std::size_t region = 0; region < region_count; ++region) {
        fill_cells(by_region[region], Tile{}, entry::root_bits, entry::root_bits, entry::root_entry(region, 0, 0));
        find_neighbours(by_region[region]);
    }
}

std::uint64_t TileSet::leaf_of(std::uint32_t tile) const noexcept {
    using namespace entry;
    const Tile& t = tiles_[tile];
    const std::uint32_t dome = t.phases == dome_phases ? 1 : 0;
    return Start::holding(first_row_[tile]) | Nx::holding(t.nx) | Ny::holding(t.ny) | DepthX::holding(t.depth_x) |
           DepthY::holding(t.depth_y) | Failed::holding(t.has_surface() ? t.failed : all_slots) |
           PerPressure::holding(t.per_pressure | dome) | InDome::holding(dome) |
           Wet::holding(t.phases == wet_phases ? 1 : 0) | AtBottom::holding(t.eta(0) == 0 ? 1 : 0) |
           AtTop::holding(t.eta(1) == 1 ? 1 : 0);
}

/// Cuts a dyadic cell into 2^bits_x by 2^bits_y parts, and writes their entries from `start` on.
/// @param cell   only its depths are read
/// @param tiles  those that overlap it
void TileSet::fill_cells(const std::vector<std::uint32_t>& tiles, const Tile& cell, std::uint32_t bits_x,
                         std::uint32_t bits_y, std::size_t start) {
    std::vector<std::vector<std::uint32_t>> contents(std::size_t{1} << (bits_x + bits_y));
    for (const std::uint32_t i : tiles) {
        const auto [x0, x1] = cells_covered(tiles_[i].depth_x, tiles_[i].index_x, cell.depth_x, bits_x);
        const auto [y0, y1] = cells_covered(tiles_[i].depth_y, tiles_[i].index_y, cell.depth_y, bits_y);
        for (std::uint32_t x = x0; x < x1; ++x) {
            for (std::uint32_t y = y0; y < y1; ++y) contents[x << bits_y | y].push_back(i);
        }
    }
    const Tile part{0, cell.depth_x + bits_x, cell.depth_y + bits_y};
    // Parts that hold the same tiles share one node, or thin tiles would multiply the nodes at each level.
    std::map<std::vector<std::uint32_t>, std::uint64_t> shared;
    for (std::size_t i = 0; i < contents.size(); ++i) {
        const auto [found, is_new] = shared.try_emplace(contents[i]);
        if (is_new) found->second = index_of(contents[i], part);
        index_[start + i] = found->second;
    }
}

/// The entry for a cell, on the same terms.
std::uint64_t TileSet::index_of(const std::vector<std::uint32_t>& tiles, const Tile& cell) {
    using std::uint64_t;
    std::uint32_t bits_x = 0, bits_y = 0;
    for (const std::uint32_t i : tiles) {
        bits_x = std::max(bits_x, std::max(tiles_[i].depth_x, cell.depth_x) - cell.depth_x);
        bits_y = std::max(bits_y, std::max(tiles_[i].depth_y, cell.depth_y) - cell.depth_y);
    }
    require_sound(tiles.size() == 1 ? bits_x + bits_y == 0 : bits_x + bits_y > 0, "the tiles leave a gap or overlap");
    if (tiles.size() == 1) return leaf_of(tiles[0]);

    while (bits_x + bits_y > max_node_bits) --(bits_x > bits_y ? bits_x : bits_y);
    const std::size_t start = index_.size();
    require_sound(start < max_index_entries, "the index is too large");
    index_.resize(start + (std::size_t{1} << (bits_x + bits_y)));
    fill_cells(tiles, cell, bits_x, bits_y, start);
    const Tile child{0, cell.depth_x + bits_x, cell.depth_y + bits_y};
    using namespace entry;
    const auto low_bits = [](std::uint32_t count) { return (uint64_t{1} << count) - 1; };
    return IsNode::holding(1) | Start::holding(start) | ShiftX::holding(fraction_bits - child.depth_x - bits_y) |
           ShiftY::holding(fraction_bits - child.depth_y) | MaskX::holding(low_bits(bits_x) << bits_y) |
           MaskY::holding(low_bits(bits_y));
}

void TileSet::find_neighbours(const std::vector<std::uint32_t>& tiles) {
    struct Extent {
        double x0, x1, y0, y1;
        std::uint32_t tile;
    };
    std::vector<Extent> extents;
    for (const std::uint32_t i : tiles) {
        const Tile& t = tiles_[i];
        extents.push_back({t.xi(0), t.xi(1), t.eta(0), t.eta(1), i});
        surroundings_[i] = {seam * t.width(), seam * t.height(), {}};
    }
    std::stable_sort(extents.begin(), extents.end(), [](const Extent& a, const Extent& b) { return a.x0 < b.x0; });
    const auto meet = [this](const Extent& own, const Extent& other) {
        Surroundings& around = surroundings_[own.tile];
        around.neighbours.push_back(other.tile);
        around.reach_x = std::min(around.reach_x, seam * (other.x1 - other.x0));
        around.reach_y = std::min(around.reach_y, seam * (other.y1 - other.y0));
    };
    for (auto a = extents.begin(); a != extents.end(); ++a) {
        for (auto b = a + 1; b != extents.end() && b->x0 <= a->x1; ++b) {
            if (b->y0 > a->y1 || a->y0 > b->y1) continue;
            meet(*a, *b);
            meet(*b, *a);
        }
    }
}

std::size_t TileSet::tile_at(const Place& place) const noexcept {
    const std::uint64_t row = entry::Start::in(leaf(place.region, fraction(place.xi), fraction(place.eta)));
    return std::lower_bound(first_row_.begin(), first_row_.end(), row) - first_row_.begin();
}

Slots TileSet::blended(const Place& place, double p, unsigned wanted, const std::function<Slots()>& exact) const {
    Slots sum{}, from_source{};
    bool asked = false;
    double total = 0;
    const auto add = [&](std::size_t tile, double weight) {
        const unsigned failed = tiles_[tile].failed & wanted;
        if (failed != 0 && !std::exchange(asked, true)) from_source = exact();
        const Slots own = failed == wanted ? Slots{} : unblended(tile, place, p);
        for (int slot = 0; slot < slot_count; ++slot)
            sum[slot] += weight * (has_slot(failed, slot) ? from_source[slot] : own[slot]);
        total += weight;
    };
    const std::size_t home = tile_at(place);
    add(home, 1);
    const double tx = tiles_[home].tx(place.xi), ty = tiles_[home].ty(place.eta);
    if (std::min({tx, 1 - tx, ty, 1 - ty}) >= seam) return sum;

    for (const std::uint32_t i : surroundings_[home].neighbours) {
        const Tile& tile = tiles_[i];
        const double beyond_x = std::max(tile.xi(0) - place.xi, place.xi - tile.xi(1));
        const double beyond_y = std::max(tile.eta(0) - place.eta, place.eta - tile.eta(1));
        const Surroundings& around = surroundings_[i];
        if (beyond_x >= around.reach_x || beyond_y >= around.reach_y) continue;
        add(i, smooth_step(1 - beyond_x / around.reach_x) * smooth_step(1 - beyond_y / around.reach_y));
    }
    for (double& slot : sum) slot /= total;
    return sum;
}

}  // namespace CoolProp::sbtl::detail
