"""Checks of the glue line."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cfrpopt.assessment.check import SERVICE, STRENGTH, Check, Outcome, State, register
from cfrpopt.assessment.defects import has_notch, notched_sites
from cfrpopt.assessment.section import design_bond_strength, design_root_energy, shear_energy
from cfrpopt.mechanics.cohesive import BondSlip
from cfrpopt.mechanics.records import Peak
from cfrpopt.problem import units
from cfrpopt.problem.paths import Values, is_plated, load_prefixes

CHECKS: list[Check] = []


def _at_worst_site(
    peaks: Sequence[Peak],
    resistances: Sequence[Any],
    terms: Callable[[int], dict[str, Any]],
    measure: Callable[[Any], Any] = lambda value: value,
) -> Outcome:
    """`terms` is given the worst site's index."""
    demand, resistance = measure(peaks[0].value), resistances[0]
    for peak, own in zip(peaks[1:], resistances[1:], strict=True):
        if own is resistance:
            demand = np.maximum(demand, measure(peak.value))
        else:
            used = measure(peak.value) / own
            worse = (used > demand / resistance) | np.isnan(used)  # so that a NaN is never lost
            demand, resistance = (
                np.where(worse, measure(peak.value), demand),
                np.where(worse, own, resistance),
            )

    def worst() -> int:
        return int(
            np.argmax([measure(p.value[0]) / r for p, r in zip(peaks, resistances, strict=True)])
        )

    def all_terms() -> dict[str, Any]:
        peak = peaks[worst()]
        return {
            "τ": (abs(peak.shear), units.STRESS),
            "σ": (peak.normal, units.STRESS),
            **terms(worst()),
        }

    return Outcome(demand, resistance, lambda: peaks[worst()].position, all_terms)


def _by_site(values: Values, resistance: Callable[..., Any]) -> list[Any]:
    notched = notched_sites(values)
    found = {notch: resistance(values, notch=notch) for notch in set(notched)}
    return [found[notch] for notch in notched]


def _by_stress(state: State, peaks: Sequence[Peak]) -> Outcome:
    values = state.values

    def terms(site: int) -> dict[str, Any]:
        key = "notch_strength" if notched_sites(values)[site] else "bond_strength"
        return {
            "fb": (values["adhesive.material." + key], units.STRESS),
            "γb": (values["factors.bond"], units.RATIO),
            "θ": (values["model.debonding"], units.RATIO),
        }

    return _at_worst_site(peaks, _by_site(values, design_bond_strength), terms)


@register(
    CHECKS,
    "Debonding, by principal stress",
    STRENGTH,
    units.STRESS,
    "σ/2 + √(σ²/4 + τ²) ≤ θ·fb / γb",
    "Deng (2005), eq. 4.81, at the worst point of the bond under the worst factored combination.",
)
def debonding(state: State) -> Outcome:
    return _by_stress(state, [site.factored_principal for site in state.solution.sites])


@register(
    CHECKS,
    "Debonding, by energy release rate",
    STRENGTH,
    units.ROOT_ENERGY,
    "√(τ²·ta/2G + ⟨σ⟩²·ta/2Ea) ≤ θ·√Gf / γb",
    "Only a tensile σ counts. Unlike the stress check, this gives no credit for a thick adhesive.",
    needs="adhesive.material.fracture_energy",
)
def debonding_energy(state: State) -> Outcome:
    values, peaks = state.values, [site.factored_energy for site in state.solution.sites]

    def terms(site: int) -> dict[str, Any]:
        notch = notched_sites(values)[site]
        energy = shear_energy(values) if notch else values["adhesive.material.fracture_energy"]
        return {
            "ta": (values["adhesive.thickness"], units.LENGTH),
            "G": (values["adhesive.material.shear_modulus"], units.MODULUS),
            "Ea": (values["adhesive.material.modulus"], units.MODULUS),
            "Gf": (energy, units.ENERGY),
            "γb": (values["factors.bond"], units.RATIO),
            "θ": (values["model.debonding"], units.RATIO),
        }

    return _at_worst_site(peaks, _by_site(values, design_root_energy), terms, np.sqrt)


