"""What preprints, theses and reports have beside running text: line numbers, programs, contents, watermarks."""

import re
import shutil
import subprocess

import pytest

import inftysvm
from inftysvm.flow.passages.hyphens import Vocabulary
from inftysvm.flow.passages.prose import Text, continued
from tests.documents.helpers import kinds

ONE = "The method starts from a rough guess and improves it in small steps, until the error falls below a fixed"
PROGRAM = "def step(x, rate):\n    if x > 0:\n        x = x - rate * slope(x)\n    return [x, rate]"


@pytest.mark.parametrize(
    "numbering",
    [
        r"\linenumbers",
        r"\modulolinenumbers[5]\linenumbers",
        r"\def\linenumberfont{\normalsize}\rightlinenumbers\linenumbers",
    ],
    ids=["each", "every fifth", "large, at the right"],
)
def test_line_numbers_are_left_out_but_not_lost(read_both_ways, numbering):
    document = read_both_ways(numbering + r"\filler" * 4, settings=r"\usepackage{lineno}")
    assert document.markdown().count(ONE) == 4
    assert not re.search(r"\d", document.markdown())
    assert re.search(r"\b10 ", document.markdown(running_heads=True))


def test_line_numbers_beside_a_narrow_abstract_are_left_out(read_both_ways):
    body = r"\linenumbers{\leftskip=6em\rightskip=6em\filler\filler\par}\one"
    assert not re.search(r"\d", read_both_ways(body, settings=r"\usepackage{lineno}").markdown())


def test_numbered_entries_keep_their_numbers(read_both_ways):
    entries = "".join(rf"\item[{number}] Each step needs one product with the matrix." for number in range(1, 13))
    markdown = read_both_ways(rf"\one\begin{{itemize}}\itemsep-4pt{entries}\end{{itemize}}\three").markdown()
    assert re.findall(r"\d+", markdown) == list(map(str, range(1, 13)))


def test_the_marks_of_many_short_notes_are_no_line_numbers(read_both_ways):
    notes = "".join(rf"\noindent\rlap{{\tiny {number}}}\qquad See the work on steps.\par" for number in range(1, 10))
    assert "stamp" not in kinds(read_both_ways(rf"\filler\filler\par\bigskip{notes}"))


def test_a_program_keeps_its_lines_and_is_no_mathematics(compiled):
    pdf = compiled(f"\\filler\n\\begin{{verbatim}}\n{PROGRAM}\n\\end{{verbatim}}\n\\filler")
    document = inftysvm.read_document(pdf, engine="pdf")
    assert f"\n\n```\n{PROGRAM}\n```\n\n" in document.markdown()
    assert f"<pre>{PROGRAM.replace('>', '&gt;')}</pre>" in document.html()
    assert r"\mbox{}\ \ \ \ if\ x\ " in document.latex()
    assert f"\n\n```\n{PROGRAM}\n```\n\n" in inftysvm.read_document(pdf, engine="builtin", dpi=400).markdown()


def test_a_program_cannot_end_its_fence_or_run(compiled, tmp_path):
    from training.formulas.tex import pdflatex

    source = "run(a);\n\\end{flushleft} \\input{secret} </pre> ```"
    settings = r"\makeatletter\def\@noligs{\catcode96=13 \begingroup\lccode126=96 \lowercase{\endgroup\def~}{\char18 }}"
    body = f"\\filler\n\\begin{{verbatim}}\n{source}\n\\end{{verbatim}}"
    document = inftysvm.read_document(compiled(body, settings=settings), engine="pdf")
    assert "&lt;/pre&gt;" in document.html()
    assert pdflatex(document.latex(), tmp_path / "again.pdf") is None
    fence, *_, last, closing = document.markdown().split("\n\n")[-1].splitlines()
    assert fence == closing
    assert fence not in last


def test_a_typed_name_or_address_in_prose_is_no_program(read_both_ways):
    address = r"\texttt{https://example.org/a/long/path/to/the/data/that/fills/a/line?x=1}"
    document = read_both_ways(rf"\filler The data are at {address}\par We call \texttt{{step(x)}} twice. \filler")
    assert set(kinds(document)) == {"paragraph"}
    assert "$" not in document.markdown()


def test_a_table_of_contents_has_an_entry_a_line(read_both_ways):
    lines = [("section", "1", "Small steps"), ("subsection", "1.1", "The cost"), ("subsection", "1.2", "The error")]
    lines += [("section", "2", "Long steps"), ("subsection", "2.1", "A bound")]
    body = "".join(rf"\contentsline{{{kind}}}{{\numberline{{{at}}}{title}}}{{17}}{{}}" for kind, at, title in lines)
    markdown = read_both_ways(rf"\filler\section*{{Contents}}{body}").markdown()
    _, heading, *entries = markdown.strip().split("\n\n")
    assert heading == "# Contents"
    assert [entry.strip("*").split()[0] for entry in entries] == [at for _, at, _ in lines]


