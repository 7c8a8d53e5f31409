"""What is usual on a page, and the measures of a line that the judges share."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import tanh
from statistics import median
from typing import NamedTuple

import numpy as np

from inftysvm.flow import cues
from inftysvm.flow.lines import Measured, Plan, Stretch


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
        self.boxes = np.array([line.edges for line in lines])

    def size_of(self, line: Measured) -> float:
        return min(max(line.size, self.size / 3), 5 * self.size) if line.size else self.size

    def has_rule(self, top: float, bottom: float, line: Measured) -> bool:
        return any(top < y < bottom and left < line.right and right > line.left for left, y, right in self._rules)


def _margins(lines: Sequence[Measured]) -> tuple[float, float]:
    lefts, rights = sorted(line.left for line in lines), sorted(line.right for line in lines)
    return lefts[len(lines) // 10], rights[-1 - len(lines) // 8]


def scaled(length: float) -> tuple[float, float]:
    """Finely and coarsely."""
    return tanh(length / 1.5), tanh(length / 12)


def capitals(text: str) -> float:
    return sum(map(str.isupper, text)) / (sum(map(str.isalpha, text)) + 1)


def opening(line: Measured) -> list[float]:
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
