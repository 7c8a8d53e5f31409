"""New files, and that each reads back as it was written."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from inftysvm.document import Alternative, Block, Box, Doubt, Duel, Formula, Glyph, Line, Page, TextItem, Word
from inftysvm.errors import InputError, UsageError
from inftysvm.formats import parse_ocr, read_json, write
from inftysvm.formats.changes import is_superseded
from inftysvm.symbols import STYLES
from tests.formats.samples import (
    HEIGHT,
    HOCR,
    MARKUP,
    REFINED_TEXT,
    WIDTH,
    by_id,
    page_of,
    read,
    refined,
    texts,
    tree,
    word,
    written,
)

symbols = st.text(st.sampled_from("<>&\"';#{\\1aℝ𝑥") | st.characters(categories="LNPS"), min_size=1, max_size=2)
shares = st.integers(0, 100).map(lambda percent: percent / 100)
boxes = st.builds(
    lambda left, top, width, height: Box(left, top, left + width, top + height),
    *(st.integers(0, WIDTH - 30), st.integers(0, HEIGHT - 30), st.integers(2, 30), st.integers(1, 30)),
)


def tuples(parts, least=0):
    return st.lists(parts, min_size=least, max_size=3).map(tuple)


glyphs = st.builds(
    Glyph,
    char=symbols,
    style=st.sampled_from(STYLES),
    bold=st.booleans(),
    text=symbols,
    confidence=shares,
    base=st.just("") | symbols,
    alternatives=tuples(st.builds(Alternative, symbols, st.sampled_from(STYLES), shares)),
    duels=tuples(st.builds(Duel, symbols, symbols, shares)),
    box=boxes,
    script=st.sampled_from(["base", "sub", "super"]),
    math=st.booleans(),
)
pages = st.builds(
    Page,
    width=st.just(WIDTH),
    height=st.just(HEIGHT),
    lines=tuples(st.builds(Line, tuples(st.builds(Word, tuples(glyphs, 1)), 1))),
    skew=shares,
    figures=tuples(boxes),
    unplaced=tuples(st.builds(TextItem, symbols, boxes, st.none() | shares)),
)


def through_json(folder, data):
    (path := folder / "result.json").write_bytes(data)
    return read_json(path)


@given(tuples(pages))
def test_json_reads_back_whole(tmp_path_factory, originals):
    assert through_json(tmp_path_factory.getbasetemp(), written(originals, "json")) == originals


@pytest.mark.parametrize("format", MARKUP)
@given(pages)
def test_markup_reads_back_with_no_text_lost(format, page):
    (back,) = read(written([page], format)).pages
    words = [word for line in page.lines for word in line.words]
    assert (back.width, back.height) == (WIDTH, HEIGHT)
    unplaced = [item for item in page.unplaced if not is_superseded(item.box, page.glyphs)]
    assert [line.text for line in back.lines] == [part.text for part in (*page.lines, *unplaced)]
    assert [item[:2] for item in back.items()] == [(part.text, part.box) for part in (*words, *unplaced)]
    for item, original in zip(back.items(), words, strict=False):
        assert item.confidence == pytest.approx(min(glyph.confidence for glyph in original.glyphs))
    if format == "alto":
        assert [item.text for item in back.finest()][: len(chars := "".join(w.text for w in words))] == list(chars)
    else:
        assert [item[:2] for item in back.finest()][: len(page.glyphs)] == [(g.text, g.box) for g in page.glyphs]


@given(pages)
def test_a_box_file_reads_back(page):
    back = parse_ocr(written([page], "box"), "page.box").pages[0].scaled_to(WIDTH, HEIGHT).items()
    assert "".join(item.text for item in back) == "".join(glyph.text for glyph in page.glyphs)
    assert {item.box for item in back} == {glyph.box for glyph in page.glyphs}


@pytest.mark.parametrize("format", MARKUP)
@given(pages, st.lists(st.none() | st.integers(0, 5), min_size=27, max_size=27))
def test_an_updated_file_holds_every_glyph_and_every_word_that_was_not_replaced(format, page, sources):
    remaining, source = iter(sources), read(MARKUP[format])
    page = page_of(
        *(
            [Word(tuple(replace(glyph, source=next(remaining)) for glyph in word.glyphs)) for word in line.words]
            for line in page.lines
        )
    )
    replaced = {glyph.source for glyph in page.glyphs}
    kept = [item for index, item in enumerate(source.pages[0].items()) if index not in replaced]
    kept = [item for item in kept if not is_superseded(item.box, page.glyphs)]
    back = read(written([page], format, source=source)).pages[0]
    expected = sorted("".join(part.text for part in (*page.glyphs, *kept)))
    for level in (back.lines, back.items(), back.finest()):
        assert sorted("".join(part.text for part in level).replace(" ", "")) == expected


def test_json_meets_the_contract():
    document = json.loads(written([page_of([word("ℝ", 10, 20)])], "json"))
    (page,) = document["pages"]
    (reals,) = page["lines"][0]["words"]
    assert (document["schema"], page["width"], page["height"], reals["text"]) == (1, WIDTH, HEIGHT, "ℝ")
    assert reals["glyphs"] == [
        {"box": [10, 20, 20, 40], "char": "R", "style": "blackboard", "bold": False, "text": "ℝ"}
        | {"script": "base", "math": False, "confidence": 0.75, "base": "R"}
    ]


def test_json_holds_formulas_and_numpy_scalars(tmp_path):
    box = Box(*np.arange(4))
    formula = Formula(
        box=box,
        display=True,
        latex="x",
        mathml="",
        glyphs=(3,),
        parents=(-1,),
        links=("",),
        doubts=(Doubt("odd", box),),
    )
    page = replace(refined(), formulas=(formula,), skew=np.float32(0.5))
    assert through_json(tmp_path, written([page], "json")) == (page,)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"schema":1', '"schema":2', "has schema 2.*upgrade inftysvm"),
        ('"schema":1', '"other":1', "no result of ours"),
        ("\n]}", "", "broken JSON"),
        ('"width":400,', "", r"pages\[0\] lacks 'width'"),
        ('"width":400', '"width":0', "page 1 has no area"),
        ('"confidence":0.75', '"confidence":NaN', r"lines\[0\].words\[0\].glyphs\[0\].confidence is not a number"),
        ('"text":"e"', '"text":"\\ud835"', r"glyphs\[1\].text is not text"),
        ("[10,10,20,30]", "[10,10,20]", "box is not a box"),
        ("[10,10,20,30]", "[10,10,5,5]", "a box that is not"),
        ('"roman"', '"serif"', "unknown style 'serif'"),
        ('"glyphs":', '"glyphs":[],"other":', "a word without glyphs"),
    ],
)
def test_bad_json_is_refused_with_the_place(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(written([refined()], "json").decode().replace(old, new))


def test_text_has_a_form_feed_between_pages():
    assert (
        written([refined(), page_of(), page_of([word("a", 0, 0)])], "text").decode() == "Let 𝑥 ∈ ℝ and\n∞ fine\n\f\fa\n"
    )


@pytest.mark.parametrize("format", ["json", "hocr", "alto", "box"])
def test_several_pages_are_written_one_at_a_time(format):
    def two_pages():
        yield refined()
        assert "∞".encode() in b"".join(pieces)
        yield page_of([word("a", 0, 0)])

    pieces = []
    pieces.extend(write(two_pages(), format))
    assert [texts(b"".join(pieces), index) for index in (0, 1)] == [REFINED_TEXT, ["a"]]


@pytest.mark.parametrize(("format", "cause"), [("page", "exactly one page"), ("tsv", "unknown format")])
def test_what_cant_be_written_is_refused(format, cause):
    with pytest.raises(UsageError, match=cause):
        write([refined(), refined()], format)


@pytest.mark.parametrize("format", MARKUP)
def test_names_and_text_that_xml_cant_hold(format):
    result = written([page_of([word("a\x01", 0, 0)])], format, image_name='<a & "b"; bbox \udce9\x02>.png')
    assert (tree(result) is not None, texts(result), read(result).pages[0].width) == (True, ["a\ufffd"], WIDTH)


@pytest.mark.parametrize(
    ("format", "query"),
    [
        ("hocr", "@data-engine-text"),
        ("alto", "*[local-name() = 'ALTERNATIVE']/text()"),
        ("page", "*[@index = 1]/*/text()"),
    ],
)
def test_a_new_file_has_the_engines_reading_where_it_differs(format, query):
    result = written([refined()], format)
    assert [by_id(result, f"word_{number}").xpath(query) for number in (1, 3, 6)] == [[], ["€"], ["oo"]]


@pytest.mark.parametrize("format", MARKUP)
def test_unplaced_text_is_written_unless_we_read_its_ink(format):
    unplaced = TextItem("~", Box(10, 8, 40, 25)), TextItem("Fig.", Box(25, 10, 100, 30))
    assert texts(written([page_of([word("Let", 10, 10)], unplaced=unplaced)], format)) == ["Let", "Fig."]


def test_blocks_become_regions_and_lines_have_baselines():
    page = page_of([word("a", 10, 10)], [word("b", 10, 35)], [word("c", 200, 10)])
    blocks = tuple(Block(kind="paragraph", box=page.lines[own[0]].box, lines=own) for own in ((0, 1), (2,)))
    result = written([replace(page, blocks=blocks)], "page")
    assert tree(result).xpath("//*[local-name() = 'TextRegion']/*/*[local-name() = 'Unicode']/text()") == ["a\nb", "c"]
    assert by_id(result, "line_1").find("{*}Baseline").get("points") == "10,30 20,30"


def test_the_date_in_page_can_be_pinned(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert b"<Created>1970-01-02T00:00:00Z<" in written([refined()], "page")


def test_a_source_in_another_format_is_ignored():
    assert written([refined()], "alto", source=read(HOCR)) == written([refined()], "alto")
