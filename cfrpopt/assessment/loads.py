"""From a config's loads to the solver's load cases, with their factors, stages and supports."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from cfrpopt.assessment.section import stage_of
from cfrpopt.mechanics import sections, statics, vehicles
from cfrpopt.mechanics.records import Beam, Factor, Factors, Force, Layer, Load, Plate
from cfrpopt.mechanics.solver import Case
from cfrpopt.mechanics.supports import Supports, restrained
from cfrpopt.problem.paths import (
    Values,
    defect_prefixes,
    extent,
    has_slab,
    interior_supports,
    is_anchored,
    is_flipped,
    load_prefixes,
    moving_loads,
    name_in,
)

GRAVITY = 9.80665  # N/kg
SHORTLIST = (
    "placings"  # not a path: the only placings of moving loads to try, if it is in the values
)
_ALWAYS, _NEVER = Factor(1.0, 1.0), Factor(0.0, 0.0)
_SECTIONS = (3, 6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 21)  # twenty-fourths of a simple span
_STEPS_PER_SPAN = 20


def _released(values: Values) -> Factors:
    """Of prestress and jacks."""
    factors = _lasting(values["factors.prestress"], values["factors.prestress_low"])
    return factors._replace(release=factors.ultimate)


def _lasting(high: Any, low: Any) -> Factors:
    return Factors(Factor(np.minimum(low, high), high), _ALWAYS, _ALWAYS, _NEVER)


def factors_of(values: Values, load: str) -> Factors:
    kind = values[load + "type"]
    if kind == "jack":
        return _released(values)
    thermal = kind == "temperature"
    if values[load + "action"] == "permanent":
        high = values["factors.temperature" if thermal else "factors.permanent"]
        return _lasting(high, values["factors.permanent_low"])
    high = values["factors.temperature" if thermal else "factors.variable"]
    share = values["factors.temperature_combination" if thermal else "factors.combination"]
    service = Factor(0.0, share, 1 - share)
    return Factors(
        ultimate=Factor(0.0, high * share, high * (1 - share)),
        service=service,
        sustained=Factor(0.0, values["factors.sustained"]),
        variable=service,
    )


def supports_of(values: Values) -> Supports:
    return Supports(
        (values["beam.left_support"], values["beam.right_support"]), interior_supports(values)
    )


def pin_reactions(values: Values, case: Case) -> list[tuple[Any, Any]]:
    """The place and the upward reaction of each pinned support."""
    supports, span = supports_of(values), values["beam.span"]
    ends = zip((0.0, span), statics.reactions(span, case), supports.ends, strict=True)
    inner = case.forces[len(case.forces) - len(supports.interior) :]
    found = [(x, up) for x, up, end in ends if end == "pinned"]
    found += [(part.start, -part.force) for part in inner]
    return [(x, -up if is_flipped(values) else up) for x, up in found]


@dataclass(frozen=True)
class Loads:
    """In the solver's axes, which are upside down for a plate on top."""

    values: Values
    beam: Beam
    steel: list[Layer]
    plate: Plate | None

    @cached_property
    def supports(self) -> Supports:
        return supports_of(self.values)

    @property
    def down(self) -> float:
        return -1.0 if is_flipped(self.values) else 1.0

    @property
    def spans(self) -> list[tuple[Any, Any]]:
        return list(itertools.pairwise([0.0, *self.supports.interior, self.beam.span]))

    def _on(self, load: Load, slab: str | None) -> Load:
        return (
            load._replace(**stage_of(self.values, self.steel, slab))
            if has_slab(self.values)
            else load
        )

    def _staged(self, load: str) -> Load:
        values = self.values
        if values[load + "type"] == "jack":
            return self._on(Load(locked=-1.0, bonded=1.0), "modulus")
        after = float(values[load + "stage"] == "after_bonding")
        lasting = values[load + "action"] == "permanent"
        return self._on(
            Load(locked=1 - after, bonded=after), "long_term_modulus" if lasting else "modulus"
        )

    def _fixed(self, load: str) -> Iterator[Case]:
        values, name, factors = self.values, name_in(load), factors_of(self.values, load)
        kind = values[load + "type"]
        if kind == "temperature":
            steel = values["beam.material.thermal_expansion"]
            difference = steel - values.get("plate.material.thermal_expansion", steel)
            strain = (
                (values[load + "stage"] == "after_bonding") * difference * values[load + "change"]
            )
            yield Case(Load(strain=strain), factors, (), name)
        elif kind == "uniform":
            yield from self._uniform(load, factors)
        elif kind == "moments":
            diagram = values[load + "table"].diagram
            scale = (
                self.down
                * values[load + "scale"]
                * (1 if values[load + "positive"] == "sagging" else -1)
            )
            ends = {
                "left_moment": scale * diagram.left_moment,
                "right_moment": scale * diagram.right_moment,
            }
            stretch = self.beam.span / values[load + "table"].length
            forces = [
                Force(
                    f.start * stretch,
                    f.end * stretch,
                    scale * f.force / stretch,
                    scale * f.intensity / stretch**2,
                )
                for f in diagram.forces
            ]
            yield Case(self._staged(load)._replace(**ends), factors, forces, name)
        elif kind != "moving":
            place = values[load + "position"]
            yield Case(
                self._staged(load),
                factors,
                [Force(place, place, self.down * values[load + "force"])],
                name,
            )

    def _uniform(self, load: str, factors: Factors) -> Iterator[Case]:
        """A variable load may stand on any of the spans. Each part then counts as leading."""
        start, end, intensity = (self.values[load + key] for key in ("start", "end", "intensity"))
        parts = [(start, end)]
        if self.supports.interior and self.values[load + "action"] == "variable":
            parts = [(np.clip(start, *span), np.clip(end, *span)) for span in self.spans]
            factors = Factors(*(Factor(f.low, f.high + f.lead) for f in factors))
        for part in parts:
            yield Case(
                self._staged(load),
                factors,
                [Force(*part, 0.0, self.down * intensity)],
                name_in(load),
                patterned=len(parts) > 1,
            )

    def _weight(self) -> Case:
        values = self.values
        mass, stage = sections.properties(self.steel).area * values["beam.material.density"], None
        if has_slab(values):
            mass = (
                mass
                + values["slab.loaded_width"] * values["slab.thickness"] * values["slab.density"]
            )
            stage = "long_term_modulus" if values["slab.propped"] else None
        factors = _lasting(values["factors.permanent"], values["factors.permanent_low"])
        return Case(
            self._on(Load(locked=1.0), stage),
            factors,
            [Force(0.0, self.beam.span, 0.0, self.down * mass * GRAVITY)],
        )

    def _prestress(self, plate: Plate) -> Case:
        values, beam = self.values, self.beam
        force, factors = values["plate.prestress"], _released(values)
        if not is_anchored(values):
            return Case(Load(released=force), factors)
        # Jacked against the beam, the steel takes the whole force; jacked against a frame, it takes
        # what is left once it has shortened and the anchors have slipped.
        # Each check is made with whichever is worse for it.
        lever = beam.centroid + plate.thickness / 2
        steel = (1 / beam.area + lever * beam.centroid / beam.second_moment) / beam.modulus
        stiffness = plate.modulus * plate.width * plate.thickness
        drawn_in = 2 * values["plate.anchor_slip"] / plate.length * stiffness
        kept = np.maximum(1 - drawn_in / np.maximum(force, 1e-9), 0) / (1 + steel * stiffness)
        return Case(Load(held=force), Factors(*(f._replace(low=f.low * kept) for f in factors)))

    def _sections(self) -> Iterator[Any]:
        """Where an axle may stand at a worst case: the same number of them for every design."""
        plate, span = self.plate, self.beam.span
        yield from (
            np.clip(x + side, 0, span)
            for ends in self.spans
            for x, side in zip(ends, (1e-3, -1e-3), strict=True)
        )
        yield from (span * share / 24 for share in _SECTIONS if self.supports.simple)
        for defect in defect_prefixes(self.values):
            start, end = extent(self.values, defect)
            yield from (start, end) if defect + "length" in self.values else (start,)
        if plate is not None:
            lag = np.sqrt(
                plate.modulus
                * plate.end_thickness
                * plate.adhesive_thickness
                / plate.adhesive_shear_modulus
            )
            inward = [0.0, lag, 2.5 * lag]
            if "plate.end_thickness" in self.values:
                inward += [plate.taper_length * share for share in (1 / 3, 2 / 3, 1)]
            for reach, side in itertools.product(inward, (-1, 1)):
                yield plate.centre + side * np.maximum(plate.length / 2 - reach, 0)

    def _over(self, vehicle: vehicles.Vehicle, x: Any) -> vehicles.Placing:
        start, end = self.spans[0]
        for first, last in self.spans[1:]:
            start, end = np.where(x > first, first, start), np.where(x > first, last, end)
        return vehicles.over(vehicle, x, start, end)

    def _moving(self, load: str, sections: Sequence[Any] | None) -> Case:
        values, span = self.values, self.beam.span
        vehicle = values[load + "axles"].vehicle
        placings = [self._over(vehicle, x) for x in sections or self._sections()]
        if sections is None and not self.supports.simple:
            steps = _STEPS_PER_SPAN * len(self.spans) + 2 * len(vehicle.forces)
            placings += [
                p for i in range(1, steps) for p in vehicles.crossing(vehicle, span, i / steps)
            ]
            tips = [
                x for x, end in zip((0.0, span), self.supports.ends, strict=True) if end == "free"
            ]
            # Here a simple span's influence line cannot say which axle should stand at a site.
            if (plate := self.plate) is not None:
                tips += [plate.centre + side * plate.length / 2 for side in (-1, 1)]
            tips += [values[defect + "position"] for defect in defect_prefixes(values)]
            for x, way, offset in itertools.product(tips, vehicle.directions, vehicle.offsets):
                placings.append(vehicles.Placing(x + way * offset, float(way)))
        if sections is None and SHORTLIST in values:
            placings = [placings[i] for i in values[SHORTLIST].indices]
        scale, staged, factors = (
            self.down * values[load + "scale"],
            self._staged(load),
            factors_of(values, load),
        )
        cases = [
            Case(staged, factors, vehicles.axle_forces(vehicle, p, span, scale), name_in(load))
            for p in placings
        ]
        return replace(cases[0], placings=cases if len(cases) > 1 else ())

    def applied(self, over: Sequence[Any] | None = None) -> list[Case]:
        """Without what the supports add. With `over`, moving loads are placed for those
        sections."""
        values = self.values
        cases = [case for load in load_prefixes(values) for case in self._fixed(load)]
        cases += [self._moving(load, over) for load in moving_loads(values)]
        cases += [self._weight()] if values["beam.self_weight"] else []
        if self.plate is not None and np.any(values["plate.prestress"]):
            cases.append(self._prestress(self.plate))
        return cases

    def cases(self, over: Sequence[Any] | None = None) -> list[Case]:
        def held(case: Case) -> Case:
            found = restrained(self.beam, self.plate, self.supports, case)
            return replace(found, placings=[held(each) for each in case.placings])

        applied = self.applied(over)
        return applied if self.supports.simple else [held(case) for case in applied]
