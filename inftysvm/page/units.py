"""Glyphs as layout sees them: boxes, the baselines that they imply, and what hangs from them."""

from collections import defaultdict

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.page.cover import connected
from inftysvm.page.shapes import AXIS, Shapes

_LONGEST_DASH = 14
"""In x-heights; a longer line that is neither a fraction's nor an overline is a rule."""


class Units:
    """A fraction's bar takes over the box of the whole fraction; its parts, like accents, are then no longer `free`."""

    def __init__(self, boxes: np.ndarray, classes: np.ndarray, junk: np.ndarray, shapes: Shapes) -> None:
        self.boxes, self.classes, self.shapes = boxes.astype(float), classes, shapes
        height = self.boxes[:, 3] - self.boxes[:, 1]
        self.sizes = height / (shapes.top - shapes.bottom)[classes]
        """The x-height that each glyph implies."""
        self.baselines = self.boxes[:, 3] + shapes.bottom[classes] * self.sizes
        self.middles = (self.boxes[:, 1] + self.boxes[:, 3]) / 2
        self.anchor = shapes.anchor[classes] & (junk < 0.9)
        self.telling = self.anchor & ~(shapes.caseless | shapes.large)[classes]
        """Anchors whose size is beyond doubt."""
        self.free = np.ones(len(boxes), bool)
        self.hosts = np.full(len(boxes), -1)
        """The glyph that an accent stands over."""
        self.fractions: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        self.accents: defaultdict[int, list[int]] = defaultdict(list)

    def body_size(self, rough: float) -> float:
        """The running text's x-height. In a lone formula, scripts may outnumber the rest."""
        sizes = self.sizes[self.telling]
        if not len(sizes):
            sizes = self.sizes[self.anchor]
        if not len(sizes):
            return rough
        if len(sizes) > 150:
            return float(np.median(sizes))
        return float(np.median(sizes[sizes > 0.85 * np.percentile(sizes, 90)]))

    def gather_fractions(self, x_height: float) -> None:
        """Narrowest first, so that a fraction within another is one unit by then."""
        bars = np.flatnonzero(self.shapes.dash[self.classes])
        widths = self.boxes[bars, 2] - self.boxes[bars, 0]
        for bar in bars[np.argsort(widths, kind="stable")].tolist():
            left, top, right, bottom = self.boxes[bar]
            lefts, tops, rights, bottoms = self.boxes.T
            near = self.free & (rights > left - x_height) & (lefts < right + x_height)
            near[bar] = False
            above = self._part(bar, np.flatnonzero(near & (bottoms <= top + 1)), top - bottoms, x_height)
            below = (
                self._part(bar, np.flatnonzero(near & (tops >= bottom - 1)), tops - bottom, x_height)
                if len(above)
                else above
            )
            if not len(below) or not self.free[bar]:
                continue
            members = np.concatenate([above, below])
            if rights[members].max() - lefts[members].min() < 0.75 * (right - left) - 0.8 * x_height:
                continue
            self.fractions[bar] = above, below
            self.free[members] = False
            self.boxes[bar, 1], self.boxes[bar, 3] = tops[members].min(), bottoms[members].max()
            self.baselines[bar], self.sizes[bar] = self.middles[bar] + AXIS * x_height, x_height
            # A small fraction may be in a script, so only a large one shows where the line is.
            self.anchor[bar] = self.boxes[bar, 3] - self.boxes[bar, 1] > 3 * x_height

    def _part(self, bar: int, side: np.ndarray, gaps: np.ndarray, x_height: float) -> np.ndarray:
        """A numerator or denominator: close to the bar, centred on it, and not a stretch of some longer line."""
        left, _, right, _ = self.boxes[bar]
        lefts, tops, rights, bottoms = self.boxes[side].T
        within = (lefts > left - 0.3 * x_height) & (rights < right + 0.3 * x_height)
        nearest = gaps[side[within]].min(initial=np.inf)
        if nearest > 1.45 * x_height:
            return side[:0]
        part = within & (gaps[side] < nearest + 0.2 * x_height)
        for _ in range(3):
            top, bottom = tops[part].min(), bottoms[part].max()
            overlap = np.minimum(bottoms, bottom) - np.maximum(tops, top)
            flat = bottoms - tops < 0.5 * x_height
            part |= within & (overlap > np.where(flat & self.shapes.mark[self.classes[side]], -0.4, 0.05) * x_height)
        start, end = lefts[part].min(), rights[part].max()
        level = np.abs(bottoms[:, None] - bottoms[part]).min(axis=1) < 0.12 * x_height
        beside = ~within & level & ~flat & (rights > start - 0.4 * x_height) & (lefts < end + 0.4 * x_height)
        centred = abs(start + end - left - right) / 2 < 0.35 * x_height + 0.05 * (right - left)
        worded = not self.shapes.simple[self.classes[side[part]]].all() or any(
            unit in self.fractions for unit in side[part]
        )
        return side[part] if centred and worded and not beside.any() else side[:0]

    def gather_accents(self, x_height: float) -> None:
        """An accent hangs from the leftmost glyph that it stands over."""
        marks = self.shapes.mark[self.classes] & (self.boxes[:, 3] - self.boxes[:, 1] < 0.75 * x_height)
        marks[list(self.fractions)] = False
        upper, lower = near_pairs(self.boxes, 0, 0.5 * x_height)
        upper, lower = upper[marks[upper]], lower[marks[upper]]
        mark, base = self.boxes[upper], self.boxes[lower]
        overlap = np.minimum(mark[:, 2], base[:, 2]) - np.maximum(mark[:, 0], base[:, 0])
        narrower = np.minimum(mark[:, 2] - mark[:, 0], base[:, 2] - base[:, 0])
        over = (
            (overlap > 0.5 * narrower)
            & (base[:, 1] > mark[:, 3] - 0.1 * x_height)
            & (base[:, 3] - base[:, 1] > 0.5 * x_height)
        )
        for index in np.flatnonzero(over)[np.argsort(-base[over, 0], kind="stable")]:
            self.hosts[upper[index]] = lower[index]
        for accent in np.flatnonzero(self.hosts >= 0).tolist():
            self.accents[int(self.hosts[accent])].append(accent)
        self.free[self.hosts >= 0] = False

    def drop_strays(self, junk: np.ndarray, x_height: float) -> list[int]:
        """Dust, rules and the sheet's edge: plain strokes or junk that no chain of neighbours ties to the text."""
        if not self.anchor.any():
            return []
        width, height = (self.boxes[:, 2:] - self.boxes[:, :2]).T / x_height
        plain = self.free & (self.shapes.simple[self.classes] | (junk > 0.9) | (height > 9 * width) | (width < 0.2))
        plain[[*self.fractions, *self.accents]] = False
        rule = plain & self.shapes.dash[self.classes] & (width > _LONGEST_DASH)
        first, second = near_pairs(self.boxes, 7 * x_height, 0.7 * x_height)
        first, second = (
            side[(plain[first] | plain[second]) & ~(rule[first] | rule[second])] for side in (first, second)
        )
        gaps = (
            np.maximum(self.boxes[first, :2], self.boxes[second, :2])
            - np.minimum(self.boxes[first, 2:], self.boxes[second, 2:])
        ) / x_height
        # The stop that ends a displayed formula may stand well off.
        stop = self.shapes.chars(".,")[self.classes] & (width > 0.17)
        ending = (gaps[:, 1] < 0) & (stop[first] != stop[second]) & ~(plain[first] & plain[second])
        tied = gaps[:, 0] < np.where(ending, 7, 2.5 + np.minimum(1.5, np.maximum(height[first], height[second]) / 8))
        # Else one scrap of a dashed edge that passes for a symbol would tie down all the others.
        tied &= (gaps[:, 1] < 0) | ~(plain[first] & plain[second]) | (stop[first] & stop[second])
        roots = connected(len(plain), first[tied], second[tied])
        strays = np.flatnonzero(~np.isin(roots, roots[~plain]))
        self.free[strays] = False
        return strays.tolist()
