"""Constants, outputs and derivatives against CoolProp 8, or against finite differences where it has none."""

import functools
import itertools
import json
import math

import CoolProp
import CoolProp.CoolProp as ORACLE
import pytest
from pytest import approx

import svdsbtl
import svdsbtl.CoolProp as CP

FLUIDS = ["Water", "CO2", "R245fa", "Nitrogen", "R410A"]
VARIABLES = [CP.iT, CP.iP, CP.iTau, CP.iDelta, CP.iDmass, CP.iHmass, CP.iSmass, CP.iUmass]
VARIABLES += [CP.iDmolar, CP.iHmolar, CP.iSmolar, CP.iUmolar]
CURVED = [CP.iCpmass, CP.iCpmolar, CP.iCvmass, CP.iCvmolar, CP.ispeed_sound]
# Corresponding-states transport is iterative, and a critical density is the root of a very flat function.
LIMITS = dict.fromkeys([CP.iviscosity, CP.iconductivity, CP.iPrandtl], 1e-5)
LIMITS |= dict.fromkeys([CP.irhomass_critical, CP.irhomolar_critical], 1e-7)


def both(fluid, pair, a, b, backend="HEOS"):
    states = CP.AbstractState(backend, fluid), ORACLE.AbstractState(backend, fluid)
    for state in states:
        state.update(int(pair), a, b)
    return states


def single_phase(fluid):
    """A liquid, a gas and a supercritical state."""
    Tc, rhoc = CP.PropsSI("Tcrit", fluid), CP.PropsSI("rhocrit", fluid)
    return [both(fluid, CP.DmassT_INPUTS, d * rhoc, t * Tc) for d, t in [(2.5, 0.9), (0.05, 0.9), (1.2, 1.15)]]


def saturated(fluid, Q, backend="HEOS"):
    return both(fluid, CP.PQ_INPUTS, 0.3 * CP.PropsSI("pcrit", fluid), Q, backend)


def slope(f, x, step=1e-4):
    """Central differences of fourth order."""
    h = step * abs(x)
    return (8 * (f(x + h) - f(x - h)) - (f(x + 2 * h) - f(x - 2 * h))) / (12 * h)


def read(state, pair, a, b, getter):
    state.update(pair, a, b)
    return getter()


def test_every_constant_has_coolprops_value():
    names = [name for name in dir(CoolProp.constants) if isinstance(getattr(CoolProp.constants, name), int)]
    assert len(names) > 180
    for module in (svdsbtl, svdsbtl.constants, CP):
        assert {name: getattr(module, name) for name in names} == {name: getattr(CoolProp, name) for name in names}
    assert type(svdsbtl.iT) is int and type(CP.iT) is CP.parameters


def test_names_and_aliases_are_coolprops():
    names = ORACLE.get_global_param_string("parameter_list")
    own = ["speed_of_sound_equilibrium", "SPEED_OF_SOUND_EQUILIBRIUM"]
    assert CP.get_global_param_string("parameter_list").split(",") == sorted(names.split(",") + own)
    assert [CP.get_parameter_index(n) for n in names.split(",")] == [
        ORACLE.get_parameter_index(n) for n in names.split(",")
    ]
    for key in range(1, CP.iundefined_parameter):
        assert CP.get_parameter_information(key, "short") == ORACLE.get_parameter_information(key, "short")
        assert CP.is_trivial_parameter(key) == ORACLE.is_trivial_parameter(key)
    assert all(CP.get_input_pair_index(pair.name) == pair for pair in list(CP.input_pairs)[1:])
    assert CP.get_phase_index("phase_gas") == ORACLE.get_phase_index("phase_gas")


