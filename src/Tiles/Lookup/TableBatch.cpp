// A batch: the vector kernel first, block by block, and then the scalar path for the points that it has left.
#include "Thermo/Derivatives/BatchQuantities.h"
#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/FluidTables.h"
#include "Tiles/Lookup/Inverses/OneSurface.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::dome_slope_quantities;
using CoolProp::detail::single_phase_quantities;
using CoolProp::detail::two_phase_quantities;

constexpr std::size_t doubles_per_line = 64 / sizeof(double);
constexpr auto lines_of_block = std::make_index_sequence<Block::size / doubles_per_line>();

template <std::size_t... Line>
void prefetch_block([[maybe_unused]] const double* values, std::index_sequence<Line...> /*lines*/) noexcept {
#ifdef __GNUC__
    (__builtin_prefetch(values + Line * doubles_per_line, 0, 2), ...);
#endif
}

/// Those that a wet tile holds, of any two-phase state.
void put_gliding(const FluidTables& tables, const Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    if ((wanted & dome_slope_quantities) != 0) put_dome_slopes(out, i, tables.dome_slopes(lookup));
    if ((wanted & mask_of(Quantity::Q_mass)) != 0) out[Quantity::Q_mass][i] = tables.mass_quality(lookup);
    if ((wanted & mask_of(Quantity::surface_tension)) != 0)
        out[Quantity::surface_tension][i] = tables.surface_tension(lookup);
}

/// The wanted quantities from w on, of a two-phase state.
void put_two_phase(const FluidTables& tables, const Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    const double Q = lookup.state.Q;
    const bool saturated = (Q == 0 || Q == 1) && (wanted & single_phase_quantities) != 0;
    out.fill(wanted & (single_phase_quantities | two_phase_quantities), i, not_a_number);
    const bool glides = tables.glide() != nullptr, by_lever = !glides && (wanted & dome_slope_quantities) != 0;
    if (glides) put_gliding(tables, lookup, wanted, out, i);
    if (!saturated && !by_lever) return;

    const Source& source = lookup.solver != nullptr ? *lookup.solver : tables.context().source();
    const Saturation ends = tables.tie_line(lookup);
    if (by_lever) {
        // A pseudo-pure fluid's ends at one temperature differ in pressure, and so are no tie line.
        const bool at_one_p = ends.liquid.p == ends.vapour.p;
        Saturation at_p;
        put_dome_slopes(
            out, i,
            CoolProp::detail::dome_slopes(at_one_p || !tables.saturation().at_p(lookup.state.p, at_p) ? ends : at_p, Q,
                                          source.constants()));
    }
    if (!saturated) return;
    const Point& end = Q == 0 ? ends.liquid : ends.vapour;
    put_derivatives(out, i, end, wanted);
    for (const Transport property : transport_properties) {
        if ((wanted & mask_of(quantity_of(property))) != 0)
            out[quantity_of(property)][i] = tables.saturated_transport(lookup, property, ends, Q == 1);
    }
    if ((wanted & mask_of(Quantity::fundamental_derivative)) != 0)
        out[Quantity::fundamental_derivative][i] =
            CoolProp::detail::fundamental_derivative(end, ask(source).curvature(end));
}

/// The same of a single phase.
void put_single_phase(Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    if (const unsigned slots = slots_for(Group::derivatives, wanted)) {
        const DecodedDerivatives<double> found = lookup.derivatives(slots);
        out[Quantity::cp][i] = found.cp;
        out[Quantity::cv][i] = found.cv;
        out[Quantity::dp_dT][i] = found.dp_dT;
        out[Quantity::dp_drho][i] = found.dp_drho;
        out[Quantity::dh_drho][i] = found.dh_drho;
        out[Quantity::du_drho][i] = found.du_drho;
    }
    if (const unsigned slots = slots_for(Group::transport, wanted)) {
        const Slots found = lookup.slots(Group::transport, slots);
        for (const Transport property : transport_properties) {
            if (has_slot(slots, transport_slot::of(property)))
                out[quantity_of(property)][i] = decode_transport(property, found);
        }
    }
    if (slots_for(Group::curvature, wanted) != 0)
        out[Quantity::fundamental_derivative][i] = lookup.fundamental_derivative();
}

