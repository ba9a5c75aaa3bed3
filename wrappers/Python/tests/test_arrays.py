"""fast_evaluate, evaluate and PropsSI on arrays, against the getters."""

import CoolProp.CoolProp as ORACLE
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import svdsbtl.CoolProp as CP

BACKENDS = ["IF97", "HEOS", "SVDSBTL&IF97"]
# A table's scalar path and its kernels for one and for several outputs round differently.
ROUNDING = {"IF97": 1e-14, "HEOS": 1e-14, "SVDSBTL&IF97": 1e-11}
H = np.array([2e5, 1.5e6, 3e6, 2.2e6, np.nan, 1e300])
P = np.array([1e6, 1e6, 1e6, 3e7, 1e6, 1e6])


def batch(state, pair, first, second, outputs, *imposed):
    outputs = np.array(outputs, dtype=np.int32)
    out, status = np.full((len(first), len(outputs)), -7.0), np.full(len(first), -7, dtype=np.int32)
    assert state.fast_evaluate(pair, np.asarray(first), np.asarray(second), outputs, out, status, *imposed) is None
    return out, status


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("molar", [False, True])
def test_every_output_matches_its_getter(backend, molar):
    state = CP.AbstractState(backend, "Water")
    pair, h = (CP.HmolarP_INPUTS, H * state.molar_mass()) if molar else (CP.HmassP_INPUTS, H)
    single = [0, 2, 3]
    offered, columns = [], []
    for key in set(range(1, CP.iundefined_parameter)) - {CP.isurface_tension}:
        try:
            expected = [state.update(pair, h[k], P[k]) or state.keyed_output(key) for k in single]
        except ValueError:
            pytest.raises(ValueError, batch, state, pair, h, P, [key])
            continue
        out, status = batch(state, pair, h, P, [key])
        assert_allclose(out[single, 0], expected, rtol=ROUNDING[backend], err_msg=str(key))
        assert status.tolist() == [0, 0, 0, 0, 1, 1] and np.isnan(out[4:]).all()
        offered.append(key)
        columns.append(out)
    assert len(offered) > 45
    together = batch(state, pair, h, P, offered * 2)[0]
    assert_array_equal(*np.hsplit(together, 2))
    assert_allclose(together, np.hstack(columns * 2), rtol=ROUNDING[backend] if "&" in backend else 0)


@pytest.mark.parametrize("backend", BACKENDS)
def test_two_phase_points_have_status_zero_and_nan_cells(backend):
    state = CP.AbstractState(backend, "Water")
    defined = [CP.iT, CP.iQ, CP.iDmass, CP.iUmolar, CP.isurface_tension, CP.iPhase]
    undefined = [CP.iCpmass, CP.iCvmass, CP.ispeed_sound, CP.iviscosity, CP.iconductivity, CP.iPrandtl, CP.iPIP]
    out, status = batch(state, CP.PQ_INPUTS, [1e6] * 3, [0, 0.5, 1], defined + undefined)
    assert not status.any()
    for row, Q in zip(out, [0, 0.5, 1], strict=True):
        state.update(CP.PQ_INPUTS, 1e6, Q)
        expected = [np.nan if Q == 0.5 and key in undefined else state.keyed_output(key) for key in defined + undefined]
        assert_allclose(row, expected, rtol=ROUNDING[backend])


@pytest.mark.parametrize("backend", BACKENDS)
def test_derivatives_in_a_batch(backend):
    state = CP.AbstractState(backend, "Water")
    rows = [(CP.iDmass, CP.iP, CP.iHmass), (CP.iGmolar, CP.iDmolar, CP.iT), (CP.iCpmass, CP.iT, CP.iP)]
    out, status = batch(state, CP.HmassP_INPUTS, H, P, [(CP.iT, 0, 0), *rows])
    assert status.tolist() == [0, 0, 0, 0, 1, 1]
    assert np.isfinite(out[1, 0]) and np.isnan(out[1, 1:]).all()
    for k in (0, 2, 3):
        state.update(CP.HmassP_INPUTS, H[k], P[k])
        assert_allclose(out[k], [state.T(), *(state.first_partial_deriv(*row) for row in rows)], rtol=1e-13)


