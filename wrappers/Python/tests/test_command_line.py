"""The svdsbtl command."""

import json
import os
import pty
import signal
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.image import imread
from programs import python

import svdsbtl.CoolProp as CP
from svdsbtl._cli import main

# A small part of the range, whose tables take no time to build.
SMALL = '{"pmin": 1e5, "pmax": 1e6, "Tmax": 600}'


@pytest.fixture
def command(capsys, config, monkeypatch):
    """Runs the command in this process, and gives what it printed: on stdout, or on stderr if the status is 2."""
    monkeypatch.setattr(os, "environ", dict(os.environ))  # --cache writes to it

    def call(*arguments, status=0):
        try:
            found = main(list(map(str, arguments)))
        except SystemExit as stop:
            found = stop.code
        out, err = capsys.readouterr()
        assert found == status, out + err
        return err if status == 2 else out

    return call


def test_state_matches_published_values(command):
    # IAPWS R7-97(2012), Table 5.
    state = json.loads(command("state", "IF97::Water", "P=3e6", "T=300", "--json"))
    assert state["phase"] == "liquid"
    found = [1 / state["Dmass"], state["Hmass"], state["Cpmass"], state["speed_of_sound"]]
    assert found == pytest.approx([0.100215168e-2, 115331.273, 4173.01218, 1507.73921], rel=1e-8)
    words = command("state", "Water", "-b", "IF97", "T=300", "P=3e6", "-o", "H", "d(H)/d(T)|P").split()
    assert words == ["H", "115331.273", "J/kg", "d(H)/d(T)|P", "4173.012184"]


# The inexact factors have seven digits.
@pytest.mark.parametrize(
    ("name", "spellings", "SI"),
    [
        ("T", "25C|25 °C|25degC|25℃|77F|77 deg F|536.67R|298.15K|298,15|25 celsius", 298.15),
        ("P", "1bar|1 BAR|100kPa|100KPA|0.1MPa|1000mbar|1000 hPa|1e5Pa|100 000|100_000|1e-4GPa", 1e5),
        ("P", "1psi|1psia", 6894.757),
        ("P", "1atm|760Torr|760mmHg|29.92126inHg", 101325),
        ("D", "1lb/ft3|1 lbm/ft³|16.01846kg/m^3|16.01846 kg m-3|16.01846g/L|0.01601846g/cm3", 16.01846),
        ("Dmolar", "2mol/L|2kmol/m3|2 mol/dm3", 2000),
        ("H", "1000Btu/lb|2326kJ/kg|2.326MJ/kg|2326 J/g|555.5556kcal/kg", 2.326e6),
        ("U", "2326 kJ kg⁻¹", 2.326e6),
        ("Hmolar", "40kJ/mol|40000kJ/kmol", 4e4),
        ("S", "1Btu/lb/R|1 Btu/(lb °F)|4.1868kJ/kg/K|4.1868 kJ/(kg·K)|4.1868kJ/kg-K|4.1868kJ/kgK", 4186.8),
        ("Smolar", "0.1 kJ/(mol K)", 100),
        ("Q", "25%|0.25|.25 kg/kg", 0.25),
    ],
)
def test_state_takes_units(command, name, spellings, SI):
    other = "T=400" if name == "P" else "P=1e5"
    for value in spellings.split("|"):
        found = json.loads(command("state", "Water", f"{name}={value}", other, "-o", name, "--json"))
        assert found[name] == pytest.approx(SI, rel=5e-7), value


def test_units_are_converted_exactly_and_outputs_take_them_too(command):
    assert json.loads(command("state", "Water", "T=0.01C", "Q=0", "--json"))["T"] == 273.16
    # IAPWS R7-97(2012), Table 5.
    words = command("state", "IF97::Water", "T[C]=26.85", "P=30bar", "-o", "H[kJ/kg]", "T[F]", "Q[%]").split()
    assert words == ["H", "115.331273", "kJ/kg", "T", "80.33", "F", "Q", "-1", "%"]