/// Puts a solved state's quantities in place `i` of the block. Fails if one that should exist does not, as where a
/// transport correlation has a hole.
Status put_lookup(const FluidTables& tables, Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    const double Q = lookup.state.Q;
    out.put(i, lookup.state);
    out[Quantity::Q_mass][i] = Q;
    Q < 0 ? put_single_phase(lookup, wanted, out, i) : put_two_phase(tables, lookup, wanted, out, i);
    if (Q > 0 && Q < 1) return Status::ok;
    for (Bits rest = wanted & single_phase_quantities; rest != 0; rest &= rest - 1) {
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

void FluidTables::evaluate(const Batch& batch, bool with_surface_tension) const {
    const unsigned wanted = batch.wanted & ~(with_surface_tension ? 0 : mask_of(Quantity::surface_tension));
    const bool consistent = context_.options.consistent;
    // Across a glide the rows hold only the saturated phases, and nothing of the two phases together.
    const bool glides = glide() != nullptr, rows_serve = !glides || (wanted & two_phase_quantities) == 0;
    const Kernels& kernels = chosen_kernels();
    const Table* own = table_index(batch.pair) >= 0 ? &table(batch.pair) : nullptr;
    const KernelTable view = own != nullptr ? own->kernel_table(wanted) : KernelTable{};
    const auto [a, b] =
        own != nullptr ? own->layout().reordered(batch.first, batch.second) : std::pair(batch.first, batch.second);

    Block block;
    for (std::size_t start = 0; start < batch.count; start += Block::size) {
        const std::size_t count = std::min(Block::size, batch.count - start);
        // The hardware's prefetcher loses these streams among the table's lines.
        if (start + 2 * Block::size <= batch.count) {
            prefetch_block(a + start + Block::size, lines_of_block);
            prefetch_block(b + start + Block::size, lines_of_block);
        }
        // A fixed length becomes a few vector stores.
        count == Block::size ? std::fill_n(batch.status + start, Block::size, 0)
                             : std::fill_n(batch.status + start, count, 0);
        Bits left = first_points(count);
        if (!with_surface_tension && batch.wants(Quantity::surface_tension))
            std::fill_n(block[Quantity::surface_tension], count, not_a_number);
        const auto unsettled = [&](Bits skipped) {
            return consistent ? settle(*this, batch.pair, batch.first + start, batch.second + start,
                                       first_points(count) & ~skipped, block)
                              : 0;
        };
        if (own != nullptr) {
            left = kernels.block(view, a + start, b + start, count, wanted, block);
            left |= against_imposed(context_.source().constants(), batch.imposed, block, first_points(count) & ~left);
            left |= unsettled(left);
            if (!glides && (wanted & two_phase_quantities) != 0)
                left |= saturation_rows().add_two_phase(first_points(count) & ~left, count, wanted, block);
        } else if (rows_serve && uses_rows(batch.pair)) {
            left &= ~saturation_rows().solve(batch.pair, a + start, b + start, count,
                                             wanted | (consistent ? CoolProp::detail::state_quantities : 0), block);
            if (glides) std::copy_n(block[Quantity::Q], count, block[Quantity::Q_mass]);
            left |= unsettled(left);
        }
        for (; left != 0; left &= left - 1) {
            const std::size_t i = lowest_bit(left), k = start + i;
            const SourceWatch watch;
            Lookup lookup;
            const Status status =
                solve(batch.pair, batch.first[k], batch.second[k], batch.imposed, lookup, nullptr, !consistent);
            batch.status[k] =
                static_cast<int>(status == Status::ok ? put_lookup(*this, lookup, wanted, block, i) : status);
            if (watch.saw_call()) batch.asked_source[k] = true;
        }
        batch.deliver(block, start, count);
    }
}

}  // namespace CoolProp::sbtl::detail