@pytest.mark.parametrize("backend", BACKENDS)
def test_saturation_imposed_phase_and_the_untouched_state(backend):
    state = CP.AbstractState(backend, "Water")
    state.update(CP.QT_INPUTS, 0, 400)
    inputs = CP.PT_INPUTS, [state.p()], [400.0], [CP.iDmass]
    assert batch(state, *inputs)[1][0] == CP.fast_evaluate_two_phase_disallowed
    vapour = state.saturated_vapor_keyed_output(CP.iDmass)
    assert_allclose(batch(state, *inputs, CP.iphase_gas)[0], vapour, rtol=1e-9)
    assert (state.Q(), state.T()) == (0, 400)


def test_empty_batches():
    state = CP.AbstractState("IF97", "Water")
    assert batch(state, CP.PT_INPUTS, [], [], [CP.iT])[0].shape == (0, 1)
    assert batch(state, CP.HmassP_INPUTS, H, P, [])[1].tolist() == [0, 0, 0, 0, 1, 1]


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("val1", [1e5] * 4, TypeError),
        ("val1", np.ones(4, np.float32), TypeError),
        ("val1", np.ones(4, ">f8"), TypeError),
        ("val1", np.ones((4, 1)), ValueError),
        ("val1", np.array(1.0), ValueError),
        ("val2", np.ones(5), ValueError),
        ("val2", np.ones(8)[::2], ValueError),
        ("val2", np.zeros(33, np.uint8)[1:].view(np.float64), ValueError),
        ("outputs", np.array([CP.iT, CP.iP], np.int64), TypeError),
        ("outputs", np.full((2, 2), CP.iT, np.int32), ValueError),
        ("out", np.empty((4, 2), order="F"), ValueError),
        ("out", np.empty((4, 2), np.float32), TypeError),
        ("out", np.empty((2, 4)), ValueError),
        ("out", np.empty(8), ValueError),
        ("out", read_only(np.empty((4, 2))), ValueError),
        ("status", np.empty(4, np.int64), TypeError),
        ("status", np.empty(3, np.int32), ValueError),
        ("status", None, TypeError),
    ],
)
def test_a_wrong_array_is_refused_by_name(name, value, error):
    arguments = {
        "val1": np.full(4, 1e5),
        "val2": np.full(4, 300.0),
        "outputs": np.array([CP.iT, CP.iP], np.int32),
        "out": np.empty((4, 2)),
        "status": np.empty(4, np.int32),
    }
    with pytest.raises(error, match=name):
        CP.AbstractState("IF97", "Water").fast_evaluate(CP.PT_INPUTS, **(arguments | {name: value}))


def test_bad_keys_and_overlapping_arrays_are_refused():
    state = CP.AbstractState("IF97", "Water")
    for pair, outputs in [(0, [CP.iT]), (99, [CP.iT]), (CP.PT_INPUTS, [-1]), (CP.PT_INPUTS, [(CP.iT, CP.iP, 0)])]:
        pytest.raises(ValueError, batch, state, pair, H, P, outputs)
    h = H.copy()
    with pytest.raises(ValueError, match="overlaps"):
        state.fast_evaluate(CP.HmassP_INPUTS, h, P, np.int32([CP.iT]), h.reshape(-1, 1), np.empty(6, np.int32))


def test_threads_change_no_bit(config):
    state = CP.AbstractState("IF97", "Water")
    rng = np.random.default_rng(1)
    inputs = CP.PT_INPUTS, rng.uniform(1e3, 1.1e8, 30_001), rng.uniform(270, 1100, 30_001)
    for outputs in ([CP.iDmass, CP.iHmolar], [CP.iZ, CP.iP]):
        config.set_config_int(CP.SVDSBTL_BATCH_THREADS, 1)
        serial = batch(state, *inputs, outputs)
        config.set_config_int(CP.SVDSBTL_BATCH_THREADS, 3)
        assert [a.tobytes() for a in batch(state, *inputs, outputs)] == [a.tobytes() for a in serial]
        assert set(serial[1]) == {0, 1}


