// What must be known of a composition before it can be tabulated. It takes a survey of many flashes, so it is cached.
#pragma once
#include "Sources/Helmholtz/Mixtures/MixtureSource.h"
#include "Thermo/Glide/Glide.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// Pa. No table of a mixture reaches lower.
inline constexpr double lowest_tabulated_pressure = 1;

/// SI mass units.
struct Frame {
    /// The envelope's critical point. If it has none these are the reducing point, and serve only as scales.
    double T_critical, p_critical, rho_critical;
    sbtl::detail::DomeTop top;
    /// Above this temperature and below this pressure, the survey has found no second liquid and no third phase.
    double T_low, p_high;
    /// Between these pressures there is one bubble point and one dew point.
    double p_sat_min, p_sat_max;

    [[nodiscard]] std::vector<double> numbers() const;
    /// Nothing unless they could be those of a frame.
    static std::optional<Frame> from(const std::vector<double>& numbers);
};

Frame survey(const MixtureSource& mixture);

}  // namespace CoolProp::detail::helmholtz::mixtures
