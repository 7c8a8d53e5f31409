"""The rows of small type that are centred on one sign."""

from statistics import median_low

from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import own_size

# In x-heights.
LIMIT_GAP = 1.15
_LETTER_GAP, _LABEL_GAP = 1.0, 0.8
_UNDER = {"∼": 1.3, "=": 1.0}
"""These end well above the baseline, and their labels start no higher for that."""


def limit_of(bearer: Node, nodes: Row, size: float, side: int) -> Row:
    """The rows of small type over the bearer (side -1) or under it (side 1)."""
    limit: Row = []
    edge: float = bearer.box.bottom if side > 0 else -bearer.box.top
    reach = LIMIT_GAP if bearer.role != "relation" else _UNDER.get(bearer.char, _LABEL_GAP) if side > 0 else _LABEL_GAP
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


def usual_size(nodes: Row) -> float:
    """The x-height that most of them show, or 0."""
    return median_low(list(filter(None, map(own_size, nodes))) or [0])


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
    # The stroke of a ≠ in the next row may reach up among the descenders.
    band = [n for n in band if side * (n.y - seed.y) < seed.box.height / 2 + 0.6 * size]
    band += [n for n in without(clear, band) if n.box.height < 1.15 * size and _is_script_of(n, band, size)]
    chain, middle = _chain(left_to_right(band), seed, size), (bearer.ink.left + bearer.ink.right) / 2
    # The limits of a slanted integral follow its slant.
    shifts = (0, -side * bearer.ink.width / 4) if "integral" in bearer.symbol.traits else (0,)
    row = max((_centred(chain, middle + shift, size) for shift in shifts), key=len)
    if bearer.role == "large" and any(n.role == "large" and n.ink.height > 0.9 * bearer.ink.height for n in row):
        return []  # The same sign in the next row.
    # A letter of the next row may be outnumbered by its scripts.
    is_next_row = any(node.stated and (own_size(node) or 0) > 0.95 * size for node in row[:1])
    return [] if is_next_row or usual_size(row) > 0.9 * size else row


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
