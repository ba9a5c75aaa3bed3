"""Draw the picture of Web/guides/flow-solvers.md from the profiles that the example shock_tube writes."""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

# For each case, the columns that are drawn, with their labels and units.
PRESSURE, VELOCITY = ("p", "pressure, MPa", 1e6), ("velocity", "velocity, m/s", 1.0)
PANELS = {
    "supercritical": (PRESSURE, VELOCITY, ("rho", "density, kg/m³", 1.0)),
    "flashing": (PRESSURE, VELOCITY, ("Q", "vapour fraction in the dome", 1.0)),
}
# The colour, the width and the style of each model's line.
LINES = {"HEOS": ("#f2b880", 4.0, "-"), "SVDSBTL&HEOS": ("#14417a", 1.2, "-"), "ideal gas": ("#777777", 1.0, "--")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("profiles", type=Path, help="the CSV file of `shock_tube 1000 FILE`")
    parser.add_argument("picture", type=Path, help="such as Web/images/shock-tube.png")
    arguments = parser.parse_args()
    cells = np.genfromtxt(arguments.profiles, delimiter=",", names=True, dtype=None, encoding="utf-8")
    cells["Q"][cells["Q"] < 0] = np.nan

    figure = Figure(figsize=(10, 5.4), layout="constrained")
    grid = figure.subplots(2, 3, sharex=True, squeeze=False)
    for row, (case, panels) in zip(grid, PANELS.items(), strict=True):
        for axes, (column, label, unit) in zip(row, panels, strict=True):
            for model, (colour, width, style) in LINES.items():
                run = cells[(cells["case"] == case) & (cells["model"] == model)]
                axes.plot(run["x"], run[column] / unit, style, color=colour, linewidth=width, label=model)
            axes.set(ylabel=label, xlim=(0, 1), xlabel="x, m" if case == "flashing" else "")
            axes.grid(alpha=0.3)
        row[0].set_title(case.capitalize(), loc="left")
    grid[0, 0].legend()
    figure.savefig(arguments.picture, dpi=90)


if __name__ == "__main__":
    main()
