#include "Sources/Helmholtz/Mixtures/Equilibrium/Stability.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Model/Density.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using Verdict = Stability::Verdict;

/// A phase that lies less than this far below the plane, in R T per mole, does not count: it is the rounding in a cold
/// liquid's ln f, with a margin. Near a critical point rounding is less and splits are shallow, so the second holds. A
/// smaller value gives false alarms, and a larger one misses slight splits.
constexpr double resolution = 1e-10, critical_resolution = 1e-12;
/// A critical point at a higher reduced density is one of two liquids, which have a liquid's rounding.
constexpr double densest_critical = 2;

// The descent from a trial phase. The sweep of Web/explanation/mixture-method.md checks these choices against a dense
// search.

/// A descent ends after so many steps, and a step after so many halvings, wherever it then is.
constexpr int max_steps = 60, max_halvings = 6;
/// The longest step, as the root mean square of the changes in ln x_i; and the largest change of any one.
constexpr double max_step = 0.6, max_change = 300;
/// That length hardly counts a trace, which could swamp the trial in one step and carry it past a minimum: so it did
/// with helium and decane at 704 K and 730 MPa. A component therefore gains at most this many moles for each mole of
/// the trial. A smaller value costs steps.
constexpr double max_gain = 1;
/// The density may lag behind the pressure by this share of the last step, within these bounds. What is left is
/// corrected for: to first order in the fugacities, and to second order in the height above the plane.
constexpr double lag_share = 0.02, max_lag = 5e-3, min_lag = 1e-9;
/// A descent has converged if no ln f_i is further than this from its value on the plane, plus the height.
constexpr double converged_gradient = 1e-9;
/// It is cut short if its next step is shorter than the first of these and promises to change the height by less than
/// the second, as a share of the height: the sign is then settled.
constexpr double settled_step = 0.1, settled_share = 0.1;
/// It is also cut short if its next step would leave only this share of its distance to a minimum that is known.
constexpr double captured_share = 0.25;
/// A phase is near its limit of stability if its stability matrix has an eigenvalue below this; an ideal gas has 1.
/// Another minimum may then lie close by, so the first trials start this far off to either side, and are captured only
/// by a far straighter step. The later ones end within a share of that offset, where those have been.
constexpr double soft_eigenvalue = 0.15, soft_offset = 0.4, soft_captured_share = 0.03, covered_share = 0.4;
/// A trial that starts as one component has this much of the feed in it.
constexpr double impurity = 1e-4;
/// A component that has no liquid of its own is tried with these shares of the others, and this one of each alone.
constexpr double dilutions[] = {0.02, 0.1, 0.3}, solvent_share = 0.3;
/// The trials between two minima lie at these shares of the way. Set by ethane with argon at 177 K and 7.7 MPa, whose
/// third phase lies at 0.74. More would cost only time.
constexpr double shares_between[] = {0.25, 0.5, 0.75};
/// A gas is thin if the ideal gas's reduced density is below this.
constexpr double thin_gas = 0.1;
/// A phase on the plane is a further one, about to form, only if it is this far from those that are there.
constexpr double distinct_phase = 0.02;

class TangentPlane {
  public:
    TangentPlane(const Feed& feed, System& system) noexcept
        : feed_(feed), system_(system), n_(feed.n), trial_(feed.workspace()) {}

    Stability test() noexcept {
        if (!examine_phases()) return {Verdict::unphysical};
        const bool split =
            try_soft_modes() || try_ideal_phases() || try_components() || try_other_branches() || try_between();
        if (!system_.has_positive_cv()) result_.verdict = Verdict::negative_heat_capacity;
        if (lacks_liquid_) result_.verdict = Verdict::unphysical;
        if (!split && stranded_) result_ = *stranded_;
        if (split || stranded_) result_.verdict = Verdict::unstable;
        result_.energy = dot(feed_.z, plane_, n_);
        return result_;
    }

  private:
    struct Minimum {
        PhaseState phase;
        bool soft;
        Vector mode;  ///< if soft: the change of each ln c_i in which the phase is weakest
    };
    static constexpr int max_minima = max_phases + 3;

