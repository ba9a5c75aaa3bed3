#pragma once
#include <cstring>
#include <vector>

#include "Grids/Sheet.h"
#include "Saturation/SaturationTable.h"

namespace CoolProp::detail::grid {

/// Tells in constant time whether an interpolated (T, p) is surely a stable state within the source's range.
/// Sheets run on past the dome and the limits of the range, so this is what bounds them.
class Outline {
  public:
    explicit Outline(const sbtl::detail::SaturationTable& saturation);

    [[nodiscard]] bool holds(SheetSide side, double T, double p) const noexcept {
        const std::uint64_t bin = bin_of(p) - first_bin_;
        return bin < bins_.size() && T > bins_[bin][side].low && T < bins_[bin][side].high;
    }

    /// Also tests the density. Inside the dome an equation may have a false stable loop, at any pressure. And beside
    /// the critical point a sheet runs round the top of the dome, into metastable states of the other phase.
    [[nodiscard]] bool holds(SheetSide side, double T, double p, double rho) const noexcept {
        if (!holds(side, T, p)) return false;
        const auto step = static_cast<std::size_t>(std::clamp(T * steps_per_kelvin_, 0.0, double{steps}));
        return (rho > densities_[step][side]) == (side == dense);
    }

  private:
    struct Temperatures {
        float low, high;
    };

    /// The exponent and seven bits of the mantissa: a logarithm with 128 steps to an octave, at no cost. Each bin takes
    /// its worse end, so wider ones would only send more states to the source.
    static constexpr int dropped_bits = 45;
    static std::uint64_t bin_of(double p) noexcept {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &p, sizeof bits);
        return bits >> dropped_bits;
    }
    static double start_of(std::uint64_t bin) noexcept;

    /// For equal steps of T up to the critical, the least density of a liquid and the greatest of a gas. Each step
    /// takes the values at its warm end, so fewer steps only weaken this second test.
    static constexpr int steps = 2048;
    std::array<std::array<double, 2>, steps + 1> densities_;
    double steps_per_kelvin_;

    std::uint64_t first_bin_;
    std::vector<std::array<Temperatures, 2>> bins_;
};

}  // namespace CoolProp::detail::grid
