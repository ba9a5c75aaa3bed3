"""svdsbtl build"""

import functools
import os
import shutil
import sys
import time
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from .. import CoolProp as CP
from .. import _core
from .cache import saved_grid_parts
from .names import GROUPS, PAIRS, WET_OUTPUTS, Tables, has_value

Step = tuple[str, Callable[[], None]]


def _saturation(tables: Tables, transport: bool) -> None:
    if tables.of_mixture:  # whose bubble line may lie anywhere
        p_low, p_high, _, _ = _core._table_range(tables.table)
        outputs = ["T", *(tables.outputs("transport") if transport else ())]
        tables.table.evaluate(outputs, "P", np.geomspace(p_low, p_high, 20), "Q", 0)
        return
    tables.table.update(CP.PQ_INPUTS, (tables.source.p_triple() + tables.source.p_critical()) / 2, 0)
    for output in ("surface_tension", *tables.outputs("transport")) if transport else ():
        has_value(tables.table, output)


def _has_surface_tension(source: CP.AbstractState) -> bool:
    """A batch refuses an output that some component has no model for, whatever its states."""
    try:
        source.evaluate("surface_tension", "P", [1e5], "T", [source.Tmax()])
    except ValueError:
        return False
    return True


def _wet(tables: Tables, pair: str, groups: list[str]) -> None:
    """What a mixture has for its states of two phases. Any batch loads the tiles of the outputs that it asks for."""
    source = tables.source
    p_low, p_high, T_low, _ = _core._table_range(tables.table)
    first: ArrayLike
    second: ArrayLike
    if pair in PAIRS:
        first, second = (tables.ordinary_state().keyed_output(CP.get_parameter_index(name)) for name in pair)
    elif pair == "PQ":  # these two load their tiles only for a state that lies in them
        first, second = np.geomspace(p_low, p_high, 100), 0.5
    else:
        first, second = 0.5, np.linspace(T_low, source.T_reducing(), 10)
    for group in {"state", *groups} & WET_OUTPUTS.keys():
        if group != "transport" or _has_surface_tension(source):
            tables.table.evaluate([WET_OUTPUTS[group]], pair[0], first, pair[1], second)


def _is_saved(tables: Tables, pair: str, group: str) -> bool:
    if tables.tiled:
        # The options may leave a group to the source, and it then has no file.
        groups = tables.table.table_report(PAIRS[pair])["groups"]
        return group not in groups or os.path.isfile(groups[group]["file"])
    # A grid backend has no report. Its other pairs are solved on the grid of (h, p).
    method, _, source = tables.backend.partition("&")
    part = f"{method}-{'PT' if pair == 'PT' else 'HP'}" if group == "state" else f"grid-{group}"
    size = f"{CP.get_config_int(CP.TABULAR_NX)}x{CP.get_config_int(CP.TABULAR_NY)}"
    return f"{part}-{size}" in saved_grid_parts(tables.source.name(), source)


def _table(tables: Tables, pair: str, group: str) -> None:
    """The library only warns of a table that it keeps in memory, but such a table is of no use to this command."""
    tables.load(pair, group)
    if not _is_saved(tables, pair, group):
        raise OSError(f"{tables.title}: the {pair} {group} table cannot be saved. Give --cache a folder to write in")


def _steps(tables: Tables, pairs: list[str], groups: list[str]) -> Iterator[Step]:
    yield f"{tables.title}: saturation", functools.partial(_saturation, tables, "transport" in groups)
    for pair in pairs:
        for group in GROUPS:
            # The other groups are found through the state's.
            wanted = group == "state" or group in groups
            # A grid backend leaves the curvature to its source.
            if wanted and tables.outputs(group) and (tables.tiled or group != "curvature"):
                yield f"{tables.title}: {pair} {group}", functools.partial(_table, tables, pair, group)
    for pair in [*pairs, "PQ", "QT"] if tables.of_mixture else []:
        yield f"{tables.title}: {pair} in two phases", functools.partial(_wet, tables, pair, groups)


def _show(done: int, count: int, label: str) -> None:
    """A bar that is redrawn on a terminal, and a line a step in a log."""
    filled = 24 * done // count
    line = f"[{'#' * filled}{'.' * (24 - filled)}] {done}/{count} {label}"
    if sys.stderr.isatty():
        width = max(shutil.get_terminal_size().columns - 1, 40)
        print(f"\r{line[:width]:{width}}", end="", file=sys.stderr, flush=True)
    else:
        print(line, file=sys.stderr, flush=True)


def build(arguments: Namespace) -> int:
    if arguments.threads is not None:
        CP.set_config_int(CP.SVDSBTL_SAMPLING_THREADS, arguments.threads)
    show = (lambda *_: None) if arguments.quiet else _show
    start = time.perf_counter()
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", RuntimeWarning)
        try:
            # All are opened first, so that a misspelt name does not wait for the builds before it.
            opened = [Tables.open(arguments.backend, fluid, arguments.options) for fluid in arguments.fluids]
            # One step of a mixture can take a minute.
            CP.set_config_bool(
                CP.SVDSBTL_SHOW_PROGRESS, not arguments.quiet and any(each.of_mixture for each in opened)
            )
            steps = [step for each in opened for step in _steps(each, arguments.pairs, arguments.groups)]
            for done, (label, action) in enumerate(steps):
                show(done, len(steps), label)
                action()
            show(len(steps), len(steps), f"ready in {time.perf_counter() - start:.1f} s")
        finally:
            if sys.stderr.isatty() and not arguments.quiet:
                print(file=sys.stderr)
            for warning in warned:  # after the bar, which they would break
                print(f"svdsbtl build: {warning.message}", file=sys.stderr)
    return 0
