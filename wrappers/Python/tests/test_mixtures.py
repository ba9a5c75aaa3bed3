"""The interface of mixtures: names, fractions, the two phases, derivatives, batches, pickles and the envelope."""

import copy
import json
import pickle

import CoolProp.CoolProp as stock
import numpy as np
import pytest
from numpy.testing import assert_allclose
from programs import python

import svdsbtl.CoolProp as CP

RICH_GAS = "Methane[0.85]&Propane[0.15]"  # with a wide retrograde region


def at(fluid, pair, first, second):
    state = CP.AbstractState("HEOS", fluid)
    state.update(pair, first, second)
    return state


def oracle_phase(state, fractions, side):
    """CoolProp's equation at the temperature, density and composition of one of the state's phases."""
    phase = stock.AbstractState("HEOS", "&".join(state.fluid_names()))
    phase.set_mole_fractions(fractions)
    phase.specify_phase(stock.iphase_gas)
    phase.update(stock.DmolarT_INPUTS, side(CP.iDmolar), state.T())
    return phase


def sides(state):
    yield state.mole_fractions_liquid(), state.saturated_liquid_keyed_output
    yield state.mole_fractions_vapor(), state.saturated_vapor_keyed_output


# Names and fractions


def test_every_way_to_name_a_mixture_gives_one_state():
    x = CP.AbstractState("HEOS", "R454B.mix").get_mole_fractions()
    written = f"R32[{x[0]}]&R1234yf[{x[1]}]"
    found = [CP.PropsSI("Dmolar", "P", 3e6, "T", 280, name) for name in ("R454B.mix", "HEOS::R454B.MIX", written)]
    for fluids, fractions in (["R32", "R1234yf"], x), (["R454B.mix"], []), (["R454B.mix"], [1]):
        found += CP.PropsSImulti(["Dmolar"], "P", [3e6], "T", [280], "HEOS", fluids, fractions)[0]
    state = CP.AbstractState("HelmholtzEOSMixtureBackend", "75-10-5&R1234yf")
    for setter, fractions in (state.set_mole_fractions, np.array(x)), (state.set_mass_fractions, [68.9, 31.1]):
        setter(fractions)
        state.update(CP.PT_INPUTS, 3e6, 280)
        found.append(state.rhomolar())
    # From teqp. CoolProp's own flash gives a false root here.
    assert_allclose(found, [17044.949] * 8, rtol=5e-8)
    assert (state.name(), state.backend_name()) == ("R32&R1234yf", "HelmholtzEOSMixtureBackend")
    assert (state.phase(), state.Q(), state.Qmass()) == (CP.iphase_liquid, -1, -1)
    assert [CP.PhaseSI("P", p, "T", 282, written) for p in (1e5, 1e6, 1e7)] == ["gas", "twophase", "liquid"]
    assert state.fluid_param_string("CAS") == "75-10-5&754-12-1"
    assert state.get_fluid_constant(1, CP.imolar_mass) == CP.Props1SI("R1234yf", "M")
    assert CP.get_aliases("R454B.mix") == []


@pytest.mark.parametrize(
    ("backend", "fluid", "message"),
    [
        ("HEOS", "R32[0.3]&R125[0.3]", "sum to 0.6, but must sum to 1.*divide each by their sum"),
        ("HEOS", "R32[1.2]&R125[-0.2]", "fraction of R125 is -0.2"),
        ("HEOS", "Ammonia&Water", r'Could not match the binary pair.*apply_simple_mixing_rule\("Ammonia", "Water"'),
        ("HEOS", "Ethanol&Water", "unpublished"),
        ("HEOS", "R32&R32", "names R32 twice"),
        ("HEOS", "R32&Lava", 'no fluid "Lava"'),
        ("HEOS", "R32[0.5]&R125", "a fraction for every component or for none"),
        ("HEOS", "R454B", 'Use "R454B.mix"'),
        ("HEOS", "R454B.mix&R32", "cannot be a component"),
        ("HEOS", "R999.mix", "predefined_mixtures"),
        ("HEOS", "&".join(CP.FluidsList()[:33]), "the limit is 32"),
        ("IF97", "Water&Ammonia", "Water only"),
        ("REFPROP", "R32&R125", "REFPROP's mixtures .* are outside svdsbtl"),
        ("SVDSBTL&REFPROP", "R410A.mix", "REFPROP's mixtures .* are outside svdsbtl"),
        *((f"{table}&HEOS", "R454B.mix", "Use the backend SVDSBTL&HEOS") for table in ("BICUBIC", "TTSE", "SBTL")),
    ],
)
def test_a_mixture_that_cannot_be_made_says_why(backend, fluid, message):
    with pytest.raises(ValueError, match=message):
        CP.AbstractState(backend, fluid)


