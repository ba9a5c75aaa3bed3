// The steps of a lookup that are vectorised within one point, for each target of Kernel.cpp.
#if defined(SVDSBTL_KERNEL_POINT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_POINT_INL_H
#undef SVDSBTL_KERNEL_POINT_INL_H
#else
#define SVDSBTL_KERNEL_POINT_INL_H
#endif

#include <hwy/highway.h>

#include <cstring>

#include "Tiles/Format/Decode.h"
#include "Tiles/Kernels/Kernel.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class D>
HWY_INLINE hn::Vec<D> cubic(D d, const double* row, std::size_t width, hn::Vec<D> t) {
    const auto upper = hn::MulAdd(hn::Load(d, row + 3 * width), t, hn::Load(d, row + 2 * width));
    return hn::MulAdd(hn::MulAdd(upper, t, hn::Load(d, row + width)), t, hn::Load(d, row));
}

using region::detail::CubicRows;
constexpr std::uint64_t bits_of_one = 0x3ff0000000000000U;

/// The values of a row's curves at one x, with a readable zero below the first and above the last of either width.
struct CurveValues {
    alignas(64) double padded[2 * CubicRows::max_lanes + 1];

    CurveValues() { at()[-1] = at()[CubicRows::narrow] = at()[CubicRows::max_lanes] = 0; }
    double* at() { return padded + CubicRows::max_lanes; }
};

