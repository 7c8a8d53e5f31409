"""ALTO 2 to 4. Its unit doesn't matter to us: boxes are scaled by the size that it gives the page."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape
from typing import get_args

from lxml import etree

from inftysvm import __version__
from inftysvm.document import Block, BlockKind, Box, Page
from inftysvm.formats.markup import trees
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.drafts import Draft, Level
from inftysvm.formats.markup.trees import Element, local_name
from inftysvm.formats.values import box_of_points, box_of_size, coordinate, degrees, probability

_OPENING = """<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" \
xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" \
xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-4.xsd">
<Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation><fileName>{image}</fileName></sourceImageInformation>
  <Processing ID="inftysvm">
    <processingSoftware>
      <softwareName>inftysvm</softwareName>
      <softwareVersion>{version}</softwareVersion>
    </processingSoftware>
  </Processing>
</Description>
<Tags>
{tags}</Tags>
<Layout>
"""
_TAGS = {Level.BLOCK: "TextBlock", Level.LINE: "TextLine", Level.WORD: "String", Level.GLYPH: "Glyph"}
_BLOCKS = ("TextBlock", "ComposedBlock", "Illustration", "GraphicalElement")
_POSITION = ("HPOS", "VPOS", "WIDTH", "HEIGHT")
_STYLES = {"bold": "bold", "italic": "italics", "sub": "subscript", "super": "superscript"}
_HYPHENS = ("-", "‐", "\u00ad", "¬", "⸗", "−", "–")
_LONGEST_VARIANT = 3


class Alto(Dialect):
    splits_ligatures = True
    id_attribute = "ID"
    inherited = ("STYLEREFS", "TAGREFS", "LANG")
    closing = "</Layout>\n</alto>\n"

    def pages(self) -> list[Element]:
        return self.root.findall("{*}Layout/{*}Page")

    def size(self, page: Element) -> tuple[int, int] | None:
        width, height = (round(coordinate(page.get(key) or "0")) for key in ("WIDTH", "HEIGHT"))
        unit = (self.root.findtext("{*}Description/{*}MeasurementUnit") or "").strip()
        if unit in ("mm10", "inch1200") and not (width > 0 and height > 0):
            raise ValueError(f"the Page has no WIDTH and HEIGHT, without which {unit} can't be turned into pixels")
        return width, height

    def blocks(self, page: Element) -> Iterable[tuple[Element, Sequence[Element]]]:
        return [(block, block.findall("{*}TextLine")) for block in page.iter("{*}TextBlock")]

    def parts(self, element: Element, level: Level) -> Sequence[Element]:
        return list(element.iterchildren("{*}" + _TAGS[level.below]))

    def text(self, element: Element, has_parts: bool) -> str:
        content = element.get("CONTENT", "")
        return content + "-" if _hyphen_after(element) is not None and not content.endswith(_HYPHENS) else content

    def box(self, element: Element) -> Box | None:
        position = [element.get(key, "") for key in _POSITION]
        if all(position):
            box = box_of_size(*position)
            hyphen = _hyphen_after(element)
            if hyphen is None or not (hyphen.get("HPOS") and hyphen.get("WIDTH")):
                return box
            end = coordinate(hyphen.get("HPOS", "")) + coordinate(hyphen.get("WIDTH", ""))
            return box._replace(right=max(box.right, round(end)))
        polygon = element.find("{*}Shape/{*}Polygon")
        points = "" if polygon is None else polygon.get("POINTS", "")
        numbers = [coordinate(number) for number in points.replace(",", " ").split()]
        return box_of_points(numbers[0::2], numbers[1::2]) if len(numbers) > 1 else None

    def confidence(self, element: Element) -> float | None:
        return probability(element.get("WC") or element.get("GC"))

    def angle(self, line: Element) -> float:
        return degrees(next(filter(None, (above.get("ROTATION") for above in (line, *line.iterancestors()))), None))

    def opening(self, image_name: str) -> str:
        tags = "".join(f'  <StructureTag ID="kind_{kind}" LABEL="{kind}"/>\n' for kind in get_args(BlockKind))
        return trees.XML_DECLARATION + _OPENING.format(image=escape(image_name), version=__version__, tags=tags)

    def new_page(self, page: Page, index: int, image_name: str, blocks: list[Element]) -> Element:
        size = {"WIDTH": str(page.width), "HEIGHT": str(page.height)}
        element = self.element("Page", ID=self.new_id("page"), PHYSICAL_IMG_NR=str(index + 1), **size)
        space = etree.SubElement(element, "PrintSpace", _position(Box(0, 0, page.width, page.height)))
        space.extend(blocks)
        space.extend([self.element("Illustration", ID=self.new_id("figure"), **_position(box)) for box in page.figures])
        etree.indent(element)
        return element

    def typed(self, block: Block, texts: list[Element]) -> Element:
        if block.kind == "figure" or not texts:
            texts = [self.element("Illustration", ID=self.new_id("figure"), **_position(block.box)), *texts]
        element = texts[0]
        if block.cells or len(texts) > 1:
            element = self.element("ComposedBlock", ID=self.new_id("group"), TYPE=block.kind, **_position(block.box))
            element.extend(texts)
        element.set("TAGREFS", f"kind_{block.kind}")
        return element

    def create(self, draft: Draft) -> Element:
        element = self.element(_TAGS[draft.level], ID=self.new_id(draft.level.name.lower()), **_position(draft.box))
        if draft.level == Level.WORD and (styles := [name for key, name in _STYLES.items() if key in draft.styles]):
            element.set("STYLE", " ".join(styles))
        if draft.angle and draft.level == Level.BLOCK:
            element.set("ROTATION", str(draft.angle))
        if draft.baseline:
            element.set("BASELINE", str(sum(draft.baseline) // 2))
        return element

    def build(self, draft: Draft) -> Element:
        if draft.level == Level.WORD and self.namespace and "ns-v4" not in self.namespace:
            draft = replace(draft, parts=())  # Glyph came with version 4.
        return super().build(draft)

    def set_box(self, element: Element, box: Box) -> None:
        element.attrib.update(_position(box))
        for shape in element.findall("{*}Shape"):
            element.remove(shape)

    def set_text(self, element: Element, draft: Draft, previous: str) -> None:
        if draft.level == Level.GLYPH:
            self._set_glyph(element, draft, previous)
        elif draft.level == Level.WORD:
            self._set_string(element, draft, previous)
        elif draft.level == Level.LINE and element.find("{*}String") is None:  # A line needs at least one.
            element.append(self.build(replace(draft, level=Level.WORD, base=previous, parts=(), baseline=None)))

    def insert(self, parent: Element, child: Element, after: Element | None) -> None:
        if after is None:
            trees.insert_before_any(parent, child, [local_name(child)])
            following = child.getnext()
            if following is not None and local_name(following) == "String":
                trees.insert_after(child, self.element("SP"))
        else:
            trees.insert_after(after, child)
            if local_name(child) == "String":
                trees.insert_after(after, self._space(after, child))

    def insert_before(self, word: Element, piece: Element) -> None:
        word.addprevious(piece)
        word.addprevious(self._space(piece, word))

    def insert_block(self, page: Element, block: Element, after: Element | None) -> None:
        if after is not None:
            trees.insert_after(after, block)
            return
        space = page.find("{*}PrintSpace")
        if space is None:
            space = self.element("PrintSpace", **_position(Box(0, 0, *(self.size(page) or (0, 0)))))
            page.append(space)
        trees.insert_before_any(space, block, _BLOCKS)

    def remove(self, element: Element) -> None:
        following = element.getnext()
        if following is not None and local_name(following) == "SP":
            trees.remove(following)
        trees.remove(element)

    def can_split(self, word: Element) -> bool:
        return _hyphen_after(word) is None and word.get("SUBS_TYPE") is None

    def _space(self, before: Element, after: Element) -> Element:
        left, right = self.box(before), self.box(after)
        if not (left and right):
            return self.element("SP")
        return self.element("SP", HPOS=str(left.right), VPOS=str(left.top), WIDTH=str(max(0, right.left - left.right)))

    def _set_glyph(self, glyph: Element, draft: Draft, previous: str) -> None:
        if 0 < len(previous) <= _LONGEST_VARIANT:
            variant = self.element("Variant", CONTENT=previous)
            if self.confidence(glyph) is not None:
                variant.set("VC", glyph.get("GC", ""))
            trees.insert_before_any(glyph, variant, ["Variant"])
        glyph.set("CONTENT", draft.text)
        if draft.confidence is not None:
            glyph.set("GC", f"{draft.confidence:.4f}")

    def _set_string(self, string: Element, draft: Draft, previous: str) -> None:
        old, new = string.get("CONTENT", previous), draft.text
        if _hyphen_after(string) is not None and len(new) > 1 and new.endswith(_HYPHENS) and not old.endswith(_HYPHENS):
            new = new[:-1]
            glyphs = self.parts(string, Level.WORD)
            if glyphs and glyphs[-1].get("CONTENT") in _HYPHENS:
                string.remove(glyphs[-1])
        if old and old != new:
            alternative = self.element("ALTERNATIVE")
            alternative.text = old
            trees.insert_before_any(string, alternative, ["ALTERNATIVE", "Glyph"])
            _respell_hyphenated(string, old, new)
        string.set("CONTENT", new)
        string.attrib.pop("CC", "")  # It has a digit for each of the old characters.
        if draft.confidence is not None:
            string.set("WC", f"{draft.confidence:.4f}")


def _position(box: Box) -> dict[str, str]:
    return dict(zip(_POSITION, map(str, (box.left, box.top, box.width, box.height)), strict=True))


def _hyphen_after(string: Element) -> Element | None:
    """A hyphen at the end of a line is an element of its own, and not in the word's CONTENT."""
    following = string.getnext()
    if following is not None and local_name(following) == "SP":
        following = following.getnext()
    return following if following is not None and local_name(following) == "HYP" else None


def _respell_hyphenated(string: Element, old: str, new: str) -> None:
    """Both halves of a hyphenated word repeat the whole of it."""
    whole, half = string.get("SUBS_CONTENT", ""), string.get("SUBS_TYPE")
    if half == "HypPart1" and whole.startswith(old):
        axis, respelt = "following", new + whole.removeprefix(old)
    elif half == "HypPart2" and whole.endswith(old):
        axis, respelt = "preceding", whole.removesuffix(old) + new
    else:
        return
    for element in [string, *string.xpath(f"{axis}::*[@SUBS_TYPE][1][@SUBS_CONTENT = $whole]", whole=whole)]:
        element.set("SUBS_CONTENT", respelt)
