// A batch: the vector kernel first, block by block, and then the scalar path for the points that it has left.
#include "Thermo/Derivatives/BatchQuantities.h"
#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::dome_slope_quantities;
using CoolProp::detail::single_phase_quantities;
using CoolProp::detail::two_phase_quantities;

constexpr unsigned density_slopes = mask_of(Quantity::dh_drho, Quantity::du_drho);
constexpr unsigned untabulated = density_slopes | mask_of(Quantity::fundamental_derivative);
constexpr std::size_t doubles_per_line = 64 / sizeof(double);

void prefetch([[maybe_unused]] const double* address) noexcept {
#ifdef __GNUC__
    __builtin_prefetch(address, 0, 2);
#endif
}

/// The wanted quantities from w on, of a two-phase state.
void put_two_phase(const FluidTables& tables, const Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    const double Q = lookup.state.Q;
    const bool saturated = (Q == 0 || Q == 1) && (wanted & single_phase_quantities) != 0;
    out.fill(wanted & (single_phase_quantities | two_phase_quantities), i, not_a_number);
    if (!saturated && (wanted & dome_slope_quantities) == 0) return;

    const Source& source = lookup.solver != nullptr ? *lookup.solver : tables.context().source();
    const Saturation ends = tables.tie_line(lookup);
    if ((wanted & dome_slope_quantities) != 0) {
        // A pseudo-pure fluid's ends at one temperature differ in pressure, and so are no tie line.
        const bool at_one_p = ends.liquid.p == ends.vapour.p;
        Saturation at_p;
        put_dome_slopes(out, i, at_one_p || !tables.saturation().at_p(lookup.state.p, at_p) ? ends : at_p, Q,
                        source.constants());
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

/// The same of a single phase, as far as tiles hold them.
void put_single_phase(Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    if (const unsigned slots = slots_for(Group::derivatives, wanted); slots != 0) {
        const DecodedDerivatives<double> decoded =
            decode_derivatives(lookup.state.rho, lookup.slots(Group::derivatives, slots));
        out[Quantity::cp][i] = decoded.cp;
        out[Quantity::cv][i] = decoded.cv;
        out[Quantity::dp_dT][i] = decoded.dp_dT;
        out[Quantity::dp_drho][i] = decoded.dp_drho;
    }
    if (const unsigned slots = slots_for(Group::transport, wanted); slots != 0) {
        const Slots transport = lookup.slots(Group::transport, slots);
        for (const Transport property : transport_properties) {
            if (has_slot(slots, transport_slot::of(property)))
                out[quantity_of(property)][i] = decode_transport(property, transport);
        }
    }
}

/// Puts a solved state's quantities in place `i` of the block. Fails if one that should exist does not, as where a
/// transport correlation has a hole.
Status put_lookup(const FluidTables& tables, Lookup& lookup, unsigned wanted, Block& out, std::size_t i) {
    const double Q = lookup.state.Q;
    out.put(i, lookup.state);
    Q < 0 ? put_single_phase(lookup, wanted, out, i) : put_two_phase(tables, lookup, wanted, out, i);
    if (Q > 0 && Q < 1) return Status::ok;
    for (Bits rest = wanted & single_phase_quantities & (Q < 0 ? ~untabulated : ~0U); rest != 0; rest &= rest - 1) {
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
    if (Q == 0 || Q == 1) return Status::ok;
    const bool wet = Q > 0;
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

void FluidTables::evaluate(const Batch& batch, bool with_surface_tension) const {
    const unsigned wanted = (batch.wanted & ~(with_surface_tension ? 0 : mask_of(Quantity::surface_tension))) |
                            ((batch.wanted & density_slopes) != 0 ? mask_of(Quantity::dp_dT, Quantity::dp_drho) : 0);
    const Kernels& kernels = chosen_kernels();
    const Table* own = table_index(batch.pair) >= 0 ? &table(batch.pair) : nullptr;
    const KernelTable view = own != nullptr ? own->kernel_table(wanted) : KernelTable{};
    const auto [a, b] =
        own != nullptr ? own->layout().reordered(batch.first, batch.second) : std::pair(batch.first, batch.second);

    Block block;
    for (std::size_t start = 0; start < batch.count; start += Block::size) {
        const std::size_t count = std::min(Block::size, batch.count - start);
        // The hardware's prefetcher loses these streams among the table's lines.
        const std::size_t next_end = std::min(start + 2 * Block::size, batch.count);
        for (std::size_t next = start + Block::size; next < next_end; next += doubles_per_line) {
            prefetch(a + next);
            prefetch(b + next);
        }
        // A fixed length becomes a few vector stores.
        count == Block::size ? std::fill_n(batch.status + start, Block::size, 0)
                             : std::fill_n(batch.status + start, count, 0);
        Bits left = first_points(count);
        if (!with_surface_tension && batch.wants(Quantity::surface_tension))
            std::fill_n(block[Quantity::surface_tension], count, not_a_number);
        if (own != nullptr) {
            left = kernels.block(view, a + start, b + start, count, wanted, block);
            left |= against_imposed(context_.source().constants(), batch.imposed, block, first_points(count) & ~left);
            if ((wanted & two_phase_quantities) != 0)
                left |= saturation_rows().add_two_phase(first_points(count) & ~left, count, wanted, block);
        } else if (SaturationRows::takes(batch.pair)) {
            left &= ~saturation_rows().solve(batch.pair, a + start, b + start, count, wanted, block);
        }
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
        for (std::size_t i = 0; (wanted & untabulated) != 0 && i < count; ++i) {
            int& status = batch.status[start + i];
            if (status == 0) status = static_cast<int>(put_untabulated(context_.source(), batch, start + i, block, i));
        }
        batch.deliver(block, start, count);
    }
}

}  // namespace CoolProp::sbtl::detail
