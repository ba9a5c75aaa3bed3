"""The less common calls of programs that were written for CoolProp."""

import json
import re
import threading
from pathlib import Path

import CoolProp.CoolProp as stock
import numpy as np
import pytest
from programs import python
from pytest import approx

import svdsbtl
import svdsbtl.CoolProp as CP
from svdsbtl.State import State

BACKENDS = ["HEOS", "IF97", "SVDSBTL&HEOS", "BICUBIC&HEOS", "TTSE&HEOS", "SBTL&HEOS"]


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_new_state_has_no_phase_and_names_that_make_another(backend):
    state = CP.AbstractState(backend, "H2O")
    assert state.phase() == state.keyed_output(CP.iPhase) == CP.iphase_unknown
    assert CP.AbstractState(state.backend_name(), state.name()).description() == state.description()
    assert state.get_fluid_constant(0, CP.iT_triple) == 273.16
    pytest.raises(ValueError, state.get_fluid_constant, 1, CP.iT_triple)
    assert state.build_options_json() == ("{}" if backend.startswith("SVDSBTL") else "")


def test_propssi_takes_text_empty_lists_and_any_shape():
    rho = stock.PropsSI("D", "T", 300, "P", 1e5, "Water")
    assert CP.PropsSI("D", "T", "300", "P", "1e5", "Water") == approx(rho, rel=1e-10)
    assert CP.PropsSI("D", "T", ["300", 300], "P", "1e5", "Water") == approx([rho, rho], rel=1e-10)
    pytest.raises(ValueError, CP.PropsSI, "D", "T", "warm", "P", 1e5, "Water").match("warm")
    for p in ([], 1e5):
        assert CP.PropsSI(["D", "H"], "T", [], "P", p, "Water").shape == (0,)
    T = np.array([[300, 310, 320], [330, 340, 1]]).T
    found = CP.PropsSI("D", "T", T, "P", [1e5, 2e5], "Water")
    assert found.shape == (3, 2) and found[2, 1] == np.inf
    assert found[1, 1] == approx(stock.PropsSI("D", "T", 340, "P", 2e5, "Water"), rel=1e-10)
    assert CP.PropsSI(["D", "T"], "T", T, "P", 1e5, "Water")[..., 1].tolist() == T.tolist()


@pytest.mark.parametrize("backend", ["HEOS", "SBTL&HEOS"])
def test_strict_gives_no_nan(backend):
    state = CP.AbstractState(backend, "CO2")
    for output in ("Prandtl", "C", "A", "d(D)/d(P)|H", "PIP"):
        for rho in (394.811829759, 450):  # Q = 1 - 4e-9, and well inside the dome
            assert np.isnan(state.evaluate(output, "T", 303.914325231, "D", rho))
            with pytest.raises(ValueError, match="Point 1"):
                state.evaluate(["T", output], "T", 303.914325231, "D", [100, rho], strict=True)


def test_a_state_without_a_fluid_can_be_given_one():
    state = State("none", None)
    assert (state.Fluid, state.pAS, state.copy().pAS) == (b"none", None, None)
    pytest.raises(ValueError, state.get_T).match("set_Fluid")
    state.set_Fluid("Water", "IF97")
    state.update({"T": 300, "P": 3000})
    assert state.h == approx(115.331273, rel=1e-8)  # IAPWS R7-97(2012), Table 5


@pytest.mark.parametrize("fluid", ["Water", "n-Decane", "R407C"])
def test_the_phase_envelope_runs_up_the_dew_line_and_down_the_bubble_line(fluid):
    state, theirs = CP.AbstractState("HEOS", fluid), stock.AbstractState("HEOS", fluid)
    assert state.get_phase_envelope_data().T == []
    state.build_phase_envelope("")
    data = state.get_phase_envelope_data()
    assert {name for name in dir(stock.PhaseEnvelopeData) if name[0] != "_"} <= set(dir(data))
    half = len(data.T) // 2
    assert [1] * half + [0] * half == data.Q and data.x == [[1] * 2 * half]
    assert data.p[:half] == sorted(data.p[half:]) and max(data.T) == approx(state.T_critical(), rel=1e-3)
    for k in (*range(10, half - 10, 9), *range(half + 10, 2 * half - 10, 9)):
        theirs.update(stock.PQ_INPUTS, data.p[k], data.Q[k])
        found = data.T[k], data.rhomolar_vap[k], data.hmolar_vap[k], data.smolar_vap[k]
        assert found == approx((theirs.T(), theirs.rhomolar(), theirs.hmolar(), theirs.smolar()), rel=1e-6)


def test_a_fluids_json_makes_the_same_fluid_again():
    # In a process of its own, since a fluid cannot be taken away again.
    program = """
import json, svdsbtl.CoolProp as CP
for fluid in ("Water", "R410A", "R143a", "CO2"):
    (record,) = json.loads(CP.get_fluid_param_string(fluid, "JSON"))
    record["INFO"].update(NAME="My" + fluid, CAS="", ALIASES=[])
    CP.add_fluids_as_JSON("HEOS", json.dumps([record]))
    print(json.dumps([CP.PropsSI(list("DHVL"), "T", 320, "P", 1e6, name).tolist() for name in (fluid, "My" + fluid)]))
"""
    rows = [json.loads(line) for line in python("-c", program).stdout.splitlines()]
    assert len(rows) == 4 and all(old == new and np.isfinite(old).all() for old, new in rows)


def test_a_reference_state_can_be_set_for_one_object():
    state, other = CP.AbstractState("HEOS", "R134a"), CP.AbstractState("HEOS", "R134a")
    other.update(CP.QT_INPUTS, 0, 233.15)
    state.update(CP.HmolarP_INPUTS, other.hmolar(), other.p())
    state.set_reference_stateS("ASHRAE")
    assert (state.hmolar(), state.hmass(), state.smass(), state.hmolar_excess()) == approx((0, 0, 0, 0), abs=1e-5)
    assert CP.PropsSI("H", "T", 233.15, "Q", 0, "R134a") == other.hmass() > 1e5
    assert state.fugacity_coefficients() == [state.fugacity_coefficient(0)]


def test_the_error_string_can_be_read_on_another_thread():
    failing = threading.Thread(target=CP.Props1SImulti, args=(["Hmass"], "HEOS", ["Water"], [1]))
    CP.get_errstr()
    failing.start()
    failing.join()
    assert "Hmass is not a constant" in CP.get_errstr() and CP.get_errstr() == ""


def test_the_package_has_its_headers_and_its_bibliography(tmp_path, monkeypatch):
    assert (Path(svdsbtl.get_include_directory()) / "CoolProp/AbstractState.h").is_file()
    monkeypatch.chdir(tmp_path)
    svdsbtl.copy_BibTeX_library()
    svdsbtl.copy_BibTeX_library(file=tmp_path / "mine.bib")
    library = (tmp_path / "CoolPropBibTeXLibrary.bib").read_text(encoding="utf-8")
    assert library == (tmp_path / "mine.bib").read_text(encoding="utf-8")
    cited = {key for fluid in CP.FluidsList() for key in CP.get_BibTeXKey(fluid, "EOS").split(",")}
    assert cited <= set(re.findall(r"^@\w+\{(.+),$", library, re.MULTILINE))
