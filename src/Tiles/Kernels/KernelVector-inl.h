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
using Bits = std::uint64_t;

constexpr std::size_t lanes = hn::MaxLanes(D()), size = Block::size;

HWY_INLINE V number(double value) { return hn::Set(D(), value); }
HWY_INLINE VU integer(std::uint64_t value) { return hn::Set(U(), value); }
HWY_INLINE V load(const double* from) { return hn::Load(D(), from); }
HWY_INLINE VU load(const std::uint64_t* from) { return hn::Load(U(), from); }
HWY_INLINE void store(V value, double* to) { hn::Store(value, D(), to); }
HWY_INLINE void store(VU value, std::uint64_t* to) { hn::Store(value, U(), to); }

template <int Position, int Width>
HWY_INLINE VU field(VU entries) {
    return hn::And(hn::ShiftRight<Position>(entries), integer((Bits{1} << Width) - 1));
}
HWY_INLINE M nonzero(VU value) { return hn::RebindMask(D(), hn::Gt(hn::BitCast(I(), value), hn::Zero(I()))); }
template <int Position>
HWY_INLINE M flag(VU entries) {
    return hn::RebindMask(D(), hn::TestBit(entries, integer(Bits{1} << Position)));
}
HWY_INLINE Bits bits_of(M mask, std::size_t at) {
    std::uint8_t bytes[8] = {};
    hn::StoreMaskBits(D(), mask, bytes);
    return Bits{bytes[0]} << at;
}
HWY_INLINE M mask_of(Bits bits, std::size_t at) {
    const std::uint8_t bytes[8] = {static_cast<std::uint8_t>(bits >> at & ((1U << lanes) - 1))};
    return hn::LoadMaskBits(D(), bytes);
}
// Between small integers and doubles by way of 2^52, since AVX2 has no such conversion.
HWY_INLINE V as_double(VU small) {
    return hn::Sub(hn::BitCast(D(), hn::Or(small, hn::BitCast(U(), number(0x1p52)))), number(0x1p52));
}
HWY_INLINE VU as_integer(V whole) { return field<0, 52>(hn::BitCast(U(), hn::Add(whole, number(0x1p52)))); }

/// ln x for a positive normal x, to 3 ulp. That limit spares it a third of Highway's Log.
HWY_INLINE V logarithm(V x) {
    // x = 2^k m with m in [sqrt(1/2), sqrt(2)), and ln m = 2 artanh z.
    const VU moved = hn::Add(hn::BitCast(U(), x), integer(0x3ff0000000000000U - 0x3fe6a09e667f3bcdU));
    const V k = hn::Sub(hn::BitCast(D(), hn::Or(hn::ShiftRight<52>(moved), hn::BitCast(U(), number(0x1p52)))),
                        number(0x1p52 + 1023));
    const V m = hn::BitCast(D(), hn::Add(field<0, 52>(moved), integer(0x3fe6a09e667f3bcdU)));
    const V z = hn::Div(hn::Sub(m, number(1)), hn::Add(m, number(1))), z2 = hn::Mul(z, z), z4 = hn::Mul(z2, z2);
    const auto terms = [&](double n) HWY_ATTR { return hn::MulAdd(z2, number(2 / (n + 2)), number(2 / n)); };
    const V upper = hn::MulAdd(hn::MulAdd(terms(17), z4, terms(13)), z4, terms(9));
    const V series = hn::MulAdd(hn::MulAdd(upper, z4, terms(5)), z4, terms(1));
    return hn::MulAdd(k, number(0.6931471805599453), hn::Mul(z, series));
}

/// Four numbers for each of a vector's points.
using Quad = std::array<V, 4>;

/// From rows of four. Lanes outside `filled` become 1, so that no arithmetic on them can trap.
HWY_INLINE Quad transposed(const double (*rows)[4], std::size_t i, M filled) {
    Quad q;
    hn::LoadInterleaved4(D(), &rows[0][0] + 4 * i, q[0], q[1], q[2], q[3]);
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
