"""Cuts a line into the units that are prose or mathematics as a whole."""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.trigrams import wordiness
from inftysvm.drafts import Draft
from inftysvm.formula.names import NAMES
from inftysvm.fusion.tokens import SHORT_WORDS
from inftysvm.symbols import find_symbol, is_latin


class Run(NamedTuple):
    """Letters in a row, or one other glyph; accents go with the glyph that they stand over."""

    drafts: list[Draft]
    text: str
    lettered: bool
    italic: bool


def runs_of(line: list[Draft], trigrams: np.ndarray | None) -> list[Run]:
    groups: list[list[Draft]] = []
    for draft in line:
        first = groups[-1][0] if groups else None
        goes_on = (
            first
            and _is_lettered(first)
            and _is_lettered(draft)
            and not draft.spaced
            and draft.place.stacked == first.place.stacked
        )
        if groups and (draft.place.floating or goes_on):
            groups[-1].append(draft)
        else:
            groups.append([draft])
    return [
        Run(drafts, _text(drafts), _is_lettered(drafts[0]), drafts[0].symbol.style == "italic")
        for group in groups
        for drafts in (_by_style(group, trigrams) if len(group) > 1 else [group])
    ]


def _is_lettered(draft: Draft) -> bool:
    return not draft.is_script and (draft.symbol.kind == "foreign" or is_latin(draft.symbol))


def _text(drafts: list[Draft]) -> str:
    return "".join([draft.symbol.char for draft in drafts if not draft.place.floating]).replace("ı", "i")


def _by_style(letters: list[Draft], trigrams: np.ndarray | None) -> list[list[Draft]]:
    """Letters in a row part where their style changes (𝑛th, sin𝑥), unless that is a misreading within a word."""
    parts = [[letters[0]]]
    for draft in letters[1:]:
        if draft.place.floating or draft.symbol.style == parts[-1][0].symbol.style:
            parts[-1].append(draft)
        else:
            parts.append([draft])
    if len(parts) == 1 or any(draft.symbol.kind == "foreign" for draft in letters):
        return [letters]
    text = _text(letters)
    wordy = (
        (len(parts) > 2 or len(text) > 5)
        and text[1:].islower()
        and trigrams is not None
        and wordiness(text, trigrams) > 0
    )
    if not (wordy or text in SHORT_WORDS) or any(_text(part) in NAMES for part in parts):
        return parts
    style = "italic" if 2 * sum(draft.symbol.style == "italic" for draft in letters) >= len(text) else "roman"
    return [[draft._replace(symbol=find_symbol(draft.symbol.char, style) or draft.symbol) for draft in letters]]
