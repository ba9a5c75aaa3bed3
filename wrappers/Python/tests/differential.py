"""Makes random calls of svdsbtl and of the CoolProp package, and compares the answers.

Where CoolProp gives a stable state that reproduces the inputs, svdsbtl must give the same state and outputs, unless one
of the rules of differences.py explains why not. test_differential.py runs this briefly. For a long run:

    python wrappers/Python/tests/differential.py --cases 200000 --seed 2
"""

import argparse
import functools
import math
import random
import re
import sys
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import CoolProp.CoolProp as ORACLE
import numpy as np
from differences import RULES

import svdsbtl.CoolProp as CP

PAIRS = "PT DT HP PS PU DP DH DS DU HS SU ST HT TU PQ QT DQ HQ QS"
MOLAR = {"D": "Dmolar", "H": "Hmolar", "S": "Smolar", "U": "Umolar"}
STATE = ("T", "P", "D", "H", "S", "U", "Q", *MOLAR.values())
OUTPUTS = """Gmass Gmolar Helmholtzmass Cpmass Cpmolar Cvmass Cp0mass speed_of_sound Z viscosity conductivity Prandtl
    surface_tension isothermal_compressibility isobaric_expansion_coefficient isentropic_expansion_coefficient PIP
    fundamental_derivative_of_gas_dynamics Hmolar_residual Smolar_residual Gmolar_residual alphar alpha0 Bvirial
    dalphar_dtau_constdelta Tau Delta Phase d(Hmass)/d(T)|P d(Dmass)/d(P)|Hmass d(P)/d(T)|Dmolar d(T)/d(P)|Smass
    d(d(P)/d(Dmass)|T)/d(Dmass)|T Hmass Smass Umolar"""
# The forms in which a number may reach PropsSI.
FORMS = {
    "float": float,
    "int": round,
    "float64": np.float64,
    "float32": np.float32,
    "int64": lambda x: np.int64(round(x)),
    "text": repr,
    "list": lambda x: [x, x],
    "tuple": lambda x: (x, x),
    "one element": lambda x: [x],
    "array": lambda x: np.array([x, x]),
    "array of float32": lambda x: np.array([x, x], np.float32),
    "strided array": lambda x: np.array([x, 0, x, 0])[::2],
    "0-d array": np.array,
    "2-d array": lambda x: np.full((2, 2), x),
}

REFUSALS = (ValueError, IndexError, RuntimeError)  # CoolProp's

# CoolProp's flashes mostly converge to 1e-9 or better, and an answer counts if it is within this of its inputs.
REPRODUCED = 1e-8
# The same state. It leaves a factor of 100 for the conditioning of the pair.
SAME_STATE = 1e-6
# The same output, of the two libraries' equations at one state.
SAME_OUTPUT = 1e-6
# Of two ways to call svdsbtl. A volume within 1e-10 of a saturated phase's is that phase, and an array gives its value.
SAME_DENSITY = 2e-10


class Case(NamedTuple):
    backend: str
    fluid: str
    inputs: dict  # two names and their values
    phase: str  # imposed, or empty
    outputs: list
    form: str

    @property
    def is_blend(self):
        return self.backend == "HEOS" and ORACLE.get_fluid_param_string(self.fluid, "pure") == "false"

    @property
    def pair(self):
        """The inputs' initials."""
        return {name[0] for name in self.inputs}


@dataclass
class Difference:
    """What the rules see. `theirs` and `ours` hold the STATE; `ours` is None if svdsbtl refused."""

    case: Case
    theirs: dict
    ours: dict | None
    output: str = ""  # empty if the states differ
    expected: object = None
    found: object = None  # a value, or an error's message
    fluid: object = field(default=None, repr=False)  # CoolProp's state, for constants
    reproduced: bool = False  # svdsbtl's state is stable and reproduces the inputs, in CoolProp's own equation


@functools.cache
def state_of(library, backend, fluid):
    return library.AbstractState(backend, fluid)


