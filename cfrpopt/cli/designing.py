"""The commands that check a layout or search for one."""

from pathlib import Path
from typing import Annotated, Any

import typer

import cfrpopt
from cfrpopt.cli.options import (
    Config,
    Json,
    Out,
    Resume,
    Scheduler,
    Seed,
    Storage,
    Strict,
    Units,
    Workers,
)
from cfrpopt.cli.running import Job, answer, refusing_bad_input

app = typer.Typer()


@app.command("analyze", hidden=True)
@app.command()
def analyse(
    config: Config,
    compare: Annotated[
        list[str] | None,
        typer.Option(metavar="METHOD", help="Also by closed-form, finite-difference or gharib."),
    ] = None,
    strict: Strict = False,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Check the config's design and write its calculation report."""
    job = Job("analyse", config, out, seed, as_json, strict, units=units)
    job.run(lambda _: cfrpopt.analyse(cfrpopt.load(config), compare=compare or ()))


@app.command()
def verify(
    config: Config,
    debond: Annotated[
        str | None,
        typer.Option(metavar="LENGTH", help='Unbonded on each side of a notch, as "50 mm".'),
    ] = None,
    strict: Strict = False,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Check the beam theory for the config's design against finite elements."""
    job = Job("verify", config, out, seed, as_json, strict, units=units)
    job.run(lambda _: cfrpopt.verify(cfrpopt.load(config), debond=debond))


@app.command()
def rate(
    config: Config,
    strict: Strict = False,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find the multiple of the variable loads that the design can carry."""
    Job("rate", config, out, seed, as_json, strict, units=units).run(
        lambda _: cfrpopt.rate(cfrpopt.load(config))
    )


@app.command("optimize", hidden=True)
@app.command()
def optimise(
    config: Config,
    reliability: Annotated[
        bool, typer.Option("--reliability", help="Meet the target β, not the factored checks.")
    ] = False,
    verify: Annotated[
        bool, typer.Option("--verify", help="Then check it by finite elements.")
    ] = False,
    resume: Resume = False,
    storage: Storage = None,
    strict: Annotated[bool, typer.Option("--strict", hidden=True)] = True,
    workers: Workers = None,
    scheduler: Scheduler = None,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find the cheapest layout that passes every check."""
    job = Job(
        "optimise",
        config,
        out,
        seed,
        as_json,
        strict,
        units=units,
        workers=workers,
        scheduler=scheduler,
    )
    job.search(cfrpopt.optimise, resume, reliability=reliability, verify=verify, storage=storage)


@app.command()
def tradeoff(
    config: Config,
    objective: Annotated[
        list[str] | None,
        typer.Option(help="Two or more of cost, mass, deflection, load-capacity and beta."),
    ] = None,
    target_beta: Annotated[
        list[float] | None, typer.Option(help="Instead, the cheapest design for each of these.")
    ] = None,
    resume: Resume = False,
    storage: Storage = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find what more capacity, stiffness or safety costs."""
    job = Job(
        "tradeoff",
        config,
        out,
        seed,
        as_json,
        strict=True,
        units=units,
        workers=workers,
        scheduler=scheduler,
    )
    job.search(
        cfrpopt.tradeoff, resume, objectives=objective, target_betas=target_beta, storage=storage
    )


@app.command()
def pick(
    result: Annotated[Path, typer.Argument(help="A trade-off's result.nc, or its folder.")],
    point: Annotated[int, typer.Argument(help="The point's number.")],
    as_json: Json = False,
) -> None:
    """Write one point of a trade-off as a config, beside the result."""
    from cfrpopt.reporting.files import open_result, result_path
    from cfrpopt.storage import write_set

    folder, name = result_path(result).parent, f"point-{point}.toml"
    with refusing_bad_input(as_json):
        kept = write_set(folder, {name: cfrpopt.pick(open_result(result), point).text.encode()})
    moved = f" The earlier one was moved to {kept}." if kept else ""
    answer(as_json, {"files": [str(folder / name)]}, [f"Wrote {folder / name}.{moved}"])


@app.command()
def sweep(
    config: Config,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PATH=VALUES",
            help='An axis, as "plate.length=3m:5m:100mm" or "adhesive.thickness=1mm,2mm".'
            " By default, the search variables.",
        ),
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    units: Units = "si",
    out: Out = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Check every design on a grid."""

    def work(progress: Any) -> Any:
        from cfrpopt.problem.axes import typed_axes

        problem = cfrpopt.load(config)
        return cfrpopt.sweep(problem, typed_axes(problem, vary or (), "--vary"), progress=progress)

    Job("sweep", config, out, seed, as_json, units=units, workers=workers, scheduler=scheduler).run(
        work
    )
