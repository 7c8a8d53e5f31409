"""What the three writers have in common."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from inftysvm.document import Cell, Formula
from inftysvm.flow.passages import Passage, Picture
from inftysvm.flow.passages.prose import Piece
from inftysvm.formula.write.spelling import escape_text

SaveFigure = Callable[[Picture], str]
"""Saves a figure, and gives the path from the document to it: ASCII letters, digits, and "-_./" only."""
FIGURE_MARKER = "[Figure]"
END_MARK = "∎"
DEEPEST_LIST = 4


def tagged(formula: Formula) -> str:
    return formula.latex + (rf" \tag{{{escape_text(formula.number)}}}" if formula.number else "")


def display_of(passage: Passage) -> Formula | None:
    first = passage.pieces[0] if passage.kind == "formula" else None
    return first if isinstance(first, Formula) else None


def with_levels(passages: Iterable[Passage]) -> Iterator[Passage]:
    """Lists nest one level at a time, and only the first title is one."""
    depth, titled = 0, False
    for passage in passages:
        depth = min(passage.level, depth + 1, DEEPEST_LIST) if passage.kind == "item" else 0
        if passage.kind == "item":
            passage = passage._replace(level=max(depth, 1))
        elif passage.kind == "title" and titled:
            passage = passage._replace(kind="heading", level=1)
        titled |= passage.kind in ("title", "heading")
        yield passage


def html_table(passage: Passage, spell: Callable[[Sequence[Piece]], str]) -> str:
    def spans(cell: Cell) -> str:
        return f' rowspan="{cell.rows}"' * (cell.rows > 1) + f' colspan="{cell.columns}"' * (cell.columns > 1)

    rows = ("".join(f"<td{spans(cell)}>{spell(pieces)}</td>" for cell, pieces in row) for row in passage.rows)
    return "\n".join(["<table>", *(f"<tr>{row}</tr>" for row in rows), "</table>"])
