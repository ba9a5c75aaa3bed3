// The pressures and temperatures over which a fluid is answered, and its melting line.
#pragma once
#include "Sources/Helmholtz/FluidRecord.h"
#include "Sources/Helmholtz/Saturation/Superancillary.h"

namespace CoolProp::detail::helmholtz {

/// How far the equation is taken. Each reach holds all of the one before it; Web/reference/heos.md has the table.
enum class Reach {
    published,    ///< from T_min or the melting line to 1.5 T_max, and up to p_max
    extended,     ///< what any pair of inputs may give
    supercooled,  ///< past the melting line and far below T_min: for an imposed phase, and for (rho, T)
    unchecked     ///< as far as the arithmetic goes: for DONT_CHECK_PROPERTY_LIMITS
};

/// Immutable.
class Range {
  public:
    /// A state this far, relatively, beyond a limit still counts as on it, so that a round trip at the limit works.
    /// Derived: inputs within the snap width are the same state, so a solved T or p is no better than that.
    static constexpr double slack = sbtl::saturation_snap;
    /// Pa. Derived: below this pressure the square of the volume would come near overflow.
    static constexpr double p_lowest = 1e-100;

    /// Throws ValueError if the melting line does not meet the dome.
    /// @param dome  the one that ends at T_min
    Range(const FluidRecord& record, const Superancillary& dome, Reach reach);

    [[nodiscard]] Reach reach() const noexcept { return reach_; }
    /// The coldest single phase at p, and at any pressure.
    [[nodiscard]] double T_coldest(double p) const;
    [[nodiscard]] double T_lowest() const noexcept { return T_lowest_; }
    [[nodiscard]] double T_hottest() const noexcept { return T_hottest_; }
    [[nodiscard]] double p_highest() const noexcept { return p_highest_; }
    /// How far down the dome should go, if the equation has an equilibrium that far.
    [[nodiscard]] double T_saturation() const noexcept { return T_saturation_; }
    /// Whether the range follows a melting line to well below T_min, as for water.
    [[nodiscard]] bool has_cold_liquid() const noexcept { return has_cold_liquid_; }
    /// The pressure above which the melting line could not be continued, and its temperature is held; if there is one.
    [[nodiscard]] std::optional<double> melting_line_end() const noexcept { return melting_line_end_; }

    /// These take finite arguments, and give the reason if they refuse.
    sbtl::Status check_p(double p, std::string* why) const;
    sbtl::Status check_T(double T, std::string* why) const;
    sbtl::Status check(double T, double p, std::string* why) const;
    [[nodiscard]] bool too_cold(double T, double p) const noexcept;

    /// The coldest lines between two pressures.
    [[nodiscard]] std::vector<sbtl::Border> cold_borders(double p_low, double p_high) const;

  private:
    /// A stretch of the cold limit before the margin is taken off, from the previous one's p_high to its own.
    struct ColdStretch {
        double p_high;
        double T_low, T_high;                ///< which are equal unless it is a melting line
        std::optional<MeltingPart> melting;  ///< held to [T_low, T_high]

        [[nodiscard]] double T_at(double p) const;
    };
    void add_isotherm(double T, double p_high);
    void add_melting_line(const FluidRecord& record, const Superancillary& dome);
    [[nodiscard]] double p_reached() const noexcept { return stretches_.empty() ? 0 : stretches_.back().p_high; }
    [[nodiscard]] const ColdStretch& stretch_at(double p) const noexcept;
    [[nodiscard]] const char* way_out() const noexcept;

    Reach reach_;
    double T_min_, T_lowest_, T_hottest_, p_highest_, T_saturation_;
    double margin_;  ///< K
    bool has_cold_liquid_ = false;
    std::optional<double> melting_line_end_;
    std::vector<ColdStretch> stretches_;
};

/// As Source's functions of the same names: NaN or nothing outside the parts as they are published.
double melting_T(const std::vector<MeltingPart>& parts, double p);
double melting_p(const std::vector<MeltingPart>& parts, double T) noexcept;
std::optional<sbtl::Source::MeltingRange> melting_range(const std::vector<MeltingPart>& parts) noexcept;

}  // namespace CoolProp::detail::helmholtz
