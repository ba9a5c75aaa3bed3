#include "Sources/Helmholtz/Mixtures/Equilibrium/TieLine.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Model/Density.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Steps from a far start and from a near one. A caller has another way where they run out, so they cost only time.
constexpr int max_far_steps = 30, max_near_steps = 10;
/// The equations hold if no residual is above the first of these; or the second, if rounding keeps it from falling.
constexpr double converged_residual = 2e-11, stalled_residual = 5e-10;
/// Beside a critical point the first of these is enough: it is a tenth of the accuracy that is promised. A direction in
/// which the residuals change by less than the second is left alone there. Derived: such a residual then moves the
/// unknowns by 1e-4 at most, whose square is again about that residual.
constexpr double critical_residual = 1e-9, weakest_direction = 1e-5;
/// Derived: a step this short is then taken without a further evaluation, since it leaves an error of its square. If
/// step and residual are both below the second, the equations will hold after it even where they bend a thousandfold.
constexpr double last_step = 1e-7, sure_step = 3e-8;
/// Two phases that are closing in on one another also make the residuals small. They are told from a solution by the
/// step, which is then a good part of the distance between them.
constexpr double max_step_at_solution = 0.01;
/// The longest step, in the measure of `weights`, and the largest change of an amount.
constexpr double max_step = 1, max_amount_step = 0.6;
/// After a step longer than this the densities are brought to the pressure, to within the tolerance.
constexpr double long_step = 0.15, rough_density_tolerance = 0.02;
/// Neither a step nor that correction may leave less than this share of the distance between the phases.
constexpr double min_kept_separation = 0.3;
/// A phase that holds much of some component keeps at least this share of its amount in one step, because the
/// equations are then far from linear in that amount.
constexpr double min_kept_amount = 0.2;
/// After so many steps in a row that would take an amount below 0, that phase is taken not to exist.
constexpr int max_steps_outside = 3;
/// Derived: the fractions stay normal numbers, and above min_fraction if the feed's are above Feed::min_present.
constexpr double max_ln_K = 300;

}  // namespace

TieLine::TieLine(double T, double p, const PhaseState& first, const PhaseState& second, int n) noexcept {
    at[ln_T_at] = std::log(T);
    at[ln_p_at] = std::log(p);
    at[ln_delta_at] = std::log(first.delta);
    at[ln_ratio_at] = std::log(second.delta / first.delta);
    for (int i = 0; i < n; ++i) at[ln_K_at + i] = std::log(second.x[i] / first.x[i]);
    const double sum = first.amount + second.amount;
    set_amounts(first.amount / sum, second.amount / sum);
}

void TieLine::set_amounts(double first, double second) noexcept {
    first_amount = first < second ? first : 1 - second;
    at[amount_at] = first < second ? 1 - first : second;
}

Quantity Quantity::of(Var var) noexcept {
    constexpr Quantity quantities[] = {
        {coordinate, ln_T_at},  {coordinate, ln_p_at}, {ln_volume}, {enthalpy}, {entropy}, {energy},
        {coordinate, amount_at}};
    return quantities[static_cast<int>(var)];
}

Condition Condition::of(Var var, double value) noexcept {
    const bool logarithmic = var == Var::T || var == Var::P;
    return {Quantity::of(var), var == Var::D ? -std::log(value) : logarithmic ? std::log(value) : value};
}

TieLineSolver::TieLineSolver(const Feed& of_feed) noexcept
    : feed(of_feed), size(ln_K_at + feed.n), n_(feed.n), phases_{feed.workspace(), feed.workspace()} {}

void TieLineSolver::set_compositions(const TieLine& line) noexcept {
    Vector x, y;
    for (int i = 0; i < n_; ++i) {
        const double K = std::exp(std::clamp(line.at[ln_K_at + i], -max_ln_K, max_ln_K));
        const double inverse = 1 / (line.first_amount + line.at[amount_at] * K);
        x[i] = feed.z[i] * inverse;
        y[i] = K * x[i];
        first_share_[i] = line.first_amount * inverse;
        second_share_[i] = line.at[amount_at] * K * inverse;
        ln_x_by_amount_[i] = (1 - K) * inverse;
    }
    ln_sum_ratio_ = std::log(normalize(y, n_) / normalize(x, n_));
    phases_[0].set_composition(x);
    phases_[1].set_composition(y);
    ideal_.reset();
}

void TieLineSolver::evaluate(const TieLine& line) noexcept {
    line_ = line;
    set_compositions(line);
    const double T = std::exp(line.at[ln_T_at]);
    for (int k = 0; k < 2; ++k) {
        phases_[k].evaluate(T, std::exp(line.at[ln_delta_at] + k * line.at[ln_ratio_at]));
        phases_[k].differentiate();
    }
}

