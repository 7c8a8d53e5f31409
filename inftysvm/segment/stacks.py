"""Proposes what is stacked on a bar or floats over a letter, since those glyphs must not be measured against the line.

Whether they are a fraction or an accent is decided in `formula`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from inftysvm.bars.roles import Stack, find_stacks
from inftysvm.bars.scene import Scene, near
from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.runs import connected
from inftysvm.segment.lines_of_words import without_lines_of_words
from inftysvm.segment.shapes import AXIS
from inftysvm.segment.stated import Drawing
from inftysvm.segment.units import LARGE_TYPE, Units

# In x-heights.
_FULL_SIZE, _TALL, _LARGE_HEAD = 0.88, 1.2, 1.0
_CAPITAL, _LARGEST = 1.55, 3.0
_OVERSET, _BESIDE, _LONG_ARROW = 0.78, 0.3, 2.4


def with_stacks(units: Units, x_height: float) -> Units:
    """Inner bars first, so that a fraction within another is one unit by then."""
    stacks: dict[int, tuple[np.ndarray, np.ndarray]] = {}
    changed = ("boxes", "sizes", "baselines", "anchor", "telling", "free", "hosts")
    copies = {name: getattr(units, name).copy() for name in changed}
    units = replace(units, stacks=stacks, **copies)
    # By its shape alone an old integral is an f, and would show a line of huge type.
    integrals = (
        units.shapes.chars("f")[units.classes] & units.shapes.italic[units.classes] & (units.sizes > 1.8 * x_height)
    )
    units.anchor[integrals] = units.telling[integrals] = False
    found = find_stacks(Scene(units.ink / x_height, units.shapes.kinds[units.classes]))
    for bar, stack in without_lines_of_words(found, units, x_height).items():
        stack = _as_drawn(stack, bar, units, units.drawing) if units.drawing else stack
        above, below = (np.array([g for g in part if units.free[g]], int) for part in (stack.above, stack.below))
        if not units.free[bar] or not len(below):
            continue
        if stack.role == "overline":
            letters = below[units.anchor[below]] if units.anchor[below].any() else below
            units.hosts[bar], units.free[bar] = letters[units.boxes[letters, 0].argmin()], False
        elif len(above):
            members = np.concatenate([above, below])
            stacks[bar] = above, below
            units.free[members] = False
            units.boxes[bar, 1], units.boxes[bar, 3] = units.boxes[members, 1].min(), units.boxes[members, 3].max()
            units.baselines[bar], units.sizes[bar] = units.middles[bar] + AXIS * x_height, x_height
            # A small fraction may be in a script, so only a large one shows where the line is.
            is_tall, sizes = units.boxes[bar, 3] - units.boxes[bar, 1] > 3 * x_height, units.sizes[members]
            is_small = units.anchor[members].any() and sizes[units.anchor[members]].max() < 0.66 * x_height
            units.anchor[bar] = units.telling[bar] = is_tall and not is_small
    return units


def _as_drawn(stack: Stack, bar: int, units: Units, drawing: Drawing) -> Stack:
    """A formula is drawn in one go. What is drawn at another time is of the next line, and so is all beyond it."""
    stretches = [set(own) for own in drawing.stretches([bar, *stack.above, *stack.below])]
    if len(stretches) < 2:
        return stack
    distances = np.maximum(units.ink[:, 1] - units.middles[bar], units.middles[bar] - units.ink[:, 3])
    own = min(
        stretches,
        key=lambda own: (
            bar not in own,
            own.isdisjoint(stack.above) or own.isdisjoint(stack.below),
            distances[list(own)].min(),
        ),
    )
    strays = set().union(*stretches) - own
    above, below = (
        [glyph for glyph in part if glyph in own or distances[glyph] < nearest]
        for part in (stack.above, stack.below)
        for nearest in [distances[list(strays.intersection(part))].min(initial=np.inf)]
    )
    return Stack("overline" if stack.role == "fraction" and not above else stack.role, above, below)


def _spanned(units: Units, brace: int, x_height: float) -> int:
    """The first glyph of the row that a brace opens towards, or -1."""
    (left, top, right, bottom), (lefts, tops, rights, bottoms) = units.boxes[brace], units.boxes.T
    gaps = top - bottoms if units.shapes.symbols[units.classes[brace]].char == "⏟" else tops - bottom
    along = (lefts + rights > 2 * left) & (lefts + rights < 2 * right) & units.anchor & (units.hosts < 0)
    spanned = np.flatnonzero(along & (gaps > -0.2 * x_height) & (gaps < 1.6 * x_height))
    return int(spanned[lefts[spanned].argmin()]) if len(spanned) and right - left > 1.5 * x_height else -1


def _ends_word(units: Units, mark: int, x_height: float) -> bool:
    """Where lines are set close, a full stop lies as near to a tall letter under it as a dot would."""
    left, _, _, bottom = units.boxes[mark]
    before = (np.abs(units.boxes[:, 2] - left) < 0.5 * x_height) & (np.abs(units.baselines - bottom) < 0.2 * x_height)
    return bool((before & units.anchor & (units.sizes > 0.85 * x_height)).any())


def _overset(units: Units, x_height: float) -> Iterator[tuple[int, int]]:
    """Signs such as the arrow over AB, each with its first letter. Over tall ones, they are near the line above."""
    signs = np.flatnonzero(units.shapes.chars("→←↔⇀⌢∘")[units.classes] & units.free & (units.junk < 0.9))
    boxes = units.ink / x_height
    is_tall = units.anchor & (units.sizes > _FULL_SIZE * x_height) & (boxes[:, 3] - boxes[:, 1] > _TALL)
    windows = boxes[signs] + np.array([-_BESIDE, 0, _BESIDE, 0])
    # The head of a full-size arrow all but touches its letters. One in a close line above may be little further off.
    windows[:, 3] += np.where(boxes[signs, 3] - boxes[signs, 1] > _LARGE_HEAD, _BESIDE, _OVERSET)
    places, others = near(boxes, windows)
    is_under = is_tall[others] & (boxes[others, 1] > boxes[signs[places], 1::2].mean(axis=1))
    for place in np.unique(places[is_under]).tolist():
        sign, around = int(signs[place]), others[places == place]
        (left, top, right, bottom), (lefts, tops, rights, bottoms) = boxes[sign], boxes[around].T
        is_level = (2 * tops < top + bottom) & (top + bottom < 2 * bottoms)
        sides = (is_level & (lefts < left)).any(), (is_level & (rights > right)).any()
        is_in_line = any(sides) if units.shapes.chars("∘")[units.classes[sign]] else all(sides)  # A ring may be an o.
        letters = around[is_under[places == place] & (np.minimum(rights, right) - np.maximum(lefts, left) > _BESIDE)]
        if len(letters) and not is_in_line and not (units.drawing and units.drawing.are_apart(sign, letters[0])):
            yield sign, int(letters[boxes[letters, 0].argmin()])


def _marks_over(units: Units, x_height: float) -> tuple[np.ndarray, np.ndarray]:
    """Each glyph that may be an accent, and each one close under it. Over a heading's letter, all is larger."""
    _, top, _, bottom = units.boxes.T
    marks = units.shapes.mark[units.classes] & (units.hosts < 0)
    marks[list(units.stacks)] = False
    sizes = np.where(units.telling, units.sizes, (bottom - top) / _CAPITAL)
    is_large = units.anchor & units.shapes.latin[units.classes] & (units.junk < 0.3) & (sizes > LARGE_TYPE * x_height)
    sizes = np.where(is_large, np.minimum(sizes, _LARGEST * x_height), x_height)
    upper, lower = near_pairs(units.boxes, 0, 0.5 * sizes.max(initial=0))
    fits = marks[upper] & ((bottom - top)[upper] < 0.75 * sizes[lower])
    fits &= top[lower] - bottom[upper] <= 0.5 * sizes[lower]
    return upper[fits], lower[fits]


