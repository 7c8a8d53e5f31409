"""The spaces between the nodes of a row in LaTeX."""

from inftysvm.formula.nodes import Node, Row
from inftysvm.formula.parse.words import spelling
from inftysvm.formula.write.layout import QUAD, gap_before
from inftysvm.fusion.lexicon import is_word
from inftysvm.symbols.names import NAMES

_SET_CLOSE = {"letter", "digit", "ordinary", "open", "close", "punctuation"}
"""TeX puts little space between any two of these, so a wider one is the author's."""
_BETWEEN_NUMBERS = 0.3
"""In ems. Two 1's of one number stand nearly so far apart."""
_THIN_SPACE = 0.45
"""In x-heights, from ink to ink."""
_SPACED = {"|": r"\mid", "∥": r"\parallel", "\\": r"\setminus"}


def space_before(row: Row, position: int, in_script: bool) -> str:
    if not position or is_within_number(row, position - 1):
        return ""
    return _printed_space(row, position) or (" " if not in_script and _reads_better_apart(row, position) else "")


def spaced_command(row: Row, position: int) -> str | None:
    r"""\mid, \parallel or \setminus, with its spaces, for a plain stroke that stands apart between two operands."""
    node = row[position]
    if node.char not in _SPACED or node.scripted or node.stretched or not 0 < position < len(row) - 1:
        return None
    beside = row[position - 1], row[position + 1]
    if any(other.role in ("binary", "relation", "punctuation") for other in beside):
        return None
    gaps = gap_before(row, position), gap_before(row, position + 1)
    is_doubled = any(other.char == node.char and gap < 0.35 for other, gap in zip(beside, gaps, strict=True))
    return f" {_SPACED[node.char]} " if min(gaps) > 0.23 and max(gaps) < 0.6 and not is_doubled else None


def is_applied_word(row: Row, position: int) -> bool:
    """Whether it is an upright word with a thin space before a variable, as an operator's name is set."""
    word, operand = row[position], row[min(position + 1, len(row) - 1)]
    if word.kind != "word" or word.prose or word.scripted or not spelling(word).isascii() or operand.role != "letter":
        return False
    if is_word(spelling(word)):  # The space after "if" may look as thin.
        return False
    is_variable = operand.symbol.style != "roman" or operand.bold or not operand.char.isascii()
    return (
        is_variable and 0.33 * word.size < operand.box.left - word.box.right and gap_before(row, position + 1) <= 0.25
    )


def is_within_number(row: Row, position: int) -> bool:
    """Whether it is the comma of 1,000 or 3,14, which lacks the space that TeX puts after any other."""
    if row[position].char != "," or not 0 < position < len(row) - 1:
        return False
    before, comma, after = row[position - 1 : position + 2]
    is_tight = after.box.left - comma.box.right < (0.45 if after.char == "1" else 0.3) * comma.size
    if not (is_tight and before.role == after.role == "digit") or before.scripted:
        return False
    sides = row[position - 1 :: -1], row[position + 1 :]
    ends = [next((node.role for node in side if node.role != "digit"), "") for side in sides]
    return ends != ["open", "close"]  # An interval or a point.


def _printed_space(row: Row, position: int) -> str:
    before, node, gap = row[position - 1], row[position], gap_before(row, position)
    if gap > QUAD * (2 if "=" in (before.char, node.char) else 1):  # An eqnarray has a quad around each =.
        return r" \qquad " if gap > 2 * QUAD else r" \quad "
    if before.prose and node.role in ("letter", "digit"):
        return r"\ "
    if before.prose and node.prose and before.kind == node.kind == "word":  # The hook of an f reaches far into a space.
        return r"\ "
    if _is_before_unit(row, position) and gap <= _BETWEEN_NUMBERS:
        return r"\,"
    if _is_text(before) or (_is_text(node) and (node.prose or before.char != ",")):
        return r"\ " if gap > 0.25 and not (_is_infix(row, position - 1) or _is_infix(row, position)) else ""
    if before.role == node.role == "digit" and not before.scripted and _BETWEEN_NUMBERS < gap <= 0.6:
        return r"\,"
    plain = {before.role, node.role} <= _SET_CLOSE and not (before.stretched or node.stretched)
    return r"\ " if plain and gap > 0.6 else ""


def _is_before_unit(row: Row, position: int) -> bool:
    """Whether a thin space parts upright letters from a number or from others: km s is no kms."""
    before, node = row[position - 1], row[position]
    is_apart = not before.scripted and node.box.left - before.box.right > _THIN_SPACE * node.size
    return is_apart and _may_be_unit(node) and (before.role == "digit" or _may_be_unit(before))


def _may_be_unit(node: Node) -> bool:
    is_letter = node.role == "letter" and node.symbol.style == "roman" and node.char.isascii()
    return (is_letter or _is_text(node)) and not (node.bold or node.prose)


def _reads_better_apart(row: Row, position: int) -> bool:
    before, node = row[position - 1], row[position]
    if before.role == node.role == "relation":
        return False
    if before.char in (",", ";") or _is_infix(row, position - 1) or _is_infix(row, position):
        return True
    is_operand = node.role not in ("open", "close", "fence", "punctuation")
    return is_operand and (before.scripted or before.role in ("large", "word"))


def _is_infix(row: Row, position: int) -> bool:
    """Whether a node is an operator between two operands, rather than a sign before one."""
    if not position or row[position].role not in ("binary", "relation") or row[position - 1].role == "open":
        return False
    return row[position].role == "relation" or row[position - 1].role not in ("relation", "punctuation", "binary")


def _is_text(node: Node) -> bool:
    return node.kind == "word" and spelling(node) not in NAMES
