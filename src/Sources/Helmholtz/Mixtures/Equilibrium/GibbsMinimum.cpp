#include "Sources/Helmholtz/Mixtures/Equilibrium/GibbsMinimum.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Model/Density.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Bounds on the work: phases added, steps of one minimisation, and halvings of one step.
constexpr int max_rounds = 8, max_steps = 100, max_halvings = 12;
/// The phases are in equilibrium if their ln f_i agree to the first of these; or to the second, if rounding in the
/// equation keeps them from doing better.
constexpr double converged_gradient = 2e-11, stalled_gradient = 1e-9;
/// Rounding in the Gibbs energy over R T: a step may raise it by the first of these. The terms of some equations cancel
/// to far fewer digits in the cold liquid, as R22's do, so a step that halves the gradient may raise it by the second.
constexpr double energy_noise = 1e-13, worst_energy_noise = 1e-9;
/// Beside a critical point a split may be too shallow for the Gibbs energy to guide the steps. If they fail, and it
/// lies less than this below the tangent plane, it is done without. That is a tenth of the accuracy that is promised.
constexpr double negligible_depth = 1e-9;
/// The densities may lag behind the pressure by this share of the gradient, up to a limit.
constexpr double lag_share = 1e-2, max_lag = 1e-4;
/// The longest step, as the root mean square of the changes in a phase's ln x_i; and the largest change of any one.
constexpr double max_step = 0.7, max_change = 30;
/// A phase that a step would empty, but which may not go, keeps this share of its amount.
constexpr double kept_share = 0.1;
/// An older phase goes all the same after so many such steps in a row. Beside a nearly pure phase that boils, the step
/// is nearly all in the amounts, and the rest of it is never taken while that phase stays. A choice: with fewer, a
/// phase that belongs might go and have to be found again.
constexpr int max_steps_kept = 4;
/// A new phase starts with at most this share of the amount that would use up a component.
constexpr double max_first_share = 0.3;

class Minimizer {
  public:
    Minimizer(const Feed& feed, System& system) : feed_(feed), system_(system), n_(feed.n) {}

    /// False if the Gibbs energy could not be brought to a minimum.
    bool add(const Stability& instability) {
        while (static_cast<int>(equations_.size()) <= system_.count) equations_.emplace_back(feed_.equation(), feed_.R);
        ceiling_ = instability.energy;
        steps_kept_ = 0;
        PhaseState& newcomer = system_.phases[system_.count];
        newcomer = instability.newcomer;
        newcomer.amount = first_amount(newcomer.x, instability.depth);
        ++system_.count;
        // Sharing out the feed moves the phases, which may take one past the end of its branch.
        for (int halvings = 0;; ++halvings, newcomer.amount *= 0.5) {
            if (System start = system_; settle(start, max_lag)) {
                system_ = start;
                break;
            }
            if (halvings == max_halvings) return false;
        }

        double last_gradient = HUGE_VAL;
        for (int count = 0; count < max_steps; ++count) {
            const double gradient = largest_gradient(system_);
            const bool stalled = gradient < stalled_gradient && gradient > 0.5 * last_gradient;
            if (lag_ <= final_density_tolerance && (gradient < converged_gradient || stalled)) return true;
            last_gradient = gradient;
            if (!take_step(gradient)) return gradient < stalled_gradient && settle(system_, final_density_tolerance);
        }
        return false;
    }

  private:
    struct Step {
        std::array<Vector, max_phases> ln_x;
        std::array<double, max_phases> amount;
    };

    /// Where the Gibbs energy would be lowest if the solution were ideal.
    [[nodiscard]] double first_amount(const Vector& x, double depth) const noexcept {
        double most = 1, curvature = HUGE_VAL;
        for (int i = 0; i < n_; ++i) most = std::min(most, feed_.z[i] / x[i]);
        for (int k = 0; k < system_.count; ++k) {
            double sum = 0;
            for (int i = 0; i < n_; ++i) {
                const double difference = x[i] - system_.phases[k].x[i];
                sum += difference * difference / feed_.z[i];
            }
            curvature = std::min(curvature, sum);
        }
        return depth < max_first_share * most * curvature ? depth / curvature : max_first_share * most;
    }

    /// Shares each component out among the phases, in the proportions that they have, so that the feed is balanced.
    void balance(System& system) const noexcept {
        for (int i = 0; i < n_; ++i) {
            double sum = 0;
            for (int k = 0; k < system.count; ++k) sum += system.phases[k].amount * system.phases[k].x[i];
            for (int k = 0; k < system.count; ++k) system.phases[k].x[i] *= feed_.z[i] / sum;
        }
        for (int k = 0; k < system.count; ++k) system.phases[k].amount *= normalize(system.phases[k].x, n_);
    }

