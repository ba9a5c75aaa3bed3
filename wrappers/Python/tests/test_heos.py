"""Every HEOS fluid against CoolProp 8.0.0, which has the same coefficients."""

import json

import CoolProp.CoolProp as stock
import numpy as np
import pytest

import svdsbtl.CoolProp as CP

FLUIDS = sorted(stock.get_global_param_string("FluidsList").split(","))
RELATIVE = "P Cvmass Cpmass Cp0mass speed_of_sound Z isothermal_compressibility isentropic_expansion_coefficient"
# These pass through zero, so each error is taken against the value or the scale given, whichever is larger.
DIMENSIONLESS = """alphar alpha0 dalphar_dtau_constdelta dalphar_ddelta_consttau dalpha0_dtau_constdelta
    dalpha0_ddelta_consttau d2alpha0_ddelta2_consttau d3alpha0_ddelta3_consttau
    fundamental_derivative_of_gas_dynamics"""
ENERGIES = "Hmolar Umolar Gmolar Helmholtzmolar Hmolar_residual"
CONSTANTS = "molar_mass gas_constant acentric Tmin Tmax pmax Ttriple ptriple T_reducing rhomolar_reducing"


def both(fluid):
    return CP.AbstractState("HEOS", fluid), stock.AbstractState("HEOS", fluid)


def error(ours, theirs, name, floor=0.0):
    expected = theirs.keyed_output(stock.get_parameter_index(name))
    return abs(ours.keyed_output(CP.get_parameter_index(name)) - expected) / max(abs(expected), floor)


def is_pure(fluid):
    return stock.get_fluid_param_string(fluid, "pure") == "true"


def single_phase_states(fluid, count):
    """Seeded (rho, T), from the dilute gas to the compressed liquid, above any melting line."""
    state, random = CP.AbstractState("HEOS", fluid), np.random.default_rng(len(fluid))
    p_high = min(state.pmax(), 10 * state.p_critical())
    for _ in range(count):
        T = random.uniform(max(1.1 * state.Tmin(), 0.6 * state.T_critical()), min(state.Tmax(), 3 * state.T_critical()))
        p = p_high * 10 ** -(5 * random.uniform() ** 3)
        if state.has_melting_line() and state.melting_line(CP.iP_min, -1, -1) < p:
            T = max(T, 1.01 * state.melting_line(CP.iT, CP.iP, p))
        state.update(CP.PT_INPUTS, p, T)
        if state.Q() < 0:
            yield state.rhomolar(), T


def test_has_every_fluid():
    assert len(FLUIDS) == 136
    assert set(FLUIDS) <= set(CP.get_global_param_string("FluidsList").split(","))


@pytest.mark.parametrize("fluid", FLUIDS)
def test_properties_at_density_and_temperature(fluid):
    ours, theirs = both(fluid)
    R = theirs.gas_constant()
    for rho, T in single_phase_states(fluid, 25):
        ours.update(CP.DmolarT_INPUTS, rho, T)
        theirs.update(stock.DmolarT_INPUTS, rho, T)
        floors = dict.fromkeys(RELATIVE.split(), 0.0) | dict.fromkeys(DIMENSIONLESS.split(), 1.0)
        floors |= dict.fromkeys(ENERGIES.split(), R * T) | {"Smolar": R, "isobaric_expansion_coefficient": 0.1 / T}
        # A liquid's pressure is a small difference of terms of the size of rho R T.
        floors |= {"P": 0.01 * rho * R * T, "Z": 0.01}
        if ours.keyed_output(CP.iZ) < 0.01:
            del floors["isentropic_expansion_coefficient"]
        errors = {name: error(ours, theirs, name, floor) for name, floor in floors.items()}
        assert {name: x for name, x in errors.items() if not x < 1e-9} == {}, (rho, T)

        for of, first, second, scale in (("iP", "iT", "iDmolar", R), ("iHmolar", "iT", "iDmolar", R / rho)):
            keys = (of, first, second, second, first)
            expected = theirs.second_partial_deriv(*(getattr(stock, key) for key in keys))
            found = ours.second_partial_deriv(*(getattr(CP, key) for key in keys))
            assert found == pytest.approx(expected, rel=1e-9, abs=1e-9 * scale)


