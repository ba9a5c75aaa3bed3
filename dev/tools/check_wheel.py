"""Checks an installed package: its main job, and its notices. A release runs this on every wheel.

Run it with the Python of an environment that holds the package, on any platform. It needs nothing else of the checkout,
and keeps its tables in a temporary folder.
"""

import os
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path

import numpy as np

import svdsbtl
import svdsbtl.CoolProp as CP

NOTICES = ("CoolProp developers", "Eigen", "Boost", "Highway", "msgpack", "nlohmann/json", "fmt", "pybind11", "zlib")


def require(holds: bool, fault: str) -> None:
    if not holds:
        sys.exit(f"The installed package is faulty: {fault}")


def check_values() -> None:
    # IAPWS R7-97(2012), Tables 5 and 15.
    steam = CP.AbstractState("SVDSBTL&IF97", "Water")
    found = steam.evaluate("T", "H", [0.115331273e6, 0.333568375e7], "P", [3e6, 3.5e3])
    np.testing.assert_allclose(found, [300, 700], rtol=1e-6)
    # IAPWS R6-95(2018), Table 7.
    np.testing.assert_allclose(CP.PropsSI("P", "T", 500, "D", 838.025, "Water"), 10.0003858e6, rtol=1e-8)


def check_tables(folder: Path) -> None:
    """A second process loads the tables of the first, and compares them with their source."""
    written = {file: file.stat().st_mtime_ns for file in folder.iterdir()}
    require(bool(written), f"no table was saved in {folder}")
    command = [sys.executable, "-m", "svdsbtl", "check", "IF97::Water", "-p", "HP", "-g", "state", "-n", "2000"]
    subprocess.run(command, check=True, env={**os.environ, "COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY": str(folder)})
    require(all(file.stat().st_mtime_ns == time for file, time in written.items()), "a saved table was built again")


def check_notices() -> None:
    notices = metadata.distribution("svdsbtl").read_text("licenses/THIRD_PARTY_NOTICES") or ""
    for name in NOTICES:
        require(name in notices, f"it lacks the notice of {name}")


def main() -> None:
    require(Path(sys.prefix).resolve() in Path(svdsbtl.__file__).resolve().parents, f"{svdsbtl.__file__} was imported")
    check_notices()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary, "Jürgen 蒸気")
        CP.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, str(folder))
        check_values()
        check_tables(folder)


if __name__ == "__main__":
    main()
