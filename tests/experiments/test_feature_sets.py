"""Expected values are worked out by hand, or by a plain loop that shares nothing with the code."""

import sys
from collections import deque

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from skimage.measure import moments_central, moments_normalized

from inftysvm.errors import EngineError
from inftysvm.features import extract, trim
from inftysvm.features.tiles import thinned_tiles

SIZES = {"angular": 192, "hotspot": 100, "grey": 784, "blocks": 81, "moments": 12}
# These fill the tile as they are, and are already thin. The bar lies in row 13.
BAR = np.ones((1, 28), bool)
RISING = np.eye(28, dtype=bool)[::-1]
bitmaps = arrays(bool, st.tuples(st.integers(1, 30), st.integers(1, 30))).filter(np.any).map(trim)


def features(name, bitmap):
    return extract([name], [np.ascontiguousarray(bitmap)])[0]


def test_grey_pixels_keep_the_proportions_and_centre_the_glyph():
    expected = np.zeros((28, 28))
    expected[7:21] = 1
    np.testing.assert_array_equal(features("grey", np.ones((2, 4), bool)), expected.ravel())


def test_a_hairline_survives_shrinking_as_grey():
    comb = np.zeros((112, 112), bool)
    comb[:, [0, 52, 111]] = True
    assert features("grey", comb).reshape(28, 28)[14, 11:16].sum() == pytest.approx(1 / 4, abs=0.03)


def test_blocks_hold_their_share_of_ink():
    expected = np.zeros((9, 9))
    expected[4] = 9 / 28  # One row of pixels, in a block 28/9 high.
    np.testing.assert_allclose(features("blocks", BAR), expected.ravel(), atol=1e-6)


def test_hotspots_of_a_bar():
    # The spots are in rows 2, 8, 14, 19 and 25; the rays go east, north, west and south.
    by_row = [[20, 20, 20, 11], [20, 20, 20, 5], [20, 1, 20, 20], [20, 6, 20, 20], [20, 12, 20, 20]]
    np.testing.assert_allclose(features("hotspot", BAR) * 20, np.repeat(by_row, 5, axis=0).ravel(), rtol=1e-6)


def test_hotspots_of_a_diagonal():
    distances = (features("hotspot", RISING) * 20).round().reshape(5, 5, 4)
    assert distances[0, 0].tolist() == [23, 20, 20, 23]
    assert distances[3, 3].tolist() == [20, 11, 11, 20]
    assert distances[1, 3].tolist() == [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("bitmap", "blocks", "code"),
    [(BAR, [4, 5, 6, 7], 4), (BAR.T, [1, 5, 9, 13], 6), (RISING, [3, 6, 9, 12], 5)],
    ids=["west from the right edge", "south from the top", "south-west from the top"],
)
def test_a_straight_stroke_makes_six_steps_and_five_pairs_in_a_block(bitmap, blocks, code):
    steps, pairs = np.zeros((16, 8)), np.zeros((8, 8))
    steps[blocks, code], pairs[code, code] = 6, 4 * 5
    np.testing.assert_allclose(features("angular", bitmap) * 7, np.append(steps, pairs), rtol=1e-6)


def walked(tile):
    moves = [(0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)]
    spiral = []
    for low, high in [(0, 6), (1, 5), (2, 4), (3, 3)]:
        side = range(low, high + 1)
        spiral += [(low, x) for x in side] + [(y, high) for y in side]
        spiral += [(high, x) for x in reversed(side)] + [(y, low) for y in reversed(side)]
    steps, pairs = np.zeros((4, 4, 8)), np.zeros((8, 8))
    for row, column in np.ndindex(4, 4):
        ink = {(y, x) for y, x in np.ndindex(7, 7) if tile[7 * row + y, 7 * column + x]}
        while ink:
            start = next(pixel for pixel in spiral if pixel in ink)
            ink.remove(start)
            queue = deque([(start, None)])
            while queue:
                (y, x), before = queue.popleft()
                for code, (down, right) in enumerate(moves):
                    if (pixel := (y + down, x + right)) in ink:
                        ink.remove(pixel)
                        queue.append((pixel, code))
                        steps[row, column, code] += 1
                        if before is not None:
                            pairs[before, code] += 1
    return np.append(steps, pairs)


@given(bitmaps)
def test_angular_features_match_a_plain_walk(bitmap):
    np.testing.assert_allclose(features("angular", bitmap) * 7, walked(thinned_tiles([bitmap])[0]), rtol=1e-6)


def test_thick_strokes_are_thinned():
    assert thinned_tiles([np.ones((5, 28), bool)])[0, :, 5:23].sum(axis=0).tolist() == [1] * 18


def test_moments_of_three_pixels():
    # From the centre of mass they lie at (−1, −1)/3, (2, −1)/3 and (−1, 2)/3.
    second, third, fourth = np.array([6, -3, 6]), np.array([6, -3, -3, 6]), np.array([18, -9, 9, -9, 18])
    expected = np.concatenate([second / 3**2 / 3**2, third / 3**3 / 3**2.5, fourth / 3**4 / 3**3])
    np.testing.assert_allclose(np.sinh(features("moments", np.array([[True, True], [True, False]]))), expected, 1e-5)


@given(bitmaps)
def test_moments_match_scikit_image(bitmap):
    theirs = moments_normalized(moments_central(bitmap.T.astype(float), order=4), order=4)
    expected = [theirs[order - q, q] for order in (2, 3, 4) for q in range(order + 1)]
    np.testing.assert_allclose(np.sinh(features("moments", bitmap)), expected, rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("name", SIZES)
def test_extreme_glyphs_get_the_same_finite_row_alone_and_in_a_batch(name):
    glyphs = [np.ones((1, 1), bool), np.ones((1, 5000), bool), np.eye(900, dtype=bool), np.ones((40, 40), bool)]
    batch = extract([name], glyphs)
    assert (batch.shape, batch.dtype) == ((4, SIZES[name]), np.float32)
    assert np.isfinite(batch.astype(np.float16)).all()
    np.testing.assert_array_equal(batch, [features(name, glyph) for glyph in glyphs])


def test_thinning_without_scikit_image_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "skimage.morphology", None)
    with pytest.raises(EngineError, match="`train` extra"):
        features("hotspot", BAR)
