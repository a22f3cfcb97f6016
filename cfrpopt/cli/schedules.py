"""The command that works through a schedule."""

from pathlib import Path
from typing import Annotated

import typer

import cfrpopt
from cfrpopt.cli.options import Json, Out, Scheduler, Seed, Strict, Units, Workers
from cfrpopt.cli.running import Job

app = typer.Typer()


@app.command()
def batch(
    schedule: Annotated[Path, typer.Argument(help="A CSV or xlsx table, with a beam in each row.")],
    config: Annotated[Path, typer.Option(metavar="BASE", help="All that the rows leave out.")],
    job: Annotated[
        str,
        typer.Option(
            help=(
                "analyse, optimise, optimise-reliability, rate, reliability, sensitivity or verify."
            )
        ),
    ] = "analyse",
    reports: Annotated[
        bool | None,
        typer.Option(
            "--reports/--no-reports", help="One for each beam; by default, up to 50 rows."
        ),
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Without --out, take up this schedule's latest run.")
    ] = False,
    strict: Strict = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Run a job on every beam of a schedule. Exits with 2 if a row is bad, once the rest are
    done."""
    run = Job(
        "batch",
        schedule,
        out,
        seed,
        as_json,
        strict or job.lower().startswith("optimi"),
        units,
        workers,
        scheduler,
    )
    run.resumable(
        "schedule.sqlite",
        resume,
        lambda: cfrpopt.load(config),
        lambda base, saved, progress: cfrpopt.batch(
            schedule,
            base,
            job=job,
            out=saved.parent,
            reports=reports,
            units=units,
            seed=seed,
            progress=progress,
        ),
    )
