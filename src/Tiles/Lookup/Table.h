#pragma once
#include <optional>

#include "Tiles/Build/Atlas/AtlasBuilder.h"
#include "Tiles/Format/CriticalPatch.h"
#include "Tiles/Format/Surfaces/GridSurfaces.h"
#include "Tiles/Kernels/Kernel.h"
#include "Tiles/Lookup/Lookup.h"

namespace CoolProp::sbtl::detail {

/// What all tables of one fluid are made from, and where they are kept.
struct TableContext {
    std::shared_ptr<const Source> source;
    std::shared_ptr<const Source> patch_source;  ///< null unless it is another
    TableOptions options;
    std::string directory;
    std::function<int()> threads;  ///< asked at each build
};

/// The table of one input pair. Groups other than the state are loaded or built on first use. Safe from any thread.
class Table {
  public:
    struct Surfaces {
        TileSet tiles;
        std::optional<FixedSurfaces> fixed;  ///< with the `grid` option; every single-phase tile has then failed
    };

    /// `context` must outlive the table.
    Table(const TableContext& context, std::shared_ptr<const SaturationTable> saturation, Pair pair);
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;

    /// False for a point that the kernel leaves. The inputs are in the pair's order.
    bool look_up_quickly(double first, double second, Lookup& lookup) const {
        const double a = layout_.swapped ? second : first, b = layout_.swapped ? first : second;
        remember(a, b, lookup);
        return kernels_.state(kernel_table_, a, b, lookup.core, lookup.place);
    }
    /// The scalar path, which answers every state that the source does.
    Status look_up_carefully(double first, double second, Lookup& lookup, std::string* why) const;
    [[nodiscard]] Slots slots(Group group, unsigned wanted, Lookup& lookup) const;

    /// With the tiles that the outputs in `wanted` need.
    [[nodiscard]] KernelTable kernel_table(unsigned wanted) const;

    [[nodiscard]] const Surfaces& surfaces(Group group) const;
    [[nodiscard]] const Surfaces* loaded(Group group) const noexcept { return groups_[static_cast<int>(group)].peek(); }
    [[nodiscard]] const Layout& layout() const noexcept { return layout_; }
    [[nodiscard]] const region::detail::FlatAtlas& atlas() const noexcept { return atlas_; }
    [[nodiscard]] const std::vector<RegionKind>& kinds() const noexcept { return kinds_; }
    [[nodiscard]] const CriticalPatch& patch() const noexcept { return patch_; }
    [[nodiscard]] const TableContext& context() const noexcept { return context_; }
    [[nodiscard]] const DomeRows& dome() const noexcept { return dome_; }
    /// The path of a group's cache file, in UTF-8.
    [[nodiscard]] std::string file_of(Group group) const;

    /// Takes the atlas and the state group from a record, as from the cache. Throws if it is not sound.
    Table(const TableContext& context, std::shared_ptr<const SaturationTable> saturation, Pair pair,
          const Record* record);

  private:
    void remember(double a, double b, Lookup& lookup) const noexcept {
        lookup.table = this;
        lookup.a = a;
        lookup.b = b;
        lookup.patch_weight = 0;
        lookup.solver = nullptr;
    }

    [[nodiscard]] Target target_of(const Lookup& lookup) const noexcept {
        return {layout_.primary, lookup.a, layout_.secondary, lookup.b};
    }

    // Table.cpp
    [[nodiscard]] const Regions& regions() const;
    [[nodiscard]] Record build_state() const;
    [[nodiscard]] Record build_later(Group group) const;
    [[nodiscard]] Record build_group(Group group, const Regions& regions, const region::detail::FlatAtlas& flat,
                                     bool fitted) const;
    [[nodiscard]] std::unique_ptr<Surfaces> read_surfaces(const Record& record) const;
    void read_atlas(const Record& record);
    void prepare_patch();

    // TableLookup.cpp
    bool raw_state(const Place& place, double a, Slots& slots) const;
    bool solve_exactly(Lookup& lookup) const;
    bool in_dome(double x, Lookup& lookup) const;
    Status by_source(Lookup& lookup, std::string* why) const;
    bool by_patch_source(Lookup& lookup) const;

    const TableContext& context_;
    std::shared_ptr<const SaturationTable> saturation_;
    Layout layout_;
    TableRange range_;
    DomeRows dome_;
    Lazy<Regions> regions_;  ///< needed only to build
    region::detail::FlatAtlas atlas_;
    std::vector<RegionKind> kinds_;
    std::array<Lazy<Surfaces>, group_count> groups_;
    CriticalPatch patch_;
    double patch_h_offset_ = 0, patch_s_offset_ = 0;  ///< from the patch source's reference state to ours
    KernelTable kernel_table_{};
    const Kernels& kernels_ = chosen_kernels();
};

}  // namespace CoolProp::sbtl::detail
