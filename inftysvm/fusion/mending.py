"""What only the whole word can tell: the names of small marks, accents that are specks, and lost spaces."""

import re
from itertools import pairwise
from statistics import median

from inftysvm.drafts import Draft
from inftysvm.fusion.lexicon import ENGLISH, Lexicon, core_of, is_word
from inftysvm.fusion.underscores import as_underscore, is_on_baseline, with_underscores
from inftysvm.symbols import find_symbol, is_latin
from inftysvm.symbols.names import are_names

_SUSPECTS = frozenset("⋅−_′’")
_UMLAUTED = frozenset("aeıouAEOU")
_CITATION = re.compile(r"[.,;:]?(?P<bracketed>(?:\[\d+(?:[,−]\d+)*\])+)|[.,;:](?P<bare>\d+(?:[,−]\d+)*)")
_SHORT_HYPHEN, _LONGEST_HYPHEN = 0.8, 1.25
"""In x-heights."""
_SHORTEST, _SHORTEST_SPREAD = 3, 5
_NARROWEST_SPACE, _WIDER = 0.25, 1.5
"""In x-heights, and against the word's next widest gap."""


def with_marks_named(line: list[Draft]) -> list[Draft]:
    result = line
    for at in [at for at, draft in enumerate(line) if at and draft.symbol.char in _SUSPECTS]:
        if (named := _named(line, at)) is not line[at]:
            result = [*result[:at], named, *result[at + 1 :]]
    return _with_citations(with_underscores(_with_umlauts(result)))


def _with_umlauts(line: list[Draft]) -> list[Draft]:
    """Boxing may leave the two dots apart, and a lone dot over a letter of prose is taken for dirt."""
    for at in reversed([at for at, draft in enumerate(line) if draft.place.floating and at > 1]):
        letter, first, second, *others = line[at - 2 : at + 2]
        are_dots = first.symbol.char == second.symbol.char == "˙" and first.place.floating and not first.is_stated
        if are_dots and letter.symbol.char in _UMLAUTED and not any(other.place.floating for other in others):
            one, other = first.place.box, second.place.box
            if max(abs(one.top - other.top), abs(one.height - other.height)) < one.height / 3:
                both = first.with_ink_of(second)._replace(symbol=find_symbol("¨"), base=first.base + second.base)
                line = [*line[: at - 1], both._replace(alternatives=(), duels=()), *line[at + 1 :]]
    return line


def with_spread_words_closed(line: list[Draft]) -> list[Draft]:
    """A heading whose letters are spaced out, as in "A B S T R A C T", has words where the gaps are wider still."""
    is_upright = all(draft.symbol.style == "roman" and is_latin(draft.symbol) for draft in line)
    if not (is_upright and _SHORTEST_SPREAD <= len(line) < 2 * sum(draft.spaced for draft in line)):
        return line
    gaps = [after.place.box.left - before.place.box.right for before, after in pairwise(line)]
    starts = [True, *(gap > _WIDER * median(gaps) for gap in gaps)]
    words = "".join([" " * start + draft.char for draft, start in zip(line, starts, strict=True)]).lower().split()
    longest = max(words, key=len)
    if len(longest) < _SHORTEST_SPREAD or not is_word(longest):
        return line
    return [draft._replace(spaced=start) for draft, start in zip(line, starts, strict=True)]


def _with_citations(line: list[Draft]) -> list[Draft]:
    """Raised numbers after a word, in square brackets or beyond its stop, are references and no exponent."""
    if "super" not in [draft.place.level for draft in line]:
        return line
    text = "".join([draft.symbol.char[0] for draft in line])
    for match in _CITATION.finditer(text):
        start, marks, end = match.start(), match.start(match.lastgroup or 0), match.end()
        is_raised = all(draft.place.level == "super" for draft in line[marks:end])
        is_raised &= not (match["bare"] and (line[marks].spaced or _letters(line, range(end, len(line)))))
        if is_raised and _is_after_word(line, start):
            line = [*line[:start], *(draft._replace(math=False) for draft in line[start:end]), *line[end:]]
    return line


def _is_after_word(line: list[Draft], at: int) -> bool:
    letters = line[at - _letters(line, range(at - 1, -1, -1)) : at]
    is_name = are_names("".join([draft.char for draft in letters]))  # Old books have sin.² x.
    return len(letters) > 1 and all(draft.symbol.style == "roman" for draft in letters) and not is_name


