"""`inftysvm evaluate`."""

import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from inftysvm.errors import InftysvmError, OutputError, UsageError

T = TypeVar("T")
_ANY_PATH = click.Path(readable=False, path_type=Path)


@click.command("evaluate")
@click.argument("truth", metavar="TRUTH...", nargs=-1, required=True, type=_ANY_PATH)
@click.option("--result", type=_ANY_PATH, help="Score this result, ours or any engine's, as it stands.")
@click.option("--images", type=_ANY_PATH, help="The page's image. [default: beside its truth]")
@click.option("--ocr", type=_ANY_PATH, help="An engine's output, to be the base.")
@click.option("--engine", default="auto", metavar="NAME", help="The base without --ocr, as in refine. [default: auto]")
@click.option("--lang", metavar="LANG", help="The engine's language, as in deu or eng+fra.")
@click.option("--model", type=_ANY_PATH, help="A model to use in place of the shipped one.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=_ANY_PATH,
    help="Also write the report to this .json, .csv, .html or .txt file. May be repeated.",
)
@click.option(
    "--format",
    "format_",
    type=click.Choice(["table", "json", "csv", "html"]),
    default="table",
    show_default=True,
    help="What goes to standard output.",
)
@click.option(
    "--fail-under",
    metavar="PERCENT",
    type=click.FloatRange(0, 100),
    default=0,
    help="Exit with 1 if the refined accuracy on glyphs, math, prose or expressions is lower.",
)
def command(
    *,
    truth: tuple[Path, ...],
    model: Path | None,
    outputs: tuple[Path, ...],
    format_: str,
    fail_under: float,
    **settings: Any,
) -> None:
    """Measure accuracy against ground truth.

    Each TRUTH is a labelled glyph set, a page's ground truth, labelled InkML, a folder of them, or a report stored
    as JSON. For several pages, --result, --images and --ocr are folders, matched by name.
    """
    from inftysvm.pen import find_inkml
    from inftysvm.pipeline import find_model
    from inftysvm.report.evaluation import report_on, report_on_ink
    from inftysvm.report.readings import PageReader
    from inftysvm.report.report import format_of
    from inftysvm.report.sources import find_sources

    formats = {format_, *map(format_of, outputs)}
    inks = find_inkml(truth)
    sources = [] if inks else find_sources(truth)
    for output in outputs:
        if not os.path.isdir(output.parent):  # noqa: PTH112  Better said now than after a thousand pages.
            raise OutputError(f"{output}: can't be written: its folder does not exist")
    if inks:
        report = report_on_ink(_with_progress(inks), model, [settings[name] for name in ("result", "images", "ocr")])
        read = [file for ink in inks for file in (ink, ink.with_suffix(".truth.json"))]
    else:
        reader = PageReader(find_model(model), **settings)
        report = report_on(_with_progress(sources), reader, pictures="html" in formats)
        read = [*(source.path for source in sources), *reader.files_read]
    inputs = set(map(os.path.realpath, read))
    for output in outputs:
        if os.path.realpath(output) in inputs:
            raise UsageError(f"{output}: is one of the inputs, and would be overwritten")
        report.save(output)
    sys.stdout.buffer.write(report.render(format_).encode())
    _check_accuracy(report.as_dict(), fail_under)


def _with_progress(sources: Sequence[T]) -> Iterable[T]:
    from rich.console import Console
    from rich.progress import track

    return track(sources, "Evaluating", console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())


def _check_accuracy(figures: dict[str, Any], least: float) -> None:
    rates = {name: part["refined"]["accuracy"] for name, part in figures["parts"].items()}
    rates |= {"expressions": figures["expressions"]} if "expressions" in figures else {}
    # By the counts: 98.996% does not pass for 99%.
    short = [
        f"{name} {rate['percent']:.2f}% ({rate['count']}/{rate['total']})"
        for name, rate in rates.items()
        if not 100 * rate["count"] / rate["total"] >= least
    ]
    if short:
        raise InftysvmError(f"accuracy is under {least:g}%: {', '.join(short)}")
