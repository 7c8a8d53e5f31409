"""Fold what is stacked into single nodes: fractions, radicals, accents, overlines and underlines.

The narrowest sign goes first, so that whatever is inside a construction is already one node when its turn comes.
"""

from inftysvm.document import Box
from inftysvm.formula.candidates import AXIS, might_be, own_size, symbol_of
from inftysvm.formula.nodes import Candidate, Kind, Node, Row, around, left_to_right, without
from inftysvm.symbols import Symbol, find_symbol

# All in x-heights.
_FRACTION_GAP = 1.5
_ACCENT_GAP = 0.56
_SCRIPT_REACH = 0.6

_ACCENTS = dict(zip("−∼⋅.•→⇀ˆ∧⌢ˇ∨˘⌣¨∘′`←↔", "¯˜˙˙˙⃗⃗ˆˆˆˇˇ˘˘¨˚´`←↔", strict=True))


def fold_stacks(nodes: Row, size: float) -> Row:
    signs = [node for node in nodes if is_bar(node) or _is_root(node, size) or _accent_of(node, size)]
    for sign in sorted(signs, key=lambda node: node.box.width):
        while sign in nodes and (made := _fold(sign, nodes, size)):
            own = [node for node in nodes if node.glyphs and node.glyphs[0] in made.glyphs]
            nodes = [*without(nodes, own + made.body + made.above + made.below), made]
            # A narrower accent on top of this one found no base when it had its turn.
            sign = next((other for other in signs if made.kind == "accent" and _rests_on(other, made, size)), sign)
    return nodes


def _fold(sign: Node, nodes: Row, size: float) -> Node | None:
    if _is_root(sign, size):
        return _radical(sign, nodes, size)
    near = [n for n in nodes if n.box.right > sign.box.left and n.box.left < sign.box.right and n is not sign]
    return _stack(sign, near, size) if near else None


def _rests_on(sign: Node, accent: Node, size: float) -> bool:
    over = accent.box.left < sign.x < accent.box.right and 0 <= accent.box.top - sign.box.bottom < _ACCENT_GAP * size
    return over and sign.box.width <= accent.ink.width


def is_bar(node: Node) -> bool:
    return node.kind == "symbol" and (node.char == "−" or node.box.width > 9 * node.box.height)


def _is_root(node: Node, size: float) -> bool:
    return node.char == "√" or (node.box.height > 1.2 * size and might_be(node, "√"))


def _accent_of(node: Node, size: float) -> Symbol | None:
    if node.kind != "symbol":
        return None
    if node.box.height > 0.75 * size and node.box.width < 1.5 * node.box.height:
        return None
    if is_bar(node):
        return find_symbol("¯")
    for reading in sorted(node.candidates, key=lambda reading: reading.cost):
        char = reading.symbol.char
        # A prime is steeper than an acute accent.
        if char in _ACCENTS and (char != "′" or node.box.width > 0.8 * node.box.height):
            return find_symbol(_ACCENTS[char])
    return None


def _stack(sign: Node, near: Row, size: float) -> Node | None:
    if not is_bar(sign):
        return _accent(sign, near, size)
    above, below = _part(sign, near, size, -1), _part(sign, near, size, 1)
    if above and below and _is_fraction(sign, above, below, size):
        return _fraction(sign, above, below)
    if accent := _accent(sign, near, size):
        return accent
    if above and _gap(sign, around(above)) < _ACCENT_GAP * size and _spans(sign, around(above), size):
        return _wrap("underline", sign, symbol_of("−"), above)
    return None


def _gap(sign: Node, box: Box) -> int:
    return max(box.top - sign.box.bottom, sign.box.top - box.bottom)


def _spans(bar: Node, box: Box, size: float) -> bool:
    return abs(box.left - bar.box.left) < 0.5 * size and abs(box.right - bar.box.right) < 0.6 * size


