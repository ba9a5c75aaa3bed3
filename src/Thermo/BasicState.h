#pragma once

namespace CoolProp::sbtl::detail {

/// What every lookup in a table gives. SI mass units.
struct BasicState {
    double T, p, rho, h, s;
    double Q;  ///< -1 in a single phase
    double w;  ///< the speed of sound; NaN in the dome
};

}  // namespace CoolProp::sbtl::detail
