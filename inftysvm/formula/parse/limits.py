"""Limits: what is centred under or over a big operator, a word such as lim, a relation or a brace."""

from statistics import median_low

from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import own_size, symbol_of
from inftysvm.formula.parse.words import spelled_at
from inftysvm.symbols.names import TAKE_LIMITS

# In x-heights.
_LIMIT_GAP = 1.15
_LETTER_GAP, _IN_WORD = 1.0, 0.36
_WIDTHS = {"∼": 1.05, "=": 1.05, "≤": 1.1, "≥": 1.1, "→": 1.65, "←": 1.65}
"""A relation that is narrower is in a script, and has no label."""
_ALSO_OPERATORS = frozenset("∪∩⊕⊗×∧∨⊔")


def fold_limits(nodes: Row, size: float) -> Row:
    for letters in _bearers(left_to_right(nodes), size):
        if any(letter not in nodes or letter.above or letter.below for letter in letters):
            continue
        bearer = letters[0] if len(letters) == 1 else _name(letters)
        others = without(nodes, letters)
        sides = {"⏞": (-1,), "⏟": (1,)}.get(bearer.symbol.char, (-1, 1))
        above, below = (_limit(bearer, others, size, side) if side in sides else [] for side in (-1, 1))
        if bearer.kind == "word" and _size_of(below) > 0.9 * _size_of(letters) < 0.77 * size:
            continue  # A name in a superscript, over the subscript.
        if bearer.role in ("letter", "accent"):
            above = []
        if bearer.role == "relation":  # The same sign in the next row of a table is no label.
            above, below = (
                own if any(node.char not in set("=<>≤≥≠") for node in own) else [] for own in (above, below)
            )
        if below or (above and bearer.kind != "word"):
            bearer.above, bearer.below = above, below
            bearer.box = around([bearer, *above, *below])
            with_limits = [reading for reading in bearer.candidates if reading.symbol.kind in ("large", "relation")]
            bearer.candidates = with_limits if with_limits and bearer.kind == "symbol" else bearer.candidates
            nodes = [*without(others, above + below), bearer]
    return nodes


def with_limits_of_names(denominator: Row, others: Row, size: float) -> Row:
    """That of a lim hangs far under the bar."""
    for letters in _bearers(left_to_right(denominator), size) if len(denominator) > 3 else ():
        if len(letters) > 2:
            denominator = denominator + _limit(_name(letters), without(others, denominator), size, 1)
    return denominator


def _bearers(nodes: Row, size: float) -> list[Row]:
    """The operators and names that could have limits, each as its glyphs. Relations come last: limits hold them too."""
    operators, relations, worded = [], [], set[Node]()
    for position, node in enumerate(nodes):
        if node.kind == "brace":
            operators.append([node])
        elif node.kind != "symbol":
            is_barred = node.kind == "accent" and spelled_at(left_to_right(node.body), TAKE_LIMITS, size) == "lim"
            operators += [[node]] * is_barred
        elif node.char in _ALSO_OPERATORS and node.box.height > 0.9 * size:
            operators += [[node]] * _has_clear_limit([node], nodes, size)
        elif node.box.height > 1.75 * size and any(c.symbol.kind == "large" for c in node.candidates):
            operators.append([node])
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
            elif name:
                operators.append(level[: 3 if _has_own_limit(name, level, nodes, size) else len(name)])
    return operators + relations


def _word_at(level: Row, size: float) -> Row:
    """The upright letters that these start with, or else a capital such as 𝔼."""
    word: Row = []
    for node in level:
        is_upright = node.role == "letter" and node.symbol.style in ("roman", "sans")
        if not is_upright or (word and node.box.left - word[-1].box.right > _IN_WORD * size):
            break
        word.append(node)
    return word if len(word) > 1 else [node for node in level[:1] if node.char.isupper()]


def _has_clear_limit(word: Row, nodes: Row, size: float) -> bool:
    """Any word can be an operator. But what is under it must be small, all centred, and no script of another row."""
    box = around(word)
    lower = [node for node in nodes if -0.1 * size < node.box.top - box.bottom < _LIMIT_GAP * size]
    if not lower or 0 < _size_of(word) < 0.86 * size or not (limit := _limit(_name(word), lower, size, 1)):
        return False
    own = around(limit)
    is_beside = (
        max(node.box.left - own.right, own.left - node.box.right) < 0.7 * size and node.box.top < own.bottom
        for node in without(nodes, limit)
        if node.y > box.bottom
    )
    return _size_of(limit) > 0 and own.top - box.bottom < 0.8 * size and not any(is_beside)


def _size_of(nodes: Row) -> float:
    """The x-height that most of them show, or 0."""
    return median_low(list(filter(None, map(own_size, nodes))) or [0])


def _is_among_scripts(relation: Node, nodes: Row, size: float) -> bool:
    """Whether small type adjoins it, or the top of a letter. On the line, it has a wide space on either side."""
    box = relation.box
    return any(
        own < 0.86 * size or relation.y < node.box.top + 0.2 * size
        for node in nodes
        if node.box.top - 0.6 * size < relation.y < node.box.bottom
        and (own := own_size(node))
        and (own > 0.86 * size or node.box.top < relation.y)
        and -0.1 * size < max(box.left - node.box.right, node.box.left - box.right) < 0.3 * size
    )


