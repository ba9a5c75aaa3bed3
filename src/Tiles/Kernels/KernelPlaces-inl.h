// From a block's inputs to its slots: warp, find the region, find the tile, evaluate. For each target of Kernel.cpp.
//
// The block goes through one stage at a time. Stages that do the same arithmetic for every point are vectorised across
// points. Those that read a table's rows go point by point, vectorised along the row, so that each cache line is loaded
// once and whole.
#if defined(SVDSBTL_KERNEL_PLACES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_PLACES_INL_H
#undef SVDSBTL_KERNEL_PLACES_INL_H
#else
#define SVDSBTL_KERNEL_PLACES_INL_H
#endif

#include "Tiles/Kernels/KernelVector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {

/// The widest vectors that the kernels use, in doubles.
constexpr std::size_t block_lanes = 8;

/// With the widest vectors, a stage waits for its long chain of dependent instructions, and not for their number. It is
/// then cut into two or three loops, in which the processor can overlap more points.
constexpr bool short_chains = lanes == block_lanes;

/// Where a block's points lie in one table. The arrays are left uninitialised: each stage writes what the next reads.
/// @tparam WithSlopes  also find what the surfaces' derivatives in x and y need
template <bool WithSlopes>
class Places {
  public:
    /// Finds every point's region, and its tile of the state group. The inputs may be any doubles.
    HWY_INLINE Places(const KernelTable& table, const double* primary, const double* secondary, std::size_t count)
        : padded((count + lanes - 1) / lanes * lanes), table_(table) {
        for (std::size_t i = 0; count != padded && i < padded; ++i) {
            a[i] = primary[std::min(i, count - 1)];
            b[i] = secondary[std::min(i, count - 1)];
        }
        warp(count == padded ? primary : a, count == padded ? secondary : b);
        table.atlas.narrow ? find_regions<CubicRows::narrow>() : find_regions<CubicRows::max_lanes>();
        normalise(*table.of(Group::state));
    }

    /// Call it for the state group first. Fills `slots` for the points that it returns: those off the seams of a tile
    /// in which no slot of `wanted` has failed.
    HWY_INLINE Bits evaluate(const TileSet& tiles, unsigned wanted) {
        if (&tiles != table_.of(Group::state)) find_leaves(tiles);
        const Bits live = weigh(tiles.rows(), wanted);
        sum_tiles(live);
        return live;
    }

    /// The points in wet tiles.
    [[nodiscard]] HWY_INLINE Bits wet() const {
        Bits points = 0;
        for (std::size_t i = 0; table_.glides && i < padded; i += lanes)
            points |= bits_with<entry::Wet>(load(leaves + i), i);
        return points;
    }

    /// Fills `bins` from `x`. Returns the points that the rows cover.
    HWY_INLINE Bits find_bins(const KernelRows& rows) {
        const V low = number(rows.low), high = number(rows.high), bins_per_x = number(rows.bins_per_x);
        Bits covered = 0;
        for (std::size_t i = 0, end = padded; i < end; i += lanes) {
            const V at = load(x + i);
            covered |= bits_of(hn::And(hn::Ge(at, low), hn::Lt(at, high)), i);
            store_bins((at - low) * bins_per_x, i);
        }
        return covered;
    }

    /// Sets every slot of these points.
    HWY_INLINE void fill(Bits points, double value) {
        for (points &= first_points(padded); points != 0; points &= points - 1)
            std::fill_n(slots[lowest_bit(points)], slot_count, value);
    }

