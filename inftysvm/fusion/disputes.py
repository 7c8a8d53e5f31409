"""Where the engine and we read a word differently, and all that bears on who is right."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, product, repeat

import numpy as np

from inftysvm.drafts import Draft, Link, Token
from inftysvm.fusion.alignment import plain
from inftysvm.fusion.lexicon import Lexicon
from inftysvm.fusion.tokens import Spellings, is_lacking
from inftysvm.records import Record
from inftysvm.symbols import find_symbol, new_symbol
from inftysvm.symbols.groups import GROUPS, ONE_HOT, group_of

_ONE_SPELLING = str.maketrans("−–—’′‘“”∗ıȷſ", "---'''\"\"*ijs")
_LOOK_ALIKES = ("0oO∘°", "1lIıi|")
MATHEMATICAL = frozenset(map(GROUPS.index, ("=", "+", "relation", "binary", "large", "greek", "styled", "other")))
_MOST_CHOICES = 5
_NOTHING = np.zeros(len(GROUPS), np.float32)


class Pair(Record, frozen=True):
    """A link and our reading of its glyphs, with their accents."""

    link: Link
    drafts: list[Draft]
    ours: str
    agreed: bool


class Word(Record, frozen=True):
    """Drafts in a row that belong to one of the engine's words. Those that belong to none have no pairs."""

    line: int
    drafts: list[Draft]
    pairs: list[Pair]
    disputed: list[int]
    """Which of the pairs."""


@lru_cache(maxsize=4096)
def spelling_of(text: str) -> str:
    """Engines don't tell the kinds of dashes and quotes apart, nor ligatures from their letters."""
    text = text.translate(_ONE_SPELLING).replace(",,", "„")
    return unicodedata.normalize("NFKC" if "ﬀ" <= text[:1] <= "ﬄ" else "NFC", text)


def words_of(lines: Sequence[list[Draft]], links: Sequence[Link]) -> list[Word]:
    by_token: defaultdict[Token | None, list[Link]] = defaultdict(list)
    for link in links:
        by_token[link.token].append(link)
    return [
        Word(number, drafts, pairs, [at for at, pair in enumerate(pairs) if not pair.agreed])
        for number, line in enumerate(lines)
        for token, group in groupby(line, lambda draft: draft.link.token if draft.link else None)
        for drafts in [list(group)]
        for pairs in [_pairs(drafts, by_token[token])]
    ]


def _pairs(drafts: list[Draft], links: list[Link]) -> list[Pair]:
    """A word may be torn in two. A character without ink then goes with the part that has the one before it."""
    if len(drafts) == len(links) and (plain_pairs := _one_for_one(drafts, links)):
        return plain_pairs
    accented: dict[int, list[Draft]] = {}
    for draft in drafts:
        host = next(reversed(accented), draft.glyph) if draft.place.floating else draft.glyph
        accented.setdefault(host, []).append(draft)
    pairs, here = [], next((link.glyphs[0] in accented for link in links if link.glyphs), False)
    for link in links:
        here = all(glyph in accented for glyph in link.glyphs) if link.glyphs else here
        if here:
            own = [draft for glyph in link.glyphs for draft in accented[glyph]]
            ours = spelling_of("".join([d.symbol.combining if d.place.floating else d.symbol.char for d in own]))
            pairs.append(Pair(link, own, ours, ours == spelling_of(link.text) and not _is_unlike_prose(own[0])))
    return pairs if sum(len(pair.drafts) for pair in pairs) == len(drafts) else []


def _one_for_one(drafts: list[Draft], links: list[Link]) -> list[Pair]:
    """The pairs of a plain word that we read as the engine does, which most are; else none."""
    ours = [
        draft.symbol.char
        for draft, link in zip(drafts, links, strict=True)
        for symbol, place in [(draft.symbol, draft.place)]
        if draft.link is link and symbol.char == link.text and place.level == "base" and not place.floating
        if symbol.style in ("roman", "italic")
    ]
    is_plain = len(ours) == len(drafts)
    return list(map(Pair, links, map(list, zip(drafts)), map(spelling_of, ours), repeat(True))) if is_plain else []


def _is_unlike_prose(draft: Draft) -> bool:
    """An engine has no way to say that a letter is a script, or Fraktur."""
    symbol = draft.symbol
    return symbol.kind in ("letter", "digit") and (draft.is_script or symbol.style not in ("roman", "italic"))


