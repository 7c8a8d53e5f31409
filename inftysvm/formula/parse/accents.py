"""Accents, braces over and under a row, and boxes around one."""

from inftysvm.document import Box
from inftysvm.formula.nodes import Kind, Node, Row, around, left_to_right, middle_of, widest_gap
from inftysvm.formula.parse.candidates import on_the_line, own_size
from inftysvm.formula.parse.frames import FULL_SIZE
from inftysvm.symbols import Symbol, find_symbol, new_symbol
from inftysvm.symbols.signs import find_any_symbol

_MACRON = find_symbol("¯") or new_symbol("¯")
# In x-heights.
_ACCENT_GAP, _OVERSET_GAP = 0.56, 0.7
_BRACE_GAP, _LIMIT_GAP = 1.6, 0.6
_WIDEST_MACRON, _LEAST_WIDE = 0.95, 1.1
_WIDEST_NARROW = {"⃗": 1.2, "˜": 0.95, "ˆ": 0.95, "ˇ": 0.95}


def accent_of(node: Node, size: float) -> Symbol | None:
    """The accent that a glyph would be if it stood over something."""
    if node.kind != "symbol" or "brace" in node.symbol.traits:
        return None
    if node.box.height > 0.75 * size and node.box.width < 1.5 * node.box.height:
        return None
    if node.is_bar or (node.char == "=" and node.box.width < _WIDEST_MACRON * size):
        return _MACRON
    for reading in sorted(node.candidates, key=lambda reading: reading.cost):
        # A prime is steeper than an acute accent.
        if reading.symbol.as_accent and (reading.symbol.char != "′" or node.box.width > 0.8 * node.box.height):
            return find_any_symbol(reading.symbol.as_accent)
    return None


def accent(sign: Node, others: Row, size: float) -> Node | None:
    if not (symbol := accent_of(sign, size)):
        return None
    near = [node for node in others if node.box.right > sign.box.left and node.box.left < sign.box.right]
    if body := _narrow_letters_under(sign, symbol, near, size) or _overprinted(sign, near):
        return wrap("accent", sign, symbol, body)
    plain = _plain_accent(sign, symbol, near, size)
    if plain and len(plain.body) == 1 and (pair := _letters_under(sign, symbol, plain.body[0], others, size)):
        return wrap("accent", sign, symbol, pair)
    # It may be as close over the subscript as over the letter.
    if not plain or (len(plain.body) == 1 and (own_size(plain.body[0]) or size) < FULL_SIZE * size):
        body = _scripted_letter_under(sign, symbol, others, size)
        if body and not (plain and plain.body[0].y < body[0].y):
            return wrap("accent", sign, symbol, body)
    return plain


def _overprinted(sign: Node, near: Row) -> Row:
    """With some font packages, the hat of a bold letter lands on the letter itself. Only a PDF still shows it."""
    if not (sign.stated and sign.char in ("ˆ", "∼")):
        return []
    letters = [node for node in near if node.role == "letter" and node.box.left < sign.x < node.box.right]
    return [node for node in letters if node.box.top < sign.box.top and sign.y < node.box.bottom][:1]


def _letters_under(sign: Node, symbol: Symbol, base: Node, others: Row, size: float) -> Row:
    """The two capitals of a vector AB, if a short arrow stands midway between them."""
    if symbol.char != "⃗" or not base.char.isupper():
        return []
    for other in others:
        if other is not base and other.char.isupper() and abs(other.box.bottom - base.box.bottom) < 0.4 * size:
            pair = left_to_right([base, other])
            if widest_gap(pair) < 0.3 * size and abs(middle_of(pair) + 0.1 * size - sign.x) < 0.32 * size:
                return pair
    return []


