"""Which character of a reading answers which character of the truth."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

import numpy as np

from inftysvm.document import Box
from inftysvm.report.labels import accepted_chars
from inftysvm.report.marks import Mark, Sheet

# Boxes drawn by people and by engines are off by a few pixels, which is more than the height of a minus sign.
_SLACK_PIXELS = 8
_SLACK_OF_HEIGHT = 0.25
# Files of characters have a few longer items, such as ligatures. Files of words or lines have little else.
_MOST_CHARS_AN_ITEM = 1.5


class Matching(NamedTuple):
    """Indices into the marks of the truth and of the reading."""

    answers: dict[int, int]
    """For each true character, what was read in its place, right or wrong. Absent where that is nothing."""
    right: set[int]
    """The true characters whose answer is the right character. No two of them share an answer."""
    scored: int
    """How many characters were read, but for those on ink that the truth leaves out."""


def match(truth: Sheet, read: Sheet) -> Matching:
    """Match by place where both sides box every character, and else by order within each word or line."""
    true_boxes, read_boxes = _boxes(truth.marks), _boxes(read.marks) * _scale_between(read, truth)
    if not (truth.marks and read.marks):
        answers: dict[int, int] = {}
        right: set[int] = set()
    elif has_glyph_boxes(truth) and has_glyph_boxes(read):
        answers, right = _match_by_place(truth.marks, true_boxes, read.marks, read_boxes)
    else:
        answers = _match_by_order(truth.marks, true_boxes, read.marks, read_boxes)
        right = {t for t, r in answers.items() if _is_right(truth.marks[t], read.marks[r])}
    excused = {int(r) for box in truth.unscored for r in np.flatnonzero(_overlaps(np.array(box), read_boxes))}
    return Matching(answers, right, len(read.marks) - len(excused - {answers[t] for t in right}))


def _scale_between(source: Sheet, target: Sheet) -> float:
    """What takes one sheet's boxes to the other's pixels."""
    return target.size[0] / source.size[0] if source.size and target.size else 1.0


def has_glyph_boxes(sheet: Sheet) -> bool:
    return _chars_an_item(sheet.marks) <= _MOST_CHARS_AN_ITEM


def _chars_an_item(marks: Sequence[Mark]) -> float:
    return len(marks) / max(1, len({mark.item for mark in marks}))


def _boxes(marks: Sequence[Mark]) -> np.ndarray:
    return np.array([mark.box for mark in marks], float).reshape(-1, 4)


def _is_right(truth: Mark, read: Mark) -> bool:
    return read.label.char in accepted_chars(truth.label.char)


def _overlaps(box: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """The area that one box shares with each of many, as a part of the area that the two cover."""
    lefts, tops, rights, bottoms = boxes.T
    widths = np.minimum(rights, box[2]) - np.maximum(lefts, box[0])
    heights = np.minimum(bottoms, box[3]) - np.maximum(tops, box[1])
    shared = np.maximum(widths, 0) * np.maximum(heights, 0)
    covered = (rights - lefts) * (bottoms - tops) + (box[2] - box[0]) * (box[3] - box[1]) - shared
    return shared / np.maximum(covered, 1)


def _match_by_place(
    truth: Sequence[Mark], true_boxes: np.ndarray, read: Sequence[Mark], read_boxes: np.ndarray
) -> tuple[dict[int, int], set[int]]:
    slack = min(_SLACK_PIXELS, _SLACK_OF_HEIGHT * float(np.median(true_boxes[:, 3] - true_boxes[:, 1])))
    touching = []
    for t, box in enumerate(true_boxes + slack * np.array([-1, -1, 1, 1])):
        overlaps = _overlaps(box, read_boxes)
        touching += [(float(overlaps[r]), t, int(r)) for r in np.flatnonzero(overlaps)]
    touching.sort(key=lambda pair: -pair[0])

    answers: dict[int, int] = {}
    taken = set()
    for _, t, r in touching:
        if t not in answers and r not in taken and _is_right(truth[t], read[r]):
            answers[t] = r
            taken.add(r)
    right = set(answers)
    # A neighbour that was read right is no answer for ink that was skipped.
    for _, t, r in touching:
        if r not in taken:
            answers.setdefault(t, r)
    return answers, right


def _match_by_order(
    truth: Sequence[Mark], true_boxes: np.ndarray, read: Sequence[Mark], read_boxes: np.ndarray
) -> dict[int, int]:
    if _chars_an_item(truth) >= _chars_an_item(read):
        groups = _group_under_items(truth, true_boxes, read, read_boxes)
    else:
        groups = [(ts, rs) for rs, ts in _group_under_items(read, read_boxes, truth, true_boxes)]
    answers = {}
    for ts, rs in groups:
        true_chars, read_chars = [truth[t].label.char for t in ts], [read[r].label.char for r in rs]
        answers.update({ts[i]: rs[j] for i, j in _align(true_chars, read_chars)})
    return answers


def _items(marks: Sequence[Mark]) -> list[list[int]]:
    return [list(indices) for _, indices in groupby(range(len(marks)), key=lambda index: marks[index].item)]


def _group_under_items(
    coarse: Sequence[Mark], coarse_boxes: np.ndarray, fine: Sequence[Mark], fine_boxes: np.ndarray
) -> list[tuple[list[int], list[int]]]:
    """The characters of each coarse item, beside those of the other side that lie in it."""
    items = _items(coarse)
    item_boxes = coarse_boxes[[indices[0] for indices in items]]
    areas = (item_boxes[:, 2:] - item_boxes[:, :2]).prod(axis=1)
    inside = defaultdict(list)
    for indices in _items(fine):
        left, top, right, bottom = fine_boxes[indices[0]]
        edges = np.linspace(left, right, len(indices) + 1)
        for index, start, end in zip(indices, edges, edges[1:], strict=False):
            overlaps = _overlaps(np.array([start, top, end, bottom]), item_boxes)
            if overlaps.any():
                # Weighted by area, or a short line would draw in the descenders of the long one above it.
                inside[int((overlaps * areas).argmax())].append(index)
    return [(items[item], indices) for item, indices in inside.items()]


def _align(truth: list[str], read: list[str]) -> Iterator[tuple[int, int]]:
    stands_for = {char: true for true in truth for char in accepted_chars(true)} | {true: true for true in truth}
    matcher = SequenceMatcher(None, truth, [stands_for.get(char, char) for char in read], autojunk=False)
    for _, true_start, true_end, read_start, read_end in matcher.get_opcodes():
        yield from zip(range(true_start, true_end), range(read_start, read_end), strict=False)


def place_of(t: int, truth: Sheet, read: Sheet, matching: Matching, width: int) -> Box:
    """The tightest box known for a true character, on an image of the page that is `width` pixels wide."""
    sheet, mark = truth, truth.marks[t]
    shares_its_box = any(other.item == mark.item for other in truth.marks[max(0, t - 1) : t + 2] if other is not mark)
    if shares_its_box and t in matching.answers:
        sheet, mark = read, read.marks[matching.answers[t]]
    scale = width / sheet.size[0] if sheet.size else 1
    return Box(*(round(edge * scale) for edge in mark.box))
