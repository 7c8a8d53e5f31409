"""hOCR: HTML whose classes name the levels, and whose titles hold the boxes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from lxml import etree

from inftysvm import __version__
from inftysvm.document import Block, Box, Page
from inftysvm.formats.markup import inner_text, trees
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.drafts import Draft, Level
from inftysvm.formats.markup.trees import Element
from inftysvm.formats.values import box_of_points, coordinate, degrees, probability

# hOCR's own <ins> and <del> would show both readings to the many tools that just take a word's text.
ALTERNATIVE = "data-engine-text"

_AREAS = {
    "title": "ocr_title",
    "formula": "ocr_display",
    "caption": "ocr_caption",
    "table": "ocr_table",
    "figure": "ocr_image",
    "head": "ocr_header",
    "foot": "ocr_footer",
    "page_number": "ocr_pageno",
    **dict.fromkeys(("footnote", "margin", "stamp"), "ocr_textfloat"),
}
_SECTIONS = ("ocr_section", "ocr_subsection", "ocr_subsubsection")
_CLASSES = " ".join(["ocr_page ocr_carea ocr_par ocr_line", *dict.fromkeys(_AREAS.values()), *_SECTIONS])
_OPENING = f"""{trees.XML_DECLARATION}<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title></title>
<meta http-equiv="Content-Type" content="text/html;charset=utf-8"/>
<meta name="ocr-system" content="inftysvm {__version__}"/>
<meta name="ocr-capabilities" content="{_CLASSES} ocrx_word ocrx_cinfo ocrp_wconf"/>
</head>
<body>
"""
_NEW = {
    Level.BLOCK: ("p", "ocr_par"),
    Level.LINE: ("span", "ocr_line"),
    Level.WORD: ("span", "ocrx_word"),
    Level.GLYPH: ("span", "ocrx_cinfo"),
}
_LINES = frozenset({"ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat"})
_WORDS = frozenset({"ocrx_word", "ocr_word"})
_GLYPHS = frozenset({"ocrx_cinfo", "ocr_cinfo", "ocr_glyph", "ocr_symbol"})
_UNREAD = ("", "del", "annotation", "annotation-xml")
_EMPHASES = {"italic": "em", "bold": "strong"}
_KIND = re.compile(r"\bocrx?_\w+")
_QUOTED = re.compile(r'"[^"]*"')
_BBOX = re.compile(r"(?:^|;)\s*bbox\s+([^;]*)")
_GLYPH_BOXES = re.compile(r"\bx_bboxes\s+([^;]*)")
# Nearly every title starts like this, and whole numbers in order need no checks.
_USUAL_BOX = re.compile(r"(?:bbox|x_bboxes(?!.*bbox))" + r" (\d{1,9})" * 4 + "(?:;|$)")
_CONFIDENCE = re.compile(r"\bx_w?conf\s+([^;\s]+)")
_ANGLE = re.compile(r"(?:^|;)\s*textangle\s+([^;\s]+)")
_PROPERTY = re.compile(r'(?:[^;"]|"[^"]*"?)+')
# These have an entry for each of the engine's characters.
_STALE_WITH_TEXT = ("x_confs", "cuts", "nlp")


class Hocr(Dialect):
    inherited = ("lang", "dir", "style", "{http://www.w3.org/XML/1998/namespace}lang")
    closing = "</body>\n</html>\n"

    def pages(self) -> list[Element]:
        found: list[Element] = self.root.xpath("descendant-or-self::*[contains(@class, 'ocr_page')]")
        return [element for element in found if _kind(element) == "ocr_page"]

    def size(self, page: Element) -> tuple[int, int] | None:
        box = self.box(page)
        # One that doesn't start at the corner is a part of the image, whose size it doesn't tell.
        return (box.right, box.bottom) if box and box.left == box.top == 0 else None

    def blocks(self, page: Element) -> Iterable[tuple[Element, Sequence[Element]]]:
        by_parent = groupby(_lines(page), key=lambda line: line.getparent())
        return [(parent, list(lines)) for parent, lines in by_parent if parent is not None]

    def parts(self, element: Element, level: Level) -> Sequence[Element]:
        if level == Level.LINE:
            # Text beside the words would be lost from view, and then be added again.
            is_whole = _has_loose_text(element) or element.get(ALTERNATIVE) is not None
            return () if is_whole else list(_words_of(element))
        if not len(element) or (element.text or "").strip():
            return ()
        return [glyph for glyph in _outermost(element, _GLYPHS) if not _is_choice(glyph)]

    def text(self, element: Element, has_parts: bool) -> str:
        if has_parts:
            return ""
        text = "".join(getattr(*place) for place in _text_places(element)) if len(element) else element.text or ""
        return " ".join(text.split())

    def box(self, element: Element) -> Box | None:
        title = element.get("title", "")
        if usual := _USUAL_BOX.match(title):
            left, top, right, bottom = map(int, usual.groups())
            if left <= right and top <= bottom:
                return Box(left, top, right, bottom)
        if '"' in title:
            title = _QUOTED.sub("", title)
        if not (match := _BBOX.search(title) or _GLYPH_BOXES.search(title)):
            return None
        numbers = [coordinate(number) for number in match[1].split()]
        if not numbers or len(numbers) % 4:
            raise ValueError(f"the box {match[1][:40]!r} is not four numbers")
        return box_of_points(numbers[0::2], numbers[1::2])

    def confidence(self, element: Element) -> float | None:
        match = _CONFIDENCE.search(element.get("title", ""))
        return probability(match[1], 100) if match else None

    def area(self, block: Element) -> Element:
        return next((above for above in block.iterancestors() if _kind(above) == "ocr_carea"), block)

    def angle(self, line: Element) -> float:
        stated = (_ANGLE.search(element.get("title", "")) for element in (line, *line.iterancestors()))
        return next((degrees(match[1]) for match in stated if match), 0)

    def opening(self, image_name: str) -> str:
        return _OPENING

    def new_page(self, page: Page, index: int, image_name: str, blocks: list[Element]) -> Element:
        # Few readers of a title respect its quotation marks.
        name = re.sub('[;"]', "_", image_name)
        image = f'image "{name}"; ' if name else ""
        element = self._new("div", "ocr_page", f"{image}bbox 0 0 {page.width} {page.height}; ppageno {index}")
        element.extend(blocks)
        element.extend([self._new("div", "ocr_image", f"bbox {_numbers(box)}") for box in page.figures])
        for child in element:
            child.tail = "\n"
        return element

    def typed(self, block: Block, texts: list[Element]) -> Element:
        kind = _SECTIONS[min(block.level, 3) - 1] if block.kind == "heading" else _AREAS.get(block.kind, "ocr_carea")
        element = self._new("table" if block.cells else "div", kind, f"bbox {_numbers(block.box)}")
        element.set("data-kind", block.kind)
        if not block.cells:
            element.extend(texts)
        held = dict(zip(block.cells, texts, strict=False))
        for row in block.rows:
            element.append(cells := self.element("tr"))
            for cell in row:
                spans = (
                    {"rowspan": str(cell.rows), "colspan": str(cell.columns)} if cell.rows * cell.columns > 1 else {}
                )
                cells.append(own := self.element("td", **spans))
                own.text = ""
                own.extend([held[cell]] if cell in held else [])
        return element

    def create(self, draft: Draft) -> Element:
        if draft.level == Level.GLYPH:
            element = self.element("span", **{"class": "ocrx_cinfo", "title": f"x_bboxes {_numbers(draft.box)}"})
            if script := draft.styles & {"sub", "super"}:
                etree.SubElement(element, self.namespace + ("sub" if "sub" in script else "sup")).text = draft.text
            return element
        title = f"bbox {_numbers(draft.box)}"
        if draft.baseline:
            left, right = draft.baseline
            title += f"; baseline {(right - left) / max(1, draft.box.width):.3f} {left - draft.box.bottom}"
        if draft.angle and draft.level == Level.LINE:
            title += f"; textangle {draft.angle}"
        element = self._new(*_NEW[draft.level], title)
        if draft.level == Level.WORD:
            element.text = ""
        return element

    def build(self, draft: Draft) -> Element:
        element = super().build(draft)
        for style, tag in _EMPHASES.items() if draft.level == Level.WORD else ():
            if style in draft.styles:
                emphasis = self.element(tag)
                emphasis.extend(list(element))
                emphasis.text, element.text = element.text, ""
                element.append(emphasis)
        return element

    def can_split(self, word: Element) -> bool:
        return _kind(word) in _WORDS

    def set_box(self, element: Element, box: Box) -> None:
        key = "x_bboxes" if _kind(element) in _GLYPHS and not _BBOX.search(element.get("title", "")) else "bbox"
        _set_properties(element, {key: _numbers(box)})

    def set_text(self, element: Element, draft: Draft, previous: str) -> None:
        if draft.level == Level.BLOCK:
            return
        if draft.level == Level.GLYPH or not self.parts(element, draft.level):
            _replace_text(element, draft.text)
        properties: dict[str, str | None] = dict.fromkeys(_STALE_WITH_TEXT)
        if draft.level != Level.GLYPH:
            properties["x_bboxes"] = None if _BBOX.search(element.get("title", "")) else _numbers(draft.box)
        if draft.confidence is not None and draft.level == Level.GLYPH:
            properties["x_conf"] = f"{100 * draft.confidence:.2f}"
        elif draft.confidence is not None:
            properties["x_wconf"] = f"{100 * draft.confidence:.0f}"
        _set_properties(element, properties)
        if previous and element.get(ALTERNATIVE) is None:
            element.set(ALTERNATIVE, trees.legal(previous))

    def insert(self, parent: Element, child: Element, after: Element | None) -> None:
        is_glyph = _kind(child) in _GLYPHS
        moving = [child, *_choices_after(child)]
        last = None if after is None else [after, *_choices_after(after)][-1]
        if last is not None and not is_glyph and not last.tail:
            last.tail = "\n"
        for element in moving:
            if last is None:
                parent.insert(0, element)
            else:
                last.addnext(element)
            # Space between glyphs would be space within the word, to a browser.
            element.tail = None if is_glyph else "\n"
            last = element

    def insert_before(self, word: Element, piece: Element) -> None:
        word.addprevious(piece)
        piece.tail = "\n"

    def insert_block(self, page: Element, block: Element, after: Element | None) -> None:
        if after is page:
            page.append(self._area(block))
        else:
            self.insert(page, self._area(block), None if after is None else trees.child_above(after, page))

    def remove(self, element: Element) -> None:
        for leaving in [element, *_choices_after(element)]:
            trees.remove(leaving)

    def _new(self, tag: str, kind: str, title: str) -> Element:
        element = self.element(tag, **{"class": kind, "id": self.new_id(kind.partition("_")[2]), "title": title})
        element.text = "\n"
        return element

    def _area(self, paragraph: Element) -> Element:
        area = self._new("div", "ocr_carea", paragraph.get("title", ""))
        area.append(paragraph)
        return area


def _kind(element: Element) -> str:
    classes = element.get("class") or ""
    if " " not in classes:
        return classes if classes.startswith(("ocr_", "ocrx_")) else ""
    match = _KIND.search(classes)
    return match[0] if match else ""


def _lines(container: Element) -> Iterator[Element]:
    """The innermost elements above words. Classes can't tell: Tesseract's ocr_caption is a line, others' a block."""
    for child in container.iterchildren("{*}*"):
        kind = _kind(child)
        if kind in _WORDS:
            yield child
        elif kind not in _GLYPHS and kind != "ocr_page":
            inner = list(_lines(child))
            holds_lines = any(_kind(element) in _LINES for element in inner)
            is_line = kind in ("ocr_line", "ocrx_line") or (kind not in ("ocr_carea", "") and _has_loose_text(child))
            only_words = all(_kind(element) in _WORDS for element in inner) or (is_line and not holds_lines)
            if kind and only_words and (inner or kind in _LINES or _text_places(child)):
                yield child
            else:
                yield from inner