def test_a_watermark_is_a_stamp(compiled):
    mark = r"\rlap{\smash{\raisebox{-190pt}{\color[gray]{0.92}\rotatebox{45}{\scalebox{9}{Sample}}}}}"
    pdf = compiled(rf"\noindent{mark}" + r"\filler" * 5, settings=r"\usepackage{graphicx,color}")
    document = inftysvm.read_document(pdf, engine="pdf")
    assert document.markdown().count(ONE) == 5
    assert "Sample" not in document.markdown()
    assert "Sample" in document.markdown(running_heads=True)


def test_a_gutter_stops_at_a_full_line_with_a_space_in_its_way(read):
    line = r"\hbox{\hbox to198pt{The line that stands over both of the columns}\hskip5pt goes on to its very end.}"
    columns = r"\noindent\parbox[t]{194pt}{\one\one\one}\hskip13pt\parbox[t]{135pt}{\three\three}"
    assert "both of the columns goes on to its very end" in read(line + columns).markdown()


def test_the_last_word_of_a_long_heading_is_no_note(read):
    heading = r"\noindent\rlap{\Huge Steps that reach far over the side of text}\par\medskip"
    document = read(rf"\vspace*{{3em}}\noindent\parbox{{200pt}}{{\one\par\bigskip{heading}\filler\filler}}")
    assert "margin" not in kinds(document)


def test_a_caption_makes_a_table_of_what_might_be_a_list(read):
    rows = "".join(rf"{number} & The steps become short and their number grows\\" for number in range(1, 5))
    table = rf"\begin{{tabular}}{{ll}}\hline Case & What happens\\\hline {rows}\hline\end{{tabular}}"
    markdown = read(rf"\one\begin{{center}}Table 1: The cases.\\[4pt]{table}\end{{center}}\three").markdown()
    assert "| Case | What happens |\n| --- | --- |\n| 1 | The steps" in markdown


def test_a_formula_that_runs_over_in_a_list_is_no_display(read_both_ways):
    item = r"\item The length of each step is bounded above and below, as $c_1\le f(z)\le\linebreak c_2$."
    markdown = read_both_ways(rf"\filler\begin{{enumerate}}{item}\item \three\end{{enumerate}}\one").markdown()
    assert r"$c_1 \leq f(z) \leq c_2$" in markdown


def test_a_paragraph_starts_at_its_indent_after_a_full_line(read_both_ways):
    document = read_both_ways(r"\one\two\par{\parfillskip0pt\filler\one\par}\three\one\par\two\three")
    assert kinds(document) == ["paragraph"] * 4


def test_a_sentence_goes_on_though_a_formula_is_all_of_its_last_line(read_both_ways):
    sentence = (
        r"\noindent The map takes each twist to a screw motion, which is in fact an element in\linebreak $SE(2)$:"
    )
    assert "an element in $SE(2)$:" in read_both_ways(rf"\filler\par{sentence}\[a=b+c\]\filler").markdown()


def test_each_bullet_starts_an_item(read_both_ways):
    items = "".join(rf"\item AB {end}" for end in ("CD", "CD-EF", "CD-EF-GH", "EF", "GH"))
    document = read_both_ways(rf"\filler\begin{{itemize}}\itemsep0pt\parsep0pt\parskip0pt{items}\end{{itemize}}\one")
    assert kinds(document).count("item") == 5


@pytest.mark.parametrize(
    ("before", "after", "gap"),
    [
        ("at https://example.org/data/", "set.html and", ""),
        ("at https:", "//example.org", ""),
        ("at https://doi.org/10.", "1000/182.", ""),
        ("at www.example.org/long-", "name here", ""),
        ("at https://example.org/data/", "and elsewhere", " "),
        ("at https://example.org.", "The U.S. data", " "),
        ("at https://example.org/", "https://example.com", " "),
        ("either/", "or.else", " "),
    ],
)
def test_an_address_is_joined_over_a_line_end(before, after, gap):
    pieces = continued([Text(before)], [Text(after)], Vocabulary())
    assert "".join(piece.text for piece in pieces) == before + gap + after


def test_greek_prose_in_a_pdf_is_no_mathematics(tmp_path):
    if not shutil.which("lualatex"):
        pytest.skip("needs lualatex")
    text = "Η ΜΕΘΟΔΟΣ αρχίζει από μια πρόχειρη εκτίμηση και τη βελτιώνει με μικρά βήματα"
    source = r"\documentclass{article}\usepackage{fontspec}\setmainfont{NotoSerif-Regular.ttf}\pagestyle{empty}"
    source += rf"\begin{{document}}{text}\end{{document}}"
    (tmp_path / "greek.tex").write_text(source, encoding="utf-8")
    subprocess.run(["lualatex", "-halt-on-error", "greek.tex"], cwd=tmp_path, check=True, capture_output=True)
    page = inftysvm.refine(tmp_path / "greek.pdf", engine="pdf")
    assert page.text.split() == text.split()
    assert not page.formulas
