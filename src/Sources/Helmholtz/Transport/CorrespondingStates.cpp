// Extended corresponding states (Klein et al. 1997; McLinden et al. 2000; Huber et al. 2003): the dense part of a
// property is that of a reference fluid at the conformal state, where it has the same residual Helmholtz energy and
// compressibility factor.
#include <algorithm>
#include <atomic>
#include <cstdint>
#include <optional>

#include "Sources/Helmholtz/Transport/Correlations.h"

namespace CoolProp::detail::transport {
namespace {

// "Tried" below means on the viscosity at 15,000 random (p, T) of the 15 fluids that take it from this model.

/// Derived: convergence is quadratic, so a relative step below the root of epsilon leaves only rounding error.
constexpr double converged_step = 1e-8;
/// These three decide which distant roots are reached, and so where there is a value and which of several it is.
/// Tried: 15 steps lose 5 values, and 90 find 104 more at 8 % more evaluations.
constexpr int max_newton_steps = 30;
/// The longest relative step. Tried: 0.25 and 0.9 each lose or gain at most 12 values, and move up to 8 by at most
/// 2e-3.
constexpr double max_step = 0.5;
/// No root is in reach once a step is damped below this share. Tried: 0.002 changes no value, and 0.2 moves one.
constexpr double min_step_share = 0.02;

/// Below this share of the critical density rounding errors would decide the conformal state, so its ratios are held
/// fixed. Tried: 1e-8 to 5e-5 move no value by more than 5e-5.
constexpr double min_conformal_density = 1e-5;
/// Below this share, the ratios of the critical points stand in for a conformal state that does not exist. Derived: the
/// whole dense part is then about that share of the property, which bounds the error.
constexpr double thin_gas_density = 1e-4;
static_assert(min_conformal_density < thin_gas_density);

/// A state of the reference fluid, or a step in the logarithms of one.
struct ConformalState {
    double T, rho;
};

/// Newton's correction to the logarithms of T and rho for the misfit at `at`, with the Jacobian of `slopes`.
ConformalState correction(const Residual& slopes, double determinant, const Residual& at,
                          const Residual& wanted) noexcept {
    const double da = at.a - wanted.a, dZ = at.d - wanted.d;
    return {(da * (slopes.d + slopes.dd) - dZ * slopes.d) / determinant,
            (da * slopes.dt - dZ * slopes.t) / determinant};
}

/// Damped Newton on the reference fluid's equation, whatever the phase. In a gas the two conditions nearly coincide, so
/// their misfit says little of the distance to the root. A step is judged by the next correction instead (Deuflhard's
/// natural monotonicity test), which also shows within a few evaluations that there is no root.
/// @param damped  set if a step had to be halved
std::optional<ConformalState> solve_conformal(const Fluid& reference, const Residual& wanted, ConformalState state,
                                              bool& damped) {
    const auto length = [](const ConformalState& step) { return std::sqrt(square(step.T) + square(step.rho)); };
    Residual at = reference.residual(state.T, state.rho);
    for (int iteration = 0; iteration < max_newton_steps; ++iteration) {
        const double determinant = at.t * (at.d + at.dd) - at.d * at.dt;
        if (!std::isnormal(determinant)) break;
        const ConformalState step = correction(at, determinant, at, wanted);
        const auto moved = [&](double share) {
            return ConformalState{state.T * (1 + share * step.T), state.rho * (1 + share * step.rho)};
        };
        const double size = length(step);
        if (!std::isfinite(size)) break;
        if (size < converged_step) return moved(1);
        double share = std::min(1.0, max_step / size);
        for (;;) {
            const Residual there = reference.residual(moved(share).T, moved(share).rho);
            if (std::islessequal(length(correction(at, determinant, there, wanted)), size)) {
                at = there;
                break;
            }
            damped = true;
            if (share < min_step_share) return std::nullopt;
            share /= 2;
        }
        state = moved(share);
    }
    return std::nullopt;
}

}  // namespace

/// Takes the states of one fluid to those of its reference fluid.
class ConformalMap {
  public:
    ConformalMap(const Correlations& self, std::string name) : self_(self), name_(std::move(name)) {}
    ConformalMap(const ConformalMap&) = delete;
    ConformalMap& operator=(const ConformalMap&) = delete;
    ~ConformalMap() { delete reference_.load(); }

    struct Image {
        const Correlations* reference = nullptr;  ///< null if there is no conformal state
        ConformalState state{};
        double scale = 0;  ///< sqrt(f)/h^(2/3), with f the ratio of temperatures and h that of molar volumes
        bool erratic = false;
    };

    [[nodiscard]] const std::string& name() const noexcept { return name_; }

