#include "Backends/Tabular/GridTables.h"

#include "Backends/Tabular/Bicubic.h"
#include "Backends/Tabular/Biquadratic.h"
#include "Backends/Tabular/Taylor.h"
#include "CoolProp/Backends/TableDirectory.h"
#include "CoolProp/sbtl/FlashParts.h"
#include "SBTL/Registry.h"

namespace CoolProp::detail::grid {
namespace {

/// @param a,b  the variables across and along the rows of HP or PT
Core decode(Kind kind, double a, double b, const Slots& z) noexcept {
    const double rho = std::exp(z[1]);
    return kind == Kind::HP ? Core{z[0], a, rho, b, z[2], -1, 0} : Core{a, b, rho, z[0], z[2], -1, 0};
}

/// Finds the column and t at which `slot` has the value `z`: roughly from the guide, and then by the method.
template <class Method>
bool search_row(const Sheet& sheet, int slot, double z, Place& at) noexcept {
    if (!sheet.guess_column(slot, z, at)) return false;
    for (int step = 0; step < 4 && sheet.usable(at); ++step) {
        at.t = Method::invert(sheet, at, slot, z);
        if (std::abs(at.t - 0.5) <= 0.5 + 1e-9) return true;
        if (at.column + at.t < 0 || at.column + at.t >= sheet.along.count - 1) break;
        at.column = static_cast<int>(at.column + at.t);
    }
    return false;
}

/// Whether the source would give this stable state with the phase imposed.
bool agrees(sbtl::Phase imposed, const Core& core, const sbtl::FluidConstants& fluid) noexcept {
    using Wanted = sbtl::detail::Side;
    return core.T > 1.01 * fluid.T_critical ||
           sbtl::detail::side_of(imposed) == (side_of(core.rho, fluid) == dense ? Wanted::liquid : Wanted::gas);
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
    std::string directory = table_directory(ALTERNATIVE_TABLES_DIRECTORY, "Tables");
    if (!directory.empty()) directory += "/svdsbtl";
    const sbtl::FluidConstants& fluid = source->constants();
    const std::string key =
        text("{}|{}|{}|{}|{}|{}|{}", fluid.name, fluid.source, fluid.fingerprint, method, nx, ny, directory);
    return sbtl::detail::shared_instance<GridTables>(key, [&] {
        return std::make_shared<GridTables>(GridContext{std::move(source), method, nx, ny, directory});
    });
}

template <class Method>
bool GridTables::by_pressure(Kind kind, double a, double b, Core& core) const {
    const GridTable& sheets = table(kind);
    Place at;
    if (!sheets[dense].locate(a, b, at)) return false;
    for (const Side side : {dense, light}) {
        // The sheets were saved with one grid, and loading has checked that they have one shape.
        if (!sheets[side].usable(at)) continue;
        core = decode(kind, a, b, Method::value(sheets[side], at));
        if (stable(side, core)) return true;
    }
    return false;
}

template <class Method>
bool GridTables::by_inversion(Kind kind, double a, Var var, double value, Core& core) const {
    if (var == Var::D && value <= 0) return false;
    const GridTable& sheets = table(kind);
    const int slot = var == Var::D ? 1 : var == Var::S ? 2 : 3;
    const double z = var == Var::D ? std::log(value) : value;
    Place at;
    if (!sheets[dense].across.locate(a, at.row, at.v)) return false;
    for (const Side side : {dense, light}) {
        const Sheet& sheet = sheets[side];
        if ((var == Var::D && side != side_of(value, fluid_)) || !search_row<Method>(sheet, slot, z, at)) continue;
        core = decode(kind, a, sheet.along.value(at.column + at.t), Method::value(sheet, at));
        // A liquid's density hardly tells its pressure or temperature, nor its entropy its pressure.
        const bool stiff = side == dense && (kind == Kind::PT || var == Var::D);
        if (stiff ? polish(side, sheet.branches[sheet.cell(at.row, at.column)], {sheet.across.var, a, var, value}, core)
                  : stable(side, core))
            return true;
    }
    return false;
}

bool GridTables::by_density(Kind kind, double rho, double b, Core& core) const {
    const Side side = side_of(rho, fluid_);
    const Sheet& sheet = table(kind)[side];
    Place at;
    if (!sheet.locate(rho, b, at) || !sheet.usable(at)) return false;
    const Slots z = Biquadratic::value(sheet, at);
    const double p = rho * z[1], doubt = 2 * rho * sheet.error(at);
    core = kind == Kind::DU ? Core{z[0], p, rho, b + z[1], z[2], -1, 0} : Core{b, p, rho, z[0], z[2], -1, 0};
    const Outline& outline = bounds().outline;
    if (doubt < 0.02 * p) return outline.holds(side, core.T, p - doubt) && outline.holds(side, core.T, p + doubt);
    // At low pressure, a liquid's p is a small difference of large terms.
    return p + doubt > 0 &&
           polish(side, sheet.branches[sheet.cell(at.row, at.column)], {Var::D, rho, sheet.along.var, b}, core);
}

/// Finishes an estimate by Newton's method on the source.
bool GridTables::polish(Side side, int branch, const sbtl::detail::Target& target, Core& core) const {
    Point point{core.T, core.rho, std::max(core.p, fluid_.p_table_min), 0, 0, 0, 0, 0, branch};
    if (point.T <= 0 || !refine(*context_.source, target, point, 1e-6)) return false;
    core = core_of(point);
    return stable(side, core);
}

template <class Method>
bool GridTables::single_phase(Pair pair, double first, double second, Core& core) const {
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

bool GridTables::solve(Pair pair, double first, double second, sbtl::Phase imposed, Core& core) const {
    if (!std::isless(std::abs(first), 1e30) || !std::isless(std::abs(second), 1e30)) return false;
    const GridMethod method = context_.method;
    const bool single = method == GridMethod::sbtl      ? single_phase<Biquadratic>(pair, first, second, core)
                        : method == GridMethod::bicubic ? single_phase<Bicubic>(pair, first, second, core)
                                                        : single_phase<Taylor>(pair, first, second, core);
    // Water and its like expand on cooling, and so have a second state that only the source can rank.
    const auto unique = [&] { return (pair != Pair::DP && pair != Pair::ST) || core.T > 1.1 * fluid_.T_min; };
    if (single) return unique() && (imposed == sbtl::Phase::not_imposed || agrees(imposed, core, fluid_));

    constexpr Pair with_dome[] = {Pair::HP, Pair::PQ, Pair::QT, Pair::DU, Pair::PS,
                                  Pair::DT, Pair::PU, Pair::DP, Pair::ST};
    // Without a grid to rule out a single phase first, a search of the dome would mostly be wasted.
    if (imposed != sbtl::Phase::not_imposed || (pair == Pair::DU && method != GridMethod::sbtl)) return false;
    return std::find(std::begin(with_dome), std::end(with_dome), pair) != std::end(with_dome) &&
           dome().solve(pair, first, second, core) && unique();
}

std::optional<Slots> GridTables::beside(Kind kind, const Core& core) const {
    const Sheet& sheet = table(kind)[side_of(core.rho, fluid_)];
    Place at;
    if (!sheet.locate(core.p, core.h, at) || !sheet.usable(at)) return std::nullopt;
    return Biquadratic::value(sheet, at);
}

std::optional<Point> GridTables::point(const Core& core) const {
    const std::optional<Slots> z = beside(Kind::derivatives, core);
    if (!z) return std::nullopt;
    return Point{core.T, core.rho, core.p, core.h, core.s, (*z)[0], (*z)[1] * core.rho, (*z)[2]};
}

}  // namespace CoolProp::detail::grid
