// The coordinates of each input pair's table.
#pragma once
#include <array>

#include "CoolProp/region/AxisTransform.h"
#include "Numerics/Magnitudes.h"
#include "Saturation/DomeRows.h"
#include "Thermo/Newton.h"
#include "Tiles/Format/Groups.h"

namespace CoolProp::sbtl::detail {

inline constexpr std::array<Pair, 10> tabulated_pairs{Pair::HP, Pair::PT, Pair::PS, Pair::DT, Pair::DU,
                                                      Pair::HS, Pair::DP, Pair::PU, Pair::DH, Pair::DS};

/// Each pair's position in tabulated_pairs, or -1.
inline constexpr std::array<int, pair_count> table_indices = [] {
    std::array<int, pair_count> indices{};
    for (int& index : indices) index = -1;
    for (std::size_t i = 0; i < tabulated_pairs.size(); ++i)
        indices[static_cast<int>(tabulated_pairs[i])] = static_cast<int>(i);
    return indices;
}();
constexpr int table_index(Pair pair) noexcept { return table_indices[static_cast<int>(pair)]; }

/// A Glide has two more tables, which hold only wet states. The vector kernels do not take them.
inline constexpr std::array<Pair, 2> quality_pairs{Pair::PQ, Pair::QT};

/// The variable along x. It is p or T where the pair has it, since the dome is then a band between two curves.
constexpr Var primary_of(Pair pair) noexcept {
    if (has_input(pair, Var::P)) return Var::P;
    return pair == Pair::DT || pair == Pair::QT ? Var::T : pair == Pair::HS ? Var::S : Var::D;
}

constexpr Var secondary_of(Pair pair) noexcept {
    return vars_of(pair).first == primary_of(pair) ? vars_of(pair).second : vars_of(pair).first;
}

/// The square root makes the saturation line smooth up to the critical point.
constexpr region::AxisScale scale_of(Var var, bool primary) noexcept {
    if (var == Var::P || (var == Var::T && primary)) return region::AxisScale::ROOT_LOG;
    return var == Var::D ? region::AxisScale::LOG : region::AxisScale::LINEAR;
}

/// Below this expansion coefficient, T (dv/dT) / v at constant p, the density says too little of the temperature for
/// (rho, p) to invert another pair's table within the limits. Only water below 12 degrees Celsius and its like are
/// there.
inline constexpr double min_expansion = 0.03;

/// CoolProp's name for one of those pairs, such as "HmassP_INPUTS".
const char* name_of(Pair pair) noexcept;

/// The slots of a group that only wet tiles have.
Slots encode_wet_only(const Glide& glide, Group group, const WetState& wet);

/// A table's x is a warp of its primary variable a, and its y of the secondary one b. At constant x, b is
/// monotone through every phase; this is what makes a pair tabulable.
class Layout {
  public:
    Layout(const SaturationTable& saturation, Pair pair, double tolerance, bool serves_all_pairs);

    Pair pair;
    Var primary, secondary;
    const Glide* glide;  ///< see SaturationTable::glide
    bool swapped;        ///< the primary variable is the pair's second
    region::AxisTransform x_axis, y_axis;
    double tolerance;        ///< the option of that name
    double curve_tolerance;  ///< of the regions' boundaries, in y
    /// Every other pair inverts this table's state group, which must be the finer for that. See
    /// Lookup/Inverses/OneSurface.h.
    bool serves_all_pairs;

    /// The values that an axis can warp lie above this, and below max_magnitude.
    static constexpr double lowest_on(region::AxisScale scale) noexcept {
        return scale == region::AxisScale::LINEAR ? -CoolProp::detail::max_magnitude : CoolProp::detail::min_magnitude;
    }
    /// False if an input is not finite, or lies where its axis has no coordinate.
    bool coordinates(double a, double b, double& x, double& y) const noexcept {
        const auto warp = [](const region::AxisTransform& axis, double value, double& warped) {
            if (!(value > lowest_on(axis.scale()) && value < CoolProp::detail::max_magnitude)) return false;
            warped = axis.warp(value);
            return true;
        };
        return warp(x_axis, a, x) && warp(y_axis, b, y);
    }
    [[nodiscard]] Target target(double x, double y) const noexcept {
        return {primary, x_axis.unwarp(x), secondary, y_axis.unwarp(y)};
    }
    /// From (a, b) to the pair's own order, or back.
    template <class T>
    [[nodiscard]] std::pair<T, T> reordered(T one, T other) const noexcept {
        return {swapped ? other : one, swapped ? one : other};
    }
    Status flash(const Source& source, const Target& at, State& state, std::string* why = nullptr) const {
        const auto [first, second] = reordered(at.x_value, at.y_value);
        return source.flash(pair, first, second, Phase::not_imposed, state, why);
    }

    /// Where a liquid expands on cooling, as water does below 4 degrees Celsius, (rho, p) fits two states. The table
    /// holds the warmer, as the sources give it.
    [[nodiscard]] bool is_colder_root(const Point& point) const noexcept {
        return pair == Pair::DP && point.dp_dT <= 0;
    }

    /// The state group at a point. Decode.h has the way back.
    [[nodiscard]] Slots encode_state(const Point& point) const;
    /// The state group or a wet-only one, at a wet state.
    [[nodiscard]] Slots encode_wet(Group group, const WetState& wet) const;
    /// The way back from the state group.
    [[nodiscard]] BasicState decode_wet(double a, double b, const Slots& slots) const noexcept;
    [[nodiscard]] bool has_quality() const noexcept { return secondary == Var::Q; }
    /// The output that a slot mainly gives; null for a slot that is not in use.
    [[nodiscard]] const char* slot_name(Group group, int slot) const noexcept;

  private:
    /// The first three slots of the state group, which one phase and two have alike.
    [[nodiscard]] Slots encode_bulk(const Point& point) const;
    [[nodiscard]] bool T_is_input() const noexcept { return primary == Var::T || secondary == Var::T; }

    const FluidConstants& fluid_;
};

}  // namespace CoolProp::sbtl::detail
