"""The one reader for users' tables, as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cfrpopt.errors import InputError, quoted
from cfrpopt.problem.files import read_text
from cfrpopt.problem.numbers import plain, split_number
from cfrpopt.problem.units import Kind, convert, parse

MAX_BYTES, MAX_ROWS = 20_000_000, 100_000
_DELIMITERS = ",;\t|"
_HEADING = re.compile(r"(.*?)\s*(?:[\[(]([^\[\]]*)[\])])?")
NOTES = ("note", "notes", "remark", "remarks", "comment", "comments")  # columns that are not read
_BLANKS = ("", "-", "n/a", "na")


@dataclass(frozen=True)
class Column:
    name: str  # in lower case, without its unit
    units: str
    heading: str


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[Column, str]  # without the blank ones


@dataclass(frozen=True)
class Sheet:
    """`decimal` is the file's decimal mark, if its numbers or its delimiter show it."""

    path: Path
    columns: Sequence[Column]
    rows: Sequence[Row]
    decimal: str | None

    def fault(self, row: Row, column: Column | None, complaint: object) -> InputError:
        cell = f", column {quoted(column.heading)}" if column else ""
        return InputError(f"{self.path}, line {row.line}{cell}: {complaint}")

    def quantity(self, row: Row, column: Column, kind: Kind) -> float:
        """In internal units. The unit is the cell's own, or else the heading's."""
        cell = row.cells[column]
        try:
            if self.decimal is None and re.match(r"[-+]?[1-9]\d{0,2}\.\d{3}(?!\d)", cell):
                raise ValueError(
                    "has a point that could mark decimals or thousands. Add a 0, or drop it"
                )
            number, units = split_number(cell, decimal=self.decimal)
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


def _records(path: Path, text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Check its quotes.") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def read_sheet(
    path: Path, is_known: Callable[[str], bool], example: str, most: int = MAX_ROWS
) -> Sheet:
    """The header is the row with the most known names; a title or notes may stand above it."""
    text = read_text(path, MAX_BYTES)
    options = []
    for delimiter in _DELIMITERS:
        records = _records(path, text, delimiter)
        for place, (_, cells) in enumerate(records[:30]):
            known = sum(is_known(_column(cell).name) for cell in cells)
            options.append((known, -place, delimiter, records))
    known, place, delimiter, records = max(options, key=lambda o: o[:2], default=(0, 0, ",", []))
    if not known:
        raise InputError(f"{path}: no header row was found. It should read like: {example}")
    (_, headings), *body = records[-place:]
    columns = [_column(heading) for heading in headings]
    names = [column.name for column in columns if column.name]
    if twice := {name for name in names if names.count(name) > 1}:
        raise InputError(f"{path}: the column {quoted(min(twice))} is there twice. Keep one.")
    if len(body) > most:
        raise InputError(f"{path}: has {len(body):,} rows; the limit is {most:,}.")
    rows = [
        _row(path, line, columns, cells)
        for line, cells in body
        if cells != headings and not _is_comment(path, line, cells, len(names))
    ]
    mark = _decimal_mark([plain(cell) for row in rows for cell in row.cells.values()], delimiter)
    return Sheet(path, [column for column in columns if column.name], rows, mark)


def _is_comment(path: Path, line: int, cells: Sequence[str], width: int) -> bool:
    if cells[0].startswith("#") and sum(map(bool, cells)) > max(width / 2, 1):
        raise InputError(
            f"{path}, line {line}: starts with {quoted(cells[0])}, so it could be a row or"
            " a comment."
            " Remove the #, or the line."
        )
    return cells[0].startswith(("#", "```"))


def _row(path: Path, line: int, columns: Sequence[Column], cells: Sequence[str]) -> Row:
    filled = [(i, cell) for i, cell in enumerate(cells) if plain(cell).lower() not in _BLANKS]
    needed = max(i for i, column in enumerate(columns) if column.name) + 1
    if any(i >= len(columns) or not columns[i].name for i, _ in filled) or len(cells) < needed:
        raise InputError(
            f"{path}, line {line}: has {len(cells)} cells that do not line up with the {needed}"
            " headings. Check for a stray or missing separator, such as a decimal comma."
        )
    return Row(line, {columns[i]: cell for i, cell in filled})
