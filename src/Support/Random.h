#pragma once
#include <cmath>
#include <cstdint>

namespace CoolProp::detail {

/// SplitMix64 (Steele, Lea and Flood 2014). Unlike <random>'s distributions, it gives one sequence on every platform.
class Random {
  public:
    explicit Random(std::uint64_t seed) noexcept : state_(seed) {}

    std::uint64_t bits() noexcept {
        std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
        z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
        return z ^ (z >> 31);
    }
    double uniform(double low = 0, double high = 1) noexcept {
        return low + (high - low) * (static_cast<double>(bits() >> 11) * 0x1p-53);
    }
    double log_uniform(double low, double high) noexcept { return low * std::pow(high / low, uniform()); }

  private:
    std::uint64_t state_;
};

}  // namespace CoolProp::detail
