"""From values at paths to the solver's model."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cfrpopt.assessment.defects import defects_of
from cfrpopt.assessment.loads import Loads
from cfrpopt.assessment.section import section_of, slab_of, strength_of
from cfrpopt.mechanics import sections
from cfrpopt.mechanics.records import Beam, Plate
from cfrpopt.mechanics.solver import Model
from cfrpopt.problem.config import need_end_thickness
from cfrpopt.problem.paths import Values, is_anchored, is_plated, jacks, steps_of


def without_plate(values: Values) -> dict[str, Any]:
    """The member as it stands, with no plate and no jacking. Its defects stay on their face."""
    dropped = ("plate.", "adhesive.", *jacks(values))
    return {
        path: x
        for path, x in values.items()
        if not path.startswith(dropped) or path == "plate.face"
    }


def plate_of(values: Values) -> Plate:
    """A plate no thicker than its end thickness simply has no taper. Strips count as one plate."""
    thickness, taper = values["plate.thickness"], values["plate.taper_length"]
    if "plate.end_thickness" not in values and np.any(taper > 0):
        raise need_end_thickness()
    end = values.get("plate.end_thickness", thickness)
    tapered = (taper > 0) & (end < thickness)
    return Plate(
        centre=values["plate.centre"],
        length=values["plate.length"],
        width=values["plate.width"] * values["plate.strips"],
        thickness=thickness,
        taper_length=taper * tapered,
        end_thickness=np.asarray(np.where(tapered, end, thickness))[()],
        modulus=values["plate.material.modulus"],
        adhesive_thickness=values["adhesive.thickness"],
        adhesive_modulus=values["adhesive.material.modulus"],
        adhesive_shear_modulus=values["adhesive.material.shear_modulus"],
        anchor_stiffness=values["plate.anchor_stiffness"] * is_anchored(values),
        inside=float(values["plate.taper_shape"] == "inside"),
        steps=steps_of(values),
    )


def model_of(values: Values, over: Sequence[Any] | None = None) -> Model:
    """With `over`, moving loads are placed only for those sections."""
    section = section_of(values)
    steel, slab = section.layers(), slab_of(values, section.overall_depth)
    area, centroid, second_moment = sections.properties(steel + slab)
    beam = Beam(
        span=values["beam.span"],
        modulus=values["beam.material.modulus"],
        area=area,
        second_moment=second_moment,
        centroid=centroid,
        depth=section.overall_depth,
    )
    web = sections.second_moment([layer for layer in steel if layer.web], centroid)
    plate = plate_of(values) if is_plated(values) else None
    loads = Loads(values, beam, steel, plate)
    return Model(
        beam,
        steel,
        plate,
        strength_of(values, section, web),
        loads.cases(over),
        defects_of(values, beam, steel + slab, plate),
        slab,
        2 * len(loads.supports.interior) + 1 + loads.supports.ends.count("fixed"),
    )
