"""Find the tables that brackets hold, and the one that a whole formula may be."""

import math
from itertools import takewhile

from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import AXIS, centred, own_size
from inftysvm.formula.parse.frames import smaller
from inftysvm.formula.parse.mending.upright import TALL
from inftysvm.formula.parse.options import LEAST_STRETCH
from inftysvm.formula.parse.tables.cells import axis_of, has_large_type, split_columns, split_rows, table_of
from inftysvm.formula.parse.tables.ruled import fold_augmented

# In x-heights.
_TABLE_MARGIN = 1.25
_BINOMIAL = {"height": 3.0, "height_error": 0.2, "stretched": False}
"""The brackets of one, in the x-heights of its own row."""
_IN_LABELS = ("letter", "digit", "dots")


def fold_tables(nodes: Row, size: float) -> Row:
    """Make a table of whatever stands in several rows between two brackets, beside one, or in the whole formula."""
    for opener in [node for node in nodes if node.char in ("(", "[") and _may_hold_rows(node, nodes, size)]:
        if opener in nodes and (held := _up_to_closer(opener, nodes)):
            if not has_large_type(held, size):
                nodes = _fold_small_table(opener, held, nodes, size)
            elif opener.box.height > LEAST_STRETCH * size:
                nodes = fold_augmented(opener, held, nodes, size)
    for fence in sorted((node for node in nodes if _is_tall_fence(node, size)), key=lambda node: node.box.height):
        for side in (1, -1):
            if fence in nodes and fence.role != ("close" if side > 0 else "open"):
                held = _held_by(fence, nodes, size, side)
                if len(rows := split_rows(held, size)) > 1:
                    nodes = [*without(nodes, held), table_of(split_columns(rows, size, is_fenced=True), fence.box)]
                    nodes = _with_row_labels(fence, len(rows), nodes, size) if fence.role == "open" else nodes
    rows = split_rows(nodes, size)
    return [table_of(split_columns(rows, size), around(nodes))] if len(rows) > 1 else nodes


def _may_hold_rows(opener: Node, nodes: Row, size: float) -> bool:
    """In an exponent, the brackets of a binomial are no taller than plain ones on the line, but stand higher."""
    box = opener.box
    if not SCRIPT_RATIO <= (height := box.height / (LEAST_STRETCH * size)) <= 1:
        return height > 1
    if _is_before_two_rows(opener, nodes, size):
        return True
    bases = (node.box for node in nodes if -0.2 * size < box.left - node.box.right < 2 * size)
    return any(base.bottom > box.bottom + 0.2 * size and base.top < box.bottom for base in bases)


def _is_before_two_rows(opener: Node, nodes: Row, size: float) -> bool:
    """In some typefaces a small binomial has plain brackets. It has nothing on their axis."""
    held = _up_to_closer(opener, nodes)
    above, below = ([n for n in held if side * (n.y - opener.y) > size / 4 and own_size(n)] for side in (-1, 1))
    if not (above and below) or any(node.box.top < opener.y - size / 8 < node.box.bottom - size / 4 for node in held):
        return False
    return above[0].box.bottom <= below[0].box.top


def _with_row_labels(opener: Node, count: int, nodes: Row, size: float) -> Row:
    """A bordered matrix has a short one before each of its rows."""
    held = list(takewhile(lambda node: node.role not in ("relation", "binary"), _held_by(opener, nodes, size, -1)))
    rows = split_rows(held, size)
    if len(rows) != count or any(len(row) > 3 or node.role not in _IN_LABELS for row in rows for node in row):
        return nodes
    return [*without(nodes, held), table_of([[row] for row in rows], opener.box)]


def _after(opener: Node, nodes: Row) -> Row:
    return left_to_right([node for node in nodes if node.x > opener.x and opener.box.top < node.y < opener.box.bottom])


def _up_to_closer(opener: Node, nodes: Row) -> Row:
    """What lies between a bracket and the one that closes it. Nothing if other tall brackets come between."""
    box, beside = opener.box, _after(opener, nodes)
    held = list(takewhile(lambda node: node.box.height < 0.8 * box.height or node.char == "|", beside))
    return held if len(held) < len(beside) and beside[len(held)].role == "close" else []


def _fold_small_table(opener: Node, held: Row, nodes: Row, size: float) -> Row:
    """A binomial or a matrix in a line of text or in an exponent: rows of small type between two brackets."""
    small = SCRIPT_RATIO * size
    is_script = not has_large_type(held, small) and opener.box.height < LEAST_STRETCH * size
    small = smaller(small, size) if is_script else small
    if len(rows := split_rows(held, small)) < 2:
        return nodes
    table, others = table_of(split_columns(rows, 0.5 * small), opener.box), without(nodes, held)
    if is_script:  # Its brackets would pass for plain ones on a higher line.
        closer = next(node for node in _after(opener, others) if node.role == "close")
        for node in (opener, table, closer):
            node.candidates = [centred(node.symbol, opener.box)._replace(**_BINOMIAL)]
    return [*others, table]


def _is_tall_fence(node: Node, size: float) -> bool:
    narrow = node.kind == "symbol" and node.box.height > 3 * node.box.width and node.role != "large"
    return node.box.height > TALL * size and (narrow or node.role in ("open", "close", "fence"))


def _held_by(fence: Node, nodes: Row, size: float, side: int) -> Row:
    """What lies beside a bracket, up to the next one of its height."""
    beside = [n for n in nodes if side * (n.x - fence.x) > 0 and fence.box.top < n.y < fence.box.bottom]
    held = []
    for node in sorted(beside, key=lambda node: side * node.x):
        if _is_tall_fence(node, size) and node.box.height > 0.9 * fence.box.height:
            break
        held.append(node)
    is_closed = len(held) < len(beside)
    if side > 0 and not is_closed and len(held) > 2 and _ends_sentence(held, fence, size):
        held.pop()
    off_axis = [n for n in held if (axis := axis_of(n, size)) is not None and abs(axis - fence.y) > 0.7 * size]
    if not off_axis:
        return []
    # The argument of a hypergeometric function follows its two rows of parameters closely.
    end = next((at for at, node in enumerate(held) if node.char == ";" and abs(node.box.top - fence.y) < 0.7 * size), 0)
    if side > 0 and end > held.index(off_axis[-1]) and _are_off_axis(held[:end], fence, size):
        return held[:end]
    table = _up_to_gap(held, off_axis[-1], size, side)
    # An infinite matrix ends in dots.
    return held if is_closed and all(node.is_dot for node in held[len(table) :]) else table


def _ends_sentence(nodes: Row, brace: Node, size: float) -> bool:
    """Whether the last is a stop or comma on the formula's own baseline, and in no row of the cases."""
    *others, last = nodes
    is_stop = last.char in (".", ",", ";", "⋅", "′") and 0 < (last.box.top - brace.y) / size < AXIS + 0.1
    return is_stop and _are_off_axis(others, brace, size)


def _are_off_axis(nodes: Row, fence: Node, size: float) -> bool:
    axes = (axis_of(node, size) for node in nodes)
    return not any(axis is not None and abs(axis - fence.y) < 0.4 * size for axis in axes)


def _up_to_gap(nodes: Row, last: Node, size: float, side: int) -> Row:
    """Leave out what goes on along the formula's own axis after the table has ended."""
    end = -math.inf
    for position, node in enumerate(nodes):
        near, far = sorted((side * node.box.left, side * node.box.right))
        if near - end > _TABLE_MARGIN * size and side * node.x > side * last.x:
            return nodes[:position]
        end = max(end, far)
    return nodes
