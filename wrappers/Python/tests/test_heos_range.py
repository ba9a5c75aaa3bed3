"""States beyond the published range, on HEOS and on every table over it. The values are CoolProp 8.0.0's."""

import itertools

import numpy as np
import pytest

import svdsbtl.CoolProp as CP

TABLES = ["SVDSBTL&HEOS", "BICUBIC&HEOS", "TTSE&HEOS", "SBTL&HEOS"]
each_backend = pytest.mark.parametrize("backend", ["HEOS", *TABLES])
LIQUID, GAS, ANY = CP.iphase_liquid, CP.iphase_gas, CP.iphase_not_imposed

# Fluid, imposed phase, inputs, the output and its value, and half a unit of the value's last digit.
WATER = [
    ("Water", ANY, {"P": 1e6, "T": 273.15}, "Dmass", 1000.29982, 5e-6),
    ("Water", ANY, {"P": 1e8, "T": 268}, "Dmass", 1046.29203, 5e-6),
    # 3 mK under the melting point. CoolProp gives this only with the liquid imposed.
    ("Water", ANY, {"P": 101325, "T": 273.15}, "Dmass", 999.84309, 5e-6),
    ("Water", LIQUID, {"P": 1e5, "T": 270}, "Dmass", 999.53516, 5e-6),
    ("Water", ANY, {"Q": 0, "T": 273.15}, "P", 611.21045, 5e-6),
    # CoolProp's flash gives 95.24865. This is the equilibrium of its equation, solved by SciPy.
    ("Water", ANY, {"Q": 0, "T": 250}, "P", 95.24873, 5e-6),
]
OTHERS = [
    ("CO2", GAS, {"P": 600, "T": 200}, "Dmass", 0.01588118, 5e-9),
    ("CO2", ANY, {"Dmass": 0.03, "T": 200}, "P", 1133.30, 5e-3),
    # Likewise: its flash gives 248.0148.
    ("Propyne", ANY, {"P": 101325, "Q": 0}, "T", 248.0149, 5e-5),
    ("Methane", ANY, {"P": 1e5, "T": 1000}, "Hmass", 3308381.1, 5e-2),
    ("Hydrogen", ANY, {"P": 1e5, "T": 1600}, "Cpmass", 16242.95, 5e-3),
    ("R161", ANY, {"P": 6e6, "T": 400}, "Dmass", 161.190, 5e-4),
]


def update(state, inputs):
    (first, a), (second, b) = inputs.items()
    state.update(*CP.generate_update_pair(CP.get_parameter_index(first), a, CP.get_parameter_index(second), b))
    return state


def read(state, name):
    return state.keyed_output(CP.get_parameter_index(name))


@pytest.mark.parametrize(("fluid", "phase", "inputs", "output", "value", "rounding"), WATER + OTHERS)
def test_reported_values(fluid, phase, inputs, output, value, rounding):
    state = CP.AbstractState("HEOS", fluid)
    state.specify_phase(phase)
    assert read(update(state, inputs), output) == pytest.approx(value, abs=rounding)
    assert state.is_extrapolated()


@pytest.mark.parametrize("backend", TABLES)
def test_tables_give_the_reported_values(backend):
    for fluid, phase, inputs, output, value, _ in WATER:
        state = CP.AbstractState(backend, fluid)
        state.specify_phase(phase)
        assert read(update(state, inputs), output) == pytest.approx(value, rel=1e-5)
        assert state.is_extrapolated()
    assert not update(state, {"P": 1e5, "T": 300}).is_extrapolated()


@each_backend
@pytest.mark.parametrize(
    "inputs", [{"P": 1e8, "T": 268}, {"P": 1e5, "T": 5000}, {"P": 5e9, "T": 900}, {"Q": 0.9, "T": 250}], ids=str
)
def test_water_comes_back_from_every_pair(backend, inputs):
    truth, state = update(CP.AbstractState("HEOS", "Water"), inputs), CP.AbstractState(backend, "Water")
    # SVDSBTL builds a table for each pair, so it is asked only those that share one.
    pairs = itertools.combinations(["T", "P", "Dmass", "Hmass", "Smass", "Umass"], 2)
    for names in pairs if backend != "SVDSBTL&HEOS" else [("P", "Hmass"), ("P", "Umass"), ("P", "Dmass")]:
        if names == ("Hmass", "Umass") or (names == ("T", "P") and "Q" in inputs):
            continue
        update(state, {name: read(truth, name) for name in names})
        if names == ("T", "Umass") and inputs.get("P", 0) >= 1e8:
            # u has a minimum along these isotherms, and the less dense of its two states is given.
            assert state.rhomass() < truth.rhomass()
            u = CP.PropsSI("Umass", "P", state.p(), "T", state.T(), "Water")
            assert u == pytest.approx(truth.umass(), abs=1)
        else:
            assert (state.T(), state.rhomass()) == pytest.approx((truth.T(), truth.rhomass()), rel=1e-4), names