def update(library, case, inputs, phase=""):
    """The library's state at these inputs."""
    state = state_of(library, case.backend, case.fluid)
    state.unspecify_phase()
    if phase:
        state.specify_phase(library.get_phase_index(f"phase_{phase}"))
    # CoolProp's generate_update_pair does not know all of its own pairs.
    keyed = [item for name, value in inputs.items() for item in (CP.get_parameter_index(name), value)]
    pair, first, second = CP.generate_update_pair(*keyed)
    state.update(getattr(library, pair.name), first, second)
    return state


def output_of(library, state, name):
    if "(" not in name:
        return state.keyed_output(library.get_parameter_index(name))
    keys = [library.get_parameter_index(part) for part in re.findall(r"[A-Z]\w*", name)]
    return (state.first_partial_deriv if len(keys) == 3 else state.second_partial_deriv)(*keys)


def read(library, state):
    values = {name: output_of(library, state, name) for name in STATE}
    two_phase = state.phase() == library.iphase_twophase and 0 <= values["Q"] <= 1
    return values | {"Q": values["Q"] if two_phase else -1}


def scale_of(name, values, fluid):
    """What an error in a variable is measured against."""
    R, molar_mass = 8.314 / fluid.molar_mass(), fluid.molar_mass() if "molar" in name else 1
    floors = {"H": R * values["T"] * molar_mass, "U": R * values["T"] * molar_mass, "S": R * molar_mass, "Q": 1}
    if name == "P" and values["Q"] < 0:  # a liquid's pressure is the small sum of terms of the size of rho R T
        return max(abs(values["P"]), 0.01 * values["D"] * R * values["T"])
    return floors[name[0]] if name[0] in floors else abs(values[name])


def output_scale(output, value, values, fluid):
    """More than the value itself for an output that passes through zero, or has the pressure as a factor."""
    if output[0] in "GHSU":
        return max(abs(value), scale_of(output.replace("G", "H"), values, fluid))
    if output in ("Z", "isentropic_expansion_coefficient"):
        pressure_scale = scale_of("P", values | {"Q": -1}, fluid)
        return abs(value) * pressure_scale / abs(values["P"]) if values["P"] else 1
    return max(abs(value), 1) if "alpha" in output else abs(value)


def at_state(case, values):
    """CoolProp's equation at a state, with no flash and no limit."""
    if values["Q"] >= 0:
        known = "P" if case.is_blend else "T"
        return update(ORACLE, case, {known: values[known], "Q": values["Q"]})
    if case.backend == "IF97":
        return update(ORACLE, case, {"P": values["P"], "T": values["T"]}, case.phase)
    return update(ORACLE, case, {"D": values["D"], "T": values["T"]}, "gas")


def is_inside_dome(case, values):
    fluid = state_of(ORACLE, case.backend, case.fluid)
    if case.backend == "IF97" or values["T"] >= fluid.T_critical():
        return False
    try:
        liquid, vapour = (update(ORACLE, case, {"T": values["T"], "Q": Q}).rhomass() for Q in (0, 1))
    except ValueError:
        return False
    return vapour * (1 + REPRODUCED) < values["D"] < liquid * (1 - REPRODUCED)


def is_sound(case, values):
    """Whether, by CoolProp's own equation, the state reproduces the inputs and is stable."""
    try:
        state = at_state(case, values)
        if case.is_blend and values["Q"] >= 0:  # whose dome is a convention, and no equation decides it
            return all(
                abs(values[name] - x) <= REPRODUCED * scale_of(name, values, state) for name, x in case.inputs.items()
            )
        again = {name: output_of(ORACLE, state, name) for name in STATE} | {"Q": values["Q"]}
        if values["Q"] < 0 and case.backend != "IF97":
            if not (output_of(ORACLE, state, "d(P)/d(Dmass)|T") > 0 and state.cvmass() > 0):
                return False
            if not case.phase and is_inside_dome(case, values):
                return False
    except REFUSALS:
        return False
    given = {name: values[name] for name in ("T", "D")} | case.inputs
    return all(abs(again[name] - value) <= REPRODUCED * scale_of(name, again, state) for name, value in given.items())


