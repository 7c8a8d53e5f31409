"""A run's pages as the bytes of one result."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from inftysvm.batch.tasks import Document, Task
from inftysvm.document import Page
from inftysvm.formats import TYPESET_FORMATS, write
from inftysvm.imaging.load import load_gray
from inftysvm.pipeline import find_ocr


class Slot(NamedTuple):
    """A place in a result."""

    task: Task
    page: Page | None
    """None where the page failed."""

    def page_or_blank(self) -> Page:
        if self.page is not None:
            return self.page
        stated = find_ocr(self.task.ocr).pages[self.task.ocr_page] if self.task.ocr else None
        return Page(width=(stated and stated.width) or 1, height=(stated and stated.height) or 1)

    def image(self) -> np.ndarray:
        if self.page is None:
            return np.full((1, 1), 255, np.uint8)
        if any(glyph.strokes for glyph in self.page.glyphs):
            from inftysvm.pen.inkml import read_inkml
            from inftysvm.pen.reading import picture_of

            return picture_of(read_inkml(self.task.image))
        return load_gray(self.task.image, self.task.page, self.task.settings.dpi)


def render(slots: Iterable[Slot], format_: str, document: Document | None, running_heads: bool) -> Iterable[bytes]:
    """`document` is where the pages come from, or None if they come from several."""
    # A name in a legacy encoding can't be written as UTF-8.
    name = document.image.name.encode(errors="replace").decode() if document else ""
    if format_ == "html":
        from inftysvm.report import write_page_view

        slots = list(slots)
        pages = [slot.page_or_blank() for slot in slots]
        return [write_page_view(pages, (slot.image() for slot in slots), name or "pages").encode()]
    if format_ in TYPESET_FORMATS:
        from inftysvm.formats.typeset.figures import folder_for

        figures = folder_for(document.result, document.image, document.pages) if document else None
        return write(map(Slot.page_or_blank, slots), format_, running_heads=running_heads, save_figure=figures)
    source = find_ocr(document.ocr).select(document.ocr_pages) if document and document.ocr else None
    return write((slot.page_or_blank() for slot in slots), format_, source=source, image_name=name)
