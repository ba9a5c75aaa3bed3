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

template <class D>
HWY_INLINE hn::Vec<D> cubic(D d, const double* row, std::size_t width, hn::Vec<D> t) {
    const auto upper = hn::MulAdd(hn::Load(d, row + 3 * width), t, hn::Load(d, row + 2 * width));
    return hn::MulAdd(hn::MulAdd(upper, t, hn::Load(d, row + width)), t, hn::Load(d, row));
}

/// FlatAtlas::locate's first half: the region at y, `offset` into a cell. And the curves below and above it.
/// @param at  scratch space on a cache line, with a readable double on either side
template <std::size_t Width, std::size_t MostLanes>
HWY_INLINE unsigned region_between(const double* row, const std::uint64_t& tag, double offset, double y, double* at,
                                   double& low, double& high) {
    const hn::CappedTag<double, HWY_MIN(Width, MostLanes)> d;
    const auto t = hn::Set(d, offset);
    std::size_t below = 0;
#if HWY_TARGET == HWY_AVX3
    if constexpr (Width == 8 && MostLanes == 8) {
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
        return region::detail::FlatAtlas::region_in(tag, below);
    }
#endif
    for (std::size_t lane = 0; lane < Width; lane += hn::Lanes(d)) {
        const auto value = cubic(d, row + lane, Width, t);
        hn::Store(value, d, at + lane);
        below += hn::CountTrue(d, hn::Le(value, hn::Set(d, y)));
    }
    low = (at - 1)[below];
    high = at[below];
    return region::detail::FlatAtlas::region_in(tag, below);
}

/// The lever rule on a row of DomeRows, `offset` into its cell.
template <std::size_t MostLanes>
HWY_INLINE void mix_phases(const double* row, double offset, double Q, double* slots) {
    const hn::CappedTag<double, 4> d;
#if HWY_TARGET == HWY_AVX3
    if constexpr (MostLanes == 8) {
        const hn::ScalableTag<double> both;
        const auto ends = cubic(both, row, 8, hn::Set(both, offset));
        const auto liquid = hn::LowerHalf(d, ends), vapour = hn::UpperHalf(d, ends);
        hn::StoreU(hn::MulAdd(hn::Sub(vapour, liquid), hn::Set(d, Q), liquid), d, slots);
        return;
    }
#endif
    const auto t = hn::Set(d, offset);
    for (std::size_t lane = 0; lane < 4; lane += hn::Lanes(d)) {
        const auto liquid = cubic(d, row + lane, 8, t), vapour = cubic(d, row + 4 + lane, 8, t);
        hn::StoreU(hn::MulAdd(hn::Sub(vapour, liquid), hn::Set(d, Q), liquid), d, slots + lane);
    }
}

/// The order of a point's weights: four of Hermite's along u, four along v, and then u and v for the trend.
enum Weight { along_u = 0, along_v = 4, trend_u = 8, trend_v = 9, weight_count = 10 };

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
template <std::size_t Stride, std::size_t MostLanes>
HWY_INLINE void evaluate_tile(const float* HWY_RESTRICT trend, const float* HWY_RESTRICT knot_u,
                              const float* HWY_RESTRICT knot_v, const double* HWY_RESTRICT weights,
                              double* HWY_RESTRICT slots) {
    const hn::CappedTag<double, MostLanes> d;
    const double *on_u = weights + along_u * Stride, *on_v = weights + along_v * Stride;
    const auto u = hn::Set(d, weights[trend_u * Stride]), v = hn::Set(d, weights[trend_v * Stride]);
#if HWY_TARGET == HWY_AVX3
    if constexpr (MostLanes == 8) {
        // Two modes to a vector.
        const auto linear = hn::MulAdd(widened(d, trend + 8), v, widened(d, trend));
        auto sum = hn::Mul(linear, hn::IfThenElse(hn::FirstN(d, 4), hn::Set(d, 1.0), u));
        sum = hn::MulAdd(modes<Stride>(d, knot_u, on_u), modes<Stride>(d, knot_v, on_v), sum);
        sum = hn::MulAdd(modes<Stride>(d, knot_u + 8, on_u), modes<Stride>(d, knot_v + 8, on_v), sum);
        const hn::Half<decltype(d)> half;
        hn::StoreU(hn::Add(hn::LowerHalf(half, sum), hn::UpperHalf(half, sum)), half, slots);
        return;
    }
#endif
    for (std::size_t slot = 0; slot < 4; slot += hn::Lanes(d)) {
        const auto term = [&](std::size_t mode, hn::Vec<decltype(d)> sum) HWY_ATTR {
            return hn::MulAdd(modes<Stride>(d, knot_u + 4 * mode + slot, on_u),
                              modes<Stride>(d, knot_v + 4 * mode + slot, on_v), sum);
        };
        const auto at_0 = hn::MulAdd(widened(d, trend + 8 + slot), v, widened(d, trend + slot));
        const auto per_u = hn::MulAdd(widened(d, trend + 12 + slot), v, widened(d, trend + 4 + slot));
        hn::StoreU(hn::Add(term(0, term(1, at_0)), term(2, term(3, hn::Mul(per_u, u)))), d, slots + slot);
    }
}

