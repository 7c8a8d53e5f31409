"""What is known to be prose, though the judges might take it for mathematics."""

import re

import numpy as np

from inftysvm.formula.locate.runs import LETTERS, Runs, shifted
from inftysvm.fusion.lexicon import is_english
from inftysvm.ranks import median_of
from inftysvm.symbols.groups import in_groups
from inftysvm.symbols.names import PART, are_names

_FEW_FORMULAS, _FEW_VARIABLES = 0.02, 0.01  # As shares of the runs.
_WIDEST_HYPHEN = 0.9  # In x-heights.
_LONG_TEXT = 100  # In words; a theorem may well have fewer and just one variable.
_FEWEST_LEADERS = 7
_IMPLIES = frozenset("⇒⇐⇔⟹⟸⟺")


def likely_prose(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """`odds` are the first judge's."""
    prose = _in_plain_line(runs) | _on_italic_page(runs, odds) | _on_prose_page(runs, odds)
    prose |= _keywords(runs) | _labels(runs) | _suffixes(runs) | _in_code(runs) | _acronyms(runs)
    return prose | _note_marks(runs) | _possessives(runs)


def sure_prose(runs: Runs) -> np.ndarray:
    """Such as no formula beside it can draw in."""
    return _marks_after_stops(runs) | _implied_parts(runs) | _web_addresses(runs) | _leaders(runs)


def _marks_after_stops(runs: Runs) -> np.ndarray:
    """The numbers of notes or references, and the stop before them. Only an old "sin.² x" has an exponent there."""
    glued, found = runs.words == shifted(runs.words, -1), np.zeros(len(runs.texts), bool)
    stops = in_groups(runs.groups, ".", ",", ";") & ~runs.scripted & ~runs.stacked & glued
    stops &= shifted(in_groups(runs.groups, "digit") & runs.scripted & glued, 1)
    for at in np.flatnonzero(stops & shifted((runs.lengths == 1) | runs.italic, -1)).tolist():
        end = int(runs.words.searchsorted(runs.words[at], "right"))
        stop, marks = runs.drafts[at][0], [draft for run in runs.drafts[at + 1 : end] for draft in run]
        are_raised = all(mark.place.box.bottom < stop.place.box.top for mark in marks)
        found[at:end] |= are_raised and stop.is_legible and all(mark.char in "0123456789,.-–−" for mark in marks)
    return found


def _implied_parts(runs: Runs) -> np.ndarray:
    """The two labels of "(i) ⇒ (ii)", with their brackets."""
    found = np.zeros(len(runs.texts), bool)
    for at in np.flatnonzero(in_groups(runs.groups, "relation") & shifted(in_groups(runs.groups, ")"), -1)).tolist():
        texts = runs.texts[max(at - 3, 0) : at + 4]
        if runs.texts[at] in _IMPLIES and texts[::2] == ["(", ")", "(", ")"]:
            are_labels = all(re.fullmatch(PART, runs.texts[own]) and not runs.italic[own] for own in (at - 2, at + 2))
            found[at - 3 : at] = found[at + 1 : at + 4] = are_labels
    return found


def _leaders(runs: Runs) -> np.ndarray:
    """The dots of a table of contents, and the page to which they lead at the end of their line."""
    dots, found = in_groups(runs.groups, ".", "⋅"), np.zeros(len(runs.texts), bool)
    pages = in_groups(runs.groups, "digit") & (np.diff(runs.lines, append=-1) != 0) & shifted(dots, -1)
    for end in np.flatnonzero(pages).tolist():
        start = end - int(dots[end - 1 :: -1].argmin())
        found[start : end + 1] = end - start >= _FEWEST_LEADERS and runs.lines[start - 1] == runs.lines[end]
    return found


def _web_addresses(runs: Runs) -> np.ndarray:
    starts = [at for at, text in enumerate(runs.texts) if text in ("http", "https", "www")]
    return np.isin(runs.words, runs.words[starts]) if starts else np.zeros(len(runs.texts), bool)


def _suffixes(runs: Runs) -> np.ndarray:
    """The hyphen and the word of "x-axis", the hyphen of "α- and β-rays", and the end of "nth". A minus is wider."""
    glued, lettered = runs.words == shifted(runs.words, -1), in_groups(runs.groups, *LETTERS)
    words = lettered & (runs.lengths > 2 + runs.italic) & ~runs.scripted & ~runs.stacked
    hyphens = in_groups(runs.groups, "−-–—") & glued & shifted(words, 1) & ~shifted(lettered & (runs.lengths > 1), -1)
    hyphens[hyphens] = [
        dash.width < _WIDEST_HYPHEN
        and (is_english(word.lower()) or (dash.is_stated and not runs.italic[at + 1]))
        and not are_names(word)
        for at in np.flatnonzero(hyphens).tolist()
        for dash, word in [(runs.drafts[at][0], runs.texts[at + 1])]
    ]
    hyphens &= ~runs.scripted
    ordinals = glued & shifted(runs.italic & (runs.lengths == 1), -1)
    ordinals &= ~(runs.italic | runs.scripted | shifted(runs.scripted, 1))
    ordinals[ordinals] = [runs.texts[at] == "th" for at in np.flatnonzero(ordinals).tolist()]
    has_subscript = shifted(_at_level(runs, "sub") & glued, 1)  # As the oxide of "α-Fe₂O₃".
    return hyphens | (shifted(hyphens, -1) & ~has_subscript) | ordinals


def _possessives(runs: Runs) -> np.ndarray:
    """The apostrophe and the upright s that end "all the x's". No formula has such a letter after a prime."""
    glued = runs.words == shifted(runs.words, -1)
    ends = in_groups(runs.groups, "small") & ~runs.italic & ~runs.scripted & glued & (runs.lengths == 1)
    ends[ends] = [runs.texts[at] == "s" and runs.drafts[at - 1][0].char in "′’" for at in np.flatnonzero(ends).tolist()]
    return ends | shifted(ends, 1)


def _acronyms(runs: Runs) -> np.ndarray:
    """Upright capitals between a formula and a word, as in "all n PDEs have". No sign ties them to the formula."""
    letters = in_groups(runs.groups, *LETTERS)
    operands = (letters & runs.italic) | runs.scripted | runs.stacked | in_groups(runs.groups, "greek", *")]}")
    words = in_groups(runs.groups, "small") & ~runs.italic & (runs.lengths > 1)
    found = in_groups(runs.groups, "capital") & ~runs.italic & ~runs.bold & (np.bincount(runs.words)[runs.words] == 1)
    found &= shifted(operands, -1) & shifted(words, 1) & (runs.lengths > 1)
    found[found] = [runs.texts[at][:2].isupper() for at in np.flatnonzero(found).tolist()]
    return found


def initials(runs: Runs) -> np.ndarray:
    """The genus in "E. coli", where no new sentence starts; and those of "A. Ward and C. Hill", where two would."""
    found = (
        in_groups(runs.groups, "capital") & (runs.lengths == 1) & ~runs.bold & (runs.words != shifted(runs.words, -1))
    )
    found &= shifted(in_groups(runs.groups, "."), 1) & shifted(runs.lengths > 2, 2)
    species = found & runs.italic & shifted(in_groups(runs.groups, "small") & runs.italic & (runs.lengths > 3), 2)
    names = found & ~runs.italic & shifted(in_groups(runs.groups, "capital"), 2)
    return species | (names & (shifted(names, 4) | shifted(names, -4)))


def _in_plain_line(runs: Runs) -> np.ndarray:
    """A line of nothing but upright words and numbers is prose, even among displays, unless only some are bold."""
    upright = in_groups(runs.groups, *LETTERS) & ~runs.italic
    raised, bold = runs.scripted | runs.stacked, runs.bold
    level = ~raised & ~(bold & (np.bincount(runs.lines, upright & ~bold) > 0)[runs.lines])
    glued = runs.words == shifted(runs.words, -1)
    hyphens = in_groups(runs.groups, "−-–—") & glued & shifted(upright, -1) & shifted(upright & glued, 1)
    hyphens[hyphens] = [runs.drafts[at][0].width < _WIDEST_HYPHEN for at in np.flatnonzero(hyphens).tolist()]
    asides = in_groups(runs.groups, "(") & ~glued
    plain = level & (upright | hyphens | asides | in_groups(runs.groups, "digit", ".", ",", ")"))
    surnames = _surnames(runs, upright)
    plain |= (marks := _marks_of_names(runs, upright, surnames))
    plain &= ~(in_groups(runs.groups, ".") & shifted(in_groups(runs.groups, ","), -1))  # As in (0, 1, ..., 9).
    worded = hyphens | (marks & shifted(surnames, -1))
    worded |= upright & np.array([len(text) > 3 and not are_names(text) for text in runs.texts])
    return ((np.bincount(runs.lines, ~plain) == 0) & (np.bincount(runs.lines, worded) > 0))[runs.lines]


def _marks_of_names(runs: Runs, upright: np.ndarray, surnames: np.ndarray) -> np.ndarray:
    """The raised numbers and stars that lead from an author to an address, or to an identifier."""
    names = surnames | (upright & in_groups(runs.groups, "capital") & (runs.lengths > 2) & ~runs.scripted)
    marks = _at_level(runs, "super") | np.array([text in ("*", "†", "‡") for text in runs.texts])
    marks &= ~in_groups(runs.groups, "capital", "foreign", "greek", "+") & ((runs.lengths == 1) | ~upright)
    bases = np.maximum.accumulate(np.arange(len(marks)) * ~marks)
    return marks & np.where(in_groups(runs.groups, "small"), surnames[bases] & ~runs.italic, names[bases])


def _surnames(runs: Runs, upright: np.ndarray) -> np.ndarray:
    """A word with a capital that follows another, or an initial. It may be as short as an element's symbol."""
    capitals = upright & in_groups(runs.groups, "capital") & ~runs.scripted
    initials = in_groups(runs.groups, ".") & shifted(capitals & (runs.lengths == 1), -1)
    found = capitals & (runs.lengths > 1) & (runs.words != shifted(runs.words, -1))
    found &= shifted((capitals & (runs.lengths > 1)) | initials, -1)
    found[found] = [runs.texts[at].istitle() and not are_names(runs.texts[at]) for at in np.flatnonzero(found).tolist()]
    return found


def _labels(runs: Runs) -> np.ndarray:
    """The "2." or "4:" that starts an exercise or a line of code, unless it follows an operator."""
    starts = (np.diff(runs.lines, prepend=-1) > 0) & (np.bincount(runs.words)[runs.words] == 2)
    starts &= shifted(in_groups(runs.groups, ".", ":"), 1)
    numbers = starts & in_groups(runs.groups, "digit")
    numbers &= ~shifted(in_groups(runs.groups, "=", "+", "−-–—", "relation", "binary"), -1)
    numbers &= shifted(runs.lines, 2) == runs.lines
    return numbers | shifted(numbers, -1)


def _note_marks(runs: Runs) -> np.ndarray:
    """The raised number that starts a line of small print is a footnote's, though a variable follows it."""
    marks = in_groups(runs.groups, "digit") & runs.scripted & (np.diff(runs.lines, prepend=-1) > 0)
    marks &= shifted(runs.italic | in_groups(runs.groups, "greek", "styled"), 1) & ~runs.stacked
    if marks.any():
        sizes = np.array([run[0].place.size for run in runs.drafts])
        words = np.bincount(runs.lines, in_groups(runs.groups, "small") & (runs.lengths > 2))[runs.lines]
        has_stop = in_groups(runs.groups, ".")[runs.lines.searchsorted(runs.lines, "right") - 1]
        marks &= (sizes < 0.95 * median_of(sizes)) & ((words > 1) | has_stop)
    return marks


def _in_code(runs: Runs) -> np.ndarray:
    """A line in monospace is a program's, whatever signs it has, and a word in it is a name from one."""
    typed = runs.lengths * [run[0].style == "monospace" or run[0].is_typed for run in runs.drafts]
    if not typed.any():
        return typed > 0
    others = runs.lengths * in_groups(runs.groups, *LETTERS, "greek", "styled") * (typed == 0)
    # A lone letter's finish is easily missed.
    others = np.where((runs.lengths == 1) & ~runs.italic, others / 6, others)
    others += 3 * (runs.stacked | runs.scripted & in_groups(runs.groups, *LETTERS, "digit"))
    in_line = np.bincount(runs.lines, typed - 3 * others)[runs.lines] >= 2
    return in_line | (np.bincount(runs.words, typed * ~in_groups(runs.groups, "digit") - 3 * others)[runs.words] >= 3)


def _keywords(runs: Runs) -> np.ndarray:
    """A bold word on its own, as in pseudo-code, is no product of vectors."""
    alone = (np.bincount(runs.words)[runs.words] == 1) & in_groups(runs.groups, *LETTERS) & ~runs.italic
    alone[alone] = [
        runs.drafts[at][0].is_bold and len(text) > 3 and is_english(text.lower()) and not are_names(text)
        for at in np.flatnonzero(alone).tolist()
        for text in [runs.texts[at]]
    ]
    return alone


def _on_italic_page(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """Where all of a long text is italic and hardly any of it might be a formula, a stray letter is no variable."""
    lettered = in_groups(runs.groups, *LETTERS)
    words = runs.italic[lettered & (odds < 0)]
    italic_page = len(words) > _LONG_TEXT and words.mean() > 0.9 and (odds > 0).sum() < 0.02 * len(words)
    return lettered & italic_page


def _on_prose_page(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """Where a long text has next to no formulas, the upright letters of "vitamin D" or "30 UF" are no variables."""
    upright = in_groups(runs.groups, *LETTERS) & ~runs.italic
    variables = (odds > 0) & (runs.confidences > 0.9) & (runs.italic | in_groups(runs.groups, "greek", "styled"))
    if upright.sum() < _LONG_TEXT or variables.mean() > _FEW_VARIABLES:
        return np.zeros(len(odds), bool)
    if (odds > 0).mean() > _FEW_FORMULAS:  # Chemistry, blots, or geometry in upright capitals.
        signs = in_groups(runs.groups, "=", "+", "relation", "binary") | (in_groups(runs.groups, "−-–—") & (odds > 0))
        signs |= runs.stacked
        upright &= np.convolve(signs, np.ones(7), "same") == 0
    marked = runs.scripted | runs.bold | runs.italic
    return upright & (np.bincount(runs.words, marked) == 0)[runs.words] & ~shifted(marked, 1)


def _at_level(runs: Runs, level: str) -> np.ndarray:
    found = runs.scripted.copy()
    found[found] = [runs.drafts[at][0].place.level == level for at in np.flatnonzero(found).tolist()]
    return found
