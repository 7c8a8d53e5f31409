import cv2
import numpy as np
import pytest

import inftysvm
from inftysvm.errors import LimitError
from inftysvm.segment import figures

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


@pytest.mark.parametrize(
    "spoil",
    [shadowed, speckled, with_scanner_edges, with_drawing_and_rule, with_halftone, inverted, faint, faded_on_the_right],
)
def test_a_spoilt_page_reads_like_the_clean_one(clean, expected, spoil):
    assert read(spoil(clean)).text == expected.text


def test_what_is_no_text_is_listed(clean):
    assert len(read(with_drawing_and_rule(clean)).figures) == 3


@pytest.mark.parametrize("method", ["otsu", "sauvola", "niblack", "wolf"])
def test_every_threshold_reads_a_shadowed_page(clean, expected, method):
    assert read(shadowed(clean), threshold=method).text == expected.text


def test_an_unknown_threshold_is_refused(clean):
    with pytest.raises(inftysvm.InftysvmError, match="bernsen"):
        read(clean, threshold="bernsen")


@pytest.mark.parametrize("degrees", [-5, -0.4, 2, 5])
def test_skew_is_undone_and_boxes_stay_in_the_input(clean, expected, degrees):
    turn = cv2.getRotationMatrix2D((clean.shape[1] / 2, len(clean) / 2), -degrees, 1)
    page = read(cv2.warpAffine(clean, turn, clean.shape[::-1], borderValue=255))
    assert page.text == expected.text
    assert page.skew == pytest.approx(degrees, abs=0.15)
    moved = centres(expected) @ turn[:, :2].T + turn[:, 2]
    assert np.abs(centres(page) - moved).max() < 4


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