@register(
    CHECKS,
    "Debonding at release",
    SERVICE,
    units.STRESS,
    "σ/2 + √(σ²/4 + τ²) ≤ θ·fb / γb",
    "When the jacks and any unanchored prestress are let into the bond, before any later load.",
)
def release(state: State) -> Outcome:
    return _by_stress(state, [site.release_principal for site in state.solution.sites])


@register(
    CHECKS,
    "Bond length beside a notch",
    SERVICE,
    units.LENGTH,
    "(π/2)·√(2·Ep·t·Gf) / τf + 2/λ ≤ L",
    "The bond reaches its fracture energy only over this length, clear of ends, voids and notches.",
    applies=lambda values: is_plated(values) and has_notch(values),
    needs="adhesive.material.cohesive_strength",
)
def bond_length(state: State) -> Outcome:
    values, plate = state.values, state.model.plate
    assert plate is not None
    law = law_of(values)
    needed = law.effective_length(plate.modulus * plate.thickness)
    breaks = [d for d in state.model.defects if not np.any(d.bonded) or np.all(d.start == d.end)]
    least: Any = 1e9
    for notch in itertools.compress(state.model.defects, notched_sites(values)[2:]):
        room = plate.length / 2 - abs(notch.start - plate.centre)
        for other in breaks:
            gap = np.maximum(other.start - notch.end, notch.start - other.end)
            room = room if other is notch else np.minimum(room, gap)
        least = np.minimum(least, np.where(notch.owns_to > notch.owns_from, room, 1e9))
    terms = {"τf": (law.strength, units.STRESS), "Gf": (law.energy, units.ENERGY)}
    covered = least < 1e9
    return Outcome(needed * covered, np.where(covered, least, plate.length), terms=lambda: terms)


def law_of(values: Values) -> BondSlip:
    return BondSlip(
        stiffness=values["adhesive.material.shear_modulus"] / values["adhesive.thickness"],
        strength=values["adhesive.material.cohesive_strength"],
        energy=shear_energy(values),
        plateau=values["adhesive.material.plateau"],
    )


@register(
    CHECKS,
    "Sustained bond stress",
    SERVICE,
    units.STRESS,
    "σ/2 + √(σ²/4 + τ²) ≤ k·fb",
    "Against creep: permanent loads, jacks, released prestress, and ψ2 of the variable loads.",
)
def sustained_bond(state: State) -> Outcome:
    values, peaks = state.values, [site.sustained_principal for site in state.solution.sites]
    ratio, strength = (
        values["limits.sustained_bond_ratio"],
        values["adhesive.material.bond_strength"],
    )
    terms = {
        "ψ2": (values["factors.sustained"], units.RATIO),
        "k": (ratio, units.RATIO),
        "fb": (strength, units.STRESS),
    }
    return _at_worst_site(peaks, [ratio * strength] * len(peaks), lambda _: terms)


@register(
    CHECKS,
    "Service temperature",
    SERVICE,
    units.WARMING,
    "ΔT + margin ≤ Tg − Tcure",
    "The adhesive softens near its glass transition. ΔT is every warming load acting together.",
    needs="adhesive.material.glass_transition",
)
def service_temperature(state: State) -> Outcome:
    values = state.values
    warming = sum(
        np.maximum(values[load + "change"], 0)
        for load in load_prefixes(values)
        if values[load + "type"] == "temperature" and values[load + "stage"] == "after_bonding"
    )
    margin, cure = values["limits.temperature_margin"], values["adhesive.cure_temperature"]
    transition = values["adhesive.material.glass_transition"]
    terms = {
        "ΔT": (warming, units.WARMING),
        "margin": (margin, units.WARMING),
        "Tg": (transition, units.TEMPERATURE),
        "Tcure": (cure, units.TEMPERATURE),
    }
    return Outcome(warming + margin, transition - cure, terms=lambda: terms)
