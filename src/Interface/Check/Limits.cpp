#include "Interface/Check/Limits.h"

#include <algorithm>

#include "Interface/State/DerivedProperties.h"
#include "Support/Text/Text.h"
#include "Thermo/Derivatives/Partials.h"
#include "Tiles/Format/Limits.h"

namespace CoolProp::detail::sweep {
namespace {

using sbtl::not_a_number;

constexpr double infinity = std::numeric_limits<double>::infinity();

namespace limits = sbtl::detail::limit;

/// Of Q, in units of R Tc / (h'' - h'). Derived from the lever rule, h = (1 - Q) h' + Q h'': if h, h' and h'' are each
/// within the enthalpy's limit, then the error of Q times (h'' - h') is within twice that limit.
constexpr double quality_limit = 2;

constexpr unsigned group_of(Property property) noexcept {
    if (property == fundamental_derivative) return curvature_group;
    return property < cp ? state_group : property < viscosity ? derivatives_group : transport_group;
}

}  // namespace

unsigned group_named(std::string_view name) {
    if (name == "state") return state_group;
    if (name == "derivatives") return derivatives_group;
    if (name == "transport") return transport_group;
    if (name == "curvature") return curvature_group;
    throw ValueError(text("There is no group \"{}\". Use state, derivatives, transport or curvature", name));
}

bool Scope::covers(Property property, const sbtl::FluidConstants& fluid) const noexcept {
    return (groups & group_of(property)) != 0 && (property != viscosity || fluid.has_viscosity) &&
           (property != conductivity || fluid.has_conductivity) &&
           (property != surface_tension || fluid.has_surface_tension);
}

Reference::Reference(const sbtl::Source& own, const sbtl::Source& tabulated, double tolerance)
    : source(tabulated),
      naming(own.constants()),
      tolerance(tolerance),
      glide(sbtl::detail::glide_of(tabulated, tolerance, probed)),
      tension_scale(naming.has_surface_tension ? limits::tension_scale(tabulated, glide) : not_a_number) {}

Truth::Truth(const Reference& reference, const State& state, double tension, unsigned groups)
    : reference_(reference),
      source_(reference.source),
      fluid_(source_.constants()),
      state_(state),
      tolerance_(reference.tolerance) {
    const sbtl::Source& source = source_;
    const sbtl::Point& x = state.point;
    values_.fill(not_a_number);
    values_[T] = x.T;
    values_[p] = x.p;
    values_[rho] = x.rho;
    values_[h] = x.h;
    values_[s] = x.s;
    values_[u] = x.u();
    values_[Q] = state.Q;
    values_[phase] = phase_of(x.T, x.p, x.rho, state.Q, reference.naming);
    const bool transport = (groups & transport_group) != 0;
    if (transport && state.two_phase()) values_[surface_tension] = tension;
    if (is_mixture(state.Q)) return;
    values_[w] = sbtl::detail::speed_sound_of(x);
    values_[cp] = sbtl::detail::cp_of(x);
    values_[cv] = x.cv;
    values_[dp_dT] = x.dp_dT;
    values_[dp_drho] = x.dp_drho;
    // These two are small differences, so p and its derivatives must come from one evaluation.
    const sbtl::Point again = (groups & derivatives_group) != 0 && x.rho < fluid_.rho_critical
                                  ? source.evaluate(x.branch, x.T, x.rho, x.p)
                                  : x;
    values_[dh_drho] = again.gradient(Var::H).drho;
    values_[du_drho] = again.gradient(Var::U).drho;
    if ((groups & curvature_group) != 0)
        values_[fundamental_derivative] = CoolProp::detail::fundamental_derivative(x, source.curvature(x));
    if (!transport) return;
    values_[viscosity] = source.viscosity(x);
    values_[conductivity] = source.conductivity(x);
}

/// Of any property but Q and the phase.
double Truth::limit(Property property) const {
    const sbtl::Point& x = state_.point;
    const double one_tolerance = tolerance_ * std::abs(values_[property]);
    const auto of_derivative = [&](double scale) {
        const double beside_zero = limits::beside_zero(fluid_, tolerance_, x.rho) * scale;
        return std::min(limits::derivative * tolerance_ * scale,
                        std::max(limits::small_derivative * one_tolerance, beside_zero));
    };
    switch (property) {
        case T:
        case rho:
            return one_tolerance;
        case p:
            return tolerance_ * std::fmax(x.p, limits::bulk_modulus_share * x.rho * values_[w] * values_[w]);
        case h:
        case u:
            return tolerance_ * fluid_.R * fluid_.T_critical;
        case s:
            return tolerance_ * fluid_.R;
        case w:
        case viscosity:
            return limits::of_w_and_viscosity(fluid_) * one_tolerance;
        case dp_dT:
            return of_derivative(limits::scale_of_dp_dT(fluid_, x));
        case dh_drho:
            return of_derivative(limits::scale_of_dh_drho(fluid_, x));
        case du_drho:
            return of_derivative(limits::scale_of_du_drho(fluid_, x));
        case fundamental_derivative:
            return limits::derivative * std::max(one_tolerance, tolerance_);
        case dp_drho:
            return limits::derivative * one_tolerance;
        case surface_tension:  // which ends at zero
            return limits::property * tolerance_ * reference_.tension_scale;
        default:
            return limits::property * one_tolerance;
    }
}

/// If only one of the two finds two phases, the error is the distance from its Q to the nearer edge of the dome.
double Truth::quality_error(double found_Q) const {
    const double own = state_.Q;
    if (found_Q == own) return 0;
    if (found_Q != -1 && !(found_Q >= 0 && found_Q <= 1)) return infinity;
    const double wet = std::max(own, found_Q);
    const double distance = own >= 0 && found_Q >= 0 ? std::abs(found_Q - own) : std::min(wet, 1 - wet);
    if (reference_.glide != nullptr) return distance / (limits::wet_quality * tolerance_);
    sbtl::Saturation ends = state_.saturation;
    if (!state_.two_phase()) {
        const double p_sat = std::clamp(state_.point.p, fluid_.p_sat_min, fluid_.p_sat_max);
        if (std::abs(p_sat - state_.point.p) > limit(p) || !source_.saturation_at_p(p_sat, ends)) return infinity;
    }
    return distance * std::abs(ends.vapour.h - ends.liquid.h) / (quality_limit * limit(h));
}

/// A phase is right if some state within the limits of the source's has it.
bool Truth::allows_phase(double found_phase, double found_Q) const {
    if ((found_phase == iphase_twophase) != (found_Q >= 0)) return false;
    if (found_phase == values_[phase]) return true;
    if (state_.two_phase() != (found_Q >= 0) && !(quality_error(found_Q) <= 1)) return false;
    if (found_Q >= 0) return true;
    // A single phase's name depends only on how T, p and rho compare with their critical values.
    const auto candidates = [this](Property property, double critical) {
        const double value = values_[property], reach = limit(property);
        return std::array{value - reach, std::clamp(critical, value - reach, value + reach), value + reach};
    };
    for (const double near_T : candidates(T, fluid_.T_critical))
        for (const double near_p : candidates(p, fluid_.p_critical))
            for (const double near_rho : candidates(rho, fluid_.rho_critical))
                if (found_phase == phase_of(near_T, near_p, near_rho, -1, reference_.naming)) return true;
    return false;
}

bool Truth::excuses(Property property, double found_Q) const noexcept {
    if (std::isnan(found_Q)) return false;
    if (property == surface_tension) return state_.two_phase() != (found_Q >= 0);
    return needs_one_phase(property) && is_mixture(state_.Q) && !is_mixture(found_Q);
}

double Truth::error(Property property, const Values& found) const {
    const double own = values_[property], value = found[property];
    if (std::isnan(own) || std::isnan(value)) return std::isnan(own) && std::isnan(value) ? not_a_number : infinity;
    if (property == phase) return allows_phase(value, found[Q]) ? 0 : infinity;
    if (property == Q) return quality_error(value);
    const double share = value == own ? 0 : std::abs(value - own) / limit(property);
    return std::isnan(share) ? infinity : share;
}

}  // namespace CoolProp::detail::sweep
