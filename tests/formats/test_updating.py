"""Refining a file into its own format."""

import re

import pytest
from lxml import etree

from inftysvm.document import Box, Page
from inftysvm.formats import parse_ocr
from tests.formats.samples import (
    ALTO,
    BOX,
    ENGINE_TEXT,
    HOCR,
    MARKUP,
    PAGE,
    REFINED_TEXT,
    by_id,
    children,
    page_element,
    page_of,
    page_xml,
    read,
    refined,
    texts,
    tree,
    updated,
    word,
    written,
)

BY_LINE = (0, 0, 0, 0, 0, 1, 1)
each_markup = pytest.mark.parametrize("text", MARKUP.values(), ids=MARKUP)


def canonical(element):
    return etree.tostring(element, method="c14n")


def readings(element):
    return [(equiv.get("index"), equiv.findtext("{*}Unicode")) for equiv in element.findall("{*}TextEquiv")]


@each_markup
def test_words_and_glyphs_are_corrected_and_split(text):
    page = read(updated(text, refined())).pages[0]
    assert [line.text for line in page.lines] == REFINED_TEXT
    assert " ".join(item.text for item in page.finest()) == "Let 𝑥 ∈ ℝ a n d ∞ fine"
    assert list(page.items()[3:5]) == [("ℝ", Box(90, 10, 100, 30), 0.75), ("and", Box(110, 10, 140, 30), 0.75)]


@each_markup
def test_all_else_is_kept(text):
    result = updated(text, refined())
    for name in ("w1", "w6", "g2", "g3", "g4", "picture"):
        assert canonical(by_id(result, name)) == canonical(by_id(text, name))
    for name in ("p", "b", "l1", "l2") if text is not PAGE else ("b", "l1", "order"):
        assert by_id(result, name).attrib == by_id(text, name).attrib
    assert by_id(result, "w4").xpath("*/@id | */@ID") == ["g1"]
    assert b"<!-- a remark -->" in result


@each_markup
def test_nothing_changes_where_the_engine_was_right_or_we_found_no_ink(text):
    assert canonical(tree(updated(text, page_of([word("Let", 10, 10, 0)])))) == canonical(tree(text))


@each_markup
def test_refining_twice_changes_nothing_more(text):
    once = updated(text, refined())
    assert updated(once, refined(range(7))) == once


@each_markup
def test_skipped_ink_joins_its_word_its_line_its_block_or_the_page(text):
    page = refined(extra_lines=[[word("α", 10, 90)], [word("β", 10, 160)]])
    fine = page.lines[1].words[1]
    lines = [line.words for line in page.lines]
    lines[1] = [word("→", 0, 50), lines[1][0], type(fine)(fine.glyphs + word("2", 80, 50).glyphs), word("γ", 100, 50)]
    result = updated(text, page_of(*lines))
    assert texts(result) == [REFINED_TEXT[0], "→ ∞ fine2 γ", "α", "β"]
    block = etree.tostring(by_id(result, "b"), encoding="unicode")
    assert "α" in block
    assert "β" not in block


@each_markup
def test_a_word_whose_ink_went_to_another_is_emptied_rather_than_said_twice(text):
    result = updated(text, page_of([word("𝑥∈", 60, 10, 1), word("ℝand", 95, 10, 1)]))
    assert texts(result) == ["Let 𝑥∈ ℝand", "oo fine"]
    assert "€" in etree.tostring(by_id(result, "w3"), encoding="unicode")


@each_markup
def test_new_ids_are_unique(text):
    ids = tree(updated(text.replace('"w1"', '"word_1"'), refined())).xpath("//@id | //@ID")
    assert len(ids) == len(set(ids))


@each_markup
def test_a_file_of_another_resolution_keeps_its_units(text):
    half = Page(width=200, height=100, lines=page_of([word("ℝ", 45, 5, 3), word("and", 60, 5, 3)]).lines)
    assert read(updated(text, half)).pages[0].items()[4][:2] == ("and", Box(120, 10, 180, 50))


@pytest.mark.parametrize(
    ("text", "pattern"), [(HOCR, '<div class="ocr_page".*</div>'), (ALTO, "<Page .*</Page>")], ids=["hocr", "alto"]
)
def test_only_the_selected_pages_change(text, pattern):
    source = read(re.sub(pattern, r"\g<0>\g<0>\g<0>", text, flags=re.S)).select([1])
    result = written([refined()], source.format, source=source)
    assert [texts(result, index) for index in range(3)] == [ENGINE_TEXT, REFINED_TEXT, ENGINE_TEXT]


