"""A mesh of triangles on columns and rows, graded towards every corner of the bond and crack tip.

The rows of the adhesive and the plate follow a taper. In a fillet they close up to its toe.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from cfrpopt.mechanics.continuum.body import ADHESIVE, PLATE, SLAB, STEEL, Body
from cfrpopt.mechanics.records import Layer, Plate
from cfrpopt.mechanics.solver import Array

Foci = Sequence[tuple[float, float]]  # a place, and the size of an element there
_GROWTH_ALONG, _GROWTH_ACROSS = 0.25, 0.45
_SAME = 1e-4  # mm


class Grid(NamedTuple):
    """`nodes` is (column, row), from the plate's outer face up; it holds -1 where there is none."""

    points: Array
    triangles: Any
    part: Any
    width: Array
    columns: Array
    nodes: Any
    face_row: int
    glue_rows: int


def _graded(breaks: Any, foci: Foci, growth: float, longest: float, fineness: float) -> Array:
    breaks = np.unique(breaks)
    breaks = breaks[np.r_[True, np.diff(breaks) > _SAME]]
    found = [breaks[:1]]
    half = np.r_[0, np.geomspace(1e-8, 0.5, 300)]
    for low, high in itertools.pairwise(breaks):
        x = low + (high - low) * np.r_[half, 1 - half[-2::-1]]
        middle, size = (x[1:] + x[:-1]) / 2, longest
        for place, least in foci:
            size = np.minimum(size, least + growth * abs(middle - place))
        count = np.r_[0, np.cumsum(np.diff(x) / size)] * fineness
        found.append(np.interp(np.linspace(0, count[-1], int(count[-1]) + 2)[1:], count, x))
    return np.concatenate(found)


def thickness_at(plate: Plate, x: Any) -> Any:
    share = np.clip(
        (plate.length / 2 - abs(x - plate.centre)) / max(plate.taper_length, 1e-9), 0, 1
    )
    if plate.steps:
        share = np.floor(share * plate.steps + 1e-9) / plate.steps
    return plate.end_thickness + (plate.thickness - plate.end_thickness) * share


def glue_at(plate: Plate, x: Any) -> Any:
    return plate.adhesive_thickness + plate.inside * (plate.thickness - thickness_at(plate, x))


def fillet_size(body: Body) -> float:
    """Its height and its length: up to the plate's outer face, or half of that."""
    if body.plate is None or body.fillet == "none":
        return 0.0
    whole = float(glue_at(body.plate, body.ends[0]) + body.plate.end_thickness)
    return whole / 2 if body.fillet == "half_triangular" else whole


def tip_room(body: Body, depth: float) -> float:
    """How far a crack's tip is from a change of width."""
    widths = [(layer.bottom, layer.width) for layer in body.layers if layer.top > layer.bottom]
    changes = [y for (_, below), (y, above) in itertools.pairwise(widths) if above != below]
    return float(min(abs(depth - y) for y in (0.0, *changes, body.depth)))


def _foci_along(body: Body) -> Iterator[tuple[float, float]]:
    for flaw in body.flaws:
        if flaw.is_slit:
            yield flaw.start, max(tip_room(body, flaw.depth) / 25, 10 * _SAME)
    plate = body.plate
    if plate is None:
        return
    fine = min(plate.adhesive_thickness, 2 * plate.end_thickness) / 6
    for end, inward in zip(body.ends, (1, -1), strict=True):
        yield end, fine
        if size := fillet_size(body):
            yield end - inward * size, fine
        pitch = plate.taper_length / max(plate.steps, 1)
        for step in range(int(max(plate.steps, 1)) if pitch else 0):
            least = max(6 * fine, pitch * plate.steps / 100) if plate.steps else plate.thickness
            yield end + inward * (step + 1) * pitch, least
    for flaw in body.flaws:
        if flaw.depth:
            yield from ((flaw.start, fine), (flaw.end, fine))
        if flaw.unbonded:
            yield from ((flaw.middle + side * flaw.unbonded, fine) for side in (-1, 1))


def _columns(body: Body, fineness: float) -> Array:
    foci = list(_foci_along(body))
    breaks = [0.0, body.span, *body.supports, *(x for x, _ in foci)]
    breaks += [x for flaw in body.flaws for x in (flaw.start, flaw.end)]
    breaks += [body.plate.centre] if body.plate else []
    longest = max(min(body.depth / 2, body.span / 30), body.span / 100)
    return _graded(np.clip(breaks, 0, body.span), foci, _GROWTH_ALONG, longest, fineness)


def _steel_rows(body: Body, fineness: float) -> Array:
    layers = [*body.layers, *([body.slab] if body.slab else [])]
    foci = [
        (f.depth, max(tip_room(body, f.depth) / 25, 10 * _SAME)) for f in body.flaws if f.is_slit
    ]
    foci += [(0.0, body.plate.adhesive_thickness / 4)] if body.plate else []
    breaks = [y for layer in layers for y in layer[:2]] + [flaw.depth for flaw in body.flaws]
    growth = _GROWTH_ALONG if any(flaw.is_slit for flaw in body.flaws) else _GROWTH_ACROSS
    return _graded(breaks, foci, growth, body.depth / 5, fineness)


