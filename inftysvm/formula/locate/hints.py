"""What is known of mathematics and prose that the judges' generated pages don't show."""

import unicodedata
from itertools import pairwise

import numpy as np

from inftysvm.drafts import Draft
from inftysvm.formula.locate.prose_hints import initials, likely_prose, sure_prose
from inftysvm.formula.locate.runs import LETTERS, Runs, shifted
from inftysvm.fusion.inexpressible import FORMULA_ACCENTS
from inftysvm.fusion.lexicon import is_word
from inftysvm.symbols.groups import in_groups
from inftysvm.symbols.names import are_names

_ALSO_WORDS = ("End", "grad", "rank", "sign", "vol")
_MANY_VARIABLES = 8
_NO_WORDS = frozenset("bcdfghjkmnpqrtxBCDFGHJKLMNPQRSTVX")
_DIFFERENTIALS = frozenset(f"d{variable}" for variable in "kpqrstuvwxyz")
_SPANNING = frozenset("⃗→←↔⌢⏟⏞")
_WIDEST_DIGIT = 1.3  # In x-heights.
_TWO_ROWS = 4.5  # In x-heights.


def hints(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """For each run, a few points for mathematics or against it. `odds` are the first judge's."""
    signs = in_groups(runs.groups, "relation", "large")
    signs[signs] = [runs.drafts[at][0].is_clear and not runs.texts[at].isascii() for at in np.flatnonzero(signs)]
    in_names = initials(runs)
    return (
        _applied_names(runs, odds)
        + _unlike_words(runs)
        + 2.0 * signs
        + 3.0 * (_lone_variables(runs) | runs.stacked | _in_tall_brackets(runs) | _binomials(runs) | _tall_dots(runs))
        + 3.0 * (_barred_digits(runs) | _differentials(runs) | _spanned(runs))
        + 1.0 * (_known_variables(runs, odds) & ~in_names)
        - 2.0 * (likely_prose(runs, odds) | in_names)
        - 5.0 * sure_prose(runs)
    )


def _applied_names(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """The sin of "sin x", however wide the space, and the cons of "cons(x, y)"."""
    variables = (odds > 0) & (runs.italic | in_groups(runs.groups, "greek"))
    names = np.array([are_names(text) and text not in _ALSO_WORDS for text in runs.texts])
    # A sans l is an I, but no sentence starts straight after a formula.
    names |= np.array([text == "In" for text in runs.texts]) & shifted(variables | runs.scripted, -1)
    glued = in_groups(runs.groups, "(") & (runs.words == shifted(runs.words, -1)) & shifted(variables, 1) & (odds > 0)
    return 1.0 * ((names & shifted(variables, 1)) | (in_groups(runs.groups, *LETTERS) & shifted(glued, 1)))


def _unlike_words(runs: Runs) -> np.ndarray:
    """Italic letters that a word would not have: one with a script, or the two of "dE"."""
    scripted = shifted(runs.scripted & (runs.confidences > 0.9), 1) & (runs.words == shifted(runs.words, 1))
    odd = runs.italic & (((runs.lengths == 1) & scripted) | (runs.lengths == 2))
    odd &= (runs.confidences > 0.9) & (runs.words != shifted(runs.words, -1))
    odd[odd] = [
        len(text := runs.texts[at]) == 1 or (text[0].islower() and text[1].isupper()) for at in np.flatnonzero(odd)
    ]
    return 1.0 * odd


def _known_variables(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """An italic letter on its own between words, on a page with many variables. Few languages have such a word."""
    lettered = in_groups(runs.groups, *LETTERS)
    is_long = in_groups(runs.groups, "small") & (runs.lengths > 1)
    found = lettered & runs.italic & (runs.lengths == 1) & (runs.confidences > 0.9) & ~runs.scripted
    if np.count_nonzero(found & (odds > 2)) < _MANY_VARIABLES:
        return np.zeros(len(odds), bool)
    found &= shifted(is_long, -1) & (runs.words != shifted(runs.words, -1))
    found &= (runs.words != shifted(runs.words, 1)) | shifted(in_groups(runs.groups, ",", ";", "."), 1)
    in_italics = shifted(runs.italic, -1) | shifted(runs.italic, 1) | shifted(runs.italic, 2)
    found[found] = [
        not in_italics[at] or (runs.texts[at] in _NO_WORDS and runs.texts[at + 1 : at + 2] != ["."])
        for at in np.flatnonzero(found).tolist()
    ]
    return found


def _lone_variables(runs: Runs) -> np.ndarray:
    """Letters that no word has, with no other letter touching them: α, ℝ, or italic ones under a tilde or a hat."""
    lettered = in_groups(runs.groups, *LETTERS)
    touched = [shifted(lettered, step) & (shifted(runs.words, step) == runs.words) for step in (-1, 1)]
    marked = np.array([1 < len(run) < 4 and _is_marked(run) for run in runs.drafts])
    odd = (in_groups(runs.groups, "greek", "styled") | (marked & runs.italic)) & ~touched[0] & ~touched[1]
    odd[odd] = [
        all(d.is_legible if d.place.floating else d.is_clear for d in runs.drafts[at])
        for at in np.flatnonzero(odd).tolist()
    ]
    return odd


def _is_marked(run: list[Draft]) -> bool:
    """Two letters may be a word such as "tô", unless no language of the Latin-1 alphabet has theirs."""
    return any(
        len(run) == 2 or unicodedata.normalize("NFC", letter.char + mark.symbol.combining)[-1] > "ÿ"
        for letter, mark in pairwise(run)
        if mark.place.floating and mark.char in FORMULA_ACCENTS
    )


def _in_tall_brackets(runs: Runs) -> np.ndarray:
    """A matrix may hold nothing but numbers. Its two brackets may have gone to different rows."""
    tall, partners = in_groups(runs.groups, *"([{}])"), runs.partners
    places = [runs.drafts[at][0].place for at in np.flatnonzero(tall).tolist()]
    tall[tall] = [place.box.height > _TWO_ROWS * place.size for place in places]
    if not (tall & in_groups(runs.groups, *")]")).any():  # A lone brace may gather lines of prose.
        return np.zeros(len(tall), bool)
    for low in np.flatnonzero(tall & tall[partners] & (runs.lines == runs.lines[partners])).tolist():
        tall[low : partners[low]] = True
    return tall


def _binomials(runs: Runs) -> np.ndarray:
    """In a line of prose, the two numbers pass for scripts on the opening bracket."""
    starts = in_groups(runs.groups, "(") & shifted(in_groups(runs.groups, ")"), 3)
    starts &= shifted(runs.scripted, 1) & shifted(runs.scripted, 2)
    starts[starts] = [
        runs.drafts[at + 1][0].place.level != runs.drafts[at + 2][0].place.level for at in np.flatnonzero(starts)
    ]
    return starts | shifted(starts, -1) | shifted(starts, -2) | shifted(starts, -3)


def _barred_digits(runs: Runs) -> np.ndarray:
    """A decimal with a bar over its last digits, or a crystal's index with one over a digit."""
    found = in_groups(runs.groups, "digit")
    found[found] = [
        any("." in runs.texts[at] or (bar.is_clear and bar.width < _WIDEST_DIGIT) for bar in bars)
        for at in np.flatnonzero(found).tolist()
        for bars in [[draft for draft in runs.drafts[at] if draft.place.floating and draft.char == "¯"]]
    ]
    return found


def _spanned(runs: Runs) -> np.ndarray:
    """No word of prose has an arrow, an arc or a brace along it."""
    found = np.array(list(map(len, runs.drafts))) > runs.lengths
    found[found] = [any(map(_spans, runs.drafts[at])) for at in np.flatnonzero(found).tolist()]
    return found


def _spans(mark: Draft) -> bool:
    return mark.place.floating and mark.char in _SPANNING and mark.is_clear and mark.width > _WIDEST_DIGIT


def _differentials(runs: Runs) -> np.ndarray:
    """The dx and dy that end an integral, which have the spaces of words."""
    found = runs.italic & (runs.lengths == 2) & in_groups(runs.groups, "small")
    found[found] = [runs.texts[at] in _DIFFERENTIALS for at in np.flatnonzero(found).tolist()]
    if not found.any():
        return found
    places = np.arange(len(found))
    is_prose = in_groups(runs.groups, *LETTERS) & (runs.lengths > 1) & ~found & ~runs.scripted
    is_prose[is_prose] = [is_word(runs.texts[at].lower()) for at in np.flatnonzero(is_prose).tolist()]
    integral, word = (np.maximum.accumulate(np.where(own, places, -1)) for own in (np.isin(runs.texts, "∫"), is_prose))
    return found & (integral > word)


def _tall_dots(runs: Runs) -> np.ndarray:
    """A ⋮ may be all that a row of a display has."""
    dots = np.array([text in (".", "⋅", ":") for text in runs.texts])
    under = dots & shifted(dots, -1) & (runs.gaps < 0) & (runs.lines == shifted(runs.lines, -1))
    return under | shifted(under, 1)
