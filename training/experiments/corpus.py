"""The glyphs that every comparison shares."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.datasets import GlyphSet
from inftysvm.learn.examples import Examples
from inftysvm.learn.progress import Workers
from inftysvm.learn.recipes import paper_recipe

SEED = 0
MOST_GLYPHS = 400
"""Of each class, for all that is fitted here but the paper's recipe itself."""
FOLDS = 5


class Features(NamedTuple):
    train: np.ndarray
    test: np.ndarray


class Corpus:
    """A random sample of the training glyphs, and all the test glyphs. A class that training lacks is always missed."""

    def __init__(self, train: GlyphSet, test: GlyphSet, workers: Workers) -> None:
        self._glyphs, self.workers = train, workers
        self._features: dict[str, Features] = {}
        rng = np.random.default_rng(SEED)
        everything = Examples.from_sets([train])
        order = rng.permutation(len(train))
        chosen = [order[everything.labels[order] == label][:MOST_GLYPHS] for label in range(len(everything.shapes))]
        self.train = Examples.from_sets([_some(train, np.concatenate(chosen))], everything.shapes)
        self.test = Examples.from_sets([test], everything.shapes)
        self.members = [np.flatnonzero(self.train.labels == label) for label in range(len(chosen))]
        """Each class's rows of `train`, in random order."""
        self.folds = (rng.permutation(self.train.groups.max() + 1) % FOLDS)[self.train.groups]
        """Near copies of a glyph share a group, and so a fold."""

    def features(self, *names: str) -> Features:
        """The named sets side by side."""
        for name in set(names) - set(self._features):
            self._features[name] = Features(*(part.features([name], self.workers) for part in (self.train, self.test)))
        sets = [self._features[name] for name in names]
        return Features(*(np.hstack(parts, dtype=np.float32) for parts in zip(*sets, strict=True)))

    def first(self, count: int) -> np.ndarray:
        """The rows of `count` glyphs of each class, or of all that it has."""
        return np.concatenate([rows[:count] for rows in self.members])

    @cached_property
    def paper(self) -> Recognizer:
        """What `inftysvm train --recipe paper` makes of all the training glyphs."""
        return paper_recipe([self._glyphs], SEED, self.workers)

    @cached_property
    def naive(self) -> np.ndarray:
        """The nearest centroid's evidence for each test glyph and class."""
        return self.paper.base.judge(self.features("directional").test).evidence


def _some(glyphs: GlyphSet, rows: np.ndarray) -> GlyphSet:
    bitmaps, symbols = [glyphs.bitmaps[row] for row in rows], [glyphs.symbols[row] for row in rows]
    return replace(glyphs, bitmaps=bitmaps, symbols=symbols, groups=glyphs.groups[rows], answers=None, bold=None)
