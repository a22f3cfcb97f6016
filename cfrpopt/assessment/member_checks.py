"""Checks of the steel member."""

from typing import Any

import numpy as np

from cfrpopt.assessment.check import SERVICE, STRENGTH, Check, Outcome, State, always, register
from cfrpopt.assessment.defects import has_notch
from cfrpopt.assessment.loads import pin_reactions
from cfrpopt.assessment.section import metal_factor
from cfrpopt.mechanics.records import Worst
from cfrpopt.mechanics.sections import web_of
from cfrpopt.problem import units
from cfrpopt.problem.paths import has_slab, jacks, longest_span, span_at

CHECKS: list[Check] = []


def _steel(state: State, mode: str = "moment") -> dict[str, Any]:
    return {
        "fy": (state.values["beam.material.yield_strength"], units.STRESS),
        "γs": (metal_factor(state.values), units.RATIO),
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
    " allows, and high shear takes part of the web. Iron and composite beams stay elastic.",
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
    "Bending that compresses the plated face, with the loads that oppose it at their"
    " least. Elastic only.",
    applies=always,
)
def reverse_bending(state: State) -> Outcome:
    worst = state.solution.member.reverse_stress
    return _elastic(state, worst, state.values["model.moment"], _steel(state))


@register(
    CHECKS,
    "Stress in the slab",
    STRENGTH,
    units.RATIO,
    "−0.1·fc / γc ≤ σc ≤ 0.85·fc / γc",
    "Elastic and short-term, at its top, over the limit. Both limits are assumptions.",
    applies=has_slab,
)
def slab_stress(state: State) -> Outcome:
    terms = {
        "fc": (state.values["slab.strength"], units.STRESS),
        "γc": (state.values["factors.concrete"], units.RATIO),
    }
    return _plain(state.solution.member.slab_stress, 1.0, terms)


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
    low, high = web_of(state.model.layers)
    terms = {
        "hw": (high - low, units.LENGTH),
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
    "Under the loads present before curing, with jacks and prestress. They are factored only for"
    " iron or a girder with a slab.",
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
    "At the worst pinned support. Only permanent loads before bonding count, at their low factor.",
    applies=jacks,
)
def jack_uplift(state: State) -> Outcome:
    values, hold = state.values, state.values["beam.hold_down"]
    places = list(pin_reactions(values, state.model.cases[0]))
    lifts, weights = np.zeros((2, len(places) or 1, len(state.solution.converged)))
    for case in (case for case in state.model.cases if case.load.locked):
        factor = case.factors.ultimate
        for index, (_, share) in enumerate(pin_reactions(values, case)):
            lifts[index] += (factor.high + factor.lead) * np.maximum(-case.load.locked * share, 0)
            weights[index] += factor.low * np.maximum(case.load.locked * share, 0)
    held = np.maximum(weights + hold, 1e-3)
    worst = np.argmax(lifts / held, axis=0)
    return Outcome(
        np.choose(worst, lifts),
        np.choose(worst, held),
        lambda: places[worst[0]][0],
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
    worst = state.solution.member.deflection
    share = span_at(state.values, worst.position) / longest_span(state.values)
    return _plain(worst, share * state.values["limits.deflection"], {})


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
    worst = state.solution.member.variable_deflection
    span = span_at(state.values, worst.position)
    ratio = state.values["limits.span_to_variable_deflection"]
    terms = {"L": (span, units.DISTANCE), "n": (ratio, units.RATIO)}
    return _plain(worst, span / ratio, terms)
