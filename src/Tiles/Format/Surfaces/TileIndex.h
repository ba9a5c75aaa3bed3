// The 64-bit entries of the tree that leads from a place to its tile.
//
// X and Y are xi and eta as fractions of 52 bits. Their leading bits pick an entry of the region's root, which is a
// uniform grid. Most entries there are leaves. A node leads on to the entry
//
//     start + ((X >> shift_x) & mask_x | (Y >> shift_y) & mask_y)
//
// and a leaf holds all that is needed to evaluate its tile.
#pragma once
#include <cstdint>

#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail::entry {

/// The bits of a double's mantissa.
inline constexpr int fraction_bits = 52;
/// The largest coordinate below 1 that 1 can be added to exactly.
inline constexpr double max_coordinate = 1 - 0x1p-52;

template <int Position, int Width>
struct Field {
    static constexpr int position = Position, width = Width, end = Position + Width;
    static constexpr std::uint64_t mask = (std::uint64_t{1} << Width) - 1;

    static constexpr std::uint64_t in(std::uint64_t entry) noexcept { return entry >> Position & mask; }
    static constexpr bool is_set(std::uint64_t entry) noexcept { return in(entry) != 0; }
    static constexpr std::uint64_t holding(std::uint64_t value) noexcept { return value << Position; }
};

/// The sign bit, which vectors test in one instruction.
using IsNode = Field<63, 1>;
/// A node's first entry, or a leaf's first row. Where it stands, it is already that row's offset in bytes.
using Start = Field<7, 22>;
static_assert(Start::holding(1) == row_size * sizeof(double));

/// A root has 2 to this power cells along each side, and takes 8 kB.
inline constexpr int root_bits = 5;
constexpr std::uint64_t root_entry(std::uint64_t region, std::uint64_t X, std::uint64_t Y) noexcept {
    return (region << root_bits | X >> (fraction_bits - root_bits)) << root_bits | Y >> (fraction_bits - root_bits);
}

// A node
using ShiftX = Field<0, 6>;
using ShiftY = Field<Start::end, 6>;
using MaskX = Field<ShiftY::end, 12>;
using MaskY = Field<MaskX::end, 12>;

// A leaf: the members of Tile of these names
using DepthX = Field<0, 6>;
using Nx = Field<Start::end, 6>;
using Ny = Field<Nx::end, 6>;
/// It takes in IsNode, which is clear in a leaf, so that a shift alone gives it.
using DepthY = Field<57, 7>;
/// All of them, if the tile has no surface.
using Failed = Field<Ny::end, slot_count>;
/// Also in the dome, whose rows hold the volume.
using PerPressure = Field<Failed::end, 1>;
using InDome = Field<PerPressure::end, 1>;
/// The tile lies on its region's lower or upper curve, where there is no seam. Liquids at low pressure crowd there.
using AtBottom = Field<InDome::end, 1>;
using AtTop = Field<AtBottom::end, 1>;
using Wet = Field<AtTop::end, 1>;

/// From any entry down to the leaf at a place.
inline std::uint64_t leaf_below(const std::uint64_t* index, std::uint64_t e, std::uint64_t X,
                                std::uint64_t Y) noexcept {
    while (IsNode::is_set(e))
        e = index[Start::in(e) + ((X >> ShiftX::in(e)&MaskX::in(e)) | (Y >> ShiftY::in(e)&MaskY::in(e)))];
    return e;
}

static_assert(MaskY::end <= IsNode::position && Wet::end <= DepthY::position);
static_assert(max_intervals <= Nx::mask && max_depth <= DepthX::mask);

}  // namespace CoolProp::sbtl::detail::entry
