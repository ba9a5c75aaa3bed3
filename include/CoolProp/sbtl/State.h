// Thermodynamic states as sources and tables exchange them. SI mass units throughout.
#pragma once
#include <cmath>
#include <limits>

namespace CoolProp::sbtl {

/// What a source gives where it has no value.
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// A variable that can be an input. D is the density and Q the vapour fraction.
enum class Var { T, P, D, H, S, U, Q };

/// Two inputs, in the order of the name, which is CoolProp's order.
enum class Pair { QT, PQ, QS, HQ, DQ, PT, DT, HT, ST, TU, DP, HP, PS, PU, HS, SU, DH, DS, DU };
/// The number of values of Pair.
inline constexpr int pair_count = 19;

/// The values are those of CoolProp::phases.
enum class Phase {
    liquid,
    supercritical,
    supercritical_gas,
    supercritical_liquid,
    critical_point,
    gas,
    twophase,
    unknown,
    not_imposed
};

/// The two variables of a Pair.
struct PairVars {
    Var first;   ///< the first input
    Var second;  ///< the second input
};

/// The variables of a `pair`, in order.
constexpr PairVars vars_of(Pair pair) noexcept {
    using V = Var;
    constexpr PairVars vars[pair_count] = {{V::Q, V::T}, {V::P, V::Q}, {V::Q, V::S}, {V::H, V::Q}, {V::D, V::Q},
                                           {V::P, V::T}, {V::D, V::T}, {V::H, V::T}, {V::S, V::T}, {V::T, V::U},
                                           {V::D, V::P}, {V::H, V::P}, {V::P, V::S}, {V::P, V::U}, {V::H, V::S},
                                           {V::S, V::U}, {V::D, V::H}, {V::D, V::S}, {V::D, V::U}};
    return vars[static_cast<int>(pair)];
}

/// The symbol of `var` in messages, such as "rho".
constexpr const char* symbol_of(Var var) noexcept {
    constexpr const char* symbols[] = {"T", "p", "rho", "h", "s", "u", "Q"};
    return symbols[static_cast<int>(var)];
}

/// The unit of `var`, such as "kg/m3".
constexpr const char* unit_of(Var var) noexcept {
    constexpr const char* units[] = {"K", "Pa", "kg/m3", "J/kg", "J/(kg K)", "J/kg", "kg/kg"};
    return units[static_cast<int>(var)];
}

/// The partial derivatives of one variable with respect to temperature and density.
struct Gradient {
    double dT;    ///< per K, at constant density
    double drho;  ///< per kg/m3, at constant temperature
};

/// A homogeneous state, with the three numbers that fix every first derivative.
struct Point {
    double T = 0;        ///< K
    double rho = 0;      ///< kg/m3
    double p = 0;        ///< Pa
    double h = 0;        ///< J/kg
    double s = 0;        ///< J/(kg K)
    double cv = 0;       ///< J/(kg K)
    double dp_dT = 0;    ///< Pa/K, at constant density
    double dp_drho = 0;  ///< Pa m3/kg, at constant temperature
    int branch = 0;      ///< which of the source's equations holds here: IF97's region; 0 if there is only one

    /// Internal energy, J/kg.
    [[nodiscard]] double u() const noexcept { return h - p / rho; }
    /// Isobaric heat capacity, J/(kg K).
    [[nodiscard]] double cp() const noexcept { return cv + T * dp_dT * dp_dT / (rho * rho * dp_drho); }
    /// The square of the speed of sound, m2/s2.
    [[nodiscard]] double w_squared() const noexcept { return dp_drho + T * dp_dT * dp_dT / (rho * rho * cv); }
    /// Speed of sound, m/s.
    [[nodiscard]] double w() const noexcept { return std::sqrt(w_squared()); }
    /// Mechanically and thermally stable. Says nothing of the dome.
    [[nodiscard]] bool stable() const noexcept { return std::isgreater(dp_drho, 0.0) && std::isgreater(cv, 0.0); }

