from dataclasses import replace

import pytest
from lxml import etree

from inftysvm.document import Alternative
from tests.formula.layouts import (
    SUM,
    accent,
    crop,
    find_formulas,
    fraction,
    glyph,
    limits,
    line,
    page,
    radical,
    row,
    scripts,
    sign,
    table,
    tall,
)


def round_zero(left, baseline, size):
    (zero,) = sign("0")(left, baseline, size)
    return [replace(zero, box=zero.box._replace(right=zero.box.left + zero.box.height))]


BIG_OPEN, BIG_CLOSE = tall("(", 5.4), tall(")", 5.4)
FORMULAS = {
    "x_i^2 + y": [scripts("𝑥", "𝑖", "2"), " + 𝑦"],
    "A_{i_k}^{n^2}B": [scripts("𝐴", scripts("𝑖", "𝑘"), scripts("𝑛", sup="2")), "𝐵"],
    r"\mathbb{R}^n \times \mathfrak{g}": [scripts("ℝ", sup="𝑛"), " × 𝔤"],
    r"\mathbf{v} = \mathcal{F}": ["𝐯 = ℱ"],
    r"\mathfrak{so}(3)": ["𝔰𝔬(3)"],
    r"\Re(z) + \Im w = \mathfrak{R}_n": ["ℜ(𝑧) + ℑ𝑤 = ", scripts("ℜ", "𝑛")],
    r"a^m {\textstyle\sum_k} b": [scripts("𝑎", sup="𝑚"), " ", scripts(tall("∑", 1.9, 1.5), "𝑘"), " 𝑏"],
    r"(v_i)_{i=1,\ldots,n}": ["(", scripts("𝑣", "𝑖"), scripts(")", "𝑖=1,...,𝑛")],
    r"y = \mathrm{O} + 0": ["𝑦 = ", round_zero, " + 0"],
    "g'(y)": [scripts("𝑔", sup=","), "(𝑦)"],
    "f'(x)": [scripts("𝑓", sup="′"), "(𝑥)"],
    r"y = \frac{a - b}{2}": ["𝑦 = ", fraction("𝑎 − 𝑏", "2")],
    r"y = \tfrac{1}{2}x": ["𝑦 = ", fraction("1", "2", scale=0.7), "𝑥"],
    r"y = \frac{1}{1 + \frac{a}{b}}": ["𝑦 = ", fraction("1", row("1 + ", fraction("𝑎", "𝑏", scale=0.7)))],
    r"\sqrt{x + 1} - \sqrt[3]{y}": [radical("𝑥 + 1"), " − ", radical("𝑦", "3")],
    r"\sum_{i=1}^n a_i": [limits(SUM, "𝑖=1", "𝑛"), " ", scripts("𝑎", "𝑖")],
    r"\int_0^1 f": [scripts(tall("∫", 5, 2), "0", "1"), " 𝑓"],
    r"\lim_{n\to\infty} a_n": [limits("lim", "𝑛→∞"), " ", scripts("𝑎", "𝑛")],
    r"\sin x + \det A": ["sin 𝑥 + det 𝐴"],
    r"\operatorname{Tr} A": ["Tr 𝐴"],
    r"\hat{x} + \dot{y} + \tilde{n}": [accent("ˆ", "𝑥"), " + ", accent(".", "𝑦"), " + ", accent("∼", "𝑛")],
    r"\bar{z}_k = \overline{AB}": [scripts(accent("−", "𝑧"), "𝑘"), " = ", accent("−", "𝐴𝐵", wide=True)],
    r"\dot{\bar{x}} = 0": [accent(".", accent("−", "𝑥")), " = 0"],
    r"a_1, \ldots, a_n": [scripts("𝑎", "1"), ", ..., ", scripts("𝑎", "𝑛")],
    r"\bigl(x\bigr)^2": [tall("(", 2.7), "𝑥", scripts(tall(")", 2.7), sup="2")],
    r"\left(\frac{A}{B}\right)": [BIG_OPEN, fraction("𝐴", "𝐵"), BIG_CLOSE],
    r"M = \begin{pmatrix} a & b \\ c & d \end{pmatrix}": ["𝑀 = ", BIG_OPEN, table("𝑎𝑏", "𝑐𝑑"), BIG_CLOSE],
    r"y = \begin{cases} 1 & x > 0 \\ 0 & x = 0 \end{cases}": [
        "𝑦 = ",
        tall("{", 6.7),
        table(["1", "𝑥 > 0"], ["0", "𝑥 = 0"], pitch=3.2),
    ],
    r"\begin{aligned} a &= b + c \\ d &= 1 \end{aligned}": [table(["𝑎 = 𝑏 + 𝑐"], ["𝑑 = 1"], pitch=3.4)],
    r"c = \binom{n}{k}": ["𝑐 = ", BIG_OPEN, table("𝑛", "𝑘", pitch=3.05), BIG_CLOSE],
    r"c = \tbinom{n}{k}": [
        "𝑐 = ",
        tall("(", 2.7),
        lambda x, y, s: table("𝑛", "𝑘", pitch=2.4)(x, y - 0.1 * s, 0.7 * s),
        tall(")", 2.7),
    ],
    "R^a{}_b": [scripts(scripts("𝑅", sup="𝑎"), sub="𝑏")],
    "{}^t A = B": [lambda x, y, size: row("𝑡")(x, y - 0.9 * size, 0.7 * size), "𝐴 = 𝐵"],
}


