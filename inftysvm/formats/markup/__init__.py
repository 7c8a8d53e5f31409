"""hOCR, ALTO and PAGE XML.

All three nest blocks, lines, words and glyphs. A `Dialect` knows how one of them spells these; reading, writing and
updating are written once, for any dialect.
"""

from collections.abc import Iterable, Iterator

from inftysvm.document import Page
from inftysvm.errors import InputError
from inftysvm.formats.markup.alto import Alto
from inftysvm.formats.markup.composing import compose
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.editing import edit
from inftysvm.formats.markup.hocr import Hocr
from inftysvm.formats.markup.nodes import as_ocr, read_blocks
from inftysvm.formats.markup.pagexml import PageXml
from inftysvm.formats.markup.trees import Tree, local_name, parse, serialize
from inftysvm.formats.records import OcrFile, OcrPage

_DIALECTS: dict[str, type[Dialect]] = {"hocr": Hocr, "alto": Alto, "page": PageXml}


def read(text: str, name: str) -> tuple[str, list[OcrPage]]:
    """The format's name and the pages."""
    tree = parse(text, name)
    format = _format(tree, name)
    dialect = _DIALECTS[format](tree.root)
    return format, [as_ocr(dialect, page, name) for page in dialect.pages()]


def write(pages: Iterable[Page], format: str, image_name: str) -> Iterator[str]:
    return compose(_DIALECTS[format].blank(), pages, image_name)


def update(source: OcrFile, pages: Iterable[Page]) -> str:
    tree = parse(source.text, source.name)
    dialect = _DIALECTS[source.format](tree.root)
    elements = dialect.pages()
    for original, page in zip(source.pages, pages, strict=True):
        element = elements[original.index]
        edit(dialect, element, read_blocks(dialect, element, source.name), original, page)
    return serialize(tree)


def _format(tree: Tree, name: str) -> str:
    root = local_name(tree.root)
    if root.lower() == "alto":
        return "alto"
    if root == "PcGts":
        return "page"
    if Hocr(tree.root).pages():
        return "hocr"
    raise InputError(f"{name}: not ALTO, PAGE XML, or hOCR with an ocr_page: its root is <{root[:40]}>")
