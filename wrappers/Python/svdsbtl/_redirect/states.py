"""The state classes of the redirected package: svdsbtl's, or stock CoolProp's for a fluid that only it has."""

from __future__ import annotations

from typing import Any, NoReturn

from .. import CoolProp as ours
from ..State import State as OurState
from . import stock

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


def _tabulated(backend: str, fluid: str) -> tuple[str, str]:
    source, name = ours.extract_backend(fluid) if backend in ("", "?") else (backend, fluid)
    source = "HEOS" if source == "?" else source
    return (f"SVDSBTL&{source}", name) if source in ("HEOS", "IF97", "REFPROP") else (backend, fluid)


class _EitherKind(type):
    def __instancecheck__(cls, instance: object) -> bool:
        if cls is AbstractState:
            return isinstance(instance, (ours.AbstractState, *_stock_types))
        return super().__instancecheck__(instance)


class AbstractState(ours.AbstractState, metaclass=_EitherKind):
    """svdsbtl's AbstractState, or stock CoolProp's for a mixture or a backend that svdsbtl lacks."""

    __slots__ = ()

    def __new__(cls, backend: str, fluid: str, options: Any = None) -> Any:
        # The compiled type itself has the interpreter's fastest calls.
        kind = ours.AbstractState if cls is AbstractState else cls
        backend = _SHORT_NAMES.get(backend, backend)
        try:
            return ours.AbstractState.__new__(
                kind, *(_tabulated(backend, fluid) if _tables else (backend, fluid)), options
            )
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


def _forward(name: str) -> property:
    return property(lambda self: getattr(self._stock_state, name))


def _refuse_copy(self: object, *_: object) -> NoReturn:
    raise TypeError("This state is stock CoolProp's, which can be neither copied nor pickled")


def _reduce_ex(self: Any, protocol: int) -> Any:
    return self.__reduce__()


def _forwarding(cls: type[AbstractState], stock_type: type) -> type[AbstractState]:
    """A subclass of the program's own class, in which stock CoolProp's methods come before svdsbtl's."""
    if "_forwarding_type" not in vars(cls):
        names = {name for name in (*dir(ours.AbstractState), *dir(stock_type)) if not name.startswith("_")}
        members: dict[str, Any] = {name: _forward(name) for name in names}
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
    """svdsbtl's State, or stock CoolProp's for a fluid that svdsbtl lacks."""

    def __new__(cls, *arguments: Any, **keywords: Any) -> Any:
        if arguments or keywords:  # a copy is made without any
            try:
                OurState(*arguments, **keywords)
            except ValueError as refusal:
                if not stock.is_outside(refusal):
                    raise
                return stock.package(refusal).State.State(*arguments, **keywords)
        return super().__new__(cls)
