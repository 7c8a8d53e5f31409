"""An OCR file against the image that it is said to describe."""

import random

import numpy as np
import pytest

from inftysvm.document import Box
from inftysvm.errors import InputError
from inftysvm.formats import OcrPage, Span
from tests.formats.samples import ALTO, SAMPLES, blank, read


def printed_page(seed):
    """Words of vertical strokes, on lines that are the same for every seed, as in one book."""
    chance, gray, words = random.Random(seed), blank(800, 600), []
    for top in range(20, 560, 40):
        left = 20
        while (right := left + 6 * chance.randint(2, 15)) < 780:
            for x in range(left, right, 6):
                gray[top : top + 20, x : x + 3] = 0
            words.append(Span("word", Box(left, top, right - 3, top + 20)))
            left = right + 12
    return gray, OcrPage(name="page.hocr", width=800, height=600, lines=tuple(words))


def page_with(*boxes):
    return OcrPage(name="page.hocr", width=400, height=200, lines=tuple(Span("a", Box(*box)) for box in boxes))


@pytest.mark.parametrize("format", ["hocr", "alto", "page", "tsv"])
def test_another_resolution_is_scaled(format):
    assert read(SAMPLES[format]).pages[0].items_on(blank(1200, 601))[0] == ("Let", Box(30, 30, 120, 90), 0.96)


def test_other_units_are_scaled():
    assert read(ALTO.replace("pixel", "mm10")).pages[0].items_on(blank(200, 100))[0].box == Box(5, 5, 20, 15)


@pytest.mark.parametrize("size", [(200, 400), (400, 230)])
def test_another_shape_is_refused(size):
    with pytest.raises(InputError, match="sample: describes a page of 400×200, which is not the shape"):
        read(ALTO).pages[0].items_on(blank(*size))


@pytest.mark.parametrize(
    "change",
    [
        lambda gray: gray,
        lambda gray: 255 - gray,
        lambda gray: np.roll(gray, 2, axis=1),
        lambda gray: gray.repeat(3, 0).repeat(3, 1),
        lambda gray: gray * np.linspace(0.4, 0.9, 800) + np.random.default_rng(0).uniform(0, 25, gray.shape),
    ],
    ids=["clean", "light on dark", "a little off", "larger", "uneven and noisy"],
)
def test_only_its_own_page_is_accepted(change):
    gray, page = printed_page(1)
    assert len(page.items_on(change(gray).astype(np.uint8))) == len(page.lines)
    for other in (printed_page(2)[0], blank(800, 600)):
        with pytest.raises(InputError, match="belongs to another page"):
            page.items_on(change(other).astype(np.uint8))


def test_a_box_over_the_edge_is_clipped_without_a_word(caplog):
    assert page_with((-5, 190, 20, 210)).items_on(blank())[0].box == Box(0, 190, 20, 200)
    assert not caplog.text


@pytest.mark.parametrize(
    ("stray", "mended", "fault"),
    [
        ((500, 10, 520, 30), (399, 10, 400, 30), "lie outside the 400×200"),
        ((9, 9, 9, 30), (9, 9, 10, 30), "have no area"),
    ],
)
def test_a_stray_box_is_kept_with_a_warning_and_many_are_refused(caplog, stray, mended, fault):
    good = (10, 10, 20, 30)
    assert [item.box for item in page_with(good, stray).items_on(blank())] == [good, mended]
    assert f"page.hocr: 1 of 2 boxes {fault}" in caplog.text
    with pytest.raises(InputError, match=f"3 of 4 boxes {fault}"):
        page_with(good, stray, stray, stray).items_on(blank())
