"""Limits: what is centred under or over a big operator, a word such as lim, a relation or a brace."""

from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import own_size, symbol_of
from inftysvm.formula.parse.words import spelled_at
from inftysvm.symbols.names import TAKE_LIMITS

# In x-heights.
_LIMIT_GAP = 1.15
_LETTER_GAP = 1.0
_WIDTHS = {"∼": 1.05, "=": 1.05, "≤": 1.1, "≥": 1.1, "→": 1.65, "←": 1.65}
"""A relation that is narrower is in a script, and has no label."""


def fold_limits(nodes: Row, size: float) -> Row:
    for letters in _bearers(left_to_right(nodes), size):
        if any(letter not in nodes or letter.above or letter.below for letter in letters):
            continue
        bearer = letters[0] if len(letters) == 1 else _name(letters)
        others = without(nodes, letters)
        sides = {"⏞": (-1,), "⏟": (1,)}.get(bearer.symbol.char, (-1, 1))
        above, below = (_limit(bearer, others, size, side) if side in sides else [] for side in (-1, 1))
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


def _bearers(nodes: Row, size: float) -> list[Row]:
    """The operators and names that could have limits, each as its glyphs. Relations come last: limits hold them too."""
    operators, relations = [], []
    for position, node in enumerate(nodes):
        if node.kind == "brace":
            operators.append([node])
        elif node.kind != "symbol":
            continue
        elif node.box.height > 1.75 * size and any(c.symbol.kind == "large" for c in node.candidates):
            operators.append([node])
        elif node.role == "relation" and node.box.width > _WIDTHS.get(node.char, 1.25) * size:
            relations += [] if any(_is_at_corner(node, own[0], size) for own in operators) else [[node]]
        elif node.char in "almsidgP1|" and node.symbol.style == "roman":
            following = nodes[position : position + 20]
            level = [other for other in following if other.box.top < node.box.bottom and other.box.bottom > node.y]
            if name := spelled_at(level, TAKE_LIMITS, size):
                operators.append(level[: 3 if _has_own_limit(name, level, nodes, size) else len(name)])
    return operators + relations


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
    reach = _LIMIT_GAP if bearer.role != "relation" else 0.8
    if bearer.role == "relation" and bearer.box.width > 1.6 * bearer.box.height:
        # A label goes by an arrow's shaft, and may reach past its head.
        edge, reach = edge - bearer.box.height / 3, reach + bearer.box.height / 3 / size
    while row := _centred_row(bearer, without(nodes, limit), size, side, edge, reach * size):
        limit += row
        # Stacked rows reach in among each other's descenders.
        edge, reach = max(node.box.bottom if side > 0 else -node.box.top for node in row) - 0.3 * size, 1.05
    return limit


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
    sizes = sorted(filter(None, map(own_size, row)))
    return [] if sizes and sizes[(len(sizes) - 1) // 2] > 0.9 * size else row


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
