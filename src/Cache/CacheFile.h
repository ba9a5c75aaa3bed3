// The disk cache. Any number of processes may share a folder, and any of them may be killed at any moment.
#pragma once
#include <functional>
#include <string>

#include "Cache/Record.h"
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

struct CacheFile {
    std::string directory;  ///< UTF-8; empty to work from memory
    std::string name;
    std::string key;  ///< everything that the contents depend on

    /// Named <Fluid>.<Source>.<part>.<hash><ending>. The hash starts with "sx", which no hexadecimal hash does.
    /// @param recipe  what the contents depend on besides the fluid and the part
    static CacheFile of(const std::string& directory, const FluidConstants& fluid, const std::string& part,
                        const std::string& recipe, const std::string& ending);

    /// Calls `adopt` with the file's record; if there is none, or `adopt` throws for it, with the one that `build`
    /// makes, which is then saved. Of several processes one builds and the others wait. A folder that cannot be
    /// written gives one warning.
    void load_or_build(const std::function<Record()>& build, const std::function<void(const Record&)>& adopt) const;
};

}  // namespace CoolProp::sbtl::detail
