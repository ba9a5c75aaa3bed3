// The batch kernel: from the slots that Places finds to the quantities of a block.
#include "Tiles/Kernels/Kernel.h"

#include "Support/SimdDispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Tiles/Kernels/Kernel.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include "Tiles/Kernels/KernelDome-inl.h"
#include "Tiles/Kernels/KernelInverse-inl.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {

class BlockKernel {
  public:
    BlockKernel(const KernelTable& table, const double* a, const double* b, std::size_t count, Block& block)
        : table_(table), out_(block), at_(table, a, b, count) {}

    /// Returns the points that were answered.
    Bits run(unsigned wanted) {
        const Bits evaluated = at_.evaluate(*table_.of(Group::state), slots_for(Group::state, wanted));
        Bits fluid = evaluated & ~at_.in_dome;
        Bits dome = put_states(evaluated);
        if (table_.glides) {
            const Bits wet = fluid & at_.wet();
            fluid &= ~wet;
            dome = put_wet(wet, wanted);
        }
        if (const unsigned slots = slots_for(Group::derivatives, wanted)) {
            fluid &= evaluate(Group::derivatives, slots);
            put_derivatives();
        }
        if (const unsigned slots = slots_for(Group::transport, wanted)) {
            fluid &= evaluate(Group::transport, slots);
            fluid &= ~put_transport(slots);
        }
        if (const unsigned slots = slots_for(Group::curvature, wanted)) {
            fluid &= evaluate(Group::curvature, slots);
            for (std::size_t i = 0; i < at_.padded; i += lanes)
                put(Quantity::fundamental_derivative, i,
                    transposed(at_.slots, i)[curvature_slot::fundamental_derivative]);
        }
        return fluid | dome;
    }

  private:
    /// For a group other than the state. The points that it does not return get NaN, which decoding passes on.
    HWY_NOINLINE Bits evaluate(Group group, unsigned slots) {
        const Bits live = table_.of(group) != nullptr ? at_.evaluate(*table_.of(group), slots) : 0;
        at_.fill(~live, not_a_number);
        return live;
    }

    /// Fills the slots by the lever rule for the points of the dome that it returns.
    HWY_NOINLINE HWY_FLATTEN Bits mix_dome() {
        const KernelRows rows = table_.dome_rows;
        Bits dome = at_.in_dome;
        if constexpr (short_chains) {
            if (dome == 0) return 0;
            dome &= at_.find_bins(rows);
            const double* own_rows[size];
            double offsets[size];
            for (Bits rest = dome; rest != 0; rest &= rest - 1) {
                const std::size_t i = lowest_bit(rest);
                double offset = 0;
                own_rows[i] = rows.rows + DomeRows::row_size * rows.index.cell_of(at_.x[i], at_.bins[i], offset);
                offsets[i] = offset;
            }
            for (Bits rest = dome; rest != 0; rest &= rest - 1) {
                const std::size_t i = lowest_bit(rest);
                mix_phases<block_lanes>(own_rows[i], offsets[i], at_.eta[i], at_.slots[i]);
            }
            return dome;
        }
        for (Bits rest = dome; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            const double x = at_.x[i];
            if (HWY_UNLIKELY(x < rows.low || x >= rows.high)) {
                dome &= ~(Bits{1} << i);
                continue;
            }
            double offset = 0;
            const std::size_t cell = rows.cell_of(x, offset);
            mix_phases<block_lanes>(rows.rows + DomeRows::row_size * cell, offset, at_.eta[i], at_.slots[i]);
        }
        return dome;
    }

    HWY_INLINE void put(Quantity quantity, std::size_t i, V value) { store(value, out_[quantity] + i); }

    /// Puts the states that the slots hold into the block. Those in the dome have the order of a single phase's, if
    /// mix_dome has filled them. Returns the points whose estimated error would allow such an answer.
    template <Pair Given>
    HWY_NOINLINE HWY_FLATTEN Bits decode(Bits filled) {
        static_assert(int{DomeRows::T} == state_slot::T_or_h && int{DomeRows::v} == state_slot::pv &&
                      int{DomeRows::s_or_h} == state_slot::s_or_other);
        at_.fill(~filled, 1);  // on which no arithmetic can trap
        const V outline_error = number(table_.dome->outline_error());
        Block& out = out_;
        Bits accurate = 0;
        for (std::size_t i = 0, end = at_.padded; i < end; i += lanes) {
            Quad slots = transposed(at_.slots, i);
            const V a = load(at_.a + i);
            const VU leaf = load(at_.leaves + i);
            V Q = number(-1);
            if constexpr (quality_is_eta(Given)) {
                // As DomeRows::from_mixed.
                const M resolved = hn::Lt(slots[DomeRows::T], number(0.5 * CubicRows::unused));
                const V error = outline_error * slots[DomeRows::volume_gap];
                accurate |= bits_of(hn::And(resolved, hn::Le(error, slots[DomeRows::v] * load(at_.height + i))), i);
                const M wet = flag<entry::InDome>(leaf);
                slots[state_slot::w] = hn::IfThenElse(wet, number(not_a_number), slots[state_slot::w]);
                Q = hn::IfThenElse(wet, load(at_.eta + i), Q);
            }
            if constexpr (quality_is_eta(Given) || Given == Pair::PT)
                slots[state_slot::pv] =
                    hn::IfThenElse(flag<entry::PerPressure>(leaf), slots[state_slot::pv] * a, slots[state_slot::pv]);
            const auto state = across_points::decode_state(Given, a, load(at_.b + i), slots);
            store(state.T, out[Quantity::T] + i);
            store(state.p, out[Quantity::p] + i);
            store(state.rho, out[Quantity::rho] + i);
            store(state.h, out[Quantity::h] + i);
            store(state.s, out[Quantity::s] + i);
            store(state.u, out[Quantity::u] + i);
            store(Q, out[Quantity::Q] + i);
            store(state.w, out[Quantity::w] + i);
        }
        return accurate;
    }