def with_marks(units: Units, x_height: float) -> Units:
    """A mark hangs from the leftmost glyph that it stands over."""
    upper, lower = _marks_over(units, x_height)
    mark, base = units.boxes[upper], units.boxes[lower]
    overlap = np.minimum(mark[:, 2], base[:, 2]) - np.maximum(mark[:, 0], base[:, 0])
    narrower = np.minimum(mark[:, 2] - mark[:, 0], base[:, 2] - base[:, 0])
    gaps = (base[:, 1] - mark[:, 3]) / x_height
    above = (overlap > 0.5 * narrower) & (gaps > -0.1)
    above &= ~units.shapes.having("brace")[units.classes[lower]]
    is_labelled = units.shapes.chars("→←")[units.classes[lower]] & (base[:, 2] - base[:, 0] > _LONG_ARROW * x_height)
    above &= ~(units.shapes.dot[units.classes[upper]] & is_labelled)  # The stops of "a.s." are no accents.
    if units.drawing:
        above[above] = [not units.drawing.are_apart(*pair) for pair in zip(upper[above], lower[above], strict=True)]
    over = above & (base[:, 3] - base[:, 1] > 0.5 * x_height)
    is_accent = units.hosts >= 0
    is_accent[upper[over]] = True
    over |= above & is_accent[lower] & (gaps < 0.35) & ~np.isin(upper, upper[over])  # A second one, on the first.
    dots = np.flatnonzero(over & units.shapes.dot[units.classes[upper]])
    over[dots] = [not _ends_word(units, mark, x_height) for mark in upper[dots].tolist()]
    hosts, by_host = units.hosts.copy(), defaultdict(list)
    for sign, letter in _overset(units, x_height):
        hosts[sign] = letter
    for index in np.flatnonzero(over)[np.argsort(-base[over, 0], kind="stable")]:
        hosts[upper[index]] = lower[index]
    for brace in np.flatnonzero(units.shapes.having("brace")[units.classes]).tolist():
        hosts[brace] = _spanned(units, brace, x_height)
    for floating in np.flatnonzero(hosts >= 0).tolist():
        by_host[int(hosts[floating])].append(floating)
    return replace(units, hosts=hosts, marks=dict(by_host), free=units.free & (hosts < 0))


