"""What a page's lines are part of."""

from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

from inftysvm.document.box import Box

BlockKind = Literal[
    "title",
    "heading",
    "paragraph",
    "item",
    "formula",
    "theorem",
    "proof",
    "code",
    "footnote",
    "caption",
    "table",
    "figure",
    "margin",
    "head",
    "foot",
    "page_number",
    "stamp",
]
FURNITURE = frozenset({"head", "foot", "page_number", "stamp"})
"""The kinds that belong to the page, and not to the document that is printed on it."""


class Cell(NamedTuple):
    """A cell of a table that has something in it. Rows and columns are counted from 0."""

    row: int
    column: int
    rows: int
    columns: int
    """How many it spans."""
    box: Box
    lines: tuple[int, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Block:
    """A paragraph, heading, table or the like, as far as it lies in one column."""

    kind: BlockKind
    box: Box
    lines: tuple[int, ...] = ()
    """Indices into `Page.lines`. A figure's are its labels."""
    level: int = 0
    """From 1, for a heading or an item of a list."""
    cells: tuple[Cell, ...] = ()
    resumes: bool = False
    """Whether it starts like the rest of a paragraph from an earlier column or page."""
    runs_on: bool = False
    """Whether it ends like one that goes on."""

    @property
    def shape(self) -> tuple[int, int]:
        """A table's counts of rows and columns."""
        return (
            max((cell.row + cell.rows for cell in self.cells), default=0),
            max((cell.column + cell.columns for cell in self.cells), default=0),
        )

    @property
    def rows(self) -> list[list[Cell]]:
        """The cells that start in each of a table's rows, with one that has no lines for each empty place."""
        height, width = self.shape
        rows = [{column: Cell(row, column, 1, 1, self.box, ()) for column in range(width)} for row in range(height)]
        for cell in self.cells:
            for row, column in product(range(cell.rows), range(cell.columns)):
                rows[cell.row + row].pop(cell.column + column, None)
            rows[cell.row][cell.column] = cell
        return [[row[column] for column in sorted(row)] for row in rows]
