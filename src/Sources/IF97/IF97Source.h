#pragma once
#include <memory>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

/// Water by IAPWS R7-97(2012), with the industrial forms of R12-08 and R15-11 for transport and R1-76 for the surface
/// tension. A Point's branch is its region: 1, 2, 3 or 5, or 6 for metastable vapour. Web/reference/if97.md gives the
/// range and the rule at the borders.
std::shared_ptr<const sbtl::Source> if97_source();

}  // namespace CoolProp::detail