    /// Puts the single phases into the block, and the two-phase states that it returns.
    /// @param evaluated  the points that have slots from a tile. In the dome those hold a guess.
    template <Pair Given>
    Bits put_states(Bits evaluated) {
        if constexpr (quality_is_eta(Given)) {
            const Bits mixed = mix_dome();
            return mixed & decode<Given>(evaluated | mixed);
        } else {
            decode<Given>(evaluated);
            if constexpr (Given == Pair::PT)
                return 0;
            else if constexpr (Given == Pair::DP)
                return one_by_one(at_.in_dome, &DomeRows::at_density);
            else
                return solve_dome(step_along_dome<Given>, evaluated & at_.in_dome);
        }
    }

    Bits put_states(Bits evaluated) {
        return put_states(evaluated, std::make_index_sequence<tabulated_pairs.size()>());
    }

    template <std::size_t... Index>
    Bits put_states(Bits evaluated, std::index_sequence<Index...> /*of tabulated_pairs*/) {
        static constexpr Bits (BlockKernel::*by_pair[])(Bits) = {&BlockKernel::put_states<tabulated_pairs[Index]>...};
        return (this->*by_pair[table_index(table_.pair)])(evaluated);
    }

    /// Returns those of the two-phase points that a method of DomeRows has answered.
    HWY_NOINLINE HWY_FLATTEN Bits one_by_one(Bits points, decltype(&DomeRows::solve) method) {
        Bits answered = 0;
        for (; points != 0; points &= points - 1) {
            const std::size_t i = lowest_bit(points);
            if (BasicState state; (table_.dome->*method)(at_.a[i], at_.b[i], at_.x[i], state) <= 1) {
                out_.put(i, state);
                answered |= Bits{1} << i;
            }
        }
        return answered;
    }

    /// From the guesses in the slots: one Newton step for all points together, and more for the few that need them.
    /// Returns the points that it answered.
    HWY_NOINLINE HWY_FLATTEN Bits solve_dome(decltype(&step_along_dome<Pair::DU>) step, Bits dome) {
        if (dome == 0) return 0;
        for (std::size_t i = 0; i < at_.padded; i += lanes) {
            const V ln_p = transposed(at_.slots, i)[state_slot::ln_p_guess];
            store(signed_root(ln_p), at_.x + i);
        }
        const KernelRows rows = table_.dome_rows;
        TieLines lines;
        Bits answered = dome & at_.find_bins(rows);
        for (Bits rest = answered; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            double offset = 0;
            const std::size_t cell = rows.index.cell_of(at_.x[i], at_.bins[i], offset);
            lines.read(i, rows.rows + DomeRows::row_size * cell, offset);
        }
        answered = step(*table_.dome, lines, at_.a, at_.b, at_.x, answered, out_);
        return answered | one_by_one(dome & ~answered, &DomeRows::solve);
    }

    /// For points that have been decoded as single phases, but are wet. Returns those that have all that is wanted.
    HWY_NOINLINE Bits put_wet(Bits wet, unsigned wanted) {
        Block& out = out_;
        for (std::size_t i = 0; i < at_.padded; i += lanes) {
            // As make_wet.
            const M own = lanes_of(wet, i);
            const V w = load(out[Quantity::w] + i);
            put(Quantity::Q, i, quality_of(own, w));
            put(Quantity::w, i, hn::IfThenElse(own, number(not_a_number), w));
            put(Quantity::Q_mass, i, number(-1));
        }
        for (const Group group : {Group::dome_slopes, Group::mass_quality, Group::surface_tension}) {
            const unsigned slots = slots_for(group, wanted);
            if (slots == 0 || wet == 0) continue;
            wet &= evaluate(group, slots);
            for (std::size_t i = 0; i < at_.padded; i += lanes) put_wet_group(group, lanes_of(wet, i), i);
        }
        return wet;
    }

