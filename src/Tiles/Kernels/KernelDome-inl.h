// The first iteration of DomeRows::solve across points, for each target of Kernel.cpp.
#if defined(SVDSBTL_KERNEL_DOME_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_DOME_INL_H
#undef SVDSBTL_KERNEL_DOME_INL_H
#else
#define SVDSBTL_KERNEL_DOME_INL_H
#endif

#include "Tiles/Kernels/KernelVector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {

/// Each point's saturated phases at its guess, and their slopes: [liquid or vapour][point][lane].
struct TieLines {
    alignas(64) double value[2][size][4], slope[2][size][4];

    HWY_INLINE void read(std::size_t i, const double* row, double offset) {
        const hn::CappedTag<double, 4> d;
        const auto t = hn::Set(d, offset);
        for (std::size_t lane = 0; lane < 8; lane += hn::Lanes(d)) {
            const auto top = hn::Load(d, row + 24 + lane), quadratic = hn::MulAdd(top, t, hn::Load(d, row + 16 + lane));
            const auto linear = hn::MulAdd(quadratic, t, hn::Load(d, row + 8 + lane));
            hn::Store(hn::MulAdd(linear, t, hn::Load(d, row + lane)), d, &value[lane / 4][i][lane % 4]);
            hn::Store(hn::MulAdd(hn::MulAdd(top, t, quadratic), t, linear), d, &slope[lane / 4][i][lane % 4]);
        }
    }
};

/// Writes the states of those of `points` for which one step is the last and leaves no doubt, and returns them.
template <Pair Given>
Bits step_along_dome(const DomeRows& dome, const TieLines& lines, const double* a, const double* b, const double* guess,
                     Bits points, double (*out)[size]) {
    using Lane = DomeRows::Lane;
    constexpr Lane lever = DomeRows::lever_of(Given), picker = DomeRows::picker_of(Given);
    const DomeRows::Scales& scales = dome.scales();
    const V zero = number(0), one = number(1), accuracy = number(scales.accuracy);
    Bits answered = 0;
    for (std::size_t i = 0; i < size && points >> i != 0; i += lanes) {
        M good = mask_of(points, i);
        if (hn::AllFalse(D(), good)) continue;
        const Quad liquid = transposed(lines.value[0], i, good), vapour = transposed(lines.value[1], i, good);
        const Quad liquid_slope = transposed(lines.slope[0], i, good),
                   vapour_slope = transposed(lines.slope[1], i, good);
        // A lane that drops out is kept tame from there on.
        const auto inverse = [&](V positive) HWY_ATTR {
            good = hn::And(good, hn::Gt(positive, number(1e-30)));
            return hn::IfThenElseZero(good, one / hn::IfThenElse(good, positive, one));
        };
        const V first = input(a, i, good), second = input(b, i, good);
        const V lever_value = Given == Pair::HS ? first : one / (Given == Pair::DT ? second : first);
        const V per_span = inverse(vapour[lever] - liquid[lever]), Q = (lever_value - liquid[lever]) * per_span;
        Quad span, mixed, rate;
        for (std::size_t k = 0; k < 4; ++k) {
            span[k] = vapour[k] - liquid[k];
            mixed[k] = hn::MulAdd(Q, span[k], liquid[k]);
            rate[k] = hn::MulAdd(Q, vapour_slope[k] - liquid_slope[k], liquid_slope[k]);
        }
        const V dQ_dx = hn::Neg(rate[lever]) * per_span;
        for (std::size_t k = 0; k < 4; ++k) rate[k] = hn::MulAdd(span[k], dQ_dx, rate[k]);
        const V per_rise = inverse(rate[picker]),
                step = ((Given == Pair::DT ? first : second) - mixed[picker]) * per_rise;
        const V longest =
            number(DomeRows::last_step) * (Given == Pair::HS ? hn::Min(one, number(4) * hn::Abs(Q)) : one);
        const V final_Q = hn::MulAdd(dQ_dx, step, Q), moved = load(guess + i) + step;
        good = hn::And(hn::And(good, hn::Le(hn::Abs(step), longest)),
                       hn::And(hn::Gt(final_Q, zero), hn::Lt(final_Q, one)));
        good =
            hn::And(good, hn::And(hn::Ge(moved, number(dome.rows().low())), hn::Lt(moved, number(dome.rows().high()))));
        for (std::size_t k = 0; k < 4; ++k) mixed[k] = hn::MulAdd(rate[k], step, mixed[k]);
        const V x = hn::IfThenElseZero(good, moved), p = number(scales.p_critical) * hn::Exp(D(), x * hn::Abs(x));
        const V rho = inverse(mixed[Lane::v]), pv = p * mixed[Lane::v];

        const Quad scale{mixed[Lane::T], mixed[Lane::v], number(scales.R), number(scales.energy)};
        const V Q_error = accuracy * scale[lever] * per_span;
        const V x_error = hn::MulAdd(hn::Abs(span[picker]), Q_error, accuracy * scale[picker]) * per_rise;
        const auto error = [&](Lane k)
                               HWY_ATTR { return hn::MulAdd(hn::Abs(span[k]), Q_error, hn::Abs(rate[k]) * x_error); };
        const V worst =
            hn::Max(hn::Max(number(2) * hn::Abs(x) * x_error, error(Lane::v) * rho),
                    hn::Max(error(Lane::s) * number(1 / scales.R), error(Lane::energy) * number(1 / scales.energy)));
        good = hn::And(good, hn::Le(worst * number(scales.per_fifth), one));

        const auto put = [&](Block::Output output, V value)
                             HWY_ATTR { store(hn::IfThenElse(good, value, load(out[output] + i)), out[output] + i); };
        const V h = Given == Pair::DU ? second + pv : mixed[Lane::energy];
        put(Block::T, mixed[Lane::T]);
        put(Block::p, p);
        put(Block::rho, rho);
        put(Block::h, h);
        put(Block::s, mixed[Lane::s]);
        put(Block::u, h - pv);
        put(Block::Q, final_Q);
        put(Block::w, number(not_a_number));
        answered |= bits_of(good, i);
    }
    return answered;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