def test_hocr_keeps_the_engines_reading_markup_and_choices():
    result = updated(HOCR, refined())
    x = by_id(result, "w2")
    assert (x.get("data-engine-text"), x.findtext("{*}em")) == ("x", "𝑥")
    assert x.get("title") == "bbox 50 10 60 30; x_wconf 75; x_fsize 9"
    assert [by_id(result, name).get("data-engine-text") for name in ("w4", "g1", "w5")] == ["Rand", "R", "oo"]
    assert by_id(result, "choices")[0].text == "e"
    assert by_id(result, "g2").getnext().get("id") == "g2_choices"
    assert by_id(result, "g2").getparent().get("lang") == "en"
    assert b"<title></title>" in result
    assert result.decode().splitlines()[:2] == HOCR.splitlines()[:2]


def test_hocr_of_lines_in_loose_html_and_a_code_page():
    lines = "".join(f"<span class=ocr_line title='bbox 1 1 9 9'>{text}</span><br>" for text in ENGINE_TEXT)
    html = f"<html><head><meta charset=windows-1252></head><body><div class=ocr_page>{lines}</div></body></html>"
    result = updated(html.encode("cp1252"), refined(BY_LINE))
    assert texts(result) == REFINED_TEXT
    assert b'<meta charset="utf-8">' in result


def test_alto_keeps_the_engines_reading_in_the_order_of_its_schema():
    result = updated(ALTO, refined())
    reals = by_id(result, "w4")
    assert (children(reals), reals[0].text) == (["ALTERNATIVE", "Glyph"], "Rand")
    assert by_id(result, "g1")[0].attrib == {"CONTENT": "R", "VC": "0.8"}
    assert children(by_id(result, "l1")) == ["String", "SP"] * 4 + ["String"]
    assert by_id(result, "w2").get("CC") is None


@pytest.mark.parametrize("version", ["2", "3"])
def test_older_alto_gains_no_glyphs(version):
    text = re.sub("<Glyph.*/>", "", ALTO).replace("ns-v4", f"ns-v{version}")
    result = updated(text, refined(extra_lines=[[word("β", 10, 160)]]))
    assert texts(result) == [*REFINED_TEXT, "β"]
    assert f"ns-v{version}".encode() in result
    assert b"Glyph" not in result


def test_alto_with_one_string_for_each_line_stays_so():
    text = re.sub('<String ID="w[2-4]".*?(?=</TextLine>)', "", ALTO, flags=re.S).replace("Let", ENGINE_TEXT[0])
    result = updated(text, refined((0, 0, 0, 0, 0, 1, 2)))
    assert [string.get("CONTENT") for string in by_id(result, "l1").findall("{*}String")] == REFINED_TEXT[:1]


def test_alto_strings_without_boxes():
    text = re.sub('(<(?:String|Glyph)[^>]*) HPOS="[0-9]*"', r"\1", ALTO)
    result = updated(text, refined(BY_LINE))
    assert texts(result) == REFINED_TEXT
    assert by_id(result, "w2").get("CONTENT") == "𝑥"


def test_a_hyphenated_word_in_alto():
    whole = 'SUBS_CONTENT="Randoo" SUBS_TYPE="HypPart'
    text = ALTO.replace('ID="w4"', f'ID="w4" {whole}1"').replace('ID="w5"', f'ID="w5" {whole}2"')
    text = text.replace("</String>\n  </TextLine>", '</String><HYP CONTENT="-"/></TextLine>')
    assert texts(text)[0].endswith("Rand-")
    result = updated(text, page_of([word("Band-", 90, 10, 3)], [word("os", 10, 50, 4)]))
    first, second = by_id(result, "w4"), by_id(result, "w5")
    assert first.get("CONTENT") == "".join(first.xpath("*/@CONTENT")) == "Band"
    assert first.get("SUBS_CONTENT") == second.get("SUBS_CONTENT") == "Bandos"


