"""Where the formulas in a line of prose begin and end."""

import re
from collections.abc import Iterator

from inftysvm.formula.brackets import CLOSING, OPENING, bracketed_length
from inftysvm.formula.links import CLAUSE_GAP
from inftysvm.formula.locate.classes import MATH, PROSE
from inftysvm.formula.locate.sheet import SheetLine
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.symbols import chars_with

_MOST_TRIMS = 12
_RUN = re.compile(f"[^{PROSE}]{{2,}}|{MATH}")
_ARITHMETIC = re.compile(r"\d[)\]]?[=<>][−(]?\d|\([−–]\d+\)")
_LABEL_BEFORE = re.compile(r"[(\[][\d.]+[)\]][,:]?|[\d.]+[:)]")
_LABEL_AFTER = re.compile(r"\(\d+\.[\d.]+\)|\[\d+\]|[A-Za-z]+")


def inline_spans(line: SheetLine, size: float) -> Iterator[range]:
    """The positions in the line of each formula."""
    text, classes = _Text(line), line.classes
    bullets = int(
        text.chars[0] in chars_with("bullet") and text.chars[1:2] != "⋅" and 1 in text.word_starts and PROSE in classes
    )
    for run in _RUN.finditer(classes, bullets):
        if MATH not in run[0] and not _ARITHMETIC.search(text.chars, *run.span()):
            continue
        for clause in text.clauses(range(*run.span()), size):
            span = text.trimmed(clause)
            if span.stop == clause[-1] and text.chars[span.stop] == "," and clause.stop < run.end():
                span = range(span.start, clause.stop)  # The comma of a list of formulas is set with them.
            if text.is_formula(span):
                yield span


class _Text:
    def __init__(self, line: SheetLine) -> None:
        self.glyphs, self.classes, self.chars = line.drafts, line.classes, line.chars
        self.word_starts = {word.start for word in line.word_spans}

    def is_formula(self, span: range) -> bool:
        chars = self.chars[span.start : span.stop]
        return self._has_math(span) or chars.startswith("...") or bool(_ARITHMETIC.search(chars))

    def clauses(self, run: range, size: float) -> Iterator[range]:
        """Cut a run where a sentence ends, and outside brackets at a comma that a wide space follows."""
        start, depth = run.start, 0
        for position in run[:-1]:
            char = self.chars[position]
            depth = max(depth + (char in OPENING) - (char in CLOSING), 0)
            if char not in ".,;" or position + 1 not in self.word_starts or position == start:
                continue
            if char == ".":
                ends = self.chars[position - 1] not in ".," and self.chars[position + 1] not in ".,"
            else:
                gap = self.glyphs[position + 1].place.box.left - self.glyphs[position].place.box.right
                ends = not depth and gap > CLAUSE_GAP * size
            if ends:
                yield range(start, position + 1)
                start = position + 1
        yield range(start, run.stop)

    def trimmed(self, span: range) -> range:
        """Leave to the prose its punctuation, its brackets, and numbers that only stand next to the formula."""
        for _ in range(_MOST_TRIMS):
            if not span:
                break
            if self._ends_with_prose(span):
                span = span[:-1]
            elif self._starts_with_prose(span):
                span = span[1:]
            elif (shorter := self._without_label(span)) != span:
                span = shorter
            else:
                break
        return span

    def _ends_with_prose(self, span: range) -> bool:
        chars, last = self.chars[span.start : span.stop], self.glyphs[span[-1]]
        if last.char == ")":
            return sum(map(chars.count, OPENING)) < sum(map(chars.count, CLOSING))
        is_sign = last.is_script or (self._has_math(span[-1:]) and last.char in "!’") or chars.endswith("...")
        return last.char in chars_with("inner") | OPENING and not is_sign

    def _starts_with_prose(self, span: range) -> bool:
        chars, first = self.chars[span.start : span.stop], self.glyphs[span[0]]
        if first.char == "(":  # At the end of a line, it may be closed in the next.
            return span.stop < len(self.chars) and not bracketed_length(chars)
        return first.char in chars_with("inner") | CLOSING and not (chars.startswith("...") or first.char == "]")

    def _without_label(self, span: range) -> range:
        """Drop a first word such as "(2)" or the number in "Lemma 2, x", or a last word such as "[7]"."""
        breaks = [position for position in span[1:] if position in self.word_starts]
        if not breaks:
            return span
        head, tail = self._plain_text(range(span.start, breaks[0])), self._plain_text(range(breaks[-1], span.stop))
        numbers_a_word = span.start and re.fullmatch(r"\d+,", head) and self.chars[breaks[0]].isalpha()
        if (numbers_a_word or _LABEL_BEFORE.fullmatch(head)) and not self._is_operator(breaks[0]):
            return range(breaks[0], span.stop)
        if _LABEL_AFTER.fullmatch(tail) and not self._is_operator(breaks[-1] - 1):
            return range(span.start, breaks[-1])
        return span

    def _has_math(self, span: range) -> bool:
        return MATH in self.classes[span.start : span.stop]

    def _plain_text(self, word: range) -> str:
        return "" if self._has_math(word) else self.chars[word.start : word.stop]

    def _is_operator(self, position: int) -> bool:
        return symbol_of(self.chars[position]).kind in ("binary", "relation")
