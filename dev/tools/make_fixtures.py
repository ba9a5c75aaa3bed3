"""Write this release's samples, which every later version must still open: make_fixtures.py [FOLDER]

The folder is wrappers/Python/tests/fixtures/<version> by default, and is replaced. test_compatibility.py and
test_old_cache.py read it. This needs the built package on the path, and Doxygen, which dev/docs installs.
"""

import importlib
import inspect
import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import svdsbtl
import svdsbtl.CoolProp as CP

ROOT = Path(__file__).resolve().parents[2]
# A range so narrow that the tables are small.
OPTIONS = {
    "schema": 1,
    "tolerance": 1e-4,
    "pmin": 2e5,
    "pmax": 2e6,
    "Tmin": 275,
    "Tmax": 850,
    "critical_patch": {"mode": "fixed", "bbox": [0.99, 1.01, 0.95, 1.05]},
    "properties": {"transport": "off"},
}
CACHE_OPTIONS = {"pmin": 2e5, "pmax": 1e6, "Tmin": 350, "Tmax": 500, "tolerance": 1e-5}
MIXTURE_OPTIONS = {"pmin": 1e6, "pmax": 1.2e6, "Tmin": 275, "Tmax": 320, "tolerance": 1e-4}
GRID_NODES = 20


def write_json(path: Path, value: object) -> None:
    path.write_text(json.dumps(value) + "\n", encoding="utf-8")


def write_pickle(path: Path, *states: CP.AbstractState) -> None:
    path.write_bytes(pickle.dumps(states, protocol=4))


def write_states(folder: Path) -> None:
    """The options file, its tables, and pickles of single fluids."""
    write_json(folder / "options.json", OPTIONS)
    table = CP.AbstractState("SVDSBTL&IF97", "Water", OPTIONS)
    table.update(CP.HmassP_INPUTS, 3e6, 1e6)
    liquid = CP.AbstractState("HEOS", "R245fa")
    liquid.set_reference_stateS("NBP")
    liquid.specify_phase(CP.iphase_liquid)
    liquid.update(CP.PT_INPUTS, 1e5, 295)
    write_pickle(folder / "states.pickle", table, liquid, CP.AbstractState("BICUBIC&HEOS", "CO2"))


def write_mixtures(folder: Path) -> None:
    blend = CP.AbstractState("HEOS", "R454B.mix")
    blend.set_reference_stateS("IIR")
    blend.update(CP.PQmass_INPUTS, 1e6, 0.25)
    gas = CP.AbstractState("HEOS", "Methane&Ethane")
    gas.set_mole_fractions([0.9, 0.1])
    gas.set_binary_interaction_double(0, 1, "gammaT", 1.05)
    gas.update(CP.PT_INPUTS, 5e6, 300)
    tabulated = CP.AbstractState("SVDSBTL&HEOS", "R32[0.5]&R1234yf[0.5]", MIXTURE_OPTIONS)
    tabulated.update(CP.HmassP_INPUTS, 3.2e5, 1.1e6)
    write_pickle(folder / "mixtures.pickle", blend, gas, CP.AbstractState("HEOS", "R32&R125"), tabulated)


def write_own_fluid(folder: Path) -> None:
    """A fluid file, and the pickle of a state of that fluid."""
    (record,) = json.loads(CP.get_fluid_param_string("Argon", "JSON"))
    record["INFO"].update(NAME="KeptArgon", CAS="", ALIASES=[], REFPROP_NAME="")
    write_json(folder / "fluid.json", record)
    CP.add_fluids_as_JSON("HEOS", json.dumps(record))
    state = CP.AbstractState("HEOS", "KeptArgon")
    state.update(CP.PT_INPUTS, 1e6, 200)
    write_pickle(folder / "fluid.pickle", state)


def write_cache(folder: Path) -> None:
    """One file of each kind that the two cache folders can hold."""
    CP.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, folder / "SVDTables")
    CP.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, folder / "Tables")
    for key in (CP.TABULAR_NX, CP.TABULAR_NY):
        CP.set_config_int(key, GRID_NODES)
    table = CP.AbstractState("SVDSBTL&IF97", "Water", CACHE_OPTIONS)
    table.evaluate(["T", "Cpmass", "viscosity"], "H", 2.85e6, "P", 5e5, strict=True)
    table.evaluate(["viscosity", "surface_tension"], "P", 5e5, "Q", 0, strict=True)
    grid = CP.AbstractState("BICUBIC&IF97", "Water")
    grid.update(CP.HmassP_INPUTS, 3.5e6, 5e5)
    grid.cpmass()
    grid.viscosity()
    settings = {"options": CACHE_OPTIONS, "grid_nodes": GRID_NODES, "code_digest": svdsbtl._core._code_digest}
    write_json(folder / "settings.json", settings)


