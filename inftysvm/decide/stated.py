"""What a PDF states of a glyph stands, since the ink has been found to bear it out."""

from collections.abc import Sequence
from operator import ne

from inftysvm.document import TextItem
from inftysvm.drafts import Draft, Link, Token
from inftysvm.segment.stated import Statement
from inftysvm.symbols import styled

_SURELY = 9.0


def stated_links(statements: Sequence[Statement], items: Sequence[TextItem]) -> list[Link]:
    """One for each of the page's first glyphs. Their tokens count down, clear of those that were aligned."""
    sources = [statement.item for statement in statements]
    tokens = {item: Token(-1 - item, items[item].text, 1.0) for item in set(sources)}
    texts, starts = [statement.text for statement in statements], map(ne, sources, [-1, *sources])
    return list(map(Link, zip(range(len(sources))), texts, map(tokens.__getitem__, sources), zip(sources), starts))


def with_statements(line: list[Draft], statements: Sequence[Statement], links: Sequence[Link]) -> list[Draft]:
    result: list[Draft] = []
    for draft in line:
        if not 0 <= draft.glyph < len(statements):
            result.append(draft)
            continue
        stated = statements[draft.glyph]
        symbols, bold, math, spaced = stated.symbols, stated.bold, stated.math, stated.spaced
        spaced = spaced if spaced is not None and result and result[-1].glyph == draft.glyph - 1 else draft.spaced
        parts, link = draft.sliced(len(symbols)) if len(symbols) > 1 else [draft], links[draft.glyph]
        for at, symbol in enumerate(symbols):
            part = parts[at]
            glyph, box, place, seen = part.glyph, part.box, part.place, part.symbol
            base = (
                stated.text if len(symbols) == 1 else styled(symbol.char, symbol.style, bold) if math else symbol.char
            )
            is_upright = symbol.kind in ("letter", "foreign") and symbol.style == "roman"
            own_finish = stated.finish if is_upright or stated.finish == "monospace" else ""
            place = place._replace(level="base") if symbol.kind == "foreign" else place
            # Whether a dot or a bar is an accent depends on where it stands, which no font tells.
            if place.floating != (symbol.kind == "accent") and symbol.shape == seen.shape != "":
                symbol = seen
            boldness = _SURELY if bold else -_SURELY
            result.append(
                Draft(glyph, box, place, symbol, 1.0, 0.0, base, (), (), spaced, link, boldness, own_finish, math)
            )
            spaced = False
    return result


def unstated(items: Sequence[TextItem], statements: Sequence[Statement]) -> Sequence[TextItem]:
    """The items with no text left in those that need no aligning."""
    settled = {statement.item for statement in statements}
    return [TextItem("", item.box) if index in settled else item for index, item in enumerate(items)]
