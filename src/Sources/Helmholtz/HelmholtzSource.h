#pragma once
#include "Sources/Helmholtz/Model.h"
#include "Sources/Helmholtz/Settings.h"
#include "Sources/Helmholtz/Transport/TransportModel.h"
#include "Support/Threads/Lazy.h"
#include "Thermo/BuiltInSource.h"

namespace CoolProp::detail::helmholtz {

/// A pure or pseudo-pure fluid with a Helmholtz-energy equation of state.
class HelmholtzSource final : public sbtl::detail::BuiltInSource {
  public:
    /// Finds the transport model of a corresponding-states reference fluid by name.
    using References = std::function<std::shared_ptr<const transport::TransportModel>(const std::string&)>;

    /// Throws ValueError if the record does not describe a fluid.
    /// @param transport  the record's TRANSPORT block, if it has one
    HelmholtzSource(const Json& record, const std::optional<Json>& transport, std::uint64_t fingerprint,
                    const HelmholtzSettings& settings, References references);

    [[nodiscard]] const FluidRecord& record() const noexcept { return record_; }
    [[nodiscard]] const Model& model() const noexcept { return model_; }
    /// Any but the published one is built when it is first needed.
    [[nodiscard]] const Model& model(Reach reach) const;
    [[nodiscard]] const transport::TransportModel* transport() const noexcept {
        return transport_ ? &*transport_ : nullptr;
    }

    sbtl::Status flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, sbtl::State& state,
                       std::string* why) const override;
    [[nodiscard]] Point evaluate(int branch, double T, double rho, double p) const override;
    [[nodiscard]] sbtl::Curvature curvature(const Point& point) const override;
    bool saturation_at_p(double p, Saturation& ends) const override;
    bool saturation_at_T(double T, Saturation& ends) const override;
    [[nodiscard]] std::vector<sbtl::Border> borders() const override;
    [[nodiscard]] bool is_extrapolated(const sbtl::State& state) const override;

    [[nodiscard]] double viscosity(const Point& point) const override;
    [[nodiscard]] double conductivity(const Point& point) const override;
    [[nodiscard]] sbtl::Traced trace(sbtl::Transport property, const Point& point) const override;
    [[nodiscard]] sbtl::Onset conductivity_onset(const Point& point) const override;
    [[nodiscard]] double surface_tension(double T) const override;
    [[nodiscard]] double alpha(Part part, int tau_order, int delta_order, double T, double rho) const override;

    [[nodiscard]] double melting_T(double p) const override { return helmholtz::melting_T(record_.melting, p); }
    [[nodiscard]] double melting_p(double T) const override { return helmholtz::melting_p(record_.melting, T); }
    [[nodiscard]] std::optional<MeltingRange> melting_range() const override {
        return helmholtz::melting_range(record_.melting);
    }
    [[nodiscard]] std::optional<std::string> string_constant(const std::string& key) const override;
    [[nodiscard]] double number_constant(const std::string& key) const override;

  private:
    void add_transport(const Json& record, const Json& block, References references);

    [[nodiscard]] Model published_model() const;
    [[nodiscard]] std::shared_ptr<const Superancillary> dome_down_to(double T) const;
    [[nodiscard]] Reach reach_for(sbtl::Pair pair, double second, sbtl::Phase imposed) const;

    FluidRecord record_;
    HelmholtzSettings settings_;
    Equation equation_;
    Model model_;
    std::array<sbtl::detail::Lazy<Model>, 3> wider_models_;  ///< in the order of Reach
    std::optional<transport::TransportModel> transport_;
};

}  // namespace CoolProp::detail::helmholtz
