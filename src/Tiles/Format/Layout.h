// The coordinates of each input pair's table, and what its tiles hold.
#pragma once
#include <array>

#include "CoolProp/region/AxisTransform.h"
#include "Thermo/BasicState.h"
#include "Thermo/Newton.h"
#include "Tiles/Format/Options.h"

namespace CoolProp::sbtl::detail {

inline constexpr std::array<Pair, 6> tabulated_pairs{Pair::HP, Pair::PT, Pair::PS, Pair::DT, Pair::DU, Pair::HS};

/// The position in tabulated_pairs, or -1.
constexpr int table_index(Pair pair) noexcept {
    for (int i = 0; i < 6; ++i) {
        if (tabulated_pairs[i] == pair) return i;
    }
    return -1;
}

/// A group has four slots, and tiles of its own:
///
///     state        T (h if T is an input), p v, s (h from (p, s); ln v from (h, s)), w
///     derivatives  1 / cp, cv, (dp/dT)_rho / rho, (dp/drho)_T
///     transport    ln viscosity, ln conductivity
///
/// p v is nearly constant in a gas, and gives u and rho or p with one operation each. 1 / cp passes smoothly through
/// the peak of cp.
enum class Group { state, derivatives, transport };
inline constexpr int group_count = 3;
using Slots = std::array<double, 4>;

const char* name_of(Group group) noexcept;
/// CoolProp's name for the mass-based pair, such as "HmassP_INPUTS".
const char* name_of(Pair pair) noexcept;

/// The derivatives or the transport group at a point. Slots outside the bit mask `wanted` may be left at zero, and a
/// slot is NaN where the source has no value for it.
Slots encode_group(Group group, unsigned wanted, const Source& source, const Point& point);

/// cp from the derivatives group; infinite at the critical point.
inline double heat_capacity(const Slots& derivatives) noexcept {
    return derivatives[0] == 0 ? std::numeric_limits<double>::infinity() : 1 / derivatives[0];
}

/// The coordinate along the saturation line, in which the saturated phases are smooth up to the critical point.
region::AxisTransform saturation_axis(const FluidConstants& fluid);
/// The same coordinate, from ln(p / pc).
inline double saturation_coordinate(double ln_p) noexcept { return std::copysign(std::sqrt(std::abs(ln_p)), ln_p); }

/// The part of the source's range that is tabulated.
struct TableRange {
    double p_low, p_high, T_low, T_high;

    /// Throws ValueError if the options leave nothing of the source's range.
    TableRange(const FluidConstants& fluid, const TableOptions& options);
};

/// At constant x, the secondary variable rises monotonically through every phase; this is what makes a pair tabulable.
class Layout {
  public:
    Layout(const FluidConstants& fluid, Pair pair, double tolerance);

    Pair pair;
    Var primary, secondary;
    bool swapped;  ///< the primary variable is the pair's second
    region::AxisTransform x_axis, y_axis;
    double curve_tolerance;  ///< in y

    /// False if an input is not finite, or lies where its axis has no coordinate.
    bool coordinates(double a, double b, double& x, double& y) const noexcept {
        const auto warp = [](const region::AxisTransform& axis, double value, double& warped) {
            const double least = axis.scale() == region::AxisScale::LINEAR ? -1e100 : 1e-100;
            if (!(value > least && value < 1e100)) return false;
            warped = axis.warp(value);
            return true;
        };
        return warp(x_axis, a, x) && warp(y_axis, b, y);
    }
    [[nodiscard]] Target target(double x, double y) const noexcept {
        return {primary, x_axis.unwarp(x), secondary, y_axis.unwarp(y)};
    }
    Status flash(const Source& source, const Target& at, State& state, std::string* why = nullptr) const {
        return source.flash(pair, swapped ? at.y_value : at.x_value, swapped ? at.x_value : at.y_value,
                            Phase::not_imposed, state, why);
    }

    /// The state group at a point.
    [[nodiscard]] Slots encode(const Point& point) const;
    /// The error in each slot that keeps every output within its tolerance.
    [[nodiscard]] Slots tolerances(Group group, const Point& point) const noexcept;
    /// Null for a slot that is not in use.
    [[nodiscard]] const char* slot_name(Group group, int slot) const noexcept;

    /// @param a,b  the primary and the secondary variable
    [[nodiscard]] BasicState decode(double a, double b, const Slots& s) const noexcept {
        switch (pair) {
            case Pair::HP:
                return {s[0], a, a / s[1], b, s[2], -1, s[3]};
            case Pair::PT:
                return {b, a, a / s[1], s[0], s[2], -1, s[3]};
            case Pair::PS:
                return {s[0], a, a / s[1], s[2], b, -1, s[3]};
            case Pair::DT:
                return {a, b * s[1], b, s[0], s[2], -1, s[3]};
            case Pair::DU:
                return {s[0], a * s[1], a, b + s[1], s[2], -1, s[3]};
            default: {
                const double rho = std::exp(-s[2]);
                return {s[0], rho * s[1], rho, b, a, -1, s[3]};
            }
        }
    }

    [[nodiscard]] double tolerance() const noexcept { return tolerance_; }

  private:
    double tolerance_, R_, energy_;
    double loose_;  ///< the relative tolerance of w and the viscosity
    bool has_viscosity_, has_conductivity_;
};

}  // namespace CoolProp::sbtl::detail
