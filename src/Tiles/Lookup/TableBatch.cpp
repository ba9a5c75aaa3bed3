// A batch: the vector kernel first, block by block, and then the scalar path for the points that it has left.
#include "Thermo/Derivatives/BatchQuantities.h"
#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::dome_slope_quantities;

/// The single-phase quantities that tiles hold.
constexpr unsigned single_phase_mask = mask_of(Quantity::dh_drho) - mask_of(Quantity::w);
constexpr unsigned density_slopes = mask_of(Quantity::dh_drho, Quantity::du_drho);
constexpr std::size_t doubles_per_line = 64 / sizeof(double);

void prefetch([[maybe_unused]] const double* address) noexcept {
#ifdef __GNUC__
    __builtin_prefetch(address, 0, 2);
#endif
}

/// Puts a solved state's quantities in place `i` of the block. Fails if one that should exist does not, as where a
/// transport correlation has a hole.
Status put_lookup(const FluidTables& tables, Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    const BasicState& state = lookup.state;
    out.put(i, state);
    if (state.Q >= 0 && (wanted & dome_slope_quantities) != 0)
        put_dome_slopes(out, i, tables.tie_line(lookup), state.Q, tables.context().source().constants());
    if ((wanted & single_phase_mask) == 0) return Status::ok;

    const unsigned derivative_slots = slots_for(Group::derivatives, wanted);
    const unsigned transport_slots = slots_for(Group::transport, wanted);
    Slots derivatives{not_a_number, not_a_number, not_a_number, not_a_number};
    out[Quantity::viscosity][i] = out[Quantity::conductivity][i] = not_a_number;
    const auto put_transport = [&](const auto& value_of) {
        for (const Transport property : transport_properties) {
            if (has_slot(transport_slots, transport_slot::of(property)))
                out[quantity_of(property)][i] = value_of(property);
        }
    };
    if (state.Q < 0) {
        if (derivative_slots != 0) derivatives = lookup.slots(Group::derivatives, derivative_slots);
        const Slots transport = transport_slots != 0 ? lookup.slots(Group::transport, transport_slots) : Slots{};
        put_transport([&](Transport property) { return decode_transport(property, transport); });
    } else if (state.Q == 0 || state.Q == 1) {
        const Saturation ends = tables.tie_line(lookup);
        const Point& end = state.Q == 0 ? ends.liquid : ends.vapour;
        out[Quantity::w][i] = speed_sound_of(end);
        derivatives = encode_derivatives(end);
        put_transport(
            [&](Transport property) { return tables.saturated_transport(lookup, property, ends, state.Q == 1); });
    }
    const DecodedDerivatives<double> decoded = decode_derivatives(state.rho, derivatives);
    out[Quantity::cp][i] = decoded.cp;
    out[Quantity::cv][i] = decoded.cv;
    out[Quantity::dp_dT][i] = decoded.dp_dT;
    out[Quantity::dp_drho][i] = decoded.dp_drho;
    if (state.Q > 0 && state.Q < 1) return Status::ok;
    for (Bits rest = wanted & single_phase_mask; rest != 0; rest &= rest - 1) {
        if (std::isnan(out[static_cast<Quantity>(lowest_bit(rest))][i])) return Status::unsupported_output;
    }
    return Status::ok;
}

/// The points of a block whose equilibrium state is not what the imposed phase asks for.
Bits against_imposed(const FluidConstants& fluid, Phase imposed, const Block& block, Bits answered) {
    Bits against = 0;
    for (; imposed != Phase::not_imposed && answered != 0; answered &= answered - 1) {
        const std::size_t i = lowest_bit(answered);
        if (!agrees_with_imposed(fluid, imposed, block[Quantity::T][i], block[Quantity::rho][i], block[Quantity::Q][i]))
            against |= Bits{1} << i;
    }
    return against;
}