    /// The derivatives of every slot in x and in y, for the points in `live`. The others get 1.
    HWY_INLINE void slopes(std::size_t i, M live, Quad& per_x, Quad& per_y) const {
        const VU leaf = load(leaves + i);
        const auto two_to = [](VU depth) HWY_ATTR {
            return hn::BitCast(D(), hn::ShiftLeft<Mantissa::width>(depth) + integer(bits_of_one));
        };
        const V tx_per_x = two_to(field<entry::DepthX>(leaf)) * load(xi_per_x_ + i);
        const V ty_per_y = two_to(field<entry::DepthY>(leaf)) / load(height + i);
        // How fast a line of constant eta rises.
        const V lower = load(lower_slope_ + i), rise = hn::MulAdd(load(eta + i), load(upper_slope_ + i) - lower, lower);
        per_x = transposed(per_tx_, i, live);
        per_y = transposed(per_ty_, i, live);
        for (int slot = 0; slot < slot_count; ++slot) {
            per_y[slot] = per_y[slot] * ty_per_y;
            per_x[slot] = hn::NegMulAdd(per_y[slot], rise, per_x[slot] * tx_per_x);
        }
    }

    const std::size_t padded;  ///< the count, rounded up to whole vectors by repeating the last point
    Bits in_dome = 0;          ///< by the last tiles that were evaluated
    /// The inputs, or 1 where they lie beyond the table.
    alignas(64) double a[size], b[size];
    alignas(64) double x[size];
    alignas(64) double eta[size], height[size];  ///< until normalise, the curves below and above
    alignas(64) std::int32_t bins[size];
    alignas(64) std::uint64_t leaves[size];
    alignas(64) double slots[size][slot_count];

  private:
    using Scale = region::AxisScale;

    HWY_INLINE void store_bins(V position, std::size_t i) {
        const hn::Rebind<std::int32_t, D> narrow;
        hn::Store(hn::DemoteTo(narrow, position), narrow, bins + i);
    }

    HWY_INLINE void warp(const double* primary, const double* secondary) {
        if (table_.y_axis.scale == Scale::LOG) return warp_on<Scale::ROOT_LOG, Scale::LOG>(primary, secondary);
        if (table_.x_axis.scale == Scale::ROOT_LOG) return warp_on<Scale::ROOT_LOG, Scale::LINEAR>(primary, secondary);
        if (table_.x_axis.scale == Scale::LOG) return warp_on<Scale::LOG, Scale::LINEAR>(primary, secondary);
        warp_on<Scale::LINEAR, Scale::LINEAR>(primary, secondary);
    }

    template <Scale OfX, Scale OfY>
    HWY_NOINLINE HWY_FLATTEN void warp_on(const double* primary, const double* secondary) {
        const KernelAxis x_axis = table_.x_axis, y_axis = table_.y_axis;
        const V low = number(table_.atlas.low), high = number(table_.atlas.high),
                bins_per_x = number(table_.atlas.bins_per_x);
        constexpr bool root_apart = short_chains && OfX == Scale::ROOT_LOG;
        for (std::size_t i = 0, end = padded; root_apart && i < end; i += lanes)
            store(logarithm(hn::LoadU(D(), primary + i), x_axis), x + i);
        for (std::size_t i = 0, end = padded; i < end; i += lanes) {
            const V first = hn::LoadU(D(), primary + i), second = hn::LoadU(D(), secondary + i);
            const V along = root_apart ? signed_root(load(x + i)) : warped<OfX>(first, x_axis),
                    across = warped<OfY>(second, y_axis);
            const M valid = hn::And(hn::And(hn::Ge(along, low), hn::Lt(along, high)),
                                    hn::Lt(hn::Abs(across), number(y_axis.reach)));
            const V at = hn::IfThenElse(valid, along, low);
            store(at, x + i);
            store_bins((at - low) * bins_per_x, i);
            // Below every curve, and so in no region.
            store(hn::IfThenElse(valid, across, number(-CubicRows::unused)), y_ + i);
            store(hn::IfThenElse(valid, first, number(1)), a + i);
            store(hn::IfThenElse(valid, second, number(1)), b + i);
        }
    }

