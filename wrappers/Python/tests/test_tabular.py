"""BICUBIC, TTSE and SBTL as programs use them. src/Tests/Grids sweeps them against their sources."""

import pickle
import re
import zlib
from pathlib import Path

import CoolProp.CoolProp as stock
import numpy as np
import pytest

import svdsbtl.CoolProp as CP

METHODS = ["BICUBIC", "TTSE", "SBTL"]
each_method = pytest.mark.parametrize("method", METHODS)


def both(method, fluid, source="HEOS"):
    return CP.AbstractState(f"{method}&{source}", fluid), CP.AbstractState(source, fluid)


@pytest.fixture
def folder(config, tmp_path):
    """An empty cache, and a grid that is quick to build."""
    config.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, str(tmp_path))
    config.set_config_int(CP.TABULAR_NX, 40)
    config.set_config_int(CP.TABULAR_NY, 50)
    return tmp_path / "svdsbtl"


def density(method="SBTL", fluid="R245fa"):
    state = CP.AbstractState(method + "&HEOS", fluid)
    state.update(CP.HmassP_INPUTS, 5e5, 1e4)
    return state.rhomass()


@pytest.fixture(scope="module")
def r245fa():
    """Single-phase states over the whole range, from CoolProp."""
    random, state, rows = np.random.default_rng(1), stock.AbstractState("HEOS", "R245fa"), []
    for _ in range(4000):
        p = np.exp(random.uniform(np.log(state.p_triple()), np.log(state.pmax())))
        state.update(stock.PT_INPUTS, p, random.uniform(state.Tmin(), state.Tmax()))
        rows.append((p, state.T(), state.rhomass(), state.hmass(), state.smass(), state.umass()))
    return dict(zip("PTDHSU", np.array(rows).T, strict=True))


@pytest.mark.parametrize(
    ("method", "name", "limit"),
    [("BICUBIC", "BicubicBackend", 1e-7), ("TTSE", "TTSEBackend", 1e-5), ("SBTL", "SBTLBackend", 1e-5)],
)
def test_the_documented_point(method, name, limit):
    state, source = both(method, "R245fa")
    for one in (state, source):
        one.update(CP.PT_INPUTS, 101325, 300)
    assert state.backend_name() == name
    assert state.rhomolar() == pytest.approx(42.1351, abs=5e-4)
    assert 0 < abs(state.rhomolar() / source.rhomolar() - 1) < limit
    assert (state.p(), state.T(), state.Q(), state.phase()) == (101325, 300, -1, CP.iphase_gas)


@pytest.mark.parametrize(
    ("method", "inputs", "output"),
    [(method, inputs, "D") for method in METHODS for inputs in ("HP", "PT", "PS", "PU", "ST")]
    + [(method, *rest) for method in METHODS for rest in (("DP", "T"), ("DT", "H"))]
    + [("SBTL", "DU", "T")],
)
def test_accuracy_over_the_range(r245fa, method, inputs, output):
    first, second = inputs
    state = CP.AbstractState(method + "&HEOS", "R245fa")
    found = state.evaluate(output, first, r245fa[first], second, r245fa[second], strict=True)
    error = np.abs(found / r245fa[output] - 1)
    assert np.quantile(error, 0.99) < (1e-5 if method == "BICUBIC" else 1e-4)
    assert error.max() < 1e-3


@each_method
def test_derivatives_and_transport(r245fa, method):
    names = ["C", "O", "A", "d(D)/d(P)|H", "d(D)/d(H)|P", "V", "L"]
    state, source = both(method, "R245fa")
    # Where a correlation has no value, neither has the table.
    found, exact = (np.array(one.evaluate(names, "H", r245fa["H"], "P", r245fa["P"])) for one in (state, source))
    np.testing.assert_allclose(found, exact, rtol=3e-3)
    assert np.nanmedian(np.abs(found / exact - 1)) < 1e-5


@each_method
@pytest.mark.parametrize(
    "inputs",
    [
        (CP.HmolarP_INPUTS, 6e4, 1e5),
        (CP.PSmolar_INPUTS, 1e6, 140.0),
        (CP.DmolarUmolar_INPUTS, 40.0, 5.5e4),
        (CP.DmolarT_INPUTS, 1e4, 310.0),
        (CP.PQ_INPUTS, 1e5, 0.0),
        (CP.QT_INPUTS, 1.0, 350.0),
        (CP.HmassSmass_INPUTS, 4.5e5, 1900.0),
    ],
)
def test_a_batch_gives_what_update_gives(method, inputs):
    state, source = both(method, "R245fa")
    keys = [CP.iT, CP.iP, CP.iDmolar, CP.iHmolar, CP.iSmass, CP.iUmass, CP.iQ, CP.iCpmolar, CP.ispeed_sound]
    keys += [CP.iviscosity, CP.iconductivity]
    out, status = np.empty((1, len(keys))), np.empty(1, dtype=np.int32)
    pair, first, second = inputs
    state.fast_evaluate(pair, np.array([first]), np.array([second]), np.array(keys, dtype=np.int32), out, status)
    state.update(*inputs)
    source.update(*inputs)
    single = [state.keyed_output(key) for key in keys]
    assert status[0] == 0
    np.testing.assert_allclose(out[0, :7], single[:7], rtol=1e-12)
    np.testing.assert_allclose(out[0, 7:], single[7:], rtol=1e-5)
    np.testing.assert_allclose(single, [source.keyed_output(key) for key in keys], rtol=1e-3)


