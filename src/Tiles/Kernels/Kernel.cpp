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

class BlockKernel {
  public:
    // The arrays are left uninitialised: each stage writes what the next reads.
    BlockKernel(const KernelTable& table, const double* a, const double* b, std::size_t count, Block& block)
        : table_(table),
          layout_(*table.layout),
          a_(a),
          b_(b),
          padded_((count + lanes - 1) / lanes * lanes),
          out_(block.values) {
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
        table_.atlas->curves.width() == 4 ? find_regions<4>() : find_regions<8>();
        normalise();
        Bits dome = 0;
        const Bits evaluated = evaluate(*table_.tiles[0], Block::slots_for(Group::state, wanted), dome);
        Bits fluid = evaluated & ~dome;
        if (layout_.primary == Var::P) {
            dome = decode_by_pressure(fluid, mix_dome(dome));
        } else {
            decode_others(fluid);
            dome = solve_dome(dome & evaluated);
        }
        for (const Group group : {Group::derivatives, Group::transport}) {
            const unsigned slots = Block::slots_for(group, wanted);
            if (slots == 0) continue;
            const TileSet* tiles = table_.tiles[static_cast<int>(group)];
            Bits unused = 0;
            for (std::size_t i = 0; tiles != nullptr && i < padded_; ++i) root_[i] = tiles->index()[region_[i]];
            fluid &= tiles != nullptr ? evaluate(*tiles, slots, unused) : 0;
            group == Group::derivatives ? decode_derivatives(fluid) : decode_transport(fluid, slots);
        }
        return fluid | dome;
    }

  private:
    /// Lanes that the axis cannot take are cleared in `valid`.
    HWY_INLINE static V warp(const region::AxisTransform& axis, V value, M& valid) {
        const bool linear = axis.scale() == region::AxisScale::LINEAR;
        const M sane = hn::And(hn::Gt(value, number(linear ? -1e100 : 1e-100)), hn::Lt(value, number(1e100)));
        valid = hn::And(valid, sane);
        const V scaled = hn::Mul(hn::IfThenElse(sane, value, number(1)), number(axis.inverse_pivot()));
        if (linear) return scaled;
        const V L = logarithm(scaled);
        return axis.scale() == region::AxisScale::LOG ? L : hn::CopySignToAbs(hn::Sqrt(hn::Abs(L)), L);
    }

    HWY_NOINLINE void warp() {
        const region::detail::CubicRows& curves = table_.atlas->curves;
        const region::AxisTransform x_axis = layout_.x_axis, y_axis = layout_.y_axis;
        const V low = number(curves.low()), high = number(curves.high());
        for (std::size_t i = 0; i < padded_; i += lanes) {
            M valid = hn::FirstN(D(), lanes);
            const V x = warp(x_axis, hn::LoadU(D(), a_ + i), valid), y = warp(y_axis, hn::LoadU(D(), b_ + i), valid);
            valid = hn::And(valid, hn::And(hn::Ge(x, low), hn::Lt(x, high)));
            // An invalid point goes below every curve of the first cell.
            store(hn::IfThenElse(valid, x, low), x_ + i);
            store(hn::IfThenElse(valid, y, number(-1e200)), y_ + i);
        }
    }

    /// Fills bin_ for x_. Returns the points that the rows cover.
    Bits find_bins(const region::detail::CubicRows& rows) {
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
        const region::detail::FlatAtlas& atlas = *table_.atlas;
        const auto index = atlas.curves.index();
        const double *rows = atlas.curves.rows().data(), *x_low = atlas.x_low.data(), *xi_per_x = atlas.xi_per_x.data();
        const std::uint64_t *tags = atlas.curves.tags().data(), *roots = table_.tiles[0]->index();
        alignas(64) double scratch[17] = {};
        for (std::size_t i = 0, count = padded_; i < count; ++i) {
            double offset = 0;
            const std::size_t cell = index.cell_of(x_[i], bin_[i], offset);
            const std::size_t region = region_between<Width, 8>(rows + cell * 4 * Width, tags[cell], offset, y_[i],
                                                                scratch + 8, eta_[i], height_[i]);
            region_[i] = region;
            root_[i] = roots[region];
            xi_[i] = (x_[i] - x_low[region]) * xi_per_x[region];
        }
    }