def lexicon_of(words: Sequence[Word]) -> Lexicon:
    agreed = (word.pairs for word in words if not word.disputed)
    return Lexicon("".join([pair.ours for pair in pairs]) for pairs in agreed)


def disputes(
    words: Sequence[Word], lexicon: Lexicon, trigrams: np.ndarray, settled: Container[int] = ()
) -> tuple[list[tuple[int, int]], np.ndarray]:
    """Each disagreement outside the `settled` words, as the number of its word and of its pair, and its features."""
    spellings = Spellings.by(trigrams)
    counts = np.array([_counts(word) for word in words], np.float32)
    by_line = np.zeros((words[-1].line + 1, counts.shape[1]), np.float32)
    np.add.at(by_line, [word.line for word in words], counts)
    own, line, page = _shares(counts), _shares(by_line), _shares(counts.sum(axis=0, keepdims=True))[0]
    places, rows, groups, about_words = [], [], [], []
    for number, word in enumerate(words):
        if number in settled or not (disputed := word.disputed):
            continue
        about_words += [(*_word_features(word, spellings), *_tie_features(words[number - 1], word))] * len(disputed)
        for at, known in zip(disputed, _known_features(word.pairs, disputed, lexicon), strict=True):
            pair = word.pairs[at]
            places.append((number, at))
            rows.append((*_place_features(word.pairs, at), *_pair_features(pair), *known))
            groups.append((group_of(pair.drafts[0].symbol) if pair.drafts else -1, _said(pair.link.text)[0]))
    if not places:
        return [], np.zeros((0, 0), np.float32)
    numbers, padded = np.array(places)[:, 0], np.pad(own, ((1, 1), (0, 0)), mode="edge")
    columns = [
        *(np.array(part, np.float32) for part in (rows, about_words)),
        np.vstack([ONE_HOT, _NOTHING])[np.array(groups)].reshape(len(places), -1),
        *(padded[numbers + step] for step in range(3)),
        line[[words[number].line for number in numbers.tolist()]],
        np.tile(np.sqrt(page), (len(places), 1)),
    ]
    return places, np.hstack(columns)


def _known_features(pairs: list[Pair], disputed: list[int], lexicon: Lexicon) -> list[tuple[float, ...]]:
    """For each dispute, whether our side of it is in a known word, and the engine's, however the others go."""
    count, texts = len(disputed), [pair.ours for pair in pairs]
    sides = [(pairs[at].ours, spelling_of(pairs[at].link.text)) for at in disputed]
    lengths = [[0, 0] for _ in disputed]
    for choice in product((0, 1), repeat=count) if count <= _MOST_CHOICES else [(0,) * count, (1,) * count]:
        for at, own, side in zip(disputed, sides, choice, strict=True):
            texts[at] = own[side]
        if length := min(lexicon.knows("".join(texts)), 8):
            for own_lengths, side in zip(lengths, choice, strict=True):
                own_lengths[side] = max(own_lengths[side], length)
    english = lexicon.english
    return [
        (ours > 0, theirs > 0, lead * max(ours, theirs) / 8, lead * english, english)
        for ours, theirs in lengths
        for lead in [(theirs > 0) - (ours > 0)]
    ]


def _counts(word: Word) -> tuple[float, ...]:
    """Its glyphs, and how many of them are this or that."""
    drafts, count = word.drafts, len(word.drafts)
    token = word.pairs[0].link.token if word.pairs else Token(-1, "", 0)
    agreed, italic, signs, unclear = len(word.pairs) - len(word.disputed), 0, 0, 0
    for draft in drafts:
        italic += draft.symbol.style == "italic"
        signs += draft.symbol.char in "=+"
        unclear += not draft.is_clear
    wordy = token.confidence > 0.85 and sum(map(str.isalpha, token.text)) > 3
    return (
        count,
        agreed,
        count * token.confidence,
        count * wordy,
        (len(word.pairs) - agreed) * wordy,
        count * (not token.text.isascii() and any(map(is_lacking, token.text))),
        italic,
        signs,
        unclear,
        sum([draft.is_clear and group_of(draft.symbol) in MATHEMATICAL for draft in drafts]) if agreed < count else 0,
    )


def _shares(counts: np.ndarray) -> np.ndarray:
    return counts[:, 1:] / counts[:, :1].clip(1)


