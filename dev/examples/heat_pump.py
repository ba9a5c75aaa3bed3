"""An air-to-water heat pump on R454B, with a finite-volume condenser that shows the blend's temperature glide.

Usage: heat_pump.py [--stock] [--plot FILE]. Web/explanation/mixture-tables.md describes the model.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from svdsbtl import AbstractState

Array = NDArray[np.float64]
# The signature of AbstractState.evaluate.
Evaluate = Callable[[list[str], str, ArrayLike, str, ArrayLike], Sequence[Array]]

FLUID = "R454B.mix"
FLOW = 0.03  # kg/s, of the refrigerant
EVAPORATOR_DEW_POINT = 273.15  # K
SUPERHEAT, SUBCOOLING = 5.0, 3.0  # K
ISENTROPIC_EFFICIENCY = 0.7
WATER_INLET = 303.15  # K
WATER_CAPACITY = 0.3 * 4180  # W/K
AREA = 0.6  # m2, of the condenser
U_VAPOUR, U_CONDENSING, U_LIQUID = 400.0, 2500.0, 1000.0  # W/(m2 K)
CELLS = (8, 30, 2)  # in the vapour, the two phases and the liquid


class Cycle(NamedTuple):
    p_condenser: float  # Pa
    heat: float  # W
    COP: float
    glide: float  # K, from the dew point to the bubble point
    area: Array  # m2, from the refrigerant's inlet to each node
    T_refrigerant: Array  # K
    T_water: Array  # K


def cycle_at(evaluate: Evaluate, p: float) -> Cycle:
    """The cycle with this condenser pressure, and the area that it would take."""

    def one(output: str, *inputs: Any) -> float:
        return float(evaluate([output], *inputs)[0])

    p_low = one("P", "Q", 1, "T", EVAPORATOR_DEW_POINT)
    h_in, s_in = map(float, evaluate(["H", "S"], "P", p_low, "T", EVAPORATOR_DEW_POINT + SUPERHEAT))
    h_out = h_in + (one("H", "P", p, "S", s_in) - h_in) / ISENTROPIC_EFFICIENCY
    (T_dew, T_bubble), (h_dew, h_bubble) = evaluate(["T", "H"], "P", p, "Q", [1, 0])
    h_liquid = one("H", "P", p, "T", T_bubble - SUBCOOLING)

    # Each zone is cut into cells of equal duty, and each cell has the temperatures of its middle.
    ends = h_out, h_dew, h_bubble, h_liquid
    zones = [np.linspace(ends[k], ends[k + 1], count + 1)[1:] for k, count in enumerate(CELLS)]
    nodes = np.concatenate([[h_out], *zones])
    h = (nodes[1:] + nodes[:-1]) / 2
    T = evaluate(["T"], "H", h, "P", p)[0]
    T_water = WATER_INLET + FLOW * (h - h_liquid) / WATER_CAPACITY
    U = np.repeat([U_VAPOUR, U_CONDENSING, U_LIQUID], CELLS)
    area = np.r_[0, np.cumsum(-FLOW * np.diff(nodes) / (U * (T - T_water)))]
    return Cycle(p, FLOW * (h_out - h_liquid), (h_out - h_liquid) / (h_out - h_in), T_dew - T_bubble, area, T, T_water)


def rate(evaluate: Evaluate) -> Cycle:
    """Find the pressure at which the condenser needs just its area, by the secant method. 1 / area is nearly linear."""
    before, now = cycle_at(evaluate, 2.6e6), cycle_at(evaluate, 2.4e6)
    for _ in range(20):
        if abs(now.area[-1] / AREA - 1) < 1e-7:
            return now
        slope = (1 / now.area[-1] - 1 / before.area[-1]) / (now.p_condenser - before.p_condenser)
        before, now = now, cycle_at(evaluate, now.p_condenser + (1 / AREA - 1 / now.area[-1]) / slope)
    raise RuntimeError("The condenser's pressure has not converged")


def stock_evaluate() -> Evaluate:
    """The same calls in the CoolProp package, one state at a time."""
    import CoolProp.CoolProp as stock

    state = stock.AbstractState("HEOS", FLUID)
    key = stock.get_parameter_index

    def evaluate(outputs: list[str], name1: str, values1: ArrayLike, name2: str, values2: ArrayLike) -> list[Array]:
        inputs = np.broadcast(values1, values2)
        rows = []
        for value1, value2 in inputs:
            state.update(*stock.generate_update_pair(key(name1), value1, key(name2), value2))
            rows.append([state.keyed_output(key(name)) for name in outputs])
        return [column.reshape(inputs.shape) for column in np.array(rows).T]

    return evaluate


def timed(evaluate: Evaluate, runs: int) -> tuple[Cycle, float, float]:
    """The cycle, and the CPU time of the first run, which may build tables, and of the best."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        cycle = rate(evaluate)
        times.append(time.process_time() - start)
    return cycle, times[0], min(times)


def plot(cycle: Cycle, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.5, 4), layout="constrained")
    axes = figure.subplots()
    middles = (cycle.area[1:] + cycle.area[:-1]) / 2
    axes.plot(middles, cycle.T_refrigerant - 273.15, "o-", markersize=3, label="R454B")
    axes.plot(middles, cycle.T_water - 273.15, "o-", markersize=3, label="water")
    axes.set(xlabel="area from the refrigerant's inlet / m²", ylabel="T / °C", ylim=(28, 50))
    axes.set_title(f"The condenser: R454B glides by {cycle.glide:.2f} K")
    axes.legend()
    figure.savefig(path, dpi=120)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stock", action="store_true", help="also run the CoolProp package, which takes minutes")
    parser.add_argument("--plot", metavar="FILE", help="draw the condenser's temperatures")
    arguments = parser.parse_args()
    results = {backend: timed(AbstractState(backend, FLUID).evaluate, 5) for backend in ("SVDSBTL&HEOS", "HEOS")}
    if arguments.stock:
        results["CoolProp"] = timed(stock_evaluate(), 1)

    print(f"{'':16}{'p / Pa':>12}{'heat / W':>12}{'COP':>12}{'glide / K':>12}{'first / s':>12}{'best / s':>12}")
    for name, (cycle, first, best) in results.items():
        print(f"{name:16}{cycle.p_condenser:12.1f}{cycle.heat:12.4f}{cycle.COP:12.7f}{cycle.glide:12.6f}", end="")
        print(f"{first:12.5f}{best:12.5f}")
    if arguments.plot:
        plot(results["SVDSBTL&HEOS"][0], arguments.plot)


if __name__ == "__main__":
    main()
