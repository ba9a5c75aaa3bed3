"""AbstractState as a Python object: errors, copies, pickles, subclasses, signals, and the package around it."""

import ast
import copy
import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import svdsbtl
import svdsbtl.CoolProp as CP

BACKENDS = ["IF97", "HEOS", "SVDSBTL&IF97"]


def run_python(code, **environment):
    done = subprocess.run([sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True)
    return (done.stdout + done.stderr).strip()


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("Q", [None, 0.4])
def test_every_pair_finds_the_state_and_reads_back_exactly(backend, Q):
    known, state = CP.AbstractState(backend, "Water"), CP.AbstractState(backend, "Water")
    known.update(*((CP.PT_INPUTS, 2e6, 700) if Q is None else (CP.PQ_INPUTS, 2e6, Q)))
    for pair in list(CP.input_pairs)[1:]:
        keys = [CP.get_parameter_index(name) for name in re.findall("[A-Z][a-z]*", pair.name.removesuffix("_INPUTS"))]
        if pair == CP.PT_INPUTS if Q else "Q" in pair.name:
            continue
        values = [known.keyed_output(key) for key in keys]
        state.update(pair, *values)
        assert [state.keyed_output(key) for key in keys] == values, pair
        assert (state.T(), state.rhomass(), state.Q()) == approx((known.T(), known.rhomass(), known.Q())), pair
        assert state.phase() is known.phase()


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    "inputs",
    [
        (CP.PT_INPUTS, 1e5, 5),
        (CP.PT_INPUTS, float("nan"), 300),
        (CP.HmolarP_INPUTS, float("inf"), 1e5),
        (CP.PQ_INPUTS, 1e5, 1.5),
        (CP.QT_INPUTS, 0, 700),
        (0, 1, 1),
        (2**40, 1, 1),
        (CP.PT_INPUTS, "1e5", 300),
        (CP.PT_INPUTS, 1e5),
    ],
)
def test_nothing_is_read_after_a_failed_update(backend, inputs):
    state = CP.AbstractState(backend, "Water")
    state.update(CP.PT_INPUTS, 1e5, 300)
    pytest.raises((ValueError, TypeError), state.update, *inputs)
    for key in [*range(CP.iT, CP.ifraction_min), CP.iPhase]:
        pytest.raises(ValueError, state.keyed_output, key)
    pytest.raises(ValueError, state.first_partial_deriv, CP.iP, CP.iT, CP.iDmass)
    pytest.raises(ValueError, state.saturated_liquid_keyed_output, CP.iT)
    assert state.T_critical() == approx(647.096)


@pytest.mark.parametrize("backend", BACKENDS)
def test_imposed_phase(backend):
    state = CP.AbstractState(backend, "Water")
    state.specify_phase(CP.iphase_liquid)
    state.update(CP.PQ_INPUTS, 1e5, 1)
    assert state.phase() == CP.iphase_twophase
    state.update(CP.PT_INPUTS, 1e5, 380)
    assert state.phase() == CP.iphase_liquid and state.rhomass() == approx(953.3, abs=0.1)
    state.unspecify_phase()
    state.update(CP.PT_INPUTS, 1e5, 380)
    assert state.phase() == CP.iphase_gas
    pytest.raises(ValueError, state.specify_phase, 9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("SVDSBTL", "Water"), "SVDSBTL&HEOS, SVDSBTL&IF97 or SVDSBTL&REFPROP"),
        (("heos", "Water"), "not a backend"),
        (("SVDSBTL&BICUBIC&HEOS", "Water"), "not a backend"),
        (("HEOS", "Watr"), "Water"),
        (("IF97", "CO2"), "Water only"),
        (("REFPROP", "Methane&Ethane"), "mixtures .* outside"),
        (("INCOMP", "MEG-20%"), "Incompressible .* outside"),
        (("PR", "Methane"), "Cubic .* outside"),
        (("PCSAFT", "Methane"), "PC-SAFT .* outside"),
        (("HEOS", "Water[0.5]"), "must be 1"),
        (("HEOS", 'Water?{"a": "b&c[1]"}'), "takes no options"),
        (("HEOS?{}", "Water?{}"), "twice"),
        (("HEOS?{}", "Water", {}), "twice"),
        (("HEOS", "Water", '{\n"a" 1}'), "line 2, column 5"),
        (("HEOS", "Water", "[]"), "must be an object"),
        (("HEOS?@", "Water"), "path"),
        (("HEOS", "Water?@no-such-file.json"), "Cannot read .*no-such-file"),
    ],
)
def test_the_factory_says_what_is_wrong(arguments, message):
    with pytest.raises(ValueError, match=message):
        CP.AbstractState(*arguments)


