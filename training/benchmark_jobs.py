"""Measures how much faster two jobs are than one, on an idle machine: `python -m training.benchmark_jobs`.

Exits with 1 if the target is missed.
"""

import shutil
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

import click

from training.benchmark import INFTYSVM, SAMPLE, run, seconds

LEAST_SPEED_UP = 1.7
_ROUNDS = 3


@click.command(help=__doc__)
@click.option("--image", type=click.Path(exists=True, path_type=Path), default=SAMPLE)
@click.option("--engine", default="auto", show_default=True)
@click.option("--pages", default=60, show_default=True)
def main(image: Path, engine: str, pages: int) -> None:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as results:
        for number in range(pages):
            shutil.copyfile(image, Path(folder, f"{number}{image.suffix}"))
        refine = partial(run, INFTYSVM, "refine", folder, "--format", "json", "-o", results, "--engine", engine)
        rounds = [[seconds(partial(refine, "--jobs", jobs)) for jobs in (1, 2)] for _ in range(_ROUNDS)]
    one, two = map(statistics.median, zip(*rounds, strict=True))
    click.echo(f"{pages} pages: {one:.1f} s with one job, {two:.1f} s with two: {one / two:.2f}× as fast")
    sys.exit(one / two < LEAST_SPEED_UP)


if __name__ == "__main__":
    main()
