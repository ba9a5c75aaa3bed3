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
        const int index = table_index(pair);
        return index < 0 ? nullptr : tables_[index].peek();
    }
    [[nodiscard]] const SaturationTable& saturation() const { return *shared_saturation(); }
    [[nodiscard]] const SaturationRows& saturation_rows() const {
        return saturation_rows_.get(
            [this] { return std::make_unique<SaturationRows>(saturation(), context_.tabulates(Group::transport)); });
    }
    [[nodiscard]] const TableContext& context() const noexcept { return context_; }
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

  private:
    Status solve_on_own_table(Pair pair, double first, double second, Phase imposed, Lookup& lookup, std::string* why,
                              bool left_by_kernel) const;
    [[nodiscard]] const std::shared_ptr<const SaturationTable>& shared_saturation() const;

    TableContext context_;
    Lazy<std::shared_ptr<const SaturationTable>> saturation_;
    Lazy<SaturationRows> saturation_rows_;
    std::array<Lazy<Table>, tabulated_pairs.size()> tables_;
};

}  // namespace CoolProp::sbtl::detail
