"""Glyphs that need no boxing, because the file that drew the page states what and where they are."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.imaging.blobs import Blob, Components, join, near_pairs, part_of
from inftysvm.records import Record
from inftysvm.segment.candidates import Candidates
from inftysvm.symbols import Symbol

_LEAST_FILL, _SLENDER = 0.6, 8
_FEW_WORDS = 1
_INWARDS = np.array([1, 1, -1, -1])


class Statement(Record, frozen=True):
    """What a glyph is said to be."""

    symbols: tuple[Symbol, ...]
    """More than one for a ligature."""
    text: str
    """Styled, if it is mathematics."""
    bold: bool
    finish: str
    math: bool | None
    """None where its font serves both prose and mathematics."""
    spaced: bool | None
    """None where the ink must tell."""
    item: int
    """The word of the engine's reading that it is in."""


class Drawing(NamedTuple):
    """What the order in which the stated glyphs are drawn tells. Where lines touch, their places don't."""

    bases: dict[int, int]
    """For the glyphs of scripts and small fractions, the one of full size that they go with."""
    words: list[int]
    """For each, how many words of prose are drawn before it."""

    def are_apart(self, one: int, other: int) -> bool:
        """Whether they can't be in one formula."""
        return max(one, other) < len(self.words) and abs(self.words[one] - self.words[other]) > _FEW_WORDS

    def stretches(self, glyphs: Iterable[int]) -> list[list[int]]:
        """The stated ones among these, parted wherever prose is drawn between them."""
        found: list[list[int]] = []
        for glyph in sorted(glyph for glyph in glyphs if glyph < len(self.words)):
            if not found or self.are_apart(found[-1][-1], glyph):
                found.append([])
            found[-1].append(glyph)
        return found


@dataclass(frozen=True)
class Stated:
    glyphs: Candidates
    """These become the page's first glyphs."""
    statements: Sequence[Statement]
    rest: Components
    """The ink that is left to be read from its shapes."""
    drawing: Drawing | None
    """None if the order in which they are drawn tells nothing."""


class Shares(NamedTuple):
    """A page's ink, shared out among boxes."""

    blobs: list[Blob | None]
    snug: np.ndarray
    """Whether whole components fill the box, as they do if the box was drawn for this very ink."""
    unclaimed: list[Blob]
    edges: dict[int, list[Blob]]
    """By box, the ragged ink just beyond it, where it was cut from a larger piece."""


