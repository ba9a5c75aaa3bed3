#pragma once
#include "Numerics/CubicRows.h"
#include "Saturation/SaturationTable.h"

namespace CoolProp::sbtl::detail {

/// The saturation table resampled as rows of cubics, for two-phase lookups at table speed.
///
/// Beside the bubble line at low pressure, the density is far more sensitive to Q than any cubic is accurate. So each
/// lookup returns its doubt: an estimate of its error, as a share of what is allowed: half the tolerance where the
/// estimate is a bound, and else a fifth. Above 1, the saturation table must be asked.
class DomeRows {
  public:
    /// The lanes of a row, for the liquid and then for the vapour. The energy is u for (rho, u), and else h.
    /// For a pair with the pressure, the last two hold state slot 2 and v'' - v', so that the lever rule gives the
    /// slots.
    enum Lane { T, v, s, energy, lanes_per_phase };
    static constexpr double no_answer = 1e100;

    DomeRows(const SaturationTable& saturation, const Layout& layout, double p_low);

    /// For a pair with the pressure.
    /// @param x       the coordinate of p on the saturation axis
    /// @param height  the width of the dome there, in the table's y
    double at_pressure(double x, double p, double b, double Q, double height, BasicState& core) const noexcept;
    /// Its second half, once the lever rule has been applied to a row.
    double from_mixed(const Slots& mixed, double p, double b, double Q, double height,
                      BasicState& core) const noexcept {
        const bool s_given = pair_ == Pair::PS;
        core = {mixed[T], p, 1 / mixed[v], s_given ? mixed[2] : b, s_given ? b : mixed[2], Q, not_a_number};
        return doubt_scale_ * mixed[3] * core.rho / height;
    }

    /// For a pair without the pressure, by Newton along the saturation line; one step is usual.
    double solve(double a, double b, double x_guess, BasicState& core) const noexcept;

    /// In solve, one input fixes Q on any tie line, and the other then picks the tie line.
    static constexpr Lane lever_of(Pair pair) noexcept { return pair == Pair::HS ? s : v; }
    static constexpr Lane picker_of(Pair pair) noexcept { return pair == Pair::DT ? T : energy; }
    /// A step in x below this is taken to first order. For (h, s) the curvature grows as Q falls, and the limit
    /// shrinks.
    static constexpr double last_step = 2e-6;

    struct Scales {
        double p_critical, R, energy;
        double accuracy;   ///< of the rows
        double per_fifth;  ///< turns a relative error into a doubt
    };
    [[nodiscard]] const Scales& scales() const noexcept { return scales_; }
    [[nodiscard]] const region::detail::CubicRows& rows() const noexcept { return rows_; }
    /// at_pressure's doubt is this times (v'' - v') / (v height).
    [[nodiscard]] double doubt_scale() const noexcept { return doubt_scale_; }

  private:
    region::detail::CubicRows rows_;
    Pair pair_;
    Scales scales_;
    double doubt_scale_;
};

}  // namespace CoolProp::sbtl::detail
