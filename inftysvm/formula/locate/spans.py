"""Each formula of a region, as the glyphs that it holds."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from typing import NamedTuple

from inftysvm.drafts import Draft, Place
from inftysvm.formula.locate.displays import find_displays
from inftysvm.formula.locate.inline import goes_on, inline_spans, is_trifle
from inftysvm.formula.locate.sheet import LETTER, SheetLine
from inftysvm.formula.parse.parser import MOST_GLYPHS


class Span(NamedTuple):
    indices: Sequence[int]
    """In `Page.glyphs`."""
    display: bool
    row: Place | None = None
    """That of a neighbour on its baseline, where prose shows the baseline."""
    open_ends: tuple[bool, bool] = (False, False)
    """Whether it may have begun on the line before, and may go on in the next."""
    text: Collection[int] = ()
    """The glyphs of words such as "if" and "for all"."""
    number: Sequence[int] = ()
    """The glyphs of the equation number."""
    label: str = ""
    moves: tuple[tuple[range, int, int], ...] = ()
    """For the glyphs on each later line, how far right and down they would be if the formula had not been broken."""


def find_spans(lines: list[SheetLine], size: float, inline: bool) -> list[Span]:
    displays = [] if inline else find_displays(lines, size)
    spans = [Span(own.indices, True, text=own.text, number=own.number, label=own.label) for own in displays]
    displayed = {line.indices.start for display in displays for line in display.lines}
    last: tuple[SheetLine, range] | None = None
    for line in lines:
        found = [] if line.indices.start in displayed else inline_spans(line)
        # The 0 of "x = 0" is no trifle, though it may be all that the next line has of it.
        found = [own for own in found if not is_trifle(line, own) or (last and goes_on(*last, line, own, size))]
        for span in found:
            indices = line.indices[span.start : span.stop]
            ends = (not span.start, span.stop >= len(line.indices) - 1)
            new = Span(indices, False, _row_at(line, span.start), ends, line.words_in(span))
            if last and len(spans[-1].indices) + len(indices) <= MOST_GLYPHS and goes_on(*last, line, span, size):
                new = _joined(spans.pop(), new, last[0], line, size)
            spans.append(new)
        last = (line, found[-1]) if found else None
    return spans


def _joined(first: Span, second: Span, line: SheetLine, following: SheetLine, size: float) -> Span:
    _, right, down = first.moves[-1] if first.moves else (None, 0, 0)
    right += round(line.box.right - following.box.left + 0.7 * size)
    down += round(_baseline(line.drafts[::-1]) - _baseline(following.drafts))
    return first._replace(
        indices=[*first.indices, *second.indices],
        open_ends=(first.open_ends[0], second.open_ends[1]),
        text=[*first.text, *second.text],
        moves=(*first.moves, (following.indices, right, down)),
    )


def _baseline(drafts: Sequence[Draft]) -> float:
    return next((draft for draft in drafts if not draft.place.stacked), drafts[0]).place.baseline


def _row_at(line: SheetLine, position: int) -> Place | None:
    level = [at for at, draft in enumerate(line.drafts) if not draft.place.stacked]
    if [line.classes[at] for at in level].count(LETTER) < 3:
        return None
    after = bisect_left(level, position)
    return line.drafts[min(level[max(after - 1, 0) : after + 1], key=lambda at: abs(at - position))].place
