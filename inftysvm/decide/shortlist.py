"""The few classes that each glyph might be."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from inftysvm.classify.cascade import best_classes
from inftysvm.classify.recognizer import NEVER, Recognizer
from inftysvm.imaging.runs import members_of
from inftysvm.rows.geometry import LEVELS, WORST_FIT, Fits
from inftysvm.rows.layout import Layout
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

_FROM_SHAPE, _FROM_CLUSTER = 6, 3
_PLAUSIBLE, _CONCEIVABLE = -11.0, -17.0
"""The least log-probability from the shape: for a class on its own, and for one that has another reason to be tried."""
_KEY = 1 << 20
"""More than there are classes."""
_SCRIPTS = np.array([("base", "sub", "super").index(level.script) for level in LEVELS])


@dataclass(frozen=True)
class Shortlist:
    """One entry for each class that a glyph might be, sorted by glyph. Every glyph has at least one."""

    glyphs: np.ndarray
    classes: np.ndarray
    fits: np.ndarray
    """How well the glyph's size and place suit the class."""
    levels: np.ndarray
    """At which it suits best: 0 on the line, 1 in a subscript, 2 in a superscript."""

    @classmethod
    def of(cls, glyphs: np.ndarray, classes: np.ndarray, layout: Layout, shapes: Shapes) -> "Shortlist":
        """These entries may come in any order, and more than once."""
        keys = np.sort(glyphs * _KEY + classes)
        glyphs, classes = np.divmod(keys[np.diff(keys, prepend=-1) > 0], _KEY)
        by_level = Fits(layout, shapes, glyphs, classes).by_level()
        return cls(glyphs, classes, np.maximum(by_level.max(axis=1), WORST_FIT), _SCRIPTS[by_level.argmax(axis=1)])

    def extended(self, glyphs: np.ndarray, classes: np.ndarray, layout: Layout, shapes: Shapes) -> "Shortlist":
        own, keys = self.glyphs * _KEY + self.classes, glyphs * _KEY + classes
        missing = own.take(own.searchsorted(keys), mode="clip") != keys
        added = self.of(glyphs[missing], classes[missing], layout, shapes)
        places = own.searchsorted(added.glyphs * _KEY + added.classes)
        columns = ("glyphs", "classes", "fits", "levels")
        return Shortlist(*(np.insert(getattr(self, name), places, getattr(added, name)) for name in columns))

    @cached_property
    def starts(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.glyphs, prepend=-1))

    def best(self, scores: np.ndarray) -> np.ndarray:
        """Each glyph's entry with the highest score."""
        highest = np.flatnonzero(scores == np.maximum.reduceat(scores, self.starts)[self.glyphs])
        return highest[highest.searchsorted(self.starts)]

    def normalized(self, scores: np.ndarray) -> np.ndarray:
        """As log-probabilities among each glyph's entries."""
        scores = np.maximum(scores - np.maximum.reduceat(scores, self.starts)[self.glyphs], NEVER / 2)
        return scores - np.log(np.add.reduceat(np.exp(scores), self.starts))[self.glyphs]

    def spread(self, scores: np.ndarray, classes: int, glyphs: np.ndarray) -> np.ndarray:
        """(glyphs, classes)."""
        bounds = np.append(self.starts, len(scores))
        rows, entries = members_of(bounds[glyphs], bounds[glyphs + 1])
        dense = np.full((len(glyphs), classes), NEVER, np.float32)
        dense[rows, self.classes[entries]] = scores[entries]
        return dense


def by_shape(glyphs: Candidates, shapes: Shapes) -> tuple[np.ndarray, np.ndarray]:
    """The glyphs and classes of the entries that the shape allows, and the other case of a letter such as o."""
    (evidence, *_), own = glyphs.shared
    rows, classes = np.divmod(np.flatnonzero(evidence > _PLAUSIBLE), evidence.shape[1])
    classes = classes[np.lexsort((-evidence[rows, classes], rows))]
    bounds = rows.searchsorted(np.arange(len(evidence) + 1))
    starts = bounds[own]
    holders, entries = members_of(starts, np.minimum(bounds[own + 1], starts + _FROM_SHAPE))
    return np.append(holders, np.arange(len(own))), np.append(classes[entries], _other_cases(shapes)[classes[starts]])


def by_cluster(
    glyphs: Candidates, answers: np.ndarray, labels: Sequence[str], recognizer: Recognizer
) -> tuple[np.ndarray, np.ndarray]:
    """Likewise for each base answer, and the likeliest members of its confusion cluster."""
    first: dict[tuple[int, str], int] = {}
    own = np.array([first.setdefault(key, len(first)) for key in zip(answers.tolist(), labels, strict=True)])
    counts = recognizer.clusters(np.array([answer for answer, _ in first]), [label for _, label in first])
    heads = best_classes(counts, _FROM_CLUSTER + 1)
    seen, rows, members = np.take_along_axis(counts, heads, axis=1) > 0, np.arange(len(own)), heads[own]
    holders, ranks = np.nonzero(seen[own] & (glyphs.evidence_at(rows[:, None], members) > _CONCEIVABLE))
    return np.append(rows, holders), np.append(answers, members[holders, ranks])


@lru_cache(maxsize=4)
def _other_cases(shapes: Shapes) -> np.ndarray:
    classes = {symbol.name: index for index, symbol in enumerate(shapes.symbols)}
    others = [classes.get((char.swapcase(), style), own) for (char, style), own in classes.items()]
    return np.where(shapes.caseless, others, np.arange(len(others)))
