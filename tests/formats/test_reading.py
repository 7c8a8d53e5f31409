import pickle
import re

import pytest

from inftysvm.document import Box
from inftysvm.errors import InputError, LimitError
from inftysvm.formats import parse_ocr, read_ocr
from tests.formats.samples import (
    ALTO,
    BOX,
    ENGINE_TEXT,
    HOCR,
    MARKUP,
    PAGE,
    SAMPLES,
    TSV,
    page_element,
    page_xml,
    read,
    texts,
)

SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "blank rows": lambda text: f"\n\n{text}\n\n".encode(),
}


def hocr_of(body):
    return f"<html><body><div class='ocr_page' title='bbox 0 0 400 200'>{body}</div></body></html>"


@pytest.mark.parametrize("format", SAMPLES)
def test_the_content_tells_the_format(tmp_path, format):
    (path := tmp_path / "misleading.json").write_text(SAMPLES[format], encoding="utf-8")
    file = read_ocr(path)
    assert (file.format, [line.text for line in file.pages[0].lines]) == (format, ENGINE_TEXT)
    assert pickle.loads(pickle.dumps(file)) == file


@pytest.mark.parametrize("format", [*MARKUP, "tsv"])
def test_items_are_words_with_confidences(format):
    items = read(SAMPLES[format]).pages[0].items()
    assert [item.confidence for item in items] == [0.96, 0.5, 0.4, 0.3, 0.2, 0.9]
    assert items[3][:2] == ("Rand", Box(90, 10, 140, 30))


@pytest.mark.parametrize("format", MARKUP)
def test_the_finest_level_is_glyphs_where_a_word_has_them(format):
    finest = read(MARKUP[format]).pages[0].finest()
    assert " ".join(item.text for item in finest) == "Let x € R a n d o o fine"
    assert finest[4].box == Box(110, 10, 120, 30)


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize("variant", SAVED_AS)
def test_files_read_the_same_however_they_were_saved(format, variant):
    assert read(SAVED_AS[variant](SAMPLES[format])).pages == read(SAMPLES[format]).pages


@pytest.mark.parametrize(("declared", "actual"), [("windows-1252", "cp1252"), ("UTF-16", "utf-8")])
def test_a_declared_encoding_is_followed_if_it_can_be_true(declared, actual):
    assert texts(ALTO.replace("UTF-8", declared).encode(actual)) == ENGINE_TEXT


@pytest.mark.parametrize("text", [TSV.replace("\t", ";").replace(".0", ",0"), "Page one\n" + TSV])
def test_tsv_that_went_through_a_spreadsheet(text):
    assert read(text).pages == read(TSV).pages


def test_a_quotation_mark_in_tsv_is_a_word():
    assert texts(TSV.replace("Let", '"'))[0] == '" x € Rand'


def test_pages_of_tsv_files_that_were_joined():
    assert [len(page.items()) for page in read(TSV + TSV).pages] == [6, 6]


def test_a_box_file_counts_from_the_bottom_and_gives_characters():
    items = read(BOX).pages[0].scaled_to(400, 200).items()
    assert (len(items), items[0]) == (15, ("L", Box(10, 10, 20, 30), None))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("< 1 1 9 9 0\n{ 9 1 19 9 0\n", [["<", "{"]]),
        ("7 1 1 9 9\n", [["7"]]),
        ("a 1 1 9 9 0\n  9 1 10 9 0\nb 10 1 19 9 0\n\t 19 1 20 9 0\n", [["a", "b"]]),
        ("WordStr 1 1 99 9 0 #a #1\n\t 99 1 100 9 0\n", [["a #1"]]),
        ("a 1 1 99 9 0\n  1 1 99 9 0\nb 1 1 99 9 0\n\t 1 1 99 9 0\n", [["a b"]]),
        ("a 1 1 9 9 0\nb 1 1 9 9 2\n", [["a"], [], ["b"]]),
    ],
)
def test_kinds_of_box_file(text, expected):
    assert [[item.text for item in page.items()] for page in read(text).pages] == expected


def test_an_empty_box_file_is_a_blank_page():
    assert not parse_ocr(b"", "blank.box").pages[0].items()


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<span class='ocr_line' title='bbox 1 1 90 9'>a&nbsp;&isin;\n <b>B</b></span>", ["a ∈ B"]),
        ("<SPAN CLASS=ocr_line TITLE='bbox 1 1 90 9'>a & b</SPAN><br>", ["a & b"]),
        ("<span class='big ocrx_word' title='bbox 1 1 9 9'>a</span>", ["a"]),
        ("<p class='ocr_caption'><span class='ocr_line' title='bbox 1 1 9 9'>a</span></p>", ["a"]),
        ("<span class='ocr_line' title='bbox 1 1 90 9'><span class='ocrx_word'>a</span></span>", ["a"]),
        ("<span class='ocrx_word' title='bbox 1 1 9 9'><ins class='alt'>a</ins><del>o</del></span>", ["a"]),
        ("<span class='ocrx_word' title='bbox 1 1 9 9'><span class='ocrx_cinfo'>a</span></span>", ["a"]),
        ("<span class='ocrx_word' title='bbox 1 1 9 9'> </span>", []),
    ],
)
def test_hocr_of_other_engines(body, expected):
    items = read(hocr_of(body)).pages[0].items()
    assert [item.text for item in items] == expected
    assert all(item.box[:2] == (1, 1) for item in items)


