"""Finds the upright variables of formulas, whose style matters far more than that of a letter in a word."""

from collections.abc import Iterator, Sequence

from inftysvm.drafts import Draft
from inftysvm.formula.locate.spans import Span
from inftysvm.symbols.names import are_names

_LEAST_WORD = 3
_POSSIBLE = 0.02


def upright_variables(span: Span, drafts: Sequence[Draft]) -> Iterator[int]:
    """Those that we have read from their ink. The letters of a name such as ln or Hom are none."""
    words: list[list[int]] = []
    previous = None
    for index in span.indices:
        draft = drafts[index]
        symbol = draft.symbol
        if symbol.style not in ("roman", "blackboard") or not (symbol.char.isascii() and symbol.char.isalpha()):
            previous = None
            continue
        if (kind := (symbol.style, draft.place.level)) != previous or draft.spaced:
            words.append([])
        words[-1].append(index)
        previous = kind
    for word in words:
        if len(word) < _LEAST_WORD and not are_names("".join([drafts[index].char for index in word])):
            yield from (index for index in word if index not in span.text and _is_own(drafts[index]))


def possible_letters(span: Span, drafts: Sequence[Draft]) -> Iterator[int]:
    """A sans V passes for ∨, a sans I for a bar, and a bold I or l for 1. Scripts are left: a raised ∨ is a dual."""
    for index in span.indices:
        draft = drafts[index]
        is_sign = draft.symbol.kind != "letter" and not draft.is_script
        if draft.alternatives and is_sign and _is_own(draft) and draft.as_letter[1] > _POSSIBLE:
            yield index


def _is_own(draft: Draft) -> bool:
    return draft.glyph >= 0 and not draft.is_stated and not draft.is_hopeless


def usual_sans(spans: Sequence[Span], drafts: Sequence[Draft]) -> list[int]:
    """A style needs a contrast. These letters of formulas are in sans only because the page is, as a slide's sin is."""
    found = [index for span in spans for index in span.indices if drafts[index].finish == "sans"]
    finishes = [draft.finish for draft in drafts if draft.symbol.kind == "letter"] if found else []
    return found if 2 * (finishes.count("sans") - len(found)) > len(finishes) - len(found) else []
