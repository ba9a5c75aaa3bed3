// A user's subclass of AbstractState, with every hook.
#include <CoolProp/AbstractState.h>

#include "Checks.h"

using namespace CoolProp;

namespace {

/// Its source, with each hook's answer marked.
class Marked : public AbstractState {
  public:
    explicit Marked(std::shared_ptr<const sbtl::Source> source) : AbstractState(std::move(source), "MARKED", "{}") {}
    Marked(const Marked&) = default;

    std::unique_ptr<AbstractState> clone() const override { return std::make_unique<Marked>(*this); }
    std::string backend_name() const override { return "Marked"; }
    using AbstractState::calc_batch;

    bool core_is_the_state() const {
        const Core& c = core();
        return c.T == T() && c.p == p() && c.rho == rhomass() && c.h == hmass() && c.s == smass() && c.Q == Q() &&
               c.u() == umass();
    }

  protected:
    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) override {
        if (pair == sbtl::Pair::TU) fail_to_solve(sbtl::Status::unsupported_input, "not this pair");
        if (pair != sbtl::Pair::PT) return AbstractState::solve(pair, first, second, imposed, core);
        sbtl::State state;
        source().flash(pair, first, second, imposed, state, nullptr);
        adopt(state, core);
    }
    sbtl::Point calc_point() override { return AbstractState::calc_point(); }
    double calc_cp() override { return 2 * point().cp(); }
    double calc_speed_sound() override { return 2 * AbstractState::calc_speed_sound(); }
    sbtl::Saturation calc_saturation() override { return AbstractState::calc_saturation(); }
    double calc_surface_tension() override { return calc_surface_tension_at(saturation().liquid.T); }
    double calc_surface_tension_at(double T) const override { return T; }
    double calc_viscosity(Side side) override { return side == Side::bulk ? 1 : side == Side::liquid ? 2 : 3; }
    double calc_conductivity(Side side) override { return side == Side::vapour ? 4 : 5; }
};

}  // namespace

void use_own_backend() {
    const std::shared_ptr<AbstractState> lender(AbstractState::factory("IF97", "Water"));
    Marked state(std::shared_ptr<const sbtl::Source>(lender, &lender->source()));
    // IAPWS R7-97(2012), Table 5.
    state.update(PT_INPUTS, 3e6, 300);
    EXPECT(close_to(state.cpmass(), 2 * 4173.01218, 1e-8) && close_to(state.speed_sound(), 2 * 1507.73921, 1e-8));
    EXPECT(state.core_is_the_state() && state.viscosity() == 1 && state.clone()->backend_name() == "Marked");
    state.update(QT_INPUTS, 0.5, 400);
    EXPECT(state.surface_tension() == 400 && state.saturated_liquid_keyed_output(iviscosity) == 2);
    EXPECT(state.saturated_vapor_keyed_output(iconductivity) == 4);
    EXPECT(throws<ValueError>([&] { state.update(TUmass_INPUTS, 300, 1e5); }));
}