/// As `evaluate`, but each density is moved to the line's pressure if its branch reaches that far.
void TieLineSolver::evaluate_at_pressure(TieLine& line) noexcept {
    set_compositions(line);
    const double T = std::exp(line.at[ln_T_at]), p = std::exp(line.at[ln_p_at]);
    double delta[] = {std::exp(line.at[ln_delta_at]), std::exp(line.at[ln_delta_at] + line.at[ln_ratio_at])};
    for (int k = 0; k < 2; ++k) {
        const PhaseState other{phases_[1 - k].x, delta[1 - k], 0, {}};
        const auto apart = [&](double own) { return distance(phases_[k].x, own, other, n_); };
        if (find_density_near(phases_[k], T, p, delta[k], rough_density_tolerance) &&
            apart(phases_[k].delta) > min_kept_separation * apart(delta[k])) {
            delta[k] = phases_[k].delta;
        } else {
            phases_[k].evaluate(T, delta[k]);
        }
        phases_[k].differentiate();
    }
    line.at[ln_delta_at] = std::log(delta[0]);
    line.at[ln_ratio_at] = std::log(delta[1] / delta[0]);
    line_ = line;
}

/// Adds `factor` times the gradient in the coordinates of something that depends on one phase's concentrations.
void TieLineSolver::add_gradient(int phase, const Vector& by_ln_c, double factor, double* row) const noexcept {
    const PhaseEquation& equation = phases_[phase];
    double by_ln_rho = 0;
    for (int i = 0; i < n_; ++i) by_ln_rho += by_ln_c[i];
    for (int i = 0; i < n_; ++i) {
        const double by_ln_x = factor * (by_ln_c[i] - by_ln_rho * equation.x[i] * equation.ln_delta_by_c[i]);
        row[ln_K_at + i] += by_ln_x * (phase == 0 ? -second_share_[i] : first_share_[i]);
        row[amount_at] += by_ln_x * ln_x_by_amount_[i];
    }
    row[ln_delta_at] += factor * by_ln_rho;
    if (phase == 1) row[ln_ratio_at] += factor * by_ln_rho;
}

/// One phase's volume, entropy, energy or molar mass, with its derivatives.
double TieLineSolver::phase_value(Quantity::Kind kind, int phase, Vector& by_ln_c, double& by_ln_T) noexcept {
    const PhaseEquation& equation = phases_[phase];
    const std::vector<Species>& species = feed.equation().species;
    const double R = feed.R, T = equation.T;
    // `partial` is the derivative of the quantity per volume with respect to c_i.
    const auto finish = [&](double value, double slope, const auto& partial) {
        for (int i = 0; i < n_; ++i) by_ln_c[i] = equation.x[i] * (partial(i) - value);
        by_ln_T = slope;
        return value;
    };
    if (kind == Quantity::ln_volume) return finish(1 / equation.rho, 0, [](int /*i*/) { return 0.0; });
    if (kind == Quantity::mass_share)
        return finish(feed.equation().molar_mass(equation.x), 0, [&](int i) { return species[i].molar_mass; });

    const IdealGases& ideal = ideal_ ? *ideal_ : ideal_.emplace(feed.equation(), T);
    const double cv = dot(equation.x, ideal.cv, n_) - R * equation.alpha.tt;
    if (kind == Quantity::energy) {
        return finish(dot(equation.x, ideal.u, n_) + R * T * equation.alpha.t, T * cv,
                      [&](int i) { return ideal.u[i] - R * T * equation.potential_by_ln_T[i]; });
    }
    Vector own;
    for (int i = 0; i < n_; ++i) own[i] = ideal.s[i] - species[i].R * (equation.ln_f[i] - equation.potential[i]);
    return finish(dot(equation.x, own, n_) + R * (equation.alpha.t - equation.alpha.a), cv, [&](int i) {
        return own[i] - species[i].R - R * (equation.potential_by_ln_T[i] + equation.potential[i]);
    });
}

