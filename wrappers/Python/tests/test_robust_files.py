"""Options and fluid files as people save them, and a locale with a decimal comma."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import svdsbtl.CoolProp as CP
from svdsbtl import AbstractState

RECORD = json.loads((Path(__file__).parents[3] / "dev/fluids/R245fa.json").read_text())
OPTIONS = '{\n  "tolerance": 0.001,\n  "pmin": 200000.5,\n  "pmax": 2e6\n}\n'
SAVED_AS = {
    "UTF-8": lambda text: text.encode(),
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16 with CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "big-endian UTF-16": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
}
every_way = pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)


def density(state):
    state.update(CP.PT_INPUTS, 1e6, 300.5)
    return state.rhomass()


def record_named(name):
    return json.dumps({**RECORD, "INFO": {"NAME": name}}, indent=1, ensure_ascii=False)


@every_way
def test_an_options_file(save, tmp_path):
    file = tmp_path / "Müller's 設定 folder" / "réglages.json"
    file.parent.mkdir()
    file.write_bytes(save(OPTIONS))
    expected = AbstractState("SVDSBTL&IF97", "Water", OPTIONS)
    for state in AbstractState("SVDSBTL&IF97", "Water", f"@{file}"), AbstractState("SVDSBTL&IF97", f"Water?@{file}"):
        assert json.loads(state.build_options_json()) == json.loads(OPTIONS)
        assert density(state) == density(expected)


@every_way
def test_a_fluid_file(save):
    # Added fluids stay for the life of a process.
    script = (
        "import sys, svdsbtl.CoolProp as CP; CP.add_fluids_as_JSON('HEOS', sys.stdin.buffer.read());"
        "print(CP.PropsSI('D', 'P', 1e6, 'T', 300.5, 'K\\xe4lte\\U0001f9ca'))"
    )
    done = subprocess.run([sys.executable, "-c", script], input=save(record_named("Kälte🧊")), capture_output=True)
    assert not done.stderr
    assert float(done.stdout) == density(AbstractState("HEOS", "R245fa"))


@every_way
def test_malformed_json_gets_its_line_and_column(save, tmp_path):
    broken = save('{\n  "é": 1,\n  "pmin": 2,5\n}')
    file = tmp_path / "options.json"
    file.write_bytes(broken)
    with pytest.raises(ValueError, match=r"options\.json.*line 3, column 13"):
        AbstractState("SVDSBTL&IF97", "Water", f"@{file}")
    with pytest.raises(ValueError, match="line 3, column 13"):
        CP.add_fluids_as_JSON("HEOS", broken)


@pytest.mark.parametrize(
    ("saved", "advice"),
    [
        (b'// mine\n{"pmin": 1}', "no comments"),
        (b'{"pmin": 1,}', "no comma"),
        ('{"INFO": {"NAME": "Kälte"}}'.encode("cp1252"), "as UTF-8"),
    ],
)
def test_a_common_slip_is_named(saved, advice):
    with pytest.raises(ValueError, match=f"line 1, column .*{advice}"):
        CP.add_fluids_as_JSON("HEOS", saved)


def test_a_cache_folder_that_is_not_ascii(config, tmp_path):
    folder = tmp_path / "Tabellen für 水"
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, str(folder))
    state = AbstractState("SVDSBTL&IF97", "Water", OPTIONS)
    assert density(state) == pytest.approx(density(AbstractState("IF97", "Water")), rel=1e-3)
    assert list(folder.glob("Water.IF97.PT_INPUTS.*"))


IN_A_LOCALE = """
import locale, os, pickle, sys
locale.setlocale(locale.LC_ALL, sys.argv[1])
print(locale.localeconv()["decimal_point"])
import svdsbtl.CoolProp as CP
CP.add_fluids_as_JSON("HEOS", sys.argv[3])
print(CP.get_config_double(CP.MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB), CP.PropsSI("D", "P", 1e6, "T", 300.5, "Mine[1.0]"))
state = CP.AbstractState("SVDSBTL&HEOS", "Mine", sys.argv[2])
state.update(CP.PT_INPUTS, 1e6, 300.5)
print(state.build_options_json(), pickle.dumps(state), pickle.loads(pickle.dumps(state)).rhomass())
print(sorted(os.listdir(CP.get_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY))), CP.get_config_as_json_string())
try:
    state.update(CP.QT_INPUTS, 0.5, 12345.5)
except ValueError as error:
    print(error)
"""


def test_a_decimal_comma_changes_nothing(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    environment = os.environ | {
        "LOCPATH": str(tmp_path),
        "COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY": "tables",
        "COOLPROP_MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB": "2.5",
        "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
    }

    def output(name):
        folder = tmp_path / f"in {name}"
        folder.mkdir()
        command = [sys.executable, "-c", IN_A_LOCALE, name, OPTIONS, record_named("Mine")]
        return subprocess.check_output(command, env=environment, cwd=folder, text=True).splitlines()

    plain, german = output("C"), output("de_DE")
    assert (plain[0], german[0]) == (".", ",")
    assert plain[1].startswith("2.5 ")
    assert "12345.5" in plain[-1]
    assert german[1:] == plain[1:]
