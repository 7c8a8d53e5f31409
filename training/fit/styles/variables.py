"""Fits the judge that names the alphabets of upright variables: `python -m training.fit.styles.variables`."""

from collections.abc import Iterator, Sequence

import numpy as np
from joblib import delayed

from inftysvm.classify import load_model
from inftysvm.decide.styles.alphabets import ALPHABETS, as_sans
from inftysvm.decide.styles.variables import BOLD, OPEN, SANS, Variables, variables_of
from inftysvm.drafts import Draft
from inftysvm.formula.find import find_formulas
from inftysvm.learn.judges import fit_panel
from inftysvm.learn.progress import Workers
from inftysvm.reader import drafted_regions, survey_page
from training.fit.ownership import Ownership
from training.fit.styles.habits import habitual_page
from training.generator import ARTICLES, CROPS, MISCELLANY, TRAINING, Sort, page
from training.generator.seeds import fill_cache
from training.trial import sized

_HABITUAL = range(sized(3000, 60))
_TYPESET = (*TRAINING[:240], *CROPS[:300], *MISCELLANY[:90], *ARTICLES[:60])
_COPIES = 3
_ODD_FACE = 1.5
"""In log-odds, by how much a typeface misleads the other judges, on average."""
_UNKNOWN = -1

Lesson = tuple[Variables, np.ndarray]


def lesson_of(seed: int, is_typeset: bool) -> Lesson | None:
    """A page's variables as the reader finds them, and their true alphabets."""
    labelled, recognizer = page(seed) if is_typeset else habitual_page(seed), load_model()._recognizer
    survey, found = survey_page(labelled.gray, recognizer, ()), []
    if not survey.evidence or recognizer.trigrams is None:
        return None
    glyphs = survey.evidence.glyphs

    def note(drafts: Sequence[Draft], asked: Sequence[int]) -> list[Draft]:
        variables = variables_of(drafts, asked, glyphs, recognizer)
        owned = Ownership(labelled, survey.prepared, glyphs.blobs)
        sorts = [owned.label(glyphs.blobs[drafts[at].glyph])[0] for at in asked]
        answers = [
            _answer(labelled.sorts[sort], letter, is_sign) if sort >= 0 else 0 if is_sign else _UNKNOWN
            for sort, letter, is_sign in zip(sorts, variables.letters.tolist(), variables.signs, strict=True)
        ]
        found.append((variables, np.array(answers)))
        return [drafts[at] for at in asked]

    find_formulas(drafted_regions(survey), recognizer.trigrams, restyle=note)
    return found[0] if found else None


def _answer(sort: Sort, letter: str, is_sign: bool) -> int:
    style = sort.symbol.style if sort.symbol.style in ("sans", "blackboard") else "roman"
    if is_sign and sort.symbol.char != (as_sans(letter) if style == "sans" else letter):
        return 0
    return ALPHABETS.index((style, sort.bold and style != "blackboard"))


def _varied(lesson: Lesson, rng: np.random.Generator) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Every other copy has each letter only once, or the judge would count on our authors' repeats."""
    variables, answers = lesson
    once = variables.signs.copy()
    once[np.unique(variables.letters, return_index=True)[1]] = True
    for kept in (np.ones(len(answers), bool), once) * _COPIES:
        spoilt = variables._replace(odds=_spoilt(variables, answers, rng))
        known = answers[kept] != _UNKNOWN
        yield Variables(*(column[kept] for column in spoilt)).features()[known], answers[kept][known]


def _spoilt(variables: Variables, answers: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The other judges err alike on all of a page: its bold may be light, its sans flared, its slits clogged."""
    odds, is_capital = variables.odds, np.strings.isupper(variables.letters)
    spoilt = odds * rng.uniform(0.8, 1.1) + rng.normal(0, 0.6, odds.shape[1]) + rng.normal(0, 0.5, odds.shape)
    lighter, flared, heavier, clogged = rng.exponential(_ODD_FACE, (4, 1)) * rng.uniform(0.4, 1.6, (4, len(odds)))
    styles = np.array([ALPHABETS[answer][0] for answer in answers])
    bold, sans, opened = answers == ALPHABETS.index(("roman", True)), styles == "sans", styles == "blackboard"
    spoilt[:, BOLD] += heavier * sans + 2 * clogged * opened - lighter * bold * (odds[:, BOLD] > 0)
    spoilt[:, SANS] -= (flared * sans * is_capital)[:, None]
    spoilt[:, OPEN] -= (clogged * opened)[:, None]
    return np.where(odds == 0, 0, spoilt)  # A judge that was not asked.


def fit_alphabets(lessons: Sequence[Lesson]) -> None:
    rng = np.random.default_rng(0)
    rows, answers = zip(*(copy for lesson in lessons for copy in _varied(lesson, rng)), strict=True)
    fit_panel(3, np.vstack(rows), np.concatenate(answers), (48,), epochs=15, decay=1).save("alphabets")


def main() -> None:
    fill_cache(_TYPESET)
    jobs = [delayed(lesson_of)(seed, seeds is _TYPESET) for seeds in (_HABITUAL, _TYPESET) for seed in seeds]
    fit_alphabets([lesson for lesson in Workers(jobs=-1, quiet=False).run("Variables", jobs) if lesson])


if __name__ == "__main__":
    main()
