"""Draws the manual's pictures into Web/images, or into the folder given: draw_manual_pictures.py [FOLDER]"""

import io
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.polynomial import Chebyshev
from PIL import Image

from svdsbtl._arrays import FloatArray
from svdsbtl._cli import figures
from svdsbtl._cli.envelope import envelope
from svdsbtl._cli.names import Tables
from svdsbtl.CoolProp import AbstractState


def b_splines(intervals: int, at: FloatArray) -> FloatArray:
    """A column for each cubic B-spline on uniform knots, with its values at these places."""
    distance = np.abs(at[:, None] * intervals - np.arange(-1, intervals + 2))
    return np.asarray(np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3)


def spline(mode: Chebyshev, intervals: int, at: FloatArray) -> FloatArray:
    """The cubic spline that is nearest to a mode, by least squares."""
    samples = np.linspace(0, 1, 8 * intervals + 1)
    coefficients = np.linalg.lstsq(b_splines(intervals, samples), mode(samples), rcond=None)[0]
    return np.asarray(b_splines(intervals, at) @ coefficients)


def spline_modes(tables: Tables) -> Figure:
    """The modes of T on one tile, after its bilinear trend is taken off, and the error that their splines leave."""
    count = tables.table.table_report()["tile_nodes"]
    nodes, fine, side = figures.chebyshev_nodes(count), np.linspace(0, 1, 201), 1 / 16
    (T,) = figures.vapour_tile(tables.source, ["T"], side, count)
    ends = np.array([1 - nodes, nodes])
    left, weights, right = np.linalg.svd(T - ends.T @ T[[0, -1]][:, [0, -1]] @ ends)
    modes = [
        [Chebyshev.fit(nodes, vector, nodes.size - 1, domain=[0, 1]) for vector in vectors[: figures.RANK]]
        for vectors in (left.T, right)
    ]

    figure = Figure(figsize=(10, 3.6), layout="constrained")
    *mode_axes, error_axes = figure.subplots(1, 3)
    knots = np.linspace(0, 1, 9)
    for axes, own, name in zip(mode_axes, modes, ("ln p", "h"), strict=True):
        for number, (mode, weight) in enumerate(zip(own, weights, strict=False), 1):
            (line,) = axes.plot(fine, spline(mode, knots.size - 1, fine), label=f"mode {number}: {weight:.1e} K")
            axes.plot(knots, mode(knots), "o", markersize=4, color=line.get_color())
        axes.set(title=f"Along {name}, with {knots.size} knots", xlabel="place in the tile")
    figure.legend(*mode_axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)

    def surface(intervals: int | None) -> FloatArray:
        u, v = (np.array([m(fine) if intervals is None else spline(m, intervals, fine) for m in own]) for own in modes)
        return np.asarray(u.T * weights[: figures.RANK] @ v)

    counts = [2, 4, 8, 16, 32, 63]
    error_axes.loglog(counts, [np.abs(surface(n) - surface(None)).max() / T.min() for n in counts], "o-", color="black")
    error_axes.axhline(1e-6, color="black", linestyle="--", linewidth=0.8, label="default tolerance")
    error_axes.set(title="Relative error from the knots", xlabel="intervals along each side")
    error_axes.set_xticks(counts, map(str, counts))
    error_axes.minorticks_off()
    error_axes.legend()
    figure.suptitle(f"{tables.source.name()}: the modes of T on one tile at the dew line, and their singular values")
    return figure


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[2] / "Web" / "images"
    folder.mkdir(exist_ok=True)
    water, CO2 = Tables.open("IF97", "Water", None), Tables.open("HEOS", "CO2", None)
    pictures = {
        "atlas": figures.atlas(CO2, "HP", "state"),
        "error-map": figures.error_map(Tables.open("HEOS", "Water", None), "HP", "state", 300),
        "fail-map": figures.fail_map(water, 300),
        "singular-values": figures.singular_values(CO2),
        "spline-modes": spline_modes(CO2),
        "envelope": envelope(AbstractState("HEOS", "Amarillo.mix")),
    }
    for name, figure in pictures.items():
        figure.savefig(drawn := io.BytesIO(), dpi=100)
        # A palette makes the file a third of the size.
        small = Image.open(drawn).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        small.save(folder / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