    template <std::size_t Width>
    HWY_NOINLINE HWY_FLATTEN void find_regions() {
        const KernelAtlas atlas = table_.atlas;
        CurveValues<Width> curves;
        const std::size_t end = padded;
        if constexpr (short_chains) {
            const AtlasCell<Width>* cells[size];
            for (std::size_t i = 0; i < end; ++i) {
                double offset = 0;
                cells[i] = &atlas.cell_of<Width>(x[i], bins[i], offset);
                xi_[i] = offset;
            }
            for (std::size_t i = 0; i < end; ++i) read_cell(*cells[i], xi_[i], curves, i);
            for (std::size_t i = 0; i < end; ++i) map_x(atlas, x[i], roots_[i], i);
        } else {
            // Four at a time, which spares a twentieth of the instructions.
            constexpr std::size_t step = lanes < 4 ? 1 : 4;
            for (std::size_t i = 0; i < end; i += step) {
                find_region(atlas, curves, i);
                if constexpr (step == 4)
                    find_region(atlas, curves, i + 1), find_region(atlas, curves, i + 2),
                        find_region(atlas, curves, i + 3);
            }
        }
    }

    template <std::size_t Width>
    HWY_INLINE void find_region(const KernelAtlas& atlas, CurveValues<Width>& curves, std::size_t i) {
        double offset = 0;
        const double at = x[i];
        const AtlasCell<Width>& cell = atlas.cell_of<Width>(at, bins[i], offset);
        map_x(atlas, at, read_cell(cell, offset, curves, i), i);
    }

    /// Returns the region, and copies out its curves: a scalar load and store cost less than a gather's share.
    template <std::size_t Width>
    HWY_INLINE std::size_t read_cell(const AtlasCell<Width>& cell, double offset, CurveValues<Width>& curves,
                                     std::size_t i) {
        const std::size_t below = curves.template count_below<block_lanes>(cell.row, offset, y_[i]),
                          region = cell.regions[below];
        eta[i] = (curves.at() - 1)[below];
        height[i] = curves.at()[below];
        roots_[i] = region;
        if constexpr (WithSlopes) {
            const auto [lower, upper] = curve_slopes(cell.row, Width, offset, below);
            lower_slope_[i] = lower;
            upper_slope_[i] = upper;
        }
        return region;
    }

    HWY_INLINE void map_x(const KernelAtlas& atlas, double at, std::size_t region, std::size_t i) {
        xi_[i] = (at - atlas.x_low[region]) * atlas.xi_per_x[region];
        if constexpr (WithSlopes) xi_per_x_[i] = atlas.xi_per_x[region];
    }

    /// A point in the critical patch or too near a curve is given the root of region 0, whose one tile has failed.
    HWY_NOINLINE HWY_FLATTEN void normalise(const TileSet& tiles) {
        const std::uint64_t* index = tiles.index();
        Bits nodes = 0;
        const region::Box patch = table_.patch.box;
        const V shear = number(table_.patch.shear), guard = number(table_.atlas.guard), one = number(1);
        for (std::size_t i = 0, end = padded; i < end; i += lanes) {
            const V along = load(x + i), y = load(y_ + i), above_low = y - load(eta + i),
                    below_high = load(height + i) - y;
            M clear = hn::Gt(hn::Min(above_low, below_high), guard);
            const M beside_patch = hn::And(hn::Ge(along, number(patch.a_lo)), hn::Le(along, number(patch.a_hi)));
            if (!hn::AllFalse(D(), beside_patch)) {
                const V sheared = hn::NegMulAdd(shear, along, y);
                const M across = hn::And(hn::Ge(sheared, number(patch.b_lo)), hn::Le(sheared, number(patch.b_hi)));
                clear = hn::AndNot(hn::And(beside_patch, across), clear);
            }
            const V extent = hn::Max(load(height + i) - load(eta + i), guard), share = above_low / extent;
            store(share, eta + i);
            store(extent, height + i);
            // Between 1 and 2, a double's mantissa is its fraction.
            const VU X = field<Mantissa>(hn::BitCast(U(), load(xi_ + i) + one)),
                     Y = field<Mantissa>(hn::BitCast(U(), share + one));
            constexpr int bits = entry::root_bits, below_root = entry::fraction_bits - bits;
            const VU column = hn::Or(hn::ShiftLeft<bits>(load(roots_ + i)), hn::ShiftRight<below_root>(X));
            const VU root = hn::IfThenElseZero(hn::RebindMask(U(), clear),
                                               hn::Or(hn::ShiftLeft<bits>(column), hn::ShiftRight<below_root>(Y)));
            store(root, roots_ + i);
            store(X, X_ + i);
            store(Y, Y_ + i);
            nodes |= read_roots(index, root, i);
        }
        descend(index, nodes);
    }

