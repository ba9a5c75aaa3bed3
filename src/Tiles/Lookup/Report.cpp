#include "Support/Text/JsonWriter.h"
#include "Tiles/Lookup/Table.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::JsonValue;

/// The straight lines that draw a curve across a whole region. A tile gets its share of them.
constexpr int steps_across_region = 64, min_steps = 2;
/// In xi. The very ends of a region are not in the atlas.
constexpr double end_inset = 1e-4;
/// The patch's area is summed over this many cells a side.
constexpr int patch_cells = 32;

/// A closed line of [primary, secondary] points: along the tile's lower edge, and back along its upper one.
JsonValue outline_of(const Table& table, const Tile& tile) {
    const int steps = min_steps + static_cast<int>(steps_across_region * tile.width());
    JsonValue points = JsonValue::array();
    for (const bool back : {false, true}) {
        for (int i = 0; i <= steps; ++i) {
            const double xi = tile.xi(static_cast<double>(back ? steps - i : i) / steps);
            const double x = table.atlas().x_at(tile.region, std::clamp(xi, end_inset, 1 - end_inset));
            if (const auto y = table.atlas().y_at(tile.region, x, tile.eta(back ? 1 : 0))) {
                const Target at = table.layout().target(x, *y);
                points.push_back(JsonValue::array({at.x_value, at.y_value}));
            }
        }
    }
    return points;
}

/// In the table's own (x, y), from the height at the tile's middle.
double area_of(const Atlas& atlas, const Tile& tile) {
    const double x = atlas.x_at(tile.region, tile.xi(0.5));
    const auto low = atlas.y_at(tile.region, x, tile.eta(0)), high = atlas.y_at(tile.region, x, tile.eta(1));
    return low && high ? tile.width() / atlas.xi_per_x[tile.region] * std::abs(*high - *low) : 0;
}

void add_to(Slots& areas, unsigned slots, double area) {
    for (int slot = 0; slot < slot_count; ++slot) areas[slot] += has_slot(slots, slot) ? area : 0;
}

/// Adds the single-phase area that the patch takes from slots which would otherwise answer.
void add_patch(const Table& table, const Surfaces& surfaces, Slots& left) {
    const ShearedBox patch = table.kernel_table(0).patch;
    if (patch.empty()) return;
    const auto& [box, shear] = patch;
    const double dx = (box.a_hi - box.a_lo) / patch_cells, dy = (box.b_hi - box.b_lo) / patch_cells;
    for (int i = 0; i < patch_cells; ++i) {
        for (int j = 0; j < patch_cells; ++j) {
            const double x = box.a_lo + (i + 0.5) * dx;
            const Place place = table.atlas().locate(x, box.b_lo + (j + 0.5) * dy + shear * x);
            if (!table.atlas().is_fluid(place.region)) continue;
            add_to(left, ~surfaces.left_to_source(surfaces.tiles().tiles()[surfaces.tiles().tile_at(place)]), dx * dy);
        }
    }
}

