"""Short items that stand side by side come out one by one, in the order of their labels."""

import pytest

from tests.documents.helpers import kinds

TASKS = [
    "$u^2 - 9 = 0$",
    r"$\dfrac{a + 2}{a - 2}$",
    "Draw the graph",
    r"$\begin{cases} p + q = 7 \\ p - q = 3 \end{cases}$",
    r"$\sqrt{t + 4} = 3$",
    r"$\begin{pmatrix} 5 & 2 \\ 8 & 6 \end{pmatrix}$",
]


def in_rows(items, across):
    boxes = [rf"\makebox[{0.98 / across:.2f}\linewidth][l]{{{label}\ \ {text}}}" for label, text in items]
    rows = ("".join(boxes[start : start + across]) for start in range(0, len(boxes), across))
    return "".join(rf"\par\medskip\noindent {row}" for row in rows) + r"\par\medskip "


def in_columns(items, across):
    body = "".join(rf"\item[{label}] {text}" for label, text in items)
    return rf"\begin{{multicols}}{{{across}}}\begin{{itemize}}{body}\end{{itemize}}\end{{multicols}}"


@pytest.fixture
def lines_of(read_both_ways):
    def read(body):
        document = read_both_ways(rf"\one\par Work these out.{body}\two", settings=r"\usepackage{multicol}")
        return list(filter(None, document.markdown().splitlines()))[2:-1], document

    return read


@pytest.mark.parametrize("labels", ["7. 8. 9. 10. 11. 12.", "(1) (3) (5) (7) (9) (11)", "(a) (b) (c) (d) (e) (f)"])
@pytest.mark.parametrize(("setting", "across"), [(in_rows, 2), (in_rows, 3), (in_columns, 2), (in_columns, 3)])
def test_across_or_down(lines_of, setting, across, labels):
    items = list(zip(labels.split(), TASKS, strict=True))
    lines, document = lines_of(setting(items, across))
    assert lines == [f"{label} {text}" for label, text in items]
    assert kinds(document).count("item") == len(items)


def test_an_item_keeps_its_second_line(lines_of):
    items = [
        ("1.", "$x = 4y$"),
        ("2.", "Find all the points at which the two curves meet each other"),
        ("3.", "$y < 2$"),
    ]
    items += [("4.", "$z = 3$"), ("5.", "$x + z = 8$"), ("6.", "$2w = 5$")]
    assert lines_of(in_columns(items, 2))[0] == [f"{label} {text}" for label, text in items]


def test_an_instruction_stays_between_its_groups(lines_of):
    first, second = [("1.", "$x = 4y$"), ("2.", "$y < 2$")], [("3.", "$z = 3$"), ("4.", "$2w = 5$")]
    lines, _ = lines_of(in_rows(first, 2) + r"\noindent Now these." + in_rows(second, 2))
    assert lines == ["1. $x = 4y$", "2. $y < 2$", "Now these.", "3. $z = 3$", "4. $2w = 5$"]


@pytest.mark.parametrize(
    "body",
    [in_rows([("Mr.", "Brown"), ("Dr.", "Green"), ("B.", "White")], 3), r"\par (4) To dun.\quad(5) To beat.\par"],
)
def test_labels_that_do_not_count_or_stand_close_leave_their_line_whole(lines_of, body):
    assert len(lines_of(body)[0]) == 1


def test_the_parts_of_an_exercise_are_nested_and_each_row_has_its_own_columns(lines_of):
    parts = [("(a)", "$u + 1 = 2$"), ("(b)", "$u - 1 = 5$"), ("(c)", "$2u = 6$")]
    choices = [("(A)", "$n^9$"), ("(B)", "$9^n$"), ("(C)", "$3 + n$"), ("(D)", "$6n$")]
    body = rf"\item Solve these.{in_rows(parts, 3)}\item Which is least?{in_rows(choices, 4)}"
    lines, _ = lines_of(rf"\begin{{enumerate}}{body}\end{{enumerate}}")
    nested = [f"   {label} {text}" for label, text in parts + choices]
    assert lines == ["1. Solve these.", *nested[:3], "2. Which is least?", *nested[3:]]


