"""Which signs and words of a formula may have limits."""

from inftysvm.formula.nodes import Node, Row, around, without
from inftysvm.formula.parse.candidates import own_size, symbol_of
from inftysvm.formula.parse.frames import FULL_SIZE
from inftysvm.formula.parse.limits.centred import LIMIT_GAP, limit_of, usual_size
from inftysvm.formula.parse.words import LETTER_GAP, is_lim, spelled_at
from inftysvm.symbols.names import COMPOUNDS, TAKE_LIMITS

# In x-heights.
_WIDTHS = {"∼": 1.05, "=": 1.05, "≤": 1.1, "≥": 1.1, "→": 1.65, "←": 1.65}
"""A relation that is narrower is in a script, and has no label."""
_ALSO_OPERATORS = frozenset("∪∩⊕⊗×∧∨⊔")


def bearers_in(nodes: Row, size: float) -> list[Row]:
    """The operators and names that could have limits, each as its glyphs. Relations come last: limits hold them too."""
    operators, relations, worded = [], [], set[Node]()
    for position, node in enumerate(nodes):
        if node.kind == "brace":
            operators.append([node])
        elif node.kind != "symbol":
            operators += [[node]] * (node.kind in ("accent", "underline") and is_lim(node.body, size))
        elif node.box.height > 1.75 * size and any(c.symbol.kind == "large" for c in node.candidates):
            operators.append([node])
        elif node.char in _ALSO_OPERATORS and node.box.height > 0.9 * size:
            operators += [[node]] * _has_clear_limit([node], nodes, size)
        elif node.role == "relation" and node.box.width > _WIDTHS.get(node.char, 1.25) * size:
            is_script = _is_among_scripts(node, nodes, size)
            relations += [] if is_script or any(_is_at_corner(node, own[0], size) for own in operators) else [[node]]
        elif node.symbol.style != "italic" and (node.role == "letter" or node.char in "1|"):
            following = nodes[position : position + 30]
            level = [other for other in following if other.box.top < node.box.bottom and other.box.bottom > node.y]
            name = spelled_at(level, TAKE_LIMITS, size) if node.symbol.style == "roman" else ""
            word = [] if node in worded else _word_at(level, size)
            worded.update(word)
            if len(word) > len(name) and _has_clear_limit(word, nodes, size):
                operators.append(word)
            elif name and not _is_under_second_part(name, level, nodes, size):
                operators.append(level[: 3 if _has_own_limit(name, level, nodes, size) else len(name)])
    return operators + relations


def _word_at(level: Row, size: float) -> Row:
    """The upright letters that these start with, or else a capital such as 𝔼."""
    word: Row = []
    for node in level:
        is_upright = node.role == "letter" and node.symbol.style in ("roman", "sans")
        if not is_upright or (word and node.box.left - word[-1].box.right > LETTER_GAP * size):
            break
        word.append(node)
    return word if len(word) > 1 else [node for node in level[:1] if node.char.isupper()]


def _has_clear_limit(word: Row, nodes: Row, size: float) -> bool:
    """Any word can be an operator. But what is under it must be small, all centred, and no script of another row."""
    box = around(word)
    lower = [node for node in nodes if -0.1 * size < node.box.top - box.bottom < LIMIT_GAP * size]
    if not lower or 0 < usual_size(word) < FULL_SIZE * size or not (limit := limit_of(as_word(word), lower, size, 1)):
        return False
    own = around(limit)
    is_beside = (
        max(node.box.left - own.right, own.left - node.box.right) < 0.7 * size and node.box.top < own.bottom
        for node in without(nodes, limit)
        if node.y > box.bottom
    )
    is_formula = any(node.symbol.style == "italic" or node.role == "relation" for node in limit)  # And no small print.
    return is_formula and usual_size(limit) > 0 and own.top - box.bottom < 0.8 * size and not any(is_beside)


def _is_among_scripts(relation: Node, nodes: Row, size: float) -> bool:
    """Whether small type adjoins it, or a letter's top or foot. On the line, it has a wide space on either side."""
    box = relation.box
    for node in nodes:
        if not (-0.1 * size < max(box.left - node.box.right, node.box.left - box.right) < 0.3 * size):
            continue
        under_top, over_foot = (relation.y - node.box.top) / size, (node.box.bottom - relation.y) / size
        is_level, is_at_corner = min(under_top, over_foot) > 0, -0.6 < under_top < 0.2 or -0.6 < over_foot < 0
        if (own := own_size(node)) and (is_level if own < FULL_SIZE * size else is_at_corner):
            return True
    return False


def _has_own_limit(name: str, letters: Row, nodes: Row, size: float) -> bool:
    """Whether the lim of "lim sup" is an operator of its own, with one limit centred under each name."""
    if name not in ("limsup", "liminf"):
        return False
    limit = limit_of(as_word(letters[:3]), without(nodes, letters[:6]), size, 1)
    return len(limit) > 2 and bool(limit_of(as_word(letters[3:6]), without(nodes, letters[:6] + limit), size, 1))


def _is_under_second_part(name: str, letters: Row, nodes: Row, size: float) -> bool:
    """Whether the limit of "arg min" is centred under the min alone, so that the whole would get only a part of it."""
    if name not in COMPOUNDS:
        return False
    whole, second = (limit_of(as_word(letters[at:6]), without(nodes, letters[:6]), size, 1) for at in (0, 3))
    return len(second) > len(whole)


def _is_at_corner(relation: Node, operator: Node, size: float) -> bool:
    """As in the subscript of a sum in a line of text. What stands over it is the superscript."""
    is_low = operator.y + 0.5 * size < relation.y < operator.box.bottom + size
    return operator.role == "large" and is_low and 0 < relation.box.left - operator.box.right < 2 * size


def as_word(letters: Row) -> Node:
    box = around(letters)
    return Node("word", box, symbol_of("x"), (), box, letters[-1].candidates, body=letters)
