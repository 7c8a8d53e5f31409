"""What is known of mathematics and prose that the judges' generated pages don't show."""

import unicodedata
from itertools import pairwise

import numpy as np

from inftysvm.drafts import Draft
from inftysvm.formula.locate.runs import LETTERS, Runs, shifted
from inftysvm.fusion.inexpressible import FORMULA_ACCENTS
from inftysvm.fusion.lexicon import is_english, is_word
from inftysvm.ranks import median_of
from inftysvm.symbols.groups import in_groups
from inftysvm.symbols.names import are_names

_ALSO_WORDS = ("End", "grad", "rank", "sign", "vol")
_FEW_FORMULAS, _FEW_VARIABLES = 0.02, 0.01  # As shares of the runs.
_MANY_VARIABLES = 8
_NO_WORDS = frozenset("bcdfghjkmnpqrtxBCDFGHJKLMNPQRSTVX")
_DIFFERENTIALS = frozenset(f"d{variable}" for variable in "kpqrstuvwxyz")
_WIDEST_HYPHEN, _WIDEST_DIGIT = 0.9, 1.3  # In x-heights.
_TWO_ROWS = 4.5  # In x-heights.
_LONG_TEXT = 100  # In words; a theorem may well have fewer and just one variable.


def hints(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """For each run, a few points for mathematics or against it. `odds` are the first judge's."""
    initials = _initials(runs)
    prose = _in_plain_line(runs) | _on_italic_page(runs, odds) | _on_prose_page(runs, odds)
    prose |= _keywords(runs) | _labels(runs) | _suffixes(runs) | _in_code(runs) | _acronyms(runs) | initials
    prose |= _note_marks(runs) | _possessives(runs)
    signs = in_groups(runs.groups, "relation", "large")
    signs[signs] = [runs.drafts[at][0].is_clear and not runs.texts[at].isascii() for at in np.flatnonzero(signs)]
    return (
        _applied_names(runs, odds)
        + _unlike_words(runs)
        + 2.0 * signs
        + 3.0 * (_lone_variables(runs) | runs.stacked | _in_tall_brackets(runs) | _binomials(runs) | _tall_dots(runs))
        + 3.0 * (_barred_digits(runs) | _differentials(runs))
        + 1.0 * (_known_variables(runs, odds) & ~initials)
        - 2.0 * prose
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


def _at_level(runs: Runs, level: str) -> np.ndarray:
    found = runs.scripted.copy()
    found[found] = [runs.drafts[at][0].place.level == level for at in np.flatnonzero(found).tolist()]
    return found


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


def _initials(runs: Runs) -> np.ndarray:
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
    plain |= (marks := _marks_of_names(runs, upright))
    plain &= ~(in_groups(runs.groups, ".") & shifted(in_groups(runs.groups, ","), -1))  # As in (0, 1, ..., 9).
    worded = hyphens | (marks & shifted(_surnames(runs, upright), -1))
    worded |= upright & np.array([len(text) > 3 and not are_names(text) for text in runs.texts])
    return ((np.bincount(runs.lines, ~plain) == 0) & (np.bincount(runs.lines, worded) > 0))[runs.lines]


def _marks_of_names(runs: Runs, upright: np.ndarray) -> np.ndarray:
    """The raised numbers and stars that lead from an author to an address, or to an identifier."""
    surnames = _surnames(runs, upright)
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
    """The "2.", "B." or "4:" that starts an exercise, a choice or a line of code, unless it follows an operator."""
    starts = (np.diff(runs.lines, prepend=-1) > 0) & (np.bincount(runs.words)[runs.words] == 2)
    starts &= shifted(in_groups(runs.groups, ".", ":"), 1)
    numbers = starts & in_groups(runs.groups, "digit")
    choices = np.flatnonzero(starts & in_groups(runs.groups, "capital") & ~runs.italic & (runs.lengths == 1))
    for one, other in pairwise(choices.tolist()):
        numbers[[one, other]] |= ord(runs.texts[other]) == ord(runs.texts[one]) + 1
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
        marks &= (sizes < 0.95 * median_of(sizes)) & (words > 1)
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
