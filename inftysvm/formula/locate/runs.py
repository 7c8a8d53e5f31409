"""Cuts a page's lines into the units that are prose or mathematics as a whole, and describes each."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inftysvm.document.tuples import as_array
from inftysvm.drafts import Draft
from inftysvm.fusion.disputes import spelling_of
from inftysvm.fusion.tokens import Spellings
from inftysvm.symbols.groups import GROUPS, ONE_HOT, group_of, in_groups
from inftysvm.symbols.names import are_names

LETTERS = ("small", "capital", "foreign")
_FAMILIES = {GROUPS.index(name): "letter" for name in LETTERS} | {GROUPS.index("digit"): "digit"}
_LONGEST_BRACKET, _LONGEST_INTERVAL = 80, 12  # In runs.
_VOCABULARY = tuple(
    frozenset(words.split())
    for words in (
        "a à",
        "A À",
        "I",
        "e o y é",
        "i g c p",
        "s th st nd d l",
        "and are as be by can for has if in is of on or such to with",
        "am believe do had have hope know shall thank think want was will wish would",
        "Let let If if where for all any some each every and or then that when with",
        "Theorem Lemma Proposition Corollary Definition Section Chapter Table Fig Figure Eq Art No Ex pp vol",
        "mm cm m km kg g mg ml s Hz eV K V nm",
    )
)


class Runs(NamedTuple):
    """A run is letters in one style, or a number, or one other glyph. Accents go with the glyph under them."""

    drafts: list[list[Draft]]
    texts: list[str]
    lines: np.ndarray
    groups: np.ndarray
    """Of the first glyph: see `symbols.groups`."""
    words: np.ndarray
    """Runs with no space between them have one number."""
    lengths: np.ndarray
    italic: np.ndarray
    bold: np.ndarray
    scripted: np.ndarray
    stacked: np.ndarray
    confidences: np.ndarray
    gaps: np.ndarray
    """Before each, in x-heights."""
    partners: np.ndarray
    """Each bracket's partner. Any other run is its own."""
    features: np.ndarray


def runs_of(lines: Sequence[list[Draft]], trigrams: np.ndarray) -> Runs:
    runs: list[list[Draft]] = []
    rows = []
    strings = 0  # Letters in a row, whatever their styles and levels, are one string.
    texts: list[str] = []
    # A page has few symbols, and they are slow to hash.
    symbols = {id(draft.symbol): draft.symbol for line in lines for draft in line}
    sorts = {
        name: (group, _FAMILIES.get(group), spelling_of(symbol.char))
        for name, symbol in symbols.items()
        for group in [group_of(symbol)]
    }
    for number, line in enumerate(lines):
        last = None
        for draft, following in zip(line, [*line[1:], None], strict=True):
            place, symbol = draft.place, draft.symbol
            if place.floating and last:
                runs[-1].append(draft)
                continue
            group, family, spelling = sorts[id(symbol)]
            key = family, symbol.style, place.level, place.stacked
            if spelling == "." and last and last[0] == "digit" and following:
                key = last if _is_decimal_point(draft, following) else key
            if key == last and key[0] and not draft.spaced:
                runs[-1].append(draft)
                texts[-1] += spelling
                continue
            texts.append("" if place.floating else spelling)
            strings += draft.spaced or not last or not key[0] or key[0] != last[0]
            runs.append([draft])
            rows.append((number, group, strings, draft.spaced or not last, key[1] == "italic"))
            last = key
    numbers, groups, strung, spaced, italic = as_array(rows).T.astype(int)
    whole = [""] * (strings + 1)
    for string, text in zip(strung.tolist(), texts, strict=True):
        whole[string] += text
    spellings = Spellings.by(trigrams)
    known = {
        text: (*spellings[text], are_names(text), *(text in words for words in _VOCABULARY)) for text in set(texts)
    }
    firsts = as_array([_first_of(run) for run in runs]).T
    left, _, _, _, end, _, size, bold, _, confidences, scripted, stacked = firsts
    columns = [
        ONE_HOT[groups],
        italic,
        spaced,
        _rows(known, texts),
        as_array([spellings[text][:5] for text in whole])[strung],
        _geometry(firsts, numbers),
        as_array([_reading(run, text, spellings) for run, text in zip(runs, texts, strict=True)]),
    ]
    return Runs(
        drafts=runs,
        texts=texts,
        lines=numbers,
        groups=groups,
        words=spaced.cumsum(),
        lengths=np.array(list(map(len, texts))),
        italic=italic > 0,
        bold=bold > 0,
        scripted=scripted > 0,
        stacked=stacked > 0,
        confidences=confidences,
        gaps=(left - shifted(end, -1)) / size,
        partners=_partners(texts, groups, spaced > 0),
        features=np.hstack([column.reshape(len(runs), -1) for column in columns], dtype=np.float32),
    )


