"""Checks of a member in tension."""

from typing import Any

import numpy as np

from cfrpopt.assessment import bond_checks
from cfrpopt.assessment.check import SERVICE, STRENGTH, Check, Outcome, always, register
from cfrpopt.assessment.section import design_bond_strength, design_root_energy
from cfrpopt.assessment.tension import Tension, area
from cfrpopt.problem import units

CHECKS: list[Check] = []


def _bond_terms(state: Tension, mismatch: Any) -> dict[str, Any]:
    shear, normal, _ = state.bond_stresses(mismatch)
    return {"τ": (shear, units.STRESS), "σ": (normal, units.STRESS)}


@register(
    CHECKS,
    "Debonding, by principal stress",
    STRENGTH,
    units.STRESS,
    "σ/2 + √(σ²/4 + τ²) ≤ θ·fb / γb",
    "The largest shear in any layer, with the peel of one plate as thick as all the plies.",
)
def debonding(state: Tension) -> Outcome:
    mismatch = state.largest(state.mismatch, "ultimate")
    demand, resistance = state.bond_stresses(mismatch)[2], design_bond_strength(state.values)
    return Outcome(demand, resistance, terms=lambda: _bond_terms(state, mismatch))


@register(
    CHECKS,
    "Debonding, by energy release rate",
    STRENGTH,
    units.ROOT_ENERGY,
    "√(Σ τ²·h/2G + σ²·h/2Ea) ≤ θ·√Gf / γb",
    "Summed over the layers, so that a soft putty earns no credit.",
    needs="adhesive.material.fracture_energy",
)
def debonding_energy(state: Tension) -> Outcome:
    mismatch = state.largest(state.mismatch, "ultimate")
    demand, resistance = state.root_energy(mismatch), design_root_energy(state.values)
    return Outcome(demand, resistance, terms=lambda: _bond_terms(state, mismatch))


@register(
    CHECKS,
    "Yield of the member",
    STRENGTH,
    units.STRESS,
    "σEd ≤ θ·fy / γs",
    "The bare steel beyond the plies carries the whole force. Bending under them counts too.",
    applies=always,
)
def tension(state: Tension) -> Outcome:
    values, force = state.values, state.largest(state.force, "ultimate")
    demand = np.maximum(force / area(values), state.largest_steel_stress("ultimate"))
    strength = values["member.material.yield_strength"]
    terms = {"NEd": (force, units.FORCE), "fy": (strength, units.STRESS)}
    resistance = values["model.tension"] * strength / values["factors.steel"]
    return Outcome(demand, resistance, terms=lambda: terms)


@register(
    CHECKS,
    "Rupture of a ply",
    STRENGTH,
    units.STRESS,
    "Ep·ε ≤ θ·fp / γp",
    "ε is the strain that the bare steel gains over a free ply, which no ply exceeds.",
)
def plate_rupture(state: Tension) -> Outcome:
    values, strain = state.values, state.largest(state.mismatch, "ultimate")
    strength = values["plate.material.tensile_strength"]
    terms = {"ε": (strain, units.STRAIN), "fp": (strength, units.STRESS)}
    resistance = values["model.rupture"] * strength / values["factors.plate"]
    return Outcome(values["plate.material.modulus"] * strain, resistance, terms=lambda: terms)


@register(
    CHECKS,
    "Steel stress at the centre",
    SERVICE,
    units.STRESS,
    "σ ≤ σlim",
    "Unfactored, by the ply-by-ply model. The steel nearer to the plies' ends is stressed more.",
    applies=always,
)
def service_stress(state: Tension) -> Outcome:
    return Outcome(state.largest_steel_stress("service"), state.values["limits.service_stress"])


@register(
    CHECKS,
    "Sustained bond stress",
    SERVICE,
    units.STRESS,
    "σ/2 + √(σ²/4 + τ²) ≤ k·fb",
    "Against creep: permanent loads, and ψ2 of the variable loads.",
)
def sustained_bond(state: Tension) -> Outcome:
    values, mismatch = state.values, state.largest(state.mismatch, "sustained")
    limit = values["limits.sustained_bond_ratio"] * values["adhesive.material.bond_strength"]
    return Outcome(
        state.bond_stresses(mismatch)[2], limit, terms=lambda: _bond_terms(state, mismatch)
    )


CHECKS += [check for check in bond_checks.CHECKS if check.name == "service_temperature"]
