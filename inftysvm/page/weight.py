"""Bold, sans and monospace: what a glyph's strokes are like, against the rest of the page and of its word."""

from itertools import groupby

import numpy as np

from inftysvm.page.candidates import Candidates
from inftysvm.page.draft import Draft
from inftysvm.page.layout import Layout
from inftysvm.page.shapes import Shapes, is_latin

_MOST_REFERENCES = 150


def _stem(bitmap: np.ndarray) -> float:
    """The mean length of the runs of ink across the glyph, in pixels."""
    runs = np.count_nonzero(bitmap[:, 1:] > bitmap[:, :-1]) + np.count_nonzero(bitmap[:, 0])
    return np.count_nonzero(bitmap) / runs


def boldness(glyphs: Candidates, classes: np.ndarray, layout: Layout, shapes: Shapes) -> np.ndarray:
    """Log-odds. Heavy print makes every glyph look bold, so both measures are taken against the page's own."""
    lettered = shapes.anchor[classes] & (glyphs.junk < 0.9)
    if not lettered.any():
        return np.full(len(glyphs), -9.0)
    looks = glyphs.trait("bold")
    odds = np.where(
        lettered, looks - np.clip(np.percentile(looks[lettered], 25) + 4.5, -1.5, min(4, lettered.sum() / 20)), -9
    )
    # Small type is cut sturdier, and bold Greek and bold italic are rare.
    small = layout.tops - layout.bottoms < 0.85 * (shapes.top - shapes.bottom)[classes]
    odds -= 1.0 * small + 2.5 * ~(shapes.latin | shapes.digit)[classes] + 1.5 * shapes.italic[classes]
    suspects = np.flatnonzero(odds > -2.5)
    light = np.flatnonzero(lettered & (odds <= -2.5) & shapes.latin[classes])
    light = light[:: 1 + len(light) // _MOST_REFERENCES]
    if len(light) >= 4 and len(suspects):
        own, usual = (
            np.array([_stem(glyphs.blobs[row].bitmap) for row in rows]) / layout.sizes[rows]
            for rows in (suspects, light)
        )
        odds[suspects] += np.clip(6 * np.log(own / np.median(usual) / 1.15), -3, 2)
    return odds


def mark_strokes(line: list[Draft], bold: list[float], finishes: list[list[float]]) -> None:
    """The letters of a word agree; a variable decides alone. `finishes` are the log-odds of sans and monospace."""
    word = 0

    def key(draft: Draft) -> tuple[int, str]:
        nonlocal word
        worded = (is_latin(draft.symbol) or draft.symbol.kind in ("digit", "foreign")) and draft.script == "base"
        word += draft.spaced or not worded
        return word, draft.symbol.style if worded else ""

    for (_, style), group in groupby(line, key):
        run = list(group)
        mean = sum(bold[draft.index] for draft in run) / len(run)
        for draft in run:
            together = len(run) > 2 and abs(bold[draft.index] - mean) < 7
            draft.boldness = mean if together else bold[draft.index]
        if style == "roman" or (not style and run[0].symbol.style == "roman"):
            _mark_finish([draft for draft in run if draft.symbol.kind == "letter"], finishes)


def _mark_finish(letters: list[Draft], finishes: list[list[float]]) -> None:
    for column, style, least in ((0, "sans", 0.0), (1, "monospace", 3.0)):
        if letters and sum(finishes[draft.index][column] for draft in letters) > least + 0.5 * len(letters):
            for draft in letters:
                draft.finish = style
            return
