#include "Tiles/Lookup/Inverses/OneSurface.h"

#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Format/Limits.h"
#include "Tiles/Lookup/Inverses/OneDome.h"

namespace CoolProp::sbtl::detail {
namespace {

/// A start is within one tolerance of the root in ln rho, and so may lie that far across a curve. A liquid at low
/// pressure often does. From this many tolerances toward its own phase, it is inside.
constexpr double nudge_tolerances = 2;
/// The source's slopes are within about 1e-4 of the surface's, so each step with them gains four digits. One below this
/// is the last.
constexpr double final_step = 1e-11;
/// If these run out, the root lies in the step between two regions, and either side will do.
constexpr int max_steps = 8;
/// The share of each limit by which the surface may move a state that the source has solved. The rest is for the error
/// of that state itself.
constexpr double max_move = 0.95;

/// The surface at (T, rho), on the seams and in failed tiles too. False outside it.
/// @param nudge  how far in ln rho to look for the region, if there is none at the state itself
bool surface_at(const Table& surface, double nudge, Point& point) {
    Lookup at{};
    double x = 0, y = 0;
    if (!surface.layout().coordinates(at.a = point.T, at.b = point.rho, x, y)) return false;
    at.table = &surface;
    at.place = surface.atlas().locate(x, y);
    if (!surface.atlas().is_fluid(at.place.region)) {
        at.place = surface.atlas().locate(x, y + nudge);
        if (!surface.atlas().is_fluid(at.place.region)) return false;
        at.place.eta -= nudge / at.place.height;
    }
    if (surface.atlas().kinds[at.place.region].branch != point.branch) {
        // Two equations overlap a little at their border, and the pair's own table has chosen between them.
        return false;
    }
    at.patch_weight = surface.patch_is_off() ? 0 : surface.patch().weight(x, y);
    const BasicState state =
        basic_state_from(surface_pair, at.a, at.b, surface.slots(Group::state, slots_for(Group::state, 0), at));
    point.p = state.p;
    point.h = state.h;
    point.s = state.s;
    return std::isfinite(point.p + point.h + point.s);
}

/// Newton's method with the source's slopes.
/// @param point  in: the source's own state; out: the root
bool settle_carefully(const Table& surface, const Target& target, double nudge, Point& point) {
    for (int steps = 0; steps < max_steps; ++steps) {
        if (!surface_at(surface, nudge, point)) return false;
        const double size = newton_step(point, target).size();
        point = predict(point, target);
        if (!std::isgreater(size, final_step)) return !std::isnan(size);
    }
    return true;
}

bool within_limits(const FluidConstants& fluid, double tolerance, const Point& truth, const Point& found) noexcept {
    const auto near = [&](Var var, double scale) {
        return std::abs(found[var] - truth[var]) <= max_move * tolerance * scale;
    };
    const double energy = fluid.R * fluid.T_critical;
    return near(Var::T, truth.T) && near(Var::D, truth.rho) && near(Var::H, energy) && near(Var::U, energy) &&
           near(Var::S, fluid.R) &&
           near(Var::P, std::max(truth.p, limit::bulk_modulus_share * truth.rho * truth.w_squared()));
}

void settle_single_phase(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup) {
    const Table& surface = tables.table(surface_pair);
    const Source& source = tables.context().source();
    const double tolerance = surface.layout().tolerance;
    const double nudge = (lookup.state.rho > source.constants().rho_critical ? 1 : -1) * nudge_tolerances * tolerance;
    BasicState& state = lookup.state;
    // Only the tabulated pairs' roots are within the limits by construction.
    if (lookup.table != nullptr) {
        if (surface.settle_quickly(pair, first, second, state)) return;
        BasicState inside = state;
        inside.rho *= 1 + nudge;
        if (surface.settle_quickly(pair, first, second, inside)) return void(state = inside);
    }

    Point truth = lookup.point;
    if (lookup.table != nullptr) {
        State own;
        if (ask(source).flash(pair, first, second, Phase::not_imposed, own, nullptr) != Status::ok || own.two_phase())
            return;
        truth = own.point;
    }
    Point root = truth;
    if (!truth.stable() || !settle_carefully(surface, target_of(pair, first, second), nudge, root) ||
        !within_limits(source.constants(), tolerance, truth, root))
        root = truth;
    state = {root.T, root.p, root.rho, root.h, root.s, -1, state.w};
}

/// Wet tiles are too coarse to be inverted within the limits, so across a glide the one surface is the source itself.
void settle_on_source(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup) {
    if (lookup.table == nullptr) return;
    const Source& source = ask(tables.context().source());
    if (State state; source.flash(pair, first, second, Phase::not_imposed, state, nullptr) == Status::ok)
        lookup.adopt(state, &source);
}

}  // namespace

void settle(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup) {
    if (lookup.state.Q >= 0 && tables.glide() != nullptr) return settle_on_source(tables, pair, first, second, lookup);
    if (lookup.state.Q >= 0) return settle_in_dome(tables, pair, first, second, lookup);
    if (pair != surface_pair) settle_single_phase(tables, pair, first, second, lookup);
}

Bits settle(const FluidTables& tables, Pair pair, const double* first, const double* second, Bits answered,
            Block& block) {
    Bits wet = 0;
    for (Bits rest = answered; rest != 0; rest &= rest - 1)
        wet |= block[Quantity::Q][lowest_bit(rest)] >= 0 ? rest & (0 - rest) : 0;
    Bits fluid = answered & ~wet;
    if (fluid != 0 && pair != surface_pair)
        fluid = chosen_kernels().settle_block(tables.table(surface_pair).kernel_table(0), pair, first, second, fluid,
                                              block);
    return answered &
           ~(fluid | (tables.glide() != nullptr ? 0 : settle_in_dome(tables, pair, first, second, wet, block)));
}

}  // namespace CoolProp::sbtl::detail
