"""Glyphs as layout sees them: level boxes, the baselines that they imply, and what seems to hang from them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.ranks import median_of, percentile_of
from inftysvm.segment.shapes import Shapes
from inftysvm.segment.stated import Drawing

LARGE_TYPE = 1.25
"""The least x-height of a heading that needs a scale of its own, against that of the running text."""
_FEW = 20


@dataclass(frozen=True, kw_only=True)
class Units:
    """Arrays have one entry a glyph."""

    shapes: Shapes
    classes: np.ndarray
    junk: np.ndarray
    ink: np.ndarray
    """Its own box."""
    boxes: np.ndarray
    """The same, but a bar's takes in what is stacked on it, and a dot's the others of its ⋮ or ⋱."""
    sizes: np.ndarray
    """The x-height that it implies."""
    baselines: np.ndarray
    middles: np.ndarray
    anchor: np.ndarray
    """Whether it tells where the baseline is."""
    telling: np.ndarray
    """Anchors whose size is beyond doubt."""
    free: np.ndarray
    """False for those that go wherever another goes."""
    hosts: np.ndarray
    """The glyph that a mark floats over, or -1."""
    marks: Mapping[int, list[int]]
    """The same, by host."""
    stacks: Mapping[int, tuple[np.ndarray, np.ndarray]]
    """What is over and under each bar."""
    dotted: frozenset[int] = frozenset()
    """The dots of ⋮ and ⋱."""
    drawing: Drawing | None = None
    script_ratio: float = SCRIPT_RATIO

    @classmethod
    def of(cls, boxes: np.ndarray, classes: np.ndarray, junk: np.ndarray, shapes: Shapes, slope: float = 0) -> "Units":
        boxes = boxes.astype(float)
        boxes[:, 1::2] -= slope * boxes[:, ::2].mean(axis=1, keepdims=True)
        sizes = (boxes[:, 3] - boxes[:, 1]) / (shapes.top - shapes.bottom)[classes]
        anchor = shapes.anchor[classes] & (junk < 0.9)
        return cls(
            shapes=shapes,
            classes=classes,
            junk=junk,
            ink=boxes,
            boxes=boxes,
            sizes=sizes,
            baselines=boxes[:, 3] + shapes.bottom[classes] * sizes,
            middles=(boxes[:, 1] + boxes[:, 3]) / 2,
            anchor=anchor,
            telling=anchor & ~(shapes.caseless | shapes.large)[classes],
            free=np.ones(len(boxes), bool),
            hosts=np.full(len(boxes), -1),
            marks={},
            stacks={},
        )

    @cached_property
    def sides(self) -> list[list[float]]:
        """The left edges and the right ones, for loops that look at a few glyphs at a time."""
        return self.ink[:, ::2].T.tolist()

    def above_scripts(self, share: float) -> float:
        """A share of the full size that usual scripts stay under, raised if the page's are larger."""
        return share + max(self.script_ratio - SCRIPT_RATIO, 0) / 2

    def has_fraction(self, glyphs: Iterable[int]) -> bool:
        return not self.stacks.keys().isdisjoint(glyphs)

    def body_size(self, rough: float) -> float:
        """The running text's x-height. In a lone formula, scripts may outnumber the rest."""
        sizes = self.sizes[self.telling]
        if not len(sizes):
            sizes = self.sizes[self.anchor]
        if not len(sizes):
            return rough
        if len(sizes) > 150:
            return median_of(sizes)
        return self._size_of_base(median_of(sizes[sizes > 0.85 * percentile_of(sizes, 90)]))

    def _size_of_base(self, size: float) -> float:
        """If `size` is that of a short formula's scripts, that of its first letter. In x₁ − x₂, nothing else tells."""
        letters, others = np.flatnonzero(self.anchor), np.flatnonzero(self.telling & (self.sizes < 1.2 * size))
        first = letters[self.boxes[letters, 0].argmin()]
        height, is_caseless = self.boxes[first, 3] - self.boxes[first, 1], self.shapes.caseless[self.classes[first]]
        guesses = height / np.array([1.03, 1.5]) if is_caseless else self.sizes[[first]]
        fitting = guesses[np.abs(SCRIPT_RATIO * guesses / size - 1) < 0.13]
        are_scripts = (np.abs(self.baselines[others] - self.baselines[first]) > 0.25 * size).all()
        return float(fitting[0]) if len(fitting) and 0 < len(others) < _FEW and are_scripts else size
