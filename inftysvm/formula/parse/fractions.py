"""Fractions: a bar with something centred over it and something centred under it."""

from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.formula.nodes import Candidate, Node, Row, around, walk, without
from inftysvm.formula.parse.candidates import AXIS, on_the_line, own_size, symbol_of
from inftysvm.formula.parse.frames import FULL_SIZE

_NEAREST_FRACTION = 0.2
"""In x-heights. TeX leaves 0.28 beside one."""
_SUM_HEIGHT = 2.1
"""In x-heights, in a line of text."""


def fraction(bar: Node, above: Row, below: Row) -> Node:
    above, below = _nearest_row(bar, above), _nearest_row(bar, below)
    line, box = symbol_of("−"), around([bar, *above, *below])
    # The parts are as large as the row's type in a display, and a script's size elsewhere.
    parts = parts_size(above, below) or around(above).height / 1.5
    reading = Candidate(0.0, line, bar.y, AXIS, 0.1, parts, 0.85, 0.16)
    return Node("fraction", box, line, bar.glyphs, bar.box, [reading], above=above, below=below)


def is_between_scripts(bar: Node, above: Row, below: Row, others: Row, size: float) -> bool:
    """Whether it is the bar of a subscript, under a superscript. A fraction would keep clear of the letter before."""
    is_letter = len(below) == 1 and (below[0].role == "letter" or below[0].char == "∂")
    if not is_letter or not 0 < (own_size(below[0]) or 0) < FULL_SIZE * size:
        return False
    return any(
        node.box.top < bar.y < node.box.bottom and node.x < bar.box.left < node.box.right + _NEAREST_FRACTION * size
        for node in without(others, above + below)
        if node.role == "letter" and (own_size(node) or 0) > FULL_SIZE * size
    )


def parts_size(above: Row, below: Row) -> float | None:
    """The x-height of a fraction's numerator and denominator, judged from the first telling symbol of each."""
    sizes = [size for part in (above, below) if (size := _size_of(on_the_line(part)))]
    # An x may be an X, and so counts only where nothing else tells.
    sure = [size for size, caseless in sizes if not caseless] or [size for size, _ in sizes]
    return sum(sure) / len(sure) if sure else None


def _size_of(part: Row) -> tuple[float, bool] | None:
    """With whether it rests on a letter that has its shape in two sizes, as x and X do, or κ and K."""
    for at, node in enumerate(part):
        if node.kind == "radical" and node.body:
            return _size_of(on_the_line(node.body) + part[at + 1 :])
        if "integral" in node.symbol.traits and (sizes := list(filter(None, map(own_size, part[at + 1 :])))):
            return max(sizes), False
        if node.char in ("∑", "∏", "Σ", "Π") and part[at + 1 :]:
            # A sum may be of any height, and its limit comes next.
            return max(node.ink.height / _SUM_HEIGHT, *(own_size(other) or 0 for other in part[at + 1 :])), False
        if size := own_size(node):
            # Off the middle of a slightly enlarged bracket, it is in a binomial or a script.
            first = part[0]
            is_small = first.role == "open" and 3 < first.box.height / size < 4.7 and abs(node.y - first.y) > 0.7 * size
            size /= SCRIPT_RATIO if is_small else 1
            return size, "caseless" in node.symbol.traits or node.symbol.name == ("K", "italic")
    return None


def _nearest_row(bar: Node, part: Row) -> Row:
    """In a tight table the next row comes close, but it stands clear of the part and is in no smaller type."""
    has_operator = any(reading.symbol.kind == "large" for node in walk(part) for reading in node.candidates)
    if has_operator or len(on_the_line(part)) < len(part):  # Limits make rows of their own.
        return part
    part = sorted(part, key=lambda node: bar.clearance(node.box))
    reach, largest = 0, 0.0
    for position, node in enumerate(part):
        gap, size = bar.clearance(node.box), own_size(node) or 0
        is_as_large = size > 0.92 * largest or (node.kind == "fraction" and node.box.width > bar.box.width / 2)
        if largest and gap >= reach and is_as_large and not _is_exponent(node, part[position - 1], bar):
            return part[:position]
        reach, largest = max(reach, gap + node.box.height), max(largest, size)
    return part


def _is_exponent(node: Node, base: Node, bar: Node) -> bool:
    """In the least type it is as large as its base, and stands corner to corner with it."""
    slack = base.box.height / 2
    is_at_corner = 0 <= node.box.left - base.box.right < slack and base.clearance(node.box) < slack / 2
    return is_at_corner and node.y < bar.y and node.kind == "symbol"