/// FlatAtlas::locate's first half: the region at y, `offset` into a cell. And the curves below and above it.
template <std::size_t Width, std::size_t MaxLanes>
HWY_INLINE unsigned region_between(const double* row, const std::uint64_t& tag, double offset, double y,
                                   CurveValues& curves, double& low, double& high) {
    const hn::CappedTag<double, HWY_MIN(Width, MaxLanes)> d;
    const auto t = hn::Set(d, offset);
    std::size_t below = 0;
#if HWY_TARGET == HWY_AVX3
    if constexpr (Width == 8 && MaxLanes == 8) {
        // The two curves are rotated to the front of the register, which spares a trip through memory.
        const auto value = cubic(d, row, Width, t);
        const auto under = hn::Le(value, hn::Set(d, y));
        below = hn::CountTrue(d, under);
        static constexpr std::int64_t lanes[] = {7, 0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6};
        const hn::Full128<double> two;
        const auto bounds =
            hn::LowerHalf(hn::LowerHalf(hn::TableLookupLanes(value, hn::SetTableIndices(d, lanes + below))));
        low = hn::GetLane(bounds);
        high = hn::GetLane(hn::UpperHalf(hn::Half<decltype(two)>(), bounds));
        return Atlas::region_in(tag, below);
    }
#endif
    double* at = curves.at();
    for (std::size_t lane = 0; lane < Width; lane += hn::Lanes(d)) {
        const auto value = cubic(d, row + lane, Width, t);
        hn::Store(value, d, at + lane);
        below += hn::CountTrue(d, hn::Le(value, hn::Set(d, y)));
    }
    low = (at - 1)[below];
    high = at[below];
    return Atlas::region_in(tag, below);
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

/// The order of a point's weights: four of Hermite's along tx, four along ty, and then tx and ty for the trend.
enum Weight { along_x = 0, along_y = 4, tx_weight = 8, ty_weight = 9, weight_count = 10 };

template <class D>
HWY_INLINE hn::Vec<D> widened(D d, const float* from) {
    return hn::PromoteTo(d, hn::Load(hn::Rebind<float, D>(), from));
}

template <std::size_t Stride, class D>
HWY_INLINE hn::Vec<D> modes(D d, const float* knot, const double* weights) {
    auto sum = hn::Mul(widened(d, knot), hn::Set(d, weights[0]));
    sum = hn::MulAdd(widened(d, knot + row_size), hn::Set(d, weights[Stride]), sum);
    sum = hn::MulAdd(widened(d, knot + 2 * row_size), hn::Set(d, weights[2 * Stride]), sum);
    return hn::MulAdd(widened(d, knot + 3 * row_size), hn::Set(d, weights[3 * Stride]), sum);
}

/// Tile::evaluate, with the weights `Stride` apart.
template <std::size_t Stride, std::size_t MaxLanes>
HWY_INLINE void evaluate_tile(const float* HWY_RESTRICT trend, const float* HWY_RESTRICT knot_x,
                              const float* HWY_RESTRICT knot_y, const double* HWY_RESTRICT weights,
                              double* HWY_RESTRICT slots) {
    const hn::CappedTag<double, MaxLanes> d;
    const double *on_x = weights + along_x * Stride, *on_y = weights + along_y * Stride;
    const auto tx = hn::Set(d, weights[tx_weight * Stride]), ty = hn::Set(d, weights[ty_weight * Stride]);
#if HWY_TARGET == HWY_AVX3
    if constexpr (MaxLanes == 8) {
        // Two modes, or two terms of the trend, to a vector.
        constexpr int upper = row_entry(2, 0);
        const auto linear = hn::MulAdd(widened(d, trend + upper), ty, widened(d, trend));
        auto sum = hn::Mul(linear, hn::IfThenElse(hn::FirstN(d, slot_count), hn::Set(d, 1.0), tx));
        sum = hn::MulAdd(modes<Stride>(d, knot_x, on_x), modes<Stride>(d, knot_y, on_y), sum);
        sum = hn::MulAdd(modes<Stride>(d, knot_x + upper, on_x), modes<Stride>(d, knot_y + upper, on_y), sum);
        const hn::Half<decltype(d)> half;
        hn::StoreU(hn::Add(hn::LowerHalf(half, sum), hn::UpperHalf(half, sum)), half, slots);
        return;
    }
#endif
    for (int slot = 0; slot < slot_count; slot += hn::Lanes(d)) {
        const auto term = [&](int mode, hn::Vec<decltype(d)> sum) HWY_ATTR {
            return hn::MulAdd(modes<Stride>(d, knot_x + row_entry(mode, slot), on_x),
                              modes<Stride>(d, knot_y + row_entry(mode, slot), on_y), sum);
        };
        const auto at_0 = hn::MulAdd(widened(d, trend + row_entry(trend_y, slot)), ty,
                                     widened(d, trend + row_entry(trend_constant, slot)));
        const auto per_x =
            hn::MulAdd(widened(d, trend + row_entry(trend_xy, slot)), ty, widened(d, trend + row_entry(trend_x, slot)));
        hn::StoreU(hn::Add(term(0, term(1, at_0)), term(2, term(3, hn::Mul(per_x, tx)))), d, slots + slot);
    }
}

/// Single lookups keep to 256 bits: between a caller's scalar code, wider vectors would only lower the clock.
constexpr std::size_t single_lanes = 4;

HWY_INLINE double within_tile(std::uint64_t fraction, std::uint64_t depth) {
    constexpr int above_mantissa = 64 - entry::fraction_bits;
    const std::uint64_t bits = (fraction << (depth + above_mantissa) >> above_mantissa) | bits_of_one;
    double one_more = 0;
    std::memcpy(&one_more, &bits, sizeof bits);
    return one_more - 1;
}

/// Evaluates the tile at one place, and returns its leaf. `done` is false on a seam, or if a wanted slot has failed.
HWY_INLINE std::uint64_t evaluate_place(const TileSet& tiles, const Place& place, unsigned wanted, double* slots,
                                        bool& done) {
    const std::uint64_t X = TileSet::fraction(place.xi), Y = TileSet::fraction(place.eta),
                        leaf = tiles.leaf(place.region, X, Y);
    const double tx = within_tile(X, entry::DepthX::in(leaf)), ty = within_tile(Y, entry::DepthY::in(leaf));
    const int nx = static_cast<int>(entry::Nx::in(leaf)), ny = static_cast<int>(entry::Ny::in(leaf));
    const bool off_seams = std::abs(tx - 0.5) <= 0.5 - seam && (ty >= seam || entry::AtBottom::is_set(leaf)) &&
                           (ty <= 1 - seam || entry::AtTop::is_set(leaf));
    done = (entry::Failed::in(leaf)&wanted) == 0 && nx > 0 && (off_seams || entry::InDome::is_set(leaf));
    if (!done) return leaf;
    const int i = static_cast<int>(tx * nx), j = static_cast<int>(ty * ny);
    const svd::HermiteBasis a = svd::hermite_basis(tx * nx - i), b = svd::hermite_basis(ty * ny - j);
    const double weights[weight_count] = {a.h00, a.h10, a.h01, a.h11, b.h00, b.h10, b.h01, b.h11, tx, ty};
    const float* trend = tiles.rows() + entry::Start::in(leaf)*row_size;
    evaluate_tile<1, single_lanes>(trend, trend + (first_x_row + rows_per_knot * i) * row_size,
                                   trend + (first_y_row + rows_per_knot * (nx + j)) * row_size, weights, slots);
    return leaf;
}

inline bool single_slots(const TileSet& tiles, const Place& place, unsigned wanted, Slots& slots) {
    bool done = false;
    evaluate_place(tiles, place, wanted, slots.data(), done);
    return done;
}

inline bool single_state(const KernelTable& table, double a, double b, BasicState& state, Place& place) {
    const Layout& layout = *table.layout;
    const Atlas& atlas = *table.atlas;
    double x = 0, y = 0, low = 0, high = 0;
    if (!layout.coordinates(a, b, x, y) || !atlas.curves.covers(x) || table.patch.contains(x, y)) return false;
    double offset = 0;
    const std::size_t cell = atlas.curves.cell_of(x, offset);
    CurveValues curves;
    const unsigned region = atlas.curves.width() == CubicRows::narrow
                                ? region_between<CubicRows::narrow, single_lanes>(
                                      atlas.curves.row(cell), atlas.curves.tags()[cell], offset, y, curves, low, high)
                                : region_between<CubicRows::max_lanes, single_lanes>(
                                      atlas.curves.row(cell), atlas.curves.tags()[cell], offset, y, curves, low, high);
    if (region == 0 || !(std::min(y - low, high - y) > atlas.guard)) return false;
    place = {region, (x - atlas.x_low[region]) * atlas.xi_per_x[region], (y - low) / (high - low), high - low};

    Slots slots;
    bool done = false;
    const std::uint64_t leaf = evaluate_place(*table.of(Group::state), place, all_slots, slots.data(), done);
    if (entry::InDome::is_set(leaf)) {
        if (layout.primary == Var::P) {
            const CubicRows& rows = table.dome->rows();
            if (!rows.covers(x)) return false;
            const std::size_t row = rows.cell_of(x, offset);
            mix_phases<single_lanes>(rows.row(row), offset, place.eta, slots.data());
            return rows.tags()[row] != 0 && table.dome->from_mixed(slots, a, b, place.eta, place.height, state) <= 1;
        }
        return done && table.dome->solve(a, b, saturation_coordinate(slots[state_slot::ln_p_guess]), state) <= 1;
    }
    if (!done) return false;
    const double factor[2] = {1, a};
    slots[state_slot::pv] *= factor[entry::PerPressure::in(leaf)];
    state = basic_state_from(layout.pair, a, b, slots);
    return true;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
