"""Lets ``import CoolProp`` give svdsbtl, with stock CoolProp behind it for what svdsbtl does not cover."""

import os
import sys
import threading
import warnings
from pathlib import Path

from . import extensions, modules, states, stock

# A child process inherits no module. It finds CoolProp here: by sys.path if multiprocessing spawned it, and otherwise
# by PYTHONPATH.
_SHIM = str(Path(__file__).with_name("shim"))
_TABLES = "_SVDSBTL_INSTALL_TABLES"

_lock = threading.Lock()
_installed = False


def install(tables: bool) -> None:
    global _installed
    with _lock:
        states.use_tables(tables)
        os.environ[_TABLES] = "1" if tables else "0"
        if _installed:
            return
        if "CoolProp" in sys.modules:
            warnings.warn(
                "CoolProp was imported before svdsbtl.install(), and the modules that imported it keep stock CoolProp. "
                "Call install() first, or use: python -m svdsbtl run",
                RuntimeWarning,
                stacklevel=3,
            )
        sys.path[:] = [entry for entry in sys.path if entry != _SHIM]
        stock.find()
        sys.modules.update(modules.make())
        extensions.explain_failed_cimports()
        sys.path.insert(1, _SHIM)  # the first entry is the program's own folder
        inherited = os.environ.get("PYTHONPATH")
        if _SHIM not in (inherited or "").split(os.pathsep):
            os.environ["PYTHONPATH"] = os.pathsep.join([_SHIM, inherited]) if inherited else _SHIM
        _installed = True


def install_as_parent() -> None:
    """For the shim: install with the settings of the process that started this one."""
    install(os.environ.get(_TABLES) == "1")