JsonValue group_report(const Table& table, Group group, const Surfaces& surfaces, bool geometry) {
    unsigned in_use = 0;
    for (int slot = 0; slot < slot_count; ++slot)
        in_use |= table.layout().slot_name(group, slot) != nullptr ? bit_of(slot) : 0;
    double area = table.atlas().area_left_out;
    Slots left{area, area, area, area};
    if (!is_wet_only(group)) add_patch(table, surfaces, left);
    int count = 0;
    JsonValue outlines = JsonValue::array();
    for (const Tile& tile : surfaces.tiles().tiles()) {
        if (!table.atlas().holds(group, tile.region)) continue;
        ++count;
        const double own = area_of(table.atlas(), tile);
        const unsigned by_source = surfaces.left_to_source(tile) & in_use;
        area += own;
        add_to(left, by_source, own);
        if (geometry) {
            outlines.push_back(JsonValue::object(
                {{"region", tile.region}, {"source", by_source != 0}, {"outline", outline_of(table, tile)}}));
        }
    }
    const Slots worst = surfaces.worst_error();
    JsonValue errors = JsonValue::object(), shares = JsonValue::object();
    const auto add = [&](const char* name, double error, double left_out) {
        errors.set(name, std::min(error, CoolProp::detail::max_magnitude));
        shares.set(name, area > 0 ? std::min(left_out / area, 1.0) : 0);
    };
    for (int slot = 0; slot < slot_count; ++slot) {
        if (has_slot(in_use, slot)) add(table.layout().slot_name(group, slot), worst[slot], left[slot]);
    }
    if (group == Group::derivatives) {  // this one follows from cp and cv
        using namespace derivative_slot;
        add("dp_drho", std::max(worst[inverse_cp], worst[cv]), std::max(left[inverse_cp], left[cv]));
    }
    JsonValue report = JsonValue::object({{"tiles", count},
                                          {"bytes", surfaces.bytes()},
                                          {"file", table.context().file_of(table.layout().pair, group).path()},
                                          {"worst_error", errors},
                                          {"source_share", shares}});
    if (geometry) report.set("outlines", std::move(outlines));
    return report;
}

JsonValue region_report(const Table& table, std::uint32_t region, bool geometry) {
    const RegionKind& kind = table.atlas().kinds[region];
    const auto end = [&](double xi) { return table.layout().x_axis.unwarp(table.atlas().x_at(region, xi)); };
    JsonValue report = JsonValue::object({{"region", region},
                                          {"two_phase", kind.kind != RegionKind::fluid},
                                          {"equation", kind.branch},
                                          {"range", JsonValue::array({end(0), end(1)})}});
    if (geometry) report.set("outline", outline_of(table, Tile{region}));
    return report;
}

JsonValue patch_report(const Table& table) {
    if (table.patch_is_off() || table.patch().image.empty()) return {};
    const Layout& layout = table.layout();
    const region::PatchBox& m = table.patch().multipliers;
    const auto& [box, shear] = table.patch().image;
    const auto [min_lift, max_lift] = std::minmax({shear * box.a_lo, shear * box.a_hi});
    return JsonValue::object({{"bbox", JsonValue::array({m.T_lo, m.T_hi, m.p_lo, m.p_hi})},
                              {"box", JsonValue::array({layout.x_axis.unwarp(box.a_lo), layout.x_axis.unwarp(box.a_hi),
                                                        layout.y_axis.unwarp(box.b_lo + min_lift),
                                                        layout.y_axis.unwarp(box.b_hi + max_lift)})}});
}

}  // namespace

std::string report_of(const Table& table, bool geometry) {
    JsonValue groups = JsonValue::object(), regions = JsonValue::array();
    for (const Group group : all_groups) {
        if (const Surfaces* surfaces = table.loaded(group))
            groups.set(name_of(group), group_report(table, group, *surfaces, geometry));
    }
    for (std::uint32_t region = 1; region < table.atlas().kinds.size(); ++region)
        regions.push_back(region_report(table, region, geometry));
    const Layout& layout = table.layout();
    const FluidConstants& fluid = table.context().source().constants();
    const std::size_t cubics = table.atlas().curves.rows().size() + table.dome().rows().rows().size();
    return JsonValue::object({{"fluid", fluid.name},
                              {"source", fluid.source},
                              {"input_pair", name_of(layout.pair)},
                              {"axes", JsonValue::array({symbol_of(layout.primary), symbol_of(layout.secondary)})},
                              {"tolerance", layout.tolerance},
                              {"tile_nodes", tile_nodes},
                              {"atlas_bytes", sizeof(double) * cubics},
                              {"critical_patch", patch_report(table)}})
        .set("groups", std::move(groups))
        .set("regions", std::move(regions))
        .dump();
}

}  // namespace CoolProp::sbtl::detail
