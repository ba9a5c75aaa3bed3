"""The measurements behind the speed page. Rivals take turns on the same states, and each keeps its best time."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as stock
import numpy as np
import seuif97  # type: ignore[import-untyped]
from bench_python_calls import best_time
from numpy.typing import NDArray

import svdsbtl.CoolProp as CP

Array = NDArray[np.float64]
COUNT = 100_000
OUR_FLASHES = 2000  # these take about as long as a table does over all the states
INPUTS = {"HmassP": ("H", "P"), "PSmass": ("P", "S"), "DmassUmass": ("D", "U"), "HmassSmass": ("H", "S")}

FIRST_ANSWER = """
import sys, time, numpy, {module}.CoolProp as CP
start = time.perf_counter()
CP.AbstractState(sys.argv[1], sys.argv[2]).update(CP.HmassP_INPUTS, 3e5, 1e6)
print(time.perf_counter() - start)
"""


def in_turns(actions: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    return [min(times) for times in zip(*([best_time(one, 2) for one in actions] for _ in range(rounds)), strict=True)]


def whole_range(backend: str, fluid: str, p_low: float, random: np.random.Generator) -> tuple[Array, Array]:
    """p log-uniform, and h uniform between the coldest and the hottest state at that p."""
    state = CP.AbstractState(backend, fluid)
    p = np.exp(random.uniform(np.log(p_low), np.log(state.pmax()), 2 * COUNT))
    h_low = np.min(state.evaluate("H", "T", state.Tmin() + 0.1, "Q", 0.0))
    h = random.uniform(h_low, np.max(state.evaluate("H", "T", state.Tmax(), "P", p_low)), 2 * COUNT)
    valid = state.evaluate("T", "H", h, "P", p, strict=False) <= state.Tmax()
    for k in np.flatnonzero(valid):  # tables cover only the published range
        state.update(CP.HmassP_INPUTS, h[k], p[k])
        valid[k] = not state.is_extrapolated()
    return h[valid][:COUNT], p[valid][:COUNT]


def water_workloads() -> dict[str, tuple[Array, Array]]:
    random = np.random.default_rng(0)
    p_sat = np.exp(random.uniform(np.log(611.657), np.log(22.064e6), COUNT))
    wet = CP.AbstractState("IF97", "Water").evaluate("H", "P", p_sat, "Q", random.uniform(0, 1, COUNT))
    return {
        "Supercritical": (random.uniform(2.5e6, 4e6, COUNT), random.uniform(22.5e6, 50e6, COUNT)),
        "Whole range": whole_range("IF97", "Water", 611.657, random),
        "Two-phase": (np.asarray(wet), p_sat),
    }


def batch_call(state: Any, pair: int, first: Array, second: Array, names: Sequence[str]) -> Callable[[], object]:
    outputs = np.array([CP.get_parameter_index(name) for name in names], dtype=np.int32)
    out, status = np.empty((len(first), len(names))), np.empty(len(first), dtype=np.int32)
    call = partial(
        state.fast_evaluate, pair, np.ascontiguousarray(first), np.ascontiguousarray(second), outputs, out, status
    )
    call()
    if isinstance(state, CP.AbstractState) and status.any():
        raise RuntimeError(f"{np.count_nonzero(status)} states of the benchmark were not answered")
    return call


def batch_beside_peer() -> dict[str, list[float]]:
    """Nanoseconds a point for us and for CoolProp, on this process's SIMD target."""
    states = [library.AbstractState("SVDSBTL&IF97", "Water") for library in (CP, stock)]
    return {
        name: [1e9 * t / COUNT for t in in_turns([batch_call(s, CP.HmassP_INPUTS, h, p, "TDSU") for s in states], 12)]
        for name, (h, p) in water_workloads().items()
    }


def batch_on_target(target: str) -> dict[str, list[float]] | None:
    """The same in another process, or None if the machine lacks the target."""
    code = "import json, speed_measurements as m; print(json.dumps(m.batch_beside_peer()))"
    paths = os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path)
    environment = {**os.environ, "SVDSBTL_SIMD": target, "PYTHONPATH": paths}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True, check=False)
    if "has no SIMD target" in done.stderr:
        return None
    done.check_returncode()
    return dict(json.loads(done.stdout))


