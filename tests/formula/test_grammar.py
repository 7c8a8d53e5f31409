import pytest

from inftysvm.document import UNKNOWN
from inftysvm.formula import find_formulas
from tests.formula.layouts import SUM, crop, fraction, limits, line, page, scripts, text


@pytest.mark.parametrize(
    ("pieces", "message", "culprit"),
    [
        (["𝑓(𝑥 = 1"], "unmatched (", "("),
        (["𝑎 + 𝑏] = 1"], "unmatched ]", "]"),
        (["𝑦 = ", fraction("(𝑎", "𝑏")], "unmatched (", "("),
        (["(𝑎 +) 𝑏"], "+ lacks an operand", "+"),
        (["𝑎 × = 𝑏"], "× lacks an operand", "×"),
        (["𝑎 𝑏 ="], "= lacks an operand", "="),
        ([limits(SUM, "𝑖=", "𝑛"), " 𝑎"], "empty limit after =", "∑"),
        ([limits(SUM, above="𝑛"), " 𝑎𝑏"], "empty lower limit of ∑", "∑"),
        (["𝑎 + ", UNKNOWN], "unknown symbol", UNKNOWN),
    ],
)
def test_doubts_name_the_fault_and_its_box(pieces, message, culprit):
    result = find_formulas(page(line(*pieces)))
    doubt = result.formulas[0].doubts[0]
    (box,) = [glyph.box for glyph in result.glyphs if glyph.char == culprit]
    assert doubt.message == message
    assert doubt.box.left <= box.left and box.right <= doubt.box.right < box.right + 40


@pytest.mark.parametrize(
    "pieces",
    [
        ["𝑥 ∈ [0, 1)"],
        ["𝑥 ∈ (𝑎, 𝑏]"],
        ["𝑥 ∈ ]𝑎, 𝑏["],
        ["⟨𝑎|𝐻|𝑏⟩ = |𝑥|"],
        ["𝑎 = −𝑏"],
        ["𝑓(⋅, 𝑥)"],
        [scripts("𝑥", "+", "−"), " = 1"],
    ],
)
def test_sound_formulas_raise_no_doubt(pieces):
    assert crop(*pieces).doubts == ()


def test_an_inline_formula_may_go_on_in_the_next_line():
    result = text("and so we come to see that 𝑎 =", "𝑏 holds for all of these as well")
    assert [(formula.latex, formula.doubts) for formula in result.formulas] == [("a =", ()), ("b", ())]
