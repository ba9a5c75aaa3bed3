// Which instruction set the vector kernels use. The choice is ours and not Highway's, whose own needs its shared
// library.
#pragma once
#include <vector>

namespace CoolProp::detail {

enum class SimdTarget { portable, neon, avx2, avx512 };

const char* name_of(SimdTarget target) noexcept;

/// The targets that this machine can run, the best last.
std::vector<SimdTarget> supported_simd_targets();

/// The best target, or the supported one that the environment variable SVDSBTL_SIMD names at the first call.
SimdTarget simd_target();

/// For tests and benchmarks. Throws ValueError if the machine lacks the target.
void set_simd_target(SimdTarget target);

}  // namespace CoolProp::detail
