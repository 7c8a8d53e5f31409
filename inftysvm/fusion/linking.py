"""The engine's items, linked to a page's lines; and those that found no place in them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import TextItem
from inftysvm.drafts import DraftRegion, Link
from inftysvm.fusion.alignment import align, plain
from inftysvm.fusion.evidence import discounted
from inftysvm.rows.layout import Layout


def link_items(
    items: Sequence[TextItem],
    item_boxes: np.ndarray,
    boxes: np.ndarray,
    classes: np.ndarray,
    layout: Layout,
    recognizer: Recognizer,
) -> list[Link]:
    """Both sets of boxes are in working pixels. `classes` are the glyphs' first readings."""
    if not any(item.text for item in items):
        return []
    chars = [plain(recognizer.shapes[index].char) for index in classes.tolist()]
    line_numbers = np.zeros(len(boxes), int)
    for number, line in enumerate(layout.lines):
        line_numbers[line] = number
    floating = (layout.hosts >= 0).tolist()
    order = [glyph for line in layout.lines for glyph in line if not floating[glyph]]
    links = align(items, item_boxes, order, boxes, line_numbers, chars)
    return discounted(links, line_numbers, layout.owners >= 0, recognizer.trigrams)


class Missing(NamedTuple):
    """What of the engine's reading is in none of our lines."""

    items: list[int]
    """Those of which no word is there."""
    words: list[TextItem]
    """Of the lines that we found in part."""


def missing_from(regions: Sequence[DraftRegion], items: Sequence[TextItem], links: Sequence[Link]) -> Missing:
    kept = _links_in(regions)
    found = {link.token for link in kept}
    absent = {link.token: link for link in links if link.token not in found}
    placed = {item for link in (*links, *kept) if not absent or link.token in found for item in link.items}
    lost = [index for index, item in enumerate(items) if index not in placed and item.text.strip()]
    words = [
        items[link.items[0]]._replace(text=token.text) for token, link in absent.items() if link.items[0] in placed
    ]
    return Missing(lost, words)


def _links_in(regions: Sequence[DraftRegion]) -> list[Link]:
    return [draft.link for region in regions for line in region.lines for draft in line if draft.link]
