"""Type at a screen's resolution is redrawn by a network."""

import cv2
import numpy as np
import pytest

import inftysvm
from inftysvm.engines.tesseract import _enlarged
from inftysvm.imaging import prepare as preparing
from inftysvm.imaging import restoring
from inftysvm.imaging.restoring import PATCH, ZOOM, Pixels, layers_of, restored
from inftysvm.judges import Judge
from training.fit.restoring import gradients_of


def pieces(gray):
    return cv2.connectedComponents((gray < 128).astype(np.uint8))[0] - 1


def test_hairlines_that_a_threshold_loses_are_kept(typeset):
    scan = typeset("$𝑤𝑛+𝑁𝑚−𝐻𝑥$", x_height=7, ink=0.45)
    assert pieces(cv2.resize(scan.gray, None, fx=4, fy=4, interpolation=cv2.INTER_CUBIC)) > len(scan.sorts)
    assert pieces(restored(scan.gray, 4)) == len(scan.sorts)


@pytest.mark.parametrize("x_height", [6.5, 8])
def test_scripts_in_a_screenshot(typeset, x_height):
    gray = typeset("$𝑝_𝑎+𝑞_𝑛^2=𝑏_{𝑘,𝑚}$", x_height=x_height).gray
    assert [formula.latex for formula in inftysvm.refine(gray, engine="builtin").formulas] == ["p_a + q_n^2 = b_{k,m}"]


@pytest.mark.parametrize("scale", [3, 4, 6])
def test_bands_leave_no_seam(typeset, monkeypatch, scale):
    gray = typeset("The lines of a longer page run across the edges of its bands. " * 8, x_height=7).gray
    whole = restored(gray, scale)
    monkeypatch.setattr(restoring, "_BAND_PIXELS", 1)
    assert len(gray) > 64
    assert whole.shape == (scale * len(gray), scale * gray.shape[1])
    assert np.abs(restored(gray, scale).astype(int) - whole).max() <= 1


def test_paper_rules_and_solid_shapes_come_through():
    gray = np.full((60, 90), 240, np.uint8)
    assert restored(gray, 4).min() == 255
    gray[5, 5:85] = gray[15:45, 20:60] = 20
    page = restored(gray, 4) < 128
    assert pieces(255 - 255 * page) == 2
    assert page[64:176, 84:236].all()
    assert page[20:24, 28:332].any(axis=0).all()


def test_tesseract_still_sees_a_faint_stroke_that_the_redrawing_drops(typeset):
    gray = np.pad(typeset("a faint line lies under these words", x_height=6).gray, 10, mode="edge")
    gray[-5, 20:60] -= 24
    stroke = np.s_[-20:-16, 100:220]
    assert restored(gray, 4)[stroke].min() == 255
    assert _enlarged(gray, 4)[stroke].max() < _enlarged(gray, 4)[-4:, 100:220].min() - 5


def test_the_gradients_are_those_of_the_loss():
    rng = np.random.default_rng(0)
    pixels = Pixels.of(rng.random((7, 9)) * (rng.random((7, 9)) < 0.15))
    sizes = [(PATCH**2, 5), (45, 5), (45, 5), (5, ZOOM**2)]
    network = Judge(tuple(rng.normal(0, 0.3, s) for s in sizes), tuple(rng.normal(0, 0.3, s[1]) for s in sizes))
    truth = rng.choice([-3, -1, 0, 1, 4], (len(pixels.patches), ZOOM**2))

    def loss():
        return (np.abs(truth) * np.logaddexp(0, -np.sign(truth) * layers_of(pixels, network)[-1])).sum() / len(truth)

    gradients = gradients_of(network, pixels, truth)
    for parameter, gradient in zip([*network.weights, *network.biases], gradients, strict=True):
        step, before = rng.normal(0, 1e-7, parameter.shape), loss()
        parameter += step
        assert loss() - before == pytest.approx((gradient * step).sum(), rel=1e-3)


def test_a_soft_scan_that_is_legible_is_not_redrawn(typeset, monkeypatch):
    sharp, redrawn = typeset("A dictionary's page, photographed from too far.", x_height=10).gray, []
    monkeypatch.setattr(preparing, "restored", lambda gray, scale: redrawn.append(scale) or restored(gray, scale))
    preparing.prepare(cv2.GaussianBlur(sharp, (0, 0), 0.8))
    assert not redrawn
    preparing.prepare(sharp)
    assert redrawn == [3]