def test_update_pairs_are_coolprops_and_those_it_forgets():
    found = set()
    for key1, key2 in itertools.product(range(CP.iT, CP.iGmass), repeat=2):
        ours = CP.generate_update_pair(key1, 1.0, key2, 2.0)
        found.add(ours[0])
        if not CP.QSmolar_INPUTS <= ours[0] <= CP.HmassQmass_INPUTS:
            theirs = ORACLE.generate_update_pair(key1, 1.0, key2, 2.0)
            assert ours == theirs if ours[0] else theirs[0] == 0
    assert found == set(CP.input_pairs)


def test_configuration_defaults_are_coolprops():
    ours, theirs = (json.loads(module.get_config_as_json_string()) for module in (CP, ORACLE))
    assert ours.pop("SVDSBTL_BATCH_THREADS") == 1
    assert ours.pop("SVDSBTL_MAX_COMPOSITIONS") == 4
    assert ours.pop("SVDSBTL_SHOW_PROGRESS") is False
    assert ours.pop("STRICT_PROPERTY_LIMITS") is False
    assert ours == theirs


@pytest.mark.parametrize("fluid", FLUIDS)
def test_every_heos_output(fluid):
    for ours, theirs in [*single_phase(fluid), saturated(fluid, 0), saturated(fluid, 1)]:
        for key in range(1, CP.iundefined_parameter):
            try:
                expected = theirs.keyed_output(key)
            except ValueError:
                if key not in (CP.irhomass_reducing, CP.iQmass):
                    pytest.raises(ValueError, ours.keyed_output, key)
                continue
            if key == CP.iQ and not 0 <= expected <= 1:
                expected = -1
            if key not in (CP.iCvirial, CP.idCvirial_dT):
                assert ours.keyed_output(key) == approx(expected, rel=LIMITS.get(key, 1e-8), abs=0), CP.parameters(key)


@pytest.mark.parametrize("fluid", FLUIDS)
def test_the_third_virial_coefficient(fluid):
    """CoolProp's own loses all but four digits to cancellation, so the limit is taken here from its alphar."""
    ours, theirs = single_phase(fluid)[2]
    T, rho = theirs.T(), theirs.rhomolar_reducing()

    def limit(getter):
        near, far = (read(theirs, CP.DmolarT_INPUTS, delta * rho, T, getter) for delta in (1e-6, 2e-6))
        return (2 * near - far) / rho**2

    assert ours.Cvirial() == approx(limit(theirs.d2alphar_dDelta2), rel=1e-7, abs=0)
    assert ours.dCvirial_dT() == approx(-ours.tau() / T * limit(theirs.d3alphar_dDelta2_dTau), rel=1e-7, abs=0)


@pytest.mark.parametrize("fluid", ["Water", "R245fa"])
def test_every_getter_that_coolprop_has(fluid):
    ours, theirs = single_phase(fluid)[2]
    getters = [n for n, m in vars(CP.AbstractState).items() if getattr(m, "__text_signature__", "") == "($self, /)"]
    skipped = {"clear", "unspecify_phase", "Q", "Qmass", "surface_tension", "dipole_moment", "is_extrapolated"}
    skipped |= {"Cvirial", "dCvirial_dT", "isentropic_expansion_coefficient"}  # checked by key, or on their own
    excesses = {name for name in getters if name.endswith("_excess")}  # where CoolProp leaves rounding error
    assert [getattr(ours, name)() for name in excesses] == [0] * 12
    skipped |= excesses
    skipped |= {"speed_sound_equilibrium"}  # ours alone
    assert len(getters) > 90
    for name in set(getters) - skipped:
        assert getattr(ours, name)() == approx(getattr(theirs, name)(), rel=1e-7, abs=0), name
    for name in ("fugacity", "fugacity_coefficient", "chemical_potential"):
        assert getattr(ours, name)(0) == approx(getattr(theirs, name)(0), rel=1e-9)
    assert ours.get_reducing_state().p == theirs.get_reducing_state().p


