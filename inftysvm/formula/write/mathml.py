"""A tree as Presentation MathML, in the subset that browsers show (MathML Core)."""

import unicodedata
from functools import lru_cache
from html import escape

from inftysvm.formula.brackets import pair_brackets
from inftysvm.formula.nodes import Node, Row, Rules
from inftysvm.formula.parse.words import spelling
from inftysvm.formula.write.layout import QUAD, alignment, columns_of, gap_before, is_set_of_lines, is_wide
from inftysvm.formula.write.spelling import split_accent
from inftysvm.symbols import Symbol, styled
from inftysvm.symbols.names import NAMES

_NAMESPACE = "http://www.w3.org/1998/Math/MathML"
_SPELLINGS = {"⃗": "→", "∥": "‖"}
_DOTS = {".": "…", "⋅": "⋯"}
_ALIGNMENTS = {"l": "left", "c": "center", "r": "right"}


def to_mathml(row: Row, display: bool) -> str:
    content = _lines(row[0]) if display and is_set_of_lines(row) else _members(row)
    return f'<math xmlns="{_NAMESPACE}" display="{"block" if display else "inline"}">{"".join(content)}</math>'


def printable(text: str) -> str:
    """Text that is safe in XML, which has no way to write control characters."""
    return escape("".join(char if char.isprintable() else " " for char in text), quote=False)


def _row(row: Row) -> str:
    members = _members(row)
    return members[0] if len(members) == 1 else f"<mrow>{''.join(members)}</mrow>"


def _members(row: Row) -> list[str]:
    pairs = pair_brackets(row)
    members, position = [], 0
    while position < len(row):
        node = row[position]
        if (gap := gap_before(row, position)) > QUAD:
            members.append(f'<mspace width="{2 if gap > 2 * QUAD else 1}em"/>')
        last = position
        # Screen readers announce a bracketed group, and a stretched bracket takes its height from the group.
        if position in pairs and not node.scripted and len(pairs) < 100:
            last = pairs[position]
            core = f"<mrow>{_core(node)}{''.join(_members(row[position + 1 : last]))}{_core(row[last])}</mrow>"
        elif node.role == "digit" and node.symbol.style == "roman":
            last = _end_of_number(row, position)
            core = f"<mn>{''.join(styled(n.char, 'roman', n.bold) for n in row[position : last + 1])}</mn>"
        else:
            core = _core(node)
        members.append(_scripted(core, row[last]))
        if node.kind == "word" and spelling(node) in NAMES and last + 1 < len(row):
            space = "" if row[last + 1].role in ("open", "relation") else ' rspace="0.17em"'
            members.append(f"<mo{space}>&#x2061;</mo>")  # Read aloud as "of".
        position = last + 1
    return members


def _end_of_number(row: Row, last: int) -> int:
    while not row[last].scripted:
        following = row[last + 1 : last + 3]
        step = 2 if len(following) == 2 and following[0].char == "." and not following[0].scripted else 1
        if not following or following[step - 1].role != "digit":
            break
        if following[0].box.left - row[last].box.right > 0.6 * row[last].size:
            break
        last += step
    return last


def _scripted(core: str, node: Node) -> str:
    if node.kind in ("symbol", "word", "brace", "accent", "underline", "group"):
        core = _attach(core, node.below, node.above, ("munder", "mover", "munderover"))
    return _attach(core, node.sub, node.sup, ("msub", "msup", "msubsup"))


def _attach(core: str, lower: Row, upper: Row, tags: tuple[str, str, str]) -> str:
    if not (lower or upper):
        return core
    tag = tags[2 if lower and upper else 1 if upper else 0]
    return f"<{tag}>{core}{''.join(_row(row) for row in (lower, upper) if row)}</{tag}>"


