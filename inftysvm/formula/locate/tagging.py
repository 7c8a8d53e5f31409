"""Tells mathematics from prose.

One judge looks at each run among its neighbours. A second hears those verdicts, and says where formulas start and end.
"""

from collections.abc import Sequence

import numpy as np

from inftysvm.drafts import Draft
from inftysvm.formula.locate.bonds import bonds
from inftysvm.formula.locate.ends import with_tidy_ends
from inftysvm.formula.locate.finishing import finished
from inftysvm.formula.locate.hints import hints
from inftysvm.formula.locate.runs import LETTERS, Runs, local_mean, runs_of, shifted
from inftysvm.judges import judge, likeliest_path
from inftysvm.symbols.groups import GROUPS, in_groups

_SURELY = 8.0  # In log-odds.
_LEANING = 0.5
"""In log-odds, towards mathematics: a formula that lacks its end is wrong, and one with a word too many is not."""
_BOND = 12.0
"""In log-odds, against a formula's starting or ending between runs that belong together."""


def tagged(lines: Sequence[list[Draft]], trigrams: np.ndarray) -> list[list[tuple[Draft, bool]]]:
    """Each draft with whether it is mathematics. The accents of prose are merged into their letters."""
    if not lines:
        return []
    runs = runs_of(lines, trigrams)
    known = np.array([_known_odds(run[0]) for run in runs.drafts])
    odds = np.where(known, known, judge("mathematics-at-sight")(first_look(runs)))
    scores = judge("mathematics")(second_look(runs, odds))
    scores[:, 1::2] += (_LEANING + 10 * known + _SURELY * hints(runs, odds))[:, None]
    scores[:, 1:3] -= _BOND * bonds(runs)[:, None]
    math = with_tidy_ends(likeliest_path(scores), runs)
    marked: list[list[tuple[Draft, bool]]] = [[] for _ in lines]
    for line, drafts, own in zip(runs.lines.tolist(), runs.drafts, math, strict=True):
        marked[line] += [(draft, own) for draft in drafts]
    return list(map(finished, marked))


def _known_odds(draft: Draft) -> float:
    """A PDF's font may tell what a glyph is, and a script that we can't read is prose. Else 0."""
    if draft.math is not None:
        return _SURELY if draft.math else -_SURELY
    return -_SURELY if draft.symbol.kind == "foreign" and not draft.place.stacked else 0.0


def first_look(runs: Runs) -> np.ndarray:
    return np.hstack([shifted(runs.features, step) for step in range(-2, 3)])


def second_look(runs: Runs, odds: np.ndarray) -> np.ndarray:
    """A run and its neighbours, and the first verdicts on its surroundings, word, brackets, line and page."""
    odds = odds.clip(-_SURELY, _SURELY)
    math, everyone = 1 / (1 + np.exp(-odds)), np.ones(len(odds))
    lettered = in_groups(runs.groups, *LETTERS)
    lengths = runs.lengths
    prose_words = lettered * (lengths > 2) * (1 - math)
    telling = lettered | in_groups(runs.groups, "greek", "styled", "=", "+", "relation", "binary", "large")
    at, partners = np.arange(len(odds)), runs.partners
    low, high, running = np.minimum(at, partners), np.maximum(at, partners), (math * lengths).cumsum()
    names = np.unique(np.array(runs.texts, object), return_inverse=True)[1] * 2 + runs.italic
    signs = math * in_groups(runs.groups, "=", "+", "relation", "greek")
    columns = [
        *(shifted(runs.features, step) for step in (-1, 0)),
        *(shifted(odds / 4, step) for step in range(-5, 5)),
        *(shifted(runs.features[:, : len(GROUPS) + 10], step) for step in (-3, -2, 1, 2)),
        *_nearest(odds / 4, telling),
        *_nearest(runs.italic * 2.0 - 1, prose_words > 0.5),
        partners != at,
        odds[partners] / 4,
        shifted(odds[partners] / 4, -1),
        (running[high] - running[low]) / (lengths.cumsum()[high] - lengths.cumsum()[low] + 1),
        *(_mean_of_others(math, labels, everyone) for labels in (runs.words, names)),
        _mean_of_others(math, runs.lines, lengths),
        local_mean(runs.italic, prose_words, 8),
        local_mean(runs.italic, math * lettered, 300, 0.8, 3),
        local_mean(math, everyone, 12),
        *(local_mean(runs.confidences, everyone, reach) for reach in (3, 100)),
        np.sqrt(local_mean(signs * runs.confidences**8, everyone, 500, 0.08, 20)),
        np.sqrt(local_mean(math, everyone, 150, 0.35, 40)),
        np.sqrt(local_mean(signs, everyone, 300, 0.08, 40)),
    ]
    return np.hstack([column.reshape(len(odds), -1) for column in columns], dtype=np.float32)


def _nearest(values: np.ndarray, chosen: np.ndarray) -> list[np.ndarray]:
    """The value of the nearest of the chosen before each, and after it."""
    at, padded = np.arange(len(values)), np.concatenate([[0], values[chosen], [0]])
    return [padded[np.searchsorted(at[chosen], at)], padded[np.searchsorted(at[chosen], at, "right") + 1]]


def _mean_of_others(values: np.ndarray, labels: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """From -1 to 1, over the others that have the same label; 0 if there are none."""
    signed = (2 * values - 1) * weights
    return (np.bincount(labels, signed)[labels] - signed) / (np.bincount(labels, weights)[labels] - weights + 0.5)
