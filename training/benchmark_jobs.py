"""Measures whether a batch's memory stays flat, and how much faster two jobs are than one.

    python -m training.benchmark_batch memory
    python -m training.benchmark_batch speed     (on an idle machine with two cores or more)

Exits with 1 if the target is missed. Needs Linux or macOS.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import click
from PIL import Image

FIXTURES = Path(__file__).parent.parent / "fixtures"
FEW_PAGES, MANY_PAGES = 20, 200
MOST_GROWTH, LEAST_SPEED_UP = 1.3, 1.7
_ROUNDS = 3
_RSS_UNITS_PER_MB = 1 << (20 if sys.platform == "darwin" else 10)

image_option = click.option("--image", type=click.Path(exists=True, path_type=Path), default=FIXTURES / "sample.png")


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak resident memory of the largest process."""


def run_refine(source: Path, *options: str) -> Cost:
    with tempfile.TemporaryDirectory() as output:
        command = [sys.executable, "-m", "inftysvm", "refine", str(source), "--format", "json", "-o", output, *options]
        start = time.perf_counter()
        process = subprocess.Popen(command)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise click.ClickException(f"refine failed with exit code {process.returncode}")
    return Cost(seconds, usage.ru_maxrss / _RSS_UNITS_PER_MB)


def as_files(image: Path, count: int, scratch: Path) -> Path:
    folder = scratch / f"{count}-files"
    folder.mkdir(exist_ok=True)
    for number in range(count):
        shutil.copyfile(image, folder / f"{number}{image.suffix}")
    return folder


def as_pdf(image: Path, count: int, scratch: Path) -> Path:
    """Every page has its own copy of the image, as in a real scan."""
    page, path = Image.open(image).convert("L"), scratch / f"{count}-pages.pdf"
    page.save(path, save_all=True, append_images=[page] * (count - 1), resolution=300, quality=90)
    return path


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
@image_option
@click.option("--jobs", default="1", show_default=True)
def memory(image: Path, jobs: str) -> None:
    """Peak memory for 20 and 200 pages. The engine is the built-in one, so that Tesseract's peak hides nothing."""
    growths = []
    with tempfile.TemporaryDirectory() as scratch:
        for name, make in (("files", as_files), ("one PDF", as_pdf)):
            few, many = (
                run_refine(make(image, count, Path(scratch)), "--engine", "builtin", "--jobs", jobs)
                for count in (FEW_PAGES, MANY_PAGES)
            )
            growths.append(many.megabytes / few.megabytes)
            click.echo(
                f"{name}: {few.megabytes:.0f} MB for {FEW_PAGES} pages, {many.megabytes:.0f} MB for {MANY_PAGES}: "
                f"{growths[-1]:.2f}× the memory, {many.seconds / few.seconds:.1f}× the time"
            )
    sys.exit(max(growths) > MOST_GROWTH)


@main.command()
@image_option
@click.option("--engine", default="auto", show_default=True)
@click.option("--pages", default=60, show_default=True)
def speed(image: Path, engine: str, pages: int) -> None:
    """Wall-clock time with one job and with two, start-up included: the median of three rounds."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = as_files(image, pages, Path(scratch))
        rounds = [
            [run_refine(folder, "--engine", engine, "--jobs", jobs).seconds for jobs in ("1", "2")]
            for _ in range(_ROUNDS)
        ]
    one, two = map(statistics.median, zip(*rounds, strict=True))
    click.echo(f"{pages} pages: {one:.1f} s with one job, {two:.1f} s with two: {one / two:.2f}× as fast")
    sys.exit(one / two < LEAST_SPEED_UP)


if __name__ == "__main__":
    main()
