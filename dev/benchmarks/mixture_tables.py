"""Times the tables of mixtures beside pure R32's, in one run, and prints the rows of Web/explanation/mixture-tables.md.

Usage: mixture_tables.py [MIXTURE ...]. Tables are built from cold, on one thread, in a temporary folder.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import svdsbtl.CoolProp as CP

Array = NDArray[np.float64]
TABLES = "SVDSBTL&HEOS"
PURE = "R32"
MIXTURES = ["R454B.mix", "R407C.mix", "R448A.mix", "Amarillo.mix"]
STATES = 200_000
ROUNDS = 15

FIRST_ANSWER = """
import sys, time
import svdsbtl.CoolProp as CP
start = time.process_time()
state = CP.AbstractState("SVDSBTL&HEOS", sys.argv[1])
state.update(CP.HmassP_INPUTS, float(sys.argv[2]), float(sys.argv[3]))
print(time.process_time() - start)
"""


def states_of(fluid: str) -> tuple[Array, Array]:
    """h and p, from 0.1 to 0.97 of the critical pressure. A third each are liquid, wet and vapour, in random order."""
    source, random = CP.AbstractState("HEOS", fluid), np.random.default_rng(1)
    isobars = source.p_critical() * np.linspace(0.1, 0.97, 200)
    p = random.uniform(isobars[0], isobars[-1], STATES)
    bubble, dew = (np.interp(p, isobars, source.evaluate("H", "P", isobars, "Q", Q)) for Q in (0, 1))
    # The single phases reach as far from the dome as it is wide at the lowest pressure, times this.
    reach = 0.15 * (dew - bubble).max()
    zone, share = random.integers(3, size=STATES), random.uniform(size=STATES)
    return np.choose(zone, [bubble - reach * share, bubble + (dew - bubble) * share, dew + reach * share]), p


def first_answer(fluid: str, h: float, p: float, folder: str) -> float:
    """CPU seconds in a new process, from making the state to the end of its first update."""
    environment = os.environ | {"COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY": folder}
    command = [sys.executable, "-c", FIRST_ANSWER, fluid, str(h), str(p)]
    return float(subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout)


def batch_time(state: CP.AbstractState, h: Array, p: Array) -> float:
    """ns a state, for T, rho, s and Q."""
    outputs = np.array([CP.iT, CP.iDmass, CP.iSmass, CP.iQ], dtype=np.int32)
    cells, status = np.ones((h.size, outputs.size)), np.ones(h.size, dtype=np.int32)
    start = time.process_time()
    state.fast_evaluate(CP.HmassP_INPUTS, h, p, outputs, cells, status)
    elapsed = time.process_time() - start
    if status.any():
        raise RuntimeError(f"{state.name()}: {np.count_nonzero(status)} states were refused")
    return 1e9 * elapsed / h.size


def main(fluids: list[str], folder: str) -> None:
    CP.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, folder)
    inputs = {fluid: states_of(fluid) for fluid in fluids}
    starts = {}
    for fluid, (h, p) in inputs.items():
        before = set(Path(folder).iterdir())
        cold = first_answer(fluid, h[0], p[0], folder)
        size = sum(path.stat().st_size for path in set(Path(folder).iterdir()) - before)
        starts[fluid] = cold, min(first_answer(fluid, h[0], p[0], folder) for _ in range(3)), size

    states = {fluid: CP.AbstractState(TABLES, fluid) for fluid in fluids}
    # In turn, so that a busy moment of the machine falls on all alike.
    times = np.min([[batch_time(states[fluid], *inputs[fluid]) for fluid in fluids] for _ in range(ROUNDS)], axis=0)
    print(f"| Fluid | Batch / ns | Times {PURE} | Left to the source / % | Cold / s | Warm / ms | Disk / MB |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for fluid, ns in zip(fluids, times, strict=True):
        cold, warm, size = starts[fluid]
        left = 100 * states[fluid].source_lookups() / (ROUNDS * STATES)
        cells = f"{ns:.0f} | {ns / times[0]:.2f} | {left:.4f} | {cold:.1f} | {1e3 * warm:.0f} | {size / 1e6:.1f}"
        print(f"| {fluid} | {cells} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main([PURE, *(sys.argv[1:] or MIXTURES)], scratch)
