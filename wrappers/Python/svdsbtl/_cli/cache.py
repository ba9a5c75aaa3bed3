"""svdsbtl info and svdsbtl clean. The folders may also hold stock CoolProp's tables, which are never touched."""

import contextlib
import json
import os
import re
import stat
import sys
import zlib
from argparse import Namespace
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from .. import CoolProp as CP
from .. import _core
from .names import PAIRS, print_columns

# As src/Cache/SourceCache.cpp names them.
_OURS = re.compile(
    r"(?P<fluid>[\w()-]+)\.(?P<source>[\w()-]+)\.(?P<part>[\w.-]+)\.sx[0-9a-f]{16}(?:\.\w+)?\.bin(?:\.z)?"
    r"(?P<leftover>\.lock|\.tmp[0-9a-f]{16})?",
    re.ASCII,
)
# A file's key comes before its arrays, and the library reads no key that is longer than 64 KiB.
_HEAD_BYTES = 1 << 17


class File(NamedTuple):
    path: Path
    fluid: str
    source: str
    part: str
    size: int
    leftover: str  # the ending of a lock or of a half-written file; empty for a table
    stale: bool  # a table that other code wrote, and that this version will never read


def _folders() -> list[Path]:
    """SVDSBTL's, and that of the grid backends."""

    def configured(key: int, standard: str) -> Path:
        return Path(CP.get_config_string(key) or Path(CP.get_global_param_string("HOME"), ".CoolProp", standard))

    folders = [
        configured(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, "SVDTables"),
        configured(CP.ALTERNATIVE_TABLES_DIRECTORY, "Tables") / "svdsbtl",
    ]
    return list({folder.resolve(): folder for folder in folders}.values())


def _spellings(fluid: str) -> set[str]:
    """How a fluid, given by any of its names, may stand in a file's name."""
    names = {fluid}
    with contextlib.suppress(ValueError):  # a fluid that some program added is known only by its files
        names.add(CP.get_fluid_param_string(fluid, "name"))
    return {re.sub(rb"[^A-Za-z0-9()-]", b"_", os.fsencode(name)[:64]).decode().lower() for name in names}


def _is_stale(path: Path) -> bool:
    """Whether the file's key lacks this build's code digest. A file that may not be read is not known to."""
    try:
        with path.open("rb") as file:
            head = zlib.decompressobj().decompress(file.read(_HEAD_BYTES), _HEAD_BYTES)
    except PermissionError:
        return False
    except zlib.error:
        return True
    return f"|code {_core._code_digest}|".encode() not in head


def _files(folder: Path, fluids: list[str]) -> list[File]:
    wanted = {spelling for fluid in fluids for spelling in _spellings(fluid)}
    files = []
    for path in sorted(folder.iterdir()) if folder.exists() else ():
        name = _OURS.fullmatch(path.name)
        if name is None or (wanted and name["fluid"].lower() not in wanted):
            continue
        with contextlib.suppress(FileNotFoundError):  # a build may end meanwhile
            status = path.lstat()
            if stat.S_ISREG(status.st_mode):
                leftover = name["leftover"] or ""
                stale = not leftover and _is_stale(path)
                files.append(File(path, name["fluid"], name["source"], name["part"], status.st_size, leftover, stale))
    return files


def saved_grid_parts(fluid: str, source: str) -> set[str]:
    """What the grid backends' folder holds for this version, such as "BICUBIC-HP-200x200"."""
    folder = _folders()[-1]
    files = _files(folder, [fluid]) if folder.is_dir() else []
    return {file.part for file in files if file.source == source and not file.leftover and not file.stale}


def _amount(files: list[File]) -> str:
    return f"{len(files)} file{'' if len(files) == 1 else 's'}, {sum(file.size for file in files) / 1e6:.1f} MB"


def _contents(files: list[File]) -> str:
    """Such as "HP+dt PT": each table once, with the initials of its further groups; w is for a mixture's wet ones."""
    short = {CP.input_pairs(pair).name: name for name, pair in PAIRS.items()} | {"PQ_INPUTS": "saturation"}
    groups: dict[str, set[str]] = defaultdict(set)
    for file in files:
        table, _, group = file.part.partition("-")
        if group == "state":  # only a mixture's tables of the pairs with Q are named so
            groups.setdefault(table.removesuffix("_INPUTS"), set())
        elif group in ("dome_slopes", "Qmass", "surface_tension"):
            groups[table.removesuffix("_INPUTS") if "Q" in table else short[table]].add("w")
        elif table in short:
            groups[short[table]].update(group[:1])
        elif table not in ("critpatch", "frame"):
            groups[file.part] = set()
    return " ".join(table + "+" * bool(more) + "".join(sorted(more)) for table, more in groups.items())


def info(arguments: Namespace) -> int:
    found = {folder: _files(folder, arguments.fluids) for folder in _folders()}
    if arguments.json:
        rows = [file._asdict() | {"leftover": bool(file.leftover)} for files in found.values() for file in files]
        print(json.dumps({"folders": list(found), "files": rows}, default=str, indent=1))
        return 0
    for folder, files in found.items():
        print(f"{folder}: {_amount(files)}")
        sets = defaultdict(list)
        for file in files:
            if not file.leftover:
                sets[file.fluid, file.source, "stale" if file.stale else ""].append(file)
        if sets:
            print_columns([("", *names, _amount(own), _contents(own)) for names, own in sorted(sets.items())], "<<<<><")
        if stale := [file for file in files if file.stale]:
            print(f"  Of other versions, which `svdsbtl clean --stale` removes: {_amount(stale)}")
        if leftovers := [file for file in files if file.leftover]:
            print(f"  Of builds that are running or were interrupted: {_amount(leftovers)}")
    return 0


def _being_built(file: File) -> bool:
    """Whether a live process holds the lock that goes with this leftover."""
    if not file.leftover:
        return False
    path = str(file.path).removesuffix(file.leftover) + ".lock"
    if sys.platform == "win32":
        return Path(path).exists()  # Windows removes it when its holder ends
    import fcntl

    try:
        with open(path, "rb") as lock:
            fcntl.lockf(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        # A busy lock gives either error; the second names a file only if it came from open.
        return isinstance(error, (BlockingIOError, PermissionError)) and error.filename is None
    return False


def clean(arguments: Namespace) -> int:
    status = 0
    for folder in _folders():
        removed = []
        for file in _files(folder, arguments.fluids):
            chosen = (arguments.leftovers and file.leftover) or (arguments.stale and file.stale)
            if ((arguments.leftovers or arguments.stale) and not chosen) or _being_built(file):
                continue
            try:
                if arguments.dry_run:
                    print(file.path)
                else:
                    file.path.unlink(missing_ok=True)
                removed.append(file)
            except OSError as error:
                print(f"svdsbtl clean: {error}", file=sys.stderr)
                status = 2
        print(f"{folder}: {'would remove' if arguments.dry_run else 'removed'} {_amount(removed)}")
    return status
