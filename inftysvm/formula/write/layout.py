"""Finer points of a tree's layout that the writers reproduce."""

from itertools import groupby, pairwise

from inftysvm.formula.nodes import Node, Row, extent
from inftysvm.formula.parse.candidates import EM

QUAD = 0.85
"""A gap of more ems than this was put there by the author."""


def gap_before(row: Row, position: int) -> float:
    """The white space before a node in ems; 0 if there is hardly any."""
    before, node = row[position - 1], row[position]
    if not position or node.box.left - before.box.right < 0.5 * node.size:
        return 0.0
    right = extent([before]).right if before.scripted else before.box.right
    return (node.box.left - right) / (EM * node.size)


def is_roomy(node: Node) -> bool:
    """Whether a fraction or a big operator is set as in a display."""
    if node.kind == "fraction":
        return node.above[0].size + node.below[0].size > 1.72 * node.size
    return node.ink.height > (1.6 if "integral" in node.symbol.traits else 1.2) * EM * node.size


def is_set_of_lines(row: Row) -> bool:
    return len(row) == 1 and row[0].kind == "table" and not row[0].rules


def is_small(table: Node) -> bool:
    return all(cell[0].size < 0.85 * table.size for line in table.cells for cell in line if cell)


def is_wide(accent: Node) -> bool:
    """Whether an accent grows with what it covers."""
    is_group = len(accent.body) > 1 or accent.body[0].scripted
    if is_group and (accent.symbol.char == "¯" or accent.ink.width > 0.6 * extent(accent.body).width):
        return True
    width = accent.ink.width / (EM * accent.size)
    if accent.symbol.char == "¯":
        return width > 0.45 and accent.ink.width > 0.9 * accent.body[0].box.width
    return width > (0.75 if accent.symbol.char == "⃗" else 0.48)


def script_runs(node: Node) -> list[tuple[bool, Row]] | None:
    """A tensor's indices in runs from left to right, True for a raised one; None if some stand over others."""
    if not (node.sub and node.sup) or node.role == "large":
        return None
    members = [(True, member) for member in node.sup] + [(False, member) for member in node.sub]
    members.sort(key=lambda pair: pair[1].box.left)
    runs = [(raised, [member for _, member in run]) for raised, run in groupby(members, key=lambda pair: pair[0])]
    clear = all(extent(run).right - 0.1 * node.size < after[0].box.left for (_, run), (_, after) in pairwise(runs))
    return runs if clear and runs[1][1][0].box.left > node.box.right + 0.6 * node.size else None


def has_next_ones_scripts(node: Node) -> bool:
    """Whether its scripts stand beyond the space after an operator, as the 14 does in "→ ¹⁴N"."""
    if not node.scripted or node.role not in ("binary", "relation", "punctuation"):
        return False
    return min(script.box.left for script in node.sub + node.sup) - node.box.right > 0.5 * node.size


def is_raised_twice(prime: Node, base: Node) -> bool:
    """Whether a prime is small and high, as it is where the author wrote f^{'}."""
    raised = base.baseline - prime.box.bottom > 1.3 * base.size
    return raised and prime.box.height < 0.72 * base.size and base.box.top > base.baseline - 2.3 * base.size


def columns_of(table: Node) -> str:
    """How each column is aligned: l, c or r."""
    letters = ""
    for column in zip(*table.cells, strict=True):
        filled = [cell for cell in column if cell]
        # A dotted line across the table pays no heed to its columns.
        boxes = [extent(cell) for cell in [cell for cell in filled if not _is_cut_from_line(cell)] or filled]
        edges: dict[str, list[float]] = {
            "c": [(box.left + box.right) / 2 for box in boxes],
            "l": [box.left for box in boxes],
            "r": [box.right for box in boxes],
        }
        scatter = {letter: max(xs) - min(xs) for letter, xs in edges.items()}
        scatter["c"] -= 0.3 * table.size
        letters += min(scatter, key=lambda letter: scatter[letter])
    return letters


def _is_cut_from_line(cell: Row) -> bool:
    return cell[0].kind == "dots" and cell[0].symbol.char == "." and not cell[0].body


def alignment(lines: list[Row]) -> list[int] | None:
    """Where each line meets a relation that stands at one place in several lines, or the left margin of all."""
    size = lines[0][0].size
    places = [[node.box.left for node in line if node.role == "relation"] for line in lines]
    for x in sorted(x for line in places for x in line):
        if sum(any(abs(other - x) < 0.4 * size for other in line) for line in places) < 2:
            continue
        splits = [sum(node.box.left < x - 0.4 * size for node in line) for line in lines]
        if all(not split or line[split - 1].box.right < x for line, split in zip(lines, splits, strict=True)):
            return splits
    lefts = [line[0].box.left for line in lines]
    return [0] * len(lines) if max(lefts) - min(lefts) < 0.4 * size else None