    /// Sets the plane from the system's phases, which are the first minima.
    bool examine_phases() noexcept {
        const IdealGases ideal(feed_.equation(), system_.T);
        Vector richest{};
        bool physical = true;
        double mismatch = 0;
        for (int k = 0; k < system_.count; ++k) {
            PhaseState& phase = system_.phases[k];
            trial_.set_composition(phase.x);
            trial_.evaluate(system_.T, phase.delta);
            phase.point = molar_point(trial_, ideal);
            physical = physical && lies_on_a_branch(trial_);
            trial_.differentiate();
            const double pressure_error = (system_.p - trial_.p()) / (trial_.rho * feed_.R * system_.T);
            for (int i = 0; i < n_; ++i) {
                const double ln_f = trial_.ln_f[i] + pressure_error;
                if (k > 0) mismatch += std::min(phase.x[i], richest[i]) * std::abs(ln_f - plane_[i]);
                if (phase.x[i] <= richest[i]) continue;
                richest[i] = phase.x[i];
                plane_[i] = ln_f;
            }
            Minimum& minimum = minima_[known_++];
            minimum.phase = phase;
            MatrixStorage storage;
            const MatrixView matrix = trial_.stability_matrix(storage);
            const bool definite = factor_symmetric(matrix) > 0;
            minimum.soft = softest_mode(matrix, 2, minimum.mode) < soft_eigenvalue || !definite;
            for (int i = 0; minimum.soft && i < n_; ++i) minimum.mode[i] /= std::sqrt(phase.x[i]);
        }
        // The plane is no better than the phases' agreement on it.
        const bool critical = std::all_of(minima_.begin(), minima_.begin() + known_, [](const Minimum& minimum) {
            return minimum.soft && minimum.phase.delta < densest_critical;
        });
        resolution_ = (critical ? critical_resolution : resolution) + 3 * mismatch;
        add_up(feed_, system_);
        return physical;
    }

    bool try_soft_modes() noexcept {
        for (int k = 0; k < system_.count; ++k) {
            const Minimum& minimum = minima_[k];
            const bool covered =
                k > 0 && minima_[0].soft &&
                distance(minimum.phase.x, minimum.phase.delta, minima_[0].phase, n_) < covered_share * soft_offset;
            if (!minimum.soft || covered) continue;
            trial_.set_composition(minimum.phase.x);
            if (find_middle_density(trial_, system_.T, system_.p, max_lag) && descend()) return true;
            for (const double offset : {soft_offset, -soft_offset}) {
                Vector x;
                for (int i = 0; i < n_; ++i) {
                    const double change = offset * minimum.mode[i];
                    x[i] = minimum.phase.x[i] * (change > 0 ? 1 + change : 1 / (1 - change));
                }
                const double rho = minimum.phase.point.rho * normalize(x, n_);
                trial_.set_composition(x);
                if (find_any_density_near(trial_, system_.T, system_.p, rho * trial_.v_reducing, max_lag) && descend())
                    return true;
            }
        }
        soft_modes_tried_ = true;
        return false;
    }

    /// The ideal gas or the ideal solution that has the plane's fugacities.
    [[nodiscard]] Vector ideal_phase(Branch branch) const noexcept {
        Vector x;
        double largest = -HUGE_VAL;
        for (int i = 0; i < n_; ++i) {
            const Species& species = feed_.equation().species[i];
            x[i] = plane_[i] - (branch == Branch::liquid ? species.ln_vapour_pressure(system_.T) : 0);
            largest = std::max(largest, x[i]);
        }
        for (int i = 0; i < n_; ++i) x[i] = std::exp(std::max(x[i] - largest, -max_change));
        normalize(x, n_);
        return x;
    }

    bool try_ideal_phases() noexcept {
        for (const Branch branch : {Branch::gas, Branch::liquid}) {
            trial_.set_composition(ideal_phase(branch));
            if ((branch == Branch::gas ? start_on(branch) : start_dense(branch)) && descend()) return true;
        }
        return false;
    }

    /// Each component as a liquid, or as a gas if it has no liquid here.
    bool try_components() noexcept {
        for (int k = 0; k < n_ && n_ > 1; ++k) {
            // The density is that of the component alone, which takes only its own function.
            Vector x{};
            x[k] = 1;
            trial_.set_composition(x);
            if (!start_dense(Branch::liquid)) {
                if (try_supercooled(k)) return true;
                trial_.set_composition(x);
                if (!start_dense(Branch::gas)) continue;
            }
            const double delta = trial_.delta * (1 + trial_.step_to(system_.p));
            for (int i = 0; i < n_; ++i) x[i] += impurity * feed_.z[i];
            normalize(x, n_);
            trial_.set_composition(x);
            if (find_density_near(trial_, system_.T, system_.p, delta, max_lag) && descend()) return true;
        }
        return false;
    }

