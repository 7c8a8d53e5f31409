"""Kinds of mistakes that the generated pages have taught the network, the duels and the judges to avoid."""

import cv2
import numpy as np
import pytest

import inftysvm
from inftysvm.decide.likes import of_the_likes
from inftysvm.decide.shortlist import Shortlist
from inftysvm.learn.degrade import Wear
from inftysvm.reader import survey_page
from inftysvm.segment.shapes import shapes_of
from training.pages import scanned
from training.typefaces import FAMILIES, face
from training.typesetter import Typesetter

PROSE = "We now turn to the case in which the other quantities are held fixed, and find that "


def latex_of(gray):
    return [formula.latex.replace(" ", "") for formula in inftysvm.refine(gray, engine="builtin").formulas]


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("𝐮+𝑢=𝐌𝐰", r"\mathbf{u}+u=\mathbf{Mw}"),
        ("𝒚=𝑎+𝜽+𝑦", r"\boldsymbol{y}=a+\boldsymbol{\theta}+y"),
        ("𝑃(𝐵)=𝔼𝟙_𝐵+1", r"P(B)=\mathbb{E}\mathbb{1}_B+1"),
        ("∴𝑎=𝑏∵𝑐<𝑑", r"\therefore a=b\because c<d"),
    ],
)
def test_alphabets_and_signs_in_a_crop(typeset, formula, latex):
    (read,) = latex_of(typeset(f"${formula}$", x_height=30).gray)
    assert read == latex.replace(" ", "")


def test_heavy_print_has_plain_variables(typeset):
    assert latex_of(typeset(PROSE + "$𝑎𝑥+𝑏𝑦=𝐶$ holds for all of them.", ink=0.2).gray) == ["ax+by=C"]


def test_a_page_in_sans_has_no_sans_letters():
    family = next(family for family in FAMILIES if "heros" in family.roman)
    try:
        face(family.roman), face(family.math)
    except FileNotFoundError:
        pytest.skip("needs Debian's fonts-texgyre and fonts-lmodern")
    gray = scanned(Typesetter(family), [PROSE * 3 + "A and B are at $𝑥=2$."], Wear(24)).gray
    assert {glyph.style for glyph in inftysvm.refine(gray, engine="builtin").glyphs} == {"roman", "italic"}


def test_cracked_letters_and_signs_are_joined(typeset):
    scan = typeset(PROSE + "$ℎ+𝑛=𝑚$ holds.", x_height=30)
    gray = scan.gray.copy()
    for sort, (left, top, right, bottom) in zip(scan.sorts, scan.boxes().astype(int), strict=True):
        if sort.math and sort.symbol.char != "=":
            gray[top - 2 : bottom + 2, left + (right - left) * 2 // 5 :][:, :2] = 255
    assert latex_of(gray) == ["h+n=m"]


def test_the_top_bar_of_a_limit_is_not_joined_to_its_sum(typeset):
    assert latex_of(typeset("$∑_{𝑘=0}^𝑛𝑎_𝑘$", x_height=36).gray) == [r"\sum_{k=0}^na_k"]


def test_variables_that_touch_are_cut_apart(typeset):
    gray = typeset(PROSE + "$𝑎𝑥𝑦+𝑏𝑧=0$ holds.", x_height=30, tracking=-0.1).gray
    plain = typeset(PROSE + "$𝑎𝑥𝑦+𝑏𝑧=0$ holds.", x_height=30).gray
    pieces = [cv2.connectedComponents((image < 128).astype(np.uint8))[0] for image in (gray, plain)]
    assert pieces[0] < pieces[1] - 10
    assert "axy+bz=0" in latex_of(gray)


def test_a_sure_little_word_does_not_replace_a_variable_and_its_index(typeset):
    line = typeset("We find that $𝑇_0$ is one of them.", x_height=30).gray
    items = [("We find that To is one of them.", (0, 0, *line.shape[::-1]), 0.96)]
    assert [formula.latex for formula in inftysvm.refine(line, items).formulas] == ["T_0"]


def test_the_top_of_the_next_line_is_no_part_of_a_photographed_formula(typeset):
    scan = typeset("$𝑎+𝑏=𝑐$", "$𝑓$", x_height=30)
    left, top, _, bottom = scan.boxes()[-1]
    page = inftysvm.refine(scan.gray[: round((top + bottom) / 2)], engine="builtin")
    assert page.text.split() == ["𝑎", "+", "𝑏", "=", "𝑐"]
    assert any(box.left < left + 20 and box.top > top - 3 for box in page.figures)


def test_a_tight_crop_keeps_its_short_last_line(typeset):
    gray = typeset("$𝑎+𝑏=𝑐$", "$𝑑$", x_height=30).gray
    rows = np.flatnonzero(gray.min(axis=1) < 128)
    assert inftysvm.refine(gray[rows[0] : rows[-1] + 1], engine="builtin").text.endswith("𝑑")


def test_a_squat_radical_sign_is_not_cut_in_two(typeset):
    scan = typeset("$𝑦=𝑊𝑎+𝑏$", x_height=36)
    gray, (left, _, right, bottom) = scan.gray.copy(), scan.boxes().astype(int)[2]
    gray[:, left - 2 : right + 2] = 255
    corners = np.array([[0, -22], [10, -32], [26, 4], [right - left - 6, -50]]) + np.array([left, bottom])
    for start, thickness in enumerate((3, 8, 4)):
        cv2.line(gray, corners[start].tolist(), corners[start + 1].tolist(), 0, thickness)
    assert latex_of(gray) == [r"y=\sqrt{a}+b"]


def test_capitals_from_a_heavier_fount_are_not_bold():
    try:
        face(FAMILIES[0].math)
    except FileNotFoundError:
        pytest.skip("needs Debian's fonts-lmodern")
    text = [PROSE * 3 + "$A𝑥+B𝑦=A+B$ holds."]
    scan = scanned(Typesetter(FAMILIES[0]), text, Wear(36, blur=0.04, ink=0.38, roughness=0.12, two_level=True))
    gray = scan.gray.copy()
    for sort, (left, top, right, bottom) in zip(scan.sorts, scan.boxes().astype(int), strict=True):
        if sort.symbol.char in "AB":
            window = np.s_[top - 3 : bottom + 3, left - 3 : right + 3]
            gray[window] = cv2.erode(gray[window], np.ones((2, 2), np.uint8))
    capitals = [glyph for glyph in inftysvm.refine(gray, engine="builtin").glyphs if glyph.char in "AB"]
    assert [glyph.bold for glyph in capitals] == [False] * 4


def test_a_page_tells_a_symbol_by_its_likes(typeset, model):
    """An x is in doubt between n and x, on a page that has both."""
    survey = survey_page(typeset("nine inner annexes next to six extra boxes").gray, model._recognizer, ())
    glyphs, shapes = survey.evidence.glyphs, shapes_of(model._recognizer)
    n, x = (model._recognizer.class_of(letter) for letter in "nx")
    doubted = int(np.flatnonzero(glyphs.classes == x)[0])
    entries = np.append(np.arange(len(glyphs)), doubted), np.append(glyphs.classes, n)
    shortlist = Shortlist.of(*entries, survey.evidence.layout, shapes)
    chances = np.where(shortlist.glyphs == doubted, np.log(0.5), 0)
    excess = of_the_likes(glyphs, shortlist, chances, shapes)[shortlist.glyphs == doubted, 0]
    as_read = dict(zip(shortlist.classes[shortlist.glyphs == doubted], excess, strict=True))
    assert as_read[x] < 1 < 2 < as_read[n]
