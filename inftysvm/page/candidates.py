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
    def judged(cls, blobs: list[Blob], parts: Recognizer) -> "Candidates":
        return cls(blobs, boxes_of(blobs), *parts.look([telling_part(blob.bitmap) for blob in blobs]))

    def __len__(self) -> int:
        return len(self.blobs)

    @cached_property
    def classes(self) -> np.ndarray:
        """The base recognizer's answers."""
        return self.opinion.evidence.argmax(axis=1)

    @cached_property
    def junk(self) -> np.ndarray:
        """P(junk)."""
        return 1 / (1 + np.exp(-self.trait("junk").clip(-30, 30)))

    def trait(self, name: str) -> np.ndarray:
        return self.opinion.traits[:, TRAITS.index(name)]

    def take(self, rows: Sequence[int] | np.ndarray) -> "Candidates":
        rows = np.asarray(rows, int)
        blobs = [self.blobs[row] for row in rows.tolist()]
        return Candidates(blobs, self.boxes[rows], self.features[rows], self.opinion.take(rows))

    def __add__(self, other: "Candidates") -> "Candidates":
        if not len(other):
            return self
        opinion = Opinion(*map(np.vstack, zip(self.opinion, other.opinion, strict=True)))
        boxes, features = np.vstack([self.boxes, other.boxes]), np.vstack([self.features, other.features])
        return Candidates(self.blobs + other.blobs, boxes, features, opinion)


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
