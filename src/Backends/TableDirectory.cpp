#include "CoolProp/Backends/TableDirectory.h"

#include <cstdlib>

namespace CoolProp::detail {

std::string table_directory(configuration_keys key, const char* standard) {
    std::string directory = get_config_string(key);
    for (const char* variable : {"HOME", "USERPROFILE"}) {
        const char* home = directory.empty() ? std::getenv(variable) : nullptr;
        if (home != nullptr && *home != '\0') directory.append(home).append("/.CoolProp/").append(standard);
    }
    return directory;
}

}  // namespace CoolProp::detail