@pytest.mark.parametrize("backend", TABLES)
def test_a_tie_line_below_a_table_is_not_clamped(backend):
    def outputs(state):
        return (
            state.saturated_liquid_keyed_output(CP.iT),
            state.saturated_vapor_keyed_output(CP.iDmass),
            state.saturated_liquid_keyed_output(CP.iviscosity),
            state.surface_tension(),
            state.first_saturation_deriv(CP.iP, CP.iT),
            state.first_two_phase_deriv(CP.iDmass, CP.iHmass, CP.iP),
            state.second_two_phase_deriv(CP.iDmass, CP.iHmass, CP.iP, CP.iP, CP.iHmass),
        )

    state, source = CP.AbstractState(backend, "Water"), CP.AbstractState("HEOS", "Water")
    for inputs in ({"Q": 0.4, "T": 255}, {"P": 150, "Q": 0.4}, {"P": 150, "Hmass": 1e6}):
        assert outputs(update(state, inputs)) == pytest.approx(outputs(update(source, inputs)), rel=1e-9)
    speed = state.evaluate("speed_of_sound", "P", np.array([150.0]), "Q", 1)
    assert speed[0] == pytest.approx(update(source, {"P": 150, "Q": 1}).speed_sound(), rel=1e-12)


def test_a_blend_has_second_derivatives_below_its_lowest_temperature():
    state, p = CP.AbstractState("HEOS", "R407C"), 3000
    h = update(state, {"P": p, "Q": 0.5}).hmass()
    assert state.T() < state.Tmin()
    second = state.second_two_phase_deriv(CP.iDmass, CP.iP, CP.iHmass, CP.iP, CP.iHmass)
    below, above = (
        update(state, {"P": p + step, "Hmass": h}).first_two_phase_deriv(CP.iDmass, CP.iP, CP.iHmass)
        for step in (-1, 1)
    )
    assert second == pytest.approx((above - below) / 2, rel=1e-4)


@pytest.mark.parametrize("fluid", ["Air", "R404A", "R407C", "R410A", "R507A", "SES36", "R161"])
def test_the_reported_critical_point_takes_a_quality(fluid):
    state = CP.AbstractState("HEOS", fluid)
    for Q, (name, value) in itertools.product((0, 0.5, 1), [("T", state.T_critical()), ("P", state.p_critical())]):
        update(state, {name: value, "Q": Q})
        assert (state.T(), state.p()) == pytest.approx((state.T_critical(), state.p_critical()), rel=1e-2)
        # The ends of a blend's top tie line lie up to 21 % from the critical density.
        assert state.rhomass() == pytest.approx(state.rhomass_critical(), rel=0.01 if fluid == "R410A" else 0.25)
    with pytest.raises(ValueError, match="saturation range"):
        update(state, {"T": 1.002 * state.T_critical(), "Q": 0})


@each_backend
def test_a_solid_is_an_error_from_every_pair(backend):
    supercooled = CP.AbstractState("HEOS", "Water")
    supercooled.specify_phase(LIQUID)
    update(supercooled, {"P": 1e7, "T": 255})
    for name in ("T", "Hmass", "Umass"):
        with pytest.raises(ValueError, match="is solid"):
            update(CP.AbstractState(backend, "Water"), {"P": 1e7, name: read(supercooled, name)})


def test_the_strict_limits_come_back(config):
    config.set_config_bool(config.STRICT_PROPERTY_LIMITS, True)
    small = '?{"tolerance": 1e-3, "pmin": 1e4, "pmax": 2e8, "Tmax": 400}'
    for backend in ("HEOS", "SVDSBTL&HEOS" + small, "BICUBIC&HEOS"):
        for fluid, phase, inputs, *_ in WATER:
            state = CP.AbstractState(backend, fluid)
            state.specify_phase(phase)
            with pytest.raises(ValueError, match=r"273\.16"):
                update(state, inputs)
    with pytest.raises(ValueError, match="STRICT_PROPERTY_LIMITS"):
        CP.PropsSI("Hmass", "P", 1e5, "T", 1000, "Methane")


@pytest.mark.parametrize("key", ["STRICT_PROPERTY_LIMITS", "ENABLE_SUPERANCILLARIES"])
def test_a_reference_state_outlasts_a_change_of_settings(config, key):
    CP.set_reference_state("Xenon", "ASHRAE")
    try:
        config.set_config_bool(getattr(config, key), not config.get_config_bool(getattr(config, key)))
        assert CP.PropsSI("Hmass", "T", 233.15, "Q", 0, "Xenon") == pytest.approx(0, abs=1e-6)
    finally:
        CP.set_reference_state("Xenon", "DEF")


def test_limits_can_go_unchecked_on_a_state_that_exists(config):
    state, imposed = CP.AbstractState("HEOS", "Water"), CP.AbstractState("HEOS", "Water")
    imposed.specify_phase(LIQUID)
    beyond = [{"P": 1e5, "T": 260}, {"P": 1e5, "T": 20000}, {"P": 3e10, "T": 1500}, {"P": 1, "T": 240}]
    for inputs in beyond:
        with pytest.raises(ValueError, match=r"solid|outside the range"):
            update(state, inputs)
    config.set_config_bool(config.DONT_CHECK_PROPERTY_LIMITS, True)
    for inputs in beyond:
        update(state, inputs)
        assert state.is_extrapolated()
        assert update(state, {"P": inputs["P"], "Hmass": state.hmass()}).T() == pytest.approx(inputs["T"], rel=1e-9)
    assert update(state, beyond[0]).rhomass() == pytest.approx(update(imposed, beyond[0]).rhomass(), rel=1e-12)
    assert CP.PropsSI("T", "P", CP.PropsSI("P", "T", 150, "Q", 0, "CO2"), "Q", 0, "CO2") == pytest.approx(150, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "fluid"),
    [("steam", "Water"), ("LOX", "Oxygen"), ("liquid nitrogen", "Nitrogen"), ("Natural gas", "Methane")],
)
def test_a_common_name_gets_the_fluid_suggested(name, fluid):
    with pytest.raises(ValueError, match=f'"{fluid}"'):
        CP.AbstractState("HEOS", name)
