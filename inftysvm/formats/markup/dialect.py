"""What reading, writing and updating need to know about a format."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import ClassVar, Self

from lxml import etree

from inftysvm.document import Block, Box, Page
from inftysvm.formats.markup import trees
from inftysvm.formats.markup.drafts import Draft, Level
from inftysvm.formats.markup.trees import Element


class Dialect(ABC):
    """One document in hOCR, ALTO or PAGE. Methods that read raise ValueError for a malformed number."""

    repeats_text: ClassVar[bool] = False
    """Whether lines and blocks hold the text of their parts once more."""
    splits_ligatures: ClassVar[bool] = False
    """Whether a glyph must be one character."""
    id_attribute: ClassVar[str] = "id"
    inherited: ClassVar[tuple[str, ...]]
    """The attributes of a word that hold for each piece when it is split."""
    closing: ClassVar[str]
    """What follows the pages of a new file."""

    def __init__(self, root: Element) -> None:
        self.root = root
        self.namespace = str(root.tag).removesuffix(trees.local_name(root))
        self._counts: Counter[str] = Counter()

    @classmethod
    def blank(cls) -> Self:
        """For a new file. Its elements have no namespace of their own: they take the one that `opening` declares."""
        return cls(etree.Element("blank"))

    # Reading

    @abstractmethod
    def pages(self) -> list[Element]: ...

    @abstractmethod
    def size(self, page: Element) -> tuple[int, int] | None: ...

    @abstractmethod
    def blocks(self, page: Element) -> Iterable[tuple[Element, Sequence[Element]]]:
        """Each block of text in reading order, with its lines."""

    @abstractmethod
    def parts(self, element: Element, level: Level) -> Sequence[Element]:
        """A line's words or a word's glyphs."""

    @abstractmethod
    def text(self, element: Element, has_parts: bool) -> str:
        """The text that the element holds itself, rather than through its parts."""

    @abstractmethod
    def box(self, element: Element) -> Box | None: ...

    @abstractmethod
    def confidence(self, element: Element) -> float | None: ...

    def area(self, block: Element) -> Element:
        """What holds a block with the others of its column or region, in a format that has paragraphs as blocks."""
        return block

    def angle(self, line: Element) -> float:
        """The degrees by which a line is turned anticlockwise."""
        return 0

    # Writing

    @abstractmethod
    def opening(self, image_name: str) -> str:
        """What precedes the pages of a new file."""

    @abstractmethod
    def new_page(self, page: Page, index: int, image_name: str, blocks: list[Element]) -> Element:
        """A page of these blocks and of its figures."""

    @abstractmethod
    def typed(self, block: Block, texts: list[Element]) -> Element:
        """A block, marked as its kind. `texts` has one element for each cell of a table, and otherwise one at most."""

    @abstractmethod
    def create(self, draft: Draft) -> Element:
        """An element with an id, a box and styles, but no text or parts yet."""

    @abstractmethod
    def set_box(self, element: Element, box: Box) -> None: ...

    @abstractmethod
    def set_text(self, element: Element, draft: Draft, previous: str) -> None:
        """Set the text, once the parts have theirs. `previous`, if any, is kept as an alternative."""

    @abstractmethod
    def insert(self, parent: Element, child: Element, after: Element | None) -> None:
        """Put a new or moved line, word or glyph after another, or else first."""

    @abstractmethod
    def insert_block(self, page: Element, block: Element, after: Element | None) -> None: ...

    def insert_before(self, word: Element, piece: Element) -> None:
        word.addprevious(piece)

    def remove(self, element: Element) -> None:
        trees.remove(element)

    def can_split(self, word: Element) -> bool:
        return True

    def build(self, draft: Draft) -> Element:
        """A new element with all its parts."""
        element, last = self.create(draft), None
        for part in draft.parts:
            child = self.build(part)
            self.insert(element, child, last)
            last = child
        self.set_text(element, draft, "" if draft.base == draft.text else draft.base)
        return element

    def element(self, tag: str, /, **attributes: str) -> Element:
        return self.root.makeelement(self.namespace + tag, attributes)

    def new_id(self, kind: str) -> str:
        while True:
            self._counts[kind] += 1
            if (name := f"{kind}_{self._counts[kind]}") not in self._ids:
                return name

    @cached_property
    def _ids(self) -> frozenset[str]:
        return frozenset(self.root.xpath("//@id | //@ID | //@pcGtsId", smart_strings=False))
