#include "Tiles/Lookup/Inverses/OtherPairs.h"

#include "Numerics/Roots.h"
#include "Thermo/FlashParts.h"
#include "Thermo/SourceCalls.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::sbtl::detail {
namespace {

/// A miss below this share of its natural scale is good enough as a start for Newton's method.
constexpr double start_accuracy = default_tolerance;
/// Newton's last step. It leaves an error of its own size in the derivatives, a tenth of the finest tolerance.
constexpr double final_step = 1e-9;
/// The search starts this far inside the table's outermost curves, clear of the bands along them.
constexpr double inset_share = 2 * seam;

// Where these say no, the source's own flash answers. So stricter values cost only time.

/// How far inside its region a single phase must lie, in eta, since each pair has its own snap to the dome. With 0,
/// five fluids gave no miss at 2,000 states each, so it is a precaution.
constexpr double min_depth = 1e-5;
/// A blend's tie lines even overlap its liquid, and so does the snap in (s, u), where u is nearly flat. Tuned: with
/// 1e-5, water's (s, u) misses by 477 tolerances.
constexpr double min_depth_if_overlapped = 1e-2;
/// The same in y, for a source with several equations. They overlap at their borders, however thin the region. Tuned:
/// with 0, IF97 misses by up to 810 tolerances.
constexpr double min_distance_from_border = 3e-3;
/// Below this Q, a blend's tie lines overlap its liquid and each other in (s, u). With 0, R407C gave no miss at 1,500
/// states on the dome's edge, so it is a precaution.
constexpr double min_blend_quality = 0.2;
/// In tolerances: a smaller miss has a sign that the table's error may decide. With 0, five fluids gave no miss at
/// 2,000 states each, so it is a precaution.
constexpr double unclear_tolerances = 10;
/// An isotherm is searched in steps of this share of the critical density. Two roots within one step are noticed only
/// if the miss shrinks and then grows again. A step of 2 gave no miss in the same trial.
constexpr double isotherm_step = 0.5;
/// At this share of the critical density a gas is ideal to rounding error.
constexpr double ideal_gas_density = 1e-14;

/// A table whose primary variable is one of the pair's.
Pair table_to_search(Pair pair) noexcept { return pair == Pair::SU ? Pair::HS : Pair::DT; }

/// The line through a table on which one input is held, and along which the other is sought.
class Line {
  public:
    /// @param target  with the table's primary variable as its x
    Line(const FluidTables& tables, const Table& table, const Target& target, Lookup& lookup)
        : table_(table),
          layout_(table.layout()),
          source_(tables.context().source()),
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
        const double inset = inset_share * std::min(ceiling - bottom, 1.0), low = bottom + inset,
                     high = ceiling - inset;
        if (turns()) return search_isotherm(layout_.y_axis.unwarp(low), layout_.y_axis.unwarp(high));

        const auto miss_at = [this](double at) { return miss(layout_.y_axis.unwarp(at)); };
        const double at_low = miss_at(low), at_high = miss_at(high);
        return at_low * at_high < 0 && close_in(std::cref(miss_at), low, high, at_low, at_high);
    }

    /// From the single phase that search has found to the source's own.
    bool polish() {
        if (lookup_.table == nullptr) return false;
        const unsigned region = lookup_.place.region;
        State state;
        state.point = start_from(lookup_.state, table_.atlas().kinds[region].branch);
        double x = 0, y = 0;
        if (!refine(ask(source_), target_, state.point, final_step) ||
            !layout_.coordinates(target_.x_value, state.point[layout_.secondary], x, y))
            return false;
        if (turns() && std::abs(state.point.rho * state.point.gradient(target_.y).drho) < unclear_miss_ * scale())
            return false;
        const Place place = table_.atlas().locate(x, y);
        const double inside = std::min(place.eta, 1 - place.eta);
        if (place.region != region ||
            inside < (fluid_.pseudo_pure || target_.x == Var::S ? min_depth_if_overlapped : min_depth))
            return false;
        if (state.point.branch != 0 && inside * place.height < min_distance_from_border) return false;
        lookup_.adopt(state, &source_);
        return true;
    }

  private:
    /// The sought variable is not monotone along the line.
    [[nodiscard]] bool turns() const noexcept { return target_.x == Var::T && target_.y != Var::S; }

    [[nodiscard]] double scale() const noexcept { return natural_scale(fluid_, target_.y, 1); }

