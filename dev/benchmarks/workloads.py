"""Measure what solvers ask of the tables. speed.py runs these."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as stock
import numpy as np
import speed_measurements as measure
from page import Table

import svdsbtl.CoolProp as CP

FLUIDS = ("CO2", "Water", "R134a")
# Of a pass under callgrind. The cost of the call itself is then below one instruction a state.
COUNTED_STATES = 8192
CONSISTENT = '{"consistent": true}'
# The rows of bench_workloads that show what that option costs.
PLAIN_ROWS = ("pt", "hp", "du")
STEAM_ROWS = {
    "steam-supercritical": "Steam in a batch, supercritical",
    "steam": "Steam in a batch, whole range",
    "steam-dome": "Steam in a batch, two-phase",
    "steam-update": "Steam by `update`, `T()` and `rhomass()`, whole range",
}

BUILD_EVERY_TABLE = """
import sys, time, svdsbtl.CoolProp as CP
start = time.process_time()
CP.AbstractState(sys.argv[1] + '?{"prebuild": true}', sys.argv[2])
print(time.process_time() - start)
"""


def titles_of(programs: Path) -> dict[str, str]:
    lines = subprocess.check_output([programs / "bench_workloads", "--list"], text=True).splitlines()
    return {name: title for name, title in (line.split(maxsplit=1) for line in lines)}


def times_of(programs: Path, rows: Sequence[str], *options: str) -> list[float]:
    printed = subprocess.check_output([programs / "bench_workloads", *options, *rows], text=True)
    return [float(line.split()[1]) for line in printed.splitlines()]


def instructions_of(programs: Path, rows: Sequence[str], *options: str) -> list[float]:
    command = [str(programs / "bench_workloads"), *options, *rows, "--seconds", "0", "--count", str(COUNTED_STATES)]
    subprocess.check_output(command)  # so that no table is built under callgrind
    with tempfile.TemporaryDirectory() as folder:
        callgrind = ["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={folder}/out"]
        subprocess.check_output([*callgrind, "--toggle-collect=measured_pass", "--dump-after=measured_pass", *command])
        dumps = [Path(f"{folder}/out.{k + 1}").read_text() for k in range(len(rows))]
    return [int(re.findall(r"^totals: (\d+)", dump, re.MULTILINE)[0]) / COUNTED_STATES for dump in dumps]


def solver_titles(programs: Path) -> dict[str, str]:
    return {row: title for row, title in titles_of(programs).items() if row not in (*STEAM_ROWS, *PLAIN_ROWS)}


def solver_work(programs: Path) -> Table:
    titles = solver_titles(programs)
    times = [times_of(programs, list(titles), "--fluid", fluid) for fluid in FLUIDS]
    return Table(["Work", *(f"{fluid}, ns" for fluid in FLUIDS)], list(zip(titles.values(), *times, strict=True)))


def instructions(programs: Path) -> Table:
    """Counted by callgrind, which is free of noise and runs the AVX2 kernels."""
    plain = {row: titles_of(programs)[row] for row in PLAIN_ROWS}
    runs: list[tuple[str, dict[str, str], Sequence[str]]] = [
        ("IF97", STEAM_ROWS, ()),
        *((fluid, solver_titles(programs), ("--fluid", fluid)) for fluid in FLUIDS),
        ("CO2", plain, ()),
        ("CO2, consistent", plain, ("--options", CONSISTENT)),
    ]
    rows = [
        [f"{name}: {title}", count]
        for name, titles, options in runs
        for title, count in zip(titles.values(), instructions_of(programs, list(titles), *options), strict=True)
    ]
    return Table(["Work", "Instructions a state"], rows)


def small_derivatives() -> Table:
    names = {"(∂T/∂p) at h": "d(T)/d(P)|H", "(∂h/∂p) at T": "d(H)/d(P)|T", "(∂u/∂rho) at T": "d(U)/d(D)|T"}
    random, rows = np.random.default_rng(0), []
    p, T = 10 ** random.uniform(2, 4, 20_000), random.uniform(330, 900, 20_000)
    for source_name, fluid in (("IF97", "Water"), ("HEOS", "Water"), ("HEOS", "CO2")):
        source, tables = (CP.AbstractState(prefix + source_name, fluid) for prefix in ("", "SVDSBTL&"))
        columns = dict(zip("PTHDU", source.evaluate(list("PTHDU"), "P", p, "T", T, strict=True), strict=True))
        expected = np.array(source.evaluate(list(names.values()), "P", p, "T", T, strict=True))
        found = [
            tables.evaluate(list(names.values()), first, columns[first], second, columns[second], strict=True)
            for first, second in (("P", "T"), ("H", "P"), ("D", "U"))
        ]
        rows.append([f"{fluid} over {source_name}", *np.abs(found / expected - 1).max(axis=(0, 2))])
    return Table(["Table", *names], rows)


def round_trip_errors(options: str) -> list[float]:
    """The worst relative error in T, after going from (p, T) to each of three pairs and back."""
    random, state = np.random.default_rng(0), CP.AbstractState(f"SVDSBTL&HEOS?{options}", "CO2")
    p, T = random.uniform(8e6, 20e6, 20_000), random.uniform(310, 710, 20_000)
    h, s, rho, u = state.evaluate(list("HSDU"), "P", p, "T", T, strict=True)
    inputs = (("H", h, "P", p), ("P", p, "S", s), ("D", rho, "U", u))
    return [float(np.abs(state.evaluate("T", *pair, strict=True) / T - 1).max()) for pair in inputs]


def round_trips() -> Table:
    rows = [[name, *round_trip_errors(options)] for name, options in (("Default", "{}"), ("Consistent", CONSISTENT))]
    return Table(["Tables", "By (h, p)", "By (p, s)", "By (rho, u)"], rows)


def consistent_inverses(programs: Path) -> Table:
    titles = titles_of(programs)
    times = (times_of(programs, PLAIN_ROWS, "--options", options) for options in ("{}", CONSISTENT))
    rows = [[titles[row], plain, slow, slow / plain] for row, plain, slow in zip(PLAIN_ROWS, *times, strict=True)]
    return Table(["Batch", "Default, ns", "Consistent, ns", "Ratio"], rows)


def second_derivative_loop(library: Any, fluid: str, inputs: list[tuple[float, float]]) -> Callable[[], None]:
    state, pair = library.AbstractState("HEOS", fluid), int(library.DmassT_INPUTS)
    keys = [int(key) for key in (CP.iDmass, CP.iP, CP.iHmass, CP.iP, CP.iHmass)]

    def loop() -> None:
        for rho, T in inputs:
            state.update(pair, rho, T)
            state.second_partial_deriv(*keys)

    return loop


def second_derivatives() -> Table:
    random, rows = np.random.default_rng(0), []
    for fluid in FLUIDS:
        state = CP.AbstractState("HEOS", fluid)
        T, p = state.T_critical() * random.uniform(1.02, 1.2, 2000), state.p_critical() * random.uniform(1.1, 2.7, 2000)
        inputs = list(zip(np.asarray(state.evaluate("D", "P", p, "T", T)).tolist(), T.tolist(), strict=True))
        loops = map(partial(second_derivative_loop, fluid=fluid, inputs=inputs), (CP, stock))
        ours, theirs = (1e6 * t / len(inputs) for t in measure.in_turns(list(loops), 10))
        rows.append([fluid, ours, theirs, theirs / ours])
    return Table(["Fluid", "svdsbtl, µs", "CoolProp, µs", "Gain"], rows)


def shock_tube(programs: Path) -> Table:
    printed, rows = subprocess.check_output([programs / "shock_tube"], text=True), []
    for case, report in re.findall(r"^(\w+), \d+ cells\n((?: .*\n)+)", printed, re.MULTILINE):
        ideal, tables, heos = map(float, re.findall(r"([\d.]+) ns", report))
        worst = max(map(float, re.findall(r"(\S+) in ", report)))
        rows.append([case.capitalize(), ideal, tables, heos, tables / ideal, worst])
    return Table(["Case", "Ideal gas, ns", "Tables, ns", "HEOS, ns", "Tables over ideal gas", "Tables' error"], rows)


def table_sizes() -> Table:
    rows = []
    for backend, fluid in (("SVDSBTL&IF97", "Water"), ("SVDSBTL&HEOS", "CO2")):
        with tempfile.TemporaryDirectory() as folder:
            environment = {**os.environ, "COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY": folder}
            seconds = subprocess.check_output(
                [sys.executable, "-c", BUILD_EVERY_TABLE, backend, fluid], env=environment
            )
            size = sum(file.stat().st_size for file in Path(folder).iterdir())
        rows.append([f"`{backend}`, {fluid}", float(seconds), size / 1e6])
    return Table(["Tables", "Processor time, s", "On disk, MB"], rows)
