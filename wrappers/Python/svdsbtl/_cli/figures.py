"""The pictures. Each is a bare Figure, so that none needs a display or changes pyplot's state."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from .. import _core
from .names import PAIRS, Tables

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.collections import QuadMesh

    from .._arrays import FloatArray
    from ..CoolProp import AbstractState

# The label, the unit in SI, and whether the axis is logarithmic.
_AXES = {
    "P": ("p / MPa", 1e6, True),
    "H": ("h / (kJ/kg)", 1e3, False),
    "U": ("u / (kJ/kg)", 1e3, False),
    "S": ("s / (kJ/(kg K))", 1e3, False),
    "T": ("T / K", 1.0, False),
    "D": ("density / (kg/m³)", 1.0, True),
}
_INPUTS = ("T", "P", "D", "H", "S", "U", "Q")
_RED = "#d62728"
RANK = 4


def _label(axes: Axes, across: str, up: str) -> None:
    axes.set(xlabel=_AXES[across][0], xscale="log" if _AXES[across][2] else "linear")
    axes.set(ylabel=_AXES[up][0], yscale="log" if _AXES[up][2] else "linear")


def _draw_dome(axes: Axes, source: AbstractState, across: str, up: str) -> None:
    if len(source.fluid_names()) > 1:
        source.build_phase_envelope("veryfine")
        line = source.get_phase_envelope_data()
        rho = np.where(line.stable, line.rhomolar_vap, np.nan)
        x, y = source.evaluate([across, up], "Dmolar", rho, "T", line.T)
    else:
        pc = source.p_critical()
        p = pc * (source.p_triple() / pc) ** (np.linspace(1, 0, 300) ** 3)
        x, y = source.evaluate([across, up], "P", np.r_[p, p[::-1]], "Q", np.repeat([0, 1], p.size))
    axes.plot(x / _AXES[across][1], y / _AXES[up][1], color="black", linewidth=0.9, scalex=False, scaley=False)


def _ph_grid(tables: Tables, side: int) -> tuple[FloatArray, FloatArray, dict[str, FloatArray]]:
    """The middles of side x side cells over the tables' range, and the source's states there."""
    p_low, p_high, T_low, T_high = _core._table_range(tables.table)
    middles = (np.arange(side) + 0.5) / side
    p = p_low * (p_high / p_low) ** middles
    known = tables.source.evaluate("H", "P", p[:, None], "T", np.linspace(max(T_low, tables.source.Tmin()), T_high, 50))
    h = np.nanmin(known) + (np.nanmax(known) - np.nanmin(known)) * middles
    states = dict(zip(_INPUTS, tables.source.evaluate(_INPUTS, "H", h, "P", p[:, None]), strict=True))
    beyond = states["T"] > T_high
    # The inputs are given as they are, not as the source's answer rounds them.
    states["H"], states["P"] = (np.where(np.isnan(states["T"]), np.nan, x) for x in (h, p[:, None]))
    return h, p, {name: np.where(beyond, np.nan, values) for name, values in states.items()}


def _draw_errors(axes: Axes, tables: Tables, h: FloatArray, p: FloatArray, error: FloatArray) -> QuadMesh:
    """`error` is in limits: blue up to 1, and red beyond."""
    blues = ListedColormap(colormaps["YlGnBu"](np.linspace(0.05, 0.85, 8)))
    colours = blues.with_extremes(over=_RED, under="#fffff4", bad="#e4e4e4")
    norm = BoundaryNorm([1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, np.nextafter(1, 2)], blues.N)
    mesh = axes.pcolormesh(h / 1e3, p / 1e6, np.minimum(error, 10), cmap=colours, norm=norm, rasterized=True)
    _label(axes, "H", "P")
    axes.set(xlim=(h[0] / 1e3, h[-1] / 1e3), ylim=(p[0] / 1e6, p[-1] / 1e6))
    _draw_dome(axes, tables.source, "H", "P")
    return mesh


def _verdict(error: FloatArray) -> str:
    compared = error[~np.isnan(error)]
    return f"worst {compared.max(initial=0):.2g}; {np.count_nonzero(compared > 1):,} of {compared.size:,} fail"


def error_map(tables: Tables, pair: str, group: str, side: int) -> Figure:
    """The worst error among a group's outputs, over p and h."""
    h, p, states = _ph_grid(tables, side)
    first, second = (states[name] for name in pair)
    if pair == "PT" and not tables.of_mixture:  # which fixes no state in the dome of one fluid
        first = np.where(states["Q"] >= 0, np.nan, first)
    worst = np.empty((side, side))
    _core._worst_errors(tables.table, pair, group, first.ravel(), second.ravel(), worst.ravel())
    figure = Figure(figsize=(7.5, 5), layout="constrained")
    axes = figure.subplots()
    mesh = _draw_errors(axes, tables, h, p, worst)
    figure.colorbar(mesh, extend="both", format="%g", label="worst error / tolerance; red fails")
    axes.set_title(f"{tables.title}, {group} from {pair}\n{_verdict(worst)}")
    return figure


