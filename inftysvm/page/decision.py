"""Gathers all the evidence on each glyph of a page, and lets the cascade decide."""

from dataclasses import dataclass

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.verdicts import Verdicts
from inftysvm.page.alignment import Link
from inftysvm.page.candidates import Candidates, telling_part
from inftysvm.page.consensus import agree
from inftysvm.page.geometry import WORST_FIT, Fits
from inftysvm.page.layout import Layout
from inftysvm.page.shapes import Shapes
from inftysvm.page.spelling import spell
from inftysvm.page.testimony import add_engine_evidence, testimony

_PLAUSIBLE = -13.0


@dataclass(frozen=True)
class Decision:
    verdicts: Verdicts
    links: list[Link | None]
    """Each glyph's link to the engine's reading."""


def placed_evidence(glyphs: Candidates, layout: Layout, shapes: Shapes) -> np.ndarray:
    """The shape's evidence, and that of size and place for the classes that the shape allows."""
    shape = glyphs.opinion.evidence
    rows, classes = np.divmod(np.flatnonzero(shape > _PLAUSIBLE), shape.shape[1])
    evidence = np.maximum(shape, _PLAUSIBLE - 4)
    evidence += np.float32(WORST_FIT / 2)
    evidence[rows, classes] = shape[rows, classes] + Fits(layout, shapes, rows, classes).best()
    return evidence


def decide(
    glyphs: Candidates,
    evidence: np.ndarray,
    layout: Layout,
    words: list[list[int]],
    links: list[Link],
    parts: Recognizer,
    shapes: Shapes,
) -> Decision:
    """`evidence` is that of shape and place, and is added to."""
    classes = evidence.argmax(axis=1)
    level = (np.abs(layout.bottoms - shapes.bottom[classes]) < 0.27) & (layout.hosts < 0)
    labels, own_links = testimony(links, len(glyphs))
    incumbents = glyphs.classes
    if links:
        add_engine_evidence(evidence, labels, own_links, level, parts, shapes)
        answers = {label: parts.class_of(label) if label else -1 for label in set(labels)}
        said = np.array([answers[label] for label in labels])
        incumbents = np.where(said >= 0, said, incumbents)
    agree(evidence, glyphs)
    if parts.trigrams is not None:
        spell(evidence, words, level & (layout.owners < 0), shapes, parts.trigrams)
    bitmaps = [telling_part(blob.bitmap) for blob in glyphs.blobs]
    return Decision(parts.decide(bitmaps, glyphs.features, evidence, incumbents, labels if links else None), own_links)
