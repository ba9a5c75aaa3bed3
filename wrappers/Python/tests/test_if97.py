"""The IF97 backend against three independent implementations: CoolProp's, iapws and seuif97."""

import CoolProp.CoolProp as stock
import iapws
import numpy as np
import pytest
import seuif97

import svdsbtl.CoolProp as CP

GETTERS = ("rhomass", "hmass", "smass", "umass", "cpmass", "cvmass", "speed_sound", "viscosity", "conductivity")
# h, s and u pass through zero.
FLOORS = {"hmass": 1e5, "umass": 1e5, "smass": 1e3}


def border23_p(T):
    return 1e6 * (348.05185628969 - 1.1671859879975 * T + 0.0010192970039326 * T * T)


def states(region, count):
    """Seeded (p, T) in one region, told apart without our code."""
    random = np.random.default_rng(region)
    T_low, T_high = {1: (273.16, 623.15), 2: (273.16, 1073.15), 3: (623.15, 863.15), 5: (1073.15, 2273.15)}[region]
    for T in random.uniform(T_low, T_high, count):
        edge = stock.PropsSI("P", "T", T, "Q", 0, "IF97::Water") if T <= 623.15 else min(border23_p(T), 100e6)
        low, high = {1: (edge, 100e6), 2: (611.657, edge), 3: (edge, 100e6), 5: (611.657, 50e6)}[region]
        yield float(low * (high / low) ** random.uniform(1e-3, 1)), float(T)


def worst_error(state, expected):
    errors = [abs(getattr(state, name)() - x) / max(abs(x), FLOORS.get(name, 0)) for name, x in expected.items()]
    return np.max(errors)


def from_iapws(phase):
    kilo = (1e3 * x for x in (phase.h, phase.s, phase.u, phase.cp, phase.cv))
    return dict(zip(GETTERS, (phase.rho, *kilo, phase.w, phase.mu), strict=False))


@pytest.fixture
def water():
    return CP.AbstractState("IF97", "Water")


# In region 3 CoolProp takes the density from the backward equations, so the two meet at its density.
@pytest.mark.parametrize("region", [1, 2, 3, 5])
def test_agrees_with_coolprop(water, region):
    peer = stock.AbstractState("IF97", "Water")
    for p, T in states(region, 1000):
        peer.update(stock.PT_INPUTS, p, T)
        water.update(*((CP.DmassT_INPUTS, peer.rhomass(), T) if region == 3 else (CP.PT_INPUTS, p, T)))
        assert worst_error(water, {name: getattr(peer, name)() for name in GETTERS}) < 1e-9, (p, T)


@pytest.mark.parametrize("region", [1, 2, 3, 5])
def test_agrees_with_iapws_forwards_and_backwards(water, region):
    for p, T in states(region, 150):
        peer = iapws.IAPWS97(P=p / 1e6, T=T)
        assert peer.region == region
        water.update(CP.PT_INPUTS, p, T)
        assert worst_error(water, from_iapws(peer)) < 1e-9, (p, T)
        assert water.isobaric_expansion_coefficient() == pytest.approx(peer.alfav, rel=1e-9, abs=1e-13)
        assert water.isothermal_compressibility() == pytest.approx(peer.xkappa / 1e6, rel=1e-9, abs=0)
        h, s, u = 1e3 * peer.h, 1e3 * peer.s, 1e3 * peer.u
        for inputs in (
            (CP.HmassP_INPUTS, h, p),
            (CP.PSmass_INPUTS, p, s),
            (CP.HmassSmass_INPUTS, h, s),
            (CP.DmassUmass_INPUTS, peer.rho, u),
        ):
            water.update(*inputs)
            assert worst_error(water, {"T": T, "rhomass": peer.rho}) < 1e-10, inputs


@pytest.mark.parametrize("region", [1, 2, 5])
def test_agrees_with_seuif97(water, region):
    for p, T in states(region, 1000):
        water.update(CP.PT_INPUTS, p, T)
        at = (p / 1e6, T - 273.15)
        expected = {
            "rhomass": 1 / seuif97.pt2v(*at),
            "hmass": 1e3 * seuif97.pt2h(*at),
            "smass": 1e3 * seuif97.pt2s(*at),
        }
        assert worst_error(water, expected) < 1e-11, (p, T)


@pytest.mark.parametrize("Q", [0, 1])
def test_saturated_phases_agree_with_iapws(water, Q):
    for p in [*np.geomspace(612, 16.5e6, 40), *np.linspace(16.6e6, 22.06e6, 20)]:
        peer = iapws.IAPWS97(P=p / 1e6, x=Q)
        water.update(CP.PQ_INPUTS, p, Q)
        expected = {"T": peer.T, "rhomass": peer.rho, "hmass": 1e3 * peer.h, "smass": 1e3 * peer.s}
        assert worst_error(water, expected) < 1e-9, p
        assert water.surface_tension() == pytest.approx(iapws._Tension(peer.T), rel=1e-8, abs=0)


