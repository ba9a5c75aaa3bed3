// A user's Source under every backend class.
#include <CoolProp/Backends/Helmholtz/HelmholtzEOSBackend.h>
#include <CoolProp/Backends/IF97/IF97Backend.h>
#include <CoolProp/Backends/REFPROP/REFPROPBackend.h>
#include <CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h>
#include <CoolProp/Backends/Tabular/TabularBackend.h>
#include <CoolProp/sbtl/Source.h>

#include "Checks.h"

using namespace CoolProp;
using namespace CoolProp::sbtl;

namespace {

/// IF97's water with twice the viscosity.
class Syrup : public Source {
  public:
    Syrup() {
        const FluidConstants& c = water_.constants();
        // By position, so that a field can only be added at the end.
        constants_ = {"Kitchen",
                      "Syrup",
                      0,
                      c.molar_mass,
                      c.R,
                      c.T_critical,
                      c.p_critical,
                      c.rho_critical,
                      c.T_reducing,
                      c.p_reducing,
                      c.rho_reducing,
                      c.T_triple,
                      c.p_triple,
                      c.T_min,
                      c.T_max,
                      c.p_max,
                      c.acentric,
                      c.p_sat_min,
                      c.p_sat_max,
                      c.saturation_joints,
                      c.p_table_min,
                      c.pseudo_pure,
                      c.has_viscosity,
                      c.has_conductivity,
                      c.has_surface_tension,
                      c.chaotic_transport,
                      c.concurrent};
    }

    Status flash(Pair pair, double first, double second, Phase imposed, State& state, std::string* why) const override {
        if (pair == Pair::TU) return refuse(Status::unsupported_input, why, "{} has no flash at {} K", "Syrup", first);
        return water_.flash(pair, first, second, imposed, state, why);
    }
    Point evaluate(int branch, double T, double rho, double p) const override {
        return water_.evaluate(branch, T, rho, p);
    }
    Curvature curvature(const Point& point) const override { return water_.curvature(point); }
    bool saturation_at_p(double p, Saturation& ends) const override { return water_.saturation_at_p(p, ends); }
    bool saturation_at_T(double T, Saturation& ends) const override { return water_.saturation_at_T(T, ends); }
    std::vector<Border> borders() const override { return water_.borders(); }
    double viscosity(const Point& point) const override { return 2 * water_.viscosity(point); }
    double conductivity(const Point& point) const override { return water_.conductivity(point); }
    double surface_tension(double T) const override { return water_.surface_tension(T); }
    Traced trace(Transport property, const Point& point) const override { return Source::trace(property, point); }
    double alpha(Part part, int, int, double, double) const override { return part == Part::ideal ? 1 : 2; }
    double melting_T(double) const override { return 250; }
    double melting_p(double) const override { return 1e5; }
    std::optional<MeltingRange> melting_range() const override { return MeltingRange{240, 260, 1, 1e6}; }
    std::optional<std::string> string_constant(const std::string& key) const override { return "the " + key; }
    double number_constant(const std::string&) const override { return 5; }

