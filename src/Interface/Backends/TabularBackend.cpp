#include "CoolProp/Backends/Tabular/TabularBackend.h"

#include "Grids/GridTables.h"
#include "Interface/Backends/ConfiguredGrids.h"
#include "Interface/Backends/Factory.h"
#include "Thermo/Derivatives/BatchQuantities.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp {
namespace {

using detail::Quantity;
using detail::grid::GridTables;
using Found = sbtl::detail::BasicState;
using detail::QuantityBlock;

constexpr unsigned transport_mask = detail::mask_of(Quantity::viscosity, Quantity::conductivity);
constexpr unsigned derivative_mask = detail::single_phase_quantities & ~transport_mask;

template <class State>
Found found_at(const State& core) noexcept {
    return {core.T, core.p, core.rho, core.h, core.s, core.Q, 0};
}

/// Puts the wanted quantities from w on in place `i` of the block. False if the source must give them.
bool complete(const GridTables& tables, const sbtl::Source& source, unsigned wanted, const Found& found,
              QuantityBlock& block, std::size_t i) {
    if (found.Q >= 0) {
        if ((found.Q == 0 || found.Q == 1) && (wanted & detail::single_phase_quantities) != 0) return false;
        block.fill(wanted & ~detail::state_quantities, i, sbtl::not_a_number);
        if ((wanted & detail::dome_slope_quantities) != 0)
            put_dome_slopes(block, i,
                            detail::dome_slopes(tables.dome().tie_line(found.p), found.Q, source.constants()));
        return true;
    }
    if ((wanted & detail::mask_of(Quantity::fundamental_derivative)) != 0) return false;
    if ((wanted & derivative_mask) != 0) {
        const auto x = tables.point(found);
        if (!x) return false;
        put_derivatives(block, i, *x, wanted);
    }
    if ((wanted & transport_mask) != 0) {
        const auto logarithms = tables.transport(found);
        if (!logarithms) return false;
        block[Quantity::viscosity][i] = std::exp((*logarithms)[static_cast<int>(sbtl::Transport::viscosity)]);
        block[Quantity::conductivity][i] = std::exp((*logarithms)[static_cast<int>(sbtl::Transport::conductivity)]);
    }
    return true;
}

void store(const GridTables& tables, const sbtl::Source& source, const detail::Batch& batch, std::size_t point,
           const Found& x, QuantityBlock& block, std::size_t i) {
    batch.status[point] = fast_evaluate_ok;
    // Where the source gives the rest, the state stays the table's, whatever else is asked for.
    if ((batch.wanted & ~detail::state_quantities) != 0 && !complete(tables, source, batch.wanted, x, block, i))
        put_flash(block, i, batch, point, source);
    block[Quantity::T][i] = x.T;
    block[Quantity::p][i] = x.p;
    block[Quantity::rho][i] = x.rho;
    block[Quantity::h][i] = x.h;
    block[Quantity::s][i] = x.s;
    block[Quantity::Q][i] = x.Q;
    if (batch.wants(Quantity::u)) block[Quantity::u][i] = x.h - x.p / x.rho;
}

}  // namespace

TabularBackend::TabularBackend(const std::shared_ptr<const sbtl::Source>& source, GridMethod method)
    : AbstractState(source, detail::grid::name_of(method)),
      tables_(GridTables::open(detail::configured_grid(source, method))),
      grid_method_(method) {}

std::unique_ptr<AbstractState> TabularBackend::clone() const { return std::make_unique<TabularBackend>(*this); }

std::string TabularBackend::backend_name() const {
    return std::string(detail::find_method(detail::grid::name_of(grid_method_))->class_name);
}

void TabularBackend::solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) {
    Found found;
    from_tables_ = tables_->solve(pair, first, second, imposed, found);
    if (!from_tables_) return AbstractState::solve(pair, first, second, imposed, core);
    core = {found.T, found.p, found.rho, found.h, found.s, found.Q};
}

sbtl::Point TabularBackend::calc_point() {
    const auto point = from_tables_ ? tables_->point(found_at(core())) : std::nullopt;
    return point ? *point : AbstractState::calc_point();
}

sbtl::Saturation TabularBackend::calc_saturation() {
    return from_tables_ ? tables_->dome().tie_line(core().p) : AbstractState::calc_saturation();
}

double TabularBackend::transport_of(sbtl::Transport property, Side side) {
    if (from_tables_ && side != Side::bulk)
        return tables_->dome().saturation().transport(property, saturation(), side == Side::vapour);
    if (from_tables_ && core().Q < 0) {
        if (const auto logarithms = tables_->transport(found_at(core())))
            return std::exp((*logarithms)[static_cast<int>(property)]);
    }
    return property == sbtl::Transport::viscosity ? AbstractState::calc_viscosity(side)
                                                  : AbstractState::calc_conductivity(side);
}

void TabularBackend::calc_batch(const detail::Batch& batch) const {
    static_assert(GridTables::block <= QuantityBlock::size);
    QuantityBlock block;
    for (std::size_t start = 0; start < batch.count; start += GridTables::block) {
        const std::size_t count = std::min(GridTables::block, batch.count - start);
        Found cores[GridTables::block];
        bool found[GridTables::block];
        tables_->solve_block(batch.pair, batch.first + start, batch.second + start, count, batch.imposed, cores, found);
        for (std::size_t k = 0; k < count; ++k) {
            const std::size_t point = start + k;
            if (!found[k]) {
                const sbtl::detail::SourceWatch watch;
                found[k] = tables_->solve(batch.pair, batch.first[point], batch.second[point], batch.imposed, cores[k]);
                if (watch.saw_call()) batch.asked_source[point] = true;
            }
            if (found[k]) {
                store(*tables_, source(), batch, point, cores[k], block, k);
            } else {
                put_flash(block, k, batch, point, source());
            }
        }
        batch.deliver(block, start, count);
    }
}

}  // namespace CoolProp
