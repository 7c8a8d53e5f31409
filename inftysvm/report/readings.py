"""Getting the readings of a page of ground truth: from files, or by refining its image."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

import cv2
import numpy as np

from inftysvm.classify import Model
from inftysvm.document import Page
from inftysvm.engines import ENGINE_SUFFIXES, split_engine
from inftysvm.errors import EngineError, InputError, LimitError, UsageError
from inftysvm.files import read_bytes
from inftysvm.imaging.load import IMAGE_SUFFIXES, load_gray
from inftysvm.pipeline import base_items, find_ocr, refine
from inftysvm.report.marks import Sheet, sheet_of_base_answers, sheet_of_items
from inftysvm.report.sources import RESULT_SUFFIXES, find_named
from inftysvm.report.truth import Content, Size, TruthPage, parse_reading, sheet_of, stated_size

_SHAPE_TOLERANCE = 0.02
_MOST_OUTSIDE = 0.25
_Page = TypeVar("_Page")


class PageReadings(NamedTuple):
    truth: Sheet
    refined: Sheet
    base: Sheet | None
    """None for another engine's result, which is scored as it stands."""
    has_engine: bool
    page: Page | None
    """The records behind `refined`, where it is a result of ours."""
    gray: np.ndarray | None
    """In the pixels of `page`, if there is one."""


@dataclass
class PageReader:
    """Each path is a file, or a folder whose files are matched by name."""

    model: Model
    result: Path | None = None
    images: Path | None = None
    ocr: Path | None = None
    engine: str = "auto"
    lang: str | None = None

    def __post_init__(self) -> None:
        self._pages_in = lru_cache(maxsize=1)(lambda path: parse_reading(path, read_bytes(path)))
        self._owners: dict[Path, tuple[Path, Path]] = {}

    @property
    def files_read(self) -> Iterable[Path]:
        return self._owners.keys()

    def read(self, truth: TruthPage) -> PageReadings:
        beside = truth.image_beside()
        image = self._find(self.images, truth, IMAGE_SUFFIXES, "image") if self.images else beside
        gray = load_gray(image, truth.number) if image else None
        result, base = self._result_and_base(truth, gray, str(image))
        refined = sheet_of(result, _size(gray) or stated_size(truth.content))
        own_size = _size(load_gray(beside, truth.number) if beside and beside != image else gray)
        true_sheet = sheet_of(truth.content, own_size or refined.size)
        check_same_page(true_sheet, refined, truth)
        if not isinstance(result, Page):
            return PageReadings(true_sheet, refined, base, True, None, gray)
        if gray is not None and _size(gray) != refined.size:
            gray = cv2.resize(gray, (result.width, result.height), interpolation=cv2.INTER_AREA)
        return PageReadings(true_sheet, refined, base or sheet_of_base_answers(result), bool(base), result, gray)

    def _result_and_base(self, truth: TruthPage, gray: np.ndarray | None, image: str) -> tuple[Content, Sheet | None]:
        ocr = None
        if self.ocr:
            path = self._find(self.ocr, truth, (*ENGINE_SUFFIXES, ".json"), "OCR file")
            ocr = _page_for(truth, find_ocr(path).pages, path)
        base = sheet_of(ocr, _size(gray)) if ocr else None
        if self.result:
            path = self._find(self.result, truth, RESULT_SUFFIXES, "result")
            return _page_for(truth, self._pages_in(path), path), base
        if gray is None:
            raise InputError(f"{truth.path}: no image named {truth.name.name} is beside it; give --images or --result")
        if ocr is None and split_engine(self.engine)[0]:  # A PDF's text is in its file, and not in its pixels.
            return refine(image, engine=self.engine, model=self.model, page=truth.number, lang=self.lang), None
        try:
            items = base_items(gray, ocr, engine=self.engine, lang=self.lang)
            page = refine(gray, items, model=self.model)
        except (EngineError, LimitError) as error:
            raise type(error)(f"{image}: {error}") from error
        return page, base or (sheet_of_items(items, _size(gray)) if items else None)

    def _find(self, place: Path, truth: TruthPage, suffixes: Sequence[str], noun: str) -> Path:
        # Leaving such a page out would let a failed run pass for a good one.
        if not (path := find_named(place, truth.name, suffixes, truth.path)):
            raise InputError(f"{truth.path}: {place} has no {noun} for it, such as {truth.name}{suffixes[0]}")
        if self._owners.setdefault(path, (truth.path, truth.name)) != (truth.path, truth.name):
            raise UsageError(f"{path}: can't be the {noun} of several files of truth; give a folder with one for each")
        return path


def _size(gray: np.ndarray | None) -> Size | None:
    return None if gray is None else (gray.shape[1], gray.shape[0])


def _page_for(truth: TruthPage, pages: Sequence[_Page], path: Path) -> _Page:
    if not pages or (truth.number or 1) > len(pages):
        raise InputError(f"{path}: has no page {truth.number or 1}, as {truth.path} has")
    if truth.number is None and len(pages) > 1:
        raise InputError(f"{path}: has {len(pages)} pages, but the truth for {truth.name} has one")
    return pages[(truth.number or 1) - 1]


def check_same_page(truth: Sheet, read: Sheet, source: TruthPage) -> None:
    if not (truth.size and read.size):
        return
    (width, height), (read_width, read_height) = truth.size, read.size
    if abs(width * read_height / (height * read_width) - 1) > _SHAPE_TOLERANCE:
        raise InputError(
            f"{source.path}: is for a page of {width}×{height}, but what was read is {read_width}×{read_height}: "
            "it is another page, or one of them was cropped or turned"
        )
    if sum(mark.box.left > width or mark.box.top > height for mark in truth.marks) > _MOST_OUTSIDE * len(truth.marks):
        raise InputError(
            f"{source.path}: its boxes lie outside the {width}×{height} page; "
            "put the image that they were drawn on beside it, under the same name"
        )
