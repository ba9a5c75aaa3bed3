#include "CoolProp/sbtl/FluidTables.h"

#include "CoolProp/detail/Roots.h"
#include "CoolProp/sbtl/FlashParts.h"
#include "SBTL/Registry.h"

namespace CoolProp::sbtl::detail {
namespace {

double value_of(const Core& core, Var var) noexcept { return Point{core.T, core.rho, core.p, core.h, core.s}[var]; }

/// The table along whose secondary axis the pair's other variable is monotone. There is none for (h, T) and (T, u),
/// which often have two states, or for the pairs with Q.
std::optional<Pair> table_to_search(Pair pair) noexcept {
    switch (pair) {
        case Pair::PU:
        case Pair::DP:
            return Pair::HP;
        case Pair::DH:
        case Pair::DS:
            return Pair::DU;
        case Pair::ST:
            return Pair::DT;
        case Pair::SU:
            return Pair::HS;
        default:
            return std::nullopt;
    }
}

void append_identity(std::string& key, const Source& source) {
    const FluidConstants& fluid = source.constants();
    key.append(reinterpret_cast<const char*>(&fluid.fingerprint), sizeof fluid.fingerprint)
        .append(fluid.source)
        .append(fluid.name) += '|';
}

}  // namespace

std::shared_ptr<const FluidTables> FluidTables::open(TableContext context) {
    std::string key = context.options.canonical(false);
    append_identity(key, *context.source);
    if (context.patch_source) append_identity(key, *context.patch_source);
    return shared_instance<FluidTables>(key += context.directory,
                                        [&] { return std::make_shared<FluidTables>(std::move(context)); });
}

FluidTables::FluidTables(TableContext context) : context_(std::move(context)) {
    const FluidConstants& fluid = context_.source->constants();
    (void)TableRange(fluid, context_.options);
    if (context_.options.transport == TableOptions::Transport::on && !fluid.has_viscosity && !fluid.has_conductivity) {
        throw ValueError(CoolProp::detail::text(
            R"({} has no transport model, but the option properties.transport is "on". Use "auto" or "off".)",
            fluid.name));
    }
}

const std::shared_ptr<const SaturationTable>& FluidTables::shared_saturation() const {
    return saturation_.get([this] {
        return std::make_unique<std::shared_ptr<const SaturationTable>>(
            SaturationTable::open(context_.source, context_.directory));
    });
}

const Table& FluidTables::table(Pair pair) const {
    return tables_.at(table_index(pair)).get([&] {
        return std::make_unique<Table>(context_, shared_saturation(), pair);
    });
}

void FluidTables::prepare_all() const {
    const FluidConstants& fluid = context_.source->constants();
    const bool transport =
        (fluid.has_viscosity || fluid.has_conductivity) && context_.options.transport != TableOptions::Transport::off;
    for (const Pair pair : tabulated_pairs) {
        (void)table(pair).surfaces(Group::derivatives);
        if (transport) (void)table(pair).surfaces(Group::transport);
    }
    saturation().prepare_extras();
}

Status FluidTables::solve(Pair pair, double first, double second, Phase imposed, Lookup& lookup, std::string* why,
                          bool careful) const {
    const auto suitable = [&] {
        return suits(context_.source->constants(), imposed, lookup.core.T, lookup.core.rho, lookup.core.Q);
    };
    if (table_index(pair) >= 0) {
        const Table& own = table(pair);
        const bool quick = !careful && own.look_up_quickly(first, second, lookup);
        const Status status = quick ? Status::ok : own.look_up_carefully(first, second, lookup, why);
        if (imposed == Phase::not_imposed || (status == Status::ok && suitable())) return status;
    } else if (pair == Pair::PQ || pair == Pair::QT) {
        if (State state; saturation().at_quality(pair, first, second, state)) {
            lookup.adopt(state, nullptr);
            return Status::ok;
        }
    } else if (from_another_table(pair, first, second, lookup) && suitable()) {
        return Status::ok;
    }
    State state;
    const Status status = context_.source->flash(pair, first, second, imposed, state, why);
    if (status != Status::ok) return status;
    lookup.adopt(state, context_.source.get());

    return status;
}

/// Finds the state roughly along one table's secondary axis, and then exactly by Newton on the source.
bool FluidTables::from_another_table(Pair pair, double first, double second, Lookup& lookup) const {
    const std::optional<Pair> searched = table_to_search(pair);
    if (!searched || !std::isless(std::abs(first) + std::abs(second), 1e100)) return false;
    const Table& along = table(*searched);
    const Layout& layout = along.layout();
    Target target = target_of(pair, first, second);
    if (target.x != layout.primary) target = {target.y, target.y_value, target.x, target.x_value};

    const auto& curves = along.atlas().curves;
    double x = 0, y = 0;
    if (!layout.coordinates(target.x_value, 1, x, y) || !curves.covers(x) ||
        (target.y == Var::D && target.y_value < 1e-100))
        return false;
    const std::size_t cell = curves.cell_of(x);
    std::size_t top = curves.width() - 1;
    while (top > 0 && curves.value(cell, top, x) == region::detail::CubicRows::unused) --top;
    if (top == 0) return false;

    const FluidConstants& fluid = context_.source->constants();
    const double scale = target.y == Var::S ? fluid.R : target.y == Var::D ? 1 : fluid.R * fluid.T_critical;
    bool answered = true;
    const auto miss = [&](double at) {
        const double a = target.x_value, b = layout.y_axis.unwarp(at);
        answered = answered && solve(*searched, layout.swapped ? b : a, layout.swapped ? a : b, Phase::not_imposed,
                                     lookup, nullptr) == Status::ok;
        if (!answered) return 0.0;
        const double value = value_of(lookup.core, target.y);
        const double off = (target.y == Var::D ? std::log(value / target.y_value) : value - target.y_value) / scale;
        return std::abs(off) < 1e-6 ? 0 : off;
    };
    const double bottom = curves.value(cell, 0, x), inset = 2 * seam * (curves.value(cell, top, x) - bottom);
    const double low = bottom + inset, high = curves.value(cell, top, x) - inset, at_low = miss(low),
                 at_high = miss(high);
    if (!(at_low * at_high < 0)) return false;
    if (miss(CoolProp::detail::find_root(std::cref(miss), low, high, at_low, at_high)) != 0 || !answered) return false;
    if (may_have_twin(fluid, pair, lookup.core.T)) return false;

    // Beside the dome or a border, each pair has its own snap and overlap, and the source decides.
    const auto clear_of_edges = [](double share) { return std::min(share, 1 - share) > 0.01; };
    State state;
    if (lookup.core.Q >= 0) {
        if (!clear_of_edges(lookup.core.Q) || !saturation().two_phase(target, state, lookup.core.p)) return false;
        lookup.adopt(state, nullptr);
        return true;
    }
    if (lookup.table == nullptr) return false;
    const unsigned region = lookup.place.region;
    state.point = {lookup.core.T, lookup.core.rho, lookup.core.p, 0, 0, 0, 0, 0, along.kinds()[region].branch};
    if (!refine(*context_.source, target, state.point) ||
        !layout.coordinates(target.x_value, state.point[layout.secondary], x, y))
        return false;

    const Place place = along.atlas().locate(x, y);
    if (place.region != region || !clear_of_edges(place.eta)) return false;
    lookup.adopt(state, context_.source.get());
    return true;
}

Saturation FluidTables::tie_line(const Lookup& lookup) const {
    if (lookup.solver == nullptr) return saturation().tie_line(lookup.core.p);
    Saturation ends = tie_line_of(*lookup.solver, lookup.core.p);
    for (Point* end : {&ends.liquid, &ends.vapour}) {
        end->h += lookup.h_shift;
        end->s += lookup.s_shift;
    }
    return ends;
}

double FluidTables::on_tie_line(const Lookup& lookup, SaturationTable::Extra which, const Saturation& ends) const {
    if (lookup.solver != nullptr) return SaturationTable::extra_from(*lookup.solver, which, ends);
    const bool off = context_.options.transport == TableOptions::Transport::off;
    return off ? SaturationTable::extra_from(*context_.source, which, ends) : saturation().extra(which, ends);
}

}  // namespace CoolProp::sbtl::detail
