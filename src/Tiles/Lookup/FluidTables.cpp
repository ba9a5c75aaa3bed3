#include "Tiles/Lookup/FluidTables.h"

#include "Support/Text/Text.h"
#include "Support/Threads/Registry.h"
#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Lookup/Inverses/OneSurface.h"
#include "Tiles/Lookup/Inverses/OtherPairs.h"

namespace CoolProp::sbtl::detail {

std::shared_ptr<const FluidTables> FluidTables::open(TableContext context) {
    std::string key = context.options.canonical(false);
    if (context.patch_source) key += std::to_string(context.patch_source->constants().fingerprint);
    key += context.builder ? "|building|" : "|loading|";
    return shared_instance<FluidTables>(key += context.cache.memory_key(),
                                        [&] { return std::make_shared<FluidTables>(std::move(context)); });
}

FluidTables::FluidTables(TableContext context) : context_(std::move(context)) {
    const FluidConstants& fluid = context_.source().constants();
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
            SaturationTable::open(context_.cache, context_.options.tolerance));
    });
}

const Table& FluidTables::table(Pair pair) const {
    return tables_.at(index_of(pair)).get([&] { return std::make_unique<Table>(context_, shared_saturation(), pair); });
}

void FluidTables::prepare_all() const {
    const FluidConstants& fluid = context_.source().constants();
    const bool transport = (fluid.has_viscosity || fluid.has_conductivity) && context_.tabulates(Group::transport);
    for (const Pair pair : tabulated_pairs) {
        (void)table(pair).surfaces(Group::derivatives);
        (void)table(pair).surfaces(Group::curvature);
        if (transport) (void)table(pair).surfaces(Group::transport);
    }
    saturation().prepare_transport();
    if (glide() == nullptr) return;
    std::vector<Pair> pairs(tabulated_pairs.begin(), tabulated_pairs.end());
    pairs.insert(pairs.end(), quality_pairs.begin(), quality_pairs.end());
    for (const Pair pair : pairs) {
        (void)table(pair).surfaces(Group::dome_slopes);
        (void)table(pair).surfaces(Group::mass_quality);
        if (fluid.has_surface_tension && context_.tabulates(Group::surface_tension))
            (void)table(pair).surfaces(Group::surface_tension);
    }
}

Status FluidTables::solve(Pair pair, double first, double second, Phase imposed, Lookup& lookup, std::string* why,
                          bool left_by_kernel) const {
    lookup.inputs = {pair, first, second};
    const Status status = solve_on_own_table(pair, first, second, imposed, lookup, why, left_by_kernel);
    if (status == Status::ok && context_.options.consistent) settle(*this, pair, first, second, lookup);
    return status;
}

Status FluidTables::solve_on_own_table(Pair pair, double first, double second, Phase imposed, Lookup& lookup,
                                       std::string* why, bool left_by_kernel) const {
    const auto suitable = [&] {
        return agrees_with_imposed(context_.source().constants(), imposed, lookup.state.T, lookup.state.rho,
                                   lookup.state.Q);
    };
    if (table_index(pair) >= 0) {
        const Table& own = table(pair);
        const bool quick = !left_by_kernel && own.look_up_quickly(first, second, lookup);
        const Status status = quick ? Status::ok : own.look_up_carefully(first, second, lookup, why);
        if (imposed == Phase::not_imposed || (status == Status::ok && suitable())) return status;
    } else if (glide() != nullptr) {
        if (solve_gliding(pair, first, second, lookup)) return Status::ok;
    } else if (SaturationRows::takes(pair) && !left_by_kernel && !context_.options.consistent &&
               saturation_rows().solve(pair, first, second, lookup.state)) {
        lookup.adopt_from_rows();
        return Status::ok;
    } else if (with_first(Var::Q, target_of(pair, first, second))) {
        if (State state; saturation().at_quality(pair, first, second, state)) {
            lookup.adopt(state, nullptr);
            return Status::ok;
        }
    } else if (solve_other_pair(*this, pair, first, second, lookup) && suitable()) {
        return Status::ok;
    }
    State state;
    const Status status = ask(context_.source()).flash(pair, first, second, imposed, state, why);
    if (status != Status::ok) return status;
    lookup.adopt(state, &context_.source());
    return status;
}

Saturation FluidTables::tie_line(const Lookup& lookup) const {
    if (lookup.table != nullptr)
        return glide() != nullptr ? flash_again(lookup).state.saturation : saturation().tie_line(lookup.state.p);
    if (!lookup.has_ends) return saturation_rows().tie_line(lookup.state);
    Saturation ends = lookup.ends;
    for (Point* end : {&ends.liquid, &ends.vapour}) {
        end->h += lookup.h_shift;
        end->s += lookup.s_shift;
    }
    return ends;
}

double FluidTables::saturated_transport(const Lookup& lookup, Transport property, const Saturation& ends,
                                        bool vapour) const {
    const bool on_saturation_line = glide() == nullptr || lookup.table == nullptr;
    if (lookup.solver == nullptr && on_saturation_line && context_.tabulates(Group::transport))
        return saturation().transport(property, ends, vapour);
    const Source& source = lookup.solver != nullptr ? *lookup.solver : context_.source();
    return ask(source).trace(property, vapour ? ends.vapour : ends.liquid).value;
}

double FluidTables::surface_tension(double T) const {
    return !context_.tabulates(Group::transport) ? ask(context_.source()).surface_tension(T)
                                                 : saturation().surface_tension(T);
}

}  // namespace CoolProp::sbtl::detail
