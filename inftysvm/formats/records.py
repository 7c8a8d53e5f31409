"""What an OCR file says, whatever its format."""

import logging
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from inftysvm.document import Box, EngineReading, Setting, TextItem
from inftysvm.errors import InputError
from inftysvm.formats.values import clipped, scaled

if TYPE_CHECKING:
    import numpy as np

_SHAPE_TOLERANCE = 0.01
_MOST_STRAY_SHARE = 0.25
_STRAYS_ALWAYS_FORGIVEN = 2

logger = logging.getLogger(__name__)


class Span(NamedTuple):
    """A line, word or glyph."""

    text: str
    box: Box
    confidence: float | None = None
    parts: tuple["Span", ...] = ()
    """A line's words or a word's glyphs, if the file goes that deep."""
    key: int = -1
    """By which the format's writer finds this span in the file again."""
    setting: Setting = Setting()
    """A line's block, paragraph and angle."""

    def leaves(self, depth: int) -> Iterator["Span"]:
        if depth and self.parts:
            for part in self.parts:
                yield from part.leaves(depth - 1)
        else:
            yield self

    def moved(self, move: Callable[[Box], Box]) -> "Span":
        return self._replace(box=move(self.box), parts=tuple(part.moved(move) for part in self.parts))

    @classmethod
    def of(cls, parts: Iterable["Span"], separator: str) -> "Span":
        """The word or line that consists of one or more `parts`."""
        parts = tuple(parts)
        return cls(separator.join(p.text for p in parts), Box.around(p.box for p in parts), parts=parts)


@dataclass(frozen=True, slots=True, kw_only=True)
class OcrPage:
    """One page of an OCR file, in the file's own units until it is scaled."""

    name: str = ""
    """What messages call it."""
    index: int = 0
    """Its place in the file."""
    width: int | None = None
    height: int | None = None
    lines: tuple[Span, ...] = ()
    from_bottom: bool = False
    """Boxes count from the page's bottom edge, so that their tops and bottoms are negative."""
    has_words: bool = True
    """False where only our own guess groups the glyphs into words."""

    def spans(self) -> list[Span]:
        """The spans behind `items`."""
        return self._leaves(self._depth)

    def items(self) -> EngineReading:
        """The engine's words, or its lines or characters where it gives none. Its boxes for words are its best."""
        return EngineReading.from_pairs(
            (TextItem(span.text, span.box, span.confidence), setting)
            for number, line in enumerate(self.lines)
            for setting in [line.setting._replace(line=number)]
            for span in line.leaves(self._depth)
        )

    def finest(self) -> list[TextItem]:
        """The engine's glyphs, or else its words, or else its lines."""
        return [TextItem(span.text, span.box, span.confidence) for span in self._leaves(2)]

    def scaled_to(self, width: int, height: int) -> "OcrPage":
        """This page in the pixels of an image, counted from the top left."""
        move = self.placement(width, height)
        lines = tuple(line.moved(move) for line in self.lines)
        return replace(self, width=width, height=height, lines=lines, from_bottom=False)

    def items_on(self, gray: "np.ndarray") -> EngineReading:
        """`items` in an image's pixels, each box within the image and not empty. Refuses another page's image."""
        from inftysvm.formats.ink import boxes_fit_ink

        height, width = gray.shape
        move = self.placement(width, height)
        items = self.items()
        boxes = [move(item.box) for item in items]
        outside = [box.right < 0 or box.bottom < 0 or box.left > width or box.top > height for box in boxes]
        self._report_strays(outside, f"lie outside the {width}×{height} image")
        self._report_strays([not (item.box.width and item.box.height) for item in items], "have no area")
        boxes = [clipped(box, width, height) for box in boxes]
        if not boxes_fit_ink(boxes, gray):
            also = "" if self.width else ", or was made at another resolution and doesn't state its size"
            raise InputError(f"{self.name}: its boxes don't lie on the image's text: it belongs to another page{also}")
        moved = [TextItem(item.text, box, item.confidence) for item, box in zip(items, boxes, strict=True)]
        return replace(items, items=tuple(moved))

    def placement(self, width: int, height: int) -> Callable[[Box], Box]:
        """What takes this page's boxes into the pixels of an image."""
        if self.from_bottom:
            return lambda box: Box(box.left, box.top + height, box.right, box.bottom + height)
        if not (self.width and self.height) or (self.width, self.height) == (width, height):
            return lambda box: box
        across, down = width / self.width, height / self.height
        rounding = 1 / min(width, height, self.width, self.height)
        if abs(across / down - 1) > _SHAPE_TOLERANCE + rounding:
            raise InputError(
                f"{self.name}: describes a page of {self.width}×{self.height}, which is not the shape of the "
                f"{width}×{height} image: it belongs to another page, or one of them was cropped or turned"
            )
        return lambda box: scaled(box, across, down)

    @property
    def _depth(self) -> int:
        return 1 if self.has_words else 2

    def _leaves(self, depth: int) -> list[Span]:
        return [leaf for line in self.lines for leaf in line.leaves(depth)]

    def _report_strays(self, strays: list[bool], fault: str) -> None:
        """Engines do write the odd bad box, which must not cost the whole page."""
        count = sum(strays)
        if not count:
            return
        message = f"{self.name}: {count} of {len(strays)} boxes {fault}"
        if count == len(strays) or count > max(_STRAYS_ALWAYS_FORGIVEN, _MOST_STRAY_SHARE * len(strays)):
            raise InputError(f"{message}: the file is damaged, or belongs to another page or resolution")
        logger.warning("%s; their text may stay unrefined", message)


@dataclass(frozen=True, slots=True)
class OcrFile:
    """An engine's reading of one or more pages."""

    name: str
    format: str
    """hocr, alto, page, box, tsv or json."""
    pages: tuple[OcrPage, ...]
    text: str = field(repr=False)
    """The whole file, to be updated when it is refined into its own format."""

    def select(self, indices: Iterable[int]) -> "OcrFile":
        """The same file with only these pages to refine."""
        return replace(self, pages=tuple(self.pages[index] for index in indices))