def test_nothing_is_answered_before_the_fractions_are_set():
    state = CP.AbstractState("HEOS", "R32&R125")
    assert state.get_mole_fractions() == state.get_mass_fractions() == []
    constants = state.molar_mass, state.T_critical, state.Tmax, state.all_critical_points, state.build_phase_envelope
    for call in (
        *constants,
        lambda: state.update(CP.PT_INPUTS, 1e5, 300),
        lambda: state.evaluate("D", "P", 1e5, "T", 300),
    ):
        with pytest.raises(ValueError, match="no composition yet"):
            call()
    with pytest.raises(ValueError, match=r"R32\[0.7\]&R125\[0.3\]"):
        CP.PropsSI("D", "P", 1e5, "T", 300, "R32&R125")


@pytest.mark.parametrize("fractions", [[0.3, 0.3], [0.5, 0.5001], [1], [], [np.nan, 1], [0, 0], [np.inf, 0]])
def test_fractions_that_are_refused_leave_the_composition_and_no_state(fractions):
    state = at("R32[0.25]&R125[0.75]", CP.PT_INPUTS, 1e5, 300)
    with pytest.raises(ValueError, match="R32&R125"):
        state.set_mole_fractions(fractions)
    assert state.get_mole_fractions() == [0.25, 0.75]
    with pytest.raises(ValueError, match="no state"):
        state.rhomass()


def test_a_new_composition_forgets_the_state_and_the_envelope():
    state = at("R454B.mix", CP.PT_INPUTS, 1e5, 300)
    state.build_phase_envelope("")
    state.set_mole_fractions([0.333333, 0.666666])
    assert (state.name(), state.get_phase_envelope_data().T) == ("R32&R1234yf", [])
    assert state.get_mole_fractions() == pytest.approx([1 / 3, 2 / 3], rel=1e-15)
    with pytest.raises(ValueError, match="no state"):
        state.T()


def test_a_component_with_a_zero_fraction_changes_nothing():
    with_zeros, without = (
        at(f, CP.PQ_INPUTS, 1e6, 0.3) for f in ("R134a[0]&R32[0.6]&CO2[0]&R125[0.4]", "R32[0.6]&R125[0.4]")
    )
    for name in ("T", "rhomass", "hmass", "smass", "Qmass", "surface_tension", "T_critical", "hmolar_excess"):
        assert getattr(with_zeros, name)() == pytest.approx(getattr(without, name)(), rel=1e-9)
    assert with_zeros.mole_fractions_vapor()[::2] == [0, 0]
    assert with_zeros.fugacity(0) == 0
    with_zeros.build_phase_envelope("")
    assert np.isfinite(with_zeros.get_phase_envelope_data().lnK).all()
    # As in CoolProp, PropsSI drops it, and so needs no pair.
    assert CP.PropsSI("D", "T", 300, "P", 1e5, "Ammonia[1]&Water[0]") == CP.PropsSI("D", "T", 300, "P", 1e5, "Ammonia")


