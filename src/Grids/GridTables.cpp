#include "Grids/GridTables.h"

#include <limits>

#include "Grids/Methods/Bicubic.h"
#include "Grids/Methods/Biquadratic.h"
#include "Grids/Methods/Taylor.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Registry.h"
#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp::detail::grid {
namespace {

/// @param a,b  the variables across and along the rows of HP or PT
BasicState decode(Kind kind, double a, double b, const Slots& z) noexcept {
    const bool by_h = kind == Kind::HP;
    BasicState state{};
    state.T = by_h ? z[slot::thermal] : a;
    state.p = by_h ? a : b;
    state.rho = std::exp(z[slot::volumetric]);
    state.h = by_h ? b : z[slot::thermal];
    state.s = z[slot::entropy];
    state.Q = -1;
    return state;
}

/// @param b  the variable along the rows of DU or DT
BasicState decode_by_density(Kind kind, double rho, double b, const Slots& z) noexcept {
    const bool by_u = kind == Kind::DU;
    BasicState state{};
    state.T = by_u ? z[slot::thermal] : b;
    state.p = rho * z[slot::volumetric];
    state.rho = rho;
    state.h = by_u ? b + z[slot::volumetric] : z[slot::thermal];
    state.s = z[slot::entropy];
    state.Q = -1;
    return state;
}

/// Finds the column and the place in it at which `slot` has the value `z`: roughly from the search index, and then by
/// the method.
template <class Method>
bool search_row(const Sheet& sheet, int slot, double z, GridPosition& at) noexcept {
    if (!sheet.guess_column(slot, z, at)) return false;
    for (int step = 0; step < max_cells_tried && sheet.has_nodes(at); ++step) {
        at.along = Method::invert(sheet, at, slot, z);
        if (std::abs(at.along - 0.5) <= 0.5 + cell_slack) return true;
        if (at.column + at.along < 0 || at.column + at.along >= sheet.along.count - 1) break;
        at.column = static_cast<int>(at.column + at.along);
    }
    return false;
}

}  // namespace

std::shared_ptr<const GridTables> GridTables::open(GridContext context) {
    const std::string key =
        text("{}|{}|{}|", name_of(context.method), context.nx, context.ny) + context.cache.memory_key();
    return sbtl::detail::shared_instance<GridTables>(key,
                                                     [&] { return std::make_shared<GridTables>(std::move(context)); });
}

std::shared_ptr<const sbtl::detail::SaturationTable> GridTables::lever_saturation(const GridContext& context) {
    auto saturation = sbtl::detail::SaturationTable::open(context.cache);
    if (saturation->glide() == nullptr) return saturation;
    throw NotImplementedError(text("The two phases of {} do not follow the lever rule, which {} relies on. Use SVDSBTL",
                                   saturation->source().constants().name, name_of(context.method)));
}

template <class Method>
bool GridTables::by_pressure(Kind kind, double a, double b, BasicState& core) const {
    const GridTable& sheets = table(kind);
    GridPosition at;
    if (!sheets[dense].locate(a, b, at)) return false;
    for (const SheetSide side : {dense, light}) {
        const Sheet& sheet = sheets[side];
        if (!sheet.has_nodes(at) || (kind == Kind::PT && !bounds().outline.holds(side, a, b))) continue;
        core = decode(kind, a, b, Method::value(sheet, at));
        if (stable(side, core) &&
            (sheet.usable(at) ||
             finish_by_newton(side, sheet.branch(at), {sheet.across.var, a, sheet.along.var, b}, core)))
            return true;
    }
    return false;
}

