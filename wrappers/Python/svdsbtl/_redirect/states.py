"""The state classes of the redirected package: svdsbtl's, or stock CoolProp's for a fluid that only it has."""

from __future__ import annotations

import copy
import functools
import json
import os
from typing import TYPE_CHECKING, Any, NoReturn

from .. import CoolProp as ours
from .. import _core
from ..State import State as OurState
from . import stock, twins

if TYPE_CHECKING:
    from collections.abc import Callable

# CoolProp's factory also takes what backend_name() gives.
_SHORT_NAMES = {
    "HelmholtzEOSBackend": "HEOS",
    "HelmholtzEOSMixtureBackend": "HEOS",
    "IF97Backend": "IF97",
    "REFPROPBackend": "REFPROP",
    "REFPROPMixtureBackend": "REFPROP",
    "IncompressibleBackend": "INCOMP",
    "SRKBackend": "SRK",
    "PengRobinsonBackend": "PR",
}

_tables = False
_stock_types: set[type] = set()


def use_tables(tables: bool) -> None:
    global _tables
    _tables = tables
    # A program that never asked for tables should wait for one set at most, if it keeps changing a composition.
    if tables and "COOLPROP_SVDSBTL_MAX_COMPOSITIONS" not in os.environ:
        ours.set_config_int(ours.SVDSBTL_MAX_COMPOSITIONS, 1)


def _is_mixture(fluid: str) -> bool:
    name = ours.extract_backend(fluid)[1].partition("?")[0]
    return "&" in name or ".MIX" in name.upper()


def _tabulated(backend: str, fluid: str) -> tuple[str, str]:
    source, name = ours.extract_backend(fluid) if backend in ("", "?") else (backend, fluid)
    source = "HEOS" if source == "?" else source
    return (f"SVDSBTL&{source}", name) if source in ("HEOS", "IF97", "REFPROP") else (backend, fluid)


def _stock_state_of(state: object) -> Any:
    """The state of stock CoolProp's that is `state` or stands behind it. None for one of svdsbtl's."""
    return state if type(state) in _stock_types else getattr(state, "__dict__", {}).get("_stock_state")


@functools.cache
def _for_either_kind(name: str, own: Callable[..., Any] | None) -> Callable[..., Any]:
    def method(self: object, /, *arguments: Any, **keywords: Any) -> Any:
        theirs = _stock_state_of(self)
        if theirs is not None:
            return getattr(theirs, name)(*arguments, **keywords)
        if own is None:
            raise AttributeError(f"{name} is outside svdsbtl, and only a state of stock CoolProp's has it")
        return own(self, *arguments, **keywords)

    return method if own is None else functools.wraps(own)(method)


class _EitherKind(type):
    def __getattribute__(cls, name: str) -> Any:
        """AbstractState.update(state, ...) must reach the library that holds the state. state.update(...) does not
        come this way, and so loses no time."""
        try:
            found = super().__getattribute__(name)
        except AttributeError:
            if name.startswith("_") or not any(hasattr(kind, name) for kind in _stock_types):
                raise
            return _for_either_kind(name, None)
        if name.startswith("_") or not callable(found):
            return found
        owner = next((base for base in cls.__mro__ if name in vars(base)), None)
        return _for_either_kind(name, found) if owner in (AbstractState, ours.AbstractState) else found

    def __instancecheck__(cls, instance: object) -> bool:
        if cls is AbstractState:
            return isinstance(instance, (ours.AbstractState, *_stock_types))
        return super().__instancecheck__(instance)


class AbstractState(ours.AbstractState, metaclass=_EitherKind):
    """svdsbtl's AbstractState, or stock CoolProp's for a fluid or a backend that svdsbtl lacks."""

    __slots__ = ()

    def __new__(cls, backend: str, fluid: str, options: Any = None) -> Any:
        backend = _SHORT_NAMES.get(backend, backend)
        try:
            names = _tabulated(backend, fluid) if _tables else (backend, fluid)
            if _is_mixture(fluid):
                return ours.AbstractState.__new__(Mixture if cls is AbstractState else cls, *names, options)
            # The compiled type itself has the interpreter's fastest calls, but cannot give another backend's name.
            kind = ours.AbstractState if cls is AbstractState and names == (backend, fluid) else cls
            return ours.AbstractState.__new__(kind, *names, options)
        except ValueError as refusal:
            if options is not None or not stock.is_outside(refusal):
                raise
            reason = str(refusal)
        theirs = stock.package(reason).AbstractState(backend, fluid)
        _stock_types.add(type(theirs))
        if cls is AbstractState:
            return theirs
        # The compiled base needs some state. Every method that could reach this one is overridden.
        state = ours.AbstractState.__new__(_forwarding(cls, type(theirs)), "IF97", "Water")
        vars(state)["_stock_state"] = theirs
        return state

    def backend_name(self) -> str:
        """Where tables stand in for a source unasked, the source's name, which is what the program expects."""
        method, _, source = json.loads(_core.serialize(self))["backend"].partition("&")
        if _tables and method == "SVDSBTL":
            return ours.AbstractState(source, self.name()).backend_name()
        return super().backend_name()