def _outer_rows(body: Body, columns: Array, fineness: float) -> tuple[Array, int, Any]:
    """Depths below the face, as (column, row) from the face down; the adhesive's rows; and for each
    row of cells whether a fillet holds it."""
    plate, size = body.plate, fillet_size(body)
    assert plate is not None
    count = 2 * round(3 * fineness)
    glue = np.sin(np.linspace(-1.1, 1.1, count + 1)) / np.sin(1.1) / 2 + 0.5
    within = np.clip(columns, *body.ends)
    below = glue_at(plate, within)[:, None]
    if plate.steps:
        levels = np.linspace(plate.end_thickness, plate.thickness, int(plate.steps) + 1)
        thickness, at_end = np.full_like(below, plate.thickness), plate.thickness
    else:
        levels = np.array([plate.end_thickness])
        thickness, at_end = thickness_at(plate, within)[:, None], plate.end_thickness
    breaks = np.r_[0, levels, max(size - below[0, 0], 0)] / at_end
    foci = [(0.0, min(plate.adhesive_thickness / at_end, 1) / 3)]
    depths = np.hstack(
        [below * glue, below + thickness * _graded(breaks, foci, 0.5, 0.4, fineness)[1:]]
    )
    if 0 < size < below[0, 0]:  # the nearest row stands for the top of a fillet in the glue line
        size = depths[0, np.argmin(abs(depths[0] - size))]

    beyond = np.clip(abs(columns - within) / (fillet_size(body) or 1), 0, 1)
    shape = np.sqrt(1 - beyond**2) if body.fillet == "rounded" else 1 - beyond
    shape[beyond > 1 - 1e-6] = 0
    return depths * shape[:, None], count, depths[0, 1:] <= size + _SAME


def _parts(
    body: Body, x: Array, y: Array, face: int, glue: int, in_fillet: Any
) -> tuple[Any, Array]:
    """For each cell, from its middle: its part, or -1 if it is empty; and its width."""
    part, width = np.full(x.shape, -1), np.zeros(x.shape)
    # A haunch joins the slab to the flange, and is narrow, as beam theory leaves it out.
    narrow = min(layer.width for layer in body.layers)
    haunch = Layer(body.depth, body.slab.bottom, 10 * narrow, 0) if body.slab else None
    for kind, layer in [
        *((STEEL, layer) for layer in body.layers),
        (SLAB, haunch),
        (SLAB, body.slab),
    ]:
        if layer is not None:
            here = (y > layer.bottom) & (y < layer.top)
            part[here], width[here] = kind, layer.width
    plate = body.plate
    if plate is not None:
        row = face - 1 - np.arange(x.shape[1])[None, :]  # counted down from the face
        beyond = abs(x - plate.centre) - plate.length / 2
        solid = -y < glue_at(plate, x) + thickness_at(plate, x) if plate.steps else True
        part[(beyond < 0) & (row >= glue) & solid] = PLATE
        part[(beyond < 0) & (row >= 0) & (row < glue)] = ADHESIVE
        held = np.r_[in_fillet[::-1], np.zeros(x.shape[1] - face, dtype=bool)]
        part[(beyond > 0) & (beyond < fillet_size(body)) & held] = ADHESIVE
        width[:, :face] = plate.width
    for flaw in body.flaws:
        lost = (x > flaw.start) & (x < flaw.end) & (y > 0) & (y < flaw.depth)
        part[lost] = -1
        if plate is not None:
            filled = lost & (abs(x - plate.centre) < plate.length / 2)
            part[filled], width[filled] = ADHESIVE, plate.width
        part[(abs(x - flaw.middle) < flaw.unbonded) & (part == ADHESIVE)] = -1
    return part, width


def build_grid(body: Body, fineness: float) -> Grid:
    columns, rows = _columns(body, fineness), _steel_rows(body, fineness)
    y, face, glue, in_fillet = np.tile(rows, (len(columns), 1)), 0, 0, None
    if body.plate is not None:
        depths, glue, in_fillet = _outer_rows(body, columns, fineness)
        y, face = np.hstack([-depths[:, :0:-1], y]), depths.shape[1] - 1
    x = np.broadcast_to(columns[:, None], y.shape)
    nodes = np.arange(y.size).reshape(y.shape)
    nodes = np.where((y == 0) & (np.arange(y.shape[1]) < face), nodes[:, face, None], nodes)

    points, right_of = [np.array([x.ravel(), y.ravel()])], nodes.copy()
    for flaw in (flaw for flaw in body.flaws if flaw.is_slit):  # each side has its own nodes
        column = int(np.argmin(abs(columns - flaw.start)))
        cut = (y[column] < flaw.depth - _SAME) & (np.arange(y.shape[1]) > face - glue - (not glue))
        right_of[column, cut] = sum(p.shape[1] for p in points) + np.arange(cut.sum())
        points.append(np.array([x[column, cut], y[column, cut]]))

    def middles(values: Array) -> Array:
        return (values[1:, 1:] + values[:-1, 1:] + values[1:, :-1] + values[:-1, :-1]) / 4

    part, width = _parts(body, middles(x), middles(y), face, glue, in_fillet)
    a, b, c, d = right_of[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], right_of[:-1, 1:]
    leans = middles(x) < (body.plate.centre if body.plate else body.span / 2)  # for symmetry
    halves = np.where(leans, [[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]])
    triangles = np.hstack([half[:, part >= 0] for half in halves])
    whole = (triangles != np.roll(triangles, 1, axis=0)).all(axis=0)
    used, renumbered = np.unique(triangles[:, whole], return_inverse=True)
    number = np.full(sum(p.shape[1] for p in points), -1)
    number[used] = np.arange(len(used))
    return Grid(
        np.ascontiguousarray(np.hstack(points)[:, used]),
        renumbered.reshape(3, -1),
        np.tile(part[part >= 0], 2)[whole],
        np.tile(width[part >= 0], 2)[whole],
        columns,
        number[nodes],
        face,
        glue,
    )
