// One table: what its slots hold, and how it is built, checked and cached.
#pragma once
#include <functional>
#include <memory>
#include <string>

#include "Cache/SourceCache.h"
#include "CoolProp/detail/GridMethod.h"
#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

/// The tables, with the variable that is constant along a row, the one that varies, and the slots:
///
///     HP           ln p    h       T, ln rho, s, u
///     PT           ln T    ln p    h, ln rho, s, u
///     DU           rho     u       T, p / rho, s, h      ln rho in the light sheet
///     DT           rho     ln T    h, p / rho, s, u      likewise
///     derivatives  ln p    h       cv, (dp/dT)_rho / rho, (dp/drho)_T
///     transport    ln p    h       ln viscosity, ln conductivity
///
/// A source has no derivatives of the last two, so they are biquadratic for every method.
enum class Kind { HP, PT, DU, DT, derivatives, transport };
inline constexpr int kind_count = 6;

struct GridContext {
    sbtl::detail::SourceCache cache;
    GridMethod method;
    int nx, ny;  ///< nodes along h, u or T, and along p or rho
    /// Called before each table is built. It may throw to refuse that, and returns the number of threads to use.
    std::function<int()> before_build = [] { return 1; };
};

using GridTable = std::array<Sheet, 2>;

/// Loads the table, or builds and saves it. Warns if none of its cells meets the limits.
std::unique_ptr<GridTable> open_table(const GridContext& context, Kind kind);

/// As in a factory string.
const char* name_of(GridMethod method) noexcept;

}  // namespace CoolProp::detail::grid