    /// Far below its triple point a component's equation may have no liquid, as water's has none below about 235 K. Its
    /// solutions may still exist, so those are tried. If its fugacity is above that of the liquid that it lacks, with
    /// the vapour pressure of Clausius and Clapeyron, the system is not stable, though there is nothing that it could
    /// become.
    bool try_supercooled(int k) noexcept {
        const Species& species = feed_.equation().species[k];
        const Point& triple = species.pure->dome.bottom().liquid;
        const double T = system_.T, RT = feed_.R * T;
        if (T >= triple.T) return false;
        const double p_saturation = species.pure->p_saturation_below_dome(DomeSide::liquid, T);
        const double compression = system_.p * species.molar_mass / (triple.rho * RT);
        if (plane_[k] > std::log(p_saturation / RT) + compression) lacks_liquid_ = true;

        Vector others = ideal_phase(Branch::liquid);
        others[k] = 0;
        normalize(others, n_);
        for (const double dilution : dilutions) {
            Vector x;
            for (int i = 0; i < n_; ++i) x[i] = i == k ? 1 - dilution : dilution * others[i];
            trial_.set_composition(x);
            if (start_on(Branch::liquid) && descend()) return true;
        }
        // Such a solution may exist with one solvent and not with another, as water's does with heptane at 217 K.
        for (int solvent = 0; solvent < n_ && n_ > 2; ++solvent) {
            if (solvent == k) continue;
            Vector x;
            for (int i = 0; i < n_; ++i) x[i] = impurity * others[i];
            x[k] = 1 - solvent_share;
            x[solvent] = solvent_share;
            normalize(x, n_);
            trial_.set_composition(x);
            if (start_on(Branch::liquid) && descend()) return true;
        }
        return false;
    }

    /// Each phase's own composition on its other branch, unless a minimum there is known. This finds the second phase
    /// of an azeotrope near its critical point, where few compositions have two branches.
    bool try_other_branches() noexcept {
        for (int k = 0; k < system_.count; ++k) {
            const PhaseState& phase = minima_[k].phase;
            const Branch other = opposite(branch_of(phase.delta));
            const auto is_there = [&](const Minimum& minimum) { return branch_of(minimum.phase.delta) == other; };
            if (std::any_of(minima_.begin(), minima_.begin() + known_, is_there)) continue;
            trial_.set_composition(phase.x);
            if (may_loop(trial_, system_.T) && start_dense(other) && descend()) return true;
        }
        return false;
    }

    /// Between a soft phase and another minimum there may be a third, which no descent from outside them reaches.
    bool try_between() noexcept {
        const int known = known_;
        for (int k = 1; k < known; ++k) {
            for (int j = 0; j < k; ++j) {
                const PhaseState &from = minima_[j].phase, &to = minima_[k].phase;
                if (!minima_[j].soft && !minima_[k].soft) continue;
                if (distance(from.x, from.delta, to, n_) < soft_offset) continue;
                for (const double share : shares_between) {
                    Vector x;
                    for (int i = 0; i < n_; ++i) x[i] = from.x[i] + share * (to.x[i] - from.x[i]);
                    trial_.set_composition(x);
                    if (find_stable_density(trial_, system_.T, system_.p, max_lag) && descend()) return true;
                }
            }
        }
        return false;
    }

    bool start_on(Branch branch) noexcept { return find_density(trial_, system_.T, system_.p, branch, max_lag); }

    /// As start_on, but false for a thin gas. That has a single minimum, which the ideal gas's trial finds.
    bool start_dense(Branch branch) noexcept {
        const bool thin = system_.p * trial_.v_reducing < thin_gas * feed_.R * system_.T;
        return !(thin && (branch == Branch::gas || !may_loop(trial_, system_.T))) && start_on(branch);
    }

    /// The height of the evaluated trial above the plane, and its gradient in ln x_i, less the height.
    double measure(Vector& gradient) noexcept {
        trial_.differentiate();
        const double lag = trial_.step_to(system_.p);
        for (int i = 0; i < n_; ++i) gradient[i] = trial_.ln_f[i] + trial_.ln_f_by_ln_rho[i] * lag - plane_[i];
        const double mean = dot(trial_.x, gradient, n_);
        for (int i = 0; i < n_; ++i) gradient[i] -= mean;
        return mean - 0.5 * trial_.stiffness() * lag * lag;
    }

    struct Step {
        Vector change;  ///< of each ln x_i
        double length;
        double promise;  ///< twice the fall in height, if the surface is a parabola
        bool convex;
    };

    /// Newton's step, scaled with the roots of the fractions as Michelsen does.
    [[nodiscard]] Step newton_step(const Vector& gradient) const noexcept {
        MatrixStorage storage;
        const MatrixView matrix{storage.data(), n_};
        Step step;
        Vector root;
        for (int i = 0; i < n_; ++i) {
            root[i] = std::sqrt(trial_.x[i]);
            for (int j = 0; j <= i; ++j) matrix[i][j] = root[i] * root[j] * (1 + trial_.isobaric_hessian(i, j));
            matrix[i][i] += 1;
            step.change[i] = -root[i] * gradient[i];
        }
        step.convex = factor_symmetric(matrix) > 0;
        solve_factored(matrix, step.change.data());
        step.length = std::sqrt(dot(step.change, step.change, n_));
        const double share = step.length > max_step ? max_step / step.length : 1;
        step.promise = 0;
        for (int i = 0; i < n_; ++i) {
            step.promise -= root[i] * gradient[i] * step.change[i];
            step.change[i] = std::clamp(share * step.change[i] / root[i], -max_change, max_change);
            // No change below ln 2 can reach that limit.
            if (step.change[i] > 0.69) step.change[i] = std::min(step.change[i], std::log(1 + max_gain / trial_.x[i]));
        }
        return step;
    }

