#include "Sources/Helmholtz/Transport/Mixtures/MixingRule.h"

#include <algorithm>
#include <array>

#include "Sources/Helmholtz/Transport/Mixtures/SurfaceTension.h"

namespace CoolProp::detail::transport {
namespace {

using helmholtz::HelmholtzSource;
using helmholtz::mixtures::max_components;
using helmholtz::mixtures::MixtureSource;
using sbtl::not_a_number;
using sbtl::Traced;
using sbtl::Transport;

// These are choices, and a wrong value of any costs accuracy.

/// The share of the critical density that stands for the dilute gas. Every correlation has a value there.
constexpr double thin_density = 1e-7;
/// No correlation is evaluated above this multiple of its fluid's T_max, beyond which many turn over or run away.
constexpr double max_hot_share = 1.5;
/// Outside its range a dilute gas goes on as a power of T, which is taken over this last ratio of temperatures, and is
/// kept between the powers of hard spheres and of a heavy molecule's conductivity.
constexpr double power_span = 1.05, min_power = 0.5, max_power = 2;
/// Liquids are compared at this share of their reducing temperatures, which is where the acentric factor is defined.
constexpr double liquid_reduced_T = 0.7;
/// A component that is mapped below its lowest temperature loses weight as exp[-(ln(T_min/T) / cold_width)^2], down to
/// min_weight, and the other components' dimensionless values stand in for its own.
constexpr double cold_width = 0.1, min_weight = 1e-4;
/// Where no component has a value, the density is lowered by this ratio until one has.
constexpr double retreat_ratio = 0.9;
/// Stands for an infinite dp/drho, in Pa m3/kg, with which there is no critical enhancement.
constexpr double incompressible = 1e30;

bool is_positive(double value) noexcept { return std::isfinite(value) && value > 0; }

/// One component's correlation of one property.
class Correlation {
  public:
    Correlation(const HelmholtzSource& fluid, Transport property)
        : fluid_(fluid), own_(fluid.constants()), property_(property) {}

    [[nodiscard]] double T_hottest() const noexcept { return max_hot_share * own_.T_max; }

    /// The correlation itself in the dilute gas. NaN if it has no value.
    [[nodiscard]] double thin(double T) const {
        const double rho = thin_density * own_.rho_critical;
        return fluid_.trace(property_, {T, rho, rho * own_.R * T, 0, 0, own_.R, rho * own_.R, incompressible}).value;
    }

    /// The same, continued to any temperature.
    [[nodiscard]] double dilute(double T) const {
        const double edge = std::clamp(T, own_.T_min, T_hottest()), value = thin(edge);
        if (edge == T) return value;
        const double inside = edge < T ? edge / power_span : edge * power_span;
        const double power = std::log(value / thin(inside)) / std::log(edge / inside);
        return value * std::pow(T / edge, std::clamp(power, min_power, max_power));
    }

    /// At (T, rho), with the dimensionless pressure, heat capacity and slopes of the mixture's state. The component's
    /// own would be those of an unstable state, or diverge, where the mixture's do not. So the critical enhancement
    /// follows the mixture's compressibility.
    [[nodiscard]] Traced corresponding(double T, double rho, const sbtl::Point& mixed, double mixed_R) const {
        const double R_ratio = own_.R / mixed_R, T_ratio = T / mixed.T, rho_ratio = rho / mixed.rho;
        return fluid_.trace(property_, {T, rho, mixed.p * R_ratio * T_ratio * rho_ratio, 0, 0, mixed.cv * R_ratio,
                                        mixed.dp_dT * R_ratio * rho_ratio,
                                        mixed.stable() ? mixed.dp_drho * R_ratio * T_ratio : incompressible});
    }

  private:
    const HelmholtzSource& fluid_;
    const sbtl::FluidConstants& own_;
    Transport property_;
};

/// The logarithm of the group that makes the property dimensionless, but for a constant.
double ln_scale(Transport property, double molar_mass, double T, double rho) {
    return std::log(property == Transport::viscosity ? T * molar_mass : T / molar_mass) / 2 +
           std::log(rho / molar_mass) * 2 / 3;
}

class MixingRule final : public helmholtz::mixtures::TransportRule {
  public:
    explicit MixingRule(const std::vector<helmholtz::mixtures::Component>& components) {
        for (const auto& component : components) {
            const sbtl::FluidConstants& own = component.fluid->constants();
            sbtl::Saturation ends;
            if (!component.fluid->saturation_at_T(std::max(liquid_reduced_T * own.T_reducing, own.T_min), ends))
                ends.liquid.rho = not_a_number;
            members_.push_back({component.fluid, ends.liquid.rho / own.rho_reducing});
        }
    }

    [[nodiscard]] Traced trace(Transport property, const MixtureSource& phase,
                               const sbtl::Point& point) const override {
        const sbtl::FluidConstants& mixed = phase.constants();
        const bool has_model = property == Transport::viscosity ? mixed.has_viscosity : mixed.has_conductivity;
        if (!has_model || !is_positive(point.T) || !is_positive(point.rho)) return {};
        Traced result;
        const double dilute = dilute_gas(property, phase, point.T);
        result.value = dilute;
        for (sbtl::Point at = point; at.rho > thin_density * mixed.rho_reducing; at.rho *= retreat_ratio) {
            const Averages mapped = corresponding_states(property, phase, at, result);
            if (result.note(std::isnan(mapped.dense))) continue;
            // The density may lower a cold gas's value, and as a factor it cannot make that negative.
            const bool raises = result.note(mapped.dense >= mapped.thin);
            result.value = raises ? dilute + (mapped.dense - mapped.thin) : dilute * mapped.dense / mapped.thin;
            break;
        }
        return result;
    }