class Cases:
    """Inputs are those of a state of CoolProp's, so that most are valid."""

    def __init__(self, seed, published_only):
        self.random, self.published_only = random.Random(seed), published_only
        self.fluids = sorted(ORACLE.FluidsList())

    def logarithmic(self, low, high):
        return low * (high / low) ** self.random.random()

    def nearby(self):
        return 1 + self.random.choice([-1, 1]) * self.logarithmic(1e-5, 0.05)

    def place(self, fluid):
        """Two inputs that fix a state directly, and the phase to impose for that."""
        draw, Tc, Tmin, Tmax, pmax = self.random, fluid.T_critical(), fluid.Tmin(), fluid.Tmax(), fluid.pmax()
        p, Q = self.logarithmic(10, pmax), draw.choice([0, 1, draw.random(), draw.random()])
        T_sat = draw.uniform(Tmin, Tc)
        places = [({"P": p, "T": self.logarithmic(Tmin, Tmax)}, "")] * 4 + [({"T": T_sat, "Q": Q}, "")] * 2
        places.append(({"D": fluid.rhomass_critical() * self.logarithmic(0.5, 2), "T": Tc * self.nearby()}, ""))
        fluid.unspecify_phase()
        fluid.update(ORACLE.QT_INPUTS, 0, T_sat)
        places.append(({"P": fluid.p(), "Q": Q}, ""))
        places.append(({"P": fluid.p(), "T": T_sat * self.nearby()}, draw.choice(["", "liquid", "gas"])))
        if not self.published_only:
            cold = Tmin * (1 - self.logarithmic(1e-5, 0.3))
            places += [
                ({"P": p, "T": self.logarithmic(Tmax, 7000)}, ""),
                ({"P": pmax * self.logarithmic(1, 12), "T": self.logarithmic(Tmin, 2 * Tmax)}, ""),
                ({"P": p, "T": cold}, draw.choice(["", "liquid", "gas"])),
                ({"T": cold, "Q": Q}, ""),
            ]
        return draw.choice(places)

    def attempt(self):
        draw = self.random
        backend, name = ("IF97", "Water") if draw.random() < 0.08 else ("HEOS", draw.choice(self.fluids))
        if backend == "HEOS" and draw.random() < 0.2:
            name = draw.choice(["Water", "CarbonDioxide", "Air", "R410A", "Nitrogen", "Helium"])
        case = Case(backend, name, {}, "", draw.sample(OUTPUTS.split(), 3), draw.choice(list(FORMS)))
        inputs, phase = self.place(state_of(ORACLE, backend, name))
        state = update(ORACLE, case, inputs, phase)
        values = read(ORACLE, state)
        if not phase and draw.random() < 0.2:
            phase = ORACLE.phases(state.phase()).name.removeprefix("iphase_")
        pair = draw.choice([pair for pair in PAIRS.split() if "Q" not in pair or values["Q"] >= 0])
        pair = "".join(inputs) if draw.random() < 0.25 else pair
        names = [MOLAR.get(letter, letter) for letter in pair] if draw.random() < 0.3 else list(pair)
        draw.shuffle(names)
        return case._replace(inputs={name: (values | inputs)[name] for name in names}, phase=phase)

    def next(self):
        while True:
            try:
                return self.attempt()
            except REFUSALS:
                continue  # CoolProp has no state there


def compare_outputs(case, ours):
    """At svdsbtl's state, so that no error of a flash counts twice."""
    own, oracle = state_of(CP, case.backend, case.fluid), at_state(case, ours)
    for name in case.outputs:
        try:
            expected = output_of(ORACLE, oracle, name)
        except REFUSALS:
            continue
        if name == "Phase" and ours["Q"] < 0 and case.backend == "HEOS":  # at_state imposes one
            expected = int(update(ORACLE, case, case.inputs, case.phase).phase())
            oracle = at_state(case, ours)
        if not math.isfinite(expected):
            continue
        try:
            found = output_of(CP, own, name)
        except ValueError as error:
            yield name, expected, str(error)
            continue
        if not abs(found - expected) <= SAME_OUTPUT * output_scale(name, expected, ours, oracle):
            yield name, expected, found


