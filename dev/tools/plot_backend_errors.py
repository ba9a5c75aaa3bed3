"""Draw the error maps of Web/guides/backends.md: each table backend against its source, at seeded random states."""

import argparse
import io
from collections.abc import Sequence
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm
from PIL import Image

import svdsbtl.CoolProp as CP

COUNT = 150_000
FLOOR = 1e-10

# The method, the two inputs and the output.
Panel = tuple[str, str, str, str]
SYMBOLS = {"D": "rho", "H": "h", "P": "p", "T": "T", "U": "u"}


def draw(fluid: str, panels: Sequence[Panel], path: Path) -> None:
    source = CP.AbstractState("HEOS", fluid)
    random = np.random.default_rng(1)
    p = np.exp(random.uniform(np.log(max(source.p_triple(), 1e3)), np.log(source.pmax()), COUNT))
    T = random.uniform(source.Tmin(), source.Tmax(), COUNT)
    values = np.array(source.evaluate(list(SYMBOLS), "P", p, "T", T))
    truth = dict(zip(SYMBOLS, values[:, np.isfinite(values[0])], strict=True))  # the rest are solid
    p_sat = np.geomspace(truth["P"].min(), source.p_critical(), 4000)
    dome = [np.asarray(source.evaluate("H", "P", p_sat, "Q", Q)) / 1e3 for Q in (0, 1)]

    figure, grid = plt.subplots(2, 2, figsize=(9, 7), sharex=True, sharey=True, layout="constrained")
    for axes, (method, first, second, output) in zip(grid.flat, panels, strict=True):
        state = CP.AbstractState(method + "&HEOS", fluid)
        found = np.asarray(state.evaluate(output, first, truth[first], second, truth[second], strict=True))
        error = np.abs(found / truth[output] - 1)
        shown = np.maximum(error, FLOOR)
        dots = axes.scatter(truth["H"] / 1e3, truth["P"], c=shown, s=2, linewidths=0, norm=LogNorm(FLOOR, 1e-3))
        for line in dome:
            axes.plot(line, p_sat, color="red", linewidth=1)
        what = f"{method}: {SYMBOLS[output]} from ({SYMBOLS[first]}, {SYMBOLS[second]})"
        summary = f"99 % within {np.quantile(error, 0.99):.1e}, worst {error.max():.1e}"
        print(f"{fluid}, {what}: {summary}")
        axes.set_title(f"{what}\n{summary}", fontsize=10)
        axes.set(xlabel="h / (kJ/kg)", ylabel="p / Pa", yscale="log")
        axes.label_outer()
    figure.colorbar(dots, ax=grid, label=f"Relative error, {fluid}", shrink=0.7)
    picture = io.BytesIO()
    figure.savefig(picture, dpi=90)
    Image.open(picture).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fluid", default="R245fa")
    parser.add_argument("--folder", type=Path, default=Path(__file__).parents[2] / "Web" / "images")
    arguments = parser.parse_args()
    by_pressure = [(method, "H", "P", "D") for method in ("BICUBIC", "TTSE", "SBTL", "SVDSBTL")]
    by_density = [("SBTL", "D", *rest) for rest in (("U", "T"), ("U", "P"), ("T", "H"), ("T", "P"))]
    draw(arguments.fluid, by_pressure, arguments.folder / "backend-errors.png")
    draw(arguments.fluid, by_density, arguments.folder / "sbtl-errors.png")


if __name__ == "__main__":
    main()
