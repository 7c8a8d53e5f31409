import cv2
import numpy as np
import pytest
from PIL import Image

import inftysvm
from inftysvm.document import Box
from inftysvm.errors import LimitError
from inftysvm.formats import write
from inftysvm.formats.records import OcrPage, Span
from inftysvm.imaging.prepare import prepare
from inftysvm.imaging.threshold import binarize
from inftysvm.segment import figures
from inftysvm.straighten import Upright, straightened, turning

TEXT = (
    "Let $𝑥∈ℝ$ be a point where the function has a simple zero, and suppose that the curve meets every line through "
    "that point in at most three others. Then the degree is bounded by $2𝑛+1$, and the bound cannot be made smaller "
    "without further conditions on the curve."
)


@pytest.fixture(scope="module")
def clean(typeset):
    return np.pad(typeset(TEXT, measure=24).gray, 90, constant_values=255)


@pytest.fixture(scope="module")
def expected(clean):
    page = read(clean)
    assert "".join(page.text.split()) == "".join(TEXT.replace("$", "").split())
    return page


def read(gray, **options):
    return inftysvm.refine(gray, engine="builtin", **options)


def shadowed(gray):
    return (gray * np.linspace(0.35, 1, gray.shape[1]) * np.linspace(1, 0.8, len(gray))[:, None]).astype(np.uint8)


def speckled(gray):
    specks = np.random.default_rng(0).random(gray.shape) < 0.002
    return np.where(specks, 0, gray).astype(np.uint8)


def with_scanner_edges(gray):
    gray = gray.copy()
    gray[:, :30] = gray[-25:] = gray[40:-60, -20:-17] = 0
    return gray


def with_drawing_and_rule(gray):
    gray = np.pad(gray, ((0, 500), (0, 0)), constant_values=255)
    cv2.circle(gray, (300, len(gray) - 250), 200, 0, 3)
    cv2.line(gray, (600, len(gray) - 400), (900, len(gray) - 100), 0, 3)
    return cv2.line(gray, (100, 50), (1200, 50), 0, 2)


def with_halftone(gray):
    y, x = np.mgrid[:500, : gray.shape[1]]
    screen = np.sin(x * 0.9) * np.sin(y * 0.9) > 0.3 + 0.6 * np.sin(x / 150) * np.cos(y / 110)
    return np.vstack([gray, np.where(screen, 0, 255).astype(np.uint8)])


def inverted(gray):
    return 255 - gray


def faint(gray):
    return (170 + gray * 0.25).astype(np.uint8)


def faded_on_the_right(gray):
    return (255 - (255 - gray) * np.linspace(1, 0.3, gray.shape[1])).astype(np.uint8)


