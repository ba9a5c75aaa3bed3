"""The multi-fluid model and its data against CoolProp 8.0.0, at (T, rho) with a phase imposed, where it is reliable."""

import json

import CoolProp.CoolProp as stock
import numpy as np
import pytest
from numpy.testing import assert_allclose
from programs import python, script

import svdsbtl.CoolProp as CP

TOLERANCE = 1e-10
RELATIVE = (
    "P Cvmolar Cpmolar Cp0molar speed_of_sound Z Tau Delta molar_mass gas_constant Tmin Tmax pmax Ttriple ptriple"
)
# (tau, delta) of a gas, of a dense supercritical fluid and of a compressed liquid.
STATES = [(0.9, 0.05), (0.7, 1.3), (1.25, 2.9)]


def listed(library, key):
    return library.get_global_param_string(key).split(",")


def opens(name):
    try:
        return stock.AbstractState("HEOS", name) is not None
    except ValueError:
        return False


def compare(ours, theirs):
    """The largest error over STATES. What passes through zero is measured against R T, R or 1, if that is larger."""
    worst = 0.0
    for tau, delta in STATES:
        T, rho = max(theirs.T_reducing() / tau, theirs.Tmin()), theirs.rhomolar_reducing() * delta
        for state in ours, theirs:
            state.specify_phase(int(CP.iphase_liquid if delta > 2 else CP.iphase_gas))
            state.update(int(CP.DmolarT_INPUTS), rho, T)
        RT = theirs.gas_constant() * T
        floors = dict.fromkeys(RELATIVE.split(), 0.0) | {"Smolar": RT / T, "alphar": 1, "alpha0": 1}
        floors |= dict.fromkeys(["Hmolar", "Umolar", "Gmolar"], RT)
        rows = [
            (*(state.keyed_output(int(CP.get_parameter_index(name))) for state in (ours, theirs)), floor)
            for name, floor in floors.items()
        ]
        for i in range(len(theirs.fluid_names())):
            rows.append((ours.fugacity(i), theirs.fugacity(i), 0))
            rows.append((ours.fugacity_coefficient(i), theirs.fugacity_coefficient(i), 0))
            rows.append((ours.chemical_potential(i), theirs.chemical_potential(i), RT))
        worst = max(worst, *(abs(found - expected) / max(abs(expected), floor) for found, expected, floor in rows))
    return worst


def test_every_pair_whose_fluids_we_have_is_here_but_ethanol_with_water():
    known = {CP.get_fluid_param_string(fluid, "CAS") for fluid in stock.FluidsList()}
    expected = {pair for pair in listed(stock, "mixture_binary_pairs_list") if set(pair.split("&")) <= known}
    assert set(listed(CP, "mixture_binary_pairs_list")) == expected - {"64-17-5&7732-18-5"}
    assert listed(CP, "predefined_mixtures") == listed(stock, "predefined_mixtures")
    with pytest.raises(ValueError, match="no departure function"):
        CP.AbstractState("HEOS", "R32&R125").set_binary_interaction_string(0, 1, "function", "Ethanol-Water")


def test_every_pair_agrees_in_either_order():
    random, errors = np.random.default_rng(0), {}
    for pair in listed(CP, "mixture_binary_pairs_list"):
        fluids, x = "&".join(random.permutation(pair.split("&"))), random.uniform(0.05, 0.95)
        ours, theirs = CP.AbstractState("HEOS", fluids), stock.AbstractState("HEOS", fluids)
        for state in ours, theirs:
            state.set_mole_fractions([x, 1 - x])
        errors[ours.name()] = compare(ours, theirs)
    assert len(errors) == 839
    assert not {name: error for name, error in errors.items() if not error < TOLERANCE}


def test_every_predefined_mixture_agrees_or_names_what_it_lacks():
    errors = {}
    for name in (name for name in listed(CP, "predefined_mixtures") if name.endswith(".mix")):
        if not opens(name):
            with pytest.raises(ValueError, match=r"apply_simple_mixing_rule|no fluid \"R1132a\""):
                CP.AbstractState("HEOS", name)
            continue
        ours, theirs = CP.AbstractState("HEOS", name), stock.AbstractState("HEOS", name)
        assert (ours.fluid_names(), ours.get_mole_fractions()) == (theirs.fluid_names(), theirs.get_mole_fractions())
        assert_allclose(ours.get_mass_fractions(), theirs.get_mass_fractions(), rtol=1e-14)
        errors[name] = compare(ours, theirs)
    assert len(errors) == 116
    assert not {name: error for name, error in errors.items() if not error < TOLERANCE}