def test_a_table_in_two_halves_stays_a_table(lines_of):
    rows = r"1.&Oslo&120&4.&Bergen&80\\2.&Lund&110&5.&Turku&70\\3.&Riga&90&6.&Tartu&60"
    _, document = lines_of(
        rf"\begin{{center}}\begin{{tabular}}{{rlr@{{\hspace{{4em}}}}rlr}}{rows}\end{{tabular}}\end{{center}}"
    )
    assert "table" in kinds(document)


def test_a_problem_with_its_name_in_large_type_is_a_heading(read_both_ways):
    assert "# Problem 2: vectors" in read_both_ways(r"\filler\section*{Problem 2: vectors}\filler\filler").markdown()


@pytest.mark.parametrize(
    "task",
    [
        r"\textbf{Hint:} Prove the identity\[a^2+b^2=c^2.\]",
        r"\textbf{Setup.} Let $f$ be continuous on $[a,b]$ and write\[\int_0^1 x^n\,dx.\]",
        r"\textbf{Warning.} Prove the identity\[f(x)=\frac{1}{1+x^2}.\]",
        r"\textbf{Convergence.} Show that the map is linear and then solve\[f(x)=\frac{1}{1+x^2}.\]",
    ],
)
def test_a_short_task_after_a_bold_label_is_no_heading(read_both_ways, task):
    document = read_both_ways(rf"\filler\par\bigskip\noindent{task}\par\bigskip\filler")
    assert "heading" not in kinds(document)


@pytest.mark.parametrize(
    "labels",
    [
        ("a.", "b.", "c."),
        ("i)", "ii)", "iii)"),
        ("(1)", "(2)", "(3)"),
        ("(A)", "(B)", "(C)"),
        ("I.", "II.", "III."),
        ("(A1)", "(A2)", "(A3)"),
        ("2.1.", "2.2.", "2.3."),
        (r"\textbullet",) * 3,
        ("--",) * 3,
        (r"$\square$",) * 3,
    ],
)
def test_items_that_are_only_formulas_make_no_display(read_both_ways, labels):
    formulas = ["-3x + 1", "(x + 1)^2", r"\sqrt{x}"]
    items = "".join(rf"\item[{label}] ${formula}$" for label, formula in zip(labels, formulas, strict=True))
    document = read_both_ways(rf"\filler Simplify these:\begin{{itemize}}{items}\end{{itemize}}\one")
    (page,) = document.pages()
    assert [(formula.latex, formula.display) for formula in page.formulas] == [(own, False) for own in formulas]
    assert not {"title", "heading"} & set(kinds(document))


def test_a_sum_that_is_all_of_an_item_keeps_its_limits(read_both_ways):
    items = r"\item[a.] {\large$\sum_{n=1}^\infty\frac{1}{n+1}$}\medskip\item[b.] {\large$\sum_{k=2}^m\frac{k}{3}$}"
    text = r"\filler Let {\large$x+y$} and {\large$a=b$} be as in {\large$f(t)$} and the rest."
    (page,) = read_both_ways(rf"{text}\begin{{itemize}}{items}\end{{itemize}}\one").pages()
    assert [own.latex for own in page.formulas[3:]] == [r"\sum_{n=1}^\infty \frac{1}{n+1}", r"\sum_{k=2}^m \frac{k}{3}"]


def test_a_formula_that_did_not_fit_a_ragged_line_is_no_display(read_both_ways):
    item = (
        r"\item Water boils at a hundred degrees, and the formula of the strong acid is\\ $\mathrm{H}_2\mathrm{SO}_4$."
    )
    (page,) = read_both_ways(rf"\filler\begin{{enumerate}}\item\one{item}\end{{enumerate}}\one").pages()
    assert [formula.display for formula in page.formulas] == [False]


def test_a_formula_on_an_items_second_line_is_no_display(read_both_ways):
    items = r"\begin{enumerate}\item $x=1$\\ $y=2$\item $x=3$\\ $y=4$\end{enumerate}"
    (page,) = read_both_ways(rf"\filler{items}\one").pages()
    assert [formula.display for formula in page.formulas] == [False] * 4


def test_numbers_of_paragraphs_and_stars_between_them_stay_whole(read_both_ways):
    stars = r"\par\centerline{$*$\hspace{0.5em}$*$\hspace{0.5em}$*$}\par"
    markdown = read_both_ways(rf"\noindent(1.1) \one{stars}\noindent(1.2) \two{stars}\three").markdown()
    assert "(1.1) The method" in markdown
    assert "\n- " not in markdown
