import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from inftysvm.document import Box, Glyph, Line, Page, TextItem, Word
from tests.refine.pdfs import pdf

ocrmypdf = pytest.importorskip("ocrmypdf", reason="needs the extra [ocrmypdf]")
from inftysvm.plugins import ocrmypdf_engine, ocrmypdf_layer  # noqa: E402

FIRST_LINE = "Suppose that 𝑥 ∈ ℝ is a positive number."


@pytest.fixture(autouse=True)
def scan(gray, here, tesseract):
    if not (shutil.which("pdftotext") and shutil.which("gs") and ocrmypdf_layer.math_font()):
        pytest.skip("needs poppler-utils, ghostscript and fonts-noto-core")
    Image.fromarray(gray).save("in.pdf", resolution=300, quality=95)


def hidden_text(*options):
    return subprocess.run(
        ["pdftotext", *options, "out.pdf", "-"], capture_output=True, encoding="utf-8", check=True
    ).stdout


def ocr(**options):
    assert ocrmypdf.ocr("in.pdf", "out.pdf", sidecar="out.txt", progress_bar=False, optimize=0, **options) == 0
    return hidden_text()


@pytest.mark.parametrize("options", [[], ["--output-type", "pdfa", "--no-use-threads"]])
def test_the_pdf_and_its_sidecar_hold_the_mathematics_and_the_prose(options, spawn):
    process = spawn("ocrmypdf", "--inftysvm", "--sidecar", "out.txt", *options, "in.pdf", "out.pdf")
    messages = process.communicate()[1]
    assert process.returncode == 0, messages
    assert "PDF/A" in messages
    text = hidden_text()
    assert FIRST_LINE in text
    assert "area 𝑥ℓ, and" in text  # No one font has both letters.
    assert "the search for a larger one never ends." in text
    assert Path("out.txt").read_text("utf-8").split() == text.split()


def test_an_accent_from_another_font_does_not_split_its_word(monkeypatch):
    boxes = {"𝐸": Box(220, 50, 250, 85), "\u0304": Box(228, 40, 248, 43), "𝑓": Box(252, 50, 282, 85)}
    word = Word(tuple(Glyph(char=text, text=text, base="", confidence=1, box=box) for text, box in boxes.items()))
    monkeypatch.setattr(ocrmypdf_engine, "refine", lambda *_, **__: Page(width=1, height=1, lines=(Line((word,)),)))
    assert ocr(inftysvm=True).split() == [word.text]


def test_what_is_left_of_a_typed_page_adds_nothing_when_it_is_redone():
    bar_and_tip = "150 30 8 0.5 re f 200 40 1 1 re f"
    Path("in.pdf").write_bytes(pdf(bar_and_tip))
    assert ocr(inftysvm=True, redo_ocr=True).split() == []


def test_without_the_flag_nothing_changes():
    assert "Suppose that x € R is" in ocr()
    with pytest.importorskip("pikepdf").open("out.pdf") as document:
        assert "inftysvm" not in str(document.docinfo["/Creator"])


def test_plain_letters_need_no_font_and_survive_ghostscript(monkeypatch):
    monkeypatch.setattr(ocrmypdf_layer, "math_font", lambda: None)
    with pytest.raises(ocrmypdf.MissingDependencyError, match="fonts-noto-core"):
        ocr(inftysvm=True)
    assert "that x ∈ R is" in ocr(inftysvm=True, inftysvm_plain=True, pdfa_backend="ghostscript")


def test_a_page_that_tesseract_skips_stays_skipped():
    assert ocr(inftysvm=True, tesseract_timeout=0).strip() == ""


def test_a_skewed_page_keeps_its_lines(gray):
    page = Image.fromarray(np.pad(gray, 40, "edge")).rotate(2, Image.Resampling.BICUBIC, fillcolor=255)
    page.save("in.pdf", resolution=300, quality=95)
    ocr(inftysvm=True)
    assert FIRST_LINE in " ".join(hidden_text("-raw").split())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"inftysvm": True, "pdf_renderer": "sandwich"}, "sandwich"),
        ({"inftysvm": True, "ocr_engine": "none"}, "--ocr-engine none"),
        ({"inftysvm": True, "pdfa_backend": "ghostscript"}, "garbles"),
        ({"inftysvm": True, "pdfa_image_compression": "jpeg"}, "garbles"),
        ({"inftysvm": True, "inftysvm_model": "missing.model"}, "missing.model"),
        ({"inftysvm_plain": True}, "need --inftysvm"),
    ],
)
def test_settings_that_would_lose_symbols_stop_the_run(options, cause):
    with pytest.raises(ocrmypdf.BadArgsError, match=cause):
        ocr(**options)
    assert not Path("out.pdf").exists()


def test_turned_lines_and_unplaced_words_stay_as_the_engine_read_them():
    def word(text, left):
        return Word((Glyph(char=text, text=text, base="", confidence=1, box=Box(left, 10, left + 10, 20)),))

    box = ocrmypdf.BoundingBox(0, 0, 20, 90)
    stamp = ocrmypdf.OcrElement(
        "ocr_line", box, textangle=90, children=[ocrmypdf.OcrElement("ocrx_word", box, text="Draft")]
    )
    lines = (Line((word("⊃", 5), word("𝑥", 50))),)
    page = Page(width=100, height=100, lines=lines, unplaced=(TextItem("faint", Box(40, 70, 90, 80)),))
    assert ocrmypdf_layer.text_layer(page, [stamp])[1] == "𝑥\nDraft\nfaint\n"
