"""svdsbtl check. The states and the limits are those of the library's own sweep, in src/Interface/Check."""

import json
import math
from argparse import Namespace
from typing import Any

from .. import _core
from .names import GROUPS, Tables, print_columns

# For the properties whose name in the sweep is not PropsSI's: that name, and the heading of the column.
_OUTPUTS = {
    "p": ("P", "P"),
    "rho": ("D", "D"),
    "h": ("H", "H"),
    "s": ("S", "S"),
    "u": ("U", "U"),
    "w": ("A", "w"),
    "phase": ("Phase", "phase"),
    "cp": ("Cpmass", "cp"),
    "cv": ("Cvmass", "cv"),
    "dp_dT": ("d(P)/d(T)|D", "dp/dT"),
    "dp_drho": ("d(P)/d(D)|T", "dp/dD"),
    "dh_drho": ("d(H)/d(D)|T", "dh/dD"),
    "du_drho": ("d(U)/d(D)|T", "du/dD"),
    "fundamental_derivative": ("fundamental_derivative_of_gas_dynamics", "Gamma"),
    "surface_tension": ("surface_tension", "sigma"),
}


def _cell(
    pair: str, compared: int, failed: int, worst: float, first: float, second: float, fault: str
) -> dict[str, Any]:
    return {
        "compared": compared,
        "failed": failed,
        "worst": worst if compared and math.isfinite(worst) else None,
        "at": dict(zip(pair, (first, second), strict=True)) if compared else None,
        "fault": fault if failed else None,
    }


def _share(cell: dict[str, Any]) -> str:
    if cell["worst"] is None:
        return "wrong" if cell["failed"] else "-"
    return f"{cell['worst']:.3g}"


def _print(title: str, report: dict[str, Any]) -> None:
    pairs, headings = report["pairs"], dict(_OUTPUTS.values())
    names = list(next(iter(pairs.values())))
    print(f"{title}: the worst error at {report['points']} states, as a share of the limit")
    rows = [[pair, *map(_share, outputs.values())] for pair, outputs in pairs.items()]
    print_columns([["", *(headings.get(name, name) for name in names)], *rows], "<" + ">" * len(names))
    for pair, outputs in pairs.items():
        for name, cell in outputs.items():
            if cell["failed"]:
                count = f"{cell['failed']} of {cell['compared']} states"
                place = " ".join(f"{key}={value!r}" for key, value in cell["at"].items())
                print(f"{name} from {pair} fails at {count}, worst at {place}: it {cell['fault']}")
    print(f"{'Passed' if report['passed'] else 'FAILED'} at a tolerance of {report['tolerance']:g}")


def check(arguments: Namespace) -> int:
    tables = Tables.open(arguments.backend, arguments.fluid, arguments.options)
    tolerance = _core._table_tolerance(tables.table) if arguments.tolerance is None else arguments.tolerance
    if not 0 < tolerance < 1:
        raise ValueError(f"The tolerance is {tolerance}, but must be above 0 and below 1")
    groups = [group for group in GROUPS if group in arguments.groups and tables.outputs(group)]
    if not groups:
        raise ValueError(f"{tables.source.name()} has no transport model, so there is nothing to check")

    found = _core._sweep(tables.table, list(arguments.pairs), groups, arguments.points, arguments.seed, tolerance)
    pairs = {
        pair: {_OUTPUTS.get(name, (name,))[0]: _cell(pair, *finding) for name, finding in findings.items()}
        for pair, findings in found.items()
    }
    passed = not any(cell["failed"] for outputs in pairs.values() for cell in outputs.values())
    report = {"passed": passed, "tolerance": tolerance, "points": arguments.points, "pairs": pairs}
    if arguments.json:
        print(json.dumps({"fluid": tables.source.name(), "backend": tables.backend} | report, indent=1))
    else:
        _print(tables.title, report)
    return 0 if passed else 1
