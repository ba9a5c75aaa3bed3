"""Runs the code of README.md and of every page in Web/, found by pattern. For authors, by a fence's language:

``python``  A page's blocks run in order as one program, in a new process and an empty folder, so that a block may use
            the names of those above it. Assert what the text claims. REFPROP is the tests' stand-in, and
            the cache is in ~/.CoolProp of a temporary home folder.
``cpp``     A block with ``int main(`` is compiled with warnings as errors and run, and must end with status 0. Any
            other is a fragment, and is left alone.
``sh``      Lines that start with ``svdsbtl`` or ``python -m svdsbtl`` are parsed by the command line, but not run.

Other spellings of the first two languages are refused, since they would go unrun. The C and Fortran examples are run
by src/Tests/Install. To leave a block out, put ``<!-- not run: the reason -->`` on the line above its fence; Python
must then still compile.
"""

import os
import re
import shlex
import textwrap
from typing import NamedTuple

import pytest
from programs import BUILD, ROOT, compile_client, python, run, script

from svdsbtl._cli import _parser

FENCE = re.compile(
    r"^(?P<skip> *<!-- not run: .+ -->\n)? *```(?P<language>[^\s`]*).*\n(?P<code>(?:.*\n)*?) *```$", re.MULTILINE
)


class Block(NamedTuple):
    language: str
    line: int  # of the code's first line
    code: str
    runs: bool


def blocks_of(text):
    return [
        Block(
            found["language"],
            text.count("\n", 0, found.start("code")) + 1,
            textwrap.dedent(found["code"]),
            not found["skip"],
        )
        for found in FENCE.finditer(text)
    ]


PAGES = {
    str(page.relative_to(ROOT)): blocks_of(page.read_text(encoding="utf-8"))
    for page in sorted([*ROOT.glob("README.md"), *ROOT.glob("Web/**/*.md")])
}


def pages_with(language):
    return [page for page, blocks in PAGES.items() if any(block.language == language for block in blocks)]


def program_of(blocks):
    """The Python blocks, each on the lines that it has in its page, so that a traceback leads there."""
    text = ""
    for block in blocks:
        if block.language == "python":
            compile(block.code, f"the block at line {block.line}", "exec")
            if block.runs:
                text += "\n" * (block.line - 1 - text.count("\n")) + block.code
    return text


@pytest.fixture
def as_a_reader(tmp_path):
    """The options to run a program in an empty folder, with the tests' shared tables at their default place."""
    settings = {"HOME": tmp_path / "home", "COOLPROP_REFPROP_ROOT": BUILD / "mock-refprop", "MPLBACKEND": "agg"}
    for folder in ("home/.CoolProp", "work"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("SVDTables", "Tables"):
        variable = f"COOLPROP_ALTERNATIVE_{name.upper()}_DIRECTORY"
        os.makedirs(os.environ[variable], exist_ok=True)
        (tmp_path / "home/.CoolProp" / name).symlink_to(os.path.abspath(os.environ[variable]))
        settings[variable] = None
    return {"cwd": tmp_path / "work", "env": settings}


def test_blocks_are_found_by_the_conventions():
    page = "a\n```python\nx = 1\n```\n<!-- not run: slow -->\n```python\ny\n```\n- b\n  ```python\n  z = x\n  ```\n"
    assert program_of(blocks_of(page)).splitlines() == ["", "", "x = 1", *[""] * 7, "z = x"]
    assert "Web/guides/usage.md" in pages_with("python")
    languages = {block.language for blocks in PAGES.values() for block in blocks}
    assert not languages & {"py", "python3", "pycon", "Python", "c++", "C++", "cxx", "cc"}


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_blocks_run(page, tmp_path, as_a_reader):
    python(script(tmp_path, program_of(PAGES[page]), "page.py"), **as_a_reader)


@pytest.mark.parametrize(
    "block",
    [
        pytest.param(block, id=f"{page}:{block.line}")
        for page, blocks in PAGES.items()
        for block in blocks
        if block.language == "cpp" and block.runs and "int main(" in block.code
    ],
)
def test_cpp_programs_compile_and_run(block, tmp_path, as_a_reader):
    compile_client(
        os.environ.get("CXX", "c++"), script(tmp_path, block.code, "page.cpp"), tmp_path / "page", "-std=c++17"
    )
    run(tmp_path / "page", **as_a_reader)


def test_commands_are_valid():
    shell = "".join(
        block.code for blocks in PAGES.values() for block in blocks if block.language == "sh" and block.runs
    )
    lines = re.findall(r"^(?:python3? -m )?svdsbtl (.*)", shell.replace("\\\n", " "), re.MULTILINE)
    assert lines
    for line in lines:
        assert _parser().parse_args(shlex.split(line, comments=True)).command