def _narrow_letters_under(sign: Node, symbol: Symbol, near: Row, size: float) -> Row:
    """The 𝔰𝔩 of an affine algebra takes the smallest wide hat, as one letter would. But that is midway between them."""
    if symbol.char not in "ˆ˜" or sign.box.width < _LEAST_WIDE * size:
        return []
    pair = [node for node in near if node.role == "letter" and 0 < sign.clearance(node.box) < 1.1 * size]
    if len(pair) != 2 or not all(node.y > sign.y and (own_size(node) or 0) > FULL_SIZE * size for node in pair):
        return []
    pair = left_to_right(pair)
    is_midway = abs(middle_of(pair) - sign.x) < min(0.2 * size, *(abs(node.x - sign.x) for node in pair))
    is_close = widest_gap(pair) < 0.4 * size and sign.clearance(around(pair)) < _ACCENT_GAP * size
    return pair if is_midway and is_close else []


def _scripted_letter_under(sign: Node, symbol: Symbol, others: Row, size: float) -> Row:
    """TeX centres a narrow accent over a letter and its scripts, and so beside the letter. A raised ∼ or → is wider."""
    if sign.box.width > _WIDEST_NARROW.get(symbol.char, 0) * size or sign.confidence < 0.3:
        return []
    row = left_to_right([node for node in others if 0 < node.y - sign.y < 2.6 * size])
    letters = [n for n in row if n.role == "letter" and n.box.left < sign.x and (own_size(n) or 0) > FULL_SIZE * size]
    if not letters:
        return []
    body = letters[-1:]
    for node in row[row.index(body[0]) + 1 :]:
        is_small = (own_size(node) or 0) < FULL_SIZE * size and node.box.height < 1.7 * size
        if not is_small or node.x < body[0].box.right or node.box.left - around(body).right > 0.4 * size:
            break
        body.append(node)
    while len(body) > 1 and body[-1].role == "punctuation":
        body.pop()
    is_centred = abs(middle_of(body) + 0.1 * size - sign.x) < 0.35 * size
    return body if len(body) > 1 and is_centred and -0.1 < sign.clearance(around(body)) / size < _ACCENT_GAP else []


def _plain_accent(sign: Node, symbol: Symbol, near: Row, size: float) -> Node | None:
    overlap = max(0.15 * size, sign.box.height / 3 * (sign.box.width > 1.6 * size))  # The head of a long arrow.
    under = [n for n in near if n.y > sign.box.bottom and sign.clearance(n.box) > -overlap]
    reach = _OVERSET_GAP if sign.char == "∘" else _ACCENT_GAP
    close = [n for n in under if sign.clearance(n.box) < reach * min(size, 1.15 * (own_size(n) or size))]
    if not close:
        return None
    if sign.role == "relation" and sign.box.width > 1.4 * size and sign.box.height > 0.6 * size:
        sizes = [own for node in under if sign.clearance(node.box) < size and (own := own_size(node))]
        if sizes and max(sizes) < 0.85 * size:  # An arrow with a label under it.
            return None
    base = min(close, key=lambda node: abs(node.x + 0.1 * node.box.height - sign.x))  # Italics lean right.
    if "brace" in base.symbol.traits:  # Its label may be an arrow.
        return None
    covered = [n for n in under if sign.box.left < n.x < sign.box.right and n.box.top < base.box.bottom + 0.2 * size]
    # Over a slanted letter, it leans on over the bracket that follows.
    if len(covered) > 1 and max(covered, key=lambda node: node.x).role == "open":
        covered = left_to_right(covered)[:-1]
        base = base if base in covered else covered[-1]
    if len(covered) > 1 and sign.box.width > 1.3 * size:
        # A wide hat comes in few sizes, and may fall short of the first letter's middle.
        return wrap("accent", sign, symbol, list(dict.fromkeys([base, *covered])))
    waits_for_another = any(accent_of(node, size) and node.box.height < 0.55 * size for node in close)
    takes_accents = base.role not in ("relation", "punctuation") and base.box.height >= 0.4 * size
    is_over = base.box.left - 0.1 * size < sign.x < base.box.right + 0.25 * size
    is_limit = sign.char == "=" and (own_size(base) or 0) < FULL_SIZE * size  # Over a second row of limits.
    fits = is_over and takes_accents and not (waits_for_another or is_limit)
    return wrap("accent", sign, symbol, [base]) if fits else None


