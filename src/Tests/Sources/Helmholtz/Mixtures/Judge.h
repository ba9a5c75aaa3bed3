// Judges a mixture's flash without its solvers: by the equation at each phase's (T, rho), and by a dense search of
// trial compositions for a phase of lower Gibbs energy.
#pragma once
#include <algorithm>
#include <limits>
#include <string>

#include "Sources/Helmholtz/Library/MixtureLibrary.h"
#include "Sources/Helmholtz/Mixtures/Flash/Flash.h"
#include "Sources/Helmholtz/Mixtures/Flash/Search.h"
#include "Sources/Helmholtz/Mixtures/MixtureSource.h"
#include "Sources/Helmholtz/Mixtures/Model/Density.h"
#include "Support/Random.h"
#include "Support/Text/Text.h"

namespace mixture_checks {

using namespace CoolProp::detail::helmholtz::mixtures;
using CoolProp::detail::Random;
using CoolProp::detail::text;
using CoolProp::sbtl::Pair;
using CoolProp::sbtl::Phase;
using CoolProp::sbtl::Point;
using CoolProp::sbtl::Status;
using CoolProp::sbtl::Var;
using CoolProp::sbtl::detail::Target;

/// Of every residual, and of the depth of a trial phase below the tangent plane in R T.
inline constexpr double tolerance = 1e-8;
/// The trial compositions of one dense search.
inline constexpr int dense_trials = 200;

inline std::unique_ptr<MixtureSource> mixture_of(const std::vector<std::string>& fluids,
                                                 std::vector<double> fractions) {
    return std::make_unique<MixtureSource>(prepare(CoolProp::detail::mixture_definition(fluids)), std::move(fractions));
}

inline std::unique_ptr<MixtureSource> mixture_named(const std::string& name) {
    const auto mixture = CoolProp::detail::predefined_mixture(name);
    return mixture_of(mixture.fluids, mixture.mole_fractions);
}

/// ln(f_i/(x_i R T)) of each component, which is finite even where the fugacity is too small for a double.
inline std::vector<double> ln_fugacities_by_fraction(const MixtureSource& source, double T, double rho) {
    const std::vector<double>& fractions = source.mole_fractions();
    const CoolProp::sbtl::FluidConstants& c = source.constants();
    PhaseEquation phase(source.model()->equation(), c.R * c.molar_mass);
    Vector x;
    std::copy(fractions.begin(), fractions.end(), x.begin());
    phase.set_composition(x);
    phase.evaluate(T, rho / c.rho_reducing);
    phase.differentiate();
    std::vector<double> all(phase.potential.begin(), phase.potential.begin() + phase.n);
    for (double& value : all) value += std::log(phase.rho);
    return all;
}

/// By how much y/x misses the ratio K that gives equal fugacities. A fraction of 0 is right only if the true one is
/// below the least normal double.
inline double fugacity_miss(double x, double y, double ln_K) {
    const double ln_least = std::log(std::numeric_limits<double>::min());
    if (x == 0 || y == 0) return (x == 0 ? std::log(y) - ln_K : std::log(x) + ln_K) < ln_least ? 0 : HUGE_VAL;
    return std::log(y) - std::log(x) - ln_K;
}

/// The largest miss of the inputs, the mass balance, and the equality of fugacities and pressures.
inline double residual_of(const MixtureSource& source, const Equilibrium& answer, const Target& inputs, Basis basis) {
    const CoolProp::sbtl::State& state = answer.state;
    const std::vector<double>& z = source.mole_fractions();
    const double T = state.point.T, p = state.point.p, R = source.constants().R;
    double worst = 0, v = 0, h = 0, s = 0, vapour_mass = 0;
    const auto note = [&](double miss) { worst = std::isfinite(miss) ? std::max(worst, std::abs(miss)) : HUGE_VAL; };
    std::vector<double> ln_f_by_x[2];
    for (int k = 0; k < (state.two_phase() ? 2 : 1); ++k) {
        const MixtureSource phase(source.model(), !state.two_phase() ? z : k == 0 ? answer.x : answer.y);
        const double rho = (!state.two_phase() ? state.point
                            : k == 0           ? state.saturation.liquid
                                               : state.saturation.vapour)
                               .rho;
        const Point point = phase.evaluate(0, T, rho, 0);
        // A liquid's pressure is judged by the change of density that would mend it, if that is the smaller.
        note((point.p - p) / std::max(p, rho * point.dp_drho));
        const double moles = !state.two_phase() ? 1 : k == 0 ? 1 - state.Q : state.Q;
        const double mass = moles * phase.constants().molar_mass / source.constants().molar_mass;
        v += mass / rho;
        h += mass * point.h;
        s += mass * point.s;
        vapour_mass = mass;
        if (state.two_phase()) ln_f_by_x[k] = ln_fugacities_by_fraction(phase, T, rho);
    }
    for (std::size_t i = 0; state.two_phase() && i < z.size(); ++i) {
        if (z[i] == 0) continue;
        note(fugacity_miss(answer.x[i], answer.y[i], ln_f_by_x[0][i] - ln_f_by_x[1][i]));
        // Q is a double, so 1 - Q is no better than its last bit.
        note(((1 - state.Q) * answer.x[i] + state.Q * answer.y[i] - z[i]) / (z[i] + 1e-7 * answer.x[i]));
    }
    const double energy = R * source.constants().T_reducing;
    for (const auto& [var, value] : {std::pair{inputs.x, inputs.x_value}, {inputs.y, inputs.y_value}}) {
        const double misses[] = {T / value - 1,
                                 p / value - 1,
                                 v * value - 1,
                                 (h - value) / energy,
                                 (s - value) / R,
                                 (h - p * v - value) / energy,
                                 (basis == Basis::mass ? vapour_mass : state.Q) - value};
        note(misses[static_cast<int>(var)]);
    }
    return worst;
}

/// Trial phases at the temperature and pressure of an answer.
class DenseSearch {
  public:
    DenseSearch(const MixtureSource& source, const Equilibrium& answer)
        : feed_(*source.model(), source.mole_fractions()),
          phase_(feed_.workspace()),
          T_(answer.state.point.T),
          p_(answer.state.point.p) {
        const bool two = answer.state.two_phase();
        ends_ = {two ? feed_.select(answer.x) : feed_.z, two ? feed_.select(answer.y) : feed_.z};
        // The plane is the vapour's, but for a component of which that has too little for a double.
        for (const int k : {0, 1}) {
            const CoolProp::sbtl::Saturation& both = answer.state.saturation;
            const double rho = (!two ? answer.state.point : k == 0 ? both.liquid : both.vapour).rho;
            phase_.set_composition(ends_[k]);
            phase_.evaluate(T_, rho / feed_.equation().molar_mass(ends_[k]) * phase_.v_reducing);
            phase_.differentiate();
            for (int i = 0; i < feed_.n; ++i) {
                if (k == 0 || ends_[k][i] > min_fraction) plane_[i] = phase_.ln_f[i];
            }
            normalize(ends_[k], feed_.n);
        }
    }

