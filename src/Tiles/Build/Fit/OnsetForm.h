#pragma once
#include "Tiles/Build/RegionSampler.h"

namespace CoolProp::sbtl::detail {

/// If a transport tile lies on or beside the Onset of the conductivity's critical enhancement, takes that out of its
/// nodes' conductivity and puts it into the two slots for it.
/// @param nodes  tile_nodes on each side
/// @return the onset's exponent, or 0 if the nodes are left as they were
double separate_onset(const Source& source, std::vector<RegionSampler::Node>& nodes);

}  // namespace CoolProp::sbtl::detail
