"""TESPy's solve times on stock CoolProp and on svdsbtl: bench_tespy.py

Each backend runs in a process of its own. A time is the CPU time of Network.solve from TESPy's own starting values, the
best of several new networks; the first, which may build tables, is given apart.

With a backend and a number of repeats as arguments, this is a plain TESPy program that prints its results as JSON.
"""

import importlib
import json
import subprocess
import sys
import time
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from page import Table


def network(components: list[Any]) -> tuple[Any, list[Any]]:
    """A closed loop through the components, in SI units."""
    tespy = importlib.import_module("tespy")
    ring = [tespy.components.CycleCloser("closer"), *components]
    lines = [
        tespy.connections.Connection(source, "out1", target, "in1", label=str(i))
        for i, (source, target) in enumerate(zip(ring, ring[1:] + ring[:1], strict=True))
    ]
    plant = tespy.networks.Network(iterinfo=False)
    plant.add_conns(*lines)
    return plant, lines


def steam_cycle(parts: Any, backend: str) -> tuple[Any, list[Any]]:
    """A Rankine cycle with reheat."""
    plant, lines = network(
        [
            parts.Turbine("high-pressure turbine", eta_s=0.9),
            parts.SimpleHeatExchanger("reheater", pr=0.95),
            parts.Turbine("low-pressure turbine", eta_s=0.88),
            parts.SimpleHeatExchanger("condenser", pr=1),
            parts.Pump("feed pump", eta_s=0.75),
            parts.SimpleHeatExchanger("boiler", pr=0.9, Q=250e6),
        ]
    )
    lines[0].set_attr(fluid={f"{backend}::Water": 1}, p=15e6, T=833.15)
    lines[1].set_attr(p=3.5e6)
    lines[2].set_attr(T=833.15)
    lines[4].set_attr(T=308.15, x=0)
    return plant, lines


def heat_pump(parts: Any, backend: str) -> tuple[Any, list[Any]]:
    """Propane, with superheat and subcooling."""
    plant, lines = network(
        [
            parts.Compressor("compressor", eta_s=0.8),
            parts.SimpleHeatExchanger("condenser", pr=0.98, Q=-1e6),
            parts.Valve("valve"),
            parts.SimpleHeatExchanger("evaporator", pr=0.97),
        ]
    )
    lines[0].set_attr(fluid={f"{backend}::Propane": 1}, T=278.15, td_dew=5)
    lines[2].set_attr(T=328.15, td_bubble=4)
    return plant, lines


def solve(backend: str, repeats: int) -> dict[str, Any]:
    parts, results = importlib.import_module("tespy.components"), {}
    for model in (steam_cycle, heat_pump):
        times = []
        for _ in range(repeats):
            plant, lines = model(parts, backend)
            start = time.process_time()
            plant.solve("design")
            times.append(time.process_time() - start)
            plant.assert_convergence()
        values = {
            f"{name} {line.label}": getattr(line, name).val_SI
            for line in lines
            for name in ("m", "p", "h", "T", "s", "vol")
        }
        for part in plant.comps["object"]:
            values |= {f"{name} {part.label}": getattr(part, name).val_SI for name in "PQ" if hasattr(part, name)}
        state = next(iter(lines[0].fluid.wrapper.values())).AS
        results[model.__name__] = {"values": values, "times": times, "backend": state.backend_name()}
    return results


def solve_times() -> "Table":
    from page import Table  # not at the top, so that the TESPy program runs from any folder

    runs = {
        "CoolProp HEOS": [__file__, "HEOS"],
        "svdsbtl HEOS": ["-m", "svdsbtl", "run", __file__, "HEOS"],
        "svdsbtl SVDSBTL&HEOS": ["-m", "svdsbtl", "run", __file__, "SVDSBTL&HEOS"],
    }
    results = {name: json.loads(subprocess.check_output([sys.executable, *run, "8"])) for name, run in runs.items()}
    rows = []
    for model, stock in results["CoolProp HEOS"].items():
        for name, result in results.items():
            first, *later = result[model]["times"]
            worst = max(abs(result[model]["values"][key] / value - 1) for key, value in stock["values"].items())
            title = f"{model.replace('_', ' ').capitalize()}, {name}"
            rows.append([title, 1e3 * first, 1e3 * min(later), worst])
    return Table(["Network and library", "First, ms", "Best, ms", "Worst difference from CoolProp"], rows)


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(solve(sys.argv[1], int(sys.argv[2]))))
    else:
        print(solve_times().markdown(), end="")
