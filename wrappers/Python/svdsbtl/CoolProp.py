"""CoolProp's functions, its AbstractState and its constants, for fluids and their mixtures. SI units."""

from __future__ import annotations

import os as _os
import threading as _threading
from typing import TYPE_CHECKING, overload

from . import _core, _state, _units

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike

    from ._arrays import FloatArray
    from .constants import *
else:
    globals().update(_core.enumerators)

from ._core import AbstractState as AbstractState
from ._core import PhaseSI as PhaseSI
from ._core import Props1SI as Props1SI
from ._core import Props1SImulti as Props1SImulti
from ._core import PropsSImulti as PropsSImulti
from ._core import add_fluids_as_JSON as add_fluids_as_JSON
from ._core import apply_simple_mixing_rule as apply_simple_mixing_rule
from ._core import config_key_description as config_key_description
from ._core import configuration_keys as configuration_keys
from ._core import extract_backend as extract_backend
from ._core import extract_fractions as extract_fractions
from ._core import fast_evaluate_status as fast_evaluate_status
from ._core import fluid_types as fluid_types
from ._core import generate_update_pair as generate_update_pair
from ._core import get_config_as_json_string as get_config_as_json_string
from ._core import get_config_bool as get_config_bool
from ._core import get_config_double as get_config_double
from ._core import get_config_int as get_config_int
from ._core import get_config_string as get_config_string
from ._core import get_debug_level as get_debug_level
from ._core import get_fluid_param_string as get_fluid_param_string
from ._core import get_global_param_string as get_global_param_string
from ._core import get_input_pair_index as get_input_pair_index
from ._core import get_input_pair_long_desc as get_input_pair_long_desc
from ._core import get_mixture_binary_pair_data as get_mixture_binary_pair_data
from ._core import get_parameter_index as get_parameter_index
from ._core import get_parameter_information as get_parameter_information
from ._core import get_phase_index as get_phase_index
from ._core import input_pairs as input_pairs
from ._core import is_trivial_parameter as is_trivial_parameter
from ._core import parameters as parameters
from ._core import phases as phases
from ._core import saturation_ancillary as saturation_ancillary
from ._core import set_config_as_json_string as set_config_as_json_string
from ._core import set_config_bool as set_config_bool
from ._core import set_config_double as set_config_double
from ._core import set_config_int as set_config_int
from ._core import set_config_string as set_config_string
from ._core import set_debug_level as set_debug_level
from ._core import set_departure_functions as set_departure_functions
from ._core import set_interaction_parameters as set_interaction_parameters
from ._core import set_mixture_binary_pair_data as set_mixture_binary_pair_data
from ._core import set_predefined_mixtures as set_predefined_mixtures
from ._core import set_reference_stateD as set_reference_stateD
from ._core import set_reference_stateS as set_reference_stateS
from ._state import CriticalState as CriticalState
from ._state import GuessesStructure as GuessesStructure
from ._state import PhaseEnvelopeData as PhaseEnvelopeData
from ._state import SimpleState as SimpleState
from .HumidAirProp import HAProps_Aux as HAProps_Aux
from .HumidAirProp import HAPropsSI as HAPropsSI
from .HumidAirProp import cair_sat as cair_sat

PyCriticalState = CriticalState
PyGuessesStructure = GuessesStructure
PyPhaseEnvelopeData = PhaseEnvelopeData

_state.add_methods()
_core.install_hooks(_threading.main_thread().ident or 0)
if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(after_in_child=lambda: _core.install_hooks(_threading.get_ident()))


