"""Blobs together with what the base recognizer makes of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inftysvm.classify.bases import TRAITS, Opinion
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob, boxes_of

_RADICAL_ASPECT = 2.0


@dataclass(frozen=True)
class Candidates:
    blobs: list[Blob]
    boxes: np.ndarray
    features: np.ndarray
    opinion: Opinion

    @classmethod
    def judged(cls, blobs: list[Blob], recognizer: Recognizer) -> "Candidates":
        return cls(blobs, boxes_of(blobs), *recognizer.look([telling_part(blob.bitmap) for blob in blobs]))

    def __len__(self) -> int:
        return len(self.blobs)

    @cached_property
    def classes(self) -> np.ndarray:
        """The base recognizer's answers."""
        return self.opinion.evidence.argmax(axis=1)

    @cached_property
    def sureness(self) -> np.ndarray:
        """The log-probabilities of those answers."""
        return self.opinion.evidence[np.arange(len(self)), self.classes]

    @cached_property
    def junk(self) -> np.ndarray:
        """P(junk)."""
        return 1 / (1 + np.exp(-self.trait("junk").clip(-30, 30)))

    def trait(self, name: str) -> np.ndarray:
        return self.opinion.traits[:, TRAITS.index(name)]

    def replacing(self, gone: Sequence[int], others: "Candidates", chosen: Sequence[int]) -> "Candidates":
        """These without the rows `gone`, followed by the `chosen` rows of `others`."""
        if not gone and not chosen:
            return self
        kept, added = np.delete(np.arange(len(self)), list(gone)), np.asarray(chosen, int)

        def spliced(own: np.ndarray, other: np.ndarray) -> np.ndarray:
            rows = own[np.pad(kept, (0, len(added)))]
            rows[len(kept) :] = other[added]
            return rows

        blobs = [self.blobs[row] for row in kept.tolist()] + [others.blobs[row] for row in chosen]
        opinion = Opinion(*map(spliced, self.opinion, others.opinion))
        return Candidates(blobs, spliced(self.boxes, others.boxes), spliced(self.features, others.features), opinion)


def telling_part(bitmap: np.ndarray) -> np.ndarray:
    """A radical's bar may be of any length, so one that is longer than any in training is cut short."""
    height, width = bitmap.shape
    kept = int(_RADICAL_ASPECT * height)
    if (
        width > kept > 30
        and bitmap[: height // 6, kept:].any(axis=0).all()
        and not bitmap[height // 4 :, kept * 2 // 3 :].any()
    ):
        return bitmap[:, :kept]
    return bitmap
