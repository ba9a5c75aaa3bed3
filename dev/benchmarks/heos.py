"""Time the HEOS flashes beside CoolProp's, from Python, and the wait for a fluid's first state.

Both libraries solve the same seeded single-phase states, in turns; each figure is the best of the repeats, in CPU time.
"""

import argparse
import subprocess
import sys
import time
from typing import Any

import CoolProp.CoolProp as stock
import numpy as np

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


def report_start_up(repeats: int) -> None:
    best: dict[str, float] = {}
    for _ in range(repeats):
        for line in subprocess.check_output([sys.executable, "-c", START_UP], text=True).splitlines():
            seconds, name = line.split()
            best[name] = min(best.get(name, np.inf), 1e3 * float(seconds))
    print(f"\nImporting the package takes {best.pop('import'):.1f} ms beyond numpy.")
    slowest = max(best, key=best.__getitem__)
    print(
        f"A fluid's first state takes {np.median(list(best.values())):.1f} ms in the median, and at most "
        f"{best[slowest]:.1f} ms ({slowest}). Water, the first of the process, takes {best['Water']:.1f} ms."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    print("| Fluid | Pair | svdsbtl, us | CoolProp, us | Ratio |\n| --- | --- | --: | --: | --: |")
    for fluid in RANGES:
        for name, first, second in PAIRS:
            inputs = inputs_of(fluid, first, second, arguments.points)
            turns = [[microseconds(lib, fluid, name, inputs) for lib in (CP, stock)] for _ in range(arguments.repeats)]
            ours, theirs = np.min(turns, axis=0)
            print(f"| {fluid} | {name} | {ours:.2f} | {theirs:.1f} | {theirs / ours:.1f} |")
    report_start_up(min(arguments.repeats, 3))


if __name__ == "__main__":
    main()