def _in_IF97_region_1_or_3(states: dict[str, FloatArray], source: AbstractState) -> Any:
    T = states["T"]
    p_23 = 1e6 * (348.05185628969 - 1.1671859879975 * T + 1.0192970039326e-3 * T**2)  # IAPWS R7-97(2012), Eq. (5)
    return np.where(T <= 623.15, (states["Q"] < 0) & (states["D"] > source.rhomass_critical()), states["P"] > p_23)


def fail_map(tables: Tables, side: int) -> Figure:
    """The errors from (h, p) against the limits of IAPWS G13-15, as CoolProp's documentation quotes them."""
    if not tables.of_IF97:
        raise ValueError(f"The G13-15 limits are for water against IF97, not for {tables.title}. Use --backend IF97")
    h, p, states = _ph_grid(tables, side)
    names = ["T", "D", "S", "A", "viscosity"]
    truth, found = (
        state.evaluate(names, "H", states["H"], "P", states["P"]) for state in (tables.source, tables.table)
    )
    limits = {
        "T (25 or 10 mK)": np.where(_in_IF97_region_1_or_3(states, tables.source), 25e-3, 10e-3),
        "v (1e-5)": 1e-5 * found[1],
        "s (1e-3 J/(kg K))": 1e-3,
        "w (1e-5)": 1e-5 * truth[3],
        "viscosity (1e-5)": 1e-5 * truth[4],
    }
    panels = {}
    for (title, limit), expected, value in zip(limits.items(), truth, found, strict=True):
        panels[title] = np.where(np.isnan(value) & ~np.isnan(expected), np.inf, np.abs(value - expected) / limit)
    panels["All five"] = np.fmax.reduce(list(panels.values()))

    figure = Figure(figsize=(10, 6.2), layout="constrained")
    grid = figure.subplots(2, 3, sharex=True, sharey=True)
    for axes, (title, error) in zip(grid.flat, panels.items(), strict=True):
        mesh = _draw_errors(axes, tables, h, p, error)
        axes.set_title(f"{title}\n{_verdict(error)}", fontsize="medium")
        axes.label_outer()
    figure.colorbar(mesh, ax=grid, extend="both", format="%g", label="error / limit; red fails", aspect=35)
    figure.suptitle(f"{tables.title} against the IAPWS G13-15 limits")
    return figure


