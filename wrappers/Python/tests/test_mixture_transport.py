"""The estimates of a mixture's viscosity, conductivity and surface tension."""

import math

import CoolProp.CoolProp as stock
import numpy as np
import pytest

import svdsbtl.CoolProp as CP


@pytest.mark.parametrize("blend", ["R410A", "R407C", "R404A", "R507A", "Air"])
def test_they_are_near_the_correlations_that_were_fitted_to_the_blend(blend):
    # The largest errors that Web/guides/mixtures.md gives, for the liquid and the vapour.
    limits = {"V": (0.21, 0.09), "L": (0.2, 0.37)} | ({} if blend == "Air" else {"I": (0.11,)})
    T = np.linspace(0.65, 0.95, 7) * stock.PropsSI("Tcrit", blend)
    for output, of_phases in limits.items():
        for Q, limit in enumerate(of_phases):
            expected = stock.PropsSI(output, "T", T, "Q", Q, blend)
            assert CP.PropsSI(output, "T", T, "Q", Q, f"{blend}.mix") == pytest.approx(expected, rel=limit)


def test_a_liquid_for_which_coolprop_has_no_viscosity():
    # REFPROP gives about 3.14e-4 Pa s.
    assert CP.PropsSI("V", "P", 1e5, "Q", 0, "R32[0.697615]&R125[0.302385]") == pytest.approx(3.14e-4, rel=0.03)


@pytest.mark.parametrize("fluids", ["R32&R125", "CO2&Nitrogen", "Water&CO2", "Methane&n-Decane"])
def test_one_component_alone_has_its_own_values(fluids):
    state, fluid = CP.AbstractState("HEOS", fluids), fluids.partition("&")[0]
    state.set_mole_fractions([1, 0])
    T_c, p_c = (stock.PropsSI(name, fluid) for name in ("Tcrit", "pcrit"))
    for T, p in (0.8 * T_c, 2 * p_c), (1.02 * T_c, 1.1 * p_c), (1.2 * T_c, 0.01 * p_c):
        state.update(CP.PT_INPUTS, p, T)
        # The gas constants differ by up to 1e-5, which the compressibility magnifies near the critical point.
        expected = stock.PropsSI(["V", "L"], "T", T, "Dmolar", state.rhomolar(), fluid)
        assert [state.viscosity(), state.conductivity()] == pytest.approx(expected, rel=1e-4)
    state.update(CP.QT_INPUTS, 0.5, 0.8 * T_c)
    assert state.surface_tension() == pytest.approx(stock.PropsSI("I", "T", 0.8 * T_c, "Q", 0, fluid), rel=1e-6)


def test_a_thin_gas_of_unlike_molecules_follows_wilkes_rule():
    fluids, x = ["Hydrogen", "CO2"], [0.7, 0.3]
    eta, M = ([stock.PropsSI(name, "T", 300, "P", 10, fluid) for fluid in fluids] for name in "VM")

    def phi(i, j):
        return (1 + math.sqrt(eta[i] / eta[j]) * (M[j] / M[i]) ** 0.25) ** 2 / math.sqrt(8 * (1 + M[i] / M[j]))

    expected = sum(x[i] * eta[i] / sum(x[j] * phi(i, j) for j in (0, 1)) for i in (0, 1))
    assert CP.PropsSI("V", "T", 300, "P", 10, "Hydrogen[0.7]&CO2[0.3]") == pytest.approx(expected, rel=1e-5)


def test_there_is_a_value_where_a_components_correlation_has_none():
    with pytest.raises(ValueError, match="no valid conductivity"):
        CP.PropsSI("L", "T", 225, "P", 101325, "R32")
    for fractions in [1, 0], [0.99, 0.01], [0.7, 0.3]:
        state = CP.AbstractState("HEOS", "R32&R125")
        state.set_mole_fractions(fractions)
        values = state.evaluate("L", "P|gas", 101325, "T", np.arange(215, 240, 0.25), strict=True)
        assert np.abs(np.diff(np.log(values))).max() < 0.02


@pytest.mark.parametrize(
    "fluid", ["R407C.mix", "R448A.mix", "Amarillo.mix", "CO2[0.9]&Nitrogen[0.1]", "Methane[0.3]&n-Decane[0.7]"]
)
def test_every_state_has_positive_values(fluid):
    state, random = CP.AbstractState("HEOS", fluid), np.random.default_rng(0)
    T = random.uniform(max(state.Tmin(), 160), state.Tmax(), 100)  # colder, the natural gas has a third phase
    for p, temperature in zip(10 ** random.uniform(3, 7.7, T.size), T, strict=True):
        state.update(CP.PT_INPUTS, p, temperature)
        reads = [state.keyed_output]
        if state.Q() >= 0:
            reads += [state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output]
        assert all(read(key) > 0 for read in reads for key in (CP.iviscosity, CP.iconductivity))


def test_the_surface_tension_vanishes_at_the_true_critical_point():
    state = CP.AbstractState("HEOS", "R454B.mix")
    assert state.T_critical() > state.T_reducing() + 1
    tensions = state.evaluate("I", "Q", 0, "T", state.T_critical() - np.array([10, 1, 0.1, 0.01]), strict=True)
    assert (np.diff(tensions) < 0).all()
    assert 0 < tensions[-1] < 1e-3 * tensions[0]


def test_a_component_with_no_model_is_named():
    state = CP.AbstractState("HEOS", "Nitrogen[0.9]&CarbonMonoxide[0.1]")
    state.update(CP.PT_INPUTS, 1e5, 300)
    with pytest.raises(ValueError, match="CarbonMonoxide: HEOS has no viscosity model"):
        state.viscosity()
    state.set_mole_fractions([1, 0])
    state.update(CP.PT_INPUTS, 1e5, 300)
    assert state.viscosity() == pytest.approx(stock.PropsSI("V", "T", 300, "P", 1e5, "Nitrogen"), rel=1e-6)
