"""Fractions: a bar with something centred over it and something centred under it."""

from inftysvm.formula.nodes import Candidate, Node, Row, around, left_to_right
from inftysvm.formula.parse.candidates import AXIS, own_size, symbol_of

# In x-heights.
_FRACTION_GAP = 1.5
_SCRIPT_REACH = 0.6


def fraction(bar: Node, near: Row, size: float) -> Node | None:
    above, below = part_beside(bar, near, size, -1), part_beside(bar, near, size, 1)
    if not (_is_part(above) and _is_part(below) and _is_balanced(bar, above, below, size)):
        return None
    line, box = symbol_of("−"), around([bar, *above, *below])
    # The parts are as large as the row's type in a display, and a script's size elsewhere.
    parts = parts_size(above, below) or around(above).height / 1.5
    reading = Candidate(0.0, line, bar.y, AXIS, 0.06, parts, 0.85, 0.16)
    return Node("fraction", box, line, bar.glyphs, bar.box, [reading], above=above, below=below)


def parts_size(above: Row, below: Row) -> float | None:
    """The x-height of a fraction's numerator and denominator, judged from the first telling symbol of each."""
    firsts = [next(filter(None, map(own_size, left_to_right(part))), None) for part in (above, below)]
    sizes = [size for size in firsts if size]
    return sum(sizes) / len(sizes) if sizes else None


def part_beside(bar: Node, near: Row, size: float, side: int) -> Row:
    """What stands over a bar (side -1) or under it (side 1), up to the next bar or row."""
    left, right = bar.box.left - 0.25 * size, bar.box.right + 0.25 * size
    beyond = sorted(
        (node for node in near if side * (node.y - bar.y) > 0 and bar.clearance(node.box) > -0.2 * size),
        key=lambda node: bar.clearance(node.box),
    )
    part: Row = []
    reach = _FRACTION_GAP * size
    for position, node in enumerate(beyond):
        gap = bar.clearance(node.box)
        if gap > reach:
            break
        if node.box.left < left or node.box.right > right or (node.is_bar and node.box.width >= bar.box.width):
            if node.is_bar and node.box.left < bar.x < node.box.right:
                break
            continue
        if part and gap >= reach - _SCRIPT_REACH * size and _belongs_further_on(node, part, beyond[position:], size):
            continue
        end = gap + node.box.height + _SCRIPT_REACH * size
        reach = max(reach, end) if part else end
        part.append(node)
    return _above_next_row(part, size) if side > 0 else part


def _above_next_row(denominator: Row, size: float) -> Row:
    """In a tight table the next row's superscripts come close to a denominator, but they are below its baseline."""
    if any(node.box.height > 2.5 * size or node.kind == "fraction" or node.role == "large" for node in denominator):
        return denominator
    readings = [node.candidates[0] for node in denominator if own_size(node)]
    if not readings:
        return denominator
    first = next(reading for reading in readings if reading.size > 0.85 * max(other.size for other in readings))
    baseline = first.y + first.rise * first.size
    return [node for node in denominator if node.box.top < baseline + 0.55 * size]


def _belongs_further_on(node: Node, part: Row, further: Row, size: float) -> bool:
    """Whether something just clear of a numerator or denominator is part of the next row of a table."""
    if any(member.role == "large" or member.box.height > 2.3 * size for member in part if member.kind == "symbol"):
        return (own_size(node) or 0) > 0.88 * size
    if (own_size(node) or 0) > 0.88 * size or node.box.height > 1.7 * size:
        return True
    follows = any(-0.4 * size < node.box.left - member.box.right < 0.6 * size for member in part)
    return (not follows and node.box.height > 0.5 * size) or any(
        other.is_bar and other is not node and other.box.left <= node.box.left and node.box.right <= other.box.right
        for other in further
    )


def _is_part(nodes: Row) -> bool:
    return not all(node.is_bar or (node.kind == "symbol" and node.role == "accent") for node in nodes)


def _is_balanced(bar: Node, above: Row, below: Row, size: float) -> bool:
    """A fraction line is close to both its parts and as long as the longer, and both are centred on it."""
    boxes = around(above), around(below)
    over, under = (bar.clearance(box) / size for box in boxes)
    overlines_a_letter = under < 0.38 and len(below) == 1 and below[0].role == "letter"
    if over > (0.7 if overlines_a_letter else 1.25):
        return False
    longest = max(box.width for box in boxes)
    if not longest - 0.1 * size - 1 <= bar.box.width <= 1.25 * longest + 1.5 * size:
        return False
    slack = 0.3 * size + 0.08 * bar.box.width
    return bar.box.width > 3 * size or all(abs((box.left + box.right) / 2 - bar.x) < slack for box in boxes)
