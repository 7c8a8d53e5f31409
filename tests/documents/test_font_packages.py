"""A PDF's own text, from the font packages and programs that authors use in place of TeX's defaults."""

import numpy as np
import pytest

import inftysvm
from inftysvm.engines.pdf.brackets import with_whole_brackets
from inftysvm.engines.pdf.characters import Character, Font
from inftysvm.engines.pdf.checking import _is_out_of_place, _spelt, _symbol, confirmed
from inftysvm.engines.pdf.stating import _ellipses_of_formulas
from inftysvm.engines.pdf.words import assembled, composed
from inftysvm.features import trim
from inftysvm.flow.cues import is_running_text
from inftysvm.imaging.blobs import Blob
from inftysvm.segment.candidates import Candidates
from inftysvm.symbols import find_symbol, symbol_for_label
from training.typefaces import FAMILIES, face


@pytest.fixture
def inline(compiled):
    """A function from formulas to what is read when they are set in a paragraph."""

    def read(formulas, settings, engine="pdf", size=""):
        body = "".join(rf"We now turn to {{{size}${formula}$}} and to what follows from it. " for formula in formulas)
        page = inftysvm.refine(compiled(r"\one " + body, settings=settings), engine=engine, dpi=300)
        return [formula.latex for formula in page.formulas]

    return read


def test_the_symbol_fonts_letters_are_variables_and_no_greek_prose(inline):
    formulas = [
        r"\alpha",
        r"\lambda \geq 1",
        r"\rho\sigma\tau",
        r"\kappa \sim \chi",
        r"\omega_k",
        r"i\hbar g",
        r"\emptyset",
    ]
    assert inline(formulas, r"\usepackage{mathptmx}") == formulas


def test_one_letter_from_a_math_font_leaves_the_others_variables(inline):
    formulas = [r"X^\mu \to Y^\mu", "B' = G", r"S_{00} F = F", r"\jmath = 1"]
    assert inline(formulas, r"\usepackage{mathpazo}")[:3] == formulas[:3]


def test_names_are_plain_where_all_the_words_are_sans(inline):
    fonts = r"\renewcommand\familydefault{\sfdefault}\SetSymbolFont{operators}{normal}{OT1}{cmss}{m}{n}"
    formulas = [r"\sin x + \log y", r"\lim_n a_n"]
    assert inline(formulas, fonts) == formulas


def test_a_small_sum_that_the_pdf_names_is_no_sigma(inline):
    small = r"\DeclareFontShape{OMX}{cmex}{m}{n}{<->s*[0.75]cmex10}{}"
    assert inline([r"\sum_a x_a"], small) == [r"\sum_a x_a"]


def test_greek_letters_that_are_named_after_a_text_fonts_signs(inline):
    names = r"\pdfglyphtounicode{alpha}{00B8}\pdfglyphtounicode{sigma}{0066 0066}\pdfgentounicode=1 "
    formulas = [r"a + b = \alpha x", r"\sigma^2 = n + m"]
    assert inline(formulas, names) == formulas


def sans_math(family):
    fonts = (
        rf"\renewcommand\familydefault{{{family}}}\SetSymbolFont{{operators}}{{normal}}{{OT1}}{{{family}}}{{m}}{{n}}"
    )
    letters = (rf"\DeclareMathSymbol{{{char}}}{{\mathalpha}}{{slanted}}{{`{char}}}" for char in "fptdjeiFHX")
    return fonts + rf"\DeclareSymbolFont{{slanted}}{{OT1}}{{{family}}}{{m}}{{sl}}" + "".join(letters)


def test_a_sans_f_stands_on_the_line(inline):
    formulas = [r"F(\omega) = \int f(t)e^{-i\omega t} dt"]
    assert inline(formulas, sans_math("phv"), "builtin") == formulas


def test_a_sans_logarithm_starts_no_sentence(inline):
    formulas = [r"H(X) = -\sum_j p_j \ln p_j"]
    assert inline(formulas, sans_math("cmss"), "builtin") == formulas


def test_the_bar_under_a_large_upright_name_is_no_underline(inline):
    (formula,) = inline([r"t = \frac{\mbox{\small sin}\theta}{\mbox{\small cos}\theta}"], "")
    assert formula.endswith(r"frac{\sin \theta}{\cos \theta}")


