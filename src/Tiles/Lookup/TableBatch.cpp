// A batch: the vector kernel first, block by block, and then the scalar path for the points that it has left.
#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {
namespace {

/// The quantities from w on, which a mixture of two phases lacks.
constexpr unsigned single_phase_mask = ~(mask_of(Quantity::w) - 1);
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

}  // namespace

void FluidTables::evaluate(const Batch& batch) const {
    const Kernels& kernels = chosen_kernels();
    const Table* own = table_index(batch.pair) >= 0 ? &table(batch.pair) : nullptr;
    const KernelTable view = own != nullptr ? own->kernel_table(batch.wanted) : KernelTable{};
    const auto [a, b] =
        own != nullptr ? own->layout().reordered(batch.first, batch.second) : std::pair(batch.first, batch.second);

    std::fill_n(batch.status, batch.count, 0);
    Block block;
    if (own == nullptr) block = {};
    for (std::size_t start = 0; start < batch.count; start += Block::size) {
        const std::size_t count = std::min(Block::size, batch.count - start);
        // The hardware's prefetcher loses these streams among the table's lines.
        const std::size_t next_end = std::min(start + 2 * Block::size, batch.count);
        for (std::size_t next = start + Block::size; next < next_end; next += doubles_per_line) {
            prefetch(a + next);
            prefetch(b + next);
        }
        Bits left = first_points(count);
        if (own != nullptr) left = kernels.block(view, a + start, b + start, count, batch.wanted, block);
        left |= against_imposed(context_.source().constants(), batch.imposed, block, first_points(count) & ~left);
        for (; left != 0; left &= left - 1) {
            const std::size_t i = lowest_bit(left), k = start + i;
            const SourceWatch watch;
            Lookup lookup;
            const Status status =
                solve(batch.pair, batch.first[k], batch.second[k], batch.imposed, lookup, nullptr, true);
            batch.status[k] =
                static_cast<int>(status == Status::ok ? put_lookup(*this, lookup, batch.wanted, block, i) : status);
            if (watch.saw_call()) batch.asked_source[k] = true;
        }
        kernels.store(block, count, batch, start);
    }
}

}  // namespace CoolProp::sbtl::detail
