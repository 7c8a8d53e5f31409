"""Aligns an engine's text with our glyphs. Its boxes only say roughly where to look."""

import itertools
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from statistics import median
from typing import NamedTuple

import numpy as np

from inftysvm.document import TextItem
from inftysvm.drafts import UNSTATED_CONFIDENCE, Link, Token
from inftysvm.symbols import shape_of, symbol_for_label

_MOST_CELLS = 2500
_CLOSE = 0.25
"""In heights of a word: less than a space."""


class _Letter(NamedTuple):
    text: str
    token: Token
    items: tuple[int, ...]
    starts_token: bool


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """What is compared: no style, accent or ligature, and one spelling for each shape."""
    symbol = symbol_for_label(text)
    char = shape_of(symbol).char if symbol else text
    char = unicodedata.normalize("NFKC", char) if "ﬀ" <= char[:1] <= "ﬄ" else char.replace("ı", "i").replace("ȷ", "j")
    return unicodedata.normalize("NFD", char)[0] if len(char) == 1 and char.isalpha() else char


def align(
    items: Sequence[TextItem],
    item_boxes: np.ndarray,
    order: list[int],
    boxes: np.ndarray,
    lines: np.ndarray,
    chars: list[str],
) -> list[Link]:
    """`order` lists the glyphs to align in reading order; `lines` and `chars` give each glyph's line and reading."""
    spans = _spans(items, item_boxes)
    if not spans or not order:
        return []
    span_boxes = np.array(
        [
            [*item_boxes[span, :2].min(axis=0), *item_boxes[span, 2:].max(axis=0)]
            if len(span) > 1
            else item_boxes[span[0]]
            for span in spans
        ]
    )
    covered: list[list[int]] = [[] for _ in spans]
    owners = _covering(span_boxes, boxes[order], lines[order])
    texts = ["".join(["".join(items[index].text.split()) for index in span]) for span in spans]
    _lengthen(owners, texts, span_boxes, boxes[order], lines[order], [chars[glyph] for glyph in order])
    for glyph, span in zip(order, owners.tolist(), strict=True):
        if span >= 0:
            covered[span].append(glyph)
    numbers = itertools.count()
    return [
        link
        for span, glyphs in zip(spans, covered, strict=True)
        if glyphs
        for link in _links(_letters(items, item_boxes, span, numbers), _on_one_line(glyphs, lines), chars)
    ]


def _lengthen(
    owners: np.ndarray, texts: list[str], spans: np.ndarray, boxes: np.ndarray, lines: np.ndarray, chars: list[str]
) -> None:
    """A box may leave out ink that its text has, which would then be said twice. Such glyphs join the span."""
    missing = np.array(list(map(len, texts))) - np.bincount(owners[owners >= 0], minlength=len(texts))
    reach, loose = _CLOSE * (spans[:, 3] - spans[:, 1]), np.flatnonzero(owners < 0).tolist()
    for step, end in ((1, -1), (-1, 0)):
        for at in loose[::step]:
            inner = at - step
            if owners[at] >= 0 or not 0 <= inner < len(owners) or (span := owners[inner]) < 0:
                continue
            is_close = boxes[max(at, inner), 0] - boxes[min(at, inner), 2] < reach[span]
            is_said = chars[at] == plain(texts[span][end]) != chars[inner]
            if lines[at] == lines[inner] and (is_said or (is_close and missing[span] > 0)):
                owners[at] = span
                missing[span] -= 1


def _on_one_line(glyphs: list[int], lines: np.ndarray) -> list[int]:
    """A blot that layout has put on another line would tear the engine's word in two."""
    if lines[glyphs[0]] == lines[glyphs[-1]]:
        return glyphs
    main = np.bincount(lines[glyphs]).argmax()
    kept = [glyph for glyph in glyphs if lines[glyph] == main]
    return kept if len(glyphs) - len(kept) <= 2 else glyphs


def _spans(items: Sequence[TextItem], boxes: np.ndarray) -> list[list[int]]:
    """Runs of items that follow one another on a line. A word's box may be off by letters, but a run's ends are not."""
    spans: list[list[int]] = []
    last = None
    for index, (item, (left, top, right, bottom)) in enumerate(zip(items, boxes.tolist(), strict=True)):
        if not item.text.strip():
            continue
        if last is not None:
            before_left, before_top, before_right, before_bottom, was_char = last
            height = max(bottom - top, before_bottom - before_top)
            level = min(bottom, before_bottom) - max(top, before_top) > (
                -0.5 * height if was_char else 0.3 * min(bottom - top, before_bottom - before_top)
            )
            reach = 1.5 if was_char and len(item.text) == 1 else 0.05
            if level and right > before_left and left < before_right + reach * height:
                spans[-1].append(index)
                last = left, top, right, bottom, len(item.text) == 1
                continue
        spans.append([index])
        last = left, top, right, bottom, len(item.text) == 1
    return spans


