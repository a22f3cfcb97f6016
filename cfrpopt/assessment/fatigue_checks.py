"""Checks of fatigue life. Each is a ratio of stresses, so that it is smooth across a threshold."""

import functools
from typing import Any

import numpy as np

from cfrpopt.assessment import cycling
from cfrpopt.assessment.check import STRENGTH, Check, Outcome, State, register
from cfrpopt.assessment.crack import Crack
from cfrpopt.assessment.fatigue import Fatigue, bond_blocks, bond_curve
from cfrpopt.mechanics import endurance
from cfrpopt.problem import units
from cfrpopt.problem.fatigue_schema import has_crack, has_fatigue
from cfrpopt.problem.paths import Values, is_plated

CHECKS: list[Check] = []


def _plated(values: Values) -> bool:
    return has_fatigue(values) and is_plated(values)


def _fatigue(state: State) -> Fatigue:
    assert state.fatigue is not None
    return state.fatigue


def _crack(state: State) -> Crack:
    crack = _fatigue(state).crack
    assert crack is not None
    return crack


def _terms(state: State, factor: str, **more: Any) -> Any:
    values = state.values
    return lambda: {
        **more,
        "n": (values["fatigue.cycles"], units.RATIO),
        "γ": (values["factors." + factor], units.RATIO),
    }


def _stress_outcome(stress: Any, ratio: Any, factor: Any, unloaded: Any, **more: Any) -> Outcome:
    """The resistance is the highest stress at which this spectrum would last."""
    strength = np.where(stress > 0, stress / np.maximum(ratio, 1e-300), unloaded)
    return Outcome(stress, strength / factor, **more)


@register(
    CHECKS,
    "Fatigue of the bond",
    STRENGTH,
    units.STRESS,
    "σ1,max ≤ max(σf − s·ln n, σlim) / γ",
    "Debonding must not start (Deng 2005, eq. 6.4). Unfactored, with permanent and thermal stress;"
    " Miner's rule for a spectrum.",
    applies=_plated,
)
def bond_fatigue(state: State) -> Outcome:
    values, sites = state.values, list(_fatigue(state).sites.values())
    curve, blocks = bond_curve(values), [bond_blocks(values, site) for site in sites]
    ratios = [endurance.stress_ratio(curve, own) for own in blocks]
    terms = {"σf": curve.first, "s": curve.slope, "σlim": curve.limit}
    return _stress_outcome(
        functools.reduce(np.maximum, map(endurance.highest, blocks)),
        functools.reduce(np.maximum, ratios),
        values["factors.bond_fatigue"],
        curve.strength(values["fatigue.cycles"]),
        position=lambda: sites[int(np.argmax(ratios))].factored_principal.position,
        terms=_terms(state, "bond_fatigue", **{k: (x, units.STRESS) for k, x in terms.items()}),
    )


def plate_curve(values: Values) -> endurance.SemiLog:
    strength = values["plate.material.tensile_strength"] * values["model.rupture"]
    slope = strength * values["plate.material.fatigue_slope"] / np.log(10)
    return endurance.SemiLog(strength, slope, 0.01 * strength)


@register(
    CHECKS,
    "Fatigue of the plate",
    STRENGTH,
    units.STRESS,
    "σmax ≤ θ·fu·(1 − K·log n) / γ",
    "Deng (2005), eq. 3.1. Every cycle is taken at the highest stress of any.",
    applies=_plated,
)
def plate_fatigue(state: State) -> Outcome:
    values, days = state.values, cycling.days_of(state.values)
    cycles = values["fatigue.cycles"] + (0 if days is None else days)
    slope = values["plate.material.fatigue_slope"], units.RATIO
    return Outcome(
        _fatigue(state).plate_stress(_fatigue(state).crack),
        plate_curve(values).strength(cycles) / values["factors.plate"],
        terms=_terms(state, "plate", K=slope),
    )


@register(
    CHECKS,
    "Fatigue of the steel",
    STRENGTH,
    units.STRESS,
    "Δσ ≤ ΔσR(n) / γ",
    "EN 1993-1-9, with Miner's rule for a spectrum. The detail is taken to lie wherever the stress"
    " range is greatest, on either face.",
    applies=has_fatigue,
    needs="fatigue.detail_category",
)
def steel_fatigue(state: State) -> Outcome:
    values, fatigue = state.values, _fatigue(state)
    curve, largest = (
        endurance.Detail(values["fatigue.detail_category"]),
        endurance.highest(fatigue.steel_blocks),
    )
    ratio = np.minimum(
        endurance.stress_ratio(curve, fatigue.steel_blocks),
        largest / curve.constant_amplitude_limit,
    )
    return _stress_outcome(
        largest,
        ratio,
        values["factors.fatigue"],
        curve.category,
        position=lambda: fatigue.solution.member.service_stress.position,
        terms=_terms(state, "fatigue", ΔσC=(curve.category, units.STRESS)),
    )


@register(
    CHECKS,
    "Crack growth",
    STRENGTH,
    units.RATIO,
    "min((n / N)^(1/m), ΔK / ΔKth) ≤ 1",
    "With γ on the loads, the crack must outlast the cycles, or stop. N counts every"
    " cycle, and ends"
    " at the final depth, or sooner at fracture or net-section yield.",
    applies=has_crack,
)
def crack_growth(state: State) -> Outcome:
    values, crack = state.values, _crack(state)
    life, arrest = crack.checked
    growth = (values["fatigue.cycles"] / np.maximum(life, 1e-3)) ** (1 / crack.law.m)
    terms = _terms(state, "fatigue", N=(life, units.RATIO), m=(crack.law.m, units.RATIO))
    return Outcome(
        np.where(np.isinf(life), arrest, np.minimum(growth, arrest)),
        1.0,
        lambda: crack.position,
        terms,
    )


@register(
    CHECKS,
    "Fracture at the crack",
    STRENGTH,
    units.INTENSITY,
    "Kmax ≤ Kc",
    "At its present depth, with γ on the loads.",
    applies=has_crack,
)
def fracture(state: State) -> Outcome:
    crack, factor = _crack(state), state.values["factors.fatigue"]
    toughness = crack.own("toughness")
    terms = {"Kc": (toughness, units.INTENSITY), "γ": (factor, units.RATIO)}
    return Outcome(crack.fracture[0] * toughness, toughness, lambda: crack.position, lambda: terms)
