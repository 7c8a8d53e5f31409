"""The measures must be able to fail."""

import pytest

from tests.formula.layouts import find_formulas, line, page, scripts
from training.formulas import parents

SAME = [
    (r"a \, + \quad b", "a+b"),
    ("x_{i}^{2}", "x^2_i"),
    (r"\mathrm{sin} x", r"\sin x"),
    ("a...b", r"a \ldots b"),
    (r"{\cal L} {\bf v}", r"\mathcal{L}\mathbf{v}"),
    (r"\left( x \right)", "(x)"),
    (r"R_a^{\;\;b}", "R_a{}^b"),
    (r"\left(\begin{array}{cc} a & b \\ c & d \end{array}\right)", r"\begin{pmatrix} a & b \\ c & d \end{pmatrix}"),
]
DIFFERENT = [
    ("a+b", "b+a"),
    ("a+b", "a+b."),
    (r"\nu", "v"),
    ("R", r"\mathbb{R}"),
    ("d", r"\mathrm{d}"),
    ("v", r"\mathbf{v}"),
    ("x^2", "x_2"),
    ("x^2", "x2"),
    ("x^{ab}", "x^a b"),
    ("x_i^2", "x_{i^2}"),
    ("x_a^b", "x_b^a"),
    ("x_a^b", "x_a{}^b"),
    ("x^{a^{b}c}", "x^{a^{bc}}"),
    (r"\frac{a}{b}", r"\frac{b}{a}"),
    (r"\frac{a}{b}", r"\tfrac{a}{b}"),
    (r"\frac{a}{b}c", r"\frac{a}{bc}"),
    (r"a\frac{b}{c}", r"\frac{ab}{c}"),
    (r"\frac{a}{b}", r"\begin{matrix} a \\ b \end{matrix}"),
    (r"\sqrt{ab}", r"\sqrt{a}b"),
    (r"\sqrt{\frac{a}{b}}c", r"\sqrt{\frac{a}{b}c}"),
    (r"\overline{a}c", r"\overline{ac}"),
    (r"\overline{a}", r"\underline{a}"),
    (r"\hat{a}b", r"a\hat{b}"),
    (r"\hat{a}", r"\tilde{a}"),
    (r"\sum_a^b", r"\sum\nolimits_a^b"),
    (r"\sum_a x", r"\Sigma_a x"),
    (r"\Bigl(x\Bigr)", "(x)"),
    (r"\begin{matrix} a & b \\ c & d \end{matrix}", r"\begin{matrix} a & c \\ b & d \end{matrix}"),
    (r"\begin{matrix} a & b \\ c \end{matrix}", r"\begin{matrix} a \\ b & c \end{matrix}"),
    ("a", ""),
]


@pytest.fixture(scope="module")
def verdicts(tex, tmp_path_factory):
    from training.formulas.sameness import same

    pairs = SAME + DIFFERENT
    boxes = [tex.formula_box(formula) for pair in pairs for formula in pair]
    marks = tex.marks_of(tex.typeset(boxes, tmp_path_factory.mktemp("pairs")))
    return dict(zip(pairs, map(same, marks[::2], marks[1::2]), strict=True))


@pytest.mark.parametrize("pair", SAME)
def test_spelling_and_spacing_do_not_count(pair, verdicts):
    assert verdicts[pair]


@pytest.mark.parametrize("pair", DIFFERENT)
def test_a_wrong_formula_fails(pair, verdicts):
    assert not verdicts[pair]


def test_a_formula_that_does_not_compile_spoils_no_other(tex, tmp_path):
    marks = tex.marks_of(tex.typeset([tex.formula_box(formula) for formula in ("a", "x^1^2", "b")], tmp_path))
    assert [own and chr(own[0].code) for own in marks] == ["a", None, "b"]


@pytest.mark.parametrize(
    ("links", "outcomes"),
    [
        (["none,0", "right_sub,1", "horizontal,1"], ["right", "right", "right"]),
        (["none,0", "right_sup,1", "horizontal,1"], ["right", "right_sup taken for right_sub", "right"]),
        (["none,0", "right_sub,1", "horizontal,2"], ["right", "right", "wrong parent"]),
        (["none,0", "right_sub,1", "none,2"], ["right", "right", "none taken for horizontal"]),
    ],
)
def test_parents_and_links_are_judged(links, outcomes, tmp_path):
    result = find_formulas(page(line(scripts("𝑥", "𝑖"), "𝑦")))
    rows = [
        f"{number},{','.join(map(str, glyph.box))},math,{link},4178"
        for number, (glyph, link) in enumerate(zip(result.glyphs, links, strict=True), 1)
    ]
    path = tmp_path / "page.truth.csv"
    path.write_text("\n".join(["id,left,top,right,bottom,mode,link,parent,code", *rows, "9,0,0,9,9,math,none,0,4178"]))
    verdicts = parents.judge(result, parents.read_truth(path, {"4178": "x"}))
    assert [verdict.outcome for verdict in verdicts] == [*outcomes, "no glyph"]
