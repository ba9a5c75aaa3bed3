#include <CoolProp/AbstractState.h>

#include "Checks.h"

using namespace CoolProp;
using Pointer = std::unique_ptr<AbstractState>;

namespace {

void use_getters(AbstractState& s) {
#define SAME(getter, key) EXPECT(s.getter() == s.keyed_output(key))
    // clang-format off
    SAME(T, iT); SAME(p, iP); SAME(Q, iQ); SAME(Qmass, iQmass); SAME(tau, iTau); SAME(delta, iDelta);
    SAME(rhomass, iDmass); SAME(hmass, iHmass); SAME(smass, iSmass); SAME(umass, iUmass); SAME(cpmass, iCpmass);
    SAME(cvmass, iCvmass); SAME(cp0mass, iCp0mass); SAME(gibbsmass, iGmass); SAME(helmholtzmass, iHelmholtzmass);
    SAME(rhomolar, iDmolar); SAME(hmolar, iHmolar); SAME(smolar, iSmolar); SAME(umolar, iUmolar);
    SAME(cpmolar, iCpmolar); SAME(cvmolar, iCvmolar); SAME(cp0molar, iCp0molar); SAME(gibbsmolar, iGmolar);
    SAME(helmholtzmolar, iHelmholtzmolar); SAME(hmolar_residual, iHmolar_residual);
    SAME(smolar_residual, iSmolar_residual); SAME(gibbsmolar_residual, iGmolar_residual);
    SAME(hmass_idealgas, iHmass_idealgas); SAME(smass_idealgas, iSmass_idealgas); SAME(umass_idealgas, iUmass_idealgas);
    SAME(hmolar_idealgas, iHmolar_idealgas); SAME(smolar_idealgas, iSmolar_idealgas);
    SAME(umolar_idealgas, iUmolar_idealgas); SAME(speed_sound, ispeed_sound); SAME(viscosity, iviscosity);
    SAME(conductivity, iconductivity); SAME(Prandtl, iPrandtl); SAME(compressibility_factor, iZ); SAME(PIP, iPIP);
    SAME(isothermal_compressibility, iisothermal_compressibility);
    SAME(isobaric_expansion_coefficient, iisobaric_expansion_coefficient);
    SAME(isentropic_expansion_coefficient, iisentropic_expansion_coefficient);
    SAME(fundamental_derivative_of_gas_dynamics, ifundamental_derivative_of_gas_dynamics);
    SAME(Bvirial, iBvirial); SAME(Cvirial, iCvirial); SAME(dBvirial_dT, idBvirial_dT); SAME(dCvirial_dT, idCvirial_dT);
    SAME(alphar, ialphar); SAME(dalphar_dTau, idalphar_dtau_constdelta); SAME(dalphar_dDelta, idalphar_ddelta_consttau);
    SAME(alpha0, ialpha0); SAME(dalpha0_dTau, idalpha0_dtau_constdelta); SAME(dalpha0_dDelta, idalpha0_ddelta_consttau);
    SAME(d2alpha0_dDelta2, id2alpha0_ddelta2_consttau); SAME(d3alpha0_dDelta3, id3alpha0_ddelta3_consttau);
    SAME(molar_mass, imolar_mass); SAME(gas_constant, igas_constant); SAME(acentric_factor, iacentric_factor);
    SAME(T_critical, iT_critical); SAME(p_critical, iP_critical); SAME(rhomass_critical, irhomass_critical);
    SAME(rhomolar_critical, irhomolar_critical); SAME(T_reducing, iT_reducing);
    SAME(rhomass_reducing, irhomass_reducing); SAME(rhomolar_reducing, irhomolar_reducing); SAME(Ttriple, iT_triple);
    SAME(p_triple, iP_triple); SAME(Tmin, iT_min); SAME(Tmax, iT_max); SAME(pmax, iP_max);
    // clang-format on
#undef SAME
    // IAPWS R6-95(2018), Table 6.
    EXPECT(close_to(s.d2alpha0_dTau2(), -1.93249185, 1e-8) && close_to(s.d2alphar_dDelta2(), 0.856063701, 1e-8));
    EXPECT(close_to(s.d2alphar_dTau2(), -2.23440737, 1e-8) && close_to(s.d2alphar_dDelta_dTau(), -1.12176915, 1e-8));
    EXPECT(s.d2alpha0_dDelta_dTau() == 0 && s.d3alpha0_dDelta2_dTau() == 0 && s.d3alpha0_dDelta_dTau2() == 0);
    for (const double value :
         {s.d3alpha0_dTau3(), s.d3alphar_dDelta3(), s.d3alphar_dDelta2_dTau(), s.d3alphar_dDelta_dTau2(),
          s.d3alphar_dTau3(), s.d4alphar_dDelta4(), s.d4alphar_dDelta3_dTau(), s.d4alphar_dDelta2_dTau2(),
          s.d4alphar_dDelta_dTau3(), s.d4alphar_dTau4(), s.neff(), s.second_partial_deriv(iP, iT, iDmass, iT, iDmass)})
        EXPECT(std::isfinite(value) && value != 0);
    EXPECT(s.fugacity(0) == s.fugacity_coefficient(0) * s.p() && close_to(s.chemical_potential(0), s.gibbsmolar()));
    EXPECT(close_to(s.first_partial_deriv(iHmass, iT, iP), s.cpmass()) && s.phase() == iphase_liquid);
    EXPECT(throws<CoolPropBaseError>([&] { s.dipole_moment(); }));
}

void use_dome(AbstractState& s) {
    s.update_QT_pure_superanc(0.05, 450);
    EXPECT(close_to(s.p(), 932203.564, 1e-8));  // IAPWS R6-95(2018), Table 8
    EXPECT(close_to(s.saturated_liquid_keyed_output(iDmass), 890.341250, 1e-8));
    EXPECT(close_to(s.saturated_vapor_keyed_output(iDmass), 4.81200360, 1e-8));
    EXPECT(close_to(s.saturation_ancillary(iP, 0, iT, 450), s.p()) && s.surface_tension() > 0);
    EXPECT(s.first_saturation_deriv(iP, iT) > 0 && s.second_saturation_deriv(iT, iP, iP) < 0);
    EXPECT(s.first_two_phase_deriv(iDmass, iHmass, iP) < 0);
    EXPECT(s.second_two_phase_deriv(iDmass, iHmass, iP, iHmass, iP) > 0);
    EXPECT(s.first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.1) < 0);
}

}  // namespace

