"""The cells of an xlsx file, as text."""

import bisect
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cfrpopt.errors import InputError

_MOST_UNPACKED, _MOST_COLUMNS = 300_000_000, 500
Records = list[tuple[int, list[str]]]


class Exact(str):
    """A cell that was stored as a number, so that its point is a decimal one."""


def is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            start = stream.read(4)
    except OSError:
        return False
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(
            f"{path}: is an old or a locked Excel file. Save it as xlsx, with no password."
        )
    return start == b"PK\x03\x04"


def _text(value: Any, formula: Any) -> str:
    """A formula that was never calculated stays as it is written, so that it is not taken as
    empty."""
    value = getattr(formula, "text", formula) if value is None else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(f"{value:.15g}")
    return "" if value is None else " ".join(str(value).split())


def _fill_merged(records: Records, xml: bytes) -> None:
    """A merged cell's value is stored only at its top left, but it is meant for all of it."""
    from openpyxl.utils import range_boundaries

    lines = [line for line, _ in records]
    for area in re.findall(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""", xml):
        left, top, right, bottom = range_boundaries(area.decode())
        rows = records[bisect.bisect_left(lines, top) : bisect.bisect_right(lines, bottom)]
        if rows and rows[0][0] == top:
            for _, cells in rows:
                covered = len(cells[left - 1 : right])
                cells[left - 1 : right] = rows[0][1][left - 1 : left] * covered


def _records(values: Any, formulas: Any, most: int) -> Records:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs write them wrongly
    pairs = zip(*(sheet.iter_rows(values_only=True) for sheet in (values, formulas)), strict=False)
    rows = (
        (line, list(map(_text, *(row[:_MOST_COLUMNS] for row in pair))))
        for line, pair in enumerate(pairs, 1)
    )
    found = list(itertools.islice(((line, cells) for line, cells in rows if any(cells)), most))
    width = max((len(cells) for _, cells in found), default=0)
    found = [(line, cells + [""] * (width - len(cells))) for line, cells in found]
    with values._get_source() as source:  # openpyxl skips merges when it streams a sheet
        _fill_merged(found, source.read())
    return found


def sheets_of(path: Path, most: int) -> Iterator[tuple[str, Records]]:
    """The visible ones, each with at most that many rows."""
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(item.file_size for item in archive.infolist()) > _MOST_UNPACKED:
                raise InputError(
                    f"{path}: unpacks to over {_MOST_UNPACKED / 1e6:g} MB, which is the limit."
                )
        with path.open("rb") as first, path.open("rb") as second, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values = openpyxl.load_workbook(first, read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(second, read_only=True)
            shown = (sheet for sheet in values.worksheets if sheet.sheet_state == "visible")
            found = [(sheet.title, _records(sheet, formulas[sheet.title], most)) for sheet in shown]
    except InputError:
        raise
    except Exception:  # a damaged workbook can fail anywhere in the zip or XML readers
        raise InputError(
            f"{path}: is not an xlsx workbook, or is damaged. Save it again as xlsx or CSV."
        ) from None
    yield from found
