"""Our own JSON, which holds everything in a `Page`."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from inftysvm.document import Block, Glyph, Line, Page, Word
from inftysvm.errors import InputError, LimitError
from inftysvm.formats.codec import Mismatch, from_plain, to_plain
from inftysvm.formats.records import OcrPage, Span
from inftysvm.symbols import STYLES

SCHEMA = 1
_DECIMALS = 4
_MOST_CELLS = 1_000_000


def write(pages: Iterable[Page]) -> Iterator[str]:
    # numpy's scalars pass for Python's everywhere but here.
    encoder = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=lambda scalar: scalar.item())
    yield f'{{"schema":{SCHEMA},"pages":['
    for index, page in enumerate(pages):
        yield (",\n" if index else "\n") + encoder.encode(_page(page))
    yield "\n]}\n"


def _page(page: Page) -> dict[str, Any]:
    return {
        "width": page.width,
        "height": page.height,
        "skew": _short(page.skew),
        "rotation": page.rotation,
        "lines": [_line(line) for line in page.lines],
        "formulas": to_plain(page.formulas),
        "blocks": to_plain(page.blocks),
        "figures": page.figures,
        "unplaced": to_plain(page.unplaced),
        "warnings": page.warnings,
    }


def _line(line: Line) -> dict[str, Any]:
    return {"text": line.text, "box": line.box, "words": [_word(word) for word in line.words]}


def _word(word: Word) -> dict[str, Any]:
    return {"text": word.text, "box": word.box, "glyphs": [_glyph(glyph) for glyph in word.glyphs]}


def _glyph(glyph: Glyph) -> dict[str, Any]:
    """Spelt out rather than left to `to_plain`: glyphs are nearly all of a file's size and time."""
    record = {
        "box": glyph.box,
        "char": glyph.char,
        "style": glyph.style,
        "bold": glyph.bold,
        "text": glyph.text,
        "script": glyph.script,
        "math": glyph.math,
        "confidence": _short(glyph.confidence),
        "base": glyph.base,
    }
    if glyph.alternatives:
        record["alternatives"] = [(char, style, _short(chance)) for char, style, chance in glyph.alternatives]
    if glyph.strokes:
        record["strokes"] = glyph.strokes
    if glyph.duels:
        record["duels"] = [(challenger, incumbent, _short(score)) for challenger, incumbent, score in glyph.duels]
    return record


def _short(number: float) -> float:
    return round(float(number), _DECIMALS)


def parse(text: str, name: str) -> tuple[Page, ...]:
    try:
        document = json.loads(text)
    except RecursionError as error:
        raise LimitError(f"{name}: nested too deeply") from error
    except ValueError as error:
        raise InputError(f"{name}: broken JSON: {error}") from error
    schema = document.get("schema") if isinstance(document, dict) else None
    if type(schema) is not int or schema < 1 or "pages" not in document:
        raise InputError(f'{name}: JSON that is no result of ours: it lacks a "schema" number or "pages"')
    if schema > SCHEMA:
        raise InputError(f"{name}: has schema {schema}, and this version reads up to {SCHEMA}; upgrade inftysvm")
    try:
        pages: tuple[Page, ...] = from_plain(tuple[Page, ...], document["pages"])
    except Mismatch as error:
        raise InputError(f"{name}: pages{error}") from error
    for number, page in enumerate(pages, 1):
        if fault := _fault(page):
            raise InputError(f"{name}: page {number} has {fault}")
    return pages


def _fault(page: Page) -> str | None:
    """What is wrong with a page beyond its types."""
    glyphs = page.glyphs
    if page.width <= 0 or page.height <= 0:
        return "no area"
    if page.rotation not in (0, 90, 180, 270):
        return "a rotation that is not 0, 90, 180 or 270"
    if not all(line.words and all(word.glyphs for word in line.words) for line in page.lines):
        return "a line without words or a word without glyphs"
    if any(glyph.box.width < 0 or glyph.box.height < 0 for glyph in glyphs):
        return "a box that is not [left, top, right, bottom]"
    if unknown := {glyph.style for glyph in glyphs}.difference(STYLES):
        return f"the unknown style {min(unknown)[:40]!r}"
    if not all(0 <= index < len(glyphs) for formula in page.formulas for index in formula.glyphs):
        return "a formula of glyphs that it lacks"
    if page.blocks and sorted(index for block in page.blocks for index in block.lines) != list(range(len(page.lines))):
        return "blocks that don't hold each of its lines once"
    if not all(map(_is_sound, page.blocks)):
        return "a block with a level or cells that make no sense"
    return None


def _is_sound(block: Block) -> bool:
    cells, (rows, columns) = block.cells, block.shape
    placed = all(min(cell[:2]) >= 0 < min(cell[2:4]) and cell.lines for cell in cells)
    whole = sorted(index for cell in cells for index in cell.lines) == sorted(block.lines)
    small = max(rows * columns, sum(cell.rows * cell.columns for cell in cells)) <= _MOST_CELLS
    least_level = int(block.kind in ("heading", "item", "code"))
    return least_level <= block.level < 100 and (
        bool(cells) and placed and whole and small if block.kind == "table" else not cells
    )


def as_ocr(page: Page) -> OcrPage:
    """An earlier result as the engine's reading."""
    lines = (Span.of(map(_word_span, line.words), " ") for line in page.lines)
    return OcrPage(width=page.width, height=page.height, lines=tuple(lines))


def _word_span(word: Word) -> Span:
    glyphs = tuple(Span(glyph.text, glyph.box, glyph.confidence) for glyph in word.glyphs)
    return Span(word.text, word.box, min(glyph.confidence for glyph in word.glyphs), glyphs)
