"""A user's programs, as they ran on release 87c5b6a, with every public call and argument. Add; never change."""

import json
import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import inftysvm

FIRST_LINE = "Suppose that 𝑥 ∈ ℝ is a positive number."


@pytest.fixture(autouse=True)
def here(fixtures, tmp_path, monkeypatch):
    shutil.copytree(fixtures, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_refine_takes_every_kind_of_image_and_argument(here):
    picture = Image.open("three-lines.png").convert("L")
    picture.save("two.pdf", resolution=300, save_all=True, append_images=[picture])
    gray = np.asarray(picture)
    for image in ("three-lines.png", here / "three-lines.png", picture, gray, gray < 128, np.dstack([gray] * 3)):
        assert inftysvm.refine(image, engine="builtin").lines[0].text == FIRST_LINE
    options = {"page": 2, "dpi": 300, "lang": None, "styled": False, "threshold": "sauvola", "timeout": 60}
    page = inftysvm.refine("two.pdf", ocr=None, engine="builtin", model=inftysvm.load_model(path=None), **options)
    assert page.text.startswith("Suppose that x ∈ R is")
    with pytest.raises(inftysvm.InftysvmError, match=r"two\.pdf"):
        inftysvm.refine("two.pdf", engine="builtin")


def test_an_engines_items_are_corrected():
    polygon = [(378, 79), (400, 79), (400, 106), (378, 106)]
    items = [("Suppose", (61, 72, 221, 113), 0.96), ("€", polygon), ("R", [418, 73, 449, 104])]
    page = inftysvm.refine("three-lines.png", iter(items))
    assert {("€", "∈"), ("R", "ℝ")} <= {(glyph.base, glyph.text) for glyph in page.glyphs}


def test_a_page_has_the_same_records():
    page = inftysvm.refine("sample.png", "sample.hocr")
    assert isinstance(page, inftysvm.Page)
    assert pickle.loads(pickle.dumps(page)) == page
    assert (page.width, page.height) == Image.open("sample.png").size
    assert (abs(page.skew) < 1, page.figures, page.unplaced) == (True, (), ())
    assert [word.text for word in page.lines[0].words[:3]] == ["Let", "𝐺", "be"]
    assert page.glyphs == tuple(glyph for line in page.lines for word in line.words for glyph in word.glyphs)

    glyph = page.glyphs[3]
    assert isinstance(glyph, inftysvm.Reading)
    assert (glyph.char, glyph.style, glyph.bold, glyph.script, glyph.math) == ("G", "italic", False, "base", True)
    left, top, right, bottom = glyph.box
    assert (glyph.box.width, glyph.box.height) == (right - left, bottom - top)
    assert page.lines[0].words[1].box == glyph.box
    assert 0.5 < glyph.confidence <= 1
    doubtful = inftysvm.refine("sample.png", "sample.hocr", model="format-1.model").glyphs
    challenger, incumbent, score = duel = next(glyph for glyph in doubtful if glyph.duels).duels[0]
    assert (duel.challenger, duel.incumbent, duel.score) == (challenger, incumbent, score)
    char, style, probability = other = next(glyph for glyph in doubtful if glyph.alternatives).alternatives[0]
    assert (other.char, other.style, other.probability) == (char, style, probability)

    (formula,) = (formula for formula in page.formulas if formula.display)
    assert "\\frac" in formula.latex
    assert "<mfrac>" in formula.mathml
    assert (formula.parsed, formula.number, formula.doubts) == (True, "", ())
    assert (page.glyphs[formula.glyphs[0]].text, formula.parents[0]) == ("𝑓", -1)
    assert {"horizontal", "upper", "lower", "right_sup"} <= set(formula.links)


def test_a_model_reads_glyphs_and_is_saved():
    model = inftysvm.load_model()
    assert isinstance(model, inftysvm.Model)
    bitmap = np.asarray(Image.open("three-lines.png").convert("L").crop((416, 70, 453, 107))) < 128
    model.save(path="copy.model")
    (read,), (corrected,) = model.classify(bitmaps=[bitmap]), inftysvm.load_model("copy.model").refine([bitmap], ["R"])
    assert (read.text, read.char, read.style) == ("ℝ", "R", "blackboard")
    assert (corrected.base, corrected.text) == ("R", "ℝ")
    assert "𝑆" in model.cluster(label="𝑠")


def test_evaluate_takes_every_argument_and_gives_the_same_keys(here):
    options = {"images": "sample.png", "ocr": "sample.hocr", "engine": "builtin", "lang": None, "model": None}
    report = inftysvm.evaluate(["sample.truth.csv"], result=None, **options)
    math = report.as_dict()["parts"]["math"]
    assert math["base"]["accuracy"]["percent"] < 50 < 90 < math["refined"]["accuracy"]["percent"]
    assert math.keys() >= json.loads((here / "report.json").read_bytes())["parts"]["math"].keys()
    for format_, suffix in [("table", "txt"), ("json", "json"), ("csv", "csv"), ("html", "html")]:
        report.save(f"new.{suffix}")
        assert (here / f"new.{suffix}").read_bytes().decode() == report.render(format_)
    as_it_stands = inftysvm.evaluate(truth="sample.truth.csv", result="sample.hocr").as_dict()
    assert as_it_stands["parts"]["math"]["refined"]["accuracy"]["percent"] < 50


def test_a_shell_script(here):
    def run(line):
        return subprocess.run([sys.executable, "-m", "inftysvm", *line.split()], capture_output=True).returncode

    options = "--pages 1 --threshold otsu --timeout 60 --jobs 1 --resume --show-corrections"
    assert run(f"refine sample.png --ocr sample.hocr --format json --output out.json {options}") == 0
    result = json.loads((here / "out.json").read_bytes())
    glyph = result["pages"][0]["lines"][0]["words"][1]["glyphs"][0]
    assert (result["schema"], glyph["text"], len(glyph["box"])) == (1, "𝐺", 4)
    assert run("evaluate sample.truth.csv --result out.json -o out.csv --fail-under 90") == 0
    assert run("evaluate sample.truth.csv --result sample.hocr --format json --fail-under 90") == 1
    assert run("refine missing.png") == 3
