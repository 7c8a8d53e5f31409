"""`inftysvm refine`."""

import os
import re
import sys
from pathlib import Path
from typing import Any

import click

from inftysvm.batch import FORMATS, THREAD_VARIABLES
from inftysvm.engines import DEFAULT_TIMEOUT

_PAGE_RANGE = re.compile(r"([0-9]{1,9})(?:\s*([-–])\s*([0-9]{1,9})?)?")
_ANY_PATH = click.Path(readable=False, path_type=Path)


def _page_ranges(_context: click.Context, _option: click.Parameter, text: str | None) -> list[tuple[int, int | None]]:
    ranges = []
    for part in [] if text is None else text.split(","):
        match = _PAGE_RANGE.fullmatch(part.strip())
        if not match or not 1 <= int(match[1]) <= int(match[3] or match[1]):
            raise click.BadParameter(f"{part!r} is not a page or a range; write them as in 1,4-6,9-")
        ranges.append((int(match[1]), None if match[2] and not match[3] else int(match[3] or match[1])))
    return ranges


@click.command("refine")
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=_ANY_PATH)
@click.option("-o", "--output", metavar="PATH", help="A file, or for several inputs a folder. [default: stdout]")
@click.option("--format", "format_", type=click.Choice(list(FORMATS)), help="[default: by the suffix of -o, or text]")
@click.option("--ocr", type=_ANY_PATH, help="An engine's output to correct, or a folder of them matched by name.")
@click.option(
    "--engine",
    default="auto",
    metavar="NAME",
    help="What reads first: pdf, tesseract, builtin, rapidocr or an installed engine. "
    "[default: auto, a PDF's own text where it is sound, else Tesseract if found]",
)
@click.option("--lang", metavar="LANG", help="The engine's language, as in deu or eng+fra.")
@click.option("--model", type=_ANY_PATH, help="A model to use in place of the shipped one.")
@click.option("--pages", metavar="RANGES", callback=_page_ranges, help="Pages of a PDF or TIFF, as in 1,4-6,9-.")
@click.option("--dpi", metavar="N", type=click.IntRange(1), help="Render PDFs at N dpi. [default: the scan's, or 400]")
@click.option("--plain", is_flag=True, help="Write plain letters (x, R) for styled ones (𝑥, ℝ).")
@click.option(
    "--threshold",
    type=click.Choice(["auto", "otsu", "sauvola", "niblack", "wolf"]),
    default="auto",
    show_default=True,
    help="How ink is told from paper.",
)
@click.option("--running-heads", is_flag=True, help="Keep heads, feet and page numbers in LaTeX, Markdown and MathML.")
@click.option("--show-corrections", is_flag=True, help="Show each changed line before and after, on stderr.")
@click.option("-j", "--jobs", metavar="N", type=click.IntRange(1), default=1, help="Pages to work on at once.")
@click.option("--resume", is_flag=True, help="Do only what an earlier run left undone.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=click.FloatRange(0, 1_000_000, min_open=True),
    default=DEFAULT_TIMEOUT,
    show_default=True,
    help="The time that Tesseract may take for a page.",
)
def command(
    *,
    inputs: tuple[Path, ...],
    output: str | None,
    format_: str | None,
    ocr: Path | None,
    pages: list[tuple[int, int | None]],
    plain: bool,
    running_heads: bool,
    show_corrections: bool,
    jobs: int,
    resume: bool,
    scheduler: str | None,
    **settings: Any,
) -> None:
    """Read pages, and get their mathematics right.

    Each INPUT is an image, a PDF, an InkML file, a folder of them, or - for standard input.
    """
    # Before numpy is imported: a pool of BLAS threads takes time to start, and gains nothing on a page.
    for variable in THREAD_VARIABLES:
        os.environ.setdefault(variable, "1")
    from inftysvm.batch.plan import plan_batch
    from inftysvm.batch.run import run_batch
    from inftysvm.batch.tasks import Settings
    from inftysvm.cli.progress import Reporter
    from inftysvm.cli.standard_input import STANDARD_INPUT, spooled

    if scheduler and STANDARD_INPUT in inputs:
        raise click.UsageError("a cluster's workers can't see standard input; name a file")
    chosen = Settings(styled=not plain, **settings)
    with spooled(inputs) as (paths, spool):
        plan = plan_batch(
            paths, output, format_, chosen, ocr=ocr, page_ranges=pages, resume=resume, running_heads=running_heads
        )
        with Reporter(plan, show_corrections, spool) as reporter:
            run_batch(plan, chosen, reporter, jobs=jobs, scheduler=scheduler)
    if reporter.exit_code:
        sys.exit(reporter.exit_code)
