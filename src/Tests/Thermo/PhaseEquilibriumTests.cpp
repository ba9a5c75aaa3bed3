// On van der Waals' equation in reduced units, whose critical point is 1 in T, rho and p.
#include "Catch.h"
#include "Thermo/PhaseEquilibrium.h"

using namespace CoolProp::sbtl;

namespace {

detail::HelmholtzEquation van_der_waals() {
    constexpr double R = 8.0 / 3, cv = 1.5 * R;
    const auto evaluate = [](double T, double rho) {
        const double free = 1 - rho / 3;
        Point point;
        point.T = T;
        point.rho = rho;
        point.p = rho * R * T / free - 3 * rho * rho;
        point.h = cv * T - 3 * rho + point.p / rho;
        point.s = cv * std::log(T) + R * std::log(free / rho);
        point.cv = cv;
        point.dp_dT = rho * R / free;
        point.dp_drho = R * T / (free * free) - 6 * rho;
        return point;
    };
    const auto curvature = [](double T, double rho) {
        Curvature second;
        second.d2p_drho2 = 2 * R * T / (3 * std::pow(1 - rho / 3, 3)) - 6;
        return second;
    };
    return {R, evaluate, curvature};
}

}  // namespace

TEST_CASE("The critical point is found from nearby, and is no answer if it is out of reach", "[sbtl]") {
    const Point critical = detail::find_critical_point(van_der_waals(), 0.95, 1.1).value_or(Point{});
    CHECK_THAT(critical.T, WithinRel(1.0, 1e-13));
    CHECK_THAT(critical.rho, WithinRel(1.0, 1e-13));
    // The spinodal is still rising at 1.4 times this density.
    CHECK(!detail::find_critical_point(van_der_waals(), 1, 0.6));
}

TEST_CASE("Tie lines match the closed parametric solution, at a given T or p", "[sbtl]") {
    const detail::HelmholtzEquation equation = van_der_waals();
    const detail::SaturationCurve curve(equation, equation.evaluate(1, 1), 1e-3, 0.8);
    REQUIRE(curve.x_reached() == 0.8);
    // The equal-area rule, solved in terms of half the entropy of vaporisation over R.
    const double y = GENERATE(0.1, 0.5, 2.0);
    const double f = (y * std::cosh(y) - std::sinh(y)) / (std::sinh(y) * std::cosh(y) - y);
    const double g = 1 + 2 * f * std::cosh(y) + f * f;
    const double T = 27 * f * (std::cosh(y) + f) / (4 * g * g), p = 27 * f * f * (1 - f * f) / (g * g);
    for (const auto& [given, value] : {std::pair{Var::T, T}, {Var::P, p}}) {
        const Saturation ends =
            detail::equilibrium_near(equation, given, value, curve.estimate(given, value)).value_or(Saturation{});
        CHECK_THAT(ends.vapour.T, WithinRel(T, 1e-11));
        CHECK_THAT(ends.vapour.p, WithinRel(p, 1e-11));
        CHECK_THAT(ends.liquid.rho, WithinRel(3 * f * (std::exp(y) + f) / g, 1e-9));
    }
}
