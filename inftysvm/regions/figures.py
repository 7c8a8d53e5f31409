"""Gathers pictures, drawings and the arrows of commutative diagrams into figures, each with its labels."""

import re

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.regions.boxes import NO_BOXES, around, centred_in, centres, extents, grown, merged, touching, within
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.plots import with_scales
from inftysvm.regions.sheet import Phrases, Sheet

_CAPTION = re.compile(r"(?i)(?P<figure>(?:f[il1ı|]|ﬁ)g(?:ure|ura)?\.?\d|abb(?:ildung)?\.?\d)|f[il1ı|]g[u.]|tab[l1I.]")

# In x-heights.
_SMALLEST, _SHORTEST = 4.5, 8
_LINE = 24
"""A phrase of words that is longer is no label."""
_BESIDE, _OVER = 4, 2.4
"""How far from its drawing a label may be."""


def pictures_of(sheet: Sheet) -> np.ndarray:
    """The drawings that are neither rules, frames, specks nor the edge of the scanner."""
    size, drawings = sheet.x_height, sheet.drawings
    width, height = extents(drawings) / size
    wanted = (np.minimum(width, height) > 2.5) & (np.maximum(width, height) > _SMALLEST)
    for frame in sheet.rules.frames:
        wanted &= (np.abs(drawings - frame) > size).sum(axis=1) > 1  # An arm may have been cut off as a bar.
    inside = within(drawings, grown(sheet.paper, -size / 2, -size / 2))
    return drawings[wanted & inside]


def _is_legible(sheet: Sheet) -> bool:
    """In another script, or in bad print, text is junk too."""
    return len(sheet.units.junk) > 60 and bool((sheet.units.junk > 0.5).mean() < 0.12)


def find_emblems(sheet: Sheet, members: np.ndarray) -> list[Part]:
    """Logos and small pictures fall into pieces no larger than glyphs. Many are junk, and they lie in a heap."""
    units, size = sheet.units, sheet.x_height
    junk = units.junk[members] > 0.5
    if junk.sum() < 3 or not _is_legible(sheet):
        return []
    boxes = units.boxes[members]
    heaps, heap_of = merged(boxes, *near_pairs(boxes, size, 0.55 * size))
    shorter, longer = np.sort(extents(heaps), axis=0) / size
    counts, bad = np.bincount(heap_of), np.bincount(heap_of, junk)
    found = np.flatnonzero((shorter > _SMALLEST) & (longer < 2.5 * shorter) & (bad > 2) & (bad > 0.4 * counts))
    return [Part("figure", heaps[heap], [Region(members[heap_of == heap], size, inline=True)]) for heap in found]


def find_figures(sheet: Sheet, members: np.ndarray, tables: list[Part], plots: np.ndarray) -> list[Part]:
    size = sheet.x_height
    seeds, arrows = np.vstack([pictures_of(sheet), _schematics(sheet)]), _arrows(sheet, members)
    strokes = np.vstack([sheet.drawings, sheet.rules.strokes, sheet.rules.axes])
    strokes = strokes[within(strokes, grown(sheet.paper, -size / 2, -size / 2))]
    for table in tables:
        seeds, arrows, strokes = (own[~touching(own, grown(table.box, size, size))] for own in (seeds, arrows, strokes))
    if not len(seeds) + len(arrows) + len(plots) and (extents(strokes)[1] > _SMALLEST * size).sum() == 0:
        return []
    phrases = sheet.phrases(members, 1.7)
    text = phrases.is_prose & (extents(phrases.boxes)[0] > _LINE * size)
    for index in np.flatnonzero(text).tolist():  # The scraps of a faint curve make long phrases too.
        text[index] = (sheet.units.junk[phrases.members[index]] < 0.5).mean() > 0.35
    for plot in plots:
        text &= ~within(phrases.boxes, grown(plot, size, size))
    captions = []
    for index in np.flatnonzero(phrases.letters >= 3).tolist():
        if caption := _CAPTION.match(sheet.spelling(phrases.members[index])):
            text[index] = True
            captions += [phrases.boxes[index]] * bool(caption["figure"])
    text = _with_short_lines(phrases, text, size)
    barriers = np.vstack([phrases.boxes[text], *(table.box for table in tables)])
    seeds = np.vstack([seeds, *(_over_caption(caption, strokes, barriers, size) for caption in captions)])
    seeds = seeds[[not _holds_text(sheet, phrases, text, seed) for seed in seeds]].reshape(-1, 4)
    named = [with_scales(sheet, phrases, plot, captions) for plot in plots]
    text |= _in_programs(sheet, phrases, np.vstack([seeds, *named]))
    for plot in named:
        text &= ~within(phrases.boxes, plot)
    seeds, barriers = np.vstack([seeds, *named]), np.vstack([phrases.boxes[text], *(table.box for table in tables)])
    outlines = [box for box in _gathered(seeds, barriers, 6 * size) if _is_large(box, size)]
    outlines += [box for box in _gathered(arrows, barriers, 12 * size) if centred_in(arrows, box).sum() > 1]
    pieces = np.vstack([phrases.boxes[~text], strokes])
    labelled = np.array([_with_labels(box, pieces, barriers, size) for box in outlines]).reshape(-1, 4)
    parts, free = [], ~text
    for box in _gathered(labelled, barriers, 0):
        labels = np.flatnonzero(free & centred_in(phrases.boxes, box))
        free[labels] = False
        own, box = phrases.units(labels), around(np.vstack([box, phrases.boxes[labels]]))
        parts.append(Part("figure", box, [Region(own, sheet.size_of(own, 10), inline=True)] if len(own) else []))
    return parts


