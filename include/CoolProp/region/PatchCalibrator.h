// Sizes the box round the critical point inside which a table gives way to its source.
#pragma once
#include <cmath>
#include <functional>

namespace CoolProp::region {

/// Multiples of the critical temperature and pressure. The defaults are the largest box that calibration gives.
struct PatchBox {
    double T_lo = 0.95;  ///< the lowest T / Tc
    double T_hi = 1.05;  ///< the highest T / Tc
    double p_lo = 0.75;  ///< the lowest p / pc
    double p_hi = 1.15;  ///< the highest p / pc

    /// Whether the box holds `T` and `p`, which are multiples of the critical values too.
    [[nodiscard]] bool contains(double T, double p) const noexcept {
        return T >= T_lo && T <= T_hi && p >= p_lo && p <= p_hi;
    }
};

/// Moves each side of a box in turn toward 1, by bisection on the logarithm of its distance. A side is found to about 1
/// % of its distance. The box never grows.
/// @param box where to start
/// @param holds_outside whether the table meets its tolerance outside a candidate box; true for `box` itself
/// @param closest the least distance of a side from 1; positive
inline PatchBox calibrate_patch(PatchBox box, const std::function<bool(const PatchBox&)>& holds_outside,
                                double closest = 1e-6) {
    constexpr double bracket_ratio = 1.01;
    for (double PatchBox::*side : {&PatchBox::T_lo, &PatchBox::T_hi, &PatchBox::p_lo, &PatchBox::p_hi}) {
        const double start = box.*side - 1;
        const auto holds_at = [&](double distance) {
            PatchBox candidate = box;
            candidate.*side = 1 + std::copysign(distance, start);
            return holds_outside(candidate);
        };
        double good = std::abs(start), bad = closest;
        if (good <= closest) continue;
        if (holds_at(closest)) good = closest;
        while (good > bracket_ratio * bad) {
            const double middle = std::sqrt(good * bad);
            (holds_at(middle) ? good : bad) = middle;
        }
        if (good < std::abs(start)) box.*side = 1 + std::copysign(good, start);
    }
    return box;
}

}  // namespace CoolProp::region
