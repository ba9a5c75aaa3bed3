// Include this before any Highway header. A kernel is compiled for each target through hwy/foreach_target.h, and
// SVDSBTL_DISPATCH(name), used in the namespace that encloses HWY_NAMESPACE, gives the one to call.
#pragma once

// Each target costs compile time, and these gain little over their neighbours.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

// Highway's assertions call into its library, which we do not link.
#define HWY_IS_DEBUG_BUILD 0

// Every 64-bit ARM CPU has NEON, so there the kernels are compiled once, with the compiler's own target, and serve as
// both `portable` and `neon`. Highway's target would add the AES instructions, which we do not use, and with it GCC
// cannot compile a std::array of vectors.
#if defined(__aarch64__) || defined(_M_ARM64)
#define HWY_COMPILE_ONLY_STATIC
#include <hwy/detect_targets.h>
#undef HWY_HAVE_RUNTIME_DISPATCH
#define HWY_HAVE_RUNTIME_DISPATCH 0
#endif

#include "Support/Simd.h"

namespace CoolProp::detail {

/// A target that the compiler could not build is null, and the next best stands in for it.
template <class Kernel>
struct Kernels {
    Kernel portable, neon, avx2, avx512;

    [[nodiscard]] Kernel chosen() const {
        const SimdTarget target = simd_target();
        if (target == SimdTarget::avx512 && avx512 != nullptr) return avx512;
        if (target >= SimdTarget::avx2 && avx2 != nullptr) return avx2;
        return target == SimdTarget::neon && neon != nullptr ? neon : portable;
    }
};

}  // namespace CoolProp::detail

#define SVDSBTL_DISPATCH(name)                                                                           \
    (::CoolProp::detail::Kernels<decltype(&HWY_STATIC_DISPATCH(name))>{                                  \
        &HWY_STATIC_DISPATCH(name), HWY_CHOOSE_NEON(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)} \
         .chosen())
