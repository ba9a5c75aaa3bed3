#include "Grids/GridTables.h"

#include "Grids/Methods/Bicubic.h"
#include "Grids/Methods/Biquadratic.h"
#include "Grids/Methods/Taylor.h"
#include "Interface/Backends/TableDirectory.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Registry.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::detail::grid {
namespace {

/// @param a,b  the variables across and along the rows of HP or PT
BasicState decode(Kind kind, double a, double b, const Slots& z) noexcept {
    const double rho = std::exp(z[1]);
    return kind == Kind::HP ? BasicState{z[0], a, rho, b, z[2], -1, 0} : BasicState{a, b, rho, z[0], z[2], -1, 0};
}

/// Finds the column and t at which `slot` has the value `z`: roughly from the guide, and then by the method.
template <class Method>
bool search_row(const Sheet& sheet, int slot, double z, Place& at) noexcept {
    if (!sheet.guess_column(slot, z, at)) return false;
    for (int step = 0; step < 4 && sheet.has_nodes(at); ++step) {
        at.t = Method::invert(sheet, at, slot, z);
        if (std::abs(at.t - 0.5) <= 0.5 + 1e-9) return true;
        if (at.column + at.t < 0 || at.column + at.t >= sheet.along.count - 1) break;
        at.column = static_cast<int>(at.column + at.t);
    }
    return false;
}

}  // namespace

std::shared_ptr<const GridTables> GridTables::open(std::shared_ptr<const sbtl::Source> source, GridMethod method) {
    constexpr long long least = 4, most = 2'000'000;
    const int nx = get_config_int(TABULAR_NX), ny = get_config_int(TABULAR_NY);
    if (std::min(nx, ny) < least || static_cast<long long>(nx) * ny > most) {
        throw ValueError(
            text("TABULAR_NX = {} and TABULAR_NY = {}, but a grid needs at least {} nodes each way and may have {} in "
                 "all. For more accuracy use SVDSBTL.",
                 nx, ny, least, most));
    }
    sbtl::detail::CacheFolder folder = table_folder(ALTERNATIVE_TABLES_DIRECTORY, "Tables");
    if (!folder.path.empty()) folder.path += "/svdsbtl";
    GridContext context{{std::move(source), std::move(folder)}, method, nx, ny};
    const std::string key = text("{}|{}|{}|", name_of(method), nx, ny) + context.cache.memory_key();
    return sbtl::detail::shared_instance<GridTables>(key,
                                                     [&] { return std::make_shared<GridTables>(std::move(context)); });
}

