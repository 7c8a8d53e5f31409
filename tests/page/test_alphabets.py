"""Upright variables are plain, bold, sans or blackboard, by their own detail and by the page's habits."""

import re

import numpy as np
import pytest

import inftysvm
from inftysvm.decide.styles.alphabets import with_alphabets
from inftysvm.decide.styles.weight import strokes_of
from inftysvm.features import trim
from inftysvm.imaging.blobs import Blob
from inftysvm.learn.degrade import Wear, scan
from inftysvm.learn.font_glyphs import X_HEIGHT
from inftysvm.reader import drafted_regions, survey_page
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from inftysvm.symbols import find_symbol
from training.fit.styles.open_faces import open_capital
from training.typefaces import face

PROSE = "the inner measure of these sets increases as more terms are taken "


@pytest.fixture(scope="module")
def restyled(typeset, model):
    """A function from letters, each with its log-odds of being bold, to those that come out bold."""
    survey = survey_page(typeset("a b c d e f u v w", tracking=0.1).gray, model._recognizer, ())
    drafts = {draft.char: draft for draft in drafted_regions(survey)[0].lines[0]}

    def bold(*letters):
        variables = [drafts[char]._replace(boldness=odds) for char, odds in letters]
        restyled = with_alphabets(variables, range(len(letters)), survey.evidence.glyphs, model._recognizer)
        return "".join(draft.char for draft in restyled if draft.is_bold)

    return bold


def test_a_doubtful_letter_goes_with_the_other_variables(restyled):
    assert restyled(("a", 6), ("b", 6), ("c", 6), ("v", 0)) == "abcv"
    assert restyled(("a", -6), ("b", -6), ("c", -6), ("v", 0)) == ""
    assert restyled(("v", -1)) == ""


def test_a_plain_letter_among_vectors_stays_plain(restyled):
    assert restyled(("a", 6), ("b", 6), ("c", 6), ("d", -6)) == "abc"


def test_many_differentials_count_as_one_letter(restyled):
    assert restyled(*[("d", -8)] * 20, ("a", 6), ("b", 6), ("c", 6), ("u", 6), ("v", 0)) == "abcuv"


def test_a_slit_in_the_stems_makes_a_capital_blackboard(typeset, model):
    recognizer, rng, font = model._recognizer, np.random.default_rng(0), face("texgyreschola-regular")
    drafts = drafted_regions(survey_page(typeset("B D H N T", tracking=0.1).gray, recognizer, ()))[0].lines[0]

    def styles(draw):
        inks = [scan(np.pad(draw(draft.char), 8), X_HEIGHT, Wear(30, ink=0.4), rng) < 128 for draft in drafts]
        glyphs = Candidates.judged([Blob(0, 0, trim(ink)) for ink in inks], recognizer)
        own = [draft._replace(glyph=row) for row, draft in enumerate(drafts)]
        return with_alphabets(own, range(len(own)), glyphs, recognizer)

    opened = styles(lambda char: open_capital(font, char, rng, (0.04, 0.05)))
    assert [draft.style for draft in opened] == ["blackboard"] * 5
    assert [draft.alternatives[0][:2] for draft in opened] == [(char, "roman") for char in "BDHNT"]
    plain = styles(lambda char: font.draw(font.glyphs(find_symbol(char))[0], X_HEIGHT / font.x_height).coverage)
    assert [draft.style for draft in plain] == ["roman"] * 5


def test_names_and_differentials_stay_plain_on_a_page_of_vectors(typeset):
    page = inftysvm.refine(typeset(PROSE + "$𝐮+𝐯=𝐌𝐰−𝐛$ and $𝐚=ln𝑥+𝑦d𝑥$ hold.").gray, engine="builtin")
    assert "".join(glyph.char for glyph in page.glyphs if glyph.bold) == "uvMwba"


@pytest.mark.parametrize(
    "formulas",
    [
        ("𝖴(𝖵)=𝑥", "𝖡^{2}−𝖨", "𝖨+𝖠", "𝑥∨𝑦=1", "|𝖠|=𝑦^{∨}"),
        ("𝐀𝐱=𝐛", "𝐈−𝐀", "𝐱=𝟎", "𝐌𝟏=𝟏", "𝐥=𝐫×𝐩"),
        ("𝑥∨𝑦=1", "𝑢∨(𝑣∨0)", "|𝑎|<1", "𝐴∪𝐵", "𝑓∘𝑔"),
    ],
    ids=["sans", "bold", "neither"],
)
def test_letters_and_the_signs_that_look_like_them_stay_apart(typeset, formulas):
    scan = typeset(PROSE + " and then ".join(f"${formula}$" for formula in formulas) + " hold.")
    page = inftysvm.refine(scan.gray, engine="builtin")
    read = ["".join(page.glyphs[index].text for index in formula.glyphs) for formula in page.formulas]
    assert read == [re.sub("[{^}]", "", formula) for formula in formulas]


def test_a_round_capital_with_no_sans_beside_it_is_plain(typeset):
    page = inftysvm.refine(typeset(PROSE + "$O(𝑛)$ and $𝑦=O(𝑥^{2})$ hold.", x_height=14).gray, engine="builtin")
    assert [glyph.style for glyph in page.glyphs if glyph.char == "O"] == ["roman"] * 2


def test_a_bold_digit_among_vectors_is_not_outvoted_by_the_plain_ones(typeset):
    formulas = "$𝐀𝟏=𝐛$ and $𝐱=𝟏$ where $𝑘=1$ or $𝑛=11$ or $𝑚=1+𝑘$ or $𝑝=1$ and $𝐈−𝐀$ and $𝐥=𝐫$ hold."
    page = inftysvm.refine(typeset(PROSE * 2 + formulas, x_height=12).gray, engine="builtin")
    assert [glyph.bold for glyph in page.glyphs if glyph.char == "1"] == [True] * 2 + [False] * 5


def test_a_bold_passage_is_no_uneven_ink(typeset, model):
    def rarity(*paragraphs):
        evidence = survey_page(typeset(*paragraphs).gray, model._recognizer, ()).evidence
        glyphs, shapes = evidence.glyphs, shapes_of(model._recognizer)
        return strokes_of(glyphs, glyphs.classes, evidence.layout, evidence.spaced, shapes).rarity.min()

    assert rarity(PROSE * 2, " ".join("#" + word for word in PROSE.split())) < rarity(PROSE * 3) + 0.2
