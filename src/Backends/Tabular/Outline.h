#pragma once
#include <cstring>
#include <vector>

#include "Backends/Tabular/Sheet.h"
#include "CoolProp/sbtl/SaturationTable.h"

namespace CoolProp::detail::grid {

/// Tells in constant time whether an interpolated (T, p) is surely a stable state within the source's range.
/// Sheets run on past the dome and the limits of the range, so this is what bounds them.
class Outline {
  public:
    /// The share of T that is kept clear of every line: five times the largest error that a cell may have.
    static constexpr double margin = 5e-4;

    explicit Outline(const sbtl::detail::SaturationTable& saturation);

    [[nodiscard]] bool holds(Side side, double T, double p) const noexcept {
        const std::uint64_t bin = bin_of(p) - first_bin_;
        return bin < bins_.size() && T > bins_[bin][side].low && T < bins_[bin][side].high;
    }

  private:
    struct Temperatures {
        float low, high;
    };

    /// The exponent and seven bits of the mantissa: a logarithm with 128 steps to an octave, at no cost.
    static constexpr int dropped_bits = 45;
    static std::uint64_t bin_of(double p) noexcept {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &p, sizeof bits);
        return bits >> dropped_bits;
    }
    static double start_of(std::uint64_t bin) noexcept;

    std::uint64_t first_bin_;
    std::vector<std::array<Temperatures, 2>> bins_;
};

}  // namespace CoolProp::detail::grid
