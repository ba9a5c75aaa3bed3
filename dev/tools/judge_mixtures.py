"""Judges mixture flashes by CoolProp's equation at each phase's (T, rho), with a phase imposed.

The flashes are the lines of JSON that sweep_mixtures writes. Exits with 1 if any misses equal pressures, equal
fugacities, the mass balance or its inputs by more than 1e-8.
"""

import argparse
import json
import math
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as oracle

TOLERANCE = 1e-8


@cache
def state_of(fluids: str) -> Any:
    state = oracle.AbstractState("HEOS", fluids)
    state.specify_phase(oracle.iphase_gas)
    return state


def misses(flash: dict[str, Any]) -> Iterator[tuple[str, float]]:
    """Each condition's name and its relative miss. An energy is measured in R T_reducing, and an entropy in R."""
    state, T, p, z = state_of(flash["fluids"]), flash["T"], flash["p"], flash["z"]
    state.set_mole_fractions(z)
    molar_mass, T_reducing = state.molar_mass(), state.T_reducing()
    R = state.gas_constant() / molar_mass
    v = h = s = mass = 0.0
    fugacities = []
    for phase in flash["phases"]:
        state.set_mole_fractions(phase["x"])
        state.update(oracle.DmassT_INPUTS, phase["rho"], T)
        # A liquid's pressure is judged by the change of density that would mend it, if that is the smaller.
        modulus = phase["rho"] * state.first_partial_deriv(oracle.iP, oracle.iDmass, oracle.iT)
        yield "pressure", (state.p() - p) / max(p, modulus)
        mass = phase["moles"] * state.molar_mass() / molar_mass
        v += mass / phase["rho"]
        h += mass * state.hmass()
        s += mass * state.smass()
        fugacities.append([state.fugacity(i) for i in range(len(z))])
    if len(fugacities) == 2:
        liquid, vapour = flash["phases"]
        for i, overall in enumerate(z):
            yield "fugacity", fugacities[0][i] / fugacities[1][i] - 1
            held = liquid["moles"] * liquid["x"][i] + vapour["moles"] * vapour["x"][i]
            # Q is a double, so 1 - Q is no better than its last bit.
            yield "mass balance", (held - overall) / (overall + 1e-7 * liquid["x"][i])
    found = {"T": T, "p": p, "rho": 1 / v, "h": h, "s": s, "u": h - p * v, "Qmass": mass}
    found["Q"] = flash["phases"][-1]["moles"]
    units = {"h": R * T_reducing, "u": R * T_reducing, "s": R, "Q": 1, "Qmass": 1}
    for name, value in flash["inputs"].items():
        yield "inputs", (found[name] - value) / units.get(name, value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, nargs="+")
    worst: dict[str, float] = {}
    count = faults = 0
    for path in parser.parse_args().samples:
        for line in path.read_text(encoding="utf-8").splitlines():
            count += 1
            try:
                found = [(name, math.inf if math.isnan(miss) else abs(miss)) for name, miss in misses(json.loads(line))]
            except ValueError as error:
                found = [(f"refused by the oracle ({str(error)[:40]})", math.inf)]
            for name, miss in found:
                worst[name] = max(worst.get(name, 0), miss)
            if failed := {name: miss for name, miss in found if miss > TOLERANCE}:
                faults += 1
                print(failed, line)
    print(f"{count} flashes: {faults} faults. Largest misses:", ", ".join(f"{k} {v:.2g}" for k, v in worst.items()))
    sys.exit(1 if faults or not count else 0)


if __name__ == "__main__":
    main()
