"""Results into any output format."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from inftysvm.document import Page
from inftysvm.errors import UsageError
from inftysvm.formats import boxfile, native
from inftysvm.formats.records import OcrFile

if TYPE_CHECKING:
    from inftysvm.formats.typeset.shared import SaveFigure

OUTPUT_FORMATS = {
    "text": ".txt",
    "json": ".json",
    "hocr": ".hocr",
    "alto": ".xml",
    "page": ".xml",
    "box": ".box",
    "latex": ".tex",
    "markdown": ".md",
    "mathml": ".html",
}
"""Each format's name and the suffix of its files."""

ONE_PAGE_FORMATS = frozenset({"page"})
TYPESET_FORMATS = frozenset({"latex", "markdown", "mathml"})


def write(
    pages: Iterable[Page],
    format: str,
    *,
    source: OcrFile | None = None,
    image_name: str = "",
    running_heads: bool = False,
    save_figure: "SaveFigure | None" = None,
) -> Iterator[bytes]:
    """A file's contents in UTF-8, in pieces, so that a long document need not be in memory whole.

    If `source` is in the same format, the result is that file updated. `pages` must then have been read from the
    items of `source.pages`, in order. The last two arguments are for the `TYPESET_FORMATS`.
    """
    if format not in OUTPUT_FORMATS:
        raise UsageError(f"unknown format {format!r}; choose from {', '.join(OUTPUT_FORMATS)}")
    if format in ONE_PAGE_FORMATS:
        pages = _only_one(pages, format)
    original = source if source and source.format == format else None
    if format in TYPESET_FORMATS:
        from inftysvm.formats import typeset

        pieces: Iterable[str] = typeset.write(pages, format, running_heads=running_heads, save_figure=save_figure)
    else:
        pieces = _pieces(pages, format, original, image_name)
    return (piece.encode("utf-8", "replace") for piece in pieces)


def _pieces(pages: Iterable[Page], format: str, original: OcrFile | None, image_name: str) -> Iterable[str]:
    if format == "text":
        return _plain_text(pages)
    if format == "json":
        return native.write(pages)
    if format == "box":
        return boxfile.update(original, pages) if original else boxfile.write(pages)
    from inftysvm.formats import markup

    return [markup.update(original, pages)] if original else markup.write(pages, format, image_name)


def _plain_text(pages: Iterable[Page]) -> Iterator[str]:
    for index, page in enumerate(pages):
        yield ("\f" if index else "") + "".join(f"{line.text}\n" for line in page.lines)


def _only_one(pages: Iterable[Page], format: str) -> list[Page]:
    remaining = iter(pages)
    first = next(remaining, None)
    if first is None or next(remaining, None) is not None:
        raise UsageError(f"a file in the format {format!r} holds exactly one page")
    return [first]
