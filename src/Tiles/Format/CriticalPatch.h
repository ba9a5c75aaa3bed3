#pragma once
#include "Cache/Record.h"
#include "CoolProp/region/PatchCalibrator.h"
#include "CoolProp/region/Region.h"

namespace CoolProp::sbtl::detail {

/// A parallelogram in a table's (x, y): a box in (x, y - shear x). The default one is empty.
struct ShearedBox {
    /// The critical isobar's slope is u / (R Tc) per ln rho, or T / Tc = 1 in (h, s). The first is (T dp/dT - p) / (rho
    /// R T) at the critical point, or 1 to 2 for most fluids.
    static constexpr double max_shear = 10;

    region::Box box{1, -1, 1, -1};
    double shear = 0;

    [[nodiscard]] bool contains(double x, double y) const noexcept { return box.contains(x, y - shear * x); }
    [[nodiscard]] bool empty() const noexcept { return box.a_lo > box.a_hi; }
};

/// The box round the critical point in which a table gives way to a source.
struct CriticalPatch {
    region::PatchBox multipliers;
    ShearedBox image;  ///< the smallest that holds every state of `multipliers`

    [[nodiscard]] Record store() const;
    /// Throws unless the record is sound.
    static CriticalPatch from(const Record& record);

    /// `image` and the margin round it over which the table is blended in.
    [[nodiscard]] ShearedBox with_margin() const noexcept;
    /// The source's weight: 1 in the box, and 0 beyond its margin.
    [[nodiscard]] double weight(double x, double y) const noexcept;
};

}  // namespace CoolProp::sbtl::detail
