"""Signs that only their place in a formula tells: a comma without its tail, and ∪ or ∘ in the shape of u or o."""

import re
from dataclasses import replace

from inftysvm.formula.nodes import Node, Row, extent
from inftysvm.formula.parse.candidates import placed, symbol_of

_THIN_SPACE = 0.2
"""In x-heights: the least by which the gap after a comma exceeds that before it."""
_MEDIUM_SPACE = 0.42
_ABBREVIATIONS = re.compile("iid|a[se]|ps|st|wp")
_SQUARE = {"⌊": "[", "⌈": "[", "⌋": "]", "⌉": "]"}
_OPERATORS = {"u": "∪", "U": "∪", "v": "∨", "V": "∨", "o": "∘", "0": "∘"}


def with_stray_accents_named(nodes: Row) -> Row:
    """Of a heap whose accents have found their letters."""
    comma, head = symbol_of(","), symbol_of(".")
    return [
        replace(node, symbol=comma, candidates=[placed(head, node.box)._replace(symbol=comma)])
        if node.char == "`" and not node.stated
        else node
        for node in nodes
    ]


def with_signs_named(row: Row, is_least: bool) -> Row:
    """Of a row that is in order, and may be in the least type."""
    depth, binds = 0, any(node.char in ("λ", "∀", "∃") for node in row)  # The stop of λx. x is spaced like a comma.
    for at, node in enumerate(row):
        depth += (node.role == "open") - (node.role == "close")
        if node.char == "." and 0 < at < len(row) - 1 and not node.stated:
            three = row[at - 1 : at + 2]
            if (depth > 0 and not binds and _is_set_as_comma(*three)) or (is_least and _parts_indices(three)):
                node.read_as(symbol_of(","))
        elif node.char in _OPERATORS and 0 < at < len(row) - 1 and _is_set_as_operator(*row[at - 1 : at + 2]):
            node.read_as(symbol_of(_OPERATORS[node.char]))
        elif node.symbol.name == ("o", "roman") and _is_old_zero(row, at):
            node.read_as(symbol_of("0"))
        # In some typefaces a prime has the shape of a comma, which is never an exponent.
        if len(node.sup) == 1 and node.sup[0].char == "," and not node.sup[0].stated:
            node.sup[0].read_as(symbol_of("′"))
        # A very high prime passes for the exponent of the one before it.
        if node.sup and node.sup[0].char == "′" and {own.char for own in node.sup[0].sup} == {"′"}:
            node.sup[1:1], node.sup[0].sup = node.sup[0].sup, []
    _name_intervals(row)
    if len(row) > 1 and _is_raised_sign(*row[-2:]):
        sign = row.pop()
        row[-1].sup = [sign]
    return row


def _name_intervals(row: Row) -> None:
    """A small square bracket easily loses a serif. But a floor holds one number, whose only comma is a decimal one."""
    opened: list[Row] = []  # Not by `pair_brackets`, to which a misread bracket has no partner.
    for node in row if any(node.char in _SQUARE for node in row) else ():
        if node.role == "open":
            opened.append([node])
        elif opened and node.role != "close":
            opened[-1].append(node)
        elif opened:
            opener, *held = opened.pop()
            is_number = all(own.role == "digit" or own.char == "," for own in held) and opener.confidence > 0.95
            for bracket in (opener, node) if not is_number and any(own.char == "," for own in held) else ():
                if bracket.char in _SQUARE and not bracket.stated:
                    bracket.read_as(symbol_of(_SQUARE[bracket.char]))


def with_abbreviations(row: Row) -> Row:
    """A centred dot in a subscript lies where a stop does. But that of an italic "a.s." is a stop."""
    if not any(dotted := [len(node.sub) == 1 and node.sub[0].is_dot and not node.sup for node in row]):
        return row
    # One character a node, though a struck sign has two.
    text = "".join([(is_dotted and node.char[:1]) or " " for node, is_dotted in zip(row, dotted, strict=True)])
    for match in reversed(list(_ABBREVIATIONS.finditer(text))):
        for at in reversed(range(*match.span())):
            letter, stop = row[at], row[at].sub.pop()
            stop.read_as(symbol_of("."))
            stop.size, stop.baseline = letter.size, letter.baseline
            row = [*row[: at + 1], stop, *row[at + 1 :]]
    return row


def _is_old_zero(row: Row, at: int) -> bool:
    """An old-style zero has the shape of an o. But that stands beside a letter, or before a bracket as in o(n)."""
    node, following = row[at], row[at + 1 : at + 2]
    if node.stated or node.prose or node.bold or any(other.role == "open" for other in following):
        return False
    roles = {other.role for other in row[max(at - 1, 0) : at] + following}
    return "letter" not in roles and not roles.isdisjoint(("digit", "relation", "binary"))


def _is_raised_sign(digit: Node, last: Node) -> bool:
    """In a limit, the + of 0⁺ is hardly smaller than one on the line."""
    is_sign = last.char in ("+", "−") and digit.role == "digit" and not (digit.scripted or last.scripted)
    return (
        is_sign and last.y < digit.box.top + digit.box.height / 3 and last.box.left - digit.box.right < digit.size / 2
    )


def _parts_indices(three: Row) -> bool:
    """In a script's script a comma has no tail to speak of, but no stop stands between a variable and another index."""
    are_indices = all(node.role in ("letter", "digit") or node.char == "∞" for node in three[::2])
    return are_indices and any(node.symbol.style == "italic" or node.char == "∞" for node in three[::2])


def _is_set_as_comma(before: Node, dot: Node, after: Node) -> bool:
    """A decimal point and the old sign of a product stand midway, and a stop ends an abbreviation or an ellipsis."""
    is_word = before.role == "letter" and before.symbol.style == "roman" and not before.bold
    if is_word or {before.char, after.char} & {".", ","} or after.role == "close":
        return False
    return after.box.left - dot.box.right > dot.box.left - extent([before]).right + _THIN_SPACE * dot.size


def _is_set_as_operator(before: Node, node: Node, after: Node) -> bool:
    """Whether an upright glyph stands between two operands, with room on both sides. A variable is set close."""
    if node.stated or node.prose or node.bold or node.scripted or node.symbol.style not in ("roman", "sans"):
        return False
    if node.char == "0" and node.box.height > 1.2 * node.size:
        return False
    left, right = node.box.left - extent([before]).right, after.box.left - node.box.right
    is_apart = min(left, right) > _MEDIUM_SPACE * node.size and max(left, right) < 2 * min(left, right)
    return is_apart and _is_operand(before, "close") and _is_operand(after, "open")


def _is_operand(node: Node, bracket: str) -> bool:
    """A centred dot beside an operator is part of an ellipsis."""
    is_variable = node.symbol.style != "roman" or node.bold or not node.char.isascii()
    return node.char == "⋅" or (
        not node.prose and (node.role in (bracket, "accent") or (node.role == "letter" and is_variable))
    )
