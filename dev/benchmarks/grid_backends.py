"""Time BICUBIC, TTSE, SBTL and SVDSBTL beside CoolProp 8, and measure their tables. speed.py runs these.

Both libraries get the same seeded, shuffled states, in turns; each figure is the best of the repeats, in CPU time.
"""

import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as stock
import numpy as np
from numpy.typing import NDArray
from page import Table

import svdsbtl.CoolProp as CP

METHODS = ("BICUBIC", "TTSE", "SBTL", "SVDSBTL")
COUNT = 20_000

Inputs = tuple[NDArray[np.float64], NDArray[np.float64]]
Work = tuple[Callable[[], object], int]


def inputs_of(fluid: str, names: Sequence[str], p: NDArray[np.float64], other: str, values: Any) -> Inputs:
    first, second = CP.AbstractState("HEOS", fluid).evaluate(list(names), "P", p, other, values, strict=True)
    return np.ascontiguousarray(first), np.ascontiguousarray(second)


def one_by_one(library: Any, backend: str, fluid: str, name: str, inputs: Inputs) -> Work:
    state, pair = library.AbstractState(backend, fluid), getattr(library, name + "_INPUTS")
    points = list(zip(inputs[0].tolist(), inputs[1].tolist(), strict=True))
    update, T, other = state.update, state.T, state.p if name[0] == "D" else state.rhomolar

    def loop() -> None:
        for first, second in points:
            update(pair, first, second)
            T()
            other()

    return loop, len(points)


def in_a_batch(library: Any, backend: str, fluid: str, name: str, inputs: Inputs) -> Work:
    state, pair = library.AbstractState(backend, fluid), getattr(library, name + "_INPUTS")
    outputs = np.array([library.iT, library.iP if name[0] == "D" else library.iDmolar], dtype=np.int32)
    out, status = np.empty((COUNT, 2)), np.empty(COUNT, dtype=np.int32)
    return lambda: state.fast_evaluate(pair, *inputs, outputs, out, status), COUNT


def nanoseconds(works: Sequence[Work], repeats: int) -> list[float]:
    best = [np.inf] * len(works)
    for _ in range(repeats):
        for index, (action, count) in enumerate(works):
            action()  # loads the tables, and brings them into the processor's cache
            start = time.thread_time()
            action()
            best[index] = min(best[index], 1e9 * (time.thread_time() - start) / count)
    return best


def pressure_pairs(repeats: int = 7) -> Table:
    random = np.random.default_rng(1)
    p, T = np.exp(random.uniform(np.log(1e5), np.log(7e6), COUNT)), random.uniform(200, 435, COUNT)
    # CoolProp's grids refuse some states beside the dome, so all keep 3 K from it.
    T_sat = np.asarray(CP.AbstractState("HEOS", "R245fa").evaluate("T", "P", np.minimum(p, 3.65e6), "Q", 0))
    T = np.where(np.abs(T - T_sat) < 3, T - 6, T)
    boiling = np.exp(random.uniform(np.log(1e5), np.log(3e6), COUNT)), "Q", random.uniform(0.01, 0.99, COUNT)
    by_h, by_T = inputs_of("R245fa", ("Hmolar", "P"), p, "T", T), (p, T)
    cases = (
        ("(h, p), one phase", one_by_one, "HmolarP", by_h),
        ("(h, p), two phases", one_by_one, "HmolarP", inputs_of("R245fa", ("Hmolar", "P"), *boiling)),
        ("(p, T)", one_by_one, "PT", by_T),
        ("(p, s), one phase", one_by_one, "PSmolar", inputs_of("R245fa", ("P", "Smolar"), p, "T", T)),
        ("(h, p), one phase, batch", in_a_batch, "HmolarP", by_h),
        ("(p, T), batch", in_a_batch, "PT", by_T),
    )
    contenders = [(CP, method) for method in METHODS] + [(stock, method) for method in METHODS[:2]]
    rows = []
    for label, how, name, inputs in cases:
        works = [how(library, method + "&HEOS", "R245fa", name, inputs) for library, method in contenders]
        rows.append([label, *nanoseconds(works, repeats)])
    return Table(["R245fa, ns a state", *METHODS, "CoolProp's BICUBIC", "CoolProp's TTSE"], rows)


def density_and_energy(repeats: int = 7) -> Table:
    random = np.random.default_rng(2)
    high, low = random.uniform(1e5, 1e8, COUNT), np.exp(random.uniform(np.log(1e3), np.log(2e7), COUNT))
    water = CP.AbstractState("HEOS", "Water")
    bubble, dew = (np.asarray(water.evaluate("T", "P", np.minimum(p, 2e7), "Q", 0)) for p in (high, low))
    cases = (
        ("Liquid, 0.1 to 100 MPa", high, "T", random.uniform(275, np.minimum(bubble, 623))),
        ("Liquid, 0.1 MPa", np.full(COUNT, 1e5), "T", random.uniform(275, 372, COUNT)),
        ("Gas, 1 kPa to 20 MPa", low, "T", random.uniform(dew, 1073)),
        ("Two phases", low, "Q", random.uniform(0, 1, COUNT)),
    )
    rows = []
    for label, p, other, values in cases:
        inputs = inputs_of("Water", ("D", "U"), p, other, values)
        works = [
            how(CP, method + "&HEOS", "Water", "DmassUmass", inputs)
            for method in METHODS[2:]
            for how in (one_by_one, in_a_batch)
        ]
        works.append(one_by_one(stock, "HEOS", "Water", "DmassUmass", (inputs[0][:200], inputs[1][:200])))
        rows.append([label, *nanoseconds(works, repeats)])
    head = ["Water from (rho, u), ns a state", "SBTL", "SBTL, batch", "SVDSBTL", "SVDSBTL, batch", "CoolProp's HEOS"]
    return Table(head, rows)


def first_use() -> Table:
    seconds, megabytes, configuration = [], [], CP.get_config_as_json_string()
    for method in METHODS:
        with tempfile.TemporaryDirectory() as folder:
            CP.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, folder)
            CP.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, folder)
            start = time.process_time()
            CP.AbstractState(method + "&HEOS", "Water").update(CP.HmassP_INPUTS, 3e6, 1e6)
            seconds.append(time.process_time() - start)
            megabytes.append(sum(file.stat().st_size for file in Path(folder).rglob("*.z")) / 1e6)
    CP.set_config_as_json_string(configuration)
    return Table(["Water over HEOS", *METHODS], [["Build, s", *seconds], ["On disk, MB", *megabytes]])
