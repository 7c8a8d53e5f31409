"""What the judges are told: of a line, to say whether it starts a block; of a block, to say what it is."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import log, log1p, tanh
from statistics import median
from typing import NamedTuple

import numpy as np

from inftysvm.document import BlockKind
from inftysvm.flow import cues
from inftysvm.flow.lines import Measured, Plan, Stretch

KINDS: tuple[BlockKind, ...] = (
    *("paragraph", "title", "heading", "item", "formula"),
    *("theorem", "proof", "code", "footnote", "caption"),
)
"""The answers of the judge `block-kinds`."""
_MARGIN = 0.2
"""The share of a page's height, at either end, in which its furniture may be."""
_EDGE_BANDS = 7
_LOOKS = ("bold", "italic", "math")
_SHARED = 21
"""So many of a block's own features are also told of its neighbours."""
_NUMBER_AT_AN_END = re.compile(r"^\W?\d{1,4}\W? | \W?\d{1,4}\W?$")
_RELATION = re.compile("[=<>≤≥≠∈+∫∑√→]")


class Run(NamedTuple):
    """The lines of one block."""

    stretch: Stretch
    start: int
    end: int

    @property
    def lines(self) -> Sequence[Measured]:
        return self.stretch.lines[self.start : self.end]

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)


class Norms:
    """What is usual on a page."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.lines = lines = [line for stretch in plan.stretches for line in stretch.lines]
        sized = sorted((line.size, len(line.text) * (1.1 - line.math)) for line in lines if line.size)
        weights = np.cumsum([weight for _, weight in sized])
        rough = max(1.0, median(line.bottom - line.top for line in lines) / 1.6)
        self.size = max(1.0, sized[int(np.searchsorted(weights, 0.55 * weights[-1]))][0]) if sized else rough
        pairs = [pair for stretch in plan.stretches for pair in pairwise(stretch.lines)]
        steps = [(b.baseline - a.baseline) / self.size_of(b) for a, b in pairs if a.display < 0 > b.display]
        steps = sorted(step for step in steps if 1.8 < step < 6)
        self.pitch = steps[len(steps) // 3] if steps else 2.8
        """From one baseline to the next, in x-heights."""
        columns: dict[int, list[Measured]] = defaultdict(list)
        for stretch in plan.stretches:
            columns[stretch.column] += stretch.lines
        self.columns = dict(columns)
        self.margins = {number: _margins(own) for number, own in columns.items()}
        ends = [self.margins[own.column][1] - line.right for own in plan.stretches for line in own.lines]
        self.justified = sum(abs(end) < 0.7 * self.size for end in ends) / (len(ends) + 2)
        indents = sum(
            1.2 < (b.left - c.left) / self.size < 9 and abs(a.left - c.left) < self.size and cues.ends_sentence(a.text)
            for stretch in plan.stretches
            for a, b, c in zip(stretch.lines, stretch.lines[1:], stretch.lines[2:], strict=False)
            if b.display < 0 and not b.text[0].islower()
        )
        self.indents = tanh(indents / 2)
        """Whether paragraphs are indented, from 0 to 1."""
        self.bold = sum(line.bold for line in lines) / len(lines)
        self._rules = plan.rules[:, :3].tolist()
        self.boxes = np.array([line[:4] for line in lines])

    def size_of(self, line: Measured) -> float:
        return min(max(line.size, self.size / 3), 5 * self.size) if line.size else self.size

    def has_rule(self, top: float, bottom: float, line: Measured) -> bool:
        return any(top < y < bottom and left < line.right and right > line.left for left, y, right in self._rules)


def _margins(lines: Sequence[Measured]) -> tuple[float, float]:
    lefts, rights = sorted(line.left for line in lines), sorted(line.right for line in lines)
    return lefts[len(lines) // 10], rights[-1 - len(lines) // 8]


def _scaled(length: float) -> tuple[float, float]:
    """Finely and coarsely."""
    return tanh(length / 1.5), tanh(length / 12)


def _capitals(text: str) -> float:
    return sum(map(str.isupper, text)) / (sum(map(str.isalpha, text)) + 1)


def _opening(line: Measured) -> list[float]:
    text = line.text
    caption = cues.CAPTION.match(text)
    return [
        *(bool(pattern.match(text)) for pattern in (*cues.LABELS, cues.SECTION, cues.STEP, cues.STATEMENT, cues.PROOF)),
        0 if not caption else 0.5 if caption["stop"] is None else 1,
        text[0].islower(),
        text[0].isupper(),
        text[0].isdigit(),
        text[0] in "*∗†‡§",
        line.raised,
        line.marked,
    ]


def _closing(line: Measured) -> list[float]:
    last = line.text[-1]
    return [cues.ends_sentence(line.text), last == ":", last in ",;", last == "-", last.isalpha()]


def start_features(norms: Norms, stretch: Stretch) -> np.ndarray:
    """For each line but the first."""
    lines, (left, right) = stretch.lines, norms.margins[stretch.column]
    sizes = [norms.size_of(line) for line in lines]
    steps = [(b.baseline - a.baseline) / min(s, t) for (a, s), (b, t) in pairwise(zip(lines, sizes, strict=True))]
    steps = [log(max(step, 1) / norms.pitch) for step in steps]
    looks = [
        (line.bold, line.italic, _capitals(line.text), log(size / norms.size))
        for line, size in zip(lines, sizes, strict=True)
    ]
    openings, rows = [_opening(line) for line in lines], []
    for at, (before, line) in enumerate(pairwise(lines), 1):
        size, step = sizes[at], steps[at - 1]
        earlier, later = lines[max(at - 2, 0)], lines[min(at + 1, len(lines) - 1)]
        near = lines[max(at - 4, 0) : at + 3]
        margin = max(other.right for other in near if abs(other.left - before.left) < 8 * size or other is line)
        room, word = (margin - before.right) / size, (line.first_right - line.left) / size
        lengths = [
            *(line.left - left, before.left - left, line.left - before.left, later.left - line.left),
            *(before.left - earlier.left, right - before.right, right - line.right),
            *(abs(line.left - before.second_left), abs(later.left - line.second_left)),
            *(abs(line.left + line.right - before.left - before.right), line.second_left - line.first_right),
        ]
        known = min(line.paragraph, before.paragraph) >= 0
        rows.append(
            [
                *(tanh(5 * step), tanh(step), tanh((line.top - before.bottom) / size / 4)),
                *(tanh(5 * (step - steps[other])) for other in (max(at - 2, 0), min(at, len(steps) - 1))),
                *(value for length in lengths for value in _scaled(length / size)),
                *_scaled(room),
                *_scaled(room - word - 1),
                *looks[at],
                *looks[at - 1],
                *(abs(own - other) for own, other in zip(looks[at], looks[at - 1], strict=True)),
                *openings[at],
                *openings[at - 1][:9],
                *_closing(before),
                *(line.math, before.math, tanh(len(line.text) / 20), tanh(len(before.text) / 20)),
                *(norms.justified, norms.indents, at == 1, at == len(lines) - 1, tanh(len(norms.lines) / 20)),
                norms.has_rule(before.bottom, line.top, line),
                known * (1 if line.paragraph != before.paragraph else -1),
            ]
        )
    return np.array(rows, np.float32)


class _Bands:
    """The page cut at every blank strip that runs right across it."""

    def __init__(self, norms: Norms) -> None:
        boxes = np.vstack([norms.boxes, norms.plan.floats])
        # A table or figure counts as the lines that would fit in its place.
        counts = np.maximum(1, (boxes[:, 3] - boxes[:, 1]) / norms.size / 4)
        order = np.argsort(boxes[:, 1], kind="stable")
        tops, bottoms = boxes[order, 1], np.maximum.accumulate(boxes[order, 3])
        starts = np.flatnonzero(np.append(True, tops[1:] > bottoms[:-1]))
        self.tops, self.bottoms = tops[starts], bottoms[np.append(starts[1:], len(tops)) - 1]
        self.counts = np.add.reduceat(counts[order], starts).tolist()
        self.gaps = ((self.tops[1:] - self.bottoms[:-1]) / norms.size).tolist()
        self.norms = norms

    def edge_features(self, top: float, bottom: float) -> list[float]:
        """How the block and what lies beyond it are set off from the rest, first towards the head and then the foot."""
        first, last = (int(np.searchsorted(self.tops, y, "right")) - 1 for y in (top + 0.01, bottom - 0.01))
        norms, count, features = self.norms, len(self.tops), []
        height, leading = norms.plan.height, norms.pitch - 2
        for upwards in (True, False):
            places = (
                range(last, min(count - 1, _EDGE_BANDS)) if upwards else range(max(0, count - 1 - _EDGE_BANDS), first)
            )
            beyond = [sum(self.counts[: at + 1] if upwards else self.counts[at + 1 :]) for at in places]
            fitting = [
                (self.gaps[at] / lines**0.3, at, lines) for at, lines in zip(places, beyond, strict=True) if lines < 20
            ]
            outer = sum(self.counts[:first] if upwards else self.counts[last + 1 :])
            to_edge = top if upwards else height - bottom
            features += [tanh(outer / 2), tanh(outer / 12), tanh(to_edge / height * 8), tanh(to_edge / norms.size / 10)]
            if not fitting:
                features += [0] * 7
                continue
            _, at, lines = max(fitting)
            reach = self.bottoms[at] if upwards else height - self.tops[at + 1]
            ruled = any(self.bottoms[at] < y < self.tops[at + 1] for y in norms.plan.rules[:, 1].tolist())
            features += [1, *_scaled(self.gaps[at] - leading), tanh(lines / 4), tanh(reach / height * 6), ruled]
            features.append(tanh(self.gaps[at] / (median(self.gaps) + 0.5) / 4))
        return features


def near_edge(norms: Norms, runs: Sequence[Run]) -> np.ndarray:
    """The blocks that are put to the judge `furniture`: short ones, near the top or bottom, with little beyond them."""
    tops, bottoms = np.array([(run.lines[0].top, run.lines[-1].bottom) for run in runs]).T
    reach = max(_MARGIN * norms.plan.height, 14 * norms.size)
    high = (bottoms < reach) & ((norms.boxes[:, 3] < tops[:, None]).sum(axis=1) < 5)
    low = (tops > norms.plan.height - reach) & ((norms.boxes[:, 1] > bottoms[:, None]).sum(axis=1) < 9)
    return (high | low) & [len(run.lines) < 7 for run in runs]


def kind_features(norms: Norms, runs: Sequence[Run]) -> np.ndarray:
    bands, plan = _Bands(norms), norms.plan
    own = [_own_features(norms, run) for run in runs]
    largest = max(features[0] for features in own)
    page = [norms.bold, tanh(len(norms.lines) / 6), tanh(len(norms.lines) / 40), tanh(plan.height / norms.size / 80)]
    page.append(plan.height > plan.width)
    outlines = np.array([_outline(run.lines) for run in runs])
    rows = []
    for at, run in enumerate(runs):
        neighbours: list[float] = []
        for other in (at - 1, at + 1):
            present = 0 <= other < len(runs) and runs[other].stretch.column == run.stretch.column
            neighbours += [1, *own[other][:_SHARED]] if present else [0] * (_SHARED + 1)
            neighbours += _scaled((outlines[other, 0] - outlines[at, 0]) / norms.size if present else 0)
        place = [*bands.edge_features(*outlines[at, 1::2]), *_surroundings(norms, run, outlines[at])]
        rows.append([*own[at], own[at][0] - largest, *page, *neighbours, *place])
    return np.array(rows, np.float32)


def _outline(lines: Sequence[Measured]) -> list[float]:
    lefts, tops, rights, bottoms = zip(*(line[:4] for line in lines), strict=True)
    return [min(lefts), min(tops), max(rights), max(bottoms)]


def _own_features(norms: Norms, run: Run) -> list[float]:
    lines, (left, right) = run.lines, norms.margins[run.stretch.column]
    first, last, text = lines[0], lines[-1], run.text
    size = median(norms.size_of(line) for line in lines)
    shares = [sum(getattr(line, look) * len(line.text) for line in lines) / len(text) for look in _LOOKS]
    second, words = lines[min(1, len(lines) - 1)], text.split()
    lengths = [first.left - left, right - last.right, abs(first.left + first.right - left - right)]
    lengths += [second.left - first.left, abs(second.left - first.second_left), first.second_left - first.first_right]
    return [
        *(tanh(2.5 * log(size / norms.size)), *shares, _capitals(text), tanh(len(text) / 150), first.display >= 0),
        *(cues.ends_sentence(text), text[-1] in ",;-", tanh((right - last.right) / size / 8)),
        *_opening(first),
        *(len(lines) == 1, len(lines) == 2, tanh(len(lines) / 6), tanh(len(text) / 25), text[-1] == ":"),
        *(value for length in lengths for value in _scaled(length / size)),
        *(tanh(first.widest_gap / size / 6), sum(map(str.isdigit, text)) / len(text), tanh(log(size / norms.size))),
        sum(word[0].isupper() for word in words) / len(words),
        *(bool(pattern.search(text)) for pattern in (cues.IMPRINT, cues.YEAR, _NUMBER_AT_AN_END, _RELATION)),
        *(bool(cues.PAGE_NUMBER.fullmatch(text)), bool(cues.USUAL_HEADING.match(text))),
        tanh(abs(first.left + first.right - norms.plan.width) / norms.plan.width * 8),
        bool(_NUMBER_AT_AN_END.search(first.text)) and first.widest_gap > 6 * size and first.display < 0,
        tanh(len(norms.columns[run.stretch.column]) / 6),
    ]


def _surroundings(norms: Norms, run: Run, outline: np.ndarray) -> list[float]:
    """What is over and under a block in its own column."""
    size, plan, (left, top, right, bottom) = norms.size, norms.plan, outline.tolist()
    column = norms.columns[run.stretch.column]
    start, end = norms.margins[run.stretch.column]
    over = [line for line in column if line.baseline < top]
    under = [line for line in column if line.baseline > bottom + size / 2]
    gap_over = top - max((line.bottom for line in over), default=top - 30 * size)
    gap_under = min((line.top for line in under), default=bottom + 30 * size) - bottom
    floats = [box for box in plan.floats.tolist() if box[0] < right and box[2] > left]
    to_float = min((max(box[1] - bottom, top - box[3]) for box in floats), default=99 * size)
    rules = [rule for rule in plan.rules.tolist() if rule[0] < max(end, right) and rule[2] > min(start, left)]
    above = max((rule for rule in rules if rule[1] < top), key=lambda rule: rule[1], default=None)
    body = [line.top for line in column if norms.size_of(line) > 0.95 * size and len(line.text) > 20]
    return [
        *_scaled(gap_over / size - norms.pitch + 2),
        *_scaled(gap_under / size - norms.pitch + 2),
        *(tanh(len(over) / 4), tanh(len(under) / 4), tanh(log1p(len(under)) / 3), tanh(to_float / size / 6)),
        tanh(sum(y > bottom for y in body) / 2),
        tanh(sum(y < top for y in body) / 3),
        above is not None and top - above[1] < min(gap_over, 5 * size),
        any(0 < rule[1] - bottom < min(gap_under, 4 * size) for rule in rules),
        above is not None and not any(above[1] < y < top for y in body) and any(y < above[1] for y in body),
        above is not None and above[2] - above[0] < 0.6 * (end - start),
        top / plan.height,
    ]
