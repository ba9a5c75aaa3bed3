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


__version__: str = get("version")
__gitrevision__: str = get("gitrevision")
__fluids__: list[str] = CoolProp.FluidsList()
__incompressibles_pure__: list[str] = []
__incompressibles_solution__: list[str] = []
