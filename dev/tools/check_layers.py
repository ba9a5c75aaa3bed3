"""Checks Web/explanation/architecture.md's rules: what may include what, and the size of folders and public surface.

Usage: check_layers.py [ROOT]. Prints each fault, and exits with 1 if there is any.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

# The lowest first. A layer may include itself and those before it.
LAYERS = (
    "Support",
    "Numerics",
    "Thermo",
    "Sources",
    "Cache",
    "Saturation",
    "Tiles/Format",
    "Tiles/Build",
    "Tiles/Kernels",
    "Tiles/Lookup",
    "Grids",
    "Interface",
)
# Except for these, so that a program can look up tables without the code that builds them.
KEPT_APART = {("Tiles/Kernels", "Tiles/Build"), ("Tiles/Lookup", "Tiles/Build")}

# The layer of a header under include/CoolProp, by the first prefix that fits. Any other belongs to the interface.
PUBLIC_LAYERS = {
    "detail/Batch.h": "Thermo",
    "detail/GridMethod.h": "Grids",
    "detail/": "Support",
    "numerics/": "Support",
    "StringTools.h": "Support",
    "Tools.h": "Support",
    "svd/": "Numerics",
    "region/": "Numerics",
    "sbtl/": "Thermo",
}
MAX_FILES_IN_FOLDER = 14
MAX_PUBLIC_HEADERS = 45
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def layer_of(name: str) -> str | None:
    """The layer of a file, by its path from the root; None if it is in none."""
    if name.startswith("include/"):
        header = name.removeprefix("include/CoolProp/")
        return next((layer for prefix, layer in PUBLIC_LAYERS.items() if header.startswith(prefix)), "Interface")
    return next((layer for layer in LAYERS if name.startswith(f"src/{layer}/")), None)


def included_by(name: str, root: Path) -> Iterator[str]:
    """The files of this tree that a file includes, found as the compiler finds them."""
    path = root / name
    for header in INCLUDE.findall(path.read_text(encoding="utf-8")):
        candidates = (folder / header for folder in (path.parent, root / "include", root / "src"))
        if found := next((candidate for candidate in candidates if candidate.is_file()), None):
            yield found.resolve().relative_to(root).as_posix()


def include_faults(name: str, root: Path) -> Iterator[str]:
    own = layer_of(name)
    if own is None:
        yield f"{name} is in no layer. Move it to one of: {', '.join(LAYERS)}."
        return
    for header in included_by(name, root):
        other = layer_of(header)
        if name.startswith("include/") and not header.startswith("include/"):
            yield f"{name} is installed, but includes {header}, which is not."
        elif other is None or LAYERS.index(other) > LAYERS.index(own) or (own, other) in KEPT_APART:
            yield f"{name} includes {header}, which {own} may not use. Move what they share to a layer below both."


def faults(root: Path) -> Iterator[str]:
    paths = (path for folder in ("include", "src") for path in (root / folder).rglob("*"))
    names = sorted(path.relative_to(root).as_posix() for path in paths if path.suffix in (".h", ".cpp"))
    library = [name for name in names if not name.startswith("src/Tests/")]
    for name in library:
        yield from include_faults(name, root)
    for folder, count in Counter(name.rpartition("/")[0] for name in library).items():
        if count > MAX_FILES_IN_FOLDER:
            yield f"{folder} holds {count} source files, and the limit is {MAX_FILES_IN_FOLDER}. Split it by job."
    if (public := sum(name.startswith("include/CoolProp/") for name in library)) > MAX_PUBLIC_HEADERS:
        yield f"include/CoolProp holds {public} headers, and the limit is {MAX_PUBLIC_HEADERS}. Move some to src."


if __name__ == "__main__":
    found = list(faults(Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[2]).resolve()))
    sys.exit("\n".join(found) if found else 0)
