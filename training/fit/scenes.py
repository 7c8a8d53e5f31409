"""Generated pages as boxes alone, set as loosely or as tightly as compositors set them by hand."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from inftysvm.bars.scene import Scene, kinds_of
from inftysvm.regions.boxes import around
from inftysvm.symbols import all_symbols, find_symbol
from training.fit.idle_bars import DASH, Item, with_idle_bars
from training.generator.labels import Forme
from training.generator.records import Sort
from training.generator.seeds import MATRICES, forme, typeface_of
from training.typefaces import face

_DRAWN_SIZE = 60
_FADED = 0.1
"""The share of bars set by hand that have lost an end."""
_NEXT_COLUMN = 2000
"""In x-heights: further than lines slide."""
_SCRIPTS, _MINUS_SCRIPTS = ("right_sub", "right_sup"), 0.12
_DOT, _PRIME = (symbol for char in ".′" if (symbol := find_symbol(char)))


class Setting(NamedTuple):
    items: list[Item]
    sorts: list[Sort]
    held: dict[tuple[int, str], list[int]]
    """All that hangs from a sort by a link, at any depth."""

    @property
    def scene(self) -> Scene:
        return Scene(np.array([item.box for item in self.items]), kinds_of(item.symbol for item in self.items))


@cache
def _outline(font: str, index: int) -> np.ndarray:
    coverage, left, top, _ = face(font).draw(index, _DRAWN_SIZE)
    return np.array([left, -top, left + coverage.shape[1], len(coverage) - top]) / _DRAWN_SIZE


def held_by(sorts: Sequence[Sort]) -> dict[tuple[int, str], list[int]]:
    held: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
    holders: dict[int, tuple[tuple[int, str], ...]] = {-1: ()}
    for index, sort in enumerate(sorts):
        holders[index] = holders[sort.parent] + (
            ((sort.parent, sort.link),) * (sort.link not in ("horizontal", "none"))
        )
        for holder in holders[index]:
            held[holder].append(index)
    return held


@cache
def _as_set(seed: int) -> tuple[Forme, np.ndarray, np.ndarray]:
    """The boxes of each sort's glyphs and of its rules, in x-heights; NaN where it has none."""
    own = forme(seed)
    glyphs, rules = np.full((2, len(own.sorts), 4), np.nan)
    for index, pieces in own.glyphs.items():
        boxes = [_outline(p.font, p.index_in_font) * p.size + [p.x, p.y, p.x, p.y] for p in pieces]
        glyphs[index] = boxes[0] if len(boxes) == 1 else around(np.array(boxes))
    for index, lines in own.rules.items():
        if index >= 0:
            rules[index] = around(np.array([[r.x, r.y, r.x + r.width, r.y + r.height] for r in lines]))
    size = 10 * face(typeface_of(seed).roman).x_height
    return own._replace(glyphs={}, rules={-1: own.rules.get(-1, [])}), glyphs / size, rules / size


def setting(seed: int, rng: np.random.Generator) -> Setting:
    own, glyphs, rules = _as_set(seed)
    # Spreading a matrix's fractions would push them into the next row.
    sorts, held, by_hand = own.sorts, held_by(own.sorts), rng.random() < 0.55 and seed not in MATRICES
    boxes = np.stack([glyphs, rules], axis=1)
    if by_hand:
        _compose(boxes, sorts, held, rng)
    closed_up = rng.random() < 0.5
    if closed_up:
        _close_up(boxes, sorts, rng)
    if not by_hand and closed_up:
        _make_meet(boxes, sorts, rng)
    items = []
    for index, (sort, (glyph, rule)) in enumerate(zip(sorts, boxes, strict=True)):
        role = sort.role if sort.role in ("fraction", "underline") else "overline"
        if sort.role == "radical" and not np.isnan(glyph[0] + rule[0]):
            items += _radical(glyph, rule, sort, index, by_hand, rng)
        elif not np.isnan(rule[0]) and np.isnan(glyph[0]) and sort.role != "frame":
            items.append(Item(rule, DASH, index, role))
        elif not np.isnan(glyph[0]):
            items.append(Item(glyph, sort.symbol, index, role if sort.symbol.char == "¯" else "dash"))
    size = 10 * face(typeface_of(seed).roman).x_height
    for r in () if closed_up else own.rules[-1]:
        items.append(Item(np.array([r.x, r.y, r.x + r.width, r.y + r.height]) / size, DASH))
    items = _with_minus_scripts(_without_some_signs(items, sorts, rng), held, rng)
    return Setting(_worn(with_idle_bars(items, sorts, rng), by_hand, rng), sorts, held)


