// The two-phase states of a source with a Glide, apart from those that a pair's kernel finds.
#include "Support/Text/Text.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {

bool FluidTables::uses_rows(Pair pair) const {
    // Only a pseudo-pure source says that its bubble and dew points at one temperature differ in pressure.
    return pair == Pair::PQ || (pair == Pair::QT && (glide() == nullptr || context_.source().constants().pseudo_pure));
}

bool FluidTables::solve_gliding(Pair pair, double first, double second, Lookup& lookup) const {
    if (!has_table(pair)) return false;
    const double Q = pair == Pair::PQ ? second : first;
    if (std::isgreater(Q, 0.0) && Q < 1) {
        const Table& own = table(pair);
        return own.place_by_quality(first, second, lookup) && own.find_wet_state(lookup);
    }
    // A saturated h or s must give the same Q when it is fed back, which takes the rows' accuracy.
    if (!uses_rows(pair) || !saturation_rows().solve(pair, first, second, lookup.state)) return false;
    lookup.adopt_from_rows();
    return true;
}

WetState FluidTables::flash_again(const Lookup& lookup) const {
    GivenInputs inputs = lookup.inputs;
    if (lookup.table != nullptr) {
        const auto [first, second] = lookup.table->layout().reordered(lookup.a, lookup.b);
        inputs = {lookup.table->layout().pair, first, second};
    }
    const Source& source = ask(context_.source());
    const BasicState& state = lookup.state;
    WetState wet;
    // Within its rounding of the envelope, the source may see one phase where a tile has two.
    if (glide()->flash_wet(inputs.pair, inputs.first, inputs.second, wet) ||
        glide()->flash_wet(Pair::PQ, state.p, state.Q, wet))
        return wet;
    throw SolutionError(CoolProp::detail::text("{}: the two phases at T = {} K and p = {} Pa could not be found.",
                                               source.constants().name, state.T, state.p));
}

Slots FluidTables::wet_slots(const Lookup& lookup, Group group) const {
    Lookup at = lookup;
    const GivenInputs& inputs = lookup.inputs;
    // The saturation rows have none of these, but the pair's tiles reach Q = 0 and 1.
    const bool from_rows = lookup.table == nullptr && lookup.solver == nullptr;
    if (lookup.table != nullptr ||
        (from_rows && table(inputs.pair).place_by_quality(inputs.first, inputs.second, at))) {
        if (const Slots slots = at.slots(group, all_slots); !std::isnan(slots[0])) return slots;
    }
    return encode_wet_only(*glide(), group, flash_again(lookup));
}

CoolProp::detail::DomeSlopes FluidTables::dome_slopes(const Lookup& lookup) const {
    const BasicState& state = lookup.state;
    const auto [dT_dp, dh_dp, ds_dp, dT_dv, dh_dv, ds_dv] =
        decode_dome_slopes(state.T, state.p, state.rho, wet_slots(lookup, Group::dome_slopes));
    return {dT_dp, dh_dp, ds_dp, dT_dv, dh_dv, ds_dv};
}

double FluidTables::mass_quality(const Lookup& lookup) const {
    if (lookup.state.Q == 0 || lookup.state.Q == 1) return lookup.state.Q;
    return std::clamp(wet_slots(lookup, Group::mass_quality)[only_slot], min_wet_quality, 1 - min_wet_quality);
}

double FluidTables::surface_tension(const Lookup& lookup) const {
    // Beside the critical point, a surface may pass a little below zero.
    return std::abs(wet_slots(lookup, Group::surface_tension)[only_slot]);
}

}  // namespace CoolProp::sbtl::detail
