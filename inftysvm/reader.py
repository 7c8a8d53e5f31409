"""The way of a page through the stages, from grey pixels to lines and formulas.

It has two halves, so that a page can be concluded in several ways, or after all of its document has been surveyed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from inftysvm.classify import Model, load_model
from inftysvm.classify.recognizer import Recognizer
from inftysvm.decide.bullets import with_ball_named, with_ring_named
from inftysvm.decide.classless import with_classless_named
from inftysvm.decide.decision import Evidence, decide, gather_evidence
from inftysvm.decide.dirt import find_dirt, without_dirt
from inftysvm.decide.drafting import drafts_of
from inftysvm.decide.edges import find_buttons, find_cut_off
from inftysvm.decide.stated import stated_links, unstated, with_statements
from inftysvm.decide.styles.alphabets import with_alphabets
from inftysvm.decide.styles.weight import with_blackletter
from inftysvm.document import Box, EngineReading, Line, Page, TextItem
from inftysvm.document.tuples import as_array
from inftysvm.drafts import DraftRegion, with_lines
from inftysvm.flow.areas import with_blocks
from inftysvm.formula.find import find_formulas
from inftysvm.fusion.hairlines import with_hairlines
from inftysvm.fusion.linking import missing_from
from inftysvm.fusion.restoring import with_lost_words
from inftysvm.fusion.standing import with_standing_words
from inftysvm.imaging.prepare import Prepared, prepare
from inftysvm.regions import Division, Region, Sheet, divide
from inftysvm.regions.rules import find_rules, with_stuck
from inftysvm.rows.layout import lay_out
from inftysvm.segment.boxing import box_glyphs
from inftysvm.segment.broken_bars import with_whole_bars, with_whole_braces, without_rules
from inftysvm.segment.figures import find_frames, text_pieces
from inftysvm.segment.initials import find_initials, with_initials_in_line
from inftysvm.segment.script_size import script_ratio
from inftysvm.segment.shapes import shapes_of
from inftysvm.segment.stacks import with_ellipses, with_marks, with_stacks
from inftysvm.segment.stated import Stated, Statement
from inftysvm.segment.storeys import with_bars_apart, with_storeys_apart
from inftysvm.segment.underlines import without_underlines
from inftysvm.segment.units import Units
from inftysvm.straighten.turned_lines import without_turned_lines

_TYPED = 0.95
"""A page on which a PDF states this share of the glyphs was never on paper, and has no dirt."""


@dataclass(frozen=True, kw_only=True)
class Survey:
    """A page with all its evidence gathered, and no glyph decided."""

    recognizer: Recognizer
    prepared: Prepared
    items: EngineReading
    figures: np.ndarray
    statements: Sequence[Statement] = ()
    turned: tuple[Line, ...] = ()
    division: Division | None = None
    evidence: Evidence | None = None
    """None on a page without text."""

    @property
    def regions(self) -> list[Region]:
        return self.division.regions if self.division else []


def read_page(
    gray: np.ndarray, model: Model, items: Sequence[TextItem] = (), *, styled: bool = True, threshold: str = "auto"
) -> Page:
    """Read a uint8 image. `items` are an engine's characters, words or lines; with none, the built-in engine reads."""
    return conclude(survey_page(gray, model._recognizer, items, threshold), styled=styled)


def survey_page(gray: np.ndarray, recognizer: Recognizer, items: Sequence[TextItem], threshold: str = "auto") -> Survey:
    return survey_ink(prepare(gray, threshold), recognizer, EngineReading.of(items))


def survey_ink(
    prepared: Prepared, recognizer: Recognizer, items: EngineReading, stated: Stated | None = None
) -> Survey:
    """`stated` are the glyphs that a PDF has already boxed and read."""
    components, statements = (stated.rest, stated.statements) if stated else (prepared.components, ())
    turned, items, components = without_turned_lines(items, components, prepared, recognizer)
    pieces, figures, x_height = text_pieces(components, recognizer, max(prepared.x_height, 1))
    survey = Survey(
        recognizer=recognizer, prepared=prepared, items=items, figures=figures, statements=statements, turned=turned
    )
    if not len(pieces) and not stated:
        return survey
    pieces, underlines = without_underlines(
        pieces, stated.glyphs if stated else None, recognizer, x_height, prepared.slope
    )
    figures = np.vstack([figures, underlines])
    pieces = with_storeys_apart(with_whole_braces(pieces, recognizer, x_height), recognizer, x_height)
    rules, others = without_rules(pieces, recognizer, x_height)
    glyphs = box_glyphs(others, recognizer, x_height).replacing([], pieces, rules)
    if len(statements) <= len(glyphs):  # What a PDF draws itself is never broken.
        glyphs = with_whole_bars(glyphs, recognizer, x_height, prepared.slope)
    glyphs = stated.glyphs.replacing([], glyphs, range(len(glyphs))) if stated else glyphs
    glyphs = with_bars_apart(glyphs, recognizer, x_height, len(statements))
    initials = find_initials(glyphs, shapes_of(recognizer), x_height)
    ruling, stuck = find_rules(prepared, x_height, glyphs.boxes[list(initials)])
    glyphs = with_initials_in_line(with_stuck(glyphs, stuck, recognizer), initials)
    units = Units.of(glyphs.boxes, glyphs.classes, glyphs.junk, shapes_of(recognizer), prepared.slope)
    units, x_height = replace(units, drawing=stated.drawing if stated else None), units.body_size(x_height)
    units = with_ellipses(with_marks(with_stacks(units, x_height), x_height), x_height)
    units = replace(units, script_ratio=script_ratio(units, x_height))
    division = divide(Sheet.of(units, x_height, prepared, ruling, figures, items, statements))
    units, regions, strays = division.units, division.regions, division.strays
    item_boxes = prepared.boxes_from_input(as_array([item.box for item in items]))
    evidence = gather_evidence(glyphs, lay_out(units, regions), unstated(items, statements), item_boxes, recognizer)
    return replace(survey, figures=np.vstack([figures, glyphs.boxes[strays]]), division=division, evidence=evidence)


