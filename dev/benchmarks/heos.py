"""Time the HEOS flashes beside CoolProp's, from Python, and the wait for a fluid's first state.

Both libraries solve the same seeded single-phase states, in turns; each figure is the best of the repeats, in CPU time.
"""

import subprocess
import sys
import time
from typing import Any

import CoolProp.CoolProp as stock
import numpy as np
from page import Table

import svdsbtl.CoolProp as CP

# The name of the pair, and the getters of its inputs.
PAIRS = (
    ("HmassP", "hmass", "p"),
    ("HmassSmass", "hmass", "smass"),
    ("PT", "p", "T"),
    ("DmassUmass", "rhomass", "umass"),
)
RANGES = {"Water": (280.0, 1000.0, 1e4, 1e8), "CO2": (240.0, 800.0, 1e5, 5e7)}

START_UP = """
import time, numpy
start = time.process_time()
import svdsbtl.CoolProp as CP
print(time.process_time() - start, "import")
for name in ["Water", *sorted(set(CP.get_global_param_string("FluidsList").split(",")) - {"Water"})]:
    start = time.process_time()
    state = CP.AbstractState("HEOS", name)
    state.update(CP.PT_INPUTS, 1e5, state.Tmax())
    print(time.process_time() - start, name)
"""


def inputs_of(fluid: str, first: str, second: str, count: int) -> list[tuple[float, float]]:
    T_low, T_high, p_low, p_high = RANGES[fluid]
    random = np.random.default_rng(1)
    state = CP.AbstractState("HEOS", fluid)
    inputs = []
    for _ in range(count):
        state.update(CP.PT_INPUTS, p_low * (p_high / p_low) ** random.uniform(), random.uniform(T_low, T_high))
        inputs.append((getattr(state, first)(), getattr(state, second)()))
    return inputs


def microseconds(library: Any, fluid: str, name: str, inputs: list[tuple[float, float]]) -> float:
    update, pair = library.AbstractState("HEOS", fluid).update, getattr(library, name + "_INPUTS")
    start = time.thread_time()
    for first, second in inputs:
        update(pair, first, second)
    return 1e6 * (time.thread_time() - start) / len(inputs)


def start_up(repeats: int = 3) -> Table:
    best: dict[str, float] = {}
    for _ in range(repeats):
        for line in subprocess.check_output([sys.executable, "-c", START_UP], text=True).splitlines():
            seconds, name = line.split()
            best[name] = min(best.get(name, np.inf), 1e3 * float(seconds))
    importing, slowest = best.pop("import"), max(best, key=best.__getitem__)
    rows = [
        ["Importing the package, beyond NumPy", importing],
        ["The first state of the process (Water)", best["Water"]],
        ["The first state of a further fluid, in the median", np.median(list(best.values()))],
        [f"The same for the slowest ({slowest})", best[slowest]],
    ]
    return Table(["Step", "ms"], rows)


def flashes(points: int = 1000, repeats: int = 5) -> Table:
    rows = []
    for fluid in RANGES:
        for name, first, second in PAIRS:
            inputs = inputs_of(fluid, first, second, points)
            turns = [[microseconds(library, fluid, name, inputs) for library in (CP, stock)] for _ in range(repeats)]
            ours, theirs = np.min(turns, axis=0)
            rows.append([f"{fluid}, {name}", ours, theirs, theirs / ours])
    return Table(["Fluid and pair", "svdsbtl, µs", "CoolProp, µs", "Gain"], rows)