class Mixture(AbstractState):
    """A state of one of svdsbtl's mixtures. Unlike its base it has a __dict__, for its twin in stock CoolProp."""


class _StockMethod:
    """A method that svdsbtl lacks. A mixture has it all the same, through its twin."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return self._call
        self._require_mixture(instance)
        return functools.partial(self._call, instance)

    def _require_mixture(self, state: Any) -> None:
        if len(ours.AbstractState.fluid_names(state)) == 1:
            raise AttributeError(f"{self._name} is outside svdsbtl, and only a state of stock CoolProp's has it")

    def _call(self, state: Any, /, *arguments: Any) -> Any:
        self._require_mixture(state)
        theirs = vars(state).setdefault("_twin", twins.Twin()).of(state, self._name)
        result = getattr(theirs, self._name)(*arguments)
        if self._name in twins.WRITERS.split():
            _stock_types.add(type(theirs))
            vars(state)["_stock_state"] = theirs
            state.__class__ = _forwarding(type(state), type(theirs))
        return result


for _name in f"{twins.READERS} {twins.WRITERS}".split():
    setattr(AbstractState, _name, _StockMethod(_name))


class _Forward:
    """A member of the stock state behind an object. Like a method, it gives way to an attribute of the object's own."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return _for_either_kind(self._name, getattr(ours.AbstractState, self._name, None))
        return getattr(instance._stock_state, self._name)


def _refuse_copy(self: object, *_: object) -> NoReturn:
    raise TypeError("This state is stock CoolProp's, which can be neither copied nor pickled")


def _reduce_ex(self: Any, protocol: int) -> Any:
    return self.__reduce__()


def _forwarding(cls: type[AbstractState], stock_type: type) -> type[AbstractState]:
    """A subclass of the program's own class, in which stock CoolProp's methods come before svdsbtl's."""
    if "_forwarding_type" not in vars(cls):
        names = {name for name in (*dir(ours.AbstractState), *dir(stock_type)) if not name.startswith("_")}
        members: dict[str, Any] = {name: _Forward(name) for name in names}
        # Without __copy__ and __deepcopy__, a copy goes through the program's __reduce__ if it has one.
        members.update(__copy__=None, __deepcopy__=None, __reduce__=_refuse_copy, __reduce_ex__=_reduce_ex)
        members.update(__repr__=lambda self: f"<{cls.__name__} {self.backend_name()}>")
        base = _EitherKind("Forwarding", (AbstractState,), members)
        # __class__ is what a program's __reduce__ names, and a pickle can find only the program's own class.
        kind = _EitherKind(cls.__name__, (cls, base), {"__class__": property(lambda self: cls)})
        setattr(cls, "_forwarding_type", kind)  # noqa: B010
    found: type[AbstractState] = vars(cls)["_forwarding_type"]
    return found


class State(OurState):
    """svdsbtl's State. While its fluid is one that svdsbtl lacks, a State of stock CoolProp's answers for it."""

    def __new__(cls, *arguments: Any, **keywords: Any) -> Any:
        if cls is State and (arguments or keywords):  # a copy is made without any
            try:
                OurState(*arguments, **keywords)
            except ValueError as refusal:
                if not stock.is_outside(refusal):
                    raise
                return stock.package(refusal).State.State(*arguments, **keywords)
        return super().__new__(cls)

    def set_Fluid(self, Fluid: str | bytes, backend: str | bytes = "") -> None:
        try:
            super().set_Fluid(Fluid, backend)
            vars(self).pop("_stock_state", None)
        except ValueError as refusal:
            if not stock.is_outside(refusal):
                raise
            theirs = stock.package(refusal).State.State("Water", None)
            theirs.set_Fluid(Fluid, backend or "HEOS")
            self._hold(theirs)

    def _hold(self, theirs: Any) -> None:
        vars(self).update(_stock_state=theirs, pAS=theirs.pAS, Fluid=theirs.Fluid)

    def copy(self) -> OurState:
        theirs = _stock_state_of(self)
        if theirs is None:
            return super().copy()
        twin = copy.copy(self)
        twin._hold(theirs.copy())
        return twin


def _state_property(name: str, own: property) -> property:
    return property(lambda self: getattr(self._stock_state, name) if _stock_state_of(self) else own.__get__(self))


def _share_state_members() -> None:
    """Lets each method and property that State inherits go to the stock State, if there is one."""
    for name, own in vars(OurState).items():
        if not name.startswith("_") and name not in vars(State):
            setattr(
                State, name, _state_property(name, own) if isinstance(own, property) else _for_either_kind(name, own)
            )


_share_state_members()
