"""The habits of browsers, office programs, troff and Typst, imitated in TeX or glyph by glyph."""

import shutil
from types import SimpleNamespace

import numpy as np
import pytest

import inftysvm
from inftysvm.engines.pdf import _stated_space
from inftysvm.engines.pdf.brackets import grown_to_ink
from inftysvm.engines.pdf.characters import Character, Font
from inftysvm.engines.pdf.drawing import _bases_of
from inftysvm.engines.pdf.stating import _ellipses_of_formulas, _regular
from inftysvm.segment.shapes import shapes_of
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


@pytest.mark.parametrize(("neighbours", "is_grown"), [([], True), ([(10, 0, 22, 30)], False)])
def test_the_one_named_piece_of_a_tall_brace_gets_all_its_ink(neighbours, is_grown):
    ink, piece = (10, 0, 26, 120), (16, 90, 26, 120)
    characters = set_in_line("{p"[: 1 + len(neighbours)], [0] * (1 + len(neighbours)))
    boxes = grown_to_ink(characters, np.array([piece, *neighbours]), np.array([ink]))
    assert tuple(boxes[0]) == (ink if is_grown else piece)


@pytest.mark.parametrize(
    "latex",
    [
        r"A = \begin{pmatrix} 2 & -1 & 0 \\ -1 & 2 & -1 \\ 0 & -1 & 2 \end{pmatrix}",
        r"A = \begin{pmatrix} a & b \\ c & d \end{pmatrix}",
        r"v = \begin{pmatrix} 1 - p \\ 1 - q \end{pmatrix}",
    ],
)
def test_columns_may_stand_half_an_em_apart(read_both_ways, latex):
    assert displayed(read_both_ways, latex, r"\arraycolsep=2.5pt\medmuskip=8mu") == [latex]


def test_a_fonts_superior_figure_is_a_superscript_though_it_has_the_size_of_the_text():
    shapes, font = shapes_of(inftysvm.load_model()._recognizer), Font(0, "Serif", False)
    boxes = np.array([(0, 55, 40, 100), (50, 55, 90, 100), (100, 30, 120, 62)])
    pairs = zip("nn1", boxes.tolist(), strict=True)
    characters = [Character(text, True, tuple(box), box[0], 100, False, font, 100, 0, False) for text, box in pairs]
    classes = np.array([[own.name for own in shapes.symbols].index((text, "roman")) for text in "nn1"])
    _, top, _, bottom = _regular(SimpleNamespace(boxes=boxes, classes=classes), characters, 1, shapes)[2]
    assert bottom == pytest.approx(62, abs=2)
    assert 42 < bottom - top < 54


def test_words_small_o_is_a_bullet_only_before_a_tab(read_both_ways):
    items = "".join(rf"\item[\texttt{{o}}] The {end} end is held at zero." for end in ("left", "right"))
    body = rf"\one\labelsep=11pt\begin{{itemize}}{items}\end{{itemize}}\noindent o mesmo vale para todos. \two"
    markdown = read_both_ways(body).markdown()
    assert "- The left end is held at zero.\n- The right end is held at zero.\n" in markdown
    assert "o mesmo" in markdown


@pytest.mark.parametrize(("depth", "base"), [(9, 3), (22, 0)])
def test_small_type_is_the_label_of_the_next_sign_only_if_that_is_close_under_it(depth, base):
    first, *small = set_in_line("2or", [0, 1, 1])
    sign = first._replace(text="=", box=(12, depth, 21, depth + 4), size=25)
    assert _bases_of([first._replace(size=12.5), *small, sign]) == {1: base, 2: base}


def test_a_close_column_may_start_with_a_minus_before_a_name(read_both_ways):
    printed = r"\arraycolsep=2.6pt R = \begin{pmatrix}\cos t & -\,\!\sin t\\ \sin t & \cos t\end{pmatrix}"
    (found,) = displayed(read_both_ways, printed)
    assert r"\cos t & -\sin t \\ \sin t & \cos t" in found


def test_a_table_with_one_rule_may_have_columns_flush_right(read_both_ways):
    table = r"""\tabcolsep=5pt\def\arraystretch{1.5}\begin{tabular}{llrr} Method & Penalty & Error & Seconds\\\hline
    Least squares & $\lambda\beta^2$ & 0.4 & 1\\ Ridge & $\lambda\gamma_1$ & 0.37 & 2\\ Lasso & $\mu$ & 0.3 & 12
    \end{tabular}"""
    display = r"\[z=\begin{cases}1&a\\0&b\end{cases}\]"
    markdown = read_both_ways(rf"\filler{display}\begin{{center}}{table}\end{{center}}\filler").markdown()
    assert r"| Ridge | $\lambda\gamma_1$ | 0.37 | 2 |" in markdown


@pytest.mark.parametrize(("printed", "latex"), [(r"[0, 2$\pi$]", r"[0, 2\pi]"), (r"(0, $\pi$)", r"(0, \pi)")])
def test_an_interval_is_whole_though_its_numbers_look_like_prose(read_both_ways, printed, latex):
    sans = r"\renewcommand{\familydefault}{\sfdefault}"
    (page,) = read_both_ways(rf"\filler It lies in the interval {printed}, and so on. \filler", settings=sans).pages()
    assert [formula.latex for formula in page.formulas] == [latex]


def test_a_list_of_references_is_no_interval(read_both_ways):
    (page,) = read_both_ways(r"\one See also [6$,$ 2, 4, 1] for more. \two").pages()
    assert not page.formulas


SUPERIOR = r"""\usepackage{graphicx}\makeatletter
\renewcommand\thefootnote{3}\renewcommand\@makefnmark{\raisebox{0.75ex}{\scalebox{0.56}{\normalfont\@thefnmark}}}\makeatother"""


@pytest.mark.parametrize("engine", ["builtin", "tesseract"])
def test_a_superior_figure_in_an_image_marks_a_footnote(compiled, engine):
    if engine == "tesseract" and not shutil.which(engine):
        pytest.skip("needs Tesseract")
    paper = compiled(
        r"\filler It has no degrees of freedom.\footnote{The proof uses a trace.} \filler", settings=SUPERIOR
    )
    assert "freedom.[^1]" in inftysvm.read_document(paper, engine=engine, dpi=400).markdown()


def test_a_small_disc_is_a_bullet(compiled):
    disc = r"\usepackage{graphicx}\renewcommand\labelitemi{\raisebox{1pt}{\scalebox{0.6}{$\bullet$}}}"
    items = r"\begin{itemize}\item Choose the length of a step.\item Repeat the work.\end{itemize}"
    (page,) = inftysvm.read_document(compiled(rf"\filler{items}\one", settings=disc), engine="builtin", dpi=400).pages()
    assert [line.text for line in page.lines if "•" in line.text] == [
        "• Choose the length of a step.",
        "• Repeat the work.",
    ]
