"""The language of formulas: which symbol follows which, by link. `training/fit/prior.py` counts it."""

import math
from collections import Counter, defaultdict
from functools import cache, lru_cache

from inftysvm.judges import table
from inftysvm.symbols import Symbol

LINKS = ("base", "sub", "super", "right_sub", "right_sup")
"""The next symbol on a row of each kind, or the first of a script."""
BASE, SUB, SUPER, RIGHT_SUB, RIGHT_SUP = range(len(LINKS))
EDGE = "edge "
"""Before a row's first symbol, after its last, and in place of a script that is not there."""
FRACTION = "fraction "
_UNSEEN = 1e-5


@cache
def token_of(symbol: Symbol) -> str:
    """Its kind and its name. Many books print their variables' capitals upright, so those count as italic."""
    if "fraction" in symbol.traits:
        return FRACTION
    style = {"sans": "roman", "monospace": "roman"}.get(symbol.style, symbol.style)
    if style in ("roman", "italic") and not (symbol.char.isascii() and symbol.char.islower()):
        style = ""
    return f"{symbol.kind}{style} {symbol.char}"


def _kind(token: str) -> str:
    return token.partition(" ")[0]


@cache
def _counts() -> dict[tuple[int, str], tuple[Counter[str], int]]:
    """What has followed each token, each kind, and anything at all."""
    counted = table("formula-prior")
    tokens = counted["tokens"].tolist()
    following: defaultdict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for link, before, after, count in counted["pairs"].tolist():
        for context in ((link, tokens[before]), (link, _kind(tokens[before])), (link, ""), (-1, "")):
            following[context][tokens[after]] += count
    del following[-1, ""][EDGE]
    return {context: (counts, counts.total()) for context, counts in following.items()}


@lru_cache(maxsize=1 << 16)
def surprise(link: int, before: str, token: str) -> float:
    """The negative log-probability, with Witten and Bell's smoothing. Link -1 asks how rare the token is."""
    chance, known = _UNSEEN, _counts()
    for context in ((-1, ""), (link, ""), (link, _kind(before)), (link, before))[: 1 if link < 0 else 4]:
        if context in known:
            counts, total = known[context]
            # Formulas repeat each other, so their counts overstate what is known.
            novelty = 4 * len(counts)
            chance = (counts[token] + novelty * chance) / (total + novelty)
    return -math.log(chance)
