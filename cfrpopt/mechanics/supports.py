"""Interior supports, clamps and free ends, as further loads on a simply supported span.

They are found by virtual work. A load after bonding meets the stiffness of the plated beam, and
temperature and prestress bend that against its supports too. Shear lag is left out here.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cfrpopt.mechanics import statics
from cfrpopt.mechanics.records import Beam, Force, Load, Plate, Value
from cfrpopt.mechanics.solver import Case

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


class Supports(NamedTuple):
    """Each end is "pinned", "fixed" or "free"."""

    ends: tuple[str, str] = ("pinned", "pinned")
    interior: Sequence[Value] = ()

    @property
    def simple(self) -> bool:
        return self.ends == ("pinned", "pinned") and not self.interior


def _points(beam: Beam, plate: Plate | None, supports: Supports, case: Case) -> tuple[Any, Any]:
    """Gauss points and weights, as (point, design), between every two places where anything
    changes."""
    edges = [0.0, beam.span, *supports.interior, *(x for part in case.forces for x in part[:2])]
    if plate is not None:
        reaches = (plate.length / 2 - share * plate.taper_length for share in (0, 0.5, 1))
        edges += [plate.centre + side * reach for reach in reaches for side in (-1, 1)]
    ordered = np.sort(np.broadcast_arrays(*map(np.atleast_1d, edges)), axis=0)
    lengths = np.diff(ordered, axis=0)
    return np.vstack([ordered[:-1] + t * lengths for t in _GAUSS]), np.vstack([lengths / 2] * 2)


def _curvatures(beam: Beam, plate: Plate | None, load: Load, x: Any) -> tuple[Any, Any]:
    """Per unit moment, and with no moment; both times the bare beam's stiffness."""
    if plate is None:
        return 1.0, 0.0
    inward = plate.length / 2 - abs(x - plate.centre)
    share = np.clip(inward / np.maximum(plate.taper_length, 1e-9), 0, 1)
    thickness = plate.end_thickness + (plate.thickness - plate.end_thickness) * share
    lever = (beam.centroid + thickness / 2) * (inward > 0)
    if not load.bonded:
        return 1.0, -load.held * lever
    per_moment = beam.centroid / (beam.modulus * beam.second_moment)
    per_plate = 1 / (plate.modulus * plate.width * thickness)
    relief = lever / (lever * per_moment + 1 / (beam.modulus * beam.area) + per_plate)
    return 1 - relief * per_moment, -relief * (load.strain + load.released * per_plate)


def restrained(beam: Beam, plate: Plate | None, supports: Supports, case: Case) -> Case:
    """The case with its end moments and drops, and a last force for each interior support."""
    if supports.simple:
        return case
    span, load = beam.span, case.load
    if not case.forces:  # what it is given acts when the case itself does
        load = load._replace(locked=1.0) if np.any(load.held) else load._replace(bonded=1.0)
    clamps = [
        key
        for key, end in zip(("left_moment", "right_moment"), supports.ends, strict=True)
        if end == "fixed"
    ]
    free = [side for side, end in enumerate(supports.ends) if end == "free"]
    units = [Case(Load(), case.factors, [Force(x, x, 1.0)]) for x in supports.interior]
    units += [Case(Load(**{key: span}), case.factors) for key in clamps]

    x, weights = _points(beam, plate, supports, case)
    per_moment, imposed = _curvatures(beam, plate, load, x)
    virtual, weights = [statics.moment(span, unit, x) for unit in units], weights / span**3
    curvatures = [
        *(m * per_moment for m in virtual),
        statics.moment(span, case, x) * per_moment + imposed,
    ]
    lifts = [statics.reactions(span, each) for each in (*units, case)]
    rows = []
    for moment, lift in zip(virtual, lifts, strict=False):
        *own, last = ((weights * moment * curvature).sum(axis=0) for curvature in curvatures)
        rows.append([*own, *(lift[side] for side in free), last])
    rows += [
        [*(lift[side] for lift in lifts[:-1]), *[0.0] * len(free), lifts[-1][side]] for side in free
    ]
    table = np.array(np.broadcast_arrays(*(cell for row in rows for cell in row)))
    table = table.reshape(len(rows), len(rows) + 1, -1).transpose(2, 0, 1)
    solved = np.linalg.solve(table[..., :-1], -table[..., -1:])[..., 0].T
    found = iter(solved[:, 0] if solved.shape[1] == 1 else solved)

    forces = [*case.forces, *(Force(x, x, next(found)) for x in supports.interior)]
    ends = {key: next(found) * span for key in clamps}
    for side in free:
        ends[("left_drop", "right_drop")[side]] = (
            next(found) * span**3 / (beam.modulus * beam.second_moment)
        )
    return replace(case, load=load._replace(**ends), forces=forces)
