// Shorthand for arithmetic across points, for each target of Kernel.cpp.
#if defined(SVDSBTL_KERNEL_VECTOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_VECTOR_INL_H
#undef SVDSBTL_KERNEL_VECTOR_INL_H
#else
#define SVDSBTL_KERNEL_VECTOR_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>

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
HWY_INLINE V as_double(VU small) {
    return hn::Sub(hn::BitCast(D(), hn::Or(small, hn::BitCast(U(), number(0x1p52)))), number(0x1p52));
}
HWY_INLINE VU as_integer(V whole) { return field<Mantissa>(hn::BitCast(U(), hn::Add(whole, number(0x1p52)))); }

/// ln x for a positive normal x, to 3 ulp. That limit spares it a third of Highway's Log.
HWY_INLINE V logarithm(V x) {
    // x = 2^k m with m in [sqrt(1/2), sqrt(2)), and ln m = 2 artanh z.
    constexpr std::uint64_t root_half_bits = 0x3fe6a09e667f3bcdU;
    constexpr double ln_2 = 0.6931471805599453, exponent_bias = 1023;
    const VU moved = hn::Add(hn::BitCast(U(), x), integer(bits_of_one - root_half_bits));
    const V k =
        hn::Sub(hn::BitCast(D(), hn::Or(hn::ShiftRight<Mantissa::width>(moved), hn::BitCast(U(), number(0x1p52)))),
                number(0x1p52 + exponent_bias));
    const V m = hn::BitCast(D(), hn::Add(field<Mantissa>(moved), integer(root_half_bits)));
    const V z = hn::Div(hn::Sub(m, number(1)), hn::Add(m, number(1))), z2 = hn::Mul(z, z), z4 = hn::Mul(z2, z2);
    const auto terms = [&](double n) HWY_ATTR { return hn::MulAdd(z2, number(2 / (n + 2)), number(2 / n)); };
    const V upper = hn::MulAdd(hn::MulAdd(terms(17), z4, terms(13)), z4, terms(9));
    // The first term, 2 z, is exact and is added last.
    const V rest = hn::MulAdd(hn::MulAdd(upper, z4, terms(5)), z4, hn::Mul(z2, number(2.0 / 3)));
    return hn::MulAdd(k, number(ln_2), hn::MulAdd(z, rest, hn::Add(z, z)));
}

/// Four numbers for each of a vector's points.
using Quad = std::array<V, slot_count>;

HWY_INLINE V exponential(V x) { return hn::Exp(D(), x); }
HWY_INLINE V negative_exponential(V x) { return hn::Exp(D(), hn::Neg(x)); }
/// A slot that is not wanted may have failed, and then holds zero.
HWY_INLINE V reciprocal(V x) { return hn::Div(number(1), hn::Max(x, number(CoolProp::detail::min_magnitude))); }

/// Decoding for vectors, apart from that for doubles.
namespace across_points {
#include "Tiles/Format/Decode-inl.h"
}

/// From rows of four. Lanes outside `filled` become 1, so that no arithmetic on them can trap.
HWY_INLINE Quad transposed(const double (*rows)[slot_count], std::size_t i, M filled) {
    Quad q;
    hn::LoadInterleaved4(D(), &rows[0][0] + slot_count * i, q[0], q[1], q[2], q[3]);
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
