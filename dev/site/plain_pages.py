"""A Sphinx extension that lets the manual's pages be plain Markdown, which reads well without the site.

- The navigation is made from the tables of Web/index.md. A page that is not listed there is a warning.
- What only the site can show, such as the generated reference, stands between the lines `<!-- site` and `-->`.
- The bibliography is labelled by the keys that the library gives out.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pybtex.plugin import register_plugin  # type: ignore[import-untyped]
from pybtex.style.formatting.unsrt import Style  # type: ignore[import-untyped]
from sphinx.application import Sphinx

SITE_ONLY = re.compile(r"^<!-- site\n(.*?)^-->$", re.MULTILINE | re.DOTALL)


def navigation(index: str) -> str:
    """A hidden table of contents for each section, from the links that start its table's rows."""
    trees = []
    for section in index.split("\n## ")[1:]:
        links = re.findall(r"^\| \[([^]]+)\]\((\S+)\.md\)", section, re.MULTILINE)
        entries = "".join(f"{title} <{page}>\n" for title, page in links)
        trees.append(f"\n```{{toctree}}\n:hidden:\n:caption: {section.splitlines()[0]}\n\n{entries}```\n")
    return "".join(trees)


def prepare(app: Sphinx, page: str, source: list[str]) -> None:
    text = SITE_ONLY.sub(r"\n\1", source[0])
    if page == app.config.root_doc:
        text = text.replace("\n## ", navigation(text) + "\n## ", 1)
    elif "/" not in page:  # such as the README, whose links are checked although it need not be listed
        text = "---\norphan: true\n---\n" + text
    source[0] = text


def join_parameters(app: Sphinx) -> None:
    """Sphinx reads the "a, b" of a C function's `@param a,b` as a type and a name. With no space it is one name."""
    between = re.compile(r"</parametername>\s*<parametername[^>]*>")
    for header in ("svdsbtl", "CoolPropLib"):
        path = Path(app.config.breathe_projects[app.config.project]) / f"{header}_8h.xml"
        path.write_text(between.sub(",", path.read_text(encoding="utf-8")), encoding="utf-8")


class ByKey(Style):  # type: ignore[misc]
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.format_labels = self.keys

    @staticmethod
    def keys(entries: Iterable[Any]) -> list[str]:
        return [entry.key for entry in entries]


def setup(app: Sphinx) -> dict[str, Any]:
    register_plugin("pybtex.style.formatting", "by_key", ByKey)
    app.connect("builder-inited", join_parameters)
    app.connect("source-read", prepare)
    return {"parallel_read_safe": True}