    /// Balances a system, and finds its densities, its fugacities and its Gibbs energy.
    bool settle(System& system, double tolerance) noexcept {
        balance(system);
        energy_ = lag_ = 0;
        for (int k = 0; k < system.count; ++k) {
            PhaseState& phase = system.phases[k];
            PhaseEquation& equation = equations_[k];
            equation.set_composition(phase.x);
            if (!find_any_density_near(equation, system.T, system.p, phase.delta, tolerance)) return false;
            equation.differentiate();
            const double lag = equation.step_to(system.p);
            phase.delta = equation.delta * (1 + lag);
            for (int i = 0; i < n_; ++i) ln_f_[k][i] = equation.ln_f[i] + equation.ln_f_by_ln_rho[i] * lag;
            energy_ += phase.amount * (dot(phase.x, ln_f_[k], n_) - 0.5 * equation.stiffness() * lag * lag);
            lag_ = std::max(lag_, std::abs(lag));
        }
        return true;
    }

    [[nodiscard]] double largest_gradient(const System& system) const noexcept {
        double largest = 0;
        for (int k = 1; k < system.count; ++k) {
            for (int i = 0; i < n_; ++i) {
                if (std::min(system.phases[k].x[i], system.phases[0].x[i]) > 2 * min_fraction)
                    largest = std::max(largest, std::abs(ln_f_[k][i] - ln_f_[0][i]));
            }
        }
        return largest;
    }

    /// The unknowns are the moles of each component in every phase but the one that holds most of it, its reservoir.
    Step newton_step() {
        struct Unknown {
            int component, phase, reservoir;
            double scale;
        };
        const auto moles = [&](int k, int i) { return system_.phases[k].amount * system_.phases[k].x[i]; };
        constexpr std::size_t capacity = max_components * (max_phases - 1);
        std::array<Unknown, capacity> unknowns;
        std::array<double, capacity> right;
        int size = 0;
        for (int i = 0; i < n_; ++i) {
            int reservoir = 0;
            for (int k = 1; k < system_.count; ++k) reservoir = moles(k, i) > moles(reservoir, i) ? k : reservoir;
            for (int k = 0; k < system_.count; ++k) {
                if (k != reservoir) unknowns[size++] = {i, k, reservoir, std::sqrt(moles(k, i))};
            }
        }
        storage_.resize(static_cast<std::size_t>(size) * size);
        const MatrixView matrix{storage_.data(), size};
        for (int row = 0; row < size; ++row) {
            const Unknown& a = unknowns[row];
            right[row] = a.scale * (ln_f_[a.reservoir][a.component] - ln_f_[a.phase][a.component]);
            for (int column = 0; column <= row; ++column) {
                const Unknown& b = unknowns[column];
                const auto within = [&](int k) {
                    const int sign = (k == b.phase ? 1 : 0) - (k == b.reservoir ? 1 : 0);
                    if (sign == 0) return 0.0;
                    const double ideal = a.component == b.component ? 1 / system_.phases[k].x[a.component] : 0;
                    return sign * (a.scale * b.scale / system_.phases[k].amount) *
                           (ideal + equations_[k].isobaric_hessian(a.component, b.component));
                };
                matrix[row][column] = within(a.phase) - within(a.reservoir);
            }
        }
        factor_symmetric(matrix);
        solve_factored(matrix, right.data());

        Step step;
        for (int k = 0; k < system_.count; ++k) std::fill_n(step.ln_x[k].begin(), n_, 0.0);
        step.amount.fill(0);
        for (int row = 0; row < size; ++row) {
            const Unknown& a = unknowns[row];
            for (const auto& [k, change] :
                 {std::pair{a.phase, a.scale * right[row]}, {a.reservoir, -a.scale * right[row]}}) {
                step.ln_x[k][a.component] += change / moles(k, a.component);
                step.amount[k] += change;
            }
        }
        for (int k = 0; k < system_.count; ++k) {
            for (int i = 0; i < n_; ++i) step.ln_x[k][i] -= step.amount[k] / system_.phases[k].amount;
        }
        return step;
    }

    /// The amounts change linearly and the fractions by factors. Near a critical point that follows the valley of the
    /// Gibbs energy, along which the amounts change and the phases do not.
    [[nodiscard]] System advanced(const System& from, const Step& step, double share) const noexcept {
        System next = from;
        for (int k = 0; k < from.count; ++k) {
            PhaseState& phase = next.phases[k];
            phase.amount += share * step.amount[k];
            for (int i = 0; i < n_; ++i)
                phase.x[i] *= std::exp(std::clamp(share * step.ln_x[k][i], -max_change, max_change));
            normalize(phase.x, n_);
        }
        return next;
    }

    static void remove(System& system, int k) noexcept { system.phases[k] = system.phases[--system.count]; }

