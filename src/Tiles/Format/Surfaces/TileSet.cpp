#include "Tiles/Format/Surfaces/TileSet.h"

#include <map>

namespace CoolProp::sbtl::detail {
namespace {

constexpr std::uint32_t Tile::*stored_fields[] = {&Tile::region,       &Tile::depth_x, &Tile::depth_y, &Tile::index_x,
                                                  &Tile::index_y,      &Tile::nx,      &Tile::ny,      &Tile::failed,
                                                  &Tile::per_pressure, &Tile::dome};
constexpr std::size_t field_count = std::size(stored_fields), most_tiles = 100000;

std::vector<Tile> tiles_in(const Record& record) {
    const auto fields = record.get<std::vector<std::uint32_t>>("tiles");
    const auto errors = record.get<std::vector<float>>("errors");
    std::vector<Tile> tiles(fields.size() / field_count);
    require_sound(tiles.size() <= most_tiles && errors.size() == 4 * tiles.size(),
                  "the tiles do not match their errors");
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        for (std::size_t f = 0; f < field_count; ++f) tiles[i].*stored_fields[f] = fields[i * field_count + f];
        std::copy_n(&errors[4 * i], 4, tiles[i].error.begin());
    }
    return tiles;
}

bool well_formed(const Tile& t) {
    return t.depth_x <= deepest_split && t.depth_y <= deepest_split && t.index_x >> t.depth_x == 0 &&
           t.index_y >> t.depth_y == 0 && t.nx <= most_intervals && t.ny <= most_intervals &&
           (t.nx == 0) == (t.ny == 0) && t.failed <= all_slots && t.per_pressure <= 1 && t.dome <= 1 &&
           (t.nx > 0 || t.failed == all_slots || t.dome == 1);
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
    for (const Tile& tile : tiles) {
        for (const auto field : stored_fields) fields.push_back(tile.*field);
        errors.insert(errors.end(), tile.error.begin(), tile.error.end());
    }
    record.put("tiles", fields);
    record.put("errors", errors);
    record.put("rows", rows);
}

TileSet::TileSet(const Record& record, std::size_t region_count)
    : TileSet(tiles_in(record), record.get<Rows>("rows"), region_count) {}

TileSet::TileSet(std::vector<Tile> tiles, Rows rows, std::size_t region_count)
    : tiles_(std::move(tiles)), rows_(std::move(rows)), index_(region_count), surroundings_(tiles_.size()) {
    std::vector<std::vector<std::uint32_t>> by_region(region_count);
    std::size_t row = 0;
    for (std::uint32_t i = 0; i < tiles_.size(); ++i) {
        const Tile& tile = tiles_[i];
        require_sound(tile.region < region_count && well_formed(tile), "a tile is malformed");
        require_sound(tile.region > 0 || (tile.failed == all_slots && tile.dome == 0), "a tile lies outside the atlas");
        by_region[tile.region].push_back(i);
        first_row_.push_back(static_cast<std::uint32_t>(row));
        row += tile.row_count();
    }
    require_sound(row * row_size == rows_.size() && row >> entry::start_bits == 0, "the tiles do not match their rows");
    for (std::size_t region = 0; region < region_count; ++region) {
        const std::uint64_t root = index_of(by_region[region], Tile{});
        index_[region] = root;
        find_neighbours(by_region[region]);
    }
}

/// The entry for a dyadic cell, of which only the depths are read, and the tiles that overlap it.
std::uint64_t TileSet::index_of(const std::vector<std::uint32_t>& tiles, const Tile& cell) {
    using std::uint64_t;
    std::uint32_t bits_x = 0, bits_y = 0;
    for (const std::uint32_t i : tiles) {
        bits_x = std::max(bits_x, std::max(tiles_[i].depth_x, cell.depth_x) - cell.depth_x);
        bits_y = std::max(bits_y, std::max(tiles_[i].depth_y, cell.depth_y) - cell.depth_y);
    }
    require_sound(tiles.size() == 1 ? bits_x + bits_y == 0 : bits_x + bits_y > 0, "the tiles leave a gap or overlap");
    if (tiles.size() == 1) {
        const Tile& t = tiles_[tiles[0]];
        return first_row_[tiles[0]] | uint64_t{t.nx} << entry::nx | uint64_t{t.ny} << entry::ny |
               uint64_t{t.depth_x} << entry::depth_x | uint64_t{t.depth_y} << entry::depth_y |
               uint64_t{t.failed} << entry::failed | uint64_t{t.per_pressure} << entry::per_pressure |
               uint64_t{t.dome} << entry::dome | uint64_t{t.eta(0) == 0} << entry::bottom |
               uint64_t{t.eta(1) == 1} << entry::top;
    }

    // A root is wide, so that most lookups end in it.
    const std::uint32_t most_bits = cell.depth_x + cell.depth_y == 0 ? 10 : 6;
    while (bits_x + bits_y > most_bits) --(bits_x > bits_y ? bits_x : bits_y);
    std::vector<std::vector<std::uint32_t>> contents(std::size_t{1} << (bits_x + bits_y));
    for (const std::uint32_t i : tiles) {
        const auto [x0, x1] = cells_covered(tiles_[i].depth_x, tiles_[i].index_x, cell.depth_x, bits_x);
        const auto [y0, y1] = cells_covered(tiles_[i].depth_y, tiles_[i].index_y, cell.depth_y, bits_y);
        for (std::uint32_t x = x0; x < x1; ++x) {
            for (std::uint32_t y = y0; y < y1; ++y) contents[x << bits_y | y].push_back(i);
        }
    }
    const std::size_t start = index_.size();
    require_sound(start < std::size_t{1} << 22, "the index is too large");
    index_.resize(start + contents.size());
    const Tile child{0, cell.depth_x + bits_x, cell.depth_y + bits_y};
    // Cells that hold the same tiles share one node, or thin tiles would multiply the nodes at each level.
    std::map<std::vector<std::uint32_t>, uint64_t> shared;
    for (std::size_t i = 0; i < contents.size(); ++i) {
        const auto [found, is_new] = shared.try_emplace(contents[i]);
        if (is_new) found->second = index_of(contents[i], child);
        index_[start + i] = found->second;
    }
    return uint64_t{1} << entry::node | start | uint64_t{52 - child.depth_x - bits_y} << entry::shift_x |
           uint64_t{52 - child.depth_y} << entry::shift_y | ((uint64_t{1} << bits_x) - 1) << (bits_y + entry::mask_x) |
           ((uint64_t{1} << bits_y) - 1) << entry::mask_y;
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
    const std::uint64_t row =
        entry::field(leaf(place.region, fraction(place.xi), fraction(place.eta)), 0, entry::start_bits);
    return std::lower_bound(first_row_.begin(), first_row_.end(), row) - first_row_.begin();
}

Slots TileSet::blended(const Place& place, double p, unsigned wanted, const std::function<Slots()>& exact) const {
    Slots sum{}, from_source{};
    bool asked = false;
    double total = 0;
    const auto add = [&](std::size_t tile, double weight) {
        const unsigned failed = tiles_[tile].failed & wanted;
        if (failed != 0 && !std::exchange(asked, true)) from_source = exact();
        const Slots own = failed == wanted ? Slots{} : raw(tile, place, p);
        for (int slot = 0; slot < 4; ++slot)
            sum[slot] += weight * ((failed >> slot & 1) != 0 ? from_source[slot] : own[slot]);
        total += weight;
    };
    const std::size_t home = tile_at(place);
    add(home, 1);
    const double u = tiles_[home].u(place.xi), v = tiles_[home].v(place.eta);
    if (std::min({u, 1 - u, v, 1 - v}) >= seam) return sum;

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
