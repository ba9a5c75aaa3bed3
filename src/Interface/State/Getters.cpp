// AbstractState's getters: each checks its arguments, gathers what the backend knows, and applies the shared algebra.
#include "CoolProp/AbstractState.h"
#include "CoolProp/Configuration.h"
#include "Interface/Backends/Factory.h"
#include "Interface/Keys.h"
#include "Interface/State/DerivativeKeys.h"
#include "Interface/State/DerivedProperties.h"
#include "Interface/State/SourceTally.h"
#include "Support/Text/Text.h"
#include "Thermo/Dual.h"

namespace CoolProp {

using detail::checked_partial;
using detail::defined;
using detail::DerivativeKind;
using detail::name_of;
using detail::Needs;
using detail::over;
using detail::shifted;
using detail::text;
using sbtl::Curvature;
using sbtl::not_a_number;
using sbtl::Point;
using sbtl::Saturation;

namespace {

/// Stands for an infinite dp/drho, in Pa m3/kg. A liquid's is about 1e6, and this one's square still does not overflow.
constexpr double incompressible = 1e30;

void check_component(std::size_t component) {
    if (component != 0) throw ValueError(text("There is no component {}: a pure fluid has only number 0", component));
}

}  // namespace

void AbstractState::require_model(parameters key) const {
    const sbtl::FluidConstants& f = fluid();
    const auto lack = [&](const char* model) {
        throw NotAvailableError(text("{}: {} has no {} model for this fluid", f.name, f.source, model));
    };
    if ((key == iviscosity || key == iPrandtl) && !f.has_viscosity) lack("viscosity");
    if ((key == iconductivity || key == iPrandtl) && !f.has_conductivity) lack("thermal conductivity");
    if (key == isurface_tension && !f.has_surface_tension) lack("surface tension");
    if (detail::needs_of(key) != Needs::helmholtz) return;
    // Any state would do, since a source lacks such an output at all of them.
    const Point gas{2 * f.T_critical, 0.1 * f.rho_critical};
    if (std::isnan(detail::formula(key, gas, {}, *source_, {})))
        throw NotAvailableError(text("{}: {} does not offer {}. Use HEOS", f.name, f.source, name_of(key)));
}

void AbstractState::throw_no_value(parameters key) const {
    require_model(key);
    fail(text("the model gives no valid {} at T = {} K, p = {} Pa", name_of(key), core_.T, core_.p));
}

void AbstractState::require_two_phase(const char* what) const {
    if (Q() < 0)
        fail(text("{} needs a two-phase state, but T = {} K, p = {} Pa is {}. Update with PQ_INPUTS or QT_INPUTS", what,
                  T(), p(), phase_lookup_string(phase())));
}

double AbstractState::keyed_output(parameters key) {
    switch (key) {
        case iT:
            return T();
        case iP:
            return p();
        case iQ:
            return Q();
        case iQmass:
            return Qmass();
        case iPhase:
            return phase();
        case iDmass:
            return rhomass();
        case iHmass:
            return hmass();
        case iSmass:
            return smass();
        case iUmass:
            return umass();
        case iDmolar:
            return rhomolar();
        case iHmolar:
            return hmolar();
        case iSmolar:
            return smolar();
        case iUmolar:
            return umolar();
        case iCpmass:
            return cpmass();
        case iCpmolar:
            return cpmolar();
        case iCvmass:
            return cvmass();
        case iCvmolar:
            return cvmolar();
        case ispeed_sound:
            return speed_sound();
        case ispeed_sound_equilibrium:
            return speed_sound_equilibrium();
        default:
            return is_trivial_parameter(key) ? trivial_keyed_output(key) : output(key, side_of_state());
    }
}

double AbstractState::saturated_output(parameters key, Side side) {
    if (is_trivial_parameter(key)) return trivial_keyed_output(key);
    require_two_phase("a saturated phase's output");
    return output(key, side);
}

double AbstractState::output(parameters key, Side side) {
    const detail::MassForm form = detail::mass_form(key);
    return finite(mass_output(form.key, side), form.key) * molar_power(form.power);
}

double AbstractState::mass_output(parameters key, Side side) {
    const bool bulk = side == Side::bulk;
    switch (key) {
        case iQ:
            return bulk ? Q() : side == Side::liquid ? 0 : 1;
        case iPhase:
            return phase();
        case iCpmass:
            return bulk ? cpmass() : detail::cp_of(point_of(side));
        case ispeed_sound:
            return bulk ? speed_sound() : detail::speed_sound_of(point_of(side));
        case ispeed_sound_equilibrium:  // of one phase alone
            return mass_output(ispeed_sound, side);
        case iviscosity:
        case iconductivity:
            return transport(key, side);
        case isurface_tension:
            return surface_tension();
        case iPrandtl:
            return mass_output(iCpmass, side) * transport(iviscosity, side) / transport(iconductivity, side);
        default:
            break;
    }
    const Needs needs = detail::needs_of(key);
    Point x{core_.T, core_.rho, core_.p, core_.h, core_.s};
    Curvature curvature;
    if (key == ifundamental_derivative_of_gas_dynamics && bulk && core_.Q < 0 && from_backend()) {
        const SourceTally tally(*this);
        return calc_fundamental_derivative();
    }
    if (needs == Needs::curvature) {
        if (bulk && key == ifundamental_derivative_of_gas_dynamics) speed_sound();  // throws inside the dome
        x = source_point_of(side);
        curvature = asked_source().curvature(x);
    } else if (needs == Needs::slopes || !bulk) {
        x = point_of(side);
        if (bulk) x.p = core_.p;
    }
    return detail::formula(key, shifted(x, offset_), curvature, *source_, offset_);
}

double AbstractState::cpmass() {
    const SourceTally tally(*this);
    return finite(state().Q < 0 && from_backend() ? calc_cp() : detail::cp_of(point_of(side_of_state())), iCpmass);
}

double AbstractState::speed_sound() {
    if (state().Q < 0 && from_backend()) return finite(calc_speed_sound(), ispeed_sound);
    if (Q() > 0 && Q() < 1)
        fail(
            text("at Q = {} the speed of sound depends on how the phases are spread. Use saturated_liquid_keyed_output "
                 "or saturated_vapor_keyed_output",
                 Q()));
    return finite(detail::speed_sound_of(point_of(side_of_state())), ispeed_sound);
}

double AbstractState::transport(parameters key, Side side) {
    const SourceTally tally(*this);
    const bool viscous = key == iviscosity;
    if (!(viscous ? fluid().has_viscosity : fluid().has_conductivity)) require_model(key);
    if (side != Side::bulk || core_.Q < 0) {
        if (from_backend()) return finite(viscous ? calc_viscosity(side) : calc_conductivity(side), key);
        return finite(viscous ? AbstractState::calc_viscosity(side) : AbstractState::calc_conductivity(side), key);
    }

    // Flow solvers need an answer inside the dome. An unstable state has no critical enhancement, which a fluid that is
    // all but incompressible has neither; where the correlation still fails, the lever rule stands in.
    Point x = source_point_of(side);
    if (!x.stable()) x.dp_drho = incompressible;
    const double value = viscous ? source_->viscosity(x) : source_->conductivity(x);
    if (std::isfinite(value)) return value;
    return (1 - core_.Q) * transport(key, Side::liquid) + core_.Q * transport(key, Side::vapour);
}

double AbstractState::surface_tension() {
    require_model(isurface_tension);
    require_two_phase("the surface tension");
    const SourceTally tally(*this);
    return finite(from_backend() ? calc_surface_tension() : AbstractState::calc_surface_tension(), isurface_tension);
}

double AbstractState::ideal(int tau_order, int delta_order) const {
    return finite(detail::ideal_alpha(tau_order, delta_order, T(), rhomass(), *source_, offset_), ialpha0);
}

double AbstractState::residual(int tau_order, int delta_order) const {
    return finite(source_->alpha(sbtl::Source::Part::residual, tau_order, delta_order, T(), rhomass()), ialphar);
}

double AbstractState::neff() const {
    const double tau = T_reducing() / T(), delta = rhomass() / rhomass_reducing();
    return finite(over(-3 * delta * (residual(0, 1) - tau * residual(1, 1)), tau * tau * residual(2, 0)), ialphar);
}

double AbstractState::fugacity_coefficient(std::size_t component) {
    check_component(component);
    const Side side = Q() < 0 ? Side::bulk : Side::vapour;
    const double reduced_gibbs = output(iGmolar_residual, side) / (gas_constant() * output(iT, side));
    return finite(over(std::exp(reduced_gibbs), output(iZ, side)), iGmolar_residual);
}

std::vector<double> AbstractState::fugacity_coefficients() {
    std::vector<double> coefficients(fluid_names().size());
    for (std::size_t k = 0; k < coefficients.size(); ++k) coefficients[k] = fugacity_coefficient(k);
    return coefficients;
}

double AbstractState::chemical_potential(std::size_t component) {
    check_component(component);
    return output(iGmolar, Q() < 0 ? Side::bulk : Side::vapour);
}

double AbstractState::second_partial_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                           parameters constant2) {
    const auto inner = checked_partial({of, wrt1, constant1}, DerivativeKind::second, molar_power(1));
    const auto outer = checked_partial({iT, wrt2, constant2}, DerivativeKind::second, molar_power(1));
    const Point x = source_point_of(side_of_state());
    const double value =
        second_partial(inner.variables, outer.variables, shifted(x, offset_), asked_source().curvature(x), fluid());
    return defined(value * inner.factor * outer.factor, *this, {of, wrt2, constant2});
}

