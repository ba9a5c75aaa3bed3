// The steps of a lookup that are vectorised within one point, for each target of Kernel.cpp.
#if defined(SVDSBTL_KERNEL_POINT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_POINT_INL_H
#undef SVDSBTL_KERNEL_POINT_INL_H
#else
#define SVDSBTL_KERNEL_POINT_INL_H
#endif

#include <hwy/highway.h>

#include "Tiles/Kernels/Kernel.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using region::detail::CubicRows;

template <class D>
HWY_INLINE hn::Vec<D> cubic(D d, const double* row, std::size_t width, hn::Vec<D> t) {
    const auto upper = hn::MulAdd(hn::Load(d, row + 3 * width), t, hn::Load(d, row + 2 * width));
    return hn::MulAdd(hn::MulAdd(upper, t, hn::Load(d, row + width)), t, hn::Load(d, row));
}

/// The values of a row's curves at one x, with a readable zero below the first and above the last.
template <std::size_t Width>
struct CurveValues {
    alignas(64) double padded[CubicRows::max_lanes + Width + 1];

    HWY_INLINE CurveValues() { at()[-1] = at()[Width] = 0; }
    HWY_INLINE double* at() { return padded + CubicRows::max_lanes; }

    /// Evaluates a row `offset` into its cell, and returns the number of curves at or below y.
    template <std::size_t MaxLanes>
    HWY_INLINE std::size_t count_below(const double* row, double offset, double y) {
        const hn::CappedTag<double, HWY_MIN(Width, MaxLanes)> d;
        const auto t = hn::Set(d, offset), level = hn::Set(d, y);
        const auto below = [&](std::size_t lane) HWY_ATTR {
            const auto value = cubic(d, row + lane, Width, t);
            hn::Store(value, d, at() + lane);
            return hn::Le(value, level);
        };
#if HWY_TARGET == HWY_AVX2
        if constexpr (Width == 8) {
            // Half of each lane of two masks, so that one count does for both.
            const hn::Repartition<float, decltype(d)> halves;
            const auto both = hn::OddEven(hn::BitCast(halves, hn::VecFromMask(d, below(0))),
                                          hn::BitCast(halves, hn::VecFromMask(d, below(4))));
            return hn::CountTrue(halves, hn::MaskFromVec(both));
        }
#endif
        std::size_t count = hn::CountTrue(d, below(0));
        for (std::size_t lane = hn::Lanes(d); lane < Width; lane += hn::Lanes(d))
            count += hn::CountTrue(d, below(lane));
        return count;
    }
};

/// The slopes in x of the two curves round a region, which has `below` curves under it.
HWY_INLINE std::array<double, 2> curve_slopes(const double* row, std::size_t width, double offset, std::size_t below) {
    const hn::CappedTag<double, 2> d;
    const auto t = hn::Set(d, offset);
    // Region 0 may have no curve on one side. Its slopes are not used, but must be read from inside the row.
    const double* lower = row + std::clamp<std::size_t>(below, 1, width - 1) - 1;
    std::array<double, 2> slopes;
    for (std::size_t lane = 0; lane < slopes.size(); lane += hn::Lanes(d)) {
        const auto power = [&](std::size_t n) HWY_ATTR { return hn::LoadU(d, lower + n * width + lane); };
        const auto upper = hn::MulAdd(power(3), t * hn::Set(d, 1.5), power(2));
        hn::StoreU(hn::MulAdd(upper, t + t, power(1)), d, &slopes[lane]);
    }
    return slopes;
}

/// The lever rule on a row of DomeRows, `offset` into its cell.
template <std::size_t MaxLanes>
HWY_INLINE void mix_phases(const double* row, double offset, double Q, double* slots) {
    const hn::CappedTag<double, DomeRows::lanes_per_phase> d;
#if HWY_TARGET == HWY_AVX3
    if constexpr (MaxLanes == 8) {
        const hn::ScalableTag<double> both;
        const auto ends = cubic(both, row, DomeRows::width, hn::Set(both, offset));
        const auto liquid = hn::LowerHalf(d, ends), vapour = hn::UpperHalf(d, ends);
        hn::StoreU(hn::MulAdd(hn::Sub(vapour, liquid), hn::Set(d, Q), liquid), d, slots);
        return;
    }
#endif
    const auto t = hn::Set(d, offset);
    for (std::size_t lane = 0; lane < DomeRows::lanes_per_phase; lane += hn::Lanes(d)) {
        const auto liquid = cubic(d, row + lane, DomeRows::width, t),
                   vapour = cubic(d, row + DomeRows::vapour + lane, DomeRows::width, t);
        hn::StoreU(hn::MulAdd(hn::Sub(vapour, liquid), hn::Set(d, Q), liquid), d, slots + lane);
    }
}

/// The order of a point's weights: the splines' four along tx, their four along ty, and tx and ty for the trend. For a
/// surface's slopes, the derivatives of the first eight in tx and ty follow.
enum Weight { along_x = 0, along_y = 4, tx_weight = 8, ty_weight = 9, slope_x = 10, slope_y = 14 };
constexpr std::size_t weight_count(bool with_slopes) noexcept { return with_slopes ? slope_y + 4 : slope_x; }

