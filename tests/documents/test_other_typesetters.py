"""The habits of browsers, office programs, troff and Typst, imitated in TeX or glyph by glyph."""

import pytest

from inftysvm.engines.pdf import _stated_space
from inftysvm.engines.pdf.characters import Character, Font
from inftysvm.engines.pdf.stating import _ellipses_of_formulas
from tests.documents.helpers import displayed, in_text


def test_an_exponent_may_stand_well_clear_of_its_bracket(read_both_ways):
    printed = r"\Bigl(x^2y - 4z\Bigr)^{\hspace{2.2pt}\raisebox{1pt}{$\scriptstyle 3$}}"
    assert displayed(read_both_ways, printed) == [r"\Bigl(x^2 y - 4z\Bigr)^3"]


def test_a_hat_beside_a_numerator_stays_with_its_letter(read_both_ways):
    printed = r"\nulldelimiterspace=0pt y = \frac{1}{p+m}\kern-1.5pt\widehat{S}"
    assert displayed(read_both_ways, printed) == [r"y = \frac{1}{p + m}\widehat{S}"]


def test_an_integrals_limit_in_large_type_makes_no_line_of_its_own(read_both_ways):
    (found,) = in_text(read_both_ways, r"\displaystyle F = \int_0^{\textstyle b} g(t)")
    assert r"\int_0^b" in found


def set_in_line(text, gaps, slanted=False):
    font, left, characters = Font(0, "Serif", slanted), 0, []
    for char, gap in zip(text, gaps, strict=True):
        left += gap + 5
        characters.append(Character(char, True, (left, 0, left + 5, 7), left, 7, False, font, 10, 0, False))
    return characters


@pytest.mark.parametrize(("gap", "spaced"), [(0.5, False), (3, None)])
def test_a_space_that_is_only_a_kern_is_left_to_the_ink(gap, spaced):
    assert _stated_space(set_in_line("t)h", [0, 0.5, gap]), 2) is spaced


@pytest.mark.parametrize(
    ("text", "slanted", "found"), [("a,…,b", True, {2}), ("a,…,b", False, set()), ("so… b", True, set())]
)
def test_an_ellipsis_between_commas_and_italic_letters_is_a_formulas(text, slanted, found):
    assert _ellipses_of_formulas(set_in_line(text, [1] * 5, slanted)) == found
