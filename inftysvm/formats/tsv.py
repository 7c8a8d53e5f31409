"""Tesseract's TSV, which has a row for each page, block, paragraph, line and word."""

from itertools import groupby

from inftysvm.document import Box
from inftysvm.files import Row, parse_rows
from inftysvm.formats.records import OcrPage, Span
from inftysvm.formats.values import box_of_size, probability

_LINE = ("block_num", "par_num", "line_num")
_BOX = ("left", "top", "width", "height")
_COLUMNS = ("level", "page_num", *_LINE, *_BOX, "conf", "text")
_PAGE_LEVEL, _WORD_LEVEL = 1, 5


def read(text: str, name: str) -> list[OcrPage]:
    # Tesseract quotes nothing, not even a word that is a quotation mark; a spreadsheet's CSV does.
    rows = parse_rows(text, name, _COLUMNS, quoted="\tpage_num" not in text.lower())
    pages: list[list[Row]] = []
    for row in rows:
        if not pages or row.integer("level") == _PAGE_LEVEL or row["page_num"] != pages[-1][0]["page_num"]:
            pages.append([])
        pages[-1].append(row)
    return [_page(rows) for rows in pages]


def _page(rows: list[Row]) -> OcrPage:
    words = [row for row in rows if row.integer("level") == _WORD_LEVEL and row["text"]]
    by_line = groupby(words, key=lambda row: [row[column] for column in _LINE])
    lines = tuple(Span.of(map(_word, line), " ") for _, line in by_line)
    if rows[0].integer("level") != _PAGE_LEVEL:
        return OcrPage(lines=lines)
    page = _box(rows[0])
    return OcrPage(width=page.width, height=page.height, lines=lines)


def _word(row: Row) -> Span:
    return Span(row["text"], _box(row), probability(row["conf"], 100))


def _box(row: Row) -> Box:
    try:
        return box_of_size(*(row[column] for column in _BOX))
    except ValueError as error:
        raise row.error(str(error)) from error
