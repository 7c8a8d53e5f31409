"""A real page, refined from each kind of OCR file into that kind."""

import shutil
import subprocess

import pytest

import inftysvm
from inftysvm.formats import read_ocr
from inftysvm.imaging.load import load_gray
from tests.formats.samples import texts, written

FIRST_LINE = "Suppose that 𝑥 ∈ ℝ is a positive number."
TESSERACT_OPTIONS = {
    "hocr": ["hocr"],
    "hocr with characters and choices": ["-c", "hocr_char_boxes=1", "-c", "lstm_choice_mode=2", "hocr"],
    "hocr with timesteps": ["-c", "lstm_choice_mode=1", "hocr"],
    "alto": ["alto"],
    "tsv": ["tsv"],
    "box": ["makebox"],
    "box of lines": ["lstmbox"],
    "box of WordStr": ["wordstrbox"],
}


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
@pytest.mark.parametrize("kind", TESSERACT_OPTIONS)
def test_what_tesseract_writes(fixtures, tmp_path, kind):
    image = fixtures / "three-lines.png"
    subprocess.run(["tesseract", image, tmp_path / "ocr", *TESSERACT_OPTIONS[kind]], check=True, capture_output=True)
    (path,) = tmp_path.iterdir()
    source = read_ocr(path)
    format = "page" if source.format == "tsv" else source.format
    assert source.pages[0].lines[0].text != FIRST_LINE
    assert texts(written([inftysvm.refine(image, path)], format, source=source))[0] == FIRST_LINE


def test_the_ocr_of_another_page_of_the_same_size_is_refused(fixtures):
    upside_down = load_gray(fixtures / "sample.png")[::-1, ::-1]
    with pytest.raises(inftysvm.InftysvmError, match=r"sample\.hocr: .* belongs to another page"):
        inftysvm.refine(upside_down, fixtures / "sample.hocr")
