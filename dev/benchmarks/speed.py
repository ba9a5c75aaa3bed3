"""Measure svdsbtl beside CoolProp 8, and write the figures into the manual. dev/benchmark sets up and runs this."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import bench_tespy
import CoolProp.CoolProp as stock
import grid_backends
import heos
import numpy as np
import page
import speed_measurements as measure
import workloads
from bench_python_calls import construction_time, lookup_times
from matplotlib.figure import Figure
from page import Table

import svdsbtl.CoolProp as CP


def steam() -> Table:
    rows = [
        [f"{name}, {target}", ours, theirs, theirs / ours]
        for target in ("avx512", "avx2", "neon")
        for name, (ours, theirs) in (measure.batch_on_target(target) or {}).items()
    ]
    return Table(["States and kernels", "svdsbtl, ns", "CoolProp, ns", "Gain"], rows)


def singles(programs: Path) -> Table:
    rows = [
        [name, measure.native(programs / "bench_lookup", "lookup", h, p)["single"]]
        for name, (h, p) in measure.water_workloads().items()
    ]
    return Table(["States", "ns"], rows)


def python_calls() -> Table:
    h, p = measure.water_workloads()["Whole range"]
    below = h < 4e6  # the peer's getters give NaN in parts of region 5
    states = list(zip(h[below][:20_000].tolist(), p[below][:20_000].tolist(), strict=True))
    ours, theirs = (1e9 * t for t in lookup_times((CP, stock), "SVDSBTL&IF97", states))
    second = [1e6 * construction_time(library, "SVDSBTL&IF97") for library in (CP, stock)]
    rows = [
        ["`update`, `T()` and `rhomass()`, ns", ours, theirs, theirs / ours],
        ["Making a second state, µs", *second, second[1] / second[0]],
    ]
    return Table(["Work", "svdsbtl", "CoolProp", "Gain"], rows)


def tables_by_pair() -> Table:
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
        [f"{name}, {pair}", table, ours, theirs, ours / table, theirs / table]
        for name, workload in cases.items()
        for pair, (table, ours, theirs) in measure.table_beside_flash(*workload).items()
    ]
    times = ["Table, ns", "Our HEOS, ns", "CoolProp's HEOS, ns"]
    return Table(["States and pair", *times, "Gain over our HEOS", "Gain over CoolProp"], rows)


def first_answers() -> Table:
    cases = [
        ("svdsbtl", "SVDSBTL&IF97", "Water"),
        ("CoolProp", "SVDSBTL&IF97", "Water"),
        ("svdsbtl", "SVDSBTL&HEOS", "CO2"),
    ]
    rows = []
    for module, backend, fluid in cases:
        cold, warm, size = measure.first_answer(module, backend, fluid)
        rows.append([f"{module}, `{backend}`, {fluid}", cold, 1e3 * warm, size])
    return Table(["Library", "Empty cache, s", "Full cache, ms", "On disk, MB"], rows)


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
    figure.savefig(page.WEB / "images" / "speed.png", dpi=90)


def scaling(programs: Path) -> Table:
    times = measure.native(programs / "bench_lookup", "scaling", *measure.water_workloads()["Whole range"])
    plot(times)
    rows = [
        ["2 million points, one thread", times["threads 1"]],
        ["The same with `SVDSBTL_BATCH_THREADS` = 2", times["threads 2"]],
        ["Six HEOS fluids in calls of 1000 points, one fluid after another", times["fluids apart"]],
        ["The same calls, the fluids in turn", times["fluids in turn"]],
    ]
    return Table(["Work", "ns"], rows)


def recuperator() -> Table:
    printed = subprocess.check_output([sys.executable, page.ROOT / "dev/examples/recuperator.py"], text=True)
    equation, tables = map(float, printed.splitlines()[-1].split()[3:5])
    return Table(["Backend", "ms"], [["HEOS", 1e3 * equation], ["SVDSBTL&HEOS", 1e3 * tables]])


def parts(programs: Path) -> dict[str, Callable[[], Table]]:
    """How each part of speed.json is measured."""
    return {
        "steam": steam,
        "density": lambda: Table(["Library", "ns"], list(measure.density_from_pt().items())),
        "tables-by-pair": tables_by_pair,
        "patch": lambda: Table(["Lookup", "ns"], [["From (h, p), inside CO2's critical patch", measure.in_patch()]]),
        "singles": partial(singles, programs),
        "python": python_calls,
        "first-answer": first_answers,
        "all-tables": workloads.table_sizes,
        "solver-work": partial(workloads.solver_work, programs),
        "instructions": partial(workloads.instructions, programs),
        "shock-tube": partial(workloads.shock_tube, programs),
        "consistent": partial(workloads.consistent_inverses, programs),
        "round-trips": workloads.round_trips,
        "small-derivatives": workloads.small_derivatives,
        "scaling": partial(scaling, programs),
        "heos": heos.flashes,
        "heos-start": heos.start_up,
        "second-derivatives": workloads.second_derivatives,
        "tespy": bench_tespy.solve_times,
        "recuperator": recuperator,
        "grids": grid_backends.pressure_pairs,
        "grids-density": grid_backends.density_and_energy,
        "grids-build": grid_backends.first_use,
    }


def main() -> None:
    names = list(parts(Path()))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder that holds the programs of dev/")
    parser.add_argument("parts", nargs="*", help=f"all by default: {', '.join(names)}")
    parser.add_argument("--dry-run", action="store_true", help="print the tables, and keep the published figures")
    parser.add_argument("--note", help='a remark on this run for the page, such as "while other jobs ran"')
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.parts) - set(names):
        parser.error(f"there is no part called {min(unknown)}. Use {', '.join(names)}")
    setting = f"{page.machine()}, beside CoolProp {stock.get_global_param_string('version')}"
    with tempfile.TemporaryDirectory() as scratch:
        # Both libraries read this variable, here and in the processes that this one starts.
        stock.set_config_string(
            stock.ALTERNATIVE_SVDTABLES_DIRECTORY,
            os.environ.setdefault("COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY", scratch),
        )
        for name in arguments.parts or names:
            measured = parts(arguments.programs.resolve())[name]()
            print(f"{name}\n\n{measured.markdown()}", flush=True)
            if not arguments.dry_run:
                page.save(name, measured, f"{setting}, {arguments.note}" if arguments.note else setting)
                page.write()


if __name__ == "__main__":
    main()
