// The dome of a user's source, of which nothing is known but what its flash gives.
#include "Thermo/BuiltInSource.h"
#include "Thermo/Glide/Glide.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::sbtl::detail {
namespace {

/// The lever rule is tried at this many pressures, spread evenly in their logarithm and as many evenly in themselves,
/// and at these qualities. A departure that lies wholly between them is missed.
constexpr int probed_pressures = 32;
constexpr double probed_qualities[] = {0.05, 0.3, 0.5, 0.9};
/// The share of the tolerance by which a state may be off the lever rule. The rest of a lookup in the dome takes half.
/// A smaller share would take a source's rounding for a glide, which costs speed and no accuracy.
constexpr double lever_share = 0.05;

class FlashedGlide final : public Glide {
  public:
    explicit FlashedGlide(const Source& source) : source_(source) {}

    [[nodiscard]] DomeTop top() const override {
        const FluidConstants& fluid = source_.constants();
        return {fluid.p_critical, fluid.rho_critical, fluid.T_critical};
    }

    bool flash_wet(Pair pair, double first, double second, WetState& found) const override {
        if (source_.flash(pair, first, second, Phase::not_imposed, found.state, nullptr) != Status::ok) return false;
        found.Q_mass = found.state.Q;
        return found.state.two_phase();
    }

    /// A Source has no way to give these but through its saturated phases.
    [[nodiscard]] CoolProp::detail::DomeSlopes slopes_at(const WetState& wet) const override {
        return CoolProp::detail::dome_slopes(wet.state.saturation, wet.state.Q, source_.constants());
    }

    [[nodiscard]] double tension_at(const WetState& wet) const override {
        return source_.surface_tension(wet.state.point.T);
    }

  private:
    const Source& source_;
};

bool follows_lever_rule(const Source& source, double p, double tolerance) {
    Saturation ends;
    if (!source.saturation_at_p(p, ends)) return true;
    for (const double Q : probed_qualities) {
        State state;
        if (source.flash(Pair::PQ, p, Q, Phase::not_imposed, state, nullptr) != Status::ok) continue;
        const Point lever = mix(ends, Q).point;
        for (const Var var : {Var::T, Var::D, Var::H, Var::S}) {
            const double scale =
                var == Var::T || var == Var::D ? lever[var] : natural_scale(source.constants(), var, 1);
            if (std::isgreater(std::abs(state[var] - lever[var]), lever_share * tolerance * scale)) return false;
        }
    }
    return true;
}

}  // namespace

const Glide* glide_of(const Source& source, double tolerance, std::unique_ptr<const Glide>& owner) {
    if (dynamic_cast<const BuiltInSource*>(&source) != nullptr) return dynamic_cast<const Glide*>(&source);
    const double low = source.constants().p_sat_min, high = source.constants().p_sat_max;
    for (int i = 0; i < probed_pressures && low > 0 && low < high; ++i) {
        const double share = (i + 0.5) / probed_pressures;
        for (const double p : {low * std::pow(high / low, share), low + share * (high - low)}) {
            if (follows_lever_rule(source, p, tolerance)) continue;
            owner = std::make_unique<FlashedGlide>(source);
            return owner.get();
        }
    }
    return nullptr;
}

}  // namespace CoolProp::sbtl::detail
