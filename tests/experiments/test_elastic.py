import numpy as np
import pytest

from training.experiments.elastic import choose_references, warped_distances


def test_warping_forgives_pace_but_not_place():
    even, uneven, shifted = np.float32([[0, 1, 1, 2, 3], [0, 1, 2, 2, 3], [0, 1, 1, 2, 5]])[..., None]
    assert warped_distances(even[None], np.array([even, uneven, shifted]))[0] == pytest.approx([0, 0, 2])


def test_references_are_the_middles_of_the_crowds():
    places = np.array([0, 2, 4, 50, 52, 100, 200, 300, 400, 500])
    assert places[choose_references(np.abs(places[:, None] - places), 2)].tolist() == [2, 50]
