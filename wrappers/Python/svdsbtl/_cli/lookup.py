"""svdsbtl state, and the lookup by names and units that svdsbtl csv shares."""

from __future__ import annotations

import json
import math
from typing import TYPE_CHECKING, NamedTuple

from .. import CoolProp as CP
from .names import has_value, open_state, print_columns
from .units import Number, SI_unit, split_unit, unit_of

if TYPE_CHECKING:
    from argparse import Namespace

_MIXED = ("T", "P", "Dmass", "Hmass", "Smass", "Umass", "Q")
_OF_ONE_PHASE = ("Cpmass", "Cvmass", "speed_of_sound", "viscosity", "conductivity")


class Output(NamedTuple):
    name: str  # PropsSI's, or "phase" for the phase as a word
    unit: str

    @classmethod
    def named(cls, text: str) -> Output:
        """From NAME or NAME[UNIT]. An unknown name or unit is a ValueError."""
        name, unit = split_unit(text)
        if name == "phase":
            return cls(name, "")
        unit_of(name, unit)
        return cls(name, unit or SI_unit(name))


class Lookup:
    """The fluid that the arguments name, to be set from two named inputs."""

    def __init__(self, arguments: Namespace, names: list[str]) -> None:
        self.fluid = open_state(arguments)
        self._names, self._keys, self._values = names, [], (math.nan, math.nan)
        for name in names:
            key, _, phase = name.partition("|")
            self._keys.append(CP.get_parameter_index(key))
            if phase:
                self.fluid.specify_phase(CP.get_phase_index(f"phase_{phase.removeprefix('phase_')}"))
        if CP.generate_update_pair(self._keys[0], 0, self._keys[1], 0)[0] == CP.INPUT_PAIR_INVALID:
            raise ValueError(f"{names[0]} and {names[1]} are not an input pair. Use two of T, P, D, H, S, U and Q")

    def is_input(self, name: str) -> bool:
        return name != "phase" and CP.get_parameter_index(name) in self._keys

    def update(self, first: float, second: float) -> None:
        self._values = first, second
        self.fluid.update(*CP.generate_update_pair(self._keys[0], first, self._keys[1], second))

    def value(self, output: Output) -> float | str:
        name, unit = output
        if name == "phase":
            return self.fluid.phase().name.removeprefix("iphase_")
        if "(" in name:
            (name1, name2), (first, second) = self._names, self._values
            return float(self.fluid.evaluate(name, name1, first, name2, second, strict=True))
        key = CP.get_parameter_index(name)
        value = self.fluid.keyed_output(key)
        # Q is -1 in a single phase, whatever its unit.
        return value if key in (CP.iQ, CP.iQmass) and value < 0 else unit_of(name, unit).from_SI(value)


def _input(text: str) -> tuple[str, float]:
    """From NAME=VALUE, with the unit after the value or in brackets after the name."""
    given, _, value = text.partition("=")
    name, unit = split_unit(given)
    number = Number.read(value)
    if number is not None and "," in number.digits and number.is_ambiguous():
        raise ValueError(f'"{text}" could mean {number.plain(".")} or {number.plain(",")}. Write one of those')
    if number is not None and (plain := number.plain(".") or number.plain(",")) and "_" not in number.unit[:1]:
        return name, unit_of(name, number.unit or unit).to_SI(plain)
    try:
        if not unit:
            return name, float(value)  # such as nan, which the library explains, or 100_000
    except ValueError:
        pass
    raise ValueError(f'"{text}" is not NAME=VALUE, such as T=300, T=25C or P=1bar')


def state(arguments: Namespace) -> int:
    (name1, first), (name2, second) = map(_input, arguments.inputs)
    lookup = Lookup(arguments, [name1, name2])
    lookup.update(first, second)

    fluid = lookup.fluid
    separated = fluid.Q() >= 0 and len(fluid.fluid_names()) > 1
    usual = _MIXED + (("Qmass",) if separated else ())
    usual += (() if 0 < fluid.Q() < 1 else _OF_ONE_PHASE) + (("surface_tension",) if fluid.Q() >= 0 else ())
    names = arguments.outputs or ["phase", *(name for name in usual if has_value(fluid, name))]
    outputs = {name: Output.named(name) for name in (["phase", *names] if arguments.json else names)}
    values = {name: lookup.value(output) for name, output in outputs.items()}
    if separated and not arguments.outputs:
        for side, fractions in (("liquid", fluid.mole_fractions_liquid()), ("vapour", fluid.mole_fractions_vapor())):
            for component, fraction in zip(fluid.fluid_names(), fractions, strict=True):
                name = f"{component} in {side}"
                outputs[name], values[name] = Output(name, "mol/mol"), fraction

    if arguments.json:
        print(json.dumps({name: x if isinstance(x, str) or math.isfinite(x) else None for name, x in values.items()}))
    else:
        cells = [x if isinstance(x, str) else f"{x:.10g}" for x in values.values()]
        print_columns([(name, cell, unit) for (name, unit), cell in zip(outputs.values(), cells, strict=True)], "<><")
    return 0
