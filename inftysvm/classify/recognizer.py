"""A model's parts, and the batched steps that `Model` and the page reader share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from inftysvm.classify.bases import NearestCentroid, Network, Opinion
from inftysvm.classify.cascade import Cascade, Round
from inftysvm.classify.labels import EngineConfusions
from inftysvm.classify.prototypes import Prototypes
from inftysvm.classify.verdicts import Verdicts
from inftysvm.features import FEATURE_SETS, extract
from inftysvm.symbols import Symbol, shape_of, symbol_for_label, unstyled

NEVER = -60.0
PAGE_FEATURES, PLACE_FEATURES = ("directional", "density"), 10


@dataclass(frozen=True, eq=False)
class Recognizer:
    shapes: tuple[Symbol, ...]
    """The classes. The base recognizer knows the first ones; only prototypes know any that were added since."""
    base: NearestCentroid | Network
    base_features: tuple[str, ...]
    svm_features: tuple[str, ...]
    cascade: Cascade
    confusions: np.ndarray
    """`confusions[i, j]`: how often the base recognizer said i for j, on glyphs that it was not fitted to."""
    engine: EngineConfusions
    prototypes: Prototypes = field(default_factory=Prototypes.none)
    trigrams: np.ndarray | None = None
    """The log-probability of a letter after two others."""
    about: dict[str, Any] = field(default_factory=dict)
    """The recipe, the training data and its conditions of use."""
    page_cascade: Cascade | None = None
    """For glyphs on a page: SVMs over `PAGE_FEATURES` and the glyph's place. A model without it uses `cascade`."""

    @cached_property
    def classes(self) -> dict[tuple[str, str], int]:
        """Each class by its character and style."""
        return {(shape.char, shape.style): index for index, shape in enumerate(self.shapes)}

    def class_of(self, label: str) -> int:
        """The class that a label such as "R" or "ℝ" names, or -1."""
        symbol = symbol_for_label(label)
        return self.classes.get(unstyled(label)[:2], self.classes.get(shape_of(symbol).name, -1) if symbol else -1)

    def look(self, bitmaps: Sequence[np.ndarray]) -> tuple[np.ndarray, Opinion]:
        """The base recognizer's features and opinion for trimmed bitmaps."""
        features = extract(self.base_features, bitmaps)
        opinion = self.base.judge(features)
        if added := len(self.shapes) - opinion.evidence.shape[1]:
            opinion = opinion._replace(evidence=np.pad(opinion.evidence, ((0, 0), (0, added)), constant_values=NEVER))
        return features, self.prototypes.amend(bitmaps, features, opinion)

    def clusters(self, answers: np.ndarray, labels: Sequence[str] | None = None) -> np.ndarray:
        """For each answer, how often each class was behind it."""
        clusters = self.confusions[answers]
        if labels is not None:
            self.engine.overwrite(clusters, labels)
        return clusters

    def decide(
        self,
        bitmaps: Sequence[np.ndarray],
        features: np.ndarray | None,
        evidence: np.ndarray,
        incumbents: np.ndarray,
        labels: Sequence[str] | None = None,
        places: np.ndarray | None = None,
    ) -> Verdicts:
        """Run the cascade from the base answers, which are an engine's where it gave `labels`.

        `features` are the base recognizer's, if they are still at hand.
        """
        cascade = self.page_cascade if self.page_cascade and places is not None else self.cascade

        def describe(rows: np.ndarray) -> np.ndarray:
            chosen = [bitmaps[row] for row in rows.tolist()]
            if places is not None and cascade is self.page_cascade:
                return np.hstack([extract(PAGE_FEATURES, chosen), places[rows]])
            return np.hstack(
                [
                    features[rows]
                    if features is not None and (name,) == self.base_features
                    else FEATURE_SETS[name](chosen)
                    for name in self.svm_features
                ]
            )

        def run(rows: np.ndarray, holders: np.ndarray, said: Sequence[str] | None) -> Round:
            own = cascade.doubtful(evidence if len(rows) == len(evidence) else evidence[rows], holders)
            clusters = self.clusters(holders[own], said and [said[row] for row in own.tolist()])
            duels = cascade.run(evidence[rows[own]], holders[own], clusters, lambda some: describe(rows[own[some]]))
            return duels.among(holders, own)

        first = run(np.arange(len(evidence)), incumbents, labels)
        winners = first.winners
        # A winner has met only the base answer, which may have been far off; now it meets its own cluster.
        again = np.flatnonzero((winners != incumbents) & cascade.margins)
        return Verdicts(self.shapes, first, again, run(again, winners[again], None))
