"""A member in tension: from a config's values to its stresses."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cfrpopt.assessment.loads import factors_of
from cfrpopt.mechanics import plies
from cfrpopt.mechanics.profiles import principal_stress
from cfrpopt.problem.paths import Values, is_plated, load_prefixes


def area(values: Values) -> Any:
    return values["member.width"] * values["member.thickness"]


def fibre_thickness(values: Values) -> Any:
    return values["plate.plies"] * values["plate.material.ply_thickness"]


def bends(values: Values) -> Any:
    return (values["plate.faces"] == 1) * (values["member.bending"] == "free")


def _bending(values: Values) -> Any:
    """Bending stress over axial stress, from the plies' force on one face."""
    resin = values["plate.plies"] * values["adhesive.thickness"]
    below = values["adhesive.primer"] + values["adhesive.putty"]
    lever = below + (values["member.thickness"] + fibre_thickness(values) + resin) / 2
    return bends(values) * 6 * lever / values["member.thickness"]


def first_resin(values: Values) -> Any:
    """A ply's fibres lie in the middle of its resin."""
    return values["adhesive.primer"] + values["adhesive.thickness"] / 2


def putty_layer(values: Values) -> Any:
    return values["adhesive.putty"] / values["adhesive.putty_shear_modulus"]


def stack_of(values: Values) -> plies.Stack:
    shear_modulus, width = values["adhesive.material.shear_modulus"], values["plate.width"]
    steel = values["member.material.modulus"] * area(values)
    return plies.Stack(
        plies=values["plate.plies"],
        half_length=values["plate.length"] / 2,
        step=values["plate.step_length"],
        width=width,
        ply_stiffness=values["plate.material.modulus"]
        * values["plate.material.ply_thickness"]
        * width,
        steel_compliance=(values["plate.faces"] + _bending(values)) / steel,
        first_layer=first_resin(values) / shear_modulus + putty_layer(values),
        next_layer=values["adhesive.thickness"] / shear_modulus,
    )


@dataclass(frozen=True)
class Tension:
    """A solved batch. Every effect is linear in the loads."""

    values: Values
    size: int
    response: plies.Response | None

    def force(self, load: str) -> Any:
        return self.values.get(load + "force", 0.0)

    def mismatch(self, load: str) -> Any:
        """The strain that the bare steel would gain over a free ply."""
        values = self.values
        if self.response is None or values[load + "stage"] == "before_bonding":
            return 0.0
        expansion = values["member.material.thermal_expansion"]
        expansion = expansion - values["plate.material.thermal_expansion"]
        stretch = self.force(load) / (values["member.material.modulus"] * area(values))
        return stretch + expansion * values.get(load + "change", 0.0)

    def steel_stress(self, load: str, side: int) -> Any:
        """At the centre: on the bonded face (side 1), the far face (-1) or the axis (0)."""
        force = self.force(load)
        if self.response is not None:
            share = self.values["plate.faces"] + side * _bending(self.values)
            force = force - self.mismatch(load) * self.response.force * share
        return force / area(self.values)

    def largest(self, effect: Callable[[str], Any], combination: str) -> Any:
        """In size, over the "ultimate", "service" or "sustained" combinations."""
        found: Any = 0.0
        for sign in (1, -1):
            total, lead = 0.0, 0.0
            for load in load_prefixes(self.values):
                factor, own = (
                    getattr(factors_of(self.values, load), combination),
                    sign * effect(load),
                )
                total = total + np.maximum(factor.low * own, factor.high * own)
                lead = np.maximum(lead, factor.lead * own)
            found = np.maximum(found, total + lead)
        return found

    def largest_steel_stress(self, combination: str) -> Any:
        faces = (functools.partial(self.steel_stress, side=side) for side in (1, -1))
        return np.maximum(*(self.largest(face, combination) for face in faces))

    def bond_stresses(self, mismatch: Any) -> tuple[Any, Any, Any]:
        """Shear, normal and principal stress at an end.

        The normal stress is that under one plate as thick as all the plies (Deng 2005, eq. 4.80).
        """
        assert self.response is not None
        values = self.values
        ratio = 3 * values["adhesive.material.modulus"] / values["plate.material.modulus"]
        shear = self.response.shear * mismatch
        normal = shear * (ratio * fibre_thickness(values) / first_resin(values)) ** 0.25
        return abs(shear), normal, principal_stress(shear, normal)

    def root_energy(self, mismatch: Any) -> Any:
        assert self.response is not None
        peel = self.bond_stresses(mismatch)[1] ** 2 * first_resin(self.values) / 2
        peel = peel / self.values["adhesive.material.modulus"]
        return np.sqrt(self.response.energy * mismatch**2 + peel)

    @property
    def site_stresses(self) -> list[tuple[Any, ...]]:
        if self.response is None:
            return []
        shear, normal, principal = self.bond_stresses(
            sum(map(self.mismatch, load_prefixes(self.values)))
        )
        return [(shear, np.maximum(normal, 0), principal, normal)] * 2

    @property
    def converged(self) -> Any:
        return np.ones(self.size, dtype=bool)

    @property
    def deflection(self) -> Any:
        return 0.0


def solve_tension(values: Values, size: int) -> Tension:
    return Tension(
        values, size, plies.respond(stack_of(values), size) if is_plated(values) else None
    )
