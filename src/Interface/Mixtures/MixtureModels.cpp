#include "Interface/Mixtures/MixtureModels.h"

#include "CoolProp/Configuration.h"
#include "Interface/State/ReferenceStates.h"
#include "Sources/Helmholtz/Library/MixtureLibrary.h"
#include "Sources/Helmholtz/Transport/Mixtures/MixingRule.h"
#include "Support/Threads/Registry.h"

namespace CoolProp::detail {
namespace {

using helmholtz::mixtures::Definition;
using helmholtz::mixtures::MixtureModel;
using helmholtz::mixtures::MixtureSource;

/// Adds the bytes of each value to a key. An address serves as well as what it points to: the instance under that key
/// keeps the object alive, so no other can take its place.
template <class... Values>
void append(std::string& key, Values... values) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the address itself is meant
    (key.append(reinterpret_cast<const char*>(&values), sizeof(values)), ...);
}

std::shared_ptr<const MixtureModel> shared_model(const Definition& definition) {
    std::string key;
    append(key, definition.components.size(), definition.normalize_gas_constants, definition.gas_constant);
    // A component's source differs with the settings.
    for (const auto& one : definition.components) append(key, one.fluid.get(), one.h_shift, one.s_shift);
    for (const auto& one : definition.interactions)
        append(key, one.i, one.j, one.beta_T, one.gamma_T, one.beta_v, one.gamma_v, one.F, one.departure.get());
    return sbtl::detail::shared_instance<MixtureModel>(key, [&] {
        Definition whole = definition;
        whole.transport = transport::make_mixing_rule(definition.components);
        return helmholtz::mixtures::prepare(std::move(whole));
    });
}

}  // namespace

HelmholtzSettings configured_helmholtz_settings() {
    return {get_config_bool(ENABLE_SUPERANCILLARIES), get_config_bool(STRICT_PROPERTY_LIMITS),
            [] { return get_config_bool(DONT_CHECK_PROPERTY_LIMITS); }};
}

MixtureParts configured_mixture(const std::string& fluid, const std::vector<double>& mole_fractions) {
    const bool named = fluid.find('&') == std::string::npos;
    const PredefinedMixture given =
        named ? predefined_mixture(fluid) : PredefinedMixture{"", strsplit(fluid, '&'), mole_fractions};
    MixtureParts parts{mixture_definition(given.fluids, configured_helmholtz_settings()), given.mole_fractions,
                       given.name};
    parts.definition.normalize_gas_constants = get_config_bool(NORMALIZE_GAS_CONSTANTS);
    parts.definition.gas_constant = get_config_double(R_U_CODATA);
    for (auto& component : parts.definition.components) {
        const ReferenceOffset offset = reference_offset(component.fluid->constants());
        component.h_shift = offset.h;
        component.s_shift = offset.s;
    }
    return parts;
}

std::shared_ptr<const MixtureSource> shared_mixture(const MixtureParts& parts) {
    const auto model = shared_model(parts.definition);
    std::vector<std::string> names;
    for (const auto& component : parts.definition.components) names.push_back(component.fluid->constants().name);
    if (parts.mole_fractions.empty())
        return std::make_shared<const MixtureSource>(model, std::vector(names.size(), 1.0));
    check_mole_fractions(parts.mole_fractions, names);
    std::string key;
    append(key, model.get());
    for (const double fraction : parts.mole_fractions) append(key, fraction);
    return sbtl::detail::shared_instance<MixtureSource>(key + parts.name, [&] {
        return std::make_shared<const MixtureSource>(model, parts.mole_fractions, parts.name);
    });
}

}  // namespace CoolProp::detail