def test_heos_inside_the_dome():
    ours, theirs = saturated("Water", 0.3)
    keys = [CP.iT, CP.iDmolar, CP.iHmass, CP.iSmolar, CP.iUmass, CP.iGmass, CP.iHelmholtzmolar, CP.isurface_tension]
    for key in [*keys, CP.iCpmass, CP.iCvmolar, CP.iviscosity, CP.iisothermal_compressibility, CP.iPhase]:
        assert ours.keyed_output(key) == approx(theirs.keyed_output(key), rel=1e-7), key
    for key in [*keys[:-1], CP.iCpmass, CP.ispeed_sound, CP.iviscosity, CP.iconductivity, CP.iPrandtl, CP.iZ]:
        for getter in ("saturated_liquid_keyed_output", "saturated_vapor_keyed_output"):
            assert getattr(ours, getter)(key) == approx(getattr(theirs, getter)(key), rel=1e-8), key
    derivative = CP.iP, CP.iDmass, CP.iUmass
    assert ours.first_partial_deriv(*derivative) == approx(theirs.first_partial_deriv(*map(int, derivative)), rel=1e-7)
    with pytest.raises(ValueError, match="speed of sound"):
        ours.speed_sound()


@pytest.mark.parametrize("fluid", FLUIDS)
def test_heos_answers_a_flow_solver_everywhere_inside_the_dome(fluid):
    state = CP.AbstractState("HEOS", fluid)
    for share, Q in itertools.product([0.1, 0.3, 0.6, 0.9], [0.01, 0.1, 0.3, 0.6, 0.99]):
        state.update(CP.PQ_INPUTS, share * state.p_critical(), Q)
        assert state.viscosity() > 0 and state.conductivity() > 0
        assert math.isfinite(state.cpmass() + state.cvmass() + state.first_partial_deriv(CP.iP, CP.iUmass, CP.iDmass))


@pytest.mark.parametrize(
    "inputs", [(CP.PT_INPUTS, 3e6, 300), (CP.PT_INPUTS, 1e6, 600), (CP.PT_INPUTS, 5e6, 1500), (CP.PQ_INPUTS, 1e6, 1)]
)
def test_if97_outputs(inputs):
    ours, theirs = both("Water", *inputs, backend="IF97")
    keys = "T P Dmass Dmolar Hmass Hmolar Smass Smolar Umass Umolar Cpmass Cpmolar Cvmass Cvmolar A V L Prandtl Q M"
    for key in map(CP.get_parameter_index, keys.split()):
        assert ours.keyed_output(key) == approx(theirs.keyed_output(int(key)), rel=1e-9), key


@pytest.mark.parametrize("fluid", FLUIDS)
def test_first_partial_derivatives(fluid):
    kind = {CP.iTau: "T", CP.iDelta: "D"} | {key: key.name[1] for key in VARIABLES if key not in (CP.iTau, CP.iDelta)}
    for ours, theirs in single_phase(fluid):
        for of, wrt, at in itertools.product([*VARIABLES, *CURVED, CP.iGmass, CP.iGmolar], VARIABLES, VARIABLES):
            if kind[wrt] == kind[at]:
                pytest.raises(ValueError, ours.first_partial_deriv, of, wrt, at)
            elif kind.get(of) != kind[at]:
                expected = theirs.first_partial_deriv(int(of), int(wrt), int(at))
                assert ours.first_partial_deriv(of, wrt, at) == approx(expected, rel=1e-8, abs=0), (of, wrt, at)


@pytest.mark.parametrize("fluid", ["Water", "R245fa"])
def test_second_partial_derivatives(fluid):
    keys = [CP.iT, CP.iP, CP.iDmolar, CP.iHmass, CP.iSmolar, CP.iUmass]
    for ours, theirs in single_phase(fluid):
        for first, second in itertools.product(itertools.permutations(keys, 3), itertools.permutations(keys, 2)):
            expected = theirs.second_partial_deriv(*map(int, first + second))
            # Some, such as d2h/dpds at constant s and T, vanish identically.
            scale = abs(ours.first_partial_deriv(*first) / ours.keyed_output(second[0]))
            found = ours.second_partial_deriv(*first, *second)
            assert found == approx(expected, rel=1e-7, abs=1e-9 * scale), first + second


