#include "Tiles/Kernels/Kernel.h"

namespace CoolProp::sbtl::detail {
namespace {

/// On a logarithmic axis. It is e^200, well inside max_magnitude, and far below the logarithm of what is no number.
constexpr double max_logarithm = 200;
/// On a linear one, far enough below CubicRows::unused that no point lies above a curve that is not there.
constexpr double max_linear = 1e-10 * region::detail::CubicRows::unused;

}  // namespace

KernelAxis::KernelAxis(const region::AxisTransform& axis) noexcept
    : scale(axis.scale()),
      pivot(axis.pivot()),
      inverse_pivot(axis.inverse_pivot()),
      lowest_mantissa(bits_in(pivot * std::sqrt(0.5))),
      reach(scale == region::AxisScale::LINEAR ? max_linear : max_logarithm) {}

KernelRows::KernelRows(const region::detail::CubicRows& own) noexcept
    : low(own.low()),
      high(own.high()),
      bins_per_x(own.bins_per_x()),
      index(own.index()),
      rows(own.rows().data()),
      tags(own.tags().data()),
      width(own.width()) {}

KernelTable::KernelTable(const Layout& layout, const Atlas& atlas, const DomeRows& of_dome, ShearedBox left_out,
                         const TileSet& state) noexcept
    : pair(layout.pair),
      by_pressure(layout.primary == Var::P),
      x_axis(layout.x_axis),
      y_axis(layout.y_axis),
      curves(atlas.curves),
      dome_rows(of_dome.rows()),
      x_low(atlas.x_low.data()),
      xi_per_x(atlas.xi_per_x.data()),
      guard(atlas.guard),
      dome(&of_dome),
      patch(left_out),
      tiles{&state} {}

}  // namespace CoolProp::sbtl::detail
