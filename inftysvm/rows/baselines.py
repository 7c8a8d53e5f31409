"""Finds the baselines of a block, and which glyphs belong to each."""

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import lru_cache
from math import log
from statistics import median, median_high

import numpy as np

from inftysvm.bars.scene import first_of
from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.runs import connected
from inftysvm.segment.shapes import AXIS
from inftysvm.segment.units import Units

_LOWEST, _HIGHEST = -0.95, 2.2
"""Where the middle of a script can be, in x-heights above the baseline."""


@dataclass(eq=False)
class Row:
    """Glyphs on one baseline, with their scripts."""

    members: list[int]
    anchors: list[int]
    """The members that stand on the baseline itself."""
    size: float
    xs: np.ndarray = field(default_factory=lambda: np.zeros(1))
    ys: np.ndarray = field(default_factory=lambda: np.zeros(1))
    _spanned: tuple[int, float, float] = (0, np.inf, -np.inf)

    def baseline(self, x: np.ndarray | float) -> np.ndarray:
        return np.interp(x, self.xs, self.ys)

    def span(self, units: Units) -> tuple[float, float]:
        """From its left end to its right one. While rows are being found, their members are only added to."""
        counted, left, right = self._spanned
        if added := self.members[counted:]:
            lefts, rights = units.sides
            left, right = min(left, *map(lefts.__getitem__, added)), max(right, *map(rights.__getitem__, added))
            self._spanned = len(self.members), left, right
        return left, right

    def trace(self, units: Units) -> "Row":
        """A running median follows a bent line, and ignores a misread letter."""
        if len(self.anchors) == 1:
            self.xs, self.ys = units.boxes[self.anchors[0], :1], units.baselines[self.anchors[0], None]
            return self
        anchors = np.array(self.anchors)
        anchors = anchors[units.boxes[anchors, 0].argsort()]
        self.xs, ys = units.boxes[anchors, 0], units.baselines[anchors]
        if len(ys) <= 9:
            self.ys = np.array([median(ys.tolist())] * len(ys))
        else:
            self.ys = np.sort(ys[_windows(len(ys))], axis=1)[:, 4]
        return self


@lru_cache(maxsize=256)
def _windows(count: int) -> np.ndarray:
    """For each place, the nine around it."""
    return np.clip(np.arange(count) - 4, 0, count - 9)[:, None] + np.arange(9)