def test_one_fluid_answers_the_calls_of_a_mixture():
    state = at("R32", CP.PQ_INPUTS, 1e6, 0.5)
    assert state.mole_fractions_liquid() == state.mole_fractions_vapor() == [1]
    (point,) = state.all_critical_points()
    assert (point.T, point.stable) == (state.T_critical(), True)
    assert state.cricondenbar().p == pytest.approx(state.p_critical(), rel=1e-12)
    with pytest.raises(ValueError, match="one fluid has no binary"):
        state.get_binary_interaction_double(0, 1, "betaT")


# Two phases


def test_Q_counts_moles_and_Qmass_kilograms():
    molar = at("R454B.mix", CP.PQ_INPUTS, 1e6, 0.5)
    assert (molar.T(), molar.Qmass()) == pytest.approx((282.271751, 0.482347), abs=5e-7)  # CoolProp 8.0.0
    for pair, first, second in (CP.PQmass_INPUTS, 1e6, molar.Qmass()), (CP.QmassT_INPUTS, molar.Qmass(), molar.T()):
        by_mass = at("R454B.mix", pair, first, second)
        assert by_mass.Qmass() == by_mass.keyed_output(CP.iQmass) == molar.Qmass()
        assert by_mass.Q() == by_mass.keyed_output(CP.iQ) == pytest.approx(0.5, abs=1e-8)


@pytest.mark.parametrize(("fluid", "p"), [("R448A.mix", 1e6), (RICH_GAS, 5e6), ("Amarillo.mix", 2e6)])
@pytest.mark.parametrize("Q", [0, 0.3, 1])
def test_each_phase_is_the_oracles_equation_at_its_own_composition(fluid, p, Q):
    state = at(fluid, CP.PQ_INPUTS, p, Q)
    for fractions, side in sides(state):
        phase = oracle_phase(state, fractions, side)
        for name in ("M", "Dmass", "Hmolar", "Smass", "Cpmolar", "Cvmass", "A", "Z", "Delta", "alphar"):
            key = int(CP.get_parameter_index(name))
            assert side(key) == pytest.approx(phase.keyed_output(key), rel=1e-8), name
        for i in range(len(fractions)):
            assert state.fugacity(i) == pytest.approx(phase.fugacity(i), rel=1e-8)
            assert state.chemical_potential(i) == pytest.approx(phase.chemical_potential(i), abs=1e-4)
    mixed = (1 - Q) * np.array(state.mole_fractions_liquid()) + Q * np.array(state.mole_fractions_vapor())
    assert_allclose(mixed, state.get_mole_fractions(), rtol=1e-9)


