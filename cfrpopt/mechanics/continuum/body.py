"""What the finite element model takes: one member, and what acts on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cfrpopt.mechanics.records import Force, Layer, Plate

STEEL, ADHESIVE, PLATE, SLAB = range(4)


class Flaw(NamedTuple):
    """Steel lost to `depth` from `start` to `end`: a slit if they are the same, and otherwise
    filled with adhesive. There is no adhesive from `unbonded` before its middle to as far
    after."""

    start: float
    end: float
    depth: float
    unbonded: float = 0.0

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def is_slit(self) -> bool:
        return self.start == self.end and self.depth > 0


@dataclass(frozen=True, kw_only=True)
class Body:
    span: float
    layers: Sequence[Layer]
    modulus: float
    supports: Sequence[float]
    clamps: Sequence[float] = ()
    plate: Plate | None = None
    fillet: str = "none"
    transverse_modulus: float = 1.0  # of the plate, as is the next
    shear_modulus: float = 1.0
    flaws: Sequence[Flaw] = ()
    slab: Layer | None = None

    @property
    def depth(self) -> float:
        return float(self.layers[-1].top)

    @property
    def ends(self) -> tuple[float, float]:
        assert self.plate is not None
        return self.plate.centre - self.plate.length / 2, self.plate.centre + self.plate.length / 2


@dataclass(frozen=True, kw_only=True)
class Action:
    """`strain` is the steel's free strain less the plate's, and `prestress` is let into the
    bond."""

    forces: Sequence[Force] = ()
    end_moments: tuple[float, float] = (0.0, 0.0)
    strain: float = 0.0
    prestress: float = 0.0
    slab_modulus: float = 1.0
