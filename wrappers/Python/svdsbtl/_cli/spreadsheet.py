"""Reads and writes text as spreadsheets save it: its encoding, its separator and its rows."""

from __future__ import annotations

import codecs
import csv
import io
import re
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Iterator

SEPARATORS = (",", ";", "\t", "|")
# UTF-32's marks begin with UTF-16's, and so come first.
_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
# What a file that is not Unicode is tried as: Windows, the Mac and DOS in the West, and then East Asia's.
_CODE_PAGES = ("cp1252", "mac-roman", "cp850", "cp932", "gb18030", "cp949")
_BYTE_ORDER_MARK = "\ufeff"


class Text(NamedTuple):
    lines: list[str]  # with their endings
    encoding: str
    guessed: bool  # nothing in the file says which encoding it has
    preamble: str  # a byte-order mark, and Excel's line "sep=;"
    separator: str | None  # as that line gives it

    @property
    def line_ending(self) -> str:
        return self.lines[0][len(self.lines[0].rstrip("\r\n")) :] or "\n"


class Row(NamedTuple):
    line: int  # where it starts in the file, from 1
    cells: list[str]
    fault: str = ""

    def is_blank(self) -> bool:
        return not any(cell.strip() for cell in self.cells)


def _unicode_encoding(data: bytes) -> str:
    for encoding in _MARKED:
        if data.startswith(_BYTE_ORDER_MARK.encode(encoding)):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte that goes with each digit and separator.
    even, odd = data[::2].count(0), data[1::2].count(0)
    return "utf-8" if max(even, odd) <= len(data) / 8 else "utf-16-be" if even > odd else "utf-16-le"


def _text(data: bytes, encoding: str, guessed: bool, errors: str = "strict") -> Text:
    whole = data.decode(encoding, errors).rstrip("\x1a\0")  # DOS's end of file, and padding
    start = re.match(rf'(?i){_BYTE_ORDER_MARK}*(?:"?sep=(.)"?(?:\r\n|\r|\n))?', whole)
    assert start is not None
    lines = io.StringIO(whole[start.end() :], newline="").readlines()
    if not "".join(lines).strip():
        raise ValueError("The file is empty")
    if any("\0" in line for line in lines):
        raise ValueError("The file is not text. Save it as CSV, or name its encoding with --encoding")
    return Text(lines, encoding, guessed, start[0], start[1])


def readings(data: bytes, encoding: str | None) -> Iterator[Text]:
    """The texts that the bytes may stand for, the likeliest first. Only a code page leaves more than one."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError("The file is a workbook (.xlsx, .ods or .xls). Save its sheet as CSV")
    try:
        chosen = codecs.lookup(encoding).name if encoding else _unicode_encoding(data)
        yield _text(data, chosen, guessed=False)
        return
    except LookupError:
        raise ValueError(f'There is no encoding "{encoding}". Use a name such as utf-8, cp1252 or cp1251') from None
    except UnicodeDecodeError as error:
        if encoding or chosen != "utf-8" or data.startswith(codecs.BOM_UTF8):
            line = data[: error.start].count(b"\n") + 1
            raise ValueError(f"Line {line} is not {chosen}. Name the file's encoding with --encoding") from None
    # A few stray bytes in a file that is otherwise UTF-8 are kept as escapes such as \xe9.
    beyond_ASCII = [letter for letter in data.decode(errors="replace") if not letter.isascii()]
    if 2 * beyond_ASCII.count("\N{REPLACEMENT CHARACTER}") <= len(beyond_ASCII):
        yield _text(data, "utf-8", guessed=True, errors="backslashreplace")
    for page in _CODE_PAGES:
        try:
            yield _text(data, page, guessed=True)
        except UnicodeDecodeError:
            continue


def rows(text: Text, separator: str) -> Iterator[Row]:
    """A quoted cell may span lines. A quote that is never closed spoils its own line, and no other."""
    index, first_line = 0, 1 if text.separator is None else 2
    while index < len(text.lines):
        rest = (text.lines[later] for later in range(index, len(text.lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            yield Row(first_line + index, next(reader))
            index += reader.line_num
        except csv.Error:
            line = text.lines[index].rstrip("\r\n")
            if line.count('"') % 2 == 0 and len(line) < csv.field_size_limit():  # such as a space after a quote
                yield Row(first_line + index, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
            else:
                yield Row(first_line + index, line.split(separator), "A quote is not closed, or a cell is too long")
            index += 1


def joined(lines: list[list[str]], separator: str, line_ending: str) -> str:
    """Rows of cells as CSV."""
    ended = []
    for cells in lines:
        # The writer quotes a cell with a line break only if that is part of its own line ending.
        csv.writer(out := io.StringIO(), delimiter=separator, lineterminator="\r\n").writerow(cells)
        ended.append(out.getvalue().removesuffix("\r\n") + line_ending)
    return "".join(ended)
