// Derivatives of a mixture in two phases. The first are the source's own, from the conditions of equilibrium. The
// second are differences of those.
#include "CoolProp/svd/Hermite1D.h"
#include "Interface/Keys.h"
#include "Interface/Mixtures/MixtureBackend.h"
#include "Interface/State/DerivativeKeys.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

using mixtures::Equilibrium;
using mixtures::MixtureSource;
using mixtures::TwoPhaseSlopes;
using sbtl::not_a_number;
using Slope = TwoPhaseSlopes::Slope;

/// A step in ln v, or in Q if that changes faster. Derived: near the cube root of the machine epsilon. A longer step
/// costs accuracy by truncation, and a shorter one by rounding.
constexpr double difference_step = 1e-5;
/// Steps in ln T are shorter by this factor, since along saturation ln p changes about so much faster than ln T.
constexpr double T_weight = 10;

Slope combine(double a, const Slope& x, double b, const Slope& y) noexcept {
    return {a * x.first + b * y.first, a * x.second + b * y.second};
}

/// The slopes of every variable at one state, in the coordinates T_weight ln T and ln v.
class EquilibriumSlopes {
  public:
    /// @param s_offset  what the reference state adds to the source's entropy
    EquilibriumSlopes(const MixtureSource& mixture, const Equilibrium& state, double s_offset)
        : EquilibriumSlopes(mixture.constants(), mixture.two_phase_slopes(state), state.state.point, s_offset) {}
    EquilibriumSlopes(const sbtl::FluidConstants& fluid, const TwoPhaseSlopes& slopes, const sbtl::Point& bulk,
                      double s_offset)
        : fluid_(fluid), slopes_(slopes), T_(bulk.T), rho_(bulk.rho), s_(bulk.s + s_offset) {}

    /// @param key  one that checked_partial allows in two phases; the slope is that of its form in mass units
    [[nodiscard]] Slope of(parameters key) const {
        const Slope given = in_source_coordinates(key);
        return {TwoPhaseSlopes::derivative(given, slopes_.T, slopes_.rho) * T_ / T_weight,
                -TwoPhaseSlopes::derivative(given, slopes_.rho, slopes_.T) * rho_};
    }

    [[nodiscard]] double derivative(DerivativeKeys keys) const {
        return TwoPhaseSlopes::derivative(in_source_coordinates(keys.of), in_source_coordinates(keys.wrt),
                                          in_source_coordinates(keys.constant));
    }

  private:
    [[nodiscard]] Slope in_source_coordinates(parameters key) const {
        if (key == iQmass) return slopes_.Q_mass;
        const Slope minus_Ts = combine(-s_, slopes_.T, -T_, slopes_.s);
        switch (mass_form(key).key) {
            case iT:
                return slopes_.T;
            case iP:
                return slopes_.p;
            case iDmass:
                return slopes_.rho;
            case iHmass:
                return slopes_.h;
            case iSmass:
                return slopes_.s;
            case iUmass:
                return slopes_.u;
            case iGmass:
                return combine(1, slopes_.h, 1, minus_Ts);
            case iHelmholtzmass:
                return combine(1, slopes_.u, 1, minus_Ts);
            case iTau:
                return combine(-fluid_.T_reducing / (T_ * T_), slopes_.T, 0, {});
            case iDelta:
                return combine(1 / fluid_.rho_reducing, slopes_.rho, 0, {});
            default:
                return slopes_.Q;
        }
    }

    const sbtl::FluidConstants& fluid_;
    TwoPhaseSlopes slopes_;
    double T_, rho_, s_;
};

/// Nothing unless the inputs give two phases.
std::optional<Equilibrium> two_phases(const MixtureSource& mixture, sbtl::Pair pair, double first, double second) {
    Equilibrium found;
    const sbtl::Status status =
        mixture.flash(pair, first, second, sbtl::Phase::not_imposed, mixtures::Basis::molar, found, nullptr);
    return status == sbtl::Status::ok && found.state.two_phase() ? std::optional(std::move(found)) : std::nullopt;
}

