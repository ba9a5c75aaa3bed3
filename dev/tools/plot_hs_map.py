"""Draw the output of hs_map: time, evaluations and solving leg of the (h, s) flash, in p-T and in h-s."""

import argparse

import matplotlib.pyplot as plt
import numpy as np

LEGS = ("saturation", "isentrope", "departure", "two-phase", "failed")
PLANES = (("T", "p", "T / K", "p / Pa"), ("s", "h", "s / (J/(kg K))", "h / (J/kg)"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", help="the CSV file that hs_map printed")
    parser.add_argument("picture", help="the file to write, such as map.png")
    arguments = parser.parse_args()
    rows = np.genfromtxt(arguments.table, delimiter=",", names=True, dtype=None, encoding="utf-8")
    dome, points = rows[rows["kind"] == "dome"], rows[rows["kind"] != "dome"]

    figure, grid = plt.subplots(2, 3, figsize=(16, 9), layout="constrained")
    for row, (x, y, x_label, y_label) in zip(grid, PLANES, strict=True):
        for axes, column in zip(row, ("microseconds", "evaluations"), strict=False):
            dots = axes.scatter(points[x], points[y], c=points[column], s=6, linewidths=0)
            figure.colorbar(dots, ax=axes, label=column)
        for leg in LEGS:
            solved = points[points["kind"] == leg]
            row[2].scatter(solved[x], solved[y], s=6, linewidths=0, label=f"{leg} ({len(solved)})")
        row[2].legend(markerscale=3)
        for axes in row:
            axes.plot(dome[x], dome[y], color="red", linewidth=1)
            axes.set(xlabel=x_label, ylabel=y_label, yscale="log" if y == "p" else "linear")
    figure.savefig(arguments.picture, dpi=110)


if __name__ == "__main__":
    main()
