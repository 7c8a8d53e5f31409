"""Takes out of the lines what turned out not to be text once they were read: specks, pencil marks, stamps."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from inftysvm.document.tuples import as_array
from inftysvm.drafts import Draft, DraftRegion
from inftysvm.judges import judge
from inftysvm.ranks import median_of, percentile_of
from inftysvm.symbols.groups import ONE_HOT, group_of, in_groups
from inftysvm.symbols.names import END_MARKS

_SURE = 1.5
"""In log-odds. To lose a symbol is worse than to keep a speck."""
_LONG_LINE = 20
"""In glyphs. The rows of a matrix and the limits of sums show no margin."""


def find_dirt(regions: Sequence[DraftRegion]) -> set[int]:
    """The glyphs that are no part of the text. A page is never all dirt."""
    suspects, features = dirt_features(regions)
    odds = judge("dirt")(features).tolist() if suspects else []
    dirt = {draft.glyph for draft, own in zip(suspects, odds, strict=True) if own > _SURE and not _ends_proof(draft)}
    if dirt:
        dirt -= {draft.glyph for region in regions for line in region.lines for draft in _attached(line, dirt)}
    kept = any(draft.glyph not in dirt for region in regions for line in region.lines for draft in line)
    return dirt if kept else set()


def _attached(line: list[Draft], dirt: set[int]) -> list[Draft]:
    """Clear letters whose accent or script is no dirt. The left side of a matrix stands outside its rows' margin.

    And radical signs over what a PDF states: where an index touches one, cutting that out leaves it ragged.
    """
    roots = [
        sign for sign, held in pairwise(line) if sign.char == "√" and held.is_stated and held.box.left < sign.box.right
    ]
    return roots + [
        letter
        for letter, mark in pairwise(line)
        if letter.glyph in dirt and letter.is_clear and letter.symbol.kind == "letter"
        if mark.glyph not in dirt and not mark.spaced and (mark.place.floating or mark.is_script)
    ]


def _ends_proof(draft: Draft) -> bool:
    """An end mark stands alone at the margin, as a blot would, and no generated page has one."""
    return draft.symbol.char in END_MARKS and draft.is_legible and draft.width > 0.8


def dirt_features(regions: Sequence[DraftRegion]) -> tuple[list[Draft], np.ndarray]:
    """The drafts that might be dirt, and what each and its neighbours are like."""
    lines = [line for region in regions for line in region.lines]
    drafts = [draft for line in lines for draft in line]
    if not drafts:
        return [], np.zeros((0, 0), np.float32)
    groups = np.array([group_of(draft.symbol) for draft in drafts])
    places = [draft.place for draft in drafts]
    measures = as_array([(*p.box, p.baseline, p.size, p.floating, p.stacked, p.level != "base") for p in places])
    left, top, right, bottom, baseline, size = measures.T[:6]
    reading = np.hstack([as_array(list(map(_reading, drafts))), measures[:, 6:]], dtype=np.float32)
    confidence, _, _, vouched = reading.T[:4]
    lengths = np.array([len(line) for line in lines])
    starts, numbers = np.cumsum(lengths) - lengths, np.repeat(np.arange(len(lines)), lengths)
    width, height = (right - left) / size, (bottom - top) / size
    dots = (width + height)[in_groups(groups, ".")]
    usual_dot = min(percentile_of(dots, 75), 0.7) if len(dots) > 3 else 0.5
    gaps = np.where(np.diff(numbers, prepend=-1), 6, (left - np.roll(right, 1)) / size).clip(-1, 6)
    heights = (np.column_stack([baseline - top, baseline - bottom]) / size[:, None]).clip(-3, 4)
    own = np.column_stack([ONE_HOT[groups], reading, heights, np.log(np.column_stack([width, height]).clip(0.03, 9))])
    good = np.maximum(confidence**4, vouched) * (width + height > 1.2)
    by_line = np.column_stack([np.add.reduceat(np.column_stack([good, reading[:, :5]]), starts) / lengths[:, None]])
    beyond = _beyond_margins(regions, left, right, starts, good) / size
    at = np.flatnonzero((good < 0.9) | (beyond > 0))
    columns = [
        *(own[(at + step).clip(0, len(own) - 1)] for step in (0, -1, 1)),
        *(np.roll(gaps, -step)[at].clip(-1, most) for step in (0, 1) for most in (1, 6)),
        np.log((width + height).clip(0.03) / usual_dot)[at].clip(-2, 1),
        beyond[at].clip(-3, 5),
        np.log(size / median_of(size))[at],
        np.log(lengths)[numbers[at]],
        by_line[numbers[at]],
        np.tile(reading[:, :5].mean(axis=0), (len(at), 1)),
    ]
    return [drafts[index] for index in at.tolist()], np.column_stack(columns).astype(np.float32)


def _reading(draft: Draft) -> tuple[float, ...]:
    if not (link := draft.link):
        return draft.confidence, draft.junk, 0, 0, False, False
    sure, text = link.token.confidence, link.text
    return draft.confidence, draft.junk, sure, sure if text == draft.symbol.char else 0, True, text != ""


def _beyond_margins(
    regions: Sequence[DraftRegion], left: np.ndarray, right: np.ndarray, starts: np.ndarray, good: np.ndarray
) -> np.ndarray:
    """How far each draft is outside the column in which the well-read glyphs of its region stand."""
    firsts = np.minimum.reduceat(np.where(good > 0.8, left, np.inf), starts)
    lasts = np.maximum.reduceat(np.where(good > 0.8, right, -np.inf), starts)
    owners = np.repeat(np.arange(len(regions)), [len(region.lines) for region in regions])
    lengths = np.diff(starts, append=len(left))
    is_long = lengths >= _LONG_LINE
    margins = np.tile([-np.inf, np.inf], (len(starts), 1))
    for number in range(len(regions)):
        read = (owners == number) & np.isfinite(firsts) & is_long
        if (count := int(read.sum())) > 3:
            margins[owners == number] = np.sort(firsts[read])[count // 4], np.sort(lasts[read])[-1 - count // 4]
    first, last = np.repeat(margins, lengths, axis=0).T
    return np.maximum(first - right, left - last)


def without_dirt(line: list[Draft], dirt: set[int]) -> list[Draft]:
    """The space before a speck, and what the engine made of it, pass to a neighbour."""
    if not dirt:
        return line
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
