// The vector kernels. They answer the ordinary point, and leave the rest to Table's careful path: points beside a
// curve, on a seam, in a failed tile, in the critical patch or outside the table.
#pragma once
#include <cstddef>
#include <cstdint>

#include "Saturation/DomeRows.h"
#include "Tiles/Format/CriticalPatch.h"
#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {

/// What the kernels read of a table.
struct KernelTable {
    const Layout* layout;
    const region::detail::FlatAtlas* atlas;
    const DomeRows* dome;
    ShearedBox patch;
    const TileSet* tiles[group_count];  ///< null for a group that is not wanted
};

/// Results for a run of points, quantity by quantity. From w on they are NaN in the dome.
struct Block {
    static constexpr std::size_t size = 64;
    enum Output { T, p, rho, h, s, u, Q, w, cp, cv, dp_dT, dp_drho, viscosity, conductivity, output_count };

    /// The slots of `group` that the outputs in the bit mask `wanted` need.
    static constexpr unsigned slots_for(Group group, unsigned wanted) noexcept {
        if (group == Group::state) return 0x7 | (wanted >> w & 1) << 3;
        return group == Group::derivatives ? wanted >> cp & 0xf : wanted >> viscosity & 0x3;
    }

    static void put(double (*values)[size], std::size_t i, const BasicState& core) noexcept {
        values[T][i] = core.T;
        values[p][i] = core.p;
        values[rho][i] = core.rho;
        values[h][i] = core.h;
        values[s][i] = core.s;
        values[u][i] = core.h - core.p / core.rho;
        values[Q][i] = core.Q;
        values[w][i] = core.w;
    }

    alignas(64) double values[output_count][size];
};

/// The position of the lowest set bit, of which there must be one.
inline std::size_t lowest_bit(std::uint64_t bits) noexcept {
#ifdef __GNUC__
    return static_cast<std::size_t>(__builtin_ctzll(bits));
#else
    std::size_t position = 0;
    while ((bits >> position & 1) == 0) ++position;
    return position;
#endif
}

/// values[point * stride] = scale * output + offset
struct BlockColumn {
    Block::Output output;
    double scale, offset;
    double* values;
};

/// One instruction set's kernels. `a` and `b` are the primary and the secondary variable, and may be any doubles.
struct Kernels {
    /// Fills the outputs in the bit mask `wanted` for up to Block::size points. Returns a bit for each point that it
    /// left.
    std::uint64_t (*block)(const KernelTable& table, const double* a, const double* b, std::size_t count,
                           unsigned wanted, Block& block);
    /// Writes `count` points to the columns, starting at their point `first`.
    void (*store)(const Block& block, std::size_t count, const BlockColumn* columns, std::size_t column_count,
                  std::size_t stride, std::size_t first);
    /// These two return false for a point that they leave.
    bool (*state)(const KernelTable& table, double a, double b, BasicState& core, Place& place);
    bool (*slots)(const TileSet& tiles, const Place& place, unsigned wanted, Slots& slots);
};

/// For the target that simd_target() names.
const Kernels& chosen_kernels();

}  // namespace CoolProp::sbtl::detail
