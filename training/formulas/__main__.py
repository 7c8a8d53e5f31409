"""python -m training.formulas links|round-trip|documents: the figures of docs/formulas.md."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
import pypdfium2
from joblib import Parallel, delayed

import inftysvm
from inftysvm.document import Page
from inftysvm.files import read_text
from inftysvm.formats.typeset import write_latex
from training.formulas import parents
from training.formulas.sameness import same
from training.formulas.scans import scans_of
from training.formulas.tex import document_box, formula_box, marks_of, pdflatex, typeset


@click.group()
def main() -> None:
    """Measure the parsing of formulas. Each command fails if our LaTeX doesn't compile."""


def measure(command: Callable[..., None]) -> click.Command:
    folder = click.Path(exists=True, file_okay=False, path_type=Path)
    options = [
        click.option("--data", type=folder, envvar="INFTYSVM_DATA", required=True, show_envvar=True),
        click.option("--engine", default="auto", show_default=True),
        click.option("--jobs", default=1, show_default=True),
    ]
    for option in options:
        command = option(command)
    return main.command()(command)


@measure
def links(data: Path, engine: str, jobs: int) -> None:
    """The share of math glyphs on the labelled pages that have the right parent and link."""
    images = sorted((data / "pages").glob("*.png"))
    pages = _refined(((image, None) for image in images), engine, jobs)
    characters = parents.read_characters(data / "infty-codes.tsv")
    truths = (parents.read_truth(image.with_suffix(".truth.csv"), characters) for image in images)
    verdicts = [verdict for pair in zip(pages, truths, strict=True) for verdict in parents.judge(*pair)]
    click.echo(parents.summary(verdicts))
    _must_compile("the labelled pages", pages)


@measure
def round_trip(data: Path, engine: str, jobs: int) -> None:
    """The share of the im2latex formulas that typeset the same after being typeset, scanned and read."""
    formulas = read_text(data / "im2latex-formulas.txt").splitlines()
    with _scratch() as folder:
        settings = typeset([formula_box(formula) for formula in formulas], folder / "theirs")
        printed = {line: setting for line, setting in enumerate(settings, 1) if setting}
        originals = list(printed.values())
        pages = _refined(((scan, None) for scan in scans_of(originals)), engine, jobs)
        ours = marks_of(typeset([document_box(write_latex([page])) for page in pages], folder / "ours"))
        pairs = zip(printed, marks_of(originals), ours, strict=True)
        wrong = [line for line, before, after in pairs if before is None or after is None or not same(before, after)]
    right = len(printed) - len(wrong)
    click.echo(f"lines that differ: {' '.join(map(str, wrong))}")
    click.echo(f"{len(printed)} of {len(formulas)} formulas compile")
    click.echo(f"the same again: {right} of {len(printed)} ({right / len(printed):.2%})")
    _must_compile("the formulas", pages)


@measure
def documents(data: Path, engine: str, jobs: int) -> None:
    """Whether our LaTeX for the unlabelled documents compiles."""
    for path in sorted((data / "unlabelled").iterdir()):
        if path.suffix != ".txt":
            count = len(pypdfium2.PdfDocument(path)) if path.suffix == ".pdf" else 1
            _must_compile(path.name, _refined(((path, page + 1) for page in range(count)), engine, jobs))


def _refined(images: Iterable[tuple[Any, int | None]], engine: str, jobs: int) -> list[Page]:
    tasks = (delayed(inftysvm.refine)(image, engine=engine, page=page) for image, page in images)
    return list(Parallel(jobs)(tasks))


def _must_compile(name: str, pages: list[Page]) -> None:
    with _scratch() as folder:
        if log := pdflatex(write_latex(pages), folder / "document"):
            raise click.ClickException(f"our LaTeX for {name} doesn't compile:\n{log[log.find('!') :][:500]}")
    formulas = [formula for page in pages for formula in page.formulas]
    doubted = sum(bool(formula.doubts) for formula in formulas)
    click.echo(f"our LaTeX for {name} compiles: {len(pages)} pages, {len(formulas)} formulas, {doubted} doubted")


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


if __name__ == "__main__":
    main()
