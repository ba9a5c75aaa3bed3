// The library's sampler and limits, under the short name that the tests use.
#pragma once
#include "Interface/Check/Sweep.h"
#include "Support/Text/Text.h"

namespace sweep = CoolProp::detail::sweep;
