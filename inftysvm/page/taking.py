"""Puts the engine's characters in place of some of our glyphs, losing neither ink nor text."""

import unicodedata
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from inftysvm.document import Box
from inftysvm.page.alignment import Link
from inftysvm.page.draft import Draft, is_clear
from inftysvm.page.shapes import is_latin
from inftysvm.symbols import Symbol, find_symbol, new_symbol


def taken(links: list[Link], drafts: list[Draft], stands: Callable[[list[Draft], Link], bool]) -> list[Draft]:
    """The drafts, with the engine's characters in place of each link's glyphs unless `stands` says that ours do."""
    with_accents: dict[int, list[Draft]] = {}
    for draft in drafts:
        with_accents.setdefault(next(reversed(with_accents), -1) if draft.accent else draft.index, []).append(draft)
    styles = [draft.symbol.style for draft in drafts]
    style = next((style for style in ("italic", "fraktur") if 2 * styles.count(style) > len(styles)), "roman")
    result: list[Draft] = []
    scraps: list[Draft] = []
    unseen, no_room = "", all(map(is_clear, drafts)) and not any(draft.spaced for draft in drafts[1:])
    for link in links:
        ours = [draft for glyph in link.glyphs for draft in with_accents[glyph]]
        if ours and stands(ours, link):
            ours[0].base = link.text
            result += ours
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
        nearest = min(result, key=lambda draft: abs(draft.box.left - scrap.box.left))
        nearest.box = Box.around([nearest.box, scrap.box])
    result[0].spaced = drafts[0].spaced
    result[-1].base += unseen
    return result


def _spelt_out(link: Link, ours: list[Draft], style: str, fresh: bool) -> list[Draft]:
    """The engine's characters, side by side in the box of our glyphs."""
    left, top, right, bottom = Box.around(draft.box for draft in ours)
    text = unicodedata.normalize("NFC", link.text)
    edges = np.linspace(left, right, len(text) + 1).round().astype(int).tolist()
    return [
        replace(
            ours[0],
            box=Box(min(edges[place], right - 1), top, max(edges[place + 1], min(edges[place] + 1, right)), bottom),
            symbol=_own_symbol(char, style),
            script="base",
            confidence=link.token.confidence,
            junk=0.0,
            base=char,
            alternatives=(),
            duels=(),
            accent=False,
            spaced=ours[0].spaced and not place and not fresh,
            link=link._replace(items=link.items[min(place, len(link.items) - 1) :]),
        )
        for place, char in enumerate(text)
    ]


def _own_symbol(char: str, style: str) -> Symbol:
    symbol = find_symbol(char, style)
    return (
        symbol
        if symbol and (not char.isalpha() or is_latin(symbol))
        else new_symbol(char, style)._replace(kind="foreign")
    )