    [[nodiscard]] Image operator()(const Point& point) const {
        // The viscosity, the conductivity and its enhancement all ask for the same state in turn.
        thread_local struct {
            std::uint64_t map = 0;
            ConformalState state{};
            Image image;
        } last;
        if (last.map != serial_ || last.state.T != point.T || last.state.rho != point.rho) {
            last = {serial_, {point.T, point.rho}, solve(point)};
        }
        point.trace.erratic = point.trace.erratic || last.image.erratic;
        point.trace.note(point.rho < min_conformal_density * self_.constants.rho_critical);
        return last.image;
    }

  private:
    using Model = std::shared_ptr<const TransportModel>;

    [[nodiscard]] Image solve(const Point& point) const {
        const Correlations* other = reference();
        if (other == nullptr) return {};
        const sbtl::FluidConstants &ours = self_.constants, &theirs = other->constants;
        const double rho = std::max(point.rho, min_conformal_density * ours.rho_critical);
        const ConformalState start{point.T * theirs.T_critical / ours.T_critical,
                                   rho * theirs.rho_critical / ours.rho_critical};
        bool damped = false;
        const auto root = solve_conformal(other->fluid, self_.fluid.residual(point.T, rho), start, damped);
        const bool thin = point.rho <= thin_gas_density * ours.rho_critical;
        if (!root && !thin) return {};
        const ConformalState state = root.value_or(start);
        const double ratio = state.rho / rho, h = ratio * ours.molar_mass / theirs.molar_mass;
        // In a thin gas, bands with no root and with distant ones lie close together, and their jumps are too small to
        // be noticed from afar.
        const bool erratic = thin && (!root || damped);
        return {other, {state.T, ratio * point.rho}, std::sqrt(point.T / state.T) / square(std::cbrt(h)), erratic};
    }

    /// Takes no lock, so that a fork cannot leave one held. Of threads that race, the first wins.
    [[nodiscard]] const Correlations* reference() const {
        const Model* known = reference_.load(std::memory_order_acquire);
        if (known == nullptr) {
            auto found = std::make_unique<const Model>(self_.fluid.reference ? self_.fluid.reference(name_) : nullptr);
            if (!*found || !(*found)->correlations().excess_viscosity) return nullptr;
            if (reference_.compare_exchange_strong(known, found.get())) known = found.release();
        }
        return &(*known)->correlations();
    }

    static inline std::atomic<std::uint64_t> count_{0};
    const std::uint64_t serial_ = ++count_;
    const Correlations& self_;
    std::string name_;
    mutable std::atomic<const Model*> reference_{nullptr};
};

namespace {

std::shared_ptr<const ConformalMap> read_map(const Json& block, Correlations& self) {
    const std::string name = block["reference_fluid"].as_string();
    if (!self.conformal || self.conformal->name() != name) self.conformal = std::make_shared<ConformalMap>(self, name);
    return self.conformal;
}

/// The empirical factor psi on the conformal density.
Contribution read_density_factor(const Json& block, const Correlations& self) {
    const double rho_r = positive(block, "rhomolar_reducing") * self.constants.molar_mass;
    return [rho_r, sum = Series(block, "a", "t")](const Point& point) { return sum(point.rho / rho_r); };
}

}  // namespace

Contribution read_corresponding_viscosity(const Json& block, Correlations& self) {
    return [&self, map = read_map(block, self), psi = read_density_factor(block["psi"], self)](const Point& point) {
        const auto [other, state, scale, erratic] = (*map)(point);
        Point there{{state.T, state.rho * psi(point)}};
        if (other == nullptr || there.rho < 0) return not_a_number;
        if (other->excess_needs_pressure) there = {other->fluid.source->evaluate(0, there.T, there.rho, 0)};
        const double excess = other->excess_viscosity(there, other->dilute_viscosity(there));
        point.trace.piece += there.trace.piece;
        return kinetic_viscosity(point, self) +
               excess * scale * std::sqrt(self.constants.molar_mass / other->constants.molar_mass);
    };
}

Contribution read_corresponding_conductivity(const Json& block, Correlations& self) {
    if (!self.viscosity) block.fail("needs a viscosity model.");
    const Json internal = block["f_int"];
    const Enhancement enhancement{1.5 * self.constants.T_reducing};
    enhancement.declare_onset(self);
    return
        [&self, map = read_map(block, self), psi = read_density_factor(block["psi"], self),
         f_int = Series(internal, "a", "t"), T_r = positive(internal, "T_reducing"), enhancement](const Point& point) {
            const auto [other, state, scale, erratic] = (*map)(point);
            const Point there{{state.T, state.rho * psi(point)}};
            if (other == nullptr || !other->residual_conductivity || there.rho < 0) return not_a_number;
            const double eucken = 1000 * f_int(point.T / T_r) * (self.ideal_cv(point) - 1.5) + 3.75;
            return kinetic_viscosity(point, self) * self.constants.R * eucken +
                   other->residual_conductivity(there) * scale *
                       std::sqrt(other->constants.molar_mass / self.constants.molar_mass) +
                   enhancement(point, self);
        };
}

}  // namespace CoolProp::detail::transport
