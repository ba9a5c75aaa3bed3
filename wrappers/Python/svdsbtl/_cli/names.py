"""What the commands' arguments name: input pairs, groups, plots and backends."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, NamedTuple

from .. import CoolProp as CP

if TYPE_CHECKING:
    from argparse import Namespace
    from collections.abc import Sequence

# A pair's name is its inputs' names in PropsSI.
PAIRS = {
    "HP": CP.HmassP_INPUTS,
    "PT": CP.PT_INPUTS,
    "PS": CP.PSmass_INPUTS,
    "DT": CP.DmassT_INPUTS,
    "DU": CP.DmassUmass_INPUTS,
    "HS": CP.HmassSmass_INPUTS,
    "DP": CP.DmassP_INPUTS,
    "PU": CP.PUmass_INPUTS,
    "DH": CP.DmassHmass_INPUTS,
    "DS": CP.DmassSmass_INPUTS,
}
GROUPS = {
    "state": ("T", "P", "D", "H", "S", "U", "A"),
    "derivatives": ("Cpmass", "Cvmass", "d(P)/d(T)|D", "d(P)/d(D)|T"),
    "transport": ("viscosity", "conductivity"),
    "curvature": ("fundamental_derivative_of_gas_dynamics",),
}
# What a mixture's tables add to those groups, for its states of two phases.
WET_OUTPUTS = {"state": "Qmass", "derivatives": "speed_of_sound_equilibrium", "transport": "surface_tension"}
PLOTS = ("error-map", "atlas", "fail-map", "singular-values", "envelope")


def split(backend: str | None, fluid: str, default: str) -> tuple[str, str]:
    """The backend and the fluid, from either --backend or a name such as IF97::Water."""
    named, name = CP.extract_backend(fluid)
    if named != "?" and backend is not None:
        raise ValueError(f'The backend is given twice, in "{fluid}" and as --backend {backend}')
    return (backend or default, name) if named == "?" else (named, name)


def open_state(arguments: Namespace) -> CP.AbstractState:
    """The state that a command's fluid, --backend, --options and --mass-fractions name."""
    backend, fluid = split(arguments.backend, arguments.fluid, "HEOS")
    if not arguments.mass_fractions:
        return CP.AbstractState(backend, fluid, arguments.options)
    names, fractions = CP.extract_fractions(fluid)
    if not fractions:
        raise ValueError(f'--mass-fractions needs fractions in the name, as in "R32[0.5]&R125[0.5]", not "{fluid}"')
    state = CP.AbstractState(backend, "&".join(names), arguments.options)
    state.set_mass_fractions(fractions)
    return state


class Tables(NamedTuple):
    """A table backend beside its source."""

    backend: str
    table: CP.AbstractState
    source: CP.AbstractState

    @classmethod
    def open(cls, backend: str | None, fluid: str, options: str | None, default: str = "HEOS") -> Tables:
        backend, fluid = split(backend, fluid, default)
        if "&" not in backend.partition("?")[0] and backend not in ("SVDSBTL", "BICUBIC", "TTSE", "SBTL"):
            backend = f"SVDSBTL&{backend}"
        table = CP.AbstractState(backend, fluid, options)
        backend = backend.partition("?")[0]
        if len(table.fluid_names()) > 1 and sys.stderr.isatty():
            CP.set_config_bool(CP.SVDSBTL_SHOW_PROGRESS, True)
        return cls(backend, table, CP.AbstractState(backend.partition("&")[2], fluid.partition("?")[0]))

    @property
    def title(self) -> str:
        return f"{self.source.name()}, {self.backend}"

    @property
    def tiled(self) -> bool:
        return self.backend.startswith("SVDSBTL&")

    @property
    def of_IF97(self) -> bool:
        return self.backend.endswith("&IF97")

    @property
    def of_mixture(self) -> bool:
        return len(self.source.fluid_names()) > 1

    def ordinary_state(self) -> CP.AbstractState:
        """The source, at a vapour state that every model covers."""
        if self.of_mixture:  # which may have no critical point
            self.source.update(CP.PT_INPUTS, 1e5, (self.source.T_reducing() + self.source.Tmax()) / 2)
            return self.source
        p = max(0.1 * self.source.p_critical(), self.source.p_triple())
        self.source.update(CP.PT_INPUTS, p, min(self.source.T_critical(), self.source.Tmax()))
        return self.source

    def outputs(self, group: str) -> list[str]:
        """The group's outputs that the fluid has a model for."""
        if group != "transport":
            return list(GROUPS[group])
        return [name for name in GROUPS[group] if has_value(self.ordinary_state(), name)]

    def load(self, pair: str, group: str) -> None:
        """Load or build a group, by asking for its outputs."""
        state = self.ordinary_state()
        first, second = (state.keyed_output(CP.get_parameter_index(name)) for name in pair)
        if outputs := self.outputs(group):
            self.table.evaluate(outputs, pair[0], first, pair[1], second)


def has_value(state: CP.AbstractState, output: str) -> bool:
    try:
        state.keyed_output(CP.get_parameter_index(output))
    except ValueError:
        return False
    return True


def print_columns(rows: Sequence[Sequence[str]], align: str) -> None:
    """`align` has a < or a > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)).rstrip())
