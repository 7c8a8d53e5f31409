"""The few classes that each glyph might be."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from inftysvm.classify.cascade import best_classes
from inftysvm.classify.recognizer import NEVER, Recognizer
from inftysvm.rows.geometry import LEVELS, WORST_FIT, Fits
from inftysvm.rows.layout import Layout
from inftysvm.segment.shapes import Shapes

_FROM_SHAPE, _FROM_CLUSTER = 6, 3
_PLAUSIBLE, _CONCEIVABLE = -11.0, -17.0
"""The least log-probability from the shape: for a class on its own, and for one that has another reason to be tried."""
_SCRIPTS = np.array([("base", "sub", "super").index(level.script) for level in LEVELS])


class Shortlist(NamedTuple):
    """One entry for each class that a glyph might be, sorted by glyph. Every glyph has at least one."""

    glyphs: np.ndarray
    classes: np.ndarray
    fits: np.ndarray
    """How well the glyph's size and place suit the class."""
    levels: np.ndarray
    """At which it suits best: 0 on the line, 1 in a subscript, 2 in a superscript."""

    @classmethod
    def of(cls, wanted: np.ndarray, layout: Layout, shapes: Shapes) -> "Shortlist":
        glyphs, classes = np.divmod(np.flatnonzero(wanted), wanted.shape[1])
        by_level = Fits(layout, shapes, glyphs, classes).by_level()
        return cls(glyphs, classes, np.maximum(by_level.max(axis=1), WORST_FIT), _SCRIPTS[by_level.argmax(axis=1)])

    @property
    def starts(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.glyphs, prepend=-1))

    def best(self, scores: np.ndarray) -> np.ndarray:
        """Each glyph's entry with the highest score."""
        return np.lexsort((-scores, self.glyphs))[self.starts]

    def normalized(self, scores: np.ndarray) -> np.ndarray:
        """As log-probabilities among each glyph's entries."""
        scores = np.maximum(scores - np.maximum.reduceat(scores, self.starts)[self.glyphs], NEVER / 2)
        return scores - np.log(np.add.reduceat(np.exp(scores), self.starts))[self.glyphs]

    def spread(self, scores: np.ndarray, classes: int) -> np.ndarray:
        """(glyphs, classes)."""
        dense = np.full((self.glyphs[-1] + 1, classes), NEVER, np.float32)
        dense[self.glyphs, self.classes] = scores
        return dense


def by_shape(evidence: np.ndarray, shapes: Shapes) -> np.ndarray:
    """(glyphs, classes): True for those that the shape allows, and for the other case of a letter such as o."""
    rows, best = np.arange(len(evidence))[:, None], best_classes(evidence, _FROM_SHAPE)
    wanted = np.zeros(evidence.shape, bool)
    wanted[rows, best] = evidence[rows, best] > _PLAUSIBLE
    wanted[rows, best[:, :1]] = wanted[rows, _other_cases(shapes)[best[:, :1]]] = True
    return wanted


def with_clusters(
    wanted: np.ndarray, evidence: np.ndarray, answers: np.ndarray, labels: Sequence[str], recognizer: Recognizer
) -> np.ndarray:
    """Adds each base answer, and the likeliest members of its confusion cluster."""
    first: dict[tuple[int, str], int] = {}
    own = [first.setdefault(key, len(first)) for key in zip(answers.tolist(), labels, strict=True)]
    counts = recognizer.clusters(np.array([answer for answer, _ in first]), [label for _, label in first])
    heads = best_classes(counts, _FROM_CLUSTER + 1)
    seen = np.take_along_axis(counts, heads, axis=1) > 0
    rows, members, wanted = np.arange(len(wanted))[:, None], heads[own], wanted.copy()
    wanted[rows, members] |= seen[own] & (evidence[rows, members] > _CONCEIVABLE)
    wanted[rows[:, 0], answers] = True
    return wanted


@lru_cache(maxsize=4)
def _other_cases(shapes: Shapes) -> np.ndarray:
    classes = {symbol[:2]: index for index, symbol in enumerate(shapes.symbols)}
    others = [classes.get((char.swapcase(), style), own) for (char, style), own in classes.items()]
    return np.where(shapes.caseless, others, np.arange(len(others)))