def test_page_has_the_new_text_first_and_the_old_second_at_every_level():
    result = updated(PAGE, refined(extra_lines=[[word("β", 10, 160)]]))
    expected = {
        "g1": ("ℝ", "R"),
        "w4": ("ℝ", "Rand"),
        "l1": (REFINED_TEXT[0], ENGINE_TEXT[0]),
        "b": ("\n".join(REFINED_TEXT), "\n".join(ENGINE_TEXT)),
    }
    for name, (new, old) in expected.items():
        assert readings(by_id(result, name)) == [("0", new), ("1", old)]
    order = [(reference.get("index"), reference.get("regionRef")) for reference in by_id(result, "order")]
    assert order == [("0", "b"), ("1", "block_1"), ("2", "picture")]


def test_page_keeps_the_spacing_of_its_lines_and_updates_regions_of_regions():
    text = PAGE.replace("oo fine", "oofine")
    inner = re.search("<TextRegion.*</TextRegion>", text, re.S)[0]
    text = text.replace(inner, page_element("TextRegion", "outer", (0, 0, 300, 150), "Let x € Rand\noofine", inner))
    assert readings(by_id(updated(text, refined()), "outer"))[0] == ("0", "Let 𝑥 ∈ ℝ and\n∞fine")


@pytest.mark.parametrize(
    "date", ["2009-03-16", "2010-03-19", "2013-07-15", "2016-07-15", "2017-07-15", "2018-07-15", "2024-07-15"]
)
def test_each_version_of_page_gets_only_what_it_allows(date):
    text = PAGE.replace("2019-07-15", date)
    if date < "2013":
        text = re.sub(r"<Coords points=\"(.*?)\"/>", r"<Coords>\1</Coords>", re.sub(' conf=".*?"', "", text))
        text = re.sub(r"(\d+),(\d+)", r'<Point x="\1" y="\2"/>', text)
    result = updated(text, refined(extra_lines=[[word("𝑦", 10, 160)]]))
    assert texts(result) == [*REFINED_TEXT, "𝑦"]
    assert date.encode() in result
    assert len(readings(by_id(result, "w2"))) == (1 if date < "2016" else 2)
    assert [mark in result for mark in (b"points=", b"conf=", b"TextStyle", b"Baseline")] == [date > "2013"] * 4
    assert (b"<PlainText>x<" in result) == (date < "2013")


@pytest.mark.parametrize(
    ("line_texts", "block_text", "sources"),
    [(ENGINE_TEXT, None, BY_LINE), ([], "\n".join(ENGINE_TEXT), BY_LINE), ([None, None], None, [None] * 7)],
    ids=["lines", "regions", "outlines alone"],
)
def test_page_without_words_stays_without(line_texts, block_text, sources):
    lines = [
        page_element("TextLine", f"l{n}", (10, 10 + 40 * n, 140, 30 + 40 * n), t) for n, t in enumerate(line_texts)
    ]
    text = page_xml(page_element("TextRegion", "b", (10, 10, 200, 70), block_text, "".join(lines)))
    result = updated(text, refined(sources))
    assert texts(result) == readings(by_id(result, "b"))[0][1].split("\n") == REFINED_TEXT
    assert children(by_id(result, "b")).count("TextLine") == len(lines)
    assert b"<Word" not in result


def test_a_box_file_changes_only_in_the_rows_that_changed():
    page = page_of([word("L", 11, 11, 0), word("𝑥", 50, 10, 3), word("∈", 70, 10, 3)], [word("β", 10, 160)])
    rows = BOX.splitlines()
    rows[3:5] = ["𝑥 50 170 60 190 0", "∈ 70 170 80 190 0", "β 10 20 20 40 0"]
    assert updated(BOX + "z 1 1 9 9 1\n", page).decode().splitlines() == [*rows, "z 1 1 9 9 1"]


@pytest.mark.parametrize(
    "spell",
    [
        lambda text: f"WordStr 10 170 80 190 0 #{text}\n\t 80 170 81 190 0\n",
        lambda text: "".join(f"{char} 10 170 80 190 0\n" for char in text + "\t"),
    ],
    ids=["WordStr", "a row for each character"],
)
def test_a_box_file_of_lines_keeps_its_kind(spell):
    source = parse_ocr(spell("x € R").encode(), "line.box")
    page = page_of([word("𝑥", 10, 10, 0), word("∈", 30, 10, 0), word("ℝ", 50, 10, 0)])
    assert written([page], "box", source=source).decode() == spell("𝑥 ∈ ℝ")