def _is_decimal_point(dot: Draft, following: Draft) -> bool:
    """After a digit. A stop between an exponent and a footnote's mark lies lower than they do."""
    is_level = dot.place.box.top - following.place.box.bottom < 0.2 * dot.place.size
    return following.symbol.kind == "digit" and is_level and not (dot.spaced or following.spaced)


def _first_of(run: list[Draft]) -> tuple[float, ...]:
    """Where a run ends, and the measures of its first glyph."""
    first = run[0]
    place = first.place
    looks = first.is_bold, first.finish == "sans", first.confidence
    return *place.box, run[-1].place.box.right, place.baseline, place.size, *looks, place.level != "base", place.stacked


def _partners(texts: list[str], groups: np.ndarray, spaced: np.ndarray) -> np.ndarray:
    partners, opening = np.arange(len(texts)), in_groups(groups, *"([{")
    waiting: list[int] = []
    brackets = opening | in_groups(groups, *")]}")
    for low, high in _outward_intervals(texts, groups, spaced):
        partners[low], partners[high], brackets[[low, high]] = high, low, False
    for at in np.flatnonzero(brackets).tolist():
        if opening[at]:
            waiting.append(at)
        elif waiting and at - waiting[-1] < _LONGEST_BRACKET:
            opened, closed = texts[waiting[-1]], texts[at]
            interval = opened + closed in ("(]", "[)") and "," in texts[waiting[-1] : at]
            if interval or opened + closed in ("()", "[]", "{}"):
                partners[at], partners[waiting.pop()] = waiting[-1], at
    return partners


def _outward_intervals(texts: list[str], groups: np.ndarray, spaced: np.ndarray) -> Iterator[tuple[int, int]]:
    """The ends of each that is written ]a, b[ or [a, b[. Nothing follows on the last bracket that it could open."""
    may_end = ~shifted(~spaced & ~in_groups(groups, *".,;:)=", "relation", "binary"), 1)
    for low, high in pairwise(np.flatnonzero(in_groups(groups, "[", "]")).tolist()):
        is_short = texts[high] == "[" and may_end[high] and high - low < _LONGEST_INTERVAL
        if is_short and sum(text in (",", ";") for text in texts[low + 2 : high - 1]) == 1:
            yield low, high


def _rows(known: dict[str, tuple[float, ...]], texts: list[str]) -> np.ndarray:
    places = {text: place for place, text in enumerate(known)}
    return as_array(list(known.values()))[[places[text] for text in texts]]


def _geometry(firsts: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """Its place and size, the gaps around it, and its weight and finish against the runs near it."""
    left, top, right, bottom, end, baseline, size, bold, sans, *_ = firsts
    starts, ends = np.diff(lines, prepend=-1) > 0, np.diff(lines, append=lines[-1] + 1) > 0
    gaps = np.where(starts, 0.7, (left - np.roll(np.maximum(right, end), 1)) / size)
    heights = (np.column_stack([baseline - top, baseline - bottom, right - left]) / size[:, None]).clip(-2, 3)
    strokes = [side for own in (bold, sans) for side in (own, own - local_mean(own, np.ones(len(own)), 4))]
    return np.column_stack([starts, ends, gaps.clip(-0.3, 1.2), gaps.clip(1, 4) / 2, heights, *strokes])


def _reading(run: list[Draft], text: str, spellings: Spellings) -> tuple[float, ...]:
    """How sure we are of it, what stands over it, and what the engine made of it."""
    first, link = run[0], run[0].link
    marks = [draft.symbol.combining for draft in run if draft.place.floating] if len(run) > len(text) else []
    accented = bool(marks) and any(
        len(unicodedata.normalize("NFC", char + mark)) == 1 for char in text for mark in marks if mark in "̧̀́̂̃̈"
    )
    own = (
        first.place.level == "sub",
        first.place.level == "super",
        first.place.stacked,
        bool(marks),
        accented,
        first.confidence,
        first.junk,
    )
    if not link:
        return (*own, 0, 0, 0, 0, 0, 0, 0)
    token = link.token
    length, _, _, likely, *_ = spellings[token.text]
    return (*own, 1, token.confidence, token.confidence**8, text in token.text, length, likely, link.starts_token)


def local_mean(values: np.ndarray, weights: np.ndarray, reach: int, usual: float = 0, doubt: float = 0.1) -> np.ndarray:
    """The weighted mean of the values within reach of each, without its own, as if `doubt` more had the `usual` one."""
    at = np.arange(len(values))
    low, high = (at - reach).clip(0), (at + reach + 1).clip(0, len(values))
    sums = [np.concatenate([[0], own.cumsum()]) for own in (values * weights, weights)]
    total, weight = (running[high] - running[low] - np.diff(running) for running in sums)
    return (total + usual * doubt) / (weight + doubt)


def shifted(values: np.ndarray, step: int) -> np.ndarray:
    """For each, the value that many places on; zeros beyond the ends."""
    moved, count = np.zeros(values.shape, values.dtype), max(len(values) - abs(step), 0)
    moved[max(-step, 0) :][:count] = values[max(step, 0) :][:count]
    return moved