@each_method
def test_two_phase_outputs(method):
    def outputs(state):
        state.update(CP.HmassP_INPUTS, 3.5e5, 5e5)
        return [
            state.Q(),
            state.surface_tension(),
            state.cpmass(),
            state.viscosity(),
            state.saturated_liquid_keyed_output(CP.iviscosity),
            state.saturated_vapor_keyed_output(CP.iconductivity),
            state.first_two_phase_deriv(CP.iDmass, CP.iP, CP.iHmass),
        ]

    state, source = both(method, "R245fa")
    np.testing.assert_allclose(outputs(state), outputs(source), rtol=1e-5)
    assert state.phase() == CP.iphase_twophase
    assert np.isnan(state.evaluate("A", "H", 3.5e5, "P", 5e5))


@each_method
@pytest.mark.parametrize(
    ("phase", "T"), [(CP.iphase_liquid, 270), (CP.iphase_liquid, 295), (CP.iphase_gas, 282), (CP.iphase_gas, 320)]
)
def test_an_imposed_phase_reaches_metastable_states(method, phase, T):
    state, source = both(method, "R245fa")  # boils at 288 K
    for one in (state, source):
        one.specify_phase(phase)
        one.update(CP.PT_INPUTS, 1e5, T)
    assert (state.rhomass() > 1000) == (phase == CP.iphase_liquid)
    assert state.rhomass() == pytest.approx(source.rhomass(), rel=1e-4)


@each_method
def test_the_interface(method):
    state = CP.AbstractState(method + "&HEOS", "R245fa")
    state.update(CP.HmassP_INPUTS, 5e5, 1e5)
    copy = pickle.loads(pickle.dumps(state))
    assert (copy.backend_name(), copy.T(), copy.cpmass()) == (state.backend_name(), state.T(), state.cpmass())
    with pytest.raises(ValueError, match="outside the range"):
        state.update(CP.HmassP_INPUTS, 5e5, 1e12)
    with pytest.raises(ValueError, match="no state"):
        state.T()
    with pytest.raises(ValueError, match="AbstractState"):
        CP.PropsSI("D", "T", 300, "P", 1e5, method + "&HEOS::R245fa")
    with pytest.raises(ValueError, match="takes no options"):
        CP.AbstractState(method + '&HEOS?{"prebuild": true}', "R245fa")


def reported_states():
    """Inputs that have broken other libraries: the source, the fluid, the pair and the two arrays."""
    r32, water, if97 = (CP.AbstractState(*one) for one in (("HEOS", "R32"), ("HEOS", "Water"), ("IF97", "Water")))
    boiling = np.linspace(243.15, 303.15, 61)
    co2 = CP.AbstractState("HEOS", "CO2")
    yield "HEOS", "Ammonia", "PT", 1350770, 308
    yield "HEOS", "Nitrogen", "PT", 2e5, 78
    yield "HEOS", "R32", "PT", r32.evaluate("P", "T", boiling, "Q", 0), boiling + 1
    yield "IF97", "Water", "HP", [146644.8016353955, 2611e3], [5628.621143029655, 21e6]
    yield "IF97", "Water", "HP", if97.evaluate("H", "P", 1e6, "T", 1100), 1e6
    yield "HEOS", "R410A", "DT", 36.4720363389, 278.688177082
    yield "HEOS", "R407C", "PS", 257662.3595, 1794.353113
    yield "HEOS", "Water", "HS", 3133800, 6777
    yield "HEOS", "Water", "ST", 6763.617210539725, np.linspace(631, 634, 31)
    yield "HEOS", "Water", "DS", 0.2, water.evaluate("S", "D", 0.2, "Q", 1)
    yield "HEOS", "Air", "HS", 435000, 2654
    yield "HEOS", "CO2", "HP", np.linspace(1e5, 7e5, 601), [[7.333e6], [7.376e6]]
    yield "HEOS", "CO2", "PT", [co2.p_critical(), 101325], [co2.T_critical(), 300]
    yield "HEOS", "CO2", "PT", 9e6, np.linspace(290, 340, 501)
    yield "HEOS", "Hydrogen", "DU", 31.46258141, 2391760.261
    for fluid in ("Water", "Argon", "Methane"):
        yield "HEOS", fluid, "PT", np.linspace(0.9, 1.1, 21) * CP.PropsSI("ptriple", fluid), 400


