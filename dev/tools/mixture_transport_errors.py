"""Prints the errors of the mixtures' transport properties, against correlations that were fitted to those blends.

Five blends exist both as a mixture and as a pseudo-pure fluid with correlations of its own. Each is taken as a
saturated liquid and vapour, and as a single phase over a grid of pressures and temperatures.
"""

from collections.abc import Iterator

import numpy as np

import svdsbtl.CoolProp as CP

BLENDS = ("R410A", "R407C", "R404A", "R507A", "Air")
# Shares of the pseudo-pure fluid's critical temperature and pressure.
SATURATED_T = np.linspace(0.65, 0.95, 7)
GRIDS: dict[str, list[tuple[float, float]]] = {
    "compressed liquid": [(T, p) for T in (0.65, 0.75, 0.85, 0.95) for p in (1, 2, 4)],
    "gas": [(T, p) for T in (0.9, 1.0, 1.1, 1.2) for p in (0.02, 0.1, 0.3)],
    "supercritical": [(T, p) for T in (1.05, 1.1, 1.2) for p in (1, 1.5, 2, 4)],
}
REGIONS = ("saturated liquid", "saturated vapour", *GRIDS)


def states(blend: str, region: str) -> Iterator[tuple[int, float, float]]:
    T_c, p_c = (CP.Props1SI(blend, name) for name in ("Tcrit", "pcrit"))
    if region.startswith("saturated"):
        return ((CP.QT_INPUTS, float(region == "saturated vapour"), T * T_c) for T in SATURATED_T)
    return ((CP.PT_INPUTS, p * p_c, T * T_c) for T, p in GRIDS[region])


def errors(blend: str, region: str, output: str) -> list[float]:
    """The estimate's relative errors."""
    found = []
    mixture, fitted = CP.AbstractState("HEOS", f"{blend}.mix"), CP.AbstractState("HEOS", blend)
    key = CP.get_parameter_index(output)
    for inputs in states(blend, region):
        mixture.update(*inputs)
        fitted.update(*inputs)
        found.append(mixture.keyed_output(key) / fitted.keyed_output(key) - 1)
    return found


def main() -> None:
    rows = [(output, region) for output in ("viscosity", "conductivity") for region in REGIONS]
    print(f"| Error in % | {' | '.join(BLENDS)} |\n|---|{'---|' * len(BLENDS)}")
    for output, region in [*rows, ("surface_tension", "saturated liquid")]:
        cells = []
        for blend in BLENDS:
            if (blend, output) == ("Air", "surface_tension"):  # which has no such correlation
                cells.append("")
                continue
            found = errors(blend, region, output)
            cells.append(f"{round(100 * min(found)):+} to {round(100 * max(found)):+}".replace("+0", "0"))
        print(f"| {output.replace('_', ' ').capitalize()}, {region} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