def compare_high_level(case):
    """PropsSI's density, with the first input in the case's form. Gives both answers if they differ."""
    (name1, value1), (name2, value2) = case.inputs.items()
    if case.form in ("int", "int64") and not 100 < abs(value1) < 1e15:
        return None
    given = FORMS[case.form](value1)
    arguments = ("D", f"{name1}|{case.phase}" if case.phase else name1, given, name2, value2)
    fluid = case.fluid if case.backend == "HEOS" else f"{case.backend}::{case.fluid}"
    try:
        expected = ORACLE.PropsSI(*arguments, fluid)
    except (*REFUSALS, TypeError):
        return None
    # The form may have rounded the input, so the value to match is that of svdsbtl's own update.
    try:
        density = update(CP, case, {name1: float(np.ravel(given)[0]), name2: value2}, case.phase).rhomass()
    except ValueError:
        return None
    try:
        found = CP.PropsSI(*arguments, fluid)
    except (ValueError, TypeError) as error:
        return expected, str(error)
    same_kind = np.shape(found) == np.shape(expected) and isinstance(found, float) == isinstance(expected, float)
    return None if same_kind and np.allclose(found, density, rtol=SAME_DENSITY, atol=0) else (expected, found)


def differences_in(case):
    """None if CoolProp has no sound answer."""
    try:
        theirs = read(ORACLE, update(ORACLE, case, case.inputs, case.phase))
    except REFUSALS:
        return None
    if not is_sound(case, theirs):
        return None
    fluid = state_of(ORACLE, case.backend, case.fluid)
    try:
        ours = read(CP, update(CP, case, case.inputs, case.phase))
    except ValueError as error:
        return [Difference(case, theirs, None, found=str(error), fluid=fluid)]
    if not all(abs(ours[name] - theirs[name]) <= SAME_STATE * scale_of(name, theirs, fluid) for name in "TD"):
        return [Difference(case, theirs, ours, fluid=fluid, reproduced=is_sound(case, ours))]
    # On the dome's very edge either library may call the state saturated, and only one state has its outputs.
    outputs = list(compare_outputs(case, ours)) if (ours["Q"] < 0) == (theirs["Q"] < 0) else []
    if answers := compare_high_level(case):
        outputs.append(("PropsSI", *answers))
    return [Difference(case, theirs, ours, *output, fluid=fluid) for output in outputs]


def run(count, seed, published_only=False):
    """How many cases had each outcome, and the differences that no rule explains."""
    cases, outcomes, unexplained = Cases(seed, published_only), Counter(), []
    for _ in range(count):
        differences = differences_in(cases.next())
        if not differences:
            outcomes["the same" if differences is not None else "no sound answer from CoolProp"] += 1
        for difference in differences or []:
            rule = next((name for name, applies in RULES.items() if applies(difference)), None)
            outcomes[rule or "unexplained"] += 1
            if rule is None:
                unexplained.append(difference)
    return outcomes, unexplained


def describe(difference):
    def brief(values):
        return values and " ".join(f"{name}={values[name]:.10g}" for name in "TPDQ")

    case = difference.case
    return (
        f"{case.backend}::{case.fluid} {case.inputs} {case.phase} | CoolProp {brief(difference.theirs)} | "
        f"svdsbtl {brief(difference.ours)} | {difference.output} {case.form if difference.output == 'PropsSI' else ''} "
        f"{difference.expected!r} {difference.found!r} {'reproduced' if difference.reproduced else ''}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--cases", type=int, default=20000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--published", action="store_true", help="keep to each fluid's published range")
    chosen = parser.parse_args()
    counts, faults = run(chosen.cases, chosen.seed, chosen.published)
    print(*map(describe, faults), *(f"{number:8} {name}" for name, number in counts.most_common()), sep="\n")
    sys.exit(1 if faults else 0)
