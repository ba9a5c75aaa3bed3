// How a Table gets its parts: from the cache, or else from its builder.
#include "Tiles/Lookup/Table.h"

#include "Support/Text/Text.h"

namespace CoolProp::sbtl::detail {
namespace {

/// With a glide, the source answers this near to a curve in y. Beside a mixture's critical point neither the envelope
/// nor the flash is as sharp as the curves are elsewhere. Tuned: with their guard alone a dew point of R411B from (rho,
/// T) came out wet, and a tenth of this mends that. A wider band costs only time.
constexpr double gliding_guard = 1e-6;

}  // namespace

Table::Table(const TableContext& context, std::shared_ptr<const SaturationTable> saturation, Pair pair)
    : context_(context),
      saturation_(std::move(saturation)),
      layout_(*saturation_, pair, context.options.tolerance, context.options.of_table(pair).consistent),
      dome_(*saturation_, pair, layout_.tolerance, layout_.curve_tolerance,
            TableRange(context.source().constants(), context.options).p_low),
      builder_(context.builder ? context.builder(*saturation_, layout_, context.options) : nullptr) {
    if (context_.patch_source) patch_source_.emplace(context_.source(), *context_.patch_source);
    const Surfaces& state = surfaces_with_atlas();
    const CacheFile file = context_.patch_file_of(pair);
    file.load_or_build([&] { return builder_of(file).build_patch(atlas_, state); },
                       [this](const Record& record) { patch_ = CriticalPatch::from(record); });
    kernel_table_ = {layout_, atlas_, dome_, patch_is_off() ? ShearedBox{} : patch_.with_margin(), state.tiles()};
    if (layout_.has_quality()) return;
    single_state_ = layout_.glide != nullptr ? kernels_.gliding_state : kernels_.state.at(table_index(pair));
    if (context_.options.transport == TableOptions::Transport::on) (void)surfaces(Group::transport);
}

const TableBuilder& Table::builder_of(const CacheFile& file) const {
    if (builder_) return *builder_;
    throw UnableToLoadError(CoolProp::detail::text(
        "\"{}\" is missing or cannot be used, and this program cannot build tables. Fill the cache with one that can.",
        file.path()));
}

/// The state group's file holds the atlas too.
const Surfaces& Table::surfaces_with_atlas() {
    return groups_[static_cast<int>(Group::state)].get([this] {
        std::unique_ptr<Surfaces> result;
        const CacheFile file = context_.file_of(layout_.pair, Group::state);
        file.load_or_build([&] { return builder_of(file).build_state(); },
                           [&](const Record& record) {
                               atlas_ = Atlas::from(record, layout_.curve_tolerance);
                               if (layout_.glide != nullptr) atlas_.guard = std::max(atlas_.guard, gliding_guard);
                               result = Surfaces::from(record, atlas_);
                           });
        return result;
    });
}

const Surfaces& Table::surfaces(Group group) const {
    return groups_[static_cast<int>(group)].get([&] {
        std::unique_ptr<Surfaces> result;
        const CacheFile file = context_.file_of(layout_.pair, group);
        file.load_or_build([&] { return builder_of(file).build_group(group, atlas_); },
                           [&](const Record& record) { result = Surfaces::from(record, atlas_); });
        return result;
    });
}

KernelTable Table::kernel_table(unsigned wanted) const {
    KernelTable table = kernel_table_;
    for (const Group group : all_groups) {
        if (context_.tabulates(group) && (table.glides || !is_wet_only(group)) && slots_for(group, wanted) != 0)
            table.tiles[static_cast<int>(group)] = &surfaces(group).tiles();
    }
    return table;
}

}  // namespace CoolProp::sbtl::detail