    HWY_NOINLINE HWY_FLATTEN void find_leaves(const TileSet& tiles) {
        const std::uint64_t* index = tiles.index();
        Bits nodes = 0;
        for (std::size_t i = 0, end = padded; i < end; i += lanes) nodes |= read_roots(index, load(roots_ + i), i);
        descend(index, nodes);
    }

    /// Returns the points whose entry is a node, and no leaf yet.
    HWY_INLINE Bits read_roots(const std::uint64_t* index, VU roots, std::size_t i) {
        const VU found = hn::GatherIndex(U(), index, hn::BitCast(I(), roots));
        store(found, leaves + i);
        return bits_with<entry::IsNode>(found, i);
    }

    HWY_INLINE void descend(const std::uint64_t* index, Bits nodes) {
        for (; nodes != 0; nodes &= nodes - 1) {
            const std::size_t i = lowest_bit(nodes);
            leaves[i] = entry::leaf_below(index, leaves[i], X_[i], Y_[i]);
        }
    }

    /// Stores one axis's weights, and returns the number of the interval.
    /// @param at  the position in the tile
    HWY_INLINE V weigh_axis(V at, V intervals, Weight first, std::size_t i) {
        const V position = at * intervals, interval = hn::Floor(position), t = position - interval, s = number(1) - t;
        // As spline_weights and spline_slope_weights.
        const V t2 = t * t, s2 = s * s, three = number(3), middle = hn::MulAdd(s * t, three, three);
        store(s2 * s, weights_[first] + i);
        store(hn::MulAdd(s, middle, number(1)), weights_[first + 1] + i);
        store(hn::MulAdd(t, middle, number(1)), weights_[first + 2] + i);
        store(t2 * t, weights_[first + 3] + i);
        if constexpr (WithSlopes) {
            const V scale = three * intervals, four = number(4);
            const std::size_t slope = first + slope_x;
            store(hn::Neg(scale * s2), weights_[slope] + i);
            store(scale * t * hn::MulSub(three, t, four), weights_[slope + 1] + i);
            store(scale * s * hn::NegMulAdd(three, s, four), weights_[slope + 2] + i);
            store(scale * t2, weights_[slope + 3] + i);
        }
        return interval;
    }

    HWY_INLINE static V within_tile(VU fraction, VU depth) {
        return hn::BitCast(D(), hn::Or(field<Mantissa>(hn::Shl(fraction, depth)), integer(bits_of_one))) - number(1);
    }