def test_the_data_of_every_pair_read_the_same():
    for pair in listed(CP, "mixture_binary_pairs_list"):
        ours, theirs = (
            lambda key, m=m, pair=pair: m.get_mixture_binary_pair_data(*pair.split("&"), key) for m in (CP, stock)
        )
        words = ["type", "BibTeX", *(["function"] if float(theirs("F")) else [])]
        assert list(map(ours, words)) == list(map(theirs, words))
        numbers = "F xi zeta" if theirs("type") == "Lemmon-xi-zeta" else "F betaT gammaT betaV gammaV"
        # CoolProp prints 16 digits.
        assert all(float(ours(key)) == pytest.approx(float(theirs(key)), rel=1e-15, abs=0) for key in numbers.split())


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("set_binary_interaction_double", (0, 1, "betaT", 1.03)),
        ("set_binary_interaction_double", (1, 0, "betaV", 0.97)),
        ("set_binary_interaction_double", (0, 1, "gammaT", 1.02)),
        ("set_binary_interaction_double", (2, 1, "gammaV", 1.05)),
        ("set_binary_interaction_double", (0, 1, "Fij", 0.4)),
        ("set_binary_interaction_string", (0, 1, "function", "KW3")),
        ("apply_simple_mixing_rule", (0, 2, "linear")),
        ("apply_simple_mixing_rule", (0, 2, "Lorentz-Berthelot")),
    ],
)
def test_a_parameter_of_one_object(method, arguments):
    ours, theirs = CP.AbstractState("HEOS", "R407C.mix"), stock.AbstractState("HEOS", "R407C.mix")
    before = CP.PropsSI("P", "T", 400, "Dmolar", 3000, "R407C.mix")
    for state in ours, theirs:
        getattr(state, method)(*arguments)
    theirs.set_mole_fractions(theirs.get_mole_fractions())  # or it keeps its reducing state
    assert compare(ours, theirs) < TOLERANCE
    ours.update(CP.DmolarT_INPUTS, 3000, 400)
    assert ours.p() != pytest.approx(before, rel=1e-6)
    assert CP.PropsSI("P", "T", 400, "Dmolar", 3000, "R407C.mix") == before
    for key in ("betaT", "gammaT", "betaV", "gammaV", "Fij"):
        assert ours.get_binary_interaction_double(1, 0, key) == pytest.approx(
            theirs.get_binary_interaction_double(1, 0, key), rel=1e-14
        )


HMX = """HMX  !A title
#MXM              !Mixture model specification
XR9  A function with both kinds of term
?`````````
!`````````
 BetaT    GammaT   BetaV    GammaV    Fij    not used      !Descriptors
  1.0      1.0      1.0      1.0      0.0      0.0         !Default values
  2 4      0        1 7      0 0      0 0                  !Counts
 -0.0098   0.0    1.   0.
  0.0004   1.85   4.   0.
 -0.0348   7.85   1.   1.0  0.5  1.0  0.5

@END
"""

# The same text runs on both libraries, each in a process of its own, since none of these calls can be undone.
ADDITIONS = """
    import importlib, json, sys
    CP = importlib.import_module(sys.argv[1])

    def seen(fluids, fractions=(0.3, 0.7)):
        state = CP.AbstractState("HEOS", fluids)
        if "&" in fluids:
            state.set_mole_fractions(list(fractions))
        state.specify_phase(CP.iphase_gas)
        state.update(CP.DmolarT_INPUTS, 3000, 700)
        return [state.p(), state.hmolar(), state.smolar(), state.fugacity(0)]

    def refused(action, *arguments):
        try:
            action(*arguments)
        except ValueError:
            return [1]
        return [0]

    def pair(first, second, **numbers):
        cas1, cas2 = (CP.get_fluid_param_string(fluid, "CAS") for fluid in (first, second))
        return {"CAS1": cas1, "CAS2": cas2, "Name1": first, "Name2": second, "BibTeX": "", **numbers}

    found = refused(seen, "Ammonia&Water") + refused(seen, "R401A.mix")
    CP.apply_simple_mixing_rule("Water", "Ammonia", "linear")
    found += seen("Ammonia&Water") + refused(CP.apply_simple_mixing_rule, "Water", "Ammonia", "Lorentz-Berthelot")
    CP.set_config_bool(CP.OVERWRITE_BINARY_INTERACTION, True)
    CP.apply_simple_mixing_rule("Water", "Ammonia", "Lorentz-Berthelot")
    CP.apply_simple_mixing_rule("R22", "R124", "linear")
    CP.apply_simple_mixing_rule("R152A", "R124", "linear")
    found += seen("Ammonia&Water") + seen("R401A.mix")

    mine = {"Name": "Mine", "aliases": [], "type": "Exponential", "BibTeX": ""}
    mine |= {"n": [0.1, -0.02], "d": [1, 2], "t": [1.5, 0.5], "l": [0, 1]}
    CP.set_departure_functions(json.dumps([mine]))
    found += refused(CP.set_departure_functions, json.dumps([mine]))
    CP.set_departure_functions(sys.argv[2])
    numbers = {"betaT": 1.02, "gammaT": 0.98, "betaV": 0.97, "gammaV": 1.04, "F": 0.8}
    pairs = [pair("Water", "R32", function="Mine", **numbers), pair("R125", "Water", function="XR9", **numbers)]
    CP.set_interaction_parameters(json.dumps([*pairs, pair("R22", "R125", xi=-8.5, zeta=1e-6, F=0)]))
    found += seen("R32&Water") + seen("Water&R125") + seen("R125&R22")

    CP.set_mixture_binary_pair_data("74-82-8", "74-84-0", "betaT", 1.01)
    own = {"name": "Own", "fluids": ["Ethane", "Methane"], "mole_fractions": [0.25, 0.75]}
    CP.set_predefined_mixtures(json.dumps([own]))
    found += seen("Own.mix") + seen("OWN.MIX")
    CP.set_reference_state("Ethane", "NBP")
    found += seen("Own.mix")
    CP.set_config_double(CP.R_U_CODATA, 8.3145)
    found += seen("Own.mix")
    CP.set_config_bool(CP.NORMALIZE_GAS_CONSTANTS, False)
    print(json.dumps(found + seen("Own.mix")))
"""