/// Tries one sheet only for each point.
template <class Method>
void GridTables::by_pressure(Kind kind, const double* a, const double* b, std::size_t count, BasicState* cores,
                             bool* found) const {
    const GridTable& sheets = table(kind);
    const Outline& outline = bounds().outline;
    GridPosition positions[block];
    SheetSide sides[block];
    Slots slots[block];
    for (std::size_t k = 0; k < count; ++k)
        found[k] = moderate(a[k]) && moderate(b[k]) && sheets[dense].locate(a[k], b[k], positions[k]);
    for (std::size_t k = 0; k < count; ++k) {
        if (!found[k]) continue;
        const int in_dense = sheets[dense].usable(positions[k]),
                  boiled = kind == Kind::PT && !outline.holds(dense, a[k], b[k]);
        sides[k] = static_cast<SheetSide>((1 - in_dense) | boiled);
        found[k] = sheets[sides[k]].usable(positions[k]);
        if (found[k]) Method::prefetch(sheets[sides[k]], positions[k]);
    }
    for (std::size_t k = 0; k < count; ++k) {
        if (found[k]) slots[k] = Method::value(sheets[sides[k]], positions[k]);
    }
    for (std::size_t k = 0; k < count; ++k) {
        if (!found[k]) continue;
        const BasicState& core = cores[k] = decode(kind, a[k], b[k], slots[k]);
        found[k] = outline.holds(sides[k], core.T, core.p, core.rho);
    }
}

template <class Method>
bool GridTables::by_inversion(Kind kind, double a, Var var, double value, BasicState& core) const {
    if (var == Var::D && value <= 0) return false;
    const GridTable& sheets = table(kind);
    const int searched = var == Var::D ? slot::volumetric : var == Var::S ? slot::entropy : slot::energy;
    // Clang takes the logarithm before it looks at the condition, and a negative s or u would raise a trap.
    const double z = var == Var::D ? std::log(std::max(value, std::numeric_limits<double>::min())) : value;
    GridPosition at;
    if (!sheets[dense].across.locate(a, at.row, at.across)) return false;
    for (const SheetSide side : {dense, light}) {
        const Sheet& sheet = sheets[side];
        if ((var == Var::D && side != side_of(value, fluid_)) || !search_row<Method>(sheet, searched, z, at)) continue;
        core = decode(kind, a, sheet.along.value(at.column + at.along), Method::value(sheet, at));
        // A liquid's density hardly tells its pressure or temperature, nor its entropy its pressure.
        const bool stiff = side == dense && (kind == Kind::PT || var == Var::D);
        if (stiff || !sheet.usable(at)
                ? finish_by_newton(side, sheet.branch(at), {sheet.across.var, a, var, value}, core)
                : stable(side, core))
            return true;
    }
    return false;
}

bool GridTables::by_density(Kind kind, double rho, double b, BasicState& core) const {
    const SheetSide side = side_of(rho, fluid_);
    const Sheet& sheet = table(kind)[side];
    GridPosition at;
    if (!sheet.locate(rho, b, at) || !sheet.has_nodes(at)) return false;
    core = decode_by_density(kind, rho, b, Biquadratic::value(sheet, at));
    const double p = core.p, p_error = pressure_error_factor * rho * sheet.error(at);
    const Outline& outline = bounds().outline;
    const sbtl::detail::Target target{Var::D, rho, sheet.along.var, b};
    if (!sheet.usable(at)) return finish_by_newton(side, sheet.branch(at), target, core);
    if (p_error < max_pressure_error * p)
        return outline.holds(side, core.T, p - p_error) && outline.holds(side, core.T, p + p_error, rho);
    // At low pressure, a liquid's p is a small difference of large terms.
    return p + p_error > 0 && finish_by_newton(side, sheet.branch(at), target, core);
}

/// Finishes an estimate by Newton's method on the source.
bool GridTables::finish_by_newton(SheetSide side, int branch, const sbtl::detail::Target& target,
                                  BasicState& core) const {
    Point point;
    point.T = core.T;
    point.rho = core.rho;
    point.p = std::max(core.p, fluid_.p_table_min);
    point.branch = branch;
    const bool p_given = target.x == Var::P || target.y == Var::P;
    if (point.T <= 0 || !refine(sbtl::detail::ask(context_.cache.source()), target, point,
                                p_given ? last_step_given_p : last_step_for_p))
        return false;
    if (!p_given && point.p < min_snap_widths * sbtl::saturation_snap * point.rho * point.dp_drho) return false;
    core = core_of(point);
    return stable(side, core);
}