Saturation AbstractState::tie_line() {
    require_two_phase("a derivative along saturation or in the dome");
    Saturation ends = saturation();
    // A pseudo-pure fluid's ends at one temperature differ in pressure, and so are no tie line.
    if (fluid().pseudo_pure && detail::decode(pair_).pair == sbtl::Pair::QT) {
        Saturation at_p;
        if (asked_source().saturation_at_p(p(), at_p)) ends = at_p;
    }
    return ends;
}

double AbstractState::first_saturation_deriv(parameters of, parameters wrt) {
    if (!detail::needs_curvature(of) || side_of_state() == Side::bulk) return first_two_phase_deriv(of, wrt, iQ);
    return first_partial_deriv(of, iT, iDmass) * first_saturation_deriv(iT, wrt) +
           first_partial_deriv(of, iDmass, iT) * first_saturation_deriv(iDmass, wrt);
}

double AbstractState::first_two_phase_deriv(parameters of, parameters wrt, parameters constant) {
    const auto [variables, factor] = checked_partial({of, wrt, constant}, DerivativeKind::two_phase, molar_power(1));
    const double value = first_two_phase(variables, shifted(tie_line(), offset_), Q(), fluid());
    return defined(value * factor, *this, {of, wrt, constant});
}

double AbstractState::first_equilibrium_deriv(parameters of, parameters wrt, parameters constant) {
    checked_partial({of, wrt, constant}, DerivativeKind::second, molar_power(1));  // the same keys in every phase
    return state().Q < 0 ? first_partial_deriv(of, wrt, constant) : first_two_phase_deriv(of, wrt, constant);
}

