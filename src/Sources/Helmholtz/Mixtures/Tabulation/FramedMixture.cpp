// A FramedMixture's constants and its wet states.
#include "Sources/Helmholtz/Mixtures/Tabulation/FramedMixture.h"

#include "Sources/Helmholtz/Mixtures/Flash/Flash.h"
#include "Sources/Helmholtz/Mixtures/Tabulation/Outline.h"
#include "Sources/Helmholtz/Transport/Mixtures/SurfaceTension.h"
#include "Support/Threads/FloatingPoint.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using sbtl::detail::WetState;

// A WetState's unknowns are the coordinates of its tie line, and then the first phase's amount.

TieLine line_of(const WetState& wet) noexcept {
    TieLine line{};
    std::copy(wet.unknowns.begin(), wet.unknowns.end() - 1, line.at.begin());
    line.set_amounts(std::max(wet.unknowns.back(), 0.0), std::max(line.at[amount_at], 0.0));
    return line;
}

/// @param system  complete, and of two phases
void keep(const Feed& feed, const System& system, const Target& inputs, WetState& wet) {
    Equilibrium equilibrium;
    describe(feed, system, inputs, Basis::molar, equilibrium);
    wet.state = equilibrium.state;
    wet.Q_mass = equilibrium.Q_mass;
    const TieLine line(system, feed.n);
    wet.unknowns.assign(line.at.begin(), line.at.begin() + ln_K_at + feed.n);
    wet.unknowns.push_back(line.first_amount);
}

System system_of(const TieLineSolver& solver, const TieLine& line) noexcept {
    System system = solver.system(line);
    complete(solver.feed, system);
    return system;
}

Condition condition_of(const Feed& feed, Var var, double per_kilogram) noexcept {
    if (var == Var::D) return Condition::of(var, per_kilogram / feed.molar_mass);
    const bool extensive = var == Var::H || var == Var::S || var == Var::U;
    return Condition::of(var, extensive ? per_kilogram * feed.molar_mass : per_kilogram);
}

}  // namespace

FramedMixture::FramedMixture(std::shared_ptr<const MixtureSource> mixture, const Frame& frame)
    : mixture_(std::move(mixture)), top_(frame.top) {
    sbtl::FluidConstants& c = constants_ = mixture_->constants();
    c.T_critical = frame.T_critical;
    c.p_critical = frame.p_critical;
    c.rho_critical = frame.rho_critical;
    c.T_min = frame.T_low;
    c.p_max = frame.p_high;
    c.p_sat_min = frame.p_sat_min;
    c.p_sat_max = frame.p_sat_max;
    c.p_table_min = lowest_tabulated_pressure;
    c.pseudo_pure = true;
    // Another processor's survey may differ in its last digits, and its tables then have other axes.
    for (const double number : frame.numbers()) c.fingerprint = hash_numbers({number}, c.fingerprint);
}

FramedMixture::~FramedMixture() = default;

bool FramedMixture::flash_wet(sbtl::Pair pair, double first, double second, WetState& found) const {
    const DefaultFloatingPoint no_traps;
    const Target inputs = sbtl::detail::target_of(pair, first, second);
    System system;
    const sbtl::Status status =
        mixtures::flash(mixture_->feed(), inputs, sbtl::Phase::not_imposed, Basis::molar, system, nullptr);
    if (status != sbtl::Status::ok || system.count != 2) return false;
    keep(mixture_->feed(), system, inputs, found);
    return true;
}

bool FramedMixture::refine_wet(const Target& target, WetState& state) const {
    const DefaultFloatingPoint no_traps;
    const Feed& feed = mixture_->feed();
    TieLineSolver solver(feed);
    TieLine line = line_of(state);
    if (solver.solve(line, condition_of(feed, target.x, target.x_value), condition_of(feed, target.y, target.y_value),
                     TieLineSolver::Start::near) != TieLineSolver::Result::converged)
        return false;
    keep(feed, system_of(solver, line), target, state);
    return true;
}

DomeSlopes FramedMixture::slopes_at(const WetState& wet) const {
    const DefaultFloatingPoint no_traps;
    return mixture_->slopes_per_mass(line_of(wet)).in_p_and_v(wet.state.point.rho);
}

double FramedMixture::tension_at(const WetState& wet) const {
    const DefaultFloatingPoint no_traps;
    const Point& bulk = wet.state.point;
    Equilibrium equilibrium;
    describe(mixture_->feed(), system_of(TieLineSolver(mixture_->feed()), line_of(wet)),
             {Var::T, bulk.T, Var::P, bulk.p}, Basis::molar, equilibrium);
    return transport::estimate_surface_tension(*mixture_, equilibrium);
}

}  // namespace CoolProp::detail::helmholtz::mixtures
