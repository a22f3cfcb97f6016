"""Moment and shear force along a member, from the forces and end moments of its load cases."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from cfrpopt.mechanics.solver import Case


def reactions(span: Any, case: Case) -> tuple[Any, Any]:
    """Upward, at the left and the right end."""
    total, right = 0.0, (case.load.left_moment - case.load.right_moment) / span
    for part in case.forces:
        size = part.force + part.intensity * (part.end - part.start)
        total, right = total + size, right + size * (part.start + part.end) / (2 * span)
    return total - right, right


def moment(span: Any, case: Case, x: Any) -> Any:
    """Positive where it stretches the bonded face."""
    found = case.load.left_moment + reactions(span, case)[0] * x
    for part in case.forces:
        past_start, past_end = np.maximum(x - part.start, 0), np.maximum(x - part.end, 0)
        found = found - part.force * past_start - part.intensity * (past_start**2 - past_end**2) / 2
    return found


def bonded_moment(span: Any, cases: Iterable[Case], x: Any) -> Any:
    """That after curing, as the beam's own section would need for the same strain at its face."""
    acting = (c for c in cases if np.any(c.load.bonded))
    return sum((c.load.bonded * c.load.face * moment(span, c, x) for c in acting), 0.0 * x)


def mirrored(span: Any, case: Case) -> Case:
    """As seen from the right end."""
    load = case.load
    return replace(
        case,
        load=load._replace(left_moment=load.right_moment, right_moment=load.left_moment),
        forces=[f._replace(start=span - f.end, end=span - f.start) for f in case.forces],
    )
