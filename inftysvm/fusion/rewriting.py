"""Puts the engine's characters in place of some of our glyphs, losing neither ink nor text."""

import unicodedata
from collections.abc import Container, Sequence
from functools import reduce

from inftysvm.drafts import Draft, Link
from inftysvm.fusion.disputes import Pair
from inftysvm.symbols import Symbol, find_symbol, is_latin, new_symbol


def rewritten(pairs: Sequence[Pair], won: Container[int]) -> list[Draft]:
    """A word's drafts, with the engine's characters in the pairs that it has won."""
    drafts = [draft for pair in pairs for draft in pair.drafts]
    styles = [draft.symbol.style for draft in drafts if draft.symbol.kind in ("letter", "foreign")]
    style = "italic" if 2 * styles.count("italic") > len(styles) else "roman"
    result: list[Draft] = []
    scraps: list[Draft] = []
    unseen = ""
    for at, pair in enumerate(pairs):
        link, ours = pair.link, pair.drafts
        if at not in won and ours:
            result += [ours[0]._replace(base=link.text), *ours[1:]]
        elif at not in won:
            unseen += link.text
        elif link.text:
            result += _spelt_out(link, ours or result[-1:] or drafts[:1], style, fresh=not ours)
        else:
            scraps += ours
    if not result:
        return drafts
    for scrap in scraps:
        nearest = min(range(len(result)), key=lambda at: abs(result[at].box.left - scrap.box.left))
        result[nearest] = result[nearest].with_ink_of(scrap)
    # Letters without ink of their own may have come before our first glyph.
    result = [draft._replace(spaced=False) if draft.glyph == drafts[0].glyph else draft for draft in result]
    result[0] = result[0]._replace(spaced=drafts[0].spaced)
    result[-1] = result[-1]._replace(base=result[-1].base + unseen)
    return result


def _spelt_out(link: Link, ours: list[Draft], style: str, fresh: bool) -> list[Draft]:
    """The engine's characters, side by side in the box of our glyphs."""
    text = unicodedata.normalize("NFC", link.text)
    whole = reduce(Draft.with_ink_of, ours)
    return [
        part._replace(
            place=part.place._replace(level="base", floating=False),
            symbol=engines_symbol(char, style if char.isalpha() else "roman"),
            finish=part.finish if char.isalpha() or part.finish == "monospace" else "",
            confidence=link.token.confidence,
            junk=0.0,
            base=char,
            alternatives=(),
            duels=(),
            spaced=ours[0].spaced and not place and not fresh,
            link=link._replace(items=link.items[min(place, len(link.items) - 1) :]),
        )
        for place, (char, part) in enumerate(zip(text, whole.sliced(len(text)), strict=True))
    ]


def engines_symbol(char: str, style: str = "roman") -> Symbol:
    symbol = find_symbol(char, style)
    if symbol and (not char.isalpha() or is_latin(symbol)):
        return symbol
    return new_symbol(char, style)._replace(kind="foreign" if char.isalpha() else "punctuation")
