// The vector kernels. They answer the ordinary point, and leave the rest to Table's scalar path: points beside a
// curve, on a seam, in a failed tile, in the critical patch or outside the table.
#pragma once
#include <cstddef>
#include <cstdint>

#include "CoolProp/detail/Batch.h"
#include "Saturation/DomeRows.h"
#include "Tiles/Format/CriticalPatch.h"
#include "Tiles/Format/Layout.h"
#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {

using CoolProp::detail::Batch;
using CoolProp::detail::mask_of;
using CoolProp::detail::Quantity;

/// What the kernels read of a table.
struct KernelTable {
    const Layout* layout;
    const Atlas* atlas;
    const DomeRows* dome;
    ShearedBox patch;
    const TileSet* tiles[group_count];  ///< null for a group that is not wanted

    [[nodiscard]] const TileSet* of(Group group) const noexcept { return tiles[static_cast<int>(group)]; }
};

constexpr Quantity quantity_of(Transport property) noexcept {
    return property == Transport::viscosity ? Quantity::viscosity : Quantity::conductivity;
}

/// The slots of `group` that the quantities in the mask `wanted` need.
constexpr unsigned slots_for(Group group, unsigned wanted) noexcept {
    const auto if_wanted = [wanted](Quantity quantity, int slot) {
        return (wanted & mask_of(quantity)) != 0 ? bit_of(slot) : 0;
    };
    if (group == Group::state) return (all_slots & ~bit_of(state_slot::w)) | if_wanted(Quantity::w, state_slot::w);
    if (group == Group::transport) {
        return if_wanted(Quantity::viscosity, transport_slot::ln_viscosity) |
               if_wanted(Quantity::conductivity, transport_slot::ln_conductivity);
    }
    return if_wanted(Quantity::cp, derivative_slot::inverse_cp) | if_wanted(Quantity::cv, derivative_slot::cv) |
           if_wanted(Quantity::dp_dT, derivative_slot::dp_dT_per_rho) |
           if_wanted(Quantity::dp_drho, derivative_slot::dp_drho);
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
    bool (*state)(const KernelTable& table, double a, double b, BasicState& state, Place& place);
    bool (*slots)(const TileSet& tiles, const Place& place, unsigned wanted, Slots& slots);
    /// The block kernel's own ln x, of Block::size positive normal numbers.
    void (*logarithms)(const double* x, double* result);
};

/// For the target that simd_target() names.
const Kernels& chosen_kernels();

}  // namespace CoolProp::sbtl::detail
