"""Upright variables are plain, bold, sans or blackboard, by their own detail and by the page's habits."""

import numpy as np
import pytest

import inftysvm
from inftysvm.decide.alphabets import with_alphabets
from inftysvm.decide.weight import strokes_of
from inftysvm.features import trim
from inftysvm.imaging.blobs import Blob
from inftysvm.learn.degrade import Wear, scan
from inftysvm.learn.font_glyphs import X_HEIGHT
from inftysvm.reader import drafted_regions, survey_page
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from inftysvm.symbols import find_symbol
from training.fit.open_faces import open_capital
from training.typefaces import face

PROSE = "the inner measure of these sets increases as more terms are taken "


@pytest.fixture(scope="module")
def restyled(typeset, model):
    """A function from letters, each with its log-odds of being bold, to those that come out bold."""
    survey = survey_page(typeset("a b c d e f u v w", tracking=0.1).gray, model._recognizer, ())
    drafts = {draft.char: draft for draft in drafted_regions(survey)[0].lines[0]}

    def bold(*letters):
        variables = [drafts[char]._replace(boldness=odds) for char, odds in letters]
        return "".join(
            d.char for d in with_alphabets(variables, survey.evidence.glyphs, model._recognizer) if d.is_bold
        )

    return bold


def test_a_doubtful_letter_goes_with_the_other_variables(restyled):
    assert restyled(("a", 6), ("b", 6), ("c", 6), ("v", -1)) == "abcv"
    assert restyled(("a", -6), ("b", -6), ("c", -6), ("v", -1)) == ""
    assert restyled(("v", -1)) == ""


def test_a_plain_letter_among_vectors_stays_plain(restyled):
    assert restyled(("a", 6), ("b", 6), ("c", 6), ("d", -6)) == "abc"


def test_many_differentials_count_as_one_letter(restyled):
    assert restyled(*[("d", -8)] * 20, ("a", 6), ("b", 6), ("c", 6), ("u", 6), ("v", -1)) == "abcuv"


def test_a_slit_in_the_stems_makes_a_capital_blackboard(typeset, model):
    recognizer, rng, font = model._recognizer, np.random.default_rng(0), face("texgyreschola-regular")
    drafts = drafted_regions(survey_page(typeset("B D H N T", tracking=0.1).gray, recognizer, ()))[0].lines[0]

    def styles(draw):
        inks = [scan(np.pad(draw(draft.char), 8), X_HEIGHT, Wear(30, ink=0.4), rng) < 128 for draft in drafts]
        glyphs = Candidates.judged([Blob(0, 0, trim(ink)) for ink in inks], recognizer)
        own = [draft._replace(glyph=row) for row, draft in enumerate(drafts)]
        return with_alphabets(own, glyphs, recognizer)

    opened = styles(lambda char: open_capital(font, char, rng, (0.04, 0.05)))
    assert [draft.style for draft in opened] == ["blackboard"] * 5
    assert [draft.alternatives[0][:2] for draft in opened] == [(char, "roman") for char in "BDHNT"]
    plain = styles(lambda char: font.draw(font.glyphs(find_symbol(char))[0], X_HEIGHT / font.x_height).coverage)
    assert [draft.style for draft in plain] == ["roman"] * 5


def test_names_and_differentials_stay_plain_on_a_page_of_vectors(typeset):
    page = inftysvm.refine(typeset(PROSE + "$𝐮+𝐯=𝐌𝐰−𝐛$ and $𝐚=ln𝑥+𝑦d𝑥$ hold.").gray, engine="builtin")
    assert "".join(glyph.char for glyph in page.glyphs if glyph.bold) == "uvMwba"


def test_a_bold_passage_is_no_uneven_ink(typeset, model):
    def rarity(*paragraphs):
        evidence = survey_page(typeset(*paragraphs).gray, model._recognizer, ()).evidence
        glyphs, shapes = evidence.glyphs, shapes_of(model._recognizer)
        return strokes_of(glyphs, glyphs.classes, evidence.layout, evidence.spaced, shapes).rarity.min()

    assert rarity(PROSE * 2, " ".join("#" + word for word in PROSE.split())) < rarity(PROSE * 3) + 0.2
