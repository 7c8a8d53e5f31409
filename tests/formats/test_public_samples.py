"""Other people's files, and the schemas of ALTO and PAGE."""

from dataclasses import replace
from typing import get_args

import pytest
from hypothesis import given
from lxml import etree

from inftysvm.document import Block, BlockKind, Cell
from inftysvm.formats import read_ocr
from tests.formats.samples import MARKUP, page_of, refined, tree, updated, word, written
from tests.formats.test_writing import pages

pytestmark = pytest.mark.real_data

# ALTO's schema fetches XLink's for one group of optional attributes, which we never write.
XLINK = """<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/1999/xlink">
<attributeGroup name="simpleLink"/></schema>"""


class OfflineXlink(etree.Resolver):
    def resolve(self, url, identifier, context):
        return self.resolve_string(XLINK, context) if url.endswith("xlink.xsd") else None


@pytest.fixture(scope="module")
def schemas(real_data):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(OfflineXlink())
    files = {"alto": "alto-4-4.xsd", "page": "pagecontent-2019-07-15.xsd"}
    return {key: etree.XMLSchema(etree.parse(real_data / "formats/xsd" / name, parser)) for key, name in files.items()}


@pytest.mark.parametrize("format", ["alto", "page"])
@pytest.mark.parametrize("kind", get_args(BlockKind))
def test_each_kind_of_block_is_valid(schemas, format, kind):
    page = refined()
    box, lines = page.lines[0].box, tuple(range(len(page.lines)))
    cells = tuple(Cell(index, index, 1, 2, box, (index,)) for index in lines if kind == "table")
    blocks = Block(kind=kind, box=box, lines=lines, level=1, cells=cells), Block(kind="figure", box=box)
    schemas[format].assertValid(tree(written([replace(page, blocks=blocks)], format)))


@pytest.mark.parametrize("format", ["alto", "page"])
@given(pages)
def test_new_files_are_valid(schemas, format, page):
    schemas[format].assertValid(tree(written([page], format)))


@pytest.mark.parametrize("format", ["alto", "page"])
def test_updated_files_are_valid(schemas, format):
    page = refined(extra_lines=[[word("α", 10, 90)], [word("β", 10, 160)]])
    page = page_of([word("γ", 250, 0)], *(line.words for line in page.lines))
    schemas[format].assertValid(tree(updated(MARKUP[format], page)))


def test_every_sample_is_read(real_data):
    paths = [path for path in (real_data / "formats").glob("*/*") if path.suffix in (".xml", ".hocr", ".box")]
    assert paths
    for path in paths:
        file = read_ocr(path)
        assert file.format == (path.parent.name if path.suffix == ".xml" else path.suffix[1:])
        assert file.pages[0].items()
