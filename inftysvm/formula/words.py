"""Group the symbols of a row that belong together: function names, upright words and ellipses."""

from collections.abc import Collection

from inftysvm.formula.candidates import symbol_of
from inftysvm.formula.nodes import Kind, Node, Row, around

TAKE_LIMITS = frozenset(["det", "gcd", "inf", "lim", "liminf", "limsup", "max", "min", "Pr", "sup"])
LATEX_NAMES = TAKE_LIMITS | frozenset(
    "arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh".split()
)
"""The functions that LaTeX has a command for."""
NAMES = LATEX_NAMES | frozenset(
    "Aut coker codim const curl diag div End erf Ext Gal grad Hom Im Ker lcm mod ord rank Re Res sech sgn sign Spec "
    "supp Tor Tr tr vol".split()
)

# In a name, context outweighs the little that tells these shapes apart.
_STANDS_FOR = {"l": "1I|", "o": "0O∘", "i": "ı", "I": "l1"}
_MOST_COST = 5.0
_LETTER_GAP = 0.36  # In x-heights: less than a thin space and the letters' own margins.


def spelled_at(nodes: Row, names: Collection[str], size: float) -> str:
    """The longest of `names` that the first of `nodes` spell in upright letters, or nothing."""
    found, spellings = "", [name for name in names if _spells(nodes[0], name[0])]
    for position, node in enumerate(nodes[1:], 1):
        before = nodes[position - 1]
        space = _LETTER_GAP if found != "lim" else 3 * _LETTER_GAP
        if not spellings or before.scripted or node.box.left - before.box.right > space * size:
            break
        spellings = [name for name in spellings if len(name) > position and _spells(node, name[position])]
        found = next((name for name in spellings if len(name) == position + 1), found)
    letters = nodes[: len(found)]
    exact = sum(n.char == char and n.symbol.style == "roman" for n, char in zip(letters, found, strict=True))
    return found if 2 * exact >= len(found) and any(node.role == "letter" for node in letters) else ""


def _spells(node: Node, char: str) -> bool:
    if node.kind != "symbol":
        return False
    if node.symbol.style == "roman" and node.char in _STANDS_FOR.get(char, ""):
        return True
    if node.char == char.swapcase():
        return False
    return any(c.symbol.char == char and c.symbol.style == "roman" and c.cost < _MOST_COST for c in node.candidates)


def group_words(row: Row) -> Row:
    grouped, position = [], 0
    while position < len(row):
        rest = row[position : position + 40]
        if count := _dots(rest):
            grouped.append(_group("dots", rest[:count]))
        elif count := _word(rest):
            grouped.append(_group("word", rest[:count]))
        else:
            grouped.append(rest[0])
        position += count or 1
    return grouped


def read_name(letters: Row, name: str) -> None:
    for node, char in zip(letters, name, strict=False):
        node.symbol = symbol_of(char)


def _dots(nodes: Row) -> int:
    three = nodes[:3]
    alike = len(three) == 3 and three[0].char in (".", "⋅") and all(node.char == three[0].char for node in three)
    return 3 if alike and not (three[0].scripted or three[1].scripted) else 0


def _is_upright(node: Node) -> bool:
    return node.role == "letter" and (node.prose or node.symbol.style == "roman") and not "Α" <= node.char <= "ϵ"


def _may_be_upright(node: Node) -> bool:
    return node.prose or any(c.symbol.style == "roman" and c.cost < _MOST_COST for c in node.candidates)


def _word(nodes: Row) -> int:
    """How many of the first nodes make up a name, or a word in upright letters."""
    if len(nodes) < 2 or nodes[0].role not in ("letter", "digit", "fence") or not _may_be_upright(nodes[0]):
        return 0
    name = spelled_at(nodes, NAMES, nodes[0].size)
    read_name(nodes, name)
    count = 0
    for node in nodes:
        before = nodes[count - 1]
        apart = count and (
            before.scripted or node.box.left - before.box.right > _LETTER_GAP * node.size or node.prose != before.prose
        )
        if not _is_upright(node) or (count >= len(name) and (apart or node.bold != nodes[0].bold)):
            break
        count += 1
    return count if count > 1 else 0


def _group(kind: Kind, members: Row) -> Node:
    first, last, box = members[0], members[-1], around(members)
    node = Node(
        kind,
        box,
        first.symbol,
        (),
        box,
        bold=first.bold,
        prose=first.prose,
        baseline=first.baseline,
        size=first.size,
        body=members,
    )
    node.sub, node.sup, last.sub, last.sup = last.sub, last.sup, [], []
    return node


def spelling(word: Node) -> str:
    return "".join(letter.char for letter in word.body)
