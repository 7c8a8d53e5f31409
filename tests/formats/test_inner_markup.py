"""Markup and pointers inside the text of an engine's file survive its correction."""

from dataclasses import replace

import pytest
from lxml import etree

from inftysvm.document import Box, Word
from tests.formats.samples import (
    MARKUP,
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

MATH = "<math xmlns='http://www.w3.org/1998/Math/MathML'><mi>x</mi><mo>€</mo><mi>R</mi></math>"
FORMULA = f"<span class='ocr_math' title='bbox 50 10 100 30'>{MATH}</span>"


def first_line(sources=(0,) * 5):
    return page_of(refined((*sources, 0, 0)).lines[0].words)


def hocr_line(inner):
    line = f"<span class='ocr_line' id='l' title='bbox 10 10 140 30'>{inner}</span>"
    return f"<html><body><div class='ocr_page' title='bbox 0 0 400 200'>{line}</div></body></html>"


def hocr_word(text, left):
    return f"<span class='ocrx_word' title='bbox {left} 10 {left + 30} 30'>{text}</span>"


def held_by(data, tag):
    return ["".join(element.itertext()) for element in tree(data).iter("{*}" + tag)]


@pytest.mark.parametrize(
    ("inner", "tag", "held"),
    [
        ("Let x €R <em>and</em>", "em", ["and"]),
        ("<b>Lct</b> <b>x</b>€ <b>R</b>and", "b", ["Let", "𝑥", "ℝ"]),
        ("<i class='ocr_dropcap' title='bbox 10 10 20 30'>L</i>et x € Rand", "i", ["L"]),
        (f"{hocr_word('Let', 10)} x <u>€</u> R {hocr_word('and', 110)}", "u", ["∈"]),
    ],
)
def test_a_lines_text_is_corrected_once_and_its_markup_kept(inner, tag, held):
    result = updated(hocr_line(inner), first_line())
    assert texts(result) == ["Let 𝑥 ∈ ℝ and"]
    assert held_by(result, tag) == held
    assert updated(result, first_line()) == result


@pytest.mark.parametrize(
    ("inner", "sources"),
    [(f"Let {FORMULA} and", (0,) * 5), (f"{hocr_word('Let', 10)} {FORMULA} {hocr_word('and', 110)}", (0, 1, 1, 1, 2))],
)
def test_mathml_keeps_its_structure(inner, sources):
    result = updated(hocr_line(inner), first_line(sources))
    assert texts(result) == ["Let 𝑥∈ℝ and"]
    assert (held_by(result, "mi"), held_by(result, "mo")) == (["𝑥", "ℝ"], ["∈"])


def test_a_table_cells_lines_are_corrected_in_place():
    line = page_element("TextLine", "l", (10, 10, 140, 30), "Let x € Rand")
    cell = page_element("TableCell", "c", (10, 10, 140, 30), parts=line + "<CornerPts>0 1 2 3</CornerPts>")
    result = updated(page_xml(page_element("TableRegion", "b", (10, 10, 140, 30), parts=cell)), first_line())
    assert texts(result) == ["Let 𝑥 ∈ ℝ and"]
    assert children(by_id(result, "c")) == ["Coords", "TextLine", "CornerPts"]
    assert b"TextRegion" not in result


def test_offsets_follow_their_text():
    tags = "order {{index:3;}} style {{offset:{}; length:{};italic:true;}} set {{length:1; offset:{};}}"
    line = page_element("TextLine", "l", (10, 10, 140, 30), "Let x€Ramnd")
    line = line.replace('id="l"', f'id="l" custom="{tags.format(7, 4, 6)}"')
    result = updated(page_xml(page_element("TextRegion", "b", (10, 10, 140, 30), parts=line)), first_line())
    assert by_id(result, "l").get("custom") == tags.format("Let 𝑥 ∈ ℝ and".index("and"), 3, "Let 𝑥 ∈ ℝ".index("ℝ"))


@pytest.mark.parametrize("text", MARKUP.values(), ids=MARKUP)
def test_an_id_stays_with_its_ink_when_the_engine_skipped_the_word_before(text):
    source = tree(text)
    (skipped,) = source.xpath("//*[@id = 'w5' or @ID = 'w5']")
    skipped.getparent().remove(skipped)
    text = etree.tostring(source, encoding="unicode").replace("oo fine", "fine")
    result = updated(text, refined((0, 1, 2, 3, 3, None, 4)))
    assert texts(result)[1] == "∞ fine"
    assert etree.tostring(by_id(result, "w6"), method="c14n") == etree.tostring(by_id(text, "w6"), method="c14n")


def test_new_hocr_marks_italic_and_bold_words():
    italic = [replace(glyph, style="italic") for glyph in word("so", 10, 10).glyphs]
    bold = [replace(glyph, bold=True) for glyph in word("big", 90, 10).glyphs]
    words = Word((*italic, *word(",", 30, 10).glyphs)), word("very", 45, 10), Word(tuple(bold))
    result = written([page_of(words)], "hocr")
    assert (held_by(result, "em"), held_by(result, "strong")) == (["so,"], ["big"])
    assert len(read(result).pages[0].finest()) == len("so,verybig")


@pytest.mark.parametrize(
    ("format", "mark"), [("alto", b"<Illustration"), ("page", b"<Graphic"), ("hocr", b'"ocr_image"')]
)
def test_specks_are_no_illustrations(format, mark):
    page = page_of([word("Let", 10, 10)], figures=(Box(200, 20, 203, 24), Box(300, 10, 390, 90)))
    assert written([page], format).count(mark) == 1
