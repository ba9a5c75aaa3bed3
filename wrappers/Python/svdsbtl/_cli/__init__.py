"""The command line: its arguments and its exit status. Web/reference/command-line.md describes it."""

from __future__ import annotations

import argparse
import importlib
import os
import sys
from typing import TYPE_CHECKING

from .. import CoolProp as CP
from .. import __version__, _core
from .names import GROUPS, PAIRS, PLOTS

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence


def _integer(low: int, high: int) -> Callable[[str], int]:
    def integer(text: str) -> int:
        if not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not from {low} to {high}")
        return int(text)

    return integer


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="svdsbtl", description="Real-fluid properties at table speed.")
    parser.add_argument("--version", action="version", version=f"svdsbtl {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, summary: str, backend: str | None = None) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        sub.set_defaults(module=module)
        sub.add_argument("--cache", metavar="FOLDER", help="keep all tables here, in place of the configured folders")
        if backend is not None:
            meaning = "" if backend == "HEOS" else "; a source alone, such as IF97, means SVDSBTL over it"
            sub.add_argument("-b", "--backend", help=f"default: {backend}{meaning}")
            sub.add_argument("--options", metavar="JSON", help="the table's options, or @ and the path of a file")
        return sub

    def add_parts(sub: argparse.ArgumentParser, other_pairs: Sequence[str] = ()) -> None:
        pairs, usual = [*PAIRS, *other_pairs], f"default: the {len(PAIRS)} that have tables"
        sub.add_argument("-p", "--pairs", nargs="+", type=str.upper, choices=pairs, default=PAIRS, help=usual)
        sub.add_argument("-g", "--groups", nargs="+", choices=GROUPS, default=GROUPS, help="default: all")

    def add_json(sub: argparse.ArgumentParser) -> None:
        sub.add_argument("--json", action="store_true", help="print JSON")

    def add_outputs(sub: argparse.ArgumentParser) -> None:
        meaning = "PropsSI's names, each with or without a unit, such as Cpmass 'H[kJ/kg]' (default: the usual ones)"
        sub.add_argument("-o", "--outputs", nargs="+", metavar="NAME", help=meaning)

    def add_fluid(sub: argparse.ArgumentParser) -> None:
        sub.add_argument("fluid", help="such as Water, R454B.mix, or 'R32[0.7]&R125[0.3]' in mole fractions")
        sub.add_argument("--mass-fractions", action="store_true", help="the fractions in a mixture's name are by mass")

    state = command("state", "lookup", "look up one state", "HEOS")
    add_fluid(state)
    state.add_argument("inputs", nargs=2, metavar="NAME=VALUE", help="such as T=300 P=1e5 in SI units, or T=25C P=1bar")
    add_outputs(state)
    add_json(state)

    csv = command("csv", "states_csv", "add columns to a CSV file of states; exit with 1 if a row fails", "HEOS")
    add_fluid(csv)
    csv.add_argument("file", help='with headings such as "T [C]" and "P [bar]"; - for standard input')
    add_outputs(csv)
    csv.add_argument(
        "-i", "--inputs", nargs=2, metavar="NAME[UNIT]=HEADING", help="the two columns; NAME alone if it is the heading"
    )
    csv.add_argument("-w", "--write", metavar="FILE", help="default: standard output")
    csv.add_argument("--same-format", action="store_true", help="write in the file's own format, and not as plain CSV")
    csv.add_argument("--decimal", choices=("point", "comma"), help="default: as the numbers show")
    csv.add_argument("--separator", metavar="CHARACTER", help="or tab (default: as the header shows)")
    csv.add_argument("--encoding", metavar="NAME", help="such as cp1251 (default: as the file shows)")

    build = command("build", "building", "build tables ahead of time", "SVDSBTL&HEOS")
    build.add_argument("fluids", nargs="+", metavar="fluid")
    add_parts(build)
    build.add_argument("-j", "--threads", type=_integer(0, 1024), help="0 for one a core")
    build.add_argument("-q", "--quiet", action="store_true", help="show no progress")

    info = command("info", "cache", "list the tables in the cache")
    info.add_argument("fluids", nargs="*", metavar="fluid", help="default: all")
    add_json(info)

    clean = command("clean", "cache", "remove svdsbtl's files, and no others, from the cache")
    clean.add_argument("fluids", nargs="*", metavar="fluid", help="default: all")
    clean.add_argument("--leftovers", action="store_true", help="only what interrupted builds left")
    clean.add_argument("--stale", action="store_true", help="only tables that another version of the code wrote")
    clean.add_argument("-n", "--dry-run", action="store_true", help="list the files, and remove none")

    check = command("check", "checking", "compare a table with its source; exit with 1 if it fails", "SVDSBTL&HEOS")
    check.add_argument("fluid")
    add_parts(check, _core._other_pairs)
    check.add_argument("-n", "--points", type=_integer(100, 10**7), default=20000, help="default: %(default)s")
    check.add_argument("--seed", type=_integer(0, 2**63), default=1, help="default: %(default)s")
    check.add_argument("--tolerance", type=float, help="judge by this (default: the table's own, or 1e-6)")
    add_json(check)

    plot = command(
        "plot",
        "plotting",
        "draw a table, its errors, or a phase envelope",
        "SVDSBTL&HEOS; SVDSBTL&IF97 for fail-map, HEOS for envelope",
    )
    plot.add_argument("kind", choices=PLOTS)
    add_fluid(plot)
    plot.add_argument("-o", "--output", metavar="FILE", help="its ending sets the format (default: FLUID-KIND.png)")
    plot.add_argument("-p", "--pair", type=str.upper, choices=PAIRS, default="HP", help="of error-map and atlas")
    plot.add_argument("-g", "--group", choices=GROUPS, default="state", help="of error-map and atlas")
    plot.add_argument("-n", "--resolution", type=_integer(10, 3000), default=300, help="points along a map's side")

    run = command("run", "running", "run a Python program with svdsbtl as its CoolProp")
    run.add_argument("--tables", action="store_true", help="give its HEOS, IF97 and REFPROP states SVDSBTL tables")
    run.add_argument("-m", dest="is_module", action="store_true", help="the program is a module, as in python -m")
    run.add_argument("program", nargs=argparse.PARSER, help="a script, and its arguments")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """0 on success, 1 if a check or a row fails, 2 on an error, and 130 after Ctrl-C."""
    arguments = _parser().parse_args(argv)
    if arguments.cache is not None:
        for key in (CP.ALTERNATIVE_SVDTABLES_DIRECTORY, CP.ALTERNATIVE_TABLES_DIRECTORY):
            # Through the environment too, for the workers that a program starts.
            folder = os.environ[f"COOLPROP_{CP.configuration_keys(key).name}"] = os.path.abspath(arguments.cache)
            CP.set_config_string(key, folder)
    # Only the module that is needed: NumPy and matplotlib take longer to load than most commands take to run.
    action: Callable[[argparse.Namespace], int] = getattr(
        importlib.import_module(f".{arguments.module}", __name__), arguments.command
    )
    if arguments.command == "run":
        return action(arguments)  # the program's errors are its own
    try:
        status = action(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        return 141
    except (ValueError, OSError) as error:
        print(f"svdsbtl {arguments.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"svdsbtl {arguments.command}: interrupted", file=sys.stderr)
        return 130
