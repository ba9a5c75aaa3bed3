// BICUBIC: the cubic in each direction that matches the value, both slopes and the twist at a cell's four corners.
// It is continuous with its first derivatives, and its error falls with the fourth power of the step.
#pragma once
#include "CoolProp/svd/Hermite1D.h"
#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

struct Bicubic {
    /// The terms are z, z_t, z_v and z_tv.
    static constexpr Stencil stencil{4, 2};

    static Slots value(const Sheet& sheet, const Place& at) noexcept {
        const Ends ends = ends_of(sheet, at);
        const svd::HermiteBasis along = svd::hermite_basis(at.t);
        Slots z;
        for (int k = 0; k < slot_count; ++k) z[k] = along.apply(ends[0][k], ends[0][4 + k], ends[1][k], ends[1][4 + k]);
        return z;
    }

    static void prefetch(const Sheet& sheet, const Place& at) noexcept {
        sheet.prefetch(at.row, at.column, 32);
        sheet.prefetch(at.row + 1, at.column, 32);
    }

    /// The t at which `slot` has the value `z`, by Newton's method. Outside the cell it is only an estimate.
    static double invert(const Sheet& sheet, const Place& at, int slot, double z) noexcept {
        const Ends ends = ends_of(sheet, at);
        const auto c =
            svd::detail::hermite_powers(1, ends[0][slot], ends[0][4 + slot], ends[1][slot], ends[1][4 + slot]);
        double t = quadratic_root(c[1], c[2] + c[3], z - c[0]);
        for (int count = 0; count < 8; ++count) {
            if (t < -0.5 || t > 1.5) return t;
            const double miss = z - (c[0] + t * (c[1] + t * (c[2] + t * c[3])));
            const double slope = c[1] + t * (2 * c[2] + 3 * t * c[3]);
            if (std::abs(miss) >= std::abs(slope)) break;
            t += miss / slope;
            if (std::abs(miss) < 1e-7 * std::abs(slope)) return t;
        }
        return no_root;
    }

  private:
    /// z and z_t at t = 0 and t = 1.
    using Ends = std::array<std::array<double, 2 * slot_count>, 2>;

    static Ends ends_of(const Sheet& sheet, const Place& at) noexcept {
        const svd::HermiteBasis across = svd::hermite_basis(at.v);
        const double *low = sheet.node(at.row, at.column), *high = sheet.node(at.row + 1, at.column);
        Ends ends;
        for (int end = 0; end < 2; ++end, low += 16, high += 16) {
            for (int k = 0; k < 8; ++k) ends[end][k] = across.apply(low[k], low[8 + k], high[k], high[8 + k]);
        }
        return ends;
    }
};

}  // namespace CoolProp::detail::grid
