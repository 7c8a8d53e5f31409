"""Fits the judges of bold, sans and monospace."""

from collections.abc import Sequence

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.decide.styles.weight import FINISHES, stems_of, strokes_of
from inftysvm.judges import save_table, table
from inftysvm.learn.judges import fit_panel
from inftysvm.segment.shapes import shapes_of
from training.fit.duels import true_classes
from training.fit.styles.vectors import fit_vectors
from training.fit.surveys import Labelled

_PROSE_SHARE = 0.3


def fit_strokes(surveys: Sequence[Labelled], recognizer: Recognizer) -> None:
    _save_usual_stems(surveys, recognizer)
    shapes, rng, rows, bold, styles = shapes_of(recognizer), np.random.default_rng(0), [], [], []
    pages = []
    for evidence, _, sorts in surveys:
        classes = evidence.shortlist.classes[evidence.shortlist.best(evidence.chances)]
        strokes = strokes_of(evidence.glyphs, classes, evidence.layout, evidence.spaced, shapes)
        pages.append((strokes, [sorts[glyph] for glyph in strokes.glyphs.tolist()]))
        for glyph, features in zip(strokes.glyphs.tolist(), strokes.features, strict=True):
            if (sort := sorts[glyph]) and (sort.formula >= 0 or rng.random() < _PROSE_SHARE):
                rows.append(features)
                bold.append(sort.bold)
                upright = shapes.latin[classes[glyph]] and not shapes.italic[classes[glyph]]
                styles.append(
                    FINISHES.index(sort.symbol.style) if sort.symbol.style in FINISHES else 0 if upright else -1
                )
    features, finishes = np.array(rows), np.array(styles)
    fit_panel(2, *_varied(features, np.array(bold)), (32,), epochs=10, decay=0.3).save("bold")
    fit_panel(2, *_varied(features[finishes >= 0], finishes[finishes >= 0]), (12,), epochs=15, decay=0.3).save("finish")
    fit_vectors(pages)


def _varied(features: np.ndarray, answers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """More of the rare answers, and all with noise: a judge would otherwise learn our few bold faces by heart."""
    rng = np.random.default_rng(0)
    plain = np.flatnonzero((answers == 0) & (rng.random(len(answers)) < 0.4))
    rows = np.concatenate([*[np.flatnonzero(answers > 0)] * 3, plain])
    noise = rng.normal(0, 0.3, (len(rows), features.shape[1])).astype(np.float32)
    return features[rows] + noise * features.std(axis=0), answers[rows]


def _save_usual_stems(surveys: Sequence[Labelled], recognizer: Recognizer) -> None:
    """Each symbol's strokes against those of its page, where it is full size and not bold."""
    rows, count = shapes_of(recognizer).company.rows, len(table("company")["priors"])
    sums, counts = np.zeros((count, 2)), np.ones(count)
    for survey in surveys:
        evidence, classes = survey.evidence, true_classes(survey, recognizer)
        plain = np.flatnonzero(
            [bool(s and s.symbol.kind in ("letter", "digit") and not s.bold) for s in survey.sorts] & (classes >= 0)
        )
        plain = plain[evidence.shortlist.levels[evidence.shortlist.best(evidence.chances)][plain] == 0]
        if len(plain) > 50:
            stems = stems_of(evidence.glyphs, plain, evidence.layout.sizes[plain])
            np.add.at(sums, rows[classes[plain]], stems - np.median(stems, axis=0))
            np.add.at(counts, rows[classes[plain]], 1)
    save_table("stems", stems=(sums / counts[:, None]).astype(np.float32))
