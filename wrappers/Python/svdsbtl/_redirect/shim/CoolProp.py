"""Replaces itself, in sys.modules, with svdsbtl's CoolProp package."""

import importlib
import importlib.util
import os
import sys
import warnings

if __name__ == "CoolProp":
    del sys.modules["CoolProp"]
    sys.path[:] = [entry for entry in sys.path if entry != os.path.dirname(__file__)]
    # The parent may have started another Python than its own.
    if importlib.util.find_spec("svdsbtl") is None:
        warnings.warn("svdsbtl is not installed for " + sys.executable + ", so it gets stock CoolProp", stacklevel=2)
        importlib.import_module("CoolProp")
    else:
        importlib.import_module("svdsbtl._redirect").install_as_parent()
