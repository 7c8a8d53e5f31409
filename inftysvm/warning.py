"""Whether a page as a whole is to be trusted."""

from dataclasses import replace

from inftysvm.document import Page

_DOUBTFUL = 0.8
_MOST_DOUBTFUL_SHARE = 1 / 3
"""Worn books stay under a fifth, and gibberish has about a half."""


def with_warnings(page: Page) -> Page:
    glyphs = page.glyphs
    doubtful = sum([glyph.confidence < _DOUBTFUL for glyph in glyphs])
    if not glyphs and (page.unplaced or page.figures):
        return replace(page, warnings=("the page is not blank, but no text could be read on it",))
    if doubtful > _MOST_DOUBTFUL_SHARE * len(glyphs):
        return replace(page, warnings=(f"{doubtful} of its {len(glyphs)} glyphs are in doubt",))
    return page
