"""The stresses that fatigue depends on, from one more run of the solver with other combinations."""

import functools
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from cfrpopt.assessment import cycling
from cfrpopt.assessment.crack import Crack
from cfrpopt.assessment.defects import site_names
from cfrpopt.assessment.model import model_of
from cfrpopt.mechanics import endurance
from cfrpopt.mechanics.records import Factor, Factors, SitePeaks
from cfrpopt.mechanics.solver import Case, Model, Solution, solve
from cfrpopt.problem.fatigue_schema import BOND_CURVE, crack_prefix, has_crack
from cfrpopt.problem.paths import Values


class Levels(NamedTuple):
    """A stress at the lowest level of the cyclic loads, with them off, and at the highest."""

    lowest: Any
    off: Any
    highest: Any

    def at(self, level: Any, high: Any, low: Any) -> Any:
        """The stress is convex in the level, so a chord never falls below it."""
        up, down = (
            np.maximum(level, 0) / np.maximum(high, 1e-30),
            np.minimum(level, 0) / np.minimum(low, -1e-30),
        )
        return self.off + up * (self.highest - self.off) + down * (self.lowest - self.off)


def uncracked(values: Values) -> Values:
    """Without the crack that grows: its own model covers the bond and the steel there."""
    prefix = crack_prefix(values) if has_crack(values) else None
    return {path: x for path, x in values.items() if not (prefix and path.startswith(prefix))}


def with_levels(values: Values, model: Model) -> Model:
    """The three kinds of combination that have bond stresses stand for the three `Levels`, and the
    service one for the cyclic loads alone."""
    high, low = cycling.extremes(cycling.blocks_of(values))
    off, on = Factor(0.0, 0.0), Factor(1.0, 1.0)

    def refactored(case: Case) -> Case:
        if cycling.is_cyclic(values, case):
            top, bottom = (Factor(x, x) for x in (np.maximum(high, 0), np.minimum(low, 0)))
            if case.patterned:
                top, bottom = top._replace(low=0.0), bottom._replace(high=0.0)
                return replace(case, factors=Factors(top, Factor(-1.0, 1.0), off, off, bottom))
            return replace(case, factors=Factors(top, on, off, off, bottom))
        steady = cycling.background(case)
        return replace(case, factors=Factors(steady, off, steady, off, steady))

    strength = model.strength._replace(compression_share=1.0)
    return replace(model, strength=strength, cases=[refactored(case) for case in model.cases])


def bond_curve(values: Values) -> endurance.SemiLog:
    return endurance.SemiLog(*(values[f"adhesive.material.{key}"] for key in BOND_CURVE))


def bond_blocks(values: Values, site: SitePeaks) -> endurance.Blocks:
    """The highest principal stress of each cycle, over the model's multiplier."""
    peaks = site.release_principal, site.sustained_principal, site.factored_principal
    stress = Levels(*(peak.value / values["model.bond_fatigue"] for peak in peaks))
    blocks = cycling.blocks_of(values)
    high, low = cycling.extremes(blocks)

    def worst(top: Any, bottom: Any) -> Any:
        return np.maximum(stress.at(top, high, low), stress.at(bottom, high, low))

    found = [(b.cycles, worst(b.high, b.low)) for b in blocks if values["fatigue.loads"].names]
    days = cycling.days_of(values)
    return found if days is None else [*found, (days, worst(high, low))]


@dataclass(frozen=True)
class Fatigue:
    values: Values
    model: Model
    solution: Solution
    crack: Crack | None  # for the checks

    @functools.cached_property
    def unfactored_crack(self) -> Crack | None:
        return replace(self.crack, factored=False) if self.crack else None

    @property
    def sites(self) -> dict[str, SitePeaks]:
        return dict(zip(site_names(uncracked(self.values)), self.solution.sites, strict=False))

    def _daily_force(self) -> Any:
        """The range of the plate's force over a day, far from its ends."""
        beam, plate = self.model.beam, self.model.plate
        if plate is None:
            return 0.0
        strain = sum(
            abs(c.load.strain) for c in self.model.cases if cycling.is_daily(self.values, c)
        )
        return strain / (
            self._steel_per_force() / beam.modulus
            + 1 / (plate.modulus * plate.width * plate.thickness)
        )

    def _steel_per_force(self) -> Any:
        beam = self.model.beam
        return 1 / beam.area + beam.centroid**2 / beam.second_moment

    @functools.cached_property
    def steel_blocks(self) -> endurance.Blocks:
        """Stress ranges, at the worst face of the worst section."""
        values, blocks = self.values, cycling.blocks_of(self.values)
        unit = self.solution.member.service_stress.ratio / values["model.steel_fatigue"]
        found = [(block.cycles, (block.high - block.low) * unit) for block in blocks]
        if (days := cycling.days_of(values)) is not None:
            high, low = cycling.extremes(blocks)
            thermal = self._daily_force() * self._steel_per_force() / values["model.steel_fatigue"]
            found.append((days, (high - low) * unit + thermal))
        return found

    def plate_stress(self, crack: Crack | None) -> Any:
        """The highest in any cycle, and over the crack at any depth."""
        plate = self.model.plate
        assert plate is not None
        stress = self.solution.member.plate_strain.ratio * plate.modulus
        if crack is not None:
            force = crack.plate_force.max(axis=0)
            stress = np.maximum(stress, force / (plate.width * crack.thickness))
        return stress


def solve_fatigue(values: Values, model: Model, size: int) -> Fatigue:
    sound = with_levels(values, model_of(uncracked(values)) if has_crack(values) else model)
    crack = None
    if has_crack(values):
        over_crack = (
            model_of(values, [values[crack_prefix(values) + "position"]])
            if model.placings > 1
            else model
        )
        crack = Crack(values, over_crack, factored=True)
    return Fatigue(values, sound, solve(sound, size), crack)
