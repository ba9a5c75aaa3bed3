// Sums the terms of alpha with one vector exponential for each block: every factor of a term goes into the exponent.
#include <array>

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

/// The derivatives of an exponent with respect to one variable, multiplied by its powers. Where the third is not read,
/// the compiler drops its arithmetic.
struct Slopes {
    V first, second, third;
};

/// Takes `power`, a multiple of x^k, from the exponent.
HWY_INLINE void subtract_power(V power, V k, V& exponent, Slopes& x) {
    const V slope = hn::Mul(k, power);
    exponent = hn::Sub(exponent, power);
    x.first = hn::Sub(x.first, slope);
    x.second = hn::NegMulAdd(slope, hn::Sub(k, all(1)), x.second);
    x.third = hn::NegMulAdd(hn::Mul(slope, hn::Sub(k, all(1))), hn::Sub(k, all(2)), x.third);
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
    const V rate = hn::Mul(inverse, x.first);
    x.third = hn::IfThenZeroElse(plain, all(6) * square * rate * hn::MulAdd(rate, x.first, x.second));
    exponent = hn::IfThenElse(plain, exponent, inverse);
    x.second = hn::Mul(square, hn::Add(x.second, hn::IfThenZeroElse(plain, bend)));
    x.first = hn::Mul(square, x.first);
}

/// One vector of regular terms. A derivative of a term is its value times a factor in delta and a factor in tau.
struct TermValues {
    V value;
    Slopes in_delta, in_tau;  ///< the factors
};

/// One vector of Einstein terms. With e = k exp(-theta tau), their value is n ln(whole).
struct EinsteinValues {
    V n, e, whole;  ///< whole = 1 + e
    V ratio;        ///< theta tau / whole
    V slope;        ///< minus tau times the derivative
};

/// Evaluates terms at one state.
class TermsAt {
  public:
    HWY_INLINE explicit TermsAt(const Reduced& at)
        : tau_(all(at.tau)), delta_(all(at.delta)), ln_tau_(all(at.ln_tau)), ln_delta_(all(at.ln_delta)) {
        const double square = at.delta * at.delta, cube = square * at.delta, fourth = square * square;
        powers_ = {1, at.delta, square, cube, fourth, square * cube, cube * cube, cube * fourth, fourth * fourth};
    }

    HWY_INLINE EinsteinValues operator()(const EinsteinBlock& block, std::size_t i) const {
        const V n = load(block.n, i), x = hn::Mul(load(block.theta, i), tau_);
        const V e = hn::Mul(load(block.k, i), bounded_exp(hn::Neg(x))), whole = hn::Add(all(1), e);
        const V ratio = hn::Div(x, whole);
        return {n, e, whole, ratio, hn::Mul(hn::Mul(n, e), ratio)};
    }

    HWY_INLINE TermValues operator()(const TermBlock& block, std::size_t i) const {
        const V zero = all(0);
        V exponent = zero;
        Slopes in_delta{zero, zero, zero}, in_tau{zero, zero, zero};
        if (block.bell) {
            subtract_bell(load(block.beta, i), load(block.gamma, i), tau_, exponent, in_tau);
            if (block.rare) invert_bell(load(block.b, i), exponent, in_tau);
            subtract_bell(load(block.eta, i), load(block.epsilon, i), delta_, exponent, in_delta);
        }
        const V l = load(block.l, i);
        V delta_l = all(powers_[block.l_low]);
        if (HWY_UNLIKELY(block.rare)) {
            const V m = load(block.m, i);
            subtract_power(hn::Mul(load(block.gt, i), bounded_exp(hn::Mul(m, ln_tau_))), m, exponent, in_tau);
            delta_l = bounded_exp(hn::Mul(l, ln_delta_));
        } else {
            for (int k = block.l_low + 1; k <= block.l_high; ++k) {
                delta_l = hn::IfThenElse(hn::Eq(l, all(k)), all(powers_[k]), delta_l);
            }
        }
        subtract_power(hn::Mul(load(block.g, i), delta_l), l, exponent, in_delta);

        const V d_power = load(block.d, i), t_power = load(block.t, i);
        exponent = hn::MulAdd(t_power, ln_tau_, hn::MulAdd(d_power, ln_delta_, exponent));
        return {hn::Mul(load(block.n, i), bounded_exp(exponent)), factors(d_power, in_delta), factors(t_power, in_tau)};
    }

  private:
    HWY_INLINE static V load(const TermBlock::Lanes& lanes, std::size_t i) { return hn::Load(Tag(), lanes + i); }

