"""What a PDF states of a glyph stands, since the ink has been found to bear it out."""

from collections.abc import Sequence
from itertools import groupby

from inftysvm.document import TextItem
from inftysvm.drafts import Draft, Link, Token
from inftysvm.segment.stated import Statement
from inftysvm.symbols import styled

_SURELY = 9.0


def stated_links(statements: Sequence[Statement], items: Sequence[TextItem]) -> list[Link]:
    """One for each of the page's first glyphs. Their tokens count down, clear of those that were aligned."""
    links: list[Link] = []
    for item, own in groupby(statements, lambda statement: statement.item):
        token, first = Token(-1 - item, items[item].text, 1.0), len(links)
        links += [Link((at,), text_of(said), token, (item,), at == first) for at, said in enumerate(own, first)]
    return links


def text_of(statement: Statement) -> str:
    if statement.math:
        return "".join([styled(symbol.char, symbol.style, statement.bold) for symbol in statement.symbols])
    return "".join([symbol.char for symbol in statement.symbols])


def with_statements(line: list[Draft], statements: Sequence[Statement], links: Sequence[Link]) -> list[Draft]:
    result: list[Draft] = []
    for draft in line:
        if not 0 <= draft.glyph < len(statements):
            result.append(draft)
            continue
        statement = statements[draft.glyph]
        follows = bool(result) and result[-1].glyph == draft.glyph - 1 and statement.spaced is not None
        spaced = bool(statement.spaced) if follows else draft.spaced
        parts = draft.sliced(len(statement.symbols)) if len(statement.symbols) > 1 else [draft]
        for part, symbol in zip(parts, statement.symbols, strict=True):
            is_letter = symbol.kind in ("letter", "foreign")
            # Whether a dot or a bar is an accent depends on where it stands, which no font tells.
            is_placed = draft.place.floating != (symbol.kind == "accent") and symbol.shape == draft.symbol.shape != ""
            result.append(
                Draft(
                    glyph=part.glyph,
                    box=part.box,
                    symbol=draft.symbol if is_placed else symbol,
                    place=part.place._replace(level="base") if symbol.kind == "foreign" else part.place,
                    confidence=1.0,
                    base=styled(symbol.char, symbol.style, statement.bold) if statement.math else symbol.char,
                    spaced=spaced,
                    link=links[draft.glyph],
                    math=statement.math,
                    boldness=_SURELY if statement.bold else -_SURELY,
                    finish=statement.finish if is_letter and symbol.style == "roman" else "",
                )
            )
            spaced = False
    return result


def unstated(items: Sequence[TextItem], statements: Sequence[Statement]) -> Sequence[TextItem]:
    """The items with no text left in those that need no aligning."""
    settled = {statement.item for statement in statements}
    return [item._replace(text="") if index in settled else item for index, item in enumerate(items)]