def test_what_is_added_to_the_library_acts_as_in_coolprop(tmp_path):
    program = script(tmp_path, ADDITIONS)
    found, expected = (json.loads(python(program, f"{name}.CoolProp", HMX).stdout) for name in ("svdsbtl", "CoolProp"))
    assert expected.count(1) == 4
    # The linear rule and the reference state rest on critical and boiling points that each library solves for.
    assert_allclose(found, expected, rtol=1e-8)


PAIR = {"CAS1": "1-1-1", "CAS2": "2-2-2", "betaT": 1, "gammaT": 1, "betaV": 1, "gammaV": 1, "F": 0}
FUNCTION = {"Name": "Bad", "type": "Exponential", "n": [1], "d": [1], "t": [1], "l": [1]}


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        (CP.set_interaction_parameters, [json.dumps([PAIR, PAIR | {"CAS1": "3", "betaT": -1}])], r"betaT is -1"),
        (CP.set_interaction_parameters, [json.dumps([PAIR | {"F": 1}])], "function"),
        (CP.set_interaction_parameters, [json.dumps([PAIR, PAIR])], "OVERWRITE_BINARY_INTERACTION"),
        (CP.set_departure_functions, [json.dumps([FUNCTION | {"t": [1, 2]}])], "t has 2 values, but n has 1"),
        (CP.set_departure_functions, [json.dumps([FUNCTION | {"type": "Cubic"}])], "Known: Exponential"),
        (CP.set_departure_functions, [json.dumps([FUNCTION | {"Name": "KW3"}])], "OVERWRITE_DEPARTURE_FUNCTION"),
        (CP.set_departure_functions, [HMX.replace("1.85", "x")], 'line 10: "x" is not a number'),
        (CP.set_predefined_mixtures, ['[{"name": "X", "fluids": ["A", "B"], "mole_fractions": [1, 1]}]'], "sum to 2"),
        (CP.set_mixture_binary_pair_data, ["R32", "R125", "betaT", 1], "It has xi, zeta and F"),
        (CP.set_mixture_binary_pair_data, ["Methane", "Ethane", "gammaT", np.nan], "positive and finite"),
        (CP.set_mixture_binary_pair_data, ["Methane", "n-Decane", "F", 1], "no departure function"),
        (CP.get_mixture_binary_pair_data, ["Methane", "Ethane", "xi"], "It has name1"),
        (CP.apply_simple_mixing_rule, ["Ammonia", "Water", "cubic"], "linear or Lorentz-Berthelot"),
    ],
)
def test_a_bad_addition_is_named_and_adds_nothing(call, arguments, message):
    with pytest.raises(ValueError, match=message):
        call(*arguments)
    with pytest.raises(ValueError, match="Could not match"):
        CP.get_mixture_binary_pair_data("1-1-1", "2-2-2", "F")


def test_what_is_not_taken_is_a_warning():
    with pytest.warns(RuntimeWarning, match="its binary pairs, the function XR9"):
        CP.set_departure_functions("BNC\n" + HMX.replace("0 0      0 0", "1 12     0 0"))
    with pytest.warns(RuntimeWarning, match="keeps its composition"):
        CP.set_predefined_mixtures('[{"name": "R410A", "fluids": ["R32", "R125"], "mole_fractions": [0.5, 0.5]}]')
    assert CP.AbstractState("HEOS", "R410A.mix").get_mass_fractions() == pytest.approx([0.5, 0.5], rel=1e-5)
