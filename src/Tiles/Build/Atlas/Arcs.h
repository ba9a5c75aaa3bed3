#pragma once
#include <vector>

#include "CoolProp/region/Region.h"
#include "Tiles/Build/Atlas/Edges.h"
#include "Tiles/Format/Layout.h"

namespace CoolProp::sbtl::detail {

/// A stretch of an edge along which x is monotone, as a curve y(x).
struct Arc {
    double x_low, x_high;
    region::Region::Curve curve;
};

struct Arcs {
    std::vector<Arc> arcs;
    /// Ascending: each x at which an arc ends, two arcs cross, or an edge runs along y.
    std::vector<double> breaks;
};

/// Two values of x this close are one break. Edges that meet at a corner reach it by different solvers, which agree to
/// saturation_snap at worst. From 1e-13 to 1e-7, it changed nothing for IF97 and R407C from (rho, u) and (h, s).
inline constexpr double break_resolution = 10 * saturation_snap;

Arcs arcs_of(const std::vector<Edge>& edges, const Layout& layout);

}  // namespace CoolProp::sbtl::detail