    /// Whether the trial is at a known minimum, or on a parabola that leads straight to one.
    [[nodiscard]] bool captured(const PhaseState& here, const PhaseState& next, bool convex) const noexcept {
        return std::any_of(minima_.begin(), minima_.begin() + known_, [&](const Minimum& minimum) {
            const double now = distance(here.x, here.delta, minimum.phase, n_);
            const double share = minimum.soft && !soft_modes_tried_ ? soft_captured_share : captured_share;
            return now < same_phase || (convex && distance(next.x, next.delta, minimum.phase, n_) < share * now) ||
                   (minimum.soft && soft_modes_tried_ && now < covered_share * soft_offset);
        });
    }

    /// Goes downhill from the evaluated trial. True if it ends at a minimum below the plane.
    bool descend() noexcept {
        const double T = system_.T, p = system_.p;
        Vector gradient;
        double height = measure(gradient), lag = max_lag;
        PhaseState here, next;
        for (int count = 0;; ++count) {
            here.x = trial_.x;
            here.delta = trial_.delta * (1 + trial_.step_to(p));
            const double left_over = std::abs(trial_.step_to(p));
            // The error of the corrections for the lag is of the third order, and a liquid's stiffness grows quickly.
            const double doubt = (1 + 10 * trial_.stiffness()) * left_over * left_over * left_over;
            const Step step = newton_step(gradient);
            const auto advance = [&](double share) {
                for (int i = 0; i < n_; ++i) next.x[i] = here.x[i] * std::exp(share * step.change[i]);
                normalize(next.x, n_);
            };
            advance(1);
            next.delta = predict_delta(trial_, next.x, p);
            const bool below = height < -resolution_ - doubt;
            if (!below && captured(here, next, step.convex)) return false;

            const double stride = distance(here.x, here.delta, next, n_);
            const bool settled =
                step.convex && stride < settled_step && !below && step.promise + doubt < settled_share * height;
            const auto flat = [](double slope) { return std::abs(slope) < converged_gradient; };
            const bool converged = left_over <= min_lag && std::all_of(gradient.begin(), gradient.begin() + n_, flat);
            const bool deep_enough =
                below && step.convex && stride < settled_step && step.promise < -settled_share * height;
            if (settled) return conclude(next, height);
            if (converged || deep_enough || count == max_steps) return conclude(here, below ? height : height + doubt);

            const double last_height = height, full_delta = next.delta;
            lag = std::clamp(lag_share * stride, min_lag, lag);
            for (int halvings = 0;; ++halvings) {
                trial_.set_composition(next.x);
                if (find_any_density_near(trial_, T, p, next.delta, lag)) {
                    height = measure(gradient);
                    if (height <= last_height + 2 * doubt + resolution_) break;
                }
                if (halvings == max_halvings) {
                    if (below && !stranded_) stranded_ = {Verdict::unstable, here, -last_height};
                    return false;
                }
                const double share = std::ldexp(1.0, -1 - halvings);
                advance(share);
                next.delta = here.delta + share * (full_delta - here.delta);
            }
        }
    }

    bool conclude(const PhaseState& phase, double height) noexcept {
        const bool below = height < -resolution_;
        const auto near = [&](const Minimum& known) {
            return distance(phase.x, phase.delta, known.phase, n_) < distinct_phase;
        };
        const bool is_new = std::none_of(minima_.begin(), minima_.begin() + known_, near);
        if (below || (is_new && height < resolution_)) result_ = {Verdict::saturated, phase, -height};
        if (!below && is_new && known_ < max_minima) {
            minima_[known_].phase = phase;
            minima_[known_++].soft = false;
        }
        return below;
    }

    const Feed& feed_;
    System& system_;
    const int n_;
    PhaseEquation trial_;
    Vector plane_;  ///< ln(f_i/(R T))
    std::array<Minimum, max_minima> minima_;
    int known_ = 0;
    double resolution_ = 0;
    bool lacks_liquid_ = false;  ///< a component should form a liquid that its equation does not have
    bool soft_modes_tried_ = false;
    Stability result_{Verdict::stable};
    /// A trial below the plane that could go no further, mostly because its branch ends there. It proves the system
    /// unstable, but makes a poor new phase, so the test goes on for a better one.
    std::optional<Stability> stranded_;
};

}  // namespace

Stability test_stability(const Feed& feed, System& system) noexcept { return TangentPlane(feed, system).test(); }

}  // namespace CoolProp::detail::helmholtz::mixtures
