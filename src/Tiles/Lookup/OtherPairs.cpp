#include "Tiles/Lookup/OtherPairs.h"

#include "Numerics/Roots.h"
#include "Thermo/FlashParts.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::sbtl::detail {
namespace {

/// A table whose primary variable is one of the pair's.
Pair table_to_search(Pair pair) noexcept {
    if (pair == Pair::PU || pair == Pair::DP) return Pair::HP;
    if (pair == Pair::DH || pair == Pair::DS) return Pair::DU;
    return pair == Pair::SU ? Pair::HS : Pair::DT;
}

/// The line through a table on which one input is held, and along which the other is sought.
class Line {
  public:
    /// @param target  with the table's primary variable as its x
    Line(const FluidTables& tables, const Table& table, const Target& target, Lookup& lookup)
        : tables_(tables),
          table_(table),
          layout_(table.layout()),
          source_(*tables.context().source),
          fluid_(source_.constants()),
          target_(target),
          lookup_(lookup) {}

    /// Leaves the state in the lookup, to the table's tolerance.
    bool search() {
        const auto& curves = table_.atlas().curves;
        double x = 0, y = 0;
        if (!layout_.coordinates(target_.x_value, 1, x, y) || !curves.covers(x)) return false;
        const std::size_t cell = curves.cell_of(x);
        std::size_t top = curves.width() - 1;
        while (top > 0 && curves.value(cell, top, x) == region::detail::CubicRows::unused) --top;
        if (top == 0) return false;
        const double bottom = curves.value(cell, 0, x), ceiling = curves.value(cell, top, x);
        const double inset = 2 * seam * std::min(ceiling - bottom, 1.0), low = bottom + inset, high = ceiling - inset;
        if (turns()) return search_isotherm(layout_.y_axis.unwarp(low), layout_.y_axis.unwarp(high));

        const auto miss_at = [this](double at) { return miss(layout_.y_axis.unwarp(at)); };
        const double at_low = miss_at(low), at_high = miss_at(high);
        return at_low * at_high < 0 && close_in(std::cref(miss_at), low, high, at_low, at_high);
    }

    /// From the single phase that search has found to the source's own.
    bool polish() {
        if (lookup_.table == nullptr) return false;
        const unsigned region = lookup_.place.region;
        const BasicState& core = lookup_.core;
        State state{{core.T, core.rho, core.p, 0, 0, 0, 0, 0, table_.kinds()[region].branch}, -1, {}};
        double x = 0, y = 0;
        if (!refine(source_, target_, state.point, 1e-9) ||
            !layout_.coordinates(target_.x_value, state.point[layout_.secondary], x, y))
            return false;
        if (turns() && std::abs(state.point.rho * state.point.gradient(target_.y).drho) < unclear_ * scale())
            return false;
        // Each pair has its own snap to the dome. A blend's tie lines even overlap its liquid, and so does the snap in
        // (s, u), where u is nearly flat.
        const Place place = table_.atlas().locate(x, y);
        const double inside = std::min(place.eta, 1 - place.eta);
        if (place.region != region || inside < (fluid_.pseudo_pure || target_.x == Var::S ? 1e-2 : 1e-5)) return false;
        // The equations of a source that has several overlap at their borders, however thin the region.
        if (state.point.branch != 0 && inside * place.height < 3e-3) return false;
        lookup_.adopt(state, &source_);
        return true;
    }

  private:
    /// The sought variable is not monotone along the line.
    [[nodiscard]] bool turns() const noexcept { return target_.x == Var::T && target_.y != Var::S; }

    [[nodiscard]] double scale() const noexcept { return natural_scale(fluid_, target_.y, 1); }

    [[nodiscard]] double miss_of(const Point& point) const noexcept {
        const double value = point[target_.y];
        const double off =
            (target_.y == Var::D ? std::log(value / target_.y_value) : value - target_.y_value) / scale();
        return std::abs(off) < 1e-6 ? 0 : off;  // which is good enough for a start
    }

