"""A page as the judges see it: measured lines, in stretches of text."""

import math
from collections.abc import Sequence
from itertools import compress
from operator import sub
from statistics import median
from typing import NamedTuple

import numpy as np

from inftysvm.document import UNKNOWN, Box, Glyph, Line, Page
from inftysvm.document.tuples import as_array
from inftysvm.records import Record

_HEIGHTS = dict.fromkeys("acemnorsuvwxz", 1.03) | dict.fromkeys("bdhklABDEFGHIKLMNPRTUYZ0123456789", 1.48)
"""In x-heights, for characters that stand on the baseline."""


class Measured(Record, frozen=True):
    """A line, in the input's pixels turned level."""

    left: float
    top: float
    right: float
    bottom: float
    baseline: float
    size: float
    """Its x-height, or 0 if it has no letter to tell by."""
    text: str
    first_right: float
    second_left: float
    """The end of its first word and the start of its second."""
    widest_gap: float
    bold: float = 0
    italic: float = 0
    math: float = 0
    """Shares of its glyphs."""
    marked: bool = False
    """Whether its first word is bold, italic or in capitals."""
    raised: bool = False
    """Whether it starts with a superscript."""
    opens_with_math: bool = False
    display: int = -1
    """The displayed formula that it mostly is."""
    tied: bool = False
    """Whether a formula from the line before goes on in it."""
    paragraph: int = -1
    """The engine's."""
    monospace: bool = False
    typed: bool = False
    """Whether its letters look monospace, and whether a PDF says that all of it is."""
    code: bool = False
    entry: bool = False
    """Whether it is a line of a program, and whether it ends an entry in a table of contents or an index."""

    @property
    def edges(self) -> tuple[float, float, float, float]:
        return self.left, self.top, self.right, self.bottom


class Stretch(NamedTuple):
    """Lines with no table or figure between them. Stretches of one `column` stand one under another."""

    lines: Sequence[Measured]
    column: int


class Plan(NamedTuple):
    width: float
    height: float
    stretches: Sequence[Stretch]
    floats: np.ndarray
    """The boxes of the tables and figures."""
    rules: np.ndarray


def level_boxes(boxes: Sequence[Box] | np.ndarray, page: Page) -> np.ndarray:
    """Small or level boxes, with their centres turned about that of the page."""
    corners = (boxes if isinstance(boxes, np.ndarray) else as_array(boxes)).reshape(-1, 2, 2)
    cosine, sine = math.cos(math.radians(page.skew)), math.sin(math.radians(page.skew))
    centres = (corners[:, 0] + corners[:, 1]) / 2 - [page.width / 2, page.height / 2]
    return (corners + (centres @ [[cosine, -sine], [sine, cosine]] - centres)[:, None]).reshape(-1, 4)


def measure_lines(page: Page) -> list[Measured]:
    glyphs = page.glyphs
    boxes = level_boxes([glyph.box for glyph in glyphs], page).tolist()
    formula_of = {index: number for number, formula in enumerate(page.formulas) for index in formula.glyphs}
    lines, start = [], 0
    for line in page.lines:
        end = start + sum(len(word.glyphs) for word in line.words)
        formulas = [formula_of[index] for index in filter(formula_of.__contains__, range(start, end))]
        shown = [number for number in formulas if page.formulas[number].display]
        tied = any(min(page.formulas[number].glyphs) < start for number in set(formulas))
        measured = _measured(line, glyphs[start:end], boxes[start:end])
        lines.append(measured._replace(display=shown[0] if shown and start in formula_of else -1, tied=tied))
        start = end
    return lines


def _measured(line: Line, glyphs: Sequence[Glyph], boxes: list[list[float]]) -> Measured:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    standing = [
        ((box[3] - box[1]) / _HEIGHTS[glyph.char], box[3], glyph.char.islower())
        for glyph, box in zip(glyphs, boxes, strict=True)
        if glyph.char in _HEIGHTS and glyph.script == "base"
    ]
    sizes, feet, are_small = zip(*standing, strict=True) if standing else ((0,), (max(bottoms),), (False,))
    small = list(compress(sizes, are_small))
    # Of small capitals, only the initials tell the size of the type.
    size = median(small) if len(small) > 2 else sorted(sizes)[len(sizes) * 9 // 10]
    letters = [glyph for glyph in glyphs if glyph.char.isalpha() and not glyph.math] or glyphs
    first = line.words[0].glyphs
    return Measured(
        left=min(lefts),
        top=min(tops),
        right=max(rights),
        bottom=max(bottoms),
        baseline=median(feet),
        size=size,
        text=plain_text(line).strip() or UNKNOWN,
        first_right=max(rights[: len(first)]),
        second_left=lefts[len(first)] if len(line.words) > 1 else max(rights),
        widest_gap=max(map(sub, lefts[1:], rights), default=0),
        bold=sum([glyph.bold for glyph in letters]) / len(letters),
        italic=[glyph.style for glyph in letters].count("italic") / len(letters),
        math=sum([glyph.math for glyph in glyphs]) / len(glyphs),
        marked=2 * sum(glyph.bold or glyph.style == "italic" or glyph.char.isupper() for glyph in first) > len(first),
        raised=glyphs[0].script == "super",
        opens_with_math=glyphs[0].math,
        # A formula may have a program's names in it.
        monospace=is_monospace(letters) and 2 * len(letters) > sum([glyph.char.isalpha() for glyph in glyphs]),
    )


def is_monospace(letters: Sequence[Glyph]) -> bool:
    return sum([glyph.style == "monospace" for glyph in letters]) > 0.7 * len(letters)


def plain_text(line: Line) -> str:
    """With formulas in plain letters."""
    return " ".join("".join([g.char if g.math else g.text for g in word.glyphs]) for word in line.words)
