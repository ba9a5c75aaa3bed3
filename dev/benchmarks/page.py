"""The Markdown of Web/reference/speed.md."""

import os
import re
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

WEB = Path(__file__).resolve().parents[2] / "Web"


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


def replace_part(part: str) -> None:
    """Put `part`, which starts with a second-level heading, in the place of the page's part of that name."""
    page, heading = WEB / "reference" / "speed.md", part.split("\n", 1)[0]
    parts = re.split(r"^(?=## )", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    place = [old.split("\n", 1)[0] for old in parts].index(heading)
    parts[place] = part + ("\n" if place + 1 < len(parts) else "")
    page.write_text("".join(parts), encoding="utf-8")