    /// Looks up the state at the secondary variable `b`. Once a lookup has failed, every miss is zero.
    double miss(double b) {
        const double a = target_.x_value;
        answered_ = answered_ && tables_.solve(layout_.pair, layout_.swapped ? b : a, layout_.swapped ? a : b,
                                               Phase::not_imposed, lookup_, nullptr) == Status::ok;
        const BasicState& core = lookup_.core;
        return answered_ ? miss_of({core.T, core.rho, core.p, core.h, core.s}) : 0;
    }

    bool close_in(const std::function<double(double)>& f, double low, double high, double at_low,
                  double at_high) const {
        return f(CoolProp::detail::root_or_closest(f, low, high, at_low, at_high)) == 0 && answered_;
    }

    /// Steps up in density from the ideal gas to the first change of sign. It gives up where a step may have passed two
    /// roots: where the miss, having shrunk, grows again.
    bool search_isotherm(double rho_low, double rho_high) {
        if (tables_.context().options.grid) return false;  // which has no tolerance
        double rho = rho_low, last = miss(rho);
        if (!answered_ || lookup_.table == nullptr || lookup_.core.Q >= 0 || rho > fluid_.rho_critical) return false;
        // The table ends at a finite pressure, and the first root may lie below that.
        const int branch = table_.kinds()[lookup_.place.region].branch;
        const double T = target_.x_value, vacuum = 1e-14 * fluid_.rho_critical;
        const double ideal = miss_of(source_.evaluate(branch, T, vacuum, vacuum * fluid_.R * T));
        if (!std::isgreater(ideal * last, 0.0) || std::min(std::abs(ideal), std::abs(last)) < unclear_) return false;

        const auto miss_at = [this](double at) { return miss(at); };
        for (bool approaching = std::abs(last) < std::abs(ideal) - unclear_; rho < rho_high;) {
            const double next = std::min(rho + 0.5 * fluid_.rho_critical, rho_high), here = miss(next);
            if (std::abs(here) < unclear_) return false;
            if (here * last < 0) return close_in(std::cref(miss_at), rho, next, last, here);
            if (approaching && std::abs(here) > std::abs(last)) return false;
            approaching = std::abs(here) < std::abs(last);
            rho = next;
            last = here;
        }
        return false;
    }

    const FluidTables& tables_;
    const Table& table_;
    const Layout& layout_;
    const Source& source_;
    const FluidConstants& fluid_;
    const Target& target_;
    Lookup& lookup_;
    /// A miss whose sign the table's error may decide.
    const double unclear_ = 10 * std::max(layout_.tolerance(), default_tolerance);
    bool answered_ = true;
};

}  // namespace

bool solve_other_pair(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup) {
    const Target given = target_of(pair, first, second);
    if (!std::isless(std::abs(first) + std::abs(second), 1e100) || (given.x == Var::D && first < 1e-100)) return false;
    const FluidConstants& fluid = tables.context().source->constants();
    const SaturationTable& saturation = tables.saturation();
    State state;
    const auto adopt_mixture = [&](const Target& target) {
        // A blend's tie lines overlap its liquid and each other in (s, u), and the source ranks the states that fit.
        const bool contested = fluid.pseudo_pure && pair == Pair::SU && state.Q < 0.2;
        if (contested || !saturation.vouches_for(target, state, tables.context().options.tolerance)) return false;
        lookup.adopt(state, nullptr);
        return true;
    };
    // With p or T the dome needs no search, and it has the first claim.
    for (const Var known : {Var::P, Var::T}) {
        const auto led = with_first(known, given);
        if (led && led->x_value > 0 && saturation.two_phase(*led, state)) return adopt_mixture(*led);
    }

    const Table& table = tables.table(table_to_search(pair));
    const Target target = with_first(table.layout().primary, given).value_or(given);
    Line line(tables, table, target, lookup);
    if (!line.search() || may_have_second_root(fluid, pair, lookup.core.T)) return false;
    if (lookup.core.Q >= 0) return saturation.two_phase(target, state, lookup.core.p) && adopt_mixture(target);
    if (!line.polish()) return false;
    lookup.polished = pair;
    lookup.a = first;
    lookup.b = second;
    return true;
}

}  // namespace CoolProp::sbtl::detail
