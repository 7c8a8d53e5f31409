"""Generated pages as the reader has them just before the engine's words are weighed, with the truth of each glyph."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from inftysvm import load_model
from inftysvm.document import Box, TextItem
from inftysvm.drafts import Draft, DraftRegion, Link
from inftysvm.reader import drafted_regions, survey_page
from inftysvm.rows.layout import Layout
from training.generator import Block, Formula, LabelledPage, Sort

DIRT = -1


class Reading(NamedTuple):
    regions: list[DraftRegion]
    links: list[Link]
    layout: Layout
    boxes: np.ndarray
    classes: np.ndarray
    """Each glyph's likeliest class before the duels."""
    sorts: tuple[Sort, ...]
    formulas: tuple[Formula, ...]
    blocks: tuple[Block, ...]
    owners: dict[int, int]
    """Each glyph's sort, or DIRT."""
    worn: bool
    sans: bool

    @property
    def lines(self) -> list[list[Draft]]:
        return [line for region in self.regions for line in region.lines]

    def sort_of(self, draft: Draft) -> Sort | None:
        return None if self.owners[draft.glyph] == DIRT else self.sorts[self.owners[draft.glyph]]


def read(page: LabelledPage, items: Sequence[TextItem]) -> Reading | None:
    survey = survey_page(page.gray, load_model()._recognizer, items)
    if not (evidence := survey.evidence):
        return None
    regions = drafted_regions(survey)
    boxes = np.array([sort.box for sort in page.sorts])
    owners = {d.glyph: _owner(page, boxes, d.box) for region in regions for line in region.lines for d in line}
    classes = evidence.shortlist.classes[evidence.shortlist.best(evidence.chances)]
    glyphs = evidence.layout, evidence.glyphs.boxes, classes
    return Reading(
        regions, evidence.links, *glyphs, page.sorts, page.formulas, page.blocks, owners, is_worn(page), page.sans
    )


def is_worn(page: LabelledPage) -> bool:
    return page.wear in ("metal", "photo") or page.x_height < 11


def _owner(page: LabelledPage, boxes: np.ndarray, box: Box) -> int:
    """Of the sorts that have ink in a box, the one whose own box is most like it."""
    area = np.s_[box.top : box.bottom, box.left : box.right]
    gray = page.gray[area]
    owners = page.owners[area][gray <= gray.mean()] if gray.size else gray
    if not np.count_nonzero(owners) > 0.3 * owners.size:
        return DIRT
    near = np.unique(owners[owners > 0]).astype(int) - 1
    own = boxes[near] + [-1, -1, 1, 1]
    common = (np.minimum(own[:, 2:], box[2:]) - np.maximum(own[:, :2], box[:2])).clip(0).prod(axis=1)
    return int(near[(common / ((own[:, 2:] - own[:, :2]).prod(axis=1) + box.width * box.height - common)).argmax()])


def ruined(page: LabelledPage, rng: Random) -> LabelledPage:
    """As a poor copy of a sharp page is: coarse, and either smeared by JPEG or with strokes lost to a threshold."""
    noise, broken = np.random.default_rng(rng.getrandbits(64)), rng.random() < 0.5
    scale = min(1, (rng.uniform(8.5, 16) if broken else rng.uniform(5.5, 8.5)) / page.x_height)
    soft = cv2.GaussianBlur(
        page.gray, (0, 0), (rng.uniform(0.04, 0.085) if broken else rng.uniform(0.06, 0.13)) * page.x_height
    )
    gray = cv2.resize(soft, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    size, ink = gray.shape[::-1], (255 - gray) / np.percentile(255 - gray, 99)
    if broken:
        ink *= noise.normal(1, rng.uniform(0.1, 0.25), gray.shape)
        levels = cv2.resize(noise.uniform(0.25, rng.uniform(0.5, 0.75), (4, 4)), size)
        gray = np.where(ink > levels, 0, 255).astype(np.uint8)
    else:
        gray = (240 - 190 * ink.clip(0, 1.2)).astype(np.uint8)
        encoded = cv2.imencode(".jpg", gray, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(25, 60)])[1]
        gray = np.asarray(cv2.imdecode(encoded, cv2.IMREAD_GRAYSCALE))
    owners = cv2.dilate(page.owners, np.ones((3, 3), np.uint8))
    return replace(
        page,
        gray=gray,
        owners=cv2.resize(np.where(page.owners, page.owners, owners), size, interpolation=cv2.INTER_NEAREST_EXACT),
        sorts=tuple(sort._replace(box=_scaled(sort.box, scale)) for sort in page.sorts),
        x_height=page.x_height * scale,
        wear="metal",
    )


def _scaled(box: Box, scale: float) -> Box:
    return Box(int(box.left * scale), int(box.top * scale), ceil(box.right * scale), ceil(box.bottom * scale))


def stamped(page: LabelledPage, rng: Random) -> LabelledPage:
    """With one of its own lines turned to run up the right margin, as a library's stamp does."""
    line = rng.choice(page.sorts).line
    box = Box.around(sort.box for sort in page.sorts if sort.line == line)
    strip = np.rot90(page.gray[max(box.top - 2, 0) : box.bottom + 2, max(box.left, 0) : box.right], rng.choice([1, 3]))
    scale = rng.uniform(0.7, 1.2)
    strip = cv2.resize(strip.copy(), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)[: len(page.gray)]
    left = max(sort.box.right for sort in page.sorts) + round(rng.uniform(1, 6) * page.x_height)
    top, more = (
        rng.randint(0, len(page.gray) - len(strip)),
        ((0, 0), (0, max(left + 2 * strip.shape[1] - page.gray.shape[1], 0))),
    )
    gray = np.pad(page.gray, more, mode="edge")
    area = gray[top : top + len(strip), left : left + strip.shape[1]]
    np.minimum(area, strip, out=area)
    return replace(page, gray=gray, owners=np.pad(page.owners, more))