def overline(bar: Node, covered: Row, size: float) -> Node | None:
    # A raised minus may reach back over the top of a slanted letter.
    covered = [node for node in covered if node.box.top > bar.box.top or node.x > bar.box.left] or covered
    nearest = min(bar.clearance(node.box) for node in covered)
    if len(covered) == 1 and nearest > 0.65 * size:  # A raised minus over a subscript.
        return None
    if any(node.role == "large" for node in covered):  # Its limits make rows of their own.
        return wrap("accent", bar, _MACRON, covered)
    floor = max(node.box.bottom for node in covered if bar.clearance(node.box) < nearest + 0.6 * size)
    body = left_to_right([node for node in covered if node.box.top < floor + 0.1 * size])
    # A vinculum may reach a little over a bracket that is around it.
    opened = sum((node.role == "open") - (node.role == "close") for node in body)
    if len(body) > 1 and opened < 0 and body[-1].role == "close":
        del body[-1]
    elif len(body) > 1 and opened > 0 and body[0].role == "open":
        del body[0]
    return wrap("accent", bar, _MACRON, body)


def underline(sign: Node, others: Row, size: float) -> Node | None:
    """A bar or an arrow. Two bars under one letter are boxed as an equals sign."""
    if sign.stated or not (sign.char in ("=", "←", "→") or sign.is_bar):
        return None
    body = _letters_along(sign, [node for node in others if node.y < sign.box.top], size)
    fits = len(body) == 1 if sign.char == "=" else sign.is_bar or len(body) > 1
    return wrap("underline", sign, sign.symbol, body) if body and fits else None


def double_overline(sign: Node, others: Row, size: float) -> Node | None:
    if sign.stated or sign.char != "=":
        return None
    body = _letters_along(sign, [node for node in others if node.y > sign.box.bottom], size)
    return wrap("accent", sign, _MACRON, body) if len(body) == 1 else None


def _letters_along(sign: Node, nodes: Row, size: float) -> Row:
    """Those that are close to it, if together they are as wide as it. A label on a true sign is in small type."""
    beside = [node for node in nodes if sign.box.left < node.x < sign.box.right]
    letters = [node for node in beside if -0.1 * size <= sign.clearance(node.box) < 0.45 * size]
    if not letters or not all(node.role == "letter" and (own_size(node) or 0) > 0.92 * size for node in letters):
        return []
    box = around(letters)
    return letters if max(abs(box.left - sign.box.left), abs(box.right - sign.box.right)) < 0.25 * size else []


def brace(sign: Node, near: Row, size: float) -> Node | None:
    """An underbrace or overbrace with the row that it spans. Its label is found as a limit is."""
    side = -1 if sign.char == "⏟" else 1
    beyond = [node for node in near if side * (node.y - sign.y) > 0 and sign.box.left < node.x < sign.box.right]
    body: Row = []
    reach = _BRACE_GAP * size
    for node in sorted(beyond, key=lambda node: sign.clearance(node.box)):
        has_operator = body and any(own.role == "large" for own in (node, *body))  # It stands clear of its limits.
        if sign.clearance(node.box) < reach + (_LIMIT_GAP * size if has_operator else 0):
            end = sign.clearance(node.box) + node.box.height + 0.3 * size
            reach = max(reach, end) if body else end
            body.append(node)
    return wrap("brace", sign, sign.symbol, body) if body else None


def boxed(frame: Node, others: Row) -> Node | None:
    body = [node for node in others if Box.around([frame.box, node.box]) == frame.box]
    return wrap("frame", frame, frame.symbol, body) if body else None


def rests_on(sign: Node, lower: Node, size: float) -> bool:
    over = lower.box.left < sign.x < lower.box.right and 0 <= lower.box.top - sign.box.bottom < _ACCENT_GAP * size
    return over and sign.box.width <= lower.ink.width


def wrap(kind: Kind, sign: Node, symbol: Symbol, body: Row) -> Node:
    """A node that sits on its row as the first thing inside it does."""
    first = on_the_line(body)[0]
    return Node(kind, around([sign, *body]), symbol, sign.glyphs, sign.box, first.candidates, body=body)
