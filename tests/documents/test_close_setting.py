"""What stands close to the next line stays in its own."""

import inftysvm


def test_a_stop_over_a_tall_letter_is_no_accent(compiled):
    lines = r"\makebox[12em][r]{We shall end now.}\\[-3.7pt]\makebox[12em][r]{and the rest was lost at the mill}"
    assert "end now." in inftysvm.refine(compiled(rf"\filler\par\noindent{lines}"), engine="builtin", dpi=300).text


def test_the_short_last_line_of_small_print_is_a_line(compiled):
    note = r"{\scriptsize\noindent Others prefer to take a fixed number of steps, however long the\\[-1pt]road.\par}"
    page = inftysvm.refine(compiled(rf"\filler\filler\par{note}"), engine="builtin", dpi=300)
    assert page.lines[-1].text == "road."
