// The viscosity and thermal conductivity of one fluid, from the TRANSPORT block of its record. SI mass units.
//
// A source owns one TransportModel, built once its constants are set, and forwards viscosity and conductivity to it:
//
//     transport_.emplace(block, transport::Fluid{this, residual, vapour_density, reference});
//     constants_.has_viscosity = transport_->has_viscosity();
//
// The block of a built-in fluid is the whole of dev/fluids/transport/NAME.json.
#pragma once
#include <functional>
#include <memory>
#include <string>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {
class Json;
}

namespace CoolProp::detail::transport {

class TransportModel;

/// The residual Helmholtz energy alpha and its derivatives, each multiplied by its variables: `dt` is
/// delta tau d2alpha/(ddelta dtau).
struct Residual {
    double a, t, d, dd, dt;
};

/// What the correlations need of their fluid. Each function may be called from any thread.
struct Fluid {
    /// Outlives the model. Its constants are read during construction; its methods are called only later.
    const sbtl::Source* source = nullptr;
    /// One evaluation of the equation at (T, rho), with no check of range or phase.
    std::function<Residual(double T, double rho)> residual;
    /// The record's `rhoV` ancillary, in kg/m3. Only methane's conductivity needs it; otherwise it may be empty.
    std::function<double(double T)> vapour_density;
    /// The model of the fluid with this name or alias, or null if it has none. The pointer must keep that fluid's
    /// source alive. Called at the first corresponding-states evaluation, never during construction.
    std::function<std::shared_ptr<const TransportModel>(const std::string& name)> reference;
};

struct Correlations;

/// Immutable; every method may be called from any number of threads. Sources and limits are in
/// Web/reference/transport.md.
class TransportModel {
  public:
    /// Keeps no reference to `block`. Throws ValueError if it names an unknown model or lacks a field.
    TransportModel(const Json& block, Fluid fluid);

    [[nodiscard]] bool has_viscosity() const noexcept;
    [[nodiscard]] bool has_conductivity() const noexcept;
    [[nodiscard]] bool needs_conformal_state() const noexcept;

    /// Pa s and W/(m K), at a complete Point of the fluid's source. NaN if there is no model, if its value is not
    /// positive and finite, if it needs a conformal state and there is none, or if it has been extrapolated past
    /// belief.
    [[nodiscard]] sbtl::Traced trace(sbtl::Transport property, const sbtl::Point& state) const;
    [[nodiscard]] double viscosity(const sbtl::Point& point) const {
        return trace(sbtl::Transport::viscosity, point).value;
    }
    [[nodiscard]] double conductivity(const sbtl::Point& point) const {
        return trace(sbtl::Transport::conductivity, point).value;
    }

    /// As Source::conductivity_onset.
    [[nodiscard]] sbtl::Onset conductivity_onset(const sbtl::Point& state) const;

    /// The parts that another fluid's corresponding-states model borrows.
    [[nodiscard]] const Correlations& correlations() const noexcept { return *correlations_; }

  private:
    std::shared_ptr<const Correlations> correlations_;
};

}  // namespace CoolProp::detail::transport
