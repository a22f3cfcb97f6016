"""Choices that need each other, and those that no model here can take together."""

from collections.abc import Iterator

from cfrpopt.errors import InputError
from cfrpopt.problem.paths import (
    Values,
    defect_prefixes,
    has_slab,
    is_flipped,
    is_iron,
    is_notch,
    is_simply_supported,
    is_tension,
    load_prefixes,
    moving_loads,
    name_in,
    support_prefixes,
)

_RESTRAINTS = {"free": 0, "pinned": 1, "fixed": 2}


def _metal(values: Values) -> Iterator[str]:
    needed, barred = ["yield_strength"], ["tensile_strength", "compressive_strength"]
    if is_iron(values):
        needed, barred = barred, needed
    kind = values["beam.material.kind"]
    for key in (key for key in barred if f"beam.material.{key}" in values):
        yield (
            f'beam.material.{key} is not used for kind = "{kind}", which takes'
            f" {' and '.join(needed)}."
        )
    for key in (key for key in needed if f"beam.material.{key}" not in values):
        yield f'beam.material.{key} is missing. Add a line like {key} = "250 MPa".'
    for defect in defect_prefixes(values):
        if kind == "cast_iron" and is_notch(values, defect):
            yield (
                f"{defect[:-1]} is a {values[defect + 'type']} in cast iron, whose"
                " brittle fracture no model here covers."
            )
    for part in ("beam.section.top_plate_", "beam.section.bottom_plate_"):
        if (part + "width" in values) != (part + "thickness" in values):
            yield f"{part}width and {part}thickness go together. Give both."


def _system(values: Values) -> Iterator[str]:
    simple = is_simply_supported(values)
    ends = sum(_RESTRAINTS[values[f"beam.{side}_support"]] for side in ("left", "right"))
    if ends + len(support_prefixes(values)) < 2:
        yield "The beam is not held up. Fix an end in beam.left_support, or add to [supports]."
    if has_slab(values) and (is_flipped(values) or not simple):
        yield (
            "[slab] needs a simply supported beam plated underneath: a slab that hogs"
            " cracks, which is not modelled."
        )
    if has_slab(values) and is_iron(values):
        yield "[slab] needs a steel beam. Give the fill over an iron one as a permanent load."
    for load in load_prefixes(values):
        if values[load + "type"] == "moments" and not simple:
            yield (
                f"{load[:-1]} is a table of moments, which already holds what the"
                " supports do. Leave the supports out."
            )
    if len(moving := moving_loads(values)) > 1 and not simple:
        yield (
            "A beam that is not simply supported takes one moving load. Put the axles in one group."
        )
    for load in moving:
        if name_in(load) in values.get("fatigue.loads", ()) and not simple:
            yield (
                f"[fatigue] cannot take the moving load {name_in(load)} unless the beam"
                " is simply supported. Give its stress cycles as a fixed load."
            )


def check_pairings(values: Values) -> None:
    if is_tension(values):
        if "plate.material.strip_width" in values:
            raise InputError(
                "plate.material is a stock strip, which is for a [beam]. Name a material"
                " with no size."
            )
        return
    for complaint in (*_metal(values), *_system(values)):
        raise InputError(complaint)
