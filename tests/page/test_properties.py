from collections import Counter
from itertools import combinations

import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inftysvm
from inftysvm.document import Box, TextItem
from inftysvm.imaging.blobs import Blob, components_of, find_components, near_pairs
from inftysvm.imaging.runs import connected
from inftysvm.segment.boxing.cover import best_chain, best_cover
from inftysvm.segment.candidates import Candidates

SEEDS = st.integers(0, 10_000)


@given(st.lists(st.tuples(st.sets(st.integers(0, 4), min_size=2), st.floats(-9, 0)), max_size=5))
def test_the_cover_is_the_best_of_all_partitions(groups):
    proposals = [[piece] for piece in range(5)] + [sorted(pieces) for pieces, _ in groups]
    scores = [-2.0] * 5 + [score for _, score in groups]
    exact = [
        sum(scores[index] for index in choice)
        for size in range(1, 6)
        for choice in combinations(range(len(proposals)), size)
        if sorted(piece for index in choice for piece in proposals[index]) == list(range(5))
    ]
    cover = best_cover(proposals, scores)
    assert sorted(piece for index in cover for piece in proposals[index]) == list(range(5))
    assert sum(scores[index] for index in cover) == pytest.approx(max(exact))


@given(SEEDS)
def test_the_chain_is_the_best_cover_of_runs(seed):
    rng = np.random.default_rng(seed)
    spans = [range(low, high) for low, high in combinations(range(7), 2) if rng.random() < 0.6 or high == low + 1]
    scores = (-rng.random(len(spans))).tolist()
    assert best_chain(spans, scores) == best_cover(spans, scores)


@given(
    SEEDS, st.sampled_from([0, 0.1, 0.4, 0.6, 1]), st.sampled_from([(1, 1), (1, 40), (40, 1), (90, 70), (9, 31_000)])
)
@settings(max_examples=30)
def test_components_are_those_of_opencv(seed, density, shape):
    rng = np.random.default_rng(seed)
    ink = rng.random(shape) < density
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8))
    components = find_components(ink)
    assert np.array_equal(components.boxes, np.hstack([stats[1:, :2], stats[1:, :2] + stats[1:, 2:4]]))
    assert np.array_equal(components.areas, stats[1:, 4])
    some = rng.permutation(len(components.areas))[:50]
    for index, blob in zip(some, components.blobs(some), strict=True):
        left, top, right, bottom = components.boxes[index]
        assert blob[:2] == (left, top) and np.array_equal(blob.bitmap, labels[top:bottom, left:right] == index + 1)


def test_a_page_of_too_many_runs_is_refused():
    with pytest.raises(inftysvm.InftysvmError, match="12,000,000 runs"):
        find_components(np.tile([True, False], (5000, 2500)))


def test_copies_of_a_bitmap_share_an_opinion_through_any_regrouping(model):
    bar, ring = np.ones((4, 30), bool), np.pad(np.zeros((20, 14), bool), 3, constant_values=True)
    blobs = [Blob(40 * place, 0, bitmap.copy()) for place, bitmap in enumerate([bar, ring, bar.T, bar, ring])]
    glyphs = Candidates.judged(blobs, model._recognizer)
    assert len(glyphs.opinions[0].evidence) == 3
    regrouped = glyphs.replacing([0, 1], Candidates.judged(blobs[::-1], model._recognizer), [2, 0])
    _, afresh = model._recognizer.look([blob.bitmap for blob in regrouped.blobs])
    assert regrouped.boxes[:, 0].tolist() == [80, 120, 160, 80, 160]
    assert np.allclose(regrouped.opinion.evidence, afresh.evidence, atol=1e-3)
    assert regrouped.classes.tolist() == afresh.evidence.argmax(axis=1).tolist()


def test_linked_nodes_share_their_lowest():
    assert connected(7, np.array([5, 3, 1, 4]), np.array([3, 6, 4, 2])).tolist() == [0, 1, 1, 3, 1, 3, 3]


@given(SEEDS)
@settings(max_examples=10)
def test_near_pairs_agree_with_trying_them_all(seed):
    rng = np.random.default_rng(seed)
    corners = rng.integers(0, 300, (150, 2))
    boxes = np.hstack([corners, corners + rng.integers(1, rng.choice([10, 40, 300], (150, 1)), (150, 2))])
    expected = {
        (one, other)
        for (one, a), (other, b) in combinations(enumerate(boxes.tolist()), 2)
        if max(a[0], b[0]) - min(a[2], b[2]) <= 5 and max(a[1], b[1]) - min(a[3], b[3]) <= 9
    }
    assert sorted(tuple(sorted(pair)) for pair in zip(*near_pairs(boxes, 5, 9), strict=True)) == sorted(expected)


@given(SEEDS)
@settings(max_examples=10)
def test_blobs_alone_have_the_components_of_a_page_with_only_them(seed):
    rng = np.random.default_rng(seed)
    blobs = [Blob(*rng.integers(0, 90, 2).tolist(), rng.random((6, 9)) < 0.6) for _ in range(rng.integers(9))]
    page = np.zeros((100, 100), bool)
    for left, top, bitmap in blobs:
        page[top : top + 6, left : left + 9] |= bitmap
    found, expected = components_of(blobs, page.shape), find_components(page)
    assert (found.boxes.tolist(), found.areas.tolist()) == (expected.boxes.tolist(), expected.areas.tolist())


def scrambled(fixtures, rng):
    """Patches of the sample page, strewn about, with lines through them."""
    sample = cv2.imread(str(fixtures / "sample.png"), cv2.IMREAD_GRAYSCALE)
    gray = np.full((400, 600), 255, np.uint8)
    for _ in range(rng.integers(1, 9)):
        (height, y, top), (width, x, left) = rng.integers(20, 200, 3), rng.integers(20, 300, 3)
        patch = gray[y : y + height, x : x + width]
        np.minimum(patch, sample[top : top + height, left : left + width], out=patch)
    for start, end in rng.integers(0, 500, (rng.integers(3), 2, 2)).tolist():
        cv2.line(gray, start, end, 0, 2)
    return gray


@given(SEEDS)
@settings(max_examples=25)
def test_no_ink_and_no_engine_text_vanishes(fixtures, seed):
    rng = np.random.default_rng(seed)
    gray = scrambled(fixtures, rng)
    items = [
        TextItem(text, Box(x, y, x + 90, y + 40), 0.9)
        for text, (x, y) in zip(["group", "oo", "x€R", "and let"], rng.integers(0, 350, (4, 2)).tolist(), strict=True)
    ]
    page = inftysvm.refine(gray, items)
    left_over = gray < 60
    for left, top, right, bottom in [*(glyph.box for glyph in page.glyphs), *page.figures]:
        assert 0 <= left < right <= 600 and 0 <= top < bottom <= 400
        left_over[max(0, top - 2) : bottom + 2, max(0, left - 2) : right + 2] = False
    areas = cv2.connectedComponentsWithStats(left_over.view(np.uint8))[2][1:, 4]
    assert areas.max(initial=0) < 40, "only specks may go unrecorded"
    kept = "".join([*(glyph.base for glyph in page.glyphs), *(item.text for item in page.unplaced)])
    assert not Counter("".join(item.text for item in items).replace(" ", "")) - Counter(kept)
    assert all(0 <= glyph.confidence <= 1 for glyph in page.glyphs)
