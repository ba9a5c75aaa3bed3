#pragma once
#include <memory>
#include <string>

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
    [[nodiscard]] const TableContext& context() const noexcept { return context_; }
    /// Loads or builds every group of every pair.
    void prepare_all() const;

    /// As Source::flash, for any pair.
    /// @param left_by_kernel  skip the vector kernel, because it has already left this point
    Status solve(Pair pair, double first, double second, Phase imposed, Lookup& lookup, std::string* why,
                 bool left_by_kernel = false) const;

    /// Sets every status, and the cells of the points whose status is 0. Allocates nothing once the tables are loaded.
    void evaluate(const Batch& batch) const;

    /// Of a two-phase state.
    [[nodiscard]] Saturation tie_line(const Lookup& lookup) const;
    [[nodiscard]] double saturated_transport(const Lookup& lookup, Transport property, const Saturation& ends,
                                             bool vapour) const;
    [[nodiscard]] double surface_tension(double T) const;

  private:
    [[nodiscard]] const std::shared_ptr<const SaturationTable>& shared_saturation() const;

    TableContext context_;
    Lazy<std::shared_ptr<const SaturationTable>> saturation_;
    std::array<Lazy<Table>, tabulated_pairs.size()> tables_;
};

}  // namespace CoolProp::sbtl::detail
