#pragma once
#include "Tiles/Format/TableBuilder.h"

namespace CoolProp::sbtl::detail {

/// Builders that sample the source. The result does not depend on the number of threads.
/// @param threads  asked at each build
BuilderFactory sampling_builder(std::function<int()> threads);

}  // namespace CoolProp::sbtl::detail
