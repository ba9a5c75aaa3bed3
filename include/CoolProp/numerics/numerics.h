// The numerical names that CoolProp puts in the global namespace, and that its clients use.
#pragma once
#include <cmath>
#include <limits>

using CoolPropDbl = double;

#ifndef _HUGE
#define _HUGE (std::numeric_limits<double>::infinity())
#endif

inline bool ValidNumber(double x) noexcept { return std::isfinite(x); }
