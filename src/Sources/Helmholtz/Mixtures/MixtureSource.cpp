#include "Sources/Helmholtz/Mixtures/MixtureSource.h"

#include <algorithm>
#include <numeric>

#include "Sources/Helmholtz/Mixtures/Equilibrium/TieLine.h"
#include "Sources/Helmholtz/Mixtures/Flash/Envelope.h"
#include "Sources/Helmholtz/Mixtures/Flash/Flash.h"
#include "Support/Text/Text.h"
#include "Support/Threads/FloatingPoint.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using sbtl::not_a_number;
using sbtl::Status;

/// alpha takes a T and a rho up to here, far beyond any range, where its powers cannot yet overflow.
constexpr double alpha_T_lowest = 1e-3, alpha_highest = 1e9;
constexpr int max_refinement = 4;
/// Pa. Critical points are also looked for along the envelope that starts here.
constexpr double p_critical_search = 1e3;

std::vector<double> normalized(std::vector<double> fractions, const MixtureModel& model) {
    const std::size_t n = model.definition().components.size();
    if (fractions.size() != n)
        throw ValueError(
            text("{} has {} components, but {} mole fractions were given.", model.name(), n, fractions.size()));
    for (const double fraction : fractions) {
        if (!std::isfinite(fraction) || fraction < 0)
            throw ValueError(
                text("A mole fraction of {} is {}. Each must be finite, and 0 or more.", model.name(), fraction));
    }
    const double sum = std::accumulate(fractions.begin(), fractions.end(), 0.0);
    if (!std::isnormal(sum))
        throw ValueError(text("The mole fractions of {} sum to {}, and not to 1.", model.name(), sum));
    for (double& fraction : fractions) fraction /= sum;
    return fractions;
}

}  // namespace

std::shared_ptr<const MixtureModel> prepare(Definition definition) {
    return std::make_shared<const MixtureModel>(std::move(definition));
}

std::vector<sbtl::Border> isothermal_borders(const sbtl::FluidConstants& fluid) {
    return {{sbtl::Border::Kind::coldest, 0, fluid.p_max, [T = fluid.T_min](double /*p*/) { return T; }},
            {sbtl::Border::Kind::hottest, 0, fluid.p_max, [T = fluid.T_max](double /*p*/) { return T; }}};
}

MixtureSource::MixtureSource(std::shared_ptr<const MixtureModel> model, std::vector<double> mole_fractions,
                             std::string name)
    : model_(std::move(model)),
      mole_fractions_(normalized(std::move(mole_fractions), *model_)),
      feed_(std::make_unique<const Feed>(*model_, mole_fractions_)) {
    sbtl::FluidConstants& c = constants_;
    c.source = "HEOS";
    c.name = std::move(name);
    if (c.name.empty()) c.name = model_->name();
    c.molar_mass = feed_->molar_mass;
    c.R = feed_->R / c.molar_mass;
    c.T_reducing = feed_->T_reducing;
    c.rho_reducing = c.molar_mass / feed_->v_reducing;
    c.T_critical = c.p_critical = c.rho_critical = c.p_reducing = c.p_sat_min = c.p_sat_max = not_a_number;
    c.T_min = feed_->T_min;
    c.T_max = feed_->T_max;
    c.p_max = feed_->p_max;
    c.has_viscosity = c.has_conductivity = c.has_surface_tension = definition().transport != nullptr;
    std::uint64_t hash = model_->fingerprint();
    for (std::size_t i = 0; i < mole_fractions_.size(); ++i) {
        const double x = mole_fractions_[i];
        hash = hash_numbers({x}, hash);
        if (x == 0) continue;
        const sbtl::FluidConstants& fluid = definition().components[i].fluid->constants();
        c.T_triple += x * fluid.T_triple;
        c.p_triple += x * fluid.p_triple;
        c.has_viscosity = c.has_viscosity && fluid.has_viscosity;
        c.has_conductivity = c.has_conductivity && fluid.has_conductivity;
        c.has_surface_tension = c.has_surface_tension && fluid.has_surface_tension;
        c.chaotic_transport = c.chaotic_transport || fluid.chaotic_transport;
    }
    c.fingerprint = sbtl::detail::without_settings(hash) |
                    (definition().settings.strict_limits ? sbtl::detail::strict_limits_bit : 0);
}

MixtureSource::~MixtureSource() = default;

const Definition& MixtureSource::definition() const noexcept { return model_->definition(); }

