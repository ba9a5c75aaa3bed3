// A Table's careful path: seams, failed tiles, the critical patch, the edge of the dome and all that lies outside.
#include "Tiles/Lookup/Table.h"

namespace CoolProp::sbtl::detail {
namespace {

bool sane(double value) noexcept { return std::isless(std::abs(value), 1e100); }

bool plausible(const Point& start) noexcept {
    return sane(start.T) && sane(start.rho) && sane(start.p) && start.T > 0 && start.rho > 0;
}

/// The source's own single-phase state, if its last bit matters to this group. Newton from a table gives another.
std::optional<Point> point_if_chaotic(const Source& source, Group group, Pair pair, double first, double second) {
    State state;
    if (group != Group::transport || !source.constants().chaotic_transport ||
        source.flash(pair, first, second, Phase::not_imposed, state, nullptr) != Status::ok || state.two_phase())
        return std::nullopt;
    return state.point;
}

}  // namespace

void Lookup::adopt(const State& state, const Source* by) noexcept {
    point = state.point;
    core = {point.T, point.p, point.rho, point.h, point.s, state.Q, not_a_number};
    if (!state.two_phase()) core.w = speed_sound_of(point);
    table = nullptr;
    solver = by;
    polished.reset();
    h_shift = s_shift = 0;
}

Slots Lookup::slots(Group group, unsigned wanted) {
    if (table != nullptr) return table->slots(group, wanted, *this);
    const auto own = polished ? point_if_chaotic(*solver, group, *polished, a, b) : std::nullopt;
    return encode_group(group, wanted, *solver, own.value_or(point));
}

/// The surface at a place in a single phase, converged or not.
bool Table::raw_state(const Place& place, double a, Slots& slots) const {
    if (kinds_[place.region].kind != RegionKind::fluid) return false;
    const Surfaces& state = *loaded(Group::state);
    if (state.fixed) return state.fixed->evaluate(place, all_slots, slots);
    const std::size_t tile = state.tiles.tile_at(place);
    if (state.tiles.tiles()[tile].nx == 0) return false;
    slots = state.tiles.raw(tile, place, a);
    return true;
}

/// Completes lookup.point for a place in a single phase: by Newton from the surface, or failing that by a full flash.
bool Table::solve_exactly(Lookup& lookup) const {
    if (lookup.solver != nullptr) return true;
    const Source& source = *context_.source;
    const FluidConstants& fluid = source.constants();
    const Target target = target_of(lookup);
    const RegionKind& kind = kinds_[lookup.place.region];
    Point& point = lookup.point;
    if (Slots slots; raw_state(lookup.place, lookup.a, slots) && slots[1] != 0 &&
                     (layout_.pair != Pair::HS || std::abs(slots[2]) < 200)) {
        const BasicState start = layout_.decode(lookup.a, lookup.b, slots);
        point = {start.T, start.rho, start.p, 0, 0, 0, 0, 0, kind.branch};
        const auto same_root = [&] {
            const bool may_boil = layout_.pair == Pair::PT && point.p < fluid.p_sat_max;
            return std::abs(point.T - start.T) < 0.01 * start.T && std::abs(point.rho - start.rho) < 0.2 * start.rho &&
                   (!may_boil || (point.rho > fluid.rho_critical) == (kind.dense != 0));
        };
        if (plausible(point) && refine(source, target, point, 1e-10) && same_root()) {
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

Slots Table::slots(Group group, unsigned wanted, Lookup& lookup) const {
    const auto exact = [&] {
        const Source& source = *context_.source;
        const double first = layout_.swapped ? lookup.b : lookup.a, second = layout_.swapped ? lookup.a : lookup.b;
        if (const auto own = point_if_chaotic(source, group, layout_.pair, first, second))
            return encode_group(group, wanted, source, *own);
        if (!solve_exactly(lookup)) return Slots{not_a_number, not_a_number, not_a_number, not_a_number};
        return group == Group::state ? layout_.encode(lookup.point)
                                     : encode_group(group, wanted, *lookup.solver, lookup.point);
    };
    const TableOptions& options = context_.options;
    const double weight = lookup.patch_weight;
    if (weight == 1 || (group == Group::transport && options.transport == TableOptions::Transport::off)) return exact();

    const Surfaces& own = surfaces(group);
    Slots slots{};
    const bool plain = group != Group::state && kernels_.slots(own.tiles, lookup.place, wanted, slots);
    if (!plain && !(own.fixed && own.fixed->evaluate(lookup.place, wanted, slots))) {
        slots = own.tiles.blended(lookup.place, lookup.a, wanted, std::cref(exact));
    }
    if (weight > 0) {
        const Slots from_source = exact();
        for (int slot = 0; slot < 4; ++slot) slots[slot] += weight * (from_source[slot] - slots[slot]);
    }
    return slots;
}

/// For a place in the dome or in no region. False if the saturation table has no such state.
bool Table::in_dome(double x, Lookup& lookup) const {
    const Place& place = lookup.place;
    BasicState quick{};
    double doubt = DomeRows::no_answer, p_guess = not_a_number;
    if (place.region != 0 && layout_.primary == Var::P) {
        doubt = dome_.at_pressure(x, lookup.a, lookup.b, place.eta, place.height, quick);
    } else if (place.region != 0) {
        const TileSet& tiles = loaded(Group::state)->tiles;
        if (const std::size_t tile = tiles.tile_at(place); tiles.tiles()[tile].nx > 0) {
            const double ln_p = std::min(tiles.raw(tile, place, 1)[0], 1.0);
            doubt = dome_.solve(lookup.a, lookup.b, saturation_coordinate(ln_p), quick);
            p_guess = saturation_->axis().pivot() * std::exp(ln_p);
        }
    }
    if (doubt <= 1) {
        lookup.core = quick;
        return true;
    }
    State state;
    const Target target = target_of(lookup);
    if (!saturation_->two_phase(target, state, p_guess) ||
        !saturation_->vouches_for(target, state, layout_.tolerance()))
        return false;
    lookup.adopt(state, nullptr);
    if (doubt < 2) {
        // Fade from the rows to the saturation table, so that a solver meets no step.
        const double weight = smooth_step(2 - doubt);
        for (double BasicState::*field :
             {&BasicState::T, &BasicState::p, &BasicState::rho, &BasicState::h, &BasicState::s, &BasicState::Q}) {
            lookup.core.*field += weight * (quick.*field - lookup.core.*field);
        }
    }
    return true;
}

Status Table::by_source(Lookup& lookup, std::string* why) const {
    const Source& source = *context_.source;
    State state;
    const Status status = layout_.flash(source, target_of(lookup), state, why);
    if (status == Status::ok) lookup.adopt(state, &source);
    return status;
}

bool Table::by_patch_source(Lookup& lookup) const {
    const auto shift = [this](Var var) {
        return var == Var::S ? patch_s_offset_ : var == Var::H || var == Var::U ? patch_h_offset_ : 0;
    };
    const Target shifted{layout_.primary, lookup.a - shift(layout_.primary), layout_.secondary,
                         lookup.b - shift(layout_.secondary)};
    State state;
    if (layout_.flash(*context_.patch_source, shifted, state) != Status::ok) return false;
    lookup.adopt(state, context_.patch_source.get());
    lookup.core.h += lookup.h_shift = patch_h_offset_;
    lookup.core.s += lookup.s_shift = patch_s_offset_;
    return true;
}

Status Table::look_up_carefully(double first, double second, Lookup& lookup, std::string* why) const {
    const double a = layout_.swapped ? second : first, b = layout_.swapped ? first : second;
    remember(a, b, lookup);
    double x = 0, y = 0;
    if (!layout_.coordinates(a, b, x, y)) return by_source(lookup, why);
    lookup.place = atlas_.locate(x, y);
    const bool patch_off = context_.options.patch_mode == TableOptions::PatchMode::off;
    if (context_.patch_source) {
        if (!patch_off && patch_.image.contains(x, y) && by_patch_source(lookup)) return Status::ok;
    } else if (!patch_off) {
        lookup.patch_weight = patch_.weight(x, y);
    }

    if (kinds_[lookup.place.region].kind != RegionKind::fluid) {
        // A blend's tie lines overlap its liquid in (h, s), and only the source knows which of the two it prefers.
        const bool contested =
            layout_.pair == Pair::HS && lookup.place.region == 0 && context_.source->constants().pseudo_pure;
        if (layout_.pair != Pair::PT && !contested && in_dome(x, lookup)) return Status::ok;
        return by_source(lookup, why);
    }
    Slots state;
    const bool bare =
        patch_off && patch_.image.contains(x, y) && raw_state(lookup.place, a, state) &&
        loaded(Group::state)->tiles.tiles()[loaded(Group::state)->tiles.tile_at(lookup.place)].failed != 0;
    if (!bare) state = slots(Group::state, all_slots, lookup);
    // Either the source disowns the place, or it has no speed of sound there: it knows what to say.
    if (std::isnan(state[0] + state[1] + state[2] + state[3])) return by_source(lookup, why);
    lookup.core = layout_.decode(a, b, state);
    return Status::ok;
}

}  // namespace CoolProp::sbtl::detail
