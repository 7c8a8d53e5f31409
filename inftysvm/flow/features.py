"""What the judges `block-kinds` and `furniture` are told of a block, to say what it is."""

import re
from collections.abc import Sequence
from math import log, log1p, tanh
from statistics import median

import numpy as np

from inftysvm.document import BlockKind
from inftysvm.flow import cues
from inftysvm.flow.lines import Measured
from inftysvm.flow.norms import Norms, Run, capitals, opening, scaled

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
            features += [1, *scaled(self.gaps[at] - leading), tanh(lines / 4), tanh(reach / height * 6), ruled]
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
            neighbours += scaled((outlines[other, 0] - outlines[at, 0]) / norms.size if present else 0)
        place = [*bands.edge_features(*outlines[at, 1::2]), *_surroundings(norms, run, outlines[at])]
        rows.append([*own[at], own[at][0] - largest, *page, *neighbours, *place])
    return np.array(rows, np.float32)


def _outline(lines: Sequence[Measured]) -> list[float]:
    lefts, tops, rights, bottoms = zip(*(line.edges for line in lines), strict=True)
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
        *(tanh(2.5 * log(size / norms.size)), *shares, capitals(text), tanh(len(text) / 150), first.display >= 0),
        *(cues.ends_sentence(text), text[-1] in ",;-", tanh((right - last.right) / size / 8)),
        *opening(first),
        *(len(lines) == 1, len(lines) == 2, tanh(len(lines) / 6), tanh(len(text) / 25), text[-1] == ":"),
        *(value for length in lengths for value in scaled(length / size)),
        *(tanh(first.widest_gap / size / 6), sum(map(str.isdigit, text)) / len(text), tanh(log(size / norms.size))),
        sum(word[0].isupper() for word in words) / len(words),
        cues.has_imprint(text),
        *(bool(pattern.search(text)) for pattern in (cues.YEAR, _NUMBER_AT_AN_END, _RELATION)),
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
        *scaled(gap_over / size - norms.pitch + 2),
        *scaled(gap_under / size - norms.pitch + 2),
        *(tanh(len(over) / 4), tanh(len(under) / 4), tanh(log1p(len(under)) / 3), tanh(to_float / size / 6)),
        tanh(sum(y > bottom for y in body) / 2),
        tanh(sum(y < top for y in body) / 3),
        above is not None and top - above[1] < min(gap_over, 5 * size),
        any(0 < rule[1] - bottom < min(gap_under, 4 * size) for rule in rules),
        above is not None and not any(above[1] < y < top for y in body) and any(y < above[1] for y in body),
        above is not None and above[2] - above[0] < 0.6 * (end - start),
        top / plan.height,
    ]
