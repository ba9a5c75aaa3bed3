#pragma once
#include <functional>

#include "CoolProp/sbtl/State.h"

namespace CoolProp::sbtl::detail {

/// A smooth line of states, across which a table must not interpolate.
struct Edge {
    double t_low, t_high;
    bool along_pressure;  ///< t is the pressure's coordinate on the tables' axis
    std::function<bool(double t, Point& point)> at;
};

/// A rectangle of pressures in Pa and temperatures in K.
struct Bounds {
    double p_low, p_high, T_low, T_high;
};

}  // namespace CoolProp::sbtl::detail
