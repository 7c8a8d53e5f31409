"""PAGE XML. The date in its namespace tells what a file may hold."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime

from lxml import etree

from inftysvm import __version__
from inftysvm.document import Block, Box, Page
from inftysvm.formats.markup import trees
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.drafts import Draft, Level
from inftysvm.formats.markup.offsets import moved_span, successors
from inftysvm.formats.markup.trees import Element, local_name
from inftysvm.formats.values import box_of_points, coordinate, degrees, probability
from inftysvm.symbols import unstyled

_NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
_OPENING = """<PcGts xmlns="{namespace}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" \
xsi:schemaLocation="{namespace} {namespace}/pagecontent.xsd">
<Metadata>
  <Creator>inftysvm {version}</Creator>
  <Created>{now}</Created>
  <LastChange>{now}</LastChange>
</Metadata>
"""
_TAGS = {Level.BLOCK: "TextRegion", Level.LINE: "TextLine", Level.WORD: "Word", Level.GLYPH: "Glyph"}
_TEXT_TYPES = {
    **{kind: kind for kind in ("heading", "caption", "footnote")},
    **dict.fromkeys(("paragraph", "item", "theorem", "proof"), "paragraph"),
    "title": "heading",
    "head": "header",
    "foot": "footer",
    "page_number": "page-number",
    "margin": "marginalia",
}
_HOLDERS = {"table": "TableRegion", "figure": "ImageRegion", "formula": "MathsRegion"}
_STYLES = {"bold": "bold", "italic": "italic", "monospace": "monospace", "sub": "subscript", "super": "superscript"}
_STRETCH = re.compile(r"(?<![\w-])(offset|length)\s*:\s*([0-9]{1,9})\b")
# Before this, points are elements, PlainText is required, and there are no styles, baselines or confidences.
_YEAR_OF_POINT_LISTS = 2013
_YEAR_OF_ALTERNATIVES = 2016


class PageXml(Dialect):
    repeats_text = True
    inherited = ("language", "primaryScript", "readingDirection", "production")
    closing = "</PcGts>\n"

    def __init__(self, root: Element) -> None:
        super().__init__(root)
        date = re.search(r"/([0-9]{4})-", self.namespace or _NAMESPACE)
        self.year = int(date[1]) if date else _YEAR_OF_ALTERNATIVES

    def pages(self) -> list[Element]:
        return self.root.findall("{*}Page")[:1]

    def size(self, page: Element) -> tuple[int, int] | None:
        return round(coordinate(page.get("imageWidth") or "0")), round(coordinate(page.get("imageHeight") or "0"))

    def blocks(self, page: Element) -> Iterable[tuple[Element, Sequence[Element]]]:
        order = page.find("{*}ReadingOrder")
        ranks = {} if order is None else {name: rank for rank, name in enumerate(_referenced(order))}

        def rank(region: Element) -> int:
            names = (element.get("id") for element in (region, *region.iterancestors()))
            return next((ranks[name] for name in names if name in ranks), len(ranks))

        holders = sorted(page.iter("{*}TextRegion", "{*}TableCell"), key=rank)  # Transkribus has cells of its own.
        regions = ((region, region.findall("{*}TextLine")) for region in holders)
        # A region of regions only repeats their text.
        return [(region, lines) for region, lines in regions if lines or region.find("{*}TextRegion") is None]

    def parts(self, element: Element, level: Level) -> Sequence[Element]:
        return list(element.iterchildren("{*}" + _TAGS[level.below]))

    def text(self, element: Element, has_parts: bool = False) -> str:
        readings = _readings(element)
        return (readings[0].findtext("{*}Unicode") or readings[0].findtext("{*}PlainText") or "") if readings else ""

    def box(self, element: Element) -> Box | None:
        coords = next(element.iterchildren("{*}Coords"), None)
        if coords is None:
            return None
        texts = coords.get("points", "").replace(",", " ").split()
        texts = texts or [point.get(axis, "") for point in coords.iterchildren("{*}Point") for axis in "xy"]
        if len(texts) % 2:
            raise ValueError("the points of its Coords are not pairs of numbers")
        numbers = [coordinate(text) for text in texts]
        return box_of_points(numbers[0::2], numbers[1::2]) if numbers else None

    def confidence(self, element: Element) -> float | None:
        readings = _readings(element)
        return probability(readings[0].get("conf")) if readings else None

    def angle(self, line: Element) -> float:
        # PAGE states the clockwise turn that would undo it, which is the same number.
        holders = (line, *line.iterancestors())
        keys = ("readingOrientation", "orientation")
        return sum(degrees(next(filter(None, (above.get(key) for above in holders)), None)) for key in keys)

    def opening(self, image_name: str) -> str:
        epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
        now = datetime.fromtimestamp(int(epoch), UTC) if re.fullmatch("[0-9]{1,11}", epoch) else datetime.now(UTC)
        stamp = now.strftime("%Y-%m-%dT%H:%M:%SZ")
        return trees.XML_DECLARATION + _OPENING.format(namespace=_NAMESPACE, version=__version__, now=stamp)

    def new_page(self, page: Page, index: int, image_name: str, blocks: list[Element]) -> Element:
        element = self.element("Page", imageFilename=image_name, imageWidth=str(page.width))
        element.set("imageHeight", str(page.height))
        if blocks:
            group = etree.SubElement(etree.SubElement(element, "ReadingOrder"), "OrderedGroup", id="reading_order")
            for rank, block in enumerate(blocks):
                etree.SubElement(group, "RegionRefIndexed", index=str(rank), regionRef=block.get("id", ""))
        element.extend(blocks)
        element.extend([self._outlined("GraphicRegion", "figure", box) for box in page.figures])
        etree.indent(element)
        return element

    def typed(self, block: Block, texts: list[Element]) -> Element:
        if block.kind in _HOLDERS or not texts:
            element = self._outlined(_HOLDERS.get(block.kind, "ImageRegion"), block.kind, block.box)
            element.extend(texts)
        else:
            (element,) = texts
            element.set("type", _TEXT_TYPES.get(block.kind, "other"))
        element.set("custom", f"structure {{type:{block.kind};}}")
        if block.cells:
            element.attrib.update(dict(zip(("rows", "columns"), map(str, block.shape), strict=True)))
        for cell, text in zip(block.cells, texts, strict=False):
            place = dict(zip(("rowIndex", "columnIndex", "rowSpan", "colSpan"), map(str, cell[:4]), strict=True))
            text.insert(1, roles := self.element("Roles"))
            roles.append(self.element("TableCellRole", **place))
        return element

    def create(self, draft: Draft) -> Element:
        element = self._outlined(_TAGS[draft.level], draft.level.name.lower(), draft.box)
        if draft.angle and draft.level == Level.BLOCK:
            element.set("orientation", str(draft.angle if draft.angle <= 180 else draft.angle - 360))
        if self.year >= _YEAR_OF_POINT_LISTS:
            if draft.baseline:
                ends = zip((draft.box.left, draft.box.right), draft.baseline, strict=True)
                element.append(self.element("Baseline", points=_point_list(ends)))
            if styles := {name: "true" for key, name in _STYLES.items() if key in draft.styles}:
                element.append(self.element("TextStyle", **styles))
        return element

    def set_box(self, element: Element, box: Box) -> None:
        coords = element.find("{*}Coords")
        if coords is None:
            element.insert(0, coords := self.element("Coords"))
        corners = (box.left, box.top), (box.right, box.top), (box.right, box.bottom), (box.left, box.bottom)
        if self.year >= _YEAR_OF_POINT_LISTS:
            coords.set("points", _point_list(corners))
        else:
            coords[:] = [self.element("Point", x=str(x), y=str(y)) for x, y in corners]

    def set_text(self, element: Element, draft: Draft, previous: str) -> None:
        if draft.level == Level.BLOCK:
            self._respell_regions_above(element, self.text(element), draft.text)
        readings = _readings(element)
        if previous and "offset" in element.get("custom", ""):
            element.set(
                "custom", _with_offsets_moved(element.get("custom", ""), self.text(element) or previous, draft.text)
            )
        if not readings and local_name(element) == "TableCell":
            return
        if readings and (self.year < _YEAR_OF_ALTERNATIVES or not self.text(element).strip()):
            element.remove(readings.pop(0))
        elif previous and not readings and self.year >= _YEAR_OF_ALTERNATIVES:
            readings.append(self._add_reading(element, previous, None))
        main = self._add_reading(element, draft.text, draft.confidence)
        if readings and self.year >= _YEAR_OF_ALTERNATIVES:
            # Some tools look for the index that they wrote, 0 or 1, rather than for the lowest.
            for index, reading in enumerate([main, *readings], max(0, _index(readings[0], default=0))):
                reading.set("index", str(index))

    def insert(self, parent: Element, child: Element, after: Element | None) -> None:
        if after is None:
            trees.insert_before_any(parent, child, (local_name(child), *_after_parts(parent)))
        else:
            trees.insert_after(after, child)

    def insert_block(self, page: Element, block: Element, after: Element | None) -> None:
        if after is None:
            trees.insert_before_any(page, block, ["TextRegion"])
        else:
            trees.insert_after(after := trees.child_above(after, page), block)
        self._add_to_reading_order(page, block.get("id", ""), None if after is None else after.get("id"))

    def _add_to_reading_order(self, page: Element, region: str, after: str | None) -> None:
        """Tools that follow the reading order skip the regions that it leaves out."""
        group = page.find("{*}ReadingOrder/{*}*")
        if group is None:
            return
        if local_name(group) != "OrderedGroup":
            group.append(self.element("RegionRef", regionRef=region))
            return
        members = [member for member in group.iterchildren("{*}*") if member.get("index") is not None]
        holders = [member for member in members if after in list(_referenced(member))] or members
        place = 0 if after is None else max((_index(member, default=0) + 1 for member in holders), default=0)
        later = [member for member in members if _index(member, default=0) >= place]
        for member in later:
            member.set("index", str(_index(member, default=0) + 1))
        group.insert(
            group.index(later[0]) if later else len(group),
            self.element("RegionRefIndexed", index=str(place), regionRef=region),
        )

    def _respell_regions_above(self, region: Element, old: str, new: str) -> None:
        above = next(region.iterancestors("{*}TextRegion"), None)
        if above is not None and old and old in (text := self.text(above)):
            self.set_text(above, Draft(Level.BLOCK, text.replace(old, new, 1), Box(0, 0, 0, 0)), text)

    def _outlined(self, tag: str, kind: str, box: Box) -> Element:
        element = self.element(tag, id=self.new_id(kind))
        self.set_box(element, box)
        return element

    def _add_reading(self, element: Element, text: str, confidence: float | None) -> Element:
        reading = self.element("TextEquiv")
        if self.year < _YEAR_OF_POINT_LISTS:
            etree.SubElement(reading, self.namespace + "PlainText").text = "".join(unstyled(char)[0] for char in text)
        elif confidence is not None:
            reading.set("conf", f"{confidence:.4f}")
        etree.SubElement(reading, self.namespace + "Unicode").text = text
        trees.insert_before_any(element, reading, _after_parts(element))
        return reading


def _after_parts(element: Element) -> tuple[str, ...]:
    """What the schema puts after an element's lines, words or glyphs."""
    if local_name(element) in ("TextRegion", "TableCell"):
        return "TextEquiv", "TextStyle", "CornerPts"
    return "TextEquiv", "TextStyle", "UserDefined", "Labels"