def _compose(boxes: np.ndarray, sorts: list[Sort], held: dict, rng: np.random.Generator) -> None:
    """Inner constructions first. A page keeps to its habits, with some scatter."""
    over, under, overhang = rng.uniform(0.25, 1.25), rng.uniform(0.15, 1.0), rng.uniform(-0.15, 0.25)
    scatter, lift = rng.uniform(0.03, 0.2), rng.uniform(0, 0.6)

    def extent(members: list[int]) -> np.ndarray:
        own = boxes[members].reshape(-1, 4)
        return around(own[~np.isnan(own[:, 0])])

    for index in range(len(sorts) - 1, -1, -1):
        sort, bar = sorts[index], boxes[index, 1]
        if raised := held.get((index, "right_sup")):
            boxes[raised, :, 1::2] -= lift * rng.uniform(0, 1) * (1 + any(sorts[i].role == "fraction" for i in raised))
        above, below = held.get((index, "upper"), []), held.get((index, "lower"), [])
        if sort.role == "fraction" and above and below and not np.isnan(bar[0]):
            if rng.random() < 0.25 and len(above) + len(below) > 4:
                _shorten(boxes, min(above, below, key=len), sorts, bar)
            scale = 0.55 if sorts[above[0]].level else 1
            for part, sign, gap in ((above, -1, over), (below, 1, under)):
                box = extent(part)
                now = bar[1] - box[3] if sign < 0 else box[1] - bar[3]
                # Short letters keep the place that tall ones would have.
                wanted = scale * max(0.05, gap + rng.normal(0, scatter) + rng.uniform(0, 0.5) * (box[3] - box[1] < 1.2))
                slack = max(bar[2] - bar[0] - box[2] + box[0], 0)
                boxes[part] += np.tile([rng.normal(0, scatter * (0.5 + 0.15 * slack)), sign * (wanted - now)], 2)
            ends = (overhang + rng.normal(0, scatter, 2)) * min(1.5, (bar[2] - bar[0]) / 2.5)
            bar[::2] += ends.clip(-0.2 * (bar[2] - bar[0])) * [-1, 1] + rng.exponential(0.7) * (
                rng.random() < 0.04
            ) * np.array([-1, 1])
            if rng.random() < _FADED:
                end = rng.integers(2)
                bar[2 * end] += (1 - 2 * end) * min(rng.uniform(0.2, 0.9), 0.3 * (bar[2] - bar[0]))
            boxes[[index, *above, *below], :, 1::2] += rng.normal(0, scatter)
        elif sort.role in ("overline", "radical") and below and not np.isnan(bar[0]):
            bar[1::2] -= (
                lift * rng.uniform(0.5, 1) if extent(below)[1] > _ascender_line(boxes, below) else rng.normal(0, 0.08)
            )
            bar[::2] += rng.normal(0, scatter, 2).clip(-0.3, 0.3) * min(1.5, (bar[2] - bar[0]) / 2.5)
        elif sort.symbol.char == "∫" and boxes[index, 0, 3] - boxes[index, 0, 1] > 3:
            boxes[index, 0, 2] += rng.uniform(0, 1.2)


def _shorten(boxes: np.ndarray, part: list[int], sorts: list[Sort], bar: np.ndarray) -> None:
    """Leaves one letter or digit of a numerator or denominator, in the middle of however long a bar."""
    if sorts[part[0]].role == "symbol" and sorts[part[0]].symbol.kind in ("letter", "digit"):
        boxes[part[1:]] = np.nan
        boxes[part[0], 0, ::2] += bar[::2].mean() - boxes[part[0], 0, ::2].mean()


