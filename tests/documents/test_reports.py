"""What statistical reports have: plots with turned numbers, diagrams of boxes, slanted code, systems of equations."""

from types import SimpleNamespace

import numpy as np
import pytest

import inftysvm
from inftysvm.regions.boxes import NO_BOXES
from inftysvm.regions.figures import pictures_of
from inftysvm.regions.rules import Rules
from tests.documents.helpers import kinds

GRAPHICS = r"\usepackage{graphicx}\setlength{\unitlength}{1pt}"
AXES = r"\put(0,0){\framebox(200,120){}}\qbezier(0,10)(80,170)(200,30)"


def picture(*parts, caption="Figure 1: The path of the method."):
    drawn = rf"\begin{{picture}}(200,150)(0,-30){''.join(parts)}\end{{picture}}"
    return rf"\filler\begin{{center}}{drawn}\\[6pt]{caption}\end{{center}}\filler"


def test_the_turned_numbers_of_an_axis_stay_in_their_plot(compiled):
    ticks = (rf"\put(-18,{10 + 33 * step}){{\rotatebox{{90}}{{{step}5}}}}" for step in range(4))
    body = picture(AXES, *ticks, r"\put(-40,40){\rotatebox{90}{Effect}}", caption="")
    document = inftysvm.read_document(compiled(body, settings=GRAPHICS), engine="pdf")
    assert kinds(document) == ["paragraph", "figure", "paragraph"]


def test_a_label_between_a_plot_and_its_caption_is_part_of_the_plot(read):
    document = read(picture(AXES, r"\put(80,-26){Age in years}"), settings=GRAPHICS)
    assert kinds(document) == ["paragraph", "figure", "caption", "paragraph"]
    assert "Age in years" in next(document.pages()).text


def test_a_diagram_of_boxes_is_one_figure_and_no_table(read):
    pair = r"\begin{tabular}{|c|c|}\hline left & right\\\hline first & last\\\hline\end{tabular}"
    parts = rf"\put(0,10){{{pair}}}\put(130,10){{{pair}}}\put(70,95){{\framebox(60,24){{model}}}}"
    document = read(picture(parts, r"\qbezier(90,90)(60,60)(40,30)\qbezier(110,90)(140,60)(160,30)"), settings=GRAPHICS)
    assert kinds(document) == ["paragraph", "figure", "caption", "paragraph"]


def test_a_heading_a_display_and_a_table_over_a_figure_stay_text(read):
    table = r"\begin{center}Table 1: Steps.\\\begin{tabular}{|l|r|}\hline Newton & 12\\\hline Secant & 25\\\hline"
    before = r"\filler\section*{Paths}\[a+b=c\]" + table + r"\end{tabular}\end{center}"
    document = read(picture(AXES, r"\put(80,-26){Age}").replace(r"\filler", before, 1), settings=GRAPHICS)
    assert kinds(document)[1:-1] == ["heading", "formula", "caption", "table", "figure", "caption"]


def test_two_rules_that_cross_are_no_drawing_though_one_arm_was_cut_off():
    cross, rest, plot = [100, 100, 900, 600], [100, 100, 300, 600], [320, 140, 860, 560]
    rules = Rules(NO_BOXES, NO_BOXES, np.array([cross]), NO_BOXES)
    sheet = SimpleNamespace(x_height=20, rules=rules, drawings=np.array([rest, plot]), paper=np.array([0, 0, 1e3, 1e3]))
    assert pictures_of(sheet).tolist() == [plot]


def test_slanted_code_is_a_program_too(compiled):
    lines = r"> x <- c(46, 28, size = 37,\\\ \ \ 42, 60, 32)\\> plot(fit(x), limits = TRUE)"
    pdf = compiled(rf"\filler\begin{{flushleft}}\ttfamily\slshape {lines}\end{{flushleft}}\filler")
    markdown = inftysvm.read_document(pdf, engine="pdf").markdown()
    assert "```\n> x <- c(46, 28, size = 37,\n" in markdown
    assert "42, 60, 32)\n> plot(fit(x), limits = TRUE)\n```" in markdown


def test_a_bar_that_a_pdf_calls_something_else_is_read_from_its_ink(compiled):
    settings = r"\input glyphtounicode \pdfglyphtounicode{bar}{2663}\pdfgentounicode=1"
    pdf = compiled(r"\one Let $|x|\le|y|\in\mathcal A\times\mathcal B\cup\mathcal C$ hold. \two", settings=settings)
    assert r"$|x| \leq |y| \in" in inftysvm.read_document(pdf, engine="pdf").markdown()


@pytest.mark.parametrize("engine", ["pdf", "builtin"])
def test_a_row_of_nothing_but_tall_dots_stays_in_its_display(compiled, engine):
    pdf = compiled(r"\filler\begin{eqnarray*}I_1&=&a+b\\I_2&=&c+d\\&\vdots&\\I_m&=&x+y\end{eqnarray*}\filler")
    document = inftysvm.read_document(pdf, engine=engine)
    assert kinds(document) == ["paragraph", "formula", "paragraph"]
    assert r"c + d \\ " in document.markdown()
    assert r"\vdots" in document.markdown()


@pytest.mark.parametrize(("engine", "is_searched"), [("pdf", False), ("builtin", True)])
def test_a_typed_page_is_not_searched_for_dirt(compiled, monkeypatch, engine, is_searched):
    asked = []
    monkeypatch.setattr("inftysvm.reader.find_dirt", lambda regions: asked.append(regions) or set())
    assert "rough guess" in inftysvm.refine(compiled(r"\one"), engine=engine).text
    assert bool(asked) == is_searched
