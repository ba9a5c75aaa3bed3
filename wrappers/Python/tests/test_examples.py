"""The programs in dev/examples that the manual describes, and the script that draws its pictures."""

import ctypes
import os
import re
import runpy
import shutil
import tempfile
from collections import Counter
from pathlib import Path

import CoolProp.CoolProp as stock
import numpy as np
import pytest
from programs import ROOT, compile_client, python, run

import svdsbtl

EXAMPLES = ROOT / "dev/examples"


def figure_after(label, text):
    return float(re.search(rf"{label}\s+([-+.\de]+)", text)[1])


@pytest.fixture
def mpi_user():
    """mpirun refuses root, so root runs it as nobody. Gives that user's folder, and the options to be that user."""
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "cache").mkdir()
        if os.geteuid() != 0:
            yield Path(name), {}
            return
        for folder in (name, f"{name}/cache"):
            shutil.chown(folder, "nobody")
        yield Path(name), {"user": "nobody", "group": 65534, "extra_groups": []}


def watch_for_new_files(folder):
    """A stream of Linux's inotify events."""
    libc, in_create = ctypes.CDLL(None), 0x100
    events = libc.inotify_init1(os.O_NONBLOCK)
    assert libc.inotify_add_watch(events, bytes(folder), in_create) >= 0
    return os.fdopen(events, "rb", buffering=0)


def test_mpi_ranks_share_one_cache_and_build_each_table_once(mpi_user):
    folder, as_user = mpi_user
    compile_client("mpicc", EXAMPLES / "mpi_shared_cache.c", folder / "example")
    this_machine = "--host localhost:3 --bind-to none --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"
    settings = {"COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY": folder / "cache", "HOME": folder, "TMPDIR": folder}

    with watch_for_new_files(folder / "cache") as events:
        printed = run("mpirun", "-n", 3, *this_machine.split(), "./example", env=settings, cwd=folder, **as_user).stdout
        # Whoever builds a table writes it under a temporary name of its own.
        built = Counter(name.decode() for name in re.findall(rb"(Water\.[\w.-]+)\.tmp", events.read(1 << 20)))
    assert sorted(re.findall(r"rank (\d):", printed)) == ["0", "1", "2"]
    assert any("HmassP" in name for name in built)
    assert built == Counter(path.name for path in (folder / "cache").iterdir())

    # A coarser midpoint rule over CoolProp's IF97, whose backward equations are good to about 1e-4 in density.
    expected = stock.PropsSI("D", "H", 1e6 + 2e6 * (np.arange(2000) + 0.5) / 2000, "P", 1e7, "IF97::Water").mean()
    assert figure_after("mean density:", printed) == pytest.approx(expected, rel=1e-4)


def test_dask_workers_get_a_pickled_state(tmp_path):
    printed = python(EXAMPLES / "dask_workers.py", env={"DASK_TEMPORARY_DIRECTORY": tmp_path}).stdout
    assert figure_after("samples on", printed) >= 1
    s = stock.PropsSI("S", "H", 3.45e6, "P", 12e6, "IF97::Water")
    at_the_mean = 0.88 * (3.45e6 - stock.PropsSI("H", "P", 8e3, "S", s, "IF97::Water"))
    assert figure_after("work:", printed) == pytest.approx(at_the_mean / 1e3, rel=2e-4)


def test_recuperator_agrees_with_stock_coolprop_and_conserves_energy():
    model = runpy.run_path(EXAMPLES / "recuperator.py")
    expected = model["rate"](
        lambda names, *inputs: np.reshape(stock.PropsSI(names, *inputs, "CO2"), (-1, len(names))).T, 20
    )
    for backend in ("HEOS", "SVDSBTL&HEOS"):
        rating = model["rate"](svdsbtl.AbstractState(backend, "CO2").evaluate, 20)
        assert rating == pytest.approx(expected, rel=1e-4 if backend != "HEOS" else 1e-6)

    sides = (
        (model["HOT"], rating.hot_outlet, rating.hot_pressure_drop),
        (model["COLD"], rating.cold_outlet, rating.cold_pressure_drop),
    )
    for stream, T, drop in sides:
        inlet, outlet = stock.PropsSI("H", "T", [stream.T, T], "P", [stream.p, stream.p - drop], "CO2")
        assert stream.flow * abs(outlet - inlet) == pytest.approx(rating.duty, rel=1e-5)


def test_recuperator_prints_what_the_manual_shows():
    printed = python(EXAMPLES / "recuperator.py").stdout
    manual = (ROOT / "Web/tutorials/recuperator.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\w[^|]*, (?:W|K|Pa)) \| ([\d.]+) \|", manual, re.MULTILINE)
    assert len(rows) == 6
    for label, value in rows:
        assert figure_after(label[0].lower() + label[1:], printed) == pytest.approx(float(value), rel=1e-7)
    assert "times as fast" in printed


def test_the_manuals_pictures_can_be_drawn_again(tmp_path):
    python(ROOT / "dev/tools/draw_manual_pictures.py", tmp_path)
    drawn = {path.name for path in tmp_path.iterdir()}
    assert len(drawn) == 6
    assert drawn <= {path.name for path in (ROOT / "Web/images").iterdir()}
