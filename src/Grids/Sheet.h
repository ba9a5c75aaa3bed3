// The nodes of one phase on a regular grid. A table is two sheets, the dense and the light, so no cell crosses the
// dome.
#pragma once
#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "Cache/Record.h"
#include "CoolProp/region/AxisTransform.h"
#include "Grids/Thresholds.h"
#include "Support/AlignedVector.h"
#include "Thermo/BasicState.h"
#include "Thermo/Newton.h"

namespace CoolProp::detail::grid {

using sbtl::Pair;
using sbtl::Point;
using sbtl::Var;
using sbtl::detail::BasicState;

/// A node holds four tabulated quantities, its slots. GridTable.h lists those of each table.
inline constexpr int slot_count = 4;
using Slots = std::array<double, slot_count>;

namespace slot {
/// Of a table of states: T or else h; ln rho or else p / rho; s; and u or else h.
enum : int { thermal, volumetric, entropy, energy };
/// Of the table of derivatives. The transport table's are numbered as sbtl::Transport is.
enum : int { cv, dp_dT_per_rho, dp_drho };
}  // namespace slot

/// Where the slots' values and derivatives start in a node, as far as its method stores them. x counts the columns,
/// along a row, and y counts the rows.
namespace term {
inline constexpr int z = 0, z_x = slot_count, z_y = 2 * slot_count, z_xy = 3 * slot_count, z_xx = 4 * slot_count,
                     z_yy = 5 * slot_count;
}

/// Small enough that no product of a few such numbers overflows. False for NaN.
inline bool moderate(double value) noexcept { return std::isless(std::abs(value), max_magnitude); }

/// Indexes the two sheets, which the critical density parts.
enum SheetSide { dense, light };
inline SheetSide side_of(double rho, const sbtl::FluidConstants& fluid) noexcept {
    return rho > fluid.rho_critical ? dense : light;
}

/// Nodes at equal steps of a variable or of its logarithm. Node i has the coordinate i.
struct Axis {
    Var var;
    bool logarithmic;
    int count;
    double start = 0, step = 1, per_step = 1;

    void span(double low, double high) noexcept {
        start = logarithmic ? std::log(low) : low;
        step = ((logarithmic ? std::log(high) : high) - start) / (count - 1);
        per_step = 1 / step;
    }
    [[nodiscard]] double value(double coordinate) const noexcept {
        return logarithmic ? std::exp(start + coordinate * step) : start + coordinate * step;
    }
    /// The cell that holds a finite `value`, and the share of it that lies before. False if there is none.
    bool locate(double value, int& cell, double& share) const noexcept {
        if (logarithmic && value <= 0) return false;
        const double coordinate = ((logarithmic ? std::log(value) : value) - start) * per_step;
        if (coordinate < 0 || coordinate >= count - 1) return false;
        cell = static_cast<int>(coordinate);
        share = coordinate - cell;
        return true;
    }
};

/// A cell, by its first node, and a position in it: across the rows and along the row, both from 0 to 1.
struct GridPosition {
    int row, column;
    double across, along;
};

/// What a method reads: `terms` groups of slots at each node, and `width` nodes each way for a cell.
struct Stencil {
    int terms, width;

    /// The first row or column that a cell reads.
    [[nodiscard]] constexpr int start(int cell) const noexcept { return std::max(cell + 2 - width, 0); }
};

struct Sheet {
    Axis across, along;
    Stencil stencil;
    std::vector<std::int32_t> first, end;  ///< the columns that each row stores
    AlignedVector<double> nodes;           ///< [row][column][term][slot]
    /// For each cell, the worst error found in slot::volumetric, or one of these two.
    static constexpr float start_only = -1;  ///< good enough only as a start for Newton's method
    static constexpr float absent = -2;
    std::vector<float> errors;
    std::vector<std::uint8_t> branches;  ///< for each cell, the source's equation
    std::vector<std::int32_t> origins;   ///< for each row, where its column 0 would be stored
    /// All slots but the first at a few columns of each two neighbouring rows, packed so that a search stays in the
    /// cache.
    std::vector<double> search_index;

    Sheet(Axis rows, Axis columns, Stencil reach) : across(rows), along(columns), stencil(reach) {}

    [[nodiscard]] std::size_t cell(int row, int column) const noexcept {
        return static_cast<std::size_t>(row) * (along.count - 1) + column;
    }
    [[nodiscard]] float error(const GridPosition& at) const noexcept { return errors[cell(at.row, at.column)]; }
    [[nodiscard]] bool usable(const GridPosition& at) const noexcept { return error(at) >= 0; }
    [[nodiscard]] bool has_nodes(const GridPosition& at) const noexcept { return error(at) >= start_only; }
    [[nodiscard]] int branch(const GridPosition& at) const noexcept { return branches[cell(at.row, at.column)]; }
    [[nodiscard]] const double* node(int row, int column) const noexcept {
        return &nodes[static_cast<std::size_t>(origins[row] + column) * stencil.terms * slot_count];
    }
    /// Asks the processor to fetch `count` numbers from a node on.
    void prefetch([[maybe_unused]] int row, [[maybe_unused]] int column, [[maybe_unused]] int count) const noexcept {
#ifdef __GNUC__
        const double* start = node(row, column);
        constexpr int per_cache_line = 64 / sizeof(double);
        for (int k = 0; k < count; k += per_cache_line) __builtin_prefetch(start + k);
#endif
    }
    bool locate(double a, double b, GridPosition& at) const noexcept {
        return across.locate(a, at.row, at.across) && along.locate(b, at.column, at.along);
    }

    /// Sets at.column near where `slot` (any but the first) has the value `z`. False if the row does not reach it.
    bool guess_column(int slot, double z, GridPosition& at) const noexcept;

    /// Sets `origins` from `first` and `end`, and returns the number of nodes.
    std::size_t index();
    void save(sbtl::detail::Record& record, const std::string& name) const;
    /// Throws UnableToLoadError unless every cell that is not absent has its nodes.
    void load(const sbtl::detail::Record& record, const std::string& name);
};

/// The x at which slope x + curvature x^2 = rise, on the branch through x = 0.
inline double quadratic_root(double slope, double curvature, double rise) noexcept {
    const double square = slope * slope + 4 * curvature * rise;
    if (square < 0) return no_root;
    const double divisor = slope + std::copysign(std::sqrt(square), slope);
    return std::abs(2 * rise) < no_root * std::abs(divisor) ? 2 * rise / divisor : no_root;
}

}  // namespace CoolProp::detail::grid