def test_what_a_state_lacks_is_an_error():
    gas, wet = at("R454B.mix", CP.PT_INPUTS, 1e5, 300), at("R454B.mix", CP.PQ_INPUTS, 1e6, 0.5)
    for call, message in [
        (gas.mole_fractions_liquid, "needs a two-phase state"),
        (lambda: gas.fugacity(2), "no component 2"),
        (lambda: gas.fugacity(-1), "no component -1"),
        (lambda: wet.fugacity_coefficient(0), "each phase has its own"),
        (gas.acentric_factor, "no value of acentric"),
        (lambda: gas.set_volu_fractions([0.5, 0.5]), "no fractions by volume"),
        (lambda: gas.set_binary_interaction_double(0, 0, "betaT", 1), "two components"),
        (lambda: gas.set_binary_interaction_double(0, 1, "F", 1), "Fij"),
        (lambda: gas.set_binary_interaction_double(0, 1, "betaT", 0), "positive"),
        (lambda: CP.set_reference_state("R454B.mix", "IIR"), "from its components"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_excess_properties_are_coolprops():
    ours, theirs = at("R454B.mix", CP.PT_INPUTS, 3e6, 280), stock.AbstractState("HEOS", "R454B.mix")
    theirs.specify_phase(stock.iphase_liquid)
    theirs.update(stock.DmolarT_INPUTS, ours.rhomolar(), 280)
    for name in (name for name in dir(theirs) if name.endswith("_excess")):
        assert getattr(ours, name)() == pytest.approx(getattr(theirs, name)(), rel=1e-7), name


def test_a_reference_state_of_one_object_moves_both_phases():
    state = at("R454B.mix", CP.QT_INPUTS, 0, 273.15)
    assert (state.hmass(), state.smass()) == pytest.approx((206526, 1074.02), rel=5e-6)  # CoolProp 8.0.0
    latent = state.saturated_vapor_keyed_output(CP.iHmass) - state.hmass()
    state.set_reference_stateS("IIR")
    assert (state.saturated_liquid_keyed_output(CP.iHmass), state.smass()) == pytest.approx((200e3, 1e3), rel=1e-12)
    assert state.saturated_vapor_keyed_output(CP.iHmass) == pytest.approx(200e3 + latent, rel=1e-12)
    potentials = [state.chemical_potential(i) for i in (0, 1)]
    assert np.dot(state.get_mole_fractions(), potentials) == pytest.approx(state.gibbsmolar(), abs=0.05)


def test_a_guess_picks_the_other_dew_point():
    state = CP.AbstractState("HEOS", RICH_GAS)
    T, found = (state.T_critical() + state.cricondentherm().T) / 2, []
    for guess in 1e6, 1e7:
        guesses = CP.GuessesStructure()
        guesses.p = guess
        state.update_with_guesses(CP.QT_INPUTS, 1, T, guesses)
        found.append(state.p())
        assert oracle_phase(state, *next(sides(state))).fugacity(1) == pytest.approx(state.fugacity(1), rel=1e-8)
        assert pickle.loads(pickle.dumps(state)).p() == pytest.approx(state.p(), rel=1e-9)
    assert found[0] < state.cricondentherm().p < found[1]


# Derivatives


def difference(fluid, pair, first, second, read, step=1e-5):
    """Of what `read` gives, by the first input, with the second held."""
    low, high = (read(at(fluid, pair, first * (1 + sign * step), second)) for sign in (-1, 1))
    return (high - low) / (2 * step * first)


@pytest.mark.parametrize(("fluid", "p"), [("R407C.mix", 1e6), (RICH_GAS, 5e6)])
def test_two_phase_derivatives_are_those_of_the_flashes(fluid, p):
    state = at(fluid, CP.PQ_INPUTS, p, 0.3)
    by_h = fluid, CP.HmassP_INPUTS, state.hmass(), p
    for key in (
        CP.iT,
        CP.iDmolar,
        CP.iSmass,
        CP.iUmolar,
        CP.iGmass,
        CP.iHelmholtzmass,
        CP.iTau,
        CP.iDelta,
        CP.iQ,
        CP.iQmass,
    ):
        expected = difference(*by_h, lambda other, key=key: other.keyed_output(key))
        assert state.first_two_phase_deriv(key, CP.iHmass, CP.iP) == pytest.approx(expected, rel=1e-6), key
    expected = difference(*by_h, lambda other: other.first_two_phase_deriv(CP.iDmass, CP.iP, CP.iHmass))
    assert state.second_two_phase_deriv(CP.iDmass, CP.iP, CP.iHmass, CP.iHmass, CP.iP) == pytest.approx(
        expected, rel=1e-5
    )
    for Q in 0, 0.3, 1:
        state.update(CP.PQ_INPUTS, p, Q)
        along = fluid, CP.PQ_INPUTS, p, Q
        assert state.first_saturation_deriv(CP.iT, CP.iP) == pytest.approx(
            difference(*along, CP.AbstractState.T), rel=1e-6
        )
        expected = difference(*along, lambda other: other.first_saturation_deriv(CP.iT, CP.iP))
        assert state.second_saturation_deriv(CP.iT, CP.iP, CP.iP) == pytest.approx(expected, rel=1e-5)


def test_single_phase_derivatives_are_those_of_the_flashes():
    inputs = "R448A.mix", CP.PT_INPUTS, 2e6, 400
    state = at(*inputs)
    assert state.first_partial_deriv(CP.iCpmass, CP.iP, CP.iT) == pytest.approx(
        difference(*inputs, CP.AbstractState.cpmass), rel=1e-6
    )
    expected = difference(*inputs, lambda other: other.first_partial_deriv(CP.iDmass, CP.iT, CP.iP))
    assert state.second_partial_deriv(CP.iDmass, CP.iT, CP.iP, CP.iP, CP.iT) == pytest.approx(expected, rel=1e-6)


def test_the_spline_joins_the_liquid_and_the_two_phases_smoothly():
    def splined(wrt, constant):
        return lambda state: state.first_two_phase_deriv_splined(CP.iDmass, wrt, constant, 0.3)

    density, by_h, by_p = splined(CP.iDmass, CP.iDmass), splined(CP.iHmass, CP.iP), splined(CP.iP, CP.iHmass)
    start, inside, end = (at("R407C.mix", CP.PQ_INPUTS, 1e6, Q) for Q in (0, 0.1, 0.3))
    assert [density(start), density(end)] == pytest.approx([start.rhomass(), end.rhomass()], rel=1e-9)
    assert by_h(start) == pytest.approx(start.first_partial_deriv(CP.iDmass, CP.iHmass, CP.iP), rel=1e-8)
    assert by_h(end) == pytest.approx(end.first_two_phase_deriv(CP.iDmass, CP.iHmass, CP.iP), rel=1e-8)
    low, high = (density(at("R407C.mix", CP.HmassP_INPUTS, inside.hmass(), 1e6 + step)) for step in (-10, 10))
    assert by_p(inside) == pytest.approx((high - low) / 20, rel=1e-6)


# Batches and copies


@pytest.mark.parametrize(
    ("name", "values"),
    [("H", [1.5e5, 2.5e5, 4e5, 6e5]), ("Q", [0, 0.3, 1]), ("Qmass", [0, 0.3, 1]), ("T", [270, 282, 300])],
)
def test_a_batch_gives_what_the_getters_give(name, values):
    outputs = ["T", "D", "Hmolar", "S", "Q", "Qmass", "Phase", "Cpmass", "viscosity", "conductivity", "surface_tension"]
    state = CP.AbstractState("HEOS", "R454B.mix")
    *rows, bad = np.transpose(state.evaluate(outputs, name, [*values, np.nan], "P", 1e6))
    assert np.isnan(bad).all()
    for value, row in zip(values, rows, strict=True):
        state.update(*CP.generate_update_pair(CP.get_parameter_index(name), value, CP.iP, 1e6))
        undefined = outputs[7:10] if 0 < state.Q() < 1 else outputs[10:] if state.Q() < 0 else []
        expected = [np.nan if one in undefined else state.keyed_output(CP.get_parameter_index(one)) for one in outputs]
        assert_allclose(row, expected, rtol=1e-12)


def test_a_batch_has_the_derivatives_of_the_equilibrium():
    state, h = CP.AbstractState("HEOS", "R407C.mix"), [1.5e5, 2.5e5, 4e5, 6e5]
    rows = np.transpose(state.evaluate(["d(T)/d(P)|H|equilibrium", "speed_of_sound_equilibrium"], "H", h, "P", 1e6))
    for value, row in zip(h, rows, strict=True):
        state.update(CP.HmassP_INPUTS, value, 1e6)
        expected = state.first_equilibrium_deriv(CP.iT, CP.iP, CP.iHmass), state.speed_sound_equilibrium()
        assert_allclose(row, expected, rtol=1e-9)


@pytest.mark.parametrize(("fluid", "p"), [("R407C.mix", 1e6), ("R513A.mix", 1e6), (RICH_GAS, 4e6)])
def test_a_batchs_equilibrium_outputs_are_the_slopes_of_its_flashes(fluid, p):
    state = CP.AbstractState("HEOS", fluid)
    bubble, dew = state.evaluate(["H"], "P", p, "Q", [0, 1])[0]
    h = bubble + (dew - bubble) * np.array([-0.2, 0.05, 0.5, 0.95, 1.2])
    rho, u, s = state.evaluate(["D", "U", "S"], "H", h, "P", p)

    def slope(of, name, values, other, held):
        step = 5e-5 * np.abs(values)
        above, below = (state.evaluate([of], name, values + sign * step, other, held)[0] for sign in (1, -1))
        return (above - below) / (2 * step)

    slopes = {
        "speed_of_sound_equilibrium": np.sqrt(slope("P", "D", rho, "S", s)),
        "d(P)/d(D)|U|equilibrium": slope("P", "D", rho, "U", u),
        "d(P)/d(U)|D|equilibrium": slope("P", "U", u, "D", rho),
        "d(Dmolar)/d(H)|P|equilibrium": slope("Dmolar", "H", h, "P", p),
        "d(T)/d(H)|P|equilibrium": slope("T", "H", h, "P", p),
    }
    for inputs in (("H", h, "P", p), ("D", rho, "U", u)):
        assert_allclose(state.evaluate(list(slopes), *inputs), list(slopes.values()), rtol=1e-5)
    in_one_call = CP.PropsSI("d(P)/d(D)|U|equilibrium", "D", rho, "U", u, fluid)
    assert_allclose(in_one_call, slopes["d(P)/d(D)|U|equilibrium"], rtol=1e-5)

    # By key, into the caller's arrays. A bad state gets a status, and the rest goes on.
    rho, u = np.append(rho, -1), np.append(u, 0)
    out, status = np.empty((rho.size, 1)), np.empty(rho.size, dtype=np.int32)
    for key, name in (
        (CP.ispeed_sound_equilibrium, "speed_of_sound_equilibrium"),
        ([CP.iP, CP.iDmass, CP.iUmass, 1], "d(P)/d(D)|U|equilibrium"),
    ):
        state.fast_evaluate(CP.DmassUmass_INPUTS, rho, u, np.array([key], dtype=np.int32), out, status)
        assert_allclose(out[:, 0], [*slopes[name], np.nan], rtol=1e-5)
        assert list(status != 0) == [False] * h.size + [True]


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda state: pickle.loads(pickle.dumps(state))])
def test_a_copy_is_whole_and_independent(duplicate):
    assert duplicate(CP.AbstractState("HEOS", "R32&R125")).get_mole_fractions() == []
    state = CP.AbstractState("HEOS", "R407C.mix")
    state.set_binary_interaction_double(2, 0, "betaT", 1.02)
    state.set_reference_stateS("IIR")
    state.update(CP.PQmass_INPUTS, 1e6, 0.4)
    expected = state.name(), state.T(), state.Q(), state.hmass(), state.mole_fractions_vapor()
    twin = duplicate(state)
    state.set_mole_fractions([0.2, 0.3, 0.5])
    assert (twin.name(), twin.T(), twin.Q(), twin.hmass(), twin.mole_fractions_vapor()) == expected


