"""The engine's items, linked to a page's lines; and those that found no place in them."""

from collections.abc import Sequence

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
    chars = [plain(recognizer.shapes[index].char) for index in classes.tolist()]
    line_numbers = np.zeros(len(boxes), int)
    for number, line in enumerate(layout.lines):
        line_numbers[line] = number
    floating = (layout.hosts >= 0).tolist()
    order = [glyph for line in layout.lines for glyph in line if not floating[glyph]]
    links = align(items, item_boxes, order, boxes, line_numbers, chars)
    return discounted(links, line_numbers, layout.owners >= 0, recognizer.trigrams)


def lost_items(items: Sequence[TextItem], links: Sequence[Link], regions: Sequence[DraftRegion]) -> list[int]:
    """The items of which no word is in the lines."""
    kept = _links_in(regions)
    found = {link.token for link in kept}
    placed = {item for link in (*links, *kept) if link.token in found for item in link.items}
    return [index for index, item in enumerate(items) if index not in placed and item.text.strip()]


def unplaced(items: Sequence[TextItem], links: Sequence[Link], regions: Sequence[DraftRegion]) -> tuple[TextItem, ...]:
    """The items where we found no text; of a line that we found in part, the missing words."""
    found, lost = {link.token for link in _links_in(regions)}, lost_items(items, links, regions)
    words = {
        link.token: items[link.items[0]]._replace(text=link.token.text)
        for link in links
        if link.token not in found and link.items[0] not in lost
    }
    return (*(items[index] for index in lost), *words.values())


def _links_in(regions: Sequence[DraftRegion]) -> list[Link]:
    return [draft.link for region in regions for line in region.lines for draft in line if draft.link]
