// One state at a time, for each target of Kernel.cpp.
#if defined(SVDSBTL_KERNEL_SINGLE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_SINGLE_INL_H
#undef SVDSBTL_KERNEL_SINGLE_INL_H
#else
#define SVDSBTL_KERNEL_SINGLE_INL_H
#endif

#include "Tiles/Format/Decode.h"
#include "Tiles/Kernels/KernelVector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {

/// Single lookups keep to 256 bits: between a caller's scalar code, wider vectors would only lower the clock.
constexpr std::size_t single_lanes = 4;

/// A coordinate from 0 to below 1, as the index takes it.
HWY_INLINE std::uint64_t fraction_of(double coordinate) { return bits_in(coordinate + 1) & Mantissa::mask; }

/// One place in one group's tiles.
class TilePlace {
  public:
    HWY_INLINE TilePlace(const TileSet& tiles, const Place& place)
        : X_(fraction_of(place.xi)),
          Y_(fraction_of(place.eta)),
          leaf_(tiles.leaf(place.region, X_, Y_)),
          rows_(tiles.rows()) {}

    [[nodiscard]] HWY_INLINE std::uint64_t leaf() const { return leaf_; }

    /// Whether the tile alone gives these slots here. If so, finds the weights.
    template <bool WithSlopes>
    HWY_INLINE bool weigh(unsigned wanted, double* weights, TileRows& rows) const {
        if ((entry::Failed::in(leaf_)&wanted) != 0) return false;
        const std::uint64_t in_x = X_ << entry::DepthX::in(leaf_)&Mantissa::mask,
                            in_y = Y_ << entry::DepthY::in(leaf_)&Mantissa::mask;
        // Either end of a side wraps round to below twice the seam.
        constexpr auto width = static_cast<std::uint64_t>(seam * 0x1p52);
        const auto on_seam = [](std::uint64_t at) { return ((at + width) & Mantissa::mask) < 2 * width; };
        if (HWY_UNLIKELY(on_seam(in_x) || on_seam(in_y))) {
            const bool on_curve = in_y < width ? entry::AtBottom::is_set(leaf_) : entry::AtTop::is_set(leaf_);
            if (!entry::InDome::is_set(leaf_) && (on_seam(in_x) || !on_curve)) return false;
        }
        const std::uint64_t nx = entry::Nx::in(leaf_);
        const std::uint64_t left_x = weigh_axis<WithSlopes>(in_x, nx, weights + along_x);
        const std::uint64_t left_y = weigh_axis<WithSlopes>(in_y, entry::Ny::in(leaf_), weights + along_y);
        weights[tx_weight] = coordinate_of(in_x);
        weights[ty_weight] = coordinate_of(in_y);
        const double* trend = rows_ + entry::Start::in(leaf_)*row_size;
        rows = {trend, trend + (first_x_row + left_x) * row_size, trend + (first_y_row + nx + left_y) * row_size};
        return true;
    }

    HWY_INLINE bool evaluate(unsigned wanted, double* slots) const {
        double weights[weight_count(false)];
        TileRows rows{};
        if (!weigh<false>(wanted, weights, rows)) return false;
        TileSum<1, single_lanes>(rows, weights).values(slots);
        return true;
    }

  private:
    HWY_INLINE static double coordinate_of(std::uint64_t fraction) { return double_with(fraction | bits_of_one) - 1; }

    /// Returns the number of the interval.
    template <bool WithSlopes>
    HWY_INLINE static std::uint64_t weigh_axis(std::uint64_t fraction, std::uint64_t intervals, double* weights) {
        const std::uint64_t position = fraction * intervals;
        const double t = coordinate_of(position & Mantissa::mask);
        const auto put = [](double* to, const std::array<double, 4>& four, double scale) {
            to[0] = scale * four[0], to[1] = scale * four[1], to[2] = scale * four[2], to[3] = scale * four[3];
        };
        put(weights, svd::detail::spline_weights(t), 1);
        if constexpr (WithSlopes)
            put(weights + slope_x, svd::detail::spline_slope_weights(t), static_cast<int>(intervals));
        return position >> Mantissa::width;
    }

    const std::uint64_t X_, Y_, leaf_;
    const double* rows_;
};