@pytest.mark.parametrize("fluid", FLUIDS)
def test_constants_and_names(fluid):
    ours, theirs = both(fluid)
    for name in CONSTANTS.split():
        assert CP.PropsSI(name, fluid) == pytest.approx(stock.PropsSI(name, fluid), rel=1e-14), name
    assert ours.T_critical() == pytest.approx(theirs.T_critical(), rel=1e-11)
    if is_pure(fluid):
        # CoolProp's equation is the judge. Its own constants are 2e-6 off in density where the critical isotherm is
        # very flat (dimethyl carbonate), and 1.5e-6 off in pressure for chlorine.
        T, rho = ours.T_critical(), ours.rhomolar_critical()
        theirs.specify_phase(stock.iphase_gas)
        theirs.update(stock.DmolarT_INPUTS, rho, T)
        along_isotherm = (stock.iDmolar, stock.iT)
        slope = theirs.first_partial_deriv(stock.iP, *along_isotherm)
        bend = theirs.second_partial_deriv(stock.iP, *along_isotherm, *along_isotherm)
        assert max(abs(slope), abs(rho * bend)) < 1e-11 * ours.gas_constant() * T
        assert ours.p_critical() == pytest.approx(theirs.p(), rel=1e-11)
    else:
        assert ours.p_critical() == theirs.p_critical()
        assert ours.rhomolar_critical() == pytest.approx(theirs.rhomolar_critical(), rel=1e-14)
    for key in ("CAS", "aliases", "formula", "pure", "REFPROP_name", "INCHI", "BibTeX-EOS", "BibTeX-VISCOSITY"):
        assert CP.get_fluid_param_string(fluid, key) == stock.get_fluid_param_string(fluid, key)
    for alias in filter(None, stock.get_fluid_param_string(fluid, "aliases_bar").split("|")):
        assert CP.get_fluid_param_string(alias.swapcase(), "name") == fluid


@pytest.mark.parametrize("fluid", FLUIDS)
def test_saturation(fluid):
    ours, theirs = both(fluid)
    equation = stock.AbstractState("HEOS", fluid)
    equation.specify_phase(stock.iphase_gas)
    T_low, T_c, R = ours.Tmin(), ours.T_critical(), ours.gas_constant()
    near_critical = [T_c * (1 - 10.0**-k) for k in range(3, 7)] if is_pure(fluid) else []
    for T in [*np.linspace(T_low, 0.99 * T_c, 20), *near_critical]:
        gibbs = []
        for Q in (0, 1):
            ours.update(CP.QT_INPUTS, Q, T)
            equation.update(stock.DmolarT_INPUTS, ours.rhomolar(), T)
            assert equation.p() == pytest.approx(ours.p(), abs=1e-9 * ours.rhomolar() * R * T)
            gibbs.append(equation.gibbsmolar() / (R * T))

            # CoolProp's fit of the pressure has an absolute error, of up to 1e-7 Pa, so below 100 Pa the judge is the
            # equilibrium in its equation. For propylene glycol its vapour density is wrong there too.
            theirs.update(stock.QT_INPUTS, Q, T)
            if ours.p() > 100:
                assert ours.p() == pytest.approx(theirs.p(), rel=1e-8)
            if ours.p() > 100 or fluid != "PropyleneGlycol":
                assert ours.rhomolar() == pytest.approx(theirs.rhomolar(), rel=1e-8)
        if is_pure(fluid):
            assert gibbs[0] == pytest.approx(gibbs[1], abs=1e-9)


@pytest.mark.parametrize("fluid", FLUIDS)
def test_inside_the_dome(fluid):
    ours, theirs = both(fluid)
    lines = json.loads(stock.get_fluid_param_string(fluid, "JSON"))[0]["ANCILLARIES"]
    for share in (0.35, 0.6, 0.85):
        ours.update(CP.PQ_INPUTS, share * ours.p_critical(), 0.3)
        theirs.update(stock.PQ_INPUTS, share * ours.p_critical(), 0.3)
        assert max(error(ours, theirs, "T"), error(ours, theirs, "Dmolar")) < 1e-8
        assert error(ours, theirs, "Hmolar", ours.gas_constant() * ours.T()) < 1e-8
        if "surface_tension" in lines:
            assert ours.surface_tension() == pytest.approx(theirs.surface_tension(), rel=1e-8)


