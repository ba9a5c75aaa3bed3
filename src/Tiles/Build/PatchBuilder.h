#pragma once
#include "Saturation/SaturationTable.h"
#include "Tiles/Format/CriticalPatch.h"
#include "Tiles/Format/Layout.h"
#include "Tiles/Format/Options.h"
#include "Tiles/Format/Surfaces/Surfaces.h"

namespace CoolProp::sbtl::detail {

/// Maps the box in (T, p) that the options give, or else a calibrated one, to the table's coordinates.
CriticalPatch make_patch(const SaturationTable& saturation, const Layout& layout, const TableOptions& options,
                         const Atlas& atlas, const Surfaces& state);

}  // namespace CoolProp::sbtl::detail
