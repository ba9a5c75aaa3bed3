#pragma once
#include "Tiles/Format/Layout.h"
#include "Tiles/Lookup/Lookup.h"

namespace CoolProp::sbtl::detail {

/// Another source than the table's own, which answers in the critical patch, in the table's reference state.
class PatchSource {
  public:
    /// Throws ValueError if the two have no gas state in common by which to compare their reference states.
    PatchSource(const Source& tables_source, const Source& own);

    /// Solves the lookup's inputs. False if this source refuses them.
    bool solve(const Layout& layout, Lookup& lookup) const;

  private:
    const Source& source_;
    double h_shift_ = 0, s_shift_ = 0;  ///< from its reference state to the table's
};

}  // namespace CoolProp::sbtl::detail
