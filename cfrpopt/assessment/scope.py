"""What a result does not check, and what it assumes."""

from cfrpopt.assessment import fatigue_workings, tension_workings
from cfrpopt.assessment.checks import all_checks
from cfrpopt.assessment.defects import notched_sites
from cfrpopt.problem.fatigue_schema import has_crack, has_fatigue
from cfrpopt.problem.paths import (
    Values,
    has_slab,
    is_anchored,
    is_plated,
    is_simply_supported,
    is_tension,
)

_OUT_OF_SCOPE = {
    "lateral_torsional_buckling": "The compression flange is taken as fully restrained.",
    "web_bearing": "Crushing and buckling of the web at supports and under point loads.",
    "connections": "The supports, connections and the structure that carries the beam.",
    "fatigue": "Repeated loading of the bond, the plate or the steel. Add a [fatigue] table.",
    "vibration": "Natural frequency and dynamic response.",
}
_OUT_OF_SCOPE_PLATED = {
    "fire": "Take the plate as lost in a fire or an impact, unless it is protected.",
    "durability": "Moisture, ageing and galvanic corrosion, beyond what the bond factor covers.",
}
_PLANE_SECTIONS = "The beam is straight, its supports do not settle, and plane sections stay plane."


def not_checked(values: Values) -> dict[str, str]:
    missing = {}
    for check in all_checks(values):
        if check.needs and check.needs not in values and check.applies(values):
            missing[check.name] = f"{check.needs} is not given."
    if not is_anchored(values):
        missing.pop("anchor_force", None)
    missing |= tension_workings.NOT_CHECKED if is_tension(values) else _OUT_OF_SCOPE
    if has_fatigue(values):
        del missing["fatigue"]
    if has_slab(values):
        missing["shear_connection"] = (
            "The studs and the slab's longitudinal shear, which the plate adds to."
        )
    if sum(notched_sites(values)) > has_crack(values):
        name = "other_cracks" if has_crack(values) else "fracture"
        missing[name] = "Growth or fracture from a notch that [fatigue.crack] does not name."
    return missing | (_OUT_OF_SCOPE_PLATED if is_plated(values) else {})


def assumptions(values: Values) -> list[str]:
    found = [
        *(tension_workings.ASSUMPTIONS if is_tension(values) else [_PLANE_SECTIONS]),
        "A variable load that helps is left out, and a permanent one takes its low factor.",
        "The partial factors are the config's. No compliance with CIRIA C595, TR55, CNR-DT 202 or"
        " any other code is claimed.",
    ]
    if is_plated(values):
        found += [
            "The adhesive is linear, and its stresses are uniform through its thickness.",
            "The bond strength is this model's principal stress at debonding, not a data sheet's"
            " tensile strength. It holds only with the moduli that it was found with.",
            "The steel is blast-cleaned and sound. A spew fillet earns no credit.",
            "Loads before bonding stay in place, and stress the steel but not the bond.",
        ]
    if has_slab(values):
        found.append(
            "The slab is uncracked, fully connected and elastic, and expands as the steel"
            " does. Shrinkage"
            " is left out, and creep is taken as finished before bonding."
        )
    if not is_tension(values) and not is_simply_supported(values):
        found.append(
            "A variable uniform load stands on whichever spans it harms. Moments are"
            " elastic, with the"
            " plate's stiffness and no redistribution. Deflection is checked where it is greatest,"
            " against the length of that span or overhang."
        )
    found += fatigue_workings.ASSUMPTIONS if has_fatigue(values) else []
    if is_anchored(values):
        found.append("The adhesive cures with the prestress already held by the anchors.")
    return found