def test_evaluate_broadcasts():
    state = CP.AbstractState("IF97", "Water")
    T, p = np.array([[300], [700]]), [1e5, 1e6, 1e7]
    names = ["D", "d(H)/d(T)|P", "d(d(H)/d(T)|P)/d(P)|T"]
    for name, found in zip(names, state.evaluate(names, "T", T, "P", p), strict=True):
        expected = [[CP.PropsSI(name, "T", t, "P", x, "IF97::Water") for x in p] for (t,) in T]
        assert_allclose(found, expected, rtol=1e-13, strict=True)
    assert state.evaluate("D", "T", 300, "P", 1e5).shape == ()
    assert state.evaluate("D", "T", np.empty((0, 3)), "P", 1e5).shape == (0, 3)
    assert state.evaluate("D", "T|liquid", 380, "P", 1e5) > 900


def test_evaluate_on_bad_points():
    state = CP.AbstractState("IF97", "Water")
    assert np.isnan(state.evaluate("D", "T", [300, 1], "P", 1e5)).tolist() == [False, True]
    assert np.isnan(state.evaluate("D", "T", np.ma.array([300, 310], mask=[1, 0]), "P", 1e5)).tolist() == [True, False]
    with pytest.raises(ValueError, match=r"Point 1: .*T = 1 K"):
        state.evaluate("D", "T", [300, 1], "P", 1e5, strict=True)
    pytest.raises(ValueError, state.evaluate, "D", "T", [300, 310], "P", [1e5] * 3)
    pytest.raises(TypeError, state.evaluate, "D", "T", [300j], "P", 1e5)


@pytest.mark.parametrize(
    "query",
    [
        ("D", "T", [300, 1, 500], "P", 1e5),
        ("D", "P", (1e5,), "T", np.array([300.0, 500.0])),
        ("D", "T", [300], "P", 1e5),
        ("D", "T", [], "P", []),
        (["D", "H", "Tcrit", "T"], "T", [300, 500], "P", [1e5, 2e5]),
        (["D", "H"], "T", 300, "P", 1e5),
        (["D"], "T", [300, 400], "P", 1e5),
        (["C", "A", "I", "d(P)/d(T)|sigma"], "P", 1e6, "Q", [0, 0.5]),
        (["D", "T_freeze"], "T", [300, 400], "P", 1e5),
        ("M", "T", [300, 400], "P", 1e5),
    ],
)
def test_propssi_on_arrays(query):
    found, expected = (module.PropsSI(*query, "Water") for module in (CP, ORACLE))
    assert found.shape == np.shape(expected)
    assert_allclose(found, expected, rtol=1e-7)


def test_propssi_on_bad_arrays():
    with pytest.raises(ValueError, match="T = 1 K"):
        CP.PropsSI("D", "T", [1, 2], "P", 1e5, "Water")
    pytest.raises(TypeError, CP.PropsSI, "D", "T", [300, 310], "P", [1e5] * 3, "Water")
    pytest.raises(TypeError, CP.PropsSI, "D", "T", [[300, 310]], "P", [1e5] * 3, "Water").match("1 by 2")
    assert isinstance(CP.PropsSI("D", "T", np.float32(300), "P", np.int64(100_000), "Water"), float)
    assert CP.PropsSImulti(["D"], "T", [1.0], "P", [1e5], "HEOS", ["Water"], [1.0]) == []
    assert "T = 1 K" in CP.get_errstr() and CP.get_errstr() == ""


def test_strict_evaluate_raises_for_an_output_that_a_point_lacks():
    state = CP.AbstractState("HEOS", "Water")
    assert np.isnan(state.evaluate("d(P)/d(T)|sigma", "T", [300.0], "P", 1e5)).all()
    with pytest.raises(ValueError, match="Point 0"):
        state.evaluate("d(P)/d(T)|sigma", "T", [300.0], "P", 1e5, strict=True)
