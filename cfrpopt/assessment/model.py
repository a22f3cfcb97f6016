"""From values at paths to the solver's model: section, plate, load cases and design strengths."""

import functools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from cfrpopt.assessment.defects import defects_of
from cfrpopt.mechanics import sections
from cfrpopt.mechanics.cohesive import THICKNESS_EXPONENT
from cfrpopt.mechanics.records import Beam, Factor, Factors, Force, Load, Plate, Strength
from cfrpopt.mechanics.solver import Case, Model
from cfrpopt.problem.config import need_end_thickness
from cfrpopt.problem.rules import Values, defect_prefixes, load_prefixes, name_in

GRAVITY = 9.80665  # N/kg
_ALWAYS, _NEVER = Factor(1.0, 1.0), Factor(0.0, 0.0)


def is_plated(values: Values) -> bool:
    return "plate.length" in values


def is_anchored(values: Values) -> bool:
    return values.get("plate.anchorage") == "mechanical"


def jacks(values: Values) -> list[str]:
    return [load for load in load_prefixes(values) if values[load + "type"] == "jack"]


def without_plate(values: Values) -> dict[str, Any]:
    """The member as it stands, with no plate and no jacking."""
    dropped = ("plate.", "adhesive.", *jacks(values))
    return {path: value for path, value in values.items() if not path.startswith(dropped)}


def section_of(values: Values) -> sections.ISection:
    return sections.ISection(
        depth=values["beam.section.depth"],
        top_width=values["beam.section.flange_width"],
        top_thickness=values["beam.section.flange_thickness"],
        bottom_width=values["beam.section.bottom_flange_width"],
        bottom_thickness=values["beam.section.bottom_flange_thickness"],
        web_thickness=values["beam.section.web_thickness"],
        root_radius=values["beam.section.root_radius"],
    )


def plate_of(values: Values) -> Plate:
    """A plate no thicker than its end thickness simply has no taper."""
    thickness, taper = values["plate.thickness"], values["plate.taper_length"]
    if "plate.end_thickness" not in values and np.any(taper > 0):
        raise need_end_thickness()
    end = values.get("plate.end_thickness", thickness)
    tapered = (taper > 0) & (end < thickness)
    return Plate(
        centre=values["plate.centre"],
        length=values["plate.length"],
        width=values["plate.width"],
        thickness=thickness,
        taper_length=taper * tapered,
        end_thickness=np.asarray(np.where(tapered, end, thickness))[()],
        modulus=values["plate.material.modulus"],
        adhesive_thickness=values["adhesive.thickness"],
        adhesive_modulus=values["adhesive.material.modulus"],
        adhesive_shear_modulus=values["adhesive.material.shear_modulus"],
        anchor_stiffness=values["plate.anchor_stiffness"] * is_anchored(values),
    )


def model_of(values: Values) -> Model:
    section = section_of(values)
    layers = section.layers()
    area, centroid, second_moment = sections.properties(layers)
    beam = Beam(
        span=values["beam.span"],
        modulus=values["beam.material.modulus"],
        area=area,
        second_moment=second_moment,
        centroid=centroid,
        depth=section.depth,
    )
    web = sections.second_moment(layers[1:-1], centroid)
    plate = plate_of(values) if is_plated(values) else None
    return Model(
        beam,
        layers,
        plate,
        _strength(values, section, web),
        list(_cases(values, beam, plate)),
        defects_of(values, beam, layers, plate),
    )