def _has_own_limit(name: str, letters: Row, nodes: Row, size: float) -> bool:
    """Whether the lim of "lim sup" is an operator of its own, with one limit centred under each name."""
    if name not in ("limsup", "liminf"):
        return False
    limit = _limit(_name(letters[:3]), without(nodes, letters[:6]), size, 1)
    return len(limit) > 2 and bool(_limit(_name(letters[3:6]), without(nodes, letters[:6] + limit), size, 1))


def _is_at_corner(relation: Node, operator: Node, size: float) -> bool:
    """As in the subscript of a sum in a line of text. What stands over it is the superscript."""
    is_low = operator.y + 0.5 * size < relation.y < operator.box.bottom + size
    return operator.role == "large" and is_low and 0 < relation.box.left - operator.box.right < 2 * size


def _name(letters: Row) -> Node:
    box = around(letters)
    return Node("word", box, symbol_of("x"), (), box, letters[-1].candidates, body=letters)


def _limit(bearer: Node, nodes: Row, size: float, side: int) -> Row:
    """The rows of small type over the bearer (side -1) or under it (side 1)."""
    limit: Row = []
    edge: float = bearer.box.bottom if side > 0 else -bearer.box.top
    # A ∼ ends well above the baseline, and its label starts no higher for that.
    reach = _LIMIT_GAP if bearer.role != "relation" else 1.3 if bearer.char == "∼" and side > 0 else 0.8
    if bearer.role == "relation" and bearer.box.width > 1.6 * bearer.box.height:
        # A label goes by an arrow's shaft, and may reach past its head.
        edge, reach = edge - bearer.box.height / 3, reach + bearer.box.height / 3 / size
    while row := _centred_row(bearer, without(nodes, limit), size, side, edge, reach * size):
        if limit and _is_next_ones(row, bearer, nodes, size, side):
            break
        limit += row
        # Stacked rows reach in among each other's descenders.
        edge, reach = max(node.box.bottom if side > 0 else -node.box.top for node in row) - 0.3 * size, 1.05
    return limit


def _is_next_ones(row: Row, bearer: Node, nodes: Row, size: float, side: int) -> bool:
    """Whether it is a limit of the operator in the next row of a table."""
    box = around(row)
    beyond = (
        n for n in nodes if n.role == "large" and side * (n.y - box.top) > 0 and n.box.left < bearer.x < n.box.right
    )
    return any(node.clearance(box) < 0.8 * size for node in beyond)


def _centred_row(bearer: Node, nodes: Row, size: float, side: int, edge: float, reach: float) -> Row:
    def gap(node: Node) -> float:
        return (node.box.top if side > 0 else -node.box.bottom) - edge

    clear = [node for node in nodes if -0.1 * size < gap(node) < reach + 2 * size]
    seeds = [n for n in clear if gap(n) < reach and n.box.right > bearer.ink.left and n.box.left < bearer.ink.right]
    if not seeds:
        return []
    seed = min(seeds, key=lambda node: gap(node) - node.box.height / 2)
    band = [n for n in clear if n.box.top < seed.box.bottom + 0.15 * size and n.box.bottom > seed.box.top - 0.15 * size]
    band += [n for n in without(clear, band) if n.box.height < 1.15 * size and _is_script_of(n, band, size)]
    chain, middle = _chain(left_to_right(band), seed, size), (bearer.ink.left + bearer.ink.right) / 2
    # The limits of a slanted integral follow its slant.
    shifts = (0, -side * bearer.ink.width / 4) if "integral" in bearer.symbol.traits else (0,)
    row = max((_centred(chain, middle + shift, size) for shift in shifts), key=len)
    if bearer.role == "large" and any(n.role == "large" and n.ink.height > 0.9 * bearer.ink.height for n in row):
        return []  # The same sign in the next row.
    # A letter of the next row may be outnumbered by its scripts.
    is_next_row = any(node.stated and (own_size(node) or 0) > 0.95 * size for node in row[:1])
    return [] if is_next_row or _size_of(row) > 0.9 * size else row


def _is_script_of(node: Node, band: Row, size: float) -> bool:
    return any(abs(node.box.left - base.box.right) < 0.3 * size and abs(node.y - base.y) < 0.9 * size for base in band)


def _chain(band: Row, seed: Node, size: float) -> Row:
    """The nodes that follow each other closely on both sides of the seed."""
    first = last = band.index(seed)
    while first and band[first].box.left - band[first - 1].box.right < _LETTER_GAP * size:
        first -= 1
    while last + 1 < len(band) and band[last + 1].box.left - band[last].box.right < _LETTER_GAP * size:
        last += 1
    return band[first : last + 1]


def _centred(chain: Row, middle: float, size: float) -> Row:
    """The longest part of a chain that is centred. The rest belongs to a neighbour."""
    first, last = 0, len(chain) - 1
    while first <= last:
        lean = (chain[first].box.left + max(node.box.right for node in chain[first : last + 1])) / 2 - middle
        if abs(lean) < 0.36 * size:
            break
        first, last = (first, last - 1) if lean > 0 else (first + 1, last)
    return chain[first : last + 1]
