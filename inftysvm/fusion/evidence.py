"""The engine as one more witness: what its labels add to the evidence, and the record of what it said."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.drafts import Link
from inftysvm.fusion.alignment import plain
from inftysvm.fusion.tokens import is_sure_prose, letters_of
from inftysvm.segment.shapes import Shapes

_WITNESS = 0.45
"""The share of its log-likelihood that a label gets outside prose: the engine and we misread the same ink."""
_PROSE_VOTE = 7.0
_AMID_FORMULAS = 0.47


def discounted(links: list[Link], lines: np.ndarray, stacked: np.ndarray, trigrams: np.ndarray | None) -> list[Link]:
    """An engine makes confident little words of a formula's letters. They count only on lines with real prose."""
    words = [list(word) for _, word in groupby(links, lambda link: link.token)]
    firsts = [next((link.glyphs[0] for link in word if link.glyphs), -1) for word in words]
    long = [len(letters_of(word[0].token)) > 3 and is_sure_prose(word[0].token, trigrams) for word in words]
    prose_lines = {lines[first] for first, is_long in zip(firsts, long, strict=True) if is_long}
    result = []
    for word, first, is_long in zip(words, firsts, long, strict=True):
        token = word[0].token
        if not is_long and token.text.isascii() and (stacked[first] or lines[first] not in prose_lines):
            token = token._replace(confidence=min(token.confidence, _AMID_FORMULAS))
            word = [link._replace(token=token) for link in word]
        result += word
    return result


def engine_labels(links: Sequence[Link], count: int) -> tuple[list[str], list[Link | None]]:
    """Each glyph's label, where the engine read it on its own, and its link."""
    labels = [""] * count
    own: list[Link | None] = [None] * count
    for link in links:
        for glyph in link.glyphs:
            own[glyph] = link
        if len(link.glyphs) == 1:
            labels[link.glyphs[0]] = link.text
    return labels, own


def engine_evidence(
    labels: list[str],
    links: list[Link | None],
    level: np.ndarray,
    recognizer: Recognizer,
    shapes: Shapes,
) -> np.ndarray:
    """What the labels say for each class. `level` marks the glyphs that stand on their baseline."""
    distinct, said = np.unique(np.array(labels, object), return_inverse=True)
    by_label = recognizer.engine.evidence(distinct.tolist(), recognizer.shapes)
    confidence = np.array([link.token.confidence if link else 0 for link in links], np.float32)
    evidence = by_label[said]
    evidence *= _WITNESS * (0.4 + 0.6 * confidence[:, None])
    sure = {token: is_sure_prose(token, recognizer.trigrams) for token in {link.token for link in links if link}}
    letters = np.flatnonzero(shapes.latin)
    spellings = np.array([plain(shapes.symbols[letter].char) for letter in letters.tolist()], str)
    voters = defaultdict(list)
    for glyph, (label, link) in enumerate(zip(labels, links, strict=True)):
        if link and sure[link.token] and label.isalpha() and level[glyph]:
            voters[label].append(glyph)
    for label, glyphs in voters.items():
        spelt = "".join(map(plain, label))
        # Engines read small capitals in either case.
        votes = (spellings == spelt) + 0.7 * shapes.caseless[letters] * (spellings == spelt.swapcase())
        same = np.flatnonzero(votes)
        lengths = np.array([len(letters_of(link.token)) for glyph in glyphs if (link := links[glyph])])
        evidence[np.array(glyphs)[:, None], letters[same]] += (
            _PROSE_VOTE * np.minimum(1, lengths / 4)[:, None] * votes[same]
        )
    return evidence


def engine_readings(links: Sequence[Link], count: int) -> list[str]:
    """What the engine said for each glyph. A character with no ink of its own goes with its neighbour's."""
    readings = [""] * count
    for _, group in groupby(links, lambda link: link.token):
        word = list(group)
        bearers = next((link.glyphs for link in word if link.glyphs), ())
        for link in word if bearers else ():
            bearers = link.glyphs or bearers
            readings[bearers[0]] += link.text
    return readings