    HWY_NOINLINE void normalise() {
        const region::detail::FlatAtlas& atlas = *table_.atlas;
        const region::Box patch = table_.patch.box;
        const VU nowhere = integer(table_.tiles[0]->index()[0]);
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
        const V clamped = hn::Min(hn::Max(coordinate, hn::Zero(D())), number(1 - 0x1p-52));
        return field<0, 52>(hn::BitCast(U(), hn::Add(clamped, number(1))));
    }

    HWY_INLINE static VU leaves(const std::uint64_t* index, VU e, VU X, VU Y) {
        for (;;) {
            const auto is_node = hn::RebindMask(U(), hn::Lt(hn::BitCast(I(), e), hn::Zero(I())));
            if (hn::AllFalse(U(), is_node)) return e;
            const VU cell = hn::Or(hn::And(hn::Shr(X, field<entry::shift_x, 6>(e)), field<entry::mask_x, 12>(e)),
                                   hn::And(hn::Shr(Y, field<entry::shift_y, 6>(e)), field<entry::mask_y, 12>(e)));
            const VU next = hn::IfThenElseZero(is_node, hn::Add(field<0, entry::start_bits>(e), cell));
            e = hn::IfThenElse(is_node, hn::GatherIndex(U(), index, hn::BitCast(I(), next)), e);
        }
    }

    /// Stores one axis's weights, and returns the number of the interval. `at` becomes the position in the tile.
    HWY_INLINE VU weigh(VU fraction, VU depth, VU intervals, std::size_t first_weight, std::size_t i, V& at) {
        const V one = number(1);
        at = hn::Sub(hn::BitCast(D(), hn::Or(field<0, 52>(hn::Shl(fraction, depth)), hn::BitCast(U(), one))), one);
        const V position = hn::Mul(at, as_double(intervals)), left = hn::Floor(position);
        const V t = hn::Sub(position, left), s = hn::Sub(one, t), ts = hn::Mul(t, s);
        const V h01 = hn::MulAdd(ts, hn::Sub(t, s), t);
        store(hn::Sub(one, h01), weights_[first_weight] + i);
        store(hn::Mul(ts, s), weights_[first_weight + 1] + i);
        store(h01, weights_[first_weight + 2] + i);
        store(hn::Mul(ts, hn::Neg(t)), weights_[first_weight + 3] + i);
        return as_integer(left);
    }