Status MixtureSource::flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, sbtl::State& state,
                            std::string* why) const {
    const DefaultFloatingPoint no_traps;
    const Target inputs = sbtl::detail::target_of(pair, first, second);
    System system;
    const Status status = mixtures::flash(*feed_, inputs, imposed, Basis::molar, system, why);
    if (status == Status::ok) state = state_of(*feed_, system, inputs, Basis::molar);
    return status;
}

Status MixtureSource::flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Basis basis,
                            Equilibrium& equilibrium, std::string* why) const {
    const DefaultFloatingPoint no_traps;
    const Target inputs = sbtl::detail::target_of(pair, first, second);
    System system;
    const Status status = mixtures::flash(*feed_, inputs, imposed, basis, system, why);
    if (status == Status::ok) describe(*feed_, system, inputs, basis, equilibrium);
    return status;
}

std::vector<Equilibrium> MixtureSource::quality_roots(sbtl::Pair pair, double first, double second, Basis basis) const {
    const DefaultFloatingPoint no_traps;
    const Target inputs = sbtl::detail::target_of(pair, first, second);
    std::vector<Equilibrium> roots;
    for (const System& system : all_quality_roots(*feed_, inputs, basis))
        describe(*feed_, system, inputs, basis, roots.emplace_back());
    return roots;
}

Point MixtureSource::evaluate(int /*branch*/, double T, double rho, double /*p*/) const {
    PhaseEquation phase = feed_->whole();
    phase.evaluate(T, rho / constants_.rho_reducing);
    Point point = per_mass(molar_point(phase, {feed_->equation(), T}), constants_.molar_mass);
    point.rho = rho;
    return point;
}

sbtl::Curvature MixtureSource::curvature(const Point& point) const {
    const double T = point.T, tau = constants_.T_reducing / T, delta = point.rho / constants_.rho_reducing;
    const PhaseEquation phase = feed_->whole();
    const Derivatives ideal = alpha_derivatives(phase, true, T, delta),
                      real = alpha_derivatives(phase, false, T, delta);
    const auto& r = real.at;
    const double R = constants_.R, tt = ideal.at[2][0] + r[2][0], ttt = ideal.at[3][0] + r[3][0];
    return {point.rho * R * delta * tau * tau * r[2][1] / T,
            R * (1 + delta * (2 * (r[0][1] - tau * r[1][1]) + delta * (r[0][2] - tau * r[1][2]))),
            R * T * (2 * r[0][1] + delta * (4 * r[0][2] + delta * r[0][3])) / constants_.rho_reducing,
            R * tau * tau * (2 * tt + tau * ttt) / T};
}

double MixtureSource::alpha(Part part, int tau_order, int delta_order, double T, double rho) const {
    if (tau_order < 0 || delta_order < 0 || tau_order > Derivatives::order - delta_order) return not_a_number;
    const bool dense_enough = part == Part::ideal ? std::isgreater(rho, 0.0) : std::isgreaterequal(rho, 0.0);
    if (!dense_enough || !std::isgreaterequal(T, alpha_T_lowest) || std::max(T, rho) > alpha_highest)
        return not_a_number;
    return alpha_derivatives(feed_->whole(), part == Part::ideal, T, rho / constants_.rho_reducing)
        .at[tau_order][delta_order];
}

// The chemical potential is R T (alpha_i + 1 + ln(f_i/(rho R T))), with component i's own ideal part alpha_i.
Potentials MixtureSource::potentials(double T, double rho) const {
    const DefaultFloatingPoint no_traps;
    const MixtureEquation& equation = model_->equation();
    PhaseEquation phase(equation, feed_->R);
    Vector x;
    std::copy(mole_fractions_.begin(), mole_fractions_.end(), x.begin());
    phase.set_composition(x);
    phase.evaluate(T, rho / constants_.rho_reducing);
    phase.differentiate();
    const IdealGases ideal(equation, T);
    const double RT = feed_->R * T;
    Potentials all;
    for (int i = 0; i < phase.n; ++i) {
        const double own_alpha = (ideal.u[i] / T - ideal.s[i]) / equation.species[i].R;
        all.fugacity.push_back(RT * std::exp(phase.ln_f[i]));
        all.fugacity_coefficient.push_back(std::exp(phase.potential[i]) / phase.Z());
        all.chemical_potential.push_back(RT * (own_alpha + 1 + phase.ln_f[i]));
    }
    return all;
}

TwoPhaseSlopes MixtureSource::two_phase_slopes(const Equilibrium& equilibrium) const {
    const sbtl::State& state = equilibrium.state;
    if (!state.two_phase() || equilibrium.x.size() != mole_fractions_.size() ||
        equilibrium.y.size() != equilibrium.x.size())
        throw ValueError(text("Two-phase derivatives need a state of {} that has two phases.", constants_.name));
    const DefaultFloatingPoint no_traps;
    return slopes_per_mass({state.point.T, state.point.p, phase_of(equilibrium.x, state.saturation.liquid, 1 - state.Q),
                            phase_of(equilibrium.y, state.saturation.vapour, state.Q), feed_->n});
}

