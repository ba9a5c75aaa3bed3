#include "Tiles/Format/Atlas.h"

namespace CoolProp::sbtl::detail {
namespace {

using region::detail::CubicRows;
using region::detail::max_coordinate;

constexpr std::size_t numbers_per_kind = 3;

/// With a factor of ten to spare over what a builder makes.
bool plausible_map(double x_low, double xi_per_x) {
    return std::abs(x_low) < max_coordinate && xi_per_x > 1 / max_coordinate && xi_per_x < 10 / min_region_width;
}

void check_cells(const CubicRows& curves, std::size_t region_count) {
    for (const std::uint64_t tag : curves.tags()) {
        for (std::size_t below = 0; below < CubicRows::max_lanes; ++below) {
            const bool between_curves = below > 0 && below < curves.width();
            require_sound(Atlas::region_in(tag, below) < (between_curves ? region_count : 1), "a cell names no region");
        }
    }
    const auto bounded = [](double c) { return std::abs(c) <= CubicRows::unused; };
    require_sound(std::all_of(curves.rows().begin(), curves.rows().end(), bounded), "a curve is not finite");
}

template <std::size_t Width>
void gather_cells(const CubicRows& curves, std::vector<AtlasCell<Width>>& cells, std::vector<std::uint32_t>& offsets) {
    for (std::size_t bin = 0; bin <= CubicRows::bin_count; ++bin)
        offsets.push_back(static_cast<std::uint32_t>(curves.index().bins[bin] * sizeof(AtlasCell<Width>)));
    cells.resize(curves.tags().size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        std::copy_n(curves.row(i), std::size(cells[i].row), cells[i].row);
        cells[i].start = curves.starts()[i];
        for (std::size_t below = 0; below <= Width; ++below)
            cells[i].regions[below] = static_cast<std::uint8_t>(Atlas::region_in(curves.tags()[i], below));
    }
}

}  // namespace

void Atlas::store(Record& record) const {
    std::vector<std::int32_t> numbers;
    for (const RegionKind& kind : kinds) numbers.insert(numbers.end(), {kind.kind, kind.branch, kind.dense});
    record.put("atlas.kinds", numbers);
    record.put("atlas.starts", curves.starts());
    record.put("atlas.rows", curves.rows());
    record.put("atlas.tags", curves.tags());
    record.put("atlas.x_low", x_low);
    record.put("atlas.xi_per_x", xi_per_x);
    record.put("atlas.left_out", std::vector{area_left_out, complete ? 0.0 : 1.0});
}

Atlas Atlas::from(const Record& record, double curve_tolerance) {
    Atlas atlas;
    atlas.curves = {record.get<std::vector<double>>("atlas.starts"),
                    record.get<CoolProp::detail::AlignedVector<double>>("atlas.rows"),
                    record.get<std::vector<std::uint64_t>>("atlas.tags")};
    atlas.x_low = record.get<std::vector<double>>("atlas.x_low");
    atlas.xi_per_x = record.get<std::vector<double>>("atlas.xi_per_x");
    atlas.guard = guard_per_tolerance * curve_tolerance;
    const auto numbers = record.get<std::vector<std::int32_t>>("atlas.kinds");
    const auto left_out = record.get<std::vector<double>>("atlas.left_out");
    const std::size_t count = atlas.x_low.size();
    require_sound(count > 0 && atlas.xi_per_x.size() == count && numbers.size() == numbers_per_kind * count &&
                      numbers[0] == RegionKind::untabulated && left_out.size() == 2,
                  "the atlas does not match its regions");
    atlas.area_left_out = left_out[0];
    atlas.complete = left_out[1] == 0;
    for (std::size_t i = 0; i < count; ++i) {
        const std::int32_t kind = numbers[numbers_per_kind * i], branch = numbers[numbers_per_kind * i + 1],
                           dense = numbers[numbers_per_kind * i + 2];
        const bool mapped =
            i == 0 ? atlas.x_low[i] == 0 && atlas.xi_per_x[i] == 0 : plausible_map(atlas.x_low[i], atlas.xi_per_x[i]);
        require_sound(kind >= 0 && kind <= RegionKind::wet && mapped, "a region is malformed");
        atlas.kinds.push_back({static_cast<RegionKind::Kind>(kind), branch, dense});
    }
    check_cells(atlas.curves, count);
    atlas.curves.width() == CubicRows::narrow ? gather_cells(atlas.curves, atlas.narrow_cells, atlas.cell_offsets)
                                              : gather_cells(atlas.curves, atlas.wide_cells, atlas.cell_offsets);
    return atlas;
}

std::vector<double> Atlas::outline() const {
    std::vector<double> ends;
    for (unsigned region = 1; region < x_low.size(); ++region)
        ends.insert(ends.end(), {x_low[region], x_at(region, 1)});
    return ends;
}

}  // namespace CoolProp::sbtl::detail
