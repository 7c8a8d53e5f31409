"""Tesseract's TSV, which has a row for each page, block, paragraph, line and word."""

from collections.abc import Iterable
from itertools import groupby

from inftysvm.document import Box, Setting
from inftysvm.errors import InputError
from inftysvm.files import Row, parse_rows
from inftysvm.formats.records import OcrPage, Span
from inftysvm.formats.values import box_of_size, probability

_LINE = ("block_num", "par_num", "line_num")
_BOX = ("left", "top", "width", "height")
COLUMNS = ("level", "page_num", *_LINE, *_BOX, "conf", "text")
_PAGE_LEVEL, _WORD_LEVEL = 1, 5


def read(text: str, name: str) -> list[OcrPage]:
    # Tesseract quotes nothing, not even a word that is a quotation mark; a spreadsheet's CSV does.
    rows = parse_rows(text, name, COLUMNS, quoted="\tpage_num" not in text.lower())
    pages: list[list[Row]] = []
    for row in rows:
        if not pages or row.integer("level") == _PAGE_LEVEL or row["page_num"] != pages[-1][0]["page_num"]:
            pages.append([])
        pages[-1].append(row)
    return [_page(rows) for rows in pages]


def lines_of(rows: Iterable[Row]) -> tuple[Span, ...]:
    """One page's lines, each with its block and paragraph."""
    words = (row for row in rows if row.integer("level") == _WORD_LEVEL and row["text"])
    blocks: dict[str, int] = {}
    paragraphs: dict[tuple[str, str], int] = {}
    lines = []
    for (block, paragraph, _), own in groupby(words, key=lambda row: [row[column] for column in _LINE]):
        line = Span.of(map(_word, own), " ")
        numbers = blocks.setdefault(block, len(blocks)), paragraphs.setdefault((block, paragraph), len(paragraphs))
        lines.append(line._replace(setting=Setting(*numbers, angle=_angle(line))))
    return tuple(lines)


def _angle(line: Span) -> float:
    """The table states no angle, but a turned line's words stand on end, and follow one another up or down."""
    long = [word for word in line.parts if len(word.text) > 2]
    if not long or line.box.height < 2 * line.box.width or any(word.box.height < word.box.width for word in long):
        return 0
    return 270 if line.parts[0].box.top < line.parts[-1].box.top else 90


def _page(rows: list[Row]) -> OcrPage:
    lines = lines_of(rows)
    if rows[0].integer("level") != _PAGE_LEVEL:
        return OcrPage(lines=lines)
    page = _box(rows[0])
    return OcrPage(width=page.width, height=page.height, lines=lines)


def _word(row: Row) -> Span:
    return Span(row["text"], _box(row), probability(row["conf"], 100))


def _box(row: Row) -> Box:
    """Whole numbers only, since a spreadsheet may have written 1182 as 1.182."""
    try:
        return box_of_size(*(str(row.integer(column)) for column in _BOX))
    except InputError:
        raise
    except ValueError as error:
        raise row.error(str(error)) from error
