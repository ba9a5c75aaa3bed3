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
    return hn::And(hn::ShiftRight<Field::position>(entries), integer(Field::mask));
}
using Mantissa = entry::Field<0, entry::fraction_bits>;
HWY_INLINE M nonzero(VU value) { return hn::RebindMask(D(), hn::Gt(hn::BitCast(I(), value), hn::Zero(I()))); }
template <class Field>
HWY_INLINE M flag(VU entries) {
    return hn::RebindMask(D(), hn::TestBit(entries, integer(Field::holding(1))));
}
HWY_INLINE Bits bits_of(M mask, std::size_t at) {
    std::uint8_t bytes[8] = {};
    hn::StoreMaskBits(D(), mask, bytes);
    return Bits{bytes[0]} << at;
}
HWY_INLINE M lanes_of(Bits bits, std::size_t at) {
    const std::uint8_t bytes[8] = {static_cast<std::uint8_t>(bits >> at & ((1U << lanes) - 1))};
    return hn::LoadMaskBits(D(), bytes);
}
// Between small integers and doubles by way of 2^52, since AVX2 has no such conversion.
constexpr std::uint64_t bits_of_one = 0x3ff0000000000000U, bits_of_two_to_52 = 0x4330000000000000U;
HWY_INLINE V as_double(VU small) {
    return hn::BitCast(D(), hn::Or(small, integer(bits_of_two_to_52))) - number(0x1p52);
}

constexpr double ln_2 = 0.6931471805599453;

/// ln(x / pivot), to 3 ulp. It works on the bits of x, and so raises no trap for any. One that is not a positive normal
/// number gives a result beyond 600 in size.
template <class Tag>
HWY_INLINE hn::Vec<Tag> logarithm(Tag d, hn::Vec<Tag> x, const KernelAxis& axis) {
    const hn::RebindToUnsigned<Tag> u;
    const auto c = [d](double value) HWY_ATTR { return hn::Set(d, value); };
    // x = 2^k m, with m within a factor sqrt 2 of the pivot. Then ln(m / pivot) = 2 artanh z.
    constexpr double exponent_bias = 1023;
    const auto moved = hn::BitCast(u, x) + hn::Set(u, bits_of_one - axis.lowest_mantissa);
    const auto k = hn::BitCast(d, hn::Or(hn::ShiftRight<Mantissa::width>(moved), hn::Set(u, bits_of_two_to_52))) -
                   c(0x1p52 + exponent_bias);
    const auto m = hn::BitCast(d, hn::And(moved, hn::Set(u, Mantissa::mask)) + hn::Set(u, axis.lowest_mantissa));
    const auto z = (m - c(axis.pivot)) / (m + c(axis.pivot)), z2 = z * z, z4 = z2 * z2;
    // 2 artanh z = 2 z + z^3 P(z^2). P interpolates at the Chebyshev nodes of that range, and leaves 5e-18.
    constexpr double P[] = {0.666666666666667,   0.39999999999899444, 0.2857142862600327, 0.22222211130259878,
                            0.18182889455674947, 0.15331710618210773, 0.1461658542488862};
    const auto even = hn::MulAdd(hn::MulAdd(hn::MulAdd(c(P[6]), z4, c(P[4])), z4, c(P[2])), z4, c(P[0]));
    const auto odd = hn::MulAdd(hn::MulAdd(c(P[5]), z4, c(P[3])), z4, c(P[1]));
    return hn::MulAdd(k, c(ln_2), hn::MulAdd(z * z2, hn::MulAdd(odd, z2, even), z + z));
}

/// AxisTransform::warp. A value that the axis cannot take gives NaN, or a result beyond its `reach`.
template <region::AxisScale Scale, class Tag>
HWY_INLINE hn::Vec<Tag> warped(Tag d, hn::Vec<Tag> value, const KernelAxis& axis) {
    if constexpr (Scale == region::AxisScale::LINEAR) {
        return value * hn::Set(d, axis.inverse_pivot);
    } else {
        const auto L = logarithm(d, value, axis);
        return Scale == region::AxisScale::LOG ? L : hn::CopySignToAbs(hn::Sqrt(hn::Abs(L)), L);
    }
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
