import numpy as np
import pytest
from skimage import filters, measure

from inftysvm.imaging.blobs import find_components, join
from inftysvm.imaging.threshold import binarize


@pytest.fixture
def gray():
    rng = np.random.default_rng(0)
    return (np.where(rng.random((600, 40)) < 0.3, 60, 200) + rng.normal(0, 25, (600, 40))).clip(0, 255).astype(np.uint8)


def test_otsu_agrees_with_scikit_image(gray):
    assert np.array_equal(binarize(gray), gray <= filters.threshold_otsu(gray))


@pytest.mark.parametrize(
    ("method", "reference"), [("sauvola", filters.threshold_sauvola), ("niblack", filters.threshold_niblack)]
)
def test_local_methods_agree_with_scikit_image(gray, method, reference):
    assert (binarize(gray, method, 15) != (gray < reference(gray, 15))).mean() < 0.002


def test_wolf_follows_its_formula(gray):
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(gray, 2, mode="reflect"), (5, 5))
    mean, deviation = windows.mean(axis=(2, 3)), windows.std(axis=(2, 3))
    level = 0.5 * mean + 0.5 * gray.min() + 0.5 * deviation / deviation.max() * (mean - gray.min())
    assert (binarize(gray, "wolf", 5) != (gray < level)).mean() < 0.001


@pytest.mark.parametrize("method", ["otsu", "sauvola", "niblack"])
def test_blank_paper_has_no_ink(method):
    assert not binarize(np.random.default_rng(0).normal(220, 2, (80, 80)).astype(np.uint8), method).any()


def test_components_are_boxed_apart_and_join_again():
    ink = np.array([[1, 0, 0, 0, 1], [0, 1, 0, 0, 1], [0, 0, 0, 0, 1], [1, 1, 1, 1, 1]], bool)
    components = find_components(ink)
    assert sorted(components.boxes.tolist()) == [[0, 0, 2, 2], [0, 0, 5, 4]]
    blobs = components.blobs(np.arange(2))
    assert sorted(blob.bitmap.sum() for blob in blobs) == [2, 8]
    assert np.array_equal(join(blobs).bitmap, ink)


@pytest.mark.parametrize("height", [1, 2, 59, 60])
def test_components_keep_their_places_between_blank_rows(height):
    random = np.random.default_rng(height)
    ink = (random.random((height, 30)) < 0.4) & (random.random((height, 1)) < 0.5)
    components = find_components(ink)
    blobs = components.blobs(np.arange(len(components.boxes)))
    regions = measure.regionprops(measure.label(ink))
    assert sorted((top, left, bitmap.tolist()) for left, top, bitmap in blobs) == sorted(
        (*region.bbox[:2], region.image.tolist()) for region in regions
    )
