"""Quadratic triangles in plane stress, assembled by scikit-fem."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu

from cfrpopt.mechanics.continuum.body import ADHESIVE, PLATE, SLAB, STEEL, Action, Body
from cfrpopt.mechanics.continuum.grid import Grid, thickness_at
from cfrpopt.mechanics.solver import Array

_POISSON = {STEEL: 0.3, PLATE: 0.3, SLAB: 0.2}  # the first two as in Deng (2005)
_CORNERS = np.array([[0.0, 1, 0], [0, 0, 1]]), np.full(3, 1 / 6)


class Field(NamedTuple):
    """`gradient` is (component, by, triangle, corner), and `stress` (xx yy xy, triangle,
    corner)."""

    grid: Grid
    triangles: Any  # with their corners in the order of the above
    displacement: Array  # (component, point)
    gradient: Array
    stress: Array


def _plane(along: float, across: float, shear: float, poisson: float) -> tuple[float, ...]:
    scale = 1 / (1 - poisson**2 * across / along)
    return along * scale, poisson * across * scale, across * scale, shear


def moduli(body: Body, slab_modulus: float) -> Array:
    """D11, D12, D22 and D33, for each part."""
    table = np.zeros((4, 4))
    for part, modulus in ((STEEL, body.modulus), (SLAB, slab_modulus)):
        table[part] = _plane(modulus, modulus, modulus / (2 + 2 * _POISSON[part]), _POISSON[part])
    if (plate := body.plate) is not None:
        table[PLATE] = _plane(
            plate.modulus, body.transverse_modulus, body.shear_modulus, _POISSON[PLATE]
        )
        # Both moduli are kept as given, even where no isotropic solid has them.
        modulus, shear = plate.adhesive_modulus, plate.adhesive_shear_modulus
        table[ADHESIVE] = _plane(modulus, modulus, shear, np.clip(modulus / shear / 2 - 1, 0, 0.49))
    return table


def basis_of(grid: Grid) -> Any:
    return skfem.Basis(skfem.MeshTri(grid.points, grid.triangles), skfem.ElementTriP2(), intorder=2)


def stiffness(basis: Any, rigidity: Array) -> Any:
    """For every horizontal displacement and then every vertical one. `rigidity` is (D,
    triangle)."""

    def term(row: int, test: int, trial: int) -> Any:
        form = skfem.BilinearForm(lambda u, v, w: w["d"] * v.grad[test] * u.grad[trial])
        return form.assemble(basis, d=np.broadcast_to(rigidity[row][:, None], basis.dx.shape))

    coupled = term(1, 0, 1) + term(3, 1, 0)
    return sparse.bmat(
        [[term(0, 0, 0) + term(3, 1, 1), coupled], [coupled.T, term(2, 1, 1) + term(3, 0, 0)]],
        format="csr",
    )


def _column(body: Body, grid: Grid, x: float, rows: Any = slice(None)) -> tuple[Any, Array, Array]:
    """The steel's points at a column: their numbers, heights and shares of its area."""
    nodes = grid.nodes[np.argmin(abs(grid.columns - x)), grid.face_row :][rows]
    nodes = nodes[nodes >= 0]
    y = grid.points[1, nodes]
    edges = np.r_[y[0], (y[1:] + y[:-1]) / 2, y[-1]]
    area = sum(layer.width * np.diff(np.clip(edges, *layer[:2])) for layer in body.layers)
    return nodes, y, np.asarray(area)


def _forces(body: Body, grid: Grid, action: Action, count: int) -> Array:
    """Forces bear on the steel's far face, each shared between the columns on either side of it."""
    x, loads = grid.columns, np.zeros(2 * count)
    down, h = np.zeros(len(x)), np.diff(grid.columns)
    for part in action.forces:
        start, end = (np.clip(edge, x[:-1], x[1:]) for edge in (part.start, part.end))
        total, share = part.intensity * (end - start), ((start + end) / 2 - x[:-1]) / h
        down += np.r_[total * (1 - share), 0] + np.r_[0, total * share]
        cell = min(int(np.searchsorted(x, part.start, "right")) - 1, len(h) - 1)
        share = (part.start - x[cell]) / h[cell]
        down[cell : cell + 2] += part.force * np.array([1 - share, share])
    far = grid.nodes[
        :, np.argmin(abs(grid.points[1, grid.nodes[0]] - body.depth) + 1e9 * (grid.nodes[0] < 0))
    ]
    loads[count + far] = -down
    for place, moment in ((0.0, -action.end_moments[0]), (body.span, action.end_moments[1])):
        nodes, y, area = _column(body, grid, place)
        lever = np.average(y, weights=area) - y
        loads[nodes] += moment * area * lever / (area @ lever**2)
    return loads