def flash_each(state: Any, pair: int, inputs: list[tuple[float, float]]) -> None:
    for first, second in inputs:
        state.update(pair, first, second)


def ordinary(state: Any, pair: int, inputs: tuple[float, float]) -> bool:
    """The peer refuses a few valid states, and takes up to a second over a few others. Those would swamp its mean."""
    try:
        return best_time(partial(state.update, pair, *inputs), 1) < 5e-3
    except ValueError:
        return False


def table_beside_flash(fluid: str, h: Array, p: Array) -> dict[str, tuple[float, float, float]]:
    """Nanoseconds a point for SVDSBTL&HEOS and our HEOS, with four outputs, and for CoolProp's HEOS with none."""
    columns = {name: np.asarray(CP.AbstractState("HEOS", fluid).evaluate(name, "H", h, "P", p)) for name in "TPDHSU"}
    times = {}
    for name, given in INPUTS.items():
        pair, first, second = getattr(CP, name + "_INPUTS"), columns[given[0]], columns[given[1]]
        outputs = [c for c in columns if c not in given]
        tables = batch_call(CP.AbstractState("SVDSBTL&HEOS", fluid), pair, first, second, outputs)
        ours = batch_call(CP.AbstractState("HEOS", fluid), pair, first[:OUR_FLASHES], second[:OUR_FLASHES], outputs)
        peer = stock.AbstractState("HEOS", fluid)
        inputs = list(
            filter(partial(ordinary, peer, pair), zip(first[:200].tolist(), second[:200].tolist(), strict=True))
        )
        table, equation, flash = in_turns([tables, ours, partial(flash_each, peer, pair, inputs)], 4)
        times[name] = (1e9 * table / len(h), 1e9 * equation / OUR_FLASHES, 1e9 * flash / len(inputs))
    return times


def in_patch() -> float:
    """Nanoseconds a point, over the part of the box that lies above the dome."""
    random, state = np.random.default_rng(0), CP.AbstractState("SVDSBTL&HEOS", "CO2")
    _, p_high, h_low, h_high = state.table_report(CP.HmassP_INPUTS)["critical_patch"]["box"]
    h, p = random.uniform(h_low, h_high, 5000), random.uniform(state.p_critical(), p_high, 5000)
    return 1e9 * best_time(batch_call(state, CP.HmassP_INPUTS, h, p, "TDSU"), 10) / len(h)


def density_from_pt() -> dict[str, float]:
    """Nanoseconds a point. seuif97 is called point by point, less the time of calls that it refuses at once."""
    random = np.random.default_rng(0)
    p, T = np.exp(random.uniform(np.log(1e3), np.log(1e8), COUNT)), random.uniform(275, 1070, COUNT)

    def seuif97_loop(inputs: list[tuple[float, float]]) -> None:
        function = seuif97.pt2v
        for pressure, temperature in inputs:
            function(pressure, temperature)

    real = list(zip((p / 1e6).tolist(), (T - 273.15).tolist(), strict=True))
    actions = [
        batch_call(CP.AbstractState(backend, "Water"), CP.PT_INPUTS, p, T, "D") for backend in ("SVDSBTL&IF97", "IF97")
    ]
    actions += [partial(seuif97_loop, real), partial(seuif97_loop, [(-a, b) for a, b in real])]
    table, direct, called, overhead = (1e9 * t / COUNT for t in in_turns(actions, 8))
    return {"SVDSBTL&IF97": table, "IF97": direct, "seuif97, less its call overhead": called - overhead}


def first_answer(module: str, backend: str, fluid: str) -> tuple[float, float, float]:
    """Seconds cold and warm, each in a new process, and the megabytes then on disk."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY": folder}
        command = [sys.executable, "-c", FIRST_ANSWER.format(module=module), backend, fluid]
        cold, *warm = (
            float(subprocess.check_output(command, env=environment)) for _ in range(8 if module == "svdsbtl" else 3)
        )
        return cold, min(warm), sum(file.stat().st_size for file in Path(folder).iterdir()) / 1e6


def native(program: Path, mode: str, h: Array, p: Array) -> dict[str, Any]:
    with tempfile.NamedTemporaryFile() as file:
        np.concatenate([h, p]).tofile(file.name)
        return dict(json.loads(subprocess.check_output([str(program), mode, file.name])))
