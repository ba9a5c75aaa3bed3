// Newton's method on the surfaces of the (rho, T) table, with their own slopes. For each target of Kernel.cpp.
#if defined(SVDSBTL_KERNEL_INVERSE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SVDSBTL_KERNEL_INVERSE_INL_H
#undef SVDSBTL_KERNEL_INVERSE_INL_H
#else
#define SVDSBTL_KERNEL_INVERSE_INL_H
#endif

#include "Tiles/Kernels/KernelPlaces-inl.h"
#include "Tiles/Kernels/KernelSingle-inl.h"

HWY_BEFORE_NAMESPACE();
namespace CoolProp::sbtl::detail::HWY_NAMESPACE {

/// The variables that a surface gives: all of Var but Q, in its order.
constexpr std::size_t surface_vars = static_cast<std::size_t>(Var::Q);

/// A step is taken to first order, and is the last if what that leaves is estimated to be below this. Two inverses in
/// turn then agree to 1e-12.
constexpr double max_remainder = 2e-13;
/// That remainder is about the step's square times this. A liquid's modulus changes about ten times as fast as its
/// density, and the half is Taylor's. Toward the critical point it grows as the fluid softens.
constexpr double curvature = 5;
/// The splines' own slopes are good to about this. The axis's square root magnifies that error beside Tc.
constexpr double slope_error = 1e-5;
/// No tolerance is coarser, so a longer step means that the inputs hardly fix the state.
constexpr double max_step = 0.1;
/// From a start that is within the default tolerance, the second is the last.
constexpr int max_steps = 4;

template <class Tag>
struct SurfaceStep {
    using Vector = hn::Vec<Tag>;
    using Four = std::array<Vector, slot_count>;

    std::array<Vector, surface_vars> values;
    hn::Mask<Tag> moved, settled;

    /// One step from (T, rho), where the slots and their slopes in the table's x and y are these.
    HWY_INLINE SurfaceStep(Pair pair, Vector first, Vector second, Vector T, Vector rho, Vector x, const Four& slots,
                           const Four& per_x, const Four& per_y) {
        constexpr int h = state_slot::T_or_h, pv = state_slot::pv, s = state_slot::s_or_other;
        const Vector zero = c(0), one = c(1), root = hn::Max(hn::Abs(x), c(CoolProp::detail::min_magnitude)),
                     x_per_ln_T = c(0.5) / root;
        const Vector h_per_T = per_x[h] * x_per_ln_T, pv_per_T = per_x[pv] * x_per_ln_T,
                     dp_drho = slots[pv] + per_y[pv];
        values = {T, rho * slots[pv], rho, slots[h], slots[s], slots[h] - slots[pv]};
        // In ln T and in ln rho.
        const std::array<Vector, surface_vars> by_T{T,       rho * pv_per_T,        zero,
                                                    h_per_T, per_x[s] * x_per_ln_T, h_per_T - pv_per_T};
        const std::array<Vector, surface_vars> by_rho{zero,     rho * dp_drho, rho,
                                                      per_y[h], per_y[s],      per_y[h] - per_y[pv]};

        const auto a = static_cast<std::size_t>(vars_of(pair).first),
                   b = static_cast<std::size_t>(vars_of(pair).second);
        const Vector determinant = hn::MulSub(by_T[a], by_rho[b], by_rho[a] * by_T[b]);
        moved = hn::And(hn::Gt(hn::Abs(determinant), c(CoolProp::detail::min_magnitude)), hn::Gt(dp_drho, zero));
        if (pair == Pair::DP) moved = hn::And(moved, hn::Gt(pv_per_T, c(min_expansion) * dp_drho));
        const Vector inverse = one / hn::IfThenElse(moved, determinant, one), miss_a = first - values[a],
                     miss_b = second - values[b];
        const Vector step_T = hn::MulSub(miss_a, by_rho[b], miss_b * by_rho[a]) * inverse,
                     step_rho = hn::MulSub(miss_b, by_T[a], miss_a * by_T[b]) * inverse;
        const Vector length = hn::Min(hn::Max(hn::Abs(step_T), hn::Abs(step_rho)), c(max_step));
        moved = hn::And(moved, hn::Lt(length, c(max_step)));

        // Each term of the estimate against the limit, multiplied through by its divisor.
        const Vector square = length * length, limit = c(max_remainder);
        const auto soft = hn::Gt(square * c(curvature) * hn::Max(slots[pv], dp_drho), limit * dp_drho);
        const auto beside_Tc = hn::Gt(square * c(slope_error), limit * root * root * root);
        settled = hn::AndNot(hn::Or(soft, beside_Tc), moved);
        const Vector dT = hn::IfThenElseZero(moved, step_T), drho = hn::IfThenElseZero(moved, step_rho);
        const auto advance = [&](Var var) HWY_ATTR {
            const auto k = static_cast<std::size_t>(var);
            values[k] = hn::MulAdd(by_T[k], dT, hn::MulAdd(by_rho[k], drho, values[k]));
        };
        advance(Var::T), advance(Var::P), advance(Var::D), advance(Var::H), advance(Var::S), advance(Var::U);
        values[a] = first;
        values[b] = second;
    }

    HWY_INLINE Vector operator[](Var var) const { return values[static_cast<std::size_t>(var)]; }

