// A Table's scalar path: seams, failed tiles, the critical patch, the edge of the dome and all that lies outside.
#include <tuple>

#include "Thermo/SourceCalls.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/Table.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::is_moderate;

/// Newton's last step from a failed tile's surface. It leaves an error of its own size in the derivatives, a hundredth
/// of the finest tolerance.
constexpr double final_step = 1e-10;
/// A root further than this from the surface, relatively, may be another than the one meant, and the source's full
/// flash is asked. Tighter limits cost only time. With no limits, IF97 and R407C gave no miss from (rho, u) and (h, s).
constexpr double max_T_change = 0.01;
constexpr double max_rho_change = 0.2;
/// The exponential of a surface that has not converged must stay below max_magnitude, which is e^230.
constexpr double max_ln_volume = 200;
/// The same for a guess at ln(p / pc). No dome reaches as high as this.
constexpr double max_ln_p_guess = 1;
/// Between these multiples of the error that the dome's rows are allowed, their answer fades into the saturation
/// table's, so that a solver meets no step. The allowance is half the tolerance at most, so the blend is within it.
constexpr double fade_start = 1, fade_end = 2;

constexpr Slots no_slots{not_a_number, not_a_number, not_a_number, not_a_number};

bool any_missing(const Slots& slots) noexcept {
    return std::any_of(slots.begin(), slots.end(), [](double slot) { return std::isnan(slot); });
}

bool plausible(const Point& start) noexcept {
    return is_moderate(start.T) && is_moderate(start.rho) && is_moderate(start.p) && start.T > 0 && start.rho > 0;
}

/// The source's own single-phase state, if its last bit matters to this group. Newton from a table gives another.
std::optional<Point> point_if_chaotic(const Source& source, Group group, Pair pair, double first, double second) {
    State state;
    if (group != Group::transport || !source.constants().chaotic_transport ||
        ask(source).flash(pair, first, second, Phase::not_imposed, state, nullptr) != Status::ok || state.two_phase())
        return std::nullopt;
    return state.point;
}

}  // namespace

void Lookup::adopt(const State& found, const Source* by) noexcept {
    point = found.point;
    state = {point.T, point.p, point.rho, point.h, point.s, found.Q, not_a_number};
    if (found.two_phase()) {
        ends = found.saturation;
    } else {
        state.w = speed_sound_of(point);
    }
    table = nullptr;
    solver = by;
    has_ends = true;
    other_pair.reset();
    h_shift = s_shift = 0;
}

Slots Lookup::slots(Group group, unsigned wanted) {
    if (Slots found; table != nullptr && table->slots_quickly(group, wanted, *this, found)) return found;
    return slots_carefully(group, wanted);
}

Slots Lookup::slots_carefully(Group group, unsigned wanted) {
    if (table != nullptr) return table->slots(group, wanted, *this);
    const auto own = other_pair ? point_if_chaotic(*solver, group, *other_pair, a, b) : std::nullopt;
    return source_slots(*solver, group, wanted, own.value_or(point));
}

DecodedDerivatives<double> Lookup::derivatives(unsigned wanted) {
    DecodedDerivatives<double> found = decode_derivatives(state, slots(Group::derivatives, wanted));
    if (table == nullptr) {
        // The source's own, which need no speed of sound.
        found.dp_dT = point.dp_dT;
        found.dp_drho = point.dp_drho;
    }
    return found;
}

