#pragma once
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// A source whose code is part of this library, and so of code_digest, and whose fingerprint covers all of its data and
/// settings. The cache takes its word for that, and probes any other source.
class BuiltInSource : public Source {};

}  // namespace CoolProp::sbtl::detail
