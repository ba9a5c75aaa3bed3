#include "Tiles/Kernels/Kernel.h"

namespace CoolProp::sbtl::detail {
namespace {

/// On a logarithmic axis. It is e^200, well inside max_magnitude, and far below the logarithm of what is no number.
constexpr double max_logarithm = 200;
/// On a linear one, far enough below CubicRows::unused that no point lies above a curve that is not there.
constexpr double max_linear = 1e-10 * region::detail::CubicRows::unused;

KernelAxis kernel_axis(const region::AxisTransform& axis) noexcept {
    return {axis.scale(), axis.pivot(), axis.inverse_pivot(), bits_in(axis.pivot() * std::sqrt(0.5)),
            axis.scale() == region::AxisScale::LINEAR ? max_linear : max_logarithm};
}

}  // namespace

KernelRows::KernelRows(const region::detail::CubicRows& own) noexcept
    : low(own.low()),
      high(own.high()),
      bins_per_x(own.bins_per_x()),
      index(own.index()),
      rows(own.rows().data()),
      tags(own.tags().data()) {}

KernelAtlas::KernelAtlas(const Atlas& own) noexcept
    : low(own.curves.low()),
      high(own.curves.high()),
      bins_per_x(own.curves.bins_per_x()),
      guard(own.guard),
      narrow(own.wide_cells.empty()),
      cells(narrow ? reinterpret_cast<const char*>(own.narrow_cells.data())
                   : reinterpret_cast<const char*>(own.wide_cells.data())),
      cell_offsets(own.cell_offsets.data()),
      x_low(own.x_low.data()),
      xi_per_x(own.xi_per_x.data()) {}

KernelTable::KernelTable(const Layout& layout, const Atlas& regions, const DomeRows& of_dome, ShearedBox left_out,
                         const TileSet& state) noexcept
    : pair(layout.pair),
      x_axis(kernel_axis(layout.x_axis)),
      y_axis(kernel_axis(layout.y_axis)),
      atlas(regions),
      dome_rows(of_dome.rows()),
      dome(&of_dome),
      patch(left_out),
      glides(layout.glide != nullptr),
      kinds(regions.kinds.data()),
      tiles{&state} {}

}  // namespace CoolProp::sbtl::detail