@overload
def PropsSI(output: str, fluid: str, /) -> float: ...
@overload
def PropsSI(output: str, name1: str, value1: float | str, name2: str, value2: float | str, fluid: str, /) -> float: ...  # type: ignore[overload-overlap]
@overload
def PropsSI(
    output: str | Sequence[str], name1: str, value1: ArrayLike, name2: str, value2: ArrayLike, fluid: str, /
) -> FloatArray: ...
def PropsSI(
    output: str | Sequence[str],
    name1: str,
    value1: ArrayLike | None = None,
    name2: str | None = None,
    value2: ArrayLike | None = None,
    fluid: str | None = None,
    /,
) -> float | FloatArray:
    """An output at a state: ``PropsSI("D", "T", 300, "P", 1e5, "Water")``; or a constant: ``PropsSI("M", "Water")``.

    An output may be a derivative: "d(H)/d(T)|P", "d(d(H)/d(T)|P)/d(P)|T" or "d(P)/d(T)|sigma". One input's name may
    impose a phase: "T|liquid". A failure is a ValueError.

    With arrays of values, which broadcast, the result has their shape, and a list of several outputs adds a last axis.
    A cell that failed is inf, and it is a ValueError only if all did. A value may be text, such as "300". A quantity
    with units is a TypeError.

    :param output: a name such as "D", or a list of them. The result is in SI units.
    :param name1: the name of one input, such as "T"
    :param value1: its value in SI units, within the range of the fluid's source
    :param name2: the name of the other input
    :param value2: its value
    :param fluid: "Water", "IF97::Water", "R454B.mix", or "R32[0.7]&R125[0.3]" in mole fractions
    """
    if name2 is None or fluid is None:
        if isinstance(output, str) and value1 is None and name2 is None:
            return Props1SI(name1, output)
        raise TypeError("PropsSI takes (output, name1, value1, name2, value2, fluid) or (output, fluid)")
    if isinstance(output, str) and isinstance(value1, (float, int)) and isinstance(value2, (float, int)):
        return _core.props(output, name1, value1, name2, value2, fluid)
    from ._arrays import props  # NumPy is loaded only when it is needed

    return props(output, name1, value1, name2, value2, fluid)


def FluidsList() -> list[str]:
    """The names of the HEOS backend's fluids."""
    return _core.fluid_names()


def get_aliases(fluid: str) -> list[str]:
    """The fluid's other names."""
    return [alias for alias in get_fluid_param_string(fluid, "aliases_bar").split("|") if alias]


def get_REFPROPname(fluid: str) -> str:
    """REFPROP's name for the fluid."""
    return get_fluid_param_string(fluid, "REFPROP_name")


def get_BibTeXKey(fluid: str, model: str) -> str:
    """The paper behind "EOS", "CP0", "VISCOSITY", "CONDUCTIVITY", "SURFACE_TENSION" or "MELTING_LINE"."""
    return get_fluid_param_string(fluid, f"BibTeX-{model}")


def get_errstr() -> str:
    """Why a function that does not raise, such as PropsSImulti, last failed on this thread, or else on any.

    Reading clears it.
    """
    return get_global_param_string("errstring")


@overload
def set_reference_state(fluid: str, name: str, /) -> None: ...
@overload
def set_reference_state(fluid: str, T: float, rhomolar: float, hmolar: float, smolar: float, /) -> None: ...
def set_reference_state(fluid: str, /, *state: str | float) -> None:
    """Set where h and s start, for states made from now on: "IIR", "ASHRAE", "NBP", "DEF", or (T, rho, h, s).

    The four numbers are in K, mol/m3, J/mol and J/(mol K). A mixture, another name, or a reference that the fluid
    cannot reach is a ValueError.
    """
    if len(state) == 1 and isinstance(state[0], str):
        set_reference_stateS(fluid, state[0])
    elif len(state) == 4:
        _units.refuse_units(state)
        set_reference_stateD(fluid, *map(float, state))
    else:
        raise ValueError("set_reference_state takes (fluid, name) or (fluid, T, rhomolar, hmolar, smolar)")


def _restore(cls: type[AbstractState], serialized: str) -> AbstractState:
    """Pickles name this function, so it must keep its name and its module."""
    return _core.deserialize(cls, serialized)