double TieLineSolver::measure(Quantity quantity, Coordinates& gradient) noexcept {
    std::fill_n(gradient.begin(), size, 0.0);
    if (quantity.kind == Quantity::coordinate) {
        gradient[quantity.index] = 1;
        return line_.at[quantity.index];
    }
    const auto add = [&](Quantity::Kind kind, int phase, double factor) {
        Vector by_ln_c;
        double by_ln_T = 0;
        const double value = factor * phase_value(kind, phase, by_ln_c, by_ln_T);
        const double amount = phase == 0 ? line_.first_amount : line_.at[amount_at];
        add_gradient(phase, by_ln_c, factor * amount, gradient.data());
        gradient[ln_T_at] += factor * amount * by_ln_T;
        gradient[amount_at] += phase == 0 ? -value : value;
        return amount * value;
    };
    const auto add_both = [&](Quantity::Kind kind, double factor) {
        return add(kind, 0, factor) + add(kind, 1, factor);
    };
    if (quantity.kind == Quantity::mass_share) return add(Quantity::mass_share, 1, 1 / feed.molar_mass);
    if (quantity.kind == Quantity::enthalpy) {
        const double work = add_both(Quantity::ln_volume, std::exp(line_.at[ln_p_at]));
        gradient[ln_p_at] = work;
        return work + add_both(Quantity::energy, 1);
    }
    const double total = add_both(quantity.kind, 1);
    if (quantity.kind != Quantity::ln_volume) return total;
    for (int j = 0; j < size; ++j) gradient[j] /= total;
    return std::log(total);
}

/// Fills the Jacobian and the negated residuals, and returns the largest of those.
double TieLineSolver::assemble(const Condition& first, const Condition& second, Coordinates& right) noexcept {
    const MatrixView J = jacobian();
    std::fill_n(jacobian_.begin(), size * size, 0.0);
    Vector by_ln_c;
    double* const sums = J[n_];
    for (int i = 0; i < n_; ++i) {
        const PhaseEquation &liquid = phases_[0], &vapour = phases_[1];
        // Not the difference of the two ln f_i, so that a fraction that has been raised to min_fraction does no harm.
        right[i] = ln_sum_ratio_ - line_.at[ln_K_at + i] + liquid.potential[i] - vapour.potential[i];
        J[i][ln_T_at] = vapour.potential_by_ln_T[i] - liquid.potential_by_ln_T[i];
        for (int k = 0; k < 2; ++k) {
            for (int j = 0; j < n_; ++j) by_ln_c[j] = phases_[k].hessian(i, j) * phases_[k].x[j];
            by_ln_c[i] += 1;
            add_gradient(k, by_ln_c, k == 0 ? -1 : 1, J[i]);
        }
        sums[ln_K_at + i] = vapour.x[i] * first_share_[i] + liquid.x[i] * second_share_[i];
        sums[amount_at] += (vapour.x[i] - liquid.x[i]) * ln_x_by_amount_[i];
    }
    const double ln_density_ratio = std::log(phases_[1].rho / phases_[0].rho);
    for (int i = 0; i < n_; ++i) right[i] -= ln_density_ratio;
    right[n_] = -ln_sum_ratio_;

    const double p = std::exp(line_.at[ln_p_at]);
    for (int k = 0; k < 2; ++k) {
        const PhaseEquation& phase = phases_[k];
        const double wanted_Z = p / (phase.rho * feed.R * phase.T);
        double* const row = J[n_ + 1 + k];
        right[n_ + 1 + k] = wanted_Z - phase.Z();
        for (int j = 0; j < n_; ++j) by_ln_c[j] = phase.x[j] * (phase.ln_f_by_ln_rho[j] + right[n_ + 1 + k]);
        add_gradient(k, by_ln_c, 1, row);
        row[ln_T_at] = wanted_Z - phase.alpha.dt;
        row[ln_p_at] = -wanted_Z;
    }
    int row = n_ + 3;
    for (const Condition* condition : {&first, &second}) {
        const Quantity::Kind kind = condition->quantity.kind;
        const bool is_energy = kind == Quantity::enthalpy || kind == Quantity::energy;
        const double scale = is_energy ? 1 / (feed.R * feed.T_reducing) : kind == Quantity::entropy ? 1 / feed.R : 1;
        Coordinates gradient;
        right[row] = scale * (condition->value - measure(condition->quantity, gradient));
        for (int j = 0; j < size; ++j) J[row][j] = scale * gradient[j];
        std::fill_n(tangent_.begin(), size, 0.0);
        tangent_[row++] = scale;
    }
    double largest = 0;
    for (int j = 0; j < size; ++j) largest = std::isfinite(right[j]) ? std::max(largest, std::abs(right[j])) : HUGE_VAL;
    return largest;
}