def _strength(values: Values, section: sections.ISection, web_second_moment: Any) -> Strength:
    strength, factor = values["beam.material.yield_strength"], values["factors.steel"]
    plastic = np.minimum(strength, sections.plastic_stress(section))
    rupture = debonding = bond_shear = mean_bond = 1.0
    if is_plated(values):
        rupture = values["plate.material.tensile_strength"] / values["plate.material.modulus"]
        rupture = rupture * values["model.rupture"] / values["factors.plate"]
        debonding = values["limits.debonding_strain"] * values["model.debonding"]
        debonding = debonding / values["factors.plate"]
        mean_bond = values["limits.mean_bond_ratio"] * design_bond_strength(values)
        bond_shear = design_bond_strength(values)
        if "adhesive.material.fracture_energy" in values:
            spring = values["adhesive.material.shear_modulus"] / values["adhesive.thickness"]
            bond_shear = np.minimum(bond_shear, np.sqrt(2 * spring) * design_root_energy(values))

    # Corrosion anywhere is taken to thin the bottom flange everywhere, against its buckling.
    losses = [
        values[d + "depth"] for d in defect_prefixes(values) if values[d + "type"] == "corrosion"
    ]
    thinned = replace(
        section,
        bottom_thickness=section.bottom_thickness - functools.reduce(np.maximum, losses, 0.0),
    )

    def flange_stress(top: bool) -> Any:
        return np.minimum(strength, sections.elastic_flange_stress(thinned, top=top)) / factor

    return Strength(
        yield_stress=strength / factor,
        plastic_stress=plastic / factor,
        top_flange_stress=flange_stress(top=True),
        bottom_flange_stress=flange_stress(top=False),
        web_stress=sections.elastic_web_stress(section) / factor,
        lowest_neutral_axis=sections.lowest_neutral_axis(
            section, stress=plastic, most_compressed=values["limits.compressed_web"]
        ),
        web_second_moment=web_second_moment,
        shear_force=sections.shear_resistance(section, yield_strength=strength) / factor,
        rupture_strain=rupture,
        debonding_strain=debonding,
        bond_shear=bond_shear,
        mean_bond_shear=mean_bond,
        web_top=section.web_top,
        flat_web=section.flat_web_height,
        web_slenderness=sections.web_slenderness(section) * np.sqrt(factor),
        most_compressed=values["limits.compressed_web"],
    )


def design_bond_strength(values: Values, *, notch: bool = False) -> Any:
    strength = values["adhesive.material." + ("notch_strength" if notch else "bond_strength")]
    return strength * values["model.debonding"] / values["factors.bond"]


def shear_energy(values: Values) -> Any:
    """It is listed for 1 mm of adhesive. Less lowers it, and more earns no credit."""
    thinning = np.minimum(values["adhesive.thickness"], 1) ** THICKNESS_EXPONENT
    return values["adhesive.material.shear_fracture_energy"] * thinning


def design_root_energy(values: Values, *, notch: bool = False) -> Any:
    root = np.sqrt(shear_energy(values) if notch else values["adhesive.material.fracture_energy"])
    return root * values["model.debonding"] / values["factors.bond"]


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


def _case(values: Values, load: str) -> Case:
    kind, factors, name = values[load + "type"], factors_of(values, load), name_in(load)
    if kind == "temperature":
        steel = values["beam.material.thermal_expansion"]
        difference = steel - values.get("plate.material.thermal_expansion", steel)
        bonded = values[load + "stage"] == "after_bonding"
        return Case(Load(strain=bonded * difference * values[load + "change"]), factors, (), name)
    if kind == "uniform":
        force = Force(
            *(values[load + key] for key in ("start", "end")), 0.0, values[load + "intensity"]
        )
    else:
        force = Force(values[load + "position"], values[load + "position"], values[load + "force"])
    if kind == "jack":
        return Case(Load(locked=-1.0, bonded=1.0), factors, [force], name)
    after = float(values[load + "stage"] == "after_bonding")
    return Case(Load(locked=1 - after, bonded=after), factors, [force], name)


def _cases(values: Values, beam: Beam, plate: Plate | None) -> Iterator[Case]:
    for load in load_prefixes(values):
        yield _case(values, load)
    if values["beam.self_weight"]:
        weight = beam.area * values["beam.material.density"] * GRAVITY
        factors = _lasting(values["factors.permanent"], values["factors.permanent_low"])
        yield Case(Load(locked=1.0), factors, [Force(0.0, beam.span, intensity=weight)])
    if plate is not None and np.any(values["plate.prestress"]):
        yield _prestress(values, beam, plate)


def _prestress(values: Values, beam: Beam, plate: Plate) -> Case:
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
