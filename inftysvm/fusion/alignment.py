"""Aligns an engine's text with our glyphs. Its boxes only say roughly where to look."""

import itertools
import math
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from operator import ne

import numpy as np

from inftysvm.bars.scene import first_of, near
from inftysvm.document import TextItem
from inftysvm.drafts import UNSTATED_CONFIDENCE, Link, Token
from inftysvm.records import Record
from inftysvm.symbols import shape_of, symbol_for_label

_MOST_CELLS, _LONG = 2500, 3
_CLOSE = 0.25
"""In heights of a word: less than a space."""


class _Letters(Record, frozen=True):
    """The columns of links that have no glyphs yet."""

    texts: list[str]
    tokens: list[Token]
    sources: list[tuple[int, ...]]
    starts: list[bool]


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
    members, starts = item_boxes[[index for span in spans for index in span]], np.cumsum([0, *map(len, spans[:-1])])
    span_boxes = np.hstack([np.minimum.reduceat(members[:, :2], starts), np.maximum.reduceat(members[:, 2:], starts)])
    covered: list[list[int]] = [[] for _ in spans]
    own_boxes, own_lines = boxes.take(order, axis=0), lines.take(order)
    owners = _covering(span_boxes, own_boxes, own_lines)
    texts = ["".join(["".join(items[index].text.split()) for index in span]) for span in spans]
    _lengthen(owners, texts, span_boxes, own_boxes, own_lines, [chars[glyph] for glyph in order])
    for glyph, span in zip(order, owners.tolist(), strict=True):
        if span >= 0:
            covered[span].append(glyph)
    numbers, sides = itertools.count(), item_boxes.tolist()
    return [
        link
        for span, glyphs in zip(spans, covered, strict=True)
        if glyphs
        for link in _links(_letters(items, sides, span, numbers), _on_one_line(glyphs, lines), chars)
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
    numbers = np.cumsum(np.diff(lines, prepend=lines[0]) != 0)
    starts = np.flatnonzero(np.diff(numbers, prepend=-1))
    # Each line's tops and bottoms in order, for their median and their range.
    edges, ends = boxes[:, 1::2].ravel(), np.append(starts[1:], len(boxes))
    edges = edges[np.lexsort((edges, numbers.repeat(2)))]
    middles, heights = (edges[starts + ends - 1] + edges[starts + ends]) / 2, edges[2 * ends - 1] - edges[2 * starts]
    span, glyph = (side[::-1] for side in near(boxes, spans))
    own, line = boxes[glyph], numbers[glyph]
    common = np.minimum(own[:, 2:], spans[span, 2:]) - np.maximum(own[:, :2], spans[span, :2])
    share = common.prod(axis=1) / (own[:, 2:] - own[:, :2]).prod(axis=1)
    costs = 0.5 * np.abs(spans[span, 1::2].mean(axis=1) - middles[line]) / heights[line] - share
    covers = share > 0.25
    chosen = np.append(span[covers], -1)[first_of(costs[covers], glyph[covers], len(boxes))]
    # A box that falls short of its word leaves out the first or last letter.
    left, top, right, bottom = boxes.T
    close = (np.diff(lines) == 0) & (left[1:] - right[:-1] < 0.2 * (bottom - top)[1:])
    for own, beside in ((chosen[1:], chosen[:-1]), (chosen[:-1], chosen[1:])):
        np.copyto(own, beside.copy(), where=close & (own < 0))
    return chosen


def _letters(items: Sequence[TextItem], boxes: list[list[float]], span: list[int], numbers: Iterator[int]) -> _Letters:
    """The span's characters. Those that came one by one are made into words where their boxes are close."""
    words: list[list[tuple[str, int]]] = []
    for place, index in enumerate(span):
        text, before = unicodedata.normalize("NFC", items[index].text), span[place - 1]
        follows = place and before == index - 1 and len(text) == len(items[before].text) == 1
        if follows and _gap(boxes[before], boxes[index]) < 0.3:
            words[-1].append((text, index))
        else:
            words += [[(word, index)] for word in text.split()]
    letters = _Letters([], [], [], [])
    for word in words:
        text, stated = "", []
        for part, index in word:
            text += part
            letters.sources.extend([(index,)] * len(part))
            if (confidence := items[index].confidence) is not None:
                stated.append(confidence)
        letters.texts.extend(text)
        letters.tokens.extend([Token(next(numbers), text, min(stated) if stated else UNSTATED_CONFIDENCE)] * len(text))
        letters.starts.extend([True] + [False] * (len(text) - 1))
    return letters


def _gap(before: list[float], box: list[float]) -> float:
    return (box[0] - before[2]) / max(box[3] - box[1], before[3] - before[1], 1)


def _links(letters: _Letters, glyphs: list[int], chars: list[str]) -> list[Link]:
    texts, tokens, sources, starts = letters.texts, letters.tokens, letters.sources, letters.starts
    ours, theirs = [chars[glyph] for glyph in glyphs], list(map(plain, texts))
    if ours == theirs:
        return list(map(Link, zip(glyphs), texts, tokens, sources, starts))
    links, at, to = [], 0, 0
    for taken, given in _steps(ours, theirs):
        first = to if given else max(0, to - 1)
        text, items = texts[first] if given else "", sources[first]
        if given > 1:
            text, items = "".join(texts[to : to + given]), tuple(dict.fromkeys(sum(sources[to : to + given], ())))
        links.append(Link(tuple(glyphs[at : at + taken]), text, tokens[first], items, starts[first] and given > 0))
        at, to = at + taken, to + given
    return links


def _steps(ours: list[str], theirs: list[str]) -> list[tuple[int, int]]:
    """How many glyphs and how many of the engine's characters each link takes. Long agreements are settled first."""
    if len(ours) == len(theirs) and sum(map(ne, ours, theirs)) == 1:
        return [(1, 1)] * len(ours)
    if min(len(ours), len(theirs)) < _LONG or sum(map(set(theirs).__contains__, ours)) < _LONG:
        return _edit_steps(ours, theirs)
    steps, at, to = [], 0, 0
    for here, there, length in SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks():
        if length >= _LONG or not length:
            steps += _edit_steps(ours[at:here], theirs[to:there]) + [(1, 1)] * length
            at, to = here + length, there + length
    return steps


_MOVES = ((0, 1, 0.95), (1, 0, 0.9), (1, 1, 1.0), (1, 2, 1.5), (1, 3, 2.3), (2, 1, 1.5))
"""Glyphs, characters and cost. Of two that are as good, the earlier is taken."""


def _edit_steps(ours: list[str], theirs: list[str]) -> list[tuple[int, int]]:
    if len(ours) == len(theirs) == 1:
        return [(1, 1)]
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
            least = math.inf
            for taken, given, cost, other, other_lower in endings[to]:
                if taken <= at:
                    if lower == other_lower and taken == 1 and given:
                        cost = 0 if mine == other else 0.3
                    if (total := best[at - taken][to - given][0] + cost) < least:
                        least, best[at][to] = total, (total, taken, given)
    steps, at, to = [], len(ours), len(theirs)
    while at or to:
        _, taken, given = best[at][to]
        steps.append((taken, given))
        at, to = at - taken, to - given
    return steps[::-1]
