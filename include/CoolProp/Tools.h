// All that CoolProp's clients expect to find in the global namespace.
#pragma once
#include <memory>

#include "CoolProp/StringTools.h"
#include "CoolProp/numerics/numerics.h"

using std::shared_ptr;  // NOLINT(misc-unused-using-decls): for clients
