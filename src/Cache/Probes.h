#pragma once
#include <cstdint>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// A hash of a source's constants, and of its answers at some 10,000 states all over its range. It tells two sources
/// apart whatever their fingerprints say, unless they differ only between the probes. Values are rounded to about 1e-8
/// first, so that one source seldom gets another hash on a processor that rounds otherwise, which would cost a build.
std::uint64_t hash_of_probes(const Source& source);

}  // namespace CoolProp::sbtl::detail
