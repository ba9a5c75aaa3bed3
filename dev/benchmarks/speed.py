"""Measure svdsbtl beside CoolProp 8, and write the speed page and its plot. dev/benchmark sets up and runs this."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as stock
import numpy as np
import speed_measurements as measure
import workloads
from bench_python_calls import construction_time, lookup_times
from matplotlib.figure import Figure
from page import WEB, machine, number, table

import svdsbtl.CoolProp as CP

HERE = Path(__file__).resolve().parent

INTRODUCTION = """# Speed

`dev/benchmark` writes this page and its plot. It takes about ten minutes, much of it CoolProp's.

Measured on {machine}, with the {target} kernels,
beside the CoolProp {peer} package in one run. Rivals take turns on the
same states, and each figure is the best of the repeats. Unless a row says otherwise, it is for one thread, 100,000
shuffled states and four outputs. Compare ratios, not times: on a shared virtual machine, the times of
different tables on this page can differ by 1.7 times for no other reason. The grid backends are timed in
[Choosing a backend](../guides/backends.md).
"""


def singles(native: dict[str, dict[str, Any]]) -> str:
    h, p = measure.water_workloads()["Whole range"]
    below = h < 4e6  # the peer's getters give NaN in parts of region 5
    states = list(zip(h[below][:20_000].tolist(), p[below][:20_000].tolist(), strict=True))
    ours, theirs = (1e9 * t for t in lookup_times((CP, stock), "SVDSBTL&IF97", states))
    second = [1e6 * construction_time(library, "SVDSBTL&IF97") for library in (CP, stock)]
    rows = [
        [name, number(t["single"]), number(t["batch"]), f"{t['single'] / t['batch']:.1f}"] for name, t in native.items()
    ]
    return (
        "## One state at a time\n\n`update`, `T()` and `rhomass()` from C++, for the steam above:\n\n"
        + table(["States", "Single, ns", "Batch, ns", "Ratio"], rows)
        + "\nFrom Python, with h below 4 MJ/kg:\n\n"
        + table(
            ["Work", "svdsbtl", "CoolProp", "Ratio"],
            [
                ["`update`, `T()` and `rhomass()`, ns", number(ours), number(theirs), number(theirs / ours)],
                ["A second state, us", number(second[0]), number(second[1]), number(second[1] / second[0])],
            ],
        )
    )


def against_equations() -> str:
    random = np.random.default_rng(1)
    cases = {
        "Water": ("Water", *measure.whole_range("HEOS", "Water", 611.657, random)),
        "CO2": ("CO2", *measure.whole_range("HEOS", "CO2", 1e4, random)),
        "CO2, sCO2 cycle": (
            "CO2",
            random.uniform(280e3, 420e3, measure.COUNT),
            random.uniform(7.4e6, 9e6, measure.COUNT),
        ),
    }
    rows = [
        [f"{name}, {pair}", number(ours), number(theirs), number(theirs / ours)]
        for name, workload in cases.items()
        for pair, (ours, theirs) in measure.table_beside_flash(*workload).items()
    ]
    return (
        "## Against the equations\n\n"
        "A batch on `SVDSBTL&HEOS` beside CoolProp's HEOS `update`. CoolProp gets the first 200\n"
        "of the same states, less those that it refuses or takes over 5 ms on. Water and CO2 span their published\n"
        "range, dome included, from 612 Pa and 10 kPa. The sCO2 cycle is 7.4 to 9 MPa and 280 to 420 kJ/kg.\n\n"
        + table(["States and pair", "Table, ns", "CoolProp's flash, ns", "Ratio"], rows)
        + f"\nInside CO2's critical patch, a lookup from (h, p) takes {number(measure.in_patch())} ns.\n"
        + "\nThe density of steam from (p, T), 1 kPa to 100 MPa and 275 to 1070 K:\n\n"
        + table(["Library", "ns"], [[name, number(t)] for name, t in measure.density_from_pt().items()])
    )


def first_answers() -> str:
    cases = [
        ("svdsbtl", "SVDSBTL&IF97", "Water"),
        ("CoolProp", "SVDSBTL&IF97", "Water"),
        ("svdsbtl", "SVDSBTL&HEOS", "CO2"),
    ]
    rows = []
    for module, backend, fluid in cases:
        cold, warm, size = measure.first_answer(module, backend, fluid)
        rows.append([f"{module}, `{backend}`, {fluid}", number(cold), number(1e3 * warm), number(size)])
    return (
        "## The first answer\n\nFrom the constructor to the first (h, p) state, in a new process, with an empty "
        "cache and with a full one.\n\n" + table(["Library", "Cold, s", "Warm, ms", "On disk, MB"], rows)
    )


def plot(times: dict[str, float]) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2, squeeze=False)[0]
    lengths, widths = [10**k for k in range(1, 8)], range(1, 9)
    for order in ("shuffled", "ordered"):
        left.semilogx(lengths, [times[f"{order} length {n}"] for n in lengths], "o-", label=order)
        right.plot(widths, [times[f"{order} outputs {n}"] for n in widths], "o-")
    left.set(xlabel="points in a call, four outputs", ylabel="ns a point", ylim=0)
    right.set(ylim=0, xlabel="outputs, each added to those on its left")
    right.set_xticks(widths, ["T", "rho", "s", "u", "w", "cp", "cv", "viscosity"])
    left.legend()
    for axes in (left, right):
        axes.grid(alpha=0.3)
    figure.savefig(WEB / "images" / "speed.png", dpi=90)


def scaling(program: Path) -> str:
    times = measure.native(program, "scaling", *measure.water_workloads()["Whole range"])
    plot(times)
    gain = times["threads 1"] / times["threads 2"]
    rows = [
        ["2 million points, one thread", number(times["threads 1"])],
        [
            f"The same with `SVDSBTL_BATCH_THREADS` = 2: {gain:.2f} times as fast",
            number(times["threads 2"]),
        ],
        ["Six HEOS fluids in calls of 1000 points, one fluid after another", number(times["fluids apart"])],
        ["The same calls, the fluids in turn", number(times["fluids in turn"])],
    ]
    return (
        "## Size, order and outputs\n\n![Time a point against the batch's length and the number of "
        "outputs](../images/speed.png)\n\n"
        "Shuffled points are the whole range of steam; ordered ones are a smooth field on a mesh that crosses the "
        "dome. The first five\n"
        "outputs come from one group of tiles, cp and cv from a second, and the viscosity from a third.\n\n"
        + table(["Work", "ns"], rows)
    )


def output_of(script: str) -> str:
    return subprocess.check_output([sys.executable, str(HERE / script)], text=True)


def recuperator() -> str:
    heos, tables = map(float, output_of("../examples/recuperator.py").splitlines()[-1].split()[3:5])
    return "## The recuperator\n\nOne rating of the [worked example](../tutorials/recuperator.md), on a full cache.\n\n" + table(
        ["Backend", "ms"], [["HEOS", number(1e3 * heos)], ["SVDSBTL&HEOS", number(1e3 * tables)]]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder that holds the programs of dev/")
    programs = parser.parse_args().programs.resolve()
    program = programs / "bench_lookup"
    with tempfile.TemporaryDirectory() as scratch:
        # Both libraries read this variable, here and in the processes that this one starts.
        stock.set_config_string(
            stock.ALTERNATIVE_SVDTABLES_DIRECTORY,
            os.environ.setdefault("COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY", scratch),
        )
        native = {name: measure.native(program, "lookup", h, p) for name, (h, p) in measure.water_workloads().items()}
        target = native["Whole range"]["target"]
        sections = [
            INTRODUCTION.format(machine=machine(), target=target, peer=stock.get_global_param_string("version")),
            workloads.part_of_page(programs),
        ]
        makers: tuple[Callable[[], str], ...] = (
            lambda: singles(native),
            against_equations,
            first_answers,
            lambda: scaling(program),
            lambda: (
                "## The HEOS source\n\nOne `update` from Python, on random single-phase states.\n\n"
                + output_of("heos.py")
            ),
            lambda: f"## TESPy\n\nThe time to solve a network.\n\n{output_of('bench_tespy.py')}",
            recuperator,
        )
        for make in makers:
            sections.append(make())
            print(sections[-1], flush=True)
    (WEB / "reference" / "speed.md").write_text("\n".join(sections), encoding="utf-8")


if __name__ == "__main__":
    main()
