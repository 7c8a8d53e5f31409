"""Which letters of a formula are bold. Stroke weight alone misleads in scripts, whose strokes are cut thicker."""

from inftysvm.formula.nodes import Node, Row, walk


def settle_bold(row: Row, main_size: float) -> None:
    symbols = [node for node in walk(row) if node.kind == "symbol"]
    if not any(node.bold for node in symbols):
        return
    sure = {node.symbol for node in symbols if node.bold and _is_credible(node, main_size)}
    in_words = {letter for node in walk(row) if node.kind == "word" for letter in node.body}
    for node in symbols:
        if node.role == "letter" and node.symbol.style == "roman" and node not in in_words:
            node.bold = node.symbol in sure  # One vector has one weight.
        else:
            node.bold = node.bold and _is_credible(node, main_size)
    for node in walk(row):
        if node.kind == "word":
            node.bold = 2 * sum(letter.bold for letter in node.body) > len(node.body)
            for letter in node.body:
                letter.bold = node.bold


def _is_credible(node: Node, main_size: float) -> bool:
    if node.size > 0.85 * main_size:
        return True
    return node.size > 0.62 * main_size and node.role == "letter" and node.symbol.style == "roman"
