"""Every fluid's viscosity and conductivity against CoolProp 8, at equal temperature and density."""

import json
import math
import random
from pathlib import Path

import CoolProp.CoolProp as oracle
import pytest

import svdsbtl.CoolProp as CP

RECORDS = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parents[3] / "dev" / "fluids" / "transport").glob("*.json"))
}
MODELS = [(fluid, name) for fluid, record in RECORDS.items() for name in record]


def value_of(state, name):
    """The property, or None where the correlation has no positive finite value."""
    try:
        value = getattr(state, name)()
    except ValueError:
        return None
    return value if 0 < value < math.inf else None


def sample(fluid, count):
    """Seeded (rho, T): the whole range, both saturated phases and the surroundings of the critical point."""
    rng = random.Random(fluid)
    state = CP.AbstractState("HEOS", fluid)
    Tc, pc = state.T_critical(), state.p_critical()

    def at_pressure(p, T_low, T_high):
        if state.has_melting_line() and p > state.melting_line(CP.iP_min, -1, -1):
            T_low = max(T_low, state.melting_line(CP.iT, CP.iP, p))
        state.update(CP.PT_INPUTS, p, rng.uniform(T_low, T_high))
        return state.rhomass(), state.T()

    p_max = state.pmax()
    if state.has_melting_line():
        p_max = min(p_max, state.melting_line(CP.iP_max, -1, -1))
    for _ in range(count):
        yield at_pressure(p_max ** rng.random(), Tc, state.Tmax())
        yield at_pressure(pc * (p_max / pc) ** rng.random(), state.Tmin(), state.Tmax())
        yield at_pressure(pc * (1 + 0.3 * rng.random() ** 2), 0.99 * Tc, min(1.05 * Tc, state.Tmax()))
        for Q, factor in ((0, 1.0001), (1, 0.9999), (1, 1e-3 ** rng.random())):
            state.update(CP.QT_INPUTS, Q, rng.uniform(state.Tmin(), 0.99 * Tc))
            yield factor * state.rhomass(), state.T()


def test_the_fluids_with_a_model_are_the_oracles():
    for name, count in (("viscosity", 66), ("conductivity", 63)):
        expected = {
            fluid
            for fluid in oracle.FluidsList()
            if name in json.loads(oracle.get_fluid_param_string(fluid, "JSON"))[0].get("TRANSPORT", {})
        }
        assert {fluid for fluid, model in MODELS if model == name} == expected
        assert len(expected) == count


def differences(fluid, name, count=40):
    """(rho/rho_c, T, relative difference) wherever the oracle has a value; infinite if only one side has."""
    # A conductivity needs the viscosity for its critical enhancement.
    iterative = "ECS" in (RECORDS[fluid][name].get("type"), RECORDS[fluid]["viscosity"].get("type"))
    ours, theirs = CP.AbstractState("HEOS", fluid), oracle.AbstractState("HEOS", fluid)
    theirs.specify_phase(oracle.iphase_gas)
    for rho, T in sample(fluid, count):
        ours.update(CP.DmassT_INPUTS, rho, T)
        theirs.update(oracle.DmassT_INPUTS, rho, T)
        value, expected = value_of(ours, name), value_of(theirs, name)
        # The oracle's iteration misses some conformal states that exist.
        if expected is None and (value is None or iterative):
            continue
        yield rho / ours.rhomass_critical(), T, abs(value / expected - 1) if value and expected else math.inf


@pytest.mark.parametrize(("fluid", "name"), MODELS)
def test_against_the_oracle(fluid, name):
    rows = list(differences(fluid, name))
    assert len(rows) > 120  # of 240
    kind = RECORDS[fluid][name].get("type")
    if kind == "ECS":
        # In a thin gas there may be several conformal states, between which the oracle jumps from one point to the
        # next, and its iteration may stop tens of kelvin short of any. Few states are affected, and only a little.
        beyond = [row for row in rows if row[2] > 1e-5]
        assert [row for row in beyond if row[0] > 1e-3 or row[2] > 1e-3] == []
        assert len(beyond) <= 0.02 * len(rows)
    else:
        # In Chung's method the oracle loses digits to 1 - exp(-x) as the density vanishes.
        rounding = 1e-15 if kind == "Chung" else 0
        assert [row for row in rows if row[2] > 1e-8 + rounding / row[0]] == []


def test_a_users_fluid_takes_its_reference_fluid_by_name():
    record = json.loads(oracle.get_fluid_param_string("R12", "JSON"))
    record[0]["INFO"].update(NAME="R12-copy", CAS="0-00-12", ALIASES=[], REFPROP_NAME="R12-copy")
    CP.add_fluids_as_JSON("HEOS", json.dumps(record))
    for output in ("V", "L"):
        expected = oracle.PropsSI(output, "T", 280, "P", 2e6, "R12")
        assert CP.PropsSI(output, "T", 280, "P", 2e6, "R12-copy") == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("fluid", "inputs"),
    [
        ("Methane", ("T", 1500, "P", 1e5)),
        ("Nitrogen", ("T", 4000, "P", 1e5)),
        ("Hydrogen", ("T", 1600, "P", 1e5)),
        ("Water", ("T", 268, "P", 1e8)),
        ("Water", ("T", 250, "Q", 0)),
        ("R134a", ("T", 350, "P", 1e8)),
    ],
)
def test_extrapolated_states_agree_with_the_oracle(fluid, inputs):
    rho, T = (CP.PropsSI(output, *inputs, fluid) for output in ("D", "T"))
    for output in ("V", "L"):
        expected = oracle.PropsSI(output, "D", rho, "T|gas", T, fluid)
        assert CP.PropsSI(output, *inputs, fluid) == pytest.approx(expected, rel=1e-8)
    if "Q" in inputs:
        assert CP.PropsSI("I", *inputs, fluid) == pytest.approx(oracle.PropsSI("I", *inputs, fluid), rel=1e-8)