def _in_programs(sheet: Sheet, phrases: Phrases, drawings: np.ndarray) -> np.ndarray:
    """The code that draws a figure often stands right over it."""
    found = sheet.typed[[own[0] for own in phrases.members]] & (phrases.counts > 4)
    for drawing in drawings if found.any() else ():
        found &= ~touching(phrases.boxes, grown(drawing, sheet.x_height, 0))
    return found


def _over_caption(caption: np.ndarray, strokes: np.ndarray, barriers: np.ndarray, size: float) -> np.ndarray:
    """All the strokes between a caption and the text over it are its figure, however thin, broken or straight."""
    left, top, right, _ = caption
    over = barriers[(barriers[:, 3] < top + size / 2) & (barriers[:, 2] > left) & (barriers[:, 0] < right)]
    zone = np.array([left - 2 * size, over[:, 3].max(initial=-np.inf), right + 2 * size, top + size])
    own = strokes[touching(strokes, zone) & within(strokes, grown(zone, 40 * size, 0))]
    # A lone rule far over the rest is a running head's.
    tall = own[extents(own)[1] > 2 * size]
    if not len(tall):
        return NO_BOXES
    box = around(own[touching(own, grown(around(tall), 3 * size, 2 * size))])
    return box[None] if _is_large(box, size) and top - box[3] < 14 * size else NO_BOXES


def _is_large(box: np.ndarray, size: float) -> bool:
    return bool(extents(box).min() > _SMALLEST * size and extents(box).max() > _SHORTEST * size)


def _schematics(sheet: Sheet) -> np.ndarray:
    """Frames that are no table, and too empty or intricate to be a box around some text."""
    rules, size, found = sheet.rules, sheet.x_height, [NO_BOXES]
    for frame in rules.frames[within(rules.frames, grown(sheet.paper, -size / 2, -size / 2))]:
        across, down = (centred_in(own, grown(frame, size, size)).sum() for own in (rules.across, rules.down))
        text = extents(sheet.units.ink[centred_in(sheet.units.ink, frame)]).prod(axis=0).sum()
        is_empty = text < (0.06 if across + down > 4 else 0.015) * extents(frame).prod()
        if extents(frame).min() > _SHORTEST * size and is_empty and (down > 2 or not _holds_equation(sheet, frame)):
            found.append(frame[None])
    return np.vstack(found)


def _holds_equation(sheet: Sheet, frame: np.ndarray) -> bool:
    """In its middle. A short one leaves a box of the text's width nearly empty."""
    units = sheet.units
    inside = centred_in(units.ink, frame)
    if not units.shapes.chars("=≤≥<>≈")[units.classes[inside]].any():
        return False
    return bool((np.abs(centres(around(units.ink[inside]) - frame)) < 2 * sheet.x_height).all())


