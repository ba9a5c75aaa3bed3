#pragma once
#include <functional>

#include "CoolProp/region/Region.h"
#include "CoolProp/sbtl/Record.h"
#include "CoolProp/sbtl/SaturationTable.h"

namespace CoolProp::sbtl::detail {

/// The box round the critical point in which a table gives way to a source.
struct CriticalPatch {
    region::PatchBox multipliers;
    region::Box box{};  ///< the smallest in the layout's sheared (x, y) that holds every state of `multipliers`

    /// The state slots that the table's surfaces give for a state; false if it has none there.
    using Surface = std::function<bool(const Point& state, Slots& slots)>;

    /// In the automatic mode without a `bbox`, calibrates the multipliers against `surface`.
    static Record build(const SaturationTable& saturation, const Layout& layout, const TableOptions& options,
                        const Surface& surface);
    static CriticalPatch from(const Record& record);

    /// `box` and the rim round it over which the table is blended in.
    [[nodiscard]] region::Box with_rim() const noexcept;
    /// The source's weight: 1 in the box, and 0 beyond its rim.
    [[nodiscard]] double weight(double x, double y) const noexcept;
};

}  // namespace CoolProp::sbtl::detail