def with_ellipses(units: Units, x_height: float) -> Units:
    """Three like dots at even steps down a line stay together, whatever rows their ends reach into."""
    is_colon = units.shapes.chars(":")[units.classes]
    dots = np.flatnonzero((units.shapes.dot[units.classes] | is_colon) & units.free)
    groups = connected(len(dots), *near_pairs(units.ink[dots], x_height, 0.9 * x_height))
    boxes, middles, dotted = units.boxes.copy(), units.middles.copy(), set[int]()
    for group in np.flatnonzero(np.bincount(groups, 1 + is_colon[dots]) == 3).tolist():
        own = dots[groups == group]
        ink = np.vstack([_dots_in(units.ink[dot], is_colon[dot]) for dot in own])
        ink = ink[ink[:, 1].argsort()]
        if np.abs(np.diff(ink, 2, axis=0)).max() < 0.2 * x_height and np.diff(ink[:, 1]).min() > 0.3 * x_height:
            boxes[own, 1], boxes[own, 3], middles[own] = ink[0, 1], ink[2, 3], ink[1, 1::2].mean()
            dotted.update(own.tolist())
    return replace(units, boxes=boxes, middles=middles, dotted=frozenset(dotted))


def _dots_in(box: np.ndarray, is_colon: bool) -> np.ndarray:
    """Boxing may have joined two of them."""
    left, top, right, bottom = box
    side = right - left
    return np.array([[left, top, right, top + side], [left, bottom - side, right, bottom]] if is_colon else [box])
