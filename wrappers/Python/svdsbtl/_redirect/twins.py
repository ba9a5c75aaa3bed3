"""A mixture of svdsbtl's, made again in stock CoolProp for the methods that only that has."""

from __future__ import annotations

import contextlib
import json
from typing import TYPE_CHECKING, Any

from .. import CoolProp as ours
from .. import _core
from . import stock

if TYPE_CHECKING:
    from collections.abc import Mapping

# These only read, or keep their results for another of them.
READERS = """build_spinodal get_spinodal_data conformal_state criticality_contour_values get_state ideal_curve
    tangent_plane_distance viscosity_contributions conductivity_contributions get_fluid_parameter_double
    get_binary_interaction_string"""
# These change the model or the state, so that stock CoolProp must answer from then on.
WRITERS = """change_EOS set_T set_fluid_parameter_double set_cubic_alpha_C"""


class Twin:
    """Holds the stock state for as long as the mixture stays the same. A copy or a pickle starts empty."""

    def __init__(self) -> None:
        self._mixture: object = None
        self._theirs: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Twin, ()

    def of(self, state: ours.AbstractState, wanted: str) -> Any:
        """The stock state, with the composition, parameters, imposed phase and last update of `state`."""
        saved = json.loads(_core.serialize(state))
        if saved["mixture"] != self._mixture:
            self._theirs, self._mixture = _make(saved["mixture"], wanted), saved["mixture"]
        if last := saved.get("state"):
            self._impose(last["imposed"])
            # Its flashes fail where ours do not, and most of these methods need no state.
            with contextlib.suppress(ValueError):
                self._theirs.update(int(ours.get_input_pair_index(last["pair"])), *last["inputs"])
        self._impose(saved["imposed"])
        return self._theirs

    def _impose(self, phase: str) -> None:
        self._theirs.specify_phase(int(ours.get_phase_index(phase)))


def _make(mixture: Mapping[str, Any], wanted: str) -> Any:
    fluids = "&".join(component["fluid"] for component in mixture["components"])
    theirs = stock.package(f"{wanted} is outside svdsbtl").AbstractState("HEOS", fluids)
    for pair in mixture["pairs"]:
        for key in ("betaT", "gammaT", "betaV", "gammaV", "Fij"):
            theirs.set_binary_interaction_double(pair["i"], pair["j"], key, pair[key])
        if "function" in pair:
            theirs.set_binary_interaction_string(pair["i"], pair["j"], "function", pair["function"])
    if mixture["mole_fractions"]:
        theirs.set_mole_fractions(mixture["mole_fractions"])
    return theirs
