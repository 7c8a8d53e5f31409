"""Repeats of a shape share one look from the network, and other shapes never do."""

import numpy as np
import pytest

from inftysvm.features.repeats import first_repeats
from inftysvm.imaging.blobs import find_components
from inftysvm.imaging.prepare import prepare
from inftysvm.segment.candidates import Candidates


def ring(stroke=3):
    bitmap = np.ones((20, 16), bool)
    bitmap[stroke:-stroke, stroke:-stroke] = False
    return bitmap


def firsts(*bitmaps, zoom=1):
    page = np.zeros((40, 40 * len(bitmaps)), bool)
    for place, bitmap in enumerate(bitmaps):
        page[2 : 2 + len(bitmap), 40 * place : 40 * place + bitmap.shape[1]] = bitmap
    components = find_components(page.repeat(zoom, axis=0).repeat(zoom, axis=1))
    return first_repeats(components, np.argsort(components.boxes[:, 0]), 20 * zoom).tolist()


@pytest.mark.parametrize("zoom", [1, 2, 3])
def test_ragged_edges_make_no_other_shape(zoom):
    ragged = ring()
    ragged[3, 5:8], ragged[0, 9:11] = True, False
    assert firsts(ring(), ring().T, ragged, zoom=zoom) == [0, 1, 0]


def test_nor_does_a_pixel_that_sticks_out():
    burred = np.pad(ring(), ((0, 0), (1, 0)))
    burred[9, 0] = True
    assert firsts(ring(), burred) == [0, 0]


def test_a_hairline_or_a_heavier_stroke_does():
    barred = ring()
    barred[10] = True
    assert firsts(ring(), barred, ring(4)) == [0, 1, 2]


def test_a_bracket_is_not_like_its_mirror_image():
    bracket = np.zeros((30, 10), bool)
    bracket[[0, -1]] = bracket[:, 0] = True
    assert firsts(bracket, bracket[:, ::-1]) == [0, 1]


@pytest.mark.parametrize("x_height", [17, 21, 36])
def test_prose_needs_far_fewer_looks_and_is_read_the_same(typeset, model, x_height):
    prose = "the seven or eleven reasons that one can name are none the sooner seen as one "
    components = prepare(typeset(prose * 6, x_height=x_height).gray).components
    everything = np.arange(len(components.boxes))
    shared = Candidates.of_page(components, everything, x_height, model._recognizer)
    each = Candidates.judged(components.blobs(everything), model._recognizer)
    assert shared.classes.tolist() == each.classes.tolist()
    assert len(set(shared.rows)) < 0.6 * len(set(each.rows))