/// Adds the quantities that no tile holds to a point that has an answer.
Status put_untabulated(const Source& source, const Batch& batch, std::size_t k, Block& out, std::size_t i) {
    const double Q = out[Quantity::Q][i];
    const bool wet = Q > 0 && Q < 1;
    out[Quantity::surface_tension][i] = not_a_number;
    if ((batch.wanted & density_slopes) != 0) {
        Point x{out[Quantity::T][i], out[Quantity::rho][i], out[Quantity::p][i]};
        x.dp_dT = out[Quantity::dp_dT][i];
        x.dp_drho = out[Quantity::dp_drho][i];
        out[Quantity::dh_drho][i] = x.gradient(Var::H).drho;
        out[Quantity::du_drho][i] = x.gradient(Var::U).drho;
    }
    if (!batch.wants(Quantity::fundamental_derivative)) return Status::ok;
    double& value = out[Quantity::fundamental_derivative][i] = not_a_number;
    if (wet) return Status::ok;
    batch.asked_source[k] = true;
    if (State state;
        source.flash(batch.pair, batch.first[k], batch.second[k], batch.imposed, state, nullptr) == Status::ok) {
        const Saturation& ends = state.saturation;
        const Point& x = !state.two_phase() ? state.point : state.Q < 0.5 ? ends.liquid : ends.vapour;
        value = CoolProp::detail::fundamental_derivative(x, source.curvature(x));
    }
    return std::isfinite(value) ? Status::ok : Status::unsupported_output;
}

}  // namespace

void FluidTables::evaluate(const Batch& batch) const {
    const unsigned wanted =
        batch.wanted | ((batch.wanted & density_slopes) != 0 ? mask_of(Quantity::dp_dT, Quantity::dp_drho) : 0);
    const Kernels& kernels = chosen_kernels();
    const Table* own = table_index(batch.pair) >= 0 ? &table(batch.pair) : nullptr;
    const KernelTable view = own != nullptr ? own->kernel_table(wanted) : KernelTable{};
    const auto [a, b] =
        own != nullptr ? own->layout().reordered(batch.first, batch.second) : std::pair(batch.first, batch.second);

    std::fill_n(batch.status, batch.count, 0);
    Block block;
    for (std::size_t start = 0; start < batch.count; start += Block::size) {
        const std::size_t count = std::min(Block::size, batch.count - start);
        // The hardware's prefetcher loses these streams among the table's lines.
        const std::size_t next_end = std::min(start + 2 * Block::size, batch.count);
        for (std::size_t next = start + Block::size; next < next_end; next += doubles_per_line) {
            prefetch(a + next);
            prefetch(b + next);
        }
        Bits left = first_points(count);
        if (own != nullptr) left = kernels.block(view, a + start, b + start, count, wanted, block);
        left |= against_imposed(context_.source().constants(), batch.imposed, block, first_points(count) & ~left);
        for (std::size_t i = 0; own != nullptr && (wanted & dome_slope_quantities) != 0 && i < count; ++i)
            left |= Bits{(left >> i & 1) == 0 && block[Quantity::Q][i] >= 0} << i;
        for (; left != 0; left &= left - 1) {
            const std::size_t i = lowest_bit(left), k = start + i;
            const SourceWatch watch;
            Lookup lookup;
            const Status status =
                solve(batch.pair, batch.first[k], batch.second[k], batch.imposed, lookup, nullptr, true);
            batch.status[k] =
                static_cast<int>(status == Status::ok ? put_lookup(*this, lookup, wanted, block, i) : status);
            if (watch.saw_call()) batch.asked_source[k] = true;
        }
        for (std::size_t i = 0; wanted >= mask_of(Quantity::dh_drho) && i < count; ++i) {
            int& status = batch.status[start + i];
            if (status == 0) status = static_cast<int>(put_untabulated(context_.source(), batch, start + i, block, i));
        }
        batch.deliver(block, start, count);
    }
}

}  // namespace CoolProp::sbtl::detail