@pytest.mark.parametrize(("method", "name"), [("BICUBIC", "Bicubic"), ("TTSE", "TTSE"), ("SBTL", "SBTL")])
def test_the_grid_backends_are_made_and_pickled(method, name):
    state = pickle.loads(pickle.dumps(CP.AbstractState(f"{method}&IF97", "Water")))
    assert state.backend_name() == f"{name}Backend" and not state.available_in_high_level()
    with pytest.raises(ValueError, match=f"{method} takes no options"):
        CP.AbstractState(f"{method}&IF97", "Water", {"pmin": 1e5})


def test_spellings_of_one_state(tmp_path):
    path = tmp_path / "r\u00e9glages.json"
    path.write_text("{\r\n}", encoding="utf-16")
    spellings = [("IF97", "h2o"), ("?", "IF97::Water"), ("", "IF97?{}::Water[1.0]"), ("IF97? ", "Water?")]
    for arguments in [*spellings, ("IF97", f"Water?@{path}"), ("IF97", "Water", {})]:
        state = CP.AbstractState(*arguments)
        assert (state.backend_name(), state.fluid_names(), state.build_options_json()) == ("IF97Backend", ["Water"], "")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (("D", "T", 300, "P", 1e5, "SVDSBTL&IF97::Water"), r"set_config_bool\(ALLOW_SVDSBTL_IN_PROPSSI"),
        (("D", "T", 300, "P", 1e5, "BICUBIC&HEOS::Water"), "AbstractState"),
        (("dmass", "T", 300, "P", 1e5, "Water"), 'Did you mean "Dmass"'),
        (("T", "Hmass", 1e5, "Dmolar", 1, "Water"), "do not form an input pair"),
        (("D", "T|gas", 300, "P|gas", 1e5, "Water"), "one input only"),
        (("d(H)/d(T)", "T", 300, "P", 1e5, "Water"), "not a derivative"),
        (("d(V)/d(T)|P", "T", 300, "P", 1e5, "Water"), "viscosity cannot stand"),
        (("I", "T", 300, "P", 1e5, "Water"), "needs a two-phase state"),
        (("V", "T", 300, "P", 1e5, "Krypton"), "no viscosity model"),
        (("C", "Q", 0.5, "P", 1e5, "IF97::Water"), "saturated_liquid_keyed_output"),
        (("Bvirial", "T", 300, "P", 1e5, "IF97::Water"), "does not offer"),
        (("T", "Hmolar", 1e9, "P", 1e5, "Water"), "Hmolar = 1000000000"),
        (("T", "Water"), "not a constant"),
    ],
)
def test_propssi_says_what_is_wrong(query, message):
    with pytest.raises(ValueError, match=message):
        CP.PropsSI(*query)


def test_other_failures():
    assert CP.PhaseSI("T", 1, "P", 1e5, "Water").startswith("unknown: Water")
    with pytest.raises(ValueError, match=r"Humid-air .* outside"):
        svdsbtl.HumidAirProp.HAPropsSI("H", "T", 300, "P", 1e5, "R", 0.5)
    with pytest.raises(ValueError, match="cannot take the NBP"):
        CP.set_reference_state("CO2", "NBP")
    pytest.raises(ValueError, CP.get_aliases, "no such fluid")
    pytest.raises(ValueError, CP.get_config_bool, CP.TABULAR_NX)


class Tagged(CP.AbstractState):
    """As TESPy subclasses it: without calling the base class's __init__."""

    def __init__(self, back_end, fluid_name):
        self.tags = [back_end, fluid_name]