def _arrows(sheet: Sheet, members: np.ndarray) -> np.ndarray:
    """Long arrows and slanting strokes with a symbol at either end, if one of them runs up or down."""
    units, size = sheet.units, sheet.x_height
    width, height = extents(units.ink[members]) / size
    classes = units.classes[members]
    steep = units.ink[members[units.shapes.chars("↑↓↗↘↙↖")[classes] & (height > 2.6)]]
    drawn_width, drawn_height = extents(sheet.drawings) / size
    steep = np.vstack([steep, sheet.drawings[(drawn_height > 2.6) & (drawn_height < 12) & (drawn_width < 12)]])
    letters = units.ink[members[sheet.is_letter[members]]]

    def has_ends(arrow: np.ndarray) -> bool:
        near = letters[touching(letters, grown(arrow, 2 * size, 2.2 * size))]
        return bool((near[:, 3] < arrow[1] + size / 2).any() and (near[:, 1] > arrow[3] - size / 2).any())

    steep = steep[[has_ends(arrow) for arrow in steep]].reshape(-1, 4)
    level = units.ink[members[units.shapes.chars("→←↦↪")[classes] & (width > 1.8)]]
    return np.vstack([steep, level[[touching(steep, grown(own, 6 * size, 3 * size)).any() for own in level]]])


def _with_short_lines(phrases: Phrases, text: np.ndarray, size: float) -> np.ndarray:
    """A paragraph's last line is text too, and so is the rest of a loose line."""
    first, second = near_pairs(phrases.boxes, 2.5 * size, 1.3 * size)
    offsets = np.abs(phrases.boxes[first] - phrases.boxes[second]) / size
    follows = text[first] & ((offsets[:, 0] < 4) | (offsets[:, 3] < 0.6) | phrases.is_prose[second])
    precedes = text[second] & (offsets[:, 3] < 0.6)
    text = text.copy()
    text[second[follows]] = text[first[precedes]] = True
    return text


def _holds_text(sheet: Sheet, phrases: Phrases, text: np.ndarray, box: np.ndarray) -> bool:
    """Whether it is a border, a coloured band, or the edge of the paper."""
    inside = centred_in(phrases.boxes, box) & (extents(phrases.boxes)[1] < extents(box)[1])
    inside &= phrases.letters > 0  # A plot's axes and their arrowheads may make one large phrase.
    areas = extents(phrases.boxes).prod(axis=0) / extents(box).prod()
    lines = sheet.engine_lines[centred_in(sheet.engine_lines, box)]
    banner = len(lines) and extents(box)[0] > 4 * extents(box)[1] and extents(lines)[1].sum() > 0.15 * extents(box)[1]
    return bool(banner or areas[inside & text].sum() > 0.08 or areas[inside].sum() > 0.3 or (inside & text).sum() > 12)


def _gathered(boxes: np.ndarray, barriers: np.ndarray, reach: float) -> np.ndarray:
    """Near boxes become one, unless that would take in text."""
    while len(boxes) > 1:
        first, second = near_pairs(boxes, reach, reach)
        crossed = [centred_in(barriers, box).sum() for box in boxes]
        clear = [
            centred_in(barriers, around(boxes[[a, b]])).sum() <= crossed[a] + crossed[b]
            for a, b in zip(first.tolist(), second.tolist(), strict=True)
        ]
        if not any(clear):
            break
        boxes = merged(boxes, first[clear], second[clear])[0]
    return boxes


def _with_labels(box: np.ndarray, pieces: np.ndarray, barriers: np.ndarray, size: float) -> np.ndarray:
    """Ticks, then the numbers at the ticks, then an axis's name."""
    crossed, limit = touching(barriers, box), grown(box, 14 * size, 8 * size)
    pieces = pieces[within(pieces, limit) | touching(pieces, box) & within(pieces, grown(box, 20 * size, 20 * size))]
    for _ in range(6):
        for piece in pieces[touching(pieces, grown(box, _BESIDE * size, _OVER * size)) & ~within(pieces, box)]:
            wider = around(np.array([box, piece]))
            if not (touching(barriers, wider) & ~crossed).any():
                box = wider
    return box
