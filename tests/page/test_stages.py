"""What the stages promise each other."""

import cv2
import numpy as np
import pytest

from inftysvm.document import Box
from inftysvm.drafts import Draft, Place
from inftysvm.formula.locate.finishing import finished
from inftysvm.reader import conclude, read_page, survey_page
from inftysvm.symbols import find_symbol

PROSE = "and this is how the rest of the text goes on for a long while "


@pytest.mark.parametrize("degrees", [-4, 0.5, 3])
def test_formulas_are_parsed_on_the_level(typeset, model, degrees):
    gray = np.pad(typeset(PROSE + "with $𝑥_𝑖+𝑦^2+𝑎+𝑏+𝑐=𝑧_𝑘$ " + PROSE).gray, 100, constant_values=255)
    turn = cv2.getRotationMatrix2D((gray.shape[1] / 2, gray.shape[0] / 2), degrees, 1)
    page = read_page(cv2.warpAffine(gray, turn, gray.shape[::-1], borderValue=255), model)
    assert [formula.latex for formula in page.formulas] == ["x_i + y^2 + a + b + c = z_k"]


def test_a_word_in_small_capitals_has_one_case():
    def word(text, heights):
        boxes = [Box(20 * at, 30 - height, 20 * at + 15, 30) for at, height in enumerate(heights)]
        drafts = [
            Draft(0, box, Place(box, 30, 20), find_symbol(char), 1.0) for char, box in zip(text, boxes, strict=True)
        ]
        return "".join(draft.char for draft, _ in finished([(draft, False) for draft in drafts]))

    assert word("ANALYsIs", [30, *[22] * 7]) == "ANALYSIS"
    assert word("mRNAs", [20, 30, 30, 30, 20]) == "mRNAs"


def test_no_formula_reaches_from_one_region_into_the_next(typeset, model):
    left = typeset(PROSE * 4, "$𝑎+𝑏=𝑐$", measure=16).gray
    right = typeset("$𝑥+𝑦=𝑧$", PROSE * 4, measure=16).gray
    height = min(len(left), len(right))
    survey = survey_page(np.hstack([left[:height], right[:height]]), model._recognizer, ())
    assert len(survey.regions) >= 2
    assert [formula.latex for formula in conclude(survey).formulas] == ["a + b = c", "x + y = z"]


def test_a_survey_can_be_concluded_again(typeset, model):
    survey = survey_page(typeset(PROSE + "with $𝑣+𝜈=𝑤$", x_height=14, ink=0.6).gray, model._recognizer, ())
    chances, first = survey.evidence.chances.copy(), conclude(survey)
    assert conclude(survey) == first
    assert np.array_equal(survey.evidence.chances, chances)
