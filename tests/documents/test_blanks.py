"""The lines on which an exercise is to be answered."""

import re

import pytest

from tests.documents.helpers import displayed


def text_of(read, line):
    (page,) = read(rf"\one\two\par\noindent {line}\par\three\one").pages()
    return re.sub("__+", "__", " ".join(page.text.split()))


@pytest.mark.parametrize("blank", [r"\underline{\qquad}", r"\underline{\hspace{3cm}}", r"\rule{2cm}{0.4pt}"])
def test_a_blank_becomes_underscores_and_keeps_its_stop(read_both_ways, blank):
    line = f"A triangle has {blank} sides, and the sum of its angles is {blank}."
    assert line.replace(blank, "__") in text_of(read_both_ways, line)


def test_a_blank_may_start_a_line(read_both_ways):
    assert "__ is the capital." in text_of(read_both_ways, r"\underline{\hspace{2cm}} is the capital.")


def test_a_blank_in_a_display_is_part_of_it(read_both_ways):
    latex = r"a^2 + b^2 = \underline{\qquad}"
    assert displayed(read_both_ways, latex) == [latex]


@pytest.mark.parametrize(
    "line",
    [
        r"We \underline{never} divide by \underline{nothing at all}, though many try.",
        r"[2] \rule{3em}{0.4pt}\,, Large steps, 1991.",
        r"The end of the part.\par\smallskip\hrule\smallskip And a new one.",
    ],
)
def test_other_lines_are_no_blanks(read_both_ways, line):
    assert "__" not in text_of(read_both_ways, line)


def test_a_rule_that_is_level_with_a_line_of_the_next_column_is_no_blank(read_both_ways):
    body = r"\filler\\ \rule{4cm}{0.4pt}\\ \filler"
    (page,) = read_both_ways(rf"\filler\filler\filler\newpage {body}", options="10pt,twocolumn").pages()
    assert not set(page.text) & set("_—−")