def _held(body: Body, grid: Grid, basis: Any) -> Any:
    """Supports hold the web, and a clamp the whole section."""
    (x, y), web = basis.doflocs, [layer for layer in body.layers if layer.web]

    def at(place: float, low: float, high: float) -> Any:
        column = grid.columns[np.argmin(abs(grid.columns - place))]
        return np.flatnonzero((abs(x - column) < 1e-7) & (y >= low) & (y <= high))

    upright = [at(place, web[0].bottom, web[-1].top) for place in body.supports]
    level = [at(place, 0, np.inf) for place in body.clamps] or [upright[0][:1]]
    return np.concatenate([*level, basis.N + np.concatenate(upright)])


def _anchors(body: Body, grid: Grid, count: int) -> Any:
    """A spring from the mean of each plate end to that of the flange beside it."""
    found = sparse.csr_matrix((2 * count, 2 * count))
    if body.plate is None or not body.plate.anchor_stiffness:
        return found
    for end in body.ends:
        nodes = grid.nodes[np.argmin(abs(grid.columns - end)), : grid.face_row - grid.glue_rows + 1]
        nodes = nodes[nodes >= 0]
        steel, y, area = _column(body, grid, end)
        area = area * (y <= body.layers[0].top)
        own = abs(np.gradient(grid.points[1, nodes]))
        weights, dofs = np.r_[own / own.sum(), -area / area.sum()], np.r_[nodes, steel]
        stretch = sparse.csr_matrix((weights, (0 * dofs, dofs)), shape=(1, 2 * count))
        found = found + body.plate.anchor_stiffness * stretch.T @ stretch
    return found


def _free_strain(body: Body, grid: Grid, action: Action, x: Array) -> Array:
    """What the plate would shorten by, were it not bonded. `x` is (triangle, point)."""
    if (plate := body.plate) is None:
        return 0 * x
    inside = x + 1e-6 * (x.mean(axis=1, keepdims=True) - x)  # on the triangle's side of a step
    stretch = action.prestress / (plate.modulus * plate.width * thickness_at(plate, inside))
    return (grid.part == PLATE)[:, None] * (action.strain + stretch)


def solve(body: Body, grid: Grid, actions: Sequence[Action]) -> Field:
    """For all the actions together."""
    basis = basis_of(grid)
    corners = skfem.Basis(basis.mesh, basis.elem, quadrature=_CORNERS)
    count, fields = basis.N, []
    for action in actions:
        table = moduli(body, action.slab_modulus)[grid.part].T
        matrix = stiffness(basis, table * grid.width) + _anchors(body, grid, count)
        shortening = _free_strain(body, grid, action, np.array(basis.global_coordinates())[0])
        along = (table[0] - table[1] ** 2 / table[2])[:, None]  # the plate is free to thin
        loads = _forces(body, grid, action, count)
        loads[:count] -= skfem.LinearForm(lambda v, w: w["s"] * v.grad[0]).assemble(
            basis, s=along * grid.width[:, None] * shortening
        )
        inner, known, moved, free = skfem.condense(matrix, loads, D=_held(body, grid, basis))
        options = {"SymmetricMode": True}
        moved[free] = splu(inner.tocsc(), "MMD_AT_PLUS_A", 0.0, options=options).solve(known)

        moved = moved.reshape(2, count)
        gradient = np.array([corners.interpolate(component).grad for component in moved])
        (xx, xy), (yx, yy) = gradient
        d11, d12, d22, d33 = table[:, :, None]
        own = along * _free_strain(body, grid, action, grid.points[0, basis.mesh.t.T])
        stress = np.array([d11 * xx + d12 * yy + own, d12 * xx + d22 * yy, d33 * (xy + yx)])
        fields.append((moved[:, : grid.points.shape[1]], gradient, stress))
    return Field(grid, basis.mesh.t, *(np.sum(each, axis=0) for each in zip(*fields, strict=True)))