  private:
    HWY_INLINE static Vector c(double value) { return hn::Set(Tag(), value); }
};

HWY_FLATTEN inline bool settle_single(const KernelTable& surface, Pair pair, double first, double second,
                                      BasicState& state) {
    using Tag = hn::CappedTag<double, 1>;
    const auto c = [](double value) HWY_ATTR { return hn::Set(Tag(), value); };
    double T = state.T, rho = state.rho;
    for (int steps = 0; steps < max_steps; ++steps) {
        const double x = warped<region::AxisScale::ROOT_LOG>(T, surface.x_axis);
        Place place;
        std::array<double, 2> slopes{};
        if (!locate(surface, x, warped<region::AxisScale::LOG>(rho, surface.y_axis), place, &slopes)) return false;
        const TilePlace tile(*surface.of(Group::state), place);
        double weights[weight_count(true)];
        TileRows rows{};
        if (entry::InDome::is_set(tile.leaf()) || entry::Wet::is_set(tile.leaf()) ||
            !tile.weigh<true>(slots_for(Group::state, 0), weights, rows))
            return false;
        Slots slots, per_tx, per_ty;
        TileSum<1, single_lanes>(rows, weights).values_and_slopes(slots.data(), per_tx.data(), per_ty.data());

        // As Places::slopes.
        const double tx_per_x = static_cast<double>(std::int64_t{1} << entry::DepthX::in(tile.leaf())) *
                                surface.atlas.xi_per_x[place.region];
        const double ty_per_y = static_cast<double>(std::int64_t{1} << entry::DepthY::in(tile.leaf())) / place.height;
        const double rise = slopes[0] + place.eta * (slopes[1] - slopes[0]);
        const auto four = [&](const auto& of) HWY_ATTR {
            return SurfaceStep<Tag>::Four{c(of(0)), c(of(1)), c(of(2)), c(0)};
        };
        const auto per_y = [&](int slot) { return per_ty[slot] * ty_per_y; };
        const SurfaceStep<Tag> step(
            pair, c(first), c(second), c(T), c(rho), c(x), four([&](int slot) { return slots[slot]; }),
            four([&](int slot) { return per_tx[slot] * tx_per_x - per_y(slot) * rise; }), four(per_y));
        if (hn::AllFalse(Tag(), step.moved)) return false;
        T = hn::GetLane(step[Var::T]);
        rho = hn::GetLane(step[Var::D]);
        if (hn::AllFalse(Tag(), step.settled)) continue;
        state = {T, hn::GetLane(step[Var::P]), rho, hn::GetLane(step[Var::H]), hn::GetLane(step[Var::S]), -1, state.w};
        return true;
    }
    return false;
}

/// One step for some points of a block, which are first packed together, so that a few cost little.
/// @param points  in: those to move; out: those that have moved and need another step
/// @return those that have settled
HWY_NOINLINE HWY_FLATTEN inline Bits step_on_surface(const KernelTable& surface, Pair pair, const double* first,
                                                     const double* second, Bits& points, Block& block) {
    constexpr Quantity quantities[surface_vars] = {Quantity::T, Quantity::p, Quantity::rho,
                                                   Quantity::h, Quantity::s, Quantity::u};
    alignas(64) double inputs[2][size], found[surface_vars][size];
    double *const T = found[static_cast<int>(Var::T)], *const rho = found[static_cast<int>(Var::D)];
    std::uint8_t from[size];
    std::size_t count = 0;
    for (; points != 0; points &= points - 1, ++count) {
        const std::size_t i = lowest_bit(points);
        from[count] = static_cast<std::uint8_t>(i);
        inputs[0][count] = first[i];
        inputs[1][count] = second[i];
        T[count] = block[Quantity::T][i];
        rho[count] = block[Quantity::rho][i];
    }
    Places<true> at(surface, T, rho, count);
    const Bits evaluated = at.evaluate(*surface.of(Group::state), slots_for(Group::state, 0));
    const Bits live = evaluated & ~at.in_dome & ~at.wet() & first_points(count);
    Bits moved = 0, settled = 0;
    for (std::size_t i = 0; i < at.padded; i += lanes) {
        const M own = lanes_of(live, i);
        Quad per_x, per_y;
        at.slopes(i, own, per_x, per_y);
        const SurfaceStep<D> step(pair, input(inputs[0], i, own), input(inputs[1], i, own), load(at.a + i),
                                  load(at.b + i), load(at.x + i), transposed(at.slots, i, own), per_x, per_y);
        for (std::size_t k = 0; k < surface_vars; ++k) store(step.values[k], found[k] + i);
        moved |= bits_of(step.moved, i);
        settled |= bits_of(step.settled, i);
    }
    Bits done = 0;
    for (Bits rest = moved & live; rest != 0; rest &= rest - 1) {
        const std::size_t k = lowest_bit(rest), i = from[k];
        const auto put = [&](std::size_t var) { block[quantities[var]][i] = found[var][k]; };
        put(0), put(1), put(2), put(3), put(4), put(5);
        done |= (settled >> k & 1) << i;
        points |= Bits{1} << i;
    }
    points &= ~done;
    return done;
}

inline Bits settle_block(const KernelTable& surface, Pair pair, const double* first, const double* second, Bits points,
                         Block& block) {
    Bits settled = 0;
    for (int steps = 0; steps < max_steps && points != 0; ++steps)
        settled |= step_on_surface(surface, pair, first, second, points, block);
    return settled;
}

}  // namespace CoolProp::sbtl::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