HWY_FLATTEN inline bool single_slots(const TileSet& tiles, const Place& place, unsigned wanted, Slots& slots) {
    if (!TilePlace(tiles, place).evaluate(wanted, slots.data())) return false;
    if (tiles.onset_exponent() == 0 || !has_slot(wanted, transport_slot::ln_conductivity)) return true;
    add_onset(slots, tiles.onset_exponent());
    return slots[transport_slot::source_weight] == 0;
}

template <std::size_t Width>
HWY_INLINE bool locate_in(const KernelAtlas& atlas, double x, double y, Place& place, std::array<double, 2>* slopes) {
    double offset = 0;
    const AtlasCell<Width>& cell =
        atlas.cell_of<Width>(x, static_cast<std::int64_t>((x - atlas.low) * atlas.bins_per_x), offset);
    CurveValues<Width> curves;
    const std::size_t below = curves.template count_below<single_lanes>(cell.row, offset, y);
    const unsigned region = cell.regions[below];
    const double low = (curves.at() - 1)[below], high = curves.at()[below];
    if (!(std::min(y - low, high - y) > atlas.guard)) return false;
    place = {region, (x - atlas.x_low[region]) * atlas.xi_per_x[region], (y - low) / (high - low), high - low};
    if (slopes != nullptr) *slopes = curve_slopes(cell.row, Width, offset, below);
    return true;
}

/// FlatAtlas::locate, but false in the critical patch and beside a curve.
/// @param slopes  if not null, gets those of the region's two curves
HWY_INLINE bool locate(const KernelTable& table, double x, double y, Place& place,
                       std::array<double, 2>* slopes = nullptr) {
    const KernelAtlas& atlas = table.atlas;
    if (!std::isgreaterequal(x, atlas.low) || x >= atlas.high || !std::isless(std::abs(y), table.y_axis.reach) ||
        table.patch.contains(x, y))
        return false;
    return atlas.narrow ? locate_in<CubicRows::narrow>(atlas, x, y, place, slopes)
                        : locate_in<CubicRows::max_lanes>(atlas, x, y, place, slopes);
}

/// Where Q is eta.
template <Pair Given>
HWY_INLINE bool single_in_dome(const KernelTable& table, double x, TableState& found) {
    const KernelRows& rows = table.dome_rows;
    if (x < rows.low || x >= rows.high) return false;
    double offset = 0;
    const std::size_t cell = rows.cell_of(x, offset);
    Slots mixed;
    mix_phases<single_lanes>(rows.rows + cell * DomeRows::row_size, offset, found.place.eta, mixed.data());
    return rows.tags[cell] != 0 && table.dome->from_mixed(Given, mixed, found.a, found.b, found.place.eta,
                                                          found.place.height, found.state) <= 1;
}

template <Pair Given>
HWY_FLATTEN bool single_state(const KernelTable& table, double first, double second, TableState& found) {
    constexpr bool swapped = vars_of(Given).first != primary_of(Given);
    const double a = found.a = swapped ? second : first, b = found.b = swapped ? first : second;
    const double x = warped<scale_of(primary_of(Given), true)>(a, table.x_axis);
    if (!locate(table, x, warped<scale_of(secondary_of(Given), false)>(b, table.y_axis), found.place)) return false;
    const TilePlace tile(*table.of(Group::state), found.place);
    const bool wet = entry::InDome::is_set(tile.leaf());
    if (quality_is_eta(Given) && wet) return single_in_dome<Given>(table, x, found);
    if (Given == Pair::DP && wet) return table.dome->at_density(a, b, x, found.state) <= 1;
    Slots slots;
    if (!tile.evaluate(all_slots, slots.data())) return false;
    if (primary_of(Given) != Var::P && wet)
        return table.dome->solve(a, b, saturation_coordinate(slots[state_slot::ln_p_guess]), found.state) <= 1;
    if (primary_of(Given) == Var::P) {
        const double factor[2] = {1, a};  // which spares a branch that no processor could predict
        slots[state_slot::pv] *= factor[entry::PerPressure::in(tile.leaf())];
    }
    found.state = basic_state_from(Given, a, b, slots);
    return true;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
