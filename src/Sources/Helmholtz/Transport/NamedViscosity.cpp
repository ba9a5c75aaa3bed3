// Viscosity correlations with a form of their own. The papers work in uPa s.
#include <algorithm>

#include "Sources/Helmholtz/Transport/Correlations.h"

namespace CoolProp::detail::transport {
namespace {

constexpr double micro = 1e-6;

/// Tariq et al. (2014).
double cyclohexane_dilute(const Point& point, const Correlations& /*self*/) {
    return micro * 0.19592 * std::sqrt(point.T) * std::exp(-polynomial({-1.5093, 364.87, -39537.0}, 1 / point.T));
}

/// Laesecke and Muzny (2017).
double carbon_dioxide_dilute(const Point& point, const Correlations& /*self*/) {
    const double z = std::cbrt(point.T), root = std::sqrt(point.T);
    return 0.0010055 * root /
           (1749.354893188350 - 369.069300007128 * std::sqrt(z) + 5423856.34887691 * std::exp(-2.21283852168356 * z) +
            (73145.021531826 * z - 269503.247933569) * std::exp(-z) + 5.34368649509278 * root);
}

Contribution read_carbon_dioxide_dense(const Json& /*block*/, Correlations& self) {
    constexpr double T_triple = 216.592, rho_triple = 1178.53;
    const double M = self.constants.molar_mass;
    const double scale = square(std::cbrt(rho_triple)) * std::sqrt(T_triple * self.constants.R * M) /
                         (84446887.43579945 * std::pow(M, 1.0 / 6));
    return [scale](const Point& point) {
        const double t = point.T / T_triple, r = point.rho / rho_triple;
        return scale *
               (0.360603235428487 * t * r * r * r + (r * r + std::pow(r, 8.06282737481277)) / (t - 0.121550806591497));
    };
}

/// Muzny et al. (2013).
double hydrogen_dense(const Point& point, const Correlations& /*self*/) {
    const double t = point.T / 33.145, r2 = square(0.011 * point.rho);
    return micro * 6.43449673 * r2 *
           std::exp(0.0456334068 * t + 0.232797868 / t + 0.958326120 * r2 / (0.127941189 + t) +
                    0.363576595 * r2 * r2 * r2);
}

/// The unit of viscosity in hard-sphere theory, for a reduced temperature and density.
double hard_sphere_scale(double t, double r) noexcept { return micro * square(std::cbrt(r)) * std::sqrt(t); }

/// Avgeri et al. (2015).
double toluene_dense(const Point& point, const Correlations& /*self*/) {
    const double t = point.T / 591.75, r = point.rho / 291.987, r3 = r * r * r;
    return hard_sphere_scale(t, r) * (r * (19.919216 - 2.6557905 * r3) / t -
                                      135.904211 * r3 / (r * r - 7.9962719 - 11.014795 * t) - 10.113817 * r);
}

/// Avgeri et al. (2014).
double benzene_dense(const Point& point, const Correlations& /*self*/) {
    const double t = point.T / 562.02, r = point.rho / 304.792;
    return hard_sphere_scale(t, r) * r *
           (-9.98945 * r + 86.06260 / (2.74872 + 1.11130 * t - r) -
            (134.1330 + 352.473 * r) / (6.60989 + 88.4174 * r * r));
}

/// Michailidou et al. (2013).
double hexane_dense(const Point& point, const Correlations& /*self*/) {
    const double t = point.T / 507.82, r = point.rho / 233.182;
    return hard_sphere_scale(t, r) *
           (2.53402335 / t - 9.724061002 / (0.469437316 + t + 158.5571631 * r * r) +
            72.42916856 * (1 + r) / (10.60751253 + 8.628373915 * t + r * (r - 6.61346441 - 2.212724566 * t)));
}

/// Michailidou et al. (2014).
double heptane_dense(const Point& point, const Correlations& /*self*/) {
    const double t = point.T / 540.13, r = point.rho / 232;
    return hard_sphere_scale(t, r) * r *
           (polynomial({22.15, -15.0087, 3.71791}, r) +
            77.72818 / (9.73449 + 9.519 * t + r * (r - 6.34076 - 2.51909 * t)));
}

/// Arp et al. (1998). It jumps by 2 % at 100 K.
double helium(const Point& point, const Correlations& /*self*/) {
    constexpr double c[4][5] = {{-0.135311743, 1.00347841, 1.20654649, -0.149564551, 0.012520841},
                                {-47.5295259, 87.6799309, -42.0741589, 8.33128289, -0.589252385},
                                {547.309267, -904.870586, 431.404928, -81.4504854, 5.37008433},
                                {-1684.39324, 3331.08630, -1632.19172, 308.804413, -20.2936367}};
    const double T = point.T, x = std::log(std::min(T, 300.0));
    if (x <= 0) return not_a_number;
    double micropoise = std::exp(polynomial(c, point.rho / 1000, x) / x);
    point.trace.note(T > 300);
    if (point.trace.note(T > 100)) {
        micropoise += 196 * std::exp(0.71938 * std::log(T) + (12.451 - 295.67 / T) / T - 4.1249) -
                      std::exp(polynomial(c[0], x) / x);
    }
    return 1e-7 * micropoise;
}

/// Xiang et al. (2006): a blend of a virial series for the gas and Enskog's theory for the liquid.
double methanol(const Point& point, const Correlations& self) {
    constexpr double sigma = 0.3408e-9, dipole = 0.4575;
    constexpr double b[] = {-19.572881, 219.73999, -1015.3226, 2471.01251, -3375.1717, 2491.6597, -787.26086};
    constexpr double d[] = {-1.181909, 0.5031030, -0.6268461, 0.5169312, -0.2351349, 5.3980235e-2, -4.9069617e-3};
    constexpr double e[] = {4.018368,     -4.239180,     2.245110,     -0.5750698,   2.3021026e-2,
                            2.5696775e-2, -6.8372749e-3, 7.2707189e-4, -2.9255711e-5};
    const double t = point.T / 577.87, r = point.rho / 273, number = avogadro * point.rho / self.constants.molar_mass;

    const double polar =
        0.10225 * std::pow(t, -0.97346) + 0.10657 * std::exp(-0.34528 * t) - 0.44557 * std::exp(-2.58055 * t);
    const double omega =
        collision_integral(t) * (1 + square(dipole) / (1 + 0.95976e-3 * whole_power(dipole, 6)) * polar);

    const double n = number * whole_power(sigma, 3), s = 1 / std::sqrt(t), t3 = t * t * t;
    const double second = polynomial(b, std::sqrt(s)) + whole_power(s, 5) * (14.085455 - 0.34664158 / t3);
    const double gas = 1 + n * (second + 1.86222085e-3 * n * t3 * std::exp(9.990338 * s));

    const double diameter = 0.7193422e-9 * (polynomial(d, 512.6 / point.T) + r * polynomial(e, r));
    const double z = pi / 6 * number * whole_power(diameter, 3), g = (1 - z / 2) / whole_power(1 - z, 3);
    const double dense = 1 / g + 3.2 * z + 0.761 * g * square(4 * z);

    const double w = logistic(5 * (1 - r));
    return micro * 2.66957e-20 * std::sqrt(32.04216 * point.T) / (square(sigma) * omega) * (w * gas + (1 - w) * dense);
}

/// What the three xylenes share: the dilute gas, but for its factor K, and the term linear in density.
double thin_xylene(double K, double T, double rhomolar) noexcept {
    return micro * (K * std::sqrt(T) * std::exp(-polynomial({-1.4933, 473.2, -57033.0}, 1 / T)) +
                    polynomial({13.2814, -10862.4, 1664060.0}, 1 / T) * rhomolar / 1000);
}

/// Cao et al. (2016).
double ortho_xylene(const Point& point, const Correlations& self) {
    const double rho = point.rho / self.constants.molar_mass, t = point.T / 630.259, r = rho / 2684.5;
    const double q = std::pow(r, 0.1), fifth = std::pow(t, -0.2);
    const double J =
        whole_power(q * r, 3) * ((2.65651e-3 * whole_power(fifth, 4) - 2.05581e-3) * whole_power(r, 7) + 2.38762) +
        1.77616e-12 * whole_power(r, 25) * whole_power(fifth, 22) + (10.4497 * r - 18.2446 * t) * whole_power(q, 7) +
        15.9587 * whole_power(q, 4);
    return thin_xylene(0.22225, point.T, rho) + hard_sphere_scale(t, r) * J;
}

/// Cao et al. (2016).
double meta_xylene(const Point& point, const Correlations& self) {
    const double rho = point.rho / self.constants.molar_mass, t = point.T / 616.89, r = rho / 2665;
    const double q = std::pow(r, 0.1), tenth = std::pow(t, -0.1);
    const double J = (0.320971 * whole_power(tenth, 3) - 0.268950) * whole_power(r, 6) * whole_power(q, 8) -
                     0.0290018 * whole_power(q * r, 3) +
                     1.72866e-10 * whole_power(r, 22) * square(tenth) / (t * t * t) +
                     (14.7728 * r - 18.9852 * t) * whole_power(q, 6) + 17.1128 * whole_power(q, 4);
    return thin_xylene(0.22115, point.T, rho) + hard_sphere_scale(t, r) * J;
}

/// Balogun et al. (2015).
double para_xylene(const Point& point, const Correlations& self) {
    const double rho = point.rho / self.constants.molar_mass, t = point.T / 616.168, r = rho / 2693.92;
    const double r15 = r * std::sqrt(r), r11 = whole_power(r, 11);
    const double J = 122.919 * r15 + r * r * polynomial({-282.329, 279.348, -146.776, 28.361}, r) - 0.004585 * r11 +
                     (15.337 * r15 + r11 * (0.00002307 * whole_power(r, 4) - 0.0004382)) / std::sqrt(t);
    return thin_xylene(0.22005, point.T, rho) + hard_sphere_scale(1, r) * J;
}

}  // namespace

Contribution named_dilute_viscosity(const Json& block, Correlations& self) {
    return choose(block, "hardcoded", self,
                  {{"Ethane", fixed<ethane_dilute_viscosity>},
                   {"Cyclohexane", fixed<cyclohexane_dilute>},
                   {"CarbonDioxideLaeseckeJPCRD2017", fixed<carbon_dioxide_dilute>}});
}

Contribution named_dense_viscosity(const Json& block, Correlations& self) {
    return choose(block, "hardcoded", self,
                  {{"Hydrogen", fixed<hydrogen_dense>},
                   {"Toluene", fixed<toluene_dense>},
                   {"Benzene", fixed<benzene_dense>},
                   {"n-Hexane", fixed<hexane_dense>},
                   {"n-Heptane", fixed<heptane_dense>},
                   {"Ethane", fixed<ethane_dense_viscosity>},
                   {"CarbonDioxideLaeseckeJPCRD2017", read_carbon_dioxide_dense}});
}

Contribution named_viscosity(const Json& block, Correlations& self) {
    return choose(block, "hardcoded", self,
                  {{"Water", fixed<water_viscosity>},
                   {"HeavyWater", fixed<heavy_water_viscosity>},
                   {"Helium", fixed<helium>},
                   {"R23", fixed<r23_viscosity>},
                   {"Methanol", fixed<methanol>},
                   {"o-Xylene", fixed<ortho_xylene>},
                   {"m-Xylene", fixed<meta_xylene>},
                   {"p-Xylene", fixed<para_xylene>}});
}

}  // namespace CoolProp::detail::transport
