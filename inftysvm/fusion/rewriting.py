"""Puts the engine's characters in place of some of our glyphs, losing neither ink nor text."""

import unicodedata
from collections.abc import Callable
from functools import reduce

from inftysvm.drafts import Draft, Link
from inftysvm.symbols import Symbol, find_symbol, is_latin, new_symbol


def rewritten(links: list[Link], drafts: list[Draft], stands: Callable[[list[Draft], Link], bool]) -> list[Draft]:
    """The drafts, with the engine's characters in place of each link's glyphs unless `stands` says that ours do."""
    with_accents: dict[int, list[Draft]] = {}
    for draft in drafts:
        with_accents.setdefault(next(reversed(with_accents), -1) if draft.place.floating else draft.glyph, []).append(
            draft
        )
    styles = [draft.symbol.style for draft in drafts]
    style = next((style for style in ("italic", "fraktur") if 2 * styles.count(style) > len(styles)), "roman")
    result: list[Draft] = []
    scraps: list[Draft] = []
    unseen, no_room = "", all(draft.is_clear for draft in drafts) and not any(draft.spaced for draft in drafts[1:])
    for link in links:
        ours = [draft for glyph in link.glyphs for draft in with_accents[glyph]]
        if ours and stands(ours, link):
            result += [ours[0]._replace(base=link.text), *ours[1:]]
        elif not ours and no_room and not (link is links[-1] and link.text in ".,"):
            # No blot or gap could hide this character: it is invented, or belongs to the next word's ink.
            # A final stop is kept all the same, as it may be too faint for us.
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
            symbol=_own_symbol(char, style),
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


def _own_symbol(char: str, style: str) -> Symbol:
    symbol = find_symbol(char, style)
    return (
        symbol
        if symbol and (not char.isalpha() or is_latin(symbol))
        else new_symbol(char, style)._replace(kind="foreign")
    )
