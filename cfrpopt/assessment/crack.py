"""A fatigue crack in a bare or repaired beam: from a config's values to its growth and its life."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cfrpopt.assessment import cycling
from cfrpopt.assessment.section import metal_factor
from cfrpopt.mechanics import bridging, paris, sections, statics
from cfrpopt.mechanics.bridging import Bridge, Loading, Patch
from cfrpopt.mechanics.solver import Case, Model
from cfrpopt.problem.fatigue_schema import crack_prefix
from cfrpopt.problem.paths import Values, defect_prefixes, extent

_DEEPEST = 0.8  # of the way to the far flange, where the life has no final depth


@dataclass(frozen=True)
class Crack:
    """Arrays are (depth, design), or broadcast to that.

    If `factored`, the loads that harm take the fatigue factor and those that help their low one.
    The factor goes on the loads, as K is a small difference of theirs and the plate's.
    """

    values: Values
    model: Model
    factored: bool

    @property
    def factor(self) -> Any:
        return self.values["factors.fatigue"] if self.factored else 1.0

    def own(self, key: str) -> Any:
        return self.values["fatigue.crack." + key]

    @property
    def position(self) -> Any:
        return self.values[crack_prefix(self.values) + "position"]

    @cached_property
    def law(self) -> paris.Law:
        c, m, threshold, welded = map(self.own, ("paris_c", "paris_m", "threshold", "welded"))
        return paris.Law(c=c, m=m, threshold=threshold, welded=welded)

    @cached_property
    def thickness(self) -> Any:
        """Of the plate. A taper beside the crack is not counted as bond, and one over it is."""
        plate = self.model.plate
        assert plate is not None
        inside = plate.length / 2 - abs(self.position - plate.centre) >= 2 * plate.taper_length
        return np.where(inside, plate.thickness, plate.end_thickness)

    @cached_property
    def patch(self) -> Patch | None:
        beam, plate, values = self.model.beam, self.model.plate, self.values
        if plate is None:
            return None
        room = plate.length / 2 - abs(self.position - plate.centre)
        room = room - plate.taper_length * (self.thickness > plate.end_thickness)
        for other in defect_prefixes(values):
            if other != crack_prefix(values) and values[other + "type"] != "corrosion":
                start, end = extent(values, other)
                room = np.minimum(room, np.maximum(start - self.position, self.position - end))
        bending = (beam.centroid + self.thickness / 2) * beam.centroid / beam.second_moment
        flexibility = (bending + 1 / beam.area) / beam.modulus
        flexibility = flexibility + 1 / (plate.modulus * plate.width * self.thickness)
        # The plate shears too, as the finite elements show: a third of it acts with the adhesive.
        slip = self.thickness / (3 * values["plate.material.shear_modulus"])
        spring = plate.width / (plate.adhesive_thickness / plate.adhesive_shear_modulus + slip)
        return Patch(
            width=plate.width,
            offset=plate.adhesive_thickness + self.thickness / 2,
            flexibility=flexibility,
            decay=np.sqrt(spring * flexibility),
            room=room,
            energy=self.own("debond_energy") * values["model.debonding"] ** 2,
        )

    @cached_property
    def path(self) -> bridging.Path:
        layers, first = self.model.whole_section, self.values[crack_prefix(self.values) + "depth"]
        deepest = _DEEPEST * sections.web_of(layers)[1]
        last = np.maximum(self.values.get("fatigue.crack.final_depth", deepest), first * (1 + 1e-6))
        offset = self.patch.offset if self.patch else 0.0
        return bridging.path_of(layers, self.model.beam.modulus, first, last, offset)

    def _free_strain(self, case: Case) -> Any:
        plate = self.model.plate
        if plate is None:
            return 0.0
        return case.load.strain + case.load.released / (
            plate.modulus * plate.width * self.thickness
        )

    def _moment(self, case: Case, offset: Any = 0.0) -> Any:
        return case.load.face * statics.moment(self.model.beam.span, case, self.position + offset)

    def loading(self, weighted: Sequence[tuple[Any, Case]]) -> Loading:
        beam, plate = self.model.beam, self.model.plate
        per_moment = beam.centroid / (beam.modulus * beam.second_moment)
        free = sum(w * self._free_strain(case) for w, case in weighted)
        bonded = [
            (w * case.load.bonded * per_moment, case) for w, case in weighted if case.load.bonded
        ]

        def mismatch(distance: Any) -> Any:
            sides = [
                sum(w * self._moment(case, s * distance) for w, case in bonded) for s in (-1, 1)
            ]
            return free + np.minimum(sides[0], sides[1])

        covered = abs(self.position - plate.centre) < plate.length / 2 if plate else 0.0
        moments = [(w * self._moment(case), case.load) for w, case in weighted]
        return Loading(
            sum(moment * (load.locked + load.bonded) for moment, load in moments),
            sum(moment * load.locked for moment, load in moments),
            sum(w * case.load.held for w, case in weighted) * covered,
            mismatch,
        )

    def _steady(self, harms: Callable[[Case], Any]) -> list[tuple[Any, Case]]:
        """The loads that do not cycle, each at whichever end of its range `harms` says."""
        steady = (case for case in self.model.cases if not cycling.is_cyclic(self.values, case))
        high = cycling.extremes(cycling.blocks_of(self.values))[0]
        return [
            *((np.where(harms(case), self.factor, self._low(case)), case) for case in steady),
            *((high * np.maximum(-w, 0), case) for w, case in self.cyclic if case.patterned),
        ]

    def _low(self, case: Case) -> Any:
        return (case.factors.ultimate if self.factored else cycling.background(case)).low

    def _opening(self, case: Case) -> Any:
        """K, were the plate to keep the force that it has in the sound beam."""
        loading = self.loading([(1.0, case)])
        force = loading.held + (loading.mismatch(0.0) / self.patch.flexibility if self.patch else 0)
        return self.path.per_moment[0] * loading.moment - self.path.per_force[0] * force

    def _pulls(self, case: Case) -> Any:
        """Whether more of it asks more of the bond. Anchored prestress only holds the crack
        shut."""
        return (self.loading([(1.0, case)]).mismatch(0.0) >= 0) & (case.load.held == 0)

    @cached_property
    def cyclic(self) -> list[tuple[Any, Case]]:
        """The part of a patterned load that works against the rest goes off as they come on."""
        cases = [case for case in self.model.cases if cycling.is_cyclic(self.values, case)]
        if not any(case.patterned for case in cases):
            return [(self.factor, case) for case in cases]
        way = np.where(sum(self._opening(case) for case in cases if not case.patterned) < 0, -1, 1)
        against = ((case.patterned & (way * self._opening(case) < 0), case) for case in cases)
        return [(np.where(turned, -self.factor, self.factor), case) for turned, case in against]

    @cached_property
    def pulled(self) -> Loading:
        """The loading that pulls the plate most."""
        high, low = cycling.extremes(cycling.blocks_of(self.values))
        level = np.where(self.loading(self.cyclic).mismatch(0.0) >= 0, high, low)
        steady = self._steady(self._pulls)
        return self.loading([*steady, *((level * w, case) for w, case in self.cyclic)])

    @cached_property
    def bridge(self) -> Bridge:
        if self.patch is None:
            return Bridge(0 * self.path.depth, 0.0)
        return bridging.bridge_of(self.path, self.patch, self.pulled)

    def gained(self, loading: Loading) -> Any:
        if self.patch is None:
            return 0 * self.path.depth
        return bridging.gained_force(self.path, self.patch, self.bridge, loading)

    @cached_property
    def plate_force(self) -> Any:
        """The highest. A crack that is held shut leaves the plate as it is in the sound beam."""
        assert self.patch is not None
        sound = self.bridge.kept * self.pulled.mismatch(0.0) / self.patch.flexibility
        held = self.loading([(self.factor, case) for case in self.model.cases]).held
        least = np.where(self.peak[0] < 0, sound, -np.inf)
        return np.maximum(self.gained(self.pulled), least) + held

    def _response(self, weighted: Sequence[tuple[Any, Case]]) -> tuple[Any, Any, Any]:
        """K, the plate's whole force, and the moment."""
        loading = self.loading(weighted)
        gained = self.gained(loading)
        intensity = bridging.stress_intensity(self.path, loading, gained)
        return intensity / self.values["model.crack_growth"], gained + loading.held, loading.moment

    @cached_property
    def steady(self) -> tuple[Any, Any, Any]:
        return self._response(self._steady(lambda case: self._opening(case) > 0))

    @cached_property
    def swing(self) -> tuple[Any, Any, Any]:
        return self._response(self.cyclic)

    @cached_property
    def peak(self) -> tuple[Any, ...]:
        """K, the plate's force and the moment, when the crack is most open."""
        high, low = cycling.extremes(cycling.blocks_of(self.values))
        level = np.where(self.swing[0] >= 0, high, low)
        return tuple(a + level * b for a, b in zip(self.steady, self.swing, strict=True))

    def cycles_of_k(self, shift: Any = 0.0) -> Iterator[tuple[Any, Any, Any]]:
        """For each block: its count for each load cycle, and its highest and lowest K."""
        values, swing, base = self.values, self.swing[0], self.steady[0] + shift
        blocks, size = cycling.blocks_of(values), abs(swing)
        for block in blocks:
            middle, half = (
                base + (block.high + block.low) / 2 * swing,
                (block.high - block.low) / 2 * size,
            )
            yield block.cycles / values["fatigue.cycles"], middle + half, middle - half
        if (days := cycling.days_of(values)) is not None:
            daily = [case for case in self.model.cases if cycling.is_daily(values, case)]
            thermal = sum(abs(self._response([(self.factor, case)])[0]) for case in daily)
            highest, (high, low) = self.peak[0] + shift, cycling.extremes(blocks)
            yield days / values["fatigue.cycles"], highest, highest - (high - low) * size - thermal

    @cached_property
    def rates(self) -> paris.Rates:
        return paris.rates(self.law, self.cycles_of_k())

    @cached_property
    def fracture(self) -> Any:
        return np.maximum(self.peak[0], 0) / self.own("toughness")

    @cached_property
    def yielding(self) -> Any:
        """The moment over what the net section carries, with the plate's force as it is."""
        _, force, moment = self.peak
        strength = self.model.strength.yield_stress * (
            1 if self.factored else metal_factor(self.values)
        )
        left = sections.above(self.model.whole_section, self.path.depth)
        capacity = sections.plastic_moment if self.model.strength.ductile else sections.yield_moment
        offset = self.patch.offset if self.patch else 0.0
        carried = capacity(left, np.maximum(force, 0) / strength) * strength + force * offset
        return np.maximum(moment, 0) / np.maximum(carried, 1e-9)

    @cached_property
    def criticality(self) -> Any:
        return np.maximum(self.fracture, self.yielding)

    @cached_property
    def steps(self) -> Any:
        """The best estimate of the cycles from each depth to the next, up to the end of the
        life."""
        share = (
            1.0 if "fatigue.crack.final_depth" in self.values else paris.standing(self.criticality)
        )
        return paris.step_cycles(self.path.depth, self.rates.best, share)

    @cached_property
    def checked(self) -> tuple[Any, Any]:
        """The life if every cycle counts, and the least of ΔK over its
        threshold within that life. It ends at fracture or yield, even before a final depth."""
        share = paris.standing(self.criticality)
        cycles = paris.step_cycles(self.path.depth, self.rates.without_threshold, share).sum(axis=0)
        over = self.rates.over_threshold
        reached = np.where(share > 0, over[:-1] + share * (over[1:] - over[:-1]), np.inf)
        return cycles, np.minimum(over[0], reached.min(axis=0))
