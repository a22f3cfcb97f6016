"""Which checks apply to a problem, and which of them governs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cfrpopt.assessment import (
    bond_checks,
    fatigue_checks,
    member_checks,
    plate_checks,
    tension_checks,
)
from cfrpopt.assessment.check import MAKING, SERVICE, STRENGTH, Check
from cfrpopt.problem.paths import Values, is_tension

_OF_BEAMS = tuple(
    check
    for group in (STRENGTH, SERVICE, MAKING)
    for check in (
        *bond_checks.CHECKS,
        *member_checks.CHECKS,
        *plate_checks.CHECKS,
        *fatigue_checks.CHECKS,
    )
    if check.group == group
)


def all_checks(values: Values) -> Sequence[Check]:
    """Those of this kind of member."""
    return tension_checks.CHECKS if is_tension(values) else _OF_BEAMS


def applicable(values: Values) -> tuple[Check, ...]:
    return tuple(
        check
        for check in all_checks(values)
        if check.applies(values) and (not check.needs or check.needs in values)
    )


def governing(checks: Sequence[Check], utilisation: Any) -> Any:
    """The index of the highest utilisation along the last axis.

    A making limit counts only when it is broken: a layout on one need not be near failure.
    """
    making = np.array([check.group == MAKING for check in checks])
    return np.argmax(np.where(making & (utilisation <= 1), -1.0, utilisation), axis=-1)
