"""Reading one set, or its sample, and scoring the results."""

import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

import click

from inftysvm.cli import main as inftysvm_command
from training import measure_typefaces
from training.accuracy import scorers, worn
from training.accuracy.samples import sample_of
from training.accuracy.sets import SETS, Figures
from training.pen import unpacked
from training.typefaces import UNSEEN, face


@dataclass(frozen=True)
class Run:
    results: Path
    """The folder for each set's results, in SET/, and its mistakes, in SET.txt."""
    engine: str = "tesseract"
    model: str | None = None
    jobs: int = 1
    samples: bool = False


def lacking(name: str, engine: str, samples: bool) -> str:
    """What measuring a set needs and this machine lacks, if anything."""
    chosen = SETS[name]
    if engine == "tesseract" and name not in ("glyphs", "pen") and not shutil.which("tesseract"):
        return "Tesseract"
    if chosen.path:
        if missing := scorers.lacking("harm" if chosen.harm and not samples else chosen.scorer):
            return missing
        truth = scorers.data_folder() / chosen.path
        return "" if truth.exists() else str(truth)
    families = UNSEEN.values() if chosen.scorer == "typefaces" else [family for family, _ in worn.PRINTS.values()]
    try:
        for family in families:
            face(family.math), face(family.roman)
    except FileNotFoundError as error:
        return f"fonts: {error}"
    return ""


def measure(name: str, run: Run) -> Figures:
    chosen = SETS[name]
    if not chosen.path:
        if chosen.scorer == "worn":
            figures, mistakes = worn.measure(run.engine, run.model)
        else:
            figures, mistakes = measure_typefaces.measure(run.engine, run.model, jobs=run.jobs)
        (run.results / f"{name}.txt").write_text("\n".join(mistakes), "utf-8")
        return figures
    truth = scorers.data_folder() / chosen.path
    with tempfile.TemporaryDirectory(prefix="inftysvm-accuracy-") as scratch:
        if truth.name.endswith(".tar.xz"):
            truth = unpacked(truth, Path(scratch))
        if run.samples and chosen.sample:
            Path(scratch, "truth").mkdir()
            truth = sample_of(truth, chosen.sample, Path(scratch, "truth"))
        return _scored(name, truth, Path(scratch, "results"), run)


def _scored(name: str, truth: Path, results: Path, run: Run) -> Figures:
    """`results` is a new folder, as what an earlier run has left must never be scored."""
    chosen, mistakes = SETS[name], run.results / f"{name}.txt"
    # The model that is being tried is one for print.
    model = ["--model", run.model] if run.model and name != "pen" else []
    if chosen.scorer == "glyphs":
        figures = scorers.score("glyphs", [truth, *model], mistakes)
        del figures["glyphs_per_second"]
        return figures
    options = ["--format", "json" if chosen.scorer == "boxes" else "markdown", "--engine", run.engine, *model]
    images, resolution = truth, ["--dpi", str(chosen.dpi)] if chosen.dpi else []
    if chosen.dpi:
        scorers.shrink([truth, images := results.with_name("shrunk"), *resolution])
    _refine([str(images), *options, "--jobs", str(run.jobs), "-o", f"{results}/"], name)
    shutil.copytree(results, run.results / name, dirs_exist_ok=True)
    figures = scorers.score(chosen.scorer, [truth, results, *resolution], mistakes)
    if chosen.harm and not run.samples:
        harm = scorers.score("harm", [truth, results], run.results / f"{name}.harm.txt")
        figures |= {key: harm[key] for key in ("tesseract", "kept")}
    return figures


def _refine(arguments: list[str], name: str) -> None:
    try:
        inftysvm_command(["refine", *arguments], standalone_mode=False)
    except SystemExit as stop:
        # The scorer of boxes passes over a page that has no result, so a failure could raise the figures.
        raise click.ClickException(f"{name}: `inftysvm refine` ended with exit code {stop.code}") from None