    /// Fills slots_ for the points that it returns, and finds those in the dome.
    HWY_NOINLINE Bits evaluate(const TileSet& tiles, unsigned wanted, Bits& dome) {
        Bits live = 0;
        per_pressure_ = 0;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const VU X = fraction(load(xi_ + i)), Y = fraction(load(eta_ + i)),
                     leaf = leaves(tiles.index(), load(root_ + i), X, Y);
            const VU nx = field<entry::nx, 6>(leaf);
            const M in_dome = flag<entry::dome>(leaf);
            const M usable = hn::AndNot(nonzero(hn::And(leaf, integer(Bits{wanted} << entry::failed))), nonzero(nx));
            dome |= bits_of(in_dome, i);
            if (hn::AllFalse(D(), usable)) continue;

            V u, v;
            const VU left_u = weigh(X, field<entry::depth_x, 6>(leaf), nx, along_u, i, u);
            const VU left_v = weigh(Y, field<entry::depth_y, 6>(leaf), field<entry::ny, 6>(leaf), along_v, i, v);
            store(u, weights_[trend_u] + i);
            store(v, weights_[trend_v] + i);
            const VU trend = field<0, entry::start_bits>(leaf);
            static_assert(row_size == 16);
            store(hn::ShiftLeft<4>(trend), rows_[0] + i);
            store(hn::ShiftLeft<4>(hn::Add(hn::Add(trend, integer(1)), hn::ShiftLeft<1>(left_u))), rows_[1] + i);
            store(hn::ShiftLeft<4>(hn::Add(hn::Add(trend, integer(3)), hn::ShiftLeft<1>(hn::Add(nx, left_v)))),
                  rows_[2] + i);
            const M off_seams = hn::And(hn::Le(hn::Abs(hn::Sub(u, number(0.5))), number(0.5 - seam)),
                                        hn::And(hn::Or(hn::Ge(v, number(seam)), flag<entry::bottom>(leaf)),
                                                hn::Or(hn::Le(v, number(1 - seam)), flag<entry::top>(leaf))));
            live |= bits_of(hn::And(usable, hn::Or(in_dome, off_seams)), i);
            per_pressure_ |= bits_of(flag<entry::per_pressure>(leaf), i);
        }
        const float* rows = tiles.rows();
        for (Bits rest = live; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            evaluate_tile<size, 8>(rows + rows_[0][i], rows + rows_[1][i], rows + rows_[2][i], &weights_[0][0] + i,
                                   slots_[i]);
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
            mix_phases<8>(rows + 32 * cell, offset, eta_[i], slots_[i]);
        }
        return dome;
    }

    HWY_INLINE void put(Block::Output output, std::size_t i, V value) { store(value, out_[output] + i); }

    /// Returns those of the dome's points whose doubt allows the answer.
    HWY_NOINLINE Bits decode_by_pressure(Bits fluid, Bits dome) {
        const Pair pair = layout_.pair;
        const V doubt_scale = number(table_.dome->doubt_scale());
        Bits sure = 0;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const M filled = mask_of(fluid | dome, i), wet = mask_of(dome, i);
            const Quad s = transposed(slots_, i, filled);
            const V p = input(a_, i, filled), b = input(b_, i, filled);
            const V pv = hn::IfThenElse(mask_of(per_pressure_ | dome, i), hn::Mul(s[1], p), s[1]);
            const V h = pair == Pair::HP ? b : pair == Pair::PT ? s[0] : s[2];
            put(Block::T, i, pair == Pair::PT ? b : s[0]);
            put(Block::p, i, p);
            put(Block::rho, i, hn::Div(p, pv));
            put(Block::h, i, h);
            put(Block::s, i, pair == Pair::PS ? b : s[2]);
            put(Block::u, i, hn::Sub(h, pv));
            put(Block::Q, i, hn::IfThenElse(wet, load(eta_ + i), number(-1)));
            put(Block::w, i, hn::IfThenElse(wet, number(not_a_number), s[3]));
            const M resolved = hn::Lt(s[0], number(0.5 * region::detail::CubicRows::unused));
            sure |= bits_of(hn::And(resolved, hn::Le(hn::Mul(doubt_scale, s[3]), hn::Mul(s[1], load(height_ + i)))), i);
        }
        return dome & sure;
    }

    HWY_NOINLINE void decode_others(Bits fluid) {
        const Pair pair = layout_.pair;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const M filled = mask_of(fluid, i);
            const Quad s = transposed(slots_, i, filled);
            const V a = input(a_, i, filled), b = input(b_, i, filled);
            const V rho = pair == Pair::DT ? b : pair == Pair::DU ? a : hn::Exp(D(), hn::Neg(s[2]));
            const V h = pair == Pair::DT ? s[0] : pair == Pair::DU ? hn::Add(b, s[1]) : b;
            put(Block::T, i, pair == Pair::DT ? a : s[0]);
            put(Block::p, i, hn::Mul(rho, s[1]));
            put(Block::rho, i, rho);
            put(Block::h, i, h);
            put(Block::s, i, pair == Pair::HS ? a : s[2]);
            put(Block::u, i, pair == Pair::DU ? b : hn::Sub(h, s[1]));
            put(Block::Q, i, number(-1));
            put(Block::w, i, s[3]);
        }
    }

    /// From the guesses in slots_: one Newton step for all points together, and more for the few that need them.
    /// Returns the points that it answered.
    HWY_NOINLINE Bits solve_dome(Bits dome) {
        if (dome == 0) return 0;
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const V ln_p = transposed(slots_, i, mask_of(dome, i))[0];
            store(hn::CopySignToAbs(hn::Sqrt(hn::Abs(ln_p)), ln_p), x_ + i);
        }
        const region::detail::CubicRows& rows = table_.dome->rows();
        const auto index = rows.index();
        TieLines lines;
        Bits answered = dome & find_bins(rows);
        for (Bits rest = answered; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            double offset = 0;
            const std::size_t cell = index.cell_of(x_[i], bin_[i], offset);
            lines.read(i, rows.rows().data() + 32 * cell, offset);
        }
        const auto step = layout_.pair == Pair::DT   ? step_along_dome<Pair::DT>
                          : layout_.pair == Pair::DU ? step_along_dome<Pair::DU>
                                                     : step_along_dome<Pair::HS>;
        answered = step(*table_.dome, lines, a_, b_, x_, answered, out_);
        for (Bits rest = dome & ~answered; rest != 0; rest &= rest - 1) {
            const std::size_t i = lowest_bit(rest);
            if (BasicState core; table_.dome->solve(a_[i], b_[i], x_[i], core) <= 1) {
                Block::put(out_, i, core);
                answered |= Bits{1} << i;
            }
        }
        return answered;
    }

    void decode_derivatives(Bits fluid) {
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const M filled = mask_of(fluid, i);
            const Quad s = transposed(slots_, i, filled);
            const V one = hn::IfThenElse(filled, number(1), number(not_a_number));
            // A slot that is not wanted may have failed, and then holds zero.
            put(Block::cp, i, hn::Div(one, hn::Max(s[0], number(1e-100))));
            put(Block::cv, i, hn::Mul(one, s[1]));
            put(Block::dp_dT, i, hn::Mul(hn::Mul(one, s[2]), load(out_[Block::rho] + i)));
            put(Block::dp_drho, i, hn::Mul(one, s[3]));
        }
    }

    void decode_transport(Bits fluid, unsigned slots) {
        for (std::size_t i = 0; i < padded_; i += lanes) {
            const M filled = mask_of(fluid, i);
            const Quad s = transposed(slots_, i, filled);
            if ((slots & 1) != 0)
                put(Block::viscosity, i, hn::IfThenElse(filled, hn::Exp(D(), s[0]), number(not_a_number)));
            if ((slots & 2) != 0)
                put(Block::conductivity, i, hn::IfThenElse(filled, hn::Exp(D(), s[1]), number(not_a_number)));
        }
    }

    const KernelTable& table_;
    const Layout& layout_;
    const double *a_, *b_;
    const std::size_t padded_;
    double (*const out_)[size];
    Bits per_pressure_ = 0;

    alignas(64) double a_copy_[size], b_copy_[size], x_[size], y_[size];
    alignas(64) double eta_[size], height_[size];  ///< until normalise, the curves below and above
    alignas(64) double xi_[size];
    alignas(64) std::uint64_t bin_[size], region_[size], root_[size], rows_[3][size];
    alignas(64) double weights_[weight_count][size], slots_[size][4];
};