def test_molar_inputs_give_the_same_state(water):
    water.update(CP.PT_INPUTS, 25e6, 660)
    h, s, u, rho = water.hmolar(), water.smolar(), water.umolar(), water.rhomolar()
    assert h == pytest.approx(0.018015268 * water.hmass(), rel=1e-14)
    for inputs in (
        (CP.HmolarP_INPUTS, h, 25e6),
        (CP.PSmolar_INPUTS, 25e6, s),
        (CP.HmolarSmolar_INPUTS, h, s),
        (CP.DmolarT_INPUTS, rho, 660),
        (CP.DmolarUmolar_INPUTS, rho, u),
    ):
        water.update(*inputs)
        assert worst_error(water, {"T": 660, "p": 25e6}) < 1e-12


PAIRS = {
    CP.PT_INPUTS: ("p", "T"),
    CP.DmassT_INPUTS: ("rhomass", "T"),
    CP.HmassT_INPUTS: ("hmass", "T"),
    CP.SmassT_INPUTS: ("smass", "T"),
    CP.TUmass_INPUTS: ("T", "umass"),
    CP.DmassP_INPUTS: ("rhomass", "p"),
    CP.HmassP_INPUTS: ("hmass", "p"),
    CP.PSmass_INPUTS: ("p", "smass"),
    CP.PUmass_INPUTS: ("p", "umass"),
    CP.HmassSmass_INPUTS: ("hmass", "smass"),
    CP.SmassUmass_INPUTS: ("smass", "umass"),
    CP.DmassHmass_INPUTS: ("rhomass", "hmass"),
    CP.DmassSmass_INPUTS: ("rhomass", "smass"),
    CP.DmassUmass_INPUTS: ("rhomass", "umass"),
}
BACKENDS = ["IF97", "SVDSBTL&IF97", "BICUBIC&IF97", "TTSE&IF97", "SBTL&IF97"]


def inputs_of(state):
    return {pair: [getattr(state, name)() for name in names] for pair, names in PAIRS.items()}


@pytest.mark.parametrize("backend", BACKENDS)
def test_metastable_vapour_is_the_same_on_every_backend(water, backend):
    state = CP.AbstractState(backend, "Water")
    for each in (water, state):
        each.specify_phase(CP.iphase_gas)
    state.update(CP.PT_INPUTS, 1e6, 440)
    assert state.hmass() == pytest.approx(2740151.23, rel=5e-9)  # IAPWS R7-97, Table 18

    second = (CP.iDmass, CP.iHmass, CP.iP, CP.iP, CP.iHmass)
    for p, T in [(1e6, 440), (1e6, 452.9), (1e3, 250), (9e6, 570)]:
        water.update(CP.PT_INPUTS, p, T)
        expected = {name: getattr(water, name)() for name in ("T", "p", *GETTERS)}
        for pair, inputs in inputs_of(water).items():
            state.update(pair, *inputs)
            assert worst_error(state, expected) < 1e-9, (pair, p, T)
            assert state.second_partial_deriv(*second) == pytest.approx(water.second_partial_deriv(*second), rel=1e-8)


@pytest.mark.parametrize("backend", BACKENDS[:2])
def test_water_at_zero_celsius_is_answered_from_every_pair(water, backend):
    state = CP.AbstractState(backend, "Water")
    for p in (1e5, 101325, 1e6, 2e7):
        water.update(CP.PT_INPUTS, p, 273.15)
        assert water.rhomass() == pytest.approx(stock.PropsSI("D", "P", p, "T", 273.15, "IF97::Water"), rel=1e-12)
        for pair, inputs in inputs_of(water).items():
            state.update(pair, *inputs)
            if pair != CP.DmassP_INPUTS:  # which gives the state on the warm side of the density maximum
                assert state.T() == pytest.approx(273.15, rel=1e-6), (pair, p)
    for Q in (0, 0.5, 1):
        water.update(CP.QT_INPUTS, Q, 273.15)
        by_Q = {
            CP.PQ_INPUTS: (water.p(), Q),
            CP.HmassQ_INPUTS: (water.hmass(), Q),
            CP.QSmass_INPUTS: (Q, water.smass()),
        }
        for pair, inputs in {**inputs_of(water), **by_Q, CP.DmassQ_INPUTS: (water.rhomass(), Q)}.items():
            if pair != CP.PT_INPUTS:
                state.update(pair, *inputs)
                assert state.p() == pytest.approx(611.212677, rel=1e-6), (pair, Q)
