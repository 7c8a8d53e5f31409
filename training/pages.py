"""Typeset and degraded pages, and the segmenter's right and wrong proposals on them."""

from collections import Counter
from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.datasets import GlyphSet
from inftysvm.engines.tesseract import read_words
from inftysvm.features import trim
from inftysvm.fusion.alignment import align, plain
from inftysvm.fusion.evidence import engine_labels
from inftysvm.imaging.blobs import Blob, boxes_of, join
from inftysvm.imaging.prepare import Prepared, prepare
from inftysvm.learn.degrade import Wear, scan
from inftysvm.segment.cuts import propose_cuts
from inftysvm.segment.groupings import propose_groups
from inftysvm.symbols import find_symbol, shape_of
from training.random_text import Author
from training.typefaces import FAMILIES
from training.typesetter import Sort, Typesetter, area_of

_JUNK, _UNCLEAR = -1, -2


class Scan(NamedTuple):
    gray: np.ndarray
    sorts: list[Sort]
    shrink: float
    """The scan's pixels for each of the sorts' pixels."""

    def boxes(self) -> np.ndarray:
        return boxes_of([Blob(int(sort.x), int(sort.y), sort.coverage) for sort in self.sorts]) * self.shrink


def scanned(typesetter: Typesetter, paragraphs: list[str], wear: Wear, seed: int = 0) -> Scan:
    coverage, sorts = typesetter.page(paragraphs)
    gray = scan(coverage, typesetter.x_height, wear, np.random.default_rng(seed))
    return Scan(gray, sorts, wear.x_height / typesetter.x_height)


def random_page(seed: int) -> Scan:
    rng = np.random.default_rng(seed)
    # Most printed mathematics is in Computer Modern or Times, which come first.
    family = FAMILIES[rng.integers(5 if rng.random() < 0.4 else len(FAMILIES))]
    typesetter = Typesetter(family, tracking=rng.uniform(-0.035, 0.01), leading=rng.uniform(1.08, 1.35))
    return scanned(typesetter, Author(seed).page(3), Wear.random(rng), seed)


def proposals_on(seed: int) -> GlyphSet:
    """What the segmenter proposes on one random page, labelled from the typesetter's own record."""
    page, rng = random_page(seed), np.random.default_rng(seed)
    prepared = prepare(page.gray)
    pieces = prepared.components.blobs(np.flatnonzero(prepared.components.areas > (0.1 * prepared.x_height) ** 2))
    judge = _Judge(page, prepared, pieces)
    wrong = np.array([judge(piece) < 0 for piece in pieces])
    groups = propose_groups(
        boxes_of(pieces),
        prepared.x_height,
        wrong | (rng.random(len(pieces)) < 0.04),
        rng.random(len(pieces)) < 0.2,
        0.2 + 0.2 * (wrong.mean() > 0.3),
    )
    to_cut = np.flatnonzero(rng.random(len(pieces)) < np.where(wrong, 0.5, 0.03))
    slices = [part for index in to_cut for way in propose_cuts(pieces[index], prepared.x_height) for *_, part in way]
    joined = [join([pieces[index] for index in group]) for group in groups]
    bitmaps, symbols, bold, junk = [], [], [], []
    for blobs, most_junk in ((pieces, 200), (joined, 200), (slices, 150)):
        verdicts = [judge(blob) for blob in blobs]
        found = [blob.bitmap for blob, verdict in zip(blobs, verdicts, strict=True) if verdict == _JUNK]
        junk += [found[index] for index in rng.permutation(len(found))[:most_junk]]
        for blob, verdict in zip(blobs, verdicts, strict=True):
            if verdict >= 0 and (page.sorts[verdict].math or rng.random() < 0.6):
                sort = page.sorts[verdict]
                dotless = sort.symbol.char == "i" and judge.lacks_top(blob, verdict)
                bitmaps.append(blob.bitmap)
                symbols.append((dotless and find_symbol("ı", sort.symbol.style)) or sort.symbol)
                bold.append(sort.bold)
    return GlyphSet(bitmaps, symbols, np.full(len(bitmaps), seed), bold=bold, junk=junk, source="typeset pages")


