// The first iteration of DomeRows::solve across points, which has the equations. For each target of Kernel.cpp.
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
    static constexpr std::size_t per_phase = DomeRows::lanes_per_phase, width = DomeRows::width;
    alignas(64) double value[2][size][per_phase], slope[2][size][per_phase];

    HWY_INLINE void read(std::size_t i, const double* row, double offset) {
        const hn::CappedTag<double, per_phase> d;
        const auto t = hn::Set(d, offset);
        for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
            const auto power = [&](std::size_t n) HWY_ATTR { return hn::Load(d, row + n * width + lane); };
            const auto top = power(3), quadratic = hn::MulAdd(top, t, power(2)),
                       linear = hn::MulAdd(quadratic, t, power(1));
            hn::Store(hn::MulAdd(linear, t, power(0)), d, &value[lane / per_phase][i][lane % per_phase]);
            hn::Store(hn::MulAdd(hn::MulAdd(top, t, quadratic), t, linear), d,
                      &slope[lane / per_phase][i][lane % per_phase]);
        }
    }
};

/// A point whose divisor is below this drops out, before a chain of quotients could overflow.
constexpr double min_divisor = 1e-30;

/// Writes the states of those of `points` for which one step is the last and is accurate enough, and returns them.
template <Pair Given>
HWY_FLATTEN Bits step_along_dome(const DomeRows& dome, const TieLines& lines, const double* a, const double* b,
                                 const double* guess, Bits points, Block& out) {
    using Lane = DomeRows::Lane;
    constexpr Lane lever = DomeRows::lever_lane(Given), matched = DomeRows::matched_lane(Given);
    const DomeRows::Scales& scales = dome.scales();
    const V zero = number(0), one = number(1), accuracy = number(scales.accuracy);
    Bits answered = 0;
    for (std::size_t i = 0; i < size && points >> i != 0; i += lanes) {
        M good = lanes_of(points, i);
        if (hn::AllFalse(D(), good)) continue;
        const Quad liquid = transposed(lines.value[0], i, good), vapour = transposed(lines.value[1], i, good);
        const Quad liquid_slope = transposed(lines.slope[0], i, good),
                   vapour_slope = transposed(lines.slope[1], i, good);
        // A lane that drops out is zero from there on, so that it raises no trap.
        const auto inverse = [&](V positive) HWY_ATTR {
            good = hn::And(good, hn::Gt(positive, number(min_divisor)));
            return hn::IfThenElseZero(good, one / hn::IfThenElse(good, positive, one));
        };
        const V first = input(a, i, good), second = input(b, i, good);
        const V lever_value = Given == Pair::HS ? first : one / (Given == Pair::DT ? second : first);
        const V per_span = inverse(vapour[lever] - liquid[lever]), Q = (lever_value - liquid[lever]) * per_span;
        Quad span, mixed, rate;
        for (std::size_t k = 0; k < DomeRows::lanes_per_phase; ++k) {
            span[k] = vapour[k] - liquid[k];
            mixed[k] = hn::MulAdd(Q, span[k], liquid[k]);
            rate[k] = hn::MulAdd(Q, vapour_slope[k] - liquid_slope[k], liquid_slope[k]);
        }
        const V dQ_dx = hn::Neg(rate[lever]) * per_span;
        for (std::size_t k = 0; k < DomeRows::lanes_per_phase; ++k) rate[k] = hn::MulAdd(span[k], dQ_dx, rate[k]);
        const V per_rate = inverse(rate[matched]),
                step = ((Given == Pair::DT ? first : second) - mixed[matched]) * per_rate;
        const V longest =
            number(DomeRows::final_step) *
            (Given == Pair::HS ? hn::Min(one, number(1 / DomeRows::full_step_quality) * hn::Abs(Q)) : one);
        const V final_Q = hn::MulAdd(dQ_dx, step, Q), moved = load(guess + i) + step;
        good = hn::And(hn::And(good, hn::Le(hn::Abs(step), longest)),
                       hn::And(hn::Gt(final_Q, zero), hn::Lt(final_Q, one)));
        good =
            hn::And(good, hn::And(hn::Ge(moved, number(dome.rows().low())), hn::Lt(moved, number(dome.rows().high()))));
        for (std::size_t k = 0; k < DomeRows::lanes_per_phase; ++k) mixed[k] = hn::MulAdd(rate[k], step, mixed[k]);
        const V x = hn::IfThenElseZero(good, moved), p = number(scales.p_critical) * exponential(x * hn::Abs(x));
        const V rho = inverse(mixed[Lane::v]), pv = p * mixed[Lane::v];

        const Quad scale{mixed[Lane::T], mixed[Lane::v], number(scales.R), number(scales.energy)};
        const V Q_error = accuracy * scale[lever] * per_span;
        const V x_error = hn::MulAdd(hn::Abs(span[matched]), Q_error, accuracy * scale[matched]) * per_rate;
        const auto error = [&](Lane k)
                               HWY_ATTR { return hn::MulAdd(hn::Abs(span[k]), Q_error, hn::Abs(rate[k]) * x_error); };
        const V worst =
            hn::Max(hn::Max(number(2) * hn::Abs(x) * x_error, error(Lane::v) * rho),
                    hn::Max(error(Lane::s) * number(1 / scales.R), error(Lane::energy) * number(1 / scales.energy)));
        good = hn::And(good, hn::Le(worst * number(scales.per_allowed_error), one));

        const auto put = [&](Quantity output, V value)
                             HWY_ATTR { store(hn::IfThenElse(good, value, load(out[output] + i)), out[output] + i); };
        const V h = Given == Pair::DU ? second + pv : mixed[Lane::energy];
        put(Quantity::T, mixed[Lane::T]);
        put(Quantity::p, p);
        put(Quantity::rho, rho);
        put(Quantity::h, h);
        put(Quantity::s, mixed[Lane::s]);
        put(Quantity::u, h - pv);
        put(Quantity::Q, final_Q);
        put(Quantity::w, number(not_a_number));
        answered |= bits_of(good, i);
    }
    return answered;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
