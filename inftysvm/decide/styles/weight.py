"""Bold, sans and monospace. A style needs a contrast, so each glyph is judged against its word and its page."""

from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from inftysvm.classify.company import SORTS
from inftysvm.decide.styles.vectors import Lone, with_vectors
from inftysvm.drafts import Draft
from inftysvm.features.stems import mean_runs
from inftysvm.judges import judge, table
from inftysvm.ranks import median_of
from inftysvm.rows.layout import Layout
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.initials import are_initials
from inftysvm.segment.shapes import Shapes

FINISHES = ("", "sans", "monospace")
_LEAST_WORD = 3
_RARER_UPRIGHT, _RARER = 0.5, 4.0
"""In log-odds, how much rarer in print than in training a lone bold letter is. In a script the second counts twice."""
_RARER_INDEX, _NEARLY_BOLD = 1.0, -1.5
_LONE_FINISH = (0.0, 1.5, -1.0)
"""In log-odds. In a typeface that it has not seen, the judge takes many a sans variable for roman or monospace."""
_USUAL_SCATTER, _ENOUGH_REPEATS = 0.03, 30
_UNEVEN_INK, _EVEN = 2.0, 0.027
"""Real old type varies more from sort to sort than generated type does, so uneven print needs more evidence."""
_LETTERED_SORTS = SORTS.index("italic digit") + 1


class Strokes(NamedTuple):
    """The page's letters and digits, as the judges `bold` and `finish` see them."""

    glyphs: np.ndarray
    words: np.ndarray
    """Letters that follow each other in one style share a number."""
    likes: np.ndarray
    """Those of one class and size share a number, which is odd for small ones."""
    rarity: np.ndarray
    """Of its being bold on its own."""
    bases: np.ndarray
    """For a script, the place among these of the glyph that it hangs from; else -1."""
    sorts: np.ndarray
    stems: np.ndarray
    features: np.ndarray

    @property
    def upright(self) -> np.ndarray:
        return self.sorts < 2

    @property
    def worded(self) -> np.ndarray:
        return np.bincount(self.words)[self.words] >= _LEAST_WORD