def _ascender_line(boxes: np.ndarray, members: list[int]) -> float:
    """Where the ascenders of a row of short letters would end."""
    return float(np.nanmedian(boxes[members, :, 3])) - 1.3


def _close_up(boxes: np.ndarray, sorts: list[Sort], rng: np.random.Generator) -> None:
    """Takes out some of the white between lines."""
    lines, least = np.array([sort.line for sort in sorts]), rng.uniform(0.15, 1.2)
    shift, floor = 0.0, -np.inf
    for line in np.unique(lines):
        own = lines == line
        if np.isnan(boxes[own]).all():
            continue
        top, bottom = np.nanmin(boxes[own, :, 1]), np.nanmax(boxes[own, :, 3])
        new_column = not -6 < top - floor < np.inf
        shift = 0 if new_column else shift + max(0, top - floor - least) * rng.uniform(0.5, 1)
        boxes[own, :, 1::2] -= shift
        floor = bottom


def _make_meet(boxes: np.ndarray, sorts: list[Sort], rng: np.random.Generator) -> None:
    """Slides each line until something high in it is close under something low in the line before.

    That seldom happens by chance, and then an overline under a subscript looks like a fraction's line.
    """
    lines = np.array([sort.line for sort in sorts])
    is_bar = np.array([sort.symbol.char in "¯−" or sort.role == "overline" for sort in sorts])
    before, shift = np.zeros((0, 4)), np.zeros(2)
    for line in np.unique(lines):
        own = lines == line
        boxes[own] += np.tile(shift, 2)
        is_inked = ~np.isnan(boxes[own, :, 0])
        if not len(inked := boxes[own][is_inked]):
            continue
        gap = inked[:, 1].min() - before[:, 3].max(initial=-np.inf)
        if -1 < gap < 2:
            high = inked[np.argmin(inked[:, 1] - is_bar[own][np.nonzero(is_inked)[0]] + rng.normal(0, 0.2, len(inked)))]
            low = before[np.argmax(before[:, 3] + rng.normal(0, 0.2, len(before)))]
            step = np.array([low[::2].mean() - high[::2].mean() + rng.normal(0, 0.3), rng.uniform(0.03, 0.5) - gap])
        else:
            step = np.array([_NEXT_COLUMN * (gap < 0), 0])
        boxes[own] += np.tile(step, 2)
        before, shift = inked + np.tile(step, 2), shift + step


def _with_minus_scripts(items: list[Item], held: dict, rng: np.random.Generator) -> list[Item]:
    """Some lone scripts become a minus, which the corpus seldom has. Over or under another script it holds nothing."""
    lone = {
        members[0]
        for (base, link), members in held.items()
        if len(members) == 1 and link in _SCRIPTS and all((base, other) in held for other in _SCRIPTS)
        if rng.random() < _MINUS_SCRIPTS
    }

    def minus(item: Item) -> Item:
        left, top, _, bottom = item.box
        size = (bottom - top) / (item.symbol.top - item.symbol.bottom)
        axis = bottom + (item.symbol.bottom - 0.56) * size
        return Item(np.array([left, axis - 0.05, left + rng.uniform(1.1, 1.6) * size, axis + 0.05]), DASH, item.sort)

    return [minus(item) if item.sort in lone and item.symbol.kind in ("letter", "digit") else item for item in items]


def _radical(
    hook: np.ndarray, bar: np.ndarray, sort: Sort, index: int, by_hand: bool, rng: np.random.Generator
) -> list[Item]:
    if not by_hand or rng.random() < 0.3:
        return [Item(around(np.array([hook, bar])), sort.symbol, index)]
    hook = hook + rng.uniform([0, -0.1, -0.5, -0.4], [0, 0.4, 0, 0])
    return [Item(hook, sort.symbol, index), Item(bar, DASH, index, "overline")]