@pytest.mark.parametrize(("p", "T"), [(3e6, 400), (1e6, 600), (50e6, 700), (5e6, 1500)])
def test_if97_derivatives_against_differences(p, T):
    state, probe = CP.AbstractState("IF97", "Water"), CP.AbstractState("IF97", "Water")
    state.update(CP.PT_INPUTS, p, T)

    def check(by_T, by_p, getter):
        assert by_T == approx(slope(lambda x: read(probe, CP.PT_INPUTS, p, x, getter), T), rel=1e-6, abs=0)
        assert by_p == approx(slope(lambda x: read(probe, CP.PT_INPUTS, x, T, getter), p, 1e-3), rel=1e-6, abs=0)

    for of in [CP.iDmass, CP.iHmolar, CP.iSmass, CP.iUmass, CP.iGmass, CP.iHelmholtzmolar, *CURVED]:
        found = state.first_partial_deriv(of, CP.iT, CP.iP), state.first_partial_deriv(of, CP.iP, CP.iT)
        check(*found, lambda of=of: probe.keyed_output(of))
    inner = CP.iDmass, CP.iP, CP.iHmass
    found = state.second_partial_deriv(*inner, CP.iT, CP.iP), state.second_partial_deriv(*inner, CP.iP, CP.iT)
    check(*found, lambda: probe.first_partial_deriv(*inner))


@pytest.mark.parametrize("fluid", ["Water", "CO2", "R245fa"])
def test_saturation_and_two_phase_derivatives_against_coolprop(fluid):
    def check(states, method, *keys):
        expected = getattr(states[1], method)(*[int(key) if isinstance(key, int) else key for key in keys])
        assert getattr(states[0], method)(*keys) == approx(expected, rel=1e-7, abs=0), (method, keys)

    for states in (saturated(fluid, 0), saturated(fluid, 1)):
        for of, wrt in itertools.product([*VARIABLES[:2], *VARIABLES[4:], *CURVED], [CP.iT, CP.iP]):
            check(states, "first_saturation_deriv", of, wrt)
        for of in (CP.iT, CP.iDmolar, CP.iHmolar, CP.iSmass):
            check(states, "second_saturation_deriv", of, CP.iP, CP.iP)
    states = saturated(fluid, 0.1)
    for D, H in [(CP.iDmass, CP.iHmass), (CP.iDmolar, CP.iHmolar)]:
        check(states, "first_two_phase_deriv", D, H, CP.iP)
        check(states, "first_two_phase_deriv", D, CP.iP, H)
        check(states, "second_two_phase_deriv", D, H, CP.iP, CP.iP, H)
        check(states, "first_two_phase_deriv_splined", D, H, CP.iP, 0.3)
        check(states, "first_two_phase_deriv_splined", D, D, D, 0.3)

    # CoolProp's splined derivative in p is not the slope of its splined density, so that slope is taken here.
    ours, theirs = states
    density = functools.partial(theirs.first_two_phase_deriv_splined, *[int(CP.iDmass)] * 3, 0.3)
    expected = slope(lambda p: read(theirs, CP.HmassP_INPUTS, ours.hmass(), p, density), ours.p(), 1e-3)
    assert ours.first_two_phase_deriv_splined(CP.iDmass, CP.iP, CP.iHmass, 0.3) == approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(("backend", "fluid"), [("HEOS", "Water"), ("HEOS", "R407C"), ("IF97", "Water")])
