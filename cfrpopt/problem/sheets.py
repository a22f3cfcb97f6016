"""The one reader for users' tables, CSV or xlsx, as people save them."""

import collections
import contextlib
import csv
import io
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from cfrpopt.errors import InputError, quoted
from cfrpopt.problem.files import read_text
from cfrpopt.problem.numbers import plain, split_number
from cfrpopt.problem.units import Kind, convert, is_unit, parse
from cfrpopt.problem.workbooks import Exact, Records, is_workbook, sheets_of

MAX_BYTES = 50_000_000
_TITLE_ROWS = 50
_DELIMITERS = ",;\t|"
_HEADING = re.compile(r"(.*?)\s*(?:[\[(]([^\[\]]*)[\])])?")
_IN_BRACKETS = re.compile(r"^\(([\d., ]+)\)$")  # as accounts write a negative number
NOTES = ("note", "notes", "remark", "remarks", "comment", "comments")  # columns that are not read
_WORDS = ("name", *NOTES)
_BLANKS = ("-", "–", "—", "n/a", "na")


@dataclass(frozen=True)
class Column:
    name: str  # in lower case, without its unit
    units: str
    heading: str


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[Column, str]  # without the blank ones
    fault: str = ""


@dataclass(frozen=True)
class Sheet:
    """`decimal` is the file's decimal mark, if its numbers or its delimiter show it."""

    path: Path
    columns: Sequence[Column]
    rows: Sequence[Row]
    decimal: str | None

    def fault(self, row: Row, column: Column | None, complaint: object) -> InputError:
        cell = f", column {quoted(column.heading)}" if column else ""
        return InputError(f"{self.path}, row {row.line}{cell}: {complaint}")

    def quantity(self, row: Row, column: Column, kind: Kind) -> float:
        """In internal units. The unit is the cell's own, or else the heading's."""
        cell = row.cells[column]
        decimal = "." if isinstance(cell, Exact) else self.decimal
        try:
            if cell.startswith("="):
                raise ValueError("is a formula with no stored value. Recalculate and save the file")
            if decimal is None and re.match(r"[-+]?[1-9]\d{0,2}\.\d{3}(?!\d)", cell):
                raise ValueError(
                    "has a point that could mark decimals or thousands. Add a 0, or drop it"
                )
            number, units = split_number(_IN_BRACKETS.sub(r"-\1", cell), decimal=decimal)
            units = units or column.units
            return convert(number, units, kind) if units else parse(number, kind)
        except ValueError as error:
            raise self.fault(row, column, f"{quoted(cell)} {error}.") from None

    def quantities(self, column: Column, kind: Kind) -> list[float]:
        """A whole column, which must have no gaps."""
        for row in (row for row in self.rows if column not in row.cells):
            raise self.fault(row, column, "is empty. Fill it in, or remove the row.")
        return [self.quantity(row, column, kind) for row in self.rows]


def _column(heading: str) -> Column:
    found = _HEADING.fullmatch(plain(heading))
    name, units = found.groups() if found else (heading, None)
    return Column(name.lower(), (units or "").strip().strip("-"), heading.strip())


def _under(columns: Sequence[Column], cells: Sequence[str]) -> list[Column]:
    """The columns with their units, if this row holds nothing but those."""
    units = [cell.strip("[]() -") for cell in cells] + [""] * (len(columns) - len(cells))
    units = [
        "" if unit.lower() in ("text", "unit", "units", "unitless") else unit for unit in units
    ]
    pairs = [(column, unit) for column, unit in zip(columns, units, strict=False) if unit]
    if not pairs or not all(
        is_unit(unit) and column.name not in _WORDS and column.units in ("", plain(unit))
        for column, unit in pairs
    ):
        return []
    return [replace(c, units=c.units or plain(u)) for c, u in zip(columns, units, strict=False)]


def _decimal_mark(cells: Sequence[str], delimiter: str) -> str | None:
    unclear = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")
    marks = {
        found.group(1)
        for cell in cells
        if not unclear.match(cell)
        and (found := re.match(r"[-+]?[\d.,]*?\d([.,])\d+(?![\d.,])", cell))
        if cell.count(found.group(1)) == 1
    }
    if len(marks) == 1:
        return marks.pop()
    return "." if delimiter == "," and not marks else None


