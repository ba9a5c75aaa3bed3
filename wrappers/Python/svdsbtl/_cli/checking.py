"""svdsbtl check"""

import json
from argparse import Namespace
from typing import Any

import numpy as np

from . import sweep
from .names import GROUPS, Tables, print_columns

_HEADINGS = {"A": "w", "Cpmass": "cp", "Cvmass": "cv", "d(P)/d(T)|D": "dp/dT", "d(P)/d(D)|T": "dp/dD"}


def _print(title: str, report: dict[str, Any]) -> None:
    pairs = report["pairs"]
    names = list(next(iter(pairs.values())))
    print(f"{title}: the worst error at {report['points']} states, as a share of the limit")
    rows = [
        [pair, *("none" if cell["worst"] is None else f"{cell['worst']:.3g}" for cell in outputs.values())]
        for pair, outputs in pairs.items()
    ]
    print_columns([["", *(_HEADINGS.get(name, name) for name in names)], *rows], "<" + ">" * len(names))
    for pair, outputs in pairs.items():
        for name, cell in outputs.items():
            if cell["failed"]:
                place = " ".join(f"{key}={value!r}" for key, value in cell["at"].items())
                print(f"{name} from {pair} fails at {cell['failed']} of {cell['compared']} states, worst at {place}")
    print(f"{'Passed' if report['passed'] else 'FAILED'} at a tolerance of {report['tolerance']:g}")


def check(arguments: Namespace) -> int:
    tables = Tables.open(arguments.backend, arguments.fluid, arguments.options)
    tolerance = arguments.tolerance
    if tolerance is None:
        tolerance = tables.options.get("tolerance", sweep.DEFAULT_TOLERANCE)
    if not 0 < tolerance < 1:
        raise ValueError(f"The tolerance is {tolerance}, but must be above 0 and below 1")
    groups = [group for group in GROUPS if group in arguments.groups and tables.outputs(group)]
    if not groups:
        raise ValueError(f"{tables.source.name()} has no transport model, so there is nothing to check")
    states = sweep.random_states(tables, arguments.points, arguments.seed)

    pairs: dict[str, dict[str, dict[str, Any]]] = {}
    for pair in arguments.pairs:
        pairs[pair] = {}
        for name, error in sweep.errors(tables, pair, states, groups, tolerance).items():
            worst = int(np.argmax(np.where(np.isnan(error), -1, error)))
            pairs[pair][name] = {
                "compared": int(np.count_nonzero(~np.isnan(error))),
                "failed": int(np.count_nonzero(error > 1)),
                "worst": float(error[worst]) if np.isfinite(error[worst]) else None,
                "at": {key: float(states[key][worst]) for key in pair},
            }
    passed = not any(cell["failed"] for outputs in pairs.values() for cell in outputs.values())
    report = {"passed": passed, "tolerance": tolerance, "points": arguments.points, "pairs": pairs}
    if arguments.json:
        print(json.dumps({"fluid": tables.source.name(), "backend": tables.backend} | report, indent=1))
    else:
        _print(tables.title, report)
    return 0 if passed else 1