def test_two_phase_derivatives_against_differences(backend, fluid):
    state, probe = CP.AbstractState(backend, fluid), CP.AbstractState(backend, fluid)
    p, Q = 1e6, 0.1
    state.update(CP.PQ_INPUTS, p, Q)
    h, s = state.hmass(), state.smass()

    def along(getter, pair=CP.HmassP_INPUTS):
        inputs = {
            CP.HmassP_INPUTS: lambda x: (h, x),
            CP.PSmass_INPUTS: lambda x: (x, s),
            CP.PQ_INPUTS: lambda x: (x, Q),
        }
        return approx(slope(lambda x: read(probe, pair, *inputs[pair](x), getter), p, 1e-3), rel=1e-6, abs=0)

    for of in (CP.iT, CP.iDmolar, CP.iUmass, CP.iGmass, CP.iQ):
        assert state.first_two_phase_deriv(of, CP.iP, CP.iSmass) == along(
            lambda of=of: probe.keyed_output(of), CP.PSmass_INPUTS
        )
    assert state.first_saturation_deriv(CP.iHmass, CP.iP) == along(probe.hmass, CP.PQ_INPUTS)
    assert state.second_saturation_deriv(CP.iHmass, CP.iT, CP.iP) == along(
        lambda: probe.first_saturation_deriv(CP.iHmass, CP.iT), CP.PQ_INPUTS
    )
    inner = CP.iDmass, CP.iP, CP.iHmass
    assert state.second_two_phase_deriv(*inner, CP.iP, CP.iHmass) == along(lambda: probe.first_two_phase_deriv(*inner))
    assert state.first_two_phase_deriv_splined(*inner, 0.3) == along(
        lambda: probe.first_two_phase_deriv_splined(CP.iDmass, CP.iDmass, CP.iDmass, 0.3)
    )


def test_the_spline_joins_the_liquid_and_the_mixture_smoothly():
    state = CP.AbstractState("HEOS", "R134a")
    for keys in [(CP.iDmass, CP.iP, CP.iHmass), (CP.iDmolar, CP.iHmolar, CP.iP)]:
        for Q, exact in [(0, state.first_partial_deriv), (0.2, state.first_two_phase_deriv)]:
            state.update(CP.PQ_INPUTS, 5e5, Q)
            assert state.first_two_phase_deriv_splined(*keys, 0.2) == approx(exact(*keys), rel=1e-9)
    with pytest.raises(ValueError, match="x_end"):
        state.first_two_phase_deriv_splined(*keys, 0.1)


@pytest.mark.parametrize(
    "query",
    [
        ("d(Hmass)/d(T)|P", "P", 1e6, "T", 600),
        ("d(d(Hmolar)/d(T)|P)/d(P)|T", "T", 600, "P", 1e6),
        ("d(P)/d(T)|sigma", "T", 400, "Q", 0),
        ("d(D)/d(P)|SIGMA", "Q", 1, "P", 1e6),
        ("D", "T|liquid", 380, "P", 1e5),
        ("D", "T", 370, "P|phase_gas", 1e5),
        ("CPMASS", "H", 3e6, "P", 1e6),
        ("Tcrit", "", 0, "", 0),
        ("T", "T", 1e6, "P", 1e5),
    ],
)
def test_propssi(query):
    assert CP.PropsSI(*query, "Water") == approx(ORACLE.PropsSI(*query, "Water"), rel=1e-8)


@pytest.mark.parametrize(("p", "T"), [(1e5, 300), (1e5, 400), (1e5, 700), (3e7, 600), (3e7, 700)])
def test_phase_labels(p, T):
    for fluid in ("Water", "IF97::Water"):
        assert CP.PhaseSI("P", p, "T", T, fluid) == ORACLE.PhaseSI("P", p, "T", T, "Water")


@pytest.mark.parametrize("fluid", ["Argon", "CO2", "Nitrogen"])
def test_melting_line(fluid):
    ours, theirs = single_phase(fluid)[0]
    T = theirs.melting_line(int(CP.iT), int(CP.iP), 5e7)
    for query in [(CP.iT, CP.iP, 5e7), (CP.iP, CP.iT, T), (CP.iP_max, -1, -1), (CP.iT_max, -1, -1)]:
        assert ours.melting_line(*query) == approx(theirs.melting_line(*query), rel=1e-8)
    with pytest.raises(ValueError, match="runs from"):
        ours.melting_line(CP.iT, CP.iP, 1e15)


