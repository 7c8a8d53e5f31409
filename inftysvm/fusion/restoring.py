"""Words that the engine read where we found no text, as on a picture or in faint ink, go back into the lines."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from inftysvm.document import Box, TextItem
from inftysvm.document.tuples import as_array
from inftysvm.drafts import UNSTATED_CONFIDENCE, Draft, DraftRegion, Link, Place, Token
from inftysvm.fusion.rewriting import engines_symbol
from inftysvm.ranks import median_of
from inftysvm.regions.boxes import centred_in, extents, grown, touching

NO_GLYPH = -1
_CREDIBLE, _SURE = 0.5, 0.8
_LEAST_WIDTH = 2  # In pixels a character.
_SLIVER = 0.15  # In widths of the word.
_REACH = 2.5  # In heights of the word.


class Lost(NamedTuple):
    source: int
    item: TextItem
    box: Box
    """In level working pixels."""
    confidence: float

    @property
    def is_sure_word(self) -> bool:
        return self.confidence > _SURE and sum(map(str.isalpha, self.item.text)) > 2


def with_lost_words(
    regions: Sequence[DraftRegion], items: Sequence[TextItem], boxes: np.ndarray, sources: Sequence[int]
) -> list[DraftRegion]:
    """`boxes` are the items' in level working pixels, and `sources` those that have found no place.

    A line that lies in no region goes into one more, at the end.
    """
    regions = [region._replace(lines=list(region.lines)) for region in regions]
    apart: list[list[Draft]] = []
    for phrase in _phrases(_credible(regions, items, boxes, sources)):
        box, worded = Box.around(word.box for word in phrase), any(word.is_sure_word for word in phrase)
        if home := _line_beside(regions, box):
            lines, at = home
            place = min(lines[at], key=lambda draft: abs(draft.place.box.left - box.left)).place
            if worded or (min(word.confidence for word in phrase) > _SURE and _is_sure_prose(lines[at])):
                lines[at] = _inserted(lines[at], _drafts(phrase, place.baseline, place.size))
        elif worded:
            line = _drafts(phrase, median_of([word.box.bottom for word in phrase]), 0.6 * box.height)
            lines = next((region.lines for region in regions if _is_within(box, region)), apart)
            lines.insert(sum(other[0].place.baseline < box.bottom for other in lines), line)
    return [*regions, DraftRegion(apart, apart[0][0].place.size)] if apart else regions


def _credible(
    regions: Sequence[DraftRegion], items: Sequence[TextItem], boxes: np.ndarray, sources: Sequence[int]
) -> list[Lost]:
    """Those that the engine has some faith in, that have room for their text, and whose ink we have not read."""
    lost = [
        Lost(source, item, Box(*np.rint(boxes[source]).astype(int).tolist()), confidence)
        for source in sources
        for item in [items[source]]
        for confidence in [UNSTATED_CONFIDENCE if item.confidence is None else item.confidence]
        if confidence > _CREDIBLE
        and any(map(str.isalnum, item.text))
        and item.box.width >= _LEAST_WIDTH * len(item.text)
    ]
    ours = [_telling_box(draft) for region in regions for line in region.lines for draft in line] if lost else []
    if not ours:
        return lost
    glyphs = as_array(ours)
    return [word for word in lost if not _is_read(np.array(word.box), glyphs)]


def _is_read(word: np.ndarray, glyphs: np.ndarray) -> bool:
    """An engine's box for a lone letter may hold only a sliver of it."""
    width, height = extents(word)
    level = glyphs[centred_in(glyphs, grown(word, np.inf, 0)) & (extents(glyphs)[1] < 2 * height)]
    return bool(centred_in(glyphs, word).any() or touching(level, grown(word, -_SLIVER * width, 0)).any())


def _telling_box(draft: Draft) -> Box:
    """An engine reads the hook of a radical sign without its bar, as "4/" or "V"."""
    box = draft.place.box
    return box._replace(right=min(box.right, box.left + box.height * 2 // 3)) if draft.char == "√" else box


def _phrases(words: list[Lost]) -> Iterator[list[Lost]]:
    phrase: list[Lost] = []
    for word in words:
        if phrase and not (word.source == phrase[-1].source + 1 and _adjoins(phrase[-1].box, word.box)):
            yield phrase
            phrase = []
        phrase.append(word)
    yield from [phrase] if phrase else []


def _adjoins(other: Box, box: Box) -> bool:
    level = min(other.bottom, box.bottom) - max(other.top, box.top) > 0.5 * min(other.height, box.height)
    return level and max(other.left - box.right, box.left - other.right) < _REACH * box.height


def _line_beside(regions: Sequence[DraftRegion], box: Box) -> tuple[list[list[Draft]], int] | None:
    middle = (box.top + box.bottom) / 2
    for region in regions:
        for at, line in enumerate(region.lines):
            near = abs(line[0].place.baseline - middle) < 2 * box.height
            if near and any(_adjoins(draft.place.box, box) and not draft.is_script for draft in line):
                return region.lines, at
    return None


def _is_sure_prose(line: list[Draft]) -> bool:
    """Amid formulas, an engine's short words are not to be trusted."""
    tokens = (draft.link.token for draft in line if draft.link)
    return 2 * sum(token.confidence > _SURE and token.text.isalpha() for token in tokens) > len(line)


def _is_within(box: Box, region: DraftRegion) -> bool:
    if not region.lines:
        return False
    area = Box.around(draft.place.box for line in region.lines for draft in line)
    return area.left < (box.left + box.right) / 2 < area.right and area.top < box.bottom and box.top < area.bottom


def _inserted(line: list[Draft], words: list[Draft]) -> list[Draft]:
    at = next((at for at, draft in enumerate(line) if draft.place.box.left > words[0].place.box.left), len(line))
    following = [draft._replace(spaced=draft.symbol.kind != "punctuation") for draft in line[at : at + 1]]
    return [*line[:at], *words, *following, *line[at + 1 :]]


def _drafts(phrase: list[Lost], baseline: float, size: float) -> list[Draft]:
    """Each character gets an equal share of its word's box."""
    drafts = []
    for source, (text, box, _), level_box, confidence in phrase:
        token = Token(NO_GLYPH, text, confidence)
        whole = Draft(NO_GLYPH, box, Place(level_box, baseline, size), engines_symbol(text[0]), confidence, math=False)
        for char, before, part in zip(text, " " + text, whole.sliced(len(text)), strict=False):
            link = Link((), char, token, (source,), before.isspace())
            draft = part._replace(symbol=engines_symbol(char), base=char, spaced=before.isspace(), link=link)
            drafts += [] if char.isspace() else [draft]
    return drafts
