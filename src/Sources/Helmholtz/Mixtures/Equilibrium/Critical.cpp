#include "Sources/Helmholtz/Mixtures/Equilibrium/Critical.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/Stability.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// The spinodal is sampled at these reduced densities. Two critical points within one spacing may be missed.
constexpr double first_delta = 0.2, delta_spacing = 0.04;
constexpr int delta_count = 96;
/// Each density is cooled in steps of the first ratio, from the second times the last spinodal temperature.
constexpr double cooling_ratio = 0.96, restart_ratio = 1.25;
/// Just inside the spinodal the matrix is not definite, and its factors would be those of another. So it is shifted.
/// Derived: where the next eigenvalue is 0.05 or more, this many iterations leave 1e-12 of its vector.
constexpr double mode_shift = 0.01;
constexpr int mode_iterations = 16;
/// Derived: about the cube root of the rounding error, which is best for a central difference.
constexpr double difference_step = 1e-5;
/// Newton's method in ln T and ln delta: the step of its differences, its longest step, and the one that ends it. The
/// last is the rounding that difference_step leaves in the third derivative, with a margin.
constexpr double jacobian_step = 1e-5, max_step = 0.03, last_step = 1e-8;
constexpr int max_steps = 30;
/// Where the critical isotherm is very flat, as R245fa's is, rounding keeps the steps above that. Then this will do.
constexpr double stalled_step = 1e-6;
/// Stability is tested this much hotter, since a pure fluid or an azeotrope has no stiffness at the point itself.
constexpr double test_offset = 1e-8;

/// Solutions that are this close in ln T and in ln delta are one.
constexpr double same_point = 1e-5;

class Conditions {
  public:
    explicit Conditions(const Feed& feed) noexcept : feed_(feed), n_(feed.n), phase_(feed.workspace()) {}

    /// Positive where the feed is stable against small changes, and 0 on the spinodal.
    /// @param shift  is added to every eigenvalue
    double margin(double T, double delta, double shift = 0) noexcept {
        phase_.set_composition(feed_.z);
        phase_.evaluate(T, delta);
        phase_.differentiate();
        const MatrixView matrix = phase_.stability_matrix(factors_);
        for (int i = 0; i < n_; ++i) matrix[i][i] += shift;
        return factor_symmetric(matrix);
    }

    struct Values {
        double second, third;
    };
    /// The derivatives along the softest mode, whose sign is kept from one call to the next.
    Values at(double T, double delta) noexcept {
        margin(T, delta, mode_shift);
        Vector mode;
        softest_mode({factors_.data(), n_}, mode_iterations, mode);
        const double sign = dot(mode, mode_, n_) < 0 ? -1 : 1;
        Vector direction;  // in the concentrations, over the density
        for (int i = 0; i < n_; ++i) {
            mode_[i] = sign * mode[i];
            direction[i] = mode_[i] * std::sqrt(feed_.z[i]);
        }
        const double second = 1 + residual_form(direction), rho = phase_.rho;
        double third = 0;
        for (int i = 0; i < n_; ++i) third -= mode_[i] * mode_[i] * direction[i] / feed_.z[i];
        for (const double step : {difference_step, -difference_step}) {
            Vector x;
            for (int i = 0; i < n_; ++i) x[i] = std::max(feed_.z[i] + step * direction[i], min_fraction);
            const double ratio = normalize(x, n_);
            phase_.set_composition(x);
            phase_.evaluate(T, ratio * rho * phase_.v_reducing);
            phase_.differentiate();
            third += residual_form(direction) / (ratio * 2 * step);
        }
        return {second, third};
    }

  private:
    [[nodiscard]] double residual_form(const Vector& direction) const noexcept {
        double sum = 0;
        for (int i = 0; i < n_; ++i) {
            for (int j = 0; j < n_; ++j) sum += direction[i] * direction[j] * phase_.hessian(i, j);
        }
        return sum;
    }

