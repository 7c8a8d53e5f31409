"""Pages of the small typesetter, degraded. Tests and measurements use them, as they need no TeX."""

from typing import NamedTuple

import numpy as np

from inftysvm.imaging.blobs import Blob, boxes_of
from inftysvm.learn.degrade import Wear, scan
from training.typesetter import Sort, Typesetter


class Scan(NamedTuple):
    gray: np.ndarray
    sorts: list[Sort]
    shrink: float
    """The scan's pixels for each of the sorts' pixels."""

    def boxes(self) -> np.ndarray:
        return boxes_of([Blob(int(sort.x), int(sort.y), sort.coverage) for sort in self.sorts]) * self.shrink


def scanned(typesetter: Typesetter, paragraphs: list[str], wear: Wear, seed: int = 0) -> Scan:
    coverage, sorts = typesetter.page(paragraphs)
    gray = scan(coverage, typesetter.x_height, wear, np.random.default_rng(seed))
    return Scan(gray, sorts, wear.x_height / typesetter.x_height)
