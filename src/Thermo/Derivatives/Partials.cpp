#include "Thermo/Derivatives/Partials.h"

#include <algorithm>

#include "Thermo/Dual.h"

namespace CoolProp::detail {
namespace {

using sbtl::Curvature;
using sbtl::FluidConstants;
using sbtl::not_a_number;
using sbtl::Point;
using sbtl::Saturation;

/// A saturation line whose slope is this close to Clapeyron's, relatively, is a true phase equilibrium. It need only
/// lie above the rounding error of that slope. Too small a value brings in the differences below, and costs a few
/// digits.
constexpr double clapeyron_tolerance = 1e-9;

/// The relative step in p of a central difference. Derived: near the cube root of the machine epsilon, where truncation
/// (step^2) and rounding (epsilon / step) are both about 1e-10. Any other value costs accuracy.
constexpr double pressure_step = 1e-5;

// Each formula is written for a number type N: double for first derivatives, Dual for second ones.

/// One variable's derivatives in the two coordinates: (T, rho) in a single phase, (p, Q) in the dome.
template <class N>
struct Slopes {
    N a, b;
    Slopes operator+(const Slopes& other) const { return {a + other.a, b + other.b}; }
    Slopes operator*(const N& factor) const { return {a * factor, b * factor}; }
};

/// All that fixes the slopes of every variable.
template <class N>
struct Local {
    N T, p, rho, h, s;
    Slopes<N> dT, dp, drho, dh, ds;
};

template <class N>
struct Fields {
    N T, rho, p, h, s, cv, dp_dT, dp_drho;
};

Fields<double> fields_of(const Point& x) { return {x.T, x.rho, x.p, x.h, x.s, x.cv, x.dp_dT, x.dp_drho}; }

/// Differentiated in whatever coordinates T and rho are.
Fields<Dual> fields_of(const Point& x, const Curvature& c, Dual T, Dual rho) {
    const auto chain = [&](double value, sbtl::Gradient g) {
        return Dual(value, g.dT * T.a + g.drho * rho.a, g.dT * T.b + g.drho * rho.b);
    };
    const auto of = [&](sbtl::Var var) { return chain(x[var], x.gradient(var)); };
    return {T,
            rho,
            of(sbtl::Var::P),
            of(sbtl::Var::H),
            of(sbtl::Var::S),
            chain(x.cv, {c.dcv_dT, -x.T * c.d2p_dT2 / (x.rho * x.rho)}),
            chain(x.dp_dT, {c.d2p_dT2, c.d2p_dTdrho}),
            chain(x.dp_drho, {c.d2p_dTdrho, c.d2p_drho2})};
}

Fields<Dual> fields_of(const Point& x, const Curvature& c) { return fields_of(x, c, {x.T, 1, 0}, {x.rho, 0, 1}); }

/// Differentiated in p, along a saturation line.
Fields<Dual> fields_of(const Point& x, const Curvature& c, double dT_dp) {
    return fields_of(x, c, {x.T, dT_dp}, {x.rho, over(1 - x.dp_dT * dT_dp, x.dp_drho)});
}

/// ds = (cv / T) dT - (dp/dT) drho / rho^2, by a Maxwell relation, and dh = T ds + dp / rho.
template <class N>
Local<N> homogeneous(const Fields<N>& x) {
    const N v = over(N(1), x.rho);
    const Slopes<N> dp{x.dp_dT, x.dp_drho}, ds{over(x.cv, x.T), -v * v * x.dp_dT};
    return {x.T, x.p, x.rho, x.h, x.s, {1, 0}, dp, {0, 1}, ds * x.T + dp * v, ds};
}

/// The lever rule, differentiated.
template <class N>
Local<N> mixture(const Local<N>& l, const Local<N>& v, N dT_dp_liquid, N dT_dp_vapour, N Q) {
    const Slopes<N> line_l{dT_dp_liquid, over(1 - l.dp.a * dT_dp_liquid, l.dp.b)};
    const Slopes<N> line_v{dT_dp_vapour, over(1 - v.dp.a * dT_dp_vapour, v.dp.b)};
    const auto lever = [&](N at_0, N at_1) { return at_0 + Q * (at_1 - at_0); };
    const auto slopes = [&](N at_0, N at_1, const Slopes<N>& of_l, const Slopes<N>& of_v) {
        const N by_p = lever(of_l.a * line_l.a + of_l.b * line_l.b, of_v.a * line_v.a + of_v.b * line_v.b);
        return Slopes<N>{by_p, at_1 - at_0};
    };
    const N volume_l = over(N(1), l.rho), volume_v = over(N(1), v.rho), rho = over(N(1), lever(volume_l, volume_v));
    const Slopes<N> dvolume = slopes(volume_l, volume_v, {0, -volume_l * volume_l}, {0, -volume_v * volume_v});
    return {lever(l.T, v.T),
            l.p,
            rho,
            lever(l.h, v.h),
            lever(l.s, v.s),
            slopes(l.T, v.T, l.dT, v.dT),
            {1, 0},
            dvolume * (-rho * rho),
            slopes(l.h, v.h, l.dh, v.dh),
            slopes(l.s, v.s, l.ds, v.ds)};
}

Local<double> mixture(const Saturation& ends, double Q, const FluidConstants& fluid) {
    const Local<double> l = homogeneous(fields_of(ends.liquid)), v = homogeneous(fields_of(ends.vapour));
    Local<double> x = mixture(l, v, ends.dT_dp_liquid, ends.dT_dp_vapour, Q);
    if (!fluid.pseudo_pure) x.dT = {ends.dT_dp_liquid, 0};  // exactly, whatever a table's rounding
    return x;
}

template <class N>
Slopes<N> slopes_of(Variable variable, const Local<N>& x, const FluidConstants& fluid) {
    const auto minus_pv = [&] {
        const N v = over(N(1), x.rho);
        return x.dp * -v + x.drho * (x.p * v * v);
    };
    const auto minus_Ts = [&] { return x.dT * -x.s + x.ds * -x.T; };
    switch (variable) {
        case Variable::T:
            return x.dT;
        case Variable::p:
            return x.dp;
        case Variable::rho:
            return x.drho;
        case Variable::h:
            return x.dh;
        case Variable::s:
            return x.ds;
        case Variable::u:
            return x.dh + minus_pv();
        case Variable::gibbs:
            return x.dh + minus_Ts();
        case Variable::helmholtz:
            return x.dh + minus_pv() + minus_Ts();
        case Variable::tau:
            return x.dT * over(N(-fluid.T_reducing), x.T * x.T);
        case Variable::delta:
            return x.drho * over(1.0, fluid.rho_reducing);
        default:
            return {0, 1};  // Q
    }
}

/// cp = cv + c / (dp/drho) and w^2 = dp/drho + c / cv, where c = T (dp/dT)^2 / rho^2.
Slopes<double> second_order_slopes_of(Variable variable, const Fields<Dual>& x) {
    const Dual coupling = over(x.T * x.dp_dT * x.dp_dT, x.rho * x.rho);
    if (variable == Variable::cv) return {x.cv.a, x.cv.b};
    const Dual y = variable == Variable::cp ? x.cv + over(coupling, x.dp_drho) : x.dp_drho + over(coupling, x.cv);
    if (variable == Variable::cp) return {y.a, y.b};
    return Slopes<double>{y.a, y.b} * (std::isgreater(y.value, 0.0) ? 0.5 / std::sqrt(y.value) : not_a_number);
}

template <class N>
N jacobian_ratio(const Slopes<N>& of, const Slopes<N>& wrt, const Slopes<N>& constant) {
    return over(of.a * constant.b - of.b * constant.a, wrt.a * constant.b - wrt.b * constant.a);
}

template <class N>
N partial(Partial keys, const Local<N>& x, const FluidConstants& fluid) {
    return jacobian_ratio(slopes_of(keys.of, x, fluid), slopes_of(keys.wrt, x, fluid),
                          slopes_of(keys.constant, x, fluid));
}

double differentiate(Partial inner, Partial outer, const Local<Dual>& x, const FluidConstants& fluid) {
    const auto values = [&](Variable variable) {
        const Slopes<Dual> slopes = slopes_of(variable, x, fluid);
        return Slopes<double>{slopes.a.value, slopes.b.value};
    };
    const Dual first = partial(inner, x, fluid);
    return jacobian_ratio<double>({first.a, first.b}, values(outer.wrt), values(outer.constant));
}

/// The slopes of the bubble and the dew line, differentiated in p.
Slopes<Dual> line_slopes(const Saturation& ends, const Fields<Dual>& l, const Fields<Dual>& v,
                         const sbtl::Source& source) {
    // Clapeyron's equation: dT/dp = T (v'' - v') / (h'' - h').
    const Dual clapeyron = over(l.T * (over(Dual(1), v.rho) - over(Dual(1), l.rho)), v.h - l.h);
    const FluidConstants& fluid = source.constants();
    if (!fluid.pseudo_pure &&
        std::isless(std::abs(clapeyron.value - ends.dT_dp_liquid), clapeyron_tolerance * ends.dT_dp_liquid))
        return {clapeyron, clapeyron};
    // IF97 and the pseudo-pure fluids give their lines by equations of their own, which Clapeyron's only approximates.
    const double p = ends.liquid.p, high = std::min(p * (1 + pressure_step), fluid.p_sat_max);
    double low = p * (1 - pressure_step);
    // Only a flash gives the tie lines that are extrapolated below p_sat_min.
    const auto tie_line = [&source](double at, Saturation& line) {
        sbtl::State state;
        if (source.saturation_at_p(at, line)) return true;
        if (source.flash(sbtl::Pair::PQ, at, 0, sbtl::Phase::not_imposed, state, nullptr) != sbtl::Status::ok)
            return false;
        line = state.saturation;
        return true;
    };
    if (p >= fluid.p_sat_min) low = std::max(low, fluid.p_sat_min);
    Saturation below, above;
    if (low >= high || !(tie_line(low, below) || tie_line(low = p, below)) || !tie_line(high, above))
        return {not_a_number, not_a_number};
    return {{ends.dT_dp_liquid, over(above.dT_dp_liquid - below.dT_dp_liquid, high - low)},
            {ends.dT_dp_vapour, over(above.dT_dp_vapour - below.dT_dp_vapour, high - low)}};
}

}  // namespace

double first_partial(Partial keys, const Point& point, const Curvature& curvature,
                     const FluidConstants& fluid) noexcept {
    const Local<double> x = homogeneous(fields_of(point));
    if (!needs_curvature(keys)) return partial(keys, x, fluid);
    const Fields<Dual> fields = fields_of(point, curvature);
    const auto slopes = [&](Variable variable) {
        return needs_curvature(variable) ? second_order_slopes_of(variable, fields) : slopes_of(variable, x, fluid);
    };
    return jacobian_ratio(slopes(keys.of), slopes(keys.wrt), slopes(keys.constant));
}

double second_partial(Partial inner, Partial outer, const Point& point, const Curvature& curvature,
                      const FluidConstants& fluid) noexcept {
    return differentiate(inner, outer, homogeneous(fields_of(point, curvature)), fluid);
}

double fundamental_derivative(const Point& point, const Curvature& curvature) noexcept {
    const Local<double> x = homogeneous(fields_of(point));
    const Slopes<double> dw = second_order_slopes_of(Variable::w, fields_of(point, curvature));
    return 1 + over(point.rho, sbtl::detail::speed_sound_of(point)) * jacobian_ratio(dw, x.drho, x.ds);
}

DomeSlopes dome_slopes(const Saturation& ends, double Q, const FluidConstants& fluid) noexcept {
    const Local<double> x = mixture(ends, Q, fluid);
    const Slopes<double> dv = x.drho * over(-1, x.rho * x.rho);
    const double dQ_dv = over(1, dv.b), dQ_dp = -dv.a * dQ_dv;
    const auto by_p = [&](const Slopes<double>& of) { return of.a + of.b * dQ_dp; };
    return {by_p(x.dT), by_p(x.dh), by_p(x.ds), x.dT.b * dQ_dv, x.dh.b * dQ_dv, x.ds.b * dQ_dv};
}

double first_two_phase(Partial keys, const Saturation& ends, double Q, const FluidConstants& fluid) noexcept {
    return partial(keys, mixture(ends, Q, fluid), fluid);
}

double second_two_phase(Partial inner, Partial outer, const Saturation& ends, double Q, const sbtl::Source& source) {
    const Fields<Dual> l = fields_of(ends.liquid, source.curvature(ends.liquid), ends.dT_dp_liquid);
    const Fields<Dual> v = fields_of(ends.vapour, source.curvature(ends.vapour), ends.dT_dp_vapour);
    const auto [bubble, dew] = line_slopes(ends, l, v, source);
    const Local<Dual> x = mixture(homogeneous(l), homogeneous(v), bubble, dew, Dual(Q, 0, 1));
    return differentiate(inner, outer, x, source.constants());
}

SplinedDensity splined_density(const Saturation& ends, const Curvature& liquid, double Q, double Q_end) noexcept {
    // The coordinates are (p, h).
    const Local<Dual> l = homogeneous(fields_of(ends.liquid, liquid, ends.dT_dp_liquid));
    const Fields<Dual> v = fields_of(ends.vapour, {}, ends.dT_dp_vapour);
    const Dual h(ends.liquid.h + Q * (ends.vapour.h - ends.liquid.h), 0, 1);
    const Dual width = Q_end * (v.h - l.h), t = over(h - l.h, width);
    const Dual volume = over(Dual(1), l.rho), growth = Q_end * (over(Dual(1), v.rho) - volume);
    const Dual rho_end = over(Dual(1), volume + growth), rise = rho_end - l.rho;
    const Dual start = width * jacobian_ratio(l.drho, l.dh, l.dp), end = -rho_end * rho_end * growth;
    const Dual rho = l.rho + t * (start + t * (3 * rise - 2 * start - end + t * (start + end - 2 * rise)));
    return {rho.value, rho.a, rho.b};
}

}  // namespace CoolProp::detail
