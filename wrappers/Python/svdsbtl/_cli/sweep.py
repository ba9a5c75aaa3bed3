"""Draws states from a source, and measures a table's errors there in the tolerances of Web/accuracy.md."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .names import GROUPS, Tables

if TYPE_CHECKING:
    from collections.abc import Iterable

    from .._arrays import FloatArray
    from ..CoolProp import AbstractState

DEFAULT_TOLERANCE = 1e-6
_COORDINATES = ("T", "P", "D", "H", "S", "U", "Q")


class Range(NamedTuple):
    """What the tables span. At some of these pressures the source starts above T_low, or ends below T_high."""

    p_low: float
    p_high: float
    T_low: float
    T_high: float

    @classmethod
    def of(cls, tables: Tables) -> Range:
        source, options = tables.source, tables.options
        p_low = source.p_triple() if tables.of_IF97 else 1.0
        return cls(
            options.get("pmin", p_low),
            min(options.get("pmax", np.inf), source.pmax()),
            options.get("Tmin", source.Tmin()),
            min(options.get("Tmax", np.inf), source.Tmax()),
        )


def states_at(source: AbstractState, name1: str, x1: FloatArray, name2: str, x2: FloatArray) -> dict[str, FloatArray]:
    """Every input of every pair, and Q; NaN where the source has no state."""
    return dict(zip(_COORDINATES, source.evaluate(_COORDINATES, name1, x1, name2, x2), strict=True))


def random_states(tables: Tables, count: int, seed: int) -> dict[str, FloatArray]:
    """Half of them over the whole range, and the rest crowded toward the dome, the limits and the critical point."""
    source, (p_low, p_high, T_low, T_high) = tables.source, Range.of(tables)
    Tc, pc = source.T_critical(), source.p_critical()
    random = np.random.default_rng(seed)
    n = count // 10 + 1

    def logarithmic(low: float, high: float) -> FloatArray:
        return np.exp(random.uniform(np.log(low), np.log(high), n))

    def nearby() -> FloatArray:
        return np.asarray(1 + random.choice([-1, 1], n) * logarithmic(1e-7, 0.1))

    def pressure(low: float = p_low, high: float = p_high) -> FloatArray:
        return np.where(random.random(n) < 0.7, logarithmic(low, high), random.uniform(low, high, n))

    def temperature() -> FloatArray:
        return logarithmic(0.9 * T_low, T_high)  # water's melting line falls below its triple point

    def draw() -> list[dict[str, FloatArray]]:
        p_sat, edge = pressure(min(max(p_low, source.p_triple()), pc), pc), logarithmic(1e-4, 0.1)
        T_sat = source.evaluate("T", "P", p_sat, "Q", random.integers(0, 2, n))
        return [
            *(states_at(source, "P", pressure(), "T", temperature()) for _ in range(4)),
            states_at(source, "P", p_sat, "Q", random.random(n)),
            states_at(source, "P", p_sat, "Q", np.where(random.random(n) < 0.5, edge, 1 - edge)),
            states_at(source, "P", p_sat, "T", T_sat * nearby()),
            states_at(source, "P", pressure(), "T", random.choice([T_low, T_high], n) * nearby()),
            states_at(source, "P", random.choice([p_low, p_high, pc], n) * nearby(), "T", temperature()),
            states_at(source, "D", source.rhomass_critical() * logarithmic(0.5, 2), "T", Tc * nearby()),
        ]

    # A draw may fall in the solid or beyond a limit, and is then no state to look up.
    parts: list[dict[str, FloatArray]] = []
    for _ in range(100):
        for states in draw():
            T, p = states["T"], states["P"]
            inside = (p >= p_low) & (p <= p_high) & (tables.options.get("Tmin", 0) <= T) & (T_high >= T)
            parts.append({name: values[inside] for name, values in states.items()})
        if (found := sum(part["T"].size for part in parts)) >= count:
            chosen = random.permutation(found)[:count]
            return {name: np.concatenate([part[name] for part in parts])[chosen] for name in _COORDINATES}
    raise ValueError(f"Only {found} of {count} states could be drawn in the range that the options leave")


def _limits(tables: Tables, truth: dict[str, FloatArray]) -> dict[str, FloatArray | float]:
    """At the default tolerance."""
    R = tables.source.gas_constant() / tables.source.molar_mass()
    loose = 5e-6 if tables.of_IF97 else 1e-5
    relative = {"T": 1e-6, "D": 1e-6, "A": loose, "viscosity": loose, "d(P)/d(D)|T": 1e-4}
    limits: dict[str, FloatArray | float] = {name: relative.get(name, 1e-5) * np.abs(x) for name, x in truth.items()}
    limits["P"] = 1e-6 * np.fmax(truth["P"], 0.01 * truth["D"] * truth["A"] ** 2)
    limits["H"] = limits["U"] = 1e-6 * R * tables.source.T_critical()
    limits["S"] = 1e-6 * R
    limits["d(P)/d(T)|D"] = 1e-4 * np.fmax(np.abs(truth["d(P)/d(T)|D"]), truth["D"] * R)
    return limits


def errors(
    tables: Tables, pair: str, states: dict[str, FloatArray], groups: Iterable[str], tolerance: float
) -> dict[str, FloatArray]:
    """Each output's error in tolerances, against the source's answer to the same inputs.

    It is infinite where only one of the two has a value, and NaN where there is nothing to compare: no state, a
    two-phase state by (p, T), or an output that the source has no value for.
    """
    first = np.where(states["Q"] >= 0, np.nan, states["P"]) if pair == "PT" else states[pair[0]]
    inputs = (pair[0], first, pair[1], states[pair[1]])
    names = [*GROUPS["state"], *GROUPS["derivatives"]]
    truth = dict(zip(names, tables.source.evaluate(names, *inputs), strict=True))
    found: dict[str, FloatArray] = {}
    for group in groups:
        if group != "transport":
            found.update(zip(GROUPS[group], tables.table.evaluate(GROUPS[group], *inputs), strict=True))
            continue
        for name in tables.outputs(group):  # singly, since an output without a value blanks its row
            truth[name], found[name] = tables.source.evaluate(name, *inputs), tables.table.evaluate(name, *inputs)

    # The source must find its own state again, unless (p, T) puts it on the saturation line.
    lost = np.isfinite(first) & np.isnan(truth["T"]) & (pair != "PT")
    limits, result = _limits(tables, truth), {}
    for name, values in found.items():
        with np.errstate(all="ignore"):
            error = np.abs(values - truth[name]) / limits[name] * (DEFAULT_TOLERANCE / tolerance)
        error[values == truth[name]] = 0
        error[lost | (np.isnan(values) & ~np.isnan(truth[name]))] = np.inf
        if name not in GROUPS["transport"]:
            error[np.isnan(truth[name]) & ~np.isnan(values)] = np.inf
        result[name] = error
    return result