@pytest.mark.parametrize(
    "namespace", ["", "http://www.loc.gov/standards/alto/ns-v2#", "http://schema.ccs-gmbh.com/ALTO"]
)
def test_alto_in_any_namespace(namespace):
    assert texts(ALTO.replace("http://www.loc.gov/standards/alto/ns-v4#", namespace)) == ENGINE_TEXT


def test_alto_outlines_and_fractions():
    shape = '<Shape><Polygon POINTS="10.5 10 39.5 10 20 30"/></Shape>'
    text = re.sub('<String ID="w1".*?/>', f'<String CONTENT="Let">{shape}</String>', ALTO)
    assert read(text).pages[0].items()[0].box == Box(10, 10, 40, 30)


def test_the_main_reading_in_page_has_the_lowest_index():
    readings = "".join(f'<TextEquiv index="{n}"><Unicode>{n}</Unicode></TextEquiv>' for n in (10, 2, 3))
    line = page_element("TextLine", "l", (1, 1, 9, 9), parts=readings)
    assert texts(page_xml(page_element("TextRegion", "b", (1, 1, 9, 9), parts=line))) == ["2"]


def test_page_regions_come_in_reading_order_and_share_their_height_among_their_lines():
    regions = page_element("TextRegion", "c", (0, 0, 9, 9), "last") + page_element(
        "TextRegion", "b", (0, 20, 9, 60), "a\nb"
    )
    items = read(page_xml(regions)).pages[0].items()
    assert [(item.text, item.box.top, item.box.bottom) for item in items] == [
        ("a", 20, 40),
        ("b", 40, 60),
        ("last", 0, 9),
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "is empty"),
        ("Let x be real.", "not hOCR, ALTO"),
        (b"\x89PNG\r\n", "is an image"),
        ("<mets/>", "its root is <mets>"),
        ("<html><body>hello</body></html>", "hOCR with an ocr_page"),
        ("<alto/>", "holds no page"),
        (HOCR[:-400], "truncated"),
        (ALTO[:-400], "truncated"),
        (HOCR + HOCR, "several HTML documents"),
        (HOCR.replace("bbox 10 10 40 30", "bbox 10 10 40"), "line 8: the box '10 10 40' is not four numbers"),
        (ALTO.replace('HPOS="50"', 'HPOS="NaN"'), "line 8: 'NaN' is not a coordinate"),
        (ALTO.replace("pixel", "mm10").replace(' WIDTH="400"', ""), "mm10 can't be turned into pixels"),
        (PAGE.replace('points="10,10 ', 'points="10 '), "not pairs of numbers"),
        (PAGE.encode("cp1252"), "is not UTF-8 text"),
        (TSV.replace("\t90\t10", "\tninety\t10"), "line 7: left is 'ninety', not a whole number"),
        (TSV.replace("\tleft", ""), "'left' is missing"),
        ("My boxes\n" + BOX, "line 1 is not 'symbol left bottom right top page'"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_in_one_line(data, cause):
    with pytest.raises(InputError, match=f"^sample: .*{re.escape(cause)}.*$"):
        read(data)


@pytest.mark.parametrize(
    "text",
    [
        hocr_of("<b>" * 101 + "</b>" * 101),
        hocr_of("<b>" * 5000 + "</b>" * 5000),
        hocr_of("<br>" + "<div>" * 5000),
        "[" * 100_000,
        "a 1 1 9 9 999999999\n",
    ],
    ids=["xml", "deeper xml", "html", "json", "box"],
)
def test_limits(text):
    with pytest.raises(LimitError):
        read(text)


def test_entities_are_refused(tmp_path):
    (other := tmp_path / "other.txt").write_text("Let")
    doctype = f'<!DOCTYPE PcGts [<!ENTITY word SYSTEM "{other.as_uri()}">]>'
    with pytest.raises(InputError, match="declares XML entities"):
        read(PAGE.replace("<PcGts", doctype + "<PcGts").replace(">Let<", ">&word;<"))


def test_a_dtd_is_not_loaded(tmp_path):
    (dtd := tmp_path / "page.dtd").write_text('<!ENTITY word "loaded">')
    text = PAGE.replace("<PcGts", f'<!DOCTYPE PcGts SYSTEM "{dtd.as_uri()}"><PcGts')
    assert texts(text) == ENGINE_TEXT
    with pytest.raises(InputError, match="'word' not defined"):
        read(text.replace(">Let<", ">&word;<"))