def tight(latex):
    return latex.replace(" ", "")


@pytest.mark.parametrize("size", [24, 40, 200])
@pytest.mark.parametrize("latex", FORMULAS)
def test_layouts_become_the_latex_that_a_person_would_write(latex, size):
    formula = crop(*FORMULAS[latex], size=size)
    assert tight(formula.latex) == tight(latex)
    assert formula.parsed and formula.display and not formula.doubts


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        ([scripts("𝑥", "𝑖", "10")], "<msubsup><mi>x</mi><mi>i</mi><mn>10</mn></msubsup>"),
        (["𝑎 < ", fraction("1", "ℝ")], "<mi>a</mi><mo>&lt;</mo><mfrac><mn>1</mn><mi>ℝ</mi></mfrac>"),
        ([radical("𝑥", "3")], "<mroot><mi>x</mi><mn>3</mn></mroot>"),
        (["sin 𝑥"], '<mi>sin</mi><mo rspace="0.17em">&#x2061;</mo><mi>x</mi>'),
        (["3.14𝑟"], "<mn>3.14</mn><mi>r</mi>"),
        ([limits(SUM, "𝑖", "𝑛"), " 𝑎"], "<munderover><mo>∑</mo><mi>i</mi><mi>n</mi></munderover><mi>a</mi>"),
        ([accent("ˆ", "𝑥")], '<mover accent="true"><mi>x</mi><mo stretchy="false">ˆ</mo></mover>'),
        (
            [BIG_OPEN, table("𝑎", "𝑏"), BIG_CLOSE],
            "<mrow><mo>(</mo><mtable><mtr><mtd><mi>a</mi></mtd></mtr><mtr><mtd><mi>b</mi></mtd></mtr></mtable>"
            "<mo>)</mo></mrow>",
        ),
    ],
)
def test_mathml(pieces, expected):
    mathml = crop(*pieces).mathml
    assert mathml.partition(">")[2] == expected + "</math>"
    assert etree.fromstring(mathml).tag == "{http://www.w3.org/1998/Math/MathML}math"


def test_a_bar_is_read_by_its_role():
    dash = sign("—")
    result = find_formulas(page(line(accent("−", "𝐴𝐵", wide=True), " ", dash, " ", fraction("𝑎", "𝑏", line="_"))))
    assert result.formulas[0].latex == r"\overline{AB} - \frac{a}{b}"
    assert sorted(glyph.char for glyph in result.glyphs if not glyph.char.isalpha()) == ["¯", "−", "−"]


def test_an_alternative_wins_where_the_layout_speaks_for_it():
    def misread(left, baseline, size):
        (own,) = sign("𝑔")(left, baseline, size)
        guess = Alternative("g", "italic", 0.3)
        return [replace(own, char="9", style="roman", text="9", confidence=0.7, alternatives=(guess,))]

    result = find_formulas(page(line("𝑎 = 𝑏", misread, "𝑐")))
    assert result.formulas[0].latex == "a = bgc"
    assert result.glyphs[3].text == "𝑔"
    assert result.glyphs[3].alternatives[0].char == "9"


