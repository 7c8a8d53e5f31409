"""Fractions: a bar with something centred over it and something centred under it."""

from inftysvm.formula.nodes import Candidate, Node, Row, around, left_to_right
from inftysvm.formula.parse.candidates import AXIS, own_size, symbol_of


def fraction(bar: Node, above: Row, below: Row) -> Node:
    line, box = symbol_of("−"), around([bar, *above, *below])
    # The parts are as large as the row's type in a display, and a script's size elsewhere.
    parts = parts_size(above, below) or around(above).height / 1.5
    reading = Candidate(0.0, line, bar.y, AXIS, 0.1, parts, 0.85, 0.16)
    return Node("fraction", box, line, bar.glyphs, bar.box, [reading], above=above, below=below)


def parts_size(above: Row, below: Row) -> float | None:
    """The x-height of a fraction's numerator and denominator, judged from the first telling symbol of each."""
    firsts = [next(filter(None, map(own_size, left_to_right(part))), None) for part in (above, below)]
    sizes = [size for size in firsts if size]
    return sum(sizes) / len(sizes) if sizes else None


def within(bar: Node, part: Row, others: Row) -> Row:
    """What reaches in between a numerator or denominator and the ends of its bar has nowhere else to go."""
    box = around(part)
    side = [node for node in others if bar.box.left < node.x < bar.box.right and bar.clearance(node.box) >= 0]
    # An exponent may stand clear of the rest of a numerator, but under a denominator the next row comes close.
    reaching = [node for node in side if node.clearance(box) < 0 and node.y < box.bottom]
    return [node for node in reaching if node.box.width < bar.box.width]
