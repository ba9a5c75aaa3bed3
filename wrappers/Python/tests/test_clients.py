"""TESPy and fluprodia from PyPI, unchanged, on svdsbtl and on stock CoolProp."""

import json
import runpy
import sys

import numpy as np
import pytest
from programs import ROOT, python, script

TESPY = ROOT / "dev/benchmarks/bench_tespy.py"


@pytest.fixture
def on_stock(capsys, monkeypatch):
    """Runs a program in this process, where CoolProp is stock CoolProp, and gives what it printed."""

    def call(program, *arguments):
        monkeypatch.setattr(sys, "argv", list(map(str, [program, *arguments])))
        runpy.run_path(str(program), run_name="__main__")
        return capsys.readouterr().out

    return call


def test_tespy_cycles_on_tables_agree_with_stock_heos(on_stock):
    stock = json.loads(on_stock(TESPY, "HEOS", 1))
    ours = json.loads(python("-m", "svdsbtl", "run", TESPY, "SVDSBTL&HEOS", 1).stdout)
    assert list(stock) == ["steam_cycle", "heat_pump"]
    for model, expected in stock.items():
        assert ours[model]["backend"] == "SVDSBTLBackend"
        assert len(expected["values"]) > 30
        assert ours[model]["values"] == pytest.approx(expected["values"], rel=1e-5)


def test_tespy_mixes_our_fluids_with_stock_coolprops(on_stock, tmp_path):
    text = """
        import json
        from tespy.components import HeatExchanger, Sink, Source
        from tespy.connections import Connection
        from tespy.networks import Network

        cooler, plant = HeatExchanger("cooler", pr1=0.98, pr2=0.99, ttd_l=20), Network(iterinfo=False)
        lines = [Connection(Source(f"source {i}"), "out1", cooler, f"in{i}") for i in (1, 2)]
        lines += [Connection(cooler, f"out{i}", Sink(f"sink {i}"), "in1") for i in (1, 2)]
        plant.add_conns(*lines)
        lines[0].set_attr(fluid={"N2": 0.75, "O2": 0.1, "CO2": 0.15}, m=2, p=1.1e5, T=600)
        lines[1].set_attr(fluid={"INCOMP::T66": 1}, m=3, p=5e5, T=380)
        plant.solve("design")
        plant.assert_convergence()
        print(json.dumps([cooler.Q.val_SI, *(line.T.val_SI for line in lines)]))
    """
    program = script(tmp_path, text)
    expected = json.loads(on_stock(program))
    assert json.loads(python("-m", "svdsbtl", "run", program).stdout) == pytest.approx(expected, rel=1e-7)


def test_fluprodia_draws_the_same_isolines(on_stock, tmp_path):
    text = """
        import sys
        import numpy as np
        from fluprodia import FluidPropertyDiagram
        from matplotlib.figure import Figure

        diagram = FluidPropertyDiagram("Propane")
        diagram.set_isolines(
            p=np.array([1e5, 1e6, 6e6]), T=np.array([250.0, 330, 420]), h=np.array([3e5, 7e5]),
            s=np.array([1.5e3, 2.6e3]), vol=np.array([0.003, 0.1]), Q=np.array([0, 0.4, 1]),
        )
        diagram.calc_isolines()
        figure = Figure()
        diagram.draw_isolines(figure, figure.subplots(), "logph", 0, 1e6, 1e4, 1e7, latex_units=False)
        assert len(figure.axes[0].lines) > 5
        lines = {
            f"{kind} {number} {name}": getattr(diagram, kind)["isoline_data"][number][name]
            for kind in ("pressure", "temperature", "enthalpy", "entropy", "volume", "quality")
            for number in getattr(diagram, kind)["isolines"]
            for name in ("p", "T", "h", "s", "vol")
        }
        np.savez(sys.argv[1], **lines)
        state = diagram.state
        print(state.backend_name(), hasattr(state, "table_report") and state.build_options_json())
    """
    program = script(tmp_path, text)
    assert "Helmholtz" in on_stock(program, tmp_path / "stock")
    # Under --tables the name stays the source's, and only a table has options.
    assert "Backend {}" in python("-m", "svdsbtl", "run", "--tables", program, tmp_path / "ours").stdout
    stock, ours = np.load(tmp_path / "stock.npz"), np.load(tmp_path / "ours.npz")
    assert len(stock) == 75
    # h and s pass through zero, so their tolerances are those of the tables: a share of R Tc and of R.
    floors = {"p": 0, "T": 0, "h": 0.7, "s": 2e-3, "vol": 0}
    for line in {name.rpartition(" ")[0] for name in stock}:
        found, expected = (np.column_stack([lines[f"{line} {name}"] for name in floors]) for lines in (ours, stock))
        # Below 100 Pa, CoolProp's saturation pressure is not the reference: see Web/reference/heos.md.
        expected = expected[np.isfinite(expected).all(axis=1) & (expected[:, 0] > 100)]
        assert len(expected) > 20
        # Our lines go on where CoolProp refuses a state, so each of its points must be one of ours.
        close = np.isclose(found[None], expected[:, None], rtol=1e-5, atol=list(floors.values()))
        assert close.all(axis=2).any(axis=1).all(), line
