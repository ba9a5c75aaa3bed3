// The vector kernels. They answer the ordinary point, and leave the rest to Table's scalar path: points beside a
// curve, on a seam, in a failed tile, in the critical patch or outside the table.
#pragma once
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "CoolProp/detail/Batch.h"
#include "Saturation/DomeRows.h"
#include "Tiles/Format/CriticalPatch.h"
#include "Tiles/Format/Layout.h"
#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {

using CoolProp::detail::Batch;
using CoolProp::detail::mask_of;
using CoolProp::detail::Quantity;

inline std::uint64_t bits_in(double value) noexcept {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}
inline double double_with(std::uint64_t bits) noexcept {
    double value = 0;
    std::memcpy(&value, &bits, sizeof bits);
    return value;
}

/// An AxisTransform, as the kernels read it.
struct KernelAxis {
    region::AxisScale scale;
    double pivot, inverse_pivot;
    std::uint64_t lowest_mantissa;  ///< the bits of the pivot over sqrt 2, where the logarithm's reduced range starts
    double reach;                   ///< a coordinate of this size is beyond any table
};

/// CubicRows, as the kernels read them.
struct KernelRows {
    KernelRows() = default;
    explicit KernelRows(const region::detail::CubicRows& own) noexcept;

    /// For low <= x < high.
    [[nodiscard]] std::size_t cell_of(double x, double& offset) const noexcept {
        return index.cell_of(x, static_cast<std::int64_t>((x - low) * bins_per_x), offset);
    }

    double low, high, bins_per_x;
    region::detail::CubicRows::Index index;
    const double* rows;
    const std::uint64_t* tags;
};

/// An Atlas, as the kernels read it.
struct KernelAtlas {
    KernelAtlas() = default;
    explicit KernelAtlas(const Atlas& own) noexcept;

    /// As CubicRows::Index::cell_of, for an atlas of this width.
    template <std::size_t Width>
    [[nodiscard]] const AtlasCell<Width>& cell_of(double x, std::size_t bin, double& offset) const noexcept {
        const auto* cell = reinterpret_cast<const AtlasCell<Width>*>(cells + cell_offsets[bin]);
        while ((offset = x - cell->start) < -region::detail::CubicRows::slack) --cell;
        return *cell;
    }

    double low, high, bins_per_x, guard;
    bool narrow;
    const char* cells;
    const std::uint32_t* cell_offsets;
    const double *x_low, *xi_per_x;
};

/// What the kernels read of a table, in one place. It points into the table's parts.
struct KernelTable {
    KernelTable() = default;
    KernelTable(const Layout& layout, const Atlas& regions, const DomeRows& of_dome, ShearedBox left_out,
                const TileSet& state) noexcept;

    Pair pair;
    KernelAxis x_axis, y_axis;
    KernelAtlas atlas;
    KernelRows dome_rows;
    const DomeRows* dome;
    ShearedBox patch;
    bool glides;
    const RegionKind* kinds;
    const TileSet* tiles[group_count];  ///< null for a group that is not wanted

    [[nodiscard]] const TileSet* of(Group group) const noexcept { return tiles[static_cast<int>(group)]; }
};

constexpr Quantity quantity_of(Transport property) noexcept {
    return property == Transport::viscosity ? Quantity::viscosity : Quantity::conductivity;
}

/// The slots of `group` that the quantities in the mask `wanted` need.
constexpr unsigned slots_for(Group group, unsigned wanted) noexcept {
    const auto needs = [wanted](int slot, auto... quantities) {
        return (wanted & mask_of(quantities...)) != 0 ? bit_of(slot) : 0;
    };
    using Q = Quantity;
    switch (group) {
        case Group::state:
            return (all_slots & ~bit_of(state_slot::w)) | needs(state_slot::w, Q::w, Q::dp_drho);
        case Group::derivatives:
            return needs(derivative_slot::inverse_cp, Q::cp, Q::dp_drho) |
                   needs(derivative_slot::cv, Q::cv, Q::dp_drho) |
                   needs(derivative_slot::du_drho, Q::du_drho, Q::dp_dT) | needs(derivative_slot::dh_drho, Q::dh_drho);
        case Group::transport:
            return needs(transport_slot::ln_viscosity, Q::viscosity) |
                   needs(transport_slot::ln_conductivity, Q::conductivity);
        case Group::curvature:
            return needs(curvature_slot::fundamental_derivative, Q::fundamental_derivative);
        case Group::dome_slopes:
            return (wanted & CoolProp::detail::dome_slope_quantities) != 0 ? all_slots : 0;
        case Group::mass_quality:
            return needs(only_slot, Q::Q_mass);
        default:
            return needs(only_slot, Q::surface_tension);
    }
}

/// Results for a run of points, quantity by quantity. From w on they are NaN in the dome.
struct Block : CoolProp::detail::QuantityBlock {
    void put(std::size_t i, const BasicState& state) noexcept {
        Block& out = *this;
        out[Quantity::T][i] = state.T;
        out[Quantity::p][i] = state.p;
        out[Quantity::rho][i] = state.rho;
        out[Quantity::h][i] = state.h;
        out[Quantity::s][i] = state.s;
        out[Quantity::u][i] = state.h - state.p / state.rho;
        out[Quantity::Q][i] = state.Q;
        out[Quantity::w][i] = state.w;
    }
};

/// One state, and where a table holds it.
struct TableState {
    BasicState state;
    Place place;
    double a, b;  ///< the table's primary and secondary input
};

/// A bit for each point of a block.
using Bits = std::uint64_t;

/// @param count  1 to Block::size
constexpr Bits first_points(std::size_t count) noexcept { return ~Bits{0} >> (Block::size - count); }

/// The position of the lowest set bit, of which there must be one.
inline std::size_t lowest_bit(Bits bits) noexcept {
#ifdef __GNUC__
    return static_cast<std::size_t>(__builtin_ctzll(bits));
#else
    std::size_t position = 0;
    while ((bits >> position & 1) == 0) ++position;
    return position;
#endif
}

/// One instruction set's kernels. `a` and `b` are the primary and the secondary variable, and may be any doubles.
struct Kernels {
    /// Fills the quantities in the mask `wanted` for up to Block::size points. Returns the points that it left.
    Bits (*block)(const KernelTable& table, const double* a, const double* b, std::size_t count, unsigned wanted,
                  Block& block);
    /// These two return false for a point that they leave.
    using SingleState = bool (*)(const KernelTable& table, double first, double second, TableState& found);
    std::array<SingleState, tabulated_pairs.size()> state;  ///< for each pair, with the inputs in its order
    SingleState gliding_state;                              ///< for any pair's table that has wet tiles
    bool (*slots)(const TileSet& tiles, const Place& place, unsigned wanted, Slots& slots);
    /// Move single phases that are within the tolerance of the (rho, T) table `surface` to where that has exactly these
    /// inputs, which are in the pair's order. They leave w as it is. The first returns the points that it has moved.
    Bits (*settle_block)(const KernelTable& surface, Pair pair, const double* first, const double* second, Bits points,
                         Block& block);
    bool (*settle)(const KernelTable& surface, Pair pair, double first, double second, BasicState& state);
    /// The kernels' own ln x, of Block::size positive normal numbers.
    void (*logarithms)(const double* x, double* result);
};

/// For the target that simd_target() names.
const Kernels& chosen_kernels();

}  // namespace CoolProp::sbtl::detail
