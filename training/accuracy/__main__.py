"""Measure accuracy on each SET, by default on all, and print it beside the recorded figures."""

import tempfile
from pathlib import Path

import click
from rich.console import Console

from inftysvm.errors import InftysvmError
from inftysvm.files import write_atomically
from training.accuracy import records, tables
from training.accuracy.measuring import Run, lacking, measure
from training.accuracy.memo import default_cache, remembering_tesseract
from training.accuracy.sets import SETS, Figures

_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command(help=__doc__, epilog=f"The sets: {', '.join(SETS)}.")
@click.argument("sets", metavar="[SET]...", nargs=-1, type=click.Choice(list(SETS)))
@click.option("--engine", default="tesseract", show_default=True, help="Each engine has its own record.")
@click.option("--model", type=click.Path(exists=True, dir_okay=False), help="A model in place of the shipped one.")
@click.option("-j", "--jobs", type=click.IntRange(1), default=1, help="Pages to work on at once.")
@click.option("-o", "--output", type=_FOLDER, help="Keep each set's results and mistakes in this folder.")
@click.option("--cache", type=_FOLDER, default=default_cache, help="For Tesseract's answers. [default: in ~/.cache]")
@click.option("--samples", is_flag=True, help="Measure the guard's samples, and fail if one is under its floor.")
@click.option("--record", is_flag=True, help="Rewrite the record and the manual; with --samples, raise the floors.")
def main(
    sets: tuple[str, ...],
    engine: str,
    model: str | None,
    jobs: int,
    output: Path | None,
    cache: Path,
    samples: bool,
    record: bool,
) -> None:
    if record and (model or engine == "auto"):
        raise click.UsageError("--record is for the shipped model and a named engine")
    names = list(dict.fromkeys(sets)) or [name for name in SETS if SETS[name].sample or not samples]
    for name in names:
        if samples and not SETS[name].sample:
            raise click.UsageError(f"{name} has no sample")
        if missing := lacking(name, engine, samples):
            raise click.ClickException(f"{name} needs {missing}")
    earlier = records.read(records.FLOORS if samples else records.RECORDED).get(engine, {})
    figures: dict[str, Figures] = {}
    with tempfile.TemporaryDirectory(prefix="inftysvm-accuracy-") as scratch:
        try:
            run = Run(output or Path(scratch), engine, model, jobs, samples)
            run.results.mkdir(parents=True, exist_ok=True)
            with remembering_tesseract(cache):
                for name in names:
                    click.echo(f"Measuring {name}", err=True)
                    figures[name] = measure(name, run)
        except (InftysvmError, OSError) as error:
            raise click.ClickException(str(error)) from error
        finally:
            if figures:  # A long run that fails late still shows what it has.
                Console().print(tables.comparison(figures, earlier, "Floor" if samples else "Recorded"))
    if samples:
        _hold_to_floors(engine, figures, earlier, record)
    elif record:
        records.update(records.RECORDED, engine, figures)
        for path, text in tables.manual_pages(records.read(records.RECORDED)):
            write_atomically(path, text.encode())


def _hold_to_floors(engine: str, figures: dict[str, Figures], floors: dict[str, Figures], record: bool) -> None:
    if record:
        floors = {name: records.raised(name, floors.get(name, {}), own) for name, own in figures.items()}
        records.update(records.FLOORS, engine, floors)
    if low := [line for name, own in figures.items() for line in records.shortfalls(name, floors.get(name, {}), own)]:
        raise click.ClickException("\n".join(low))


if __name__ == "__main__":
    main()