def strokes_of(
    glyphs: Candidates, classes: np.ndarray, layout: Layout, spaced: np.ndarray, shapes: Shapes, stated: int = 0
) -> Strokes:
    """A PDF states the styles of the first `stated` glyphs, so a few lines of those are enough for a contrast."""
    unknown = set((stated + np.flatnonzero(shapes.company.sorts[classes[stated:]] < _LETTERED_SORTS)).tolist())
    lines = [line for at, line in enumerate(layout.lines) if not stated or at % 5 == 2 or not unknown.isdisjoint(line)]
    order = np.fromiter(chain.from_iterable(lines if unknown else ()), int)
    order = order[(layout.hosts[order] < 0) & ~are_initials(glyphs)[order]]
    sorts, sizes = shapes.company.sorts[classes[order]], layout.sizes[order]
    heights = (glyphs.boxes[order, 3] - glyphs.boxes[order, 1]) / (shapes.top - shapes.bottom)[classes[order]]
    level = np.abs(layout.bottoms[order] - shapes.bottom[classes[order]]) < 0.25
    style = np.where(level, np.select([sorts < 2, sorts < 4], [0, 1], sorts), -1 - np.arange(len(order)))
    words = np.cumsum(spaced[order] | (np.diff(style, prepend=-1) != 0))
    lettered = sorts < _LETTERED_SORTS
    rows, sorts, sizes, heights = order[lettered], sorts[lettered], sizes[lettered], heights[lettered]
    if not len(rows):
        return Strokes(rows, rows, rows, rows, rows, rows, rows, np.zeros((0, 0)))
    words = np.unique(words[lettered], return_inverse=True)[1]
    stems = stems_of(glyphs, rows, sizes) - _usual_stems(shapes)[classes[rows]]
    traits = [glyphs.trait(name)[rows].clip(-12, 12) for name in ("bold", "sans", "monospace")]
    looks, upright = np.column_stack([*traits, 10 * stems]), sorts < 2
    usual_size = median_of(sizes)
    small = heights < 0.85 * usual_size
    alike = classes[rows] * 2 + small
    in_word, lengths = _means(looks, words), np.bincount(words)
    beside = [in_word[(words + step).clip(0, len(in_word) - 1)] for step in (-1, 1)]
    page = [*np.percentile(looks, [25, 60], axis=0), np.percentile(looks[~small | small.all()], 20, axis=0)]
    unevenness = np.median(np.abs(looks - _means(looks, sorts)[sorts]), axis=0)[[0, 3, 4]]
    repeated = np.bincount(alike)[alike] > 2
    scatter = _scatter(stems, alike, repeated, _USUAL_SCATTER)
    serifed = median_of(looks[upright, 1]) if upright.sum() > 3 else -3.0
    columns = [
        looks[:, :3],
        *(looks - other for other in (*page, in_word[words], *beside)),
        *(looks - _means(looks, group)[group] for group in (alike, sorts * 2 + small, layout.rows[rows])),
        np.log([lengths[words], np.bincount(alike)[alike], heights / usual_size, sizes / usual_size]).T,
        np.eye(_LETTERED_SORTS)[sorts],
        glyphs.junk[rows],
        np.tile(
            [serifed, np.log(min(len(rows), 300)), *unevenness, 20 * scatter, glyphs.junk[rows].mean()], (len(rows), 1)
        ),
    ]
    rarity = np.where(upright, _RARER_UPRIGHT, _RARER * (1 + small))
    # Within words, or a passage in bold would pass for uneven ink.
    inking = _scatter(stems - _means(stems, words)[words], alike, repeated & (lengths[words] >= _LEAST_WORD), _EVEN)
    rarity += _UNEVEN_INK * np.clip(inking / _EVEN - 1, 0, 1)
    hangs = small & ~spaced[rows] & (np.diff(np.flatnonzero(lettered), prepend=-2) == 1) & ~np.roll(small, 1)
    bases = np.where(hangs, np.arange(len(rows)) - 1, -1)
    return Strokes(rows, words, alike, rarity, bases, sorts, stems, np.column_stack(columns).astype(np.float32))


def _scatter(stems: np.ndarray, likes: np.ndarray, counted: np.ndarray, usual: float) -> float:
    """How much the stems of one letter vary."""
    return median_of(np.abs(stems - _means(stems, likes)[likes])[counted, 0]) if counted.any() else usual


def lone_of(strokes: Strokes, scores: np.ndarray) -> tuple[np.ndarray, Lone]:
    """The places of those that are of full size and in no word, and their looks. `scores` are the judge `bold`'s."""
    worded = strokes.worded
    # Bold words stay apart, or a passage of them would pass for uneven ink.
    likes = 2 * strokes.likes + (worded & (np.bincount(strokes.words, scores) > 0)[strokes.words])
    repeated = np.bincount(likes)[likes] > 2
    scatter = _scatter(strokes.stems, likes, repeated & (repeated.sum() > _ENOUGH_REPEATS), _USUAL_SCATTER)
    own = np.flatnonzero(~worded & (strokes.likes % 2 == 0))
    return own, Lone(
        scatter / _USUAL_SCATTER, scores[own], strokes.stems[own].mean(axis=1), likes[own], strokes.sorts[own]
    )