def test_an_alternative_loses_where_it_fits_no_better():
    doubtful = sign("𝑎", confidence=0.6, alternatives=(Alternative("α", "italic", 0.4),))
    assert crop("𝑥 = ", doubtful).latex == "x = a"


def test_links_and_scripts():
    result = find_formulas(page(line(scripts("𝑥", sup=scripts("𝑛", "𝑘")), " = ", fraction("𝑎", "𝑏"))))
    (formula,), glyphs = result.formulas, result.glyphs
    links = {
        glyphs[index].char: (glyphs[parent].char if parent >= 0 else None, link, glyphs[index].script)
        for index, parent, link in zip(formula.glyphs, formula.parents, formula.links, strict=True)
    }
    assert links == {
        "x": (None, "none", "base"),
        "n": ("x", "right_sup", "super"),
        "k": ("n", "right_sub", "sub"),
        "=": ("x", "horizontal", "base"),
        "−": ("=", "horizontal", "base"),
        "a": ("−", "upper", "base"),
        "b": ("−", "lower", "base"),
    }


def test_plain_letters_stay_plain():
    plain = line(sign("x", style="italic", math=True), " = 1")
    assert find_formulas(page(plain), styled=False).text == "x = 1"
    assert find_formulas(page(plain)).text == "𝑥 = 1"


def test_a_case_fraction_is_written_as_a_fraction():
    formula = crop("𝑦 = ½𝑥 + ", scripts("𝑎", sup="⅔"))
    assert tight(formula.latex) == r"y=\tfrac{1}{2}x+a^{\frac{2}{3}}"
    assert "<mn>1</mn><mn>2</mn></mfrac>" in formula.mathml


def test_bold_italic_bold_greek_and_the_indicator():
    formula = crop("𝒗 = 𝜷 + 𝚫 + 𝟙")
    assert tight(formula.latex) == r"\boldsymbol{v}=\boldsymbol{\beta}+\mathbf{\Delta}+\mathbb{1}"
    assert all(char in formula.mathml for char in "𝒗𝜷𝚫𝟙")


def test_the_language_settles_what_shape_and_place_leave_open():
    angle = sign("⟨", confidence=0.55, alternatives=(Alternative("(", "roman", 0.45),))
    assert crop("𝑦 = 𝑓", angle, "𝑥)").latex == "y = f(x)"
    assert crop("𝑦 = ", angle, "𝑥, 𝑧⟩").latex == r"y = \langle x, z\rangle"


def test_a_fraction_in_a_tight_matrix_leaves_the_row_above_alone():
    rows = table(["1", "0"], [fraction("1", "𝑛", scale=0.7), "1"], pitch=3.0)
    formula = crop("𝑀 = ", tall("(", 6.4), rows, tall(")", 6.4))
    assert tight(formula.latex) == r"M=\begin{pmatrix}1&0\\\frac{1}{n}&1\end{pmatrix}"


def test_the_loose_knob_of_an_integral_is_part_of_it():
    def worn(left, baseline, size):
        (stem,) = tall("∫", 4.4, 2.8)(left + 0.6 * size, baseline, size)
        box = stem.box
        return [stem, glyph(",", (box.left - 0.55 * size, box.bottom - 0.3 * size, box.left, box.bottom + 0.2 * size))]

    assert tight(crop("𝑦 = ", worn, " 𝑥𝑑𝑥").latex) == r"y=\intxdx"


def test_a_determinant_that_lost_a_bar_leaves_no_left_without_its_right():
    bar, cells = tall("|", 5.4, 0.15), table("𝑎𝑏", "𝑐𝑑")
    latex = crop(tall("{", 5.4), cells, bar, " + ", fraction("𝐴", "𝐵"), " ", bar, " ", cells, " ", bar).latex
    assert latex.count(r"\left") == latex.count(r"\right") > 0


def test_a_sum_that_is_low_beside_large_small_letters_is_no_script():
    low_sum = tall("∑", 1.7, 1.3)
    (formula,) = find_formulas(page(line("so we have 𝐻 = − ", scripts(low_sum, "𝑗"), "𝑝 here"))).formulas
    assert formula.latex == r"H = -\sum_j p"
