#include "Support/Text/Json.h"
#include "Support/Text/Text.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::json_quote;
using CoolProp::detail::text;

void append(std::string& list, const std::string& item) { list += (list.empty() ? "" : ",") + item; }

/// A closed line of [primary, secondary] points.
std::string outline_of(const Table& table, const Tile& tile) {
    const int steps = 2 + static_cast<int>(64 * tile.width());
    std::string points;
    for (int i = 0; i < 2 * (steps + 1); ++i) {
        const bool back = i > steps;
        const double xi =
            std::clamp(tile.xi(static_cast<double>(back ? 2 * steps + 1 - i : i) / steps), 1e-4, 1 - 1e-4);
        const double x = table.atlas().x_at(tile.region, xi);
        if (const auto y = table.atlas().y_at(tile.region, x, tile.eta(back ? 1 : 0))) {
            const Target at = table.layout().target(x, *y);
            append(points, text("[{:.9g},{:.9g}]", at.x_value, at.y_value));
        }
    }
    return '[' + points + ']';
}

/// Areas are taken in the table's own (x, y), at each tile's middle.
double area_of(const region::detail::FlatAtlas& atlas, const Tile& tile) {
    const double x = atlas.x_at(tile.region, tile.xi(0.5));
    const auto low = atlas.y_at(tile.region, x, tile.eta(0)), high = atlas.y_at(tile.region, x, tile.eta(1));
    return low && high ? tile.width() / atlas.xi_per_x[tile.region] * std::abs(*high - *low) : 0;
}

std::string group_report(const Table& table, Group group, const Table::Surfaces& surfaces, bool geometry) {
    Slots worst = surfaces.fixed ? surfaces.fixed->worst_error() : Slots{}, left{};
    double area = 0;
    int count = 0;
    std::string outlines;
    for (const Tile& tile : surfaces.tiles.tiles()) {
        if (table.kinds()[tile.region].kind != RegionKind::fluid) continue;
        ++count;
        const double own = area_of(table.atlas(), tile);
        area += own;
        for (unsigned slot = 0; slot < 4; ++slot) {
            Slots unused;
            if ((tile.failed >> slot & 1) == 0) {
                worst[slot] = std::max<double>(worst[slot], tile.error[slot]);
            } else if (!surfaces.fixed || !surfaces.fixed->evaluate({tile.region}, 1U << slot, unused)) {
                left[slot] += own;
            }
        }
        if (!geometry) continue;
        append(outlines, text(R"({{"region":{},"source":{},"outline":{}}})", tile.region,
                              tile.failed != 0 && !surfaces.fixed ? "true" : "false", outline_of(table, tile)));
    }
    std::string errors, shares;
    for (int slot = 0; slot < 4; ++slot) {
        const char* name = table.layout().slot_name(group, slot);
        if (name == nullptr) continue;
        append(errors, text(R"("{}":{:.3g})", name, std::min(worst[slot], 1e99)));
        append(shares, text(R"("{}":{:.3g})", name, area > 0 ? left[slot] / area : 0));
    }
    return text(R"("{}":{{"tiles":{},"bytes":{},"file":{},"worst_error":{{{}}},"source_share":{{{}}}{}}})",
                name_of(group), count, surfaces.tiles.bytes() + (surfaces.fixed ? surfaces.fixed->bytes() : 0),
                json_quote(table.file_of(group)), errors, shares, geometry ? R"(,"outlines":[)" + outlines + ']' : "");
}

}  // namespace

std::string report_of(const Table& table, bool geometry) {
    const Layout& layout = table.layout();
    std::string groups, regions;
    for (const Group group : {Group::state, Group::derivatives, Group::transport}) {
        if (const Table::Surfaces* surfaces = table.loaded(group))
            append(groups, group_report(table, group, *surfaces, geometry));
    }
    for (std::uint32_t region = 1; region < table.kinds().size(); ++region) {
        const RegionKind& kind = table.kinds()[region];
        const double x = table.atlas().x_low[region];
        append(regions, text(R"({{"region":{},"two_phase":{},"equation":{},"range":[{:.9g},{:.9g}]{}}})", region,
                             kind.kind == RegionKind::dome ? "true" : "false", kind.branch, layout.x_axis.unwarp(x),
                             layout.x_axis.unwarp(table.atlas().x_at(region, 1)),
                             geometry ? R"(,"outline":)" + outline_of(table, Tile{region}) : ""));
    }
    const region::PatchBox& m = table.patch().multipliers;
    const auto& [box, shear] = table.patch().image;
    const auto [least_lift, most_lift] = std::minmax({shear * box.a_lo, shear * box.a_hi});
    const bool no_patch = table.context().options.patch_mode == TableOptions::PatchMode::off || box.a_lo > box.a_hi;
    const std::string patch =
        no_patch ? "null"
                 : text(R"({{"bbox":[{},{},{},{}],"box":[{},{},{},{}]}})", m.T_lo, m.T_hi, m.p_lo, m.p_hi,
                        layout.x_axis.unwarp(box.a_lo), layout.x_axis.unwarp(box.a_hi),
                        layout.y_axis.unwarp(box.b_lo + least_lift), layout.y_axis.unwarp(box.b_hi + most_lift));
    const FluidConstants& fluid = table.context().source->constants();
    return text(R"({{"fluid":{},"source":"{}","input_pair":"{}","axes":["{}","{}"],"tolerance":{},"atlas_bytes":{},)"
                R"("critical_patch":{},"groups":{{{}}},"regions":[{}]}})",
                json_quote(fluid.name), fluid.source, name_of(layout.pair), symbol_of(layout.primary),
                symbol_of(layout.secondary), layout.tolerance(),
                8 * (table.atlas().curves.rows().size() + table.dome().rows().rows().size()), patch, groups, regions);
}

}  // namespace CoolProp::sbtl::detail
