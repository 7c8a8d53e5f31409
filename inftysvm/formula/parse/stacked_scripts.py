"""Subscripts in several rows, on a tall bar, a sum or a sup. The search for scripts knows only one row."""

from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.tables.cells import axis_of, has_large_type, split_rows, table_of
from inftysvm.symbols.names import TAKE_LIMITS

_NAME_ENDS = frozenset(name[-1] for name in TAKE_LIMITS)
# In x-heights.
_TALL, _LETTER_GAP = 3.0, 0.45


def stacked_subscripts(nodes: Row, size: float) -> dict[Node, Node]:
    """The table of each sign that has one. `nodes` are from left to right."""
    found = {}
    for sign in reversed(nodes):
        is_tall = sign.role in ("fence", "close") and sign.box.height > _TALL * size
        ends_name = sign.char in _NAME_ENDS and sign.symbol.style == "roman"
        if (is_tall or ends_name or sign.role == "large") and not sign.below:
            own = _at_foot(sign, nodes, size)
            rows = split_rows(own, SCRIPT_RATIO * size) if len(own) > 5 and not has_large_type(own, size) else []
            if len(rows) > 1 and all(map(_is_condition, rows)):
                found[sign] = table_of([[row] for row in rows], around(own))
                nodes = without(nodes, own)
    return found


def _is_condition(row: Row) -> bool:
    """Such as i < j, d | n or p prime."""
    is_worded = sum(node.role == "letter" and node.symbol.style == "roman" for node in row) > 2
    return is_worded or any(node.role == "relation" or node.char == "|" for node in row)


def _at_foot(sign: Node, nodes: Row, size: float) -> Row:
    own, reach, axis = [], sign.box.right, (axis_of(sign, size) or sign.y) if sign.role == "letter" else sign.y
    for node in left_to_right([node for node in nodes if node.box.left > sign.x and node.y > axis + 0.15 * size]):
        if node.box.left - reach > _LETTER_GAP * size or node.box.height > 1.7 * size:
            break
        own.append(node)
        reach = max(reach, node.box.right)
    return own
