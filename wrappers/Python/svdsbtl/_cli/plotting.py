"""svdsbtl plot"""

from __future__ import annotations

import importlib.util
import re
from pathlib import Path
from typing import TYPE_CHECKING

from .names import Tables, open_state

if TYPE_CHECKING:
    from argparse import Namespace

    from matplotlib.figure import Figure


def plot(arguments: Namespace) -> int:
    if importlib.util.find_spec("matplotlib") is None:
        raise ValueError("Plots need matplotlib: pip install matplotlib, or install svdsbtl with its extra, [plots]")
    figure, path = _envelope(arguments) if arguments.kind == "envelope" else _of_tables(arguments)
    figure.savefig(path, dpi=150, format=path.suffix[1:] or "png")
    print(path)
    return 0


def _path(arguments: Namespace, fluid: str) -> Path:
    path = Path(arguments.output or re.sub(r"[^\w()-]", "_", fluid) + f"-{arguments.kind}.png")
    if not path.parent.is_dir():
        raise ValueError(f'There is no folder "{path.parent}" to write the picture in')
    return path


def _envelope(arguments: Namespace) -> tuple[Figure, Path]:
    from .envelope import envelope

    state = open_state(arguments)
    path = _path(arguments, state.name())
    return envelope(state), path


def _of_tables(arguments: Namespace) -> tuple[Figure, Path]:
    from . import figures

    kind = arguments.kind
    tables = Tables.open(
        arguments.backend, arguments.fluid, arguments.options, "IF97" if kind == "fail-map" else "HEOS"
    )
    path = _path(arguments, tables.source.name())
    if kind in ("error-map", "atlas") and not tables.outputs(arguments.group):
        raise ValueError(f"{tables.source.name()} has no transport model")
    if kind == "error-map":
        figure = figures.error_map(tables, arguments.pair, arguments.group, arguments.resolution)
    elif kind == "atlas":
        figure = figures.atlas(tables, arguments.pair, arguments.group)
    elif kind == "fail-map":
        figure = figures.fail_map(tables, arguments.resolution)
    else:
        figure = figures.singular_values(tables)
    return figure, path
