"""Converts a long PDF quietly, and then under faults: `python -m training.stress`. Needs pdfLaTeX and Dask.

Exits with 1 if a document or a figure differs from the quiet run's, or if memory grows with the pages.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

import click
import psutil
import pypdfium2

from inftysvm.batch.checkpoint import checkpoint_folder
from training.formulas.tex import pdflatex

MOST_GROWTH, MOST_MEGABYTES = 1.3, 400
_FAULT_AT, _WARM_AT = 0.3, 0.1
"""Shares of the pages: when a fault strikes, and when memory should have stopped growing."""
_PATIENCE = 300
"""Seconds in which some page must be finished."""
_NO_PROFILER = {"DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False"}
"""It keeps a worker's stacks of the last 1,000 seconds, which would hide any growth of ours."""
_PREAMBLE = r"""\documentclass{article}\usepackage{amsmath}
\usepackage[paperwidth=62mm,paperheight=48mm,hmargin=5mm,top=14mm,bottom=6mm,headsep=6mm]{geometry}
\pagestyle{myheadings}\markright{Notes on descent}\setlength{\unitlength}{1pt}\sloppy
\renewcommand{\topfraction}{1}\renewcommand{\textfraction}{0}\setlength{\textfloatsep}{18pt}
\begin{document}
"""
_SENTENCES = (
    "The method starts from a rough guess and improves it in {n} small steps.",
    "Each step needs one product with the matrix $A_{{{n}}}$ and a few sums.",
    r"The error falls below $\varepsilon^{{{n}}}$ whenever the problem is well scaled.",
    "Nothing more can be gained after that, and so the work comes to an end.",
)
_DISPLAY = r"\[f(x)=\frac{{x^{{{n}}}}}{{1+\alpha}}\]"
_FIGURE = (
    r"\begin{{figure}}[t]\centering\begin{{picture}}(100,32)\put(0,0){{\vector(1,0){{100}}}}"
    r"\put(0,0){{\vector(0,1){{32}}}}\qbezier[300](0,0)({n},60)(95,10)\end{{picture}}\caption{{A path.}}\end{{figure}}"
)

Fault = Callable[[psutil.Popen], None]


class Memory(NamedTuple):
    """The megabytes of the largest process: until it is warm, and in all."""

    warm: float
    peak: float


class Trial(NamedTuple):
    name: str
    files: dict[Path, bytes]
    memory: Memory