    [[nodiscard]] double surface_tension(const MixtureSource& liquid, double T) const override {
        helmholtz::mixtures::Equilibrium bubble;
        const sbtl::Status status = liquid.flash(sbtl::Pair::QT, 0, T, sbtl::Phase::not_imposed,
                                                 helmholtz::mixtures::Basis::molar, bubble, nullptr);
        return status == sbtl::Status::ok ? estimate_surface_tension(liquid, bubble) : not_a_number;
    }

  private:
    struct Member {
        std::shared_ptr<const HelmholtzSource> fluid;
        double liquid_delta;  ///< the reduced density of its saturated liquid at liquid_reduced_T
    };
    /// What corresponding states give at the state, and in the dilute gas at its temperature.
    struct Averages {
        double dense, thin;
    };

    [[nodiscard]] double dilute_gas(Transport property, const MixtureSource& phase, double T) const {
        const std::vector<double>& x = phase.mole_fractions();
        std::array<double, max_components> values{}, viscosities{}, masses{};
        for (std::size_t i = 0; i < x.size(); ++i) {
            if (x[i] == 0) continue;
            const HelmholtzSource& fluid = *members_[i].fluid;
            masses[i] = fluid.constants().molar_mass;
            values[i] = Correlation(fluid, property).dilute(T);
            // Only their ratios count. Without viscosities, those of equal hard spheres serve.
            viscosities[i] = property == Transport::viscosity  ? values[i]
                             : phase.constants().has_viscosity ? Correlation(fluid, Transport::viscosity).dilute(T)
                                                               : std::sqrt(masses[i]);
        }
        double sum = 0;
        for (std::size_t i = 0; i < x.size(); ++i) {
            if (x[i] == 0) continue;
            double collisions = 0;
            for (std::size_t j = 0; j < x.size(); ++j) {
                if (x[j] == 0) continue;
                const double root = 1 + std::sqrt(viscosities[i] / viscosities[j] * std::sqrt(masses[j] / masses[i]));
                collisions += x[j] * root * root / std::sqrt(8 * (1 + masses[i] / masses[j]));
            }
            sum += x[i] * values[i] / collisions;
        }
        return sum;
    }

    /// A component whose correlation has no value is left out of the averages. They are NaN if all are.
    /// @param notes  gets the branches that the correlations take
    [[nodiscard]] Averages corresponding_states(Transport property, const MixtureSource& phase,
                                                const sbtl::Point& point, Traced& notes) const {
        const std::vector<double>& x = phase.mole_fractions();
        const sbtl::FluidConstants& mixed = phase.constants();
        double mean_liquid_delta = 0;
        for (std::size_t i = 0; i < x.size(); ++i) mean_liquid_delta += x[i] * members_[i].liquid_delta;

        double weights = 0, ln_dense = 0, ln_thin = 0;
        for (std::size_t i = 0; i < x.size(); ++i) {
            if (x[i] == 0) continue;
            const sbtl::FluidConstants& own = members_[i].fluid->constants();
            const Correlation correlation(*members_[i].fluid, property);
            // Liquids differ in their reduced densities. This factor puts each component near its own saturated liquid
            // when the mixture is one, and not inside its dome or far into compression.
            const double rho_scale = own.rho_reducing * members_[i].liquid_delta / mean_liquid_delta;
            const double T = std::min(point.T * own.T_reducing / mixed.T_reducing, correlation.T_hottest());
            const Traced dense =
                correlation.corresponding(T, point.rho * rho_scale / mixed.rho_reducing, point, mixed.R);
            const double thin = correlation.thin(T);
            notes.piece = 31 * notes.piece + dense.piece;
            notes.erratic = notes.erratic || dense.erratic;
            notes.note(T == correlation.T_hottest());
            if (notes.note(!is_positive(dense.value) || !is_positive(thin))) continue;

            const double cold = std::max(0.0, std::log(own.T_min / T)) / cold_width;
            const double weight = x[i] * (min_weight + std::exp(-cold * cold));
            const double scale = ln_scale(property, own.molar_mass, own.T_reducing, rho_scale);
            weights += weight;
            ln_dense += weight * (std::log(dense.value) - scale);
            ln_thin += weight * (std::log(thin) - scale);
        }
        if (weights == 0) return {not_a_number, not_a_number};
        const double scale = ln_scale(property, mixed.molar_mass, mixed.T_reducing, mixed.rho_reducing);
        return {std::exp(ln_dense / weights + scale), std::exp(ln_thin / weights + scale)};
    }

    std::vector<Member> members_;
};

}  // namespace

std::shared_ptr<const helmholtz::mixtures::TransportRule> make_mixing_rule(
    const std::vector<helmholtz::mixtures::Component>& components) {
    return std::make_shared<const MixingRule>(components);
}

}  // namespace CoolProp::detail::transport