    const Feed& feed_;
    const int n_;
    PhaseEquation phase_;
    MatrixStorage factors_;
    Vector mode_{};
};

std::optional<double> spinodal_temperature(Conditions& conditions, const Limits& limits, double delta, double T) {
    const auto margin = [&](double at) { return conditions.margin(at, delta); };
    double above = margin(T);
    for (; !(above > 0); above = margin(T)) {
        T *= restart_ratio;
        if (T > limits.T_highest) return std::nullopt;
    }
    for (; T > limits.T_lowest; T *= cooling_ratio) {
        const double below = margin(cooling_ratio * T);
        if (below <= 0) return find_root(margin, cooling_ratio * T, T, below, above);
        above = below;
    }
    return std::nullopt;
}

/// Adds a guess wherever the third derivative changes its sign along the spinodal.
void scan_spinodal(const Feed& feed, Conditions& conditions, std::vector<CriticalGuess>& guesses) {
    const Limits limits = feed.limits();
    double hottest = 0;
    for (const Species& species : feed.equation().species) hottest = std::max(hottest, species.T_critical);
    std::optional<CriticalGuess> last;
    double last_third = 0;
    for (int k = 0; k < delta_count; ++k) {
        const double delta = first_delta + k * delta_spacing;
        const std::optional<double> T =
            spinodal_temperature(conditions, limits, delta, restart_ratio * (last ? last->T : hottest));
        const double third = T ? conditions.at(*T, delta).third : 0;
        if (T && last && (third < 0) != (last_third < 0)) {
            const double share = last_third / (last_third - third);
            guesses.push_back({last->T + share * (*T - last->T), last->delta + share * delta_spacing});
        }
        last = T ? std::optional(CriticalGuess{*T, delta}) : std::nullopt;
        last_third = third;
    }
}

bool refine(Conditions& conditions, CriticalGuess& point) noexcept {
    for (int count = 0; count < max_steps; ++count) {
        const Conditions::Values here = conditions.at(point.T, point.delta);
        const Conditions::Values hotter = conditions.at(point.T * (1 + jacobian_step), point.delta);
        const Conditions::Values denser = conditions.at(point.T, point.delta * (1 + jacobian_step));
        double jacobian[] = {hotter.second - here.second, denser.second - here.second, hotter.third - here.third,
                             denser.third - here.third};
        double step[] = {-jacobian_step * here.second, -jacobian_step * here.third};
        if (!solve_linear({jacobian, 2}, step)) return false;
        const double length = std::max(std::abs(step[0]), std::abs(step[1]));
        const double share = max_step / std::max(max_step, length);
        point = {point.T * (1 + share * step[0]), point.delta * (1 + share * step[1])};
        if (length < last_step || (length < stalled_step && count > max_steps / 2)) return true;
    }
    return false;
}

}  // namespace

std::vector<CriticalPoint> find_critical_points(const Feed& feed, std::vector<CriticalGuess> guesses) {
    Conditions conditions(feed);
    scan_spinodal(feed, conditions, guesses);
    std::vector<CriticalPoint> points;
    for (CriticalGuess& guess : guesses) {
        if (!refine(conditions, guess)) continue;
        PhaseEquation phase = feed.whole();
        phase.evaluate(guess.T, guess.delta);
        CriticalPoint point{guess.T, phase.p(), phase.rho * feed.molar_mass};
        const auto same = [&](const CriticalPoint& other) {
            return std::abs(other.T / point.T - 1) < same_point && std::abs(other.rho / point.rho - 1) < same_point;
        };
        if (std::any_of(points.begin(), points.end(), same)) continue;
        phase.evaluate(guess.T * (1 + test_offset), guess.delta);
        System system = homogeneous(feed, phase.T, phase.p(), guess.delta);
        point.stable = point.p > 0 && test_stability(feed, system).holds();
        points.push_back(point);
    }
    std::sort(points.begin(), points.end(), [](const CriticalPoint& a, const CriticalPoint& b) { return a.T > b.T; });
    return points;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