template <class Method>
bool GridTables::single_phase(Pair pair, double first, double second, BasicState& core) const {
    constexpr bool direct = std::is_same_v<Method, Biquadratic>;
    switch (pair) {
        case Pair::HP:
            return by_pressure<Method>(Kind::HP, second, first, core);
        case Pair::PT:
            return by_pressure<Method>(Kind::PT, second, first, core);
        case Pair::DU:
            return direct && by_density(Kind::DU, first, second, core);
        case Pair::DT:
            if (direct) return by_density(Kind::DT, first, second, core);
            return by_inversion<Method>(Kind::PT, second, Var::D, first, core);
        case Pair::ST:
            return by_inversion<Method>(Kind::PT, second, Var::S, first, core);
        case Pair::DP:
            return by_inversion<Method>(Kind::HP, second, Var::D, first, core);
        case Pair::PS:
        case Pair::PU:
            return by_inversion<Method>(Kind::HP, first, vars_of(pair).second, second, core);
        default:
            return false;
    }
}

bool GridTables::solve(Pair pair, double first, double second, sbtl::Phase imposed, BasicState& core) const {
    if (!moderate(first) || !moderate(second)) return false;
    const GridMethod method = context_.method;
    const bool single = method == GridMethod::sbtl      ? single_phase<Biquadratic>(pair, first, second, core)
                        : method == GridMethod::bicubic ? single_phase<Bicubic>(pair, first, second, core)
                                                        : single_phase<Taylor>(pair, first, second, core);
    // Water and its like expand on cooling, and so have a second state that only the source can rank.
    const auto unique = [&] { return !sbtl::detail::may_have_second_root(fluid_, pair, core.T); };
    if (single) return unique() && sbtl::detail::agrees_with_imposed(fluid_, imposed, core.T, core.rho, -1);

    static constexpr Pair with_dome[] = {Pair::HP, Pair::PQ, Pair::QT, Pair::DU, Pair::PS,
                                         Pair::DT, Pair::PU, Pair::DP, Pair::ST};
    // Without a grid to rule out a single phase first, a search of the dome would mostly be wasted.
    if (imposed != sbtl::Phase::not_imposed || (pair == Pair::DU && method != GridMethod::sbtl)) return false;
    return std::find(std::begin(with_dome), std::end(with_dome), pair) != std::end(with_dome) &&
           dome().solve(pair, first, second, core) && unique();
}

void GridTables::solve_block(Pair pair, const double* first, const double* second, std::size_t count,
                             sbtl::Phase imposed, BasicState* cores, bool* found) const {
    const Kind kind = pair == Pair::HP ? Kind::HP : Kind::PT;
    if (imposed != sbtl::Phase::not_imposed || (pair != Pair::HP && pair != Pair::PT)) {
        std::fill_n(found, count, false);
    } else if (context_.method == GridMethod::bicubic) {
        by_pressure<Bicubic>(kind, second, first, count, cores, found);
    } else if (context_.method == GridMethod::ttse) {
        by_pressure<Taylor>(kind, second, first, count, cores, found);
    } else {
        by_pressure<Biquadratic>(kind, second, first, count, cores, found);
    }
}

std::optional<Slots> GridTables::interpolate_at(Kind kind, const BasicState& core) const {
    const Sheet& sheet = table(kind)[side_of(core.rho, fluid_)];
    GridPosition at;
    if (!sheet.locate(core.p, core.h, at) || !sheet.usable(at)) return std::nullopt;
    return Biquadratic::value(sheet, at);
}

std::optional<Point> GridTables::point(const BasicState& core) const {
    const std::optional<Slots> z = interpolate_at(Kind::derivatives, core);
    if (!z) return std::nullopt;
    Point found;
    found.T = core.T;
    found.rho = core.rho;
    found.p = core.p;
    found.h = core.h;
    found.s = core.s;
    found.cv = (*z)[slot::cv];
    found.dp_dT = (*z)[slot::dp_dT_per_rho] * core.rho;
    found.dp_drho = (*z)[slot::dp_drho];
    return found;
}

}  // namespace CoolProp::detail::grid