def _core(node: Node) -> str:
    match node.kind:
        case "fraction":
            return f"<mfrac>{_row(node.above)}{_row(node.below)}</mfrac>"
        case "radical" if node.above:
            return f"<mroot>{_row(node.body)}{_row(node.above)}</mroot>"
        case "radical":
            return f"<msqrt>{_row(node.body)}</msqrt>"
        case "accent":
            return _accented(_row(node.body), node.symbol, is_wide(node))
        case "underline":
            mark = node.symbol.char if node.symbol.char in "←→" else "_"
            return f'<munder accentunder="true">{_row(node.body)}<mo stretchy="true">{mark}</mo></munder>'
        case "brace":
            tag = "munder" if node.symbol.char == "⏟" else "mover"
            return f'<{tag}>{_row(node.body)}<mo stretchy="true">{node.symbol.char}</mo></{tag}>'
        case "frame":
            return f'<mrow style="border: 0.05em solid; padding: 0.3em">{_row(node.body)}</mrow>'
        case "word":
            word = "".join(styled(char, "roman", node.bold) for char in spelling(node))
            return f"<mtext>&#xA0;{printable(word)}&#xA0;</mtext>" if node.prose else f"<mi>{printable(word)}</mi>"
        case "dots":
            return f"<mo>{_DOTS.get(node.symbol.char, node.symbol.char)}</mo>"
        case "table":
            return _table(node.cells, columns_of(node), rules=node.rules)
        case "group":
            return _row(node.body)
    return _symbol(node.symbol, node.bold, node.stretched)


def _accented(base: str, accent: Symbol, wide: bool) -> str:
    char = "‾" if wide and accent.char == "¯" else _SPELLINGS.get(accent.char, accent.char)
    return f'<mover accent="true">{base}<mo stretchy="{str(wide).lower()}">{char}</mo></mover>'


@lru_cache(maxsize=1024)
def _symbol(symbol: Symbol, bold: bool, stretched: bool) -> str:
    if parts := split_accent(symbol):
        return _accented(_symbol(parts[0], bold, False), parts[1], wide=False)
    if "fraction" in symbol.traits:
        above, below = unicodedata.normalize("NFKD", symbol.char).split("⁄")
        return f'<mfrac displaystyle="false"><mn>{above}</mn><mn>{below}</mn></mfrac>'
    plain = symbol.style == "italic" and not bold  # <mi> slants a single letter by itself.
    text = printable(symbol.char if plain else styled(symbol.char, symbol.style, bold))
    text = _SPELLINGS.get(text, text)
    if symbol.kind == "digit":
        return f"<mn>{text}</mn>"
    if symbol.kind == "letter" and symbol.style == "roman" and not bold:
        return f'<mi mathvariant="normal">{text}</mi>'
    if symbol.kind == "letter" or "identifier" in symbol.traits:
        return f"<mi>{text}</mi>"
    if symbol.kind in ("open", "close", "fence") and not stretched:
        return f'<mo stretchy="false">{text}</mo>'
    return f"<mo>{text}</mo>"


def _table(cells: list[list[Row]], columns: str, attributes: str = "", rules: Rules | None = None) -> str:
    tags = ["<mtd" if c == "c" else f'<mtd columnalign="{_ALIGNMENTS[c]}"' for c in columns]
    rows = [
        "".join(
            f"{tags[column]}{_borders(rules, number, column)}>{''.join(_members(cell))}</mtd>"
            for column, cell in enumerate(row)
        )
        for number, row in enumerate(cells)
    ]
    return f"<mtable{attributes}>{''.join(f'<mtr>{row}</mtr>' for row in rows)}</mtable>"


def _borders(rules: Rules | None, row: int, column: int) -> str:
    """MathML Core has no `rowlines` or `columnlines`."""
    sides = ["top"] * (row in rules.rows) + ["left"] * (column in rules.columns) if rules else []
    return f' style="{"; ".join(f"border-{side}: 0.05em solid" for side in sides)}"' if sides else ""


def _lines(table: Node) -> list[str]:
    lines = [[member for cell in line for member in cell] for line in table.cells]
    cells, columns = table.cells, columns_of(table)
    if splits := alignment(lines):
        cells, columns = [[line[:split], line[split:]] for line, split in zip(lines, splits, strict=True)], "rl"
    return [_table(cells, columns, ' displaystyle="true"')]