    /// The value of `var`; Q is -1.
    [[nodiscard]] double operator[](Var var) const noexcept {
        switch (var) {
            case Var::T:
                return T;
            case Var::P:
                return p;
            case Var::D:
                return rho;
            case Var::H:
                return h;
            case Var::S:
                return s;
            case Var::U:
                return u();
            default:
                return -1;
        }
    }

    /// The slopes of `var`; zero for Q.
    [[nodiscard]] Gradient gradient(Var var) const noexcept {
        const double v = 1 / rho;
        switch (var) {
            case Var::T:
                return {1, 0};
            case Var::P:
                return {dp_dT, dp_drho};
            case Var::D:
                return {0, 1};
            case Var::H:
                return {cv + v * dp_dT, v * (dp_drho - T * v * dp_dT)};
            case Var::S:
                return {cv / T, -v * v * dp_dT};
            case Var::U:
                return {cv, v * v * (p - T * dp_dT)};
            default:
                return {0, 0};
        }
    }
};

namespace detail {

/// Point::cp and Point::w, but NaN without a floating-point trap at the critical point and in unstable states.
inline double cp_of(const Point& point) noexcept { return point.dp_drho == 0 ? not_a_number : point.cp(); }
inline double speed_sound_of(const Point& point) noexcept {
    const double square = point.cv == 0 ? not_a_number : point.w_squared();
    return std::isgreaterequal(square, 0.0) ? std::sqrt(square) : not_a_number;
}

}  // namespace detail

/// With a Point, these four fix every second derivative. All are taken in (T, rho).
struct Curvature {
    double d2p_dT2 = 0;     ///< Pa/K2
    double d2p_dTdrho = 0;  ///< Pa m3/(kg K)
    double d2p_drho2 = 0;   ///< Pa m6/kg2
    double dcv_dT = 0;      ///< J/(kg K2)
};

/// The two ends of a tie line. For a pseudo-pure fluid they share the pressure or the temperature, not both.
struct Saturation {
    Point liquid;             ///< on the bubble line
    Point vapour;             ///< on the dew line
    double dT_dp_liquid = 0;  ///< K/Pa, the slope of the bubble line
    double dT_dp_vapour = 0;  ///< K/Pa, the slope of the dew line
};

/// An equilibrium state.
struct State {
    /// In the dome T, rho, p, h and s are the mixture's. The rest is the saturated phase's at Q = 0 and 1, and NaN
    /// between.
    Point point;
    double Q = -1;          ///< -1 in a single phase
    Saturation saturation;  ///< set in the dome only

    /// Whether Q is from 0 to 1.
    [[nodiscard]] bool two_phase() const noexcept { return Q >= 0; }
    /// The value of `var`.
    [[nodiscard]] double operator[](Var var) const noexcept { return var == Var::Q ? Q : point[var]; }
};

/// The form of `var` that is linear in Q along a tie line: the volume for the density, else the value itself.
inline double along_tie_line(Var var, double value) noexcept { return var == Var::D ? 1 / value : value; }

/// The lever rule, forwards. Q = 0 and Q = 1 give the saturated phase exactly.
inline State mix(const Saturation& ends, double Q) noexcept {
    const Point &l = ends.liquid, &v = ends.vapour;
    if (Q == 0 || Q == 1) return {Q == 0 ? l : v, Q, ends};
    const auto lever = [Q](double at_0, double at_1) { return at_0 + Q * (at_1 - at_0); };
    Point mixture = l;
    mixture.T = lever(l.T, v.T);
    mixture.rho = 1 / lever(1 / l.rho, 1 / v.rho);
    mixture.p = lever(l.p, v.p);
    mixture.h = lever(l.h, v.h);
    mixture.s = lever(l.s, v.s);
    mixture.cv = mixture.dp_dT = mixture.dp_drho = not_a_number;
    return {mixture, Q, ends};
}

/// The lever rule, backwards: outside [0, 1] if `value` lies beyond the tie line, whose ends must differ in `var`.
inline double quality(const Saturation& ends, Var var, double value) noexcept {
    const double at_0 = along_tie_line(var, ends.liquid[var]), at_1 = along_tie_line(var, ends.vapour[var]);
    return (along_tie_line(var, value) - at_0) / (at_1 - at_0);
}

}  // namespace CoolProp::sbtl
