"""Subscripts in several rows, as at the foot of a tall bar. The search for scripts knows only one row."""

from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.frames import SCRIPT_RATIO
from inftysvm.formula.parse.tables.cells import has_large_type, split_rows, table_of

# In x-heights.
_TALL, _LETTER_GAP = 3.0, 0.45


def stacked_subscripts(nodes: Row, size: float) -> dict[Node, Node]:
    """The table of each tall sign that has one. `nodes` are from left to right."""
    found = {}
    for sign in reversed(nodes):
        if sign.role in ("fence", "close", "large") and sign.box.height > _TALL * size and not sign.below:
            own = _at_foot(sign, nodes, size)
            rows = split_rows(own, SCRIPT_RATIO * size) if len(own) > 5 and not has_large_type(own, size) else []
            if len(rows) > 1 and all(any(node.role == "relation" for node in row) for row in rows):
                found[sign] = table_of([[row] for row in rows], around(own))
                nodes = without(nodes, own)
    return found


def _at_foot(sign: Node, nodes: Row, size: float) -> Row:
    own, reach = [], sign.box.right
    for node in left_to_right([node for node in nodes if node.box.left > sign.x and node.y > sign.y + 0.15 * size]):
        if node.box.left - reach > _LETTER_GAP * size or node.box.height > 1.7 * size:
            break
        own.append(node)
        reach = max(reach, node.box.right)
    return own
