"""Proposes what is stacked on a bar or floats over a letter, since those glyphs must not be measured against the line.

Whether they are a fraction or an accent is decided in `formula`.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.segment.shapes import AXIS
from inftysvm.segment.units import Units


def with_stacks(units: Units, x_height: float) -> Units:
    """Narrowest first, so that a fraction within another is one unit by then."""
    stacks: dict[int, tuple[np.ndarray, np.ndarray]] = {}
    copies = {name: getattr(units, name).copy() for name in ("boxes", "sizes", "baselines", "anchor", "free")}
    units = replace(units, stacks=stacks, **copies)
    bars = np.flatnonzero(units.shapes.dash[units.classes])
    widths = units.boxes[bars, 2] - units.boxes[bars, 0]
    for bar in bars[np.argsort(widths, kind="stable")].tolist():
        left, top, right, bottom = units.boxes[bar]
        lefts, tops, rights, bottoms = units.boxes.T
        near = units.free & (rights > left - x_height) & (lefts < right + x_height)
        near[bar] = False
        above = _part(units, bar, np.flatnonzero(near & (bottoms <= top + 1)), top - bottoms, x_height)
        below = (
            _part(units, bar, np.flatnonzero(near & (tops >= bottom - 1)), tops - bottom, x_height)
            if len(above)
            else above
        )
        if not len(below) or not units.free[bar]:
            continue
        members = np.concatenate([above, below])
        if rights[members].max() - lefts[members].min() < 0.75 * (right - left) - 0.8 * x_height:
            continue
        stacks[bar] = above, below
        units.free[members] = False
        units.boxes[bar, 1], units.boxes[bar, 3] = tops[members].min(), bottoms[members].max()
        units.baselines[bar], units.sizes[bar] = units.middles[bar] + AXIS * x_height, x_height
        # A small fraction may be in a script, so only a large one shows where the line is.
        units.anchor[bar] = units.boxes[bar, 3] - units.boxes[bar, 1] > 3 * x_height
    return units


def _part(units: Units, bar: int, side: np.ndarray, gaps: np.ndarray, x_height: float) -> np.ndarray:
    """A numerator or denominator: close to the bar, centred on it, and not a stretch of some longer line."""
    left, _, right, _ = units.boxes[bar]
    lefts, tops, rights, bottoms = units.boxes[side].T
    within = (lefts > left - 0.3 * x_height) & (rights < right + 0.3 * x_height)
    nearest = gaps[side[within]].min(initial=np.inf)
    if nearest > 1.45 * x_height:
        return side[:0]
    part = within & (gaps[side] < nearest + 0.2 * x_height)
    for _ in range(3):
        top, bottom = tops[part].min(), bottoms[part].max()
        overlap = np.minimum(bottoms, bottom) - np.maximum(tops, top)
        flat = bottoms - tops < 0.5 * x_height
        part |= within & (overlap > np.where(flat & units.shapes.mark[units.classes[side]], -0.4, 0.05) * x_height)
    start, end = lefts[part].min(), rights[part].max()
    level = np.abs(bottoms[:, None] - bottoms[part]).min(axis=1) < 0.12 * x_height
    beside = ~within & level & ~flat & (rights > start - 0.4 * x_height) & (lefts < end + 0.4 * x_height)
    centred = abs(start + end - left - right) / 2 < 0.35 * x_height + 0.05 * (right - left)
    worded = not units.shapes.simple[units.classes[side[part]]].all() or any(
        unit in units.stacks for unit in side[part]
    )
    return side[part] if centred and worded and not beside.any() else side[:0]


def with_marks(units: Units, x_height: float) -> Units:
    """A mark hangs from the leftmost glyph that it stands over."""
    marks = units.shapes.mark[units.classes] & (units.boxes[:, 3] - units.boxes[:, 1] < 0.75 * x_height)
    marks[list(units.stacks)] = False
    upper, lower = near_pairs(units.boxes, 0, 0.5 * x_height)
    upper, lower = upper[marks[upper]], lower[marks[upper]]
    mark, base = units.boxes[upper], units.boxes[lower]
    overlap = np.minimum(mark[:, 2], base[:, 2]) - np.maximum(mark[:, 0], base[:, 0])
    narrower = np.minimum(mark[:, 2] - mark[:, 0], base[:, 2] - base[:, 0])
    over = (
        (overlap > 0.5 * narrower)
        & (base[:, 1] > mark[:, 3] - 0.1 * x_height)
        & (base[:, 3] - base[:, 1] > 0.5 * x_height)
    )
    hosts, by_host = units.hosts.copy(), defaultdict(list)
    for index in np.flatnonzero(over)[np.argsort(-base[over, 0], kind="stable")]:
        hosts[upper[index]] = lower[index]
    for floating in np.flatnonzero(hosts >= 0).tolist():
        by_host[int(hosts[floating])].append(floating)
    return replace(units, hosts=hosts, marks=dict(by_host), free=units.free & (hosts < 0))
