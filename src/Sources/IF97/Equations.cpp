#include "Sources/IF97/Equations.h"

#include <algorithm>
#include <array>

#include "Sources/IF97/Coefficients.h"
#include "Thermo/HelmholtzEnergy.h"

namespace CoolProp::detail::if97 {
namespace {

// Newton's method for region 3's density, in delta = rho/rho_critical.

/// Derived: the next step would be at most 10 step^2/slope, so below this value of step^2/slope it is under an ulp.
constexpr double converged_step_squared = 1e-17;
/// Derived: a bracket this narrow spans a few doubles. Bisection alone reaches it in 52 steps, so the budget is spare.
constexpr double min_bracket = 1e-15;
constexpr int max_density_steps = 100;

/// Turns derivatives multiplied by x and y into derivatives multiplied by a x and b y.
[[gnu::always_inline]] inline Sums rescaled(const Sums& s, double a, double b) noexcept {
    return {s.f,          a * s.x,           b * s.y,           a * a * s.xx,      a * b * s.xy,
            b * b * s.yy, a * a * a * s.xxx, a * a * b * s.xxy, a * b * b * s.xyy, b * b * b * s.yyy};
}

/// Adds factor ln(x).
[[gnu::always_inline]] inline void add_logarithm(Sums& sums, double factor, double x) noexcept {
    sums.f += factor * std::log(x);
    sums.x += factor;
    sums.xx -= factor;
    sums.xxx += 2 * factor;
}

/// g/(R T) = ln(pi) + sum n0 tau^J0 + sum n pi^I (tau - shift)^J
template <const auto& Ideal, const auto& Residual, int Order>
Sums gas_sums(double pi, double tau, double shift) noexcept {
    Sums sums = rescaled(series<Residual, Order>(pi, tau - shift), 1, tau / (tau - shift));
    const Sums ideal = series<Ideal, Order>(1, tau);
    sums.f += ideal.f;
    sums.y += ideal.y;
    sums.yy += ideal.yy;
    sums.yyy += ideal.yyy;
    add_logarithm(sums, 1, pi);
    return sums;
}

constexpr double region1_p_star = 16.53e6;

/// What each derivative in p is multiplied by. A liquid's pressure will not do, since it may pass through zero.
double pressure_scale(int region, double p) noexcept { return region == 1 ? region1_p_star : p; }

/// g/(R T), with x the pressure and y the inverse temperature.
template <int Order>
Sums gibbs_sums(int region, double T, double p) noexcept {
    if (region == 2 || region == metastable_vapour) {
        // The residual part's variable is zero at 1080 K, outside the region but within reach of a Newton step.
        const double tau = 540 / T == 0.5 ? std::nextafter(0.5, 1.0) : 540 / T;
        return region == 2 ? gas_sums<region2_ideal_terms, region2_terms, Order>(p / 1e6, tau, 0.5)
                           : gas_sums<metastable_ideal_terms, metastable_terms, Order>(p / 1e6, tau, 0.5);
    }
    if (region == 5) return gas_sums<region5_ideal_terms, region5_terms, Order>(p / 1e6, 1000 / T, 0);
    // g/(R T) = sum n (7.1 - pi)^I (tau - 1.222)^J
    const double tau = 1386 / T, x = 7.1 - p / region1_p_star, y = tau - 1.222;
    return rescaled(series<region1_terms, Order>(x, y), -1 / x, tau / y);
}

/// f/(R T) = n_log ln(delta) + sum n delta^I tau^J, with x the density and y the inverse temperature.
template <int Order>
Sums helmholtz_sums(double T, double rho) noexcept {
    const double delta = rho / rho_critical;
    Sums sums = series<region3_terms, Order>(delta, T_critical / T);
    add_logarithm(sums, region3_log, delta);
    return sums;
}

/// p/(rho R T) along an isotherm of region 3, in rising powers of delta. The last term has the highest.
using IsothermPolynomial = std::array<double, region3_terms[std::size(region3_terms) - 1].I + 1>;

template <std::size_t... K>
IsothermPolynomial isotherm(double tau, std::index_sequence<K...> /*terms*/) noexcept {
    IsothermPolynomial c{region3_log};
    (accumulate<region3_terms[K].I>(c[region3_terms[K].I], region3_terms[K].n * power<region3_terms[K].J>(tau)), ...);
    return c;
}

/// Eq. (29b).
double theta_of(double T) noexcept { return T + region4[9] / (T - region4[10]); }

/// Eq. (29) is a quadratic in both theta and beta = (p/MPa)^(1/4). These are its coefficients in one, given the other.
struct Quadratic {
    double a, b, c;
    [[nodiscard]] double root_of_discriminant() const noexcept { return std::sqrt(b * b - 4 * a * c); }
};

Quadratic in_beta(double theta) noexcept {
    const auto& n = region4;
    return {(theta + n[1]) * theta + n[2], (n[3] * theta + n[4]) * theta + n[5], (n[6] * theta + n[7]) * theta + n[8]};
}

Quadratic in_theta(double beta) noexcept {
    const auto& n = region4;
    return {(beta + n[3]) * beta + n[6], (n[1] * beta + n[4]) * beta + n[7], (n[2] * beta + n[5]) * beta + n[8]};
}

double beta_of(double p) noexcept { return std::sqrt(std::sqrt(p / 1e6)); }

}  // namespace

Point gibbs_point(int region, double T, double p) noexcept {
    const Sums g = gibbs_sums<2>(region, T, p);
    const double scale = pressure_scale(region, p), RT = R * T, expansion = g.x - g.xy, stiffness = -1 / g.xx;
    Point point;
    point.T = T;
    point.rho = scale / (RT * g.x);
    point.p = p;
    point.h = RT * g.y;
    point.s = R * (g.y - g.f);
    point.cv = -R * (g.yy + expansion * expansion * stiffness);
    point.dp_dT = scale / T * expansion * stiffness;
    point.dp_drho = RT * g.x * g.x * stiffness;
    point.branch = region;
    return point;
}

Point region3_point(double T, double rho) noexcept {
    const Sums f = helmholtz_sums<2>(T, rho);
    return sbtl::detail::point_from({f.f, f.x, f.y, f.xx, f.xy, f.yy}, R, T, rho, 3);
}

sbtl::Curvature curvature_at(const Point& point) noexcept {
    const double T = point.T, rho = point.rho;
    if (point.branch == 3) {
        const Sums f = helmholtz_sums<3>(T, rho);
        return {rho * R * f.xyy / T, R * (2 * f.x + f.xx - 2 * f.xy - f.xxy),
                R * T * (2 * f.x + 4 * f.xx + f.xxx) / rho, R * (2 * f.yy + f.yyy) / T};
    }
    // v(T, p) is inverted to p(T, v) in units that make T, R and the pressure scale 1.
    const Sums g = gibbs_sums<3>(point.branch, T, point.p);
    const double scale = pressure_scale(point.branch, point.p);
    const double v = g.x, v_T = g.x - g.xy, v_p = g.xx, v_TT = g.xyy, v_Tp = g.xx - g.xxy, v_pp = g.xxx;
    const double p_v = 1 / v_p, p_T = -v_T * p_v;
    const double p_vv = -v_pp * p_v * p_v * p_v, p_Tv = -(v_Tp + v_pp * p_T) * p_v * p_v;
    const double p_TT = -(v_TT + (2 * v_Tp + v_pp * p_T) * p_T) * p_v;
    const double cv_T = 2 * g.yy + g.yyy - (2 * v_TT + v_T + v_Tp * p_T) * p_T - v_T * p_TT;
    return {scale * p_TT / (T * T), -R * v * v * p_Tv, R * T * v * v * (v * p_vv + 2 * p_v) / rho, R * cv_T / T};
}

double region3_density(double T, double p, bool dense) noexcept {
    const IsothermPolynomial c = isotherm(T_critical / T, std::make_index_sequence<std::size(region3_terms)>());
    const double wanted = p / (rho_critical * R * T);
    double low = region3_rho_min / rho_critical, high = region3_rho_max(T) / rho_critical;
    // From an end of the bracket, Newton's method closes in on the outermost root without passing it.
    double delta = dense ? high : low;
    for (int count = 0; count < max_density_steps; ++count) {
        double Z = 0, dZ = 0;
        for (std::size_t k = c.size(); k-- > 0;) {
            dZ = dZ * delta + Z;
            Z = Z * delta + c[k];
        }
        const double excess = delta * Z - wanted, slope = Z + delta * dZ;
        (excess < 0 ? low : high) = delta;
        const double step = slope > 0 ? -excess / slope : high;  // which leaves the bracket, and so bisects
        if (step * step < converged_step_squared * slope) return rho_critical * (delta + step);
        if (high - low < min_bracket) break;
        delta = delta + step > low && delta + step < high ? delta + step : 0.5 * (low + high);
    }
    return rho_critical * delta;
}

double saturation_p(double T) noexcept {
    // Eq. (30).
    const Quadratic q = in_beta(theta_of(T));
    return 1e6 * power<4>(2 * q.c / (q.root_of_discriminant() - q.b));
}

double saturation_T(double p) noexcept {
    // Eq. (31). Of the two forms of this root, take the one without cancellation.
    const Quadratic q = in_theta(beta_of(p));
    const double root = q.root_of_discriminant();
    const double theta = q.b > 0 ? -2 * q.c / (q.b + root) : (root - q.b) / (2 * q.a);
    const double short_of_pole = region4[10] - theta;
    return theta + 2 * region4[9] / (short_of_pole + std::sqrt(short_of_pole * short_of_pole - 4 * region4[9]));
}

double saturation_dT_dp(double T, double p) noexcept {
    const double theta = theta_of(T), beta = beta_of(p);
    const Quadratic by_beta = in_beta(theta), by_theta = in_theta(beta);
    const double dtheta_dbeta = -(2 * by_beta.a * beta + by_beta.b) / (2 * by_theta.a * theta + by_theta.b);
    return dtheta_dbeta * beta / (4 * p * (1 - region4[9] / power<2>(T - region4[10])));
}

double p_saturation_min() noexcept { return saturation_p(T_min); }
double p_joint() noexcept { return saturation_p(T_border13); }

double border23_T(double p) noexcept { return border23[1] + std::sqrt((p / 1e6 - border23[2]) / border23[0]); }
double border23_p(double T) noexcept { return 1e6 * (border23[2] + border23[0] * power<2>(T - border23[1])); }

}  // namespace CoolProp::detail::if97