HWY_INLINE double within_tile(std::uint64_t fraction, std::uint64_t depth) {
    const std::uint64_t bits = (fraction << (depth + 12) >> 12) | 0x3ff0000000000000U;
    double one_more = 0;
    std::memcpy(&one_more, &bits, sizeof bits);
    return one_more - 1;
}

/// Evaluates the tile at one place, and returns its leaf. `done` is false on a seam, or if a wanted slot has failed.
HWY_INLINE std::uint64_t evaluate_place(const TileSet& tiles, const Place& place, unsigned wanted, double* slots,
                                        bool& done) {
    using entry::field;
    const std::uint64_t X = TileSet::fraction(place.xi), Y = TileSet::fraction(place.eta),
                        leaf = tiles.leaf(place.region, X, Y);
    const double u = within_tile(X, field(leaf, entry::depth_x, 6)), v = within_tile(Y, field(leaf, entry::depth_y, 6));
    const int nx = static_cast<int>(field(leaf, entry::nx, 6)), ny = static_cast<int>(field(leaf, entry::ny, 6));
    const bool off_seams = std::abs(u - 0.5) <= 0.5 - seam && (v >= seam || field(leaf, entry::bottom, 1) != 0) &&
                           (v <= 1 - seam || field(leaf, entry::top, 1) != 0);
    done = (field(leaf, entry::failed, 4) & wanted) == 0 && nx > 0 && (off_seams || field(leaf, entry::dome, 1) != 0);
    if (!done) return leaf;
    const int i = static_cast<int>(u * nx), j = static_cast<int>(v * ny);
    const svd::HermiteBasis a = svd::hermite_basis(u * nx - i), b = svd::hermite_basis(v * ny - j);
    const double weights[weight_count] = {a.h00, a.h10, a.h01, a.h11, b.h00, b.h10, b.h01, b.h11, u, v};
    const float* trend = tiles.rows() + field(leaf, 0, entry::start_bits) * row_size;
    evaluate_tile<1, 4>(trend, trend + (1 + 2 * i) * row_size, trend + (3 + 2 * (nx + j)) * row_size, weights, slots);
    return leaf;
}

// Single lookups keep to 256 bits: between a caller's scalar code, wider vectors would only lower the clock.

inline bool single_slots(const TileSet& tiles, const Place& place, unsigned wanted, Slots& slots) {
    bool done = false;
    evaluate_place(tiles, place, wanted, slots.data(), done);
    return done;
}

inline bool single_state(const KernelTable& table, double a, double b, BasicState& core, Place& place) {
    const Layout& layout = *table.layout;
    const region::detail::FlatAtlas& atlas = *table.atlas;
    double x = 0, y = 0, low = 0, high = 0;
    if (!layout.coordinates(a, b, x, y) || !atlas.curves.covers(x) || table.patch.contains(x, y)) return false;
    double offset = 0;
    const std::size_t cell = atlas.curves.cell_of(x, offset);
    alignas(64) double scratch[17];
    scratch[7] = scratch[12] = scratch[16] = 0;
    const unsigned region =
        atlas.curves.width() == 4
            ? region_between<4, 4>(atlas.curves.row(cell), atlas.curves.tags()[cell], offset, y, scratch + 8, low, high)
            : region_between<8, 4>(atlas.curves.row(cell), atlas.curves.tags()[cell], offset, y, scratch + 8, low,
                                   high);
    if (region == 0 || !(std::min(y - low, high - y) > atlas.guard)) return false;
    place = {region, (x - atlas.x_low[region]) * atlas.xi_per_x[region], (y - low) / (high - low), high - low};

    Slots slots;
    bool done = false;
    const std::uint64_t leaf = evaluate_place(*table.tiles[0], place, all_slots, slots.data(), done);
    if (entry::field(leaf, entry::dome, 1) != 0) {
        if (layout.primary == Var::P) {
            const region::detail::CubicRows& rows = table.dome->rows();
            if (!rows.covers(x)) return false;
            const std::size_t row = rows.cell_of(x, offset);
            mix_phases<4>(rows.row(row), offset, place.eta, slots.data());
            return rows.tags()[row] != 0 && table.dome->from_mixed(slots, a, b, place.eta, place.height, core) <= 1;
        }
        return done && table.dome->solve(a, b, saturation_coordinate(slots[0]), core) <= 1;
    }
    if (!done) return false;
    const double factor[2] = {1, a};
    slots[1] *= factor[entry::field(leaf, entry::per_pressure, 1)];
    core = layout.decode(a, b, slots);
    return true;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
