import copy
import gc
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

import inftysvm
from inftysvm import pipeline
from inftysvm.classify.loading import SHIPPED_MODEL
from inftysvm.errors import InputError, UsageError
from inftysvm.formats import write

WORDS = [
    ("Suppose", [61, 72, 221, 113]),
    ("that", [238, 72, 318, 105]),
    ("x", [337, 84, 360, 105]),
    ("€", [378, 79, 400, 106]),
    ("R", [418, 73, 449, 104]),
]


@pytest.fixture(scope="module")
def line(gray):
    return gray[:120, :462].copy()


def test_an_engines_words_are_corrected(line):
    page = inftysvm.refine(line, WORDS)
    assert page.text == "Suppose that 𝑥 ∈ ℝ"
    assert [glyph.base for glyph in page.glyphs[-3:]] == ["x", "€", "R"]


def test_lines_polygons_confidences_and_blanks_are_accepted(line):
    polygon = np.array([[60.5, 70.2], [455, 70], [900, 116], [60, 116]])
    items = iter([(" ", (0, 0, 0, 0)), ("Suppose that x € R\n", polygon, np.float32(0.8))])
    assert inftysvm.refine(line, items).text == "Suppose that 𝑥 ∈ ℝ"


def test_styled_letters_can_be_turned_off(line):
    page = inftysvm.refine(line, WORDS, styled=False)
    assert page.text == "Suppose that x ∈ R"
    assert page.glyphs[-1].style == "blackboard"


def test_the_arguments_are_unchanged(line):
    image, words = 255 - line, copy.deepcopy(WORDS)
    inftysvm.refine(image, words)
    assert np.array_equal(image, 255 - line)
    assert words == WORDS


def test_threads_give_the_same_pages(line, tmp_path):
    Image.fromarray(line).save(tmp_path / "line.pdf", resolution=300)
    images = [line, line[:, :330], tmp_path / "line.pdf"] * 3
    alone = [inftysvm.refine(image, engine="builtin") for image in images[:3]] * 3
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda image: inftysvm.refine(image, engine="builtin"), images)) == alone


def test_a_model_and_a_page_can_go_to_another_process(line, model):
    page = inftysvm.refine(line, WORDS, model=pickle.loads(pickle.dumps(model)))
    assert pickle.loads(pickle.dumps(page)) == inftysvm.refine(line, WORDS)


def test_a_model_file_is_read_once_until_it_changes(tmp_path):
    path = shutil.copy(SHIPPED_MODEL, tmp_path / "own.model")
    assert pipeline.find_model(path) is pipeline.find_model(str(path))
    path.write_bytes(b"spoilt")
    with pytest.raises(inftysvm.InftysvmError, match=r"own\.model"):
        pipeline.find_model(path)


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("word", r"not \(text, box\)"),
        (((1, 1, 9, 9), "word"), r"not \(text, box\)"),
        (("word", (1, 1, 9)), "a box is"),
        (("word", (1, 1, 9, float("nan"))), "a box is"),
        (("word", (300, 60, 80, 40)), "no area"),
        (("word", (5, 5, 5, 9)), "no area"),
        (("word", (500, 5, 600, 9)), "outside the page"),
        (("word", (1, 1, 9, 9), 96), "from 0 to 1"),
    ],
)
def test_a_bad_item_is_named(line, item, cause):
    with pytest.raises(InputError, match=f"item 1, .*{cause}"):
        inftysvm.refine(line, [WORDS[0], item])


def test_an_unknown_threshold_is_refused(line):
    with pytest.raises(UsageError, match="otsu"):
        inftysvm.refine(line, WORDS, threshold="best")


def test_the_page_of_a_book_meets_its_page_of_the_ocr_file(make_pages, here):
    book = make_pages("book.tif", 200, 400)
    pages = [inftysvm.refine(book, page=number, engine="builtin") for number in (1, 2)]
    (here / "book.hocr").write_bytes(b"".join(write(pages, "hocr")))
    assert inftysvm.refine(book, "book.hocr", page=2).width == 400
    with pytest.raises(InputError, match="has 2 pages"):
        inftysvm.refine(book)
    with pytest.raises(InputError, match=r"book\.hocr: has 2 pages"):
        inftysvm.refine(make_pages("page.png", 200), "book.hocr")


@pytest.mark.parametrize("engine", ["builtin", "tesseract"])
@pytest.mark.parametrize(("shape", "level"), [((1, 1), 0), ((1, 1), 255), ((600, 400), 0), ((600, 400), 255)])
def test_a_page_without_print_has_no_text(shape, level, engine, tesseract):
    page = inftysvm.refine(np.full(shape, level, np.uint8), engine=engine)
    assert (page.height, page.width, page.text) == (*shape, "")


@pytest.mark.parametrize("running", [True, False])
def test_the_collector_of_cycles_is_left_as_it_was(line, running, monkeypatch):
    try:
        gc.enable() if running else gc.disable()
        inftysvm.refine(line, WORDS)
        assert gc.isenabled() == running
        monkeypatch.setattr(pipeline, "conclude", lambda *_, **__: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            inftysvm.refine(line, WORDS)
        assert gc.isenabled() == running
    finally:
        gc.enable()
