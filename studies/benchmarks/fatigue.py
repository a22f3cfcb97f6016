"""Crack lives in a batch, beside adding up one crack's growth a cycle at a time."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import cfrpopt
from benchmarks.common import seconds
from cfrpopt.validation.colombi_fava import beam

COUNT = 10_000


def rows() -> Iterator[tuple[str, str]]:
    problem, rng = beam(2, 70), np.random.default_rng(0)
    values = {
        "plate.thickness": rng.uniform(1.4, 4.2, COUNT),
        "defects.crack.depth": rng.uniform(3, 30, COUNT),
    }
    for c in (2e-11, 2e-13, 2e-16):
        given = values | {"fatigue.crack.paris_c": c}
        life = cfrpopt.analyse(beam(2, 70, paris_c=c)).crack_cycles.item()
        taken = seconds(partial(cfrpopt.evaluate, problem, given))
        yield f"{COUNT:,} repaired cracks with all checks, lives near {life:.0e}", f"{taken:.2f} s"

    one = cfrpopt.analyse(beam(2, 70, paris_c=2e-13))
    depths, ranges = one.crack_depth.values, one.crack_intensity_range.values

    def cycle_by_cycle() -> None:
        depth = depths[0]
        while depth < depths[-1]:
            depth += 2e-13 * np.interp(depth, depths, ranges) ** 3

    yield (
        ("One life of 1e+05, a cycle at a time from a table of ΔK"),
        f"{seconds(cycle_by_cycle, 2):.2f} s",
    )
