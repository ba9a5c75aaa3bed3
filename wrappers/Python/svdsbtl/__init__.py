"""Real-fluid properties at table speed, behind CoolProp's interface.

``import svdsbtl.CoolProp as CP`` gives what ``import CoolProp.CoolProp as CP`` gives, for fluids and their mixtures.
"""

import os as _os

from . import CoolProp as CoolProp
from . import HumidAirProp as HumidAirProp
from . import State as State
from . import _core
from . import constants as constants
from .constants import *
from .CoolProp import AbstractState as AbstractState


def get(key: str) -> str:
    """The same as `CoolProp.get_global_param_string`."""
    return CoolProp.get_global_param_string(key)


def get_include_directory() -> str:
    """The folder of the C and C++ headers, for a compiler's include path. The package holds no library to link."""
    return _os.path.join(_os.path.dirname(_core.__file__), "include")


def copy_BibTeX_library(
    file: "str | _os.PathLike[str] | None" = None, folder: "str | _os.PathLike[str] | None" = None
) -> None:
    """Write the papers that `get_BibTeXKey` names to `file`, or else to CoolPropBibTeXLibrary.bib in `folder`.

    With neither, the folder is the current one.
    """
    import shutil

    if file is not None and folder is not None:
        raise ValueError("copy_BibTeX_library takes a file or a folder, not both")
    target = file if file is not None else _os.path.join(folder or "", "CoolPropBibTeXLibrary.bib")
    shutil.copyfile(_os.path.join(_os.path.dirname(__file__), "references.bib"), target)


def install(*, tables: bool = False) -> None:
    """From now on ``import CoolProp`` gives svdsbtl, in this process and the Python processes that it starts.

    Call it before anything imports CoolProp. Humid air, incompressibles, cubics, PC-SAFT and REFPROP's mixtures are
    passed on to stock CoolProp 8 if it is installed, and are otherwise a ValueError when called. No file is changed.

    With `tables`, an AbstractState of one fluid in HEOS, IF97 or REFPROP gets SVDSBTL over that source.
    """
    from . import _redirect

    _redirect.install(tables)


__version__: str = get("version")
__gitrevision__: str = get("gitrevision")
__fluids__: list[str] = CoolProp.FluidsList()
__incompressibles_pure__: list[str] = []
__incompressibles_solution__: list[str] = []
