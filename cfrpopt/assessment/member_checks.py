"""Checks of the steel member."""

from typing import Any

import numpy as np

from cfrpopt.assessment.check import SERVICE, STRENGTH, Check, Outcome, State, always, register
from cfrpopt.assessment.defects import has_notch
from cfrpopt.assessment.model import jacks
from cfrpopt.mechanics.records import Worst
from cfrpopt.mechanics.statics import reactions
from cfrpopt.problem import units

CHECKS: list[Check] = []


def _steel(state: State, mode: str = "moment") -> dict[str, Any]:
    return {
        "fy": (state.values["beam.material.yield_strength"], units.STRESS),
        "γs": (state.values["factors.steel"], units.RATIO),
        "θ": (state.values["model." + mode], units.RATIO),
    }


def _moment(state: State, worst: Worst, terms: dict[str, Any]) -> Outcome:
    resistance = worst.resistance * state.values["model.moment"]
    return Outcome(
        worst.ratio * worst.resistance, resistance, lambda: worst.position, lambda: terms
    )


def _elastic(state: State, worst: Worst, model: Any, terms: dict[str, Any]) -> Outcome:
    """The kernel gives stress over its limit. A slender part's stress is scaled up to match."""
    limit = state.model.strength.yield_stress
    return Outcome(worst.ratio * limit, limit * model, lambda: worst.position, lambda: terms)


def _plain(worst: Worst, resistance: Any, terms: dict[str, Any]) -> Outcome:
    return Outcome(worst.ratio, resistance, lambda: worst.position, lambda: terms)


@register(
    CHECKS,
    "Moment capacity",
    STRENGTH,
    units.MOMENT,
    "MEd(x) ≤ θ·MRd(x)",
    "By strain compatibility with locked-in strain, until the plate gains εdb or reaches εu, or"
    " the bond over yielded steel reaches τd. The steel yields only as far as its slenderness"
    " allows, and high shear takes part of the web.",
    applies=always,
)
def moment(state: State) -> Outcome:
    member, strength = state.solution.member, state.model.strength
    if state.model.plate is None:
        return _moment(state, member.bare_moment, _steel(state))
    limits = {
        "εdb": (strength.debonding_strain, units.STRAIN),
        "τd": (strength.bond_shear, units.STRESS),
        "εu": (strength.rupture_strain, units.STRAIN),
    }
    return _moment(state, member.plated_moment, limits | _steel(state))


@register(
    CHECKS,
    "Bare beam beyond the plate",
    STRENGTH,
    units.MOMENT,
    "MEd(x) ≤ θ·W·fy / γs",
    "W is plastic where the section is stocky enough to yield, else elastic.",
)
def bare_beam(state: State) -> Outcome:
    return _moment(state, state.solution.member.bare_moment, _steel(state))


@register(
    CHECKS,
    "Net section at a notch",
    STRENGTH,
    units.MOMENT,
    "MEd ≤ θ·Mpl,net(N)",
    "Plastic, with the plate force N that the bond is checked for; N is 0 outside the plate.",
    applies=has_notch,
)
def net_section(state: State) -> Outcome:
    return _moment(state, state.solution.member.net_moment, _steel(state))


@register(
    CHECKS,
    "Elastic steel at the plate ends",
    STRENGTH,
    units.STRESS,
    "MEd / Wel ≤ θ·fy / γs",
    "The bond model holds only where the steel has not yielded. A void's edges count as ends.",
)
def plate_end_steel(state: State) -> Outcome:
    worst = state.solution.member.end_stress
    return _elastic(state, worst, state.values["model.moment"], _steel(state))


@register(
    CHECKS,
    "Reverse bending",
    STRENGTH,
    units.STRESS,
    "σEd ≤ θ·fy / γs",
    "Hogging from uplift or prestress, with the loads that oppose it at their least. Elastic only.",
    applies=always,
)
def reverse_bending(state: State) -> Outcome:
    worst = state.solution.member.reverse_stress
    return _elastic(state, worst, state.values["model.moment"], _steel(state))


@register(
    CHECKS,
    "Shear",
    STRENGTH,
    units.FORCE,
    "VEd ≤ θ·χ·hw·tw·fy / (√3·γs)",
    "The clear web alone; χ allows for shear buckling (EN 1993-1-5, 5.3). The plate adds nothing.",
    applies=always,
)
def shear(state: State) -> Outcome:
    resistance = state.model.strength.shear_force * state.values["model.shear"]
    web = state.model.layers[-1].bottom - state.model.layers[0].top
    terms = {
        "hw": (web, units.LENGTH),
        "tw": (state.values["beam.section.web_thickness"], units.LENGTH),
    }
    return _plain(state.solution.member.shear_force, resistance, terms | _steel(state, "shear"))


@register(
    CHECKS,
    "Steel stress in service",
    SERVICE,
    units.STRESS,
    "σ ≤ σlim",
    "At either face, under unfactored loads, with locked-in stress and the plate's shear lag.",
    applies=always,
)
def service_stress(state: State) -> Outcome:
    return _plain(state.solution.member.service_stress, state.values["limits.service_stress"], {})


@register(
    CHECKS,
    "Steel stress while bonding",
    SERVICE,
    units.STRESS,
    "σ ≤ fy / γs",
    "Under the unfactored loads present before curing, with jacks and prestress.",
)
def bonding_stage(state: State) -> Outcome:
    terms = {key: term for key, term in _steel(state).items() if key != "θ"}
    return _elastic(state, state.solution.member.bonding_stress, 1.0, terms)


@register(
    CHECKS,
    "Lift-off while jacking",
    SERVICE,
    units.FORCE,
    "γP·Rjack ≤ Rdead + Rhold",
    "At the worse support. Only permanent loads before bonding count, at their low factor.",
    applies=jacks,
)
def jack_uplift(state: State) -> Outcome:
    span, hold = state.values["beam.span"], state.values["beam.hold_down"]
    lifts, weights = np.zeros((2, 2, len(state.solution.converged)))
    for case in state.model.cases:
        factor = case.factors.ultimate
        for side, share in enumerate(reactions(span, case)):
            reaction = case.load.locked * share
            lifts[side] += (factor.high + factor.lead) * np.maximum(-reaction, 0)
            weights[side] += factor.low * np.maximum(reaction, 0)
    held = np.maximum(weights + hold, 1e-3)
    left = lifts[0] / held[0] >= lifts[1] / held[1]
    return Outcome(
        np.where(left, *lifts),
        np.where(left, *held),
        lambda: np.where(left, 0.0, span),
        lambda: {"Rhold": (hold, units.FORCE)},
    )


@register(
    CHECKS,
    "Total deflection",
    SERVICE,
    units.LENGTH,
    "δ ≤ δlim",
    "Bending only, under all unfactored loads, those before bonding included.",
    applies=always,
)
def deflection(state: State) -> Outcome:
    return _plain(state.solution.member.deflection, state.values["limits.deflection"], {})


@register(
    CHECKS,
    "Deflection under variable loads",
    SERVICE,
    units.LENGTH,
    "δ ≤ L / n",
    "Bending only, unfactored.",
    applies=always,
)
def variable_deflection(state: State) -> Outcome:
    span, ratio = state.values["beam.span"], state.values["limits.span_to_variable_deflection"]
    terms = {"L": (span, units.DISTANCE), "n": (ratio, units.RATIO)}
    return _plain(state.solution.member.variable_deflection, span / ratio, terms)
