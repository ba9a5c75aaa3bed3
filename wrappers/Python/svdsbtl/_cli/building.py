"""svdsbtl build"""

import functools
import shutil
import sys
import time
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator

from .. import CoolProp as CP
from .names import GROUPS, Tables, has_value

Step = tuple[str, Callable[[], None]]


def _saturation(tables: Tables, transport: bool) -> None:
    tables.table.update(CP.PQ_INPUTS, (tables.source.p_triple() + tables.source.p_critical()) / 2, 0)
    for output in ("surface_tension", *tables.outputs("transport")) if transport else ():
        has_value(tables.table, output)


def _steps(tables: Tables, pairs: list[str], groups: list[str]) -> Iterator[Step]:
    yield f"{tables.title}: saturation", functools.partial(_saturation, tables, "transport" in groups)
    for pair in pairs:
        for group in GROUPS:
            # The other groups are found through the state's.
            if (group == "state" or group in groups) and tables.outputs(group):
                yield f"{tables.title}: {pair} {group}", functools.partial(tables.load, pair, group)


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
    with warnings.catch_warnings():
        # Tables that cannot be saved are of no use to this command.
        warnings.filterwarnings("error", "Tables cannot be saved", RuntimeWarning)
        try:
            # All are opened first, so that a misspelt name does not wait for the builds before it.
            opened = [Tables.open(arguments.backend, fluid, arguments.options) for fluid in arguments.fluids]
            steps = [step for each in opened for step in _steps(each, arguments.pairs, arguments.groups)]
            for done, (label, action) in enumerate(steps):
                show(done, len(steps), label)
                action()
            show(len(steps), len(steps), f"ready in {time.perf_counter() - start:.1f} s")
        except RuntimeWarning as warning:
            raise OSError(str(warning)) from None
        finally:
            if sys.stderr.isatty() and not arguments.quiet:
                print(file=sys.stderr)
    return 0
