"""Work that is skipped where it can't help, and still done where it can."""

import numpy as np
import pytest

from inftysvm.document import Alternative, Line, Word
from inftysvm.formula.parse.scripts import Search
from inftysvm.imaging.pale import with_pale_print_darkened
from inftysvm.straighten.turning import _is_better
from tests.formula.layouts import find_formulas, glyph, page, row, sign


@pytest.mark.parametrize(("side", "is_darkened"), [(8, False), (16, True)])
def test_pale_specks_are_left_pale(side, is_darkened):
    gray = np.full((200, 400), 255, np.uint8)
    for left in range(40, 360, 24):
        gray[90 : 90 + side, left : left + 6] = 170
    assert (with_pale_print_darkened(gray, 128, 24).min() < 100) == is_darkened


@pytest.mark.parametrize(("letters", "turns"), [(6, False), (60, True)])
def test_a_few_letters_need_a_larger_lead_to_turn_their_page(letters, turns):
    assert _is_better(np.full(letters, 0.75), np.full(letters, 0.55)) == turns


@pytest.mark.parametrize(("confidence", "is_searched"), [(0.9, True), (0.2, False)])
def test_a_garbled_formula_is_not_searched(monkeypatch, confidence, is_searched):
    asked, costs = [], Search.costs
    monkeypatch.setattr(Search, "costs", lambda *given: asked.append(given) or costs(*given))
    rng = np.random.default_rng(0)
    boxes = [(50 * at, top, 50 * at + 40, top + 36) for at, top in enumerate(rng.integers(385, 415, 30).tolist())]
    glyphs = tuple(glyph("𝑥", box, confidence=confidence) for box in boxes)
    (formula,) = find_formulas(page(Line((Word(glyphs),)))).formulas
    assert len(formula.glyphs) == 30
    assert bool(asked) == is_searched


def test_a_doubt_about_one_glyph_is_not_carried_through_its_formula(monkeypatch):
    asked, costs = [], Search.costs
    monkeypatch.setattr(Search, "costs", lambda *given: asked.append(given[1].char) or costs(*given))
    doubtful = sign("𝑎", confidence=0.5, alternatives=(Alternative("α", "italic", 0.45),))
    glyphs = tuple(row("𝑥=", doubtful, "+𝑏+𝑑+𝑘+𝑚")(100, 400, 40))
    (formula,) = find_formulas(page(Line((Word(glyphs),)))).formulas
    assert formula.latex.endswith("+ b + d + k + m")
    assert "a" in asked
    assert not {"d", "k", "m"} & set(asked)