    /// The derivatives of x^power exp(E), over its value, from those of E.
    HWY_INLINE static Slopes factors(V power, const Slopes& of_exponent) {
        const V first = hn::Add(power, of_exponent.first), second = hn::Sub(of_exponent.second, power);
        const V third = hn::MulAdd(all(2), power, of_exponent.third);
        return {first, hn::MulAdd(first, first, second),
                hn::MulAdd(first, hn::MulAdd(first, first, hn::Mul(all(3), second)), third)};
    }

    V tau_, delta_, ln_tau_, ln_delta_;
    std::array<double, max_whole_l + 1> powers_;
};

constexpr std::size_t lanes = hn::MaxLanes(Tag());
HWY_INLINE double total(V parts) { return hn::GetLane(hn::SumOfLanes(Tag(), parts)); }

void sum_blocks(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                Alpha& sum) {
    const TermsAt evaluate(at);
    const V zero = all(0);
    V a = zero, d = zero, t = zero, dd = zero, dt = zero, tt = zero;
    for (const EinsteinBlock& block : einstein) {
        for (std::size_t i = 0; i < block.count; i += lanes) {
            const EinsteinValues x = evaluate(block, i);
            a = hn::MulAdd(x.n, hn::Log(Tag(), x.whole), a);
            t = hn::Sub(t, x.slope);
            tt = hn::MulAdd(x.slope, x.ratio, tt);
        }
    }
    for (const TermBlock& block : terms) {
        for (std::size_t i = 0; i < block.count; i += lanes) {
            const auto [f, in_delta, in_tau] = evaluate(block, i);
            a = hn::Add(a, f);
            d = hn::MulAdd(f, in_delta.first, d);
            t = hn::MulAdd(f, in_tau.first, t);
            dd = hn::MulAdd(f, in_delta.second, dd);
            dt = hn::MulAdd(f, hn::Mul(in_delta.first, in_tau.first), dt);
            tt = hn::MulAdd(f, in_tau.second, tt);
        }
    }
    sum.a += total(a);
    sum.t += total(t);
    sum.tt += total(tt);
    sum.d += total(d);
    sum.dd += total(dd);
    sum.dt += total(dt);
}

void sum_curvatures(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                    AlphaCurvature& sum) {
    const TermsAt evaluate(at);
    const V zero = all(0);
    V d = zero, dd = zero, dt = zero, tt = zero, ddd = zero, ddt = zero, dtt = zero, ttt = zero;
    for (const EinsteinBlock& block : einstein) {
        for (std::size_t i = 0; i < block.count; i += lanes) {
            const EinsteinValues x = evaluate(block, i);
            const V second = hn::Mul(x.slope, x.ratio);
            tt = hn::Add(tt, second);
            ttt = hn::MulAdd(second, hn::Mul(x.ratio, hn::Sub(x.e, all(1))), ttt);
        }
    }
    for (const TermBlock& block : terms) {
        for (std::size_t i = 0; i < block.count; i += lanes) {
            const auto [f, in_delta, in_tau] = evaluate(block, i);
            const V by_delta = hn::Mul(f, in_delta.first), by_delta2 = hn::Mul(f, in_delta.second);
            d = hn::Add(d, by_delta);
            dd = hn::Add(dd, by_delta2);
            dt = hn::MulAdd(by_delta, in_tau.first, dt);
            tt = hn::MulAdd(f, in_tau.second, tt);
            ddd = hn::MulAdd(f, in_delta.third, ddd);
            ddt = hn::MulAdd(by_delta2, in_tau.first, ddt);
            dtt = hn::MulAdd(by_delta, in_tau.second, dtt);
            ttt = hn::MulAdd(f, in_tau.third, ttt);
        }
    }
    sum.d += total(d);
    sum.dd += total(dd);
    sum.dt += total(dt);
    sum.tt += total(tt);
    sum.ddd += total(ddd);
    sum.ddt += total(ddt);
    sum.dtt += total(dtt);
    sum.ttt += total(ttt);
}

}  // namespace CoolProp::detail::helmholtz::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace CoolProp::detail::helmholtz {

void add_blocks(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                Alpha& sum) noexcept {
    SVDSBTL_DISPATCH(sum_blocks)(terms, einstein, at, sum);
}

void add_blocks(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                AlphaCurvature& sum) noexcept {
    SVDSBTL_DISPATCH(sum_curvatures)(terms, einstein, at, sum);
}

}  // namespace CoolProp::detail::helmholtz
#endif
