"""Limits: what is centred under or over a big operator, a word such as lim, a relation or a brace."""

from inftysvm.formula.nodes import Row, around, left_to_right, without
from inftysvm.formula.parse.limits.bearers import as_word, bearers_in
from inftysvm.formula.parse.limits.centred import limit_of, usual_size
from inftysvm.formula.parse.limits.labels import fold_arcs, fold_labels


def fold_limits(nodes: Row, size: float) -> Row:
    for letters in bearers_in(left_to_right(nodes), size):
        if any(letter not in nodes or letter.above or letter.below for letter in letters):
            continue
        bearer = letters[0] if len(letters) == 1 else as_word(letters)
        others = without(nodes, letters)
        sides = {"⏞": (-1,), "⏟": (1,)}.get(bearer.symbol.char, (-1, 1))
        above, below = (limit_of(bearer, others, size, side) if side in sides else [] for side in (-1, 1))
        if bearer.kind == "word" and usual_size(below) > 0.9 * usual_size(letters) < 0.77 * size:
            continue  # A name in a superscript, over the subscript.
        if bearer.role in ("letter", "accent", "underline"):
            above = []
        if bearer.role == "relation":  # The same sign in the next row of a table is no label.
            above, below = (
                own if any(node.char not in set("=<>≤≥≠") for node in own) else [] for own in (above, below)
            )
        if below or (above and bearer.kind != "word"):
            bearer.above, bearer.below = above, below
            bearer.box = around([bearer, *above, *below])
            with_limits = [reading for reading in bearer.candidates if reading.symbol.kind in ("large", "relation")]
            bearer.candidates = with_limits if with_limits and bearer.kind == "symbol" else bearer.candidates
            nodes = [*without(others, above + below), bearer]
    return fold_labels(fold_arcs(nodes, size), size)


def with_limits_of_names(denominator: Row, others: Row, size: float) -> Row:
    """That of a lim hangs far under the bar."""
    for letters in bearers_in(left_to_right(denominator), size) if len(denominator) > 3 else ():
        if len(letters) > 2:
            denominator = denominator + limit_of(as_word(letters), without(others, denominator), size, 1)
    return denominator