    /// Joins two phases that have become the same.
    void merge(System& system) const noexcept {
        for (int k = 1; k < system.count && system.count > 2; ++k) {
            for (int j = 0; j < k; ++j) {
                if (distance(system.phases[k].x, system.phases[k].delta, system.phases[j], n_) > same_phase) continue;
                system.phases[j].amount += system.phases[k].amount;
                return remove(system, k);
            }
        }
    }

    bool take_step(double gradient) {
        const double tolerance = std::clamp(lag_share * gradient, final_density_tolerance, max_lag);
        const Step step = newton_step();
        double share = 1;
        int emptied = -1;
        for (int k = 0; k < system_.count; ++k) {
            double square = 0;
            for (int i = 0; i < n_; ++i) square += system_.phases[k].x[i] * step.ln_x[k][i] * step.ln_x[k][i];
            if (square * share * share > max_step * max_step) share = max_step / std::sqrt(square);
        }
        for (int k = 0; k < system_.count; ++k) {
            if (system_.phases[k].amount + share * step.amount[k] > 0) continue;
            share = -system_.phases[k].amount / step.amount[k];
            emptied = k;
        }
        System next = advanced(system_, step, share);
        std::array<double, max_phases> delta_change{};  // for a whole step
        for (int k = 0; k < system_.count; ++k) {
            next.phases[k].delta = predict_delta(equations_[k], next.phases[k].x, system_.p);
            delta_change[k] = (next.phases[k].delta - system_.phases[k].delta) / share;
        }
        const double highest = energy_ + energy_noise + 100 * (lag_ * lag_ * lag_ + tolerance * tolerance * tolerance);
        steps_kept_ = emptied >= 0 ? steps_kept_ + 1 : 0;
        if (emptied >= 0) {
            // The phase rule may demand that an older phase goes. Else one may go only if what is left is better than
            // the system that failed the test, or it would come back.
            const bool forced = (system_.count > n_ || steps_kept_ > max_steps_kept) && emptied != system_.count - 1;
            remove(next, emptied);
            if (next.count > 1 && settle(next, tolerance) &&
                (forced || energy_ < std::min(highest, ceiling_ - energy_noise))) {
                system_ = next;
                return true;
            }
            share *= 1 - kept_share;
        }
        for (int halvings = 0; halvings <= max_halvings; ++halvings, share *= 0.5) {
            if (halvings > 0 || emptied >= 0) {
                next = advanced(system_, step, share);
                for (int k = 0; k < next.count; ++k) next.phases[k].delta += share * delta_change[k];
            }
            merge(next);
            if (!settle(next, tolerance)) continue;
            if (energy_ <= highest ||
                (energy_ <= highest + worst_energy_noise && largest_gradient(next) < 0.5 * gradient)) {
                system_ = next;
                return true;
            }
        }
        return false;
    }

    const Feed& feed_;
    System& system_;
    const int n_;
    std::deque<PhaseEquation> equations_;
    std::vector<double> storage_;
    std::array<Vector, max_phases> ln_f_;
    double energy_ = 0, ceiling_ = 0;  ///< the Gibbs energy over R T, but for terms that depend on T alone
    double lag_ = 0;                   ///< the largest step of a density that is left over
    int steps_kept_ = 0;               ///< how many steps in a row would have emptied a phase
};

/// @param whole  the feed as one phase, evaluated at its density for p
std::optional<System> descend_from(const Feed& feed, const PhaseEquation& whole, double p) {
    System system = homogeneous(feed, whole.T, p, whole.delta * (1 + whole.step_to(p)));
    Stability stability = test_stability(feed, system);
    if (stability.is_minimum()) return system;

    Minimizer minimizer(feed, system);
    for (int round = 0; round < max_rounds; ++round) {
        if (stability.verdict == Stability::Verdict::unphysical) return std::nullopt;
        if (system.count == max_phases) return system;
        const std::optional<System> tested = stability.depth < negligible_depth ? std::optional(system) : std::nullopt;
        if (!minimizer.add(stability)) return tested;
        stability = test_stability(feed, system);
        if (stability.is_minimum()) return system;
    }
    return system.count > 2 ? std::optional(system) : std::nullopt;
}

}  // namespace

std::optional<System> equilibrium_at(const Feed& feed, double T, double p) {
    PhaseEquation whole = feed.whole();
    if (!find_stable_density(whole, T, p, final_density_tolerance)) return std::nullopt;
    if (std::optional<System> system = descend_from(feed, whole, p)) return system;
    // A phase may have run into the end of its branch on the way. From the feed's other root the way is another.
    const Branch first = branch_of(whole.delta);
    const bool other = find_density(whole, T, p, opposite(first), final_density_tolerance);
    return other && branch_of(whole.delta) != first ? descend_from(feed, whole, p) : std::nullopt;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
