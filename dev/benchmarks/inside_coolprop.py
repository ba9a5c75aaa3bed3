"""What an update and two getters cost through the backend for CoolProp, beside svdsbtl's own AbstractState.

Usage: inside_coolprop.py [BUILD]. Needs valgrind. Builds its two programs in BUILD, and prints the table of
Web/guides/inside-coolprop.md.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAMS = ("update_cost_own", "update_cost_adapter")
TURNS, PASSES = 4, 25


def run(*command: object) -> str:
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout


def instructions(program: Path) -> list[int]:
    """Of one pass with each pair of getters: the second of two, since the first loads the tables."""
    with tempfile.TemporaryDirectory() as folder:
        run("valgrind", "--tool=callgrind", "--dump-before=pass_done", f"--callgrind-out-file={folder}/out", program, 2)
        dumps = sorted(Path(folder).glob("out.*"), key=lambda path: int(path.suffix[1:]))
        return [int(re.findall(r"^totals: (\d+)", dump.read_text(), re.MULTILINE)[0]) for dump in dumps[1::2]]


def report(programs: list[Path]) -> None:
    # The programs take turns, so that a change in the machine's speed meets both alike. They also build the tables,
    # which would be slow under valgrind.
    runs = [[line.split() for line in run(program, PASSES).splitlines()] for _ in range(TURNS) for program in programs]
    totals = [instructions(program) for program in programs]
    print("| Getters | Own, instructions | Adapter, instructions | Ratio | Own, ns | Adapter, ns | Ratio |")
    print("|---|---|---|---|---|---|---|")
    for row, (getters, points, _, checksum) in enumerate(runs[0]):
        if any(lines[row][3] != checksum for lines in runs):
            sys.exit(f"The two programs disagree on {getters}.")
        counts = [total[row] / int(points) for total in totals]
        times = [min(float(lines[row][2]) for lines in runs[first::2]) for first in (0, 1)]
        cells = [f"{own:.0f} | {adapter:.0f} | {adapter / own:.2f}" for own, adapter in (counts, times)]
        print("|", ", ".join(f"`{name}()`" for name in getters.split(",")), "|", " | ".join(cells), "|")


if __name__ == "__main__":
    build = Path(sys.argv[1] if len(sys.argv) > 1 else "build")
    run("cmake", "--build", build, "--target", *PROGRAMS)
    with tempfile.TemporaryDirectory() as cache:
        os.environ.setdefault("COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY", cache)
        report([build / "wrappers/CoolProp/tests" / name for name in PROGRAMS])