def conclude(survey: Survey, *, styled: bool = True) -> Page:
    """Leaves the survey as it is, so that it can be concluded again."""
    prepared, evidence, figures = survey.prepared, survey.evidence, survey.figures
    # The judges learned with the shipped trigrams, so those serve where a user's model has none.
    trigrams = survey.recognizer.trigrams
    trigrams = load_model()._recognizer.trigrams if trigrams is None else trigrams
    assert trigrams is not None
    regions: list[DraftRegion] = []
    stated = stated_links(survey.statements, survey.items)
    if evidence:
        regions = drafted_regions(survey)
        if stated:
            lines = (with_statements(line, survey.statements, stated) for region in regions for line in region.lines)
            regions = with_lines(regions, lines)
        regions = with_standing_words(regions, evidence.links, trigrams)
        blobs = evidence.glyphs.blobs
        bulleted = (with_ring_named(with_ball_named(line, blobs)) for region in regions for line in region.lines)
        named = [with_classless_named(line, blobs) for line in bulleted]
        regions = with_lines(regions, with_hairlines(named))
        is_typed = len(stated) > _TYPED * len(evidence.glyphs)
        dirt = find_cut_off(regions, prepared.size[1]) | (set() if is_typed else find_dirt(regions))
        dirt |= find_buttons(regions, prepared.size, bool(stated))
        dotted = survey.division.units.dotted if survey.division else ()
        dirt = {glyph for glyph in dirt if glyph >= len(stated) and glyph not in dotted}
        figures = np.vstack([figures, evidence.glyphs.boxes[sorted(dirt)]])
        regions = with_lines(regions, (without_dirt(line, dirt) for region in regions for line in region.lines))
    links = [*stated, *evidence.links] if evidence else []
    if (missing := missing_from(regions, survey.items, links)).items:
        regions = with_lost_words(regions, survey.items, _level_boxes(survey.items, prepared), missing.items)
        missing = missing_from(regions, survey.items, links)
    restyle = partial(with_alphabets, glyphs=evidence.glyphs, recognizer=survey.recognizer) if evidence else None
    text = find_formulas(regions, trigrams, styled=styled, frames=find_frames(prepared), restyle=restyle)
    page = Page(
        width=prepared.size[0],
        height=prepared.size[1],
        lines=text.lines + survey.turned,
        formulas=text.formulas,
        skew=prepared.skew,
        figures=tuple(Box(*box) for box in prepared.boxes_to_input(figures).tolist()),
        unplaced=(*(survey.items[index] for index in missing.items), *missing.words),
    )
    return with_blocks(page, survey.division, regions[: len(survey.regions)], prepared, survey.items)


def drafted_regions(survey: Survey) -> list[DraftRegion]:
    """Our own reading of each glyph."""
    if not (survey.division and (evidence := survey.evidence)):
        return []
    recognizer, layout = survey.recognizer, evidence.layout
    shapes, verdicts = shapes_of(recognizer), decide(evidence, recognizer, len(survey.statements))
    drafts = drafts_of(
        evidence, verdicts, survey.prepared, shapes, has_engine=bool(survey.items), stated=len(survey.statements)
    )
    ratio = survey.division.units.script_ratio
    lines = iter(with_blackletter([[drafts[glyph] for glyph in line] for line in layout.lines]))
    return [
        DraftRegion(list(islice(lines, len(own))), region.x_height, region.inline, region.is_item, ratio)
        for region, own in zip(survey.regions, layout.regions, strict=True)
    ]


def _level_boxes(items: Sequence[TextItem], prepared: Prepared) -> np.ndarray:
    boxes = prepared.boxes_from_input(as_array([item.box for item in items]))
    return boxes + np.tile(prepared.slope * (boxes[:, :2] + boxes[:, 2:])[:, ::-1] / 2 * [1, -1], 2)
