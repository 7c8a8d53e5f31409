"""Blobs together with what the base recognizer makes of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inftysvm.classify.bases import TRAITS, Opinion
from inftysvm.classify.recognizer import Recognizer
from inftysvm.features.repeats import first_repeats
from inftysvm.imaging.blobs import Blob, Components, boxes_of
from inftysvm.segment.shapes import shapes_of

_RADICAL_ASPECT = 2
_SURE, _NO_JUNK = -0.1, -2.5
"""A log-probability, and log-odds."""


@dataclass(frozen=True)
class Candidates:
    blobs: list[Blob]
    ink: np.ndarray
    """The box around each blob."""
    boxes: np.ndarray
    """The same, except for a drop capital and a letter that a PDF states: those stand as the symbol table expects."""
    classes: np.ndarray
    """The base recognizer's answers."""
    sureness: np.ndarray
    """The log-probabilities of those answers."""
    traits: np.ndarray
    opinions: tuple[Opinion, ...]
    """On several batches of blobs. They are large, so they are gathered once, after all regrouping."""
    rows: np.ndarray
    """Each blob's, counted through the batches."""

    @classmethod
    def judged(cls, blobs: list[Blob], recognizer: Recognizer) -> "Candidates":
        """Scans compressed with JBIG2 repeat their bitmaps exactly, so each is looked at only once."""
        seen: dict[tuple[int, bytes], int] = {}
        firsts = [seen.setdefault((len(blob.bitmap), blob.bitmap.tobytes()), row) for row, blob in enumerate(blobs)]
        distinct, rows = np.unique(np.array(firsts, int), return_inverse=True)
        _, opinion = recognizer.look([telling_part(blobs[row].bitmap) for row in distinct.tolist()])
        return cls.of(blobs, boxes_of(blobs), opinion, rows)

    @classmethod
    def of_page(
        cls, components: Components, indices: np.ndarray, x_height: float, recognizer: Recognizer
    ) -> "Candidates":
        """These of its components. Where a shape is read beyond doubt, its repeats need not be looked at."""
        blobs, firsts = components.blobs(indices), first_repeats(components, indices, x_height)
        distinct, rows = np.unique(firsts, return_inverse=True)
        shapes = cls.judged([blobs[row] for row in distinct.tolist()], recognizer)
        is_sure = (shapes.sureness > _SURE) & (shapes.trait("junk") < _NO_JUNK)
        is_sure &= ~shapes_of(recognizer).capital[shapes.classes]  # A serif is only an edge.
        doubtful = np.flatnonzero(~is_sure[rows] & (firsts != np.arange(len(blobs))))
        others = cls.judged([blobs[row] for row in doubtful.tolist()], recognizer)
        rows[doubtful] = len(shapes) + np.arange(len(others))
        boxes, both = components.boxes[indices].astype(np.int64), shapes.replacing([], others, range(len(others)))
        verdicts = both.classes[rows], both.sureness[rows], both.traits[rows]
        return cls(blobs, boxes, boxes, *verdicts, both.opinions, both.rows[rows])

    @classmethod
    def of(cls, blobs: list[Blob], boxes: np.ndarray, opinion: Opinion, rows: np.ndarray | None = None) -> "Candidates":
        """With `rows`, blobs may share an opinion."""
        rows = np.arange(len(blobs)) if rows is None else rows
        classes = opinion.evidence.argmax(axis=1)[rows]
        sureness = opinion.evidence[rows, classes]
        return cls(blobs, boxes, boxes, classes, sureness, opinion.traits[rows], (opinion,), rows)

    def __len__(self) -> int:
        return len(self.blobs)

    @cached_property
    def opinion(self) -> Opinion:
        return self.opinion_of(np.arange(len(self)))

    @cached_property
    def shared(self) -> tuple[Opinion, np.ndarray]:
        """Each of the opinions once, and every blob's row in them."""
        _, firsts, rows = np.unique(self.rows, return_index=True, return_inverse=True)
        return self.opinion_of(firsts), rows

    def evidence_at(self, blobs: np.ndarray, classes: np.ndarray) -> np.ndarray:
        opinion, rows = self.shared
        return opinion.evidence[rows[blobs], classes]

    def opinion_of(self, some: np.ndarray) -> Opinion:
        return Opinion(*(_gathered(arrays, self.rows[some]) for arrays in zip(*self.opinions, strict=True)))

    @cached_property
    def junk(self) -> np.ndarray:
        """P(junk)."""
        return 1 / (1 + np.exp(-self.trait("junk").clip(-30, 30)))

    def trait(self, name: str) -> np.ndarray:
        return self.traits[:, TRAITS.index(name)]

    def replacing(self, gone: Sequence[int], others: "Candidates", chosen: Sequence[int]) -> "Candidates":
        """These without the rows `gone`, followed by the `chosen` rows of `others`."""
        if not gone and not chosen:
            return self
        kept, added = np.delete(np.arange(len(self)), list(gone)), np.asarray(chosen, int)
        blobs = [*map(self.blobs.__getitem__, kept.tolist()), *map(others.blobs.__getitem__, chosen)]
        ink, boxes, classes, sureness, traits = (
            np.concatenate([getattr(self, name).take(kept, axis=0), getattr(others, name).take(added, axis=0)])
            for name in ("ink", "boxes", "classes", "sureness", "traits")
        )
        rows = np.append(self.rows[kept], sum(len(own.evidence) for own in self.opinions) + np.arange(len(added)))
        # Most proposals are turned down, and must not stay in memory.
        opinions = *self.opinions, others.opinion_of(added)
        return Candidates(blobs, ink, boxes, classes, sureness, traits, opinions, rows)


def _gathered(batches: Sequence[np.ndarray], rows: np.ndarray) -> np.ndarray:
    first, *later = batches
    if not len(first) and later:
        return _gathered(later, rows)
    if not later and np.array_equal(rows, np.arange(len(first))):
        return first
    result, start = first.take(rows, axis=0, mode="clip"), len(first)
    for batch in later:
        own = (rows >= start) & (rows < start + len(batch))
        result[own] = batch[rows[own] - start]
        start += len(batch)
    return result


def telling_part(bitmap: np.ndarray) -> np.ndarray:
    """A radical's bar may be of any length, so one that is longer than any in training is cut short."""
    height, width = bitmap.shape
    kept = _RADICAL_ASPECT * height
    if (
        width > kept > 30
        and bitmap[: height // 6, kept:].any(axis=0).all()
        and not bitmap[height // 4 :, kept * 2 // 3 :].any()
    ):
        return bitmap[:, :kept]
    return bitmap