def atlas(tables: Tables, pair: str, group: str) -> Figure:
    """A table's regions, tiles and critical patch: all of it, and the surroundings of the critical point."""
    if not tables.tiled:
        raise ValueError(f"Only SVDSBTL has an atlas; {tables.backend} has a fixed grid")
    tables.load(pair, group)
    report = tables.table.table_report(PAIRS[pair], True)
    if group not in report["groups"]:
        raise ValueError(f"The options leave the {group} group to the source, so it has no tiles")
    up, across = ({"r": "D"}.get(symbol[0], symbol[0].upper()) for symbol in report["axes"])
    units = np.array([_AXES[across][1], _AXES[up][1]])

    def polygons(items: list[dict[str, Any]]) -> list[FloatArray]:
        return [np.reshape(item["outline"], (-1, 2))[:, ::-1] / units for item in items if item["outline"]]

    regions = [region for region in report["regions"] if region["outline"]]
    pastels = ["#cfe3f3", "#d6eccd", "#fde6c4", "#e3d9ee", "#fbf6c3", "#cdebe6"]
    fills = ["#eeeeee" if region["two_phase"] else pastels[region["region"] % len(pastels)] for region in regions]
    tiles = report["groups"][group]["outlines"]
    figure = Figure(figsize=(10, 5), layout="constrained")
    whole, close = figure.subplots(1, 2, width_ratios=[3, 2])
    for axes in (whole, close):
        _label(axes, across, up)
        axes.add_collection(PolyCollection(polygons(regions), facecolors=fills))
        axes.add_collection(PolyCollection(polygons(tiles), facecolors="none", edgecolors="#667788", linewidths=0.3))
        axes.add_collection(PolyCollection(polygons([tile for tile in tiles if tile["source"]]), color=_RED, lw=0.3))
        axes.add_collection(PolyCollection(polygons(regions), facecolors="none", edgecolors="#223344", linewidths=0.7))
    whole.margins(0.01)
    whole.autoscale_view()

    source = tables.source
    T, rho = source.T_critical() * np.array([[0.99], [1.01]]), source.rhomass_critical() * np.array([0.7, 1.3])
    near = np.reshape(source.evaluate([across, up], "D", rho, "T", T), (2, -1)) / units[:, None]
    low, high = np.nanmin(near, axis=1), np.nanmax(near, axis=1)
    legend = [Patch(facecolor="#eeeeee", label="two phases"), Patch(color=_RED, label="tile left to the source")]
    if report["critical_patch"] is not None:
        corners = np.reshape(report["critical_patch"]["box"], (2, 2))[::-1] / units[:, None]
        start, size = corners[:, 0], corners[:, 1] - corners[:, 0]
        for axes in (whole, close):
            box = Rectangle(tuple(start), size[0], size[1], fill=False, color="#7b2cbf", lw=1.5, label="critical patch")
            axes.add_patch(box)
        legend.append(box)
        low, high = np.maximum(start - size, start - np.abs(start) / 2), start + 2 * size
    close.set(xscale="linear", yscale="linear", xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    close.ticklabel_format(useOffset=False)
    close.locator_params(nbins=5)
    close.set_title("Round the critical point")
    whole.set_title(f"{tables.title}, {group} from {pair}: {len(regions)} regions, {len(tiles)} tiles")
    figure.legend(handles=legend, loc="outside lower center", ncols=3, frameon=False)
    return figure


def chebyshev_nodes(count: int) -> FloatArray:
    """Chebyshev-Lobatto nodes, rising from 0 to 1."""
    return np.asarray((1 - np.cos(np.linspace(0, np.pi, count))) / 2)


def vapour_tile(source: AbstractState, outputs: list[str], side: float, nodes: int) -> tuple[FloatArray, ...]:
    """Samples of the vapour region, in ln p from the triple point to 0.9 pc and in h from the dew line to the hottest.

    The tile takes `side` of each axis, in the hardest corner: at the dew line, nearest the critical point.
    """
    p_high, T_high, unit = 0.9 * source.p_critical(), source.Tmax(), chebyshev_nodes(nodes)
    if source.backend_name().startswith("IF97"):
        p_high, T_high = 16.5e6, 1073.0  # where its region 2 ends
    p = p_high * (max(source.p_triple(), 1.0) / p_high) ** (side * (1 - unit[:, None]))
    dew, top = source.evaluate("H", "P", p, "Q", 1), source.evaluate("H", "P", p, "T", 0.999 * T_high)
    return source.evaluate(outputs, "H", dew + (top - dew) * (1e-9 + side * unit), "P", p, strict=True)


def singular_values(tables: Tables) -> Figure:
    """Why tiles: a region needs a high rank, and a small part of it a very low one. Sampled from the source."""
    figure = Figure(figsize=(10, 4), layout="constrained")
    by_output, by_size = figure.subplots(1, 2, sharey=True)

    def draw(axes: Axes, samples: FloatArray, label: str) -> None:
        values = np.linalg.svd(samples, compute_uv=False)[:20]
        axes.semilogy(np.arange(1, values.size + 1), values / values[0], "o-", markersize=3.5, label=label)

    T, p, rho, s, w = vapour_tile(tables.source, ["T", "P", "D", "S", "A"], 1, 41)
    for label, samples in {"T": T, "p v": p / rho, "s": s, "w": w}.items():
        draw(by_output, samples, label)
    for parts in (1, 4, 16, 64):
        label = "the whole region" if parts == 1 else f"1/{parts} of each side"
        draw(by_size, vapour_tile(tables.source, ["T"], 1 / parts, 41)[0], label)
    tolerance = _core._table_tolerance(tables.table)
    for axes, title in ((by_output, "The whole region"), (by_size, "T, on tiles at the dew line")):
        axes.axhline(tolerance, color="black", linestyle="--", linewidth=0.8, label="the tolerance")
        axes.axvspan(0.5, RANK + 0.5, color="#eeeeee", label=f"the {RANK} modes that a tile keeps")
        axes.set(title=title, xlabel="mode", xlim=(0.5, 20.5), xticks=[1, 4, 8, 12, 16, 20], ylim=(1e-16, 3))
        axes.legend(fontsize="small", loc="upper right")
    by_output.set_ylabel("singular value / the first")
    figure.suptitle(f"{tables.source.name()}, {tables.backend.partition('&')[2]}: the vapour region over (h, p)")
    return figure
