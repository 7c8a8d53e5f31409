"""Short items that stand side by side, as exercises do. They are too short for a gutter, so their labels must tell."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.regions.boxes import around, centred_in, centres, grown, merged, runs, touching, without
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.sheet import WORD_GAP, Phrases, Sheet
from inftysvm.symbols.counting import Count, counts_of

# In x-heights.
_APART, _TWO_APART, _NEXT_COLUMN = 1.9, 3.5, 5
_LIMIT_GAP, _NEXT_LINE, _NEXT_ROW = 0.62, 1.7, 6
_IN_SEQUENCE = 0.65


class _Item(NamedTuple):
    label: np.ndarray
    """Its box."""
    counts: frozenset[Count]
    column: int = 0
    words: np.ndarray = np.zeros(0, int)


def find_exercises(sheet: Sheet, members: np.ndarray, known: Phrases) -> list[Part]:
    """Among the glyphs of one column. Each part has a region for each item, in the order of their labels.

    The `known` words lack the thin glyphs that might have been scraps of a rule.
    """
    size, parts = sheet.x_height, list[Part]()
    if not len(known.boxes):
        return parts
    spans, span_of = merged(known.boxes, *near_pairs(known.boxes, _APART * size, -size / 4))
    labels = list(_labels(sheet, known, known.boxes[:, 0] == spans[span_of, 0]))
    stretches = {ends for own in labels if (ends := _clear_stretch(spans, own.label, size))}
    # A row may have other columns than its neighbours, and is then tried on its own.
    lines = [around(spans[own])[1::2] for own in runs(spans[:, 1], spans[:, 3])] if stretches else []
    for top, bottom in sorted(stretches, key=lambda ends: (ends[0], -ends[1])) + [tuple(own) for own in lines]:
        own = [item for item in labels if top <= item.label[1] < bottom]
        own = [item for item in own if not any(part.box[1] <= item.label[1] < part.box[3] for part in parts)]
        if own and np.ptp([item.label[0] for item in own]) > _NEXT_COLUMN * size:
            free = without(members, [glyph for part in parts for item in part.regions for glyph in item.members])
            middles = centres(sheet.units.boxes[free])[:, 1]
            parts += _parts(sheet.phrases(free[(middles > top) & (middles < bottom)], WORD_GAP), own, size)
    return parts


def _parts(words: Phrases, labels: list[_Item], size: float) -> Iterator[Part]:
    items = _with_words(labels, words.boxes, size)
    for group in filter(None, map(_in_order, _groups(items, words, size))):
        boxes = np.array([around(words.boxes[item.words]) for item in group])
        others = without(np.arange(len(words.boxes)), np.concatenate([item.words for item in group]))
        is_whole = not centred_in(words.boxes[others], grown(around(boxes), np.inf, 0)).any()
        # A dictionary parts the senses of a word by a quad.
        is_apart = len(group) > 2 or boxes[1, 0] - boxes[0, 2] > _TWO_APART * size
        if is_whole and is_apart and not all(_has_cells(item, words, size) for item in group):
            regions = [Region(words.units(item.words), size, inline=True, is_item=True) for item in group]
            yield Part("items", around(boxes), regions)


def _has_cells(item: _Item, words: Phrases, size: float) -> bool:
    """As a numbered row has in a table that is set in two halves. Cases have a gap too, but are higher."""
    boxes = words.boxes[item.words][words.boxes[item.words, 0] > item.label[0]]
    return len(runs(boxes[:, 0], boxes[:, 2], _APART * size)) > 1 and np.ptp(boxes[:, 1::2]) < _TWO_APART * size


def _labels(sheet: Sheet, words: Phrases, has_room: np.ndarray) -> Iterator[_Item]:
    """The words that may be one: with room before them, and something soon after."""
    size, units, boxes = sheet.x_height, sheet.units, words.boxes
    is_end = units.shapes.chars(".)")[units.classes]
    for at in np.flatnonzero(has_room & (words.counts > 1) & (words.counts < 7)).tolist():
        if not is_end[words.members[at]].any() or not (counts := counts_of(sheet.spelling(words.members[at]))):
            continue
        _, top, right, bottom = boxes[at]
        after = np.flatnonzero(touching(boxes, np.array([right + 1, top, right + _NEXT_COLUMN * size, bottom])))
        if len(after):
            # The "(a)" of "3. (a)" is counted on by the next item.
            following = words.members[after[boxes[after, 0].argmin()]]
            yield _Item(boxes[at], counts | counts_of(sheet.spelling(following)))


def _clear_stretch(spans: np.ndarray, label: np.ndarray, size: float) -> tuple[float, float] | None:
    """How far up and down the room before a label goes on, if something stands on its other side."""
    x = label[0] - 1.5 * size  # A label with one more digit starts further left.
    crossing, y = spans[(spans[:, 0] < x) & (spans[:, 2] > x)], centres(label)[1]
    is_over = centres(crossing)[:, 1] < y
    top, bottom = crossing[is_over, 3].max(initial=-np.inf), crossing[~is_over, 1].min(initial=np.inf)
    return (top, bottom) if ((spans[:, 2] < x) & (spans[:, 1] >= top) & (spans[:, 3] <= bottom)).any() else None


def _with_words(labels: list[_Item], boxes: np.ndarray, size: float) -> list[_Item]:
    """Each takes the words that are level with it, then the lines that hang from those."""
    lefts, items = np.array([own.label[0] for own in labels]), list[_Item]()
    columns = runs(lefts, lefts, _NEXT_COLUMN * size)
    homes = np.searchsorted([lefts[own].min() - size for own in columns[1:]], boxes[:, 0])
    for column, nested in enumerate(columns):
        own = [at for at in nested.tolist() if labels[at].label[2] > lefts[nested].max()]  # Not those of an outer list.
        strip, marks = np.flatnonzero(homes == column), np.array([labels[at].label for at in own])
        owners = np.full(len(strip), -1)
        for number, (left, top, _, bottom) in enumerate(marks):
            is_level = np.minimum(boxes[strip, 3], bottom) - np.maximum(boxes[strip, 1], top) > 0.4 * size
            owners[is_level & (boxes[strip, 0] >= left)] = number
        _hang_lines(boxes[strip] / size, owners, marks[:, 2].min() / size)
        items += [labels[at]._replace(column=column, words=strip[owners == n]) for n, at in enumerate(own)]
    return [item for item in items if len(item.words) > 1]


def _hang_lines(boxes: np.ndarray, owners: np.ndarray, indent: float) -> None:
    """The nearest words first. Only a limit, which is closer than any line, hangs from what is under it."""
    distances, nearest = np.full(len(boxes), np.inf), owners.copy()
    waiting = np.flatnonzero(owners >= 0).tolist()
    while waiting:
        left, top, right, bottom = boxes[host := waiting.pop()]
        over, beside = top - boxes[:, 3], np.maximum(boxes[:, 0] - right, left - boxes[:, 2]).clip(0)
        gaps = np.maximum(boxes[:, 1] - bottom, np.where(over > _LIMIT_GAP, np.inf, over)).clip(0) + beside / 20
        nearest[gaps < distances] = owners[host]
        distances = np.where((owners < 0) & (boxes[:, 0] > indent), np.minimum(distances, gaps), np.inf)
        if not waiting and distances[word := int(distances.argmin())] < _NEXT_LINE:
            owners[word], waiting = nearest[word], [word]


def _groups(items: list[_Item], words: Phrases, size: float) -> Iterator[list[_Item]]:
    """Those that no other text, and no wide space, parts."""
    others = without(np.flatnonzero(words.counts > 2), [at for item in items for at in item.words.tolist()])
    breaks = np.sort(centres(words.boxes[others])[:, 1])
    boxes = np.array([around(words.boxes[item.words]) for item in items]).reshape(-1, 4)
    for run in runs(boxes[:, 1], boxes[:, 3], _NEXT_ROW * size):
        bands = np.searchsorted(breaks, centres(boxes[run])[:, 1])
        yield from ([items[at] for at in run[bands == band]] for band in np.unique(bands))


def _in_order(items: list[_Item]) -> list[_Item]:
    """Across or down, whichever their labels count; nothing if they don't, or if none is beside another."""
    if len({item.column for item in items}) < 2:
        return []
    tops, bottoms = np.array([item.label[1::2] for item in items]).T
    across = [items[at] for row in runs(tops, bottoms) for at in sorted(row, key=lambda at: items[at].column)]
    down = sorted(items, key=lambda item: (item.column, item.label[1]))

    # The answers in a book may be to every second exercise.
    ways = [(order, step) for step in (1, 2)[: 1 + (len(items) > 3)] for order in (across, down)]
    shares = [
        np.mean([any((kind, n + step) in b.counts for kind, n in a.counts) for a, b in pairwise(order)])
        for order, step in ways
    ]
    return ways[np.argmax(shares)][0] if max(shares) >= _IN_SEQUENCE else []