    [[nodiscard]] double miss_of(const Point& point) const noexcept {
        const double off = (point[target_.y] - target_.y_value) / scale();
        return std::abs(off) < start_accuracy ? 0 : off;
    }

    /// Looks up the state at the secondary variable `b`. Once a lookup has failed, every miss is zero.
    double miss(double b) {
        const auto [first, second] = layout_.reordered(target_.x_value, b);
        answered_ = answered_ && (table_.look_up_quickly(first, second, lookup_) ||
                                  table_.look_up_carefully(first, second, lookup_, nullptr) == Status::ok);
        if (!answered_) return 0;
        Point found = start_from(lookup_.state, 0);
        found.h = lookup_.state.h;
        found.s = lookup_.state.s;
        return miss_of(found);
    }

    bool close_in(const std::function<double(double)>& f, double low, double high, double at_low,
                  double at_high) const {
        return f(CoolProp::detail::root_or_closest(f, low, high, at_low, at_high)) == 0 && answered_;
    }

    /// Steps up in density from the ideal gas to the first change of sign. It gives up where a step may have passed two
    /// roots: where the miss, having shrunk, grows again.
    bool search_isotherm(double rho_low, double rho_high) {
        if (!table_.surfaces(Group::state).meet_tolerance()) return false;
        double rho = rho_low, last = miss(rho);
        if (!answered_ || lookup_.table == nullptr || lookup_.state.Q >= 0 || rho > fluid_.rho_critical) return false;
        // The table ends at a finite pressure, and the first root may lie below that.
        const int branch = table_.atlas().kinds[lookup_.place.region].branch;
        const double T = target_.x_value, vacuum = ideal_gas_density * fluid_.rho_critical;
        const double ideal = miss_of(ask(source_).evaluate(branch, T, vacuum, vacuum * fluid_.R * T));
        if (!std::isgreater(ideal * last, 0.0) || std::min(std::abs(ideal), std::abs(last)) < unclear_miss_)
            return false;

        const auto miss_at = [this](double at) { return miss(at); };
        for (bool approaching = std::abs(last) < std::abs(ideal) - unclear_miss_; rho < rho_high;) {
            const double next = std::min(rho + isotherm_step * fluid_.rho_critical, rho_high), here = miss(next);
            if (std::abs(here) < unclear_miss_) return false;
            if (here * last < 0) return close_in(std::cref(miss_at), rho, next, last, here);
            if (approaching && std::abs(here) > std::abs(last)) return false;
            approaching = std::abs(here) < std::abs(last);
            rho = next;
            last = here;
        }
        return false;
    }

    const Table& table_;
    const Layout& layout_;
    const Source& source_;
    const FluidConstants& fluid_;
    const Target& target_;
    Lookup& lookup_;
    const double unclear_miss_ = unclear_tolerances * std::max(layout_.tolerance, default_tolerance);
    bool answered_ = true;
};

}  // namespace

bool solve_other_pair(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup) {
    const Target given = target_of(pair, first, second);
    if (!CoolProp::detail::is_moderate(std::abs(first) + std::abs(second))) return false;
    const FluidConstants& fluid = tables.context().source().constants();
    const SaturationTable& saturation = tables.saturation();
    State state;
    const auto adopt_mixture = [&](const Target& target) {
        const bool contested = fluid.pseudo_pure && pair == Pair::SU && state.Q < min_blend_quality;
        if (contested || !saturation.within_tolerance(target, state, tables.context().options.tolerance)) return false;
        lookup.adopt(state, nullptr);
        return true;
    };
    // With T the dome needs no search, and it has the first claim.
    if (const auto led = with_first(Var::T, given); led && led->x_value > 0 && saturation.two_phase(*led, state))
        return adopt_mixture(*led);

    const Table& table = tables.table(table_to_search(pair));
    const Target target = with_first(table.layout().primary, given).value_or(given);
    Line line(tables, table, target, lookup);
    if (!line.search() || may_have_second_root(fluid, pair, lookup.state.T)) return false;
    if (lookup.state.Q >= 0) return saturation.two_phase(target, state, lookup.state.p) && adopt_mixture(target);
    if (!line.polish()) return false;
    lookup.other_pair = pair;
    lookup.a = first;
    lookup.b = second;
    return true;
}

}  // namespace CoolProp::sbtl::detail
