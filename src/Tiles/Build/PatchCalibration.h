#pragma once
#include "Tiles/Format/Layout.h"
#include "Tiles/Format/Options.h"
#include "Tiles/Format/Surfaces/Surfaces.h"

namespace CoolProp::sbtl::detail {

/// The smallest box, inside the default one, outside which the state group's surfaces meet the patch's tolerance at
/// some 1,100 states. Accuracy does not depend on it, since a tile that misses the tolerance goes to the source anyway.
region::PatchBox calibrated_box(const Source& source, const Layout& layout, const TableOptions& options,
                                const Atlas& atlas, const Surfaces& state);

}  // namespace CoolProp::sbtl::detail
