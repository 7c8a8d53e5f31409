"""Scoring one glyph set or one page."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from inftysvm.classify import Model
from inftysvm.datasets import GlyphSet
from inftysvm.document import Box, Glyph, Reading
from inftysvm.report.counts.outcomes import cluster_of, outcome_of
from inftysvm.report.counts.tally import Case, Tally
from inftysvm.report.labels import NOTHING, Label, judge_in_isolation, judge_on_page
from inftysvm.report.marks import Sheet
from inftysvm.report.matching import Matching, match, place_of
from inftysvm.report.output.pictures import bitmap_thumbnail, box_thumbnail
from inftysvm.report.output.view import view_of
from inftysvm.report.readings import PageReadings
from inftysvm.report.report import MOST_EXAMPLES, Findings


def score_glyphs(name: str, glyphs: GlyphSet, model: Model) -> Findings:
    answers = glyphs.answers or [""] * len(glyphs)
    cluster = cache(partial(cluster_of, model))
    cases = []
    for symbol, answer, reading in zip(glyphs.symbols, answers, model.refine(glyphs.bitmaps, answers), strict=True):
        truth = Label.of(symbol.char, symbol.style)
        base = judge_in_isolation(truth, Label.parse(answer) if answer else _base_label(reading))
        refined = judge_in_isolation(truth, Label.of(reading.char, reading.style))
        outcome = outcome_of(truth, base, refined, cluster(reading.base, bool(answer)), reading.duels)
        cases.append(Case("glyphs", truth, base, refined, outcome))
    findings = Findings(Tally.of_document(name, cases))
    _collect_examples(findings, cases, lambda index: bitmap_thumbnail(glyphs.bitmaps[index]))
    return findings


def _base_label(reading: Reading) -> Label:
    """`Reading.base` is text, in which an italic 2 or é looks roman. The duels tell which of the two it was."""
    if reading.base != reading.text:
        return Label.parse(reading.base)
    if any(duel.score > 0 and duel.challenger == duel.incumbent for duel in reading.duels):
        return Label.of(reading.char, "italic" if reading.style == "roman" else "roman")
    return Label.of(reading.char, reading.style)


def score_page(name: str, readings: PageReadings, model: Model, pictures: bool) -> Findings:
    truth, base = readings.truth, readings.base
    matching = match(truth, readings.refined)
    cases = [
        Case("math" if mark.math else "prose", mark.label, None, label, None)
        for mark, label in zip(truth.marks, _judged(truth, readings.refined, matching), strict=True)
    ]
    rates = Tally()
    rates.count("refined_precision", len(matching.right), matching.scored)
    rates.count("scripts", *_count_scripts(truth, readings.refined, matching))
    if base:
        base_matching = match(truth, base)
        rates.count("base_precision", len(base_matching.right), base_matching.scored)
        cluster = cache(partial(cluster_of, model, of_engine=readings.has_engine))
        columns = zip(cases, _judged(truth, base, base_matching), _answering_glyphs(readings, matching), strict=True)
        cases = [_with_base(case, label, glyph, cluster) for case, label, glyph in columns]
    findings = Findings(Tally.of_document(name, cases))
    findings.tally.add(rates)
    if pictures and readings.gray is not None:
        _add_pictures(findings, name, readings, readings.gray, matching, cases)
    return findings


def _judged(truth: Sheet, read: Sheet, matching: Matching) -> list[Label]:
    labels = []
    for t, mark in enumerate(truth.marks):
        label = read.marks[matching.answers[t]].label if t in matching.answers else NOTHING
        labels.append(judge_on_page(mark.label, label, mark.math))
    return labels


def _count_scripts(truth: Sheet, read: Sheet, matching: Matching) -> tuple[int, int]:
    pairs = [(truth.marks[t], read.marks[matching.answers[t]]) for t in matching.right]
    known = [true.script == found.script for true, found in pairs if true.math and true.script and found.script]
    return sum(known), len(known)


def _answering_glyphs(readings: PageReadings, matching: Matching) -> list[Glyph | None]:
    glyphs = readings.page.glyphs if readings.page else ()
    return [
        glyphs[readings.refined.marks[matching.answers[t]].item] if glyphs and t in matching.answers else None
        for t in range(len(readings.truth.marks))
    ]


def _with_base(case: Case, base: Label, glyph: Glyph | None, cluster: Callable[[str], Sequence[str]]) -> Case:
    cascade = (cluster(glyph.base), glyph.duels) if glyph else ((), ())
    return case._replace(base=base, outcome=outcome_of(case.truth, base, case.refined, *cascade))


def _collect_examples(findings: Findings, cases: Sequence[Case], picture: Callable[[int], str]) -> None:
    for index, case in enumerate(cases):
        for reading, label in (("base", case.base), ("refined", case.refined)):
            if label is not None and label != case.truth:
                examples = findings.examples[case.part, reading, case.truth, label]
                if len(examples) < MOST_EXAMPLES:
                    examples.append(picture(index))


def _add_pictures(
    findings: Findings, name: str, readings: PageReadings, gray: np.ndarray, matching: Matching, cases: Sequence[Case]
) -> None:
    def box_of(t: int) -> Box:
        return place_of(t, readings.truth, readings.refined, matching, gray.shape[1])

    _collect_examples(findings, cases, lambda t: box_thumbnail(gray, box_of(t)))
    if readings.page:
        wrong = {t: case.truth for t, case in enumerate(cases) if case.refined != case.truth}
        marks, answers = readings.refined.marks, matching.answers
        truths = {marks[answers[t]].item: label for t, label in wrong.items() if t in answers}
        missed = [(box_of(t), label) for t, label in wrong.items() if t not in answers]
        findings.views.append((len(wrong), view_of(readings.page, gray, name, truths, missed)))
