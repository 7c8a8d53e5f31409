"""Fits the SVMs of a page's duels, to the answers of a network that has not seen the page's typeface.

A pair's SVM has weights on the context, which it shares with all other pairs, and weights of its own on the glyph's
directional and density features and its place. One linear SVM over all duels fits both, each pair in its own columns.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse
from sklearn.svm import LinearSVC

from inftysvm.classify.cascade import Cascade
from inftysvm.classify.recognizer import PAGE_FEATURES, PLACE_FEATURES, Recognizer
from inftysvm.classify.svms import PairSvms
from inftysvm.classify.verdicts import TEMPERATURE
from inftysvm.decide.context import hardness_of, places_of
from inftysvm.decide.decision import Evidence, context_of
from inftysvm.features import extract
from inftysvm.judges import Judge
from inftysvm.learn.judges import log_odds_per_unit
from inftysvm.segment.candidates import telling_part
from inftysvm.symbols import shape_of
from training.fit.surveys import Labelled

PENALTY = 1.0
PAIR_PENALTY = 0.004
"""A pair's own weights have little data, and are kept near zero unless they earn more."""
_CLOSE = 1.6
"""A duel that the context decides by more than this, in the SVM's units, is beyond any pair's margin."""
_LEAST_DUELS = 12
_MISLABELLED = -11.0
"""A label that the network finds this unlikely is mostly wrong, and would teach the SVM to distrust sure answers."""
_DENSITY_SCALE = 0.25


class Duels(NamedTuple):
    """Each glyph's true class against each other class of its shortlist."""

    leads: np.ndarray
    """The true class's features less the other's."""
    pairs: np.ndarray
    """(true, other)"""
    pages: np.ndarray
    glyphs: np.ndarray


def true_classes(survey: Labelled, recognizer: Recognizer) -> np.ndarray:
    """-1 for what is no glyph."""
    return np.array([recognizer.classes.get(shape_of(own).name, -1) if own else -1 for own in survey.symbols])


def fit_duels(surveys: Sequence[Labelled], recognizer: Recognizer) -> Cascade:
    """Saves the shared weights among the judges, and returns the pairs' own."""
    evidences, truths = [replace(own.evidence) for own in surveys], [true_classes(own, recognizer) for own in surveys]
    first = _duels(evidences, truths, [evidence.features for evidence in evidences]).leads
    _save("first-look", first, _fit(first))
    duels = _duels(evidences, truths, [_context(own, recognizer) for own in evidences])
    values = duels.leads @ _fit(duels.leads)
    close = Duels(*(column[values < _CLOSE] for column in duels))
    pairs, own, counts = np.unique(np.sort(close.pairs, axis=1), axis=0, return_inverse=True, return_counts=True)
    signs = np.sign(close.pairs[:, 0] - close.pairs[:, 1])
    both_ways = np.minimum(*(np.bincount(own, signs == sign) for sign in (1, -1))) >= 2
    slots = np.where((counts >= _LEAST_DUELS) & both_ways, np.cumsum((counts >= _LEAST_DUELS) & both_ways) - 1, -1)
    pairs, slots = pairs[slots >= 0], slots[own]
    pixels, rows = _pixels(evidences, close, np.flatnonzero(slots >= 0)), np.flatnonzero(slots >= 0)
    width = pixels.shape[1]
    scale = np.sqrt(PAIR_PENALTY / PENALTY) * np.concatenate([[1] * 221, [_DENSITY_SCALE] * 401, [1] * PLACE_FEATURES])
    centres = np.array([pixels[slots[rows] == slot].mean(axis=0) for slot in range(len(pairs))])
    blocks = (
        np.column_stack([(pixels - centres[slots[rows]]) * scale, np.full(len(rows), 2 * scale[0])]) * signs[rows, None]
    )
    columns = slots[rows, None] * (width + 1) + np.arange(width + 1)
    starts = np.append(0, np.cumsum(slots >= 0)) * (width + 1)
    own_part = sparse.csr_matrix((blocks.ravel(), columns.ravel(), starts), (len(slots), len(pairs) * (width + 1)))
    # The duels that are won by far still hold the shared weights in place.
    far = duels.leads[(values >= _CLOSE) & (values < 2 * _CLOSE)]
    shared_part = sparse.csr_matrix(np.vstack([close.leads, far]))
    own_part.resize(shared_part.shape[0], own_part.shape[1])
    weights = _fit(sparse.hstack([shared_part, own_part], "csr"))
    shared, planes = weights[: far.shape[1]], weights[far.shape[1] :].reshape(len(pairs), width + 1)
    unit = _save("duels", duels.leads, shared)
    normals = planes[:, :-1] * scale
    biases = 2 * scale[0] * planes[:, -1] - (normals * centres).sum(axis=1)
    print(f"duels: {len(values)}, of which {len(slots)} are close; {len(pairs)} pairs have weights of their own")
    return Cascade(PairSvms.of(pairs, np.column_stack([normals, biases])), TEMPERATURE * unit, margins=True)


def _context(evidence: Evidence, recognizer: Recognizer) -> np.ndarray:
    """Each feature has a second weight, which counts by how hard the page is."""
    features = context_of(evidence, recognizer)
    return np.hstack([features, features * np.float32(hardness_of(evidence.glyphs))])


def _duels(evidences: Sequence[Evidence], truths: Sequence[np.ndarray], features: Sequence[np.ndarray]) -> Duels:
    found = []
    for number, (evidence, truth, own) in enumerate(zip(evidences, truths, features, strict=True)):
        glyphs, classes = evidence.shortlist.glyphs, evidence.shortlist.classes
        right, entries = classes == truth[glyphs], np.full(len(truth), -1)
        right &= evidence.glyphs.evidence_at(glyphs, classes) > _MISLABELLED
        entries[glyphs[right]] = np.flatnonzero(right)
        rivals = np.flatnonzero(~right & (entries[glyphs] >= 0))
        pairs = np.column_stack([truth[glyphs[rivals]], classes[rivals]])
        found.append((own[entries[glyphs[rivals]]] - own[rivals], pairs, np.full(len(rivals), number), glyphs[rivals]))
    return Duels(*map(np.concatenate, zip(*found, strict=True)))


def _pixels(evidences: Sequence[Evidence], duels: Duels, rows: np.ndarray) -> np.ndarray:
    found = []
    for number in np.unique(duels.pages[rows]).tolist():
        evidence, glyphs = evidences[number], duels.glyphs[rows[duels.pages[rows] == number]]
        bitmaps = [telling_part(evidence.glyphs.blobs[glyph].bitmap) for glyph in glyphs.tolist()]
        found.append(np.hstack([extract(PAGE_FEATURES, bitmaps), places_of(evidence.glyphs, evidence.layout)[glyphs]]))
    return np.vstack(found)


def _sides(count: int) -> np.ndarray:
    """Every other duel is turned round, so that there are two answers to learn."""
    return np.arange(count) % 2 * 2 - 1.0


def _fit(leads: np.ndarray | sparse.csr_matrix) -> np.ndarray:
    sides = _sides(leads.shape[0])
    return (
        LinearSVC(C=PENALTY, dual=False, fit_intercept=False, tol=1e-4).fit(sparse.diags(sides) @ leads, sides).coef_[0]
    )


def _save(name: str, leads: np.ndarray, weights: np.ndarray) -> float:
    sides = _sides(len(leads))
    unit = log_odds_per_unit(leads @ weights * sides, sides)
    Judge(((unit * weights[:, None]).astype(np.float32),), (np.zeros(1, np.float32),)).save(name)
    return unit
