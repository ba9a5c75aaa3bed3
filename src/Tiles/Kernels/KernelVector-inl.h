// Shorthand for arithmetic across points, for each target of Kernel.cpp.
#if defined(SVDSBTL_KERNEL_VECTOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_VECTOR_INL_H
#undef SVDSBTL_KERNEL_VECTOR_INL_H
#else
#define SVDSBTL_KERNEL_VECTOR_INL_H
#endif

#include "Tiles/Kernels/KernelPoint-inl.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {

using D = hn::CappedTag<double, 8>;
using U = hn::RebindToUnsigned<D>;
using I = hn::RebindToSigned<D>;
using V = hn::Vec<D>;
using VU = hn::Vec<U>;
using M = hn::Mask<D>;

constexpr std::size_t lanes = hn::MaxLanes(D()), size = Block::size;

HWY_INLINE V number(double value) { return hn::Set(D(), value); }
HWY_INLINE VU integer(std::uint64_t value) { return hn::Set(U(), value); }
HWY_INLINE V load(const double* from) { return hn::Load(D(), from); }
HWY_INLINE VU load(const std::uint64_t* from) { return hn::Load(U(), from); }
HWY_INLINE void store(V value, double* to) { hn::Store(value, D(), to); }
HWY_INLINE void store(VU value, std::uint64_t* to) { hn::Store(value, U(), to); }

template <class Field>
HWY_INLINE VU field(VU entries) {
    const VU shifted = hn::ShiftRight<Field::position>(entries);
    return Field::end == 64 ? shifted : hn::And(shifted, integer(Field::mask));
}
using Mantissa = entry::Field<0, entry::fraction_bits>;
HWY_INLINE M nonzero(VU value) { return hn::RebindMask(D(), hn::Gt(hn::BitCast(I(), value), hn::Zero(I()))); }
template <class Field>
HWY_INLINE M flag(VU entries) {
    const VU at_sign = hn::ShiftLeft<63 - Field::position>(entries);
    return hn::RebindMask(D(), hn::Lt(hn::BitCast(I(), at_sign), hn::Zero(I())));
}
HWY_INLINE Bits bits_of(M mask, std::size_t at) {
#if HWY_TARGET == HWY_AVX2
    // Highway's way goes through a byte, which costs a move.
    return Bits{static_cast<unsigned>(_mm256_movemask_pd(mask.raw))} << at;
#else
    std::uint8_t bytes[8] = {};
    hn::StoreMaskBits(D(), mask, bytes);
    return Bits{bytes[0]} << at;
#endif
}
/// The points whose entry has this flag.
template <class Field>
HWY_INLINE Bits bits_with(VU entries, std::size_t at) {
#if HWY_TARGET == HWY_AVX2
    // There a mask's bits are the lanes' signs, and need no comparison.
    return bits_of(M{hn::BitCast(D(), hn::ShiftLeft<63 - Field::position>(entries)).raw}, at);
#else
    return bits_of(flag<Field>(entries), at);
#endif
}
HWY_INLINE M lanes_of(Bits bits, std::size_t at) {
    const std::uint8_t bytes[8] = {static_cast<std::uint8_t>(bits >> at & ((1U << lanes) - 1))};
    return hn::LoadMaskBits(D(), bytes);
}
constexpr std::uint64_t bits_of_one = 0x3ff0000000000000U, bits_of_two_to_52 = 0x4330000000000000U;
/// By way of a power of two, since AVX2 cannot convert 64-bit integers.
template <class Field>
HWY_INLINE V as_double(VU entries) {
    // In the mantissa of this power of two, the field's lowest bit counts one.
    static_assert(Field::end <= Mantissa::width);
    const V power = number(static_cast<double>(std::uint64_t{1} << (Mantissa::width - Field::position)));
    return hn::Or(hn::BitCast(D(), hn::And(entries, integer(Field::holding(Field::mask)))), power) - power;
}

constexpr double ln_2 = 0.6931471805599453;

/// 2 artanh z = 2 z + z^3 P(z^2), for |z| up to 0.172. P interpolates at Chebyshev nodes, and leaves 5e-18.
constexpr double artanh_series[] = {0.666666666666667,   0.39999999999899444, 0.2857142862600327, 0.22222211130259878,
                                    0.18182889455674947, 0.15331710618210773, 0.1461658542488862};

/// ln(x / pivot), to 3 ulp. It works on the bits of x, and so raises no trap for any. One that is not a positive normal
/// number gives a result beyond 600 in size.
HWY_INLINE V logarithm(V x, const KernelAxis& axis) {
    // x = 2^k m, with m within a factor sqrt 2 of the pivot. Then ln(m / pivot) = 2 artanh z.
    constexpr double exponent_bias = 1023;
    const VU moved = hn::BitCast(U(), x) + integer(bits_of_one - axis.lowest_mantissa);
    const V k = hn::BitCast(D(), hn::Or(hn::ShiftRight<Mantissa::width>(moved), integer(bits_of_two_to_52))) -
                number(0x1p52 + exponent_bias);
    const V m = hn::BitCast(D(), field<Mantissa>(moved) + integer(axis.lowest_mantissa));
    const V z = (m - number(axis.pivot)) / (m + number(axis.pivot)), z2 = z * z, z4 = z2 * z2;
    const auto P = [](int n) HWY_ATTR { return number(artanh_series[n]); };
    const V even = hn::MulAdd(hn::MulAdd(hn::MulAdd(P(6), z4, P(4)), z4, P(2)), z4, P(0));
    const V odd = hn::MulAdd(hn::MulAdd(P(5), z4, P(3)), z4, P(1));
    return hn::MulAdd(k, number(ln_2), hn::MulAdd(z * z2, hn::MulAdd(odd, z2, even), z + z));
}