def _words_of(line: Element) -> Iterator[Element]:
    """Among words, a formula or a drop capital counts as one. A line of characters has none."""
    if next(_outermost(line, _WORDS), None) is not None:
        for child in line.iterchildren("{*}*"):
            if _kind(child) in _WORDS or (_is_inline(child) and next(_outermost(child, _WORDS), None) is None):
                yield child
            elif trees.local_name(child) != "del":
                yield from _words_of(child)


def _is_inline(element: Element) -> bool:
    return bool(_kind(element)) and _kind(element) not in _GLYPHS and bool(_text_places(element))


def _has_loose_text(element: Element) -> bool:
    """Whether it holds text that no element of hOCR's holds more closely."""
    children = list(element)
    plain = (child for child in children if not _kind(child) and trees.local_name(child) not in _UNREAD)
    own = "".join([element.text or "", *[child.tail or "" for child in children]])
    return bool(own.strip()) or any(map(_has_loose_text, plain))


def _outermost(container: Element, kinds: frozenset[str]) -> Iterator[Element]:
    for child in container.iterchildren("{*}*"):
        if _kind(child) in kinds:
            yield child
        elif len(child) and trees.local_name(child) != "del":
            yield from _outermost(child, kinds)


def _is_choice(element: Element) -> bool:
    """Whether it lists readings that the engine rejected, as Tesseract's spans without a box do."""
    return "bbox" not in element.get("title", "") and _kind(element) in _GLYPHS


