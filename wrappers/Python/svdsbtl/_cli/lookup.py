"""svdsbtl state"""

import json
import math
from argparse import Namespace

from .. import CoolProp as CP
from .names import has_value, print_columns, split

_MIXED = ("T", "P", "Dmass", "Hmass", "Smass", "Umass", "Q")
_OF_ONE_PHASE = ("Cpmass", "Cvmass", "speed_of_sound", "viscosity", "conductivity")


def _input(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name, float(value)
    except ValueError:
        raise ValueError(f'"{text}" is not NAME=VALUE with a number in SI units, such as T=300') from None


def _units(output: str) -> str:
    if "(" in output:
        return ""
    return CP.get_parameter_information(CP.get_parameter_index(output), "units").strip("-")


def state(arguments: Namespace) -> int:
    fluid = CP.AbstractState(*split(arguments.backend, arguments.fluid, "HEOS"), arguments.options)
    inputs = [_input(text) for text in arguments.inputs]
    keyed = []
    for name, value in inputs:
        key, _, phase = name.partition("|")
        keyed.append((CP.get_parameter_index(key), value))
        if phase:
            fluid.specify_phase(CP.get_phase_index(f"phase_{phase.removeprefix('phase_')}"))
    pair, first, second = CP.generate_update_pair(*keyed[0], *keyed[1])
    if pair == CP.INPUT_PAIR_INVALID:
        raise ValueError(f"{inputs[0][0]} and {inputs[1][0]} are not an input pair. Use two of T, P, D, H, S, U and Q")
    fluid.update(pair, first, second)

    usual = _MIXED + (() if 0 < fluid.Q() < 1 else _OF_ONE_PHASE) + (("surface_tension",) if fluid.Q() >= 0 else ())
    values = {}
    for name in arguments.outputs or [name for name in usual if has_value(fluid, name)]:
        if "(" in name:
            values[name] = float(fluid.evaluate(name, *inputs[0], *inputs[1], strict=True))
        else:
            values[name] = fluid.keyed_output(CP.get_parameter_index(name))
    phase = fluid.phase().name.removeprefix("iphase_")

    if arguments.json:
        print(json.dumps({"phase": phase} | {name: x if math.isfinite(x) else None for name, x in values.items()}))
    else:
        rows = [(name, f"{value:.10g}", _units(name)) for name, value in values.items()]
        print_columns(rows if arguments.outputs else [("phase", phase, ""), *rows], "<><")
    return 0
