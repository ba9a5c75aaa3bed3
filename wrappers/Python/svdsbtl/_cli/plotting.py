"""svdsbtl plot"""

import importlib.util
import re
from argparse import Namespace
from pathlib import Path

from .names import Tables


def plot(arguments: Namespace) -> int:
    if importlib.util.find_spec("matplotlib") is None:
        raise ValueError("Plots need matplotlib: pip install matplotlib, or install svdsbtl with its extra, [plots]")
    from . import figures

    kind = arguments.kind
    tables = Tables.open(
        arguments.backend, arguments.fluid, arguments.options, "IF97" if kind == "fail-map" else "HEOS"
    )
    path = Path(arguments.output or re.sub(r"[^\w()-]", "_", tables.source.name()) + f"-{kind}.png")
    if not path.parent.is_dir():
        raise ValueError(f'There is no folder "{path.parent}" to write the picture in')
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
    figure.savefig(path, dpi=150, format=path.suffix[1:] or "png")
    print(path)
    return 0
