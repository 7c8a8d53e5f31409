"""Group the symbols of a row that belong together: function names, upright words and ellipses."""

from dataclasses import replace
from functools import cache
from unicodedata import normalize

from inftysvm.formula.nodes import Kind, Node, Row, around, left_to_right
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.symbols import chars_with
from inftysvm.symbols.names import NAMES, TAKE_LIMITS

# In a name, context outweighs the little that tells these shapes apart.
_STANDS_FOR = {"1": "lI", "I": "l", "|": "l", "l": "I", "0": "o", "O": "o", "∘": "o", "ı": "i"}
_NAMES_IN_SCRIPTS = NAMES | frozenset("lab lin loc low obs odd off old opt orb out".split())
_MOST_COST = 3.0
LETTER_GAP = 0.36  # In x-heights: less than a thin space and the letters' own margins.
_SPELT_GAP = 0.55  # Within a name that a PDF spells out, or beside a sans l or i, which has wide margins.
_SCRIPT_GAP = 0.5  # The smallest sizes of a typeface are spaced out.
_BARE_STROKE = 0.3


def spelled_at(nodes: Row, names: frozenset[str], size: float) -> str:
    """The longest of `names` that the first of `nodes` spell in upright letters, or nothing."""
    found, prefixes, spellings = "", _prefixes(names), [""]
    for position, node in enumerate(nodes):
        before = nodes[position - 1]
        is_loose = node.stated or min(before.box.width, node.box.width) < _BARE_STROKE * size
        space = 3 * LETTER_GAP if {"lim", "arg", "ess"} & {*spellings} else _SPELT_GAP if is_loose else LETTER_GAP
        if position and (before.scripted or node.box.left - before.box.right > space * size):
            break
        spellings = [
            start + char for char in dict.fromkeys(_letters(node)) for start in spellings if start + char in prefixes
        ]
        if not spellings:
            break
        found = next((name for name in spellings if name in names), found)
    letters = nodes[: len(found)]
    # The parser knows no names, and after an equals sign may have taken the "lo" of log for 10.
    readings = [(node.symbol.name, node.candidates[0].symbol.name) for node in letters]
    exact = sum((char, "roman") in own for own, char in zip(readings, found, strict=True))
    return found if 2 * exact >= len(found) and any(node.role == "letter" for node in letters) else ""


def is_lim(heap: Row, size: float) -> bool:
    """With a line or an arrow, it is another operator."""
    return len(heap) == 3 and spelled_at(left_to_right(heap), TAKE_LIMITS, size) == "lim"


@cache
def _prefixes(names: frozenset[str]) -> frozenset[str]:
    return frozenset(name[:length] for name in names for length in range(1, len(name) + 1))


def _letters(node: Node) -> str:
    """The upright letters that a node could be. Its case has been settled by its size."""
    if node.kind != "symbol":
        return ""
    if node.stated:
        return node.char if node.symbol.style == "roman" else ""
    readings = [c.symbol.char for c in node.candidates if c.symbol.style == "roman" and c.cost < _MOST_COST]
    others = "".join(readings).replace(node.char.swapcase(), "")
    return node.char + _STANDS_FOR.get(node.char, "") + others if node.symbol.style == "roman" else others


def group_words(row: Row, in_script: bool = False) -> Row:
    if len(row) < 2:
        return row
    grouped, position = [], 0
    while position < len(row):
        rest = row[position : position + 40]
        if count := _dots(rest):
            grouped.append(_group("dots", rest[:count]))
        elif count := _abbreviation(rest) or _word(rest, in_script):
            grouped.append(_group("word", rest[:count]))
        else:
            grouped.append(_as_operator(*rest[:2]))
        position += count or 1
    return grouped


def _as_operator(node: Node, following: Node | None = None) -> Node:
    """Before an operand, a Fraktur R or I is the real or the imaginary part."""
    applied = following and following.role in ("letter", "open") and following.symbol.style != "fraktur"
    if applied and node.symbol.style == "fraktur" and node.char in ("R", "I") and not node.scripted:
        node.read_as(symbol_of(node.symbol.text))
    return node


