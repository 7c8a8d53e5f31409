"""Tesseract's box files: rows of `symbol left bottom right top page`, counted from the bottom left.

Those for LSTM training give whole lines instead: as one `WordStr` row, or as a row for each character, all with the
line's box. Rows whose symbol is a space or a tab end a word or a line.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from statistics import median

from inftysvm.document import Box, Page, Word
from inftysvm.errors import InputError, LimitError
from inftysvm.formats.changes import distribute, same_text
from inftysvm.formats.records import OcrFile, OcrPage, Span
from inftysvm.formats.values import box_of_points

_MAX_PAGES = 20_000

_NUMBER = r"[ \t]+(-?[0-9]{1,9})"
_ROW = re.compile(rf"\s*(\S+){_NUMBER * 4}(?:[ \t]+([0-9]{{1,9}}))?(?:[ \t]+#(.*))?\s*")
_SEPARATOR = re.compile(r"\s(?: -?[0-9]+){5}\s*")
_WHOLE_LINE = "WordStr"
# In median glyph heights.
_WORD_GAP = 0.35
_LINE_JUMP = 2


@dataclass(slots=True)
class _Entry:
    """One row, or a run of rows with one box."""

    text: str
    box: Box
    rows: list[str]
    is_line: bool = False


def starts(head: str) -> bool:
    """Whether a box file's row is among the first few, so that a title above it gets a precise message."""
    return any(_ROW.fullmatch(row) for row in head.split("\n")[:5])


def read(text: str, name: str) -> list[OcrPage]:
    return [OcrPage(lines=_lines(page), from_bottom=True, has_words=False) for page in _entries(text, name)]


def _entries(text: str, name: str) -> list[list[_Entry]]:
    pages: dict[int, list[_Entry]] = defaultdict(list)
    for number, row in enumerate(text.split("\n"), 1):
        if not row.strip():
            continue
        if not (parsed := _parse_row(row)):
            raise InputError(f"{name}: line {number} is not 'symbol left bottom right top page': {row[:40]!r}")
        page, entry = parsed
        if page >= _MAX_PAGES:
            raise LimitError(f"{name}: line {number}: page {page} is past the limit of {_MAX_PAGES:,}")
        _add(pages[page], entry)
    return [pages[index] for index in range(max(pages, default=0) + 1)]


def _parse_row(row: str) -> tuple[int, _Entry] | None:
    # Without a stand-in for its symbol, a separator's row would pass for a digit's with no page number.
    separator = row[0] if _SEPARATOR.fullmatch(row) else None
    if not (match := _ROW.fullmatch("_" + row[1:] if separator else row)):
        return None
    symbol, left, bottom, right, top, page, comment = match.groups()
    box = box_of_points((int(left), int(right)), (-int(top), -int(bottom)))
    if symbol == _WHOLE_LINE and comment is not None:
        return int(page or 0), _Entry(comment.strip(), box, [row], is_line=True)
    return int(page or 0), _Entry(separator or symbol, box, [row])


def _add(entries: list[_Entry], entry: _Entry) -> None:
    last = entries[-1] if entries else None
    if last and entry.text == "\t":
        last.is_line |= len(last.rows) > 1
    elif last and last.box == entry.box and last.text.strip() and not entry.is_line:
        last.text += entry.text
        last.rows += entry.rows
        last.is_line |= entry.text.isspace()
        return
    entries.append(entry)


def _lines(entries: list[_Entry]) -> tuple[Span, ...]:
    size = median([entry.box.height for entry in entries] or [0])
    lines: list[Span] = []
    words: list[list[Span]] = []
    after_space = False
    for key, entry in enumerate(entries):
        span = Span(entry.text.strip(), entry.box, key=key)
        if words and (entry.text == "\t" or entry.is_line or (span.text and _jumps(words[-1][-1].box, span.box, size))):
            lines.append(_line(words))
            words = []
        if span.text and entry.is_line:
            lines.append(span)
        elif span.text:
            if not words or after_space or span.box.left - words[-1][-1].box.right > _WORD_GAP * size:
                words.append([])
            words[-1].append(span)
        after_space = not span.text
    return (*lines, _line(words)) if words else tuple(lines)


def _line(words: list[list[Span]]) -> Span:
    return Span.of((Span.of(word, "") for word in words), " ")


def _jumps(last: Box, box: Box, size: float) -> bool:
    return max(last.left - box.right, box.top - last.bottom, last.top - box.bottom) > _LINE_JUMP * size


def write(pages: Iterable[Page]) -> Iterator[str]:
    for index, page in enumerate(pages):
        yield "".join(_glyph_rows((word for line in page.lines for word in line.words), page.height, index))


def update(source: OcrFile, pages: Iterable[Page]) -> Iterator[str]:
    """The same file, with other rows only where the text changed."""
    entries = _entries(source.text, source.name)
    refined = {
        original.index: "".join(_updated_rows(entries[original.index], original, page))
        for original, page in zip(source.pages, pages, strict=True)
    }
    for index, untouched in enumerate(entries):
        yield refined.get(index, "".join(f"{row}\n" for entry in untouched for row in entry.rows))


def _updated_rows(entries: list[_Entry], original: OcrPage, page: Page) -> Iterator[str]:
    keys = [span.key for span in original.spans()]
    changes = distribute(page, original)
    words = {keys[slot]: words for slot, words in changes.words.items()}
    added: dict[int, list[Word]] = defaultdict(list)
    for slot, line in changes.new_lines:
        added[0 if slot is None else _after_separators(entries, keys[slot])] += line.words
    for key, entry in enumerate(entries):
        yield from _glyph_rows(added[key], page.height, original.index)
        text = (" " if entry.is_line else "").join(word.text for word in words.get(key, ()))
        if key not in words or same_text(text, entry.text):
            yield from (f"{row}\n" for row in entry.rows)
        elif not (entry.is_line and text):
            yield from _glyph_rows(words[key], page.height, original.index)
        elif entry.rows[0].lstrip().startswith(_WHOLE_LINE):
            yield f"{entry.rows[0].partition('#')[0]}#{' '.join(text.split())}\n"
        else:
            yield from (_row(char, entry.box, 0, original.index) for char in " ".join(text.split()))
    yield from _glyph_rows(added[len(entries)], page.height, original.index)


def _after_separators(entries: list[_Entry], key: int) -> int:
    return next((later for later in range(key + 1, len(entries)) if entries[later].text.strip()), len(entries))


def _glyph_rows(words: Iterable[Word], height: int, page: int) -> Iterator[str]:
    for word in words:
        for glyph in word.glyphs:
            if symbol := "".join(glyph.text.split()):
                yield _row(symbol, glyph.box, height, page)


def _row(symbol: str, box: Box, height: int, page: int) -> str:
    return f"{symbol} {box.left} {height - box.bottom} {box.right} {height - box.top} {page}\n"
