"""Defaults that follow from other inputs, and the rules that a possible beam obeys.

Both work on single values and on arrays, so a config and a sample are held to the same rules.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from cfrpopt.problem.fatigue_schema import crack_prefix, fatigue_defaults, has_crack, has_fatigue
from cfrpopt.problem.tension_schema import MAX_PLIES

Values = Mapping[str, Any]
SLACK = 1 + 1e-12  # so that rounding cannot put a plate of the span's length past a support
_DEFECT_GAP = 1.0  # mm


class Rule(NamedTuple):
    holds: Any
    path: str
    complaint: str  # may name other paths in braces, which are shown with their values


def _prefixes(values: Values, group: str) -> list[str]:
    return [p.removesuffix("type") for p in values if p.startswith(group) and p.endswith(".type")]


def load_prefixes(values: Values) -> list[str]:
    """Such as "loads.crane.", for each load."""
    return _prefixes(values, "loads.")


def defect_prefixes(values: Values) -> list[str]:
    return _prefixes(values, "defects.")


def name_in(prefix: str) -> str:
    """Such as "crane", from "loads.crane."."""
    return prefix[prefix.index(".") + 1 : -1]


def is_notch(values: Values, defect: str) -> bool:
    return values[defect + "type"] in ("notch", "crack")


def extent(values: Values, defect: str) -> tuple[Any, Any]:
    half = values.get(defect + "length", 0.0) / 2
    return values[defect + "position"] - half, values[defect + "position"] + half


def is_tension(values: Values) -> bool:
    return "member.width" in values


def yield_path(values: Values) -> str:
    return ("member" if is_tension(values) else "beam") + ".material.yield_strength"


def _beam_defaults(values: Values) -> dict[str, Any]:
    span = values["beam.span"]
    derived = {
        "beam.section.bottom_flange_width": values["beam.section.flange_width"],
        "beam.section.bottom_flange_thickness": values["beam.section.flange_thickness"],
        "limits.deflection": span / values["limits.span_to_deflection"],
    }
    if "plate.length" in values:
        derived["plate.centre"] = span / 2
    for load in load_prefixes(values):
        if values[load + "type"] == "uniform":
            derived |= {load + "start": 0.0, load + "end": span}
    return derived | (fatigue_defaults(values) if has_fatigue(values) else {})


def completed(values: Values) -> dict[str, Any]:
    derived = {} if is_tension(values) else _beam_defaults(values)
    derived["limits.service_stress"] = values[yield_path(values)]
    if "plate.length" in values:
        derived["plate.material.price"] = values["cost.plate"]
        derived["adhesive.material.price"] = values["cost.adhesive"]
        for key, like in (
            ("notch_strength", "bond_strength"),
            ("shear_fracture_energy", "fracture_energy"),
        ):
            if f"adhesive.material.{like}" in values:
                derived[f"adhesive.material.{key}"] = values[f"adhesive.material.{like}"]
    return dict(values) | {path: value for path, value in derived.items() if path not in values}


def rules(values: Values) -> Iterator[Rule]:
    """For values that have been `completed`."""
    yield from _tension_rules(values) if is_tension(values) else _beam_rules(values)
    if "adhesive.material.glass_transition" in values:
        yield Rule(
            values["adhesive.cure_temperature"] < values["adhesive.material.glass_transition"],
            "adhesive.cure_temperature",
            "must be below {adhesive.material.glass_transition}",
        )
    if "adhesive.material.cohesive_strength" in values:
        holds = "adhesive.material.shear_fracture_energy" in values
        yield Rule(
            holds, "adhesive.material.cohesive_strength", "needs a shear_fracture_energy beside it"
        )


def _tension_rules(values: Values) -> Iterator[Rule]:
    if "plate.length" not in values:
        return
    plies, faces, length = values["plate.plies"], values["plate.faces"], values["plate.length"]
    holds = (plies % 1 == 0) & (plies <= MAX_PLIES)
    yield Rule(holds, "plate.plies", f"must be a whole number up to {MAX_PLIES}")
    yield Rule((faces == 1) | (faces == 2), "plate.faces", "must be 1 or 2")
    for key in ("length", "width"):
        holds = values[f"plate.{key}"] <= values[f"member.{key}"] * SLACK
        yield Rule(holds, f"plate.{key}", "does not fit, as {member." + key + "}. Make it smaller")
    yield Rule(
        2 * (plies - 1) * values["plate.step_length"] < length,
        "plate.step_length",
        "leaves the last ply no length, with {plate.plies} and {plate.length}. Shorten it",
    )


def _beam_rules(values: Values) -> Iterator[Rule]:
    yield from _section_rules(values)
    span = values["beam.span"] * SLACK
    for load in load_prefixes(values):
        for path in (load + "position", load + "end"):
            if path in values:
                complaint = "is past the right support, as {beam.span}. Measure from the left one"
                yield Rule(values[path] <= span, path, complaint)
        if load + "start" in values:
            holds = values[load + "start"] < values[load + "end"]
            yield Rule(holds, load + "start", "must come before {" + load + "end}")
    if "plate.length" in values:
        yield from _plate_rules(values, span)
    yield from _defect_rules(values, span)
    if has_fatigue(values):
        yield from _fatigue_rules(values)


def _fatigue_rules(values: Values) -> Iterator[Rule]:
    if "fatigue.ratio" in values:
        yield Rule(values["fatigue.ratio"] < 1, "fatigue.ratio", "must be below 1")
    if "plate.length" in values:
        holds = (
            values["adhesive.material.fatigue_limit"]
            <= values["adhesive.material.fatigue_strength"]
        )
        yield Rule(
            holds,
            "adhesive.material.fatigue_limit",
            "is above {adhesive.material.fatigue_strength}",
        )
    path = "fatigue.crack.final_depth"
    if has_crack(values) and path in values:
        first = crack_prefix(values) + "depth"
        yield Rule(values[path] > values[first], path, "must be deeper than {" + first + "}")
        web_top = values["beam.section.depth"] - values["beam.section.flange_thickness"]
        yield Rule(values[path] < web_top, path, "is past the web, as {beam.section.depth}")


def _defect_rules(values: Values, span: Any) -> Iterator[Rule]:
    defects = defect_prefixes(values)
    for index, defect in enumerate(defects):
        start, end = extent(values, defect)
        on_member = (start >= 0) & (end <= span)
        yield Rule(
            on_member, defect + "position", "puts it off the member, as {beam.span}. Move it"
        )
        if is_notch(values, defect):
            web_top = values["beam.section.depth"] - values["beam.section.flange_thickness"]
            complaint = (
                "cuts through the whole web, as {beam.section.depth}. Measure up from the underside"
            )
            yield Rule(values[defect + "depth"] < web_top, defect + "depth", complaint)
        elif defect + "depth" in values:
            holds = values[defect + "depth"] < values["beam.section.bottom_flange_thickness"]
            complaint = "leaves nothing to bond to, as {beam.section.bottom_flange_thickness}"
            yield Rule(holds, defect + "depth", complaint)
        elif "plate.length" in values:
            centre, half = values["plate.centre"], values["plate.length"] / 2
            holds = (start > centre - half) | (end < centre + half)
            yield Rule(
                holds, defect + "length", "leaves none of the plate bonded, as {plate.length}"
            )
        for other in defects[:index]:
            first, last = extent(values, other)
            apart = (start >= last + _DEFECT_GAP) | (end <= first - _DEFECT_GAP)
            complaint = (
                "overlaps the defect at {"
                + other
                + "position}. Keep them 1 mm apart, or merge them"
            )
            yield Rule(apart, defect + "position", complaint)


def _section_rules(values: Values) -> Iterator[Rule]:
    def size(key: str) -> Any:
        return values["beam.section." + key]

    fillets = 2 * size("root_radius")
    yield Rule(
        size("depth") > size("flange_thickness") + size("bottom_flange_thickness") + fillets,
        "beam.section.depth",
        "leaves no web between the flanges and their fillets. Check {beam.section.flange_thickness}"
        " and {beam.section.root_radius}",
    )
    for key in ("flange_width", "bottom_flange_width"):
        yield Rule(
            size(key) >= size("web_thickness") + fillets,
            "beam.section." + key,
            "is narrower than the web and its fillets. Check {beam.section.web_thickness}"
            " and {beam.section.root_radius}",
        )


def _plate_rules(values: Values, span: Any) -> Iterator[Rule]:
    length, centre = values["plate.length"], values["plate.centre"]
    yield Rule(length <= span, "plate.length", "is longer than the span, {beam.span}. Shorten it")
    yield Rule(
        (centre * SLACK >= length / 2) & (centre + length / 2 <= span),
        "plate.centre",
        "puts the plate past a support, with {plate.length} and {beam.span}. Move or shorten it",
    )
    yield Rule(
        values["plate.width"] <= values["beam.section.bottom_flange_width"] * SLACK,
        "plate.width",
        "is wider than the flange, {beam.section.bottom_flange_width}. Narrow it",
    )
    yield Rule(
        2 * values["plate.taper_length"] <= length * SLACK,
        "plate.taper_length",
        "is over half of {plate.length}, so the tapers overlap. Shorten it",
    )