@pytest.mark.parametrize("cls", [CP.AbstractState, Tagged])
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda state: pickle.loads(pickle.dumps(state))])
def test_a_duplicate_keeps_the_state_the_imposed_phase_and_the_reference(cls, duplicate):
    CP.set_reference_state("IF97::Water", "NBP")
    try:
        state = cls("IF97", "Water")
    finally:
        CP.set_reference_state("IF97::Water", "DEF")
    pytest.raises(ValueError, duplicate(state).T)
    state.specify_phase(CP.iphase_liquid)
    state.update(CP.PT_INPUTS, 1e5, 380)
    state.specify_phase(CP.iphase_gas)

    twin = duplicate(state)
    assert type(twin) is cls and getattr(twin, "tags", None) == getattr(state, "tags", None)
    assert twin.hmass() == state.hmass() == approx(29e3, abs=1e3)
    twin.update(CP.PT_INPUTS, 1e5, 370)
    assert twin.phase() == CP.iphase_gas and state.T() == 380


def test_a_pickle_from_a_later_version_is_refused():
    pickled = pickle.dumps(CP.AbstractState("IF97", "Water"))
    with pytest.raises(ValueError, match="Upgrade"):
        pickle.loads(pickled.replace(b'"version":1', b'"version":2'))


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_a_batch_releases_the_gil_and_stops_for_ctrl_c():
    state, size = CP.AbstractState("HEOS", "Water"), 2_000_000
    status = np.full(size, -1, np.int32)

    def interrupt_once_started():
        while status[0] == -1:
            pass
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt_once_started, daemon=True).start()
        inputs = np.full(size, 3e6), np.full(size, 1e6), np.int32([CP.iT])
        with pytest.raises(KeyboardInterrupt):
            state.fast_evaluate(CP.HmassP_INPUTS, *inputs, np.empty((size, 1)), status)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (status[0], status[-1]) == (0, -1)


def test_the_environment_replaces_defaults():
    code = "import svdsbtl.CoolProp as CP; print(CP.get_config_as_json_string())"
    settings = {"ALLOW_SVDSBTL_IN_PROPSSI": True, "TABULAR_NX": 50, "MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB": 2.5}
    found = json.loads(run_python(code, **{f"COOLPROP_{key}": str(value) for key, value in settings.items()}))
    assert found.items() >= settings.items()
    assert 'COOLPROP_OVERWRITE_FLUIDS is "1", but must be true or false' in run_python(
        code, COOLPROP_OVERWRITE_FLUIDS="1"
    )


def test_importing_loads_neither_numpy_nor_coolprop():
    assert run_python("import sys, svdsbtl; print({'numpy', 'CoolProp'} & set(sys.modules))") == "set()"


def test_the_versions_agree():
    project = Path(__file__).resolve().parents[3] / "pyproject.toml"
    assert f'\nversion = "{svdsbtl.__version__}"\n' in project.read_text(encoding="utf-8")


def test_the_stubs_name_all_that_the_compiled_module_has():
    def declared(scope):
        nodes = {getattr(node, "name", None): node for node in scope.body}
        values = {node.targets[0].id: node.value for node in scope.body if isinstance(node, ast.Assign)}
        typed = {node.target.id: node for node in scope.body if isinstance(node, ast.AnnAssign)}
        return {name: node for name, node in (nodes | values | typed).items() if name and name[0] != "_"}

    def public(thing):
        return {name for name in vars(thing) if name[0] != "_"}

    folder = Path(svdsbtl.__file__).parent
    core, constants = (declared(ast.parse((folder / f"{name}.pyi").read_text())) for name in ("_core", "constants"))
    assert set(core) == public(svdsbtl._core) and set(constants) == public(svdsbtl.constants)
    assert set(declared(core["AbstractState"])) == public(CP.AbstractState)
    for enum in {type(member) for member in svdsbtl._core.enumerators.values()}:
        assert {name: node.value for name, node in declared(core[enum.__name__]).items()} == enum.__members__
