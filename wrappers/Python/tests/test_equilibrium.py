"""Derivatives and the speed of sound in equilibrium, against differences of the source and against CoolProp."""

import itertools

import CoolProp.CoolProp as ORACLE
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import svdsbtl.CoolProp as CP

# What flow solvers ask for, as (of, wrt, constant).
DERIVATIVES = ["PDU", "PUD", "TDU", "TUD", "DPH", "DHP", "TPH", "PDS"]
NAMES = [f"d({of})/d({wrt})|{constant}|equilibrium" for of, wrt, constant in DERIVATIVES]
SOUND = "speed_of_sound_equilibrium"
# Between a batch and the getters, by whether the backend is a table: a batch takes the table's density.
ROUNDING = {False: 1e-9, True: 1e-6}


def wet_states(source, count=60, top=0.98):
    """T, P, D, H, S, U and Q of seeded states in the dome."""
    random = np.random.default_rng(2)
    p = np.exp(random.uniform(np.log(max(2 * source.p_triple(), 1e4)), np.log(top * source.p_critical()), count))
    return dict(
        zip("TPDHSUQ", source.evaluate(list("TPDHSUQ"), "P", p, "Q", random.uniform(0.02, 0.98, count)), strict=True)
    )


def by_differences(source, states, of, wrt, constant):
    """Central differences of the source's flash from (p, Q), and then a ratio of Jacobians."""
    p, Q, step = states["P"], states["Q"], 1e-5

    def change(dp, dQ):
        above, below = (source.evaluate([of, wrt, constant], "P", p * (1 + k * dp), "Q", Q + k * dQ) for k in (1, -1))
        return np.subtract(above, below)

    (x_p, y_p, z_p), (x_Q, y_Q, z_Q) = change(step, 0), change(0, step / 10)
    return (x_p * z_Q - x_Q * z_p) / (y_p * z_Q - y_Q * z_p)


@pytest.mark.parametrize("backend", ["", "SVDSBTL&"])
@pytest.mark.parametrize("name, fluid", [("HEOS", "CO2"), ("HEOS", "R407C"), ("IF97", "Water")])
def test_derivatives_are_the_slopes_of_the_source(backend, name, fluid):
    source = CP.AbstractState(name, fluid)
    states = wet_states(source)
    *found, w = CP.AbstractState(backend + name, fluid).evaluate([*NAMES, SOUND], "P", states["P"], "Q", states["Q"])
    # Rounding in the differences leaves about 1e-9, and truncation beside the critical point 1e-7.
    for keys, values in zip(DERIVATIVES, found, strict=True):
        assert_allclose(values, by_differences(source, states, *keys), rtol=1e-6, err_msg=keys)
    assert_allclose(w**2, by_differences(source, states, *"PDS"), rtol=1e-6)


@pytest.mark.parametrize("fluid", ["Water", "CO2", "R245fa"])
def test_density_derivatives_are_coolprops(fluid):
    ours, theirs = CP.AbstractState("HEOS", fluid), ORACLE.AbstractState("HEOS", fluid)
    states = wet_states(ours, 20)
    found = ours.evaluate([*NAMES[4:6], SOUND], "P", states["P"], "Q", states["Q"])
    for p, Q, by_p, by_h, w in zip(states["P"], states["Q"], *found, strict=True):
        theirs.update(CP.PQ_INPUTS, p, Q)
        expected = [theirs.first_two_phase_deriv(CP.iDmass, *keys) for keys in [(CP.iP, CP.iHmass), (CP.iHmass, CP.iP)]]
        assert_allclose([by_p, by_h], expected, rtol=1e-8)
        # Along an isentrope dh = dp / rho.
        assert_allclose(w**-2, expected[0] + expected[1] / theirs.rhomass(), rtol=1e-8)


@pytest.mark.parametrize("backend", ["HEOS", "SVDSBTL&HEOS"])
@pytest.mark.parametrize("pair", ["HP", "PS", "DU", "DT", "HS", "QT", "DP", "PU", "DH", "DS", "ST", "SU"])
def test_every_pair_gives_them_in_the_dome(backend, pair):
    source = CP.AbstractState("HEOS", "CO2")
    states = wet_states(source, 200, top=0.999)
    expected = source.evaluate([*NAMES, SOUND], "P", states["P"], "Q", states["Q"])
    found = CP.AbstractState(backend, "CO2").evaluate(
        [*NAMES, SOUND], pair[0], states[pair[0]], pair[1], states[pair[1]]
    )
    assert_allclose(found[:-1], expected[:-1], rtol=1e-4 if "&" in backend else 1e-8)
    assert_allclose(found[-1], expected[-1], rtol=1e-5 if "&" in backend else 1e-8)