def find_rows(units: Units, members: np.ndarray, x_height: float) -> list[Row]:
    """Chains of letters become rows, the largest type first; smaller chains within a row's reach are its scripts."""
    rows: list[Row] = []
    levels: list[float] = []
    for chain in _chains(units, members[units.anchor[members]], x_height):
        middle, x = median(units.middles[chain.anchors].tolist()), float(chain.xs[len(chain.xs) // 2])
        reach, foot = 6 * max(x_height, chain.size), chain.ys.item(len(chain.ys) // 2)
        costs = [
            (cost, index)
            for index, level in enumerate(levels)
            if -reach < level - middle < reach
            and (cost := _joining_cost(rows[index], chain, x, middle, foot, units)) < np.inf
        ]
        if not costs:
            rows.append(chain)
            levels.append(middle)
            continue
        row = rows[min(costs)[1]]
        row.members += chain.members
        if chain.size > 0.85 * row.size and abs(row.baseline(x) - foot) < 0.3 * row.size:
            row.anchors += chain.anchors
            row.trace(units)
    for row in rows:
        row.size = _size(units, row.anchors, x_height)
    signs = _place_signs(units, members[~units.anchor[members]], rows)
    return _end_to_end(units, rows) + _rows_of_signs(units, signs, x_height)


def _end_to_end(units: Units, rows: list[Row]) -> list[Row]:
    """Two halves of a display that a compositor set a little out of level are one row."""
    spans = {row: row.span(units) for row in rows}
    joined: list[Row] = []
    for row in sorted(rows, key=spans.__getitem__):
        start, end = spans[row]
        for before in joined:
            abuts = -row.size < start - spans[before][1] < 2.5 * row.size and 0.8 < before.size / row.size < 1.25
            if abuts and abs(before.ys[-1] - row.ys[0]) < 0.85 * row.size:
                before.members += row.members
                before.anchors += row.anchors
                before.xs, before.ys = np.append(before.xs, row.xs), np.append(before.ys, row.ys)
                spans[before] = spans[before][0], end
                break
        else:
            joined.append(row)
    return [row for row in rows if row in joined]


def single_row(units: Units, members: np.ndarray, x_height: float) -> Row:
    """A numerator or denominator, whose largest type gives the baseline."""
    chains = _chains(units, members[units.anchor[members]], x_height)
    row = chains[0] if chains else _sign_row(units, members.tolist(), x_height)
    row.members = members.tolist()
    return row


def _chains(units: Units, anchors: np.ndarray, x_height: float) -> list[Row]:
    if len(anchors) < 2:
        return [Row([one], [one], _size(units, [one], x_height)).trace(units) for one in anchors.tolist()]
    first, second = near_pairs(units.boxes[anchors], 4 * x_height, 0)
    sizes, baselines, telling = units.sizes[anchors], units.baselines[anchors], units.telling[anchors]
    larger, smaller = np.maximum(sizes[first], sizes[second]), np.minimum(sizes[first], sizes[second])
    alike = smaller > larger * np.where(telling[first] & telling[second], 0.7, 0.6)
    level = np.abs(baselines[first] - baselines[second]) < 0.13 * np.minimum(larger, 1.3 * smaller) + 0.5
    roots = connected(len(anchors), first[alike & level], second[alike & level])
    groups: dict[int, list[int]] = {}
    for root, anchor in zip(roots.tolist(), anchors.tolist(), strict=True):
        groups.setdefault(root, []).append(anchor)
    chains = [Row(group, list(group), _size(units, group, x_height)).trace(units) for group in groups.values()]
    # A lone outsize glyph, or sums that are read as Σ, must not pass for the line.
    return sorted(chains, key=lambda chain: -_standing(chain, units, x_height))


def _standing(chain: Row, units: Units, x_height: float) -> float:
    ratio = chain.size / x_height
    if ratio > 1.2 and (len(chain.anchors) < 3 or units.shapes.large[units.classes[chain.anchors]].all()):
        return 0.8
    return min(ratio, 1.0) + 0.05 * log(len(chain.anchors))


def _size(units: Units, anchors: list[int], x_height: float) -> float:
    """Few letters are weak evidence against the size of the running text, or of its scripts."""
    telling = list(filter(units.telling.item, anchors))
    if not telling:
        heights = [units.sizes[anchor] * units.shapes.top[units.classes[anchor]] for anchor in anchors]
        usual = median_high(heights)
        # Beside a shorter letter, as in x ∈ X, it is a capital.
        is_capital = len(heights) < 4 and 0.55 * usual < min(heights) < 0.75 * usual
        guesses = [usual / tall for tall in ((1.5,) if is_capital else (1.0, 1.5))]
        size = min(guesses, key=lambda guess: min(abs(log(guess / x_height)), 0.1 + abs(log(guess / x_height / 0.7))))
    else:
        sizes = sorted(map(units.sizes.item, telling))
        # Small capitals are no sign of small type, while anything on the line is full size.
        size = median(sizes[bisect_right(sizes, 0.85 * sizes[int(0.85 * (len(sizes) - 1) + 0.5)]) :])
    return x_height if len(telling) < 6 and units.above_scripts(0.87) < size / x_height < 1.13 else size


def _joining_cost(row: Row, chain: Row, x: float, middle: float, foot: float, units: Units) -> float:
    """Halfway along the chain is `x`, and there its baseline is at `foot`."""
    baseline = float(row.baseline(x))
    height = (baseline - middle) / row.size
    if not _LOWEST < height < _HIGHEST:
        return np.inf
    offset = abs(baseline - foot) / row.size
    (start, end), (own_start, own_end) = row.span(units), chain.span(units)
    away = max(0.0, start - own_end, own_start - end) / row.size
    full_size = units.above_scripts(0.88) < chain.size / row.size < 1.2
    if offset > 0.35 and away > 12:
        return np.inf
    if full_size and offset > (0.6 if len(chain.anchors) > 2 else 1.15) and units.telling[chain.anchors].any():
        return np.inf  # another row of a matrix, or of cases
    return abs(height - 0.65) + 0.03 * away


def _place_signs(units: Units, signs: np.ndarray, rows: list[Row]) -> np.ndarray:
    """Give each operator, bracket and stop to the nearest row. Returns those that no row reaches."""
    if not rows or not len(signs):
        return signs
    x, middles, found = units.boxes[signs, 0], units.middles[signs], []
    for row in rows:
        height = (row.baseline(x) - middles) / row.size
        near = ((height > _LOWEST) & (height < _HIGHEST)).nonzero()[0]
        found.append((near, height[near], np.abs(row.xs[:, None] - x[near]).min(axis=0) / row.size))
    numbers = np.arange(len(rows)).repeat([len(near) for near, _, _ in found])
    places, heights, aways = map(np.concatenate, zip(*found, strict=True))
    usual = np.where(units.shapes.stop[units.classes[signs]], 0.35, AXIS)
    costs = np.abs(heights - usual[places]) + 0.04 * np.minimum(aways, 20)
    best = np.append(numbers, -1)[first_of(costs, places, len(signs))]
    for sign, number in zip(signs[best >= 0].tolist(), best[best >= 0].tolist(), strict=True):
        rows[number].members.append(sign)
    return signs[best < 0]


def _rows_of_signs(units: Units, signs: np.ndarray, x_height: float) -> list[Row]:
    if not len(signs):
        return []
    first, second = near_pairs(units.boxes[signs], 4 * x_height, 0.3 * x_height)
    level = np.abs(units.middles[signs[first]] - units.middles[signs[second]]) < 0.8 * x_height
    roots = connected(len(signs), first[level], second[level])
    return [_sign_row(units, signs[roots == root].tolist(), x_height) for root in np.unique(roots)]


def _sign_row(units: Units, signs: list[int], x_height: float) -> Row:
    tallest = max(signs, key=lambda sign: units.boxes[sign, 3] - units.boxes[sign, 1])
    shapes, shape = units.shapes, units.classes[tallest]
    baseline = units.middles[tallest] + (shapes.top[shape] + shapes.bottom[shape]) / 2 * x_height
    return Row(signs, [], x_height, units.boxes[[tallest], 0], np.array([baseline]))
