"""Runs the code of the README and of every page in Web/, found by pattern. For authors, by a fence's language:

``python``  A page's blocks run in order as one program, in a new process, so that a block may use the names of
            those above it, and the files that the page's C++ has written. Assert what the text claims. REFPROP is the
            tests' stand-in, and the cache is in ~/.CoolProp of a temporary home folder.
``cpp``     A block with ``int main(`` is compiled with warnings as errors and run, and must end with status 0. Any
            other is a fragment, and is left alone.
``text``    With ``<!-- output -->`` on the line above its fence, the page's code must print it.
``sh``      Lines that start with ``svdsbtl`` or ``python -m svdsbtl`` are parsed by the command line, but not run.

Other spellings of the first two languages are refused, since they would go unrun. The C and Fortran examples are run
by src/Tests/Install. To leave a block out, put ``<!-- not run: the reason -->`` on the line above its fence; Python
must then still compile.

A picture that a page's code saves must be in Web/images. With SVDSBTL_REDRAW=1 these tests put it there.
"""

import inspect
import os
import re
import runpy
import shlex
import shutil
import textwrap
from typing import NamedTuple

import pytest
from programs import BUILD, ROOT, compile_client, python, run, script

import svdsbtl
import svdsbtl.CoolProp as CP
from svdsbtl._cli import _parser

FENCE = re.compile(
    r"^(?: *<!-- (?:(?P<skip>not run: .+)|(?P<output>output)) -->\n)? *```(?P<language>[^\s`]*).*\n"
    r"(?P<code>(?:.*\n)*?) *```$",
    re.MULTILINE,
)


class Block(NamedTuple):
    language: str
    line: int  # of the code's first line
    code: str
    runs: bool


def blocks_of(text):
    return [
        Block(
            found["output"] or found["language"],
            text.count("\n", 0, found.start("code")) + 1,
            textwrap.dedent(found["code"]),
            not found["skip"],
        )
        for found in FENCE.finditer(text)
    ]


PAGES = {
    str(page.relative_to(ROOT)): blocks_of(page.read_text(encoding="utf-8"))
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("Web/**/*.md")])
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


@pytest.mark.parametrize("page", sorted({*pages_with("python"), *pages_with("cpp")}))
def test_a_pages_code_runs_and_gives_what_the_page_shows(page, tmp_path, as_a_reader):
    printed, compiler = "", os.environ.get("CXX", "c++")
    for block in PAGES[page]:
        if block.language == "cpp" and block.runs and "int main(" in block.code:
            compile_client(compiler, script(tmp_path, block.code, "page.cpp"), tmp_path / "page", "-std=c++17")
            printed += run(tmp_path / "page", **as_a_reader).stdout
    printed += python(script(tmp_path, program_of(PAGES[page]), "page.py"), **as_a_reader).stdout

    pictures = list(as_a_reader["cwd"].glob("*.png"))
    assert pictures or "tutorials" not in page
    for picture in pictures:
        if os.environ.get("SVDSBTL_REDRAW"):
            shutil.copy(picture, ROOT / "Web/images")
        assert (ROOT / "Web/images" / picture.name).is_file()
    for block in PAGES[page]:
        assert block.language != "output" or block.code in printed, printed


@pytest.mark.parametrize("generator", ["dev/benchmarks/page.py", "dev/tools/list_contents.py"])
def test_the_generated_tables_are_up_to_date(generator):
    # In a process of its own, since other tests add fluids and pairs to this one's library.
    check = """
import runpy, sys
files = runpy.run_path(sys.argv[1])["rendered"]()
assert len(files) >= 4
print(*(path.name for path, text in files.items() if path.read_text(encoding="utf-8") != text))
"""
    assert python("-c", check, ROOT / generator).stdout.split() == []


def test_a_new_measurement_replaces_only_its_own_figures(tmp_path):
    page = runpy.run_path(str(ROOT / "dev/benchmarks/page.py"))
    figures = shutil.copy(page["FIGURES"], tmp_path / "speed.json")
    measured = page["Table"](["Work", "ns", "Error"], [["a [b]", 1234.56, 2.5e-7]])
    page["save"]("patch", measured, "a machine", figures)
    expected = {"setting": "a machine", "columns": ["Work", "ns", "Error"], "rows": [["a [b]", 1235, 2.5e-7]]}
    assert page["load"](figures) == page["load"]() | {"patch": expected}
    assert measured.markdown().endswith("| a [b] | 1,235 | 2.5e-7 |\n")


def test_the_bibliography_resolves_every_key_that_the_library_gives():
    library = (ROOT / "wrappers/Python/svdsbtl/references.bib").read_text(encoding="utf-8")
    # In a process of its own too.
    listing = """
import svdsbtl.CoolProp as CP
for model in ("EOS", "CP0", "VISCOSITY", "CONDUCTIVITY", "SURFACE_TENSION", "MELTING_LINE"):
    print(*(CP.get_BibTeXKey(fluid, model) for fluid in CP.FluidsList()), sep="\\n")
for pair in CP.get_global_param_string("mixture_binary_pairs_list").split(","):
    print(CP.get_mixture_binary_pair_data(*pair.split("&"), "BibTeX"))
"""
    given = python("-c", listing).stdout.splitlines()
    given += re.findall(r"`(\w+-\w+-\d{4})`", (ROOT / "Web/reference/bibliography.md").read_text(encoding="utf-8"))
    cited = {key.strip() for keys in given for key in keys.split(",")} - {""}
    assert len(cited) > 170
    assert cited <= set(re.findall(r"^@\w+\{(.+),$", library, re.MULTILINE))


def test_the_references_leave_out_no_function_and_no_header():
    page = (ROOT / "Web/reference/python.md").read_text(encoding="utf-8")
    functions = [name for name, x in vars(CP).items() if inspect.isroutine(x) and name[0] != "_" and name != "overload"]
    assert [name for name in functions if not re.search(rf"[.`]{name}\b", page)] == []

    pages = "".join((ROOT / "Web/reference" / name).read_text(encoding="utf-8") for name in ("c.md", "cpp.md"))
    for header in (ROOT / "include").glob("*/**/*.h"):
        text = header.read_text(encoding="utf-8")
        declares = re.search(r"^(namespace [\w:]+(?<!detail) \{|extern)", text, re.MULTILINE)
        assert not declares or "detail" in header.parts or header.relative_to(ROOT).as_posix() in pages, header


def test_the_citation_names_this_version():
    assert f"\nversion: {svdsbtl.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_commands_are_valid():
    shell = "".join(
        block.code for blocks in PAGES.values() for block in blocks if block.language == "sh" and block.runs
    )
    lines = re.findall(r"^(?:python3? -m )?svdsbtl (.*)", shell.replace("\\\n", " "), re.MULTILINE)
    assert lines
    for line in lines:
        assert _parser().parse_args(shlex.split(line, comments=True)).command