@pytest.mark.parametrize("backend", ["HEOS", "IF97", "SVDSBTL&IF97", "BICUBIC&IF97"])
def test_one_output_serves_inside_and_outside_the_dome(backend):
    state = CP.AbstractState(backend, "Water")
    h, p = np.array([2e5, 1.5e6, 3e6, 2.2e6, 2.7e6]), np.array([1e6, 1e6, 1e6, 3e7, 1e6])
    wet = np.array([False, True, False, False, True])
    keys = [
        CP.iT,
        CP.iP,
        CP.iDmolar,
        CP.iHmass,
        CP.iSmolar,
        CP.iUmass,
        CP.iGmass,
        CP.iHelmholtzmass,
        CP.iTau,
        CP.iDelta,
    ]
    # In the dome the keys of each set fix each other, so a derivative at a constant one is zero or infinite.
    tied = [{CP.iT, CP.iP, CP.iGmass, CP.iTau}, {CP.iDmolar, CP.iDelta}]
    rows = [
        [of, wrt, constant, 1]
        for of, wrt, constant in itertools.permutations(keys, 3)
        if not any(constant in one and one & {of, wrt} for one in tied)
    ]
    outputs = np.array([*rows, [CP.ispeed_sound_equilibrium, 0, 0, 0]], dtype=np.int32)
    out, status = np.empty((len(h), len(outputs))), np.empty(len(h), dtype=np.int32)
    state.fast_evaluate(CP.HmassP_INPUTS, h, p, outputs, out, status)
    assert not status.any()
    for k, row in enumerate(out):
        state.update(CP.HmassP_INPUTS, h[k], p[k])
        assert (state.Q() >= 0) == wet[k]
        derivative = state.first_two_phase_deriv if wet[k] else state.first_partial_deriv
        expected = [derivative(*triple[:3]) for triple in rows]
        assert_allclose(row[:-1], expected, rtol=ROUNDING["&" in backend])
        assert_array_equal([state.first_equilibrium_deriv(*triple[:3]) for triple in rows], expected)
        assert_allclose(row[-1], state.speed_sound_equilibrium(), rtol=ROUNDING["&" in backend])
        assert state.keyed_output(CP.ispeed_sound_equilibrium) == state.speed_sound_equilibrium()
        assert wet[k] or state.speed_sound_equilibrium() == state.speed_sound()


def test_the_saturated_phases_get_the_mixtures_limit():
    state = CP.AbstractState("SVDSBTL&IF97", "Water")
    own, mixed = state.evaluate(["A", SOUND], "P", 1e5, "Q", np.array([0, 1e-9, 1 - 1e-9, 1]))
    assert_allclose(mixed[[0, 3]], mixed[[1, 2]], rtol=1e-5)
    assert mixed[0] < 2 < 1500 < own[0] and mixed[3] < own[3]
    state.update(CP.PQ_INPUTS, 1e5, 0.5)
    assert_allclose(state.saturated_liquid_keyed_output(CP.ispeed_sound_equilibrium), own[0], rtol=1e-10)


def test_names_and_refusals():
    state = CP.AbstractState("HEOS", "Water")
    state.update(CP.PQ_INPUTS, 1e5, 0.5)
    assert CP.PropsSI(SOUND, "P", 1e5, "Q", 0.5, "Water") == state.speed_sound_equilibrium()
    assert CP.PropsSI(NAMES[0], "P", 1e5, "Q", 0.5, "Water") == state.first_two_phase_deriv(CP.iP, CP.iDmass, CP.iUmass)
    for name, why in [("d(C)/d(T)|P|equilibrium", "cannot stand"), ("d(D)/d(P)|T|equilibrium", "no finite value")]:
        with pytest.raises(ValueError, match=why):
            state.evaluate(name, "P", 1e5, "Q", 0.5, strict=True)
    out, status = np.empty((1, 1)), np.empty(1, dtype=np.int32)
    with pytest.raises(ValueError, match="only a derivative"):
        state.fast_evaluate(CP.PQ_INPUTS, np.ones(1), np.ones(1), np.array([[CP.iT, 0, 0, 1]], np.int32), out, status)
    pytest.raises(ValueError, CP.get_parameter_index, "undefined_parameter")
    pytest.raises(ValueError, state.keyed_output, CP.iundefined_parameter)
