// One tile: a dyadic rectangle of a region's unit square, with a rank-4 surface for each of four slots.
#pragma once
#include <algorithm>
#include <cstdint>

#include "CoolProp/svd/Hermite1D.h"
#include "Tiles/Format/Layout.h"

namespace CoolProp::sbtl::detail {

inline constexpr int tile_rank = 4;
/// A row is one cache line: entry 4 * mode + slot. A tile's rows are
///
///     the trend: the coefficients of 1, u, v and u v, in the place of the four modes
///     for each of the nx + 1 uniform knots along u, the modes' values and then their slopes per interval
///     the same for the ny + 1 knots along v
///
/// The modes hold only what the trend leaves, which is small enough for single precision. Arithmetic is in double
/// precision, so a surface is smooth to rounding error.
inline constexpr int row_size = 4 * tile_rank;
inline constexpr int most_intervals = 63;
inline constexpr int deepest_split = 30;
inline constexpr unsigned all_slots = 0xf;

/// Within this share of a tile's side from its edge, a lookup is blended with the neighbours.
inline constexpr double seam = 0x1p-12;

struct Tile {
    std::uint32_t region = 0;
    std::uint32_t depth_x = 0, depth_y = 0;  ///< the sides are 2^-depth
    std::uint32_t index_x = 0, index_y = 0;
    std::uint32_t nx = 0, ny = 0;      ///< intervals; 0 if the tile has no surface, and only one row
    std::uint32_t failed = all_slots;  ///< a bit for each slot that the source must answer
    std::uint32_t per_pressure = 0;    ///< slot 1 holds v rather than p v
    std::uint32_t dome = 0;            ///< two-phase; slot 0, if there is a surface, is a guess at ln(p / pc)
    std::array<float, 4> error{};      ///< the worst that the check found, in tolerances

    [[nodiscard]] double width() const noexcept { return 1.0 / (std::uint64_t{1} << depth_x); }
    [[nodiscard]] double height() const noexcept { return 1.0 / (std::uint64_t{1} << depth_y); }
    [[nodiscard]] double xi(double u) const noexcept { return (index_x + u) * width(); }
    [[nodiscard]] double eta(double v) const noexcept { return (index_y + v) * height(); }
    [[nodiscard]] double u(double xi) const noexcept { return xi * (std::uint64_t{1} << depth_x) - index_x; }
    [[nodiscard]] double v(double eta) const noexcept { return eta * (std::uint64_t{1} << depth_y) - index_y; }
    [[nodiscard]] std::size_t row_count() const noexcept { return nx == 0 ? 1 : 5 + 2 * (nx + ny); }

    /// The scalar reference for the vector kernels. (u, v) may lie a little outside the unit square. Needs nx > 0.
    /// @param p  the pressure, read if per_pressure is set
    [[nodiscard]] Slots evaluate(const float* rows, double u, double v, double p) const noexcept {
        const auto modes = [](const float* knots, std::uint32_t intervals, double at) {
            const int left = std::clamp(static_cast<int>(at * intervals), 0, static_cast<int>(intervals) - 1);
            const svd::HermiteBasis basis = svd::hermite_basis(at * intervals - left);
            const float* k = knots + 2 * row_size * left;
            std::array<double, row_size> result;
            for (int i = 0; i < row_size; ++i)
                result[i] = basis.apply(k[i], k[i + row_size], k[i + 2 * row_size], k[i + 3 * row_size]);
            return result;
        };
        const auto along_u = modes(rows + row_size, nx, u), along_v = modes(rows + (3 + 2 * nx) * row_size, ny, v);
        Slots slots;
        for (int i = 0; i < 4; ++i) {
            double sum = 0;
            for (int mode = 0; mode < tile_rank; ++mode) sum += along_u[4 * mode + i] * along_v[4 * mode + i];
            slots[i] = sum + (rows[i] + u * rows[4 + i]) + v * (rows[8 + i] + u * rows[12 + i]);
        }
        if (per_pressure != 0) slots[1] *= p;
        return slots;
    }
};

}  // namespace CoolProp::sbtl::detail
