"""Programs and what they print, as a paper about software sets them."""

import pytest

import inftysvm

SUMMARY = """> summary(fit)
          Estimate  Error  Score
(Offset)    12.503  0.412  30.35
height       0.731  0.058  12.60
weight      -1.204  0.977  -1.23
age          0.015  0.004   3.75"""


def verbatim(text):
    return f"\n\\begin{{verbatim}}\n{text}\n\\end{{verbatim}}\n"


def fenced(text):
    return f"```\n{text}\n```"


@pytest.fixture
def markdown(compiled):
    return lambda *source, **more: inftysvm.read_document(compiled(*source, **more), engine="pdf").markdown()


@pytest.mark.parametrize(
    "text",
    [
        SUMMARY,
        "> counts\n\n 12  40   7\n  3 118  25\n 61   9  84",
        "status optimal\nsolution found after two steps",
        'fit <- lm(y ~ x + I(x^2), method = "qr")\nprint(fit)',
        "> grid(3)\n1 0 0 1\n0 1 1 0\n1 1 0 1",
    ],
    ids=["columns", "numbers", "words", "signs", "spaced"],
)
def test_monospace_is_kept_as_it_is_typed(markdown, text):
    assert fenced(text.replace("\n\n", "\n")) in markdown(rf"\filler{verbatim(text)}\filler")


def test_output_between_two_rules_is_no_table(markdown):
    rule = r"\par\noindent\rule{\linewidth}{0.4pt}"
    assert fenced(SUMMARY) in markdown(rf"\filler{rule}{verbatim(SUMMARY)}{rule}\par\filler")


def test_a_program_goes_on_over_a_page(markdown):
    text = "\n".join(f"total[{step}] = weigh(parts, {3 * step + 1});" for step in range(60))
    assert fenced(text) in markdown(rf"\filler{verbatim(text)}\filler")


def test_a_page_of_little_but_output_is_not_typewritten_prose(markdown):
    text = "\n".join(f"step {name} done" for name in "load scale rotate crop sort merge count weigh print save".split())
    assert fenced(text) in markdown(rf"\filler{verbatim(text)}")


def test_a_typewritten_page_is_prose(markdown):
    assert "```" not in markdown(r"\ttfamily\raggedright\filler\par\filler")


def test_a_footnote_under_a_program_stays_a_footnote(markdown):
    body = rf"\filler\footnote{{\texttt{{fit(x, y)}}}}\vfill{verbatim(SUMMARY)}"
    found = markdown(body)
    assert fenced(SUMMARY) in found
    assert "[^1]: fit(x, y)" in found


def test_a_last_line_of_code_is_no_running_foot(markdown):
    assert fenced("[1] 2741") in markdown(rf"\filler\filler\vspace*{{\fill}}{verbatim('[1] 2741')}")


def test_the_code_over_a_figure_stays_out_of_it(markdown):
    drawing = r"\begin{picture}(200,120)\put(0,0){\framebox(200,120){}}\qbezier(0,10)(80,170)(200,30)\end{picture}"
    body = rf"\filler{verbatim('> plot(x, y)')}\vspace{{-8pt}}\noindent{drawing}\par\filler"
    assert fenced("> plot(x, y)") + "\n\n[Figure]" in markdown(body)
