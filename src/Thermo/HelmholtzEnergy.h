#pragma once
#include "CoolProp/sbtl/State.h"

namespace CoolProp::sbtl::detail {

/// A reduced Helmholtz energy and its derivatives, each times its variables: `dt` is delta tau d2a/(ddelta dtau).
struct Alpha {
    double a = 0, d = 0, t = 0, dd = 0, dt = 0, tt = 0;
};

/// The relations of Span (2000), Multiparameter Equations of State, chapter 3.
/// @param sum  the ideal and the residual part together
inline Point point_from(const Alpha& sum, double R, double T, double rho, int branch = 0) noexcept {
    const double RT = R * T;
    Point point;
    point.T = T;
    point.rho = rho;
    point.p = rho * RT * sum.d;
    point.h = RT * (sum.t + sum.d);
    point.s = R * (sum.t - sum.a);
    point.cv = -R * sum.tt;
    point.dp_dT = rho * R * (sum.d - sum.dt);
    point.dp_drho = RT * (2 * sum.d + sum.dd);
    point.branch = branch;
    return point;
}

}  // namespace CoolProp::sbtl::detail