def python_names() -> Iterator[str]:
    for name in ("svdsbtl", "svdsbtl.CoolProp", "svdsbtl.HumidAirProp", "svdsbtl.State", "svdsbtl.constants"):
        for own, value in sorted(vars(importlib.import_module(name)).items()):
            home = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None) or ""
            if own.startswith("_") or not (home.startswith("svdsbtl") or type(value) is int):
                continue
            yield f"{name}:{own} = {int(value)}" if isinstance(value, int) else f"{name}:{own}"
            if inspect.isclass(value) and not issubclass(value, int) and name != "svdsbtl":
                yield from (f"{name}:{own}.{member}" for member in sorted(vars(value)) if not member.startswith("_"))
    yield from (f"svdsbtl:__{name}__" for name in ("version", "gitrevision", "fluids"))


def enumerators(enum: ElementTree.Element, scope: str) -> Iterator[str]:
    value = -1
    for one in enum.iter("enumvalue"):
        value = int(one.findtext("initializer", f"= {value + 1}").removeprefix("="))
        yield f"{scope}::{one.findtext('name')} = {value}"


def names_in(compound: ElementTree.Element) -> Iterator[str]:
    """A free name is `scope::name`, and a member of a class that can be derived from is `class.name`."""
    kind, scope = compound.get("kind"), compound.findtext("compoundname", "")
    in_class = kind in ("class", "struct")
    if kind == "file":
        scope = ""
    elif kind == "dir" or compound.get("prot", "public") != "public":
        return
    elif in_class:
        outer, _, name = scope.rpartition("::")
        nested = outer.rpartition("::")[2][:1].isupper() and outer != "CoolProp"
        yield f"{outer}.{name}" if nested else f"{outer}::{name}"
    for member in compound.iter("memberdef"):
        name = member.findtext("name", "")
        if member.get("prot") == "private" or member.get("kind") in ("define", "friend") or not name.isidentifier():
            continue
        if not in_class:
            yield f"{scope}::{name}"
        elif compound.get("final") != "yes" and name != scope.rpartition("::")[2]:
            yield f"{scope}.{name}"
        if member.get("kind") == "enum" and member.get("prot") == "public":
            yield from enumerators(member, f"{scope}::{name}" if member.get("strong") == "yes" else scope)


def cpp_names() -> Iterator[str]:
    headers = (path.relative_to(ROOT / "include") for path in (ROOT / "include").rglob("*.h"))
    yield from sorted(header.as_posix() for header in headers if "detail" not in header.parts)
    with tempfile.TemporaryDirectory() as work:
        subprocess.run(
            ["doxygen", "dev/site/Doxyfile"], cwd=ROOT, env=os.environ | {"DOXYGEN_OUTPUT": work}, check=True
        )
        trees = [ElementTree.parse(path) for path in Path(work).glob("xml/*.xml")]
    yield from sorted({name for tree in trees for compound in tree.iter("compounddef") for name in names_in(compound)})


def main() -> None:
    default = ROOT / "wrappers/Python/tests/fixtures" / svdsbtl.__version__
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else default
    if f'\nversion = "{svdsbtl.__version__}"\n' not in (ROOT / "pyproject.toml").read_text(encoding="utf-8"):
        raise SystemExit(f"The package on the path is {svdsbtl.__version__}, and not this checkout's. Build it again.")
    if folder.exists() and any(folder.iterdir()) and not (folder / "options.json").exists():
        raise SystemExit(f"{folder} holds other files than a release's samples. Give a new folder.")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    CP.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, folder / "tables")
    write_states(folder)
    write_mixtures(folder)
    write_own_fluid(folder)
    write_cache(folder / "cache")
    for language, names in (("python", python_names()), ("cpp", cpp_names())):
        (folder / f"{language}-names.txt").write_text("".join(f"{name}\n" for name in names), encoding="utf-8")


if __name__ == "__main__":
    main()
