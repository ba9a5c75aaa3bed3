// One tile: a dyadic rectangle of a region's unit square, with a rank-4 surface for each of four slots.
// (xi, eta) are a point's coordinates in the region, and (tx, ty) in the tile. Both pairs run from 0 to 1.
#pragma once
#include <algorithm>
#include <cstdint>

#include "CoolProp/svd/Hermite1D.h"
#include "Numerics/UniformSpline.h"
#include "Tiles/Format/Groups.h"

namespace CoolProp::sbtl::detail {

/// With four slots, four modes fill two cache lines.
inline constexpr int tile_rank = 4;
/// A tile is sampled at this many Chebyshev-Lobatto nodes along each side.
inline constexpr int tile_nodes = 17;

/// A row holds one number for each mode of each slot, at row_entry(mode, slot). A tile's rows are
///
///     the trend: the coefficients of 1, tx, ty and tx ty, in the place of the four modes
///     the nx + 3 coefficients of the modes along tx, which are cubic B-splines with nx uniform intervals
///     the ny + 3 coefficients of those along ty
///
/// A slot's value is its trend, plus the sum over the modes of their two factors' product.
inline constexpr int row_size = slot_count * tile_rank;
constexpr int row_entry(int mode, int slot) noexcept { return slot_count * mode + slot; }
enum TrendTerm { trend_constant, trend_x, trend_y, trend_xy };

/// The rows of a tile at which its coefficients along tx start, and those along ty once nx is added.
inline constexpr int extra_rows = svd::detail::spline_order - 1, first_x_row = 1,
                     first_y_row = first_x_row + extra_rows;

/// What fits the six bits that the index has for it.
inline constexpr int max_intervals = 63;
/// A tile's index along a side must fit 32 bits.
inline constexpr int max_depth = 30;

/// Within this share of a tile's side from its edge, a lookup is blended with the neighbours. That sends four times
/// this share of all lookups, a thousandth, down the slow path. Across a narrower seam the blend would be steeper: at
/// this width a step of one tolerance adds 1e-6 / 2^-12 = 0.4 % of the value per side to the slope.
inline constexpr double seam = 0x1p-12;

/// 0 up to t = 0, 1 from t = 1, and between them a cubic with no slope at either end.
inline double smooth_step(double t) noexcept { return svd::hermite_basis(std::clamp(t, 0.0, 1.0)).h01; }

/// As its region's kind. A tile of the dome holds state_slot::ln_p_guess, if it has a surface.
enum TilePhases : std::uint32_t { one_phase, dome_phases, wet_phases };

struct Tile {
    std::uint32_t region = 0;
    std::uint32_t depth_x = 0, depth_y = 0;  ///< the sides are 2^-depth
    std::uint32_t index_x = 0, index_y = 0;
    std::uint32_t nx = 0, ny = 0;           ///< intervals; 0 if the tile has no surface, and only one row
    std::uint32_t failed = all_slots;       ///< the slots that the source must answer
    std::uint32_t per_pressure = 0;         ///< state_slot::pv holds v alone
    std::uint32_t phases = one_phase;       ///< a TilePhases
    std::array<float, slot_count> error{};  ///< the worst that the check found, in tolerances
    double onset_exponent = 0;              ///< 0 unless the transport slots hold an Onset

    [[nodiscard]] double width() const noexcept { return 1.0 / (std::uint64_t{1} << depth_x); }
    [[nodiscard]] double height() const noexcept { return 1.0 / (std::uint64_t{1} << depth_y); }
    [[nodiscard]] double xi(double tx) const noexcept { return (index_x + tx) * width(); }
    [[nodiscard]] double eta(double ty) const noexcept { return (index_y + ty) * height(); }
    [[nodiscard]] double tx(double xi) const noexcept { return xi * (std::uint64_t{1} << depth_x) - index_x; }
    [[nodiscard]] double ty(double eta) const noexcept { return eta * (std::uint64_t{1} << depth_y) - index_y; }
    [[nodiscard]] bool has_surface() const noexcept { return nx > 0; }
    [[nodiscard]] std::size_t row_count() const noexcept {
        return has_surface() ? first_y_row + nx + ny + extra_rows : 1;
    }

    [[nodiscard]] static double trend(const double* row, int slot, double tx, double ty) noexcept {
        const auto c = [=](TrendTerm term) { return row[row_entry(term, slot)]; };
        return (c(trend_constant) + tx * c(trend_x)) + ty * (c(trend_y) + tx * c(trend_xy));
    }

    /// The scalar reference for the vector kernels. (tx, ty) may lie a little outside the unit square. Needs a surface.
    /// @param p  the pressure, read if per_pressure is set
    [[nodiscard]] Slots evaluate(const double* rows, double tx, double ty, double p) const noexcept {
        const auto modes = [](const double* coefficients, std::uint32_t intervals, double at) {
            const auto [interval, t] = svd::detail::spline_place(at, static_cast<int>(intervals));
            const auto w = svd::detail::spline_weights(t);
            const double* c = coefficients + row_size * interval;
            std::array<double, row_size> result;
            for (int i = 0; i < row_size; ++i)
                result[i] =
                    w[0] * c[i] + w[1] * c[i + row_size] + w[2] * c[i + 2 * row_size] + w[3] * c[i + 3 * row_size];
            return result;
        };
        const auto along_x = modes(rows + first_x_row * row_size, nx, tx);
        const auto along_y = modes(rows + (first_y_row + nx) * row_size, ny, ty);
        Slots slots;
        for (int slot = 0; slot < slot_count; ++slot) {
            double sum = 0;
            for (int mode = 0; mode < tile_rank; ++mode)
                sum += along_x[row_entry(mode, slot)] * along_y[row_entry(mode, slot)];
            slots[slot] = sum + trend(rows, slot, tx, ty);
        }
        if (per_pressure != 0) slots[state_slot::pv] *= p;
        if (onset_exponent != 0) add_onset(slots, onset_exponent);
        return slots;
    }
};

}  // namespace CoolProp::sbtl::detail
