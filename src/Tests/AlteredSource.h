// A user's source: another one, with whatever a test changes.
#pragma once
#include <atomic>
#include <functional>
#include <memory>

#include "CoolProp/sbtl/Source.h"

class AlteredSource : public CoolProp::sbtl::Source {
  public:
    using Point = CoolProp::sbtl::Point;
    using Saturation = CoolProp::sbtl::Saturation;
    using Transport = CoolProp::sbtl::Transport;

    explicit AlteredSource(std::shared_ptr<const Source> inner) : inner_(std::move(inner)) {
        constants_ = inner_->constants();
    }
    CoolProp::sbtl::FluidConstants& own_constants() { return constants_; }

    CoolProp::sbtl::Status flash(CoolProp::sbtl::Pair pair, double a, double b, CoolProp::sbtl::Phase phase,
                                 CoolProp::sbtl::State& state, std::string* why) const override {
        ++flashes;
        return counted().flash(pair, a, b, phase, state, why);
    }
    Point evaluate(int branch, double T, double rho, double p) const override {
        return counted().evaluate(branch, T, rho, p);
    }
    CoolProp::sbtl::Curvature curvature(const Point& point) const override { return counted().curvature(point); }
    bool saturation_at_p(double p, Saturation& ends) const override { return counted().saturation_at_p(p, ends); }
    bool saturation_at_T(double T, Saturation& ends) const override { return counted().saturation_at_T(T, ends); }
    std::vector<CoolProp::sbtl::Border> borders() const override {
        auto all = inner_->borders();
        all.insert(all.end(), extra_borders.begin(), extra_borders.end());
        return all;
    }
    double viscosity(const Point& point) const override { return trace(Transport::viscosity, point).value; }
    double conductivity(const Point& point) const override { return trace(Transport::conductivity, point).value; }
    CoolProp::sbtl::Traced trace(Transport property, const Point& point) const override {
        CoolProp::sbtl::Traced traced = counted().trace(property, point);
        if (viscosity_factor && property == Transport::viscosity) traced.value *= viscosity_factor(point);
        return traced;
    }
    CoolProp::sbtl::Onset conductivity_onset(const Point& point) const override {
        return counted().conductivity_onset(point);
    }
    double surface_tension(double T) const override { return counted().surface_tension(T); }
    bool is_extrapolated(const CoolProp::sbtl::State& state) const override { return inner_->is_extrapolated(state); }

    std::function<double(const Point&)> viscosity_factor;
    std::vector<CoolProp::sbtl::Border> extra_borders;
    /// Runs before every call that is counted.
    std::function<void()> on_call;
    mutable std::atomic<long> calls{0}, flashes{0};

  private:
    const Source& counted() const {
        ++calls;
        if (on_call) on_call();
        return *inner_;
    }
    std::shared_ptr<const Source> inner_;
};
