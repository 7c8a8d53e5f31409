"""What is doubtful in a parsed formula. Each rule checks one attribute of a row, as in an attribute grammar."""

from collections.abc import Iterator
from itertools import pairwise

from inftysvm.formula.brackets import pair_brackets
from inftysvm.formula.nodes import Node, Row, walk

_OPERATORS = ("binary", "relation")

Finding = tuple[str, Node]


def find_doubts(row: Row, continued: bool, continues: bool) -> list[Finding]:
    """`continued` says that the formula may have begun on the line before, `continues` that it may go on."""
    findings = [*_unmatched(row, continued, continues), *_lacking_operands(row, continued, continues)]
    for node in walk(row):
        findings += _faults_of(node)
        if node.cells:
            # Brackets and operators may reach from one cell or line of a table to the next.
            flat = [member for line in node.cells for cell in line for member in cell]
            findings += [*_unmatched(flat, False, False), *_lacking_operands(flat, True, False)]
        for part in filter(None, (node.body, node.above, node.below, node.sub, node.sup)):
            findings += _unmatched(part, False, False)
            if len(part) > 1 and not all(member.role in _OPERATORS for member in part):
                findings += _lacking_operands(part, False, False, in_script=part is node.sub or part is node.sup)
    return findings


def _faults_of(node: Node) -> Iterator[Finding]:
    if node.unknown:
        yield "unknown symbol", node
    if node.kind == "radical" and not node.body:
        yield "empty radical", node
    if node.role == "large":
        lower, upper = node.below or node.sub, node.above or node.sup
        if upper and not lower and any(member.role in ("letter", "digit") or member.char == "∞" for member in upper):
            yield f"empty lower limit of {node.char}", node
        if lower and lower[-1].role == "relation":
            yield f"empty limit after {lower[-1].char}", node


def _unmatched(row: Row, continued: bool, continues: bool) -> Iterator[Finding]:
    if not any(node.role in ("open", "close") for node in row):
        return
    pairs = pair_brackets(row)
    matched = {*pairs, *pairs.values()}
    loose = [p for p, node in enumerate(row) if node.role in ("open", "close") and p not in matched]
    loose = _without_reversed_intervals(row, loose)
    chars = {node.char for node in row}
    for position in loose:
        node = row[position]
        beside_table = any(other.kind == "table" for other in row[max(position - 1, 0) : position + 2])
        bra_or_ket = node.char in "⟨⟩" and "|" in chars
        if not (beside_table or bra_or_ket or (continues if node.role == "open" else continued)):
            yield f"unmatched {node.char}", node


def _without_reversed_intervals(row: Row, loose: list[int]) -> list[int]:
    """Drop the brackets of ]a, b[, [a, b[ and ]a, b]."""
    for first, second in pairwise(loose):
        square = row[first].char in "[]" and row[second].char in "[]"
        if square and sum(node.char in (",", ";") for node in row[first:second]) == 1:
            return _without_reversed_intervals(row, [p for p in loose if p not in (first, second)])
    return loose


def _lacking_operands(row: Row, continued: bool, continues: bool, in_script: bool = False) -> Iterator[Finding]:
    for position, node in enumerate(row):
        if node.role not in (*_OPERATORS, "large") or node.char in ":<>":
            continue
        before = row[position - 1] if position else None
        after = row[position + 1] if position + 1 < len(row) else None
        placeholder = "unary" in node.symbol.traits and (
            in_script or (before and before.role in ("open", "punctuation", "fence"))
        )
        if node.role == "large" or "unary" in node.symbol.traits:
            has_left = True
        elif node.role == "relation":  # "Its degree (≥ 2)" takes an operand from the prose.
            has_left = not before or before.role != "binary"
        else:
            has_left = before.role not in ("open", "binary") if before else continued or in_script
        has_right = _starts_operand(after, node) if after else continues
        if not (has_left and has_right) and not placeholder:
            yield f"{node.char} lacks an operand", node


def _starts_operand(node: Node, operator: Node) -> bool:
    if node.role == "binary":
        return "unary" in node.symbol.traits
    if node.role == "relation":
        return operator.role == "relation" or node.char in ":<"
    return (node.role != "close" or node.char == "]") and node.char not in (",", ";", ".")