/// The step of Levenberg (1944), which leaves alone the directions that the equations hardly fix.
void TieLineSolver::solve_least_squares(Coordinates& right) noexcept {
    const MatrixView J = jacobian();
    std::vector<double> storage(static_cast<std::size_t>(size) * size);
    const MatrixView normal{storage.data(), size};
    Coordinates projected{};
    for (int k = 0; k < size; ++k) {
        for (int i = 0; i < size; ++i) {
            projected[i] += J[k][i] * right[k];
            for (int j = 0; j <= i; ++j) normal[i][j] += J[k][i] * J[k][j];
        }
        normal[k][k] += weakest_direction * weakest_direction;
    }
    factor_symmetric(normal);
    solve_factored(normal, projected.data());
    right = projected;
}

bool TieLineSolver::tangents(Quantity first, Quantity second, Coordinates& by_first, Coordinates& by_second) noexcept {
    assemble({second, 0}, {first, 0}, by_first);
    const double first_scale = tangent_[size - 1];
    assemble({first, 0}, {second, 0}, by_first);
    by_second = tangent_;
    by_first.fill(0);
    by_first[size - 2] = first_scale;
    return solve_linear(jacobian(), by_first.data(), by_second.data());
}

double TieLineSolver::separation() const noexcept {
    return distance(phases_[0].x, phases_[0].delta, {phases_[1].x, phases_[1].delta, 0, {}}, n_);
}

double TieLineSolver::own_pressure() const noexcept {
    const auto modulus = [&](int k) { return phases_[k].rho * phases_[k].stiffness(); };
    return phases_[modulus(0) < modulus(1) ? 0 : 1].p();
}

System TieLineSolver::system(const TieLine& line) const noexcept {
    System system;
    system.T = std::exp(line.at[ln_T_at]);
    system.p = std::exp(line.at[ln_p_at]);
    system.count = 2;
    PhaseState &first = system.phases[0], &second = system.phases[1];
    for (int i = 0; i < n_; ++i) {
        const double K = std::exp(std::clamp(line.at[ln_K_at + i], -max_ln_K, max_ln_K));
        first.x[i] = feed.z[i] / (line.first_amount + line.at[amount_at] * K);
        second.x[i] = K * first.x[i];
    }
    first.amount = line.first_amount;
    second.amount = line.at[amount_at];
    for (int k = 0; k < 2; ++k) {
        if (system.phases[k].amount < 1) normalize(system.phases[k].x, n_);
        if (system.phases[1 - k].amount == 0) system.phases[k].x = feed.z;
        system.phases[k].delta = std::exp(line.at[ln_delta_at] + k * line.at[ln_ratio_at]);
    }
    return system;
}

// A dense phase is sensitive to its density, and everything to the temperature. A large ln K_i may change by a share.
Coordinates TieLineSolver::weights(const TieLine& line) const noexcept {
    constexpr double of_ln_T = 10, of_thin_gas = 0.4, densest = 2.5, large_ln_K = 2;
    const double first = line.at[ln_delta_at], second = first + line.at[ln_ratio_at];
    Coordinates weights;
    weights[ln_T_at] = of_ln_T;
    weights[ln_p_at] = of_thin_gas;
    weights[amount_at] = 0;
    weights[ln_delta_at] = of_thin_gas + std::min(std::exp(first), densest);
    weights[ln_ratio_at] = of_thin_gas + std::min(std::exp(std::min(first, second)), densest);
    for (int j = ln_K_at; j < size; ++j) weights[j] = large_ln_K / (large_ln_K + std::abs(line.at[j]));
    return weights;
}

double TieLineSolver::length(const Coordinates& step, const Coordinates& weights) const noexcept {
    double longest = 0;
    for (int j = 0; j < size; ++j) longest = std::max(longest, weights[j] * std::abs(step[j]));
    return longest;
}

double TieLineSolver::along(const Coordinates& gradient, const Coordinates& direction) const noexcept {
    double sum = 0;
    for (int j = 0; j < size; ++j) sum += gradient[j] * direction[j];
    return sum;
}

/// The share of a step that keeps the phases apart and the amounts in bounds.
double TieLineSolver::damping(const TieLine& line, const Coordinates& step) const noexcept {
    double square = line.at[ln_ratio_at] * line.at[ln_ratio_at], closing = -line.at[ln_ratio_at] * step[ln_ratio_at];
    for (int i = 0; i < n_; ++i) {
        square += feed.z[i] * line.at[ln_K_at + i] * line.at[ln_K_at + i];
        closing -= feed.z[i] * line.at[ln_K_at + i] * step[ln_K_at + i];
    }
    const double allowed = (1 - min_kept_separation) * square;
    return std::min(closing > allowed ? allowed / closing : 1,
                    max_amount_step / std::max(max_amount_step, std::abs(step[amount_at])));
}