    HWY_INLINE static V quality_of(M wet, V slot) {
        const V within =
            hn::Min(hn::Max(hn::IfThenElseZero(wet, slot), number(min_wet_quality)), number(1 - min_wet_quality));
        return hn::IfThenElse(wet, within, number(-1));
    }

    HWY_INLINE void put_wet_group(Group group, M wet, std::size_t i) {
        const Quad slots = transposed(at_.slots, i);
        if (group == Group::mass_quality) return put(Quantity::Q_mass, i, quality_of(wet, slots[only_slot]));
        if (group == Group::surface_tension) return put(Quantity::surface_tension, i, hn::Abs(slots[only_slot]));
        const auto slopes = across_points::decode_dome_slopes(load(out_[Quantity::T] + i), load(out_[Quantity::p] + i),
                                                              load(out_[Quantity::rho] + i), slots);
        for (std::size_t k = 0; k < slopes.size(); ++k)
            put(static_cast<Quantity>(static_cast<std::size_t>(Quantity::dome_dT_dp) + k), i, slopes[k]);
    }

    HWY_NOINLINE HWY_FLATTEN void put_derivatives() {
        Block& out = out_;
        for (std::size_t i = 0, end = at_.padded; i < end; i += lanes) {
            const auto own = [&](Quantity quantity) HWY_ATTR { return load(out[quantity] + i); };
            const auto found = across_points::decode_derivatives(own(Quantity::T), own(Quantity::p), own(Quantity::rho),
                                                                 own(Quantity::w), transposed(at_.slots, i));
            store(found.cp, out[Quantity::cp] + i);
            store(found.cv, out[Quantity::cv] + i);
            store(found.dp_dT, out[Quantity::dp_dT] + i);
            store(found.dp_drho, out[Quantity::dp_drho] + i);
            store(found.dh_drho, out[Quantity::dh_drho] + i);
            store(found.du_drho, out[Quantity::du_drho] + i);
        }
    }

    /// Returns the points that are too near the onset of the critical enhancement.
    HWY_NOINLINE HWY_FLATTEN Bits put_transport(unsigned wanted) {
        using namespace transport_slot;
        const TileSet* tiles = table_.of(Group::transport);
        const double exponent = tiles != nullptr ? tiles->onset_exponent() : 0;
        Bits near_onset = 0;
        for (std::size_t i = 0, end = at_.padded; i < end; i += lanes) {
            const Quad slots = transposed(at_.slots, i);
            if (has_slot(wanted, ln_viscosity))
                put(Quantity::viscosity, i, across_points::decode_transport(Transport::viscosity, slots));
            if (!has_slot(wanted, ln_conductivity)) continue;
            V conductivity = across_points::decode_transport(Transport::conductivity, slots);
            if (exponent != 0) {
                // As add_onset.
                const V distance = slots[onset_distance], amplitude = slots[onset_amplitude],
                        tiny = number(CoolProp::detail::min_magnitude);
                const V r =
                    exponential(number(exponent) *
                                logarithm(hn::IfThenElse(quietly_below(distance, tiny), tiny, distance), unit_axis));
                conductivity = hn::MulAdd(conductivity, amplitude * r / (number(1) + r), conductivity);
                near_onset |=
                    bits_of(quietly_below(hn::Abs(distance), number(2 * onset_band) * amplitude * amplitude), i);
            }
            put(Quantity::conductivity, i, conductivity);
        }
        return near_onset;
    }

    const KernelTable& table_;
    Block& out_;
    Places<false> at_;
};

Bits evaluate_block(const KernelTable& table, const double* a, const double* b, std::size_t count, unsigned wanted,
                    Block& block) {
    return ~BlockKernel(table, a, b, count, block).run(wanted) & first_points(count);
}

void logarithms(const double* x, double* result) {
    for (std::size_t i = 0; i < size; i += lanes)
        hn::StoreU(logarithm(hn::LoadU(D(), x + i), unit_axis), D(), result + i);
}

template <std::size_t... Index>
constexpr auto single_states(std::index_sequence<Index...> /*of tabulated_pairs*/) {
    return std::array<Kernels::SingleState, sizeof...(Index)>{single_state<tabulated_pairs[Index]>...};
}

constexpr auto state_kernels = single_states(std::make_index_sequence<tabulated_pairs.size()>());

bool gliding_state(const KernelTable& table, double first, double second, TableState& found) {
    if (!state_kernels[table_index(table.pair)](table, first, second, found)) return false;
    if (table.kinds[found.place.region].kind == RegionKind::wet) make_wet(found.state);
    return true;
}

const Kernels& kernels() {
    static constexpr Kernels all{evaluate_block, state_kernels, gliding_state, single_slots,
                                 settle_block,   settle_single, logarithms};
    return all;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace CoolProp::sbtl::detail {

const Kernels& chosen_kernels() { return SVDSBTL_DISPATCH(kernels)(); }

}  // namespace CoolProp::sbtl::detail
#endif
