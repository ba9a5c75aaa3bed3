"""Rates the low-temperature recuperator of a supercritical-CO2 cycle, with HEOS and with its tables.

Web/tutorials/recuperator.md describes the model.
"""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from svdsbtl import AbstractState

Array = NDArray[np.float64]
# The signature of AbstractState.evaluate.
Evaluate = Callable[[list[str], str, Array, str, Array], Sequence[Array]]

LENGTH = 1.5  # m
DIAMETER = 1.2e-3  # m, hydraulic
FLOW_AREA = 0.25  # m2, of each side
PERIMETER = 4 * FLOW_AREA / DIAMETER  # m
WALL = 0.5e-3 / 16  # m2 K/W: half a millimetre of steel


class Stream(NamedTuple):
    flow: float  # kg/s
    T: float  # K, at the inlet
    p: float  # Pa, at the inlet


HOT = Stream(100.0, 440.0, 7.8e6)
COLD = Stream(65.0, 325.0, 20e6)


class Rating(NamedTuple):
    duty: float  # W
    hot_outlet: float  # K
    cold_outlet: float  # K
    pinch: float  # K
    hot_pressure_drop: float  # Pa
    cold_pressure_drop: float  # Pa


def side(evaluate: Evaluate, stream: Stream, h: Array, p: Array) -> tuple[Array, Array, Array]:
    """T, the film's resistance in m2 K/W (Gnielinski) and the friction in Pa/m (Petukhov), at each node."""
    T, rho, cp, viscosity, conductivity = evaluate(["T", "D", "Cpmass", "viscosity", "conductivity"], "H", h, "P", p)
    flux = stream.flow / FLOW_AREA
    Re, Pr = flux * DIAMETER / viscosity, cp * viscosity / conductivity
    f = (0.79 * np.log(Re) - 1.64) ** -2
    Nu = f / 8 * (Re - 1000) * Pr / (1 + 12.7 * np.sqrt(f / 8) * (Pr ** (2 / 3) - 1))
    return T, DIAMETER / (Nu * conductivity), f * flux**2 / (2 * rho * DIAMETER)


def middles(nodes: Array) -> Array:
    return (nodes[1:] + nodes[:-1]) / 2


def rate(evaluate: Evaluate, cells: int = 1000) -> Rating:
    """Find the duty whose cells, each with an equal share of it, add up to LENGTH. Node 0 is at the hot inlet."""
    p_in, T_in = np.array([HOT.p, COLD.p, HOT.p, COLD.p]), np.array([HOT.T, COLD.T, COLD.T, HOT.T])
    h_hot, h_cold, h_cooled, h_heated = evaluate(["H"], "P", p_in, "T", T_in)[0]
    low, high = 0.0, min(HOT.flow * (h_hot - h_cooled), COLD.flow * (h_heated - h_cold))
    share = np.linspace(0, 1, cells + 1)
    drop_hot = drop_cold = np.zeros(cells + 1)

    while high - low > 1e-10 * high:
        duty = (low + high) / 2
        T_hot, R_hot, dp_hot = side(evaluate, HOT, h_hot - share * duty / HOT.flow, HOT.p - drop_hot)
        T_cold, R_cold, dp_cold = side(evaluate, COLD, h_cold + (1 - share) * duty / COLD.flow, COLD.p - drop_cold)
        if (T_hot <= T_cold).any():
            high = duty
            continue
        dx = duty / cells * middles(R_hot + WALL + R_cold) / (PERIMETER * middles(T_hot - T_cold))
        before = drop_hot[-1] + drop_cold[0]
        drop_hot = np.r_[0, np.cumsum(middles(dp_hot) * dx)] * LENGTH / dx.sum()
        drop_cold = np.r_[np.cumsum((middles(dp_cold) * dx)[::-1])[::-1], 0] * LENGTH / dx.sum()
        if abs(drop_hot[-1] + drop_cold[0] - before) < 1e-3:  # the pressures have settled at this duty
            low, high = (duty, high) if dx.sum() < LENGTH else (low, duty)
    return Rating(duty, T_hot[-1], T_cold[0], (T_hot - T_cold).min(), drop_hot[-1], drop_cold[0])


def timed(backend: str) -> tuple[Rating, float, float]:
    """The rating, and the CPU time of the first run, which may build tables, and of the best of three more."""
    state, times = AbstractState(backend, "CO2"), []
    for _ in range(4):
        start = time.process_time()
        rating = rate(state.evaluate)
        times.append(time.process_time() - start)
    return rating, times[0], min(times[1:])


def main() -> None:
    (exact, first_exact, best_exact), (table, first_table, best_table) = timed("HEOS"), timed("SVDSBTL&HEOS")
    print(f"{'':24}{'HEOS':>16}{'SVDSBTL&HEOS':>16}")
    for name, unit, a, b in zip(Rating._fields, ("W", "K", "K", "K", "Pa", "Pa"), exact, table, strict=True):
        print(f"{name.replace('_', ' ') + ', ' + unit:24}{a:16.9g}{b:16.9g}   differs by {abs(b / a - 1):.0e}")
    print(f"{'first run, s':24}{first_exact:16.4f}{first_table:16.4f}")
    print(f"{'later runs, s':24}{best_exact:16.4f}{best_table:16.4f}   {best_exact / best_table:.0f} times as fast")


if __name__ == "__main__":
    main()
