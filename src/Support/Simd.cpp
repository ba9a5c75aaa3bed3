#include "Support/Simd.h"

#include <algorithm>
#include <atomic>
#include <string>

#include "CoolProp/detail/Errors.h"
#include "Support/System/Environment.h"
#include "Support/Text/Text.h"

#if defined(_MSC_VER) && defined(_M_X64) && !defined(_M_ARM64EC)
#define SVDSBTL_MSVC_X64
#include <immintrin.h>
#include <intrin.h>
#endif

namespace CoolProp::detail {
namespace {

#ifdef SVDSBTL_MSVC_X64
/// What __builtin_cpu_supports does elsewhere. The CPU must have the instructions, and the system must save their
/// registers: Intel's Software Developer's Manual, volume 2, CPUID and XGETBV.
SimdTarget best_x86_target() {
    constexpr int eax = 0, ebx = 1, ecx = 2, extended_leaf = 7;
    constexpr unsigned fma = 1U << 12, osxsave = 1U << 27, avx = 1U << 28;  // leaf 1, ECX
    constexpr unsigned avx2 = 1U << 5, bmi2 = 1U << 8, avx512_f_dq_bw_vl = 1U << 16 | 1U << 17 | 1U << 30 | 1U << 31;
    constexpr unsigned ymm_saved = 0x06, zmm_saved = 0xe6;  // XCR0
    const auto cpuid = [](int leaf, int which) {
        int registers[4];
        __cpuidex(registers, leaf, 0);
        return static_cast<unsigned>(registers[which]);
    };
    const auto has = [](unsigned long long bits, unsigned wanted) { return (bits & wanted) == wanted; };
    if (cpuid(0, eax) < extended_leaf || !has(cpuid(1, ecx), fma | osxsave | avx)) return SimdTarget::portable;
    const unsigned features = cpuid(extended_leaf, ebx);
    const unsigned long long saved = _xgetbv(0);
    if (!has(features, avx2 | bmi2) || !has(saved, ymm_saved)) return SimdTarget::portable;
    return has(features, avx512_f_dq_bw_vl) && has(saved, zmm_saved) ? SimdTarget::avx512 : SimdTarget::avx2;
}
#endif

[[noreturn]] void throw_unsupported(const std::string& name) {
    std::string offered;
    for (const SimdTarget target : supported_simd_targets()) offered += text(" {}", name_of(target));
    throw ValueError(text("This machine has no SIMD target \"{}\". Set SVDSBTL_SIMD to one of:{}.", name, offered));
}

SimdTarget first_choice() {
    const std::vector<SimdTarget> targets = supported_simd_targets();
    const std::string wanted = environment_variable("SVDSBTL_SIMD").value_or("");
    if (wanted.empty()) return targets.back();
    for (const SimdTarget target : targets) {
        if (wanted == name_of(target)) return target;
    }
    throw_unsupported(wanted);
}

constexpr auto not_chosen = static_cast<SimdTarget>(-1);
std::atomic<SimdTarget> choice{not_chosen};

}  // namespace

const char* name_of(SimdTarget target) noexcept {
    constexpr const char* names[] = {"portable", "neon", "avx2", "avx512"};
    return names[static_cast<int>(target)];
}

std::vector<SimdTarget> supported_simd_targets() {
    std::vector<SimdTarget> targets{SimdTarget::portable};
#if defined(__aarch64__) || defined(_M_ARM64)
    targets.push_back(SimdTarget::neon);
#elif defined(SVDSBTL_MSVC_X64)
    const SimdTarget best = best_x86_target();
    if (best >= SimdTarget::avx2) targets.push_back(SimdTarget::avx2);
    if (best == SimdTarget::avx512) targets.push_back(SimdTarget::avx512);
#elif defined(__x86_64__) && defined(__GNUC__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")) {
        targets.push_back(SimdTarget::avx2);
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
            targets.push_back(SimdTarget::avx512);
        }
    }
#endif
    return targets;
}

SimdTarget simd_target() {
    SimdTarget chosen = choice.load(std::memory_order_relaxed);
    if (chosen != not_chosen) return chosen;
    const SimdTarget first = first_choice();
    return choice.compare_exchange_strong(chosen, first) ? first : chosen;
}

void set_simd_target(SimdTarget target) {
    const std::vector<SimdTarget> targets = supported_simd_targets();
    if (std::find(targets.begin(), targets.end(), target) == targets.end()) throw_unsupported(name_of(target));
    choice.store(target, std::memory_order_relaxed);
}

}  // namespace CoolProp::detail
