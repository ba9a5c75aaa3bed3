#pragma once
#include <array>

#include "Numerics/CubicRows.h"
#include "Saturation/SaturationTable.h"
#include "Thermo/BasicState.h"

namespace CoolProp::sbtl::detail {

constexpr bool has_input(Pair pair, Var var) noexcept {
    return vars_of(pair).first == var || vars_of(pair).second == var;
}

/// Whether the pair is p with h, s or u. A table's y is then linear in Q, which is the place between the dome's curves.
constexpr bool quality_is_eta(Pair pair) noexcept { return pair == Pair::HP || pair == Pair::PS || pair == Pair::PU; }

/// The saturation table resampled as rows of cubics, for two-phase lookups from one input pair at table speed.
///
/// Beside the bubble line at low pressure, the density is far more sensitive to Q than any cubic is accurate. So each
/// lookup estimates its own error, and returns it as a multiple of the error that it is allowed. If that is above 1,
/// the slower Chebyshev series of the saturation table must answer.
class DomeRows {
  public:
    /// The lanes of a row: these for the liquid, and then the same for the vapour. The energy is u for (rho, u), and
    /// else h. Where Q is eta, the last two have the other names.
    enum Lane {
        T,
        v,
        s,
        energy,
        lanes_per_phase,
        s_or_h = s,          ///< whichever is not an input
        volume_gap = energy  ///< the vapour's volume less the liquid's, in both phases' lanes
    };
    static constexpr std::size_t vapour = lanes_per_phase, width = 2 * lanes_per_phase;
    static constexpr std::size_t row_size = region::detail::CubicRows::powers * width;
    using Lanes = std::array<double, lanes_per_phase>;
    /// The error of a lookup that has found no state.
    static constexpr double no_answer = CoolProp::detail::max_magnitude;

    /// @param curve_tolerance  where Q is eta, the error of the dome's outline in the table's y
    /// @param p_low            where the rows start, if that is inside the dome
    DomeRows(const SaturationTable& saturation, Pair pair, double tolerance, double curve_tolerance, double p_low);

    /// Both phases' lanes at x, which is the coordinate of p on the saturation axis. False where the rows hold nothing.
    bool phases_at(double x, Lanes& of_liquid, Lanes& of_vapour) const noexcept;

    /// Where Q is eta.
    /// @param b       the other input
    /// @param height  the width of the dome at x, in the table's y
    double at_pressure(double x, double p, double b, double Q, double height, BasicState& state) const noexcept;
    /// Its second half, once the lever rule has been applied to a row.
    /// @param pair  the rows' own, which a kernel knows as a constant
    double from_mixed(Pair pair, const Lanes& mixed, double p, double b, double Q, double height,
                      BasicState& state) const noexcept {
        const bool s_given = pair == Pair::PS;
        const double h = s_given ? mixed[s_or_h] : pair == Pair::PU ? b + p * mixed[v] : b;
        state = {mixed[T], p, 1 / mixed[v], h, s_given ? b : mixed[s_or_h], Q, not_a_number};
        // Q is off by the outline's error over the height, and the volume by that times the gap.
        return outline_error_ * mixed[volume_gap] * state.rho / height;
    }

    /// For (rho, p).
    double at_density(double p, double rho, double x, BasicState& state) const noexcept;

    /// For a pair without the pressure, by Newton along the saturation line; one step is usual.
    /// @param a,b  T and rho; rho and u, h or s; or s and h
    double solve(double a, double b, double x_guess, BasicState& state) const noexcept;

    /// In solve, one input gives Q on any tie line by the lever rule. The tie line is the one on which the other input
    /// is matched too.
    static constexpr Lane lever_lane(Pair pair) noexcept { return pair == Pair::HS ? s : v; }
    static constexpr Lane matched_lane(Pair pair) noexcept {
        return pair == Pair::DT ? T : pair == Pair::DS ? s : energy;
    }
    /// A step in x below this is the last, and is taken to first order. What that leaves is of the order of its square.
    /// Tuned: at 2e-4, (rho, u) and (h, s) miss near the dome's edge, in water among others.
    static constexpr double final_step = 2e-6;
    /// For (h, s) the curvature grows as Q falls, so below this Q the final step shrinks in proportion.
    static constexpr double full_step_quality = 0.25;

    struct Scales {
        double p_critical, R, energy;
        double accuracy;           ///< of the rows, relative to those scales or to the value
        double per_allowed_error;  ///< one over the relative error that solve is allowed
    };
    [[nodiscard]] const Scales& scales() const noexcept { return scales_; }
    [[nodiscard]] const region::detail::CubicRows& rows() const noexcept { return rows_; }
    /// The error of the dome's outline in y, over the relative error that at_pressure is allowed.
    [[nodiscard]] double outline_error() const noexcept { return outline_error_; }

  private:
    region::detail::CubicRows rows_;
    Pair pair_;
    Scales scales_;
    double outline_error_;
};

/// Rows and curves are fitted to no coarser a tolerance than this. They are small beside the tiles, and coarser ones
/// would widen the bands along them in which lookups are slow.
inline constexpr double coarsest_curve_tolerance = 1e-5;

}  // namespace CoolProp::sbtl::detail