  private:
    const std::unique_ptr<AbstractState> lender_{AbstractState::factory("IF97", "Water")};
    const Source& water_ = lender_->source();
};

static_assert(static_cast<int>(Status::ok) == 0 && static_cast<int>(Status::out_of_range) == 1 &&
              static_cast<int>(Status::two_phase_disallowed) == 2 && static_cast<int>(Status::unsupported_input) == 3 &&
              static_cast<int>(Status::unsupported_output) == 4 && static_cast<int>(Status::internal_error) == 5);
static_assert(saturation_band == 1e-9 && saturation_snap == 1e-10);

void use_parts_of(const Source& syrup) {
    const FluidConstants& fluid = syrup.constants();
    EXPECT(fluid.source == "Kitchen" && fluid.name == "Syrup" && fluid.fingerprint == 0);
    std::string why;
    State state;
    EXPECT(syrup.flash(Pair::TU, 300.5, 0, Phase::not_imposed, state, &why) == Status::unsupported_input);
    EXPECT(why == "Syrup has no flash at 300.5 K");
    refuse(Status::out_of_range, &why, "{:.2f} {} {} {}", 0.126, 3U, std::string("a"), std::string_view("b"));
    EXPECT(why == "0.13 3 a b");

    const Border border{Border::Kind::coldest, 0, 1, [](double) { return 200.0; }};
    EXPECT(border.p_low == 0 && border.p_high == 1 && border.T_of_p(0) == 200);
    for (const Border::Kind kind :
         {Border::Kind::hottest, Border::Kind::owned_by_colder, Border::Kind::owned_by_hotter})
        EXPECT(border.kind != kind);

    Traced traced{3, 0, false};
    EXPECT(traced.note(true) && traced.piece != 0 && traced.if_smooth() == 3);
    traced.erratic = true;
    EXPECT(std::isnan(traced.if_smooth()));
    EXPECT(syrup.flash(Pair::PT, 1e5, 300, Phase::not_imposed, state, nullptr) == Status::ok);
    EXPECT(syrup.trace(Transport::viscosity, state.point).value == syrup.viscosity(state.point));
    EXPECT(syrup.trace(Transport::conductivity, state.point).value == syrup.conductivity(state.point));
    const Source::MeltingRange range = syrup.melting_range().value_or(Source::MeltingRange{});
    EXPECT(range.T_min == 240 && range.T_max == 260 && range.p_min == 1 && range.p_max == 1e6);
    EXPECT(syrup.alpha(Source::Part::residual, 0, 0, 300, 1) == 2);
}

/// The protected members of the two table classes stay open to a subclass.
template <class Table>
struct Opened : Table {
    using Table::calc_batch, Table::calc_conductivity, Table::calc_cp, Table::calc_point, Table::calc_saturation,
        Table::calc_speed_sound, Table::calc_surface_tension, Table::calc_surface_tension_at, Table::calc_viscosity,
        Table::solve, Table::Table;
};

/// IAPWS R7-97(2012), Table 5, at 3 MPa and 500 K.
void expect_water(AbstractState& state, const char* backend, double tolerance) {
    state.update(PT_INPUTS, 3e6, 500);
    EXPECT(close_to(1 / state.rhomass(), 0.120241800e-2, tolerance));
    EXPECT(state.backend_name() == backend && state.clone()->hmass() == state.hmass() && state.name() == "Syrup");
}

}  // namespace

void use_own_source() {
    const auto syrup = std::make_shared<const Syrup>();
    use_parts_of(*syrup);

    HelmholtzEOSBackend heos(syrup);
    IF97Backend if97(syrup);
    REFPROPBackend refprop(syrup);
    expect_water(heos, "HelmholtzEOSBackend", 1e-8);
    expect_water(if97, "IF97Backend", 1e-8);
    expect_water(refprop, "REFPROPBackend", 1e-8);
    EXPECT(heos.fluid_param_string("CAS") == "the CAS" && heos.melting_line(iT, iP, 1e5) == 250);

    Opened<SVDSBTLBackend> table(syrup, R"({"pmin": 1e6, "pmax": 5e6, "Tmax": 600})");
    expect_water(table, "SVDSBTLBackend", 1e-6);
    EXPECT(close_to(table.viscosity(), if97.viscosity(), 1e-5) && table.calc_speed_sound() == table.speed_sound());
    EXPECT(table.registered_input_pairs() == std::vector<input_pairs>{PT_INPUTS});
    EXPECT(table.table_report(PT_INPUTS, true).size() > table.table_report(PT_INPUTS).size());
    EXPECT(SVDSBTLBackend(table).T() == 500 && SVDSBTLBackend(syrup).build_options_json().empty());

    Opened<TabularBackend> bicubic(syrup, GridMethod::bicubic);
    expect_water(bicubic, "BicubicBackend", 1e-5);
    EXPECT(TabularBackend(syrup, GridMethod::ttse).backend_name() == "TTSEBackend");
    EXPECT(TabularBackend(syrup, GridMethod::sbtl).backend_name() == "SBTLBackend");
}
