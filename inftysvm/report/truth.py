"""The pages in a file of ground truth, whatever its format."""

import re
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from inftysvm.document import Page
from inftysvm.errors import InputError
from inftysvm.files import decode
from inftysvm.formats import OcrPage, parse_ocr, read_json
from inftysvm.imaging.load import IMAGE_SUFFIXES
from inftysvm.report.gtdb import parse_gtdb
from inftysvm.report.marks import Sheet, sheet_of_items, sheet_of_page
from inftysvm.report.sources import Source, find_named

Size = tuple[int, int]
Content = Sheet | Page | OcrPage
"""One page of a table of Infty codes, of our JSON, or of another OCR file."""

_HEAD_BYTES = 4096
_PACKED_ROWS = re.compile(r"([^,\n]*,){15}")


class TruthPage(NamedTuple):
    content: Content
    path: Path
    name: Path
    number: int | None
    """Which page of the image and of the results it is, from 1; None where they have just one."""

    @property
    def title(self) -> str:
        return f"{self.name}, page {self.number}" if self.number else str(self.name)

    def image_beside(self) -> Path | None:
        """The image in whose pixels the truth is, unless it states its own size."""
        return find_named(self.path.parent, Path(self.name.name), IMAGE_SUFFIXES, self.path)


def is_glyph_set(path: Path, data: bytes) -> bool:
    """Whether a file is one of Infty's label files for isolated glyphs, in either edition."""
    head = _head(data)
    return _has_columns(head, "cx", "cy") or (path.suffix.lower() == ".txt" and bool(_PACKED_ROWS.match(head)))


def is_of_kind(data: bytes, kind: str) -> bool:
    """Whether a file is JSON of ours that is not a result: a report, or corrections."""
    return _head(data).startswith("{") and f'"{kind}"'.encode() in data.replace(b"\0", b"")


def _head(data: bytes) -> str:
    """Its ASCII characters alone, which takes no knowing the encoding."""
    return data[:_HEAD_BYTES].replace(b"\0", b"").decode("ascii", "ignore").lstrip().lower()


def _has_columns(head: str, *columns: str) -> bool:
    return not head.startswith(("<", "{")) and set(re.findall(r"\w+", head)) >= set(columns)


def parse_truth(source: Source, data: bytes) -> list[TruthPage]:
    path = source.path
    contents: list[Content]
    if path.suffix.lower() == ".csv" or _has_columns(_head(data), "left", "mode", "code"):
        contents = [*parse_gtdb(decode(data, str(path)), str(path))]
    else:
        contents = parse_reading(path, data)
    pages = []
    for number, content in enumerate(contents, 1):
        if isinstance(content, Sheet) and content.image:
            pages.append(TruthPage(content, path, source.name.parent / PureWindowsPath(content.image).stem, None))
        else:
            pages.append(TruthPage(content, path, source.name, number if len(contents) > 1 else None))
    return pages


def parse_reading(path: Path, data: bytes) -> list[Content]:
    file = parse_ocr(data, str(path))
    return list(read_json(path) if file.format == "json" else file.pages)


def stated_size(content: Content) -> Size | None:
    if isinstance(content, Sheet):
        return content.size
    return (content.width, content.height) if content.width and content.height else None


def sheet_of(content: Content, size: Size | None) -> Sheet:
    """`size` serves for files that don't state their page's."""
    size = stated_size(content) or size
    if isinstance(content, Sheet):
        return content._replace(size=size)
    if isinstance(content, Page):
        return sheet_of_page(content)
    if size is None and content.from_bottom:
        raise InputError(f"{content.name}: counts from the bottom of the page, so the page's image is needed too")
    return sheet_of_items((content.scaled_to(*size) if size else content).finest(), size)
