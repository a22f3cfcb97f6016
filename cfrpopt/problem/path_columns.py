"""Tables whose columns are a config's paths, such as schedules and beam tests."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cfrpopt.errors import InputError, quoted, suggestion
from cfrpopt.problem.config import Problem
from cfrpopt.problem.fields import Number
from cfrpopt.problem.load_data import with_table
from cfrpopt.problem.sheets import Column, Row, Sheet, read_sheet
from cfrpopt.problem.variables import read_choice


def read_path_sheet(
    path: Path,
    base: Problem,
    own: Sequence[str],
    example: str,
    most: int,
    *,
    tolerant: bool = False,
) -> tuple[Sheet, dict[Column, str]]:
    """The table, and the path of each column that is not one of its `own`."""
    fields = base.inputs.fields
    known = {name.lower(): name for name in fields}
    tables = (name for name in fields if name.startswith("loads.") and name.endswith(".table"))
    known |= {name.lower().removesuffix("table") + "file": name for name in tables}
    sheet = read_sheet(
        path, lambda name: name in known or name in own, example, most, tolerant=tolerant
    )
    paths = {}
    for column in (column for column in sheet.columns if column.name not in own):
        if column.name not in known:
            hint = suggestion(column.name, [*own, *fields])
            raise InputError(
                f"{path}: the column {quoted(column.heading)} is not a path of the config. {hint}"
                " A column that is not to be read can be named note."
            )
        exact = column.heading[: len(column.name)]
        paths[column] = exact if exact in fields else known[column.name]
    return sheet, paths


def changes_in(sheet: Sheet, row: Row, base: Problem, paths: dict[Column, str]) -> dict[str, Any]:
    """An empty cell leaves the config's value."""
    changes = {}
    for column in (column for column in paths if column in row.cells):
        path, field = paths[column], base.inputs.fields[paths[column]]
        if isinstance(field, Number):
            changes[path] = sheet.quantity(row, column, field.kind)
            continue
        try:
            if column.name.endswith(".file"):
                changes[path] = with_table({"file": row.cells[column]}, sheet.path.parent)["table"]
                continue
            changes[path] = read_choice(base.inputs, path, str(row.cells[column]), path)
        except InputError as error:
            raise sheet.fault(row, column, error) from None
    return changes
