"""Files that release 87c5b6a wrote. Never write them again.

`format-1.model` is an adapted network with kernel SVMs, and `format-1-paper.model` is `train --recipe paper` on the
sample page's glyphs. `format-1.readings.json` has what that release read with each.
Stored results, reports and corrections are also opened in formats/test_stored.py and in report/.
"""

import csv
import json

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

import inftysvm
from inftysvm.cli import main

MODELS = ["format-1.model", "format-1-paper.model"]


def sample_bitmaps(fixtures):
    picture = Image.open(fixtures / "sample.png").convert("L")
    rows = csv.DictReader((fixtures / "sample.truth.csv").read_text("utf-8").splitlines())
    boxes = [[int(row[side]) for side in ("left", "top", "right", "bottom")] for row in rows]
    return [np.asarray(picture.crop(box)) < 128 for box in boxes]


@pytest.mark.parametrize("name", MODELS)
def test_a_model_reads_glyphs_as_it_did(fixtures, tmp_path, name):
    stored = json.loads((fixtures / "format-1.readings.json").read_bytes())[name]
    inftysvm.load_model(fixtures / name).save(tmp_path / "again.model")
    for path in (fixtures / name, tmp_path / "again.model"):
        readings = inftysvm.load_model(path).classify(sample_bitmaps(fixtures))
        assert [reading.text for reading in readings] == stored.split(" ")


@pytest.mark.parametrize(
    ("name", "ocr", "phrases"),
    [
        ("format-1.model", "sample.hocr", ["group with Lie algebra", "=", "ϐ"]),
        ("format-1.model", None, ["x", "+", "=", "ϐ"]),
        ("format-1-paper.model", "sample.hocr", ["group with Lie algebra", "𝐺", "ℝ"]),
        ("format-1-paper.model", None, ["algebra", "𝐺", "ℝ"]),
    ],
)
def test_a_model_reads_a_whole_page(fixtures, name, ocr, phrases):
    page = inftysvm.refine(fixtures / "sample.png", ocr and fixtures / ocr, engine="builtin", model=fixtures / name)
    assert [phrase for phrase in phrases if phrase not in page.text] == []
    # format-1.model knows ten symbols, so it has no reason to join the dots of its i's.
    assert len(page.glyphs) == pytest.approx(len(sample_bitmaps(fixtures)), rel=0.15)
    assert page.formulas


def test_stored_corrections_adapt_a_stored_model(fixtures, tmp_path):
    arguments = [fixtures / "sample.corrections.json", "--model", fixtures / MODELS[1], "-o", tmp_path / "new.model"]
    assert CliRunner().invoke(main, ["adapt", *map(str, arguments)]).exit_code == 0
    readings = inftysvm.load_model(tmp_path / "new.model").classify(sample_bitmaps(fixtures))
    assert [reading.char for reading in readings].count("ϐ") == 1


def test_stored_reports_pool_and_stored_results_are_scored(fixtures):
    def math(report):
        return report.as_dict()["parts"]["math"]["refined"]["accuracy"]

    stored = fixtures / "report.json"
    pooled = inftysvm.evaluate([stored, fixtures / "sample.truth.csv"], engine="builtin")
    assert math(pooled)["total"] == 2 * math(inftysvm.evaluate(stored))["total"]
    assert math(inftysvm.evaluate(fixtures / "result.json", result=fixtures / "result.json"))["percent"] == 100