def tesseract_on(seed: int) -> GlyphSet:
    """One random page's glyphs, with what Tesseract really read for each."""
    page = random_page(seed)
    items, boxes = read_words(page.gray), page.boxes()
    lines = np.cumsum(np.diff(boxes[:, 0], prepend=0) < -page.gray.shape[1] / 5)
    order = [index for index, sort in enumerate(page.sorts) if sort.symbol.kind != "accent"]
    chars = [plain(sort.symbol.char) for sort in page.sorts]
    links = align(items, np.array([item.box for item in items]).reshape(-1, 4), order, boxes, lines, chars)
    answers, _ = engine_labels(links, len(boxes))
    # Prose would swamp the formulas, where the confusions matter.
    read = [index for index, sort in enumerate(page.sorts) if answers[index] and (sort.math or index % 3 == 0)]
    read = [index for index in read if page.sorts[index].coverage.max() > 100]
    bitmaps = [trim(page.sorts[index].coverage > 100) for index in read]
    symbols, bold = ([getattr(page.sorts[index], field) for index in read] for field in ("symbol", "bold"))
    return GlyphSet(bitmaps, symbols, np.full(len(read), seed), [answers[index] for index in read], bold)


class _Judge:
    """Tells which sort a blob is, by whose ink it holds."""

    def __init__(self, page: Scan, prepared: Prepared, pieces: list[Blob]) -> None:
        self.sorts = page.sorts
        owners = np.zeros((np.array(page.gray.shape) / page.shrink + 40).astype(int), np.uint16)
        for number, sort in enumerate(page.sorts, 1):
            area_of(sort, owners)[sort.coverage > 100] = number
        # Worn ink spreads beyond the outline.
        for _ in range(2):
            owners = np.where(owners > 0, owners, cv2.dilate(owners, np.ones((5, 5), np.uint8)))
        warp = prepared.forward * [page.shrink, page.shrink, 1]
        self.owners = cv2.warpAffine(owners, warp, prepared.components.shape[::-1], flags=cv2.INTER_NEAREST)
        self.boxes = prepared.boxes_from_input(page.boxes())
        self.ink: Counter[int] = Counter()
        for piece in pieces:
            self.ink.update(self._shares(piece))

    def _shares(self, blob: Blob) -> dict[int, int]:
        height, width = blob.bitmap.shape
        owners = self.owners[blob.top : blob.top + height, blob.left : blob.left + width][blob.bitmap]
        numbers, counts = np.unique(owners[owners > 0], return_counts=True)
        return dict(zip((numbers - 1).tolist(), counts.tolist(), strict=True))

    def lacks_top(self, blob: Blob, sort: int) -> bool:
        _, top, _, bottom = self.boxes[sort]
        return bool(blob.top - top > 0.2 * (bottom - top))

    def __call__(self, blob: Blob) -> int:
        """The sort's index, `_JUNK`, or `_UNCLEAR` for what is too near the line between them to learn from."""
        shares = self._shares(blob)
        if not shares:
            return _UNCLEAR
        main = max(shares, key=shares.__getitem__)
        purity, whole = shares[main] / sum(shares.values()), shares[main] / self.ink[main]
        if purity < 0.8 or any(count > 0.6 * self.ink[other] for other, count in shares.items() if other != main):
            return _JUNK
        symbol = shape_of(self.sorts[main].symbol)
        if symbol.char == "i" and whole > 0.7 and purity > 0.92 and self.lacks_top(blob, main):
            return main
        left, top, right, bottom = self.boxes[main]
        spans = blob.bitmap.shape[0] > 0.85 * (bottom - top) - 2 and blob.bitmap.shape[1] > 0.75 * (right - left) - 2
        if whole > 0.92 and purity > 0.92 and (spans or (whole > 0.98 and blob.bitmap.shape[0] > 0.7 * (bottom - top))):
            return main
        return _JUNK if whole < 0.8 or (whole < 0.92 and not spans) else _UNCLEAR
