"""What each part contributes on the real pages, and the calibration of confidence: `python -m training.ablation`."""

import tempfile
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any
from unittest.mock import patch

import click
import cv2
import numpy as np
from joblib import Parallel, delayed

import inftysvm
from inftysvm.classify.bases import Network
from inftysvm.classify.cascade import Cascade, Round
from inftysvm.document import Page
from inftysvm.engines.tesseract import read_words
from inftysvm.formats import write
from inftysvm.imaging.load import load_gray
from inftysvm.report.marks import sheet_of_page
from inftysvm.report.matching import match
from inftysvm.report.sources import find_sources
from inftysvm.report.truth import parse_truth, sheet_of

WHOLE = "everything"
PARTS = (
    WHOLE,
    "no cascade",
    "no SVM values",
    "no junk classifier",
    "no geometry",
    "no fusion",
    "no fusion, no spelling",
)
_BINS = (0, 0.5, 0.8, 0.95, 0.99, 1.01)
_judge, _run = Network.judge, Cascade.run
cv2.setNumThreads(1)


def _no_duels(cascade: Cascade, *arguments: Any) -> Round:
    duels = _run(cascade, *arguments)
    return duels._replace(scores=np.full_like(duels.scores, -np.inf))


def _no_junk(network: Network, features: np.ndarray) -> Any:
    opinion = _judge(network, features)
    opinion.traits[:, 0] = -8
    return opinion


def _without(variant: str) -> AbstractContextManager[object]:
    """The product has no switches for its parts, so they are patched out."""
    patches: dict[str, AbstractContextManager[object]] = {
        "no cascade": patch.object(Cascade, "run", _no_duels),
        "no SVM values": patch.object(
            Cascade, "run", lambda cascade, *rest: _run(replace(cascade, svm_weight=0), *rest)
        ),
        "no junk classifier": patch.object(Network, "judge", _no_junk),
        "no geometry": patch(
            "inftysvm.decide.decision.placed_evidence", lambda glyphs, *_: glyphs.opinion.evidence.copy()
        ),
        "no fusion, no spelling": patch("inftysvm.decide.decision.spelt", lambda chances, *_: chances),
    }
    return patches.get(variant, nullcontext())


def _in_heavy_print(gray: np.ndarray) -> np.ndarray:
    """Strokes about two pixels thicker on each side, so that many letters touch."""
    return cv2.threshold(cv2.GaussianBlur(gray, (0, 0), 2.6), 200, 255, cv2.THRESH_BINARY)[1]


def _read(image: Path, folder: Path, heavy: bool) -> Page:
    gray, pages = load_gray(image), {}
    gray = _in_heavy_print(gray) if heavy else gray
    words = read_words(gray)
    for variant in PARTS:
        with _without(variant):
            pages[variant] = inftysvm.refine(gray, None if "no fusion" in variant else words, engine="builtin")
        (folder / variant).mkdir(exist_ok=True)
        (folder / variant / f"{image.stem}.json").write_bytes(b"".join(write([pages[variant]], "json")))
    return pages[WHOLE]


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
@click.option("--data", envvar="INFTYSVM_DATA", required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--heavy", is_flag=True, help="Thicken the print first.")
def main(data: Path, heavy: bool) -> None:
    images = sorted((data / "pages").glob("*.png"))
    truths = [image.with_suffix(".truth.csv") for image in images]
    with tempfile.TemporaryDirectory() as folder:
        pages = Parallel(-1)(delayed(_read)(image, Path(folder), heavy) for image in images)
        print("| | math | prose | precision |\n|---|---|---|---|")
        for variant in PARTS:
            report = inftysvm.evaluate(truths, result=Path(folder, variant)).as_dict()
            rates = [report["parts"][part]["refined"]["accuracy"] for part in ("math", "prose")]
            print(f"| {variant} |", *(f"{rate['percent']:.2f}% |" for rate in (*rates, report["precision"]["refined"])))
    confidence, right = np.vstack([_confidence_and_verdict(*pair) for pair in zip(truths, pages, strict=True)]).T
    print("\n| confidence | characters | mean confidence | right |\n|---|---|---|---|")
    for low, high in pairwise(_BINS):
        if (own := (confidence >= low) & (confidence < high)).any():
            print(
                f"| {low} to {min(high, 1)} | {own.sum():,} | {confidence[own].mean():.1%} | {right[own].mean():.1%} |"
            )


if __name__ == "__main__":
    main()
