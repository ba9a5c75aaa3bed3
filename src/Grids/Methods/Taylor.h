// TTSE, the tabular Taylor series expansion: a second-order step from the nearest node. Its error falls with the third
// power of the step, and it jumps by about that error halfway between two nodes.
#pragma once
#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

struct Taylor {
    /// The terms are z, z_t, z_v, z_tv, z_tt and z_vv.
    static constexpr Stencil stencil{6, 2};

    static Slots value(const Sheet& sheet, const Place& at) noexcept {
        const int right = nearest(at.t);
        const Parabola c = parabola(sheet, at, right);
        const double t = at.t - right;
        Slots z;
        for (int k = 0; k < slot_count; ++k) z[k] = c[0][k] + t * (c[1][k] + t * c[2][k]);
        return z;
    }

    static void prefetch(const Sheet& sheet, const Place& at) noexcept {
        sheet.prefetch(at.row + nearest(at.v), at.column + nearest(at.t), 24);
    }

    /// The t at which `slot` has the value `z`, in closed form. Outside the cell it is only an estimate.
    static double invert(const Sheet& sheet, const Place& at, int slot, double z) noexcept {
        const auto from = [&](int right) {
            const Parabola c = parabola(sheet, at, right);
            return right + quadratic_root(c[1][slot], c[2][slot], z - c[0][slot]);
        };
        const double t = from(0);
        return t < 0.5 ? t : from(1);
    }

  private:
    /// In powers of the distance along the row from the node.
    using Parabola = std::array<Slots, 3>;

    /// By arithmetic, since a branch here would be mispredicted half the time.
    static int nearest(double share) noexcept { return static_cast<int>(share >= 0.5); }

    static Parabola parabola(const Sheet& sheet, const Place& at, int right) noexcept {
        const int up = nearest(at.v);
        const double v = at.v - up, *z = sheet.node(at.row + up, at.column + right);
        Parabola c;
        for (int k = 0; k < slot_count; ++k) {
            c[0][k] = z[k] + v * (z[8 + k] + 0.5 * v * z[20 + k]);
            c[1][k] = z[4 + k] + v * z[12 + k];
            c[2][k] = 0.5 * z[16 + k];
        }
        return c;
    }
};

}  // namespace CoolProp::detail::grid