def test_state_shows_only_what_has_a_meaning(command):
    wet = json.loads(command("state", "Water", "P=1e5", "Q=0.5", "--json"))
    assert wet["phase"] == "twophase"
    assert "surface_tension" in wet
    assert "Cpmass" not in wet
    assert "viscosity" not in command("state", "Neon", "T=300", "P=1e5")
    assert json.loads(command("state", "Water", "T|liquid=380", "P=1e5", "--json"))["Dmass"] > 900


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("state Water T=3 P=1e5", "T = 3 K"),
        ("state Water T=warm P=1e5", "NAME=VALUE"),
        ("state Water T=300bar P=1e5", "unit of a pressure, but T is a temperature"),
        ("state Water T=300 P=1barr", '"barr" is not a known unit'),
        ("state Water T=300 P=1barg", "gauge"),
        ("state Water T=300 P=1mpa", "MPa or mPa"),
        ("state Water T=300 P=1,013bar", "1013 or 1.013"),
        ("state Water T=300 P=1e999bar", "too large"),
        ("state Water H=2kJ/mol P=1bar", "ask for Hmolar"),
        ("state Water T=300 P=1e5 -o H[K]", "an energy per mass"),
        ("state Water T=300 T=400", "not an input pair"),
        ("state Water T=nan P=1e5", "nan"),
        ("state Water T=300 P=1e5 -o colour", "colour"),
        ("state IF97::Water T=300 P=1e5 -b HEOS", "given twice"),
        ("state Methane&Ethane T=300 P=1e5", "no composition yet"),
        ("state INCOMP::T66 T=300 P=1e5", "outside svdsbtl"),
        ("build Water Wtaer", "Wtaer"),
        ("build Water -b SVDSBTL", "needs a source"),
        ("build Water --options {", "line 1"),
        ("check Water -n 0", "not from 100"),
        ("check Water --tolerance nan", "above 0"),
        ("check Neon -g transport", "no transport model"),
        ("plot fail-map CO2 -b HEOS", "--backend IF97"),
        ("plot atlas Water -o no/such/folder.png", "no folder"),
        ("", "COMMAND"),
    ],
)
def test_bad_input_is_explained(command, arguments, message):
    assert message in command(*arguments.split(), status=2)


def test_build_makes_all_that_a_program_then_needs(command, tmp_path):
    build = ["build", "IF97::Water", "--cache", tmp_path, "--options", SMALL]
    assert "41/41 ready" in python("-m", "svdsbtl", *build).stderr
    before = {path: path.stat().st_mtime_ns for path in tmp_path.iterdir()}
    assert "HP+cdt" in command("info", "--cache", tmp_path)
    CP.AbstractState("SVDSBTL&IF97", "Water", json.loads(SMALL) | {"prebuild": True})
    assert {path: path.stat().st_mtime_ns for path in tmp_path.iterdir()} == before

    listed = json.loads(command("info", "H2O", "--json", "--cache", tmp_path))["files"]
    assert {file["path"]: file["size"] for file in listed} == {str(path): path.stat().st_size for path in before}
    command("clean", "--cache", tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("method", ["BICUBIC", "TTSE", "SBTL"])
def test_grid_tables_are_built_listed_checked_and_removed(command, config, tmp_path, method):
    for key in (config.TABULAR_NX, config.TABULAR_NY):
        config.set_config_int(key, 60)
    table = ["Water", "-b", f"{method}&IF97", "--cache", tmp_path]
    command("build", *table)
    built = set(tmp_path.rglob("*.z"))
    listed = command("info", "--cache", tmp_path)
    assert all(f"{name}-60x60" in listed for name in (f"{method}-HP", f"{method}-PT", "derivatives", "transport"))
    assert "FAILED" in command("check", *table, "-n", 1000, status=1)
    assert set(tmp_path.rglob("*.z")) == built
    assert "fixed grid" in command("plot", "atlas", *table, status=2)
    command("clean", "--cache", tmp_path)
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


@pytest.mark.parametrize("backend", ["SVDSBTL&IF97", "BICUBIC&IF97"])
def test_build_fails_if_it_cannot_save(command, config, tmp_path, backend):
    for key in (config.TABULAR_NX, config.TABULAR_NY):
        config.set_config_int(key, 20)
    (tmp_path / "file").touch()
    for _ in range(2):  # the library warns only once
        message = command("build", "Water", "-b", backend, "--cache", tmp_path / "file/tables", status=2)
        assert "HP state table cannot be saved" in message


def test_build_draws_a_bar_on_a_terminal_and_stops_at_ctrl_c(tmp_path):
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "svdsbtl", "build", "Water", "--cache", tmp_path],
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as build:
        os.close(terminal)
        shown = b""
        while b"HP state" not in shown:
            shown += os.read(screen, 1000)
        build.send_signal(signal.SIGINT)
        assert build.wait(60) == 130
    os.close(screen)
    assert shown.count(b"\r[") >= 2
    assert b"\n" not in shown
    assert [path for path in tmp_path.iterdir() if not path.name.endswith((".z", ".bin"))] == []


