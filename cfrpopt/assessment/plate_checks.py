"""Checks of the plate and its anchors, and the limits on what can be made."""

from typing import Any

import numpy as np

from cfrpopt.assessment.check import MAKING, SERVICE, STRENGTH, Check, Outcome, State, register
from cfrpopt.mechanics.records import Plate
from cfrpopt.problem import units
from cfrpopt.problem.paths import interior_supports, is_anchored, is_flipped

CHECKS: list[Check] = []
_EDITABLE = "A making limit, set in [limits]."


def _plate(state: State) -> Plate:
    assert state.model.plate is not None
    return state.model.plate


def anchor_demand(state: State) -> Any:
    held = state.values["plate.prestress"] * state.values["factors.prestress"]
    return held * is_anchored(state.values) + state.solution.member.anchor_share.ratio


@register(
    CHECKS,
    "Plate rupture",
    STRENGTH,
    units.STRESS,
    "NEd / (b·t) ≤ θ·fu / γp",
    "With prestress and temperature, over elastic steel. The moment check covers yielded steel.",
)
def plate_rupture(state: State) -> Outcome:
    values, worst, modulus = state.values, state.solution.member.plate_strain, _plate(state).modulus
    terms = {
        "fu": (values["plate.material.tensile_strength"], units.STRESS),
        "γp": (values["factors.plate"], units.RATIO),
        "θ": (values["model.rupture"], units.RATIO),
    }
    resistance = state.model.strength.rupture_strain * modulus
    return Outcome(worst.ratio * modulus, resistance, lambda: worst.position, lambda: terms)


@register(
    CHECKS,
    "Anchor force",
    STRENGTH,
    units.FORCE,
    "γP·P + NEd ≤ θ·Ra / γa",
    "Each anchor holds the whole prestress and, by its stiffness, a share of the later load.",
    needs="plate.anchor_capacity",
)
def anchor_force(state: State) -> Outcome:
    values = state.values
    terms = {
        "P": (values["plate.prestress"], units.FORCE),
        "γP": (values["factors.prestress"], units.RATIO),
        "NEd": (state.solution.member.anchor_share.ratio, units.FORCE),
        "Ra": (values["plate.anchor_capacity"], units.FORCE),
        "γa": (values["factors.anchor"], units.RATIO),
        "θ": (values["model.anchor"], units.RATIO),
    }
    resistance = values["plate.anchor_capacity"] * values["model.anchor"] / values["factors.anchor"]
    return Outcome(anchor_demand(state), resistance, terms=lambda: terms)


@register(
    CHECKS,
    "Plate stress at jacking",
    SERVICE,
    units.STRESS,
    "P / (b·tend) ≤ k·fu",
    "The whole jacking force passes through the plate's thinnest part.",
)
def jacking_stress(state: State) -> Outcome:
    values, plate = state.values, _plate(state)
    ratio, strength = values["limits.jacking_ratio"], values["plate.material.tensile_strength"]
    terms = {
        "P": (values["plate.prestress"], units.FORCE),
        "b": (plate.width, units.LENGTH),
        "tend": (plate.end_thickness, units.LENGTH),
        "k": (ratio, units.RATIO),
        "fu": (strength, units.STRESS),
    }
    stress = values["plate.prestress"] / (plate.width * plate.end_thickness)
    return Outcome(stress, ratio * strength, terms=lambda: terms)


@register(CHECKS, "Thinnest adhesive", MAKING, units.LENGTH, "ta,min ≤ ta", _EDITABLE)
def min_adhesive_thickness(state: State) -> Outcome:
    return Outcome(state.values["limits.min_adhesive_thickness"], _plate(state).adhesive_thickness)


@register(CHECKS, "Thickest adhesive", MAKING, units.LENGTH, "ta ≤ ta,max", _EDITABLE)
def max_adhesive_thickness(state: State) -> Outcome:
    plate, limit = _plate(state), state.values["limits.max_adhesive_thickness"]
    if not plate.inside:
        return Outcome(plate.adhesive_thickness, limit)
    at_end = np.round(plate.adhesive_thickness + plate.thickness - plate.end_thickness, 9)
    end_limit = state.values["limits.max_end_adhesive_thickness"]
    worse = at_end / end_limit > plate.adhesive_thickness / limit
    return Outcome(
        np.where(worse, at_end, plate.adhesive_thickness), np.where(worse, end_limit, limit)
    )


@register(CHECKS, "Thickest plate", MAKING, units.LENGTH, "t ≤ tmax", _EDITABLE)
def max_plate_thickness(state: State) -> Outcome:
    return Outcome(_plate(state).thickness, state.values["limits.max_plate_thickness"])


@register(
    CHECKS, "Thinnest end", MAKING, units.LENGTH, "tply ≤ tend", "An end is at least one ply."
)
def end_thickness(state: State) -> Outcome:
    return Outcome(state.values["plate.material.ply_thickness"], _plate(state).end_thickness)


@register(CHECKS, "Plate proportions", MAKING, units.RATIO, "t / b ≤ limit", _EDITABLE)
def thickness_to_width(state: State) -> Outcome:
    plate = _plate(state)
    ratio = np.round(plate.thickness / state.values["plate.width"], 12)
    return Outcome(ratio, state.values["limits.max_thickness_to_width"])


@register(CHECKS, "Taper slope", MAKING, units.RATIO, "(t − tend) / a ≤ smax", _EDITABLE)
def taper_slope(state: State) -> Outcome:
    plate = _plate(state)
    slope = (plate.thickness - plate.end_thickness) / np.maximum(plate.taper_length, 1e-30)
    return Outcome(np.round(slope, 12), state.values["limits.max_taper_slope"])


@register(
    CHECKS, "Room at the supports", MAKING, units.DISTANCE, "Lp/2 + clearance ≤ room", _EDITABLE
)
def end_clearance(state: State) -> Outcome:
    plate, clearance = _plate(state), state.values["limits.end_clearance"]
    room = np.minimum(plate.centre, state.values["beam.span"] - plate.centre)
    for support in () if is_flipped(state.values) else interior_supports(state.values):
        room = np.minimum(
            room, np.maximum(abs(plate.centre - support), 1e-3)
        )  # its bearing is in the way
    terms = {"Lp": (plate.length, units.DISTANCE), "clearance": (clearance, units.LENGTH)}
    return Outcome(plate.length / 2 + clearance, room, terms=lambda: terms)
