"""Gathers all the evidence on each glyph of a page, and lets the cascade decide."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inftysvm.classify.cascade import Cascade
from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.verdicts import TEMPERATURE, Verdicts
from inftysvm.decide.context import hardness_of, of_the_glyph, of_the_neighbours, of_the_setting, of_the_word, places_of
from inftysvm.decide.likes import of_the_likes
from inftysvm.decide.shortlist import Shortlist, by_cluster, by_shape
from inftysvm.decide.spelling import best_spellings
from inftysvm.document import TextItem
from inftysvm.drafts import Link
from inftysvm.fusion.evidence import Heard, engine_evidence, heard_of
from inftysvm.fusion.linking import link_items
from inftysvm.judges import judge
from inftysvm.rows.layout import Layout
from inftysvm.rows.spacing import find_spaces, split_words
from inftysvm.segment.candidates import Candidates, telling_part
from inftysvm.segment.shapes import shapes_of

_NO_DOUBT = -0.05
"""A log-probability."""


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What a page says of each glyph, before any has been compared with another."""

    glyphs: Candidates
    layout: Layout
    links: list[Link]
    heard: Heard
    answers: np.ndarray
    """The base answers: the engine's where it has one, else the network's."""
    shortlist: Shortlist
    features: np.ndarray
    """For each entry of the shortlist."""
    level: np.ndarray
    """Whether it stands on its baseline."""
    spaced: np.ndarray

    @cached_property
    def chances(self) -> np.ndarray:
        """The entries' log-probabilities so far."""
        return self.shortlist.normalized(judge("first-look")(self.features))


def gather_evidence(
    glyphs: Candidates, layout: Layout, items: Sequence[TextItem], item_boxes: np.ndarray, recognizer: Recognizer
) -> Evidence:
    shapes = shapes_of(recognizer)
    shortlist = Shortlist.of(*by_shape(glyphs, shapes), layout, shapes)
    shape = glyphs.evidence_at(shortlist.glyphs, shortlist.classes)
    classes = shortlist.classes[shortlist.best(shape + shortlist.fits)]
    links = link_items(items, item_boxes, glyphs.boxes, classes, layout, recognizer)
    spaced = find_spaces(layout, glyphs.boxes, classes, shapes, links)
    level = (np.abs(layout.bottoms - shapes.bottom[classes]) < 0.27) & (layout.hosts < 0)
    heard = heard_of(links, len(glyphs))
    labels = heard.labels
    named = {label: recognizer.class_of(label) if label else -1 for label in set(labels)}
    said = np.array([named[label] for label in labels])
    answers = np.where(said >= 0, said, glyphs.classes)
    shortlist = shortlist.extended(*by_cluster(glyphs, answers, labels, recognizer), layout, shapes)
    witnessed = engine_evidence(heard, shortlist.glyphs, shortlist.classes, level, recognizer)
    return Evidence(
        glyphs=glyphs,
        layout=layout,
        links=links,
        heard=heard,
        answers=answers,
        shortlist=shortlist,
        features=np.hstack([of_the_glyph(glyphs, shortlist, layout, shapes), witnessed], dtype=np.float32),
        level=level,
        spaced=spaced,
    )


def context_of(evidence: Evidence, recognizer: Recognizer) -> np.ndarray:
    """All the features of each entry, with those that depend on how the other glyphs are read."""
    shortlist, chances, layout, shapes = evidence.shortlist, evidence.chances, evidence.layout, shapes_of(recognizer)
    spelt = np.full(len(evidence.glyphs), -1)
    if recognizer.trigrams is not None:
        words, level = split_words(layout.lines, evidence.spaced), evidence.level & (layout.owners < 0)
        spelt = best_spellings(shortlist, chances, words, level, shapes, recognizer.trigrams)
    others = [
        of_the_neighbours(shortlist, chances, layout, evidence.spaced, shapes),
        of_the_word(shortlist, spelt, shapes),
        of_the_likes(evidence.glyphs, shortlist, chances, shapes),
        of_the_setting(evidence.glyphs, shortlist, layout, shapes),
    ]
    return np.hstack([evidence.features, *others], dtype=np.float32)


def decide(evidence: Evidence, recognizer: Recognizer, stated: int = 0) -> Verdicts:
    """A duel's SVM is linear, so its weights on the context, which all pairs share, are applied once for each class.

    A PDF states the first `stated` glyphs. If those and the rest leave no doubt, the context has nothing to settle.
    """
    glyphs, shortlist, scores = evidence.glyphs, evidence.shortlist, evidence.chances
    if not stated or (scores[shortlist.best(scores)[stated:]] < _NO_DOUBT).any():
        usual, when_hard = judge("duels").weights[0].reshape(2, -1)
        scores = shortlist.normalized(context_of(evidence, recognizer) @ (usual + hardness_of(glyphs) * when_hard))
    scores = TEMPERATURE * scores
    rivalled = _rivalled(shortlist, scores, evidence.answers, recognizer.page_cascade or recognizer.cascade)
    return recognizer.decide(
        [telling_part(glyphs.blobs[row].bitmap) for row in rivalled.tolist()],
        None,
        shortlist.spread(scores, len(recognizer.shapes), rivalled),
        evidence.answers[rivalled],
        [evidence.heard.labels[row] for row in rivalled.tolist()] if evidence.links else None,
        places_of(glyphs, evidence.layout)[rivalled],
    ).among(evidence.answers, rivalled)


def _rivalled(shortlist: Shortlist, scores: np.ndarray, answers: np.ndarray, cascade: Cascade) -> np.ndarray:
    """The glyphs that may have a duel. Most of a page's have no rival."""
    if not cascade.margins:
        return np.arange(len(answers))
    is_answer = shortlist.classes == answers[shortlist.glyphs]
    is_near = scores >= scores[is_answer][shortlist.glyphs] - cascade.reach
    return np.unique(shortlist.glyphs[is_near & ~is_answer])
