// First partial derivatives. A solver asks for several of one state, so those of a single phase share one table of
// every variable's gradient in (T, rho), and each is then a ratio of two Jacobians.
#include "CoolProp/AbstractState.h"
#include "Interface/State/DerivativeKeys.h"
#include "Interface/State/DerivedProperties.h"
#include "Interface/State/SourceTally.h"
#include "Thermo/Dual.h"

namespace CoolProp {

using detail::Variable;
using sbtl::Gradient;

AbstractState::Slopes AbstractState::calc_slopes() {
    const sbtl::Point& x = point();
    return {x.cv, x.dp_dT, x.dp_drho, x.gradient(sbtl::Var::H).drho, x.gradient(sbtl::Var::U).drho};
}

double AbstractState::calc_fundamental_derivative() {
    const sbtl::Point x = source_point_of(Side::bulk);
    return detail::fundamental_derivative(x, asked_source().curvature(x));
}

void AbstractState::find_gradients() {
    static_assert(sizeof gradients_ == static_cast<int>(Variable::Q) * sizeof(Gradient));
    const SourceTally tally(*this);
    const Slopes x = from_backend() ? calc_slopes() : AbstractState::calc_slopes();
    const double v = 1 / core_.rho, per_T = 1 / core_.T, s = core_.s + offset_.s, v_dp_dT = v * x.dp_dT;
    const auto set = [this](Variable variable, double dT, double drho) {
        gradients_[static_cast<int>(variable)] = {dT, drho};
    };
    set(Variable::T, 1, 0);
    set(Variable::p, x.dp_dT, x.dp_drho);
    set(Variable::rho, 0, 1);
    set(Variable::h, x.cv + v_dp_dT, x.dh_drho);
    set(Variable::s, x.cv * per_T, -v * v_dp_dT);
    set(Variable::u, x.cv, x.du_drho);
    set(Variable::gibbs, v_dp_dT - s, v * x.dp_drho);
    set(Variable::helmholtz, -s, core_.p * v * v);
    set(Variable::tau, -fluid().T_reducing * per_T * per_T, 0);
    set(Variable::delta, 0, detail::over(1, fluid().rho_reducing));
    known_ |= has_gradients;
}

double AbstractState::cvmass() {
    if (state().Q >= 0) return output(iCvmass, side_of_state());
    if ((known_ & has_gradients) == 0) find_gradients();
    return finite(gradients_[static_cast<int>(Variable::u)].dT, iCvmass);
}

double AbstractState::first_partial_deriv(parameters of, parameters wrt, parameters constant) {
    const detail::KeyAsVariable &x = detail::as_variable(of), &y = detail::as_variable(wrt),
                                &z = detail::as_variable(constant);
    const auto has_gradient = [](const detail::KeyAsVariable& key) {
        return static_cast<unsigned>(key.index) < static_cast<unsigned>(Variable::Q);
    };
    if (has_gradient(x) && has_gradient(y) && has_gradient(z) && state().Q < 0) {
        if ((known_ & has_gradients) == 0) find_gradients();
        const Gradient &dx = gradients_[x.index], &dy = gradients_[y.index], &dz = gradients_[z.index];
        // Compared and not subtracted, since a fused multiply-add would leave a rounding error of two equal products.
        const double one = dy.dT * dz.drho, other = dy.drho * dz.dT;
        if (one != other) {
            const double value =
                (dx.dT * dz.drho - dx.drho * dz.dT) / (one - other) * molar_power(x.power) * molar_power(-y.power);
            if (std::isfinite(value)) return value;
        }
    }
    return general_first_partial(of, wrt, constant);
}

/// Also in the dome, and of cp, cv and w; and it says what is wrong.
double AbstractState::general_first_partial(parameters of, parameters wrt, parameters constant) {
    const auto [variables, factor] =
        detail::checked_partial({of, wrt, constant}, detail::DerivativeKind::first, molar_power(1));
    const bool curved = detail::needs_curvature(variables);
    const sbtl::Point x = curved ? source_point_of(side_of_state()) : point_of(side_of_state());
    const double value = first_partial(variables, detail::shifted(x, offset_),
                                       curved ? asked_source().curvature(x) : sbtl::Curvature{}, fluid());
    return detail::defined(value * factor, *this, {of, wrt, constant});
}

}  // namespace CoolProp
