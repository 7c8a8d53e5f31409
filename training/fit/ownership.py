"""Which sort of a generated page a blob is, by whose ink it holds."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import cv2
import numpy as np

from inftysvm.imaging.blobs import Blob
from inftysvm.imaging.prepare import Prepared
from inftysvm.symbols import Symbol, all_symbols, find_symbol
from training.generator import LabelledPage

JUNK, UNCLEAR = -1, -2
"""No glyph; and too near the line between glyph and junk to learn from."""
BARS = ("fraction", "overline", "underline", "radical")
_CASE_FRACTIONS = {symbol.latex: symbol for symbol in all_symbols() if "fraction" in symbol.traits}


class Ownership:
    def __init__(self, page: LabelledPage, prepared: Prepared, pieces: Sequence[Blob]) -> None:
        self.page, self.sorts, self.x_height = page, page.sorts, prepared.x_height
        # The map takes pixels' corners, and the warp their centres.
        warp = prepared.forward + np.column_stack([np.zeros((2, 2)), prepared.forward[:, :2].sum(axis=1) / 2 - 0.5])
        self.owners = cv2.warpAffine(page.owners, warp, prepared.components.shape[::-1], flags=cv2.INTER_NEAREST)
        self.boxes = prepared.boxes_from_input(np.array([sort.box for sort in page.sorts])).tolist()
        self.ink: Counter[int] = Counter()
        self.pieces: defaultdict[int, list[int]] = defaultdict(list)
        """By sort, the pieces that are mostly its ink."""
        for number, piece in enumerate(pieces):
            if shares := self._shares(piece):
                self.ink.update(shares)
                self.pieces[max(shares, key=shares.__getitem__)].append(number)

    def _shares(self, blob: Blob) -> dict[int, int]:
        height, width = blob.bitmap.shape
        counts = np.bincount(self.owners[blob.top : blob.top + height, blob.left : blob.left + width][blob.bitmap])
        return {number - 1: int(counts[number]) for number in np.flatnonzero(counts).tolist() if number}

    def label(self, blob: Blob) -> tuple[int, Symbol | None]:
        """The sort's index and the symbol that the blob looks like; or JUNK or UNCLEAR, and None."""
        shares = self._shares(blob)
        if not shares:
            return (JUNK if max(blob.bitmap.shape) > 0.6 * self.x_height else UNCLEAR), None
        main = max(shares, key=shares.__getitem__)
        total, (height, width), sort = sum(shares.values()), blob.bitmap.shape, self.sorts[main]
        purity, whole = shares[main] / total, shares[main] / self.ink[main]
        held = [other for other, count in shares.items() if count > 0.6 * self.ink[other]]
        if len(held) == 3 and (fraction := self._case_fraction(held)):
            return (main, fraction) if sum(shares[other] for other in held) > 0.92 * total else (JUNK, None)
        if purity < 0.8 or set(held) - {main} or total < 0.6 * np.count_nonzero(blob.bitmap):
            return JUNK, None
        symbol, (left, top, right, bottom) = self._printed(main), self.boxes[main]
        if sort.role == "frame" or not symbol.latex or purity < 0.9:
            return UNCLEAR, None
        # Bars and radicals come in pieces, which are mended once they have been read.
        if sort.role in BARS and whole < 0.92:
            if width > 3 * height and height < 0.4 * self.x_height:
                return main, find_symbol("−")
            return (main, symbol) if sort.role == "radical" and height > 0.85 * (bottom - top) else (UNCLEAR, None)
        if "dotted" in symbol.traits and whole > 0.7 and blob.top - top > 0.2 * (bottom - top):
            return (main, find_symbol("ı", symbol.style)) if symbol.char == "i" else (UNCLEAR, None)
        spans = height > 0.85 * (bottom - top) - 2 and width > 0.75 * (right - left) - 2
        if (whole > 0.92 and spans) or (whole > 0.98 and height > 0.7 * (bottom - top) - 1):
            return main, symbol
        accented = symbol.kind == "letter" and "À" <= symbol.char <= "ÿ"
        return (JUNK if (whole < 0.8 or (whole < 0.92 and not spans)) and not accented else UNCLEAR), None

    def _printed(self, index: int) -> Symbol:
        """Euler's letters have shapes of their own, but other upright variables look just like prose."""
        sort = self.sorts[index]
        if (
            sort.upright
            and sort.symbol.char.isascii()
            and not (self.page.typeface == "Euler" and sort.symbol.char.islower())
        ):
            return find_symbol(sort.symbol.char) or sort.symbol
        return sort.symbol

    def _case_fraction(self, held: list[int]) -> Symbol | None:
        above, bar, below = (self.sorts[i] for i in sorted(held, key=lambda index: sum(self.boxes[index][1::2])))
        if bar.role != "fraction" or not above.level:
            return None
        return _CASE_FRACTIONS.get(rf"\frac{{{above.symbol.char}}}{{{below.symbol.char}}}")