def with_hyphens_named(lines: list[list[Draft]]) -> list[list[Draft]]:
    """In some typefaces a hyphen is as long as an en dash. The dashes before a page's small letters show how long."""
    inner = [
        (number, at)
        for number, line in enumerate(lines)
        for at, draft in enumerate(line[:-1])
        if draft.symbol.char == "−"
        and at
        and not (draft.spaced or draft.is_script or draft.place.stacked or draft.math)
        if _letters(line, range(at + 1, len(line))) > _SHORTEST and line[at + 1].symbol.char.islower()
        if line[at + 1].symbol.style == "roman"
    ]
    widths = sorted(lines[number][at].width for number, at in inner)
    if len(widths) < 2 or not _SHORT_HYPHEN < widths[0] < _LONGEST_HYPHEN or not (hyphen := find_symbol("-")):
        return lines
    lines = list(map(list, lines))
    for number, at in inner:
        if lines[number][at].width < 1.25 * widths[0]:
            lines[number][at] = lines[number][at]._replace(symbol=hyphen)
    return lines


def _named(line: list[Draft], at: int) -> Draft:
    before, mark = line[at - 1], line[at]
    if mark.spaced or mark.place.floating or mark.place.stacked or mark.math:
        return mark
    char, said = mark.symbol.char, mark.link.text if mark.link else ""
    left, right = _letters(line, range(at - 1, -1, -1)), _letters(line, range(at + 1, len(line)))
    if char == "⋅":
        # A worn hyphen is a blot, and to an engine a full stop.
        breaks = at == len(line) - 1 and left > 1 + (before.symbol.style == "italic")
        if said != "·" and (breaks or (min(left, right) >= _SHORTEST and said in ("-", "."))):
            return mark._replace(symbol=find_symbol("−") or mark.symbol, junk=0.0)
    elif char in "−_":
        is_unread = not said and min(left, right) > 1  # An engine may have passed over the word.
        is_low = is_on_baseline(mark) and (said == "_" or is_unread)
        if is_low and mark.place.level == "sub" and max(left, right) >= _SHORTEST and _is_inside(line, at):
            return as_underscore(mark)
    elif left + right >= _SHORTEST and before.symbol.char in "aeouı" and before.symbol.style == "roman":
        # An accent that is set off centre still reaches over its letter, as no apostrophe does.
        box = mark.place.box
        if box.left + box.right < 2 * before.place.box.right and (acute := find_symbol("´")):
            place = mark.place._replace(floating=True, level="base")
            return mark._replace(symbol=acute, place=place, link=before.link)
    return mark


def respelt(word: list[Draft], lexicon: Lexicon) -> list[Draft]:
    """In English prose, a word that doesn't exist may be a common one under a speck, or two that are run together."""
    if lexicon.english < ENGLISH or len(word) < 3:
        return word
    chars = [draft.symbol.char.replace("ı", "i") for draft in word if not draft.place.floating]
    core = core_of("".join(chars))
    if len(chars) < len(word):
        unaccented = all(draft.link and draft.link.text.isascii() for draft in word)
        return _without_marks(word) if unaccented and len(core) > 1 and core in lexicon.agreed else word
    if not core or not chars[0].islower() or is_word(core) or any(draft.spaced for draft in word[1:]):
        return word
    gaps = [(b.place.box.left - a.place.box.right) / b.place.size for a, b in pairwise(word)]
    second, widest = sorted(gaps)[-2:]
    at = gaps.index(widest) + 1
    parts = core_of("".join(chars[:at])), core_of("".join(chars[at:]))
    if widest < max(_NARROWEST_SPACE, _WIDER * second) or not all(map(is_word, parts)):
        return word
    return [*word[:at], word[at]._replace(spaced=True), *word[at + 1 :]]


def with_stops_closed_up(word: list[Draft], lexicon: Lexicon) -> list[Draft]:
    """Old English print has thin spaces before a semicolon and inside quotes. Within the engine's word, they go."""
    if lexicon.english < ENGLISH:
        return word
    closed = [
        draft._replace(spaced=False) if draft.spaced and (draft.char in ";:!?”" or before.char == "“") else draft
        for before, draft in pairwise(word)
    ]
    return [word[0], *closed]


def _without_marks(word: list[Draft]) -> list[Draft]:
    bare = word[:1]
    for draft in word[1:]:
        if draft.place.floating:
            bare[-1] = bare[-1].with_ink_of(draft)
        else:
            bare.append(draft)
    return bare


def _is_inside(line: list[Draft], at: int) -> bool:
    return at + 1 < len(line) and not line[at + 1].spaced and line[at + 1].symbol.char.isalnum()


def _letters(line: list[Draft], places: range) -> int:
    """How many Latin letters follow one another on the baseline there, with no space between them and the mark."""
    count = 0
    for at in places:
        draft = line[at]
        if not is_latin(draft.symbol) or draft.is_script or (draft.spaced and places.step > 0):
            break
        count += 1
        if draft.spaced:
            break
    return count
