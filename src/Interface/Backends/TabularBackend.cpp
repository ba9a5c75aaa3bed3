#include "CoolProp/Backends/Tabular/TabularBackend.h"

#include "CoolProp/detail/Batch.h"
#include "Grids/GridTables.h"
#include "Interface/Backends/ConfiguredGrids.h"
#include "Interface/Backends/Factory.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp {
namespace {

using detail::Quantity;
using detail::grid::GridTables;
using Found = sbtl::detail::BasicState;
using Values = std::array<double, detail::quantity_count>;

constexpr unsigned derivative_mask =
    detail::mask_of(Quantity::w, Quantity::cp, Quantity::cv, Quantity::dp_dT, Quantity::dp_drho);
constexpr unsigned transport_mask = detail::mask_of(Quantity::viscosity, Quantity::conductivity);

template <class State>
Found found_at(const State& core) noexcept {
    return {core.T, core.p, core.rho, core.h, core.s, core.Q, 0};
}

double& at(Values& values, Quantity quantity) noexcept { return values[static_cast<int>(quantity)]; }

/// The wanted quantities from w on. False if the source must give them.
bool complete(const GridTables& tables, unsigned wanted, const Found& found, Values& values) {
    if (found.Q > 0 && found.Q < 1) {
        std::fill(&at(values, Quantity::w), values.data() + values.size(), sbtl::not_a_number);
        return true;
    }
    if (found.Q >= 0) return false;
    if ((wanted & derivative_mask) != 0) {
        const auto x = tables.point(found);
        if (!x) return false;
        const double derived[] = {x->w(), x->cp(), x->cv, x->dp_dT, x->dp_drho};
        std::copy(std::begin(derived), std::end(derived), &at(values, Quantity::w));
    }
    if ((wanted & transport_mask) != 0) {
        const auto logarithms = tables.transport(found);
        if (!logarithms) return false;
        at(values, Quantity::viscosity) = std::exp((*logarithms)[static_cast<int>(sbtl::Transport::viscosity)]);
        at(values, Quantity::conductivity) = std::exp((*logarithms)[static_cast<int>(sbtl::Transport::conductivity)]);
    }
    return true;
}

void store(const GridTables& tables, const sbtl::Source& source, const detail::Batch& batch, std::size_t point,
           const Found& x) {
    Values values;
    at(values, Quantity::T) = x.T;
    at(values, Quantity::p) = x.p;
    at(values, Quantity::rho) = x.rho;
    at(values, Quantity::h) = x.h;
    at(values, Quantity::s) = x.s;
    at(values, Quantity::Q) = x.Q;
    if (batch.wants(Quantity::u)) at(values, Quantity::u) = x.h - x.p / x.rho;
    const bool whole =
        (batch.wanted & (derivative_mask | transport_mask)) == 0 || complete(tables, batch.wanted, x, values);
    batch.status[point] = fast_evaluate_ok;
    // The source then gives the rest, but the state stays the table's, whatever else is asked for.
    if (!whole) detail::store_flash(batch, point, source);
    for (int index = 0; index < batch.column_count; ++index) {
        const detail::Column& column = batch.columns[index];
        if (whole || column.quantity < Quantity::w) batch.put(column, point, at(values, column.quantity));
    }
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
                store(*tables_, source(), batch, point, cores[k]);
            } else {
                detail::store_flash(batch, point, source());
            }
        }
    }
}

}  // namespace CoolProp
