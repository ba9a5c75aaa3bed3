// How LineRows are read. Positions are found across points. Rows are read point by point and vectorised along the row,
// so that each cache line is loaded once and whole.
#include <algorithm>
#include <cmath>

#include "Saturation/LineRows.h"
#include "Saturation/SaturationAxis.h"
#include "Support/SimdDispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Saturation/LineKernel.cpp"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Plain = LineRows::Plain;

/// A vector of functions, from a row that is `Width` functions wide. The even and the odd powers are summed apart,
/// which halves the chain of dependent steps.
template <std::size_t Width, class Tag>
HWY_INLINE hn::Vec<Tag> polynomial(Tag d, const double* row, hn::Vec<Tag> t) {
    static_assert(LineRows::powers == 8);
    const auto c = [&](std::size_t power) HWY_ATTR { return hn::Load(d, row + power * Width); };
    const auto t2 = hn::Mul(t, t);
    const auto even = hn::MulAdd(hn::MulAdd(hn::MulAdd(c(6), t2, c(4)), t2, c(2)), t2, c(0));
    const auto odd = hn::MulAdd(hn::MulAdd(hn::MulAdd(c(7), t2, c(5)), t2, c(3)), t2, c(1));
    return hn::MulAdd(odd, t, even);
}

/// Writes one value for single rows, and else four.
template <std::size_t Width>
HWY_INLINE void read_cell(const Plain& rows, std::size_t cell, double position, double Q, double* values) {
    constexpr std::size_t functions = std::min(Width, LineRows::narrow);
    const hn::CappedTag<double, functions> d;
    const double* row = rows.rows + cell * LineRows::powers * Width;
    const auto t = hn::Set(d, position - rows.centres[cell]);
    for (std::size_t f = 0; f < functions; f += hn::Lanes(d)) {
        auto value = polynomial<Width>(d, row + f, t);
        if constexpr (Width == LineRows::both_phases)
            value = hn::MulAdd(hn::Set(d, Q), hn::Sub(polynomial<Width>(d, row + functions + f, t), value), value);
        hn::StoreU(value, d, values + f);
    }
}

template <std::size_t Width>
std::uint64_t read_cells(const Plain rows, const LineRows::Positions& at, std::uint64_t points, const double* Q,
                         LineRows::Columns columns) {
    double unwanted[CoolProp::detail::QuantityBlock::size];
    for (double*& column : columns) column = column != nullptr ? column : unwanted;
    for (std::uint64_t rest = points; rest != 0; rest &= rest - 1) {
        const std::size_t i = hwy::Num0BitsBelowLS1Bit_Nonzero64(rest), cell = rows.cell_of_bin[at.bin[i]];
        if (HWY_UNLIKELY(cell == 0)) {
            points &= ~(std::uint64_t{1} << i);
            continue;
        }
        alignas(32) double values[LineRows::narrow];
        read_cell<Width>(rows, cell, at.in_bins[i], Width == LineRows::both_phases ? Q[i] : 0, values);
        columns[0][i] = values[0];
        if constexpr (Width != LineRows::single) {
            columns[1][i] = values[1];
            columns[2][i] = values[2];
            columns[3][i] = values[3];
        }
    }
    return points;
}

using Points = hn::CappedTag<double, 8>;
constexpr std::size_t lanes = hn::MaxLanes(Points());

HWY_INLINE hn::Vec<Points> number(double value) { return hn::Set(Points(), value); }

/// A vector from the start of `count` values. Lanes beyond them are -1.
HWY_INLINE hn::Vec<Points> load_up_to(const double* values, std::size_t count) {
    if (HWY_LIKELY(count >= lanes)) return hn::LoadU(Points(), values);
    double padded[lanes];
    for (std::size_t i = 0; i < lanes; ++i) padded[i] = i < count ? values[i] : -1;
    return hn::LoadU(Points(), padded);
}