def long_book(path: Path, pages: int) -> Path:
    """Small pages with running heads, formulas, figures, and paragraphs that go over their ends."""
    rng, parts = Random(0), []
    for _ in range(pages // 2 + 1):
        first, second = (" ".join(rng.choices(_SENTENCES, k=2)) for _ in range(2))
        parts += [text.format(n=rng.randint(10, 99)) for text in (_FIGURE, first, _DISPLAY, second, r"\par")]
    longer = path.with_name("longer.pdf")
    if complaint := pdflatex(_PREAMBLE + "\n".join(parts) + r"\end{document}", longer):
        raise click.ClickException(complaint)
    with pypdfium2.PdfDocument(longer) as source, pypdfium2.PdfDocument.new() as book:
        book.import_pages(source, list(range(pages)))
        book.save(path)
    return path


def trials(book: Path, pages: int) -> Iterator[Trial]:
    """The quiet run comes first."""

    def convert(folder: str, *options: str, fault: Fault | None = None, others: Sequence[psutil.Popen] = ()) -> Memory:
        result = book.parent / folder / "book.md"
        result.parent.mkdir(exist_ok=True)
        with _started("inftysvm", "refine", book, "--engine", "pdf", "--dpi", 300, "-o", result, *options) as run:
            memory = _watch(run, others, checkpoint_folder(result), pages, fault)
            if run.returncode != (128 + signal.SIGINT if fault is _interrupt else 0):
                raise click.ClickException(f"the run in {folder} ended with the code {run.returncode}")
        return memory

    def trial(name: str, folder: str, memory: Memory) -> Trial:
        root = book.parent / folder
        return Trial(
            name, {own.relative_to(root): own.read_bytes() for own in root.rglob("*") if own.is_file()}, memory
        )

    yield trial("quiet", "quiet", convert("quiet"))
    yield trial("two jobs, one killed", "jobs", convert("jobs", "--jobs", "2", fault=_kill_a_worker))
    first = convert("resumed", "--jobs", "2", fault=_interrupt)
    second = convert("resumed", "--jobs", "2", "--resume")
    yield trial("interrupted and resumed", "resumed", Memory(first.warm, max(first.peak, second.peak)))
    with _cluster(book.parent) as (address, workers):
        memory = convert("dask", "--scheduler", address, fault=lambda _: workers[0].kill(), others=workers)
    yield trial("Dask, one of two workers killed", "dask", memory)


def _interrupt(run: psutil.Popen) -> None:
    run.send_signal(signal.SIGINT)


def _kill_a_worker(run: psutil.Popen) -> None:
    max(run.children(), key=lambda child: child.memory_info().rss).kill()


def _watch(run: psutil.Popen, others: Sequence[psutil.Popen], saved: Path, pages: int, fault: Fault | None) -> Memory:
    warm = peak = 0.0
    done, deadline = 0, time.monotonic() + _PATIENCE
    while run.poll() is None:
        with suppress(psutil.NoSuchProcess):
            watched = [run, *run.children(), *(other for other in others if other.poll() is None)]
            peak = max(peak, *(process.memory_info().rss / 2**20 for process in watched))
        warm = peak if done <= _WARM_AT * pages else warm
        with suppress(FileNotFoundError):
            if (now := len(os.listdir(saved))) > done:  # noqa: PTH208  Paths would cost more than the pages.
                done, deadline = now, time.monotonic() + _PATIENCE
        if fault and done >= _FAULT_AT * pages:
            fault(run)
            fault = None
        if time.monotonic() > deadline:
            raise click.ClickException(f"the run is stuck after {done} pages")
        time.sleep(0.02 + pages / 5000)
    if fault:
        raise click.ClickException(f"the run ended before its fault, with the code {run.returncode}")
    return Memory(warm, peak)


@contextmanager
def _cluster(scratch: Path) -> Iterator[tuple[str, list[psutil.Popen]]]:
    """The address of a scheduler on this machine alone, and its two workers."""
    card = scratch / "scheduler.json"
    local = ("--host", "127.0.0.1", "--scheduler-file", card, "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    worker = ("dask", "worker", *local, "--nthreads", 1, "--no-nanny", "--local-directory", scratch)
    with ExitStack() as stack:
        scheduler = stack.enter_context(_started("dask", "scheduler", *local, "--port", 0, quiet=True))
        workers = [stack.enter_context(_started(*worker, quiet=True)) for _ in range(2)]
        while not (card.exists() and card.read_text().rstrip().endswith("}")):
            if scheduler.poll() is not None:
                raise click.ClickException("Dask's scheduler did not start; is the extra [dask] installed?")
            time.sleep(0.05)
        from distributed import Client

        address = json.loads(card.read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(len(workers), _PATIENCE)
        yield address, workers


@contextmanager
def _started(*arguments: object, quiet: bool = False) -> Iterator[psutil.Popen]:
    command = [sys.executable, "-m", *map(str, arguments)]
    # A shell's background job ignores interrupts, and so would its children.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    errors = subprocess.DEVNULL if quiet else None
    with psutil.Popen(command, env=os.environ | _NO_PROFILER, stderr=errors, preexec_fn=heed) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                process.kill()


@click.command(help=__doc__)
@click.option("--pages", default=1000, show_default=True)
def main(pages: int) -> None:
    sound, quiet = True, None
    with tempfile.TemporaryDirectory() as scratch:
        for name, files, (warm, peak) in trials(long_book(Path(scratch, "book.pdf"), pages), pages):
            quiet = quiet or files
            sound &= files == quiet and peak < min(MOST_GROWTH * warm, MOST_MEGABYTES)
            figures = sum(path.suffix == ".png" for path in files)
            likeness = "as in the quiet run" if files == quiet else "NOT as in the quiet run"
            click.echo(
                f"{name}: the document and {figures} figures {likeness}; {warm:.0f} MB early, {peak:.0f} at most"
            )
    sys.exit(not sound)


if __name__ == "__main__":
    main()
