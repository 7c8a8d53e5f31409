"""Learning from corrections."""

import csv
import json

import cv2
import numpy as np
import pytest
from PIL import Image

import inftysvm
from inftysvm.document import Box
from inftysvm.features import trim
from inftysvm.imaging.load import load_gray
from inftysvm.learn.adapt import adapt
from inftysvm.report.corrections.cutting import cut_glyph
from inftysvm.symbols import new_symbol, symbol_for_label

HOUSE = new_symbol("⌂")


def houses(count, seed):
    """A symbol that the table lacks, in many sizes and weights."""
    rng, bitmaps = np.random.default_rng(seed), []
    for _ in range(count):
        corners = np.array([[0, 4], [0, 2], [2, 0], [4, 2], [4, 4], [2, 4], [2, 3], [2, 4]]) + rng.normal(
            0, 0.02, (8, 2)
        )
        size, paper = rng.uniform(9, 14), np.zeros((80, 80), np.uint8)
        cv2.polylines(paper, [np.rint(corners * size + 8).astype(np.int32)], True, 1, int(rng.integers(2, 4)))
        bitmaps.append(trim(paper > 0))
    return bitmaps


def texts(model, bitmaps):
    return [reading.text for reading in model.classify(bitmaps)]


@pytest.fixture(scope="module")
def glyphs(fixtures):
    """The sample page's bitmaps, by Infty code."""
    gray, found = load_gray(fixtures / "sample.png"), {}
    with (fixtures / "sample.truth.csv").open() as file:
        for row in csv.DictReader(file):
            box = Box(*(int(row[edge]) for edge in Box._fields))
            found.setdefault(row["code"], []).append(cut_glyph(gray, box, 21, 0))
    return found


def test_a_new_symbol_is_learned_and_nothing_is_forgotten(model, glyphs, tmp_path):
    others = [bitmap for bitmaps in glyphs.values() for bitmap in bitmaps]
    before = model.classify(others)
    result = adapt(model, houses(5, seed=0), [HOUSE] * 5)
    assert result[1:] == (5, 0, 5, (HOUSE,))
    result.model.save(tmp_path / "book.model")
    adapted = inftysvm.load_model(tmp_path / "book.model")
    assert texts(adapted, houses(20, seed=1)).count("⌂") >= 18
    assert adapted.classify(others) == before
    assert "⌂" not in texts(model, houses(5, seed=0)), "the model that it started from is unchanged"


def test_nothing_is_committed_where_the_model_is_right(model, glyphs):
    assert adapt(model, glyphs["0852"], [symbol_for_label("ℝ")])[1:] == (0, 0, 0, ())


def test_a_correction_reaches_the_other_glyphs_of_its_typeface(model, glyphs):
    mirrored = [np.ascontiguousarray(bitmap[:, ::-1]) for bitmap in glyphs["0165"]]
    assert "e" not in texts(model, mirrored)
    adapted = adapt(model, mirrored[:5], [symbol_for_label("e")] * 5).model
    assert texts(adapted, mirrored[5:]).count("e") > len(mirrored[5:]) / 2
    assert texts(adapted, glyphs["0161"] + glyphs["016f"]) == texts(model, glyphs["0161"] + glyphs["016f"])


def test_a_glyph_given_as_right_is_guarded(model, glyphs):
    thick = cv2.dilate(np.pad(glyphs["0165"][0], 1).astype(np.uint8), np.ones((1, 2))) > 0
    bitmaps, symbols = [trim(thick), glyphs["0165"][0]], [symbol_for_label("c"), symbol_for_label("e")]
    assert texts(adapt(model, bitmaps, symbols).model, bitmaps) == ["c", "e"]


def test_letters_that_differ_by_size_are_told_by_it(model, glyphs):
    small = glyphs["016f"][0]
    large = small.repeat(2, axis=0).repeat(2, axis=1)
    adapted = adapt(model, [small, large], [symbol_for_label("o"), symbol_for_label("O")]).model
    assert texts(adapted, [small, large]) == ["o", "O"]


def test_adapting_again_keeps_the_earlier_lessons_unless_it_contradicts_them(model, glyphs):
    house, letter = houses(1, seed=0), glyphs["0852"]
    first = adapt(model, house + letter, [HOUSE, symbol_for_label("ℙ")]).model
    second = adapt(first, letter, [symbol_for_label("𝔹")]).model
    assert texts(second, house + letter) == ["⌂", "𝔹"]


def test_contradictory_corrections_are_counted_as_misread(model):
    result = adapt(model, houses(1, seed=0) * 2, [HOUSE, new_symbol("☖")])
    assert (result.misread_after, result.committed) == (2, 0)


def test_a_neighbours_ink_is_left_out():
    gray = np.full((60, 60), 255, np.uint8)
    gray[10:50, 19:30] = gray[10:14, 33:60] = 0
    assert cut_glyph(gray, Box(20, 10, 36, 50), 30, 0).shape == (40, 11)


@pytest.mark.parametrize("format", ["csv", "hocr"])
def test_a_corrected_page(cli, sample, format):
    """The user says that this book's ω is an italic w: among glyphs with boxes, or in a word."""
    if format == "csv":
        text = (sample / "sample.truth.csv").read_text().replace(",4278", ",4177")
    else:
        page = inftysvm.refine("sample.png", engine="builtin")
        spans = (
            f"<span class='ocr_line' title='bbox {' '.join(map(str, line.box))}'>{line.text}</span>"
            for line in page.lines
        )
        text = f"<div class='ocr_page' title='bbox 0 0 {page.width} {page.height}'>{''.join(spans)}</div>"
        text = text.replace("ω", "𝑤")
    (sample / f"sample.truth.{format}").write_text(text, "utf-8")
    assert cli("adapt", f"sample.truth.{format}", "-o", "book.model").exit_code == 0
    before, after = (
        inftysvm.refine("sample.png", engine="builtin", model=model).text for model in (None, "book.model")
    )
    assert "ω" in before
    assert after == before.replace("ω", "𝑤")


def test_a_folder_of_glyphs(cli, here):
    (here / "set/⌂").mkdir(parents=True)
    for number, bitmap in enumerate(houses(3, seed=0)):
        Image.fromarray(~bitmap).save(here / f"set/⌂/{number}.png")
    result = cli("adapt", "set", "-o", "book.model")
    assert result.stderr.splitlines()[:2] == ["Glyphs: 3. Misread before: 3. Now: 0.", "New symbols: ⌂"]


def test_the_stored_corrections_open(cli, sample, fixtures):
    assert cli("adapt", fixtures / "sample.corrections.json", "-o", "book.model").exit_code == 0
    assert "ϐ" in inftysvm.refine("sample.png", engine="builtin", model="book.model").text


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"char": "two"}, "glyph 1: needs one character"),
        ({"style": "gothic"}, "glyph 1: needs one character, and one of the styles"),
        ({"image": "AAAA"}, "glyph 1: its image is no PNG"),
        ({"box": [900, 900, 910, 910]}, "glyph 1: its box holds no ink"),
        ({"box": None}, "damaged"),
    ],
)
def test_bad_corrections_get_one_line(cli, here, fixtures, change, cause):
    saved = json.loads((fixtures / "sample.corrections.json").read_bytes())
    (here / "bad.json").write_text(json.dumps(saved | {"glyphs": [saved["glyphs"][0] | change]}))
    result = cli("adapt", "bad.json", "-o", "book.model")
    assert (result.exit_code, result.stderr.count("\n")) == (3, 1)
    assert f"bad.json: {cause}" in result.stderr
    assert not (here / "book.model").exists()
