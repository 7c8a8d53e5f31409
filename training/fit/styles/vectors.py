"""Fits the judge of bold italic letters, on pages spoilt as real type and unseen typefaces would spoil them."""

from collections.abc import Iterator, Sequence

import numpy as np

from inftysvm.classify.company import SORTS
from inftysvm.decide.styles.vectors import Lone, vector_features
from inftysvm.decide.styles.weight import Strokes, lone_of
from inftysvm.judges import judge
from inftysvm.learn.judges import fit_panel
from training.generator import Sort

_COPIES, _FEW = 30, 30
_GREEK = SORTS.index("greek")
_HEAVY_FOUNTS = {"capital": 0.05, "capital italic": 0.05, "greek": 0.35, "ornate": 0.1, "digit": 0.15}
"""How often a whole alphabet is heavier than the others, as the Symbol font's Greek is beside Times."""
_RARER, _RARER_GREEK, _RARER_IN_METAL = 1.2, 2.8, 3.0
"""In log-odds, how much rarer bold italic letters are in print than on our pages."""
_THICKER = 0.02
"""What a stem gains with a point of the score."""


def fit_vectors(pages: Sequence[tuple[Strokes, list[Sort | None]]]) -> None:
    """With each page's strokes, the truth about their glyphs."""
    rng = np.random.default_rng(0)
    rows, answers = zip(*(lesson for page in pages if page[1] for lesson in _lessons(*page, rng)), strict=True)
    fit_panel(3, np.vstack(rows), np.concatenate(answers), (32,), epochs=10, decay=0.03).save("vectors")


def _lessons(
    strokes: Strokes, sorts: list[Sort | None], rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    places, printed = lone_of(strokes, judge("bold")(strokes.features))
    known, bold = np.array([(bool(sort), bool(sort and sort.bold)) for sort in sorts])[places].T
    rarity = np.where(printed.sorts == _GREEK, _RARER_GREEK, _RARER)
    for _ in range(_COPIES if len(places) else 0):
        # Few of our pages are as uneven as a real book's.
        is_worn = len(places) >= _FEW and rng.random() < 0.2
        lone = _spoilt(printed._replace(unevenness=rng.uniform(1.25, 3)) if is_worn else printed, bold, rng)
        shares = np.where(bold, np.exp(-rarity - _RARER_IN_METAL * lone.wear), known)
        if (kept := lone.may_be_vectors & (rng.random(len(places)) < shares)).any():
            yield vector_features(lone)[kept], bold[kept]


def _spoilt(lone: Lone, bold: np.ndarray, rng: np.random.Generator) -> Lone:
    """Bold letters look less so. Of the plain, some alphabets, some letters and some single sorts get heavier."""

    def now_and_then(chances: np.ndarray, most: float) -> np.ndarray:
        return (rng.random(len(chances)) < chances) * rng.uniform(2, most, len(chances))

    wear, classes = lone.wear, lone.likes.max() + 1
    scores = lone.scores * rng.uniform(0.8, 1.05) + rng.normal(0, 0.8)
    scores += rng.normal(0, rng.uniform(0, 1.2), classes)[lone.likes]
    heavier = np.maximum.reduce(
        [
            now_and_then(np.array([_HEAVY_FOUNTS.get(sort, 0.02) for sort in SORTS]) * (1 + wear), 13)[lone.sorts],
            now_and_then(np.full(classes, 0.015 + 0.1 * wear), 9)[lone.likes],
            now_and_then(np.full(len(scores), 0.03 * wear), 12),
        ]
    )
    heaviest = np.where(lone.sorts == _GREEK, rng.uniform(2, 6), 2) + 3 * wear
    heavier = np.minimum(heavier, (heaviest - scores).clip(0)) * ~bold
    lighter = np.minimum(rng.uniform(-1, 4 if len(scores) >= _FEW else 1), scores.clip(0)) * bold
    stems = lone.stems + rng.uniform(0.5, 1.5 + 2 * wear) * _THICKER * heavier
    stems += (rng.standard_t(3, classes) * rng.uniform(0, 0.05 + 0.05 * wear))[lone.likes]
    return lone._replace(scores=scores + heavier - lighter, stems=stems)
