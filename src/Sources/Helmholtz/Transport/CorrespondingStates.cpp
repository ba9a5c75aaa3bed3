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

struct State {
    double T, rho;
};

/// Newton's correction to the logarithms of T and rho for the misfit at `at`, with the Jacobian of `slopes`.
State correction(const Residual& slopes, double determinant, const Residual& at, const Residual& wanted) noexcept {
    const double da = at.a - wanted.a, dZ = at.d - wanted.d;
    return {(da * (slopes.d + slopes.dd) - dZ * slopes.d) / determinant,
            (da * slopes.dt - dZ * slopes.t) / determinant};
}

/// Damped Newton on the reference fluid's bare equation. In a gas the two conditions nearly coincide, so their misfit
/// says little of the distance to the root. A step is judged by the next correction instead (Deuflhard's natural
/// monotonicity test), which also shows within a few evaluations that there is no root.
/// @param strayed  set if a step had to be halved
std::optional<State> solve_conformal(const Fluid& reference, const Residual& wanted, State state, bool& strayed) {
    const auto length = [](const State& step) { return std::sqrt(square(step.T) + square(step.rho)); };
    Residual at = reference.residual(state.T, state.rho);
    for (int iteration = 0; iteration < 30; ++iteration) {
        const double determinant = at.t * (at.d + at.dd) - at.d * at.dt;
        if (!std::isnormal(determinant)) break;
        const State step = correction(at, determinant, at, wanted);
        const auto moved = [&](double share) {
            return State{state.T * (1 + share * step.T), state.rho * (1 + share * step.rho)};
        };
        const double size = length(step);
        if (!std::isfinite(size)) break;
        if (size < 1e-8) return moved(1);  // which leaves an error of size squared
        double share = std::min(1.0, 0.5 / size);
        for (;;) {
            const Residual there = reference.residual(moved(share).T, moved(share).rho);
            if (std::islessequal(length(correction(at, determinant, there, wanted)), size)) {
                at = there;
                break;
            }
            strayed = true;
            if (share < 0.02) return std::nullopt;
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
        State state{};
        double scale = 0;  ///< sqrt(f)/h^(2/3), with f the ratio of temperatures and h that of molar volumes
        bool erratic = false;
    };

    [[nodiscard]] const std::string& name() const noexcept { return name_; }

    [[nodiscard]] Image operator()(const Point& point) const {
        // The viscosity, the conductivity and its enhancement all ask for the same state in turn.
        thread_local struct {
            std::uint64_t map = 0;
            State state{};
            Image image;
        } last;
        if (last.map != serial_ || last.state.T != point.T || last.state.rho != point.rho) {
            last = {serial_, {point.T, point.rho}, solve(point)};
        }
        point.trace.erratic = point.trace.erratic || last.image.erratic;
        point.trace.note(point.rho < thinnest * self_.constants.rho_critical);
        return last.image;
    }

  private:
    using Model = std::shared_ptr<const TransportModel>;

    /// Below this share of the critical density rounding errors would decide the conformal state, so its ratios are
    /// held fixed.
    static constexpr double thinnest = 1e-5;

    [[nodiscard]] Image solve(const Point& point) const {
        const Correlations* other = reference();
        if (other == nullptr) return {};
        const sbtl::FluidConstants &ours = self_.constants, &theirs = other->constants;
        const double rho = std::max(point.rho, thinnest * ours.rho_critical);
        const State start{point.T * theirs.T_critical / ours.T_critical, rho * theirs.rho_critical / ours.rho_critical};
        bool strayed = false;
        const auto root = solve_conformal(other->fluid, self_.fluid.residual(point.T, rho), start, strayed);
        // Where the whole dense part is only about 1e-4 of the property, the ratios of the critical points will do.
        const bool thin = point.rho <= 1e-4 * ours.rho_critical;
        if (!root && !thin) return {};
        const State state = root.value_or(start);
        const double ratio = state.rho / rho, h = ratio * ours.molar_mass / theirs.molar_mass;
        // There, bands with no root and with distant ones lie close together, and their jumps are too small to be
        // noticed from afar.
        const bool erratic = thin && (!root || strayed);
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
Term read_density_factor(const Json& block, const Correlations& self) {
    const double rho_r = positive(block, "rhomolar_reducing") * self.constants.molar_mass;
    return [rho_r, sum = Series(block, "a", "t")](const Point& point) { return sum(point.rho / rho_r); };
}

}  // namespace

Term read_corresponding_viscosity(const Json& block, Correlations& self) {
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

Term read_corresponding_conductivity(const Json& block, Correlations& self) {
    if (!self.viscosity) block.fail("needs a viscosity model.");
    const Json internal = block["f_int"];
    return [&self, map = read_map(block, self), psi = read_density_factor(block["psi"], self),
            f_int = Series(internal, "a", "t"), T_r = positive(internal, "T_reducing"),
            enhancement = Enhancement{1.5 * self.constants.T_reducing}](const Point& point) {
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
