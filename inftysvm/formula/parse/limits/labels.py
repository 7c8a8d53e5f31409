"""Labels on a variable or a number: a matrix's dimensions, an estimate's standard error, a term's order, an arc."""

from inftysvm.formula.nodes import Node, Row, around, left_to_right, middle_of, widest_gap, without
from inftysvm.formula.parse.candidates import own_size
from inftysvm.formula.parse.frames import FULL_SIZE
from inftysvm.formula.parse.limits.centred import limit_of, usual_size

# In x-heights.
_UNEVEN, _DIGIT_GAP, _FARTHEST = 0.3, 0.45, 0.8


def fold_labels(nodes: Row, size: float) -> Row:
    """Only in a formula of one row, where nothing else has reason to lie wholly under or over a letter."""
    large = [node for node in nodes if node.kind == "symbol" and (own_size(node) or 0) > FULL_SIZE * size]
    if not large:
        return nodes
    floor, ceiling = min([node.box.bottom for node in large]), max([node.box.top for node in large])
    low = [node for node in nodes if node.box.top > floor]
    high = [node for node in nodes if node.box.bottom < ceiling]
    high = [node for node in high for x in [node.x] if any(base.box.left < x < base.box.right for base in large)]
    if high and any("integral" in node.symbol.traits for node in nodes):  # Its limit may run on over what follows.
        high = []
    if not (low or high) or not _are_level(large, size):
        return nodes
    for base in _operands(left_to_right([node for node in nodes if node in large or node.char == "."]), size):
        below = limit_of(base, [node for node in low if node in nodes], size, 1) if low else []
        above = limit_of(base, without(nodes, large), size, -1) if high and base.role == "letter" else []
        below, above = (label if _is_label(label, base, size) else [] for label in (below, above))
        if below or above:
            nodes = [*without(nodes, [base, *base.body, *below, *above]), base]
            base.below, base.above, base.box = below, above, around([base, *below, *above])
    return nodes


def fold_arcs(nodes: Row, size: float) -> Row:
    """The ⌢ over the points of an arc is centred on them, however many they are."""
    for sign in [node for node in nodes if node.char == "⌢"]:
        under = [n for n in nodes if n.char.isupper() and n.y > sign.y and sign.clearance(n.box) < _FARTHEST * size]
        under = left_to_right(under)
        arcs = [under[at : at + count] for count in (3, 2) for at in range(len(under) - count + 1)]
        if points := next((arc for arc in arcs if _is_word_under(arc, sign, size)), None):
            arc = _group(points)
            arc.above, arc.box = [sign], around([arc, sign])
            nodes = [*without(nodes, [sign, *points]), arc]
    return nodes


def _is_word_under(letters: Row, sign: Node, size: float) -> bool:
    return widest_gap(letters) < _DIGIT_GAP * size and abs(middle_of(letters) - sign.x) < _UNEVEN * size


def _are_level(nodes: Row, size: float) -> bool:
    """An exponent that passes for full size has the subscript right under it."""
    baselines = [node.candidates[0].y + node.candidates[0].rise * size for node in nodes]
    return max(baselines) - min(baselines) < _UNEVEN * size


def _operands(row: Row, size: float) -> Row:
    """Its letters, and a group for each number."""
    runs: list[Row] = []
    for node in row:
        last = runs[-1][-1] if runs else node
        is_close = node.box.left - last.box.right < _DIGIT_GAP * size and node.box.top < last.box.bottom
        if runs and is_close and runs[-1][0].role == "digit" and node.role != "letter":
            runs[-1].append(node)
        elif node.char != ".":
            runs.append([node])
    return [run[0] if len(run) == 1 else _group(run) for run in runs]


def _group(run: Row) -> Node:
    box = around(run)
    return Node("group", box, run[0].symbol, (), box, run[0].candidates, body=run)


def _is_label(label: Row, base: Node, size: float) -> bool:
    """A speck is none, and in a scan the limit of a sum may have lost its sign."""
    is_clear = all(node.confidence > 0.5 for node in label) and base.confidence > 0.9
    is_worded = usual_size(label) > 0 or [node.char for node in label] in (["∼"], ["∗"])
    return is_worded and is_clear and 0 < base.clearance(around(label)) < _FARTHEST * size
