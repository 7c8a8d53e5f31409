"""What the three writers have in common."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from inftysvm.document import Cell, Formula
from inftysvm.flow.passages import Passage, Picture
from inftysvm.flow.prose import Piece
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


def rows_of(passage: Passage) -> list[list[tuple[Cell, Sequence[Piece]] | None]]:
    """For each place in a table, the cell that covers it."""
    height = max((cell.row + cell.rows for cell, _ in passage.cells), default=0)
    width = max((cell.column + cell.columns for cell, _ in passage.cells), default=0)
    rows: list[list[tuple[Cell, Sequence[Piece]] | None]] = [[None] * width for _ in range(height)]
    for cell, pieces in passage.cells:
        for row in rows[cell.row : cell.row + cell.rows]:
            row[cell.column : cell.column + cell.columns] = [(cell, pieces)] * cell.columns
    return rows


def html_table(passage: Passage, spell: Callable[[Sequence[Piece]], str]) -> str:
    lines = ["<table>"]
    for number, row in enumerate(rows_of(passage)):
        cells = []
        for column, entry in enumerate(row):
            if entry is None:
                cells.append("<td></td>")
            elif entry[0][:2] == (number, column):
                spans = zip(("rowspan", "colspan"), entry[0][2:4], strict=True)
                attributes = "".join(f' {name}="{span}"' for name, span in spans if span > 1)
                cells.append(f"<td{attributes}>{spell(entry[1])}</td>")
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return "\n".join([*lines, "</table>"])
