#include "Interface/Backends/TableDirectory.h"

#include <cstdlib>

namespace CoolProp::detail {

std::string home_folder() {
    for (const char* variable : {"HOME", "USERPROFILE"}) {
        if (const char* home = std::getenv(variable); home != nullptr && *home != '\0') return home;
    }
    return {};
}

std::string table_directory(configuration_keys key, const char* standard) {
    std::string directory = get_config_string(key);
    if (!directory.empty()) return directory;
    directory = home_folder();
    return directory.empty() ? directory : directory.append("/.CoolProp/").append(standard);
}

}  // namespace CoolProp::detail
