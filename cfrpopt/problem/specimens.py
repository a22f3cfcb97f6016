"""Beam tests from a table: a specimen to a row, over a config that describes the rig."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from cfrpopt.errors import InputError, quoted, suggestion
from cfrpopt.problem.config import Problem, from_text
from cfrpopt.problem.fields import Flag, Number
from cfrpopt.problem.files import MAX_CONFIG_BYTES, parse_toml, read_text
from cfrpopt.problem.linked import with_linked
from cfrpopt.problem.sheets import NOTES, Row, Sheet, read_sheet
from cfrpopt.problem.tables import nested, read
from cfrpopt.problem.variables import read_choice

MAX_SPECIMENS = 1000
_OWN = ("name", "debonded", *NOTES)
_LOADS = (".force", ".intensity", ".scale", ".change", ".prestress")
_EXAMPLE = "name, plate.length [mm], loads.test.force [kN], debonded"


class Specimen(NamedTuple):
    name: str
    problem: Problem
    debonded: bool


def load_rig(path: Path) -> Problem:
    """A config whose adhesive need have no bond strength yet."""
    text = read_text(path, MAX_CONFIG_BYTES)
    try:
        text = with_linked(text, path.parent)
        document = nested(parse_toml(text))
        adhesive = document.get("adhesive")
        material = adhesive.get("material") if isinstance(adhesive, dict) else None
        if isinstance(material, dict) and not material.keys() & {"name", "bond_strength"}:
            material["bond_strength"] = "1 MPa"  # no stress depends on it
            text = tomli_w.dumps(document)
        return from_text(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_specimens(path: Path, rig: Problem) -> list[Specimen]:
    paths = {name.lower(): name for name in rig.inputs.fields}
    sheet = read_sheet(path, lambda name: name in paths or name in _OWN, _EXAMPLE)
    for column in sheet.columns:
        if column.name not in paths and column.name not in _OWN:
            hint = suggestion(column.name, [*_OWN, *paths.values()])
            raise InputError(
                f"{path}: the column {quoted(column.heading)} is not a path of the config. {hint}"
            )
    if len(sheet.rows) > MAX_SPECIMENS:
        raise InputError(f"{path}: has {len(sheet.rows):,} tests; the limit is {MAX_SPECIMENS:,}.")
    given = [paths.get(column.name, "") for column in sheet.columns]
    loads = [name for name in given if name.endswith(_LOADS)]
    if not loads:
        raise InputError(
            f"{path}: no column gives the tests' loads. It should read like: {_EXAMPLE}"
        )
    specimens = [_specimen(sheet, row, rig, paths) for row in sheet.rows]
    for load in (name for name in loads if not name.endswith(".change")):
        sizes = [specimen.problem.inputs.values[load] for specimen in specimens]
        if min(sizes, default=0) < 0 < max(sizes, default=0):
            raise InputError(f"{path}: {load} is negative in some tests only. Check its signs.")
    return specimens


def _specimen(sheet: Sheet, row: Row, rig: Problem, paths: Mapping[str, str]) -> Specimen:
    changes: dict[str, Any] = {}
    name, debonded = f"line {row.line}", True
    for column in sheet.columns:
        cell, path = row.cells.get(column), paths.get(column.name, "")
        field = rig.inputs.fields.get(path)
        if cell is None:
            if column.name == "debonded" or path.endswith((".force", ".intensity")):
                raise sheet.fault(
                    row, column, "is empty. Every test needs its load and its outcome."
                )
        elif isinstance(field, Number):
            changes[path] = sheet.quantity(row, column, field.kind)
        else:
            try:
                if field:
                    changes[path] = read_choice(rig.inputs, path, cell, path)
                elif column.name == "debonded":
                    debonded = read(Flag(), "debonded", cell)
            except InputError as error:
                raise sheet.fault(row, column, error) from None
            name = cell if column.name == "name" else name
    try:
        return Specimen(name, rig.changed(changes), debonded)
    except InputError as error:
        raise sheet.fault(row, None, error) from None
