#pragma once
#include <memory>
#include <string>

#include "Cache/CacheFile.h"
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// A source, and the names under which its tables are kept: on disk in one folder, and in the process's memory.
class SourceCache {
  public:
    SourceCache(std::shared_ptr<const Source> source, CacheFolder folder);

    [[nodiscard]] const Source& source() const noexcept { return *source_; }
    [[nodiscard]] const CacheFolder& folder() const noexcept { return folder_; }

    /// Equal for two of these only if they may share tables in memory. Two objects of a user's source never do, since
    /// a table calls the object that it was opened with.
    [[nodiscard]] std::string memory_key() const;

    /// Named <Fluid>.<Source>.<part>.<hash><ending>. The hash starts with "sx", which no hexadecimal hash does. Its key
    /// holds the source's fingerprint and the code digest. The first call for a user's source probes it.
    /// @param settings  what else the contents depend on
    [[nodiscard]] CacheFile file(const std::string& part, const std::string& settings, const std::string& ending) const;

  private:
    struct UserSource;

    std::shared_ptr<const Source> source_;
    std::shared_ptr<const UserSource> user_;  ///< null for a BuiltInSource
    CacheFolder folder_;
};

}  // namespace CoolProp::sbtl::detail
