"""SVDSBTL over mixtures, as a program meets it. The sweeps against the limits are in src/Tests/Tiles/Conformance."""

import copy
import pickle
import runpy
import warnings

import CoolProp.CoolProp as stock
import numpy as np
import pytest
from programs import ROOT, python

import svdsbtl.CoolProp as CP

TABLES = "SVDSBTL&HEOS"
# A heat pump's range, which builds in a second.
NARROW = {"pmin": 5e5, "pmax": 4e6, "Tmin": 260, "Tmax": 380}
R454B = [0.8292479, 0.1707521]


@pytest.fixture(scope="module")
def blend():
    return CP.AbstractState(TABLES, "R454B.mix", NARROW)


@pytest.fixture(scope="module")
def source():
    return CP.AbstractState("HEOS", "R454B.mix")


@pytest.fixture(scope="module")
def wet(source):
    """Seeded states of two phases: p, Q and h."""
    random = np.random.default_rng(16)
    p, Q = random.uniform(8e5, 3.9e6, 300), random.uniform(0.001, 0.999, 300)
    return p, Q, source.evaluate("H", "P", p, "Q", Q)


def test_the_glide_agrees_with_the_oracle(blend):
    oracle = stock.AbstractState("HEOS", "R454B.mix")
    for Q in (0, 0.2, 0.7, 1):
        oracle.update(stock.PQ_INPUTS, 2e6, Q)
        blend.update(CP.PQ_INPUTS, 2e6, Q)
        assert (blend.T(), blend.rhomass()) == pytest.approx((oracle.T(), oracle.rhomass()), rel=1e-6)
        assert blend.mole_fractions_vapor() == pytest.approx(oracle.mole_fractions_vapor(), abs=1e-6)
        if 0 < Q < 1:
            blend.update(CP.HmassP_INPUTS, oracle.hmass(), 2e6)
            assert (blend.T(), blend.Q()) == (pytest.approx(oracle.T(), rel=1e-6), pytest.approx(Q, abs=1e-5))
            assert blend.mole_fractions_liquid() == pytest.approx(oracle.mole_fractions_liquid(), abs=1e-6)
    assert blend.backend_name() == "SVDSBTLBackend"


def test_a_batch_of_wet_states_has_every_output_without_the_source(blend, source, wet):
    p, Q, h = wet
    limits = {"T": 1e-6, "D": 1e-6, "speed_of_sound_equilibrium": 1e-5, "surface_tension": 1e-4}
    for inputs in (("H", h, "P", p), ("P", p, "Q", Q)):
        before = blend.source_lookups()
        for name, limit in limits.items():
            assert blend.evaluate(name, *inputs) == pytest.approx(source.evaluate(name, *inputs), rel=limit), name
        for name in ("Q", "Qmass"):
            assert blend.evaluate(name, *inputs) == pytest.approx(source.evaluate(name, *inputs), abs=1e-5), name
        assert np.isnan(blend.evaluate(["Cpmass", "A"], *inputs)).all()
        assert blend.source_lookups() == before


def test_the_getters_of_a_wet_state_agree_with_the_source(blend, source, wet):
    derivatives = [(CP.iDmass, CP.iHmass, CP.iP), (CP.iDmass, CP.iP, CP.iHmass), (CP.iT, CP.iUmass, CP.iP)]
    derivatives += [(CP.iT, CP.iP, CP.iSmass), (CP.iT, CP.iQ, CP.iP)]
    for p, _, h in list(zip(*wet, strict=True))[:20]:
        for state in (blend, source):
            state.update(CP.HmassP_INPUTS, h, p)
        for keys in derivatives:
            assert blend.first_two_phase_deriv(*keys) == pytest.approx(source.first_two_phase_deriv(*keys), rel=1e-4)
        assert blend.Qmass() == pytest.approx(source.Qmass(), abs=1e-5)
        assert blend.fugacity(0) == pytest.approx(source.fugacity(0), rel=1e-9)
        for key in (CP.iDmass, CP.iviscosity, CP.imolar_mass):
            expected = source.saturated_liquid_keyed_output(key)
            assert blend.saturated_liquid_keyed_output(key) == pytest.approx(expected, rel=1e-9)


def test_q_by_mass_is_an_input_too(blend, source):
    inputs = "P", 2e6, "Qmass", [0, 0.4, 1]
    assert blend.evaluate(["T", "Q"], *inputs) == pytest.approx(np.array(source.evaluate(["T", "Q"], *inputs)))
    blend.update(CP.PQmass_INPUTS, 2e6, 0.4)
    assert (blend.Qmass(), blend.Q()) == (0.4, pytest.approx(source.evaluate("Q", *inputs)[1]))


def test_a_saturated_enthalpy_gives_its_q_back(blend):
    p = np.geomspace(7e5, 3.9e6, 40)
    for Q in (0, 1):
        assert blend.evaluate("Q", "H", blend.evaluate("H", "P", p, "Q", Q), "P", p) == pytest.approx(Q, abs=0)


def test_consistent_round_trips_hold_in_one_phase_and_two():
    state = CP.AbstractState(TABLES, "R454B.mix", NARROW | {"consistent": True})
    h = np.linspace(2.4e5, 5.4e5, 50)
    T, rho, Q = state.evaluate(["T", "D", "Q"], "H", h, "P", 2e6)
    assert 0 < np.count_nonzero(Q > 0) < h.size
    assert state.evaluate("H", "D", rho, "T", T) == pytest.approx(h, rel=1e-10)


