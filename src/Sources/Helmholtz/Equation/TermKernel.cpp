// Sums the terms of alpha with one vector exponential for each block: every factor of a term goes into the exponent.
#include "Sources/Helmholtz/Equation/Terms.h"
#include "Support/SimdDispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Sources/Helmholtz/Equation/TermKernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace CoolProp::detail::helmholtz::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
/// Derived: exp(300) is 2e130, so a term stays finite and normal when it is multiplied by its derivatives' factors.
constexpr double max_exponent = 300;
using Tag = hn::CappedTag<double, block_width>;
using V = hn::Vec<Tag>;

HWY_INLINE V all(double value) { return hn::Set(Tag(), value); }
/// 1/first + r/second
HWY_INLINE V line(V r, double first, double second) { return hn::MulAdd(r, all(1 / second), all(1 / first)); }

/// exp(x) to 2 ulp, with |x| limited to max_exponent. That limit spares it the half of Highway's Exp that handles the
/// ends of the range.
HWY_INLINE V bounded_exp(V x) {
    x = hn::Min(hn::Max(x, all(-max_exponent)), all(max_exponent));
    // Adding 1.5 * 2^52 rounds to a whole number, and leaves that number in the low bits.
    const V magic = all(0x1.8p52), shifted = hn::MulAdd(x, all(1.4426950408889634), magic), k = hn::Sub(shifted, magic);
    const V r = hn::NegMulAdd(k, all(1.9082149292705877e-10), hn::NegMulAdd(k, all(0.6931471803691238), x));
    // Taylor's series to r^13, by Estrin's scheme.
    const V r2 = hn::Mul(r, r), r4 = hn::Mul(r2, r2);
    const V from_2 = hn::MulAdd(line(r, 24, 120), r2, line(r, 2, 6));
    const V from_6 = hn::MulAdd(line(r, 40320, 362880), r2, line(r, 720, 5040));
    const V from_10 = hn::MulAdd(line(r, 479001600, 6227020800), r2, line(r, 3628800, 39916800));
    const V series = hn::Add(all(1), hn::MulAdd(hn::MulAdd(hn::MulAdd(from_10, r4, from_6), r4, from_2), r2, r));
    const hn::RebindToSigned<Tag> bits;
    return hn::BitCast(Tag(), hn::Add(hn::BitCast(bits, series), hn::ShiftLeft<52>(hn::BitCast(bits, shifted))));
}

/// The first and second derivatives of an exponent with respect to one variable, multiplied by its powers.
struct Slopes {
    V first, second;
};

/// Takes `power`, a multiple of x^k, from the exponent.
HWY_INLINE void subtract_power(V power, V k, V& exponent, Slopes& x) {
    const V slope = hn::Mul(k, power);
    exponent = hn::Sub(exponent, power);
    x.first = hn::Sub(x.first, slope);
    x.second = hn::NegMulAdd(slope, hn::Sub(k, all(1)), x.second);
}

/// Takes width (value - centre)^2 from the exponent.
HWY_INLINE void subtract_bell(V width, V centre, V value, V& exponent, Slopes& x) {
    const V offset = hn::Sub(value, centre), twice = hn::Mul(width, hn::Add(value, value));
    exponent = hn::NegMulAdd(hn::Mul(width, offset), offset, exponent);
    x.first = hn::NegMulAdd(twice, offset, x.first);
    x.second = hn::NegMulAdd(twice, value, x.second);
}

/// Turns an exponent -q into 1/(q + b) in the lanes where b is not 0.
HWY_INLINE void invert_bell(V b, V& exponent, Slopes& x) {
    const auto plain = hn::Eq(b, all(0));
    const V inverse = hn::Div(all(1), hn::IfThenElse(plain, all(1), hn::Sub(b, exponent)));
    const V square = hn::Mul(inverse, inverse);
    const V bend = hn::Mul(hn::Add(inverse, inverse), hn::Mul(x.first, x.first));
    exponent = hn::IfThenElse(plain, exponent, inverse);
    x.second = hn::Mul(square, hn::Add(x.second, hn::IfThenZeroElse(plain, bend)));
    x.first = hn::Mul(square, x.first);
}