def test_clean_removes_our_files_and_no_others(command, tmp_path):
    water, busy, CO2 = (
        f"{name}.sx0123456789abcdef.svd.bin.z"
        for name in ("Water.HEOS.PT_INPUTS", "Water.IF97.PT_INPUTS", "CarbonDioxide.HEOS.HmassP_INPUTS-transport")
    )
    leftovers = {f"{water}.lock", f"{water}.tmp0123456789abcdef"}
    running = {f"{busy}.lock", f"{busy}.tmp0123456789abcdef"}
    foreign = {"Water.HEOS.HmassP_INPUTS.0123456789abcdef.svd.bin.z", "notes.txt", f"{water}.bak", f"copy of {water}"}
    for name in {water, CO2} | leftovers | running | foreign:
        (tmp_path / name).write_text("x")
    (tmp_path / "Air.HEOS.PT_INPUTS.sx0123456789abcdef.svd.bin.z").mkdir()
    (tmp_path / "Air.HEOS.PT_INPUTS.sx0123456789abcdef.svd.bin.z" / water).touch()
    foreign.add("Air.HEOS.PT_INPUTS.sx0123456789abcdef.svd.bin.z")

    def left_by(*arguments):
        command("clean", "--cache", tmp_path, *arguments)
        return {path.name for path in tmp_path.iterdir()}

    hold = "import os, sys; os.lockf(os.open(sys.argv[1], os.O_RDWR), os.F_LOCK, 0); print(); sys.stdin.read()"
    builder = [sys.executable, "-uc", hold, tmp_path / f"{busy}.lock"]
    with subprocess.Popen(builder, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        assert left_by("--dry-run") == {water, CO2} | leftovers | running | foreign
        assert left_by("--leftovers") == {water, CO2} | running | foreign
        assert left_by("R744") == {water} | running | foreign
        assert left_by() == running | foreign
    assert left_by() == foreign
    assert "0 files" in command("clean", "--cache", tmp_path / "missing")


def test_check_passes_a_good_table_and_fails_it_at_a_finer_tolerance(command):
    check = ["check", "IF97::Water", "--options", SMALL, "-n", 2000]
    report = json.loads(command(*check, "--json"))
    assert len(report["pairs"]) == 10
    for outputs in report["pairs"].values():
        assert len(outputs) == 19
        assert outputs.pop("surface_tension")["failed"] == 0
        assert all(cell["compared"] > 500 and cell["failed"] == 0 for cell in outputs.values())
    assert "T from HP fails at" in command(*check, "--tolerance", 1e-9, status=1)


def test_check_takes_the_pairs_without_a_table(command):
    check = ["check", "IF97::Water", "--options", SMALL, "-n", 500, "-g", "state", "--json"]
    pairs = json.loads(command(*check, "-p", "qt", "SU"))["pairs"]
    assert pairs["SU"]["Phase"]["compared"] >= 500 > pairs["QT"]["P"]["compared"] > 50


def share_of_red(path):
    return np.all(np.abs(imread(path)[..., :3] - np.array([0xD6, 0x27, 0x28]) / 255) < 0.01, axis=-1).mean()


@pytest.mark.parametrize("kind", ["error-map", "atlas", "fail-map", "singular-values"])
def test_plots_are_drawn(command, tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    assert command("plot", kind, "IF97::Water", "-n", 40) == f"Water-{kind}.png\n"
    assert imread(f"Water-{kind}.png")[..., :3].std() > 0.05
    assert share_of_red(f"Water-{kind}.png") < 0.005


def test_error_map_is_red_for_a_fixed_grid(command, tmp_path):
    coarse = '{"grid": {"NT": 12, "NR": 12, "rank": 3}}'
    command("plot", "error-map", "IF97::Water", "-p", "PT", "-n", 40, "--options", coarse, "-o", tmp_path / "map.png")
    assert share_of_red(tmp_path / "map.png") > 0.05


def test_fail_map_is_red_for_a_coarse_table(command, tmp_path):
    command("plot", "fail-map", "Water", "-n", 40, "--options", '{"tolerance": 1e-3}', "-o", tmp_path / "map.png")
    assert share_of_red(tmp_path / "map.png") > 0.05
