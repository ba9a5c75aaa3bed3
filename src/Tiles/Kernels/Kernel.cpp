// The batch kernel. A block of points goes through one stage at a time: warp, find the region, find the tile, evaluate,
// decode. Stages that do the same arithmetic for every point are vectorised across points. The two that read table rows
// go point by point, vectorised along the row, so that each cache line is loaded once and whole.
#include "Tiles/Kernels/Kernel.h"

#include "Support/SimdDispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Tiles/Kernels/Kernel.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include "Tiles/Kernels/KernelDome-inl.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {

/// The y of a point that has no coordinates, which puts it in no region.
constexpr double below_every_curve = -CubicRows::unused * CubicRows::unused;
/// The widest vectors that the kernels use, in doubles.
constexpr std::size_t block_lanes = 8;

class BlockKernel {
  public:
    // The arrays are left uninitialised: each stage writes what the next reads.
    BlockKernel(const KernelTable& table, const double* a, const double* b, std::size_t count, Block& block)
        : table_(table),
          layout_(*table.layout),
          a_(a),
          b_(b),
          padded_((count + lanes - 1) / lanes * lanes),
          out_(block) {
        if (count == padded_) return;
        for (std::size_t i = 0; i < padded_; ++i) {
            a_copy_[i] = a[std::min(i, count - 1)];
            b_copy_[i] = b[std::min(i, count - 1)];
        }
        a_ = a_copy_;
        b_ = b_copy_;
    }

    /// Returns the points that were answered.
    Bits run(unsigned wanted) {
        warp();
        find_bins(table_.atlas->curves);
        table_.atlas->curves.width() == CubicRows::narrow ? find_regions<CubicRows::narrow>()
                                                          : find_regions<CubicRows::max_lanes>();
        normalise();
        Bits dome = 0;
        const Bits evaluated = evaluate(*table_.of(Group::state), slots_for(Group::state, wanted), dome);
        Bits fluid = evaluated & ~dome;
        dome = put_states(fluid, dome, dome & evaluated);
        for (const Group group : {Group::derivatives, Group::transport}) {
            const unsigned slots = slots_for(group, wanted);
            if (slots == 0) continue;
            const TileSet* tiles = table_.of(group);
            Bits unused = 0;
            for (std::size_t i = 0; tiles != nullptr && i < padded_; ++i) root_[i] = tiles->index()[region_[i]];
            fluid &= tiles != nullptr ? evaluate(*tiles, slots, unused) : 0;
            group == Group::derivatives ? put_derivatives(fluid) : put_transport(fluid, slots);
        }
        return fluid | dome;
    }

  private:
    /// Lanes that the axis cannot take are cleared in `valid`.
    HWY_INLINE static V warp(const region::AxisTransform& axis, V value, M& valid) {
        const bool linear = axis.scale() == region::AxisScale::LINEAR;
        const M sane = hn::And(hn::Gt(value, number(Layout::lowest_on(axis.scale()))),
                               hn::Lt(value, number(CoolProp::detail::max_magnitude)));
        valid = hn::And(valid, sane);
        const V scaled = hn::Mul(hn::IfThenElse(sane, value, number(1)), number(axis.inverse_pivot()));
        if (linear) return scaled;
        const V L = logarithm(scaled);
        return axis.scale() == region::AxisScale::LOG ? L : hn::CopySignToAbs(hn::Sqrt(hn::Abs(L)), L);
    }

    HWY_NOINLINE void warp() {
        const CubicRows& curves = table_.atlas->curves;
        const region::AxisTransform x_axis = layout_.x_axis, y_axis = layout_.y_axis;
        const V low = number(curves.low()), high = number(curves.high());
        for (std::size_t i = 0; i < padded_; i += lanes) {
            M valid = hn::FirstN(D(), lanes);
            const V x = warp(x_axis, hn::LoadU(D(), a_ + i), valid), y = warp(y_axis, hn::LoadU(D(), b_ + i), valid);
            valid = hn::And(valid, hn::And(hn::Ge(x, low), hn::Lt(x, high)));
            store(hn::IfThenElse(valid, x, low), x_ + i);
            store(hn::IfThenElse(valid, y, number(below_every_curve)), y_ + i);
        }
    }

