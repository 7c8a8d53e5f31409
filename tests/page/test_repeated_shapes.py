"""Like pieces of a page share one look from the network, and unlike ones never do."""

import numpy as np
import pytest

from inftysvm.features.repeats import first_likes
from inftysvm.imaging.prepare import prepare
from inftysvm.segment.candidates import Candidates


def ring(stroke=3):
    bitmap = np.ones((20, 16), bool)
    bitmap[stroke:-stroke, stroke:-stroke] = False
    return bitmap


def test_ragged_edges_make_no_other_shape():
    ragged = ring()
    ragged[3, 5:8], ragged[0, 9:11] = True, False
    assert first_likes([ring(), ring().T, ragged]).tolist() == [0, 1, 0]


def test_a_hairline_or_a_heavier_stroke_does():
    barred = ring()
    barred[10] = True
    assert first_likes([ring(), barred, ring(4)]).tolist() == [0, 1, 2]


def test_a_bracket_is_not_like_its_mirror_image():
    bracket = np.zeros((30, 10), bool)
    bracket[[0, -1]] = bracket[:, 0] = True
    assert first_likes([bracket, bracket[:, ::-1]]).tolist() == [0, 1]


@pytest.mark.parametrize("x_height", [17, 21])
def test_prose_needs_far_fewer_looks_and_is_read_the_same(typeset, model, x_height):
    prose = "the seven or eleven reasons that one can name are none the sooner seen as one "
    components = prepare(typeset(prose * 6, x_height=x_height).gray).components
    blobs = components.blobs(np.arange(len(components.boxes)))
    shared, each = Candidates.judged_by_likes(blobs, model._recognizer), Candidates.judged(blobs, model._recognizer)
    assert shared.classes.tolist() == each.classes.tolist()
    assert len(set(shared.rows)) < 0.6 * len(set(each.rows))
