"""Each formula of a region, as the glyphs that it holds."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from inftysvm.drafts import Place
from inftysvm.formula.locate.classes import PROSE
from inftysvm.formula.locate.displays import find_displays, is_crop, text_of
from inftysvm.formula.locate.enclosed import without_enclosed
from inftysvm.formula.locate.inline import inline_spans
from inftysvm.formula.locate.sheet import SheetLine


class Span(NamedTuple):
    indices: Sequence[int]
    """In `Page.glyphs`."""
    display: bool
    row: Place | None = None
    """That of a neighbour on its baseline, where prose shows the baseline."""
    open_ends: tuple[bool, bool] = (False, False)
    """Whether it may have begun on the line before, and may go on in the next."""
    text: Container[int] = ()
    """The glyphs of words such as "if" and "for all"."""
    number: Sequence[int] = ()
    """The glyphs of the equation number."""
    label: str = ""


def find_spans(lines: list[SheetLine], size: float, inline: bool) -> Iterator[Span]:
    lines, enclosed = without_enclosed(lines, size)
    displays = [] if inline else find_displays(lines, size)
    for display in displays:
        text = () if is_crop(lines) else {index for line in display.lines for index in text_of(line)}
        yield Span(display.indices, True, text=text, number=display.number, label=display.label)
    displayed = {line.indices.start for display in displays for line in display.lines}
    for line in lines:
        for span in () if line.indices.start in displayed else inline_spans(line, size):
            own = line.indices[span.start : span.stop]
            indices = [*own, *(index for owner in own for index in enclosed.get(owner, ()))]
            yield Span(indices, False, _row_at(line, span.start), (not span.start, span.stop >= len(line.indices) - 1))


def _row_at(line: SheetLine, position: int) -> Place | None:
    level = [at for at, draft in enumerate(line.drafts) if not draft.place.stacked]
    if sum(line.classes[at] == PROSE for at in level) < 3:
        return None
    return line.drafts[min(level, key=lambda at: abs(at - position))].place