def read_name(letters: Row, name: str) -> None:
    for node, char in zip(letters, name, strict=False):
        node.read_as(symbol_of(char))


def _dots(nodes: Row) -> int:
    three = nodes[:3]
    if len(three) < 3 or not all(node.is_dot for node in three) or three[0].scripted or three[1].scripted:
        return 0
    middle = three[1]
    # At a doubtful height, level dots may have got different names.
    if not all(dot.char == middle.char or abs(dot.y - middle.y) < middle.box.height / 2 for dot in three):
        return 0
    for dot in three:
        dot.read_as(middle.symbol)
    return 3


def _abbreviation(nodes: Row) -> int:
    """How many of the first nodes make up one such as a.e. or i.i.d."""
    if len(nodes) < 4 or nodes[1].char != ".":
        return 0
    count = 0
    for letter, stop in zip(nodes[::2], nodes[1::2], strict=False):
        is_small = letter.char.islower() and letter.char.isascii() and _is_upright(letter) and not letter.bold
        if not is_small or stop.char != "." or letter.scripted or stop.scripted:
            break
        if count and letter.box.left - nodes[count - 1].box.right > _SPELT_GAP * letter.size:
            break
        count += 2
    return count if count > 2 else 0


def _is_upright(node: Node) -> bool:
    return node.role == "letter" and (node.prose or node.symbol.style == "roman") and not "Α" <= node.char <= "ϵ"


def _may_be_upright(node: Node) -> bool:
    return node.prose or any(c.symbol.style == "roman" and c.cost < _MOST_COST for c in node.candidates)


def _word(nodes: Row, in_script: bool) -> int:
    """How many of the first nodes make up a name, or a word in upright letters."""
    if len(nodes) < 2 or nodes[0].role not in ("letter", "digit", "fence") or not _may_be_upright(nodes[0]):
        return 0
    gap, names = (_SCRIPT_GAP, _NAMES_IN_SCRIPTS) if in_script else (LETTER_GAP, NAMES)
    name = spelled_at(nodes, names, nodes[0].size)
    read_name(nodes, name)
    if name and spelled_at(nodes[len(name) :], NAMES, nodes[0].size):
        return len(name)
    count = max(len(name), _is_upright(nodes[0]))
    while 0 < count < len(nodes) and _adjoins(nodes[count - 1], nodes[count], gap):
        if count > 1 and _is_misread_l(nodes[count : count + 2]):
            read_name(nodes[count:], "l")
        if not _is_upright(nodes[count]):
            break
        count += 1
    return count if count > 1 else 0


def _is_misread_l(pair: Row) -> bool:
    """Whether the first of two nodes is a stroke in the middle of a word."""
    is_stroke = pair[0].char in ("1", "|") and not pair[0].stated
    return len(pair) == 2 and is_stroke and _is_upright(pair[1]) and _adjoins(pair[0], pair[1])


def _adjoins(before: Node, node: Node, gap: float = LETTER_GAP) -> bool:
    is_spelt = node.stated and node.prose and before.char != "f"  # Its hook reaches far into a space.
    close = node.box.left - before.box.right <= (_SPELT_GAP if is_spelt else gap) * node.size
    # Within a word bold may be misjudged, but the d of "d𝐩" is no part of one.
    is_differential = before.char in "dD" and node.bold and not (before.bold or node.prose)
    return close and not (before.scripted or is_differential) and node.prose == before.prose


def _group(kind: Kind, members: Row) -> Node:
    last, box = members[-1], around(members)
    node = replace(members[0], kind=kind, box=box, ink=box, glyphs=(), unknown=False, body=members, above=[], below=[])
    node.bold = 2 * sum(member.bold for member in members) > len(members)
    node.sub, node.sup, last.sub, last.sup = last.sub, last.sup, [], []
    return node


def spelling(word: Node) -> str:
    ligatures = chars_with("ligature")
    return "".join(normalize("NFKC", node.char) if node.char in ligatures else node.char for node in word.body)
