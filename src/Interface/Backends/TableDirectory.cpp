#include "Interface/Backends/TableDirectory.h"

#include "Support/System/Environment.h"

namespace CoolProp::detail {

std::string home_folder() {
    for (const char* variable : {"HOME", "USERPROFILE"}) {
        if (std::string home = environment_variable(variable).value_or(""); !home.empty()) return home;
    }
    return {};
}

sbtl::detail::CacheFolder table_folder(configuration_keys key, const char* standard) {
    constexpr const char* advice =
        "To keep them, set ALTERNATIVE_SVDTABLES_DIRECTORY and ALTERNATIVE_TABLES_DIRECTORY to a folder that can be "
        "written.";
    if (std::string chosen = get_config_string(key); !chosen.empty()) return {std::move(chosen), "", advice};
    std::string home = home_folder();
    return {home.empty() ? "" : home + "/.CoolProp/" + standard, std::move(home), advice};
}

}  // namespace CoolProp::detail