/// Completes lookup.point for a place in a single phase: by Newton from the surface, or failing that by a full flash.
bool Table::solve_exactly(Lookup& lookup) const {
    if (lookup.solver != nullptr) return true;
    const Source& source = ask(context_.source());
    const FluidConstants& fluid = source.constants();
    const Target target = target_of(lookup);
    const RegionKind& kind = atlas_.kinds[lookup.place.region];
    Point& point = lookup.point;
    Slots slots;
    // No one density tells a mixture's stable root of (p, T) from the other.
    const bool needs_flash = layout_.glide != nullptr && layout_.pair == Pair::PT && lookup.a < layout_.x_axis.pivot();
    if (!needs_flash && loaded(Group::state)->evaluate_unchecked(lookup.place, lookup.a, slots) &&
        slots[state_slot::pv] != 0 &&
        (layout_.pair != Pair::HS || std::abs(slots[state_slot::s_or_other]) < max_ln_volume)) {
        const BasicState start = basic_state_from(layout_.pair, lookup.a, lookup.b, slots);
        point = start_from(start, kind.branch);
        const auto same_root = [&] {
            const bool may_boil = layout_.pair == Pair::PT && point.p < fluid.p_sat_max;
            return !layout_.is_colder_root(point) && std::abs(point.T - start.T) < max_T_change * start.T &&
                   std::abs(point.rho - start.rho) < max_rho_change * start.rho &&
                   (!may_boil || (point.rho > fluid.rho_critical) == (kind.dense != 0));
        };
        if (plausible(point) && refine(source, target, point, final_step) && same_root()) {
            lookup.solver = &source;
            return true;
        }
    }
    State state;
    if (layout_.flash(source, target, state) != Status::ok || state.two_phase()) return false;
    point = state.point;
    lookup.solver = &source;
    return true;
}

Slots Table::exact_wet_slots(Group group, const Lookup& lookup) const {
    const auto [first, second] = layout_.reordered(lookup.a, lookup.b);
    ask(context_.source());
    WetState wet;
    if (!layout_.glide->flash_wet(layout_.pair, first, second, wet)) return no_slots;
    const bool saturated = wet.state.Q == 0 || wet.state.Q == 1;
    return saturated && group == Group::state ? no_slots : layout_.encode_wet(group, wet);
}

/// All are NaN if the source does not have the region's phases there.
Slots Table::exact_slots(Group group, unsigned wanted, Lookup& lookup) const {
    if (atlas_.is_wet(lookup.place.region)) return exact_wet_slots(group, lookup);
    const auto [first, second] = layout_.reordered(lookup.a, lookup.b);
    if (const auto own = point_if_chaotic(context_.source(), group, layout_.pair, first, second))
        return source_slots(context_.source(), group, wanted, *own);
    if (!solve_exactly(lookup)) return no_slots;
    return group == Group::state ? layout_.encode_state(lookup.point)
                                 : source_slots(*lookup.solver, group, wanted, lookup.point);
}

Slots Table::slots(Group group, unsigned wanted, Lookup& lookup) const {
    const auto exact = [&] { return exact_slots(group, wanted, lookup); };
    const double weight = lookup.patch_weight;
    if (weight == 1 || !context_.tabulates(group)) return exact();

    const Surfaces& own = surfaces(group);
    Slots slots{};
    // A group's first lookup must give the same bits as its later ones, which take slots_quickly.
    if (group == Group::state || !kernels_.slots(own.tiles(), lookup.place, wanted, slots))
        slots = own.evaluate(lookup.place, lookup.a, wanted, std::cref(exact));
    if (group == Group::transport && has_slot(wanted, transport_slot::ln_conductivity) &&
        slots[transport_slot::source_weight] > 0)
        blend_with_source(slots, exact());
    if (weight > 0) {
        const Slots from_source = exact();
        for (int slot = 0; slot < slot_count; ++slot) slots[slot] += weight * (from_source[slot] - slots[slot]);
    }
    return slots;
}

/// For a place in the dome or in no region. False if the saturation table has no such state.
bool Table::in_dome(double x, Lookup& lookup) const {
    const Place& place = lookup.place;
    BasicState by_rows{};
    double error = DomeRows::no_answer, p_guess = not_a_number;
    if (place.region != 0 && layout_.pair == Pair::DP) {
        error = dome_.at_density(lookup.a, lookup.b, x, by_rows);
    } else if (place.region != 0 && quality_is_eta(layout_.pair)) {
        error = dome_.at_pressure(x, lookup.a, lookup.b, place.eta, place.height, by_rows);
    } else if (place.region != 0) {
        const TileSet& tiles = loaded(Group::state)->tiles();
        if (const std::size_t tile = tiles.tile_at(place); tiles.tiles()[tile].has_surface()) {
            const double ln_p = std::min(tiles.unblended(tile, place, 1)[state_slot::ln_p_guess], max_ln_p_guess);
            error = dome_.solve(lookup.a, lookup.b, saturation_coordinate(ln_p), by_rows);
            p_guess = saturation_->axis().pivot() * std::exp(ln_p);
        }
    }
    if (error <= fade_start) {
        lookup.state = by_rows;
        return true;
    }
    State state;
    const Target target = target_of(lookup);
    if (!saturation_->two_phase(target, state, p_guess) ||
        !saturation_->within_tolerance(target, state, layout_.tolerance))
        return false;
    lookup.adopt(state, nullptr);
    if (error < fade_end) {
        const double weight = smooth_step((fade_end - error) / (fade_end - fade_start));
        using S = BasicState;
        for (double S::*field : {&S::T, &S::p, &S::rho, &S::h, &S::s, &S::Q})
            lookup.state.*field += weight * (by_rows.*field - lookup.state.*field);
    }
    return true;
}