double AbstractState::speed_sound_equilibrium() {
    if (state().Q < 0) return speed_sound();
    const double square = first_two_phase_deriv(iP, iDmass, iSmass);
    if (square < 0)
        fail(text("the two phases at T = {} K, p = {} Pa are unstable, and have no speed of sound", T(), p()));
    return std::sqrt(square);
}

double AbstractState::second_two_phase_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                             parameters constant2) {
    const auto inner = checked_partial({of, wrt1, constant1}, DerivativeKind::two_phase, molar_power(1));
    const auto outer = checked_partial({iT, wrt2, constant2}, DerivativeKind::two_phase, molar_power(1));
    require_two_phase("a derivative along saturation or in the dome");
    Saturation ends;
    if (!asked_source().saturation_at_p(p(), ends)) ends = source_saturation();
    const double value = second_two_phase(inner.variables, outer.variables, shifted(ends, offset_), Q(), *source_);
    return defined(value * inner.factor * outer.factor, *this, {of, wrt2, constant2});
}

double AbstractState::first_two_phase_deriv_splined(parameters of, parameters wrt, parameters constant, double x_end) {
    const detail::MassForm top = detail::mass_form(of), bottom = detail::mass_form(wrt);
    const auto is = [&](parameters by, parameters at) {
        return top.key == iDmass && bottom.key == by && detail::mass_form(constant).key == at;
    };
    const bool itself = is(iDmass, iDmass), by_p = is(iP, iHmass);
    if (!itself && !by_p && !is(iHmass, iP))
        fail(text("the splined derivative takes (D, H, P), (D, P, H) or (D, D, D), not ({}, {}, {})", name_of(of),
                  name_of(wrt), name_of(constant)));
    if (!std::isgreater(x_end, 0.0) || x_end > 1) fail(text("x_end = {} is outside (0, 1]", x_end));
    require_two_phase("a derivative along saturation or in the dome");
    if (Q() > x_end) fail(text("Q = {} is beyond the spline's end, x_end = {}. Use first_two_phase_deriv", Q(), x_end));
    const detail::SplinedDensity spline = splined_density(x_end, by_p);
    const double value = itself ? spline.rho : (by_p ? spline.drho_dp : spline.drho_dh) * molar_power(-bottom.power);
    return defined(value * molar_power(top.power), *this, {of, wrt, constant});
}

