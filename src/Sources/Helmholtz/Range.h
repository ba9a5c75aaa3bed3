// The pressures and temperatures over which a fluid is answered, and its melting line.
#pragma once
#include "Sources/Helmholtz/FluidRecord.h"
#include "Sources/Helmholtz/Saturation/Superancillary.h"

namespace CoolProp::detail::helmholtz {

/// Immutable.
class Range {
  public:
    /// A state this far, relatively, beyond a limit still counts as on it, so that a round trip at the limit works.
    static constexpr double slack = 1e-10;
    /// Below this pressure the square of the volume would overflow.
    static constexpr double p_lowest = 1e-100;

    Range(const FluidRecord& record, const Superancillary& dome);

    /// The higher of T_min and the melting temperature.
    [[nodiscard]] double T_coldest(double p) const;
    /// The equation is extrapolated to 1.5 T_max.
    [[nodiscard]] double T_hottest() const noexcept { return 1.5 * T_max_; }

    /// Both take a finite argument, and give the reason if they refuse.
    sbtl::Status check_p(double p, std::string* why) const;
    sbtl::Status check_T(double T, std::string* why) const;
    sbtl::Status check(double T, double p, std::string* why) const;

    [[nodiscard]] std::vector<sbtl::Border> borders() const;
    [[nodiscard]] double melting_T(double p) const;
    [[nodiscard]] double melting_p(double T) const noexcept;
    [[nodiscard]] std::optional<sbtl::Source::MeltingRange> melting_range() const noexcept;

  private:
    /// A stretch of the coldest line, from the previous one's p_high to its own.
    struct Stretch {
        double p_high, T_high;
        std::optional<MeltingPart> melting;
    };
    [[nodiscard]] const Stretch& stretch_at(double p) const noexcept;
    [[nodiscard]] bool solid(double T, double p) const noexcept;

    double T_min_, T_max_, p_max_;
    std::vector<MeltingPart> parts_;
    std::vector<Stretch> stretches_;
};

}  // namespace CoolProp::detail::helmholtz
