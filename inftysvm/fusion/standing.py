"""Whose reading of each word stands, letter by letter: the engine's or ours."""

from collections.abc import Sequence

import numpy as np

from inftysvm.drafts import Draft, DraftRegion, Link, with_lines
from inftysvm.fusion.alignment import plain
from inftysvm.fusion.closing import is_beyond_us, is_lost_dash, is_spaced_out, unspaced
from inftysvm.fusion.disputes import MATHEMATICAL, Pair, Word, disputes, lexicon_of, words_of
from inftysvm.fusion.inexpressible import (
    SHORT,
    has_accents,
    is_accented,
    is_clear_name,
    is_short_formula,
    is_surely_ours,
)
from inftysvm.fusion.lexicon import ENGLISH, Lexicon
from inftysvm.fusion.mending import (
    respelt,
    with_hyphens_named,
    with_marks_named,
    with_spread_words_closed,
    with_stops_closed_up,
)
from inftysvm.fusion.rewriting import rewritten
from inftysvm.fusion.tokens import SURE, is_lacking, is_sure_prose, letters_of
from inftysvm.judges import judge
from inftysvm.symbols.groups import group_of

_VERY_SURE = 0.9
_LONG_TEXT, _FEW_SIGNS = 400, 0.004
"""In glyphs, and as a share of them."""
_BENEFIT, _BURDEN = 1.0, 1.5
"""In log-odds, for the engine in a sure word or number, and against it elsewhere. Our glyph model knows the judge's
typefaces better than a user's; but a spoilt formula costs more than a spoilt word."""


def with_standing_words(
    regions: Sequence[DraftRegion], links: Sequence[Link], trigrams: np.ndarray
) -> list[DraftRegion]:
    """The regions with the engine's characters wherever its reading stands."""
    lines = [with_marks_named(with_spread_words_closed(line)) for region in regions for line in region.lines]
    lines = with_hyphens_named(lines)
    if not links or not lines:
        return with_lines(regions, lines)
    words, is_prose = words_of(lines, links), _is_prose(lines)
    lexicon = lexicon_of(words)
    won = _won_by_engine(words, lexicon, trigrams, is_prose)
    settled: list[list[Draft]] = [[] for _ in lines]
    for number, word in enumerate(words):
        drafts = rewritten(word.pairs, won[number]) if number in won else word.drafts
        drafts = respelt(with_stops_closed_up(drafts, lexicon), lexicon) if is_prose and word.pairs else drafts
        settled[word.line] += unspaced(drafts) if is_spaced_out(word, trigrams) else drafts
    settled = [[draft if draft.confidence >= 0.5 else _confirmed(draft) for draft in line] for line in settled]
    return with_lines(regions, settled)


def _won_by_engine(words: list[Word], lexicon: Lexicon, trigrams: np.ndarray, is_prose: bool) -> dict[int, set[int]]:
    """The pairs in which the engine's side stands, by word."""
    needed = {
        number: -_benefit(word) if _is_plain(word, trigrams) else _burden(word, is_prose)
        for number, word in enumerate(words)
        if word.disputed
    }
    # On a page of formulas most disputes are such that no odds could turn them.
    places, features = disputes(words, lexicon, trigrams, {number for number, own in needed.items() if np.isinf(own)})
    odds = dict(zip(places, judge("standing")(features).tolist() if places else (), strict=True))
    accents = lexicon.english < ENGLISH and has_accents(words)
    won = {
        number: {
            at
            for at in words[number].disputed
            if _stands(words[number], at, odds.get((number, at), 0) > least, is_prose)
            and not (accents and is_accented(words[number].pairs[at]))
        }
        for number, least in needed.items()
    }
    return {number: own for number, own in won.items() if own}


def _stands(word: Word, at: int, is_likelier: bool, is_prose: bool) -> bool:
    pair = word.pairs[at]
    better = is_likelier or _is_unknown_to_us(pair) or is_lost_dash(word, at) or (is_prose and _is_a_guess(pair))
    is_formula = not is_prose and (is_short_formula(word, at) or is_clear_name(word))
    better = better and not is_surely_ours(word, at) and not is_formula
    return better or is_beyond_us(word) or _is_dot_in_address(pair)


def _benefit(word: Word) -> float:
    """Where most of a very sure word's letters are disputed, our model doesn't know this print."""
    lost = sum(not pair.agreed for pair in word.pairs) > max(1, len(word.pairs) / 2)
    return np.inf if lost and word.pairs[0].link.token.confidence > _VERY_SURE else _BENEFIT


def _is_unknown_to_us(pair: Pair) -> bool:
    """Whether the engine has, in a very sure word, a sign that we could only have read as others: ß as "fs"."""
    text, token = pair.link.text, pair.link.token
    is_sure = token.confidence > _VERY_SURE and len(letters_of(token)) > SHORT
    return (text, pair.ours) == ("™", "TM") or (is_sure and any(map(is_lacking, text)))


def _is_dot_in_address(pair: Pair) -> bool:
    """Addresses have no accents."""
    return (
        pair.link.text == "i" == plain(pair.ours) and "/" in pair.link.token.text and pair.link.token.confidence > SURE
    )


def _is_a_guess(pair: Pair) -> bool:
    """Whether we made a sign of a blot in which the engine is sure of a stop."""
    is_stop = len(pair.drafts) == 1 and pair.link.text in (*".,;:",) and pair.link.token.confidence > SURE
    return is_stop and not pair.drafts[0].is_legible and pair.ours not in ".,;:-"


def _is_prose(lines: list[list[Draft]]) -> bool:
    """Whether it is a long text with next to no clear signs of mathematics, though blots may look like many."""
    signs = [draft for line in lines for draft in line if draft.symbol.char in "=+<>≤≥∈→" or draft.symbol.char > "ͯ"]
    count = sum(map(len, lines))
    clear = sum(draft.is_clear and group_of(draft.symbol) in MATHEMATICAL for draft in signs)
    return count > _LONG_TEXT and clear < _FEW_SIGNS * count


def _burden(word: Word, is_prose: bool) -> float:
    """What is no sure word to the engine is left alone if we see mathematics in it. In prose, that must be clear."""
    if all(draft.math is False for draft in word.drafts):
        return _BURDEN
    legible = [draft for draft in word.drafts if (draft.is_clear if is_prose else draft.is_legible)]
    scripted = any(draft.is_script and draft.symbol.kind == "letter" for draft in legible)
    if scripted or any(group_of(draft.symbol) in MATHEMATICAL for draft in legible):
        return _BURDEN if is_prose and not all(draft.is_legible for draft in word.drafts) else np.inf
    return 0 if is_prose else _BURDEN


def _is_plain(word: Word, trigrams: np.ndarray) -> bool:
    token = word.pairs[0].link.token
    if any(map(is_lacking, token.text)) or (token.confidence > SURE and sum(map(str.isdigit, token.text)) > 2):
        return True
    if len(letters_of(token)) < 3 and token.confidence < _VERY_SURE:
        return False
    scripted = sum(draft.is_script and draft.symbol.kind == "letter" for draft in word.drafts) > 1
    return is_sure_prose(token._replace(text=token.text.replace("_", "-")), trigrams) and not scripted


def _confirmed(draft: Draft) -> Draft:
    """A second opinion on a blot makes it more than a guess."""
    if (link := draft.link) and link.text == draft.symbol.char and link.text.isalnum():
        return draft._replace(confidence=max(draft.confidence, link.token.confidence / 2))
    return draft
