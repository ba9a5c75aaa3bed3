#include "Sources/Helmholtz/Mixtures/Model/MixtureModel.h"

#include <algorithm>

#include "Support/Hash.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Wilson's line passes through the vapour pressure at this share of the critical temperature, as it does by the
/// definition of the acentric factor, or at the triple point if that is hotter.
constexpr double acentric_temperature = 0.7;

Species species_of(const Component& component) {
    const Model& model = component.fluid->model();
    const FluidRecord& record = component.fluid->record();
    const sbtl::FluidConstants& c = component.fluid->constants();
    const Point& top = model.dome.top().vapour;
    const double T_low = std::max(acentric_temperature * top.T, model.dome.bottom().vapour.T);
    const double p_low = model.dome.value(DomeSide::vapour, Var::P, model.dome.x_of_T(DomeSide::vapour, T_low));
    return {&model.equation,
            c.molar_mass,
            c.R * c.molar_mass,
            c.T_reducing,
            c.molar_mass / c.rho_reducing,
            record.T_published_critical,
            std::log(record.T_published_critical),
            std::log(record.rho_published_critical / c.molar_mass),
            component.h_shift * c.molar_mass,
            component.s_shift * c.molar_mass,
            top.T,
            std::log(top.p),
            std::log(p_low / top.p) / (1 - top.T / T_low),
            &model};
}

void check_pairs(const Definition& definition) {
    const std::size_t n = definition.components.size();
    const auto name = [&](std::size_t i) { return definition.components[i].fluid->constants().name; };
    std::vector<int> count(n * n);
    for (const Interaction& pair : definition.interactions) {
        if (pair.i >= n || pair.j >= n || pair.i == pair.j)
            throw ValueError(text("A mixture of {} components has no pair ({}, {}).", n, pair.i, pair.j));
        ++count[std::min(pair.i, pair.j) * n + std::max(pair.i, pair.j)];
        for (const auto& [key, value] : {std::pair{"betaT", pair.beta_T},
                                         {"gammaT", pair.gamma_T},
                                         {"betaV", pair.beta_v},
                                         {"gammaV", pair.gamma_v}}) {
            if (!std::isfinite(value) || value <= 0) {
                throw ValueError(text("{} of {} and {} is {}. It must be positive and finite.", key, name(pair.i),
                                      name(pair.j), value));
            }
        }
        if (!std::isfinite(pair.F))
            throw ValueError(text("F of {} and {} is {}. It must be finite.", name(pair.i), name(pair.j), pair.F));
    }
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = i + 1; j < n; ++j) {
            if (count[i * n + j] == 1) continue;
            throw ValueError(text("{} and {} have {} sets of interaction parameters, and need one.", name(i), name(j),
                                  count[i * n + j]));
        }
    }
}

}  // namespace

std::uint64_t hash_numbers(std::initializer_list<double> numbers, std::uint64_t hash) noexcept {
    return hash_of({reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(double)}, hash);
}

double MixtureEquation::molar_mass(const Vector& x) const noexcept {
    double sum = 0;
    for (int i = 0; i < size(); ++i) sum += x[i] * species[i].molar_mass;
    return sum;
}

MixtureEquation MixtureEquation::subset(const std::vector<int>& kept) const {
    MixtureEquation part;
    part.first_critical_tau = first_critical_tau;
    std::vector<int> place(species.size(), -1);
    for (const int i : kept) {
        place[i] = part.size();
        part.species.push_back(species[i]);
    }
    const auto copy = [&](const auto& from, auto& to) {
        for (auto term : from) {
            term.i = place[term.i];
            term.j = place[term.j];
            if (term.i >= 0 && term.j >= 0) to.push_back(term);
        }
    };
    copy(temperature_terms, part.temperature_terms);
    copy(volume_terms, part.volume_terms);
    copy(departure_terms, part.departure_terms);
    std::vector<const Equation*>& used = part.departure_functions;
    for (DepartureTerm& term : part.departure_terms) {
        const Equation* function = departure_functions[term.function];
        term.function = static_cast<int>(std::find(used.begin(), used.end(), function) - used.begin());
        if (term.function == static_cast<int>(used.size())) used.push_back(function);
    }
    return part;
}

MixtureModel::MixtureModel(Definition definition) : definition_(std::move(definition)), fingerprint_(hash_of("")) {
    const std::size_t n = definition_.components.size();
    if (n == 0 || n > max_components)
        throw ValueError(text("A mixture of {} components was asked for. It may have 1 to {}.", n, max_components));
    const double R = definition_.normalize_gas_constants ? definition_.gas_constant : 1;
    if (!std::isfinite(R) || R <= 0)
        throw ValueError(text("The gas constant is {} J/(mol K). It must be positive and finite.", R));
    check_pairs(definition_);

    fingerprint_ = hash_numbers({R}, fingerprint_);
    for (const Component& component : definition_.components) {
        const sbtl::FluidConstants& fluid = component.fluid->constants();
        const Species& species = equation_.species.emplace_back(species_of(component));
        equation_.first_critical_tau = std::min(equation_.first_critical_tau, species.T_reducing / species.T_critical);
        name_ += (name_.empty() ? "" : "&") + fluid.name;
        fingerprint_ = hash_of(std::to_string(sbtl::detail::without_settings(fluid.fingerprint)), fingerprint_);
        fingerprint_ = hash_numbers({component.h_shift, component.s_shift}, fingerprint_);
    }
    std::vector<const DepartureFunction*> known;
    for (const Interaction& pair : definition_.interactions) add_interaction(pair, known);
}

/// Kunz and Wagner (2012), Eqs. (16) and (17).
void MixtureModel::add_interaction(const Interaction& pair, std::vector<const DepartureFunction*>& known) {
    const int i = static_cast<int>(pair.i), j = static_cast<int>(pair.j);
    const Species &first = equation_.species[i], &second = equation_.species[j];
    const double T = std::sqrt(first.T_reducing * second.T_reducing);
    const double v = std::pow(0.5 * (std::cbrt(first.v_reducing) + std::cbrt(second.v_reducing)), 3);
    equation_.temperature_terms.push_back({i, j, 2 * pair.beta_T * pair.gamma_T * T, pair.beta_T * pair.beta_T});
    equation_.volume_terms.push_back({i, j, 2 * pair.beta_v * pair.gamma_v * v, pair.beta_v * pair.beta_v});
    fingerprint_ =
        hash_numbers({1.0 * i, 1.0 * j, pair.beta_T, pair.gamma_T, pair.beta_v, pair.gamma_v, pair.F}, fingerprint_);
    if (pair.F == 0 || !pair.departure) return;

    const auto function = std::find(known.begin(), known.end(), pair.departure.get()) - known.begin();
    if (function == static_cast<std::ptrdiff_t>(known.size())) {
        if (known.size() == max_departure_functions)
            throw ValueError(text("A mixture may use at most {} departure functions.", max_departure_functions));
        known.push_back(pair.departure.get());
        equation_.departure_functions.push_back(
            &departure_functions_.emplace_back(Terms{{}, pair.departure->terms, {}}, 1, 1, 1));
    }
    equation_.departure_terms.push_back({i, j, static_cast<int>(function), pair.F});
    for (const RegularTerm& t : pair.departure->terms) {
        fingerprint_ =
            hash_numbers({t.n, t.d, t.t, t.g, t.l, t.eta, t.epsilon, t.gt, t.m, t.beta, t.gamma, t.b}, fingerprint_);
    }
}

}  // namespace CoolProp::detail::helmholtz::mixtures
