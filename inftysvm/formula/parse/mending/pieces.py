"""What the ways of mending share."""

from inftysvm.formula.nodes import Node, Row, around
from inftysvm.formula.parse.candidates import placed, symbol_of


def joined(pieces: Row, char: str) -> Node:
    box, symbol = around(pieces), symbol_of(char)
    glyphs = tuple(glyph for piece in pieces for glyph in piece.glyphs)
    return Node("symbol", box, symbol, glyphs, box, [placed(symbol, box)])


def is_over_letter(sign: Node, nodes: Row, size: float) -> bool:
    under = [n for n in nodes if n.box.left < sign.x < n.box.right and n.y > sign.y and n.role == "letter"]
    return any(0 <= sign.clearance(letter.box) < 0.5 * size for letter in under)
