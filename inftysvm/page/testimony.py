"""The engine as one more witness: what its labels add to the evidence, and the record of what it said."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from inftysvm.classify.bases import in_chunks
from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import TextItem
from inftysvm.page.alignment import Link, plain
from inftysvm.page.draft import Draft
from inftysvm.page.shapes import Shapes
from inftysvm.page.tokens import is_sure_prose, letters_of

_WITNESS = 0.45
"""The share of its log-likelihood that a label gets outside prose: the engine and we misread the same ink."""
_PROSE_VOTE = 7.0
_AMID_FORMULAS = 0.47


def discounted(links: list[Link], lines: np.ndarray, stacked: np.ndarray, trigrams: np.ndarray | None) -> list[Link]:
    """An engine makes confident little words of a formula's letters. They count only on lines with real prose."""
    words = [list(word) for _, word in groupby(links, lambda link: id(link.token))]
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


def testimony(links: Sequence[Link], count: int) -> tuple[list[str], list[Link | None]]:
    """Each glyph's label, where the engine read it on its own, and its link."""
    labels = [""] * count
    own: list[Link | None] = [None] * count
    for link in links:
        for glyph in link.glyphs:
            own[glyph] = link
        if len(link.glyphs) == 1:
            labels[link.glyphs[0]] = link.text
    return labels, own


def add_engine_evidence(
    evidence: np.ndarray,
    labels: list[str],
    links: list[Link | None],
    level: np.ndarray,
    parts: Recognizer,
    shapes: Shapes,
) -> None:
    distinct, said = np.unique(np.array(labels, object), return_inverse=True)
    by_label = parts.engine.evidence(distinct.tolist(), parts.shapes)
    confidence = np.array([link.token.confidence if link else 0 for link in links], np.float32)
    for some in in_chunks(len(labels)):
        evidence[some] += by_label[said[some]] * (_WITNESS * (0.4 + 0.6 * confidence[some, None]))
    sure = {token: is_sure_prose(token, parts.trigrams) for token in {link.token for link in links if link}}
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


def record_bases(drafts: list[Draft], links: Sequence[Link]) -> None:
    """Set each `base` to the engine's reading. A character with no ink of its own goes with its neighbour's."""
    for draft in drafts:
        draft.base = ""
    for _, group in groupby(links, lambda link: id(link.token)):
        word = list(group)
        bearers = [link.glyphs[0] for link in word if link.glyphs][:1]
        for link in word if bearers else ():
            bearers = link.glyphs or bearers
            drafts[bearers[0]].base += link.text


def unplaced(items: Sequence[TextItem], links: Sequence[Link], lines: list[list[Draft]]) -> tuple[TextItem, ...]:
    """The items where we found no text; of a line that we found in part, the missing words."""
    found = {id(draft.link.token) for line in lines for draft in line if draft.link}
    placed = {item for link in links if id(link.token) in found for item in link.items}
    words = {
        id(link.token): items[link.items[0]]._replace(text=link.token.text)
        for link in links
        if id(link.token) not in found and link.items[0] in placed
    }
    return (*(item for index, item in enumerate(items) if index not in placed and item.text.strip()), *words.values())
