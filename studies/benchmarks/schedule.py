"""`cfrpopt batch` with no reports, beside a command for each beam."""

import functools
import itertools
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.commands import run
from benchmarks.common import ROOT, seconds

FOLDER = ROOT / "configs" / "schedule"


def rows() -> Iterator[tuple[str, str]]:
    header, *beams = (FOLDER / "beams.csv").read_text("utf-8").splitlines()
    with tempfile.TemporaryDirectory() as folder:
        one = seconds(functools.partial(run, "analyse", FOLDER / "base.toml", "--out", folder), 2)
        yield "1,000 `analyse` commands, from the time of one", f"{1000 * one:,.0f} s"
        for count, options in ((1000, ()), (10_000, ()), (10_000, ("--workers", 2))):
            path = Path(folder, f"{count}-{len(options)}.csv")
            lines = (f"{i}{row}.{i:05}" for i, row in zip(range(count), itertools.cycle(beams)))
            path.write_text("\n".join([header, *lines]), "utf-8")
            start, out = time.perf_counter(), path.with_suffix("")
            run("batch", path, "--config", FOLDER / "base.toml", "--out", out, *options)
            taken = time.perf_counter() - start
            yield f"{count:,} rows{', on two workers' * bool(options)}", f"{taken:.1f} s"
