"""Finds the header of a file of states, and the two columns that hold the inputs."""

from __future__ import annotations

import itertools
import re
import unicodedata
from typing import NamedTuple

from . import spreadsheet, units
from .spreadsheet import Row, Text

# A title and notes may come before the header.
_MAX_ROWS_BEFORE_HEADER = 100
_NAMES = {
    "T": "t temp temperature",
    "P": "p press pressure",
    "D": "d dmass rho \N{GREEK SMALL LETTER RHO} density",
    "H": "h hmass enthalpy specificenthalpy",
    "S": "s smass entropy specificentropy",
    "U": "u umass internalenergy",
    "Q": "q qmass quality vapourquality vaporquality",
    "Dmolar": "dmolar",
    "Hmolar": "hmolar",
    "Smolar": "smolar",
    "Umolar": "umolar",
}
_INPUT_NAMED = {alias: name for name, aliases in _NAMES.items() for alias in aliases.split()}
# T [C], T (C), T / C, "T, C", T in C, T_C and T C.
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\)|(?:[/,_]|\sin\s|\s|(?=°))(.+))")


class Input(NamedTuple):
    column: int
    name: str  # PropsSI's
    unit: str


class Header(NamedTuple):
    text: Text
    separator: str
    row: Row
    unit_row: Row | None  # some files give the units in a row of their own, under the names
    inputs: list[Input]
    notes: list[str]


class _NoHeader(Exception):
    """This row is not the header."""


def _tidy(text: str) -> str:
    """Without line breaks, doubled or unusual spaces, and invisible characters."""
    visible = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    return " ".join(visible.split())


def _input_named(text: str) -> str | None:
    return _INPUT_NAMED.get(re.sub(r"[\s_.#]", "", unicodedata.normalize("NFKC", text)).lower())


def _input_in(column: int, heading: str) -> Input | None:
    heading = _tidy(heading)
    if name := _input_named(heading):
        return Input(column, name, "")
    # The name may have spaces or underscores of its own, so the longest that is known counts.
    for end in range(min(len(heading), 40), 0, -1):
        found = _WITH_UNIT.fullmatch("x" + heading[end:])
        if found and found[1] == "x" and (name := _input_named(heading[:end])):
            return Input(column, name, "".join(found.groups("")[1:]).strip())
    return None


def _bare(heading: str) -> tuple[str, str]:
    """A heading of any name, and the unit in brackets or after a slash at its end."""
    found = re.fullmatch(r"(.+?)\s*(?:\[(.*)\]|\((.*)\)|/(.+))", _tidy(heading))
    return (found[1], "".join(found.groups("")[1:]).strip()) if found else (_tidy(heading), "")


def _chosen_input(choice: str, headings: list[str]) -> Input:
    """`choice` is NAME, NAME[UNIT], or either with =HEADING."""
    given, _, heading = choice.partition("=")
    name, unit = units.split_unit(given)
    if heading:
        wanted = _tidy(heading).casefold()
        found = [
            Input(column, name, _bare(cell)[1])
            for column, cell in enumerate(headings)
            if wanted in (_tidy(cell).casefold(), _bare(cell)[0].casefold())
        ]
    else:
        recognised = (_input_in(column, cell) for column, cell in enumerate(headings))
        wanted = _input_named(name.partition("|")[0]) or name
        found = [own._replace(name=name) for own in recognised if own and own.name == wanted]
    if not found:
        raise _NoHeader
    if len(found) > 1:
        listed = " and ".join(f'"{headings[own.column]}"' for own in found)
        raise ValueError(f"{choice} could be {listed}. Give one's whole heading, as in {name}=HEADING")
    last_word = re.split(r"[\s_,]", _tidy(headings[found[0].column]))[1:][-1:]
    if not (unit or found[0].unit) and last_word and units.kind_of(last_word[0]):
        raise ValueError(f'"{heading}" may end in a unit. Give the unit, as in {name}[{last_word[0]}]={heading}')
    return found[0]._replace(unit=unit or found[0].unit)


def _recognised_inputs(headings: list[str], notes: list[str]) -> list[Input]:
    """A column such as "t [s]" or "Q [kW]" is not what its name suggests, and is left alone if two others will do."""
    named = [found for column, cell in enumerate(headings) if (found := _input_in(column, cell))]
    if len(named) < 2:
        raise _NoHeader
    inputs, refusals = [], []
    for found in named:
        try:
            units.unit_of(found.name, found.unit)
            inputs.append(found)
        except ValueError as error:
            refusals.append(f'The column "{_tidy(headings[found.column])}" is no input. {error}')
    if len(inputs) < 2:
        raise ValueError(f"{refusals[0]}. To set a column's meaning, use --inputs, as in --inputs 'T[C]=HEADING' P")
    if len(inputs) > 2:
        listed = ", ".join(f'"{_tidy(headings[found.column])}"' for found in inputs)
        raise ValueError(f"Any two of {listed} could be the inputs. Choose them, as in --inputs T P")
    notes += refusals
    return inputs


def _with_unit_row(header: Header, below: Row | None) -> Header:
    cells = [_tidy(below.cells[own.column]) if below and own.column < len(below.cells) else "" for own in header.inputs]
    given = [cell[1:-1].strip() if cell[:1] + cell[-1:] in ("[]", "()") else cell for cell in cells]
    if any(units.Number.read(unit) for unit in given) or not any(units.kind_of(unit) for unit in given if unit != "-"):
        return header
    inputs = [own._replace(unit=own.unit or unit) for own, unit in zip(header.inputs, given, strict=True)]
    return header._replace(unit_row=below, inputs=inputs)


def _header_in(text: Text, separator: str, choices: list[str] | None) -> Header | ValueError | None:
    """The first row that names two inputs. A title can seem to, so an error stands only if no later row does."""
    start = itertools.islice(spreadsheet.rows(text, separator), _MAX_ROWS_BEFORE_HEADER)
    rows = [row for row in start if not row.is_blank()]
    refusal = None
    for row, below in itertools.zip_longest(rows, rows[1:]):
        notes: list[str] = []
        try:
            if choices:
                inputs = [_chosen_input(choice, row.cells) for choice in choices]
            else:
                inputs = _recognised_inputs(row.cells, notes)
            header = _with_unit_row(Header(text, separator, row, None, inputs, notes), below)
            for own in header.inputs:
                units.unit_of(own.name, own.unit)
            return header
        except _NoHeader:
            continue
        except ValueError as error:
            refusal = refusal or ValueError(f"Line {row.line}: {error}")
    return refusal


def find_header(data: bytes, encoding: str | None, separator: str | None, choices: list[str] | None) -> Header:
    """The encoding and the separator are those with which the header makes sense."""
    refusals, first_line = [], ""
    for text in spreadsheet.readings(data, encoding):
        first_line = first_line or next(line.strip() for line in text.lines if line.strip())
        given = separator or text.separator
        found = [_header_in(text, own, choices) for own in ([given] if given else spreadsheet.SEPARATORS)]
        if headers := [header for header in found if isinstance(header, Header)]:
            # "T, C;P, bar" names two inputs with either separator, but has their units only with the right one.
            return max(headers, key=lambda header: sum(bool(own.unit) for own in header.inputs))
        refusals += [error for error in found if isinstance(error, ValueError)]
    if refusals:
        raise refusals[0]
    wanted = " and ".join(choices) if choices else "two of T, P, D, H, S, U and Q"
    raise ValueError(
        f'No row names {wanted}; the first is "{first_line[:80]}". Name the columns, as in '
        "--inputs 'T[C]=HEADING' 'P[bar]=HEADING', or give --separator or --encoding"
    )