def _covering(spans: np.ndarray, boxes: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """Each glyph's span, or -1: the one that covers most of it and is most level with its line."""
    chosen = np.full(len(boxes), -1)
    for line in np.split(np.arange(len(boxes)), np.flatnonzero(np.diff(lines)) + 1):
        own = boxes[line]
        near = np.flatnonzero((spans[:, 1] < own[:, 3].max()) & (spans[:, 3] > own[:, 1].min()))
        if len(near):
            common = np.minimum(own[:, None, 2:], spans[near, 2:]) - np.maximum(own[:, None, :2], spans[near, :2])
            share = common.clip(0).prod(axis=2) / (own[:, 2:] - own[:, :2]).prod(axis=1)[:, None]
            offset = np.abs(spans[near, 1::2].mean(axis=1) - median(own[:, 1::2].ravel().tolist())) / np.ptp(
                own[:, 1::2]
            )
            best = np.where(share > 0.25, share - 0.5 * offset, -np.inf).argmax(axis=1)
            chosen[line] = np.where(share.max(axis=1) > 0.25, near[best], -1)
    # A box that falls short of its word leaves out the first or last letter.
    left, top, right, bottom = boxes.T
    close = (np.diff(lines) == 0) & (left[1:] - right[:-1] < 0.2 * (bottom - top)[1:])
    for own, beside in ((chosen[1:], chosen[:-1]), (chosen[:-1], chosen[1:])):
        np.copyto(own, beside.copy(), where=close & (own < 0))
    return chosen


def _letters(items: Sequence[TextItem], boxes: np.ndarray, span: list[int], numbers: Iterator[int]) -> list[_Letter]:
    """The span's characters. Those that came one by one are made into words where their boxes are close."""
    words: list[list[tuple[str, int]]] = []
    for place, index in enumerate(span):
        text, before = unicodedata.normalize("NFC", items[index].text), span[place - 1]
        gap = (
            (boxes[index, 0] - boxes[before, 2])
            / max(boxes[index, 3] - boxes[index, 1], boxes[before, 3] - boxes[before, 1], 1)
            if place
            else 0
        )
        if place and len(text) == len(items[before].text) == 1 and before == index - 1 and gap < 0.3:
            words[-1].append((text, index))
        else:
            words += [[(char, index) for char in word] for word in text.split()]
    letters = []
    for word in words:
        stated = [confidence for _, index in word if (confidence := items[index].confidence) is not None]
        token = Token(next(numbers), "".join(char for char, _ in word), min(stated, default=UNSTATED_CONFIDENCE))
        letters += [_Letter(char, token, (index,), not place) for place, (char, index) in enumerate(word)]
    return letters


def _links(letters: list[_Letter], glyphs: list[int], chars: list[str]) -> list[Link]:
    ours, theirs = [chars[glyph] for glyph in glyphs], [plain(letter.text) for letter in letters]
    if ours == theirs:
        return [Link((glyph,), *letter) for glyph, letter in zip(glyphs, letters, strict=True)]
    links, at, to = [], 0, 0
    for taken, given in _steps(ours, theirs):
        first = letters[to if given else max(0, to - 1)]
        text = "".join(letter.text for letter in letters[to : to + given])
        links.append(
            Link(
                tuple(glyphs[at : at + taken]),
                text,
                first.token,
                tuple(dict.fromkeys(letter.items[0] for letter in letters[to : to + given])) or first.items,
                first.starts_token and given > 0,
            )
        )
        at, to = at + taken, to + given
    return links


def _steps(ours: list[str], theirs: list[str]) -> list[tuple[int, int]]:
    """How many glyphs and how many of the engine's characters each link takes. Long agreements are settled first."""
    steps, at, to = [], 0, 0
    for here, there, length in SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks():
        if length >= 3 or not length:
            steps += _edit_steps(ours[at:here], theirs[to:there]) + [(1, 1)] * length
            at, to = here + length, there + length
    return steps


_MOVES = ((1, 1, 1.0), (1, 0, 0.9), (0, 1, 0.95), (1, 2, 1.5), (2, 1, 1.5), (1, 3, 2.3))


def _edit_steps(ours: list[str], theirs: list[str]) -> list[tuple[int, int]]:
    if not 0 < len(ours) * len(theirs) <= _MOST_CELLS:
        return [(1, 0)] * len(ours) + [(0, 1)] * len(theirs)
    # By place in their text: the moves that can end there, and the characters that each gives.
    endings = [
        [
            (*move, text, text.lower())
            for move in _MOVES
            if move[1] <= to
            for text in ["".join(theirs[to - move[1] : to])]
        ]
        for to in range(len(theirs) + 1)
    ]
    best = [[(0.0, 0, 0)] * len(endings) for _ in range(len(ours) + 1)]
    for at, mine in enumerate(["", *ours]):
        lower = mine.lower()
        for to in range(not at, len(endings)):
            options = []
            for taken, given, cost, other, other_lower in endings[to]:
                if taken <= at:
                    if lower == other_lower and taken == 1 and given:
                        cost = 0 if mine == other else 0.3
                    options.append((best[at - taken][to - given][0] + cost, taken, given))
            best[at][to] = min(options)
    steps, at, to = [], len(ours), len(theirs)
    while at or to:
        _, taken, given = best[at][to]
        steps.append((taken, given))
        at, to = at - taken, to - given
    return steps[::-1]
