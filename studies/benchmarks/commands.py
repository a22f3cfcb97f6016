"""Whole commands, from start to written report, with the solver already compiled."""

import functools
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from benchmarks.common import FLOOR_BEAM, seconds

COMMANDS = (
    ["analyse"],
    ["optimise"],
    ["sensitivity"],
    ["reliability"],
    ["optimise", "--reliability"],
)


def run(*arguments: object) -> None:
    command = [sys.executable, "-m", "cfrpopt", *map(str, arguments)]
    done = subprocess.run(command, check=False, capture_output=True, text=True)
    assert done.returncode in (0, 3), done.stderr


def rows() -> Iterator[tuple[str, str]]:
    yield "`cfrpopt --help`", f"{seconds(lambda: run('--help')):.2f} s"
    with tempfile.TemporaryDirectory() as folder:
        for name, *options in COMMANDS:
            work = functools.partial(run, name, FLOOR_BEAM, *options, "--out", folder)
            yield (
                f"`cfrpopt {' '.join([name, FLOOR_BEAM.name, *options])}`",
                f"{seconds(work, 1 if options else 2):.1f} s",
            )
