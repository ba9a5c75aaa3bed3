#pragma once
#include <optional>
#include <vector>

#include "Saturation/SaturationTable.h"
#include "Tiles/Format/Options.h"

namespace CoolProp::sbtl::detail {

/// The pressures between which the dome is tabulated; `low` >= `high` if it is not.
struct DomeRange {
    double low, high;
    DomeRange(const SaturationTable& saturation, const TableRange& range);
};

/// Every such line, whatever the input pair: the limits of the range, the source's borders and the dome's outline.
/// Some may lie outside the range. They refer to `saturation`, which must outlive them.
std::vector<Edge> edges_of(const SaturationTable& saturation, const TableRange& range);

/// The critical isochore above the dome, which is no discontinuity. But in (p, T) every property falls off a cliff
/// along it, which takes far fewer tiles as a region's edge than lying across one.
std::optional<Edge> critical_isochore(const SaturationTable& saturation, const TableRange& range);

}  // namespace CoolProp::sbtl::detail
