#include "Support/Simd.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <string>

#include "CoolProp/detail/Errors.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

[[noreturn]] void throw_unsupported(const std::string& name) {
    std::string offered;
    for (const SimdTarget target : supported_simd_targets()) offered += text(" {}", name_of(target));
    throw ValueError(text("This machine has no SIMD target \"{}\". Set SVDSBTL_SIMD to one of:{}.", name, offered));
}

SimdTarget first_choice() {
    const std::vector<SimdTarget> targets = supported_simd_targets();
    const char* wanted = std::getenv("SVDSBTL_SIMD");
    if (wanted == nullptr || *wanted == '\0') return targets.back();
    for (const SimdTarget target : targets) {
        if (std::string(wanted) == name_of(target)) return target;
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
#if defined(__aarch64__)
    targets.push_back(SimdTarget::neon);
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
