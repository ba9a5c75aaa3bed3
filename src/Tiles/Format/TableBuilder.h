// All that lookups know of the code that builds tables. Tiles/Build has the one implementation; a program that only
// reads a filled cache need not link it.
#pragma once
#include <functional>
#include <memory>

#include "Cache/CacheFile.h"
#include "Saturation/SaturationTable.h"
#include "Tiles/Format/Layout.h"
#include "Tiles/Format/Options.h"
#include "Tiles/Format/Surfaces/Surfaces.h"

namespace CoolProp::sbtl::detail {

/// Makes the records of one pair's table. Safe from any thread.
class TableBuilder {
  public:
    virtual ~TableBuilder() = default;

    /// The atlas and the state group.
    [[nodiscard]] virtual BuiltRecord build_state() const = 0;
    /// Another group, on an atlas that may have been built by another process.
    [[nodiscard]] virtual BuiltRecord build_group(Group group, const Atlas& atlas) const = 0;
    [[nodiscard]] virtual BuiltRecord build_patch(const Atlas& atlas, const Surfaces& state) const = 0;
};

/// The arguments outlive the builder.
using BuilderFactory =
    std::function<std::unique_ptr<TableBuilder>(const SaturationTable&, const Layout&, const TableOptions&)>;

}  // namespace CoolProp::sbtl::detail
