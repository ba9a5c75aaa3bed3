#pragma once
#include <optional>

#include "Tiles/Kernels/Kernel.h"
#include "Tiles/Lookup/PatchSource.h"
#include "Tiles/Lookup/TableContext.h"

namespace CoolProp::sbtl::detail {

/// The table of one input pair. Groups other than the state are loaded or built on first use. Safe from any thread.
class Table {
  public:
    /// `context` must outlive the table.
    Table(const TableContext& context, std::shared_ptr<const SaturationTable> saturation, Pair pair);
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;

    /// By the vector kernel. False for a point that it leaves. The inputs are in the pair's order.
    bool look_up_quickly(double first, double second, Lookup& lookup) const {
        begin(lookup);
        return single_state_(kernel_table_, first, second, lookup);
    }
    /// The scalar path, which answers every state that the source does.
    Status look_up_carefully(double first, double second, Lookup& lookup, std::string* why) const;
    /// For a table of (p, Q) or (Q, T), which has only this way: finds the place, without the state. False outside it.
    bool place_by_quality(double first, double second, Lookup& lookup) const;
    /// The state at a place in a wet region. False if the source has no wet state there.
    bool find_wet_state(Lookup& lookup) const;
    /// The same two ways to the slots of another group.
    bool slots_quickly(Group group, unsigned wanted, const Lookup& lookup, Slots& slots) const {
        const Surfaces* own = loaded(group);
        return own != nullptr && lookup.patch_weight == 0 && kernels_.slots(own->tiles(), lookup.place, wanted, slots);
    }
    [[nodiscard]] Slots slots(Group group, unsigned wanted, Lookup& lookup) const;

    /// See Kernels::settle. For the table of surface_pair.
    bool settle_quickly(Pair pair, double first, double second, BasicState& state) const {
        return kernels_.settle(kernel_table_, pair, first, second, state);
    }

    /// With the tiles that the quantities in the mask `wanted` need.
    [[nodiscard]] KernelTable kernel_table(unsigned wanted) const;

    [[nodiscard]] const Surfaces& surfaces(Group group) const;
    [[nodiscard]] const Surfaces* loaded(Group group) const noexcept { return groups_[static_cast<int>(group)].peek(); }
    [[nodiscard]] const Layout& layout() const noexcept { return layout_; }
    [[nodiscard]] const Atlas& atlas() const noexcept { return atlas_; }
    [[nodiscard]] const CriticalPatch& patch() const noexcept { return patch_; }
    [[nodiscard]] bool patch_is_off() const noexcept {
        return context_.options.patch_mode == TableOptions::PatchMode::off;
    }
    [[nodiscard]] const TableContext& context() const noexcept { return context_; }
    [[nodiscard]] const DomeRows& dome() const noexcept { return dome_; }

  private:
    void begin(Lookup& lookup) const noexcept {
        lookup.table = this;
        lookup.patch_weight = 0;
        lookup.solver = nullptr;
    }
    [[nodiscard]] Target target_of(const Lookup& lookup) const noexcept {
        return {layout_.primary, lookup.a, layout_.secondary, lookup.b};
    }
    [[nodiscard]] const TableBuilder& builder_of(const CacheFile& file) const;
    const Surfaces& surfaces_with_atlas();

    // TableLookup.cpp
    [[nodiscard]] Slots exact_slots(Group group, unsigned wanted, Lookup& lookup) const;
    [[nodiscard]] Slots exact_wet_slots(Group group, const Lookup& lookup) const;
    bool solve_exactly(Lookup& lookup) const;
    bool in_dome(double x, Lookup& lookup) const;
    Status by_source(Lookup& lookup, std::string* why) const;

    const TableContext& context_;
    std::shared_ptr<const SaturationTable> saturation_;
    Layout layout_;
    DomeRows dome_;
    std::unique_ptr<const TableBuilder> builder_;
    Atlas atlas_;
    std::array<Lazy<Surfaces>, group_count> groups_;
    CriticalPatch patch_;
    std::optional<PatchSource> patch_source_;
    KernelTable kernel_table_{};
    const Kernels& kernels_ = chosen_kernels();
    Kernels::SingleState single_state_ = nullptr;
};

/// A table's size, accuracy and shape as JSON, for the groups that are loaded. Web/reference/options.md lists the
/// fields.
/// @param geometry  also outline every region and tile
std::string report_of(const Table& table, bool geometry);

}  // namespace CoolProp::sbtl::detail
