"""Bold, sans and monospace: what a glyph's strokes are like, against the rest of the page and of its word."""

import numpy as np

from inftysvm.drafts import Draft
from inftysvm.rows.layout import Layout
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes
from inftysvm.symbols import is_latin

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


def with_strokes(line: list[Draft], bold: list[float], finishes: list[list[float]], x_height: float) -> list[Draft]:
    """The letters of a word agree; a variable decides alone. `finishes` are the log-odds of sans and monospace."""
    runs: list[list[Draft]] = []
    for draft in line:
        before = runs[-1][-1] if runs and not draft.spaced else None
        if before and _is_worded(before) and _is_worded(draft) and before.symbol.style == draft.symbol.style:
            runs[-1].append(draft)
        else:
            runs.append([draft])
    # One vector has one weight, though in a script its strokes are cut thicker.
    vectors = {run[0].symbol for run in runs if len(run) == 1 and not run[0].is_script and bold[run[0].glyph] > 0}
    result = []
    for run in runs:
        mean, finish = sum(bold[draft.glyph] for draft in run) / len(run), _finish(run, finishes)
        for draft in run:
            own, upright = bold[draft.glyph], _is_upright(draft)
            if len(run) > 2 and abs(own - mean) < 7:
                own = mean
            elif len(run) == 1 and upright and draft.symbol in vectors:
                own = max(own, 0.1)
            elif not upright and (draft.is_script or draft.place.size < 0.85 * x_height):
                own = min(own, 0)
            result.append(draft._replace(boldness=own, finish=finish if upright else ""))
    return result


def _is_worded(draft: Draft) -> bool:
    return (is_latin(draft.symbol) or draft.symbol.kind in ("digit", "foreign")) and not draft.is_script


def _is_upright(draft: Draft) -> bool:
    return draft.symbol.kind == "letter" and draft.symbol.style == "roman"


def _finish(run: list[Draft], finishes: list[list[float]]) -> str:
    odds = [finishes[draft.glyph] for draft in run if _is_upright(draft)]
    for column, style, least in ((0, "sans", 0.0), (1, "monospace", 3.0)):
        if odds and sum(row[column] for row in odds) > least + 0.5 * len(odds):
            return style
    return ""


def with_blackletter(lines: list[list[Draft]]) -> list[list[Draft]]:
    """On a page whose prose is set in Fraktur, that style is no sign of mathematics."""
    styles = [draft.symbol.style for line in lines for draft in line if draft.symbol.kind == "letter"]
    if len(styles) <= 80 or styles.count("fraktur") <= 0.35 * len(styles):
        return lines
    return [
        [d._replace(symbol=d.symbol._replace(kind="foreign")) if d.symbol.style == "fraktur" else d for d in line]
        for line in lines
    ]