def _without_some_signs(items: list[Item], sorts: list[Sort], rng: np.random.Generator) -> list[Item]:
    """Takes out some signs between two fractions, and closes up: such neighbours look like one broken bar."""
    lines = {item.sort for item in items if item.role == "fraction"}
    signs = {sorts[line].parent for line in lines if sorts[line].link == "horizontal"} - lines
    gone = {s for s in signs if sorts[s].parent in lines and sorts[s].link == "horizontal" and rng.random() < 0.15}
    boxes = np.array([item.box for item in items])
    formulas = np.array([(sorts[i.sort].formula, sorts[i.sort].line) if i.sort >= 0 else (-1, -1) for i in items])
    for place in (place for place, item in enumerate(items) if item.sort in gone):
        later = (formulas == formulas[place]).all(axis=1) & (boxes[:, 0] > boxes[place, 0])
        boxes[later, ::2] -= boxes[place, 2] - boxes[place, 0] + rng.uniform(0.5, 1.3)
    return [item._replace(box=box) for item, box in zip(items, boxes, strict=True) if item.sort not in gone]


def _worn(items: list[Item], by_hand: bool, rng: np.random.Generator) -> list[Item]:
    """Specks, misread glyphs, spread ink, and an x-height that was misjudged."""
    boxes, symbols = np.array([item.box for item in items]), all_symbols()
    boxes += np.tile(rng.normal(0, rng.uniform(0.005, 0.05), (len(boxes), 2)), 2)
    boxes += np.array([-1, -1, 1, 1]) * rng.uniform(0, 0.05)
    slope = rng.uniform(0, 0.012) * np.abs(rng.normal(size=len(boxes))) * (boxes[:, 2] - boxes[:, 0]) / 2
    boxes[:, 1::2] += np.outer(slope, [-1, 1])
    boxes[:, 2:] = np.maximum(boxes[:, 2:], boxes[:, :2] + 0.04)
    boxes *= np.exp(rng.normal(0, 0.12)) * np.tile([rng.uniform(0.95, 1.3) if by_hand else 1, 1], 2)
    misread = rng.random(len(items)) < rng.choice([0.005, 0.05])
    worn = [
        item._replace(
            box=box, symbol=symbols[rng.integers(len(symbols))] if wrong and box[3] - box[1] > 0.5 else item.symbol
        )
        for item, box, wrong in zip(items, boxes, misread, strict=True)
    ]
    for box in boxes[rng.random(len(boxes)) < rng.choice([0, 0.02])]:
        corner = box[:2] + rng.normal(0, 1.2, 2)
        worn.append(Item(np.append(corner, corner + rng.uniform(0.1, 0.35, 2)), _DOT if rng.random() < 0.7 else _PRIME))
    return worn


def with_breaks(own: Setting, rng: np.random.Generator) -> Setting:
    """The pieces of a bar keep its sort."""
    items, chance, widest = [], rng.choice([0.05, 0.3, 0.6]), rng.choice([0.15, 0.4, 0.8])
    for item in own.items:
        left, top, right, bottom = item.box
        minus = item.symbol.char == "−" and item.role == "dash" and item.sort >= 0
        if not (item.role != "dash" or minus) or right - left < 1.2 or rng.random() > chance / (1 + 9 * minus):
            items.append(item)
            continue
        cuts = np.sort(
            rng.uniform(
                left + 0.2, right - 0.2, rng.poisson((right - left) / 7) or int(right - left > 3 or rng.random() < 0.3)
            )
        )
        if right - left > 5 and rng.random() < 0.25:  # Two rules of one length.
            cuts = np.array([(left + right) / 2 + rng.normal(0, 0.5)])
        gaps = (0.04 + rng.exponential(widest / 2, len(cuts))).clip(max=0.15 if minus else (right - left) / 6)
        thickness = min(bottom - top, 0.2)
        for start, end in zip([left, *(cuts + gaps / 2)], [*(cuts - gaps / 2), right], strict=True):
            y = (top + bottom) / 2 + rng.normal(0, 0.04)
            half = thickness * rng.uniform(0.3, 0.65) + 0.003 * (end - start)
            if end - start > 0.12:
                items.append(item._replace(box=np.array([start, y - half, end, y + half])))
    return own._replace(items=items)
