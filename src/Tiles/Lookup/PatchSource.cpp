#include "Tiles/Lookup/PatchSource.h"

#include "Support/Text/Text.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp::sbtl::detail {
namespace {

/// The two are compared at Tc and this share of pc. The gas is nearly ideal there, so two equations of one fluid agree.
constexpr double dilute_pressure = 0.01;
/// A difference below this share of R Tc and R is that between the equations, and is left. Reference states differ by
/// whole multiples of those.
constexpr double max_equation_difference = 0.01;

}  // namespace

PatchSource::PatchSource(const Source& tables_source, const Source& own) : source_(own) {
    const FluidConstants& fluid = tables_source.constants();
    const auto dilute = [&](const Source& source) {
        const double p = dilute_pressure * fluid.p_critical;
        State state;
        std::string why;
        if (source.flash(Pair::PT, p, fluid.T_critical, Phase::not_imposed, state, &why) == Status::ok)
            return state.point;
        throw ValueError(CoolProp::detail::text(
            "{}: the reference states of {} and of the patch's source {} cannot be matched, since {} has no state at p "
            "= {} "
            "Pa and T = {} K. Leave out the option critical_patch.source. The source's reason: {}",
            fluid.name, fluid.source, own.constants().source, source.constants().source, p, fluid.T_critical, why));
    };
    const Point ours = dilute(tables_source), theirs = dilute(own);
    const double dh = ours.h - theirs.h, ds = ours.s - theirs.s, negligible = max_equation_difference * fluid.R;
    if (std::abs(dh) < negligible * fluid.T_critical && std::abs(ds) < negligible) return;
    h_shift_ = dh;
    s_shift_ = ds;
}

bool PatchSource::solve(const Layout& layout, Lookup& lookup) const {
    const auto shift = [this](Var var) {
        return var == Var::S ? s_shift_ : var == Var::H || var == Var::U ? h_shift_ : 0;
    };
    const Target shifted{layout.primary, lookup.a - shift(layout.primary), layout.secondary,
                         lookup.b - shift(layout.secondary)};
    State state;
    if (layout.flash(ask(source_), shifted, state) != Status::ok) return false;
    lookup.adopt(state, &source_);
    lookup.state.h += lookup.h_shift = h_shift_;
    lookup.state.s += lookup.s_shift = s_shift_;
    return true;
}

}  // namespace CoolProp::sbtl::detail