def _part(bar: Node, near: Row, size: float, side: int) -> Row:
    """What stands over a bar (side -1) or under it (side 1), up to the next bar or row."""
    left, right = bar.box.left - 0.25 * size, bar.box.right + 0.25 * size
    beyond = sorted(
        (node for node in near if side * (node.y - bar.y) > 0 and _gap(bar, node.box) > -0.2 * size),
        key=lambda node: _gap(bar, node.box),
    )
    part: Row = []
    reach = _FRACTION_GAP * size
    for position, node in enumerate(beyond):
        gap = _gap(bar, node.box)
        if gap > reach:
            break
        if node.box.left < left or node.box.right > right or (is_bar(node) and node.box.width >= bar.box.width):
            if is_bar(node) and node.box.left < bar.x < node.box.right:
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
        is_bar(other) and other is not node and other.box.left <= node.box.left and node.box.right <= other.box.right
        for other in further
    )


def _is_fraction(bar: Node, above: Row, below: Row, size: float) -> bool:
    """A fraction line is as long as the longer of its two parts, and both are centred on it."""
    if any(
        all((node.role == "accent" and node.kind == "symbol") or is_bar(node) for node in part)
        for part in (above, below)
    ):
        return False
    boxes = around(above), around(below)
    over, under = (_gap(bar, box) / size for box in boxes)
    if over > 1.25 or (
        over > 0.7 and under < 0.38 and all(node.role == "letter" for node in below) and len(below) == 1
    ):
        return False  # An overline, with a line of a table above it.
    slack = 0.3 * size + 0.08 * bar.box.width
    longest = max(box.width for box in boxes)
    if not longest - 0.1 * size - 1 <= bar.box.width <= longest + 1.5 * size + 0.25 * longest:
        return False
    return bar.box.width > 3 * size or all(abs((box.left + box.right) / 2 - bar.x) < slack for box in boxes)


def _fraction(bar: Node, above: Row, below: Row) -> Node:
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


def _accent(sign: Node, near: Row, size: float) -> Node | None:
    symbol = _accent_of(sign, size)
    under = [n for n in near if n.y > sign.box.bottom and _gap(sign, n.box) > -0.15 * size]
    close = [n for n in under if _gap(sign, n.box) < _ACCENT_GAP * min(size, 1.15 * (own_size(n) or size))]
    if not symbol or not close:
        return None
    base = min(close, key=lambda node: abs(node.x + 0.1 * node.box.height - sign.x))
    covered = [n for n in under if sign.box.left < n.x < sign.box.right and n.box.top < base.box.bottom + 0.2 * size]
    if base in covered and len(covered) > 1 and sign.box.width > 1.3 * size:
        return _wrap("accent", sign, symbol, covered)
    waits = any(_accent_of(node, size) and node.box.height < 0.55 * size for node in close)
    if waits or base.role in ("relation", "punctuation") or base.box.height < 0.4 * size:
        return None
    return (
        _wrap("accent", sign, symbol, [base])
        if base.box.left - 0.1 * size < sign.x < base.box.right + 0.25 * size
        else None
    )


def _wrap(kind: Kind, sign: Node, symbol: Symbol, body: Row) -> Node:
    """A node that sits on its row as the first thing inside it does."""
    first = left_to_right(body)[0]
    return Node(kind, around([sign, *body]), symbol, sign.glyphs, sign.box, first.candidates, body=body)


def _radical(sign: Node, nodes: Row, size: float) -> Node | None:
    box, glyphs = sign.box, sign.glyphs
    for bar in nodes:  # Old print and poor scans part the bar from the hook.
        if is_bar(bar) and max(abs(bar.box.left - box.right), abs(bar.box.top - box.top)) < 0.3 * size:
            box, glyphs = Box.around([box, bar.box]), glyphs + bar.glyphs
            break
    hook = box.left + min(0.62 * box.height, 1.75 * size, 0.6 * box.width)
    others = [node for node in nodes if not (node.glyphs and node.glyphs[0] in glyphs)]
    body = [node for node in others if hook < node.x < box.right and box.top <= node.box.top and node.y < box.bottom]
    if not body:
        return None
    index = [
        node
        for node in others
        if box.left < node.box.right and node.x <= hook and node.box.left > box.left - 0.9 * size
        if box.top < node.box.bottom < box.top + 0.62 * box.height and node.box.height < size * 1.2
    ]
    if not any(node.x > box.left for node in index):
        index = []
    first = left_to_right(body)[0]
    whole = Box.around([box, around(body + index)])
    return Node("radical", whole, symbol_of("√"), glyphs, box, first.candidates, body=body, above=index)
