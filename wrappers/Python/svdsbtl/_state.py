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
    """A state in K, Pa and mol/m3."""

    T: float
    p: float
    rhomolar: float


class CriticalState:
    """A solution of the critical conditions, in K, Pa and mol/m3. It is stable if no other phase would form there."""

    def __init__(self, T: float = 0.0, p: float = 0.0, rhomolar: float = 0.0, stable: bool = False) -> None:
        self.T, self.p, self.rhomolar, self.stable = T, p, rhomolar, stable

    def __repr__(self) -> str:
        return f"CriticalState(T={self.T}, p={self.p}, rhomolar={self.rhomolar}, stable={self.stable})"


class GuessesStructure:
    """For `update_with_guesses`, in molar SI units. Set any, and leave the others infinite.

    `x` and `y` are the phases' mole fractions, which no solver here needs.
    """

    T = p = rhomolar = hmolar = smolar = rhomolar_liq = rhomolar_vap = math.inf
    x: Sequence[float] = ()
    y: Sequence[float] = ()

    def clear(self) -> None:
        vars(self).clear()


class PhaseEnvelopeData:
    """Points up the dew line (Q = 1) and then down the bubble line (Q = 0), in molar SI units.

    As in CoolProp, `_vap` is the phase that makes up the bulk and `_liq` the one that begins to form, so on the bubble
    line `_vap` is the liquid. `x`, `y`, `K` and `lnK` are indexed by component and then by point. `stable` is
    false at a point where a third phase would have formed first. The line is `closed`, or `TypeI`, if it has come back
    to a low pressure. `iTsat_max`, `ipsat_max` and `icrit` are the indices of the cricondentherm, of the cricondenbar
    and of the last point before the critical point, or None.
    """

    T: list[float]
    p: list[float]
    Q: list[float]
    lnT: list[float]
    lnp: list[float]
    rhomolar_liq: list[float]
    rhomolar_vap: list[float]
    lnrhomolar_liq: list[float]
    lnrhomolar_vap: list[float]
    hmolar_liq: list[float]
    hmolar_vap: list[float]
    smolar_liq: list[float]
    smolar_vap: list[float]
    x: list[list[float]]
    y: list[list[float]]
    K: list[list[float]]
    lnK: list[list[float]]
    stable: list[bool]
    built = closed = TypeI = False
    iTsat_max: int | None = None
    ipsat_max: int | None = None
    icrit: int | None = None
    # CoolProp leaves these empty too.
    cpmolar_liq = cpmolar_vap = cvmolar_liq = cvmolar_vap = speed_sound_vap = ()
    viscosity_liq = viscosity_vap = conductivity_liq = conductivity_vap = ()

    def __init__(self, **lists: object) -> None:
        empty = (name for name in PhaseEnvelopeData.__annotations__ if not hasattr(PhaseEnvelopeData, name))
        vars(self).update({name: [] for name in empty}, **lists)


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
    gives NaN, and so do heat capacities, the speed of sound, transport properties and first partial derivatives inside
    the dome. With `strict` there is never a NaN, but a ValueError that says which point and why. The state itself is
    left as it is.
    """
    from . import _arrays  # NumPy is loaded only when it is needed

    return _arrays.evaluate(self, outputs, name1, values1, name2, values2, strict)


def get_phase_envelope_data(self: AbstractState) -> PhaseEnvelopeData:
    """What `build_phase_envelope` traced; before that, empty lists."""
    return PhaseEnvelopeData(**_core.phase_envelope(self))


def all_critical_points(self: AbstractState) -> list[CriticalState]:
    """Every solution of the critical conditions, stable or not, in order of falling temperature."""
    return [CriticalState(*point) for point in _core.critical_points(self)]


def cricondenbar(self: AbstractState) -> SimpleState:
    """The state of highest pressure at which two phases coexist."""
    return SimpleState(*_core.envelope_maximum(self, True))


def cricondentherm(self: AbstractState) -> SimpleState:
    """The state of highest temperature at which two phases coexist."""
    return SimpleState(*_core.envelope_maximum(self, False))


def get_reducing_state(self: AbstractState) -> SimpleState:
    """The state that the equation's variables are reduced by."""
    return SimpleState(self.T_reducing(), self.keyed_output(_core.parameters.iP_reducing), self.rhomolar_reducing())


def true_critical_point(self: AbstractState) -> tuple[float, float]:
    """The critical temperature and molar density: the equation's own, or a pseudo-pure fluid's published ones."""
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
    of_the_envelope = (get_phase_envelope_data, all_critical_points, cricondenbar, cricondentherm)
    for method in (evaluate, *of_the_envelope, get_reducing_state, true_critical_point):
        setattr(_core.AbstractState, method.__name__, method)
    for special in (_repr, _reduce, _copy, _deepcopy):
        setattr(_core.AbstractState, f"_{special.__name__}__", special)
