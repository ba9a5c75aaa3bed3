"""svdsbtl csv"""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from . import columns, spreadsheet
from .lookup import Lookup, Output
from .units import Number, unit_of

if TYPE_CHECKING:
    from argparse import Namespace

    from .spreadsheet import Row

_USUAL_OUTPUTS = ("phase", "T", "P", "Dmass", "Hmass", "Smass", "Umass", "Q")


def _say(message: str) -> None:
    print(f"svdsbtl csv: {message}", file=sys.stderr)


def _number_in(row: Row, column: int) -> Number | None:
    """Spreadsheets keep a number as text by writing '25 or ="25"."""
    cell = row.cells[column].strip() if column < len(row.cells) else ""
    return Number.read(re.sub(r"""^(?:'|="(?=.*"$))(.*?)"?$""", r"\1", cell))


def _decimal_mark(header: columns.Header, rows: list[Row]) -> str:
    """1,5 shows its decimal mark and 1,500 does not. The inputs are asked first, and then the other columns."""

    def shown(numbers: list[Number | None]) -> set[str]:
        return {marks[0] for number in numbers if number and len(marks := number.marks()) == 1}

    inputs = [(row, _number_in(row, own.column)) for row in rows for own in header.inputs]
    marks = shown([number for _, number in inputs])
    if not marks:
        others = [Number.read(cell) for row in rows for cell in row.cells]
        marks = shown([number for number in others if number and not number.unit])
        if header.separator == ";" and marks == {"."}:  # which may be dates or section numbers
            marks = set()
    if len(marks) == 1:
        return marks.pop()
    for row, number in inputs:
        # Where the comma is the separator, a point is a decimal point unless other cells say otherwise.
        if number and number.is_ambiguous() and (marks or header.separator != "," or "," in number.digits):
            raise ValueError(
                f"Line {row.line}: {number.digits} is {number.plain('.')} with a decimal point, and "
                f"{number.plain(',')} with a decimal comma. Give --decimal point or --decimal comma"
            )
    return "," if header.separator == ";" and not marks else "."


class _Sheet:
    """A file of states, and the rows that it becomes."""

    def __init__(self, data: bytes, arguments: Namespace) -> None:
        separator = {"tab": "\t", "\\t": "\t"}.get(arguments.separator, arguments.separator)
        if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
            raise ValueError(f'The separator is "{separator}", but must be "tab" or one character such as ";"')
        self.header = header = columns.find_header(data, arguments.encoding, separator, arguments.inputs)
        self.rows = list(spreadsheet.rows(header.text, header.separator))
        self.body = [row for row in self.rows if row.line > (header.unit_row or header.row).line and not row.is_blank()]
        self.decimal_is_given = arguments.decimal is not None
        self.decimal = {"point": ".", "comma": ","}.get(arguments.decimal) or _decimal_mark(header, self.body)
        self.same_format: bool = arguments.same_format
        # Spreadsheets pad rows with empty cells. A column without a heading counts only if it holds something.
        last_used = (
            column + 1
            for row in (header.row, *self.body)
            for column, cell in enumerate(row.cells[: len(header.row.cells)])
            if cell.strip()
        )
        self.width = max(last_used)

    def _plain(self, number: Number) -> str | None:
        """Unless the user has named the decimal mark, a cell that can be read in only one way is read in that way."""
        marks = number.marks()
        return number.plain(marks[0] if len(marks) == 1 and not self.decimal_is_given else self.decimal)

    def values(self, row: Row) -> list[float]:
        """The row's two inputs in SI units."""
        if row.fault:
            raise ValueError(row.fault)
        if any(cell.strip() for cell in row.cells[self.width :]):
            raise ValueError(f"The row has {len(row.cells)} cells, and the header {len(self.header.row.cells)}")
        values = []
        for column, name, unit in self.header.inputs:
            number = _number_in(row, column)
            if number is None or (plain := self._plain(number)) is None:
                cell = row.cells[column].strip() if column < len(row.cells) else ""
                mark = f" with a decimal {'point' if self.decimal == '.' else 'comma'}" if number else ""
                raise ValueError(f'{name} is "{cell}", which is not a number{mark}' if cell else f"{name} is empty")
            values.append(unit_of(name, number.unit or unit).to_SI(plain))
        return values

    def _rewritten(self, cell: str, is_input: bool) -> str:
        """In a clean file, numbers have a decimal point. Any other text stays as it is."""
        number = Number.read(cell)
        if number is None or not (is_input or (self.decimal == "," and not number.unit)):
            return cell
        plain = self._plain(number) if is_input else number.plain(",")
        if plain is None or not (is_input or re.search("[.,]", cell)):
            return cell
        return cell.replace(number.sign + number.digits + number.exponent, plain, 1)

    def line(self, row: Row, added: list[str]) -> list[str]:
        """Cells beyond the header's go after the added ones, which so stay in their columns."""
        own, surplus = row.cells[: self.width], row.cells[self.width :]
        if not self.same_format and row is not self.header.row:
            inputs = [found.column for found in self.header.inputs]
            own = [self._rewritten(cell.strip(), column in inputs) for column, cell in enumerate(own)]
        while surplus and not surplus[-1].strip():
            surplus.pop()
        return own + [""] * (self.width - len(own)) + added + surplus

    def headings(self, added: list[str]) -> list[list[str]]:
        """The header and all above it. A clean file has one row of headings, so a row of units joins it."""
        header, unit_row = self.header.row, self.header.unit_row
        taken = {cell.strip() for cell in header.cells}
        added = [f"{heading} (svdsbtl)" if heading in taken else heading for heading in added]
        above = [row for row in self.rows if row.line < header.line]
        if self.same_format:
            return [*(row.cells for row in above), self.line(header, added), *([unit_row.cells] if unit_row else [])]
        for row in above:
            if not row.is_blank():
                title = " ".join(row.cells).strip()
                _say(f'Line {row.line}, "{title}", is above the header and is left out. --same-format keeps it')
        cells = [cell.strip() for cell in self.line(header, added)]
        for column, cell in enumerate(unit_row.cells[: self.width] if unit_row else []):
            if unit := cell.strip():
                cells[column] += f" {unit}" if unit[0] in "[(" else f" [{unit}]"
        return [cells]

    def number(self, value: float | str) -> str:
        if isinstance(value, str):
            return value
        return f"{value:.12g}".replace(".", self.decimal if self.same_format else ".")

    def encode(self, lines: list[list[str]]) -> bytes:
        if not self.same_format:
            return spreadsheet.joined(lines, ",", "\n").encode()
        text = self.header.text
        body = spreadsheet.joined(lines, self.header.separator, text.line_ending)
        return (text.preamble + body).encode(text.encoding, "replace")