PhaseState MixtureSource::phase_of(const std::vector<double>& fractions, const Point& point, double amount) const {
    PhaseEquation equation = feed_->workspace();
    equation.set_composition(feed_->select(fractions));
    return {equation.x, point.rho / feed_->equation().molar_mass(equation.x) * equation.v_reducing, amount, {}};
}

TwoPhaseSlopes MixtureSource::slopes_per_mass(const TieLine& line) const {
    TwoPhaseSlopes slopes = slopes_of(*feed_, line);
    for (TwoPhaseSlopes::Slope* slope : {&slopes.rho, &slopes.h, &slopes.s, &slopes.u}) {
        const double factor = slope == &slopes.rho ? constants_.molar_mass : 1 / constants_.molar_mass;
        *slope = {factor * slope->first, factor * slope->second};
    }
    return slopes;
}

bool MixtureSource::saturation_at(sbtl::Var var, double value, Saturation& ends) const {
    for (const double Q : {0.0, 1.0}) {
        Equilibrium end;
        const bool at_p = var == Var::P;
        if (flash(at_p ? sbtl::Pair::PQ : sbtl::Pair::QT, at_p ? value : Q, at_p ? Q : value, sbtl::Phase::not_imposed,
                  Basis::molar, end, nullptr) != Status::ok)
            return false;
        const TwoPhaseSlopes slopes = two_phase_slopes(end);
        (Q == 0 ? ends.liquid : ends.vapour) = end.state.point;
        (Q == 0 ? ends.dT_dp_liquid : ends.dT_dp_vapour) = TwoPhaseSlopes::derivative(slopes.T, slopes.p, slopes.Q);
    }
    return true;
}

bool MixtureSource::saturation_at_p(double p, Saturation& ends) const { return saturation_at(Var::P, p, ends); }

bool MixtureSource::saturation_at_T(double T, Saturation& ends) const { return saturation_at(Var::T, T, ends); }

bool MixtureSource::is_extrapolated(const sbtl::State& state) const {
    return !Limits{constants_.T_min, constants_.T_max, -HUGE_VAL, constants_.p_max}.contain(state.point.T,
                                                                                            state.point.p);
}

Envelope MixtureSource::envelope(double p_start, int refinement) const {
    const double p_lowest = feed_->limits().p_lowest;
    if (!std::isgreaterequal(p_start, p_lowest) || p_start > constants_.p_max) {
        throw ValueError(text("A phase envelope cannot start at {} Pa. The pressure must be from {} to {} Pa.", p_start,
                              p_lowest, constants_.p_max));
    }
    if (refinement < 0 || refinement > max_refinement)
        throw ValueError(
            text("The refinement of a phase envelope is {}. It must be from 0 to {}.", refinement, max_refinement));
    const DefaultFloatingPoint no_traps;
    Envelope envelope = trace_envelope(*feed_, p_start, refinement).envelope;
    if (envelope.points.size() < 2) {
        throw ValueError(
            text("The phase envelope of {} has no dew point to start from at {} Pa or above. Try a lower "
                 "starting pressure.",
                 constants_.name, p_start));
    }
    return envelope;
}

const std::vector<CriticalPoint>& MixtureSource::critical_points() const {
    return critical_points_.get([&] {
        return std::make_unique<std::vector<CriticalPoint>>(
            find_critical_points(*feed_, trace_envelope(*feed_, p_critical_search, 0).critical_guesses));
    });
}

std::optional<CriticalPoint> MixtureSource::critical_point() const {
    std::optional<CriticalPoint> best;
    for (const CriticalPoint& point : critical_points()) {
        if (point.stable && (!best || point.rho < best->rho)) best = point;
    }
    return best;
}

sbtl::Traced MixtureSource::trace(sbtl::Transport property, const Point& point) const {
    const TransportRule* rule = definition().transport.get();
    return rule != nullptr ? rule->trace(property, *this, point) : sbtl::Traced{};
}

double MixtureSource::viscosity(const Point& point) const { return trace(sbtl::Transport::viscosity, point).value; }

double MixtureSource::conductivity(const Point& point) const {
    return trace(sbtl::Transport::conductivity, point).value;
}

double MixtureSource::surface_tension(double T) const {
    const TransportRule* rule = definition().transport.get();
    return rule != nullptr ? rule->surface_tension(*this, T) : not_a_number;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
