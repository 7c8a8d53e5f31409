"""Radicals, with or without an index. In old print the vinculum stands apart from the hook, or there is none."""

from inftysvm.document import Box
from inftysvm.formula.brackets import pair_brackets
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import centred, on_the_line, own_size, symbol_of

INDEX_DEPTH = 0.62
"""An index ends above this share of its sign's height."""
_MOST_COST = 3.0
_HOOKS = ("√", "✓")
_LEAST_TYPE, _INDEX_GAP = 0.65, 0.36
"""In x-heights."""


def is_root(node: Node, size: float) -> bool:
    might_be = node.box.height > 1.2 * size and any(
        c.symbol.char in _HOOKS and c.cost < _MOST_COST for c in node.candidates
    )
    return node.kind == "symbol" and (node.char == "√" or (might_be and not node.stated))


def vincula_of(hook: Node, bars: Row, size: float) -> Row:
    """The bars that go on from the top of a radical sign, from left to right."""
    found: Row = []
    for bar in left_to_right(bars):
        last = found[-1] if found else hook
        gap, rise = (bar.box.left - last.box.right) / size, (last.box.top - bar.box.top) / size
        # A sign that has its vinculum is only ever continued.
        bare = not found and hook.box.width < 1.25 * hook.box.height
        if -0.6 < gap < (1.5 if bare else 0.3) and (-0.4 < rise < 0.75 if bare else abs(rise) < 0.2):
            found.append(bar)
    return found


def radical(sign: Node, vincula: Row, covered: Row, nodes: Row, size: float) -> Node | None:
    """`covered` is what the vincula hold."""
    box, others = around([sign, *vincula]), without(nodes, [sign, *vincula])
    hook = box.left + min(0.62 * box.height, 1.75 * size, 0.6 * box.width)
    body = [
        node
        for node in others
        if node in covered
        or (hook < node.x < box.right and box.top - 0.2 * size <= node.box.top and node.y < box.bottom)
        or (node.x < box.right and _is_low_within(node.box, box))
        or (vincula and _is_last_exponent(node, box, size))
    ]
    index = [
        node
        for node in without(others, body)
        if box.left < node.box.right and node.x <= hook and node.box.left > box.left - 0.9 * size
        if box.top < node.box.bottom < box.top + INDEX_DEPTH * box.height and node.box.height < size * 1.2
    ]
    is_index = any(node.x > box.left and node.role in ("letter", "digit") for node in index)
    index = _whole_index(index, without(others, body + index), size) if is_index else []
    if not body and (vincula or sign.char not in _HOOKS):
        return None
    root, glyphs = symbol_of("√"), tuple(glyph for piece in (sign, *vincula) for glyph in piece.glyphs)
    readings = (
        on_the_line(body)[0].candidates
        if body
        else [centred(root, box)._replace(rise_error=0.3, stretched=False, height=2.2, height_error=0.8)]
    )
    return Node("radical", around([sign, *vincula, *body, *index]), root, glyphs, box, readings, body=body, above=index)


def _whole_index(index: Row, others: Row, size: float) -> Row:
    """A long one reaches out to the left. It is in the least type, and its signs have no spaces around them."""
    for node in left_to_right(others)[::-1]:
        box = around(index)
        is_level = box.top - 0.3 * size < node.y < box.bottom + 0.3 * size
        is_least = (own_size(node) or 0) < _LEAST_TYPE * size and max(node.box.width, node.box.height) < 1.25 * size
        if is_level and is_least and node.x < box.left + 0.1 * size and box.left - node.box.right < _INDEX_GAP * size:
            index = [node, *index]
    return index


def _is_low_within(box: Box, radical: Box) -> bool:
    """Under a steep sign the first glyph stands where an index might, but no index reaches so low."""
    is_low = radical.top + 0.75 * radical.height < box.bottom < radical.bottom + box.height / 8
    return is_low and radical.top <= box.top and box.left > radical.left + 0.25 * radical.height


def _is_last_exponent(node: Node, radical: Box, size: float) -> bool:
    """A vinculum of rules may end a little short. An exponent of the whole would reach above it."""
    begins_under = radical.right - size < node.box.left < radical.right + 0.05 * size
    return begins_under and radical.top < node.box.top and node.box.bottom < radical.top + 1.5 * size


def with_radicands(row: Row) -> Row:
    """A bare sign takes the number, the letter, the fraction or the brackets that follow it."""
    for position in range(len(row) - 2, -1, -1):
        sign = row[position]
        if sign.kind == "radical" and not sign.body and not sign.scripted:
            end = position + 1 + _operand_length(row[position + 1 :])
            sign.body, row = row[position + 1 : end], row[: position + 1] + row[end:]
            sign.box = around([sign, *sign.body])
    return row


def _operand_length(row: Row) -> int:
    first = row[0]
    if first.role == "open":
        return pair_brackets(row).get(0, -1) + 1
    if first.role == "digit":
        return next(
            (at for at, node in enumerate(row) if node.role != "digit" or (at and row[at - 1].scripted)), len(row)
        )
    if first.char == "−" and len(row) > 1:
        return 1 + _operand_length(row[1:])
    return int(first.role not in ("binary", "relation", "close", "punctuation"))