def _look_up(sheet: _Sheet, row: Row, lookup: Lookup, outputs: list[Output]) -> tuple[list[str], str]:
    """The added cells, and what went wrong. An output that fails leaves the others."""
    try:
        lookup.update(*sheet.values(row))
    except ValueError as error:
        return [""] * len(outputs), str(error)
    cells, faults = [], []
    for output in outputs:
        try:
            cells.append(sheet.number(lookup.value(output)))
        except ValueError as error:
            cells.append("")
            faults.append(str(error))
    return cells, "; ".join(faults)


def _note_code_page(text: spreadsheet.Text) -> None:
    """The signs in units have confirmed themselves. Other letters may be wrong, though no number depends on them."""
    line = next((line for line in text.lines if re.search(r"[^\0-\x7f°²³µ·\xa0]|\\x", line)), None)
    if text.guessed and line is not None:
        _say(f'The encoding is guessed to be {text.encoding}. If "{line.strip()}" is wrong, give --encoding')


def csv(arguments: Namespace) -> int:
    sheet = _Sheet(sys.stdin.buffer.read() if arguments.file == "-" else Path(arguments.file).read_bytes(), arguments)
    lookup = Lookup(arguments, [own.name for own in sheet.header.inputs])
    usual = [name for name in _USUAL_OUTPUTS if not lookup.is_input(name)]
    outputs = [Output.named(name) for name in arguments.outputs or usual]
    _note_code_page(sheet.header.text)
    for note in sheet.header.notes:
        _say(note)

    headings = [f"{output.name} [{output.unit}]" if output.unit else output.name for output in outputs]
    lines, bad = sheet.headings([*headings, "error"]), 0
    first_line = (sheet.header.unit_row or sheet.header.row).line + 1
    for row in sheet.rows:
        if row.line >= first_line and not row.is_blank():
            cells, fault = _look_up(sheet, row, lookup, outputs)
            lines.append(sheet.line(row, [*cells, fault]))
            if fault:
                bad += 1
                _say(f"Line {row.line}: {fault}")
        elif row.line >= first_line and sheet.same_format:
            lines.append(row.cells)

    if arguments.write:
        Path(arguments.write).write_bytes(sheet.encode(lines))
    else:
        sys.stdout.buffer.write(sheet.encode(lines))
    if bad:
        _say(f"{bad} of {len(sheet.body)} rows have an error")
    return 1 if bad else 0
