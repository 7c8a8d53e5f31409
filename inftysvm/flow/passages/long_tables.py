"""A table that goes on over a page."""

from collections.abc import Sequence

from inftysvm.document import Cell, Formula
from inftysvm.flow.passages.prose import Piece, Text

Row = Sequence[tuple[Cell, Sequence[Piece]]]
_MOST_ROWS = 500
"""Bounds the memory for a book that is one table."""


def joined_rows(rows: Sequence[Row], following: Sequence[Row]) -> list[Row]:
    """The rows of both parts, with a repeated header once; nothing if their columns differ."""
    columns, others = _columns(rows), _columns(following)
    if (
        len(rows) > _MOST_ROWS
        or len(columns) < 2
        or columns.keys() != others.keys()
        or _width(rows) != _width(following)
    ):
        return []
    # Left and right pages have different margins.
    shift = min(columns.values())[0] - min(others.values())[0]
    if any(left > others[at][1] + shift or right < others[at][0] + shift for at, (left, right) in columns.items()):
        return []
    pairs = enumerate(zip(rows[:3], following, strict=False))
    repeated = next((at for at, (row, other) in pairs if _wording(row) != _wording(other)), 0)
    if any(at + cell.rows > repeated for at, row in enumerate(following[:repeated]) for cell, _ in row):
        repeated = 0
    return [*rows, *following[repeated:]]


def _width(rows: Sequence[Row]) -> int:
    return sum(cell.columns for cell, _ in rows[0])


def _columns(rows: Sequence[Row]) -> dict[int, tuple[int, int]]:
    """The left and right end of each one's first entries."""
    ends: dict[int, tuple[int, int]] = {}
    for cell in (cell for row in rows[:8] for cell, _ in row if cell.lines and cell.columns == 1):
        left, right = ends.get(cell.column, (cell.box.left, cell.box.right))
        ends[cell.column] = min(left, cell.box.left), max(right, cell.box.right)
    return ends


def _wording(row: Row) -> list[list[str]]:
    return [
        [own.text if isinstance(own, Text) else own.latex for own in pieces if isinstance(own, Text | Formula)]
        for _, pieces in row
    ]
