"""Results, as Markdown."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inftysvm.symbols import Symbol


class Table(NamedTuple):
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def markdown(self) -> str:
        lines = [_line(self.header), "|---" * len(self.header) + "|", *map(_line, self.rows)]
        return "\n".join([self.caption, "", *lines, ""])


def percent(right: np.ndarray) -> str:
    return f"{100 * right.mean():.2f}" if right.size else "–"


def beside(ours: object, papers: object) -> str:
    return f"{ours} ({papers})"


def name(symbol: Symbol) -> str:
    """Unicode has no italic digits, so their style is spelled out."""
    unmarked = symbol.style != "roman" and symbol.text.isascii()
    return f"{symbol.style} {symbol.text}" if unmarked else symbol.text


def _line(cells: Sequence[object]) -> str:
    escapes = {ord(char): "\\" + char for char in "\\|*_`<"}
    return "| " + " | ".join(str(cell).translate(escapes) for cell in cells) + " |"