def test_a_pickle_brings_its_pairs_and_reference_states_to_another_process():
    text = """
import pickle, svdsbtl.CoolProp as CP
CP.apply_simple_mixing_rule("Ammonia", "Water", "linear")
CP.set_reference_state("Ammonia", "NBP")
state = CP.AbstractState("HEOS", "Ammonia[0.9]&Water[0.1]")
state.update(CP.PT_INPUTS, 1e6, 500)
print(pickle.dumps(state).hex(), state.hmass())
"""
    pickled, h = python("-c", text).stdout.split()
    assert pickle.loads(bytes.fromhex(pickled)).hmass() == float(h)


# The envelope and the critical point


def test_the_critical_point_is_the_stable_one():
    state = CP.AbstractState("HEOS", "R454B.mix")
    # CoolProp's all_critical_points, confirmed with teqp. Its T_critical throws.
    assert (state.T_critical(), state.p_critical()) == pytest.approx((351.43021, 5304109), rel=1e-7)
    assert CP.PropsSI("Tcrit", "R454B.mix") == state.T_critical()
    (point,) = (point for point in state.all_critical_points() if point.stable)
    assert (point.T, point.p, point.rhomolar) == (state.T_critical(), state.p_critical(), state.rhomolar_critical())


@pytest.mark.parametrize("fluid", ["R454B.mix", RICH_GAS])
def test_the_envelope_has_coolprops_layout(fluid, config):
    config.set_config_double(CP.PHASE_ENVELOPE_STARTING_PRESSURE_PA, 1e4)
    state, counts = CP.AbstractState("HEOS", fluid), []
    for level in "veryfine", "none", "":
        state.build_phase_envelope(level)
        data = state.get_phase_envelope_data()
        counts.append(len(data.T))
    assert counts[0] > counts[2] > counts[1]
    assert data.p[0] == pytest.approx(1e4, rel=1e-9)
    assert [1] * (data.icrit + 1) + [0] * (len(data.Q) - data.icrit - 1) == data.Q
    assert_allclose(np.array(data.y) / data.x, np.exp(data.lnK), rtol=1e-12)
    assert state.cricondenbar().p == data.p[data.ipsat_max] == max(data.p)
    assert state.cricondentherm().T == data.T[data.iTsat_max] == max(data.T)
    for k in range(0, len(data.T), 7):
        bulk, incipient = (stock.AbstractState("HEOS", "&".join(state.fluid_names())) for _ in range(2))
        for phase, fractions, rho, h in (
            (bulk, data.y, data.rhomolar_vap, data.hmolar_vap),
            (incipient, data.x, data.rhomolar_liq, data.hmolar_liq),
        ):
            phase.set_mole_fractions([row[k] for row in fractions])
            phase.specify_phase(stock.iphase_gas)
            phase.update(stock.DmolarT_INPUTS, rho[k], data.T[k])
            assert phase.hmolar() == pytest.approx(h[k], abs=1e-4)
        assert [bulk.fugacity(i) / incipient.fugacity(i) for i in (0, 1)] == pytest.approx([1, 1], rel=1e-7)


