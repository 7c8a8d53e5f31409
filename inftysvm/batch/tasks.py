"""The work on one page, in a form that can be sent to another process or machine."""

import traceback
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import NamedTuple

import cv2

from inftysvm.document import Page
from inftysvm.errors import InftysvmError, InputError, LimitError, ModelError
from inftysvm.formats import OcrPage
from inftysvm.pipeline import find_ocr, refine


@dataclass(frozen=True, slots=True)
class Document:
    """The pages of one input that go into one result."""

    image: Path
    page_count: int
    pages: tuple[int, ...]
    """Counted from 1."""
    ocr: Path | None
    result: Path | None
    """None for standard output."""
    ocr_pages: tuple[int, ...] = ()
    """For each of `pages`, its index in the OCR file."""
    ocr_by_page: tuple[Path, ...] = ()
    """In place of `ocr`, a file for each of `pages`."""

    @property
    def ocr_files(self) -> tuple[Path, ...]:
        return (self.ocr,) if self.ocr else self.ocr_by_page


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The arguments of `refine` that all pages share."""

    engine: str
    model: Path | None
    dpi: int | None
    lang: str | None
    styled: bool
    threshold: str
    timeout: float


class Task(NamedTuple):
    image: Path
    page: int | None
    """None in a file of one page."""
    ocr: Path | None
    ocr_page: int
    settings: Settings

    @classmethod
    def of(cls, document: Document, position: int, settings: Settings) -> "Task":
        page = document.pages[position] if document.page_count > 1 else None
        if document.ocr_by_page:
            return cls(document.image, page, document.ocr_by_page[position], 0, settings)
        return cls(document.image, page, document.ocr, document.ocr_pages[position] if document.ocr else 0, settings)

    @property
    def name(self) -> str:
        return f"{self.image}, page {self.page}" if self.page else str(self.image)

    def absolute(self) -> "Task":
        """For a worker in another directory."""
        settings = replace(self.settings, model=self.settings.model and self.settings.model.absolute())
        return self._replace(image=self.image.absolute(), ocr=self.ocr and self.ocr.absolute(), settings=settings)


Outcome = Page | InftysvmError


def refine_task(task: Task) -> Outcome:
    """A page, or what is wrong with it. Even a fault of our own must not end the run."""
    cv2.setNumThreads(1)
    try:
        return refine(task.image, _ocr_page(task), page=task.page, **asdict(task.settings))
    except ModelError:
        raise
    except InftysvmError as error:
        return type(error)(f"{task.name}: {str(error).removeprefix(f'{task.image}: ')}")
    except Exception as error:
        if isinstance(error, MemoryError) or (isinstance(error, cv2.error) and error.code == cv2.Error.StsNoMem):
            return LimitError(f"{task.name}: out of memory")
        place = traceback.extract_tb(error.__traceback__)[-1]
        return InftysvmError(f"{task.name}: a bug in inftysvm: {error!r} at {Path(place.filename).name}:{place.lineno}")


def _ocr_page(task: Task) -> OcrPage | None:
    if task.ocr is None:
        return None
    pages = find_ocr(task.ocr).pages
    if task.page is None and len(pages) != 1:
        raise InputError(f"{task.ocr}: has {len(pages)} pages, but the image has one")
    return pages[task.ocr_page]
