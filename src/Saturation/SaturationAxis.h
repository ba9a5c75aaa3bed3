// The coordinate x = ±sqrt|ln(p / pc)|, in which the saturated phases are smooth up to the critical point.
#pragma once
#include <cmath>

#include "CoolProp/region/AxisTransform.h"
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// For warp and unwarp alone, so its range is nominal.
inline region::AxisTransform warp_about(region::AxisScale scale, double pivot) {
    return {scale, pivot, 2 * pivot, pivot};
}

inline region::AxisTransform saturation_axis(const FluidConstants& fluid) {
    return warp_about(region::AxisScale::ROOT_LOG, fluid.p_critical);
}

/// x from ln(p / pc), and back.
inline double saturation_coordinate(double ln_p) noexcept { return std::copysign(std::sqrt(std::abs(ln_p)), ln_p); }
inline double ln_reduced_pressure(double x) noexcept { return x * std::abs(x); }

}  // namespace CoolProp::sbtl::detail
