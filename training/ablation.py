"""What each part of the duels contributes, and how well confidence is calibrated: `python -m training.ablation`."""

import tempfile
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from itertools import pairwise, starmap
from pathlib import Path
from typing import Any
from unittest.mock import patch

import click
import cv2
import numpy as np

import inftysvm
from inftysvm.classify.cascade import Cascade, Round
from inftysvm.decide import decision
from inftysvm.document import Page
from inftysvm.formats import write
from inftysvm.imaging.load import IMAGE_SUFFIXES, load_gray
from inftysvm.pipeline import base_items
from inftysvm.reader import Survey, conclude, survey_page
from inftysvm.report.marks import sheet_of_page
from inftysvm.report.matching import match
from inftysvm.report.sources import find_sources
from inftysvm.report.truth import parse_truth, sheet_of
from training import measure_typefaces
from training.accuracy import scorers
from training.accuracy.memo import default_cache, remembering_tesseract
from training.accuracy.sets import SETS

WHOLE = "Everything"
_SHOWN = {"pages": ("math", "prose"), "old-books": ("math",), "crops": ("exact",)}
_BINS = (0, 0.5, 0.8, 0.95, 0.99, 1.01)
_run = Cascade.run


def _no_duels(cascade: Cascade, *arguments: Any) -> Round:
    duels = _run(cascade, *arguments)
    return duels._replace(scores=np.full_like(duels.scores, -np.inf))


def _silenced(owner: object, name: str) -> AbstractContextManager[object]:
    features = getattr(owner, name)
    return patch.object(owner, name, lambda *arguments: np.zeros_like(features(*arguments)))


# The product has no switches for its parts, so they are patched out.
_VARIANTS: dict[str, Callable[[], AbstractContextManager[object]]] = {
    "The engine's answers, no duels": lambda: patch.object(Cascade, "run", _no_duels),
    "The network's answers, no duels": lambda: patch.object(Cascade, "run", _no_duels),
    WHOLE: nullcontext,
    "Without the pairs' own weights": lambda: patch.object(
        Cascade, "run", lambda cascade, *rest: _run(replace(cascade, svm_weight=0), *rest)
    ),
    "Without neighbours": lambda: _silenced(decision, "of_the_neighbours"),
    "Without spelling": lambda: _silenced(decision, "of_the_word"),
    "Without the page's likes": lambda: _silenced(decision, "of_the_likes"),
    "Without the setting": lambda: _silenced(decision, "of_the_setting"),
}


def _conclude(survey: Survey, variant: str) -> Page:
    if variant.startswith("The network") and (evidence := survey.evidence):
        survey = replace(survey, evidence=replace(evidence, answers=evidence.glyphs.classes))
    with _VARIANTS[variant]():
        return conclude(survey)


def _read(name: str, folder: Path) -> dict[Path, Page]:
    """Writes each variant's results, and returns the whole product's."""
    format_, suffix = ("json", ".json") if name == "pages" else ("markdown", ".md")
    recognizer, pages = inftysvm.load_model()._recognizer, dict[Path, Page]()
    for image in sorted((scorers.data_folder() / SETS[name].path).iterdir()):
        if image.suffix in IMAGE_SUFFIXES:
            gray = load_gray(image)
            survey = survey_page(gray, recognizer, base_items(gray, engine="tesseract"))
            for variant in _VARIANTS:
                page = _conclude(survey, variant)
                (folder / variant / name).mkdir(parents=True, exist_ok=True)
                (folder / variant / name / (image.stem + suffix)).write_bytes(b"".join(write([page], format_)))
                pages |= {image: page} if variant == WHOLE else {}
    return pages


def _typefaces() -> dict[str, float]:
    """Each variant's share of right math glyphs."""
    recognizer, verdicts = inftysvm.load_model()._recognizer, {variant: list[bool]() for variant in _VARIANTS}
    for seed in measure_typefaces.SEEDS:
        scan = measure_typefaces.unseen_page(*seed)
        survey = survey_page(scan.gray, recognizer, base_items(scan.gray, engine="tesseract"))
        for variant, own in verdicts.items():
            own += starmap(
                measure_typefaces.is_right, measure_typefaces.matches(scan, _conclude(survey, variant).glyphs)
            )
    return {variant: float(np.mean(own)) for variant, own in verdicts.items()}


def _confidence_and_verdict(truth: Path, page: Page) -> np.ndarray:
    """For each character that was read in the place of a true one."""
    (source,) = find_sources([truth])
    read = sheet_of_page(page)
    matching, glyphs = match(sheet_of(parse_truth(source, truth.read_bytes())[0].content, None), read), page.glyphs
    right = {matching.answers[index] for index in matching.right}
    return np.array(
        [(glyphs[read.marks[mark].item].confidence, mark in right) for mark in set(matching.answers.values())]
    )


@click.command(help=__doc__)
def main() -> None:
    cv2.setNumThreads(1)
    with tempfile.TemporaryDirectory() as scratch, remembering_tesseract(default_cache()):
        folder = Path(scratch)
        pages = {name: _read(name, folder) for name in _SHOWN}["pages"]
        typefaces = _typefaces()
        print("| |", *(f"`{name}`, {key} |" for name, keys in _SHOWN.items() for key in keys), "`typefaces` |")
        for variant in _VARIANTS:
            cells = []
            for name, keys in _SHOWN.items():
                folders: list[str | Path] = [scorers.data_folder() / SETS[name].path, folder / variant / name]
                figures = scorers.score(SETS[name].scorer, folders, folder / "mistakes")
                cells += [f"{figures[key]:.2f}% |" for key in keys]
            print(f"| {variant} |", *cells, f"{typefaces[variant]:.2%} |")
    verdicts = [_confidence_and_verdict(image.with_suffix(".truth.csv"), page) for image, page in pages.items()]
    confidence, right = np.vstack(verdicts).T
    print("\n| confidence | characters | mean confidence | right |\n|---|---|---|---|")
    for low, high in pairwise(_BINS):
        if (own := (confidence >= low) & (confidence < high)).any():
            print(
                f"| {low} to {min(high, 1)} | {own.sum():,} | {confidence[own].mean():.1%} | {right[own].mean():.1%} |"
            )


if __name__ == "__main__":
    main()