/// The three rows of a tile at which a point's coefficients start.
struct TileRows {
    const double *trend, *x, *y;
};

/// Tile::evaluate, with the weights `Stride` apart. A vector holds the four slots of a mode, or a part of them, or with
/// AVX-512 two modes.
template <std::size_t Stride, std::size_t MaxLanes>
class TileSum {
  public:
    HWY_INLINE TileSum(TileRows rows, const double* weights) : rows_(rows), weights_(weights) {}

    HWY_INLINE void values(double* HWY_RESTRICT slots) const {
        for (int slot = 0; slot < slot_count; slot += lanes) {
            Vector sum = add_mode(2, slot, add_mode(0, slot, trend(slot)));
            if constexpr (!two_modes) sum = add_mode(3, slot, add_mode(1, slot, sum));
            put(sum, slots + slot);
        }
    }

    /// Also their derivatives in tx and in ty.
    HWY_INLINE void values_and_slopes(double* HWY_RESTRICT slots, double* HWY_RESTRICT per_tx,
                                      double* HWY_RESTRICT per_ty) const {
        for (int slot = 0; slot < slot_count; slot += lanes) {
            Sums sums{trend(slot), trend_slope(trend_x, ty_weight, slot), trend_slope(trend_y, tx_weight, slot)};
            sums = add_mode(2, slot, add_mode(0, slot, sums));
            if constexpr (!two_modes) sums = add_mode(3, slot, add_mode(1, slot, sums));
            put(sums.value, slots + slot);
            put(sums.per_tx, per_tx + slot);
            put(sums.per_ty, per_ty + slot);
        }
    }

  private:
    using Tag = hn::CappedTag<double, MaxLanes>;
    using Vector = hn::Vec<Tag>;
    static constexpr int lanes = hn::MaxLanes(Tag());
    static constexpr bool two_modes = lanes > slot_count;

    HWY_INLINE Vector weight(int index) const { return hn::Set(Tag(), weights_[index * Stride]); }
    HWY_INLINE static Vector entries(const double* row, int mode, int slot) {
        return hn::Load(Tag(), row + row_entry(mode, slot));
    }

    HWY_INLINE Vector spline(const double* row, int first_weight, int mode, int slot) const {
        Vector sum = entries(row, mode, slot) * weight(first_weight);
        sum = hn::MulAdd(entries(row + row_size, mode, slot), weight(first_weight + 1), sum);
        sum = hn::MulAdd(entries(row + 2 * row_size, mode, slot), weight(first_weight + 2), sum);
        return hn::MulAdd(entries(row + 3 * row_size, mode, slot), weight(first_weight + 3), sum);
    }

    HWY_INLINE Vector add_mode(int mode, int slot, Vector sum) const {
        return hn::MulAdd(spline(rows_.x, along_x, mode, slot), spline(rows_.y, along_y, mode, slot), sum);
    }

    struct Sums {
        Vector value, per_tx, per_ty;
    };
    HWY_INLINE Sums add_mode(int mode, int slot, const Sums& sums) const {
        const Vector x = spline(rows_.x, along_x, mode, slot), y = spline(rows_.y, along_y, mode, slot);
        return {hn::MulAdd(x, y, sums.value), hn::MulAdd(spline(rows_.x, slope_x, mode, slot), y, sums.per_tx),
                hn::MulAdd(spline(rows_.y, slope_y, mode, slot), x, sums.per_ty)};
    }

    HWY_INLINE Vector trend(int slot) const {
        const auto along_ty = [&](TrendTerm at_0, TrendTerm per_ty) HWY_ATTR {
            return hn::MulAdd(entries(rows_.trend, per_ty, slot), weight(ty_weight), entries(rows_.trend, at_0, slot));
        };
        const Vector first = along_ty(trend_constant, trend_y);
        if constexpr (two_modes)
            return hn::IfThenElse(hn::FirstN(Tag(), slot_count), first, first * weight(tx_weight));
        else
            return hn::MulAdd(along_ty(trend_x, trend_xy), weight(tx_weight), first);
    }

    HWY_INLINE Vector trend_slope(TrendTerm term, Weight other, int slot) const {
        const auto of = [&](TrendTerm which) HWY_ATTR {
#if HWY_TARGET == HWY_AVX3
            if constexpr (two_modes)
                return hn::ZeroExtendVector(Tag(), hn::Load(hn::Half<Tag>(), rows_.trend + row_entry(which, 0)));
#endif
            return entries(rows_.trend, which, slot);
        };
        return hn::MulAdd(of(trend_xy), weight(other), of(term));
    }

    HWY_INLINE static void put(Vector sum, double* slots) {
#if HWY_TARGET == HWY_AVX3
        if constexpr (two_modes) {
            const hn::Half<Tag> half;
            return hn::StoreU(hn::LowerHalf(half, sum) + hn::UpperHalf(half, sum), half, slots);
        }
#endif
        hn::StoreU(sum, Tag(), slots);
    }

    TileRows rows_;
    const double* weights_;
};

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