/// The same for one number.
HWY_INLINE double logarithm(double x, const KernelAxis& axis) {
    const std::uint64_t exponent = (bits_in(x) - axis.lowest_mantissa) & ~Mantissa::mask;
    const double m = double_with(bits_in(x) - exponent), z = (m - axis.pivot) / (m + axis.pivot), z2 = z * z,
                 z4 = z2 * z2;
    const double* P = artanh_series;
    const double even = ((P[6] * z4 + P[4]) * z4 + P[2]) * z4 + P[0], odd = (P[5] * z4 + P[3]) * z4 + P[1];
    return static_cast<double>(static_cast<std::int64_t>(exponent)) * (0x1p-52 * ln_2) +
           (z * z2 * (odd * z2 + even) + (z + z));
}

/// For the logarithm of a number itself.
constexpr KernelAxis unit_axis{region::AxisScale::LOG, 1, 1, 0x3fe6a09e667f3bcdU, 0};

/// Whether `value` is below `bound`, which must not be negative. It compares their bits, and so NaN raises no trap.
HWY_INLINE M quietly_below(V value, V bound) {
    return hn::RebindMask(D(), hn::Lt(hn::BitCast(I(), value), hn::BitCast(I(), bound)));
}

HWY_INLINE V signed_root(V x) { return hn::CopySignToAbs(hn::Sqrt(hn::Abs(x)), x); }

/// AxisTransform::warp. A value that the axis cannot take gives NaN, or a result beyond its `reach`.
template <region::AxisScale Scale>
HWY_INLINE V warped(V value, const KernelAxis& axis) {
    if (Scale == region::AxisScale::LINEAR) return value * number(axis.inverse_pivot);
    const V L = logarithm(value, axis);
    return Scale == region::AxisScale::LOG ? L : signed_root(L);
}
template <region::AxisScale Scale>
HWY_INLINE double warped(double value, const KernelAxis& axis) {
    if (Scale == region::AxisScale::LINEAR) return value * axis.inverse_pivot;
    const double L = logarithm(value, axis);
    return Scale == region::AxisScale::LOG ? L : saturation_coordinate(L);
}

/// e^x for |x| below 700, to 1e-16 (1 + |x|). Unlike Highway's Exp, it passes NaN on without a trap.
HWY_INLINE V exponential(V x) {
    // x = k ln 2 + r. Adding 1.5 times 2^52 rounds k, and leaves it in the lowest bits.
    const V rounder = number(0x1.8p52), shifted = hn::MulAdd(x, number(1 / ln_2), rounder);
    const V r = hn::NegMulAdd(shifted - rounder, number(ln_2), x), r2 = r * r;
    // Taylor's series up to r^13 / 13!.
    const auto join = [&](V higher, double factorial)
                          HWY_ATTR { return hn::MulAdd(higher, r2, number(1 / factorial)); };
    const V even = join(join(join(join(join(join(number(1 / 479001600.0), 3628800), 40320), 720), 24), 2), 1);
    const V odd = join(join(join(join(join(join(number(1 / 6227020800.0), 39916800), 362880), 5040), 120), 6), 1);
    return hn::BitCast(
        D(), hn::BitCast(U(), hn::MulAdd(odd, r, even)) + hn::ShiftLeft<Mantissa::width>(hn::BitCast(U(), shifted)));
}
HWY_INLINE V negative_exponential(V x) { return exponential(hn::Neg(x)); }
/// A slot that is not wanted may have failed, and then holds zero.
HWY_INLINE V reciprocal(V x) {
    return number(1) / hn::IfThenElse(hn::Eq(x, hn::Zero(D())), number(CoolProp::detail::min_magnitude), x);
}

/// Four numbers for each of a vector's points.
using Quad = std::array<V, slot_count>;

/// Decoding for vectors, apart from that for doubles.
namespace across_points {
#include "Tiles/Format/Decode-inl.h"
}

/// From rows of four.
HWY_INLINE Quad transposed(const double (*rows)[slot_count], std::size_t i) {
    Quad q;
#if HWY_TARGET == HWY_AVX2
    // Joining the halves as they are loaded takes a third fewer instructions than Highway's own.
    const auto halves = [&](std::size_t row, int slot) HWY_ATTR {
        const hn::Half<D> half;
        return hn::Combine(D(), hn::Load(half, rows[i + row + 2] + slot), hn::Load(half, rows[i + row] + slot));
    };
    const V a = halves(0, 0), b = halves(1, 0), c = halves(0, 2), d = halves(1, 2);
    q = {hn::InterleaveLower(a, b), hn::InterleaveUpper(D(), a, b), hn::InterleaveLower(c, d),
         hn::InterleaveUpper(D(), c, d)};
#else
    hn::LoadInterleaved4(D(), &rows[0][0] + slot_count * i, q[0], q[1], q[2], q[3]);
#endif
    return q;
}

/// Lanes outside `filled` become 1, so that no arithmetic on them can trap.
HWY_INLINE Quad transposed(const double (*rows)[slot_count], std::size_t i, M filled) {
    const Quad q = transposed(rows, i);
    const V one = number(1);
    return {hn::IfThenElse(filled, q[0], one), hn::IfThenElse(filled, q[1], one), hn::IfThenElse(filled, q[2], one),
            hn::IfThenElse(filled, q[3], one)};
}

HWY_INLINE V input(const double* values, std::size_t i, M filled) {
    return hn::IfThenElse(filled, hn::LoadU(D(), values + i), number(1));
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