    /// How far the lowest trial lies below the tangent plane. Every tenth goes on downhill by successive substitution.
    double depth(Random& random, int trials) {
        for (int k = 0; k < trials; ++k) {
            const Vector x = composition(random, k, trials);
            for (const Branch branch : {Branch::gas, Branch::liquid}) descend(x, branch, k % 10 == 0 ? 8 : 0);
        }
        return depth_;
    }
    [[nodiscard]] std::string lowest() const {
        std::string words = text("delta = {:.5g}, x =", lowest_delta_);
        for (int i = 0; i < feed_.n; ++i) words += text(" {:.5g}", lowest_[i]);
        return words;
    }

  private:
    /// Half cover all compositions: evenly for two components, and at random for more. The rest lie round the phases.
    Vector composition(Random& random, int k, int trials) const {
        Vector x;
        const double spread = random.log_uniform(0.003, 5), share = random.uniform(-0.3, 1.3);
        const double sparseness = random.log_uniform(1, 20);
        for (int i = 0; i < feed_.n; ++i) {
            const double between = ends_[0][i] * std::pow(ends_[1][i] / ends_[0][i], k % 4 == 1   ? share
                                                                                     : k % 8 == 3 ? 0
                                                                                                  : 1);
            x[i] = k % 2 == 0 ? std::exp(-sparseness * random.uniform())
                              : between * std::exp(spread * random.uniform(-1, 1));
        }
        if (feed_.n == 2 && k % 2 == 0) {
            x[0] = std::pow(std::sin(1.5707963267948966 * (k + random.uniform(0, 2)) / trials), 2);
            x[1] = std::abs(1 - x[0]);
        }
        normalize(x, feed_.n);
        return x;
    }

    void descend(Vector x, Branch branch, int steps) {
        for (int step = 0; step <= steps; ++step) {
            phase_.set_composition(x);
            if (!find_density(phase_, T_, p_, branch, 1e-5)) return;
            // Short of the exact density this is too high, so a depth is never overstated.
            double height = phase_.alpha.a + p_ / (phase_.rho * feed_.R * T_) - 1;
            for (int i = 0; i < feed_.n; ++i) height += x[i] * (std::log(x[i] * phase_.rho) - plane_[i]);
            if (-height > depth_) {
                depth_ = -height;
                lowest_ = x;
                lowest_delta_ = phase_.delta;
            }
            if (step == steps) return;
            phase_.differentiate();
            for (int i = 0; i < feed_.n; ++i) x[i] *= std::exp(std::clamp(plane_[i] - phase_.ln_f[i], -100.0, 100.0));
            normalize(x, feed_.n);
        }
    }

