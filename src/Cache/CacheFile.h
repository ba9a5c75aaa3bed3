// One file of the disk cache, which is loaded if it can be, and else built and saved.
#pragma once
#include <functional>
#include <string>

#include "Cache/Record.h"

namespace CoolProp::sbtl::detail {

/// Where tables are kept, and how a warning speaks of that.
struct CacheFolder {
    std::string path;    ///< UTF-8; empty to work from memory
    std::string parent;  ///< if not empty, folders with the same parent share one warning that they cannot be written
    std::string advice;  ///< a sentence that tells how to choose another folder
};

struct BuiltRecord {
    BuiltRecord(Record built, std::string why_degraded = "")  // NOLINT(google-explicit-constructor)
        : record(std::move(built)), degraded(std::move(why_degraded)) {}

    Record record;
    /// If not empty, a warning that the table leaves more to the source than it should. It is then used, but never
    /// saved.
    std::string degraded;
};

struct CacheFile {
    CacheFolder folder;
    std::string name;
    std::string key;  ///< everything that the contents depend on

    /// In UTF-8; empty if there is no folder.
    [[nodiscard]] std::string path() const { return folder.path.empty() ? "" : folder.path + '/' + name; }

    [[nodiscard]] bool exists() const;
    /// How many files of the folder have this one's name but for its hash, which is all that follows ".sx".
    [[nodiscard]] std::size_t count_alike() const;

    /// Calls `adopt` with the file's record; if there is none, or `adopt` throws for it, with the one that `build`
    /// makes, which is then saved. Of several processes one builds and the others wait. There is one warning for a file
    /// that was refused, one for a degraded table, and one for a folder that cannot be written.
    void load_or_build(const std::function<BuiltRecord()>& build,
                       const std::function<void(const Record&)>& adopt) const;
};

}  // namespace CoolProp::sbtl::detail
