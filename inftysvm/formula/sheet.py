"""A page as the search for formulas sees it: glyphs by index, boxes without skew, and the size of the type."""

import math
import re
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median

from inftysvm.document import Box, Glyph, Line, Page
from inftysvm.formula.candidates import leaf, main_size, symbol_of
from inftysvm.formula.classes import PROSE, classes_of, with_arguments
from inftysvm.formula.frames import Frame
from inftysvm.formula.nodes import Row

_ON_THE_BASELINE = frozenset("abcdehiklmnorstuvwxzABCDEFGHIKLMNOPRSTUVWXYZ")
_WORD = re.compile(f"{PROSE}{{2,}}")
_NEARBY = 20
_NEAREST_LETTERS = 7


@dataclass(slots=True)
class SheetLine:
    line: Line
    indices: range
    """Of its glyphs in `Page.glyphs`."""
    classes: str
    box: Box
    words: list[int]
    """The lengths of its words of prose."""

    @property
    def is_prose(self) -> bool:
        count, letters = len(self.words), sum(self.words)
        share = letters / len(self.classes)
        return (share > 0.7 and letters > 3) or (share > 0.4 and count > 2) or count > 5


class Sheet:
    def __init__(self, page: Page) -> None:
        self.glyphs: list[Glyph] = []
        self.lines: list[SheetLine] = []
        self._slope = math.tan(math.radians(page.skew))
        for line in page.lines:
            self._add(line)
        letters = [index for line in self.lines for index in self._letters(line, line.indices[:10])]
        if len(letters) >= 20:
            self.size = median(map(self._size_of, letters))
        else:
            self.size = main_size(self.leaves(list(range(min(len(self.glyphs), 200)))))

    def _add(self, line: Line) -> None:
        by_word = [classes_of(word) for word in line.words]
        start = len(self.glyphs)
        self.glyphs += line.glyphs
        if indices := range(start, len(self.glyphs)):
            classes = with_arguments("".join(by_word), self.glyphs[start:])
            ends = list(accumulate(map(len, by_word), initial=0))
            words = [len(word) for word in _WORD.findall(" ".join([classes[a:b] for a, b in pairwise(ends)]))]
            self.lines.append(SheetLine(line, indices, classes, self._level_line(indices), words))

    def _level_line(self, indices: range) -> Box:
        if abs(self._slope) < 0.001:
            return Box.around([glyph.box for glyph in self.glyphs[indices.start : indices.stop]])
        return Box.around(map(self.level, indices))

    def level(self, index: int) -> Box:
        """A glyph's box as it would be on a page without skew."""
        left, top, right, bottom = self.glyphs[index].box
        x, y, lean = (left + right) / 2, (top + bottom) / 2, abs(self._slope)
        # Skew makes a long bar's box taller, and a tall bracket's wider. Round letters hardly change.
        width, height = right - left, bottom - top
        if width > 3 * height:
            height -= round(lean * width)
        elif height > 3 * width:
            width -= round(lean * height)
        width, height = max(width, 1), max(height, 1)
        left, top = round(x + self._slope * y - width / 2), round(y - self._slope * x - height / 2)
        return Box(left, top, left + width, top + height)

    def box(self, indices: list[int]) -> Box:
        """Around some glyphs, in the image's pixels."""
        return Box.around([self.glyphs[index].box for index in indices])

    def leaves(self, indices: list[int]) -> Row:
        return [leaf(index, self.glyphs[index], self.level(index)) for index in indices]

    def frame_at(self, line: SheetLine, span: range) -> Frame | None:
        """The baseline and size of the prose around some positions in a line, if there is enough of it."""
        nearby = self._letters(line, line.indices[max(span.start - _NEARBY, 0) : span.stop + _NEARBY])
        start = line.indices[span.start]
        letters = sorted(nearby, key=lambda index: abs(index - start))[:_NEAREST_LETTERS]
        if len(letters) < 3:
            return None
        baseline = median([self.level(index).bottom for index in letters])
        # Capitals may be small capitals.
        sizes = [self._size_of(index) for index in letters if self.glyphs[index].char.islower()]
        return Frame.near(baseline, median(sizes), slack=0.12) if len(sizes) > 1 else None

    def _letters(self, line: SheetLine, indices: range) -> list[int]:
        """The letters of prose that show where the baseline is."""
        classes, start = line.classes, line.indices.start
        return [i for i in indices if classes[i - start] == PROSE and self.glyphs[i].char in _ON_THE_BASELINE]

    def _size_of(self, index: int) -> float:
        glyph = self.glyphs[index]
        return max(glyph.box.height, 1) / (symbol_of(glyph.char, glyph.style).top + 0.02)
