#pragma once
#include "Tiles/Format/TableBuilder.h"

namespace CoolProp::sbtl::detail {

/// Builders that sample the source. The result does not depend on the number of threads.
/// @param threads  asked at each build
/// @param report   is given a line of text now and then while tiles are fitted, from any thread; it may be empty
BuilderFactory sampling_builder(std::function<int()> threads, std::function<void(const std::string&)> report = {});

}  // namespace CoolProp::sbtl::detail
