"""Generated pages as the reader sees them, with the truth about each glyph that it has boxed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.datasets import GlyphSet
from inftysvm.decide.decision import Evidence, gather_evidence
from inftysvm.document import TextItem
from inftysvm.pipeline import base_items
from inftysvm.reader import survey_page
from inftysvm.rows.layout import Layout
from inftysvm.segment.candidates import Candidates
from inftysvm.symbols import Symbol
from training.fit.ownership import Ownership
from training.generator import LabelledPage, Sort


class Labelled(NamedTuple):
    evidence: Evidence
    symbols: list[Symbol | None]
    """None for what is no glyph."""
    sorts: list[Sort | None]


class LabelledSurvey(NamedTuple):
    """A page up to where the evidence is gathered."""

    glyphs: Candidates
    layout: Layout
    items: Sequence[TextItem]
    item_boxes: np.ndarray
    symbols: list[Symbol | None]
    sorts: list[Sort | None]

    def gathered(self, recognizer: Recognizer) -> Labelled:
        evidence = gather_evidence(self.glyphs, self.layout, self.items, self.item_boxes, recognizer)
        return Labelled(evidence, self.symbols, self.sorts)


def labelled_survey(labelled: LabelledPage, recognizer: Recognizer, engine: str) -> LabelledSurvey | None:
    survey = survey_page(labelled.gray, recognizer, base_items(labelled.gray, engine=engine))
    if not survey.evidence:
        return None
    whole = survey.evidence.glyphs
    glyphs = replace(whole, opinions=(whole.opinion,), rows=np.arange(len(whole)))  # The batches take memory.
    owned = Ownership(labelled, survey.prepared, glyphs.blobs)
    labels = [owned.label(blob) for blob in glyphs.blobs]
    sorts = [labelled.sorts[sort] if sort >= 0 else None for sort, _ in labels]
    boxes = survey.prepared.boxes_from_input(np.array([item.box for item in survey.items]))
    return LabelledSurvey(glyphs, survey.evidence.layout, survey.items, boxes, [own for _, own in labels], sorts)


def answers_in(survey: Labelled) -> GlyphSet:
    """The glyphs with what the engine read for each. Prose would swamp the formulas, where the confusions matter."""
    blobs, labels = survey.evidence.glyphs.blobs, survey.evidence.heard.labels
    read = [
        (blobs[row].bitmap, symbol, labels[row], sort.bold)
        for row, (symbol, sort) in enumerate(zip(survey.symbols, survey.sorts, strict=True))
        if symbol and sort and labels[row] and (sort.formula >= 0 or row % 3 == 0)
    ]
    bitmaps, symbols, answers, bold = map(list, zip(*read, strict=True)) if read else ([], [], [], [])
    return GlyphSet(bitmaps, symbols, np.zeros(len(read), int), answers, bold)
