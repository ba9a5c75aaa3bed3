#include "Sources/Helmholtz/Transport/TransportModel.h"

#include "Sources/Helmholtz/Transport/Extrapolation.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::transport {
namespace {

bool positive_and_finite(double value) noexcept { return std::isfinite(value) && value > 0; }

/// Of several models of one property, the first is used.
Json first_of(const Json& models) { return models.is_array() ? models[std::size_t{0}] : models; }

}  // namespace

Contribution choose(const Json& block, std::string_view key, Correlations& self,
                    std::initializer_list<Choice> choices) {
    const Json name = block[key];
    std::string known;
    for (const Choice& choice : choices) {
        if (choice.name == name.as_string()) return choice.read(block, self);
        known += text("{}{}", known.empty() ? "" : ", ", choice.name);
    }
    name.fail(text("is \"{}\", which is not a known model. Use one of: {}.", name.as_string(), known));
}

TransportModel::TransportModel(const Json& block, Fluid fluid) {
    auto self = std::make_shared<Correlations>(std::move(fluid));
    // The estimates of Chung et al. (1988).
    self->sigma = 0.809e-9 / std::cbrt(self->constants.rho_reducing / (1000 * self->constants.molar_mass));
    self->epsilon = self->constants.T_reducing / 1.2593;
    if (const auto models = block.find("viscosity")) {
        const Json model = first_of(*models);
        self->sigma = positive(model, "sigma_eta", self->sigma);
        self->epsilon = positive(model, "epsilon_over_k", self->epsilon);
        self->viscosity = read_viscosity(model, *self);
    }
    if (const auto models = block.find("conductivity")) {
        self->conductivity = read_conductivity(first_of(*models), *self);
    }
    correlations_ = std::move(self);
}

bool TransportModel::has_viscosity() const noexcept { return static_cast<bool>(correlations_->viscosity); }
bool TransportModel::has_conductivity() const noexcept { return static_cast<bool>(correlations_->conductivity); }
bool TransportModel::needs_conformal_state() const noexcept { return correlations_->conformal != nullptr; }

sbtl::Onset TransportModel::conductivity_onset(const sbtl::Point& state) const {
    const bool regular = positive_and_finite(state.T) && positive_and_finite(state.rho) && state.stable();
    return regular && correlations_->onset ? correlations_->onset(Point{state}) : sbtl::Onset{};
}

sbtl::Traced TransportModel::trace(sbtl::Transport property, const sbtl::Point& state) const {
    const Contribution& term =
        property == sbtl::Transport::viscosity ? correlations_->viscosity : correlations_->conductivity;
    if (!term || !positive_and_finite(state.T) || !positive_and_finite(state.rho)) return {};
    const Point point{state};
    const double value = term(point);
    const bool has_value = positive_and_finite(value) && is_plausible(*correlations_, property, state, value);
    point.trace.value = has_value ? value : not_a_number;
    return point.trace;
}

}  // namespace CoolProp::detail::transport
