"""svdsbtl csv"""

import csv
import io
import sys

import pytest
from programs import run

from svdsbtl._cli import main

CLEAN = "name,T [°C],P [bar]\npump,26.85,30\nboiler,226.85,30.0\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
# IAPWS R7-97(2012), Table 5, in kJ/kg.
ENTHALPIES = [115.331273, 975.542239]


@pytest.fixture
def convert(tmp_path, capsysbinary):
    """Gives what the command wrote, and its messages."""

    def call(content, *arguments, status=0):
        path = tmp_path / "states.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        found = main(["csv", "IF97::Water", str(path), "-o", "H[kJ/kg]", *arguments])
        out, err = capsysbinary.readouterr()
        assert found == status, err
        return out, err.decode()

    return call


def enthalpies(out):
    cells = [row["H [kJ/kg]"] for row in csv.DictReader(io.StringIO(out.decode(), newline=""))]
    return [pytest.approx(float(cell), rel=5e-9) if cell else None for cell in cells]


def test_columns_are_added(convert):
    out, messages = convert(CLEAN)
    assert out.decode().startswith("name,T [°C],P [bar],H [kJ/kg],error\npump,26.85,30,115.33127")
    assert (enthalpies(out), messages) == (ENTHALPIES, "")


def test_the_usual_outputs_from_standard_input():
    out = run(sys.executable, "-m", "svdsbtl", "csv", "Water", "-", input="p,Q\n101325,50%\n").stdout
    (row,) = csv.DictReader(io.StringIO(out))
    assert list(row) == [
        "p",
        "Q",
        "phase",
        "T [K]",
        "Dmass [kg/m^3]",
        "Hmass [J/kg]",
        "Smass [J/kg/K]",
        "Umass [J/kg]",
        "error",
    ]
    assert (row["phase"], round(float(row["T [K]"]), 3)) == ("twophase", 373.124)


@pytest.mark.parametrize(
    "saved",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "cp932", "cp949")
        ),
        CLEAN.replace("\n", "\r").encode("mac-roman"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        GERMAN.encode("cp1252"),
        "sep=;\n" + GERMAN,
        "Plant data; May;\n;;\n" + GERMAN.replace("\r\n", ";;\r\n") + ";;\r\n\x1a",
        '"name","T [°C]","P [bar]"\n"pump","26,85","30"\n\n"boiler","226,85","30,0"',
        "name,T,P\n,°C,bar\npump, 26.85 , 30\nboiler, 226.85, 30.0\n",
    ],
)
def test_a_file_as_a_spreadsheet_saves_it_gives_the_same_bytes(convert, saved):
    assert convert(saved)[0] == convert(CLEAN)[0]


@pytest.mark.parametrize(
    "content",
    [
        "Temperature (K),pressure/MPa\n300,3\n500,3\n",
        "T,P\n\uff13\uff10\uff10\uff0e\uff10,3e6\n500,3e6\n",  # full-width digits
        "T_C,p in kPa\n26.85,3000\n226.85,3e3\n",
        "T, C;P, bar\n26,85;30\n226,85;30\n",
        "t [s],T,P\n0,26.85 °C,30 bar\n1,500,3MPa\n",
        "T;P [kPa]\n300,0;3.000\n500;3 000\n",
        'T,P [kPa]\n300.0,"3,000"\n500,"3,000.0"\n',
    ],
)
def test_headings_and_numbers_in_other_spellings(convert, content):
    assert enthalpies(convert(content)[0]) == ENTHALPIES


def test_columns_can_be_named(convert):
    content = "Vorlauf [°C];Rücklauf;Druck\n26,85;20;30\n226,85;20;30\n"
    assert enthalpies(convert(content, "-i", "T=vorlauf", "P[bar]=Druck")[0]) == ENTHALPIES
    assert "T[C]=in_C" in convert("in_C,P\n300,3e6\n", "-i", "T=in_C", "P", status=2)[1]
    assert enthalpies(convert("T,P,D\n300,3e6,1\n500,3e6,1\n", "-i", "P", "T")[0]) == ENTHALPIES


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        ("T;P [MPa]\n300;3,000\n500;3\n", "Line 2: 3,000 is 3000 with a decimal point", ["--decimal", "comma"]),
        ("T;P [kPa]\n300;3.000\n500;3000\n", "Give --decimal", ["--decimal", "comma"]),
        ('T,P [kPa]\n300,"3,000"\n500,3000\n', "Give --decimal", ["--decimal", "point"]),
        ("T,P,S\n300,3e6,0\n500,3e6,0\n", "Any two of", ["--inputs", "T", "P"]),
        ("T,P [barg]\n300,30\n500,30\n", "gauge", ["--inputs", "T", "P[bar]"]),
        ("T:P\n300:3e6\n500:3e6\n", "--separator", ["--separator", ":"]),
    ],
)
def test_what_is_ambiguous_needs_an_option(convert, content, message, options):
    out, messages = convert(content, status=2)
    assert out == b""
    assert message in messages
    assert enthalpies(convert(content, *options)[0]) == ENTHALPIES


def test_a_code_page_is_guessed_aloud(convert):
    content = CLEAN.replace("pump", "насос").encode("cp1251")
    out, messages = convert(content)
    assert enthalpies(out) == ENTHALPIES
    assert "--encoding" in messages
    assert "p\\xffmp" in convert(CLEAN.encode().replace(b"u", b"\xff"))[0].decode()
    assert "насос" in convert(content, "--encoding", "cp1251")[0].decode()


@pytest.mark.parametrize(
    ("content", "message"),
    [("", "empty"), (b"PK\x03\x04", "workbook"), ("300,1e5\n", "No row names"), ("T,T\n1,2\n", "not an input pair")],
)
def test_a_file_that_holds_no_states_is_explained(convert, content, message):
    assert message in convert(content, status=2)[1]


def test_a_bad_row_is_named_and_kept_and_the_rest_goes_on(convert):
    bad = ["ice,3,3e6", "word,warm,3e6", "gap,,3e6", "short,300", "long,300,3,5", '"quote,300,3e6', "unit,300Pa,3e6"]
    out, messages = convert("\n".join(["name,T,P", '"two\nlines",300,3e6', *bad, "last,500,3e6"]), status=1)
    assert enthalpies(out) == [ENTHALPIES[0], *[None] * len(bad), ENTHALPIES[1]]
    rows = list(csv.reader(io.StringIO(out.decode())))
    for line, (given, row) in enumerate(zip(bad, rows[2:-1], strict=True), 4):
        assert f"Line {line}: {row[4]}" in messages
        assert row[4]
        assert ",".join(row[:3] + row[5:]).rstrip(",") == given
    assert "7 of 9 rows" in messages


def test_an_output_that_fails_leaves_the_others(convert):
    out, _ = convert("T,P\n300,3e6\n", "surface_tension", status=1)
    assert enthalpies(out) == ENTHALPIES[:1]
    assert b"two-phase" in out


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_the_same_format_can_be_written_back(convert, tmp_path, encoding):
    convert(("Kühler\r\n\r\n" + GERMAN).encode(encoding), "--same-format", "-w", str(tmp_path / "out.csv"))
    written = (tmp_path / "out.csv").read_bytes()
    assert written.startswith(
        "Kühler\r\n\r\nname;T [°C];P [bar];H [kJ/kg];error\r\npump;26,85;30;115,33".encode(encoding)
    )