def test_formulas_larger_than_their_prose_keep_their_scripts(inline):
    formulas = [r"X^\mu \to X^\mu + \delta X^\mu", r"H^{\mu\nu} = 0", "a + b = c"]
    assert inline(formulas, r"\usepackage{times}", "builtin", r"\fontsize{12.6}{12}\selectfont") == formulas


def test_a_short_subscript_at_the_foot_of_a_tall_bar(inline):
    (formula,) = inline([r"\frac{dW}{d\Phi}\bigg|_{\Phi_U} = 0"], r"\usepackage{mathpazo}")
    assert formula.endswith(r"|_{\Phi_U} = 0")


def test_the_bar_under_an_upright_greek_capital_is_no_underline(inline):
    assert inline([r"\lambda = \frac{\mbox{\small$\Lambda$}}{M}"], "")[0].endswith(r"frac{\Lambda}{M}")


def test_the_genus_of_a_species_is_no_variable(read):
    text = r"\one We grew \emph{E.~coli} and \emph{C. trachomatis} for a week, and then \emph{B. subtilis}. \two"
    assert "$" not in read(text, settings=r"\usepackage{times}").markdown()


def test_a_line_with_an_equation_is_no_running_head():
    assert is_running_text("for every choice of the step we have 𝑧 ∼ 𝑒 and so the model gives")
    assert not is_running_text("A note on the choice of the step in 𝐿2 and in other spaces")


def drawn(text, box, font="Any-Regular"):
    return Character(text, True, box, box[0], box[3], False, Font(0, font, False), 50, 0, False)


@pytest.mark.parametrize("style", ["roman", "blackboard"])
def test_the_ink_tells_whether_the_1_of_a_nameless_font_is_an_indicator(style):
    font, recognizer = face(FAMILIES[0][0]), inftysvm.load_model()._recognizer
    ink = trim(font.draw(font.glyphs(find_symbol("1", style))[0], 80).coverage > 127)
    inks = Candidates.judged([Blob(0, 0, ink)], recognizer)
    (sort,) = confirmed([drawn("1", (0, 0, 30, 55), font="")], inks, np.array([True]), (), recognizer)
    assert sort.symbols[0].name == ("1", style)


@pytest.mark.parametrize(("font", "text"), [("stmary10", "⟦"), ("Any-Regular", "J")])
def test_a_double_bracket_is_known_by_its_font_and_code(font, text):
    (char,) = composed([drawn("J", (0, 0, 15, 50), font)._replace(mapped=False)])
    assert char.text == text


@pytest.mark.parametrize(("pieces", "whole"), [("⎧{⎨{⎩", "{"), ("‖‖", "‖"), ("⎛(⎝", "(")])
def test_a_unicode_fonts_tall_bracket_is_one(pieces, whole):
    column = [drawn(piece, (0, 30 * at, 10, 30 * at + 35)) for at, piece in enumerate(pieces)]
    assert [(char.text, char.box[1::2]) for char in with_whole_brackets(column)] == [(whole, (0, 30 * len(pieces) + 5))]


def test_brackets_side_by_side_stay_two():
    brackets = [drawn("(", (0, 0, 12, 80)), drawn("(", (10, 15, 20, 65))]
    assert with_whole_brackets(brackets) == brackets


def test_a_private_stroke_over_a_relation_sends_both_to_be_read_from_their_ink():
    assert assembled([drawn("=", (0, 20, 40, 35)), drawn("\ue020", (5, 0, 35, 55))]) == {0, 1}


def test_an_ellipsis_from_the_font_of_the_prose_is_parsed_only_in_a_formula():
    for letter, expected in (("𝑛", {0}), ("n", set())):
        assert _ellipses_of_formulas([drawn(text, (0, 0, 1, 1)) for text in "…," + letter]) == expected


def test_other_programs_names_for_symbols():
    assert "".join(symbol_for_label(_spelt(text)).char for text in "𝛻ˉ𝚥\u033a\u031f") == "∇¯ȷϱϖ"
    assert [_symbol("ƒ", style, False).char for style in ("italic", "roman")] == ["f", "ƒ"]
    assert [_is_out_of_place(text) for text in "ᵆ⨁"] == [True, False]