/// The derivative of `inner` with respect to outer.wrt at constant outer.constant. The differences are one-sided, along
/// two directions that both lead away from the nearer border of the two-phase region, so that they hold on it too. They
/// go by T and the density, which fix one state even where p or T with Q fix two.
double second_derivative(const MixtureSource& mixture, const Equilibrium& state, double s_offset, DerivativeKeys inner,
                         DerivativeKeys outer) {
    const EquilibriumSlopes here(mixture, state, s_offset);
    const Slope of_Q = here.of(iQ);
    const double steepness = std::hypot(of_Q.first, of_Q.second);
    if (!std::isnormal(steepness)) return not_a_number;
    const double length = (state.state.Q < 0.5 ? 1 : -1) * difference_step / std::max(1.0, steepness) / steepness;
    const Slope inward = combine(length, of_Q, 0, {}), along{inward.second, -inward.first};
    const Slope steps[] = {combine(1, inward, 1, along), combine(1, inward, -1, along)};

    const auto value_after = [&](double count, const Slope& step) {
        const sbtl::Point& x = state.state.point;
        const auto there = two_phases(mixture, sbtl::Pair::DT, x.rho * std::exp(-count * step.second),
                                      x.T * std::exp(count * step.first / T_weight));
        return there ? EquilibriumSlopes(mixture, *there, s_offset).derivative(inner) : not_a_number;
    };
    const auto change_of_inner = [&](const Slope& step) {
        return 2 * value_after(1, step) - value_after(2, step) / 2 - 1.5 * here.derivative(inner);
    };
    const auto changes_of = [&](parameters key) {
        const Slope slope = here.of(key);
        const auto over = [&](const Slope& step) { return slope.first * step.first + slope.second * step.second; };
        return Slope{over(steps[0]), over(steps[1])};
    };
    return TwoPhaseSlopes::derivative({change_of_inner(steps[0]), change_of_inner(steps[1])}, changes_of(outer.wrt),
                                      changes_of(outer.constant));
}

struct Spline {
    double rho = not_a_number, drho_dh = not_a_number;
};

/// The cubic in h that joins the liquid at its bubble point to the two phases at Q_end, with the slopes of both.
Spline spline_at(const MixtureSource& mixture, double p, double h, double Q_end) {
    const auto start = two_phases(mixture, sbtl::Pair::PQ, p, 0), end = two_phases(mixture, sbtl::Pair::PQ, p, Q_end);
    if (!start || !end) return {};
    const sbtl::Point &first = start->state.saturation.liquid, &last = end->state.point;
    const double width = last.h - first.h, t = (h - first.h) / width;
    const double first_slope =
        width * first_partial({Variable::rho, Variable::h, Variable::p}, first, {}, mixture.constants());
    const double last_slope = width * EquilibriumSlopes(mixture, *end, 0).derivative({iDmass, iHmass, iP});
    return {svd::hermite_basis(t).apply(first.rho, first_slope, last.rho, last_slope),
            svd::hermite_basis_dt(t).apply(first.rho, first_slope, last.rho, last_slope) / width};
}

}  // namespace

TwoPhaseSlopes MixtureBackend::calc_two_phase_slopes(bool /*with_Q*/) {
    return mixture().two_phase_slopes(equilibrium());
}

double MixtureBackend::first_two_phase_deriv(parameters of, parameters wrt, parameters constant) {
    const double factor = checked_partial({of, wrt, constant}, DerivativeKind::two_phase, molar_mass()).factor;
    require_two_phase("a derivative along saturation or in the dome");
    const auto is_quality = [](parameters key) { return key == iQ || key == iQmass; };
    const EquilibriumSlopes slopes(fluid(),
                                   calc_two_phase_slopes(is_quality(of) || is_quality(wrt) || is_quality(constant)),
                                   {core_.T, core_.rho, core_.p, core_.h, core_.s}, offset_.s);
    const double value = slopes.derivative({of, wrt, constant});
    return defined(value * factor, *this, {of, wrt, constant});
}

double MixtureBackend::second_two_phase_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                              parameters constant2) {
    const DerivativeKeys inner{of, wrt1, constant1}, outer{iT, wrt2, constant2};
    const double factor = checked_partial(inner, DerivativeKind::two_phase, molar_mass()).factor *
                          checked_partial(outer, DerivativeKind::two_phase, molar_mass()).factor;
    require_two_phase("a derivative along saturation or in the dome");
    const double value = second_derivative(mixture(), equilibrium(), offset_.s, inner, outer);
    return defined(value * factor, *this, {of, wrt2, constant2});
}

SplinedDensity MixtureBackend::splined_density(double Q_end, bool with_drho_dp) {
    const double h = core_.h, step = difference_step * p();
    const auto rho_at = [&](double pressure) { return spline_at(mixture(), pressure, h, Q_end).rho; };
    const Spline spline = spline_at(mixture(), p(), h, Q_end);
    return {spline.rho, with_drho_dp ? (rho_at(p() + step) - rho_at(p() - step)) / (2 * step) : 0, spline.drho_dh};
}

}  // namespace CoolProp::detail
