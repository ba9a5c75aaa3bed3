#pragma once
#include <functional>

#include "Cache/Record.h"
#include "CoolProp/region/Region.h"
#include "Saturation/SaturationTable.h"

namespace CoolProp::sbtl::detail {

/// A parallelogram in a table's (x, y): a box in (x, y - shear x).
struct ShearedBox {
    region::Box box{1, -1, 1, -1};
    double shear = 0;

    [[nodiscard]] bool contains(double x, double y) const noexcept { return box.contains(x, y - shear * x); }
};

/// The box round the critical point in which a table gives way to a source.
struct CriticalPatch {
    region::PatchBox multipliers;
    ShearedBox image;  ///< the smallest that holds every state of `multipliers`

    /// The state slots that the table's surfaces give for a state; false if it has none there.
    using Surface = std::function<bool(const Point& state, Slots& slots)>;

    /// In the automatic mode without a `bbox`, calibrates the multipliers against `surface`.
    static Record build(const SaturationTable& saturation, const Layout& layout, const TableOptions& options,
                        const Surface& surface);
    static CriticalPatch from(const Record& record);

    /// `image` and the rim round it over which the table is blended in.
    [[nodiscard]] ShearedBox with_rim() const noexcept;
    /// The source's weight: 1 in the box, and 0 beyond its rim.
    [[nodiscard]] double weight(double x, double y) const noexcept;
};

}  // namespace CoolProp::sbtl::detail