void sum_blocks(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                Alpha& sum) {
    const Tag tag;
    const std::size_t lanes = hn::Lanes(tag);
    const V zero = all(0), tau = all(at.tau), delta = all(at.delta);
    const V ln_tau = all(at.ln_tau), ln_delta = all(at.ln_delta);
    const double square = at.delta * at.delta, cube = square * at.delta, fourth = square * square;
    const double powers[max_whole_l + 1] = {1,           at.delta,      square,         cube, fourth, square * cube,
                                            cube * cube, cube * fourth, fourth * fourth};
    V a = zero, d = zero, t = zero, dd = zero, dt = zero, tt = zero;

    for (const EinsteinBlock& block : einstein) {
        for (std::size_t i = 0; i < block.count; i += lanes) {
            const V n = hn::Load(tag, block.n + i), x = hn::Mul(hn::Load(tag, block.theta + i), tau);
            const V e = hn::Mul(hn::Load(tag, block.k + i), bounded_exp(hn::Neg(x))), whole = hn::Add(all(1), e);
            const V ratio = hn::Div(x, whole), slope = hn::Mul(hn::Mul(n, e), ratio);
            a = hn::MulAdd(n, hn::Log(tag, whole), a);
            t = hn::Sub(t, slope);
            tt = hn::MulAdd(slope, ratio, tt);
        }
    }
    for (const TermBlock& block : terms) {
        for (std::size_t i = 0; i < block.count; i += lanes) {
            V exponent = zero;
            Slopes in_delta{zero, zero}, in_tau{zero, zero};
            if (block.bell) {
                subtract_bell(hn::Load(tag, block.beta + i), hn::Load(tag, block.gamma + i), tau, exponent, in_tau);
                if (block.rare) invert_bell(hn::Load(tag, block.b + i), exponent, in_tau);
                subtract_bell(hn::Load(tag, block.eta + i), hn::Load(tag, block.epsilon + i), delta, exponent,
                              in_delta);
            }
            const V l = hn::Load(tag, block.l + i);
            V delta_l = all(powers[block.l_low]);
            if (HWY_UNLIKELY(block.rare)) {
                const V m = hn::Load(tag, block.m + i);
                subtract_power(hn::Mul(hn::Load(tag, block.gt + i), bounded_exp(hn::Mul(m, ln_tau))), m, exponent,
                               in_tau);
                delta_l = bounded_exp(hn::Mul(l, ln_delta));
            } else {
                for (int k = block.l_low + 1; k <= block.l_high; ++k) {
                    delta_l = hn::IfThenElse(hn::Eq(l, all(k)), all(powers[k]), delta_l);
                }
            }
            subtract_power(hn::Mul(hn::Load(tag, block.g + i), delta_l), l, exponent, in_delta);

            const V d_power = hn::Load(tag, block.d + i), t_power = hn::Load(tag, block.t + i);
            exponent = hn::MulAdd(t_power, ln_tau, hn::MulAdd(d_power, ln_delta, exponent));
            const V by_delta = hn::Add(d_power, in_delta.first), by_tau = hn::Add(t_power, in_tau.first);
            const V f = hn::Mul(hn::Load(tag, block.n + i), bounded_exp(exponent));
            a = hn::Add(a, f);
            d = hn::MulAdd(f, by_delta, d);
            t = hn::MulAdd(f, by_tau, t);
            dd = hn::MulAdd(f, hn::MulAdd(by_delta, by_delta, hn::Sub(in_delta.second, d_power)), dd);
            dt = hn::MulAdd(f, hn::Mul(by_delta, by_tau), dt);
            tt = hn::MulAdd(f, hn::MulAdd(by_tau, by_tau, hn::Sub(in_tau.second, t_power)), tt);
        }
    }
    sum.a += hn::GetLane(hn::SumOfLanes(tag, a));
    sum.t += hn::GetLane(hn::SumOfLanes(tag, t));
    sum.tt += hn::GetLane(hn::SumOfLanes(tag, tt));
    sum.d += hn::GetLane(hn::SumOfLanes(tag, d));
    sum.dd += hn::GetLane(hn::SumOfLanes(tag, dd));
    sum.dt += hn::GetLane(hn::SumOfLanes(tag, dt));
}

}  // namespace CoolProp::detail::helmholtz::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace CoolProp::detail::helmholtz {

void add_blocks(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                Alpha& sum) noexcept {
    SVDSBTL_DISPATCH(sum_blocks)(terms, einstein, at, sum);
}

}  // namespace CoolProp::detail::helmholtz
#endif