def _records(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            if any(cells := [" ".join(cell.split()) for cell in row]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {line}: {error}. Check its quotes.") from None


def _header(
    records: Iterable[tuple[int, list[str]]], is_known: Callable[[str], bool]
) -> tuple[int, int]:
    """How many known names the best of the first rows has, and minus its place."""
    best = 0, 0
    with contextlib.suppress(InputError):  # with the wrong delimiter, quotes may not pair up
        for place, (_, cells) in enumerate(itertools.islice(records, _TITLE_ROWS)):
            best = max(best, (sum(is_known(_column(cell).name) for cell in set(cells)), -place))
    return best


def _table(path: Path, is_known: Callable[[str], bool], most: int) -> tuple[Records, str]:
    """From the header on, and the delimiter; no rows if there is no header."""
    if is_workbook(path):
        sheets = [
            (_header(rows, is_known), title, rows)
            for title, rows in sheets_of(path, most + _TITLE_ROWS + 1)
        ]
        (known, place), title, rows = max(
            sheets, key=lambda sheet: sheet[0][0], default=((0, 0), "", [])
        )
        for other in (
            own for header, own, _ in sheets if own != title and header[0] >= min(known, 2) > 0
        ):
            raise InputError(
                f"{path}: the sheets {quoted(title)} and {quoted(other)} both hold such a"
                " table. Put their rows on one sheet, or hide one."
            )
        return rows[-place:] if known else [], ""
    text = re.sub(r'" +(?=[,;\t|\n]|$)', '"', read_text(path, MAX_BYTES))
    headers = {
        delimiter: _header(_records(path, text, delimiter), is_known) for delimiter in _DELIMITERS
    }
    delimiter = max(headers, key=headers.__getitem__)
    known, place = headers[delimiter]
    rows = (
        list(itertools.islice(_records(path, text, delimiter), -place, most + 2 - place))
        if known
        else []
    )
    return rows, delimiter


def read_sheet(
    path: Path, is_known: Callable[[str], bool], example: str, most: int, *, tolerant: bool = False
) -> Sheet:
    """The header is the row with the most known names; a title or notes may stand above it.

    If `tolerant`, a row that does not line up keeps its `fault`, and a name may start with #.
    """
    records, delimiter = _table(path, is_known, most)
    if not records:
        raise InputError(f"{path}: no header row was found. It should read like: {example}")
    (_, headings), *body = records
    columns = [_column(heading) for heading in headings]
    if body and (with_units := _under(columns, body[0][1])):
        columns, body = with_units, body[1:]
    names = [column.name for column in columns if column.name]
    if twice := [name for name, count in collections.Counter(names).items() if count > 1]:
        raise InputError(f"{path}: the column {quoted(min(twice))} is there twice. Keep one.")
    if len(body) > most:
        raise InputError(f"{path}: has more rows than the limit of {most:,}.")
    rows = [
        _row(path, line, columns, cells, tolerant)
        for line, cells in body
        if cells != headings and not _is_comment(cells, len(names))
    ]
    for row in (row for row in rows if row.fault and not tolerant):
        raise InputError(row.fault)
    typed = {
        cell
        for row in rows
        for c, cell in row.cells.items()
        if not isinstance(cell, Exact) and c.name not in _WORDS
    }
    mark = _decimal_mark([plain(cell) for cell in typed], delimiter)
    return Sheet(path, [column for column in columns if column.name], rows, mark)


def _is_comment(cells: Sequence[str], width: int) -> bool:
    return cells[0].startswith(("#", "```")) and sum(map(bool, cells)) <= max(width / 2, 1)


def _row(
    path: Path, line: int, columns: Sequence[Column], cells: Sequence[str], tolerant: bool
) -> Row:
    filled = [(i, cell) for i, cell in enumerate(cells) if cell]
    needed = max(i for i, column in enumerate(columns) if column.name) + 1
    placed = [(columns[i], cell) for i, cell in filled if i < len(columns) and columns[i].name]
    fault = ""
    if len(placed) < len(filled) or len(cells) < needed:
        fault = (
            f"has {len(cells)} cells that do not line up with the {needed} headings. Check for a"
            " stray or missing separator, such as a decimal comma."
        )
    elif cells[0].startswith("#") and not (tolerant and columns[0].name == "name"):
        fault = (
            f"starts with {quoted(cells[0])}, so it could be a row or a comment. Remove"
            " the #, or the line."
        )
    given = {c: cell for c, cell in placed if c.name == "name" or cell.lower() not in _BLANKS}
    return Row(line, given, fault and f"{path}, row {line}: {fault}")