template <class Method>
bool GridTables::by_pressure(Kind kind, double a, double b, BasicState& core) const {
    const GridTable& sheets = table(kind);
    Place at;
    if (!sheets[dense].locate(a, b, at)) return false;
    for (const Side side : {dense, light}) {
        const Sheet& sheet = sheets[side];
        if (!sheet.has_nodes(at) || (kind == Kind::PT && !bounds().outline.holds(side, a, b))) continue;
        core = decode(kind, a, b, Method::value(sheet, at));
        if (stable(side, core) &&
            (sheet.usable(at) || polish(side, sheet.branch(at), {sheet.across.var, a, sheet.along.var, b}, core)))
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
    Place places[block];
    Side sides[block];
    Slots slots[block];
    for (std::size_t k = 0; k < count; ++k)
        found[k] = moderate(a[k]) && moderate(b[k]) && sheets[dense].locate(a[k], b[k], places[k]);
    for (std::size_t k = 0; k < count; ++k) {
        if (!found[k]) continue;
        const int in_dense = sheets[dense].usable(places[k]),
                  boiled = kind == Kind::PT && !outline.holds(dense, a[k], b[k]);
        sides[k] = static_cast<Side>((1 - in_dense) | boiled);
        found[k] = sheets[sides[k]].usable(places[k]);
        if (found[k]) Method::prefetch(sheets[sides[k]], places[k]);
    }
    for (std::size_t k = 0; k < count; ++k) {
        if (found[k]) slots[k] = Method::value(sheets[sides[k]], places[k]);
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
    const int slot = var == Var::D ? 1 : var == Var::S ? 2 : 3;
    // Clang takes the logarithm before it looks at the condition, and a negative s or u would raise a trap.
    const double z = var == Var::D ? std::log(std::max(value, 1e-300)) : value;
    Place at;
    if (!sheets[dense].across.locate(a, at.row, at.v)) return false;
    for (const Side side : {dense, light}) {
        const Sheet& sheet = sheets[side];
        if ((var == Var::D && side != side_of(value, fluid_)) || !search_row<Method>(sheet, slot, z, at)) continue;
        core = decode(kind, a, sheet.along.value(at.column + at.t), Method::value(sheet, at));
        // A liquid's density hardly tells its pressure or temperature, nor its entropy its pressure.
        const bool stiff = side == dense && (kind == Kind::PT || var == Var::D);
        if (stiff || !sheet.usable(at) ? polish(side, sheet.branch(at), {sheet.across.var, a, var, value}, core)
                                       : stable(side, core))
            return true;
    }
    return false;
}

bool GridTables::by_density(Kind kind, double rho, double b, BasicState& core) const {
    const Side side = side_of(rho, fluid_);
    const Sheet& sheet = table(kind)[side];
    Place at;
    if (!sheet.locate(rho, b, at) || !sheet.has_nodes(at)) return false;
    const Slots z = Biquadratic::value(sheet, at);
    const double p = rho * z[1], doubt = 2 * rho * sheet.error(at);
    core =
        kind == Kind::DU ? BasicState{z[0], p, rho, b + z[1], z[2], -1, 0} : BasicState{b, p, rho, z[0], z[2], -1, 0};
    const Outline& outline = bounds().outline;
    const sbtl::detail::Target target{Var::D, rho, sheet.along.var, b};
    if (!sheet.usable(at)) return polish(side, sheet.branch(at), target, core);
    if (doubt < 0.02 * p) return outline.holds(side, core.T, p - doubt) && outline.holds(side, core.T, p + doubt, rho);
    // At low pressure, a liquid's p is a small difference of large terms.
    return p + doubt > 0 && polish(side, sheet.branch(at), target, core);
}

/// Finishes an estimate by Newton's method on the source.
bool GridTables::polish(Side side, int branch, const sbtl::detail::Target& target, BasicState& core) const {
    Point point{core.T, core.rho, std::max(core.p, fluid_.p_table_min), 0, 0, 0, 0, 0, branch};
    // The result is good to the square of the last step. Unless it is an input, a liquid's p needs more than that.
    const bool p_given = target.x == Var::P || target.y == Var::P;
    if (point.T <= 0 || !refine(context_.cache.source(), target, point, p_given ? 2e-4 : 1e-6)) return false;
    // At a few pascals, the width within which a source takes a density as saturated spans much of the pressure.
    if (!p_given && point.p < 1e4 * sbtl::saturation_snap * point.rho * point.dp_drho) return false;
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
    for (std::size_t k = 0; k < count; ++k) found[k] = found[k] || solve(pair, first[k], second[k], imposed, cores[k]);
}

std::optional<Slots> GridTables::beside(Kind kind, const BasicState& core) const {
    const Sheet& sheet = table(kind)[side_of(core.rho, fluid_)];
    Place at;
    if (!sheet.locate(core.p, core.h, at) || !sheet.usable(at)) return std::nullopt;
    return Biquadratic::value(sheet, at);
}

std::optional<Point> GridTables::point(const BasicState& core) const {
    const std::optional<Slots> z = beside(Kind::derivatives, core);
    if (!z) return std::nullopt;
    return Point{core.T, core.rho, core.p, core.h, core.s, (*z)[0], (*z)[1] * core.rho, (*z)[2]};
}

}  // namespace CoolProp::detail::grid