@each_method
@pytest.mark.parametrize("case", list(reported_states()), ids=lambda case: "-".join(case[:3]))
def test_reported_states(config, method, case):
    source, fluid, (first, second), a, b = case
    if fluid not in ("Water", "CO2"):  # for time; a coarser grid has more room to cross the dome
        config.set_config_int(CP.TABULAR_NX, 100)
        config.set_config_int(CP.TABULAR_NY, 100)
    found, exact = (
        one.evaluate(["T", "P", "D", "S", "Q"], first, a, second, b, strict=True) for one in both(method, fluid, source)
    )
    np.testing.assert_allclose(found[:4], exact[:4], rtol=3e-4)
    np.testing.assert_allclose(found[4], exact[4], atol=1e-6)


@each_method
@pytest.mark.parametrize("fluid", ["Water", "R245fa"])
def test_saturated_values_and_the_triple_temperature(method, fluid):
    state, source = both(method, fluid)
    p = np.geomspace(1.001 * source.p_triple(), 0.9999 * source.p_critical(), 200)
    for name in "HS":
        for Q in (0, 1):
            assert (state.evaluate("Q", "P", p, name, state.evaluate(name, "P", p, "Q", Q)) == Q).all()
    p = np.geomspace(1, source.pmax(), 200)
    found, exact = (one.evaluate("D", "P", p, "T", source.Ttriple()) for one in (state, source))
    np.testing.assert_allclose(found, exact, rtol=1e-4)


@each_method
def test_a_solid_is_refused(folder, method):
    with pytest.raises(ValueError, match=r"63\.1.*solid"):
        CP.AbstractState(method + "&HEOS", "Nitrogen").update(CP.PT_INPUTS, 1e5, 50)


@pytest.mark.parametrize(("nx", "ny"), [(3, 200), (200, 2), (2001, 1000), (100000, 100000)])
def test_limits_of_the_grid(config, nx, ny):
    config.set_config_int(CP.TABULAR_NX, nx)
    config.set_config_int(CP.TABULAR_NY, ny)
    with pytest.raises(ValueError, match=f"TABULAR_NX = {nx}.*at least 4.*2000000"):
        CP.AbstractState("TTSE&HEOS", "Water")


@each_method
def test_the_coarsest_grid_is_still_right(folder, config, r245fa, method):
    config.set_config_int(CP.TABULAR_NX, 4)
    config.set_config_int(CP.TABULAR_NY, 4)
    with pytest.warns(RuntimeWarning, match="No cell of the table"):
        found = CP.AbstractState(method + "&HEOS", "R245fa").evaluate("D", "P", r245fa["P"], "S", r245fa["S"])
    np.testing.assert_allclose(found, r245fa["D"], rtol=1e-3)


def test_tables_are_built_on_first_use_and_then_loaded(folder, config):
    CP.AbstractState("SBTL&HEOS", "R245fa")
    assert not folder.exists()
    built = density()
    assert sorted(path.name.split(".")[2] for path in folder.iterdir()) == ["PQ_INPUTS", "SBTL-HP-40x50"]
    (path,) = folder.glob("*SBTL-HP*")
    whole, written = path.read_bytes(), path.stat().st_mtime_ns

    # Another spelling of the folder makes the process open it anew.
    config.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, f"{folder.parent}/.")
    assert density() == built
    assert path.stat().st_mtime_ns == written

    path.write_bytes(whole[: len(whole) // 2])
    config.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, f"{folder.parent}/./.")
    assert density() == built
    assert path.read_bytes() == whole


def test_the_size_of_the_folder_is_limited(folder, config):
    def set_limit(share):
        gigabytes = sum(path.stat().st_size for path in folder.iterdir()) / 2**30
        config.set_config_double(CP.MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB, share * gigabytes)

    density("SBTL")
    set_limit(1 / 1.4)
    with pytest.warns(Warning, match="MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB"):
        density("TTSE")
    set_limit(1 / 1.6)
    with pytest.raises(ValueError, match="raise the limit"):
        density("BICUBIC")
    assert not list(folder.glob("*BICUBIC*"))
    set_limit(2)
    assert density("BICUBIC") == pytest.approx(density("SBTL"), rel=2e-4)


def test_the_manual_reads_a_table(folder):
    page = (Path(__file__).parents[3] / "Web" / "reference" / "file-formats.md").read_text(encoding="utf-8")
    (example,) = (
        code
        for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL)
        if zlib.__name__ in code and "BICUBIC" in code
    )
    density("BICUBIC")
    names = {}
    exec(example.replace('Path.home() / ".CoolProp/Tables/svdsbtl"', f"Path({str(folder)!r})"), names)
    assert names["T"] == pytest.approx(stock.PropsSI("T", "P", names["p"], "H", names["h"], "R245fa"), rel=1e-8)
