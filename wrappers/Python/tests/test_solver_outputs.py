"""What flow solvers ask of the tables beyond the state, against stock CoolProp's equations."""

import CoolProp.CoolProp as stock
import numpy as np
import pytest

import svdsbtl.CoolProp as CP

# Each is zero in an ideal gas.
SMALL = [("T", "P", "Hmass"), ("Hmass", "P", "T"), ("Umass", "Dmass", "T"), ("T", "Dmass", "Umass")]


def oracle(fluid, p, T, read):
    state = stock.AbstractState("HEOS", fluid)
    values = []
    for inputs in zip(p, T, strict=True):
        state.update(stock.PT_INPUTS, *inputs)
        values.append(read(state))
    return np.array(values)


def partial(module, state, names):
    return state.first_partial_deriv(*map(module.get_parameter_index, names))


@pytest.mark.parametrize(("fluid", "T_low", "T_high"), [("Water", 450, 1200), ("CO2", 250, 900)])
def test_small_derivatives_are_within_a_thousandth_of_their_own_value(fluid, T_low, T_high):
    random = np.random.default_rng(1)
    p = np.append(10 ** random.uniform(1, 5.5, 200), 100)
    T = np.append(random.uniform(T_low, T_high, 200), T_high - 100)
    h = oracle(fluid, p, T, lambda state: state.hmass())
    table = CP.AbstractState("SVDSBTL&HEOS", fluid)
    for names in SMALL:
        expected = oracle(fluid, p, T, lambda state, names=names: partial(stock, state, names))
        assert table.evaluate("d({})/d({})|{}".format(*names), "H", h, "P", p) == pytest.approx(expected, 1e-3, 0)
        for k in (0, 1, 2, -1):
            table.update(CP.HmassP_INPUTS, h[k], p[k])
            assert partial(CP, table, names) == pytest.approx(expected[k], 1e-3, 0)
    assert table.source_lookups() == 0


def test_across_the_inversion_curve_the_absolute_limit_holds():
    T = np.linspace(1200, 1500, 301)
    p = np.full_like(T, 1e5)
    names = ("Hmass", "Dmass", "T")
    expected, h, rho = oracle("CO2", p, T, lambda s: (partial(stock, s, names), s.hmass(), s.rhomass())).T
    assert expected[0] < 0 < expected[-1]
    table = CP.AbstractState("SVDSBTL&HEOS", "CO2")
    limit = np.maximum(1e-3 * abs(expected), 5e-5 * (rho / table.rhomass_critical()) * p / rho**2)
    assert np.all(abs(table.evaluate("d(Hmass)/d(Dmass)|T", "H", h, "P", p) - expected) <= limit)


def test_the_fundamental_derivative_comes_from_the_tables():
    random = np.random.default_rng(2)
    p, T = random.uniform(8e6, 2e7, 300), random.uniform(320, 710, 300)
    expected, h = oracle("CO2", p, T, lambda s: (s.fundamental_derivative_of_gas_dynamics(), s.hmass())).T
    table = CP.AbstractState("SVDSBTL&HEOS", "CO2")
    assert table.evaluate("fundamental_derivative_of_gas_dynamics", "H", h, "P", p) == pytest.approx(expected, 1e-4)
    table.update(CP.HmassP_INPUTS, h[0], p[0])
    assert table.fundamental_derivative_of_gas_dynamics() == pytest.approx(expected[0], 1e-4)
    assert table.source_lookups() == 0


def test_the_conductivity_is_tabulated_across_the_onset_of_its_enhancement():
    # CO2's enhancement ends near 1.5 Tc, which is 456 K.
    random = np.random.default_rng(3)
    p, T = random.uniform(8e6, 2e7, 2000), random.uniform(450, 462, 2000)
    expected, h = oracle("CO2", p, T, lambda s: (s.conductivity(), s.hmass())).T
    table = CP.AbstractState("SVDSBTL&HEOS", "CO2")
    assert table.evaluate("conductivity", "H", h, "P", p) == pytest.approx(expected, 1e-5, 0)
    assert table.source_lookups() < 0.01 * T.size
    for k in range(50):
        table.update(CP.HmassP_INPUTS, h[k], p[k])
        assert table.conductivity() == pytest.approx(expected[k], 1e-5, 0)
