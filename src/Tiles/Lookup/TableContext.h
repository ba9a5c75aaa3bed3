#pragma once
#include <memory>

#include "Cache/SourceCache.h"
#include "Tiles/Format/TableBuilder.h"

namespace CoolProp::sbtl::detail {

/// What all tables of one fluid are made from, and where they are kept.
struct TableContext {
    SourceCache cache;
    std::shared_ptr<const Source> patch_source;  ///< a built-in one; null unless it is another
    TableOptions options;
    BuilderFactory builder;  ///< if empty, a table that is not in the cache is an UnableToLoadError

    [[nodiscard]] const Source& source() const noexcept { return cache.source(); }
    [[nodiscard]] bool tabulates(Group group) const noexcept {
        return (group != Group::transport && group != Group::surface_tension) ||
               options.transport != TableOptions::Transport::off;
    }

    [[nodiscard]] CacheFile file_of(Pair pair, Group group) const {
        // The saturation table's file has the name of (p, Q) alone.
        const bool plain = group == Group::state && !has_input(pair, Var::Q);
        const std::string part = name_of(pair) + (plain ? "" : std::string("-") + name_of(group));
        return cache.file(part, options.of_table(pair).canonical(), ".svd.bin.z");
    }
    [[nodiscard]] CacheFile patch_file_of(Pair pair) const {
        return cache.file("critpatch", name_of(pair) + options.of_table(pair).canonical(), ".bin");
    }
};

}  // namespace CoolProp::sbtl::detail
