#include "Saturation/SaturationRows.h"

#include <algorithm>
#include <tuple>

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::mask_of;
using CoolProp::detail::single_phase_quantities;
using Q = CoolProp::detail::Quantity;
using Points = SaturationRows::Points;

Points with_quality(const double* quality, std::size_t count, double value) {
    return LineRows::points_between(quality, count, value, value);
}

bool has(Points points, std::size_t i) noexcept { return (points >> i & 1) != 0; }

}  // namespace

// A transport correlation has rows of its own for each phase, so that a hole in one leaves the others at speed.
const SaturationRows::Set SaturationRows::sets[set_count] = {
    {Set::Kind::phase, 4, {Q::w, Q::cp, Q::cv, Q::dp_dT}},
    {Set::Kind::phase, 3, {Q::dp_drho, Q::dh_drho, Q::du_drho}},
    {Set::Kind::phase, 1, {Q::fundamental_derivative}},
    {Set::Kind::transport, 1, {Q::viscosity}},
    {Set::Kind::transport, 1, {Q::conductivity}},
    {Set::Kind::dome, 4, {Q::dome_dh_dp, Q::dome_dh_dv, Q::dome_ds_dp, Q::dome_ds_dv}},
    {Set::Kind::dome, 2, {Q::dome_dT_dp, Q::dome_dT_dv}}};

const LineRows& SaturationRows::states(Pair pair) const {
    return (pair == Pair::PQ ? by_pressure_ : by_temperature_).get([&] {
        return std::make_unique<LineRows>(state_recipe(pair));
    });
}

const LineRows& SaturationRows::rows_of(std::size_t set, bool vapour) const {
    return sets_[set][vapour ? 1 : 0].get([&] { return std::make_unique<LineRows>(recipe_of(sets[set], vapour)); });
}

bool SaturationRows::solve(Pair pair, double first, double second, BasicState& state) const {
    const bool by_p = pair == Pair::PQ;
    const double given = by_p ? first : second, quality = by_p ? second : first;
    std::array<double, LineRows::narrow> mixed;
    const bool takes =
        joins_phases(pair) ? std::isgreaterequal(quality, 0.0) && quality <= 1 : quality == 0 || quality == 1;
    if (!takes || !states(pair).mix(given, quality, mixed)) return false;
    const double other = mixed[state_lane::T_or_p];
    state = {by_p ? other : given, by_p ? given : other, 1 / mixed[state_lane::v],
             mixed[state_lane::h], mixed[state_lane::s], quality,
             not_a_number};
    return true;
}

Points SaturationRows::solve(Pair pair, const double* first, const double* second, std::size_t count, unsigned wanted,
                             QuantityBlock& block) const {
    const bool by_p = pair == Pair::PQ;
    const double *given = by_p ? first : second, *quality = by_p ? second : first;
    std::copy_n(given, count, block[by_p ? Q::p : Q::T]);
    std::copy_n(quality, count, block[Q::Q]);

    const LineRows& rows = states(pair);
    LineRows::Positions positions;
    rows.locate(given, count, positions);
    double* const volume = block[Q::rho];
    const Points taken = joins_phases(pair) ? LineRows::points_between(quality, count, 0, 1)
                                            : with_quality(quality, count, 0) | with_quality(quality, count, 1);
    const Points answered =
        rows.evaluate(positions, taken, quality, {block[by_p ? Q::T : Q::p], volume, block[Q::h], block[Q::s]});
    for (std::size_t i = 0; (wanted & mask_of(Q::rho, Q::u)) != 0 && i < count; ++i) {
        if (!has(answered, i)) continue;
        block[Q::u][i] = block[Q::h][i] - block[Q::p][i] * volume[i];
        block[Q::rho][i] = 1 / volume[i];
    }
    if ((wanted & ~CoolProp::detail::state_quantities) == 0) return answered;

    Points liquid = 0, vapour = 0;
    if ((wanted & single_phase_quantities) != 0) {
        liquid = answered & with_quality(quality, count, 0);
        if (liquid != answered) vapour = answered & with_quality(quality, count, 1);
        for (int index = 0; (liquid | vapour) != answered && index < CoolProp::detail::quantity_count; ++index) {
            if (has(wanted & single_phase_quantities, index)) std::fill_n(block.values[index], count, not_a_number);
        }
    }
    return answered & ~add_sets(answered, liquid, vapour, count, wanted, block, by_p ? &positions : nullptr);
}

Saturation SaturationRows::tie_line(const BasicState& state) const {
    Saturation ends = table_.tie_line(state.p);
    if (!pseudo_pure_) ends.liquid.T = ends.vapour.T = state.T;
    if (state.Q == 0 || state.Q == 1) {
        Point& end = state.Q == 0 ? ends.liquid : ends.vapour;
        std::tie(end.T, end.rho, end.h, end.s) = std::tie(state.T, state.rho, state.h, state.s);
    }
    return ends;
}

Points SaturationRows::add_two_phase(Points points, std::size_t count, unsigned wanted, QuantityBlock& block) const {
    const Points inside = points & LineRows::points_between(block[Q::Q], count, 0, 1);
    return inside == 0 ? 0 : add_sets(inside, 0, 0, count, wanted, block, nullptr);
}

/// Returns the points that it has left.
/// @param inside         all two-phase points
/// @param liquid,vapour  those of them that are to get a saturated phase's quantities
/// @param by_pressure    the points' positions, if they are known
Points SaturationRows::add_sets(Points inside, Points liquid, Points vapour, std::size_t count, unsigned wanted,
                                QuantityBlock& block, const LineRows::Positions* by_pressure) const {
    if ((wanted & mask_of(Q::surface_tension)) != 0) add_surface_tension(inside, count, block);
    LineRows::Positions found;
    Points left = 0;
    for (std::size_t index = 0; index < set_count; ++index) {
        const Set& set = sets[index];
        LineRows::Columns columns{};
        for (std::size_t f = 0; f < set.count; ++f) {
            if ((wanted & mask_of(set.quantities[f])) != 0) columns[f] = block[set.quantities[f]];
        }
        if (columns == LineRows::Columns{}) continue;
        const auto read = [&](Points points, bool of_vapour) -> Points {
            if (points == 0 || (set.kind == Set::Kind::transport && !with_transport_)) return points;
            const LineRows& rows = rows_of(index, of_vapour);
            if (by_pressure == nullptr) {
                rows.locate(block[Q::p], count, found);
                by_pressure = &found;
            }
            return points & ~rows.evaluate(*by_pressure, points, block[Q::Q], columns);
        };
        left |= set.kind == Set::Kind::dome ? read(inside, false) : read(liquid, false) | read(vapour, true);
    }
    return left;
}

/// NaN where the rows hold nothing, which leaves only this quantity to the scalar path.
void SaturationRows::add_surface_tension(Points points, std::size_t count, QuantityBlock& block) const {
    std::fill_n(block[Q::surface_tension], count, not_a_number);
    if (!with_transport_) return;
    const LineRows& rows =
        surface_tension_.get([this] { return std::make_unique<LineRows>(surface_tension_recipe()); });
    LineRows::Positions positions;
    rows.locate(block[Q::T], count, positions);
    rows.evaluate(positions, points, nullptr, {block[Q::surface_tension]});
}

}  // namespace CoolProp::sbtl::detail
