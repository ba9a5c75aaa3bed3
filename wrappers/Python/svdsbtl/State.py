"""CoolProp's older State class. Its units are not SI: kPa, kJ, kW and g/mol, with K, kg/m3, m/s and Pa s."""

from __future__ import annotations

from copy import copy
from typing import TYPE_CHECKING

from . import CoolProp as CP
from ._units import refuse_units

if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

_INPUTS = {
    "T": (CP.iT, 1.0),
    "D": (CP.iDmass, 1.0),
    "Q": (CP.iQ, 1.0),
    "P": (CP.iP, 1e3),
    "H": (CP.iHmass, 1e3),
    "S": (CP.iSmass, 1e3),
    "U": (CP.iUmass, 1e3),
}


def _getter(key: int, unit: float = 1.0) -> Callable[[State], float]:
    return lambda self: self._state.keyed_output(key) / unit


def _text(name: str | bytes) -> str:
    return name.decode() if isinstance(name, bytes) else name


class State:
    """``State("Water", {"T": 400, "P": 100})``. `pAS` is the AbstractState behind it.

    ``State("none", None)`` has no fluid, and `pAS` is None, until `set_Fluid` gives it one.
    """

    pAS: CP.AbstractState

    def __init__(
        self,
        Fluid: str | bytes,
        StateDict: Mapping[str, float] | None = None,
        phase: str | bytes | None = None,
        backend: str | bytes | None = None,
    ) -> None:
        self.set_Fluid(Fluid, backend or "")
        self.phase = _text(phase or "").encode()
        if phase:
            self._state.specify_phase(CP.get_phase_index(_text(phase).lower()))
        if StateDict is not None:
            self.update(StateDict)

    def set_Fluid(self, Fluid: str | bytes, backend: str | bytes = "") -> None:
        name = _text(Fluid)
        self.pAS = None if name == "none" else CP.AbstractState(_text(backend), name)  # type: ignore[assignment]
        self.Fluid = CP.extract_backend(name)[1].encode()

    @property
    def _state(self) -> CP.AbstractState:
        if self.pAS is None:
            raise ValueError('This State was made for the fluid "none". Call set_Fluid first')
        return self.pAS

    def update(self, params: Mapping[str, float]) -> None:
        """Set the state from two of T, D, Q, P, H, S and U."""
        self._state.clear()
        refuse_units(params)
        if len(params) != 2 or not params.keys() <= _INPUTS.keys():
            raise ValueError(f"A State takes two of {', '.join(_INPUTS)}, not {', '.join(params)}")
        first, second = ((_INPUTS[name][0], _INPUTS[name][1] * value) for name, value in params.items())
        self._state.update(*CP.generate_update_pair(*first, *second))

    def update_Trho(self, T: float, rho: float) -> None:
        self._state.update(CP.DmassT_INPUTS, rho, T)

    def update_ph(self, p: float, h: float) -> None:
        self._state.clear()
        refuse_units((p, h))
        self._state.update(CP.HmassP_INPUTS, 1e3 * h, 1e3 * p)

    def copy(self) -> State:
        twin = copy(self)
        twin.pAS = copy(self.pAS)
        return twin

    def Props(self, key: int) -> float:
        """Any output by its constant, in SI units."""
        return self._state.keyed_output(key)

    def Phase(self) -> int:
        return int(self._state.phase())

    def get_dpdT(self) -> float:
        """kPa/K, at constant density."""
        return self._state.first_partial_deriv(CP.iP, CP.iT, CP.iDmass) / 1e3

    def get_Tsat(self, Q: float = 1.0) -> float | None:
        """The saturation temperature at this pressure; None if there is none."""
        if not self._state.p_triple() <= self._state.p() <= self._state.p_critical():
            return None
        saturated = copy(self._state)
        saturated.update(CP.PQ_INPUTS, self._state.p(), Q)
        return saturated.T()

    def get_superheat(self) -> float | None:
        dew = self.get_Tsat(1.0)
        return None if dew is None else self._state.T() - dew

    def get_subcooling(self) -> float | None:
        bubble = self.get_Tsat(0.0)
        return None if bubble is None else bubble - self._state.T()

    get_T = _getter(CP.iT)
    get_p = _getter(CP.iP, 1e3)
    get_rho = _getter(CP.iDmass)
    get_Q = _getter(CP.iQ)
    get_h = _getter(CP.iHmass, 1e3)
    get_s = _getter(CP.iSmass, 1e3)
    get_u = _getter(CP.iUmass, 1e3)
    get_cp = _getter(CP.iCpmass, 1e3)
    get_cp0 = _getter(CP.iCp0mass, 1e3)
    get_cv = _getter(CP.iCvmass, 1e3)
    get_MM = _getter(CP.imolar_mass, 1e-3)
    get_visc = _getter(CP.iviscosity)
    get_cond = _getter(CP.iconductivity, 1e3)
    get_speed_sound = speed_sound = _getter(CP.ispeed_sound)

    T = T_ = property(get_T)
    p = p_ = property(get_p)
    rho = rho_ = property(get_rho)
    Q = property(get_Q)
    h = property(get_h)
    s = property(get_s)
    u = property(get_u)
    cp = property(get_cp)
    cp0 = property(get_cp0)
    cv = property(get_cv)
    MM = property(get_MM)
    visc = property(get_visc)
    k = property(get_cond)
    Prandtl = property(_getter(CP.iPrandtl))
    dpdT = property(get_dpdT)
    Tsat = property(get_Tsat)
    superheat = property(get_superheat)
    subcooling = property(get_subcooling)
