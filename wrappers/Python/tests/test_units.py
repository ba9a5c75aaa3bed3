"""No entry point drops the unit of a quantity."""

import collections
import types

import numpy as np
import pint
import pytest

import svdsbtl.CoolProp as CP
from svdsbtl.State import State

Quantity = pint.UnitRegistry().Quantity


class Kelvin(float):
    units = "K"


class ArrayWithUnit(np.ndarray):
    """As astropy's quantities are made."""

    unit = "bar"


def water():
    state = CP.AbstractState("IF97", "Water")
    state.update(CP.PQ_INPUTS, 1e5, 0.1)
    return state


def batch(values):
    outputs, status = np.array([CP.iT], np.int32), np.empty(2, np.int32)
    water().fast_evaluate(CP.PT_INPUTS, values, np.full(2, 300.0), outputs, np.empty((2, 1)), status)


SCALAR_CALLS = [
    lambda x: CP.PropsSI("D", "T", x, "P", 1e5, "Water"),
    lambda x: CP.PropsSI(["D", "H"], "T", [300, 310], "P", x, "Water"),
    lambda x: CP.PhaseSI("T", 300, "P", x, "Water"),
    lambda x: CP.saturation_ancillary("Water", "P", 0, "T", x),
    lambda x: CP.generate_update_pair(CP.iT, x, CP.iP, 1e5),
    lambda x: CP.set_reference_state("Argon", x, 1, 0, 0),
    lambda x: CP.set_reference_stateD("Argon", 300, 1, x, 0),
    lambda x: CP.set_config_double(CP.SPINODAL_MINIMUM_DELTA, x),
    lambda x: CP.AbstractState("SVDSBTL&IF97", "Water", {"Tmax": x}),
    lambda x: water().update(CP.PT_INPUTS, 1e5, x),
    lambda x: water().update_QT_pure_superanc(x, 300),
    lambda x: water().update_with_guesses(CP.PT_INPUTS, x, 300, CP.GuessesStructure()),
    lambda x: water().update_with_guesses(CP.PT_INPUTS, 1e5, 300, types.SimpleNamespace(T=x)),
    lambda x: water().melting_line(CP.iT, CP.iP, x),
    lambda x: water().first_two_phase_deriv_splined(CP.iDmass, CP.iHmass, CP.iP, x),
    lambda x: water().evaluate("D", "T", 300, "P", x),
    lambda x: State("Water", {"T": x, "P": 100}),
    lambda x: State("Water", None).update_ph(x, 100),
    lambda x: State("Water", None).update_Trho(x, 1),
    lambda x: State("Water", {"T": 300, "P": 100}).get_Tsat(x),
]
ARRAY_CALLS = [
    lambda x: CP.PropsSI("D", "T", 300, "P", x, "Water"),
    lambda x: CP.PropsSImulti(["D"], "T", [300, 300], "P", x, "HEOS", ["Water"], [1]),
    lambda x: water().evaluate(["D"], "T", x, "P", 1e5),
    lambda x: water().set_mole_fractions(x),
]


@pytest.mark.parametrize("value", [Quantity(300, "K"), Quantity(50, "percent"), Kelvin(300)], ids=repr)
def test_a_number_with_units_is_refused(value):
    for call in SCALAR_CALLS:
        pytest.raises(TypeError, call, value).match("units")


def test_an_array_with_units_is_refused_however_it_is_held():
    bar = Quantity(2, "bar")
    objects = np.array([1e5, None])
    objects[1] = bar
    arrays = [Quantity([1.0, 2.0], "bar"), np.ones(2).view(ArrayWithUnit)]
    for value in (*arrays, [1e5, bar], (bar, bar), collections.deque([bar, bar]), objects, [1.0, Kelvin(1)]):
        for call in ARRAY_CALLS:
            pytest.raises(TypeError, call, value).match("units")
    for value in arrays:
        pytest.raises(TypeError, batch, value).match("units")
        pytest.raises(TypeError, ARRAY_CALLS[0], [value, value]).match("units")


def test_plain_numbers_of_any_type_pass():
    class Labelled(np.ndarray):
        """As xarray shows the notes of a file."""

        attrs = property(lambda self: {"units": self.units})

    expected = 1 / 0.100215168e-2  # IAPWS R7-97(2012), Table 5
    state = water()
    for T in (300, 300.0, np.float32(300), np.float64(300), np.int16(300), np.array(300.0), Quantity(300, "K").m):
        state.update(CP.PT_INPUTS, 3e6, T)
        assert state.rhomass() == pytest.approx(expected, rel=1e-8)
    labelled = np.full(1, 300.0).view(Labelled)
    labelled.units = "K"
    assert state.evaluate("D", "T", labelled, "P", 3e6) == pytest.approx([expected], rel=1e-8)
    labelled.units = "degC"
    pytest.raises(TypeError, state.evaluate, "D", "T", labelled, "P", 3e6).match("degC")
