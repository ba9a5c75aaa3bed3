#include "Tiles/Lookup/TableBatch.h"

#include "Thermo/FlashParts.h"

namespace CoolProp::sbtl::detail {
namespace {

void prefetch([[maybe_unused]] const double* address) noexcept {
#ifdef __GNUC__
    __builtin_prefetch(address, 0, 2);
#endif
}

/// Puts a solved state's outputs in place `i` of the block. Fails if one that should exist does not, as where a
/// transport correlation has a hole.
Status put_lookup(const FluidTables& tables, Lookup& lookup, unsigned wanted, Block& block, std::size_t i) {
    auto& out = block.values;
    const BasicState& core = lookup.core;
    Block::put(out, i, core);
    if (wanted >> Block::w == 0) return Status::ok;

    const unsigned derivative_slots = Block::slots_for(Group::derivatives, wanted),
                   transport_slots = Block::slots_for(Group::transport, wanted);
    Slots derivatives{not_a_number, not_a_number, not_a_number, not_a_number}, transport = derivatives;
    if (core.Q < 0) {
        if (derivative_slots != 0) derivatives = lookup.slots(Group::derivatives, derivative_slots);
        if (transport_slots != 0) {
            transport = lookup.slots(Group::transport, transport_slots);
            for (int slot = 0; slot < 2; ++slot) transport[slot] = std::exp(transport[slot]);
        }
    } else if (core.Q == 0 || core.Q == 1) {
        const Saturation ends = tables.tie_line(lookup);
        const Point& end = core.Q == 0 ? ends.liquid : ends.vapour;
        out[Block::w][i] = speed_sound_of(end);
        derivatives = encode_group(Group::derivatives, all_slots, *tables.context().source, end);
        for (int slot = 0; slot < 2; ++slot) {
            if ((transport_slots >> slot & 1) != 0)
                transport[slot] = tables.saturated_transport(lookup, static_cast<Transport>(slot), ends, core.Q == 1);
        }
    }
    out[Block::cp][i] = heat_capacity(derivatives);
    out[Block::cv][i] = derivatives[1];
    out[Block::dp_dT][i] = derivatives[2] * core.rho;
    out[Block::dp_drho][i] = derivatives[3];
    out[Block::viscosity][i] = transport[0];
    out[Block::conductivity][i] = transport[1];
    const bool mixture = core.Q > 0 && core.Q < 1;
    for (int output = Block::w; output < Block::output_count && !mixture; ++output) {
        if ((wanted >> output & 1) != 0 && std::isnan(out[output][i])) return Status::unsupported_output;
    }
    return Status::ok;
}

}  // namespace

void evaluate_batch(const FluidTables& tables, const TableBatch& batch) {
    const Kernels& kernels = chosen_kernels();
    const Table* table = table_index(batch.pair) >= 0 ? &tables.table(batch.pair) : nullptr;
    const KernelTable view = table != nullptr ? table->kernel_table(batch.wanted) : KernelTable{};
    const bool swapped = table != nullptr && table->layout().swapped;
    const double *a = swapped ? batch.second : batch.first, *b = swapped ? batch.first : batch.second;

    std::fill_n(batch.status, batch.count, 0);
    Block block;
    if (table == nullptr) block = {};
    for (std::size_t start = 0; start < batch.count; start += Block::size) {
        const std::size_t count = std::min(Block::size, batch.count - start);
        // The hardware's prefetcher loses these streams among the table's lines.
        for (std::size_t next = start + Block::size; next < std::min(start + 2 * Block::size, batch.count); next += 8) {
            prefetch(a + next);
            prefetch(b + next);
        }
        std::uint64_t left = ~std::uint64_t{0} >> (Block::size - count);
        if (table != nullptr) left = kernels.block(view, a + start, b + start, count, batch.wanted, block);
        for (std::size_t i = 0; batch.imposed != Phase::not_imposed && i < count; ++i) {
            const auto& out = block.values;
            if (!agrees_with_imposed(tables.context().source->constants(), batch.imposed, out[Block::T][i],
                                     out[Block::rho][i], out[Block::Q][i]))
                left |= std::uint64_t{1} << i;
        }
        for (; left != 0; left &= left - 1) {
            const std::size_t i = lowest_bit(left), k = start + i;
            Lookup lookup;
            const Status status =
                tables.solve(batch.pair, batch.first[k], batch.second[k], batch.imposed, lookup, nullptr, true);
            batch.status[k] =
                static_cast<int>(status == Status::ok ? put_lookup(tables, lookup, batch.wanted, block, i) : status);
        }
        kernels.store(block, count, batch.columns, batch.column_count, batch.stride, start);
    }
}

}  // namespace CoolProp::sbtl::detail
