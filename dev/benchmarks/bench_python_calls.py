"""What one call from Python costs, beside CoolProp 8: bench_python_calls.py [backend ...]

Thread CPU time, the best of several repeats, on shuffled (h, p) states of water over IF97's range up to 1070 K.
"""

import importlib
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

import svdsbtl.CoolProp

COUNT = 20_000


def best_time(action: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.thread_time()
        action()
        times.append(time.thread_time() - start)
    return min(times)


def sample_states() -> list[tuple[float, float]]:
    random = np.random.default_rng(0)
    p = np.exp(random.uniform(np.log(1e3), np.log(99e6), COUNT))
    low, high = svdsbtl.CoolProp.AbstractState("IF97", "Water").evaluate("H", "P", p, "T", [[275.0], [1070.0]])
    return list(zip(random.uniform(low, high).tolist(), p.tolist(), strict=True))


def look_up(state: Any, pair: int, states: list[tuple[float, float]]) -> None:
    for h, p in states:
        state.update(pair, h, p)
        state.T()
        state.rhomass()


def lookup_times(libraries: Sequence[ModuleType], backend: str, states: list[tuple[float, float]]) -> list[float]:
    """The libraries take turns, so that other work on the machine slows them alike."""
    loops = []
    for library in libraries:
        # Each gets its own copy of the code, which the interpreter specialises for the types that it meets.
        loop = FunctionType(look_up.__code__.replace(), {})
        loops.append(partial(loop, library.AbstractState(backend, "Water"), library.HmassP_INPUTS, states))
    rounds = [[best_time(loop, 2) for loop in loops] for _ in range(30)]
    return [min(times) / len(states) for times in zip(*rounds, strict=True)]


def construction_time(library: ModuleType, backend: str) -> float:
    make = partial(library.AbstractState, backend, "Water")
    count = max(1, int(0.02 / best_time(make, 2)))
    return best_time(lambda: [make() and None for _ in range(count)], 3) / count


def import_time(module: str) -> float:
    code = f"import time, numpy; start = time.thread_time(); import {module}; print(time.thread_time() - start)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(3))


def report(work: str, unit: float, ours: float, theirs: float) -> None:
    print(f"{work:<44}{ours / unit:>12.1f}{theirs / unit:>12.1f}{theirs / ours:>10.1f}", flush=True)


def main() -> None:
    libraries = svdsbtl.CoolProp, importlib.import_module("CoolProp.CoolProp")
    print(f"{'':<44}{'svdsbtl':>12}{'CoolProp':>12}{'ratio':>10}")
    for backend in sys.argv[1:] or ["SVDSBTL&IF97"]:
        states = sample_states()[: 200 if backend == "HEOS" else COUNT]
        report(f"{backend}: update, T, rhomass (ns)", 1e-9, *lookup_times(libraries, backend, states))
        report(f"{backend}: a second state (us)", 1e-6, *(construction_time(one, backend) for one in libraries))
    report("import, after numpy (ms)", 1e-3, import_time("svdsbtl"), import_time("CoolProp"))


if __name__ == "__main__":
    main()
