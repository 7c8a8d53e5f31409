"""Fits the judge that finds monospace, to pages with programs and their names: `python -m training.fit.styles.code`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from joblib import delayed

from inftysvm.classify import load_model
from inftysvm.classify.bases import TRAITS
from inftysvm.decide.decision import decide
from inftysvm.decide.styles.code import Steps, find_code, steps_of
from inftysvm.learn.judges import fit_panel
from inftysvm.learn.progress import Workers
from inftysvm.reader import survey_page
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from training.fit.styles.programs import HELD_OUT, programmer_page
from training.generator import ARTICLES, CROPS, MATRICES, MISCELLANY, TRAINING, VALIDATION, page
from training.generator.seeds import fill_cache
from training.trial import sized

_OWN = range(sized(2400, 12))
_TYPESET = (*TRAINING, *CROPS, *MISCELLANY, *ARTICLES[:100], *MATRICES[:60])

Lesson = tuple[Steps, np.ndarray]
"""With whether each of the steps' glyphs is in monospace."""


def _spoilt(glyphs: Candidates, seed: int) -> Candidates:
    """As in a wider or narrower typeface, of which the network is less sure."""
    rng = np.random.default_rng(seed)
    width = rng.uniform(0.92, 1.2)
    traits = glyphs.traits + rng.normal(0, 2, len(TRAITS)) + rng.normal(0, rng.uniform(0, 2.5), glyphs.traits.shape)
    return replace(glyphs, boxes=glyphs.boxes * [width, 1, width, 1], traits=traits)


def lesson_of(seed: int, is_typeset: bool) -> Lesson | None:
    sheet, recognizer = page(seed) if is_typeset else programmer_page(seed), load_model()._recognizer
    survey = survey_page(sheet.gray, recognizer, ())
    if not (evidence := survey.evidence):
        return None
    glyphs, classes = evidence.glyphs, decide(evidence, recognizer).winners
    steps = steps_of(_spoilt(glyphs, seed), classes, evidence.layout, shapes_of(recognizer), evidence.layout.lines)
    typed = np.array([False, *(sort.role == "code" for sort in sheet.sorts)])[sheet.owners]
    boxes = survey.prepared.boxes_to_input(glyphs.boxes).clip(0).tolist()
    areas = [np.s_[top:bottom, left:right] for left, top, right, bottom in boxes]
    answers = [2 * typed[area].sum() > np.count_nonzero(sheet.owners[area]) for area in areas]
    return steps, np.array([*answers, False])[steps.glyphs]


def measured(lessons: Iterable[Lesson]) -> str:
    outcomes = np.zeros((2, 2), int)
    for steps, truth in lessons:
        found = np.isin(np.arange(len(truth)), [place for stretch in find_code(steps) for place in stretch])
        np.add.at(outcomes, (truth[steps.glyphs >= 0] * 1, found[steps.glyphs >= 0] * 1), 1)
    (others, typed), (false, right) = outcomes.sum(axis=1), outcomes[:, 1]
    return f"{right:,} of {typed:,} glyphs in monospace found, and {false:,} of {others:,} others"


def fit(lessons: list[Lesson]) -> None:
    features = np.vstack([steps.features for steps, _ in lessons])
    answers = np.concatenate([(2 * np.roll(truth, 1) + truth)[steps.glyphs >= 0] for steps, truth in lessons])
    fit_panel(2, features, answers, (32, 16), epochs=10, decay=0.02).save("code")


def lessons_of(own: Sequence[int], typeset: Sequence[int]) -> list[Lesson]:
    fill_cache(typeset)
    jobs = [delayed(lesson_of)(seed, is_typeset) for is_typeset, seeds in enumerate((own, typeset)) for seed in seeds]
    return list(filter(None, Workers(jobs=-1, quiet=False).run("Pages", jobs)))


if __name__ == "__main__":
    fit(lessons_of(_OWN, _TYPESET))
    print(measured(lessons_of(HELD_OUT, VALIDATION)))
