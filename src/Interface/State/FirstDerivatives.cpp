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

static_assert(static_cast<int>(Variable::u) == static_cast<int>(sbtl::Var::U), "the two start in one order");

AbstractState::Slopes AbstractState::calc_slopes() {
    const sbtl::Point& x = point();
    return {x.cv, x.dp_dT, x.dp_drho, x.gradient(sbtl::Var::H).drho, x.gradient(sbtl::Var::U).drho};
}

double AbstractState::calc_fundamental_derivative() {
    const sbtl::Point x = source_point_of(Side::bulk);
    return detail::fundamental_derivative(x, asked_source().curvature(x));
}

bool AbstractState::find_gradients() {
    if (state().Q >= 0) return false;
    const SourceTally tally(*this);
    const Slopes x = from_backend() ? calc_slopes() : AbstractState::calc_slopes();
    const double v = 1 / core_.rho, v_dp_dT = v * x.dp_dT;
    const auto set = [this](sbtl::Var var, Gradient gradient) { gradients_[static_cast<int>(var)] = gradient; };
    set(sbtl::Var::P, {x.dp_dT, x.dp_drho});
    set(sbtl::Var::H, {x.cv + v_dp_dT, x.dh_drho});
    set(sbtl::Var::S, {x.cv / core_.T, -v * v_dp_dT});
    set(sbtl::Var::U, {x.cv, x.du_drho});
    known_ |= has_gradients;
    return true;
}

/// For any keys and in any phase; and it says what is wrong.
double AbstractState::general_first_partial(parameters of, parameters wrt, parameters constant) {
    const auto [variables, factor] =
        detail::checked_partial({of, wrt, constant}, detail::DerivativeKind::first, molar_power(1));
    const bool curved = detail::needs_curvature(variables);
    double value = 0;
    if (!curved && knows_gradients()) {
        const auto gradient = [this](Variable variable) -> Gradient {
            const double v = 1 / core_.rho, s = core_.s + offset_.s;
            const Gradient& dp = gradients_[static_cast<int>(sbtl::Var::P)];
            if (variable == Variable::gibbs) return {v * dp.dT - s, v * dp.drho};
            if (variable == Variable::helmholtz) return {-s, core_.p * v * v};
            if (variable == Variable::tau) return {-fluid().T_reducing / (core_.T * core_.T), 0};
            if (variable == Variable::delta) return {0, detail::over(1, fluid().rho_reducing)};
            return gradients_[static_cast<int>(variable)];
        };
        value = jacobian_ratio(gradient(variables.of), gradient(variables.wrt), gradient(variables.constant));
    } else {
        const sbtl::Point x = curved ? source_point_of(side_of_state()) : point_of(side_of_state());
        value = first_partial(variables, detail::shifted(x, offset_),
                              curved ? asked_source().curvature(x) : sbtl::Curvature{}, fluid());
    }
    return detail::defined(value * factor, *this, {of, wrt, constant});
}

}  // namespace CoolProp