/// low <= value <= high, for limits that are not negative. From +0 up, doubles are ordered as their bits are, and
/// comparing those raises no trap for NaN.
HWY_INLINE hn::Mask<Points> between(hn::Vec<Points> value, double low, double high) {
    const hn::RebindToSigned<Points> d;
    const auto bits = hn::BitCast(d, value);
    const auto outside = hn::Or(hn::Lt(bits, hn::BitCast(d, number(low))), hn::Gt(bits, hn::BitCast(d, number(high))));
    return hn::RebindMask(Points(), hn::Not(outside));
}

}  // namespace

std::uint64_t select_points(const double* values, std::size_t count, double low, double high) {
    std::uint64_t points = 0;
    for (std::size_t i = 0; i < count; i += lanes) {
        std::uint8_t bytes[8] = {};
        hn::StoreMaskBits(Points(), between(load_up_to(values + i, count - i), low, high), bytes);
        points |= std::uint64_t{bytes[0]} << i;
    }
    return points;
}

void locate_on_line(const Plain& plain, const double* arguments, std::size_t count, LineRows::Positions& at) {
    const Plain rows = plain;  // which the stores below cannot change
    const Points d;
    const hn::RebindToUnsigned<Points> du;
    const auto beyond = number(LineRows::bin_count), magic = number(0x1p52);
    for (std::size_t i = 0; i < count; i += lanes) {
        const auto argument = load_up_to(arguments + i, count - i);
        const auto inside = between(argument, rows.low, rows.high);
        const auto reduced = hn::Mul(hn::IfThenElseZero(inside, argument), number(rows.inverse_critical));
        const auto ln = hn::Log(d, hn::IfThenElse(inside, reduced, number(1)));
        const auto x = hn::CopySignToAbs(hn::Sqrt(hn::Abs(ln)), ln);
        const auto position = hn::Mul(hn::Sub(x, number(rows.x_low)), number(rows.bins_per_x));
        const auto bin = hn::IfThenElse(inside, hn::Min(hn::Floor(hn::Max(position, number(0))), beyond), beyond);
        hn::Store(position, d, at.in_bins + i);
        // By way of 2^52, since AVX2 cannot convert to 64-bit integers.
        hn::Store(hn::Xor(hn::BitCast(du, hn::Add(bin, magic)), hn::BitCast(du, magic)), du, at.bin + i);
    }
}

std::uint64_t read_line(const Plain& rows, const LineRows::Positions& at, std::uint64_t points, const double* Q,
                        LineRows::Columns columns) {
    if (rows.width == LineRows::single) return read_cells<LineRows::single>(rows, at, points, Q, columns);
    if (rows.width == LineRows::narrow) return read_cells<LineRows::narrow>(rows, at, points, Q, columns);
    return read_cells<LineRows::both_phases>(rows, at, points, Q, columns);
}

bool mix_on_line(const Plain& rows, double argument, double Q, double* mixed) {
    if (!std::isgreaterequal(argument, rows.low) || argument > rows.high) return false;
    const double x = saturation_coordinate(std::log(argument * rows.inverse_critical));
    const double position = (x - rows.x_low) * rows.bins_per_x;
    const std::size_t cell = rows.cell_of_bin[static_cast<int>(std::clamp<double>(position, 0, LineRows::bin_count))];
    if (cell != 0) read_cell<LineRows::both_phases>(rows, cell, position, Q, mixed);
    return cell != 0;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace CoolProp::sbtl::detail {

std::uint64_t LineRows::points_between(const double* values, std::size_t count, double low, double high) {
    return SVDSBTL_DISPATCH(select_points)(values, count, low, high);
}

void LineRows::locate(const double* arguments, std::size_t count, Positions& positions) const {
    SVDSBTL_DISPATCH(locate_on_line)(plain_, arguments, count, positions);
}

std::uint64_t LineRows::evaluate(const Positions& positions, std::uint64_t points, const double* Q,
                                 Columns columns) const {
    return SVDSBTL_DISPATCH(read_line)(plain_, positions, points, Q, columns);
}

bool LineRows::mix(double argument, double Q, std::array<double, narrow>& mixed) const {
    return SVDSBTL_DISPATCH(mix_on_line)(plain_, argument, Q, mixed.data());
}

}  // namespace CoolProp::sbtl::detail
#endif
