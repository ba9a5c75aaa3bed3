"""Where several states fit two inputs, a guess picks one."""

import copy
import pickle

import CoolProp.CoolProp as stock
import numpy as np
import pytest
from pytest import approx

import svdsbtl.CoolProp as CP

BACKENDS = ["HEOS", "IF97", "SVDSBTL&IF97", "BICUBIC&IF97"]
PAIRS = [
    ("Hmass", "Q"),
    ("Smass", "Q"),
    ("Dmass", "Q"),
    ("Hmolar", "T"),
    ("Smass", "T"),
    ("Umass", "T"),
    ("Dmass", "P"),
]


def guess(module=CP, **values):
    guesses = module.PyGuessesStructure()
    for name, value in values.items():
        setattr(guesses, name, value)
    return guesses


def inputs_of(state, names):
    first, second = map(CP.get_parameter_index, names)
    return CP.generate_update_pair(first, state.keyed_output(first), second, state.keyed_output(second))


@pytest.mark.parametrize(
    ("fluid", "inputs", "given"),
    [
        ("Water", (CP.HmassQ_INPUTS, 2.78e6, 1), {"T": 560}),
        ("Water", (CP.HmassQ_INPUTS, 2.78e6, 1), {"T": 450}),
        ("Water", (CP.DmassQ_INPUTS, 999.9, 0), {"T": 274}),
        ("Water", (CP.DmassQ_INPUTS, 999.9, 0), {"T": 280}),
        ("n-Pentane", (CP.QSmass_INPUTS, 1, 1300), {"T": 400}),
        ("Water", (CP.PT_INPUTS, 1e5, 375), {"rhomolar": 53000}),
        ("Water", (CP.PT_INPUTS, 1e5, 370), {"rhomolar": 30}),
    ],
)
def test_the_root_is_the_one_that_coolprop_picks(fluid, inputs, given):
    ours, theirs = CP.AbstractState("HEOS", fluid), stock.AbstractState("HEOS", fluid)
    ours.update_with_guesses(*inputs, guess(**given))
    theirs.update_with_guesses(int(inputs[0]), *inputs[1:], guess(stock, **given))
    assert (ours.T(), ours.rhomass()) == approx((theirs.T(), theirs.rhomass()), rel=1e-7)


def states_that_often_have_a_twin(state, names, random):
    for _ in range(40):
        cold = state.Tmin() * (1 + 0.03 * random.random())
        T = random.choice([cold, random.uniform(state.Tmin(), 0.999 * state.T_critical())]) + 1e-3
        state.update(CP.QT_INPUTS, random.choice([0, 1, random.random()]), T)
        if "Q" not in names and random.random() < 0.7:
            p = state.p() * (state.pmax() / state.p()) ** random.uniform(0.1, 0.99)
            melts = state.has_melting_line() and p > state.melting_line(CP.iP_min, 0, 0)
            if melts and state.melting_line(CP.iT, CP.iP, min(p, state.melting_line(CP.iP_max, 0, 0))) > T:
                continue
            state.update(CP.PT_INPUTS, p, T)
        yield


@pytest.mark.parametrize(
    ("backend", "fluid"), [("HEOS", "Water"), ("IF97", "Water"), ("HEOS", "n-Pentane"), ("HEOS", "R407C")]
)
def test_a_state_is_found_again_from_a_guess_at_it(backend, fluid):
    truth, state = CP.AbstractState(backend, fluid), CP.AbstractState(backend, fluid)
    random, others = np.random.default_rng(5), 0
    for names in PAIRS:
        for _ in states_that_often_have_a_twin(truth, names, random):
            inputs = inputs_of(truth, names)
            state.update(*inputs)
            others += state.p() != approx(truth.p(), rel=1e-3) or state.T() != approx(truth.T(), rel=1e-6)
            state.update_with_guesses(*inputs, guess(T=truth.T(), p=truth.p(), rhomolar=truth.rhomolar()))
            assert inputs_of(state, names) == inputs
            assert (state.T(), state.rhomass()) == approx((truth.T(), truth.rhomass()), rel=1e-5), (names, inputs)
    assert others > 20


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("names", "known", "field"),
    [
        (("Hmass", "Q"), (CP.QT_INPUTS, 1, 553), "p"),
        (("Hmass", "T"), (CP.PT_INPUTS, 5e7, 350), "rhomolar"),
        (("Dmass", "P"), (CP.PT_INPUTS, 1e5, 274), "hmolar"),
    ],
)
def test_every_backend_gives_all_outputs_of_the_chosen_root(backend, names, known, field):
    truth, state = CP.AbstractState(backend.split("&")[-1], "Water"), CP.AbstractState(backend, "Water")
    truth.update(*known)
    inputs = inputs_of(truth, names)
    state.update(*inputs)
    usual = state.smass()
    assert usual != approx(truth.smass(), rel=1e-3)
    state.update_with_guesses(*inputs, guess(**{field: 1.02 * getattr(truth, field)()}))
    for found in (state, copy.copy(state), pickle.loads(pickle.dumps(state))):
        for output in ("T", "p", "smass", "cpmass", "speed_sound", "viscosity", "conductivity", "PIP"):
            assert getattr(found, output)() == approx(getattr(truth, output)(), rel=1e-6), output
    state.update_with_guesses(*inputs, guess())
    assert state.smass() == usual


def test_a_guess_picks_a_phase_on_the_saturation_line_but_not_against_an_imposed_one():
    state = CP.AbstractState("HEOS", "Water")
    p = CP.PropsSI("P", "T", 450, "Q", 0, "Water")
    for rhomolar, expected in ((5e4, 890.341250), (300, 4.81200360)):  # IAPWS R6-95(2018), Table 8
        state.update_with_guesses(CP.PT_INPUTS, p, 450, guess(rhomolar=rhomolar))
        assert state.rhomass() == approx(expected, rel=1e-8)
    pytest.raises(ValueError, state.update_with_guesses, CP.PT_INPUTS, p, 450, guess(T=450))
    pytest.raises(ValueError, state.T)
    state.specify_phase(CP.iphase_gas)
    state.update_with_guesses(CP.PT_INPUTS, p, 450, guess(rhomolar=5e4))
    assert state.rhomass() < 5
