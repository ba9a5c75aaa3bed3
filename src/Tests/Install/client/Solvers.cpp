// The calls that SU2 and ExternalMedia make, through the headers that they include.
// SU2 declares the class before it includes anything.
namespace CoolProp {
class AbstractState;
}

#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

#include "AbstractState.h"
#include "CPnumerics.h"
#include "CPstrings.h"
#include "Configuration.h"
#include "CoolProp.h"
#include "CoolPropLib.h"
#include "CoolPropTools.h"
#include "DataStructures.h"
#include "Exceptions.h"
#include "HumidAirProp.h"
#include "crossplatform_shared_ptr.h"

namespace {

int failures = 0;

void expect(const std::string& what, bool holds) {
    if (holds) return;
    std::printf("Failed: %s\n", what.c_str());
    ++failures;
}

void near(const char* what, double value, double expected, double tolerance) {
    expect(format("%s is %.10g and not %.10g", what, value, expected), std::fabs(value / expected - 1) <= tolerance);
}

/// Values are from IAPWS R6-95(2018), Table 7, at 500 K and 4.532 kg/m3.
void su2() {
    using namespace CoolProp;
    const std::unique_ptr<AbstractState> fluid(AbstractState::factory("HEOS", "Water"));
    near("R", fluid->gas_constant() / fluid->molar_mass(), 461.51805, 1e-8);
    near("pc", fluid->p_critical(), 22.064e6, 1e-8);
    near("Tc", fluid->T_critical(), 647.096, 1e-8);
    near("the acentric factor", fluid->acentric_factor(), 0.3443, 1e-4);

    const double T = 500, rho = 4.532, p = 0.999938125e6, s = 6825.02725;
    fluid->update(DmassT_INPUTS, rho, T);
    const double u = fluid->umass(), h = u + p / rho;
    const struct {
        input_pairs pair;
        double first, second;
    } updates[] = {{PT_INPUTS, p, T},
                   {DmassP_INPUTS, rho, p},
                   {PSmass_INPUTS, p, s},
                   {HmassSmass_INPUTS, h, s},
                   {DmassUmass_INPUTS, rho, u}};
    for (const auto& [pair, first, second] : updates) {
        fluid->update(pair, first, second);
        near("T", fluid->T(), T, 1e-7);
        near("rho", fluid->rhomass(), rho, 1e-7);
    }
    near("p", fluid->p(), p, 5e-9);
    near("s", fluid->smass(), s, 5e-9);
    near("cv", fluid->cvmass(), 1669.91025, 5e-9);
    near("w", fluid->speed_sound(), 535.739001, 5e-9);
    near("cp", fluid->cpmass(), fluid->first_partial_deriv(iHmass, iT, iP), 1e-12);
    near("w squared",
         fluid->first_partial_deriv(iP, iDmass, iUmass) +
             p / (rho * rho) * fluid->first_partial_deriv(iP, iUmass, iDmass),
         535.739001 * 535.739001, 2e-8);
    near("dh/ds", fluid->first_partial_deriv(iHmass, iSmass, iP), T, 1e-12);

    // SU2 reads these before it asks whether the state is in the dome.
    fluid->update(DmassT_INPUTS, 14, T);
    expect("values in the dome", ValidNumber(fluid->cpmass() + fluid->cvmass() + fluid->viscosity() +
                                             fluid->conductivity() + fluid->first_partial_deriv(iP, iDmass, iUmass)));
    expect("the phase in the dome", fluid->phase() == iphase_twophase);
}

/// Values are from IAPWS R6-95(2018), Tables 7 and 8.
void external_media(const std::string& medium, double tolerance) {
    using namespace CoolProp;
    std::string backend, name;
    extract_backend(strsplit(medium, '|')[0], backend, name);
    std::vector<double> fractions{1.0};
    name = extract_fractions(name, fractions);
    const shared_ptr<AbstractState> state(AbstractState::factory(backend, name));
    if (state->using_mole_fractions()) state->set_mole_fractions(fractions);
    if (state->using_mass_fractions()) state->set_mass_fractions(fractions);
    if (state->using_volu_fractions()) state->set_volu_fractions(fractions);
    expect("the composition", state->get_mole_fractions() == fractions);
    near("rhoc", state->rhomass_critical(), 322, 1e-8);

    state->update(QT_INPUTS, 0, 450);
    const double p = state->p();
    near("psat", p, 0.932203564e6, tolerance);
    near("the surface tension", state->surface_tension(), 0.04289, 5e-3);
    near("Clapeyron", state->first_saturation_deriv(iT, iP),
         450 * (1 / 4.81200360 - 1 / 890.341250) / (2774410.78 - 749161.585), 10 * tolerance);

    state->update(PQ_INPUTS, p, 0.05);
    near("liquid density", state->saturated_liquid_keyed_output(iDmass), 890.341250, tolerance);
    near("vapour enthalpy", state->saturated_vapor_keyed_output(iHmass), 2774410.78, tolerance);
    for (const parameters key : {iCpmass, iCvmass, ispeed_sound, iviscosity, iconductivity}) {
        expect("saturated values",
               state->saturated_liquid_keyed_output(key) > 0 && state->saturated_vapor_keyed_output(key) > 0);
    }
    state->update(HmassP_INPUTS, state->hmass(), p);
    near("Q", state->Q(), 0.05, 100 * tolerance);
    const double rho = state->rhomass(), slope = state->first_two_phase_deriv(iDmass, iHmass, iP);
    near("drho/dh", slope, -rho * rho * (1 / 4.81200360 - 1 / 890.341250) / (2774410.78 - 749161.585), 10 * tolerance);
    // The spline meets the mixture at its end.
    near("splined rho", state->first_two_phase_deriv_splined(iDmass, iDmass, iDmass, state->Q()), rho, tolerance / 10);
    near("splined drho/dh", state->first_two_phase_deriv_splined(iDmass, iHmass, iP, state->Q()), slope,
         tolerance / 10);

    state->clear();
    state->specify_phase(iphase_liquid);
    state->update(PT_INPUTS, 10.0003858e6, 500);
    state->unspecify_phase();
    near("rho", state->keyed_output(get_parameter_index("D")), 838.025, tolerance);
    near("cp - cv",
         500 * std::pow(state->isobaric_expansion_coefficient(), 2) / (838.025 * state->isothermal_compressibility()),
         state->cpmass() - state->cvmass(), 1000 * tolerance);
    state->update(PSmass_INPUTS, 10.0003858e6, 2566.90919);
    near("T", state->T(), 500, tolerance);

    try {
        state->update(PQ_INPUTS, p, 2);
        expect("Q = 2 is refused", false);
    } catch (const ValueError& error) {
        expect("a reason is given", *error.what() != '\0');
    }
}

}  // namespace

int main() {
    su2();
    external_media("HEOS::Water|twophase_derivsmoothing_xend=0.1", 1e-8);
    external_media("SVDSBTL&HEOS::Water[1.0]", 1e-6);
    external_media("BICUBIC&HEOS::Water", 1e-4);
    external_media("TTSE&HEOS::Water", 1e-3);
    return failures == 0 ? 0 : 1;
}
