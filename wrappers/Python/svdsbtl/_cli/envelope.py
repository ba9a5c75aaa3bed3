"""The picture of a phase envelope."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from ..constants import DmolarT_INPUTS, iP_critical, iphase_gas

if TYPE_CHECKING:
    from ..CoolProp import AbstractState

_LINES = (("dew line", 1, "#d95f02"), ("bubble line", 0, "#1f6fb4"))
# An envelope that does not close runs up to the equation's limit, so it is shown to this multiple of the highest of its
# components' critical pressures.
_OPEN_HEIGHT = 5


def _title(state: AbstractState) -> str:
    names = state.fluid_names()
    if len(names) == 1:
        return state.name()
    parts = (
        f"{name}\N{NO-BREAK SPACE}{100 * x:.4g}" for name, x in zip(names, state.get_mole_fractions(), strict=True)
    )
    own = f"{state.name()}: " if "&" not in state.name() else ""
    return textwrap.fill(f"{own}{', '.join(parts)}\N{NO-BREAK SPACE}mol\N{NO-BREAK SPACE}%", 110)


def envelope(state: AbstractState) -> Figure:
    """The dew and bubble lines over T and p, and over h and p, with the critical point and the two maxima."""
    state.build_phase_envelope("veryfine")
    data = state.get_phase_envelope_data()
    T, p, Q, stable = (np.array(values) for values in (data.T, data.p, data.Q, data.stable))
    h = np.array(data.hmolar_vap) / state.molar_mass()
    if not data.closed:
        highest = max(state.get_fluid_constant(i, iP_critical) for i in range(len(state.fluid_names())))
        p[p > _OPEN_HEIGHT * highest] = np.nan

    figure = Figure(figsize=(10, 4.8), layout="constrained")
    by_T, by_h = figure.subplots(1, 2)
    for axes, across in ((by_T, T), (by_h, h / 1e3)):
        for label, quality, colour in _LINES:
            for is_stable, style, remark in ((True, "-", ""), (False, ":", ", where a third phase comes first")):
                shown = (quality == Q) & (stable == is_stable)
                shown[:-1] |= shown[1:]  # so that each piece joins the one before it
                if shown.any():
                    axes.plot(across, np.where(shown, p / 1e6, np.nan), style, color=colour, label=label + remark)
        axes.grid(alpha=0.3)

    for point in state.all_critical_points():
        if point.stable:
            state.specify_phase(iphase_gas)
            state.update(DmolarT_INPUTS, point.rhomolar, point.T)
            label = f"critical point: {point.T:.2f} K, {point.p / 1e6:.4g} MPa"
            by_T.plot(point.T, point.p / 1e6, "o", color="black", markersize=5, label=label, zorder=4)
            by_h.plot(state.hmass() / 1e3, point.p / 1e6, "o", color="black", markersize=5, zorder=4)
    maxima = (
        ("cricondenbar" if data.closed else "local maximum of p", data.ipsat_max, "^"),
        ("cricondentherm", data.iTsat_max, ">"),
    )
    for name, k, marker in maxima if len(state.fluid_names()) > 1 else ():
        if k is not None:
            label = f"{name}: {T[k]:.2f} K, {p[k] / 1e6:.4g} MPa"
            by_T.plot(T[k], p[k] / 1e6, marker, color="black", fillstyle="none", markersize=9, label=label)

    by_T.set(xlabel="T / K", ylabel="p / MPa")
    by_T.set_ylim(bottom=0)
    by_h.set(xlabel="h / (kJ/kg)", ylabel="p / MPa", yscale="log")
    figure.legend(*by_T.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.suptitle(_title(state), fontsize="medium")
    return figure