    Feed feed_;
    PhaseEquation phase_;
    double T_, p_;
    std::array<Vector, 2> ends_;
    Vector plane_, lowest_{};
    double depth_ = 0, lowest_delta_ = 0;
};

/// Two components have their three phases at one pressure, which is closed in on to 1e-8. So such phases are judged to
/// this, and not to `tolerance`.
inline constexpr double coexistence_tolerance = 1e-6;

/// Whether a system's phases are distinct, have equal pressures and fugacities, and together hold the feed.
inline bool coexist(const Feed& feed, const System& system) {
    const auto small = [](double miss) { return std::abs(miss) < coexistence_tolerance; };
    PhaseEquation phase = feed.workspace();
    std::array<Vector, max_phases> ln_f{};
    for (int k = 0; k < system.count; ++k) {
        const PhaseState& own = system.phases[k];
        phase.set_composition(own.x);
        phase.evaluate(system.T, own.delta);
        phase.differentiate();
        if (!(own.amount > 0 && small(phase.step_to(system.p)) && lies_on_a_branch(phase))) return false;
        ln_f[k] = phase.ln_f;
        for (int j = 0; j < k; ++j) {
            if (distance(own.x, own.delta, system.phases[j], feed.n) < same_phase) return false;
        }
    }
    for (int i = 0; i < feed.n; ++i) {
        double moles = 0, lowest = HUGE_VAL, highest = -HUGE_VAL;
        for (int k = 0; k < system.count; ++k) {
            const double x = system.phases[k].x[i];
            moles += system.phases[k].amount * x;
            lowest = std::min(lowest, ln_f[k][i]);
            // A fraction that is held up at min_fraction has too high a fugacity.
            if (x > 2 * min_fraction) highest = std::max(highest, ln_f[k][i]);
        }
        if (!small(moles / feed.z[i] - 1) || !small(highest - lowest)) return false;
    }
    return true;
}

/// One step of successive substitution, which shares out each component anew among phases that keep their amounts.
inline void substitute(const Feed& feed, System& system) {
    PhaseEquation phase = feed.workspace();
    Vector held{};
    for (int k = 0; k < system.count; ++k) {
        PhaseState& own = system.phases[k];
        phase.set_composition(own.x);
        phase.evaluate(system.T, own.delta);
        phase.differentiate();
        for (int i = 0; i < feed.n; ++i) {
            own.x[i] *= std::exp(-phase.ln_f[i]);
            held[i] += own.amount * own.x[i];
        }
    }
    for (int k = 0; k < system.count; ++k) {
        PhaseState& own = system.phases[k];
        for (int i = 0; i < feed.n; ++i) own.x[i] *= feed.z[i] / held[i];
        normalize(own.x, feed.n);
        phase.set_composition(own.x);
        if (find_density_near(phase, system.T, system.p, own.delta, 1e-12)) own.delta = phase.delta;
    }
}

/// Whether three or more phases coexist at these inputs, which are T and either p or rho. The solver proposes them, and
/// the equation is asked here whether they are what it says. Three must also pass the dense search. Four are as many as
/// the solver takes, and need not be all.
inline bool shows_third_phase(const MixtureSource& source, double T, Var var, double value) {
    const Feed feed(*source.model(), source.mole_fractions());
    const double molar = var == Var::D ? value / feed.molar_mass : value;
    const Found found = find_equilibrium({feed, feed.limits(), {Var::T, T, var, molar}});
    if (!found || found.system.count < 3) return false;
    // Where the state jumps, the solver only puts together the phases from both sides, so their traces may be off.
    constexpr int max_substitutions = 5;
    System system = found.system;
    for (int count = 0; !coexist(feed, system); ++count) {
        if (count == max_substitutions) return false;
        substitute(feed, system);
    }
    complete(feed, system);
    if (!(std::abs(system[var] / molar - 1) < coexistence_tolerance)) return false;
    if (system.count == max_phases) return true;

    // Any two of the phases span the plane.
    system.count = 2;
    Equilibrium two;
    describe(feed, system, {Var::T, T, Var::P, system.p}, Basis::molar, two);
    Random random(1);
    return DenseSearch(source, two).depth(random, dense_trials) < coexistence_tolerance;
}

}  // namespace mixture_checks