def share_out(components: Components, boxes: np.ndarray, slack: np.ndarray) -> Shares:
    """A component goes to the smallest box that holds it. Touching letters are cut apart along their boxes.

    `slack` is how far each side of each box may be off.
    """
    count, wider = len(boxes), boxes - slack * _INWARDS
    one, other = np.sort(near_pairs(np.vstack([wider, components.boxes]), 0, 0), axis=0)
    across = (one < count) & (other >= count)
    claimants, pieces = one[across], other[across] - count
    order = np.argsort((boxes[:, 2:] - boxes[:, :2]).prod(axis=1)[claimants], kind="stable")[::-1]
    claimants, pieces = claimants[order], pieces[order]
    holds = ((components.boxes[pieces] - wider[claimants]) * _INWARDS >= 0).all(axis=1)
    owners = np.full(len(components.boxes), -1)
    owners[pieces[holds]] = claimants[holds]
    # Wide slack may take in a narrow letter that touches its neighbour.
    middles, own, held = (boxes[claimants, :2] + boxes[claimants, 2:]) / 2, components.boxes[pieces], owners[pieces]
    beside = (held >= 0) & ~holds & ((middles[:, 0] < boxes[held, 0]) | (middles[:, 0] > boxes[held, 2]))
    # A bar that touches an italic f lies wholly within the box of the f, and an accent in the slack of a digit over it.
    width, height = (boxes[claimants, 2:] - boxes[claimants, :2]).T
    is_slight = (height > _SLENDER * width) | (middles[:, 1] > boxes[held, 3])
    # So may an i that the f's bar runs into.
    is_slight |= (2 * width < boxes[held, 2] - boxes[held, 0]) & (boxes[claimants, 0] > boxes[held, ::2].mean(axis=1))
    beside |= (held >= 0) & ~holds & is_slight & ~np.isin(claimants, owners)
    owners[pieces[beside & ((middles > own[:, :2]) & (middles < own[:, 2:])).all(axis=1)]] = -1

    inks = components.blobs(np.arange(len(owners)))
    loose = {piece: inks[piece] for piece in np.flatnonzero(owners < 0).tolist()}
    blobs, snug = _held(inks, owners, count), np.zeros(count, bool)
    order = np.argsort(owners)[len(loose) :]
    holders, starts = np.unique(owners[order], return_index=True)
    around = _INWARDS * np.minimum.reduceat(_INWARDS * components.boxes[order], starts)
    snug[holders] = (np.abs(around - boxes[holders]) <= slack[holders]).all(axis=1)

    touching = np.flatnonzero(~snug[claimants] & (owners[pieces] < 0))[::-1]
    cutters, edges = defaultdict(list), defaultdict[int, list[Blob]](list)
    for row, piece in zip(claimants[touching].tolist(), pieces[touching].tolist(), strict=True):
        cutters[piece].append(row)
    for piece, rows in cutters.items():
        for row, part in zip(rows, _cut(loose[piece], np.rint(boxes[rows]).astype(int)), strict=True):
            blobs[row] = _joined([blob for blob in (blobs[row], part) if blob])
        for row, edge in zip(rows, _cut(loose[piece], np.rint(wider[rows]).astype(int)), strict=True):
            edges[row] += [edge] if edge else []
    unclaimed = [blob for blob in loose.values() if blob.bitmap.any()]
    # Text that is clipped away or painted over may lie on scraps of other text.
    for row in np.flatnonzero(~snug).tolist():
        least = _LEAST_FILL * (boxes[row, 2:] - boxes[row, :2] - slack[row, :2])
        if (scrap := blobs[row]) and (scrap.bitmap.shape[::-1] < least).any():
            unclaimed.append(scrap)
            blobs[row] = None
    return Shares(blobs, snug, unclaimed, edges)


def _held(inks: list[Blob], owners: np.ndarray, count: int) -> list[Blob | None]:
    """The ink of each of so many owners."""
    blobs: list[Blob | None] = [None] * count
    several: dict[int, list[Blob]] = {}
    for owner, blob in zip(owners.tolist(), inks, strict=True):
        if owner >= 0 and (first := blobs[owner]):
            several.setdefault(owner, [first]).append(blob)
        elif owner >= 0:
            blobs[owner] = blob
    for owner, parts in several.items():
        blobs[owner] = join(parts)
    return blobs


def _joined(blobs: list[Blob]) -> Blob | None:
    return join(blobs) if len(blobs) > 1 else blobs[0] if blobs else None


def _cut(blob: Blob, boxes: np.ndarray) -> list[Blob | None]:
    """The ink in each box, which is erased from the blob. A bar that a glyph touches stays whole."""
    is_bar = _bars(blob, boxes)
    windows = [
        (left, top, blob.bitmap[top:bottom, left:right])
        for left, top, right, bottom in (boxes - [blob.left, blob.top] * 2).clip(0).tolist()
    ]
    parts = [
        part_of(Blob(blob.left + left, blob.top + top, window), window) if window.size else None
        for left, top, window in windows
    ]
    for *_, window in windows:
        window[:] = False
    blob.bitmap[is_bar] = True
    return parts


def _bars(blob: Blob, boxes: np.ndarray) -> np.ndarray:
    """The ink of a fraction's line, which reaches out of the boxes, or of a vinculum, which is far longer than they."""
    span, ink = int(np.ptp(boxes[:, ::2])), blob.bitmap
    is_bar = np.broadcast_to(ink.all(axis=1, keepdims=True) & (ink.shape[1] > span), ink.shape)
    if ink.shape[1] <= (length := 2 * span | 1):
        return is_bar
    line = np.ones((1, length), np.uint8)
    return is_bar | cv2.morphologyEx(ink.view(np.uint8), cv2.MORPH_OPEN, line, borderValue=[0]).view(bool)
