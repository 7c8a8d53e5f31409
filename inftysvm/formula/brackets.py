"""Which brackets of a row belong together."""

from inftysvm.formula.nodes import Node, Row

OPENING, CLOSING = frozenset("([{"), frozenset(")]}")
ENLARGED = 2.6
"""In x-heights. No bracket of prose is taller."""


def pair_brackets(row: Row) -> dict[int, int]:
    """The position of each opening bracket's partner. Half-open intervals, bras and kets are pairs too."""
    pairs: dict[int, int] = {}
    waiting: list[int] = []
    for position, node in enumerate(row):
        if node.role not in ("open", "close", "fence"):
            continue
        opened = None if node.role == "open" else _opener(row, waiting, position)
        if opened is not None:
            pairs[opened] = position
            del waiting[waiting.index(opened) :]
        elif node.role != "close":
            waiting.append(position)
    return pairs


def _opener(row: Row, waiting: list[int], position: int) -> int | None:
    closer = row[position]
    for opened in reversed(waiting):
        opener = row[opened]
        if opener.symbol.partner == closer.char and _alike(opener, closer):
            return opened
        if opener.role == "open":
            interval = opener.char + closer.char in ("(]", "[)") and any(
                n.char in (",", ";") for n in row[opened:position]
            )
            return opened if interval else None
    return waiting[-1] if waiting and closer.char == "⟩" and _alike(row[waiting[-1]], closer) else None


def _alike(opener: Node, closer: Node) -> bool:
    return opener.role == "open" or opener.stretched == closer.stretched
