"""Rules on the baseline that stand for text: the underscores of TeX, and blanks to fill in."""

from inftysvm.drafts import SHORTEST_BLANK, Draft
from inftysvm.fusion.rewriting import engines_symbol

# In x-heights.
_UNDERSCORE, _AROUND_UNDERSCORE = 1.25, 0.65
"""Its greatest width, and the widest gap beside it that is no space."""
_LONGEST_AUTHOR, _AROUND_BLANK = 8, 0.35


def with_underscores(line: list[Draft]) -> list[Draft]:
    return _with_blanks(_with_drawn_underscores(line))


def _with_drawn_underscores(line: list[Draft]) -> list[Draft]:
    """TeX draws one as a rule, so the text of its PDFs lacks it, and has a space in its place."""
    for at in [at for at, draft in enumerate(line) if at and draft.symbol.char in "−_" and not draft.is_stated]:
        is_after_text = line[at - 1].is_stated or line[at - 1].char == "_"
        if not (is_after_text and is_on_baseline(line[at]) and line[at].width < _UNDERSCORE):
            continue
        if any(_is_underlined(letter, line[at]) for letter in line[at - 1 : at + 2] if letter.is_stated):
            continue
        line = _spaced_by_gaps([*line[:at], as_underscore(line[at]), *line[at + 1 :]], at, _AROUND_UNDERSCORE)
    return line


def _spaced_by_gaps(line: list[Draft], at: int, widest: float) -> list[Draft]:
    """On both sides of a rule, where the judge of spaces saw a dash."""
    line = list(line)
    for place in range(max(at, 1), min(at + 2, len(line))):
        gap = (line[place].place.box.left - line[place - 1].place.box.right) / line[at].place.size
        line[place] = line[place]._replace(spaced=gap > widest)
    return line


def _with_blanks(line: list[Draft]) -> list[Draft]:
    """A line to write an answer on becomes as many underscores as would fill it."""
    for at in reversed([at for at, draft in enumerate(line) if draft.symbol.char in "−_" and _is_blank(line, at)]):
        line = _spaced_by_gaps(line, at, _AROUND_BLANK)
        blank = as_underscore(line[at])._replace(confidence=1.0, junk=0.0, alternatives=(), duels=())
        first, *others = blank.sliced(int(blank.width / _UNDERSCORE))
        line = [*line[:at], first, *(other._replace(spaced=False, base="") for other in others), *line[at + 1 :]]
    return line


def _is_blank(line: list[Draft], at: int) -> bool:
    """At the start of a reference, one before a comma stands for the last author."""
    dash = line[at]
    if dash.width < SHORTEST_BLANK or dash.is_stated or dash.place.floating or not is_on_baseline(dash):
        return False
    others = line[:at] + line[at + 1 :]
    is_author = not any(draft.spaced for draft in line[1:at]) and [draft.char for draft in others[at : at + 1]] == [","]
    is_author &= dash.width < _LONGEST_AUTHOR
    is_beside_text = any(draft.char.isalnum() for draft in others)
    return is_beside_text and not is_author and not any(_is_underlined(draft, dash) for draft in others)


def _is_underlined(letter: Draft, dash: Draft) -> bool:
    return dash.place.box.left < (letter.place.box.left + letter.place.box.right) / 2 < dash.place.box.right


def is_on_baseline(dash: Draft) -> bool:
    return -0.1 < (dash.place.box.bottom - dash.place.baseline) / dash.place.size < 0.6 and not dash.place.stacked


def as_underscore(dash: Draft) -> Draft:
    return dash._replace(symbol=engines_symbol("_"), place=dash.place._replace(level="base"), math=False)
