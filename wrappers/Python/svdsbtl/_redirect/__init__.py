"""Lets ``import CoolProp`` give svdsbtl, with stock CoolProp behind it for what svdsbtl does not cover."""

import os
import sys
import threading
import warnings
from pathlib import Path

from . import modules, states, stock

# Workers that multiprocessing spawns inherit sys.path and the environment, but no module. They find CoolProp here.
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
        sys.path.insert(0, _SHIM)
        _installed = True


def install_as_parent() -> None:
    """For the shim: install with the settings of the process that started this one."""
    del sys.modules["CoolProp"]
    install(os.environ.get(_TABLES) == "1")
