#pragma once
#include "Sources/Helmholtz/Mixtures/Tabulation/Frame.h"

namespace CoolProp::detail::helmholtz::mixtures {

class Outline;

/// A mixture as tables take it: its own source, with the constants that that leaves open and the range of a Frame.
/// Its flash still answers beyond that range. Its bubble and dew lines are described as a pseudo-pure fluid's.
class FramedMixture final : public sbtl::detail::BuiltInSource, public sbtl::detail::Glide {
  public:
    FramedMixture(std::shared_ptr<const MixtureSource> mixture, const Frame& frame);
    ~FramedMixture() override;

    sbtl::Status flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, sbtl::State& state,
                       std::string* why) const override {
        return mixture_->flash(pair, first, second, imposed, state, why);
    }
    [[nodiscard]] Point evaluate(int branch, double T, double rho, double p) const override {
        return mixture_->evaluate(branch, T, rho, p);
    }
    [[nodiscard]] sbtl::Curvature curvature(const Point& point) const override { return mixture_->curvature(point); }
    bool saturation_at_p(double p, Saturation& ends) const override {
        return p >= constants_.p_sat_min && p <= constants_.p_sat_max && mixture_->saturation_at_p(p, ends);
    }
    bool saturation_at_T(double T, Saturation& ends) const override { return mixture_->saturation_at_T(T, ends); }
    [[nodiscard]] std::vector<sbtl::Border> borders() const override { return isothermal_borders(constants_); }
    [[nodiscard]] double viscosity(const Point& point) const override { return mixture_->viscosity(point); }
    [[nodiscard]] double conductivity(const Point& point) const override { return mixture_->conductivity(point); }
    [[nodiscard]] sbtl::Traced trace(sbtl::Transport property, const Point& point) const override {
        return mixture_->trace(property, point);
    }

    [[nodiscard]] sbtl::detail::DomeTop top() const override { return top_; }
    bool flash_wet(sbtl::Pair pair, double first, double second, sbtl::detail::WetState& found) const override;
    bool refine_wet(const sbtl::detail::Target& target, sbtl::detail::WetState& state) const override;
    [[nodiscard]] DomeSlopes slopes_at(const sbtl::detail::WetState& wet) const override;
    [[nodiscard]] double tension_at(const sbtl::detail::WetState& wet) const override;

    // FramedEdges.cpp
    [[nodiscard]] std::optional<std::vector<sbtl::detail::Edge>> edges_within(
        const sbtl::detail::Bounds& bounds) const override;

  private:
    std::shared_ptr<const MixtureSource> mixture_;
    sbtl::detail::DomeTop top_;
    sbtl::detail::Lazy<Outline> outline_;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
