#include "Sources/Helmholtz/Mixtures/Model/Feed.h"

#include <algorithm>

namespace CoolProp::detail::helmholtz::mixtures {

Feed::Feed(const MixtureModel& model, const std::vector<double>& fractions)
    : model_(model), equation_(&model.equation()) {
    const Definition& definition = model.definition();
    for (int i = 0; i < equation_->size(); ++i) {
        if (fractions[i] < min_present) continue;
        const sbtl::FluidConstants& fluid = definition.components[i].fluid->constants();
        places_[n] = i;
        z[n++] = fractions[i];
        R += fractions[i] * equation_->species[i].R;
        if (first_to_freeze == nullptr || fluid.T_triple > first_to_freeze->T_triple) first_to_freeze = &fluid;
        T_min += fractions[i] * fluid.T_min;
        T_max += fractions[i] * fluid.T_max;
        p_max += fractions[i] * fluid.p_max;
    }
    if (definition.normalize_gas_constants) R = definition.gas_constant;
    if (n < equation_->size()) equation_ = &subset_.emplace(equation_->subset({places_.begin(), places_.begin() + n}));
    const PhaseEquation phase = whole();
    molar_mass = equation_->molar_mass(z);
    T_reducing = phase.T_reducing;
    v_reducing = phase.v_reducing;
}

PhaseEquation Feed::whole() const noexcept {
    PhaseEquation phase(*equation_, R);
    phase.set_composition(z);
    return phase;
}

// These are choices, which Web/explanation/mixture-method.md states. They follow those of the pure fluids.
Limits Feed::limits() const {
    constexpr double p_lowest = 1e-30;
    const HelmholtzSettings& settings = model_.definition().settings;
    if (settings.limits_lifted != nullptr && settings.limits_lifted()) return {0.1 * T_min, 1e5, p_lowest, 1e3 * p_max};
    if (settings.strict_limits) return {T_min, 1.5 * T_max, p_lowest, p_max};
    return {0.8 * T_min, std::max(1.5 * T_max, 6000.0), p_lowest, 10 * p_max};
}

Vector Feed::select(const std::vector<double>& all) const noexcept {
    Vector x{};
    for (int i = 0; i < n; ++i) x[i] = all[places_[i]];
    return x;
}

void Feed::expand(const Vector& x, std::vector<double>& all) const {
    all.assign(model_.equation().species.size(), 0);
    for (int i = 0; i < n; ++i) all[places_[i]] = x[i];
}

}  // namespace CoolProp::detail::helmholtz::mixtures
