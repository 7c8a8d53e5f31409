"""Gathers all the evidence on each glyph of a page, and lets the cascade decide."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inftysvm.classify.bases import log_softmax
from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.verdicts import Verdicts
from inftysvm.decide.spelling import spelt
from inftysvm.decide.typeface import Typeface, agreed
from inftysvm.document import TextItem
from inftysvm.drafts import Link
from inftysvm.fusion.evidence import engine_evidence, engine_labels
from inftysvm.fusion.linking import link_items
from inftysvm.rows.geometry import WORST_FIT, Fits
from inftysvm.rows.layout import Layout
from inftysvm.rows.spacing import excess_gaps, find_spaces, split_words
from inftysvm.segment.candidates import Candidates, telling_part
from inftysvm.segment.shapes import Shapes, shapes_of

_PLAUSIBLE = -13.0


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What a page says of its glyphs without any help from other pages."""

    glyphs: Candidates
    layout: Layout
    links: list[Link]
    chances: np.ndarray
    """(glyphs, classes): log-probabilities from shape, place and the engine."""
    level: np.ndarray
    """Whether it stands on its baseline."""
    spaced: np.ndarray


def gather_evidence(
    glyphs: Candidates, layout: Layout, items: Sequence[TextItem], item_boxes: np.ndarray, recognizer: Recognizer
) -> Evidence:
    shapes = shapes_of(recognizer)
    chances = placed_evidence(glyphs, layout, shapes)
    classes = chances.argmax(axis=1)
    links = link_items(items, item_boxes, glyphs.boxes, classes, layout, recognizer)
    spaced = find_spaces(excess_gaps(layout, glyphs.boxes, classes, shapes), links)
    level = (np.abs(layout.bottoms - shapes.bottom[classes]) < 0.27) & (layout.hosts < 0)
    if links:
        chances += engine_evidence(*engine_labels(links, len(glyphs)), level, recognizer, shapes)
    return Evidence(glyphs=glyphs, layout=layout, links=links, chances=log_softmax(chances), level=level, spaced=spaced)


def placed_evidence(glyphs: Candidates, layout: Layout, shapes: Shapes) -> np.ndarray:
    """The shape's evidence, and that of size and place for the classes that the shape allows."""
    shape = glyphs.opinion.evidence
    rows, classes = np.divmod(np.flatnonzero(shape > _PLAUSIBLE), shape.shape[1])
    evidence = np.maximum(shape, _PLAUSIBLE - 4)
    evidence += np.float32(WORST_FIT / 2)
    evidence[rows, classes] = shape[rows, classes] + Fits(layout, shapes, rows, classes).best()
    return evidence


def decide(evidence: Evidence, typeface: Typeface, recognizer: Recognizer) -> Verdicts:
    glyphs, layout = evidence.glyphs, evidence.layout
    labels, _ = engine_labels(evidence.links, len(glyphs))
    answers = {label: recognizer.class_of(label) if label else -1 for label in set(labels)}
    said = np.array([answers[label] for label in labels])
    chances = agreed(evidence.chances, glyphs, typeface)
    if recognizer.trigrams is not None:
        words, level = split_words(layout.lines, evidence.spaced), evidence.level & (layout.owners < 0)
        chances = spelt(chances, words, level, shapes_of(recognizer), recognizer.trigrams)
    bitmaps, incumbents = (
        [telling_part(blob.bitmap) for blob in glyphs.blobs],
        np.where(said >= 0, said, glyphs.classes),
    )
    return recognizer.decide(bitmaps, glyphs.features, chances, incumbents, labels if evidence.links else None)