def judge_strokes(strokes: Strokes, count: int) -> tuple[list[float], list[str], list[float]]:
    """For each of the page's glyphs, the log-odds of bold, its finish, and the log-odds of sans. A word's agree."""
    (bold, sans), finishes = np.full((2, count), -9.0), np.zeros(count, int)
    if len(strokes.glyphs):
        scores = np.column_stack([judge("bold")(strokes.features), judge("finish")(strokes.features)])
        worded, (places, lone) = strokes.worded, lone_of(strokes, scores[:, 0])
        rarity = _rarity_on_page(scores[:, 0], strokes, worded)
        # Many set a vector's index in bold along with it.
        on_bold = (strokes.bases >= 0) & (scores[:, 0] > rarity)[strokes.bases]
        in_passage = _in_bold_passage(scores[:, 0], strokes)
        scores[:, 0] -= np.where(on_bold, _RARER_INDEX, rarity) * ~worded
        # A vector is bold wherever it occurs, and a blotted letter only here and there.
        likes = 2 * strokes.likes + (worded | _are_bold_digits(scores[:, 0], strokes))
        others = np.bincount(likes)[likes] - 1
        scores[:, 0] += np.minimum(others, 4) / 4 * _means(scores[:, :1], likes)[likes, 0].clip(-4, 4) * ~worded
        scores = np.where(worded[:, None], _means(scores, strokes.words)[strokes.words], scores)
        scores[places, 0] = with_vectors(scores[places, 0], lone)
        scores[~worded, 1:] += _LONE_FINISH
        scores[in_passage, 0] = scores[in_passage, 0].clip(1)
        bold[strokes.glyphs], finishes[strokes.glyphs] = scores[:, 0].clip(-9, 9), scores[:, 1:].argmax(axis=1)
        sans[strokes.glyphs] = (scores[:, 2] - scores[:, 1]).clip(-9, 9)
    return bold.tolist(), [FINISHES[finish] for finish in finishes.tolist()], sans.tolist()


def _are_bold_digits(scores: np.ndarray, strokes: Strokes) -> np.ndarray:
    """Among bold letters a heavy 0 or 1 is a vector too, however many plain ones the page has."""
    is_digit, is_heavy = strokes.sorts == SORTS.index("digit"), (scores > 0) & ~strokes.worded
    return is_digit & is_heavy & (strokes.likes % 2 == 0) & (len(np.unique(strokes.likes[is_heavy & ~is_digit])) > 1)


def _rarity_on_page(scores: np.ndarray, strokes: Strokes, worded: np.ndarray) -> np.ndarray:
    """An author who sets some letters in bold sets others too. Where most are bold, it is no rarity at all."""
    in_use = len(np.unique(strokes.likes[~worded & (scores > strokes.rarity)]))
    rarity = np.maximum(strokes.rarity - min(in_use, 2.5), np.minimum(strokes.rarity, 1))
    rarity -= (strokes.rarity < 1) * min(in_use, 3) / 3  # An upright letter among vectors is more likely one of them.
    is_usual = in_use > 2 and (scores > rarity)[~worded].mean() > 0.5
    return _RARER_UPRIGHT * strokes.upright if is_usual else rarity


def _in_bold_passage(scores: np.ndarray, strokes: Strokes) -> np.ndarray:
    """An upright word that is short, or only just light, goes with the bold words on both sides of it."""
    by_word, is_long = _means(scores[:, None], strokes.words)[:, 0], np.bincount(strokes.words) >= _LEAST_WORD
    words, heavy = np.arange(len(by_word)), np.pad(by_word[is_long] > 0, 1)
    before, after = (np.searchsorted(words[is_long], words, side) for side in ("left", "right"))
    return (heavy[before] & heavy[after + 1] & (by_word > _NEARLY_BOLD))[strokes.words] & strokes.upright


def _means(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    return np.column_stack([np.bincount(groups, column) for column in values.T]) / np.bincount(groups).clip(1)[:, None]


def stems_of(glyphs: Candidates, rows: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The logarithms of the mean runs of ink across and down each glyph, in x-heights."""
    return np.log(mean_runs([glyphs.blobs[row].bitmap for row in rows.tolist()]) / sizes[:, None])


@lru_cache(maxsize=4)
def _usual_stems(shapes: Shapes) -> np.ndarray:
    """An m has thinner strokes than a B in any weight."""
    return table("stems")["stems"][shapes.company.rows]


def with_blackletter(lines: list[list[Draft]]) -> list[list[Draft]]:
    """On a page whose prose is set in Fraktur, that style is no sign of mathematics."""
    styles = [draft.symbol.style for line in lines for draft in line if draft.symbol.kind == "letter"]
    if len(styles) <= 80 or styles.count("fraktur") <= 0.35 * len(styles):
        return lines
    return [
        [d._replace(symbol=d.symbol._replace(kind="foreign")) if d.symbol.style == "fraktur" else d for d in line]
        for line in lines
    ]
