from dataclasses import replace

from lxml import etree

from inftysvm.document import Block
from inftysvm.formats.typeset import write_latex, write_markdown, write_mathml
from tests.formula.layouts import find_formulas, line, page, scripts, sign, text

INDENT = " " * 14
NASTY = r"pay 5% or $3 for a_b & \input{c} <b>#1^2~*"


def body(latex):
    return latex.partition("\\begin{document}\n")[2].partition("\n\\end{document}")[0]


def article():
    return text(
        "Let 𝑥 ∈ ℝ be some number that is trans-",
        "formed by the rule that we give here as",
        (INDENT, "𝑦 = ", scripts("𝑥", sup="2"), INDENT + "(1)"),
        "and that is all there is to say about it.",
        "    A new paragraph starts at this point.",
    )


def test_latex():
    assert body(write_latex([article()])).splitlines() == [
        r"Let $x \in \mathbb{R}$ be some number that is transformed by the rule that we give here as",
        r"\begin{equation}",
        r"y = x^2 \tag{1}",
        r"\end{equation}",
        "and that is all there is to say about it.",
        "",
        "A new paragraph starts at this point.",
    ]


def test_markdown():
    assert write_markdown(iter([article()])).split("\n\n") == [
        r"Let $x \in \mathbb{R}$ be some number that is transformed by the rule that we give here as",
        "$$\ny = x^2 \\tag{1}\n$$",
        "and that is all there is to say about it.",
        "A new paragraph starts at this point.\n",
    ]


def test_mathml():
    document = etree.fromstring(write_mathml([article()]).encode())
    assert [math.get("display") for math in document.iterfind(".//{*}math")] == ["inline", "block"]
    assert "".join(document.find(".//{*}p").itertext()).startswith("Let x∈ℝ be some number")
    assert document.findtext(".//{*}span") == "(1)"


def test_a_crop_gives_just_its_formula():
    pages = [find_formulas(page(line(scripts("ℝ", sup="𝑛"))))]
    assert body(write_latex(pages)) == "\\[\n\\mathbb{R}^n\n\\]"
    assert write_markdown(pages) == "$$\n\\mathbb{R}^n\n$$\n"
    assert write_mathml(pages) == pages[0].formulas[0].mathml + "\n"


def test_prose_stays_text_in_latex(tex, tmp_path):
    latex = write_latex([page(line(NASTY))])
    (marks,) = tex.marks_of(tex.typeset([tex.document_box(latex)], tmp_path))
    assert len(marks) == len(NASTY.replace(" ", ""))
    assert r"5\% or \$3 for a\_b \& \textbackslash{}input\{c\}" in latex


def test_prose_stays_text_in_markdown():
    assert write_markdown([page(line(NASTY))]) == r"pay 5% or \$3 for a\_b \& \\input{c} \<b\>\#1\^2\~\*" + "\n"
    lines = line("1. one"), line("- two", baseline=600)
    blocks = tuple(Block(kind="paragraph", box=own.box, lines=(index,)) for index, own in enumerate(lines))
    assert write_markdown([page(*lines, blocks=blocks)]) == "1\\. one\n\n\\- two\n"
    assert write_markdown([page(line("[3] [a](b)"))]) == "[3] [a]&#40;b)\n"


def test_prose_stays_text_in_xhtml():
    document = etree.fromstring(write_mathml([page(line(NASTY, sign("\x00")))]).encode())
    assert document.findtext(".//{*}p").strip() == NASTY


def test_italic_and_bold_prose():
    italic = [sign(char, style="italic") if char != " " else char for char in "so it is"]
    bold = [lambda *place, char=char: [replace(sign(char)(*place)[0], bold=True)] for char in "Lemma"]
    pages = [page(line(*bold, " ", *italic))]
    assert body(write_latex(pages)) == r"\textbf{Lemma} \textit{so it is}"
    assert write_markdown(pages) == "**Lemma** *so it is*\n"


def test_a_footnote_mark_is_raised():
    pages = [page(line("so", sign("1", script="super")))]
    assert body(write_latex(pages)) == r"so\textsuperscript{1}"
    assert write_markdown(pages) == "so<sup>1</sup>\n"


def test_letters_that_pdflatex_lacks_are_kept(tex, tmp_path):
    latex = write_latex([page(line("Straße Жук"))])
    assert body(latex) == "Straße Жук"
    assert tex.pdflatex(latex, tmp_path / "foreign") is None


def test_an_empty_page_compiles(tex, tmp_path):
    assert tex.pdflatex(write_latex([page()]), tmp_path / "empty") is None
    assert (tmp_path / "empty.pdf").exists()
    assert write_markdown([page()]) == ""