def _word_features(word: Word, spellings: Spellings) -> tuple[float, ...]:
    drafts, token = word.drafts, word.pairs[0].link.token
    scripts = (draft for draft in drafts if draft.is_script and draft.symbol.kind == "letter")
    shrunk = [draft.place.box.height / draft.place.size / (draft.symbol.top - draft.symbol.bottom) for draft in scripts]
    return (
        token.confidence,
        token.confidence**8,
        token.confidence == 1,
        *spellings[token.text],
        *spellings["".join([pair.ours for pair in word.pairs])],
        math.log(len(drafts)),
        sum([draft.is_script for draft in drafts]) / len(drafts),
        any(draft.is_script and draft.is_clear for draft in drafts),
        min(sum(shrunk) / len(shrunk), 1.2) if shrunk else 1,
        any(draft.place.stacked for draft in drafts),
        min(sum([draft.spaced for draft in drafts[1:]]), 2),
        drafts[0].spaced,
        sum([draft.confidence for draft in drafts]) / len(drafts),
        max([draft.junk for draft in drafts]),
    )


def _tie_features(before: Word, word: Word) -> tuple[float, ...]:
    """Whether it hangs from what stands before it, as a word in a subscript does."""
    last, first = before.drafts[-1], word.drafts[0]
    if before.line != word.line or before is word:
        return 1, 0, 0, 0
    gap = (first.place.box.left - last.place.box.right) / first.place.size
    variable = last.symbol.style != "roman" or group_of(last.symbol) in MATHEMATICAL
    return min(max(gap, -0.3), 1), variable, last.is_script, first.is_script and not last.is_script and gap < 0.35


def _place_features(pairs: list[Pair], at: int) -> Iterator[float]:
    """What stands on either side of it in the word, and how much room they leave."""
    sides = [pairs[at - 1] if at else None, pairs[at + 1] if at + 1 < len(pairs) else None]
    for side in sides:
        text = side.link.text if side else ""
        yield from (side is None, text.isalpha(), text.isupper(), text.isdigit(), bool(side and side.agreed))
        yield bool(side and side.drafts and side.drafts[0].junk > 0.3)
    left, right = (side.drafts[0].place if side and side.drafts else None for side in sides)
    yield min(max((right.box.left - left.box.right) / left.size, 0), 2.5) if left and right else 0


def _pair_features(pair: Pair) -> tuple[float, ...]:
    text = pair.link.text
    _, base, top, bottom = _said(text)
    said = (len(pair.link.glyphs) > 1, len(text) > 1, text.isalpha() and not text.isascii(), is_lacking(text[:1]))
    if not pair.drafts:
        return (*said, *[0] * 23)
    first = pair.drafts[0]
    place, ours = first.place, plain(first.symbol.char)
    high, low = (min(max((place.baseline - y) / place.size, -2), 3) for y in (place.box.top, place.box.bottom))
    chance = sum([other.probability for other in first.alternatives if other.char == base])
    marks = [draft.confidence for draft in pair.drafts if draft.place.floating]
    return (
        *said,
        first.confidence,
        first.confidence**8,
        first.junk,
        min([draft.confidence for draft in pair.drafts]),
        max(math.log10(chance + 1e-9), -4) / 4,
        ours == base,
        ours.lower() == base.lower(),
        any(first.symbol.char in alike and base in alike for alike in _LOOK_ALIKES) and bool(base),
        first.symbol.style == "italic",
        first.place.level == "sub",
        first.place.level == "super",
        first.spaced,
        bool(marks),
        min(marks, default=0),
        len(pair.ours) == 1 and pair.ours.isalpha() and pair.ours != ours,
        "plain" in first.symbol.traits,
        high,
        low,
        min(first.width, 3),
        min(abs(high - top), 1),
        min(abs(low - bottom), 1),
        min((high - low) / max(top - bottom, 0.2), 2),
        first.is_hopeless,
    )


@lru_cache(maxsize=1024)
def _said(text: str) -> tuple[int, str, float, float]:
    """The group of the engine's first character, its text without accents, and its usual top and bottom."""
    if not text:
        return -1, "", 0, 0
    symbol = find_symbol(text[0]) or new_symbol(text[0])
    group = GROUPS.index("foreign") if is_lacking(text[0]) else group_of(symbol)
    return group, "".join(map(plain, text)), symbol.top, symbol.bottom