void use_abstract_state() {
    const Pointer state(AbstractState::factory("HEOS", std::vector<std::string>{"Water"}));
    AbstractState& s = *state;
    EXPECT(Pointer(AbstractState::factory("HEOS", "H2O", ""))->fluid_names() == std::vector{s.name()});
    EXPECT(s.available_in_high_level() && s.build_options_json().empty());
    EXPECT(s.fluid_param_string("CAS") == "7732-18-5" && s.trivial_keyed_output(iT_triple) == 273.16);
    const SimpleState reducing = s.get_reducing_state();
    EXPECT(reducing.T == 647.096 && reducing.rhomolar == s.rhomolar_reducing() && close_to(reducing.p, 22.064e6));
    EXPECT(s.has_melting_line() && s.melting_line(iT, iP, 1e8) < 273.15);
    s.set_mole_fractions({1});
    s.set_mass_fractions({1});
    s.set_volu_fractions({1});
    EXPECT(s.get_mole_fractions() == s.get_mass_fractions());
    EXPECT(s.using_mole_fractions() && !s.using_mass_fractions() && !s.using_volu_fractions());

    GuessesStructure guesses{1, 2, 3, 4, 5, 6, 7};
    EXPECT(guesses.T == 1 && guesses.p == 2 && guesses.rhomolar == 3 && guesses.hmolar == 4 && guesses.smolar == 5);
    EXPECT(guesses.rhomolar_liq == 6 && guesses.rhomolar_vap == 7);
    guesses.clear();
    s.specify_phase(iphase_liquid);
    s.update_with_guesses(DmassT_INPUTS, 838.025, 500, guesses);
    s.unspecify_phase();
    use_getters(s);
    EXPECT(AbstractState::deserialize(s.serialize())->p() == s.p());

    const double rho = 838.025, T = 500;
    const parameters key = iP;
    const BatchOutput slope{iHmass, iT, iP};
    double out = 0;
    int status = 1;
    s.fast_evaluate(DmassT_INPUTS, &rho, &T, 1, &key, 1, &out, 1, &status, 1, iphase_not_imposed);
    EXPECT(status == fast_evaluate_ok && close_to(out, s.p()));
    s.fast_evaluate(DmassT_INPUTS, &rho, &T, 1, {{slope.of, slope.wrt, slope.constant}}, &out, 1, &status, 1);
    EXPECT(close_to(out, s.cpmass()));

    use_dome(s);
    EXPECT(s.clear() && throws<ValueError>([&] { s.T(); }));
}
