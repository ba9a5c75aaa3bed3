#pragma once

namespace CoolProp::detail {

/// What the configuration says of a HEOS source.
struct HelmholtzSettings {
    bool superancillaries = true;  ///< false finds each saturation state by iteration
    bool strict_limits = false;    ///< refuse all beyond the published range and 1.5 T_max
    /// Asked at each flash that the published range refuses: DONT_CHECK_PROPERTY_LIMITS. One function in a process.
    bool (*limits_lifted)() = nullptr;
};

}  // namespace CoolProp::detail