    /// Fills bin_ for x_. Returns the points that the rows cover.
    Bits find_bins(const CubicRows& rows) {
        const V low = number(rows.low()), high = number(rows.high()), bins_per_x = number(rows.bins_per_x());
        Bits covered = 0;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const V x = load(x_ + i);
            covered |= bits_of(hn::And(hn::Ge(x, low), hn::Lt(x, high)), i);
            store(as_integer(hn::Floor(hn::Mul(hn::Sub(x, low), bins_per_x))), bin_ + i);
        }
        return covered;
    }

    /// Also copies out what each point's region holds: a scalar load and store cost less than a gather's share.
    template <std::size_t Width>
    HWY_NOINLINE void find_regions() {
        const Atlas& atlas = *table_.atlas;
        const auto index = atlas.curves.index();
        const double *rows = atlas.curves.rows().data(), *x_low = atlas.x_low.data(), *xi_per_x = atlas.xi_per_x.data();
        const std::uint64_t *tags = atlas.curves.tags().data(), *roots = table_.of(Group::state)->index();
        CurveValues curves;
        for (std::size_t i = 0, count = padded_; i < count; ++i) {
            double offset = 0;
            const std::size_t cell = index.cell_of(x_[i], bin_[i], offset);
            const std::size_t region = region_between<Width, block_lanes>(
                rows + cell * CubicRows::powers * Width, tags[cell], offset, y_[i], curves, eta_[i], height_[i]);
            region_[i] = region;
            root_[i] = roots[region];
            xi_[i] = (x_[i] - x_low[region]) * xi_per_x[region];
        }
    }

    HWY_NOINLINE void normalise() {
        const Atlas& atlas = *table_.atlas;
        const region::Box patch = table_.patch.box;
        const VU nowhere = integer(table_.of(Group::state)->index()[0]);
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const V x = load(x_ + i), y = load(y_ + i), low = load(eta_ + i), high = load(height_ + i);
            const V sheared = hn::NegMulAdd(number(table_.patch.shear), x, y);
            const M in_patch =
                hn::And(hn::And(hn::Ge(x, number(patch.a_lo)), hn::Le(x, number(patch.a_hi))),
                        hn::And(hn::Ge(sheared, number(patch.b_lo)), hn::Le(sheared, number(patch.b_hi))));
            const M clear =
                hn::AndNot(in_patch, hn::Gt(hn::Min(hn::Sub(y, low), hn::Sub(high, y)), number(atlas.guard)));
            const V height = hn::IfThenElse(clear, hn::Sub(high, low), number(1));
            const V eta = hn::Div(hn::IfThenElseZero(clear, hn::Sub(y, low)), height);
            store(hn::IfThenElse(hn::RebindMask(U(), clear), load(root_ + i), nowhere), root_ + i);
            store(eta, eta_ + i);
            store(height, height_ + i);
        }
    }

    HWY_INLINE static VU fraction(V coordinate) {
        const V clamped = hn::Min(hn::Max(coordinate, hn::Zero(D())), number(entry::max_coordinate));
        return field<Mantissa>(hn::BitCast(U(), hn::Add(clamped, number(1))));
    }

    HWY_INLINE static VU leaves(const std::uint64_t* index, VU e, VU X, VU Y) {
        for (;;) {
            const auto is_node = hn::RebindMask(U(), hn::Lt(hn::BitCast(I(), e), hn::Zero(I())));
            if (hn::AllFalse(U(), is_node)) return e;
            const VU cell = hn::Or(hn::And(hn::Shr(X, field<entry::ShiftX>(e)), field<entry::MaskX>(e)),
                                   hn::And(hn::Shr(Y, field<entry::ShiftY>(e)), field<entry::MaskY>(e)));
            const VU next = hn::IfThenElseZero(is_node, hn::Add(field<entry::Start>(e), cell));
            e = hn::IfThenElse(is_node, hn::GatherIndex(U(), index, hn::BitCast(I(), next)), e);
        }
    }

    /// Stores one axis's weights, and returns the number of the interval. `at` becomes the position in the tile.
    HWY_INLINE VU weigh(VU fraction, VU depth, VU intervals, std::size_t first_weight, std::size_t i, V& at) {
        const V one = number(1);
        at = hn::Sub(hn::BitCast(D(), hn::Or(field<Mantissa>(hn::Shl(fraction, depth)), hn::BitCast(U(), one))), one);
        const V position = hn::Mul(at, as_double(intervals)), left = hn::Floor(position);
        const V t = hn::Sub(position, left), s = hn::Sub(one, t), ts = hn::Mul(t, s);
        const V h01 = hn::MulAdd(ts, hn::Sub(t, s), t);
        store(hn::Sub(one, h01), weights_[first_weight] + i);
        store(hn::Mul(ts, s), weights_[first_weight + 1] + i);
        store(h01, weights_[first_weight + 2] + i);
        store(hn::Mul(ts, hn::Neg(t)), weights_[first_weight + 3] + i);
        return as_integer(left);
    }

    // By shifts, since AVX2 cannot multiply 64-bit lanes.
    static_assert(rows_per_knot == 1 << 1 && row_size == 1 << 4);
    HWY_INLINE static VU row_of_knot(VU trend, int first_row, VU knot) {
        return hn::Add(hn::Add(trend, integer(first_row)), hn::ShiftLeft<1>(knot));
    }
    HWY_INLINE static VU start_of_row(VU row) { return hn::ShiftLeft<4>(row); }

    /// Fills slots_ for the points that it returns, and finds those in the dome.
    HWY_NOINLINE Bits evaluate(const TileSet& tiles, unsigned wanted, Bits& dome) {
        Bits live = 0;
        per_pressure_ = 0;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const VU X = fraction(load(xi_ + i)), Y = fraction(load(eta_ + i)),
                     leaf = leaves(tiles.index(), load(root_ + i), X, Y);
            const VU nx = field<entry::Nx>(leaf);
            const M in_dome = flag<entry::InDome>(leaf);
            const M usable = hn::AndNot(nonzero(hn::And(leaf, integer(entry::Failed::holding(wanted)))), nonzero(nx));
            dome |= bits_of(in_dome, i);
            if (hn::AllFalse(D(), usable)) continue;

            V tx, ty;
            const VU left_x = weigh(X, field<entry::DepthX>(leaf), nx, along_x, i, tx);
            const VU left_y = weigh(Y, field<entry::DepthY>(leaf), field<entry::Ny>(leaf), along_y, i, ty);
            store(tx, weights_[tx_weight] + i);
            store(ty, weights_[ty_weight] + i);
            const VU trend = field<entry::Start>(leaf);
            store(start_of_row(trend), trend_row_ + i);
            store(start_of_row(row_of_knot(trend, first_x_row, left_x)), x_row_ + i);
            store(start_of_row(row_of_knot(trend, first_y_row, hn::Add(nx, left_y))), y_row_ + i);
            const M off_seams = hn::And(hn::Le(hn::Abs(hn::Sub(tx, number(0.5))), number(0.5 - seam)),
                                        hn::And(hn::Or(hn::Ge(ty, number(seam)), flag<entry::AtBottom>(leaf)),
                                                hn::Or(hn::Le(ty, number(1 - seam)), flag<entry::AtTop>(leaf))));
            live |= bits_of(hn::And(usable, hn::Or(in_dome, off_seams)), i);
            per_pressure_ |= bits_of(flag<entry::PerPressure>(leaf), i);
        }
        const float* rows = tiles.rows();
        for (Bits rest = live; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            evaluate_tile<size, block_lanes>(rows + trend_row_[i], rows + x_row_[i], rows + y_row_[i],
                                             &weights_[0][0] + i, slots_[i]);
        }
        return live;
    }

    /// Fills slots_ by the lever rule for the points that it returns.
    HWY_NOINLINE Bits mix_dome(Bits dome) {
        if (dome == 0) return 0;
        dome &= find_bins(table_.dome->rows());
        const auto index = table_.dome->rows().index();
        const double* rows = table_.dome->rows().rows().data();
        for (Bits rest = dome; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            double offset = 0;
            const std::size_t cell = index.cell_of(x_[i], bin_[i], offset);
            mix_phases<block_lanes>(rows + DomeRows::row_size * cell, offset, eta_[i], slots_[i]);
        }
        return dome;
    }

    HWY_INLINE void put(Quantity quantity, std::size_t i, V value) { store(value, out_[quantity] + i); }

    /// Puts the states in slots_ into the block. `dome` are those that mix_dome has filled, whose slots then have the
    /// order of a single phase's. Returns those of them whose estimated error allows the answer.
    template <Pair Given>
    HWY_NOINLINE Bits decode(Bits fluid, Bits dome) {
        static_assert(int{DomeRows::T} == state_slot::T_or_h && int{DomeRows::v} == state_slot::pv &&
                      int{DomeRows::s_or_h} == state_slot::s_or_other);
        constexpr bool by_pressure = vars_of(Given).first == Var::P || vars_of(Given).second == Var::P;
        const V outline_error = number(table_.dome->outline_error());
        Bits accurate = 0;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const M filled = lanes_of(fluid | dome, i);
            Quad slots = transposed(slots_, i, filled);
            const V a = input(a_, i, filled), b = input(b_, i, filled);
            V Q = number(-1);
            if constexpr (by_pressure) {
                // As DomeRows::from_mixed.
                const M resolved = hn::Lt(slots[DomeRows::T], number(0.5 * CubicRows::unused));
                const V error = outline_error * slots[DomeRows::volume_gap];
                accurate |= bits_of(hn::And(resolved, hn::Le(error, slots[DomeRows::v] * load(height_ + i))), i);

                const M wet = lanes_of(dome, i);
                V& pv = slots[state_slot::pv];
                pv = hn::IfThenElse(lanes_of(per_pressure_ | dome, i), pv * a, pv);
                slots[state_slot::w] = hn::IfThenElse(wet, number(not_a_number), slots[state_slot::w]);
                Q = hn::IfThenElse(wet, load(eta_ + i), Q);
            }
            const auto state = across_points::decode_state(Given, a, b, slots);
            put(Quantity::T, i, state.T);
            put(Quantity::p, i, state.p);
            put(Quantity::rho, i, state.rho);
            put(Quantity::h, i, state.h);
            put(Quantity::s, i, state.s);
            put(Quantity::u, i, state.u);
            put(Quantity::Q, i, Q);
            put(Quantity::w, i, state.w);
        }
        return dome & accurate;
    }

    /// Puts the single phases into the block, and the two-phase states that it returns.
    /// @param guessed  the points of the dome that have a guess in slots_
    Bits put_states(Bits fluid, Bits dome, Bits guessed) {
        switch (layout_.pair) {
            case Pair::HP:
                return decode<Pair::HP>(fluid, mix_dome(dome));
            case Pair::PT:
                return decode<Pair::PT>(fluid, 0);
            case Pair::PS:
                return decode<Pair::PS>(fluid, mix_dome(dome));
            case Pair::DT:
                decode<Pair::DT>(fluid, 0);
                return solve_dome(step_along_dome<Pair::DT>, guessed);
            case Pair::DU:
                decode<Pair::DU>(fluid, 0);
                return solve_dome(step_along_dome<Pair::DU>, guessed);
            default:
                decode<Pair::HS>(fluid, 0);
                return solve_dome(step_along_dome<Pair::HS>, guessed);
        }
    }

    /// From the guesses in slots_: one Newton step for all points together, and more for the few that need them.
    /// Returns the points that it answered.
    HWY_NOINLINE Bits solve_dome(decltype(&step_along_dome<Pair::DU>) step, Bits dome) {
        if (dome == 0) return 0;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const V ln_p = transposed(slots_, i, lanes_of(dome, i))[state_slot::ln_p_guess];
            store(hn::CopySignToAbs(hn::Sqrt(hn::Abs(ln_p)), ln_p), x_ + i);
        }
        const CubicRows& rows = table_.dome->rows();
        const auto index = rows.index();
        TieLines lines;
        Bits answered = dome & find_bins(rows);
        for (Bits rest = answered; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            double offset = 0;
            const std::size_t cell = index.cell_of(x_[i], bin_[i], offset);
            lines.read(i, rows.rows().data() + DomeRows::row_size * cell, offset);
        }
        answered = step(*table_.dome, lines, a_, b_, x_, answered, out_);
        for (Bits rest = dome & ~answered; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            if (BasicState state; table_.dome->solve(a_[i], b_[i], x_[i], state) <= 1) {
                out_.put(i, state);
                answered |= Bits{1} << i;
            }
        }
        return answered;
    }

    void put_derivatives(Bits fluid) {
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const M filled = lanes_of(fluid, i);
            const V rho = hn::IfThenElse(filled, load(out_[Quantity::rho] + i), number(1));
            const auto found = across_points::decode_derivatives(rho, transposed(slots_, i, filled));
            put_if(filled, Quantity::cp, i, found.cp);
            put_if(filled, Quantity::cv, i, found.cv);
            put_if(filled, Quantity::dp_dT, i, found.dp_dT);
            put_if(filled, Quantity::dp_drho, i, found.dp_drho);
        }
    }

    void put_transport(Bits fluid, unsigned wanted) {
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const M filled = lanes_of(fluid, i);
            const Quad slots = transposed(slots_, i, filled);
            for (const Transport property : transport_properties) {
                if (has_slot(wanted, transport_slot::of(property)))
                    put_if(filled, quantity_of(property), i, across_points::decode_transport(property, slots));
            }
        }
    }

    HWY_INLINE void put_if(M filled, Quantity quantity, std::size_t i, V value) {
        put(quantity, i, hn::IfThenElse(filled, value, number(not_a_number)));
    }

    const KernelTable& table_;
    const Layout& layout_;
    const double *a_, *b_;
    const std::size_t padded_;
    Block& out_;
    Bits per_pressure_ = 0;

    alignas(64) double a_copy_[size], b_copy_[size], x_[size], y_[size];
    alignas(64) double eta_[size], height_[size];  ///< until normalise, the curves below and above
    alignas(64) double xi_[size];
    alignas(64) std::uint64_t bin_[size], region_[size], root_[size];
    alignas(64) std::uint64_t trend_row_[size], x_row_[size], y_row_[size];  ///< offsets into the tiles' rows
    alignas(64) double weights_[weight_count][size], slots_[size][slot_count];
};

Bits evaluate_block(const KernelTable& table, const double* a, const double* b, std::size_t count, unsigned wanted,
                    Block& block) {
    return ~BlockKernel(table, a, b, count, block).run(wanted) & first_points(count);
}

void logarithms(const double* x, double* result) {
    for (std::size_t i = 0; i < size; i += lanes) hn::StoreU(logarithm(hn::LoadU(D(), x + i)), D(), result + i);
}

const Kernels& kernels() {
    static constexpr Kernels all{evaluate_block, single_state, single_slots, logarithms};
    return all;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace CoolProp::sbtl::detail {

const Kernels& chosen_kernels() { return SVDSBTL_DISPATCH(kernels)(); }

}  // namespace CoolProp::sbtl::detail
#endif