    /// Fills the weights and the rows' addresses, and finds the dome. Returns the points that their tiles can answer.
    HWY_NOINLINE HWY_FLATTEN Bits weigh(const double* rows, unsigned wanted) {
        const VU first_row = integer(reinterpret_cast<std::uintptr_t>(rows));
        const VU failures = integer(entry::Failed::holding(wanted));
        const V clearance = number(seam * (1 - seam));
        Bits live = 0, dome = 0;
        for (std::size_t i = 0, end = padded; i < end; i += lanes) {
            const VU leaf = load(leaves + i);
            const M usable = hn::RebindMask(D(), hn::Eq(hn::And(leaf, failures), hn::Zero(U())));
            dome |= bits_with<entry::InDome>(leaf, i);
            if (hn::AllFalse(D(), usable)) continue;

            const V tx = within_tile(load(X_ + i), field<entry::DepthX>(leaf)),
                    ty = within_tile(load(Y_ + i), field<entry::DepthY>(leaf));
            store(tx, weights_[tx_weight] + i);
            store(ty, weights_[ty_weight] + i);
            const V nx = as_double<entry::Nx>(leaf), left_x = weigh_axis(tx, nx, along_x, i);
            const V left_y = weigh_axis(ty, as_double<entry::Ny>(leaf), along_y, i);
            const VU trend = hn::And(leaf, integer(entry::Start::holding(entry::Start::mask))) + first_row;
            // Added to 2^52, a whole number of bytes stands in the lowest bits.
            const auto address = [&, from = trend - integer(bits_of_two_to_52)](V row) HWY_ATTR {
                return from + hn::BitCast(U(), hn::MulAdd(row, number(entry::Start::holding(1)), number(0x1p52)));
            };
            store(hn::BitCast(D(), trend), weights_[trend_row] + i);
            store(hn::BitCast(D(), address(left_x)), weights_[x_row] + i);
            store(hn::BitCast(D(), address(nx + left_y)), weights_[y_row] + i);

            // t (1 - t) is small at either end of a side.
            const V inside_x = hn::NegMulAdd(tx, tx, tx);
            M off_seams = hn::Ge(hn::Min(inside_x, hn::NegMulAdd(ty, ty, ty)), clearance);
            if (HWY_UNLIKELY(!hn::AllTrue(D(), off_seams))) {
                const M lower = hn::Lt(ty, number(0.5));
                const M on_curve =
                    hn::Or(hn::And(lower, flag<entry::AtBottom>(leaf)), hn::AndNot(lower, flag<entry::AtTop>(leaf)));
                off_seams = hn::Or(hn::Or(off_seams, flag<entry::InDome>(leaf)),
                                   hn::And(on_curve, hn::Ge(inside_x, clearance)));
            }
            live |= bits_of(hn::And(usable, off_seams), i);
        }
        in_dome = dome;
        return live;
    }

    HWY_NOINLINE HWY_FLATTEN void sum_tiles(Bits points) {
        for (; points != 0; points &= points - 1) {
            const std::size_t i = lowest_bit(points);
            const double* own = &weights_[0][0] + i;
            const auto row = [own](std::size_t which) {
                // NOLINTNEXTLINE(performance-no-int-to-ptr): vectors have no lanes for pointers
                return reinterpret_cast<const double*>(static_cast<std::uintptr_t>(bits_in(own[which * size])));
            };
            const TileSum<size, block_lanes> sum(
                {row(trend_row), row(x_row) + first_x_row * row_size, row(y_row) + first_y_row * row_size}, own);
            if constexpr (WithSlopes) {
                sum.values_and_slopes(slots[i], per_tx_[i], per_ty_[i]);
            } else {
                sum.values(slots[i]);
            }
        }
    }

    /// After the weights come the bits of three addresses, so that one pointer serves a point for all.
    static constexpr std::size_t trend_row = weight_count(WithSlopes), x_row = trend_row + 1, y_row = x_row + 1;
    static constexpr std::size_t slope_size = WithSlopes ? size : 1;

    const KernelTable& table_;
    alignas(64) double y_[size], xi_[size];
    alignas(64) std::uint64_t roots_[size];  ///< until normalise, the regions
    alignas(64) std::uint64_t X_[size], Y_[size];
    alignas(64) double weights_[y_row + 1][size];
    alignas(64) double lower_slope_[slope_size], upper_slope_[slope_size], xi_per_x_[slope_size];
    alignas(64) double per_tx_[slope_size][slot_count], per_ty_[slope_size][slot_count];
};

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