@pytest.mark.parametrize("fluid", [name for name in FLUIDS if stock.AbstractState("HEOS", name).has_melting_line()])
def test_melting_line(fluid):
    ours, theirs = both(fluid)
    low, high = (theirs.melting_line(key, -1, -1) for key in (stock.iP_min, stock.iP_max))
    # Water's ice VI line is checked against IAPWS instead: CoolProp's starts from 623.4 MPa, not 632.4 MPa.
    high = min(high, 6e8 if fluid == "Water" else ours.pmax())
    for p in low + (high - low) * np.array([0.013, 0.23, 0.47, 0.97]):
        assert ours.melting_line(CP.iT, CP.iP, p) == pytest.approx(theirs.melting_line(stock.iT, stock.iP, p), rel=1e-9)


@pytest.mark.parametrize("fluid", ["Water", "CO2", "Methanol", "R125", "Ammonia", "R134a"])
def test_virial_coefficients(fluid):
    ours, theirs = both(fluid)
    ours.update(CP.DmolarT_INPUTS, 1.0, ours.T_critical() * 1.1)
    theirs.update(stock.DmolarT_INPUTS, 1.0, ours.T_critical() * 1.1)
    assert max(error(ours, theirs, "Bvirial"), error(ours, theirs, "dBvirial_dT")) < 1e-9
    # C is the slope of (Z - 1)/rho at zero density.
    slopes = []
    for rho in (0.5, 1.0):
        theirs.update(stock.DmolarT_INPUTS, rho, ours.T())
        slopes.append(theirs.keyed_output(stock.idalphar_ddelta_consttau) / theirs.rhomolar_reducing())
    assert ours.Cvirial() == pytest.approx((slopes[1] - slopes[0]) / 0.5, rel=1e-2)


@pytest.mark.parametrize("fluid", ["Methane", "R32", "R407C"])
def test_a_record_from_coolprop_can_be_added(fluid):
    """Methane's conductivity needs an ancillary, R32's a reference fluid; R407C is pseudo-pure."""
    record = json.loads(stock.get_fluid_param_string(fluid, "JSON"))
    record[0]["INFO"] |= {"NAME": f"Own{fluid}", "CAS": f"own-{fluid}", "ALIASES": []}
    CP.add_fluids_as_JSON("HEOS", json.dumps(record))
    for output in ("T", "Dmass", "Smass", "viscosity", "conductivity"):
        assert CP.PropsSI(output, "P", 1e6, "Q", 1, f"Own{fluid}") == CP.PropsSI(output, "P", 1e6, "Q", 1, fluid)


def test_iteration_gives_the_same_states(config):
    fitted = CP.PropsSI("Dmass", "P", 3e6, "Hmass", 3e5, "CO2")
    config.set_config_bool(config.ENABLE_SUPERANCILLARIES, False)
    assert CP.PropsSI("Dmass", "P", 3e6, "Hmass", 3e5, "CO2") == pytest.approx(fitted, rel=1e-12)


def test_a_saturation_curve_that_cannot_be_fitted_gives_one_warning():
    record = json.loads(stock.get_fluid_param_string("R407C", "JSON"))[0]
    record["INFO"] |= {"NAME": "NoisyBlend", "CAS": "noisy-blend", "ALIASES": []}
    # Two huge terms that cancel leave only their rounding error in the bubble line.
    record["ANCILLARIES"]["pL"]["n"] += [1e11, -1e11]
    record["ANCILLARIES"]["pL"]["t"] += [8, 8]
    with pytest.warns(RuntimeWarning, match="NoisyBlend.* could not be fitted") as caught:
        CP.add_fluids_as_JSON("HEOS", json.dumps(record))
        CP.PropsSI("T", "P", 1e6, "Q", 0, "NoisyBlend")
    assert len(caught) == 1