// Entropy and volume fix any stable state, even of an azeotrope or at a turn of the envelope.
TwoPhaseSlopes slopes_of(const Feed& feed, const TieLine& line) noexcept {
    TieLineSolver solver(feed);
    solver.evaluate(line);
    Coordinates by_s, by_ln_v;
    const bool regular = solver.tangents({Quantity::entropy}, {Quantity::ln_volume}, by_s, by_ln_v);
    const auto slope = [&](Quantity quantity, bool of_logarithm, double sign) -> TwoPhaseSlopes::Slope {
        if (!regular) return {sbtl::not_a_number, sbtl::not_a_number};
        Coordinates gradient;
        const double value = solver.measure(quantity, gradient);
        const double factor = of_logarithm ? sign * std::exp(sign * value) : 1;
        return {factor * solver.along(gradient, by_s), factor * solver.along(gradient, by_ln_v)};
    };
    const auto of = [&](Var var) { return slope(Quantity::of(var), var <= Var::D, var == Var::D ? -1 : 1); };
    return {of(Var::T), of(Var::P), of(Var::D), of(Var::H),
            of(Var::S), of(Var::U), of(Var::Q), slope({Quantity::mass_share}, false, 1)};
}

TieLineSolver::Result TieLineSolver::solve(TieLine& line, const Condition& first, const Condition& second,
                                           Start start) noexcept {
    const bool amount_held = first.quantity.is(amount_at) || second.quantity.is(amount_at);
    for (const Condition* condition : {&first, &second}) {
        if (condition->quantity.is(amount_at)) line.set_amounts(1 - condition->value, condition->value);
    }
    double taken = start == Start::far ? max_step : 0, last_residual = HUGE_VAL;
    int steps_outside = 0;
    for (int count = 0; count < (start == Start::far ? max_far_steps : max_near_steps); ++count) {
        // A least-squares step would trade these for the other equations.
        for (const Condition* condition : {&first, &second}) {
            const Quantity& quantity = condition->quantity;
            if (start == Start::critical && quantity.kind == Quantity::coordinate && !quantity.is(amount_at))
                line.at[quantity.index] = condition->value;
        }
        if (start == Start::far && taken > long_step) {
            evaluate_at_pressure(line);
        } else {
            evaluate(line);
        }
        if (!(phases_[0].stiffness() > 0 && phases_[1].stiffness() > 0) && start != Start::critical)
            return Result::failed;
        Coordinates step;
        const double residual = assemble(first, second, step);
        const bool gaining =
            residual > converged_residual && residual < 0.5 * last_residual && count + 1 < max_near_steps;
        if (start == Start::critical && residual < critical_residual && !gaining) return Result::converged;
        if (residual == HUGE_VAL) return Result::failed;
        if (start == Start::critical) {
            solve_least_squares(step);
        } else if (!solve_linear(jacobian(), step.data(), tangent_.data())) {
            return Result::failed;
        }
        if (amount_held) step[amount_at] = 0;

        const double full = length(step, weights(line)), apart = separation();
        if (apart < same_phase && start != Start::critical) return Result::failed;
        const bool stalled = residual < stalled_residual && residual > 0.5 * last_residual;
        const bool holds = (residual < converged_residual || stalled) && full < max_step_at_solution * apart;
        const double longest = std::max(full, std::abs(step[amount_at]));
        const bool last =
            holds ? longest < last_step : std::max(longest, residual) < sure_step && start != Start::critical;
        if (holds && !last && (stalled || last_residual < converged_residual)) return Result::converged;
        last_residual = residual;

        const double share = std::min(damping(line, step), max_step / std::max(max_step, full));
        double amounts[] = {line.first_amount - share * step[amount_at], line.at[amount_at] + share * step[amount_at]};
        const int shrinking = step[amount_at] > 0 ? 0 : 1;
        const double before = shrinking == 0 ? line.first_amount : line.at[amount_at];
        const bool outside = amounts[shrinking] < 0;
        if (last && outside && holds) return Result::converged;
        steps_outside = outside && before == 0 ? steps_outside + 1 : 0;
        if (steps_outside == max_steps_outside) return shrinking == 0 ? Result::only_second : Result::only_first;
        const Vector& held = shrinking == 0 ? first_share_ : second_share_;
        const bool holds_much = *std::max_element(held.begin(), held.begin() + n_) > std::max(0.5, 2 * before);
        amounts[shrinking] = std::max(amounts[shrinking], holds_much ? min_kept_amount * before : 0);
        for (int j = 0; j < size; ++j) line.at[j] += share * step[j];
        line.set_amounts(amounts[0], amounts[1]);
        if (last && !outside) return Result::converged;
        taken = share * longest;
    }
    return Result::failed;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
