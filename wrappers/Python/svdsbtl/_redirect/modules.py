"""The modules that take CoolProp's names. svdsbtl's own modules are left as they are."""

import functools
from collections.abc import Callable, Mapping
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from .. import CoolProp as ours
from .. import __fluids__, __gitrevision__, constants, copy_BibTeX_library, get_include_directory
from .._units import refuse_units
from . import states, stock

Function = Callable[..., Any]

# Programs compare this with CoolProp's releases, so it is the version of the interface.
_VERSION = "8.0.0"

_OF_A_FLUID = """PropsSI Props1SI get_fluid_param_string get_aliases get_REFPROPname get_BibTeXKey
    saturation_ancillary"""
_SETTINGS = """set_config_bool set_config_int set_config_double set_config_string set_config_as_json_string
    set_reference_state set_reference_stateS set_reference_stateD add_fluids_as_JSON"""
_OF_THE_LIBRARY = """apply_simple_mixing_rule set_departure_functions set_interaction_parameters
    set_predefined_mixtures"""
_STOCK_FUNCTIONS = """HAPropsSI HAProps_Aux cair_sat get_mixture_binary_pair_pcsaft set_mixture_binary_pair_pcsaft"""
_STOCK_CLASSES = """ChebyshevApproximation1D ChebyshevExpansion IntervalMatch MonotonicExpansionMatch PySpinodalData
    SpinodalData SuperAncillary"""
_STOCK_LISTS = """incompressible_list_pure incompressible_list_solution cubic_fluids_list"""


def _may_be_stock_pair(refusal: object) -> bool:
    """Stock CoolProp also lists the pairs of some fluids that neither library has."""
    return stock.is_outside(refusal) or (stock.exists() and "Could not match the binary pair" in str(refusal))


def _or_stock(name: str, *, setting: bool = False, is_theirs: Callable[[object], bool] = stock.is_outside) -> Function:
    """svdsbtl's function, and stock CoolProp's if that refuses the fluid. A setting is made in both."""
    first = getattr(ours, name)

    @functools.wraps(first)
    def routed(*arguments: Any) -> Any:
        try:
            result = first(*arguments)
        except ValueError as refusal:
            if not is_theirs(refusal):
                raise
            reason = str(refusal)
        else:
            if setting:
                stock.repeat(name, arguments)
            return result
        refuse_units(arguments)
        return getattr(stock.package(reason).CoolProp, name)(*arguments)

    return routed


def _stock_fluid(fluid: str) -> bool:
    try:
        ours.get_fluid_param_string(fluid, "name")
    except ValueError as refusal:
        return stock.exists() and stock.is_outside(refusal)
    return False


def _never_raising(name: str, failed: Function, fluid_of: Function) -> Function:
    """The same for a function that reports a failure in its result."""
    first, second = getattr(ours, name), stock.function("CoolProp", name)

    @functools.wraps(first)
    def routed(*arguments: Any) -> Any:
        result = first(*arguments)
        if not failed(result) or not _stock_fluid(fluid_of(arguments)):
            return result
        ours.get_errstr()  # the refusal is no error now
        return second(*arguments)

    return routed


def get_global_param_string(key: str) -> str:
    """svdsbtl's strings, and stock CoolProp's lists of what only it has."""
    if stock.exists() and key in _STOCK_LISTS.split():
        return str(stock.package(key).CoolProp.get_global_param_string(key))
    return ours.get_global_param_string(key)


def _public(module: ModuleType) -> dict[str, Any]:
    hidden = ("annotations", "TYPE_CHECKING", "overload")
    return {name: value for name, value in vars(module).items() if not name.startswith("_") and name not in hidden}


def _module(name: str, members: Mapping[str, Any], late: Mapping[str, Callable[[], Any]]) -> ModuleType:
    """`late` makes the members that may need stock CoolProp to be loaded."""

    def find_late(member: str) -> Any:
        if member not in late:
            raise AttributeError(f"module {name!r}, which svdsbtl provides, has no attribute {member!r}")
        return late[member]()

    module = ModuleType(name, f"svdsbtl, standing in for {name}.")
    vars(module).update(members, __getattr__=find_late, __spec__=ModuleSpec(name, None), __file__=__file__)
    return module


def _stock_class(name: str) -> Any:
    return getattr(stock.package(name).CoolProp, name) if stock.exists() else stock.function("CoolProp", name)


def _stock_names(key: str) -> list[str]:
    return [
        name for name in get_global_param_string(key).split(ours.get_config_string(ours.LIST_STRING_DELIMITER)) if name
    ]


def _functions() -> dict[str, Function]:
    functions = {name: _or_stock(name) for name in _OF_A_FLUID.split()}
    functions |= {name: _or_stock(name, setting=True) for name in f"{_SETTINGS} {_OF_THE_LIBRARY}".split()}
    for name, setting in (("get_mixture_binary_pair_data", False), ("set_mixture_binary_pair_data", True)):
        functions[name] = _or_stock(name, setting=setting, is_theirs=_may_be_stock_pair)
    functions |= {name: stock.function("CoolProp", name) for name in _STOCK_FUNCTIONS.split()}
    functions["PhaseSI"] = _never_raising("PhaseSI", stock.is_outside, lambda given: given[4])
    functions["PropsSImulti"] = _never_raising(
        "PropsSImulti", lambda rows: not rows, lambda given: f"{given[5] or 'HEOS'}::{'&'.join(given[6])}"
    )
    functions["get_global_param_string"] = get_global_param_string
    for name, function in functions.items():  # where a pickle looks for them
        function.__module__, function.__qualname__ = "CoolProp.CoolProp", name
    return functions


def make() -> dict[str, ModuleType]:
    """The package and its modules, by their names in sys.modules."""
    humid_air = {
        name: stock.function("HumidAirProp", name) for name in ("HAPropsSI", "HAProps", "HAProps_Aux", "cair_sat")
    }
    parts = {
        "CoolProp": _module(
            "CoolProp.CoolProp",
            {**_public(ours), **_functions(), "AbstractState": states.AbstractState},
            {name: functools.partial(_stock_class, name) for name in _STOCK_CLASSES.split()}
            | {"_capi": stock.c_interface},
        ),
        "HumidAirProp": _module("CoolProp.HumidAirProp", humid_air, {}),
        "State": _module("CoolProp.State", {"State": states.State}, {}),
        "constants": constants,
    }
    package = _module(
        "CoolProp",
        {
            **_public(constants),
            **parts,
            "AbstractState": states.AbstractState,
            "copy_BibTeX_library": copy_BibTeX_library,
            "get_include_directory": get_include_directory,
            "get": get_global_param_string,
            "__version__": _VERSION,
            "__gitrevision__": __gitrevision__,
            "__fluids__": __fluids__,
            # Stock CoolProp's other subpackages, such as Plots, load from its folder and run on these modules.
            "__path__": stock.folders(),
        },
        {
            "__incompressibles_pure__": functools.partial(_stock_names, "incompressible_list_pure"),
            "__incompressibles_solution__": functools.partial(_stock_names, "incompressible_list_solution"),
        },
    )
    return {"CoolProp": package, **{f"CoolProp.{name}": module for name, module in parts.items()}}
