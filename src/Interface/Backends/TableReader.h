// What SVDSBTL's two kinds of state share, that of one fluid and that of a mixture: reading one lookup's outputs from
// the tables.
#pragma once
#include <string>
#include <vector>

#include "CoolProp/AbstractState.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::detail {

sbtl::detail::CacheFolder svdsbtl_folder();

/// With the configured folder and builder. Builds them all at once if the options say so.
std::shared_ptr<const sbtl::detail::FluidTables> open_tables(const std::shared_ptr<const sbtl::Source>& source,
                                                             const sbtl::detail::TableOptions& options);

// As SVDSBTLBackend's methods of these names.
std::vector<input_pairs> registered_input_pairs(const sbtl::detail::FluidTables& tables);
std::string table_report(const sbtl::detail::FluidTables& tables, input_pairs pair, bool geometry);

class TableReader {
  public:
    explicit TableReader(std::shared_ptr<const sbtl::detail::FluidTables> tables) : tables_(std::move(tables)) {}

    [[nodiscard]] const sbtl::detail::FluidTables& tables() const noexcept { return *tables_; }
    [[nodiscard]] const sbtl::detail::Lookup& lookup() const noexcept { return lookup_; }

    /// The usual lookup, by a kernel alone.
    /// @param carefully  is called for any other, and must call solve_carefully with its arguments
    template <class Otherwise>
    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, const Otherwise& carefully) {
        has_derivatives_ = false;
        const sbtl::detail::Table* table = direct_[static_cast<int>(pair)];
        if (table == nullptr || imposed != sbtl::Phase::not_imposed) {
            carefully(pair, first, second, imposed, false);
        } else if (!table->look_up_quickly(first, second, lookup_)) {
            // From the lookup, so that the usual path need not keep them in registers.
            const auto [own_first, own_second] = table->layout().reordered(lookup_.a, lookup_.b);
            carefully(table->layout().pair, own_first, own_second, sbtl::Phase::not_imposed, true);
        }
    }
    /// As FluidTables::solve.
    sbtl::Status solve_carefully(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, bool left_by_kernel,
                                 std::string& why);

    // Of a single phase.

    const sbtl::detail::DecodedDerivatives<double>& derivatives() {
        if (!has_derivatives_) find_derivatives();
        return derivatives_;
    }
    /// @param state  a Core, whose inputs are exact
    template <class State>
    sbtl::Point point(const State& state) {
        const sbtl::detail::DecodedDerivatives<double>& x = derivatives();
        return {state.T, state.rho, state.p, state.h, state.s, x.cv, x.dp_dT, x.dp_drho};
    }
    double fundamental_derivative() { return lookup_.fundamental_derivative(); }
    double transport(sbtl::Transport property) {
        using namespace sbtl::detail;
        return decode_transport(property, lookup_.slots(Group::transport, bit_of(transport_slot::of(property))));
    }

  private:
    void find_derivatives();

    std::shared_ptr<const sbtl::detail::FluidTables> tables_;
    /// By pair: the table whose kernel gives the whole answer, once it is loaded.
    std::array<const sbtl::detail::Table*, sbtl::pair_count> direct_{};
    sbtl::detail::Lookup lookup_{};
    bool has_derivatives_ = false;
    sbtl::detail::DecodedDerivatives<double> derivatives_{};
};

}  // namespace CoolProp::detail
