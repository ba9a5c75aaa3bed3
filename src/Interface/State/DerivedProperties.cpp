#include "Interface/State/DerivedProperties.h"

#include "Thermo/Derivatives/Partials.h"
#include "Thermo/Dual.h"

namespace CoolProp::detail {
namespace {

using sbtl::not_a_number;
using Part = sbtl::Source::Part;

/// A virial coefficient is a limit at zero density, extrapolated linearly from this reduced density and twice it. That
/// leaves an error of about delta^2, while cancellation in the second derivative leaves epsilon / delta, some 1e-9.
/// A much smaller or larger value costs accuracy.
constexpr double virial_delta = 1e-7;
/// The same for B, whose first derivative has no such cancellation. It needs the smaller value: with 1e-7, methanol's
/// very large higher coefficients put B 3e-5 off at 247 K.
constexpr double second_virial_delta = 1e-14;

/// The relations of Span (2000), Multiparameter Equations of State, chapter 3.
double helmholtz_formula(parameters key, double T, double rho, const sbtl::Source& source, ReferenceOffset offset) {
    const sbtl::FluidConstants& fluid = source.constants();
    const double R = fluid.R, M = fluid.molar_mass, tau = fluid.T_reducing / T, delta = over(rho, fluid.rho_reducing);
    const auto ideal = [&](int i, int j) { return ideal_alpha(i, j, T, rho, source, offset); };
    const auto residual = [&](int i, int j) { return source.alpha(Part::residual, i, j, T, rho); };
    // Per mole.
    const auto virial = [&](int i, int j) {
        const auto at = [&](double small) { return source.alpha(Part::residual, i, j, T, small * fluid.rho_reducing); };
        const double step = j == 1 ? second_virial_delta : virial_delta;
        return (2 * at(step) - at(2 * step)) * std::pow(M / fluid.rho_reducing, j);
    };
    switch (key) {
        case iCp0mass:
            return R * (1 - tau * tau * ideal(2, 0));
        case iHmass_idealgas:
            return R * T * (1 + tau * ideal(1, 0));
        case iUmass_idealgas:
            return R * T * tau * ideal(1, 0);
        case iSmass_idealgas:
            return R * (tau * ideal(1, 0) - ideal(0, 0));
        case iHmolar_residual:
            return M * R * T * (tau * residual(1, 0) + delta * residual(0, 1));
        case iSmolar_residual:
            return M * R * (tau * residual(1, 0) - residual(0, 0));
        case iGmolar_residual:
            return M * R * T * (residual(0, 0) + delta * residual(0, 1));
        case ialphar:
            return residual(0, 0);
        case idalphar_dtau_constdelta:
            return residual(1, 0);
        case idalphar_ddelta_consttau:
            return residual(0, 1);
        case ialpha0:
            return ideal(0, 0);
        case idalpha0_dtau_constdelta:
            return ideal(1, 0);
        case idalpha0_ddelta_consttau:
            return ideal(0, 1);
        case id2alpha0_ddelta2_consttau:
            return ideal(0, 2);
        case id3alpha0_ddelta3_consttau:
            return ideal(0, 3);
        case iBvirial:
            return virial(0, 1);
        case iCvirial:
            return virial(0, 2);
        case idBvirial_dT:
            return -tau / T * virial(1, 1);
        case idCvirial_dT:
            return -tau / T * virial(1, 2);
        default:
            return not_a_number;
    }
}

double w_squared_of(const sbtl::Point& x) { return x.cv == 0 ? not_a_number : x.w_squared(); }

}  // namespace

Needs needs_of(parameters key) noexcept {
    switch (key) {
        case iT:
        case iP:
        case iDmass:
        case iHmass:
        case iSmass:
        case iUmass:
        case iGmass:
        case iHelmholtzmass:
        case iTau:
        case iDelta:
        case iZ:
            return Needs::core;
        case iCp0mass:
        case iHmass_idealgas:
        case iUmass_idealgas:
        case iSmass_idealgas:
        case iHmolar_residual:
        case iSmolar_residual:
        case iGmolar_residual:
            return Needs::helmholtz;
        case iCvmass:
        case iisothermal_compressibility:
        case iisobaric_expansion_coefficient:
        case iisentropic_expansion_coefficient:
            return Needs::slopes;
        case ifundamental_derivative_of_gas_dynamics:
        case iPIP:
            return Needs::curvature;
        default:
            return key >= ialphar && key <= idCvirial_dT ? Needs::helmholtz : Needs::nothing;
    }
}

double formula(parameters key, const sbtl::Point& point, const sbtl::Curvature& curvature, const sbtl::Source& source,
               ReferenceOffset offset) {
    const sbtl::FluidConstants& fluid = source.constants();
    const sbtl::Point& x = point;
    switch (key) {
        case iT:
            return x.T;
        case iP:
            return x.p;
        case iDmass:
            return x.rho;
        case iHmass:
            return x.h;
        case iSmass:
            return x.s;
        case iUmass:
            return x.u();
        case iGmass:
            return x.h - x.T * x.s;
        case iHelmholtzmass:
            return x.u() - x.T * x.s;
        case iTau:
            return fluid.T_reducing / x.T;
        case iDelta:
            return over(x.rho, fluid.rho_reducing);
        case iZ:
            return x.p / (x.rho * fluid.R * x.T);
        case iCvmass:
            return x.cv;
        case iisothermal_compressibility:
            return over(1, x.rho * x.dp_drho);
        case iisobaric_expansion_coefficient:
            return over(x.dp_dT, x.rho * x.dp_drho);
        case iisentropic_expansion_coefficient:
            return over(x.rho * w_squared_of(x), x.p);
        case ifundamental_derivative_of_gas_dynamics:
            return 1 + over(x.rho, speed_sound_of(x)) *
                           first_partial({Variable::w, Variable::rho, Variable::s}, x, curvature, fluid);
        case iPIP:  // Venkatarathnam and Oellrich (2011)
            return 2 - x.rho * (over(curvature.d2p_dTdrho, x.dp_dT) - over(curvature.d2p_drho2, x.dp_drho));
        default:
            return helmholtz_formula(key, x.T, x.rho, source, offset);
    }
}

double ideal_alpha(int tau_order, int delta_order, double T, double rho, const sbtl::Source& source,
                   ReferenceOffset offset) {
    const sbtl::FluidConstants& fluid = source.constants();
    const double alpha = source.alpha(Part::ideal, tau_order, delta_order, T, rho);
    if (delta_order > 0 || tau_order > 1) return alpha;
    return alpha + (tau_order == 0 ? offset.h / T - offset.s : over(offset.h, fluid.T_reducing)) / fluid.R;
}

phases phase_of(double T, double p, double rho, double Q, const sbtl::FluidConstants& fluid) noexcept {
    if (Q >= 0) return iphase_twophase;
    // A mixture's source leaves its critical point NaN, and no state of a mixture is called supercritical.
    if (std::isnan(fluid.T_critical)) return rho > fluid.rho_reducing ? iphase_liquid : iphase_gas;
    if (T == fluid.T_critical && (p == fluid.p_critical || rho == fluid.rho_critical)) return iphase_critical_point;
    if (p > fluid.p_critical) return T > fluid.T_critical ? iphase_supercritical : iphase_supercritical_liquid;
    if (T >= fluid.T_critical) return iphase_supercritical_gas;
    return rho > fluid.rho_critical ? iphase_liquid : iphase_gas;
}

}  // namespace CoolProp::detail
