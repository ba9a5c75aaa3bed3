#include "Thermo/Derivatives/BatchQuantities.h"

#include <algorithm>

namespace CoolProp::detail {
namespace {

using sbtl::not_a_number;
using sbtl::Point;
using sbtl::Status;

/// Fails if one that should exist does not, as where a transport correlation has a hole.
Status put_single_phase(QuantityBlock& block, std::size_t i, const Point& x, const Batch& batch,
                        const sbtl::Source& source) {
    put_derivatives(block, i, x, batch.wanted);
    if (batch.wants(Quantity::viscosity)) block[Quantity::viscosity][i] = source.viscosity(x);
    if (batch.wants(Quantity::conductivity)) block[Quantity::conductivity][i] = source.conductivity(x);
    if (batch.wants(Quantity::fundamental_derivative))
        block[Quantity::fundamental_derivative][i] = fundamental_derivative(x, source.curvature(x));
    const unsigned wanted = batch.wanted & single_phase_quantities;
    for (auto index = static_cast<int>(Quantity::w); wanted >> index != 0; ++index) {
        if ((wanted >> index & 1) != 0 && std::isnan(block.values[index][i])) return Status::unsupported_output;
    }
    return Status::ok;
}

void put_two_phase(QuantityBlock& block, std::size_t i, const sbtl::State& state, const Batch& batch,
                   const sbtl::Source& source) {
    block[Quantity::surface_tension][i] = not_a_number;
    if ((batch.wanted & dome_slope_quantities) == 0) return;
    sbtl::Saturation ends;
    // A pseudo-pure fluid's ends at one temperature differ in pressure, and so are no tie line.
    const bool at_one_T = source.constants().pseudo_pure && batch.pair == sbtl::Pair::QT;
    if (!at_one_T || !source.saturation_at_p(state.point.p, ends)) ends = state.saturation;
    put_dome_slopes(block, i, dome_slopes(ends, state.Q, source.constants()));
}

}  // namespace

Status put_state(QuantityBlock& block, std::size_t i, const sbtl::State& state, const Batch& batch,
                 const sbtl::Source& source) {
    const Point& x = state.point;
    block[Quantity::T][i] = x.T;
    block[Quantity::p][i] = x.p;
    block[Quantity::rho][i] = x.rho;
    block[Quantity::h][i] = x.h;
    block[Quantity::s][i] = x.s;
    block[Quantity::Q][i] = state.Q;
    if (batch.wants(Quantity::u)) block[Quantity::u][i] = x.u();
    if (state.two_phase()) put_two_phase(block, i, state, batch, source);
    if (!(state.Q > 0 && state.Q < 1)) return put_single_phase(block, i, x, batch, source);
    block.fill(batch.wanted & single_phase_quantities, i, not_a_number);
    return Status::ok;
}

void put_derivatives(QuantityBlock& block, std::size_t i, const Point& point, unsigned wanted) noexcept {
    const auto wants = [wanted](Quantity quantity) { return (wanted & mask_of(quantity)) != 0; };
    block[Quantity::cv][i] = point.cv;
    block[Quantity::dp_dT][i] = point.dp_dT;
    block[Quantity::dp_drho][i] = point.dp_drho;
    if (wants(Quantity::w)) block[Quantity::w][i] = sbtl::detail::speed_sound_of(point);
    if (wants(Quantity::cp)) block[Quantity::cp][i] = sbtl::detail::cp_of(point);
    if (wants(Quantity::dh_drho)) block[Quantity::dh_drho][i] = point.gradient(sbtl::Var::H).drho;
    if (wants(Quantity::du_drho)) block[Quantity::du_drho][i] = point.gradient(sbtl::Var::U).drho;
}

void put_dome_slopes(QuantityBlock& block, std::size_t i, const DomeSlopes& slopes) noexcept {
    block[Quantity::dome_dT_dp][i] = slopes.dT_dp;
    block[Quantity::dome_dh_dp][i] = slopes.dh_dp;
    block[Quantity::dome_ds_dp][i] = slopes.ds_dp;
    block[Quantity::dome_dT_dv][i] = slopes.dT_dv;
    block[Quantity::dome_dh_dv][i] = slopes.dh_dv;
    block[Quantity::dome_ds_dv][i] = slopes.ds_dv;
}

void put_flash(QuantityBlock& block, std::size_t i, const Batch& batch, std::size_t point, const sbtl::Source& source) {
    batch.asked_source[point] = true;
    sbtl::State state;
    const Status status =
        source.flash(batch.pair, batch.first[point], batch.second[point], batch.imposed, state, nullptr);
    batch.status[point] = static_cast<int>(status == Status::ok ? put_state(block, i, state, batch, source) : status);
}

void flash_batch(const Batch& batch, const sbtl::Source& source) {
    QuantityBlock block;
    for (std::size_t start = 0; start < batch.count; start += QuantityBlock::size) {
        const std::size_t count = std::min(QuantityBlock::size, batch.count - start);
        for (std::size_t i = 0; i < count; ++i) put_flash(block, i, batch, start + i, source);
        batch.deliver(block, start, count);
    }
}

}  // namespace CoolProp::detail
