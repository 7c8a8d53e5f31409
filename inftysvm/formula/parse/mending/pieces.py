"""What the ways of mending share."""

from collections.abc import Callable

from inftysvm.formula.nodes import Node, Row, around, left_to_right
from inftysvm.formula.parse.candidates import placed, symbol_of


def joined(pieces: Row, char: str) -> Node:
    box, symbol = around(pieces), symbol_of(char)
    glyphs = tuple(glyph for piece in pieces for glyph in piece.glyphs)
    return Node("symbol", box, symbol, glyphs, box, [placed(symbol, box)])


def runs_of(nodes: Row, adjoin: Callable[[Node, Node], bool]) -> list[Row]:
    """From left to right, the runs of two or more in which each adjoins the one before."""
    runs: list[Row] = []
    for node in left_to_right(nodes):
        if runs and adjoin(runs[-1][-1], node):
            runs[-1].append(node)
        else:
            runs.append([node])
    return [run for run in runs if len(run) > 1]


def is_over_letter(sign: Node, nodes: Row, size: float) -> bool:
    under = [n for n in nodes if n.box.left < sign.x < n.box.right and n.y > sign.y and n.role == "letter"]
    return any(0 <= sign.clearance(letter.box) < 0.5 * size for letter in under)