Bits evaluate_block(const KernelTable& table, const double* a, const double* b, std::size_t count, unsigned wanted,
                    Block& block) {
    return ~BlockKernel(table, a, b, count, block).run(wanted) & (~Bits{0} >> (size - count));
}

void store_block(const Block& block, std::size_t count, const BlockColumn* columns, std::size_t column_count,
                 std::size_t stride, std::size_t first) {
    const auto converted = [&](std::size_t c, std::size_t i) HWY_ATTR {
        return hn::MulAdd(load(block.values[columns[c].output] + i), number(columns[c].scale),
                          number(columns[c].offset));
    };
    bool dense = column_count == stride && stride <= 4;
    for (std::size_t c = 1; c < column_count; ++c) dense = dense && columns[c].values == columns[0].values + c;
    std::size_t i = 0;
    for (; dense && i + lanes <= count; i += lanes) {
        double* to = columns[0].values + (first + i) * stride;
        if (stride == 1) hn::StoreU(converted(0, i), D(), to);
        if (stride == 2) hn::StoreInterleaved2(converted(0, i), converted(1, i), D(), to);
        if (stride == 3) hn::StoreInterleaved3(converted(0, i), converted(1, i), converted(2, i), D(), to);
        if (stride == 4)
            hn::StoreInterleaved4(converted(0, i), converted(1, i), converted(2, i), converted(3, i), D(), to);
    }
    for (std::size_t c = 0; c < column_count && i < count; ++c) {
        alignas(64) double values[size];
        for (std::size_t k = i; k < count; k += lanes) store(converted(c, k), values + k);
        double* to = columns[c].values + first * stride;
        for (std::size_t k = i; k < count; ++k) to[k * stride] = values[k];
    }
}

const Kernels& kernels() {
    static constexpr Kernels all{evaluate_block, store_block, single_state, single_slots};
    return all;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace CoolProp::sbtl::detail {

const Kernels& chosen_kernels() { return SVDSBTL_DISPATCH(kernels)(); }

}  // namespace CoolProp::sbtl::detail
#endif
