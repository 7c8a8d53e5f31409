import sys

import numpy as np
import psutil
import pytest
from PIL import Image

import inftysvm
from inftysvm.engines import choose_engine, run_engine
from inftysvm.engines.cleaning import cleaned
from inftysvm.errors import EngineError, UsageError

FIRST_LINE = "Suppose that 𝑥 ∈ ℝ is a positive number."


def test_tesseract_gives_words_with_boxes_and_confidences(gray, tesseract):
    first, second, *_ = run_engine("tesseract", gray)
    assert (first.text, second.text) == ("Suppose", "that")
    assert np.allclose(first.box, (61, 72, 221, 113), atol=3)
    assert 0.8 < first.confidence <= 1


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("clean.png", lambda gray: gray),
        ("dark mode.png", lambda gray: (225 - 0.76 * gray).astype(np.uint8)),
        ("white ink.png", lambda gray: np.dstack([np.full_like(gray, 255), 255 - gray])),
        ("page.jpg", lambda gray: gray),
        ("bitmap.tif", lambda gray: gray > 127),
    ],
)
def test_images_as_people_have_them_give_the_same_text(name, change, gray, tmp_path, tesseract):
    Image.fromarray(change(gray[:120])).save(tmp_path / name)
    assert inftysvm.refine(tmp_path / name).text == FIRST_LINE


def test_an_engine_gets_the_text_without_a_halftone_picture(gray):
    picture = np.asarray(Image.new("L", (gray.shape[1], 500), 210).convert("1").convert("L"))
    page = cleaned(np.vstack([gray, picture]))
    assert np.array_equal(page[: len(gray)] < 128, gray < 128)
    assert page[len(gray) :].min() == 255


def test_tesseract_gets_the_language_and_one_thread(gray, fake_tesseract, monkeypatch):
    monkeypatch.setenv("OMP_THREAD_LIMIT", "8")
    fake_tesseract(
        """[ "$1" = --list-langs ] && printf 'Languages:\\ndeu\\neng\\n' && exit
        printf 'level\\tpage_num\\tblock_num\\tpar_num\\tline_num\\tleft\\ttop\\twidth\\theight\\tconf\\ttext\\n'
        printf '5\\t1\\t1\\t1\\t1\\t1\\t2\\t3\\t4\\t50\\t"%s\\n' "$6/$OMP_THREAD_LIMIT"
        """
    )
    assert list(run_engine("auto", gray, "eng+deu")) == [('"eng+deu/1', (1, 2, 4, 6), 0.5)]


def test_a_missing_language_is_refused_even_beside_one_that_is_there(cli, three_lines, tesseract):
    result = cli(three_lines, "--engine", "tesseract", "--lang", "eng+xyz")
    assert result.exit_code == 5
    assert "lacks the language 'xyz'" in result.stderr


@pytest.mark.parametrize(
    ("script", "cause"),
    [("kill -SEGV $$", "crashed (signal 11)"), ("echo no data >&2; exit 1", "failed: no data"), ("echo ?", "no sense")],
)
def test_a_failing_tesseract_gets_one_line(script, cause, cli, three_lines, fake_tesseract, here):
    fake_tesseract(script)
    result = cli(three_lines, "--engine", "tesseract", "-o", "page.txt")
    assert result.exit_code == 5
    (message,) = result.stderr.splitlines()
    assert cause in message
    assert "three-lines.png" in message
    assert not list(here.iterdir())


def test_a_hanging_tesseract_is_stopped_with_its_children(cli, three_lines, fake_tesseract, here, wait_for, is_gone):
    fake_tesseract("sleep 600 & echo $! $1 > child; wait")
    result = cli(three_lines, "--engine", "tesseract", "--timeout", "1")
    assert result.exit_code == 5
    assert "stopped after 1 s" in result.stderr
    child, image = (here / "child").read_text().split()
    wait_for(lambda: not psutil.pid_exists(int(child)) or is_gone(psutil.Process(int(child))))
    assert not (here / image).parent.exists()


def test_without_tesseract_auto_is_the_built_in_engine(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert choose_engine("auto") == "pdf+builtin"
    for name, lang in (("tesseract", None), ("auto", "deu")):
        with pytest.raises(EngineError, match="not installed"):
            choose_engine(name, lang)


def test_another_package_adds_an_engine(staged, gray):
    image = gray[48:116, 40:228].copy()
    assert inftysvm.refine(image, engine="staged", lang="fra").text == "Suppose"
    assert [(width, lang) for width, _, lang in staged.calls()] == [(188, "fra")]
    assert np.array_equal(image, gray[48:116, 40:228])


def test_an_unknown_or_broken_engine_is_named(staged):
    with pytest.raises(UsageError, match=r"no engine 'abbyy'.*tesseract.*staged"):
        choose_engine("abbyy")
    with pytest.raises(EngineError, match="'broken' can't be loaded"):
        choose_engine("broken")


def test_rapidocr_is_refined(gray):
    pytest.importorskip("rapidocr", reason="needs the extra [rapidocr]")
    lines = inftysvm.refine(gray, engine="rapidocr").text.splitlines()
    assert lines[0] == FIRST_LINE
    assert lines[2] == "the search for a larger one never ends."
    assert not run_engine("rapidocr", np.full((40, 40), 255, np.uint8))


def test_without_rapidocr_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    with pytest.raises(EngineError, match=r"\[rapidocr\]"):
        choose_engine("rapidocr")


def test_an_engine_gets_a_screens_photo_without_its_moire_and_a_clean_page_as_it_is(gray):
    y, x = np.mgrid[: len(gray), : gray.shape[1]]
    photo = ((50 + 0.5 * gray) * (1 + 0.2 * np.sin(x * 2.1) * np.sin(y * 1.9))).astype(np.uint8)
    assert cleaned(photo)[:50].std() < photo[:50].std() / 3
    assert cleaned(gray) is gray
