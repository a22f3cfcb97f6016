"""What a check is: its words, its formula, and the function that gives its numbers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cfrpopt.assessment.fatigue import Fatigue
from cfrpopt.mechanics.solver import Model, Solution
from cfrpopt.problem.paths import Values, is_plated
from cfrpopt.problem.units import Kind

STRENGTH, SERVICE, MAKING = "strength", "service", "making"


@dataclass(frozen=True)
class State:
    """A solved batch of beams."""

    values: Values
    model: Model
    solution: Solution
    fatigue: Fatigue | None = None

    @property
    def site_stresses(self) -> list[tuple[Any, ...]]:
        """Unfactored shear, peel, principal and normal stress, for each site."""
        pairs = zip(self.solution.sites, self.solution.site_normals, strict=True)
        return [(p.shear.value, p.peel.value, p.principal.value, normal) for p, normal in pairs]

    @property
    def converged(self) -> Any:
        return self.solution.converged & (self.fatigue is None or self.fatigue.solution.converged)

    @property
    def deflection(self) -> Any:
        return self.solution.member.deflection.ratio


@dataclass(frozen=True)
class Outcome:
    """`terms` holds the numbers that went into the formula, by symbol, for a report.

    It is only called for a single design, as is `position`.
    """

    demand: Any
    resistance: Any
    position: Callable[[], Any] = lambda: np.nan
    terms: Callable[[], Mapping[str, tuple[Any, Kind]]] = dict


@dataclass(frozen=True)
class Check:
    name: str
    title: str
    group: str
    kind: Kind
    formula: str
    basis: str
    outcome: Callable[[Any], Outcome] = field(repr=False)
    applies: Callable[[Values], object] = field(default=is_plated, repr=False)
    needs: str = ""  # the optional input without which it cannot be made


def always(_: Values) -> bool:
    return True


def register(checks: list[Check], *words: Any, **options: Any) -> Callable[[Any], Any]:
    """Add the decorated function to `checks`, under its own name."""

    def decorate(outcome: Callable[[Any], Outcome]) -> Any:
        title, group, kind, formula, basis = words
        checks.append(
            Check(outcome.__name__, title, group, kind, formula, basis, outcome, **options)
        )
        return outcome

    return decorate
