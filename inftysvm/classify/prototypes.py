"""Glyphs that a user corrected, which lend evidence to their class for others that look like them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from inftysvm.classify.bases import TRAITS, Opinion, log_softmax

# Model files hold vectors that were scaled by these, and lifts that were measured against this depth.
_FEATURE_WEIGHT, _EMBEDDING_WEIGHT, _SIZE_WEIGHT = 1.55, 1.35, 3.0
DEEPEST = 15.0
"""A class that trails the base's answer by more log-odds than this, as a new one does, counts as trailing by this."""
_NOT_JUNK = -8.0


class Looks(NamedTuple):
    """What prototypes compare of n glyphs."""

    vectors: np.ndarray
    """(n, d): the features, which keep the typeface, beside the embedding, which keeps the class."""
    sizes: np.ndarray
    """(n, 2): the logarithms of height and width."""

    @classmethod
    def of(cls, bitmaps: Sequence[np.ndarray], features: np.ndarray, opinion: Opinion) -> "Looks":
        vectors = np.hstack([_FEATURE_WEIGHT * unit_rows(features), _EMBEDDING_WEIGHT * unit_rows(opinion.embedding)])
        # A pixel more or less at each edge should not matter to a small glyph.
        sizes = np.log(np.array([bitmap.shape for bitmap in bitmaps], np.float32).reshape(-1, 2) + 2)
        return cls(vectors, sizes)


@dataclass(frozen=True)
class Prototypes:
    vectors: np.ndarray
    sizes: np.ndarray
    """Zeros where size tells nothing, which is everywhere but between pairs such as o and O."""
    labels: np.ndarray
    lifts: np.ndarray
    """The log-odds that each adds to its class for its own glyph. They fade with distance."""
    vigilance: np.ndarray
    """The distance at which nothing is left of the lift."""

    @classmethod
    def none(cls) -> "Prototypes":
        empty = np.zeros(0, np.float32)
        return cls(empty.reshape(0, 0), empty.reshape(0, 2), np.zeros(0, np.int32), empty, empty)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray]) -> "Prototypes":
        """The reverse of `stored`, from all of a model file's arrays."""
        if not len(arrays["prototype_labels"]):
            return cls.none()
        own = cls(*(arrays[f"prototype_{field.name}"] for field in fields(cls)))
        count = len(own.vectors)
        if [array.shape for array in own.arrays()[1:]] != [(count, 2), *[(count,)] * 3] or own.vigilance.min() <= 0:
            raise ValueError("its prototypes don't fit together")
        return own

    def stored(self) -> dict[str, np.ndarray]:
        return {f"prototype_{field.name}": getattr(self, field.name) for field in fields(self)}

    def arrays(self) -> list[np.ndarray]:
        return list(self.stored().values())

    def distances(self, looks: Looks) -> np.ndarray:
        """(glyphs, prototypes)."""
        lengths = (looks.vectors**2).sum(axis=1, keepdims=True) + (self.vectors**2).sum(axis=1)
        distances = np.sqrt(np.maximum(lengths - 2 * looks.vectors @ self.vectors.T, 0))
        sized = np.flatnonzero(self.sizes.any(axis=1))
        distances[:, sized] += _SIZE_WEIGHT * np.abs(looks.sizes[:, None] - self.sizes[sized]).max(axis=2)
        return distances

    def amend(self, bitmaps: Sequence[np.ndarray], features: np.ndarray, opinion: Opinion) -> Opinion:
        """A glyph beyond every prototype's vigilance keeps its opinion exactly."""
        return self.lifted(Looks.of(bitmaps, features, opinion), opinion) if len(self.labels) else opinion

    def lifted(self, looks: Looks, opinion: Opinion) -> Opinion:
        resonance = 1 - (self.distances(looks) / self.vigilance) ** 2
        rows, prototypes = np.nonzero(resonance > 0)
        labels, evidence, traits = self.labels[prototypes], opinion.evidence.copy(), opinion.traits.copy()
        start = np.maximum(evidence[rows, labels], evidence.max(axis=1)[rows] - DEEPEST)
        np.maximum.at(evidence, (rows, labels), start + self.lifts[prototypes] * resonance[rows, prototypes])
        moved, junk = np.unique(rows), TRAITS.index("junk")
        evidence[moved] = log_softmax(evidence[moved])
        # A strange shape looks like the segmenter's scraps, until the user has vouched for it.
        traits[moved, junk] -= resonance[moved].max(axis=1) * np.maximum(traits[moved, junk] - _NOT_JUNK, 0)
        return opinion._replace(evidence=evidence, traits=traits)


def unit_rows(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
