"""The methods of AbstractState that are written in Python."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike

    from ._arrays import FloatArray
    from ._core import AbstractState


class SimpleState(NamedTuple):
    T: float
    p: float
    rhomolar: float


class GuessesStructure:
    """Accepted by `update_with_guesses`. No flash here needs a guess, so none is read."""

    T = p = rhomolar = hmolar = smolar = rhomolar_liq = rhomolar_vap = math.inf

    def clear(self) -> None:
        vars(self).clear()


def evaluate(
    self: AbstractState,
    outputs: str | Sequence[str],
    name1: str,
    values1: ArrayLike,
    name2: str,
    values2: ArrayLike,
    *,
    strict: bool = False,
) -> FloatArray | tuple[FloatArray, ...]:
    """Outputs by name on arrays of any shape: ``T, rho = state.evaluate(["T", "D"], "H", h, "P", p)``.

    The names are PropsSI's, and the values broadcast. One name gives one array, and a list gives a tuple. A bad point
    gives NaN, or with `strict` a ValueError that says which and why. Inside the dome, heat capacities, the speed of
    sound, transport properties and first partial derivatives are NaN. The state itself is left as it is.
    """
    from . import _arrays  # NumPy is loaded only when it is needed

    return _arrays.evaluate(self, outputs, name1, values1, name2, values2, strict)


def update_with_guesses(self: AbstractState, pair: int, value1: float, value2: float, guesses: object, /) -> None:
    """The same as `update`."""
    self.update(pair, value1, value2)


def get_reducing_state(self: AbstractState) -> SimpleState:
    """The state that the equation's variables are reduced by."""
    return SimpleState(self.T_reducing(), self.keyed_output(_core.parameters.iP_reducing), self.rhomolar_reducing())


def true_critical_point(self: AbstractState) -> tuple[float, float]:
    """The critical temperature and molar density: the equation's own, or a blend's published ones."""
    return self.T_critical(), self.rhomolar_critical()


def _repr(self: AbstractState) -> str:
    return f"<{type(self).__name__} {self.backend_name()} {self.name()}>"


def _reduce(self: AbstractState) -> tuple[Any, ...]:
    from .CoolProp import _restore

    return _restore, (type(self), _core.serialize(self)), getattr(self, "__dict__", None) or None


def _copy(self: AbstractState) -> AbstractState:
    twin = _core.clone(self)
    if hasattr(self, "__dict__"):
        vars(twin).update(vars(self))
    return twin


def _deepcopy(self: AbstractState, memo: dict[int, Any]) -> AbstractState:
    from copy import deepcopy

    twin = memo[id(self)] = _core.clone(self)
    if hasattr(self, "__dict__"):
        vars(twin).update(deepcopy(vars(self), memo))
    return twin


def add_methods() -> None:
    """Put them on the compiled type itself: the interpreter's fastest calls do not apply to a subclass."""
    for method in (evaluate, update_with_guesses, get_reducing_state, true_critical_point):
        setattr(_core.AbstractState, method.__name__, method)
    for special in (_repr, _reduce, _copy, _deepcopy):
        setattr(_core.AbstractState, f"_{special.__name__}__", special)
