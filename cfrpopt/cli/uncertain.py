"""The commands for sensitivity, probability and calibration."""

from pathlib import Path
from typing import Annotated, Any

import typer

import cfrpopt
from cfrpopt.cli.options import Config, Json, Out, Scheduler, Seed, Units, Workers
from cfrpopt.cli.running import Job

app = typer.Typer()


@app.command()
def sensitivity(
    config: Config,
    over: Annotated[
        str, typer.Option(help="uncertainty: the random inputs. design: the search's ranges.")
    ] = "uncertainty",
    method: Annotated[
        list[str] | None, typer.Option(help="sobol, morris, pawn or chaos; by default, all.")
    ] = None,
    output: Annotated[
        list[str] | None,
        typer.Option(help="A check, principal, bond_shear, peel, cost or mass; by default, all."),
    ] = None,
    second_order: Annotated[bool, typer.Option("--second-order", help="Also rank pairs.")] = False,
    samples: Annotated[int | None, typer.Option(help="Base samples for Sobol indices.")] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Rank the inputs by their effect on stresses, utilisations and cost."""

    def work(progress: Any) -> Any:
        return cfrpopt.sensitivity(
            cfrpopt.load(config),
            over=over,
            methods=method,
            outputs=output,
            second_order=second_order,
            samples=samples,
            seed=seed,
            progress=progress,
        )

    Job(
        "sensitivity",
        config,
        out,
        seed,
        as_json,
        strict=False,
        units=units,
        workers=workers,
        scheduler=scheduler,
    ).run(work)


@app.command()
def reliability(
    config: Config,
    method: Annotated[
        str, typer.Option(help="auto, form, sorm, importance-sampling, subset or monte-carlo.")
    ] = "auto",
    target_cov: Annotated[float, typer.Option(help="Where a simulation stops.")] = 0.05,
    samples: Annotated[int | None, typer.Option(help="The most for each estimate.")] = None,
    curve: Annotated[
        str | None,
        typer.Option(metavar="PATH=VALUES", help='β along a path, as "plate.length=3m:5m:250mm".'),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 3 if β is short.")] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find how likely the config's design is to fail, in each mode and in any."""

    def work(progress: Any) -> Any:
        from cfrpopt.problem.axes import typed_axes

        problem = cfrpopt.load(config)
        return cfrpopt.reliability(
            problem,
            method=method,
            target_cov=target_cov,
            samples=samples,
            curve=typed_axes(problem, [curve], "--curve") if curve else None,
            seed=seed,
            progress=progress,
        )

    Job(
        "reliability",
        config,
        out,
        seed,
        as_json,
        strict=strict,
        units=units,
        workers=workers,
        scheduler=scheduler,
    ).run(work)


@app.command()
def calibrate(
    tests: Annotated[Path, typer.Argument(help="A CSV file with a test in each row.")],
    config: Annotated[
        Path | None,
        typer.Option(help="The test beam, for all that the rows leave out. None for pull tests."),
    ] = None,
    name: Annotated[str, typer.Option(help="The name of the material entry.")] = "Calibrated",
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find an adhesive's bond strength and fracture energy from beam tests or pull tests."""
    job = Job("calibrate", tests, out, seed, as_json, units=units)
    job.run(lambda _: cfrpopt.calibrate(tests, config, name=name))


@app.command()
def bond_factor(
    configs: Annotated[list[Path], typer.Argument(help="The family of beams.")],
    target_beta: Annotated[float | None, typer.Option(help="By default, the configs' own.")] = None,
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find the bond's partial factor that meets a target β over a family of beams."""

    def work(progress: Any) -> Any:
        family = {str(path): cfrpopt.load(path) for path in configs}
        return cfrpopt.bond_factor(family, target_beta=target_beta, seed=seed, progress=progress)

    Job("bond-factor", None, out, seed, as_json).run(work)