bool Table::place_by_quality(double first, double second, Lookup& lookup) const {
    begin(lookup);
    std::tie(lookup.a, lookup.b) = layout_.reordered(first, second);
    double x = 0, Q = 0;
    if (!std::isgreaterequal(lookup.b, 0.0) || lookup.b > 1 || !layout_.coordinates(lookup.a, lookup.b, x, Q))
        return false;
    // Its curves are exact, so the place needs no guard.
    lookup.place = atlas_.locate(x, 0.5);
    lookup.place.eta = std::min(Q, entry::max_coordinate);
    return lookup.place.region != 0;
}

bool Table::find_wet_state(Lookup& lookup) const {
    // The kernel's way to the slots does not multiply by the pressure, which a pair with Q never needs.
    Slots found;
    if (!layout_.has_quality() || !slots_quickly(Group::state, all_slots, lookup, found))
        found = slots(Group::state, all_slots, lookup);
    if (any_missing(found) || (layout_.pair != Pair::DP && found[state_slot::pv] == 0)) return false;
    lookup.state = layout_.decode_wet(lookup.a, lookup.b, found);
    return true;
}

Status Table::by_source(Lookup& lookup, std::string* why) const {
    const Source& source = ask(context_.source());
    State state;
    const Status status = layout_.flash(source, target_of(lookup), state, why);
    if (status == Status::ok) lookup.adopt(state, &source);
    return status;
}

Status Table::look_up_carefully(double first, double second, Lookup& lookup, std::string* why) const {
    begin(lookup);
    std::tie(lookup.a, lookup.b) = layout_.reordered(first, second);
    double x = 0, y = 0;
    if (!layout_.coordinates(lookup.a, lookup.b, x, y)) return by_source(lookup, why);
    lookup.place = atlas_.locate(x, y);
    const bool in_box = patch_.image.contains(x, y);
    if (!patch_is_off() && !patch_source_) lookup.patch_weight = patch_.weight(x, y);
    if (!patch_is_off() && patch_source_ && in_box && patch_source_->solve(layout_, lookup)) return Status::ok;

    if (atlas_.is_wet(lookup.place.region)) return find_wet_state(lookup) ? Status::ok : by_source(lookup, why);
    if (!atlas_.is_fluid(lookup.place.region)) {
        // A blend's tie lines overlap its liquid in (h, s), and only the source knows which of the two it prefers.
        const bool contested =
            layout_.pair == Pair::HS && lookup.place.region == 0 && context_.source().constants().pseudo_pure;
        if (layout_.pair != Pair::PT && layout_.glide == nullptr && !contested && in_dome(x, lookup)) return Status::ok;
        return by_source(lookup, why);
    }
    // With the patch off, the box's failed tiles answer too.
    const Surfaces& own = *loaded(Group::state);
    Slots found;
    const bool unchecked = patch_is_off() && in_box &&
                           own.tiles().tiles()[own.tiles().tile_at(lookup.place)].failed != 0 &&
                           own.evaluate_unchecked(lookup.place, lookup.a, found);
    if (!unchecked) found = slots(Group::state, all_slots, lookup);
    // Either the source disowns the place, or it has no speed of sound there: it knows what to say.
    if (any_missing(found)) return by_source(lookup, why);
    lookup.state = basic_state_from(layout_.pair, lookup.a, lookup.b, found);
    return Status::ok;
}

}  // namespace CoolProp::sbtl::detail
