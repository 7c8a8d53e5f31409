"""Bars in prose, which hold nothing, for the pages that `scenes` makes."""

from typing import NamedTuple

import numpy as np

from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.regions.boxes import around
from inftysvm.symbols import Symbol
from training.generator.records import Sort

DASH = symbol_of("−")
_BARRED = frozenset("7T5zZEF")
_FEWEST_LETTERS = 50


class Item(NamedTuple):
    """A glyph, a bar or a speck."""

    box: np.ndarray
    symbol: Symbol
    sort: int = -1
    role: str = "dash"
    """What it is, if it looks like a bar."""


def with_idle_bars(items: list[Item], sorts: list[Sort], rng: np.random.Generator) -> list[Item]:
    if len(_prose(items, sorts)) <= _FEWEST_LETTERS:
        return items
    for _ in range(rng.poisson(1.5)):
        items = _with_divider(items, sorts, rng)
    return _with_faded_stems(items, sorts, rng) + _underlinings(_prose(items, sorts), sorts, rng)


def _prose(items: list[Item], sorts: list[Sort]) -> list[Item]:
    return [item for item in items if item.sort >= 0 and sorts[item.sort].formula < 0]


def _with_divider(items: list[Item], sorts: list[Sort], rng: np.random.Generator) -> list[Item]:
    """A rule across the column, between two lines of prose that are cut short as headings and last lines are."""
    boxes, lines = (
        np.array([item.box for item in items]),
        np.array([sorts[i.sort].line if i.sort >= 0 else -9 for i in items]),
    )
    plain = set(lines.tolist()) - {sort.line for sort in sorts if sort.formula >= 0}
    if not (firsts := sorted(line for line in plain if line + 1 in plain)):
        return items
    first = rng.choice(firsts)
    upper, lower = around(boxes[lines == first]), around(boxes[lines == first + 1])
    if not -0.5 < lower[1] - upper[3] < 3:
        return items
    left, right = min(upper[0], lower[0]), min(upper[0], lower[0]) + rng.uniform(15, 80)
    y, thickness = upper[3] + rng.uniform(0.2, 1.8), rng.choice([0.05, 0.1, 0.3])
    boxes[(lines > first) | ((lines < 0) & (boxes[:, 1] > upper[3])), 1::2] += y + rng.uniform(0.4, 1.8) - lower[1]
    gone = np.zeros(len(items), bool)
    for own in (lines == first, lines == first + 1):
        end = rng.uniform(left + 4, right)
        gone |= own & (boxes[:, 2] > end)
        boxes[own, ::2] += (right - end) / 2 * (rng.random() < 0.2)
    kept = [item._replace(box=box) for item, box, is_gone in zip(items, boxes, gone, strict=True) if not is_gone]
    return [*kept, Item(np.array([left, y, right, y + thickness]), DASH)]


def _with_faded_stems(items: list[Item], sorts: list[Sort], rng: np.random.Generator) -> list[Item]:
    """Of a 7 or a T, only the bar may be left."""
    chance = rng.choice([0, 0, 0.2])

    def has_faded(item: Item) -> bool:
        return item.sort >= 0 and sorts[item.sort].formula < 0 and item.symbol.char in _BARRED and rng.random() < chance

    return [Item(np.append(i.box[:3], i.box[1] + 0.18), DASH) if has_faded(i) else i for i in items]


def _underlinings(prose: list[Item], sorts: list[Sort], rng: np.random.Generator) -> list[Item]:
    """Under words of prose."""
    rules = []
    for start in rng.integers(len(prose), size=rng.poisson(3)):
        run = prose[start : start + rng.integers(3, 60)]
        left, _, right, bottom = around(np.array([i.box for i in run if sorts[i.sort].line == sorts[run[0].sort].line]))
        y = bottom + rng.uniform(0.05, 0.7)
        if right - left > 3:
            rules.append(Item(np.array([left, y, right, y + 0.1]), DASH))
    return rules
