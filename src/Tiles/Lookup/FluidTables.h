#pragma once
#include <memory>
#include <string>

#include "Saturation/SaturationRows.h"
#include "Tiles/Lookup/Table.h"

namespace CoolProp::sbtl::detail {

/// All tables of one fluid, source and set of options. Each is loaded or built on first use. Safe from any thread.
class FluidTables {
  public:
    /// The process's one copy. Throws ValueError for options that do not suit the fluid.
    static std::shared_ptr<const FluidTables> open(TableContext context);
    explicit FluidTables(TableContext context);

    [[nodiscard]] const Table& table(Pair pair) const;
    [[nodiscard]] const Table* loaded(Pair pair) const noexcept {
        const int index = index_of(pair);
        return index < 0 ? nullptr : tables_[index].peek();
    }
    [[nodiscard]] const SaturationTable& saturation() const { return *shared_saturation(); }
    [[nodiscard]] const SaturationRows& saturation_rows() const {
        return saturation_rows_.get(
            [this] { return std::make_unique<SaturationRows>(saturation(), context_.tabulates(Group::transport)); });
    }
    [[nodiscard]] const TableContext& context() const noexcept { return context_; }
    /// See SaturationTable::glide.
    [[nodiscard]] const Glide* glide() const { return saturation().glide(); }
    [[nodiscard]] bool has_table(Pair pair) const {
        return table_index(pair) >= 0 || (index_of(pair) >= 0 && glide() != nullptr);
    }
    /// Loads or builds every group of every pair.
    void prepare_all() const;

    /// As Source::flash, for any pair.
    /// @param left_by_kernel  skip the vector kernel, because it has already left this point
    Status solve(Pair pair, double first, double second, Phase imposed, Lookup& lookup, std::string* why,
                 bool left_by_kernel = false) const;

    /// See Batch. Allocates nothing once the tables are loaded.
    /// @param with_surface_tension  false to leave that quantity to the backend's calc_surface_tension_at
    void evaluate(const Batch& batch, bool with_surface_tension = true) const;

    /// Of a two-phase state.
    [[nodiscard]] Saturation tie_line(const Lookup& lookup) const;
    [[nodiscard]] double saturated_transport(const Lookup& lookup, Transport property, const Saturation& ends,
                                             bool vapour) const;
    [[nodiscard]] double surface_tension(double T) const;

    // GlidingStates.cpp. These are of a two-phase state, where there is a glide.

    [[nodiscard]] CoolProp::detail::DomeSlopes dome_slopes(const Lookup& lookup) const;
    [[nodiscard]] double mass_quality(const Lookup& lookup) const;
    [[nodiscard]] double surface_tension(const Lookup& lookup) const;

  private:
    /// In tables_, or -1.
    static constexpr int index_of(Pair pair) noexcept {
        constexpr int after = tabulated_pairs.size();
        return pair == quality_pairs[0] ? after : pair == quality_pairs[1] ? after + 1 : table_index(pair);
    }
    /// Whether the saturation rows may answer Q = 0 and 1 from this pair.
    [[nodiscard]] bool uses_rows(Pair pair) const;
    /// From a pair that has no table for single phases. False if the source must answer.
    bool solve_gliding(Pair pair, double first, double second, Lookup& lookup) const;
    [[nodiscard]] WetState flash_again(const Lookup& lookup) const;
    [[nodiscard]] Slots wet_slots(const Lookup& lookup, Group group) const;

    Status solve_on_own_table(Pair pair, double first, double second, Phase imposed, Lookup& lookup, std::string* why,
                              bool left_by_kernel) const;
    [[nodiscard]] const std::shared_ptr<const SaturationTable>& shared_saturation() const;

    TableContext context_;
    Lazy<std::shared_ptr<const SaturationTable>> saturation_;
    Lazy<SaturationRows> saturation_rows_;
    std::array<Lazy<Table>, tabulated_pairs.size() + quality_pairs.size()> tables_;
};

}  // namespace CoolProp::sbtl::detail
