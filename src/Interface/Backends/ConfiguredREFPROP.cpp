#include "Interface/Backends/ConfiguredREFPROP.h"

#include "CoolProp/Configuration.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Sources/REFPROP/REFPROPSource.h"
#include "Support/System/Environment.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

refprop::Settings configured_settings() {
    refprop::Settings settings;
    settings.root = environment_variable("COOLPROP_REFPROP_ROOT").value_or("");
    if (settings.root.empty()) {
        settings.root = get_config_string(ALTERNATIVE_REFPROP_PATH);
        settings.library = get_config_string(ALTERNATIVE_REFPROP_LIBRARY_PATH);
    }
    // NIST's installer sets this one.
    if (settings.root.empty()) settings.root = environment_variable("RPPREFIX").value_or("");
    settings.mixture_file = get_config_string(ALTERNATIVE_REFPROP_HMX_BNC_PATH);
    settings.error_threshold = get_config_int(REFPROP_ERROR_THRESHOLD);
    settings.strict_limits = get_config_bool(STRICT_PROPERTY_LIMITS);
    return settings;
}

}  // namespace

std::shared_ptr<const sbtl::Source> refprop_source(const std::string& name) {
    for (const configuration_keys key : {REFPROP_USE_GERG, REFPROP_USE_PENGROBINSON}) {
        if (get_config_bool(key))
            throw NotImplementedError(text("{} is set, but only REFPROP's default equations are offered. Unset it.",
                                           config_key_to_string(key)));
    }
    const bool resolve = get_config_bool(REFPROP_RESOLVE_COOLPROP_ALIASES);
    return refprop::source_of(configured_settings(), {resolve ? refprop_name_of(name).value_or(name) : name, name});
}

std::string refprop_version() { return refprop::library_version(configured_settings()); }

}  // namespace CoolProp::detail
