"""What the formulas and paragraphs of born-digital papers have."""

import pytest

import inftysvm
from inftysvm.flow import blocks, furniture
from tests.documents.helpers import always_yes
from tests.refine.pdfs import unicode_map


@pytest.fixture
def markdown(compiled):
    return lambda *source, **more: inftysvm.read_document(compiled(*source, **more), engine="pdf").markdown()


@pytest.mark.parametrize(
    ("printed", "written"),
    [
        (r"$y=\mathrm{expm1}(x)+\mathrm{log1p}(x)$", r"+ \log 1"),
        (r"$x\in(1{,}2]$", r"$x \in (1, 2]$"),
        (r"$a\mathrel{||}b$", "a||b"),
        (r"the case ``$x=y$'' alone", "“$x = y$”"),
        (r"the language C++ here", "language C++ here"),
    ],
)
def test_a_small_formula_or_none(markdown, printed, written):
    assert written.replace(" ", "") in markdown(rf"\one We take {printed} as known. \two").replace(" ", "")


def test_an_f_starts_its_column_though_its_tail_reaches_back(read_both_ways):
    document = read_both_ways(r"\filler\[A=\begin{pmatrix}a&b\\e&f\\g&h\end{pmatrix}\]\filler")
    assert r"\begin{pmatrix} a & b \\ e & f \\ g & h \end{pmatrix}" in document.markdown()


def test_a_loosely_set_word_in_a_display_stays_whole(markdown):
    found = markdown(r"\one\[f(x)=0\quad\text{su\kern1.1pt bject to}\quad x\geq 1\]\two")
    assert r"\text{subject to}" in found


def test_a_row_of_level_dots_stays_in_its_system(markdown):
    rows = r"y_1=a+b\\y_2=c+d\\\ldots\\y_m=p+q"
    found = markdown(rf"\filler\[\begin{{array}}{{c}}{rows}\end{{array}}\]\filler")
    assert found.count("$$") == 2
    assert r"\ldots \\" in found


def test_a_double_spaced_matrix_keeps_its_first_row(markdown):
    matrix = r"A=\left(\begin{array}{cc}a&b\\c&d\\e&f\\g&h\end{array}\right)"
    found = markdown(rf"\filler\[{matrix}\]\filler", settings=r"\linespread{2}")
    assert r"\begin{pmatrix} a & b \\ c & d \\ e & f \\ g & h \end{pmatrix}" in found


def test_a_formula_that_wraps_to_a_line_of_its_own_is_no_display(markdown):
    item = r"\item \one\two It holds for all of the\linebreak $(a_1+a_2+a_3)/(b_1+b_2+b_3)=\sum_k c_k$."
    assert "$$" not in markdown(rf"\filler\begin{{itemize}}{item}\end{{itemize}}\filler")


@pytest.mark.parametrize("start", ["$n$. Thus", "and so"])
def test_a_sentence_holds_its_paragraph_together_whatever_the_judge_says(markdown, monkeypatch, start):
    monkeypatch.setattr(blocks, "judge", always_yes("block-starts"))
    first = r"\noindent The cost of each step grows with the size of the problem, which we call\linebreak"
    assert f"which we call {start}" in markdown(rf"{first} {start} \two\three")


def test_the_authors_between_title_and_abstract_are_no_headings(markdown):
    names = r"{\large\bf Ada Fielding}\\Northern Institute\\[18pt]{\large\bf Tom Waters}\\Southern College"
    top = rf"\begin{{center}}{{\LARGE\bf On Small Steps}}\\[24pt]{names}\end{{center}}"
    found = markdown(rf"{top}\section*{{Abstract}}\filler\section{{Introduction}}\filler")
    assert [line.lstrip("# ") for line in found.splitlines() if line[:1] == "#"][1:] == ["Abstract", "1 Introduction"]


@pytest.mark.parametrize(
    ("edge", "kept"),
    [
        (r"\noindent{\Large\bf 4\quad Results}\par\vspace{40pt}\filler\filler", "4 Results"),
        (
            r"\filler\filler\vfill\noindent\makebox[\linewidth][s]"
            "{Here we turn to the second of the two methods, which is the slower one and has}",
            "Here we turn",
        ),
    ],
    ids=["a numbered heading", "the first line of a paragraph"],
)
def test_what_is_no_running_head_whatever_the_judge_says(markdown, monkeypatch, edge, kept):
    monkeypatch.setattr(furniture, "judge", always_yes("furniture"))
    assert kept in markdown(edge, settings=r"\topmargin=-2.4cm \textheight=25cm")


def test_bitmap_fonts_that_ghostscript_has_named_as_dingbats(markdown):
    names = unicode_map(dict(zip("abcdefghijklmnop", "❛❜❝❞❡❢❣❤✐❥❦❧♠♥♦♣", strict=True)))
    codes = names[names.index(b"begincmap") : names.index(b"\nendstream")].decode()
    named = rf"\immediate\pdfobj stream{{{codes}}}\pdffontattr\font{{/ToUnicode \the\pdflastobj\space 0 R}}"
    assert "The method starts from a rough guess" in markdown(named + r"\filler", settings=r"\pdfmapfile{}")


@pytest.mark.parametrize(("glyph", "code", "latex"), [("alpha", "00B3", r"\alpha"), ("braceright", "2662", r"\}")])
def test_a_sign_that_a_pdf_gives_a_code_out_of_place(markdown, glyph, code, latex):
    settings = rf"\input glyphtounicode \pdfglyphtounicode{{{glyph}}}{{{code}}}\pdfgentounicode=1"
    formula = r"\{\alpha+x\}\subset\mathcal A\times\mathcal B\cup\mathcal C"
    assert latex in markdown(rf"\one Let ${formula}$ hold for $a, b, c, y, z$. \two", settings=settings)