def _with_offsets_moved(custom: str, old: str, new: str) -> str:
    """Transkribus marks stretches of the text there, as in `textStyle {offset:4; length:3; italic:true;}`."""
    following = successors(old, new)

    def moved(tag: re.Match[str]) -> str:
        stated = dict(_STRETCH.findall(tag[0]))
        if "offset" not in stated:
            return tag[0]
        span = moved_span(int(stated["offset"]), int(stated.get("length", 0)), following)
        return _STRETCH.sub(lambda pair: pair[0].removesuffix(pair[2]) + str(span[pair[1] == "length"]), tag[0])

    return re.sub(r"\{[^{}]*\}", moved, custom)


def _readings(element: Element) -> list[Element]:
    """The TextEquivs, the main one first."""
    return sorted(element.iterchildren("{*}TextEquiv"), key=lambda reading: _index(reading, default=10**9))


def _index(element: Element, default: int) -> int:
    index = element.get("index", "").strip()
    return int(index) if re.fullmatch("-?[0-9]{1,9}", index) else default


def _referenced(group: Element) -> Iterator[str]:
    """The ids of the regions in a part of the reading order, in that order."""
    if name := group.get("regionRef"):
        yield name
    for member in sorted(group.iterchildren("{*}*"), key=lambda member: _index(member, default=0)):
        yield from _referenced(member)


def _point_list(points: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{max(0, x)},{max(0, y)}" for x, y in points)