def test_a_changed_mixture_never_answers_from_the_old_table(config):
    config.set_config_int(CP.SVDSBTL_MAX_COMPOSITIONS, 100)
    table, source = (CP.AbstractState(*names) for names in ((TABLES, "R32&R1234yf", NARROW), ("HEOS", "R32&R1234yf")))
    with pytest.raises(ValueError, match="no composition yet"):
        table.update(CP.PQ_INPUTS, 1e6, 0.5)
    seen = []
    for change, arguments in [
        ("set_mole_fractions", (R454B,)),
        ("set_mass_fractions", ([0.215, 0.785],)),
        ("set_binary_interaction_double", (0, 1, "gammaT", 0.99)),
    ]:
        twin = copy.copy(table)
        for state in (table, source):
            getattr(state, change)(*arguments)
            state.update(CP.PQ_INPUTS, 1e6, 0.5)
        assert table.T() == pytest.approx(source.T(), rel=1e-6)
        assert pickle.loads(pickle.dumps(table)).T() == table.T()
        if seen:
            assert twin.evaluate("T", "P", 1e6, "Q", 0.5) == seen[-1]
        seen.append(table.T())
    assert np.abs(np.diff(seen)).min() > 0.1
    assert table.source_lookups() == 0


def test_a_program_that_keeps_changing_the_composition_gets_one_warning(config, tmp_path):
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, str(tmp_path))
    table, source = (CP.AbstractState(*names) for names in ((TABLES, "R32&R134a", NARROW), ("HEOS", "R32&R134a")))
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        for x in np.linspace(0.2, 0.8, 60):
            for state in (table, source):
                state.set_mole_fractions([x, 1 - x])
                state.update(CP.PQ_INPUTS, 1e6, 0)
            assert table.T() == pytest.approx(source.T(), rel=1e-9)
    assert ["use the backend HEOS" in str(warning.message) for warning in warned] == [True]
    assert len(list(tmp_path.glob("*.frame.*.bin"))) == 4
    with pytest.raises(ValueError, match="SVDSBTL_MAX_COMPOSITIONS"):
        table.table_report(CP.HmassP_INPUTS)


def test_a_full_cache_takes_no_new_composition(config, tmp_path):
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, str(tmp_path))
    for number in range(32):
        (tmp_path / f"R125_R134a.HEOS.frame.sx{number:016x}.bin").touch()
    with pytest.warns(RuntimeWarning, match="svdsbtl clean"):
        CP.AbstractState(TABLES, "R125[0.5]&R134a[0.5]").update(CP.PQ_INPUTS, 1e6, 0.5)
    assert len(list(tmp_path.iterdir())) == 32


def test_under_tables_a_changing_composition_is_answered_by_heos(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(
        "import CoolProp.CoolProp as CP\n"
        "state = CP.AbstractState('HEOS', 'R32&R125')\n"
        "for x in (0.3, 0.4, 0.5):\n"
        "    state.set_mole_fractions([x, 1 - x])\n"
        "    state.update(CP.PQ_INPUTS, 1e6, 0)\n"
        "    print(state.source_lookups(), state.backend_name())\n"
    )
    output = python("-m", "svdsbtl", "run", "--tables", program).stdout
    assert output.split() == [word for count in "012" for word in (count, "HelmholtzEOSMixtureBackend")]


@pytest.mark.parametrize("method", ["BICUBIC", "TTSE", "SBTL"])
def test_the_grid_backends_name_svdsbtl(method):
    with pytest.raises(ValueError, match="SVDSBTL&HEOS"):
        CP.AbstractState(f"{method}&HEOS", "R454B.mix")


def test_the_report_shows_wet_tiles_and_progress_is_shown_only_when_asked(config, tmp_path, capfd):
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, str(tmp_path))
    state = CP.AbstractState(TABLES, "R454B.mix", NARROW)
    report = state.table_report(CP.PQ_INPUTS, True)
    assert [region["two_phase"] for region in report["regions"]] == [True]
    assert report["groups"]["state"]["tiles"] == len(report["groups"]["state"]["outlines"]) > 0
    assert capfd.readouterr().err == ""
    config.set_config_bool(CP.SVDSBTL_SHOW_PROGRESS, True)
    state.table_report(CP.QT_INPUTS)
    assert "R454B.mix for QT_INPUTS" in capfd.readouterr().err
    assert state.registered_input_pairs() == [CP.PQ_INPUTS, CP.QT_INPUTS]


def test_the_command_line_builds_checks_and_plots_a_mixture(tmp_path):
    common = "R454B.mix", "--options", str(NARROW).replace("'", '"')
    tool = "-m", "svdsbtl"
    python(*tool, "build", *common, "--pairs", "HP", "--groups", "state")
    assert "Passed" in python(*tool, "check", *common, "--pairs", "HP", "--groups", "state", "--points", "300").stdout
    for kind in ("atlas", "error-map"):
        picture = tmp_path / f"{kind}.png"
        python(*tool, "plot", kind, *common, "--resolution", "30", "--output", picture)
        assert picture.stat().st_size > 10_000


def test_the_heat_pump_example_agrees_with_heos_and_shows_the_oracles_glide():
    example = runpy.run_path(str(ROOT / "dev/examples/heat_pump.py"))
    table, exact = (example["rate"](CP.AbstractState(name, "R454B.mix").evaluate) for name in (TABLES, "HEOS"))
    assert table[:3] == pytest.approx(exact[:3], rel=1e-5)
    dew, bubble = (stock.PropsSI("T", "P", table.p_condenser, "Q", Q, "R454B.mix") for Q in (1, 0))
    assert table.glide == pytest.approx(dew - bubble, abs=1e-4)
    assert (np.diff(table.T_refrigerant) < 0).all()
    assert (table.T_refrigerant > table.T_water).all()
