#pragma once
#include <memory>
#include <optional>

#include "Sources/Helmholtz/Mixtures/Definition.h"
#include "Sources/Helmholtz/Mixtures/Results.h"
#include "Thermo/BuiltInSource.h"

namespace CoolProp::detail::helmholtz::mixtures {

class MixtureModel;
class Feed;
struct PhaseState;
struct TieLine;

/// Arranges a definition for evaluation, once for any number of compositions. Throws ValueError if it has no component
/// or too many, lacks a pair, or has a parameter that is not finite or a beta or gamma that is not positive.
std::shared_ptr<const MixtureModel> prepare(Definition definition);

/// The isotherms T_min and T_max, at every pressure.
std::vector<sbtl::Border> isothermal_borders(const sbtl::FluidConstants& fluid);

/// A mixture of one composition. Immutable; every method may be called from any number of threads.
///
/// It is cheap to construct, since its phase envelope and critical points are found only when they are needed. So these
/// of its constants are NaN: T_critical, p_critical and rho_critical (see critical_point), p_sat_min and p_sat_max (see
/// envelope), p_reducing and acentric. Its limits and its triple point are mole-fraction averages of the components'.
class MixtureSource final : public sbtl::detail::BuiltInSource {
  public:
    /// Throws ValueError unless there is one fraction for each component, none is negative and their sum is positive.
    /// @param mole_fractions  are divided by their sum; any may be 0
    /// @param name            for messages and FluidConstants; by default the components' names, joined by "&"
    MixtureSource(std::shared_ptr<const MixtureModel> model, std::vector<double> mole_fractions, std::string name = {});
    ~MixtureSource() override;

    [[nodiscard]] const std::shared_ptr<const MixtureModel>& model() const noexcept { return model_; }
    [[nodiscard]] const Definition& definition() const noexcept;
    [[nodiscard]] const std::vector<double>& mole_fractions() const noexcept { return mole_fractions_; }

    /// Q is molar, as an input and in the state. Web/explanation/mixture-method.md says which root is given where there
    /// are two. Where three phases coexist the status is out_of_range.
    sbtl::Status flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, sbtl::State& state,
                       std::string* why) const override;
    /// The same, with the phases' compositions.
    /// @param basis  of a Q among the inputs
    sbtl::Status flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Basis basis,
                       Equilibrium& equilibrium, std::string* why) const;
    /// Every stable state that fits a pair with Q, in order of rising pressure. Far slower than flash.
    [[nodiscard]] std::vector<Equilibrium> quality_roots(sbtl::Pair pair, double first, double second,
                                                         Basis basis) const;

    [[nodiscard]] Point evaluate(int branch, double T, double rho, double p) const override;
    [[nodiscard]] sbtl::Curvature curvature(const Point& point) const override;
    [[nodiscard]] double alpha(Part part, int tau_order, int delta_order, double T, double rho) const override;

    /// Of a homogeneous state of this composition. For one of two phases, ask a source of that phase's composition.
    [[nodiscard]] Potentials potentials(double T, double rho) const;
    /// @param equilibrium  a state of two phases that this source's flash gave; Q may be 0 or 1
    [[nodiscard]] TwoPhaseSlopes two_phase_slopes(const Equilibrium& equilibrium) const;

    /// The bubble point and the dew point, both of this composition. False unless there are both.
    bool saturation_at_p(double p, Saturation& ends) const override;
    bool saturation_at_T(double T, Saturation& ends) const override;
    [[nodiscard]] std::vector<sbtl::Border> borders() const override { return isothermal_borders(constants_); }
    [[nodiscard]] bool is_extrapolated(const sbtl::State& state) const override;

    /// Throws ValueError if the line cannot be traced.
    /// @param p_start     the pressure of its first point, in Pa
    /// @param refinement  how many times each step of the tracing is halved, from 0 to 4
    [[nodiscard]] Envelope envelope(double p_start = 100, int refinement = 1) const;
    /// Every solution of the critical conditions, stable or not, in order of falling temperature.
    [[nodiscard]] const std::vector<CriticalPoint>& critical_points() const;
    /// The stable one; of several, the least dense.
    [[nodiscard]] std::optional<CriticalPoint> critical_point() const;

    [[nodiscard]] double viscosity(const Point& point) const override;
    [[nodiscard]] double conductivity(const Point& point) const override;
    [[nodiscard]] sbtl::Traced trace(sbtl::Transport property, const Point& point) const override;
    [[nodiscard]] double surface_tension(double T) const override;

    // To and from the terms of the solvers, which count moles and only the components that are present.

    [[nodiscard]] const Feed& feed() const noexcept { return *feed_; }
    /// @param point  per kilogram of the phase
    [[nodiscard]] PhaseState phase_of(const std::vector<double>& fractions, const Point& point, double amount) const;
    [[nodiscard]] TwoPhaseSlopes slopes_per_mass(const TieLine& line) const;

  private:
    bool saturation_at(sbtl::Var var, double value, Saturation& ends) const;

    std::shared_ptr<const MixtureModel> model_;
    std::vector<double> mole_fractions_;
    std::unique_ptr<const Feed> feed_;
    sbtl::detail::Lazy<std::vector<CriticalPoint>> critical_points_;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