def second_line(gray):
    """Its rows, with some paper above and below."""
    starts, ends = np.flatnonzero(np.diff(gray.min(axis=1) < 128)).reshape(-1, 2).T
    return slice((ends[0] + starts[1]) // 2, (ends[1] + starts[2]) // 2)


def with_a_pale_line(gray):
    gray, rows = gray.copy(), second_line(gray)
    gray[rows] = 175 + gray[rows] * (80 / 255)
    return gray


def with_a_yellow_line(gray):
    """As a program draws it, in one tone."""
    gray, rows = np.where(gray < 128, 0, 255).astype(np.uint8), second_line(gray)
    gray[rows] = np.maximum(gray[rows], 226)
    return gray


def with_a_white_line_on_a_band(gray):
    gray, rows = gray.copy(), second_line(gray)
    gray[rows, 40:-40] = 255 - gray[rows, 40:-40] * 0.8
    return gray


def with_a_shaded_line(gray):
    gray, rows = gray.copy(), second_line(gray)
    gray[rows, 200:500] = gray[rows, 200:500] * 0.5
    return gray


def watermarked(gray):
    mark = cv2.putText(np.full_like(gray, 255), "DRAFT", (200, 380), cv2.FONT_HERSHEY_SIMPLEX, 9, 0, 4)
    return (gray * np.where(cv2.erode(mark, np.ones((17, 17), np.uint8)) < 128, 0.5, 1)).astype(np.uint8)


def palely_watermarked(gray):
    """With slanting strokes, which are thin here and broad there."""
    mark = np.full_like(gray, 255)
    for left in range(150, gray.shape[1] - 300, 190):
        cv2.polylines(mark, [np.array([[left, 140], [left + 50, 330], [left + 150, 110]])], False, (180,), 26)
    return np.minimum(gray, mark)


def on_a_dark_table(gray):
    return np.pad((gray * 0.85).astype(np.uint8), 150, constant_values=35)


def with_moire(gray):
    y, x = np.mgrid[: len(gray), : gray.shape[1]]
    return ((50 + 0.5 * gray) * (1 + 0.35 * np.sin(x * 2.1) * np.sin(y * 1.9))).astype(np.uint8)


@pytest.mark.parametrize(
    "spoil",
    [
        *(shadowed, speckled, with_scanner_edges, with_drawing_and_rule, with_halftone, inverted, faint),
        *(faded_on_the_right, with_a_pale_line, with_a_white_line_on_a_band, with_a_shaded_line, watermarked),
        *(palely_watermarked, with_a_yellow_line, on_a_dark_table, with_moire),
    ],
)
def test_a_spoilt_page_reads_like_the_clean_one(clean, expected, spoil):
    assert read(spoil(clean)).text == expected.text


@pytest.mark.parametrize(("tone", "margin"), [(60, 70), (110, 12), (170, 12), (170, 70)])
def test_a_white_title_on_a_band_of_any_tone(clean, expected, typeset, tone, margin):
    title = typeset("Bounds on the degree", x_height=32).gray
    _, top, _, height = cv2.boundingRect((title < 128).view(np.uint8))
    band = np.pad(
        title[top : top + height], ((margin, margin), (0, clean.shape[1] - title.shape[1])), constant_values=255
    )
    slide = np.vstack([(255 - band * (1 - tone / 255)).astype(np.uint8), clean, np.full_like(clean, 255)])
    assert read(slide).text == f"Bounds on the degree\n{expected.text}"


def test_blur_is_sharpened_away_before_it_clots_the_letters(clean):
    blurred = cv2.GaussianBlur(clean, (0, 0), 1.7)
    true, sharpened = (prepare(gray).components.areas.sum() for gray in (clean, blurred))
    assert abs(sharpened - true) < 0.7 * (binarize(blurred).sum() - true)


def test_what_is_no_text_is_listed(clean):
    assert len(read(with_drawing_and_rule(clean)).figures) == 3


@pytest.mark.parametrize("method", ["otsu", "sauvola", "niblack", "wolf"])
def test_every_threshold_reads_a_shadowed_page(clean, expected, method):
    assert read(shadowed(clean), threshold=method).text == expected.text


def test_an_unknown_threshold_is_refused(clean):
    with pytest.raises(inftysvm.InftysvmError, match="bernsen"):
        read(clean, threshold="bernsen")


@pytest.mark.parametrize("degrees", [-20, -5, -0.4, 2, 5, 8, 14])
def test_skew_is_undone_and_boxes_stay_in_the_input(clean, expected, degrees):
    turn = cv2.getRotationMatrix2D((clean.shape[1] / 2, len(clean) / 2), -degrees, 1)
    turn[1, 2] += 200
    page = read(cv2.warpAffine(clean, turn, (clean.shape[1], len(clean) + 400), borderValue=255))
    assert page.text == expected.text
    assert page.skew == pytest.approx(degrees, abs=0.15)
    moved = centres(expected) @ turn[:, :2].T + turn[:, 2]
    assert np.abs(centres(page) - moved).max() < 4


@pytest.mark.parametrize("quarters", [1, 2, 3])
def test_a_turned_page_is_read_upright_and_boxes_stay_in_the_input(clean, quarters, engine):
    turned = np.rot90(clean, quarters)
    upright, page = (inftysvm.refine(gray, engine=engine) for gray in (clean, turned))
    assert (page.text, page.rotation, page.height, page.width) == (upright.text, 90 * quarters, *turned.shape)
    assert [formula.latex for formula in page.formulas] == [formula.latex for formula in upright.formulas]
    for one, other in zip(upright.glyphs, page.glyphs, strict=True):
        assert np.array_equal(np.rot90(cut(clean, one.box), quarters), cut(turned, other.box))
    assert f"textangle {90 * quarters}".encode() in b"".join(write([page], "hocr"))


def cut(gray, box):
    return gray[box.top : box.bottom, box.left : box.right]


def test_a_letter_that_the_engines_box_leaves_out_is_not_said_twice(clean, expected):
    words = [word for line in expected.lines for word in line.words]
    items = [("apoint" if word.text == "point" else word.text, word.box, 0.9) for word in words[:7] if word.text != "a"]
    assert "be a point where" in inftysvm.refine(clean, items).text


def test_an_engines_words_turn_with_their_page(clean, expected):
    words = [word for line in expected.lines for word in line.words]
    width = clean.shape[1]
    items = [
        (word.text, (word.box.top, width - word.box.right, word.box.bottom, width - word.box.left)) for word in words
    ]
    page = inftysvm.refine(np.rot90(clean), items)
    assert [glyph.base for glyph in page.glyphs if not glyph.math] == [
        glyph.text for glyph in expected.glyphs if not glyph.math
    ]
    assert not page.unplaced


def sure_words(page, width, height, move=lambda box: box):
    lines = [[Span(word.text, Box(*move(word.box)), 0.95) for word in line.words] for line in page.lines]
    return OcrPage(width=width, height=height, lines=tuple(Span.of(words, " ") for words in lines))


def test_a_page_that_the_engine_has_read_upright_is_not_tried_both_ways(clean, expected, monkeypatch):
    monkeypatch.delattr(turning, "legibility")
    assert inftysvm.refine(clean, sure_words(expected, *clean.shape[::-1])).text == expected.text


def test_a_page_that_the_engine_has_read_upside_down_is_turned(clean, expected):
    height, width = clean.shape
    words = sure_words(expected, width, height, lambda box: (np.tile([width, height], 2) - np.roll(box, 2)).tolist())
    assert inftysvm.refine(np.rot90(clean, 2), words).rotation == 180


def test_sure_upright_words_do_not_outvote_the_sideways_text_that_the_engine_has_missed(clean, expected):
    sideways = np.tile(np.rot90(clean), (1, 3))
    gray = np.full((len(clean) + len(sideways), max(clean.shape[1], sideways.shape[1])), 255, np.uint8)
    gray[: len(clean), : clean.shape[1]], gray[len(clean) :, : sideways.shape[1]] = clean, sideways
    assert inftysvm.refine(gray, sure_words(expected, *gray.shape[::-1])).rotation == 90


@pytest.mark.parametrize(("curl", "keystone", "taper"), [(45, 0, 0), (0, 0.12, 0), (25, 0.06, 0.08)])
def test_a_photos_perspective_and_curl_are_undone(clean, expected, curl, keystone, taper, engine):
    height, width = clean.shape
    square = np.float32([[0, 0], [1, 0], [1, 1], [0, 1]])
    seen = np.float32([[keystone / 2, 0], [1 - keystone / 2, taper], [1, 1 - taper], [0, 1]])
    back = cv2.getPerspectiveTransform(*(np.float32(corners * [width, height]) for corners in (seen, square)))

    def origins(points):
        points = cv2.perspectiveTransform(np.float32(points), back)
        points[..., 1] -= curl * (points[..., 0] / width) ** 3
        return points

    places = origins(np.dstack(np.meshgrid(range(width), range(height))))
    photo = cv2.remap((30 + 0.75 * clean).astype(np.uint8), places, None, cv2.INTER_CUBIC, borderValue=221)
    assert straightened(photo, Upright(photo, prepare(photo)), "auto", inftysvm.load_model()._recognizer).warp.bend
    page = inftysvm.refine(photo, engine=engine)
    assert page.text == expected.text
    assert np.abs(origins(centres(page)[None])[0] - centres(expected)).max() < 3


@pytest.mark.parametrize("name", ["fax.tif", "fax.png"])
def test_oblong_pixels_are_stretched_and_boxes_stay_in_the_input(clean, expected, name, tmp_path):
    squashed = cv2.resize(clean, None, fx=1, fy=0.5, interpolation=cv2.INTER_AREA)
    Image.fromarray(squashed).save(tmp_path / name, dpi=(400, 200))
    page = read(tmp_path / name)
    assert (page.text, page.height) == (expected.text, len(squashed))
    assert np.abs(centres(page) - centres(expected) * [1, 0.5]).max() < 3


def test_an_ordinary_page_is_not_resampled(clean, model):
    assert straightened(clean, Upright(clean, prepare(clean)), "auto", model._recognizer).gray is clean


@pytest.mark.parametrize("angle", [90, 270])
def test_a_turned_label_stays_as_the_engine_read_it(clean, expected, typeset, angle, tmp_path):
    label = typeset("Measured height").gray
    left, top, width, height = cv2.boundingRect((label < 128).view(np.uint8))
    label = np.rot90(label[top : top + height, left : left + width], angle // 90)
    gray = clean.copy()
    gray[20 : 20 + width, 40 : 40 + height] = label
    title = f"bbox 40 20 {40 + height} {20 + width}; textangle {angle}"
    line = f"<span class='ocr_line' title='{title}'>Measured height</span>"
    (tmp_path / "page.hocr").write_text(f"<html><body><div class='ocr_page'>{line}</div></body></html>")
    page = inftysvm.refine(gray, tmp_path / "page.hocr")
    assert sorted(page.text.splitlines()) == sorted([*expected.text.splitlines(), "Measured height"])
    assert f"textangle {angle}".encode() in b"".join(write([page], "hocr"))


def test_boxes_of_enlarged_type_stay_in_the_input(clean, expected):
    page = read(cv2.resize(clean, None, fx=0.45, fy=0.45, interpolation=cv2.INTER_AREA))
    assert page.text == expected.text
    assert np.abs(centres(page) - 0.45 * centres(expected)).max() < 2


def centres(page):
    return np.array([glyph.box for glyph in page.glyphs]).reshape(-1, 2, 2).mean(axis=1)


def test_two_columns_are_read_one_after_the_other(typeset):
    left, right = typeset(TEXT, measure=14).gray, typeset(TEXT.replace("curve", "surface"), measure=14).gray
    height = max(len(left), len(right))
    body = np.hstack(
        [np.pad(part, ((0, height - len(part)), (0, 0)), constant_values=255)[:, 30:-60] for part in (left, right)]
    )
    title = typeset("A title that runs right across the gutter of this page").gray
    gray = np.vstack([np.pad(title, ((0, 0), (0, body.shape[1] - title.shape[1])), constant_values=255), body])
    assert read(gray).text == "\n".join(read(part).text for part in (title, left, right))


@pytest.mark.parametrize(
    "gray",
    [
        np.full((1, 1), 0, np.uint8),
        np.full((1, 1), 255, np.uint8),
        np.full((900, 700), 0, np.uint8),
        np.full((900, 700), 255, np.uint8),
        np.random.default_rng(0).integers(0, 256, (900, 700), np.uint8),
        np.where(np.random.default_rng(0).random((900, 700)) < 0.12, 0, 255).astype(np.uint8),
        np.random.default_rng(0).normal(235, 4, (900, 700)).clip(0, 255).astype(np.uint8),
    ],
    ids=["black dot", "white dot", "black", "white", "noise", "pepper", "blank paper"],
)
def test_a_page_without_text_has_no_lines(gray):
    page = read(gray)
    assert (page.width, page.height, page.lines) == (gray.shape[1], gray.shape[0], ())


def test_too_much_text_is_refused(clean, monkeypatch):
    monkeypatch.setattr(figures, "MOST_GLYPHS", 100)
    with pytest.raises(LimitError, match="the limit is 100"):
        read(clean)


@pytest.mark.parametrize(("rise", "skew"), [(0, 0), (28, 4)])
def test_a_few_letters_on_a_slope_are_no_skew_if_their_bar_is_level(rise, skew):
    gray = np.full((200, 700), 255, np.uint8)
    for place in range(16):
        cv2.circle(gray, (40 + 40 * place, 60 + round(2.8 * place)), 9, 0, 2)
    cv2.line(gray, (100, 150), (500, 150 + rise), 0, 2)
    assert prepare(gray).skew == pytest.approx(skew, abs=0.2)
