import pytest

from inftysvm.document import UNKNOWN, Alternative
from tests.formula.layouts import SUM, crop, find_formulas, fraction, limits, line, page, scripts, sign, text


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


def test_unknown_ink_stays_flagged_though_the_formula_guesses():
    unknown = sign(UNKNOWN, confidence=0.01, math=True, alternatives=(Alternative("x", "italic", 0.01),))
    result = find_formulas(page(line("𝑎 + ", unknown)))
    assert result.glyphs[-1].text == UNKNOWN
    assert [doubt.message for doubt in result.formulas[0].doubts] == ["unknown symbol"]


def test_an_inline_formula_may_go_on_in_the_next_line():
    result = text("and so we come to see that 𝑎 =", "𝑏 holds for all of these as well")
    assert [(formula.latex, formula.doubts) for formula in result.formulas] == [("a = b", ())]
