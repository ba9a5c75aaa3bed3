"""Measure what solvers ask of the tables, and print that part of the speed page. `dev/benchmark solvers` runs this."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import CoolProp.CoolProp as stock
import numpy as np
import speed_measurements as measure
from page import error, machine, number, replace_part, table

import svdsbtl.CoolProp as CP

FLUIDS = ("CO2", "Water", "R134a")
# Of a pass under callgrind. The cost of the call itself is then below one instruction a state.
COUNTED_STATES = 8192
CONSISTENT = '{"consistent": true}'
# The rows of bench_workloads that show what that option costs.
PLAIN_ROWS = ("pt", "hp", "du")
STEAM_ROWS = {"Supercritical": "steam-supercritical", "Whole range": "steam", "Two-phase": "steam-dome"}

INTRODUCTION = """## What solvers ask for

`dev/benchmark solvers` measures this part alone, in a few minutes.
Measured on {machine}, beside the CoolProp {peer} package.

Instructions are counted by callgrind, which is free of noise and runs the AVX2 kernels. Times are with the machine's
best kernels, unless a row names others. Both are for one state.
"""

BUILD_EVERY_TABLE = """
import sys, time, svdsbtl.CoolProp as CP
start = time.process_time()
CP.AbstractState(sys.argv[1] + '?{"prebuild": true}', sys.argv[2])
print(time.process_time() - start)
"""


class Cost(NamedTuple):
    instructions: float
    nanoseconds: float

    def cells(self) -> list[str]:
        return [number(self.instructions), number(self.nanoseconds)]


def titles_of(programs: Path) -> dict[str, str]:
    lines = subprocess.check_output([programs / "bench_workloads", "--list"], text=True).splitlines()
    return {name: title for name, title in (line.split(maxsplit=1) for line in lines)}


def costs_of(programs: Path, rows: Sequence[str], *options: str) -> dict[str, Cost]:
    command = [str(programs / "bench_workloads"), *options, *rows]
    # The timed run comes first, so that no table is built under callgrind.
    times = [float(line.split()[1]) for line in subprocess.check_output(command, text=True).splitlines()]
    with tempfile.TemporaryDirectory() as folder:
        callgrind = ["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={folder}/out"]
        callgrind += ["--toggle-collect=measured_pass", "--dump-after=measured_pass"]
        subprocess.check_output([*callgrind, *command, "--seconds", "0", "--count", str(COUNTED_STATES)])
        dumps = [Path(f"{folder}/out.{k + 1}").read_text() for k in range(len(rows))]
    totals = [int(re.findall(r"^totals: (\d+)", dump, re.MULTILINE)[0]) for dump in dumps]
    return {row: Cost(total / COUNTED_STATES, t) for row, total, t in zip(rows, totals, times, strict=True)}


def steam(programs: Path) -> str:
    costs = costs_of(programs, [*STEAM_ROWS.values(), "steam-update"])
    rows = []
    for target in ("avx512", "avx2", "neon"):
        for name, (ours, theirs) in (measure.batch_on_target(target) or {}).items():
            counted = number(costs[STEAM_ROWS[name]].instructions) if target != "avx512" else ""
            rows.append([f"{name}, {target}", counted, number(ours), number(theirs), number(theirs / ours)])
    single = costs["steam-update"]
    return (
        "### Steam in a batch\n\n"
        "`fast_evaluate` on `SVDSBTL&IF97` from (h, p), giving T, rho, s and u. Supercritical is 22.5 to 50 MPa and "
        "2.5 to 4 MJ/kg.\nThe whole range has p log-uniform and h uniform over all of IF97. Two-phase has p "
        "log-uniform and Q uniform.\n\n"
        + table(["States and kernels", "Instructions", "svdsbtl, ns", "CoolProp, ns", "Ratio"], rows)
        + f"\nOver the whole range, `update` followed by `T()` and `rhomass()` takes {number(single.instructions)} "
        f"instructions and {number(single.nanoseconds)} ns.\n"
    )


def workloads(programs: Path) -> str:
    titles = {row: title for row, title in titles_of(programs).items() if "steam" not in row and row not in PLAIN_ROWS}
    costs = [costs_of(programs, list(titles), "--fluid", fluid) for fluid in FLUIDS]
    return (
        "### Cells, heat exchangers and saturation\n\n"
        "`SVDSBTL&HEOS` from C++, in a batch unless the row says `update`. CO2's states are 8 to 20 MPa and 310 to "
        "710 K, or saturated\nat 1 to 7 MPa. The other fluids have the same reduced states, up to their highest "
        "temperature.\n\n"
        "- A cell is p, T, s, cp, cv, w and the four first derivatives of p and T, from (rho, u).\n"
        "- A cell in the dome is p, T, Q, and the speed of sound and those derivatives "
        "[in equilibrium](../guides/flow-solvers.md#the-dome).\n"
        "- A heat exchanger takes T, rho, cp, the viscosity, the conductivity and the Prandtl number from (h, p).\n"
        "- The saturated liquid is T, h, rho, cp, the viscosity, the conductivity and the surface tension from p.\n\n"
        + table(
            ["Work", *(f"{fluid}, {unit}" for fluid in FLUIDS for unit in ("instructions", "ns"))],
            [[title, *(cell for cost in costs for cell in cost[row].cells())] for row, title in titles.items()],
        )
    )


def small_derivatives() -> str:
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
        rows.append([f"{fluid} over {source_name}", *map(error, np.abs(found / expected - 1).max(axis=(0, 2)))])
    return (
        "### Small derivatives\n\n"
        "These vanish in an ideal gas; the first is the Joule-Thomson coefficient. The figures are the tables' worst "
        "errors, relative\nto the source's value, at 20,000 states from 100 Pa to 10 kPa and 330 to 900 K, from "
        "(p, T), (h, p) and (rho, u).\n\n" + table(["Table", *names], rows)
    )


def round_trips(options: str) -> list[float]:
    """The worst relative error in T, after going from (p, T) to each of three pairs and back."""
    random, state = np.random.default_rng(0), CP.AbstractState(f"SVDSBTL&HEOS?{options}", "CO2")
    p, T = random.uniform(8e6, 20e6, 20_000), random.uniform(310, 710, 20_000)
    h, s, rho, u = state.evaluate(list("HSDU"), "P", p, "T", T, strict=True)
    inputs = (("H", h, "P", p), ("P", p, "S", s), ("D", rho, "U", u))
    return [float(np.abs(state.evaluate("T", *pair, strict=True) / T - 1).max()) for pair in inputs]


def consistent_inverses(programs: Path) -> str:
    titles = titles_of(programs)
    plain, consistent = (costs_of(programs, PLAIN_ROWS, "--options", options) for options in ("{}", CONSISTENT))
    costs = [
        [
            titles[row],
            *plain[row].cells(),
            *consistent[row].cells(),
            number(consistent[row].nanoseconds / plain[row].nanoseconds),
        ]
        for row in PLAIN_ROWS
    ]
    errors = [[name, *map(error, round_trips(one))] for name, one in (("Default", "{}"), ("Consistent", CONSISTENT))]
    return (
        "### Consistent inverses\n\n"
        "The [option](options.md) `consistent`, on the same supercritical CO2. The worst relative error in T, after "
        "going from (p, T)\nto another pair and back:\n\n"
        + table(["Tables", "By (h, p)", "By (p, s)", "By (rho, u)"], errors)
        + "\n"
        + table(["Batch", "Default, instructions", "ns", "Consistent, instructions", "ns", "Ratio of times"], costs)
    )


def second_derivative_loop(library: Any, fluid: str, inputs: list[tuple[float, float]]) -> Callable[[], None]:
    state, pair = library.AbstractState("HEOS", fluid), int(library.DmassT_INPUTS)
    keys = [int(key) for key in (CP.iDmass, CP.iP, CP.iHmass, CP.iP, CP.iHmass)]

    def loop() -> None:
        for rho, T in inputs:
            state.update(pair, rho, T)
            state.second_partial_deriv(*keys)

    return loop


def second_derivatives() -> str:
    random, rows = np.random.default_rng(0), []
    for fluid in FLUIDS:
        state = CP.AbstractState("HEOS", fluid)
        T, p = state.T_critical() * random.uniform(1.02, 1.2, 2000), state.p_critical() * random.uniform(1.1, 2.7, 2000)
        inputs = list(zip(np.asarray(state.evaluate("D", "P", p, "T", T)).tolist(), T.tolist(), strict=True))
        loops = map(partial(second_derivative_loop, fluid=fluid, inputs=inputs), (CP, stock))
        ours, theirs = (1e6 * t / len(inputs) for t in measure.in_turns(list(loops), 10))
        rows.append([fluid, number(ours), number(theirs), number(theirs / ours)])
    return (
        "### Second derivatives of HEOS\n\n"
        "`update` from (rho, T) and one `second_partial_deriv`, from Python, at 1.02 to 1.2 times the critical "
        "temperature and 1.1\nto 2.7 times the critical pressure.\n\n"
        + table(["Fluid", "svdsbtl, us", "CoolProp, us", "Ratio"], rows)
    )


def shock_tube(programs: Path) -> str:
    printed, rows = subprocess.check_output([programs / "shock_tube"], text=True), []
    for case, report in re.findall(r"^(\w+), \d+ cells\n((?: .*\n)+)", printed, re.MULTILINE):
        ideal, tables, heos = map(float, re.findall(r"([\d.]+) ns", report))
        worst = max(map(float, re.findall(r"(\S+) in ", report)))
        rows.append([case.capitalize(), *map(number, (ideal, tables, heos, tables / ideal)), error(worst)])
    return (
        "### The shock tube\n\n"
        "The [worked example](../guides/flow-solvers.md#a-shock-tube), with 1000 cells. Times are for one cell and one step, "
        "the solver's own work\nincluded. The last column is the largest difference in density, velocity or "
        "pressure, over the largest value.\n\n"
        + table(["Case", "Ideal gas, ns", "Tables, ns", "HEOS, ns", "Tables over ideal gas", "Tables from HEOS"], rows)
    )


def table_sizes() -> str:
    rows = []
    for backend, fluid in (("SVDSBTL&IF97", "Water"), ("SVDSBTL&HEOS", "CO2")):
        with tempfile.TemporaryDirectory() as folder:
            environment = {**os.environ, "COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY": folder}
            seconds = subprocess.check_output(
                [sys.executable, "-c", BUILD_EVERY_TABLE, backend, fluid], env=environment
            )
            size = sum(file.stat().st_size for file in Path(folder).iterdir())
        rows.append([f"`{backend}`, {fluid}", number(float(seconds)), number(size / 1e6)])
    return (
        "### All tables of a fluid\n\n"
        "What the option `prebuild` makes on an empty cache. A program builds only the pairs and groups that it uses."
        "\n\n" + table(["Tables", "Processor time, s", "On disk, MB"], rows)
    )


def sections(programs: Path) -> Iterator[str]:
    yield INTRODUCTION.format(machine=machine(), peer=stock.get_global_param_string("version"))
    yield steam(programs)
    yield workloads(programs)
    yield small_derivatives()
    yield consistent_inverses(programs)
    yield second_derivatives()
    yield shock_tube(programs)
    yield table_sizes()


def part_of_page(programs: Path) -> str:
    """Prints each section as soon as it is measured."""
    found = []
    for section in sections(programs):
        print(section, flush=True)
        found.append(section)
    return "\n".join(found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder that holds bench_workloads and shock_tube")
    parser.add_argument("--write", action="store_true", help="also put the result in Web/reference/speed.md")
    arguments = parser.parse_args()
    part = part_of_page(arguments.programs.resolve())
    if arguments.write:
        replace_part(part)


if __name__ == "__main__":
    main()
