"""Write the Python package's references.bib: the papers that the records in dev/fluids name.

The bibliographic facts are those that the installed CoolProp package gives (MIT licence). Only the fields that identify
a paper are kept. A key for which it has no entry gets one that says only that.
"""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import CoolProp

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "wrappers/Python/svdsbtl/references.bib"
FIELDS = """author editor title booktitle journal school institution organization publisher address type edition volume
    number pages year doi url"""
HEADER = """% The papers behind svdsbtl's fluids, under the keys that get_BibTeXKey gives.
% Compiled by the CoolProp project (MIT licence), and written by dev/tools/import_references.py.
"""
# What the manual's bibliography asks users to cite, besides the records' papers.
METHODS = {"Bell-IECR-2014", "IAPWS-IF97-2012", "Kunz-JCED-2012", "Thorade-EES-2013"}
UNKNOWN = "{{Cited under this key by CoolProp} 8.0.0, whose bibliography has no entry for it}"


def cited_keys() -> set[str]:
    records = (path.read_text(encoding="utf-8") for path in (ROOT / "dev/fluids").rglob("*.json"))
    lists = (keys for record in records for keys in re.findall(r'"BibTeX\w*": *"([^"]*)"', record))
    return {key.strip() for keys in lists for key in keys.split(",")} - {""}


def fields_of(entry: str) -> Iterator[tuple[str, str]]:
    """Each field that starts a line, with the braces or quotes round its value."""
    starts = list(re.finditer(r"^\s*([\w-]+)\s*=\s*", entry, re.MULTILINE))
    ends = [start.start() for start in starts[1:]] + [entry.rindex("}")]
    for start, end in zip(starts, ends, strict=True):
        yield start[1].lower(), " ".join(entry[start.end() : end].split()).rstrip(",")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        CoolProp.copy_BibTeX_library(folder=folder)  # type: ignore[no-untyped-call]
        library = next(Path(folder).iterdir()).read_text(encoding="utf-8")
    found = re.findall(r"^@(\w+)\{([^,\s]+),(.*?)(?=^[@%]|\Z)", library, re.MULTILINE | re.DOTALL)
    entries = {key: (kind.lower(), body) for kind, key, body in found}
    written = [HEADER]
    for key in sorted(cited_keys() | METHODS):
        if key not in entries:
            written.append(f"@misc{{{key},\n  note = {UNKNOWN},\n}}\n")
            continue
        kind, body = entries[key]
        fields = dict(fields_of(body))
        lines = "".join(f"  {name} = {fields[name]},\n" for name in FIELDS.split() if name in fields)
        if kind == "unpublished":
            lines += "  note = {Unpublished},\n"  # which BibTeX requires of this kind
        written.append(f"@{kind}{{{key},\n{lines}}}\n")
    TARGET.write_text("\n".join(written), encoding="utf-8")


if __name__ == "__main__":
    main()
