"""Real-fluid properties at table speed, behind CoolProp's interface.

``import svdsbtl.CoolProp as CP`` gives what ``import CoolProp.CoolProp as CP`` gives, for pure and pseudo-pure fluids.
"""

from . import CoolProp as CoolProp
from . import HumidAirProp as HumidAirProp
from . import State as State
from . import constants as constants
from .constants import *
from .CoolProp import AbstractState as AbstractState


def get(key: str) -> str:
    """The same as `CoolProp.get_global_param_string`."""
    return CoolProp.get_global_param_string(key)


def install(*, tables: bool = False) -> None:
    """From now on ``import CoolProp`` gives svdsbtl, in this process and the workers that multiprocessing starts.

    Call it before anything imports CoolProp. Mixtures, humid air, incompressibles, cubics and PC-SAFT are passed on to
    stock CoolProp 8 if it is installed, and are otherwise a ValueError when called. No file is changed.

    With `tables`, an AbstractState of HEOS, IF97 or REFPROP gets SVDSBTL over that source.
    """
    from . import _redirect

    _redirect.install(tables)


__version__: str = get("version")
__gitrevision__: str = get("gitrevision")
__fluids__: list[str] = CoolProp.FluidsList()
__incompressibles_pure__: list[str] = []
__incompressibles_solution__: list[str] = []
