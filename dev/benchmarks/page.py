"""Keep the measured figures, and write them into the manual: python dev/benchmarks/page.py

Web/reference/speed.json holds each measured table, with the machine that it came from. A page shows one between the
lines `<!-- measured: NAME -->` and `<!-- end -->`; the text round those lines is written by hand.
"""

import csv
import io
import json
import os
import re
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[2]
WEB = ROOT / "Web"
FIGURES = WEB / "reference" / "speed.json"
BLOCK = re.compile(r"^(<!-- measured: (\S+) -->\n).*?^(<!-- end -->)", re.MULTILINE | re.DOTALL)
# These parts are too long or too fine for a page, and each is written to a CSV file beside the figures.
CSV_PARTS = ("instructions", "solver-work", "tables-by-pair")
# No time, size or ratio in these tables is so small, so a smaller number is an error.
LARGEST_ERROR = 1e-3


class Table(NamedTuple):
    """A row is its label, and then a number for each further column."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def cell(self, label: str, column: str) -> float:
        return float(next(row for row in self.rows if row[0] == label)[self.columns.index(column)])

    def markdown(self) -> str:
        def shown(value: float) -> str:
            return error(value) if value < LARGEST_ERROR else number(value)

        return table(self.columns, [[label, *map(shown, values)] for label, *values in self.rows])

    def csv(self) -> str:
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows([self.columns, *self.rows])
        return text.getvalue()


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines)


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def error(value: float) -> str:
    """Two digits, as in 2.5e-7."""
    return re.sub(r"e-0", "e-", f"{value:.1e}") if value else "0"


def machine() -> str:
    cpu = Path("/proc/cpuinfo")
    lines = cpu.read_text().splitlines() if cpu.exists() else []
    name = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), "an unnamed processor")
    return f"{name}, {os.cpu_count()} logical cores, on {time.strftime('%Y-%m-%d')}"


def load(figures: Path = FIGURES) -> dict[str, dict[str, Any]]:
    return dict(json.loads(figures.read_text(encoding="utf-8")))


def save(name: str, measured: Table, setting: str, figures: Path = FIGURES) -> None:
    """Replace one part of the figures. `setting` names the machine and the peer."""
    rows = [[label, *(float(f"{value:.4g}") for value in values)] for label, *values in measured.rows]
    parts = load(figures) | {name: {"setting": setting, "columns": list(measured.columns), "rows": rows}}
    # A line for each row keeps the differences between two runs readable.
    text = json.dumps(parts, indent=1, ensure_ascii=False)
    text = re.sub(r"\[\s+([^][]+?)\s+\]", lambda row: "[" + re.sub(r"\n\s*", " ", row[1]) + "]", text)
    figures.write_text(text + "\n", encoding="utf-8")


def table_of(name: str) -> Table:
    part = load()[name]
    return Table(part["columns"], part["rows"])


def settings() -> str:
    parts: dict[str, list[str]] = {}
    for name, part in load().items():
        parts.setdefault(part["setting"], []).append(f"`{name}`")
    return "".join(f"- {setting}: {', '.join(names)}.\n" for setting, names in parts.items())


def gains() -> str:
    """The least and the greatest gain of a table over each flash."""
    pairs = table_of("tables-by-pair")
    rows = []
    for label, column in (("svdsbtl's own HEOS", "Gain over our HEOS"), ("CoolProp's HEOS", "Gain over CoolProp")):
        values = [pairs.cell(row[0], column) for row in pairs.rows]
        rows.append([label, *(number(float(f"{value:.2g}")) for value in (min(values), max(values)))])
    return table(["A table is faster than the flash of", "At least, times", "At most, times"], rows)


def from_enthalpy() -> Table:
    pairs = table_of("tables-by-pair")
    rows = [[label.removesuffix(", HmassP"), *values] for label, *values in pairs.rows if label.endswith(", HmassP")]
    return Table(["States", *pairs.columns[1:]], rows)


def work_on_co2() -> str:
    work = table_of("solver-work")
    return Table(work.columns[:2], [row[:2] for row in work.rows]).markdown()


def block(name: str) -> str:
    derived = {
        "settings": settings,
        "gains": gains,
        "from-enthalpy": lambda: from_enthalpy().markdown(),
        "work-on-co2": work_on_co2,
    }
    return derived[name]() if name in derived else table_of(name).markdown()


def rendered() -> dict[Path, str]:
    """The text that each file should have."""
    files = {FIGURES.with_name(f"speed-{name}.csv"): table_of(name).csv() for name in CSV_PARTS}
    for page in (ROOT / "README.md", *WEB.rglob("*.md")):
        text, count = BLOCK.subn(lambda found: f"{found[1]}\n{block(found[2])}\n{found[3]}", page.read_text("utf-8"))
        if count:
            files[page] = text
    return files


def headline_plot() -> "Figure":
    """The README's picture."""
    from matplotlib.figure import Figure

    heos, steam = from_enthalpy(), table_of("steam")
    whole_range = next(row[0] for row in steam.rows if row[0].startswith("Whole range"))
    groups = {
        "CO2 from (h, p)": [
            ("CoolProp 8, HEOS", heos.cell("CO2", "CoolProp's HEOS, ns")),
            ("svdsbtl, HEOS", heos.cell("CO2", "Our HEOS, ns")),
            ("svdsbtl, tables", heos.cell("CO2", "Table, ns")),
        ],
        "Steam from (h, p)": [
            ("CoolProp 8, tables", steam.cell(whole_range, "CoolProp, ns")),
            ("svdsbtl, tables", steam.cell(whole_range, "svdsbtl, ns")),
        ],
    }
    figure = Figure(figsize=(7, 2.7), layout="constrained")
    panels = figure.subplots(2, 1, sharex=True, height_ratios=[3, 2], squeeze=False)[:, 0]
    for axes, (title, bars) in zip(panels, groups.items(), strict=True):
        names, times = zip(*bars, strict=True)
        drawn = axes.barh(names, times, color=["#1f77b4" if "svdsbtl" in name else "#999999" for name in names])
        axes.bar_label(drawn, [f"{number(float(f'{t:.2g}'))} ns" for t in times], padding=4)
        axes.set(xscale="log", xlim=(10, 1e7))
        axes.set_title(title, loc="left", fontsize="medium", fontweight="bold")
        axes.invert_yaxis()
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlabel("time for one state, ns, on a logarithmic scale")
    return figure


def write() -> None:
    for path, text in rendered().items():
        path.write_text(text, encoding="utf-8")
    headline_plot().savefig(WEB / "images" / "headline.png", dpi=110)


if __name__ == "__main__":
    write()
