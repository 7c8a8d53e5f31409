"""What the judges of joins and cuts are told about any candidate glyph."""

from typing import NamedTuple

import numpy as np

from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

JUNK, SURENESS, PRIOR, FAMILIARITY = range(4)
"""The first columns of `Print.describe`."""


class Print(NamedTuple):
    """The state of a page's print, by which its candidates are judged."""

    shapes: Shapes
    x_height: float
    faintness: float
    """From 0 to 1: how many of its letters are in fragments."""
    heaviness: float
    """The share of its pieces that are several letters."""
    counts: np.ndarray
    """For each class, its clear pieces."""

    @classmethod
    def of(cls, pieces: Candidates, shapes: Shapes, x_height: float) -> "Print":
        width = (pieces.boxes[:, 2] - pieces.boxes[:, 0]) / x_height
        broken = (pieces.junk > 0.5) & ~(shapes.dot | shapes.dash)[pieces.classes]
        fragments, clumps = ((broken & side).sum() / (len(pieces) + 20) for side in (width < 0.9, width > 1.3))
        clear = pieces.classes[(pieces.junk < 0.2) & (pieces.sureness > -0.5)]
        faintness = float(np.clip((fragments - 0.05) / 0.15, 0, 1))
        return cls(shapes, x_height, faintness, float(clumps), np.bincount(clear, minlength=len(shapes.symbols)))

    def describe(self, candidates: Candidates) -> np.ndarray:
        shapes, classes = self.shapes, candidates.classes
        width, height = (candidates.boxes[:, 2:] - candidates.boxes[:, :2]).T / self.x_height
        size = np.where(shapes.caseless[classes], height, height / (shapes.top - shapes.bottom)[classes])
        kinds = [shapes.simple, shapes.dash, shapes.dot, shapes.mark, shapes.stretchy, shapes.anchor, shapes.italic]
        kinds += [shapes.digit, shapes.long, shapes.accented, shapes.dotted, shapes.fraction, shapes.pieces]
        return np.column_stack(
            [
                candidates.trait("junk").clip(-8, 8),
                candidates.sureness,
                shapes.company.priors[classes],
                np.log1p(self.counts[classes].clip(0, 20)),
                np.log(1e-3 - candidates.sureness.clip(max=0)),
                np.log([size, width, height]).T.clip(-2.5, 2),
                np.column_stack(kinds)[classes],
            ]
        ).astype(np.float32)

    def with_state(self, features: list[np.ndarray]) -> np.ndarray:
        """Features side by side, and the page's own after them."""
        state = [self.faintness, min(self.heaviness, 0.4), np.log1p(min(self.counts.sum(), 400))]
        return np.column_stack([*features, np.tile(state, (len(features[0]), 1))]).astype(np.float32)
