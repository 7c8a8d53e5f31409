"""Lines that are turned within an upright page, such as an axis label, stay as the engine read them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import Box, EngineReading, Glyph, Line, TextItem, Word
from inftysvm.drafts import UNSTATED_CONFIDENCE
from inftysvm.imaging.blobs import Components
from inftysvm.imaging.prepare import Prepared
from inftysvm.straighten.turning import legibility
from inftysvm.symbols import unstyled

_LEVEL = 20
"""A line within this many degrees of level is read as any other."""
_CREDIBLE = 0.4
_ASKED = 24


class Parted(NamedTuple):
    lines: tuple[Line, ...]
    items: EngineReading
    """With no text left in those of `lines`."""
    components: Components
    """Without their ink."""


def without_turned_lines(
    items: EngineReading, components: Components, prepared: Prepared, recognizer: Recognizer
) -> Parted:
    lines, left = [], list(items)
    for indices in items.lines():
        angle = items.settings[indices[0]].angle
        if not _LEVEL < angle < 360 - _LEVEL:
            continue
        own = [items[index] for index in indices]
        area = Box.around(item.box for item in own)
        pieces = _within(
            components.boxes,
            prepared.boxes_from_input(np.array([area] if not angle % 90 else [item.box for item in own])),
        )
        confidence = np.mean([_confidence(item) for item in own])
        if confidence < 1 and not (confidence > _CREDIBLE and _reads_turned(components, pieces, angle, recognizer)):
            continue
        lines.append(Line(tuple(word for index in indices for word in _words(items[index], index, angle))))
        components = components.without(pieces)
        for index in indices:
            left[index] = items[index]._replace(text="")
    return Parted(tuple(lines), EngineReading(tuple(left), items.settings), components)


def _confidence(item: TextItem) -> float:
    return UNSTATED_CONFIDENCE if item.confidence is None else item.confidence


def _within(boxes: np.ndarray, areas: np.ndarray) -> np.ndarray:
    slack = 0.25 * (areas[:, 2:] - areas[:, :2]).min(axis=1, keepdims=True)
    return np.flatnonzero(((boxes[:, None] - areas) * [1, 1, -1, -1] >= -slack).all(axis=2).any(axis=1))


def _reads_turned(components: Components, pieces: np.ndarray, angle: float, recognizer: Recognizer) -> bool:
    """An engine may also take a matrix's column, or a tall bracket, for a turned line."""
    largest = pieces[np.argsort(-components.areas[pieces])[:_ASKED]]
    bitmaps = [blob.bitmap for blob in components.blobs(largest)]
    level, *turned = legibility(bitmaps, (0, angle, angle + 180), recognizer).sum(axis=1)
    return bool(max(turned) >= level)


def _words(item: TextItem, source: int, angle: float) -> Iterator[Word]:
    """Each character gets an equal share of the box, along the line."""
    quarter = round(angle / 90) % 4
    start, end = ((0, 2), (3, 1), (2, 0), (1, 3))[quarter]
    edges = np.linspace(item.box[start], item.box[end], len(item.text) + 1).round().astype(int).tolist()
    glyphs: list[Glyph] = []
    for text, (one, other) in zip(item.text, pairwise(edges), strict=True):
        if text.isspace():
            yield from [Word(tuple(glyphs))] if glyphs else []
            glyphs = []
            continue
        box, axis = list(item.box), quarter % 2
        box[axis] = min(one, other, item.box[axis + 2] - 1)
        box[axis + 2] = max(one, other, box[axis] + 1)
        char, style, bold = unstyled(text)
        glyphs.append(
            Glyph(
                box=Box(*box),
                char=char,
                style=style,
                bold=bold,
                text=text,
                confidence=_confidence(item),
                base=text,
                source=source,
            )
        )
    yield from [Word(tuple(glyphs))] if glyphs else []
