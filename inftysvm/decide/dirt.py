"""Takes out of the lines what turned out not to be text once they were read."""

import numpy as np

from inftysvm.drafts import Draft, Place

_DUST = 0.55
"""A dot narrower than this share of the page's usual one, as a script's never is."""


def find_dirt(lines: list[list[Draft]]) -> set[int]:
    """The glyphs that are dust, or in lines that are all noise."""
    dots = [draft for line in lines for draft in line if "dot" in draft.symbol.traits]
    sizes = [(dot.place.box.width + dot.place.box.height) / 2 / dot.place.size for dot in dots]
    usual = float(np.percentile(sizes, 75)) if len(dots) > 3 else 0.25
    dirt = {
        dot.glyph
        for dot, size in zip(dots, sizes, strict=True)
        if not (dot.link and dot.link.text == ".") and (size < _DUST * min(usual, 0.3) or _is_off_the_line(dot.place))
    }
    noise = [line for line in lines if _is_noise(line)]
    return dirt | {draft.glyph for line in noise for draft in line} if len(noise) < len(lines) else dirt


def _is_off_the_line(place: Place) -> bool:
    return (
        not place.floating and not -0.75 < (place.baseline - (place.box.top + place.box.bottom) / 2) / place.size < 1.7
    )


def _is_noise(drafts: list[Draft]) -> bool:
    """An ornament, or a book's gutter: little in it is a clear symbol, to us or to the engine."""
    clear = sum(
        (draft.junk < 0.3 and draft.confidence > 0.7) or bool(draft.link and draft.link.token.confidence > 0.45)
        for draft in drafts
    )
    return clear < 0.25 * len(drafts)


def without_dirt(line: list[Draft], dirt: set[int]) -> list[Draft]:
    """The space before a speck, and what the engine made of it, pass to a neighbour."""
    kept, spaced, base = [], False, ""
    for draft in line:
        spaced |= draft.spaced
        if draft.glyph not in dirt:
            kept.append(
                draft._replace(spaced=spaced, base=base + draft.base) if base or spaced != draft.spaced else draft
            )
            spaced, base = False, ""
        elif draft.link:
            base += draft.base
    if kept:
        kept[-1] = kept[-1]._replace(base=kept[-1].base + base)
    return kept
