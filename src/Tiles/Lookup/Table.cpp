// How a Table is built, stored and loaded.
#include "Tiles/Lookup/Table.h"

#include "Cache/CacheFile.h"
#include "Tiles/Build/Atlas/Arcs.h"
#include "Tiles/Build/Fit/TileSplitter.h"

namespace CoolProp::sbtl::detail {
namespace {

using region::detail::FlatAtlas;

/// Raise this whenever the same source and options would give another table.
const char* const method = "tiles 2";

CacheFile cache_file(const TableContext& context, const std::string& part, const std::string& recipe,
                     const char* ending) {
    return CacheFile::of(context.directory, context.source->constants(), part,
                         method + recipe + context.options.canonical(false), ending);
}

CacheFile cache_file(const TableContext& context, Pair pair, Group group) {
    const std::string part = name_of(pair) + (group == Group::state ? "" : std::string("-") + name_of(group));
    return cache_file(context, part, "", ".svd.bin.z");
}

FlatAtlas flatten(const Regions& regions, const Layout& layout) {
    // Wider than the rounding of an input's logarithm, and than the distance between breaks that count as one.
    const auto margin = [&layout](double x) {
        const bool rooted = layout.x_axis.scale() == region::AxisScale::ROOT_LOG;
        return 2 * break_resolution + (rooted ? std::sqrt(x * x + 1e-11) - std::abs(x) : 0);
    };
    return FlatAtlas::compile(regions.atlas, layout.curve_tolerance, margin);
}

/// Tiles mean nothing without the atlas that they were fitted on, so every group's file outlines its regions.
std::vector<double> outline_of(const FlatAtlas& atlas) {
    std::vector<double> outline;
    for (unsigned region = 1; region < atlas.x_low.size(); ++region) {
        outline.insert(outline.end(), {atlas.x_low[region], atlas.x_at(region, 1)});
    }
    return outline;
}

/// The difference between two sources' reference states, if it is too large to be that between their equations.
std::pair<double, double> reference_shift(const Source& ours, const Source& theirs) {
    const FluidConstants& fluid = ours.constants();
    State a, b;
    const auto dilute = [&](const Source& source, State& state) {
        return source.flash(Pair::PT, 0.01 * fluid.p_critical, fluid.T_critical, Phase::not_imposed, state, nullptr) ==
               Status::ok;
    };
    if (!dilute(ours, a) || !dilute(theirs, b)) return {0, 0};
    const double dh = a.point.h - b.point.h, ds = a.point.s - b.point.s;
    if (std::abs(dh) < 0.01 * fluid.R * fluid.T_critical && std::abs(ds) < 0.01 * fluid.R) return {0, 0};
    return {dh, ds};
}

}  // namespace

Table::Table(const TableContext& context, std::shared_ptr<const SaturationTable> saturation, Pair pair)
    : Table(context, std::move(saturation), pair, nullptr) {}

Table::Table(const TableContext& context, std::shared_ptr<const SaturationTable> saturation, Pair pair,
             const Record* record)
    : context_(context),
      saturation_(std::move(saturation)),
      layout_(context.source->constants(), pair, context.options.tolerance),
      range_(context.source->constants(), context.options),
      dome_(*saturation_, layout_, range_.p_low) {
    std::unique_ptr<Surfaces> state;
    const auto adopt = [&](const Record& stored) {
        read_atlas(stored);
        state = read_surfaces(stored);
    };
    if (record != nullptr) {
        adopt(*record);
    } else {
        cache_file(context_, pair, Group::state).load_or_build([this] { return build_state(); }, adopt);
    }
    const TileSet& tiles = groups_[0].get([&] { return std::move(state); }).tiles;
    prepare_patch();
    const bool off = context_.options.patch_mode == TableOptions::PatchMode::off;
    kernel_table_ = {&layout_, &atlas_, &dome_, off ? ShearedBox{} : patch_.with_rim(), {&tiles}};
    if (context_.options.transport == TableOptions::Transport::on) (void)surfaces(Group::transport);
}

const Regions& Table::regions() const {
    return regions_.get([this] { return std::make_unique<Regions>(build_regions(*saturation_, layout_, range_)); });
}

Record Table::build_state() const {
    const FlatAtlas flat = flatten(regions(), layout_);
    std::vector<std::int32_t> kinds;
    for (const RegionKind& kind : regions().kinds) kinds.insert(kinds.end(), {kind.kind, kind.branch, kind.dense});
    Record record = build_group(Group::state, regions(), flat, true);
    record.put("atlas.kinds", kinds);
    record.put("atlas.starts", flat.curves.starts());
    record.put("atlas.rows", flat.curves.rows());
    record.put("atlas.tags", flat.curves.tags());
    record.put("atlas.x_low", flat.x_low);
    record.put("atlas.xi_per_x", flat.xi_per_x);
    return record;
}

/// The atlas may have been made on another kind of processor, whose rounding moves the regions' ends a little: then the
/// stored ends count. If it even changed the list of regions, the source answers this group.
Record Table::build_later(Group group) const {
    const region::RegionAtlas& found = regions().atlas;
    bool same = found.size() + 1 == kinds_.size();
    Regions stored{{}, kinds_};
    for (unsigned region = 1; region < kinds_.size(); ++region) {
        const double low = atlas_.x_at(region, 0), high = atlas_.x_at(region, 1);
        same = same && std::abs(found.region(region - 1).box().a_lo - low) +
                               std::abs(found.region(region - 1).box().a_hi - high) <
                           1e-6;
        const auto blank = std::make_shared<region::ConstantCurve>(0);
        stored.atlas.add({{region::AxisScale::LINEAR, low, high},
                          same ? found.region(region - 1).lower() : blank,
                          same ? found.region(region - 1).upper() : blank});
    }
    return build_group(group, stored, atlas_, same);
}

Record Table::build_group(Group group, const Regions& regions, const FlatAtlas& flat, bool fitted) const {
    const int threads = context_.source->constants().concurrent ? context_.threads() : 1;
    const auto& grid = context_.options.grid;
    Record record;
    record.put("outline", outline_of(flat));
    build_tiles(*saturation_, layout_, regions, flat, group, fitted && !grid, threads, record);
    if (fitted && grid) FixedSurfaces::build(*saturation_, layout_, regions, flat, group, *grid, threads, record);
    return record;
}

void Table::read_atlas(const Record& record) {
    atlas_.curves = {record.get<std::vector<double>>("atlas.starts"),
                     record.get<CoolProp::detail::AlignedVector<double>>("atlas.rows"),
                     record.get<std::vector<std::uint64_t>>("atlas.tags")};
    atlas_.x_low = record.get<std::vector<double>>("atlas.x_low");
    atlas_.xi_per_x = record.get<std::vector<double>>("atlas.xi_per_x");
    atlas_.guard = FlatAtlas::guard_per_tolerance * layout_.curve_tolerance;
    const auto kinds = record.get<std::vector<std::int32_t>>("atlas.kinds");
    const std::size_t count = atlas_.x_low.size();
    require_sound(count > 0 && atlas_.xi_per_x.size() == count && kinds.size() == 3 * count &&
                      kinds[0] == RegionKind::untabulated,
                  "the atlas does not match its regions");
    kinds_.clear();
    for (std::size_t i = 0; i < count; ++i) {
        require_sound(kinds[3 * i] >= 0 && kinds[3 * i] <= RegionKind::fluid && std::abs(atlas_.x_low[i]) < 1e9 &&
                          (i == 0 ? atlas_.xi_per_x[i] == 0 : atlas_.xi_per_x[i] > 1e-9 && atlas_.xi_per_x[i] < 1e6),
                      "a region is malformed");
        kinds_.push_back({static_cast<RegionKind::Kind>(kinds[3 * i]), kinds[3 * i + 1], kinds[3 * i + 2]});
    }
    for (const std::uint64_t tag : atlas_.curves.tags()) {
        for (std::size_t below = 0; below < 8; ++below) {
            const bool between_curves = below > 0 && below < atlas_.curves.width();
            require_sound(FlatAtlas::region_in(tag, below) < (between_curves ? count : 1), "a cell names no region");
        }
    }
    const auto& rows = atlas_.curves.rows();
    require_sound(std::all_of(rows.begin(), rows.end(), [](double c) { return std::abs(c) < 1e101; }),
                  "a curve is not finite");
}

std::unique_ptr<Table::Surfaces> Table::read_surfaces(const Record& record) const {
    require_sound(record.get<std::vector<double>>("outline") == outline_of(atlas_), "it was fitted on another atlas");
    auto surfaces = std::make_unique<Surfaces>(Surfaces{TileSet(record, kinds_.size()), std::nullopt});
    if (record.has("grid.shapes")) surfaces->fixed.emplace(record, kinds_.size());
    for (const Tile& tile : surfaces->tiles.tiles()) {
        require_sound((tile.dome != 0) == (kinds_[tile.region].kind == RegionKind::dome),
                      "a tile is in the wrong phase");
    }
    return surfaces;
}

const Table::Surfaces& Table::surfaces(Group group) const {
    return groups_[static_cast<int>(group)].get([&] {
        std::unique_ptr<Surfaces> result;
        cache_file(context_, layout_.pair, group)
            .load_or_build([&] { return build_later(group); },
                           [&](const Record& record) { result = read_surfaces(record); });
        return result;
    });
}

void Table::prepare_patch() {
    const auto surface = [this](const Point& state, Slots& slots) {
        double x = 0, y = 0;
        return layout_.coordinates(state[layout_.primary], state[layout_.secondary], x, y) &&
               raw_state(atlas_.locate(x, y), state.p, slots);
    };
    cache_file(context_, "critpatch", name_of(layout_.pair), ".bin")
        .load_or_build([&] { return CriticalPatch::build(*saturation_, layout_, context_.options, surface); },
                       [this](const Record& record) { patch_ = CriticalPatch::from(record); });
    if (context_.patch_source)
        std::tie(patch_h_offset_, patch_s_offset_) = reference_shift(*context_.source, *context_.patch_source);
}

KernelTable Table::kernel_table(unsigned wanted) const {
    KernelTable table = kernel_table_;
    for (const Group group : {Group::derivatives, Group::transport}) {
        const bool tabulated = group != Group::transport || context_.options.transport != TableOptions::Transport::off;
        if (tabulated && Block::slots_for(group, wanted) != 0)
            table.tiles[static_cast<int>(group)] = &surfaces(group).tiles;
    }
    return table;
}

std::string Table::file_of(Group group) const {
    const CacheFile file = cache_file(context_, layout_.pair, group);
    return file.directory.empty() ? "" : file.directory + '/' + file.name;
}

}  // namespace CoolProp::sbtl::detail
