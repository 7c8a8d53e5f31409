"""Finer points of a tree's layout that the writers reproduce."""

from inftysvm.formula.candidates import EM
from inftysvm.formula.nodes import Node, Row, extent


def is_roomy(node: Node) -> bool:
    """Whether a fraction or a big operator is set as in a display."""
    if node.kind == "fraction":
        return node.above[0].size + node.below[0].size > 1.72 * node.size
    return node.ink.height > (1.6 if node.char in "∫∮" else 1.2) * EM * node.size


def is_wide(accent: Node) -> bool:
    """Whether an accent grows with what it covers."""
    if len(accent.body) > 1 or accent.body[0].scripted:
        return True
    width = accent.ink.width / (EM * accent.size)
    if accent.symbol.char == "¯":
        return width > 0.45 and accent.ink.width > 0.9 * accent.body[0].box.width
    return width > (0.75 if accent.symbol.char == "⃗" else 0.48)


def staggered(node: Node) -> Row | None:
    """Of a tensor's subscript and superscript, the one that comes first, if the other only starts after it."""
    if not (node.sub and node.sup) or node.role == "large":
        return None
    first, second = sorted((node.sub, node.sup), key=lambda row: row[0].box.left)
    start = second[0].box.left
    return first if start > extent(first).right - 0.1 * node.size and start > node.box.right + 0.6 * node.size else None


def columns_of(table: Node) -> str:
    """How each column is aligned: l, c or r."""
    letters = ""
    for column in zip(*table.cells, strict=True):
        boxes = [extent(cell) for cell in column if cell]
        edges = {
            "c": [(box.left + box.right) / 2 for box in boxes],
            "l": [box.left for box in boxes],
            "r": [box.right for box in boxes],
        }
        scatter = {letter: max(xs) - min(xs) for letter, xs in edges.items()}
        scatter["c"] -= 0.3 * table.size
        letters += min(scatter, key=lambda letter: scatter[letter])
    return letters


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
