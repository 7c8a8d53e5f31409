"""Measures `adapt`: how many errors five corrections a class remove from a document, and what they cost elsewhere.

Run as `python -m training.measure_adapting [MODEL]`, with INFTYSVM_DATA set.
"""

import os
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inftysvm.classify import Model, load_model
from inftysvm.datasets import read_glyph_set
from inftysvm.document import Box
from inftysvm.files import read_text
from inftysvm.imaging.load import load_gray
from inftysvm.learn.adapt import adapt
from inftysvm.learn.degrade import Wear
from inftysvm.report.corrections import symbol_for
from inftysvm.report.corrections.cutting import cut_glyph
from inftysvm.report.gtdb import parse_gtdb
from inftysvm.report.labels import Label, judge_in_isolation
from training.measure_typefaces import FIRST_SEED
from training.pages import scanned
from training.random_text import Author
from training.typefaces import UNSEEN, Family
from training.typesetter import Typesetter

CORRECTIONS_A_CLASS = 5
SCAN_X_HEIGHT = 40
WEAR = Wear(x_height=20, blur=0.03, ink=0.4, roughness=0.06, two_level=True)
TYPESET_PAGES = 5
ODD_TYPEFACES = {
    "Almendra": UNSEEN["Erewhon"]._replace(roman="Almendra-Regular", italic="Almendra-Italic", bold="Almendra-Bold"),
    "Punk Nova": UNSEEN["Erewhon"]._replace(roman="punknova-regular", bold="punknova-bold"),
}


class Document(NamedTuple):
    """Glyphs in reading order."""

    bitmaps: list[np.ndarray]
    labels: list[Label]

    def cut(self, gray: np.ndarray, box: Box, x_height: float, label: Label) -> None:
        if (bitmap := cut_glyph(gray, box, x_height, skew=0)).size:
            self.bitmaps.append(bitmap.copy())
            self.labels.append(label)

    def misread(self, model: Model) -> np.ndarray:
        read = (Label.of(reading.char, reading.style) for reading in model.classify(self.bitmaps))
        return np.array(
            [judge_in_isolation(truth, label) != truth for truth, label in zip(self.labels, read, strict=True)]
        )


def article(tables: Iterator[Path]) -> Document:
    document = Document([], [])
    for table in sorted(tables):
        (sheet,) = parse_gtdb(read_text(table), table.name)
        gray, sharers = load_gray(str(table).replace(".truth.csv", ".png")), Counter(mark.item for mark in sheet.marks)
        for mark in sheet.marks:
            if sharers[mark.item] == 1:
                document.cut(gray, mark.box, SCAN_X_HEIGHT, mark.label)
    return document


def typeset(family: Family) -> Document:
    document = Document([], [])
    for seed in range(TYPESET_PAGES):
        page = scanned(Typesetter(family), Author(FIRST_SEED + seed).page(3), WEAR, seed)
        for sort, box in zip(page.sorts, np.rint(page.boxes()).astype(int).tolist(), strict=True):
            document.cut(page.gray, Box(*box), WEAR.x_height, Label.of(sort.symbol.char, sort.symbol.style))
    return document


def first_mistakes(document: Document, misread: np.ndarray) -> list[int]:
    """What a reader would correct, going from the top: only misread glyphs, and no more than five of a class."""
    seen: Counter[Label] = Counter()
    chosen = []
    for index in np.flatnonzero(misread).tolist():
        seen[document.labels[index]] += 1
        if seen[document.labels[index]] <= CORRECTIONS_A_CLASS:
            chosen.append(index)
    return chosen


def measure(model: Model, document: Document, elsewhere: Document, errors_elsewhere: int) -> list[str]:
    before = document.misread(model)
    chosen = first_mistakes(document, before)
    symbols = [symbol_for(document.labels[index].char, document.labels[index].style or "roman") for index in chosen]
    start = time.process_time()
    adapted = adapt(model, [document.bitmaps[index] for index in chosen], symbols).model
    seconds = time.process_time() - start
    old, new = (int(np.delete(misread, chosen).sum()) for misread in (before, document.misread(adapted)))
    change = 100 * (errors_elsewhere - elsewhere.misread(adapted).sum()) / len(elsewhere.labels)
    removed = f"{1 - new / old:.0%}" if old else ""
    others = len(before) - len(chosen)
    return [str(len(chosen)), f"{others:,}", f"{old:,} → {new:,}", removed, f"{change:+.3f}", f"{seconds:.2f}"]


def documents(data: Path) -> Iterator[tuple[str, Document]]:
    for name in ("AIF", "Emden76"):
        yield name, article(data.glob(f"pages/{name}-*.truth.csv"))
    for name, family in (UNSEEN | ODD_TYPEFACES).items():
        yield name, typeset(family)


def main() -> None:
    data, model = Path(os.environ["INFTYSVM_DATA"]), load_model(*sys.argv[1:])
    glyphs = read_glyph_set(data / "InftyCDB-3/InftyCDB-3-B")
    elsewhere = Document(glyphs.bitmaps, [Label.of(symbol.char, symbol.style) for symbol in glyphs.symbols])
    errors_elsewhere = int(elsewhere.misread(model).sum())
    print("| Document | Corrections | Other glyphs | Their errors | Removed | 3-B, points | CPU seconds |")
    print("|---" * 7 + "|")
    for name, document in documents(data):
        print("|", " | ".join([name, *measure(model, document, elsewhere, errors_elsewhere)]), "|", flush=True)


if __name__ == "__main__":
    main()