def _choices_after(element: Element) -> list[Element]:
    following = element.getnext()
    return [following] if following is not None and trees.local_name(following) and _is_choice(following) else []


def _text_places(element: Element) -> list[tuple[Element, str]]:
    """Where the element's reading stands, as (element, "text" or "tail"). Empty if it has none."""
    # Spans without a box are the text if there is no other, unless it is we who emptied the word.
    for with_choices in (False, element.get(ALTERNATIVE) is None):
        places = [place for place in _places(element, with_choices) if getattr(*place)]
        if any(getattr(*place).strip() for place in places):
            return places
    return []


def _places(element: Element, with_choices: bool) -> Iterator[tuple[Element, str]]:
    yield element, "text"
    for child in element:
        if trees.local_name(child) not in _UNREAD and (with_choices or not _is_choice(child)):
            yield from _places(child, with_choices)
        yield child, "tail"


def _replace_text(element: Element, text: str) -> None:
    if len(element) and (places := _text_places(element)):
        inner_text.rewrite(places, text)
    else:
        element.text = text


def _set_properties(element: Element, changes: dict[str, str | None]) -> None:
    """Set properties of the title, or remove those given as None."""
    entries = (entry.strip() for entry in _PROPERTY.findall(trees.legal(element.get("title", ""))))
    properties = {entry.split()[0]: entry for entry in entries if entry}
    properties.update({key: f"{key} {value}" if value else "" for key, value in changes.items()})
    element.set("title", "; ".join(filter(None, properties.values())))


def _numbers(box: Box) -> str:
    return " ".join(map(str, box))
