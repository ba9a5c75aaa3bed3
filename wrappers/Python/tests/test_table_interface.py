"""SVDSBTL through the Python interface: the examples of CoolProp's own page on it, options, pickles and signals."""

import pickle
import signal
import subprocess
import sys

import CoolProp.CoolProp as ORACLE
import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import svdsbtl.CoolProp as CP
from svdsbtl import AbstractState

# A narrow range keeps these tables quick to build.
OPTIONS = '{"pmin":5000000}'


def enthalpy(p, T):
    return ORACLE.PropsSI("H", "P", p, "T", T, "IF97::Water")


def test_the_update_loop():
    state = AbstractState("SVDSBTL&IF97", "Water")
    for h, p in zip(np.linspace(2.0e5, 3.0e6, 5), np.full(5, 1.0e6), strict=True):
        state.update(CP.HmassP_INPUTS, h, p)
        given = ("Q", state.Q()) if state.Q() >= 0 else ("T", state.T())
        assert ORACLE.PropsSI(["H", "D"], "P", p, *given, "IF97::Water") == approx([h, state.rhomass()], rel=1e-5)
    assert CP.HmassP_INPUTS in state.registered_input_pairs()
    assert state.table_report()["groups"]["state"]["tiles"] > 0
    with pytest.raises(ValueError, match="IF97Backend"):
        AbstractState("IF97", "Water").table_report()


def test_the_supercritical_batch():
    count, random = 10_000, np.random.default_rng(0)
    h, p = random.uniform(2.5e6, 4.0e6, count), random.uniform(22.5e6, 50.0e6, count)
    outputs = np.array([CP.iT, CP.iDmass, CP.iSmass, CP.iUmass], dtype=np.int32)
    out, status = np.empty((count, 4)), np.empty(count, dtype=np.int32)
    AbstractState("SVDSBTL&IF97", "Water").fast_evaluate(CP.HmassP_INPUTS, h, p, outputs, out, status)
    assert not status.any()
    exact = AbstractState("IF97", "Water").evaluate(["T", "D", "S", "U"], "H", h, "P", p)
    assert_allclose(out.T, exact, rtol=1e-6)


@pytest.mark.parametrize(("p", "Q"), [(1e6, 0), (1e6, 0.1), (2e7, 0.1), (2e7, 1)])
def test_derivatives_in_the_dome_are_the_sources(p, Q):
    def derivatives(backend):
        state = AbstractState(backend, "Water")
        state.update(CP.PQ_INPUTS, p, Q)
        by_p, by_h = (CP.iDmass, CP.iP, CP.iHmass), (CP.iDmass, CP.iHmass, CP.iP)
        found = [state.first_two_phase_deriv(*by_p), state.second_two_phase_deriv(*by_h, CP.iP, CP.iHmass)]
        found += [state.first_two_phase_deriv_splined(*keys, 1.0) for keys in (by_p, by_h)]
        found += [state.first_saturation_deriv(CP.iUmolar, CP.iT), state.saturated_vapor_keyed_output(CP.iPIP)]
        return found if 0 < Q < 1 else [*found, state.first_saturation_deriv(CP.iCpmass, CP.iP)]

    assert_allclose(derivatives("SVDSBTL&IF97"), derivatives("IF97"), rtol=1e-4)


def test_propssi_once_allowed_loads_nothing_again(config, tmp_path):
    config.set_config_bool(CP.ALLOW_SVDSBTL_IN_PROPSSI, True)
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, tmp_path)
    config.set_config_int(CP.SVDSBTL_SAMPLING_THREADS, 2)
    fluid = 'SVDSBTL&IF97?{"pmin":4000000}::Water'
    assert CP.PropsSI("D", "T", 500.0, "P", 5e6, fluid) == approx(
        ORACLE.PropsSI("D", "T", 500.0, "P", 5e6, "IF97::Water")
    )
    files = list(tmp_path.glob("*.svd.bin.z"))
    assert files
    for file in files:
        file.unlink()
    assert CP.PropsSI("H", "T", [500.0, 600.0], "P", 5e6, fluid) == approx([enthalpy(5e6, 500), enthalpy(5e6, 600)])
    assert not list(tmp_path.glob("*.svd.bin.z"))


def test_every_place_for_options_gives_one_state(tmp_path):
    path = tmp_path / "options.json"
    path.write_text(OPTIONS, encoding="utf-8-sig")
    states = [
        AbstractState(f"SVDSBTL&IF97?{OPTIONS}", "Water"),
        AbstractState("SVDSBTL&IF97", 'Water?{ "pmin": 5e6 }'),
        AbstractState("SVDSBTL&IF97", f"Water?@{path}"),
        AbstractState("SVDSBTL&IF97", "Water", {"pmin": 5e6}),
    ]
    states.append(pickle.loads(pickle.dumps(states[0])))
    assert {state.build_options_json() for state in states} == {OPTIONS}
    assert {state.backend_name() for state in states} == {"SVDSBTLBackend"}


def test_a_reference_state_shifts_the_tables_too():
    CP.set_reference_state("IF97::Water", "NBP")
    try:
        state = AbstractState("SVDSBTL&IF97", "Water")
    finally:
        CP.set_reference_state("IF97::Water", "DEF")
    h = enthalpy(1e6, 600) - ORACLE.PropsSI("H", "P", 101325, "Q", 0, "IF97::Water")
    state.update(CP.HmassP_INPUTS, h, 1e6)
    assert state.T() == approx(600)
    assert state.evaluate("Hmolar", "T", 600, "P", 1e6) == approx(h * state.molar_mass())


def test_a_cache_that_cannot_be_written_is_a_warning(config, tmp_path):
    (tmp_path / "file").touch()
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, tmp_path / "file" / "tables")
    with pytest.warns(RuntimeWarning, match="tables"):
        state = AbstractState("SVDSBTL&IF97", "Water", {"pmin": 6e6})
        state.update(CP.PT_INPUTS, 1e7, 700)
    assert state.hmass() == approx(enthalpy(1e7, 700))


INTERRUPTED_BUILD = """
import signal, sys, svdsbtl.CoolProp as CP
CP.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, sys.argv[1])
state = CP.AbstractState("SVDSBTL&HEOS", "Water")
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.02)
try:
    state.update(CP.HmassP_INPUTS, 3e6, 1e6)
except KeyboardInterrupt:
    print("stopped", state.registered_input_pairs())
"""


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs POSIX signals")
def test_ctrl_c_stops_a_build(tmp_path):
    assert subprocess.check_output([sys.executable, "-c", INTERRUPTED_BUILD, tmp_path], text=True) == "stopped []\n"


def test_source_lookups_counts_each_way_of_asking():
    steam = CP.AbstractState("SVDSBTL&IF97", "Water", {"tolerance": 1e-3, "pmax": 1e6, "Tmax": 600})
    steam.update(CP.PT_INPUTS, 1e5, 400)
    assert steam.source_lookups() == 0
    steam.update(CP.PT_INPUTS, 1e5, 700)
    steam.viscosity()
    assert steam.source_lookups() == 1
    steam.evaluate("D", "P", 1e5, "T", [400, 700, 800])
    assert steam.source_lookups() == 3
    steam.evaluate(["D", "d(d(P)/d(T)|D)/d(T)|D"], "P", 1e5, "T", [400, 700, 800])
    assert steam.source_lookups() == 6
