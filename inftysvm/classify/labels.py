"""Another recognizer's labels as base answers, and what they say about the truth."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inftysvm.symbols import Symbol, shape_of, symbol_for_label, unstyled

_PRIOR_GLYPHS = 20
"""How many glyphs' worth of trust the rule "a label is right, but for its style" has against the counts."""
_ASTRAY = 0.002


@dataclass(frozen=True)
class EngineConfusions:
    """`counts[a, c]`: how often an engine said `answers[a]` for class c."""

    answers: tuple[str, ...]
    counts: np.ndarray

    def rows(self, labels: Sequence[str]) -> np.ndarray:
        """Each label's counts, which are all zero if the engine never said it."""
        counts = np.zeros_like(self.counts, shape=(len(labels), self.counts.shape[1]))
        self.overwrite(counts, labels)
        return counts

    def overwrite(self, clusters: np.ndarray, labels: Sequence[str]) -> None:
        """Put the engine's counts in the rows of the labels that it has any for."""
        rows = np.array([self._places.get(label, -1) for label in labels], int)
        clusters[rows >= 0] = self.counts[rows[rows >= 0]]

    @cached_property
    def _places(self) -> dict[str, int]:
        return {self.answers[row]: row for row in np.flatnonzero(self.counts.any(axis=1)).tolist()}

    def evidence(self, labels: Sequence[str], shapes: Sequence[Symbol]) -> np.ndarray:
        """log P(label | class) for some distinct labels, shifted so that a class it says nothing of gets about 0."""
        classes = defaultdict(list)
        for index, shape in enumerate(shapes):
            classes[shape.char].append(index)
        expected = np.full((len(labels), len(shapes)), _ASTRAY, np.float32)
        for row, label in zip(expected, labels, strict=True):
            symbol = symbol_for_label(label)
            char, style = shape_of(symbol).name if symbol else unstyled(label)[:2]
            for index in classes[char]:
                row[index] = 0.8 if shapes[index].style == style else 0.4 if style == "roman" else 0.02
        totals = self.counts.sum(axis=0) + _PRIOR_GLYPHS
        likelihood = np.maximum((self.rows(labels) + _PRIOR_GLYPHS * expected) / totals, _ASTRAY)
        return np.log(likelihood / _ASTRAY).astype(np.float32)
