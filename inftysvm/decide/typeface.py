"""A typeface as the glyphs that have been seen in it. Those that look alike should agree."""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.bases import in_chunks
from inftysvm.classify.prototypes import unit_rows
from inftysvm.decide.shortlist import Shortlist
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes
from inftysvm.symbols import STYLES

_ALIKE, _SAME = 0.85, 0.99999
_SAMPLES_A_CLASS = 40
_IN_DOUBT = -12.0


class Typeface(NamedTuple):
    """Samples, each with its likeliest class. They may come from the page itself, or from the rest of its document."""

    looks: np.ndarray
    heights: np.ndarray
    classes: np.ndarray
    sureness: np.ndarray

    @classmethod
    def of(cls, glyphs: Candidates, shortlist: Shortlist, chances: np.ndarray) -> "Typeface":
        """`chances` are log-probabilities."""
        best = shortlist.best(chances)
        rows = np.flatnonzero(glyphs.junk < 0.7)
        rows = rows[np.argsort(shortlist.classes[best[rows]], kind="stable")]
        classes = shortlist.classes[best[rows]]
        steps = 1 + np.bincount(classes)[classes] // _SAMPLES_A_CLASS
        rows = rows[(np.arange(len(rows)) - classes.searchsorted(classes)) % steps == 0]
        return cls(*_measures(glyphs, rows), shortlist.classes[best[rows]], np.exp(chances[best[rows]]))

    def evidence(self, glyphs: Candidates, shortlist: Shortlist, chances: np.ndarray, shapes: Shapes) -> np.ndarray:
        """For each entry: what the glyph's likes were read as, and how much the class and its style are in use."""
        count, found = len(shapes.symbols), np.zeros((len(chances), 8), np.float32)
        doubtful = np.flatnonzero(np.add.reduceat(chances > _IN_DOUBT, shortlist.starts) > 1)
        styles = np.array([STYLES.index(symbol.style) for symbol in shapes.symbols])
        ornate, sureness = styles > STYLES.index("italic"), self.sureness**2
        in_use = np.bincount(self.classes, sureness, count)
        for rows in (doubtful[some] for some in in_chunks(len(doubtful), 512)):
            entries = np.flatnonzero(np.isin(shortlist.glyphs, rows))
            looks, heights = _measures(glyphs, rows)
            places, classes = rows.searchsorted(shortlist.glyphs[entries]), shortlist.classes[entries]
            own, samples = np.nonzero(classes[:, None] == self.classes)
            likeness, weight = (looks @ self.looks.T)[places[own], samples], sureness[samples]
            # A glyph has no say in its own case.
            itself = likeness > _SAME
            level = ~itself & (np.abs(heights[places[own]] - self.heights[samples]) < 0.12)
            closeness = np.maximum(likeness - _ALIKE, 0) / (1 - _ALIKE)
            votes, near, peers, mine = (
                np.bincount(own, weight * share, len(entries))
                for share in (closeness * level, closeness * ~itself, level, itself)
            )
            nearest = np.zeros(len(entries))
            np.maximum.at(nearest, own, likeness * (level & (weight > 0.7)))
            used = (in_use[classes] - mine).clip(0)
            style_used = (np.bincount(styles, in_use)[styles[classes]] - mine).clip(0, 10) * ornate[classes]
            counted = np.log1p(2 * np.array([votes, near, peers.clip(0, 10), used.clip(0, 10), style_used]))
            # A class that the page has at this size, and that looks different there, is not this glyph's.
            unlike = np.where(nearest > 0, np.minimum(1 - nearest, 0.4), 0) * 5
            found[entries] = np.column_stack(
                [*counted, unlike, unlike * np.minimum(peers, 5) / 5, np.exp(-used) * min(len(self.classes), 300) / 300]
            )
        return found


def _measures(glyphs: Candidates, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return unit_rows(glyphs.opinion.embedding[rows]), np.log(glyphs.boxes[rows, 3] - glyphs.boxes[rows, 1] + 2)