@pytest.mark.parametrize("reference", [("IIR",), ("ASHRAE",), ("NBP",), (300.0, 10.0, 1000.0, 5.0)])
def test_reference_states(reference):
    fluid = "n-Propane"
    before = single_phase(fluid)[0][0]
    h_before = before.hmass()
    try:
        for module in (CP, ORACLE):
            module.set_reference_state(fluid, *reference)
        ours, theirs = single_phase(fluid)[0]
        for key in (CP.iHmass, CP.iSmolar, CP.iUmolar, CP.iGmass, CP.iHelmholtzmass, CP.ialpha0, CP.iSmass_idealgas):
            assert ours.keyed_output(key) == approx(theirs.keyed_output(key), rel=1e-8), key
        derivative = int(CP.iGmass), int(CP.iT), int(CP.iP)
        assert ours.first_partial_deriv(*derivative) == approx(theirs.first_partial_deriv(*derivative), rel=1e-8)
        ours.update(CP.HmolarSmolar_INPUTS, theirs.hmolar(), theirs.smolar())
        assert ours.T() == approx(theirs.T(), rel=1e-8)
        assert ours.evaluate("U", "H", theirs.hmass(), "P", theirs.p()) == approx(theirs.umass(), rel=1e-8)
        assert before.hmass() == h_before
    finally:
        for module in (CP, ORACLE):
            module.set_reference_state(fluid, "DEF")
    assert single_phase(fluid)[0][0].hmass() == h_before


@pytest.mark.parametrize("fluid", ["Water", "R1234ze(E)", "Dichloroethane", "Air"])
def test_fluid_strings(fluid):
    for key in ("name", "aliases", "CAS", "formula", "REFPROP_name", "pure", "BibTeX-EOS", "ASHRAE34"):
        assert CP.get_fluid_param_string(fluid, key) == ORACLE.get_fluid_param_string(fluid, key)
    assert CP.get_aliases(fluid) == ORACLE.get_aliases(fluid)
    assert sorted(svdsbtl.__fluids__) == sorted(CoolProp.__fluids__)


def test_a_users_fluid(config):
    (record,) = json.loads(ORACLE.get_fluid_param_string("Argon", "JSON"))
    record["INFO"].update(NAME="UsersArgon", ALIASES=[], CAS="0-0-1", REFPROP_NAME="N/A")
    assert CP.add_fluids_as_JSON("HEOS", json.dumps([record]))
    assert CP.PropsSI("D", "P", 1e6, "Q", 0, "UsersArgon") == approx(ORACLE.PropsSI("D", "P", 1e6, "Q", 0, "Argon"))
    with pytest.raises(ValueError, match="UsersArgon"):
        CP.add_fluids_as_JSON("HEOS", json.dumps([record]))
    config.set_config_bool(CP.OVERWRITE_FLUIDS, True)
    assert CP.add_fluids_as_JSON("HEOS", json.dumps([record]))


def test_the_older_state_class():
    from CoolProp.State import State

    ours, theirs = (cls("Water", {"T": 400, "P": 100}).copy() for cls in (svdsbtl.State.State, State))
    for name in [name for name in dir(theirs) if name[0] != "_" and name not in ("pAS", "Props", "copy", "set_Fluid")]:
        if not name.startswith("update"):
            found, expected = (value() if callable(value := getattr(one, name)) else value for one in (ours, theirs))
            assert found == (expected if isinstance(expected, bytes) else approx(expected, rel=1e-8)), name
    for state in (ours, theirs):
        state.update_ph(200, 3000)
    assert ours.Props(CP.iT) == approx(theirs.Props(int(CP.iT)), rel=1e-8)