detail::SplinedDensity AbstractState::splined_density(double Q_end, bool with_drho_dp) {
    const Saturation ends = tie_line();
    return detail::splined_density(ends, with_drho_dp ? asked_source().curvature(ends.liquid) : Curvature{}, Q(),
                                   Q_end);
}

double AbstractState::trivial_keyed_output(parameters key) const {
    if (!is_trivial_parameter(key))
        fail(text("{} is not a constant of the fluid. Call update, then keyed_output", name_of(key)));
    const sbtl::FluidConstants& f = fluid();
    const double value = [&] {
        switch (key) {
            case igas_constant:
                return f.R * f.molar_mass;
            case imolar_mass:
                return f.molar_mass;
            case iacentric_factor:
                return f.acentric;
            case irhomolar_reducing:
                return f.rho_reducing * molar_power(-1);
            case irhomolar_critical:
                return f.rho_critical * molar_power(-1);
            case iT_reducing:
                return f.T_reducing;
            case iT_critical:
                return f.T_critical;
            case irhomass_reducing:
                return f.rho_reducing;
            case irhomass_critical:
                return f.rho_critical;
            case iP_critical:
                return f.p_critical;
            case iP_reducing:
                return f.p_reducing;
            case iT_triple:
                return f.T_triple;
            case iP_triple:
            case iP_min:
                return f.p_triple;
            case iT_min:
                return f.T_min;
            case iT_max:
                return f.T_max;
            case iP_max:
                return f.p_max;
            default:
                return source_->number_constant(name_of(key));
        }
    }();
    if (std::isnan(value))
        throw NotAvailableError(text("{}: {} has no value of {} for this fluid", f.name, f.source, name_of(key)));
    return value;
}

double AbstractState::get_fluid_constant(std::size_t component, parameters key) const {
    check_component(component);
    return trivial_keyed_output(key);
}

std::string AbstractState::fluid_param_string(const std::string& key) const {
    if (key == "name") return name();
    if (key == "pure") return fluid().pseudo_pure ? "false" : "true";
    if (key == "aliases") {
        if (const auto aliases = source_->string_constant("aliases_bar"))
            return strjoin(strsplit(*aliases, '|'), get_config_string(LIST_STRING_DELIMITER));
    }
    if (auto value = source_->string_constant(key)) return *std::move(value);
    const detail::SourceEntry* built_in = detail::find_source(fluid().source);
    if (key == "JSON" && built_in != nullptr && built_in->fluid_json != nullptr) return built_in->fluid_json(name());
    if (key == "aliases_bar") return strjoin(strsplit(source_->string_constant("aliases").value_or(""), ','), "|");
    fail(
        text("{} has no string \"{}\" for this fluid. Every source has name, aliases and pure; HEOS also has CAS, "
             "formula and BibTeX-EOS",
             fluid().source, key));
}

double AbstractState::melting_line(int wanted, int given, double value) const {
    const auto range = source_->melting_range();
    if (!range) throw NotAvailableError(text("{}: {} has no melting line for this fluid", name(), fluid().source));
    if (wanted == iT_min) return range->T_min;
    if (wanted == iT_max) return range->T_max;
    if (wanted == iP_min) return range->p_min;
    if (wanted == iP_max) return range->p_max;
    const bool from_p = wanted == iT && given == iP;
    if (!from_p && !(wanted == iP && given == iT))
        fail("melting_line takes (iT, iP, p), (iP, iT, T), or one of iT_min, iT_max, iP_min and iP_max");
    const double found = !std::isfinite(value) ? not_a_number
                         : from_p              ? source_->melting_T(value)
                                               : source_->melting_p(value);
    if (std::isfinite(found)) return found;
    fail(text("{} = {} {} is not on the melting line, which runs from {} K and {} Pa to {} K and {} Pa",
              from_p ? "p" : "T", value, from_p ? "Pa" : "K", range->T_min, range->p_min, range->T_max, range->p_max));
}

double AbstractState::saturation_ancillary(parameters wanted, int Q, parameters given, double value) const {
    if (Q != 0 && Q != 1) fail(text("saturation_ancillary needs Q = 0 or 1, not {}", Q));
    double first = 0, second = 0;
    const input_pairs pair = generate_update_pair(iQ, Q, given, value, first, second);
    if (pair == INPUT_PAIR_INVALID) fail(text("{} and Q do not form an input pair", name_of(given)));
    const auto other = clone();
    other->update(pair, first, second);
    return other->keyed_output(wanted);
}

}  // namespace CoolProp