def test_an_envelope_that_rises_without_end_has_no_cricondenbar():
    with pytest.raises(ValueError, match="no highest pressure"):
        CP.AbstractState("HEOS", "CO2[0.95]&Hydrogen[0.05]").cricondenbar()


# The command line


def test_the_command_line_gives_the_phases_and_draws_the_envelope(tmp_path, capsys):
    from svdsbtl._cli import main

    assert main(["state", "R32[68.9]&R1234yf[31.1]", "--mass-fractions", "P=10bar", "Q=0.5", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["T"], found["Qmass"], found["R32 in liquid"]) == pytest.approx(
        (282.27175, 0.482347, 0.793602), abs=2e-6
    )
    assert main(["plot", "envelope", RICH_GAS, "-o", str(tmp_path / "gas.svg")]) == 0
    drawn = (tmp_path / "gas.svg").read_text()
    assert all(label in drawn for label in ("dew line", "bubble line", "critical point", "cricondenbar"))
    assert main(["build", "R454B.mix", "--backend", "BICUBIC&HEOS"]) == 2
    assert "Use the backend SVDSBTL&HEOS" in capsys.readouterr().err


def test_a_hot_thin_gas_is_found_from_h_and_s():
    """Its isentrope reaches ordinary pressures only where R152A's heat capacity is far outside its range."""
    blend = CP.AbstractState("HEOS", "R512A.mix")
    h, s = blend.evaluate(["H", "S"], "P", 1.0, "T", [390.0, 498.0])
    T, p = blend.evaluate(["T", "P"], "H", h, "S", s)
    assert (T, p) == (pytest.approx([390, 498], rel=1e-9), pytest.approx([1, 1], rel=1e-8))
