import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from inftysvm.features import density_features, directional_features, gradient_features, trim
from inftysvm.features.directional import SQUARE, TALL, WIDE
from inftysvm.features.masks import masks
from inftysvm.features.stems import mean_runs
from inftysvm.features.widths import width_spectra
from inftysvm.ranks import percentile_of

BITMAPS = arrays(bool, st.tuples(st.integers(1, 12), st.integers(1, 12))).filter(np.any).map(trim)
HORIZONTAL, VERTICAL, RISING, FALLING = range(4)


def picture(*rows):
    return np.array([[cell == "#" for cell in row] for row in rows])


def shares(bitmap, block, rows, columns):
    return directional_features([bitmap])[0, block].reshape(rows, columns, 4) ** 2


@given(st.integers(1, 10), st.integers(1, 200))
def test_masks_sum_to_one_at_every_pixel(cells, length):
    assert masks(cells, length).sum(axis=0) == pytest.approx(np.ones(length), abs=1e-6)


def test_masks_are_linear_between_cell_centres():
    assert masks(2, 4).tolist() == [[1, 0.75, 0.25, 0], [0, 0.25, 0.75, 1]]


def test_one_pixel_has_a_diamond_for_its_contour():
    # Four corners of equal length. Each lies midway between mesh cells 0 and 1 or 3 and 4, at 0.75 and 3.25.
    cells = shares(picture("#"), SQUARE, 5, 5)
    corner = np.outer([0.25, 0.75], [0.25, 0.75]) / 4
    assert cells[:2, :2, RISING] == pytest.approx(corner)
    assert cells[:2, :2:-1, FALLING] == pytest.approx(corner)
    assert cells.sum(axis=(0, 1)) == pytest.approx([0, 0, 0.5, 0.5])


def test_a_bar_is_mostly_horizontal_contour():
    # Three unit edges above and three below, and four corners of √½.
    total = 6 + 4 * np.sqrt(0.5)
    cells = shares(picture("####"), WIDE, 3, 5)
    assert cells.sum(axis=(0, 1)) == pytest.approx([6 / total, 0, np.sqrt(2) / total, np.sqrt(2) / total])
    assert directional_features([picture("####")])[0, 0] == pytest.approx(np.log(1 / 4))


def test_a_slash_rises():
    totals = shares(np.eye(9, dtype=bool)[::-1].copy(), SQUARE, 5, 5).sum(axis=(0, 1))
    # Each of the nine pixels has two rising corners; between two pixels the contour rises twice more.
    assert totals == pytest.approx([0, 0, 34 / 36, 2 / 36])


@pytest.mark.parametrize(
    ("height", "width", "used"),
    [(20, 10, [1, 0, 0]), (15, 10, [1, 1, 0]), (10, 10, [0, 1, 0]), (10, 15, [0, 1, 1]), (10, 20, [0, 0, 1])],
)
def test_only_the_blocks_that_suit_the_aspect_ratio_are_used(height, width, used):
    (features,) = directional_features([np.ones((height, width), bool)])
    assert len(features) == 221
    assert [(features[block] ** 2).sum() for block in (TALL, SQUARE, WIDE)] == pytest.approx(used)


@given(BITMAPS)
def test_transposing_swaps_horizontal_and_vertical(bitmap):
    own, turned = (directional_features([np.ascontiguousarray(side)])[0] for side in (bitmap, bitmap.T))
    expected = own[TALL].reshape(5, 3, 4).transpose(1, 0, 2)[:, :, [VERTICAL, HORIZONTAL, RISING, FALLING]]
    assert turned[WIDE] == pytest.approx(expected.ravel(), abs=1e-5)


def test_density_is_the_share_of_ink_in_each_cell():
    (features,) = density_features([picture("#.#")])
    # A pixel is 6⅔ cells wide.
    row = [1] * 6 + [2 / 3] + [0] * 6 + [2 / 3] + [1] * 6
    assert len(features) == 401
    assert features[:400] == pytest.approx(row * 20, abs=1e-6)
    assert features[400] == pytest.approx(np.arctan(1 / 3))


@given(BITMAPS, st.integers(2, 4))
def test_density_ignores_scale(bitmap, scale):
    small, large = density_features([bitmap, np.kron(bitmap, np.ones((scale, scale), bool))])
    assert large == pytest.approx(small, abs=1e-5)


@pytest.mark.parametrize("extract", [directional_features, gradient_features])
def test_scale_barely_matters(extract):
    def disc(size, hole):
        radius = np.hypot(*np.mgrid[-1 : 1 : size * 1j, -1 : 1 : size * 1j])
        return trim((radius <= 1) & (radius >= hole))

    small, large, solid = extract([disc(40, 0.7), disc(160, 0.7), disc(40, 0)])
    assert np.linalg.norm(small - large) < 0.35 * np.linalg.norm(small - solid)


def test_gradients_point_into_the_ink():
    zones = gradient_features([np.ones((30, 30), bool)])[0, :512].reshape(8, 8, 8)
    east, west, south, north = zones[:4]
    assert east[4, 0] == west[4, 7] == south[0, 4] == north[7, 4] > 0
    assert east[4, 7] == south[7, 4] == zones[:, 4, 4].sum() == 0


@given(BITMAPS, BITMAPS)
def test_a_glyph_does_not_depend_on_its_batch(one, other):
    assert gradient_features([other, one, other])[1] == pytest.approx(gradient_features([one])[0], abs=1e-5)


@given(BITMAPS, st.tuples(*[st.integers(0, 5)] * 4))
def test_margins_do_not_matter(model, bitmap, margins):
    padded = np.pad(bitmap, np.reshape(margins, (2, 2)))
    assert np.array_equal(trim(padded), bitmap)
    assert model.classify([padded]) == model.classify([bitmap])


def test_the_mean_runs_are_each_glyphs_own():
    ring, bar = np.ones((5, 6), bool), np.ones((2, 6), bool)
    ring[1:-1, 1:-1] = False
    assert mean_runs([ring, bar, bar.T, ring]).tolist() == [[18 / 8, 18 / 10], [6, 2], [2, 6], [18 / 8, 18 / 10]]


@given(st.lists(BITMAPS, min_size=2, max_size=4))
def test_a_glyphs_widths_do_not_depend_on_those_that_are_probed_with_it(bitmaps):
    assert np.array_equal(width_spectra(bitmaps), np.vstack([width_spectra([bitmap]) for bitmap in bitmaps]))


@given(
    arrays(st.sampled_from([np.uint8, np.int32]), st.tuples(st.integers(1, 9), st.integers(1, 3))), st.floats(0, 100)
)
def test_our_percentiles_are_numpys(values, percent):
    assert percentile_of(values, percent) == pytest.approx(np.percentile(values.astype(float), percent), abs=1e-5)
