"""Takes out of the lines what turned out not to be text once they were read."""

import numpy as np

from inftysvm.page.draft import Draft
from inftysvm.page.layout import Layout

_DUST = 0.55
"""A dot narrower than this share of the page's usual one, as a script's never is."""


def without_dirt(lines: list[list[Draft]], boxes: np.ndarray, layout: Layout) -> tuple[list[list[Draft]], list[int]]:
    """The lines without dust and without those that are all noise, and the glyphs taken out."""
    sizes = ((boxes[:, 2:] - boxes[:, :2]).mean(axis=1) / layout.sizes).tolist()
    dots = [draft for line in lines for draft in line if draft.symbol.char in ".⋅˙"]
    usual = float(np.percentile([sizes[dot.index] for dot in dots], 75)) if len(dots) > 3 else 0.25
    middles = ((layout.tops + layout.bottoms) / 2).tolist()
    dirt = {
        dot
        for dot in dots
        if not (dot.link and dot.link.text == ".")
        and (sizes[dot.index] < _DUST * min(usual, 0.3) or (not dot.accent and not -0.75 < middles[dot.index] < 1.7))
    }
    noise = [line for line in lines if _is_noise(line)]
    if len(noise) < len(lines):
        dirt.update(draft for line in noise for draft in line)
    kept = [_without(line, dirt) for line in lines] if dirt else lines
    return [line for line in kept if line], sorted({draft.index for draft in dirt})


def _is_noise(drafts: list[Draft]) -> bool:
    """An ornament, or a book's gutter: little in it is a clear symbol, to us or to the engine."""
    clear = sum(
        (draft.junk < 0.3 and draft.confidence > 0.7) or bool(draft.link and draft.link.token.confidence > 0.45)
        for draft in drafts
    )
    return clear < 0.25 * len(drafts)


def _without(line: list[Draft], dirt: set[Draft]) -> list[Draft]:
    """The space before a speck, and what the engine made of it, pass to a neighbour."""
    kept, spaced, base = [], False, ""
    for draft in line:
        spaced |= draft.spaced
        if draft not in dirt:
            draft.spaced, draft.base, spaced, base = spaced, base + draft.base, False, ""
            kept.append(draft)
        elif draft.link:
            base += draft.base
    if kept:
        kept[-1].base += base
    return kept
